"""The four tables that describe a run: exhibits, scorecard, claims and findings."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from hydropersist.compendium.contents import reading_rank
from hydropersist.files import write_atomically

# Set by `reproduce`. A notebook saves nothing unless it is given a folder to stage its outputs in.
STAGE_VARIABLE = "HYDROPERSIST_STAGE"
EXTRAS_VARIABLE = "HYDROPERSIST_EXTRAS"
TRIAL_VARIABLE = "HYDROPERSIST_TRIAL"

COLUMNS = {
    "exhibits": ["paper", "exhibit", "file", "data", "notebook", "caption", "verdict", "evidence"],
    "scorecard": [
        *["paper", "exhibit", "quantity", "printed", "recomputed", "tolerance", "data", "verdict", "note"],
        *["notebook", "as_authors", "as_authors_verdict", "reading", "counts_as"],
    ],
    "claims": ["paper", "exhibit", "claim", "section", "data", "evidence", "verdict", "control", "notebook"],
    "findings": ["paper", "finding", "kind", "consequence", "title", "text", "notebook", "data", "supported"],
}


@dataclass(frozen=True)
class Results:
    """The tables of one run, as text."""

    exhibits: pd.DataFrame
    scorecard: pd.DataFrame
    claims: pd.DataFrame
    findings: pd.DataFrame

    @classmethod
    def read(cls, folder: Path, notebooks: list[str] | None = None) -> "Results":
        tables = [read_results(folder, name) for name in COLUMNS]
        return cls(
            *(each if notebooks is None else each[each["notebook"].isin(notebooks)] for each in tables)
        )


def read_results(folder: Path, name: str) -> pd.DataFrame:
    """One of the tables in `COLUMNS`, as text; empty if it has not been written."""
    path, columns = folder / f"{name}.csv", COLUMNS[name]
    if not path.exists():
        return pd.DataFrame(columns=columns, dtype=str)
    try:
        table = pd.read_csv(path, dtype=str, keep_default_na=False)
    except ValueError:
        table = pd.DataFrame()
    if not set(columns[: columns.index("notebook") + 1]) <= set(table):
        raise ValueError(f"{path} is not a table that reproduce wrote: move it away, or use --out")
    if name == "scorecard" and "as_authors" not in table:
        # The first release asked one question of a number, and its answer serves for both.
        table[["as_authors", "as_authors_verdict"]] = table[["recomputed", "verdict"]]
        table["counts_as"] = "result"
    return table.reindex(columns=columns, fill_value="")


def write_results(folder: Path, name: str, table: pd.DataFrame) -> None:
    write_atomically(folder / f"{name}.csv", table[COLUMNS[name]].to_csv(index=False, lineterminator="\n"))


def merge_results(stage: Path, folder: Path, notebook: str) -> None:
    """Replace one notebook's rows in `folder` by those in `stage`, leaving the other notebooks' alone."""
    for name in COLUMNS:
        earlier = read_results(folder, name)
        table = pd.concat([earlier[earlier["notebook"] != notebook], read_results(stage, name)])
        ranks = {other: rank for rank, other in enumerate(sorted(set(table["notebook"]), key=reading_rank))}
        ordered = table.sort_values("notebook", key=lambda names: names.map(ranks), kind="stable")
        write_results(folder, name, ordered)
