"""Annual series at many gauges, as the data folder keeps them: US low flows and Canadian floods."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from hydropersist.methods.arguments import one_of
from hydropersist.records.catalogue import data_folder
from hydropersist.records.readers.decoding import decode
from hydropersist.records.readers.headings import heading_units
from hydropersist.records.readers.layout import opening_rows
from hydropersist.records.readers.separators import to_tabs
from hydropersist.records.readers.table import Table, each, split_table
from hydropersist.records.record import RecordError
from hydropersist.records.store import SET_FILES, is_gauge_id, refetch_command, stored_path, verify

_US_SETS = ("hcdn", "hcdn-1993")
_RANGES = {"region": (1, 18), "year": (1700, 2200), "lat": (-90, 90), "lon": (-180, 180), "flow": (0, 1e12)}


@dataclass(frozen=True, eq=False)
class StationSet:
    """Annual 7-day minima at many US gauges.

    Attributes
    ----------
    stations : pandas.DataFrame
        `region` (1-18), `name`, `lat` and `lon`, by station id.
    minima : pandas.DataFrame
        A column for each of those stations and a row for every year from the first to the last, with NaN
        for a gap. A year starts on 1 April and is named for the calendar year in which it ends.
    units : str
        As the file's header gives them; empty if it does not.
    """

    stations: pd.DataFrame
    minima: pd.DataFrame
    units: str


def read_station_set(folder: Path | None = None, prefer: str = "hcdn") -> StationSet | None:
    """The US low flows that `fetch hcdn` or `fetch hcdn-1993` wrote.

    Parameters
    ----------
    folder : Path, optional
        By default the data folder.
    prefer : {"hcdn", "hcdn-1993"}
        Which set to take if the folder holds both. The 1993 network ends in 1988.

    Returns
    -------
    StationSet or None
        None if the folder holds neither. A damaged file is a `RecordError`.

    Examples
    --------
    >>> read_station_set(Path("no-such-folder")) is None
    True
    """
    folder = Path(folder or data_folder())
    for name in (one_of(prefer, _US_SETS, "prefer"), *_US_SETS):
        stations_path, flows_path = (stored_path(file, folder) for file in SET_FILES[name])
        if flows_path:
            break
    else:
        return None
    if stations_path is None:
        raise RecordError(f"{flows_path} has no {SET_FILES[name][0]}.csv beside it: {_fix(flows_path)}")
    stations, _ = _read(stations_path, ["station", "name", "region", "lat", "lon"], key=["station"])
    minima, units = _read_annual(flows_path)
    if unlisted := set(minima.columns) - set(stations["station"]):
        raise RecordError(f"{stations_path} lacks station {min(unlisted)}: {_fix(stations_path)}")
    return StationSet(stations.set_index("station").loc[minima.columns], minima, units)


def read_canadian_peaks(folder: Path | None = None) -> pd.DataFrame | None:
    """The calendar-year maxima of daily flow that `fetch ca-peaks` wrote, part years included.

    Parameters
    ----------
    folder : Path, optional
        By default the data folder.

    Returns
    -------
    pandas.DataFrame or None
        In m3/s: a column a station, and a row for every year from the first to the last, with NaN for a
        gap. None if the folder has no `ca-peaks.csv`. A damaged file is a `RecordError`.

    Examples
    --------
    >>> read_canadian_peaks(Path("no-such-folder")) is None
    True
    """
    path = stored_path("ca-peaks", Path(folder or data_folder()))
    if path is None:
        return None
    peaks, units = _read_annual(path)
    if units != "m3/s":
        raise RecordError(f"{path} has no 'flow (m3/s)' column: {_fix(path)}")
    return peaks


def _read_annual(path: Path) -> tuple[pd.DataFrame, str]:
    """A file of station, year and flow as a table with a row for every year, and its units."""
    rows, units = _read(path, ["station", "year", "flow"], key=["station", "year"])
    flows = rows.pivot(index="year", columns="station", values="flow")
    return flows.reindex(pd.RangeIndex(flows.index[0], flows.index[-1] + 1, name="year")), units


def _fix(path: Path) -> str:
    return f"correct the file, delete it, or run `{refetch_command(path)}`"


def _read(path: Path, columns: list[str], key: list[str]) -> tuple[pd.DataFrame, str]:
    """The named columns, each cell converted, and the units that the header gives for flow."""
    verify(path)
    try:
        text, separator = to_tabs(decode(path.read_bytes(), None)[0])
        top = opening_rows(text)[0]
        names = [heading.partition("(")[0].strip().lower() for heading in top.cells]
        table = split_table(names, text[top.start :].partition("\n")[2], top.line + 1, separator=separator)
        if absent := [name for name in columns if name not in names]:
            raise RecordError(f"the header has no {absent[0]!r} column")
        if not len(table.lines):
            raise RecordError("it has no rows")
        _refuse(table, table.widths != len(table.headings), "more or fewer cells than the header")
        rows = pd.DataFrame({name: _column(table, name) for name in columns})
        _refuse(table, rows.duplicated(key).to_numpy(), f"the {' and '.join(key)} of an earlier row")
    except RecordError as error:
        raise RecordError(f"{path} is damaged ({error}): {_fix(path)}") from None
    return rows, heading_units(top.cells[names.index("flow")]) if "flow" in names else ""


def _column(table: Table, name: str) -> np.ndarray:
    cells = table.columns[table.headings.index(name)]
    if name == "station":
        _refuse(table, ~each(cells, is_gauge_id, bool), "no station id")
    if name not in _RANGES:
        return cells
    (lowest, highest), whole = _RANGES[name], name in ("region", "year")
    # A spreadsheet that separates by semicolons writes decimal commas.
    values = pd.to_numeric(np.strings.replace(cells, ",", "." if table.separator == ";" else ","), "coerce")
    fits = (lowest <= values) & (values <= highest) & ((values % 1 == 0) | (not whole))
    is_gap = np.isin(np.strings.upper(cells), ["", "NA", "NAN"]) & (name == "flow")
    _refuse(table, ~fits & ~is_gap, f"a {name} that is not a number from {lowest:g} to {highest:g}")
    return values.astype(int if whole else float)


def _refuse(table: Table, wrong: np.ndarray, problem: str) -> None:
    if wrong.any():
        raise RecordError(f"{table.at(wrong.argmax())}, {table.row(wrong.argmax()).text!r}, has {problem}")
