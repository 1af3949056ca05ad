"""Annual 7-day minima at many US gauges: `us-stations.csv` and `us-low-flows.csv` in the data folder."""

import csv
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from hydropersist.records.catalogue import data_folder
from hydropersist.records.record import RecordError
from hydropersist.records.store import CANADIAN_PEAKS, STATION_SET, STATION_SET_FILES, stored_path, verify


@dataclass(frozen=True, eq=False)
class StationSet:
    """`stations` has region (1-18), name, lat and lon by station id. `minima` has a column for each of
    those stations and a row for every year from the first to the last, with NaN for a gap."""

    stations: pd.DataFrame
    minima: pd.DataFrame
    units: str


def read_station_set(folder: Path | None = None) -> StationSet | None:
    """The set in `folder`, by default the data folder; None if there are no low flows there."""
    folder = folder or data_folder()
    stations_path, flows_path = (stored_path(name, folder) for name in STATION_SET_FILES)
    if flows_path is None:
        return None
    if stations_path is None:
        raise RecordError(f"{flows_path} has no {STATION_SET_FILES[0]}.csv beside it: {_fix(flows_path)}")
    place = {"region": _number(int, 1, 18), "lat": _number(float, -90, 90), "lon": _number(float, -180, 180)}
    stations, _ = _read(stations_path, {"station": _station_id, "name": str, **place}, key=["station"])
    minima, units = _read_annual(flows_path)
    if unlisted := set(minima.columns) - set(stations["station"]):
        raise RecordError(
            f"{stations_path} lacks station {min(unlisted)}, which has low flows: {_fix(flows_path)}"
        )
    return StationSet(stations.set_index("station").loc[minima.columns], minima, units)


def read_canadian_peaks(folder: Path | None = None) -> pd.DataFrame | None:
    """Calendar-year maxima of daily flow in m3/s: a row a year, a column a station; None if absent."""
    path = stored_path(CANADIAN_PEAKS, folder or data_folder())
    if path is None:
        return None
    peaks, units = _read_annual(path)
    if units != "m3/s":
        raise RecordError(f"{path} has no 'flow (m3/s)' column: {_fix(path)}")
    return peaks


def _read_annual(path: Path) -> tuple[pd.DataFrame, str]:
    """A file of station, year and flow as a table with a row for every year, and its units."""
    columns = {"station": _station_id, "year": _number(int, 1700, 2200), "flow": _flow}
    rows, units = _read(path, columns, key=["station", "year"])
    flows = rows.pivot(index="year", columns="station", values="flow")
    return flows.reindex(pd.RangeIndex(flows.index[0], flows.index[-1] + 1, name="year")), units


def _fix(path: Path) -> str:
    target = STATION_SET if path.stem in STATION_SET_FILES else path.stem
    return f"correct the file, delete it, or run `hydropersist fetch {target} --refresh`"


def _read(path: Path, columns: dict[str, Callable[[str], Any]], key: list[str]) -> tuple[pd.DataFrame, str]:
    """The named columns, each cell converted, and the units that the header gives for flow."""
    verify(path)
    rows = []
    try:
        lines = csv.reader(path.read_text(encoding="utf-8-sig").splitlines(), strict=True)
        header = next(lines, [])
        names = [heading.partition("(")[0].strip() for heading in header]
        if absent := [name for name in columns if name not in names]:
            raise ValueError(f"the header has no {absent[0]!r} column")
        readers = [(names.index(name), convert) for name, convert in columns.items()]
        for cells in filter(None, lines):
            if len(cells) != len(header):
                raise ValueError(f"{len(cells)} fields, where the header has {len(header)}")
            rows.append([convert(cells[position].strip()) for position, convert in readers])
    except UnicodeDecodeError as error:
        raise RecordError(f"{path} is not UTF-8 text: {_fix(path)}") from error
    except (ValueError, csv.Error) as error:
        raise RecordError(
            f"{path} is damaged at line {max(lines.line_num, 1)} ({error}): {_fix(path)}"
        ) from error
    table = pd.DataFrame(rows, columns=list(columns))
    if table.empty:
        raise RecordError(f"{path} has no rows: {_fix(path)}")
    if (repeated := table.duplicated(key)).any():
        raise RecordError(
            f"{path} repeats {', '.join(map(str, table.loc[repeated, key].iloc[0]))}: {_fix(path)}"
        )
    units = re.search(r"flow \((.*?)\)", ",".join(header))
    return table, units[1] if units else ""


def _number(kind: type, lowest: float, highest: float) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        try:
            if lowest <= (value := kind(text)) <= highest:
                return value
        except ValueError:
            pass
        raise ValueError(f"{text!r} is not a number from {lowest:g} to {highest:g}")

    return convert


def _station_id(text: str) -> str:
    if not text:
        raise ValueError("the station id is empty")
    return text


def _flow(text: str) -> float:
    return _number(float, 0, 1e12)(text) if text else math.nan
