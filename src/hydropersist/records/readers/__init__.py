"""Read a gauge's record from a file."""

from pathlib import Path

import pandas as pd

from hydropersist.records.record import Record


def read_record(source: str | Path) -> Record:
    """Read a two-column CSV file of dates or years and values, with the units in the header."""
    table = pd.read_csv(source, index_col=0)
    if table.index.name == "date":
        table.index = pd.to_datetime(table.index)
    units = str(table.columns[0]).partition("(")[2].rstrip(")")
    return Record(table.iloc[:, 0], station=Path(source).stem, units=units)
