import json
import os
import subprocess
import sys
from dataclasses import fields

import pytest
import typer
from typer.testing import CliRunner

import hydropersist as hp
from hydropersist.cli import app


@pytest.fixture
def gauge(tmp_path):
    path = tmp_path / "brook.csv"
    path.write_text("date,flow\n2001-02-28,\n2001-03-01,1\n2001-03-02,-1\n2001-03-03,-7\n2001-03-05,4\n")
    return str(path)


def test_json_counts_from_first_to_last_valid_value(gauge):
    flags = ["--missing", "-1", "--missing", "-7", "--units", "cfs", "--station", "007"]
    facts = json.loads(CliRunner().invoke(app, ["inspect", gauge, "--json", *flags]).stdout)
    expected = {"station": "007", "units": "ft3/s", "first": "2001-03-01", "last": "2001-03-05"}
    assert facts.items() >= {**expected, "valid": 2, "missing": 3, "mean": 2.5}.items()


def test_text_shows_notes_and_no_control_characters(gauge):
    flags = ["--negative", "zero", "--station", "[red]A\x07"]
    lines = CliRunner().invoke(app, ["inspect", gauge, *flags]).stdout.splitlines()
    assert {"station  [red]A ", "mean     1.25", "note     2 negative values set to zero."} <= set(lines)


def test_every_reading_option_is_a_flag():
    names = {parameter.name for parameter in typer.main.get_command(app).commands["inspect"].params}
    assert names >= {option.name for option in fields(hp.ReadOptions)}


def test_refusal_is_one_line(gauge):
    result = subprocess.run(
        [sys.executable, "-m", "hydropersist", "inspect", gauge], capture_output=True, text=True
    )
    assert (result.returncode, result.stdout) == (1, "")
    (line,) = result.stderr.splitlines()
    assert "brook.csv: line 4: negative flow -1" in line


def test_kind_and_warnings_are_shown(tmp_path):
    path = tmp_path / "brook.csv"
    flows = [900, 700, 32767, 800, 20000]
    path.write_text("year,peak\n" + "".join(f"{1990 + i},{flow}\n" for i, flow in enumerate(flows)))
    lines = CliRunner().invoke(app, ["inspect", str(path)]).stdout.splitlines()
    assert "kind     peaks" in lines
    assert lines[-1].startswith("WARNING  32767 may be a mark for no data")


def test_a_name_outside_the_code_page_survives_redirection(gauge):
    command = [sys.executable, "-m", "hydropersist", "inspect", gauge, "--negative", "keep"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    result = subprocess.run([*command, "--station", "Wisła"], capture_output=True, env=environment)
    assert (result.returncode, result.stderr) == (0, b"")
    assert result.stdout.startswith(b"station  Wis")


def test_a_bundled_record_is_found_by_its_id(command):
    status, out, _ = command("inspect", "nile-aswan", "--json")
    assert status == 0 and json.loads(out).items() >= {"kind": "means", "valid": 100, "mean": 919.35}.items()
