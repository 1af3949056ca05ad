"""Read a gauge's record from a file."""

import io
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from hydropersist.records.readers.options import ReadOptions
from hydropersist.records.record import Record

__all__ = ["ReadOptions", "parse_record", "read_record"]


def read_record(source: str | Path, options: ReadOptions | None = None, **overrides: Any) -> Record:
    """Read a file; options come as a `ReadOptions`, as its fields by keyword, or both."""
    return parse_record(Path(source).read_bytes(), Path(source).name, options, **overrides)


def parse_record(content: bytes, name: str, options: ReadOptions | None = None, **overrides: Any) -> Record:
    """Read the bytes of a file called `name`: so far, two-column CSV with the units in the header."""
    options = replace(options or ReadOptions(), **overrides)
    table = pd.read_csv(io.BytesIO(content), index_col=0)
    if table.index.name == "date":
        table.index = pd.to_datetime(table.index)
    units = options.units or str(table.columns[0]).partition("(")[2].rstrip(")")
    return Record(table.iloc[:, 0], station=options.station or Path(name).stem, units=units)
