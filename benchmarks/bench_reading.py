"""Reading: a clean file against pandas, and time and memory at ten times a 100-year record."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from measure import best_seconds, finish, peak_megabytes, report

import hydropersist as hp
from hydropersist.records.readers.limits import MAX_BYTES


def write(folder: Path, years: int, style: str) -> Path:
    days = np.arange(f"{2020 - years}-10-01", "2020-10-01", dtype="datetime64[D]")
    flows = np.random.default_rng(0).lognormal(5, 1, len(days))
    rows = zip(days.tolist(), flows, strict=True)
    if style == "clean":
        text = "date,flow (ft3/s)\n" + "".join(f"{day},{flow:.2f}\n" for day, flow in rows)
    elif style == "rdb":
        body = "".join(f"USGS\t01234567\t{day}\t{flow:.3g}\tA\n" for day, flow in rows)
        text = "agency_cd\tsite_no\tdatetime\t1_00060_00003\t1_00060_00003_cd\n" + body
    else:
        body = "".join(f"{day:%d/%m/%Y};{flow:.2f};A\n" for day, flow in rows).replace(".", ",")
        text = "Mill Brook\nDatum;Abfluss (m3/s);Flag\n" + body
    path = folder / f"{style}-{years}.csv"
    path.write_text(text)
    return path


def traced_megabytes(path: Path) -> float:
    """Exact for arrays too small to move the process's size, but slow with many Python objects."""
    tracemalloc.start()
    hp.read_record(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def resident_megabytes(path: Path) -> float:
    imports = "import hydropersist"
    return peak_megabytes(f"{imports}; hydropersist.read_record({str(path)!r})") - peak_megabytes(imports)


def refuse(path: Path) -> None:
    try:
        hp.read_record(path)
    except hp.RecordError:
        return
    raise AssertionError(f"{path} was read")


def main(folder: Path) -> None:
    path = write(folder, 80, "clean")
    theirs = best_seconds(partial(pd.read_csv, path, parse_dates=["date"], index_col="date"), 30)
    report("read a clean 80-year file, ms", 1e3 * best_seconds(partial(hp.read_record, path), 30))
    report("pandas.read_csv with dates, ms", 1e3 * theirs)
    agency = write(folder, 100, "rdb")
    report("read a 100-year USGS RDB file, ms", 1e3 * best_seconds(partial(hp.read_record, agency), 3))

    for style, repeats, megabytes in (("clean", 10, traced_megabytes), ("untidy", 2, resident_megabytes)):
        paths = [write(folder, years, style) for years in (100, 1000)]
        short, long = (best_seconds(partial(hp.read_record, path), repeats) for path in paths)
        small, large = map(megabytes, paths)
        report(f"{style} file, 100 years, ms", 1e3 * short)
        # Linear is 10 and quadratic 100; the room above 10 is for arrays that outgrow the cache.
        report(f"{style} file, time at 1,000 years over time at 100", long / short, at_most=20)
        report(f"{style} file, 1,000 years, peak memory, MB", large)
        report(f"{style} file, memory at 1,000 years over memory at 100", large / small, at_most=15)

    with (folder / "huge.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    report("refuse a file over the size limit, ms", 1e3 * best_seconds(partial(refuse, folder / "huge.csv")))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
    finish()
