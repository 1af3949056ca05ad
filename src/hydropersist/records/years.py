"""A daily record split into years, and the annual series made from them.

A year starts on the first of month `year_start` and is named for the calendar year in which it ends.
It counts only if at most `max_missing` of its days have no value. Each result lists the years left out
in `.attrs["dropped"]`, beside the conventions used.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from hydropersist.methods.arrays import Floats
from hydropersist.records.record import Record, RecordError

WATER_YEAR = 10
LOW_FLOW_YEAR = 4
CALENDAR_YEAR = 1


@dataclass(frozen=True)
class Years:
    """Daily values of each year that counts, and the number of missing days of each that does not."""

    complete: dict[int, Floats]
    dropped: dict[int, int]
    conventions: dict[Hashable, Any]

    @property
    def attrs(self) -> dict[Hashable, Any]:
        return {**self.conventions, "dropped": list(self.dropped)}


def year_labels(record: Record, year_start: int = WATER_YEAR) -> np.ndarray:
    """The year that each value of `record` belongs to."""
    if year_start not in range(1, 13):
        raise ValueError(f"year_start is a month number from 1 to 12, but got {year_start!r}")
    if record.step == "annual":
        return record.flow.index.to_numpy()
    return _year_of(record.flow.index.to_numpy(), year_start)


def between_years(record: Record, first: int, last: int, year_start: int = WATER_YEAR) -> Record:
    """The part of `record` in the years `first` to `last`, both included."""
    labels = year_labels(record, year_start)
    kept = record.flow[(labels >= first) & (labels <= last)]
    if kept.isna().all():
        raise RecordError(f"{record.title} has no values in {first}-{last}")
    return replace(record, flow=kept)


def split_years(record: Record, year_start: int = WATER_YEAR, max_missing: int = 0) -> Years:
    """Split a daily record into years; days before its start or after its end count as missing."""
    if record.step != "daily":
        raise RecordError(f"{record.title} is an annual series, and this needs daily flows")
    if year_start not in range(1, 13):
        raise ValueError(f"year_start is a month number from 1 to 12, but got {year_start!r}")
    ends = record.flow.index.to_numpy()[[0, -1]].astype("datetime64[D]")
    first, last = _year_of(ends, year_start)
    months = (np.arange(first, last + 2) - 1970) * 12 - _months_early(year_start)
    edges = (months.astype("datetime64[M]").astype("datetime64[D]") - ends[0]).astype(int)
    padded = np.full(edges[-1] - edges[0], np.nan)
    padded[-edges[0] :][: len(record.flow)] = record.flow.to_numpy()
    edges -= edges[0]
    missing = np.add.reduceat(np.isnan(padded), edges[:-1], dtype=int)
    complete, dropped = {}, {}
    for year, start, stop, gaps in zip(range(first, last + 1), edges, edges[1:], missing, strict=False):
        if gaps <= max_missing and gaps < stop - start:
            complete[year] = padded[start:stop]
        else:
            dropped[year] = int(gaps)
    return Years(complete, dropped, {"year_start": year_start, "max_missing": max_missing})


def annual_minima(
    record: Record, days: int = 7, *, year_start: int = LOW_FLOW_YEAR, max_missing: int = 0
) -> pd.Series:
    """Each year's lowest mean over `days` days. A window stays inside its year and never bridges a gap."""
    return _annual_extremes(record, days, year_start, max_missing, np.fmin.reduce, "minimum")


def annual_maxima(
    record: Record, days: int = 1, *, year_start: int = WATER_YEAR, max_missing: int = 0
) -> pd.Series:
    """Each year's highest mean over `days` days. A window stays inside its year and never bridges a gap."""
    return _annual_extremes(record, days, year_start, max_missing, np.fmax.reduce, "maximum")


def annual_means(record: Record, *, year_start: int = WATER_YEAR, max_missing: int = 0) -> pd.Series:
    """Each year's mean flow."""
    return _by_year(split_years(record, year_start, max_missing), np.nanmean, "mean")


def with_gaps(annual: pd.Series) -> pd.Series:
    """An annual series with NaN for each dropped year, so that lags and runs do not bridge it."""
    if annual.empty:
        return annual
    return annual.reindex(pd.RangeIndex(annual.index.min(), annual.index.max() + 1, name="year"))


def longest_stretch(annual: pd.Series) -> pd.Series:
    """The longest run of consecutive years that all have a value; of equal runs, the earliest.

    >>> longest_stretch(pd.Series([5, np.nan, 6, 7, 8], [1990, 1991, 1992, 1993, 1995])).to_dict()
    {1992: 6.0, 1993: 7.0}
    """
    present = annual.dropna()
    breaks = np.flatnonzero(np.diff(present.index) != 1) + 1
    edges = np.r_[0, breaks, len(present)]
    longest = np.diff(edges).argmax()
    return present.iloc[edges[longest] : edges[longest + 1]]


def _months_early(year_start: int) -> int:
    return (13 - year_start) % 12


def _year_of(dates: np.ndarray, year_start: int) -> np.ndarray:
    return (dates.astype("datetime64[M]").astype(np.int64) + _months_early(year_start)) // 12 + 1970


def _annual_extremes(
    record: Record, days: int, year_start: int, max_missing: int, extreme: Callable[..., Any], name: str
) -> pd.Series:
    if days not in range(1, 366):
        raise ValueError(f"days is a whole number from 1 to 365, but got {days!r}")
    # Direct sums, unlike differences of a running total, leave a dry spell at exactly zero.
    window = np.ones(int(days))
    years = split_years(record, year_start, max_missing)
    series = _by_year(years, lambda flows: extreme(np.correlate(flows, window)) / days, name)
    series.attrs["days"] = days
    return series


def _by_year(years: Years, statistic: Callable[[Floats], Any], name: str) -> pd.Series:
    values = np.array([statistic(flows) for flows in years.complete.values()], dtype=float)
    labels = np.array(list(years.complete), dtype=int)
    usable = ~np.isnan(values)
    series = pd.Series(values[usable], index=pd.Index(labels[usable], name="year"), name=name)
    series.attrs = {**years.conventions, "dropped": sorted([*years.dropped, *labels[~usable].tolist()])}
    return series
