"""An annual series from each station of a network, in one file.

That takes more requests than a quota or a sitting may allow, so each station is kept as it arrives.
"""

import json
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from hydropersist.files import write_atomically
from hydropersist.records.downloads.service import DownloadError, QuotaSpent, Refused, Service, Unavailable
from hydropersist.records.store import SET_FILES, store, stored_path

# After this many stations in a row without an answer, the service is down and the rest can wait.
_PATIENCE = 5

# A station's flows by year, and what was left out of them.
Part = tuple[dict, list[str]]


@dataclass(frozen=True)
class Network:
    """`stations` gives a table with a `station` column, and its source. `download` is given a row of it."""

    name: str
    title: str
    needed_by: str
    service: Service
    units: str
    stations: Callable[[], tuple[pd.DataFrame, str]]
    download: Callable[[pd.Series], Part]

    def parts(self, folder: Path) -> Path:
        """The folder of an unfinished download, with a file a station."""
        return folder / f"{self.name}-parts"

    def is_complete(self, folder: Path) -> bool:
        """Whether the set is there, and no later download of it is unfinished."""
        written = all(stored_path(name, folder) for name in SET_FILES[self.name])
        return written and not self.parts(folder).exists()


def fetch_network(
    network: Network,
    folder: Path,
    incomplete: bool,
    on_progress: Callable[[int, int], None],
    report: Callable[[str], None],
) -> None:
    """Download the stations not yet in hand, and `report` each warning and failure.

    Write the set if none is lacking, or if `incomplete`. A lacking station is an error either way.
    """
    listed, list_source = network.stations()
    stations = listed.set_index("station", drop=False).sort_index()
    parts = {site: part for site in stations.index if (part := _kept(network.parts(folder) / f"{site}.json"))}
    unanswered, furthest, stopped = 0, max(parts, default=""), ""
    # Stations that failed before come last, so that they cannot use up every run's quota or patience.
    for site in sorted(stations.index.difference(list(parts)), key=lambda site: site < furthest):
        try:
            flows, notes = parts[site] = network.download(stations.loc[site])
        except DownloadError as error:
            unanswered = unanswered + 1 if isinstance(error, Unavailable | Refused) else 0
            if isinstance(error, QuotaSpent) or unanswered == _PATIENCE:
                stopped = f" {error}"
                break
            report(f"Error: station {site}: {error}")
        else:
            unanswered = 0
            write_atomically(network.parts(folder) / f"{site}.json", json.dumps({**flows, "notes": notes}))
            for note in notes:
                report(f"Warning: station {site}: {note}")
        on_progress(len(parts), len(stations))
    if len(parts) == len(stations):
        _write(network, folder, stations, list_source, parts)
        shutil.rmtree(network.parts(folder))
        return
    meanwhile = "--incomplete writes the set from them, unless the folder holds one as large"
    if incomplete and sum(bool(flows) for flows, _ in parts.values()) > _stations_stored(network, folder):
        _write(network, folder, stations, list_source, parts)
        meanwhile = "the set is written from them"
    kept = f"{len(parts)} of {len(stations)} stations are kept"
    raise DownloadError(f"{kept}, and {meanwhile}. Run the same command to resume.{stopped}")


def _kept(path: Path) -> Part | None:
    """A station from an earlier run, or None if it is absent, damaged, or empty with no reason given."""
    try:
        written = json.loads(path.read_bytes())
        notes = [str(note) for note in written.pop("notes", [])]
        flows = {int(year): float(flow) for year, flow in written.items()}
    except (FileNotFoundError, ValueError, TypeError, AttributeError):
        return None
    return (flows, notes) if flows or notes else None


def _stations_stored(network: Network, folder: Path) -> int:
    """How many stations the set's file holds: an unfinished download must not replace it with fewer."""
    path = stored_path(SET_FILES[network.name][-1], folder)
    return len({line.partition(b",")[0] for line in path.read_bytes().splitlines()[1:]}) if path else 0


def _write(
    network: Network, folder: Path, stations: pd.DataFrame, list_source: str, parts: dict[str, Part]
) -> None:
    rows, notes = [], [f"{len(parts)} of {len(stations)} stations downloaded"]
    for site in stations.index:
        by_year, left_out = parts.get(site, ({}, ["not downloaded"]))
        rows += [(site, year, flow) for year, flow in by_year.items()]
        notes += [f"{site}: {note}" for note in left_out]
    if not rows:
        raise DownloadError(f"no station has a usable year: delete {network.parts(folder)} and try later")
    flows = pd.DataFrame(rows, columns=["station", "year", f"flow ({network.units})"])
    tables = [(flows, network.service.root)]
    if len(SET_FILES[network.name]) > 1:
        tables.insert(0, (stations.loc[flows["station"].unique()], list_source))
    for file, (table, source) in zip(SET_FILES[network.name], tables, strict=True):
        text = table.to_csv(index=False, float_format="%.8g", lineterminator="\n")
        store(file, folder, text, network.service.provenance(source, network.title, tuple(notes)))
