"""Annual series at many gauges, as the data folder keeps them: US low flows and Canadian floods."""

import codecs
import csv
import math
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from hydropersist.records.catalogue import data_folder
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
    if prefer not in _US_SETS:
        raise ValueError(f"prefer is one of {', '.join(_US_SETS)}, but got {prefer!r}")
    folder = Path(folder or data_folder())
    for name in (prefer, *_US_SETS):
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
    content, rows = path.read_bytes(), []
    encoding = "utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        text = content.decode(encoding)
        separator = max(",;\t", key=text.partition("\n")[0].count)
        lines = csv.reader(text.splitlines(), delimiter=separator, strict=True)
        header = next(lines, [])
        names = [heading.partition("(")[0].strip().lower() for heading in header]
        if absent := [name for name in columns if name not in names]:
            raise ValueError(f"the header has no {absent[0]!r} column")
        for cells in (cells for cells in lines if "".join(cells).strip()):
            if len(cells) != len(header):
                raise ValueError(f"{len(cells)} fields, where the header has {len(header)}")
            rows.append([_convert(name, cells[names.index(name)].strip()) for name in columns])
    except UnicodeDecodeError as error:
        raise RecordError(f"{path} is not UTF-8 text: {_fix(path)}") from error
    except (ValueError, csv.Error) as error:
        raise RecordError(
            f"{path} is damaged at line {max(lines.line_num, 1)} ({error}): {_fix(path)}"
        ) from error
    table = pd.DataFrame(rows, columns=columns)
    if table.empty:
        raise RecordError(f"{path} has no rows: {_fix(path)}")
    if (repeated := table.duplicated(key)).any():
        raise RecordError(
            f"{path} repeats {', '.join(map(str, table.loc[repeated, key].iloc[0]))}: {_fix(path)}"
        )
    units = re.search(r"(?i)flow *\((.*?)\)", ",".join(header))
    return table, units[1] if units else ""


def _convert(column: str, text: str) -> str | float:
    if column == "station" and not is_gauge_id(text):
        raise ValueError(f"{text!r} is not a station id" if text else "the station id is empty")
    if column not in _RANGES:
        return text
    if column == "flow" and text.upper() in ("", "NA", "NAN"):
        return math.nan
    lowest, highest = _RANGES[column]
    with suppress(ValueError):
        value = int(text) if column in ("region", "year") else float(text)
        if lowest <= value <= highest:
            return value
    raise ValueError(f"{text!r} is not a number from {lowest:g} to {highest:g}")
