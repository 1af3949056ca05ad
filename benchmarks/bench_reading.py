"""Reading: time against pandas.read_csv told the format, and time and memory at ten times the size."""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from measure import finish, peak_megabytes, report
from scipy.signal import lfilter

import hydropersist as hp
from hydropersist.records.readers.table import MAX_BYTES

# All that pandas needs to be told to give a Series of flows by date, and nothing is checked.
TOLD = {
    "plain": {"index_col": 0, "date_format": "%Y-%m-%d"},
    "RDB": {"sep": "\t", "skiprows": [0, 2], "index_col": 2, "date_format": "%Y-%m-%d"},
    "semicolon": {"sep": ";", "decimal": ",", "skiprows": 1, "index_col": 0, "date_format": "%d.%m.%Y"},
    "15-minute": {"index_col": 0, "date_format": "%Y-%m-%d %H:%M"},
}


def write(folder: Path, years: int, style: str) -> Path:
    step = np.timedelta64(15, "m") if style == "15-minute" else np.timedelta64(1, "D")
    times = np.arange(np.datetime64(f"{2020 - years}-10-01"), np.datetime64("2020-10-01"), step)
    flows = np.exp(5 + lfilter([0.3], [1, -0.95], np.random.default_rng(0).normal(size=len(times))))
    rows = zip(times.tolist(), flows, strict=True)
    if style == "plain":
        text = "date,flow (ft3/s)\n" + "".join(f"{day},{flow:.2f}\n" for day, flow in rows)
    elif style == "RDB":
        text = (
            "# USGS\nagency_cd\tsite_no\tdatetime\t1_00060_00003\t1_00060_00003_cd\n5s\t15s\t20d\t14n\t10s\n"
        )
        text += "".join(f"USGS\t01234567\t{day}\t{float(f'{flow:.3g}'):g}\tA\n" for day, flow in rows)
    elif style == "semicolon":
        text = "Mill Brook\nDatum;Abfluss (m3/s);Flag\n"
        text += "".join(f"{day:%d.%m.%Y};{f'{flow:.2f}'.replace('.', ',')};A\n" for day, flow in rows)
    else:
        text = "datetime,flow (ft3/s)\n" + "".join(f"{str(when)[:16]},{flow:.1f}\n" for when, flow in rows)
    path = folder / f"{style}-{years}.txt"
    path.write_text(text)
    return path


def best_in_turn(works: list[Callable[[], object]], repeats: int) -> np.ndarray:
    """The least processor time of each, run in turn so that a busy machine slows all alike."""
    times = np.empty((repeats, len(works)))
    for repeat, which in np.ndindex(times.shape):
        start = time.process_time()
        works[which]()
        times[repeat, which] = time.process_time() - start
    return times.min(axis=0)


def traced_megabytes(path: Path) -> float:
    """Exact for arrays too small to move the process's size."""
    tracemalloc.start()
    hp.read_record(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def refuse(path: Path) -> None:
    try:
        hp.read_record(path)
    except hp.RecordError:
        return
    raise AssertionError(f"{path} was read")


def against_pandas(folder: Path, style: str, years: int, repeats: int, at_most: float) -> Path:
    path = write(folder, years, style)
    theirs = partial(pd.read_csv, path, parse_dates=True, **TOLD[style])
    assert isinstance(theirs().index, pd.DatetimeIndex)
    seconds = best_in_turn([partial(hp.read_record, path, subdaily="mean"), theirs], repeats)
    report(f"{style} file, {years} years, ms", 1e3 * seconds[0])
    report(f"{style} file, time over that of pandas.read_csv", seconds[0] / seconds[1], at_most=at_most)
    return path


def main(folder: Path) -> None:
    for style in ("plain", "RDB", "semicolon"):
        paths = [against_pandas(folder, style, 100, 15, at_most=2), write(folder, 1000, style)]
        short, long = best_in_turn([partial(hp.read_record, path) for path in paths], 5)
        small, large = map(traced_megabytes, paths)
        report(f"{style} file, time at 1,000 years over time at 100", long / short, at_most=12)
        report(f"{style} file, memory at 1,000 years over memory at 100", large / small, at_most=12)

    path = against_pandas(folder, "15-minute", 35, 3, at_most=3)
    reading = f"import hydropersist; hydropersist.read_record({str(path)!r}, subdaily='mean')"
    report("15-minute file, peak memory of the whole process, MB", peak_megabytes(reading), at_most=500)

    with (folder / "huge.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    (seconds,) = best_in_turn([partial(refuse, folder / "huge.csv")], 5)
    report("refuse a file over the size limit, ms", 1e3 * seconds)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
    finish()
