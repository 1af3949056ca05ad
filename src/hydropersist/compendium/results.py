"""The three tables that describe a run: exhibits, scorecard and findings."""

from pathlib import Path

import pandas as pd

from hydropersist.compendium.contents import reading_rank
from hydropersist.files import write_atomically

# Set by `reproduce` to the folder that a notebook writes to. Without it a notebook saves nothing.
STAGE_VARIABLE = "HYDROPERSIST_STAGE"

COLUMNS = {
    "exhibits": ["paper", "exhibit", "file", "data", "notebook", "caption"],
    "scorecard": [
        *["paper", "exhibit", "quantity", "printed", "recomputed", "tolerance", "data", "verdict", "note"],
        "notebook",
    ],
    "findings": ["paper", "finding", "kind", "consequence", "title", "text", "notebook"],
}


def read_results(folder: Path, name: str) -> pd.DataFrame:
    """One of the tables in `COLUMNS`, as text; empty if it has not been written."""
    path = folder / f"{name}.csv"
    if not path.exists():
        return pd.DataFrame(columns=COLUMNS[name], dtype=str)
    try:
        return pd.read_csv(path, dtype=str, keep_default_na=False)[COLUMNS[name]]
    except (KeyError, ValueError):
        raise ValueError(f"{path} is not a table that reproduce wrote: move it away, or use --out") from None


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
