"""The data folder: a gauge is kept there as `<id>.csv`."""

from dataclasses import replace
from pathlib import Path

from hydropersist.records.readers import read_record
from hydropersist.records.record import Record


def stored_record(gauge_id: str, folder: Path) -> Record | None:
    """The gauge's record, or None if the folder does not hold it. A damaged file is an error."""
    path = folder / f"{gauge_id}.csv"
    if not path.exists():
        return None
    return replace(read_record(path), station=gauge_id)
