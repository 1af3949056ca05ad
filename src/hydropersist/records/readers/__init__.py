"""Read a gauge's record from an agency's file, a table or a pandas Series.

Every source becomes a `Table` of text; `interpret` finds the dated values in it, and `assemble` makes the
`Record`. A clean daily CSV file skips to the last step by way of `read_clean`.
"""

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.agencies import table_from_rows
from hydropersist.records.readers.assemble import assemble
from hydropersist.records.readers.clean import read_clean
from hydropersist.records.readers.decoding import decode
from hydropersist.records.readers.delimited import split_rows
from hydropersist.records.readers.feeds import table_from_json
from hydropersist.records.readers.headings import known_units
from hydropersist.records.readers.interpret import interpret
from hydropersist.records.readers.limits import MAX_BYTES, MAX_LINES, check_size
from hydropersist.records.readers.table import Row, Table, listing, quote
from hydropersist.records.readers.workbook import cell_text, read_sheets
from hydropersist.records.record import Record, RecordError

__all__ = ["ReadOptions", "parse_record", "read_record"]


def read_record(
    source: str | os.PathLike[str] | pd.Series, options: ReadOptions | None = None, **overrides: Any
) -> Record:
    """Read a daily or annual record from a file, whose format is told from its content, or from a Series.

    Options are the fields of `ReadOptions`, given as one, by keyword, or both. What cannot be read in
    just one way raises a `RecordError` that names the option to give. See docs/reading.md.

    >>> read_record(pd.Series({1990: 12.5, 1991: -999, 1992: 0}), station="Mill Brook", units="cumecs")
    <Record Mill Brook: annual, 1990 to 1992, 2 values in m3/s, 1 missing>
    """
    options = replace(options or ReadOptions(), **overrides)
    if isinstance(source, pd.Series):
        name = "" if source.name is None else str(source.name)
        return assemble(*interpret(_series_table(source, name), options), name, options)
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"read_record takes a path or a pandas Series, not a {type(source).__name__}")
    path = Path(source).expanduser()
    if path.is_dir():
        raise RecordError(f"{path} is a folder: name one of the files in it")
    with path.open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        try:
            check_size(size, MAX_BYTES, "bytes")
        except RecordError as error:
            raise RecordError(f"{path.name}: {error}") from None
        # A pipe has no size to check beforehand.
        return parse_record(file.read() if size else file.read(MAX_BYTES + 1), path.name, options)


def parse_record(content: bytes, name: str, options: ReadOptions | None = None, **overrides: Any) -> Record:
    """Read bytes already in memory as `read_record` would a file called `name`.

    >>> parse_record(b"Datum;Abfluss (l/s)\\n30.12.1990;1,5\\n31.12.1990;2", "brook.csv")
    <Record brook: daily, 1990-12-30 to 1990-12-31, 2 values in L/s, 0 missing>
    """
    options = replace(options or ReadOptions(), **overrides)
    try:
        check_size(len(content), MAX_BYTES, "bytes")
        readings, table = read_clean(content, options) or interpret(_file_table(content, options), options)
        return assemble(readings, table, Path(name).stem, options)
    except RecordError as error:
        raise RecordError(f"{name}: {error}") from None


def _file_table(content: bytes, options: ReadOptions) -> Table:
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _workbook_table(content, options)
    text, notes = decode(content, options.encoding)
    if re.match(r'\s*(\{|\[\s*[\[\]{"\d])', text):
        table = table_from_json(text, options)
    else:
        table = _rows_table(*split_rows(text), options)
        table.open_ended = bool(table.rows) and table.rows[-1].line > text.count("\n")
    table.notes[:0] = notes
    return table


def _rows_table(rows: list[Row], separator: str, options: ReadOptions) -> Table:
    if rows and not any(any(row.cells[1:]) for row in rows):
        # A CSV file opened with the wrong separator and saved again has each line in one cell.
        lines = {row.line: row.cells[0] for row in rows}
        rows, separator = split_rows("\n".join(lines.get(i, "") for i in range(1, rows[-1].line + 1)))
    return table_from_rows(rows, separator, options)


def _workbook_table(content: bytes, options: ReadOptions) -> Table:
    sheets, notes = read_sheets(content, options.sheet)
    filled = {title: rows for title, rows in sheets.items() if rows}
    if len(filled) > 1:
        filled = {title: rows for title, rows in filled.items() if _has_table(rows)}
        if len(filled) != 1:
            raise RecordError(f"there are several sheets ({listing(filled or sheets)}): choose with --sheet")
        notes.append(f"Read sheet {quote(next(iter(filled)))}, the only one with a table.")
    table = _rows_table(next(iter(filled.values()), []), "", options)
    table.place = "row"
    table.notes[:0] = notes
    return table


def _has_table(rows: list[Row]) -> bool:
    """Whether a sheet has data, however awkward, and is not just a cover page or notes."""
    return sum(sum(bool(re.match(r"-?\d", cell)) for cell in row.cells) > 1 for row in rows) > 1


def _series_table(series: pd.Series, name: str) -> Table:
    check_size(len(series), MAX_LINES, "values")
    if series.empty:
        raise RecordError("the Series is empty")
    if pd.api.types.is_integer_dtype(series.index) and series.index.min() < 1:
        raise RecordError("the Series must be indexed by dates or by years, not by position")
    values = series.astype(object).where(series.notna(), None)
    pairs = enumerate(zip(series.index, values, strict=True))
    rows = [Row(i, [cell_text(when), cell_text(value)]) for i, (when, value) in pairs]
    time = "year" if pd.api.types.is_numeric_dtype(series.index) else "date"
    table = Table([time, "flow"], rows, place="position", flow_column=1)
    table.units = known_units(name)
    return table
