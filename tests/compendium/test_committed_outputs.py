"""The notebooks and figures in the checkout are complete, and are what the code makes today."""

import csv
import re
from pathlib import Path

import jupytext
import nbformat
import pytest

from hydropersist.compendium.contents import listed_exhibits, notebook_names
from hydropersist.compendium.reproduce import reproduce
from hydropersist.compendium.results import read_results

ROOT = Path(__file__).parents[2]
FIGURES = ROOT / "figures"
NUMBER = re.compile(r"(-?\d+\.?\d*(?:e[+-]?\d+)?)")


def committed(name):
    return nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", as_version=4)


def words_and_numbers(path):
    with path.open(encoding="utf-8", newline="") as file:
        parts = [NUMBER.split(cell) for row in csv.reader(file) for cell in row]
    return [cell[::2] for cell in parts], [float(number) for cell in parts for number in cell[1::2]]


@pytest.mark.parametrize("name", notebook_names())
def test_each_pair_is_in_sync(name):
    script = (ROOT / "notebooks" / f"{name}.py").read_text(encoding="utf-8")
    assert jupytext.writes(committed(name), "py:percent") == script, "run make"


@pytest.mark.parametrize("name", notebook_names())
def test_each_notebook_ran_cleanly_and_can_be_taught_from(name):
    cells = [cell for cell in committed(name).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert not [output for cell in cells for output in cell.outputs if output.get("name") == "stderr"]
    assert sum("parameters" in cell.metadata.get("tags", []) for cell in cells) == 1
    assert sum("solution" in cell.metadata.get("tags", []) and bool(cell.outputs) for cell in cells) >= 2


def test_every_paper_has_all_its_exhibits():
    made = read_results(FIGURES, "exhibits")
    keys = ["paper", "exhibit"]
    assert sorted(made[keys].to_numpy().tolist()) == sorted(listed_exhibits()[keys].to_numpy().tolist())
    assert all((FIGURES / file).stat().st_size for file in made["file"])


def test_committed_outputs_are_those_of_the_offline_run():
    assert "original" not in {
        *read_results(FIGURES, "exhibits")["data"],
        *read_results(FIGURES, "scorecard")["data"],
    }


def test_every_difference_names_a_finding():
    rows, findings = read_results(FIGURES, "scorecard"), read_results(FIGURES, "findings")
    differing = rows[rows["verdict"] == "differs"]
    named = set(zip(differing["notebook"], differing["note"].str.partition(":")[0], strict=True))
    assert named <= set(zip(findings["notebook"], findings["finding"], strict=True))


def test_committed_outputs_stay_under_30_megabytes():
    files = [*FIGURES.rglob("*.*"), *(ROOT / "notebooks").glob("*.ipynb")]
    assert sum(file.stat().st_size for file in files) < 30e6


@pytest.mark.slow
def test_committed_tables_are_current(tmp_path):
    assert reproduce(notebook_names(), tmp_path) == []
    fresh = {path.relative_to(tmp_path) for path in (tmp_path / "figures").rglob("[!.]*.*")}
    assert fresh == {path.relative_to(ROOT) for path in FIGURES.rglob("[!.]*.*")}
    for table in sorted(path for path in fresh if path.suffix != ".png"):
        words, numbers = words_and_numbers(tmp_path / table)
        old_words, old_numbers = words_and_numbers(ROOT / table)
        assert words == old_words, f"{table} is stale: run make"
        # The scorecard keeps six digits, and the last may differ between processors.
        assert numbers == pytest.approx(old_numbers, rel=2e-5, abs=1e-10), f"{table} is stale: run make"
