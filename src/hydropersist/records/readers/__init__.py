"""Read a gauge's record from an agency's file, a table or a pandas Series.

Reading is one line of stages, each of which hands on to the next:

    bytes -> text (decoding, workbook) -> a table of cells (separators, layout, table; usgs, agencies, feeds)
    -> what each column is (wide, columns, headings) -> dates and numbers (rows, dates, numbers)
    -> the rules for gaps and repeats (steps) -> a Record

A stage that cannot go on raises a `Refusal`, and `advice` tries its suggestions before passing them on.
"""

import os
import re
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import pandas as pd

from hydropersist.records.doubts import doubts
from hydropersist.records.messages import WARNING, RecordError, quote
from hydropersist.records.options import ReadOptions
from hydropersist.records.readers import agencies, columns, feeds, layout, rows, steps, usgs, wide, workbook
from hydropersist.records.readers.advice import Reading, read_or_advise
from hydropersist.records.readers.decoding import decode
from hydropersist.records.readers.headings import heading_kind, heading_units, role
from hydropersist.records.readers.separators import to_tabs
from hydropersist.records.readers.table import MAX_BYTES, Table, check_size, choose, split_table
from hydropersist.records.record import Record, as_series
from hydropersist.records.units import FLOW_UNITS, known_units, spell_units

__all__ = ["ReadOptions", "parse_record", "read_record"]


def read_record(
    source: str | os.PathLike[str] | pd.Series | Record, options: ReadOptions | None = None, **overrides: Any
) -> Record:
    """Read a daily or annual record from a file, whose format is told from its content, or from a Series.

    Parameters
    ----------
    source : path, pandas.Series or one-dimensional xarray.DataArray
        An agency's file or a table in CSV, text or xlsx; or values indexed by date or by year.
    options : ReadOptions, optional
        What settles a file that can be read in more than one way.
    **overrides
        Fields of `ReadOptions`, which take the place of those in `options`.

    Returns
    -------
    Record
        Its `notes` say what was inferred or left out.

    Raises
    ------
    RecordError
        If the source cannot be read in just one way. It names the cause, and any option that settles it.

    Examples
    --------
    >>> read_record(pd.Series({1990: 12.5, 1991: -999, 1992: 0}), station="Mill Brook", units="cumecs")
    <Record Mill Brook: annual, 1990 to 1992, 2 values in m3/s, 1 missing>
    """
    options = replace(options or ReadOptions(), **overrides)
    if not isinstance(source, str | os.PathLike):
        series = as_series(source)
        name = "" if series.name is None else str(series.name)
        record = read_or_advise(lambda given: _record(_series_table(series, name), name, given), options)
        if not isinstance(source, Record):
            return record
        notes = tuple(dict.fromkeys([*source.notes, *record.notes]))
        return replace(record, name=source.name, notes=notes, kind=record.kind or source.kind)
    path = Path(source).expanduser()
    if path.is_dir():
        raise RecordError(f"{path} is a folder: name one of the files in it")
    with path.open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        check_size(size, MAX_BYTES, f"bytes in {path.name}")
        # A pipe has no size to check beforehand.
        return parse_record(file.read() if size else file.read(MAX_BYTES + 1), path.name, options)


def parse_record(content: bytes, name: str, options: ReadOptions | None = None, **overrides: Any) -> Record:
    """Read bytes already in memory as `read_record` would a file.

    Parameters
    ----------
    content : bytes
    name : str
        The file's name, for messages. Its stem is the station, unless the content names one.
    options, **overrides
        As for `read_record`.

    Returns
    -------
    Record

    Examples
    --------
    >>> parse_record(b"Datum;Abfluss (l/s)\\n30.12.1990;1,5\\n31.12.1990;2", "brook.csv")
    <Record brook: daily, 1990-12-30 to 1990-12-31, 2 values in L/s, 0 missing>
    """
    options = replace(options or ReadOptions(), **overrides)
    # Slow, and the same for each option that advice tries.
    sheet = cache(partial(workbook.sheet_text, content))

    def read(given: ReadOptions) -> Reading:
        if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            text, notes = sheet(given.sheet)
            table = replace(_tabbed_table(text, "", given), place="row")
        else:
            text, notes = decode(content, given.encoding)
            table = _text_table(text, given)
        del text
        table.notes[:0] = notes
        return _record(table, Path(name).stem, given)

    try:
        check_size(len(content), MAX_BYTES, "bytes")
        return read_or_advise(read, options)
    except RecordError as error:
        raise RecordError(f"{name}: {error}") from None


def _text_table(text: str, options: ReadOptions) -> Table:
    if re.match(r'\s*(\{|\[\s*[\[\]{"\d])', text):
        return feeds.table_from_json(text)
    if peaks := usgs.watstore_peaks(text, options) or agencies.nrfa_peaks(text):
        return peaks
    table = _tabbed_table(*to_tabs(layout.set_labels_aside(text)), options)
    table.open_ended = not text.endswith("\n") and text.count("\n") + 1 in table.lines[-1:]
    return table


def _tabbed_table(text: str, separator: str, options: ReadOptions) -> Table:
    top = layout.opening_rows(text)
    if not any(any(row.cells[1:]) for row in top):
        # A CSV file opened with the wrong separator and saved again has each line in one cell.
        text, separator = to_tabs(re.sub(r"(?m)\t+$", "", text))
        top = layout.opening_rows(text)
    table = usgs.rdb_table(text, top, options) or agencies.camels(text, top) or agencies.nrfa_daily(text, top)
    table = table or agencies.hipel_mcleod(text, top, options) or layout.find_table(text, top, separator)
    return replace(table, separator=separator)


def _series_table(series: pd.Series, name: str) -> Table:
    index = series.index
    if index.nlevels > 1 or (pd.api.types.is_integer_dtype(index) and index.min() < 1):
        raise RecordError("the Series must be indexed by dates or by years alone, not by position")
    times = index.astype(str).fillna("") if isinstance(index, pd.DatetimeIndex) else index
    cells = (map(workbook.cell_text, part.to_numpy(dtype=object, na_value="")) for part in (times, series))
    headings = ["year" if pd.api.types.is_numeric_dtype(index) else "date", "flow"]
    body = "\n".join(map("\t".join, zip(*cells, strict=True)))
    units = spell_units(str(series.attrs.get("units", ""))) or known_units(name)
    return split_table(headings, body, 0, place="position", units=units, kind=heading_kind(name))


def _record(table: Table, stem: str, options: ReadOptions) -> Reading:
    if not len(table.lines):
        raise RecordError("there are no rows of data, so no valid values")
    table.options = options
    agencies.read_preamble(table)
    agencies.describe_columns(table)
    rows.drop_cut_line(table)
    wide.unfold(table)
    calendar = columns.find_calendar(table)
    column = columns.find_flow_column(table, calendar)
    rows.drop_misshapen(table, column)
    columns.select_rows(table, calendar, column)
    # Only with one station's flows left does it show whether there is a row a year.
    calendar, heading = columns.find_calendar(table), table.headings[column]
    is_label = role(heading) in ("flag", "station") and columns.is_code(table.columns[column])
    no_flow = is_label or role(heading) in ("other", "year", "month", "day")
    table.units = heading_units(heading) or ("" if no_flow else table.units)
    table.kind = table.kind or heading_kind(heading)
    units = spell_units(options.units or table.units)
    if table.units in FLOW_UNITS and units != table.units:
        raise RecordError(f"the file is in {table.units}, not {units}: drop --units, which converts nothing")
    flow = steps.one_a_step(rows.dated_values(table, calendar, column), table)
    daily = isinstance(flow.index, pd.DatetimeIndex)
    if no_flow or units in ("m", "cm", "ft"):
        # Annual rainfall and levels are studied for their memory; daily ones are a wrong download.
        note = f"The values are {quote(heading) if no_flow else f'in {units}'}, which is not a flow."
        table.notes.insert(0, WARNING + note if daily or is_label else note)
    station = choose([table.station], options.station, "station") if table.station else options.station
    kind = "" if daily else options.kind or table.kind
    return Record(flow, station or stem, units, table.name, (*doubts(flow), *table.notes), kind), heading
