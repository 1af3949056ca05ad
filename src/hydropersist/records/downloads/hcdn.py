"""The station set of Douglas's national study: annual 7-day minima at the HCDN-2009 gauges.

It takes more requests than a quota may allow, so each station's minima are kept as they arrive.
"""

import io
import json
import shutil
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from hydropersist.files import write_atomically
from hydropersist.records.downloads import usgs
from hydropersist.records.downloads.pinned import PinnedFile
from hydropersist.records.downloads.service import USGS, DownloadError, NoData, QuotaSpent, Unavailable
from hydropersist.records.store import STATION_SET_FILES, store, stored_path
from hydropersist.records.years import annual_minima

STATION_LIST = PinnedFile(
    "brews/riverpca/9f5b773d9c3b21e5cf2546041c79c540172aeef1/data/HCDN-2009_Station_Info.tsv",
    "04c4c7dab76b646d8460d3d7d1628f70055f0a21ee201917796df579eaf30dec",
)
_PARTS = "hcdn-parts"
# After this many stations in a row without an answer, the service is down and the rest can wait.
_PATIENCE = 5


@dataclass
class Outcome:
    """How far a run came. `stopped` is the reason it ended before trying every station."""

    total: int
    done: int = 0
    failures: dict[str, str] = field(default_factory=dict)
    stopped: str = ""
    written: bool = False


def is_complete(folder: Path) -> bool:
    """Whether the set is there, and no later download of it is unfinished."""
    return all(stored_path(name, folder) for name in STATION_SET_FILES) and not (folder / _PARTS).exists()


def stations_in_hand(folder: Path) -> int:
    """Stations that an unfinished download has kept."""
    return len(list((folder / _PARTS).glob("*.json")))


def parse_stations(text: str) -> pd.DataFrame:
    """The stations of regions 1-18, the conterminous United States, as `us-stations.csv` lists them."""
    listed = pd.read_csv(io.StringIO(text), sep="\t", dtype=str)
    # The list went through a spreadsheet: an id with an odd number of digits has lost its zero.
    stations = pd.DataFrame(
        {
            "station": [number.zfill(len(number) + len(number) % 2) for number in listed["STATION ID"]],
            "region": listed["HUC02"].str.rstrip("LU").str.zfill(2),
            "name": listed["STATION NAME"],
            "lat": listed["LAT_GAGE"].astype(float).round(4),
            "lon": listed["LONG_GAGE"].astype(float).round(4),
            "gages2_class": listed["CLASS"],
            "hcdn2009": 1,
        }
    )
    return stations[stations["region"] <= "18"].sort_values("station", ignore_index=True)


def fetch_station_set(
    folder: Path, *, incomplete: bool = False, on_progress: Callable[[int, int], None] = lambda *_: None
) -> Outcome:
    """Download the stations not yet in hand. Write the set if none is lacking, or if `incomplete`."""
    stations = parse_stations(STATION_LIST.text())
    kept = {site: _kept(folder, site) for site in stations["station"]}
    minima = {site: values for site, values in kept.items() if values is not None}
    outcome = Outcome(total=len(stations))
    unanswered = 0
    for site in [site for site in kept if site not in minima]:
        on_progress(len(minima), outcome.total)
        try:
            minima[site] = _download_minima(site)
        except DownloadError as error:
            outcome.failures[site] = str(error)
            unanswered = unanswered + 1 if isinstance(error, Unavailable) else 0
            if isinstance(error, QuotaSpent) or unanswered == _PATIENCE:
                outcome.stopped = outcome.failures.pop(site)
                break
        else:
            unanswered = 0
            write_atomically(folder / _PARTS / f"{site}.json", json.dumps(minima[site]))
    outcome.done = len(minima)
    on_progress(outcome.done, outcome.total)
    if outcome.done == outcome.total or (incomplete and any(minima.values())):
        _write(folder, stations, minima)
        outcome.written = True
    if outcome.done == outcome.total:
        shutil.rmtree(folder / _PARTS)
    return outcome


def _download_minima(site: str) -> dict[int, float]:
    try:
        record = usgs.download_flows(site).record
    except NoData:
        return {}
    # Backwater can make a flow negative; such a day says nothing about low flow.
    if not (record.flow >= 0).any():
        return {}
    minima = annual_minima(replace(record, flow=record.flow.where(record.flow >= 0)), days=7)
    return dict(zip(minima.index.tolist(), minima.tolist(), strict=True))


def _kept(folder: Path, site: str) -> dict[int, float] | None:
    """A station's minima from an earlier run, or None if they are absent or damaged."""
    try:
        written = json.loads((folder / _PARTS / f"{site}.json").read_bytes())
        return {int(year): float(flow) for year, flow in written.items()}
    except (FileNotFoundError, ValueError, TypeError, AttributeError):
        return None


def _write(folder: Path, stations: pd.DataFrame, minima: dict[str, dict[int, float]]) -> None:
    rows = [(site, year, flow) for site in sorted(minima) for year, flow in minima[site].items()]
    if not rows:
        shutil.rmtree(folder / _PARTS)
        raise DownloadError("USGS had no flows for any HCDN-2009 station: try again later")
    flows = pd.DataFrame(rows, columns=["station", "year", "flow (ft3/s)"])
    empty = [site for site in sorted(minima) if not minima[site]]
    notes = [f"{len(minima)} of {len(stations)} stations downloaded"]
    notes += [f"no complete year at {', '.join(empty)}"] if empty else []
    tables = (stations[stations["station"].isin(flows["station"])], flows)
    sources = (STATION_LIST.url, f"{USGS.root}/ogcapi/v1/collections/daily/items")
    names = ("HCDN-2009 stations", "Annual 7-day minima at HCDN-2009 stations, years from 1 April")
    for file, table, source, name in zip(STATION_SET_FILES, tables, sources, names, strict=True):
        text = table.to_csv(index=False, float_format="%.8g", lineterminator="\n")
        store(file, folder, text, USGS.provenance(source, name, tuple(notes)))
