"""From dated values to one value a day or a year: false values, repeated and stray dates, the time step."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from hydropersist.records.doubts import certain_mark
from hydropersist.records.messages import RecordError, Refusal, count
from hydropersist.records.readers.dates import DAY
from hydropersist.records.readers.table import MAX_DAILY_YEARS, Table

DAYS, MONTHS, YEARS = (np.dtype(f"datetime64[{unit}]") for unit in "DMY")
_MOST_AT_ONE_TIME = 6


class Readings(NamedTuple):
    """Values with their rows in the table. The type of `dates` says if they are days, months or years."""

    dates: np.ndarray
    seconds: np.ndarray
    values: np.ndarray
    rows: np.ndarray

    def take(self, which: np.ndarray) -> "Readings":
        return Readings(*(part[which] for part in self))


def one_a_step(readings: Readings, table: Table) -> pd.Series:
    """The values by day or by year, in order."""
    readings = readings._replace(values=_settle_values(readings.values, table))
    readings = _drop_strays(_settle_repeats(readings, table), table)
    if readings.dates.dtype == DAYS:
        readings = _true_step(_average_days(readings, table), table)
    if readings.dates.dtype == MONTHS:
        return _average_years(readings, table)
    daily = readings.dates.dtype == DAYS
    index = readings.dates.astype("datetime64[s]") if daily else readings.dates.astype(int) + 1970
    return pd.Series(readings.values + 0.0, index=index)  # Adding zero turns -0.0 into 0.0.


def _settle_values(values: np.ndarray, table: Table) -> np.ndarray:
    if np.isnan(values).all():
        raise RecordError(" ".join(["no valid values.", *table.notes]).removesuffix("."))
    if (mark := certain_mark(values)) is not None:
        cause = f"{table.at((values == mark).argmax())}: {mark:.15g} looks like a mark for no data"
        raise Refusal(cause, "missing", [f"{mark:.15g}"])
    negative, policy = values[values < 0], table.options.negative
    if not negative.size:
        return values
    if policy == "refuse":
        cause = f"{table.at((values < 0).argmax())}: negative flow {negative[0]:g} ({len(negative):,} in all)"
        # One number over and over, or a huge one, is a mark for no data and must not become a dry day.
        is_mark = negative.min() <= -1 and (np.ptp(negative) == 0 or -negative.min() > np.nanmax(values))
        raise Refusal(cause, "negative", ["missing"] if is_mark else ["missing", "zero", "keep"])
    done = {"missing": "counted as gaps", "zero": "set to zero", "keep": "kept"}[policy]
    table.notes.append(f"{count(len(negative), 'negative value')} {done}.")
    return values if policy == "keep" else np.where(values < 0, 0.0 if policy == "zero" else np.nan, values)


def _settle_repeats(readings: Readings, table: Table) -> Readings:
    """Sort by time, leaving one value for each moment."""
    # Dates are set further apart than any clock time and offset can reach.
    moments = readings.dates.astype(np.int64) * 10 * DAY + readings.seconds
    if (np.diff(moments) > 0).all():
        return readings
    by_moment, policy = pd.Series(readings.values).groupby(moments), table.options.duplicates
    conflicts = by_moment.max() > by_moment.min()
    # Several floods a year may be reduced to one, but not days whose dates were missed.
    crowded = len(moments) > _MOST_AT_ONE_TIME * len(conflicts)
    if conflicts.any() and (policy == "refuse" or crowded):
        rivals = pd.Series(readings.values)[moments == conflicts.idxmax()].dropna().drop_duplicates()
        both = " and ".join(f"{rivals[row]:.12g} on {table.at(row)}" for row in rivals.index[:2])
        cause = f"duplicate date {readings.dates[rivals.index[0]]} has {both}"
        if crowded or conflicts.sum() > max(2, len(conflicts) / 2):
            raise RecordError(f"{cause}, and most are like it: give each its full time, or its station")
        raise Refusal(f"{cause}: keep one", "duplicates", ["first", "last", "mean", "max"])
    if conflicts.any():
        table.notes.append(f"Took the {policy} value on {count(conflicts.sum(), 'conflicting date')}.")
    elif repeats := len(moments) - len(conflicts):
        table.notes.append(f"Merged {count(repeats, 'row')} repeating a date with no other value.")
    values = by_moment.agg(policy if conflicts.any() else "first").to_numpy()
    return readings.take(np.unique(moments, return_index=True)[1])._replace(values=values)


def _drop_strays(readings: Readings, table: Table) -> Readings:
    """A mistyped year (1091 for 1991) would otherwise stretch the record by centuries of gaps."""
    dates, rows = readings.dates, readings.rows
    per_year, most_years = {DAYS: (365.25, 80), MONTHS: (12, 80), YEARS: (1, 500)}[dates.dtype]
    apart, onward = np.diff(dates).astype(int), np.diff(rows)
    stretch = np.cumsum(np.r_[0, apart > per_year * most_years])
    strays = np.bincount(stretch)[stretch] <= 2
    # In a file that is in order, a nearer one shows by standing in the place of a date that is missing.
    if 4 * np.count_nonzero(np.abs(onward) == 1) > 3 * len(onward):
        holes = np.flatnonzero((apart == 2) & (np.abs(onward) == 2))
        alone = (np.r_[2, apart] > 1) & (np.r_[apart, 2] > 1)
        strays |= alone & np.isin(rows, rows[holes] + onward[holes] // 2)
    if strays.any() and not strays.all() and not table.dated_peaks:
        table.reject(strays.sum(), rows[strays][0], f"{dates[strays][0]} is far outside the dates around it")
        return _drop_strays(readings.take(~strays), table)
    if dates.dtype == DAYS and np.ptp(dates).astype(int) > MAX_DAILY_YEARS * per_year:
        span = f"{dates[0]} ({table.at(rows[0])}) to {dates[-1]} ({table.at(rows[-1])})"
        raise RecordError(f"dates run from {span}, over the limit of {MAX_DAILY_YEARS:,} years: check them")
    return readings


def _average_days(readings: Readings, table: Table) -> Readings:
    days = readings.dates.astype(np.int64)
    is_new = np.r_[True, np.diff(days) != 0]
    if is_new.all():
        return readings
    interval = np.median(np.diff(days * DAY + readings.seconds))
    if table.options.subdaily == "refuse":
        day = readings.dates[is_new.argmin()]
        cause = f"sub-daily values, several on {day}, and the methods need daily means"
        if interval == DAY:
            cause = f"a second value on {day}: if local midnights were turned into UTC, save the local dates"
        raise Refusal(f"{table.at(readings.rows[is_new.argmin()])}: {cause}", "subdaily", ["mean"])
    by_day = pd.Series(readings.values).groupby(days)
    # 23 hours, so that the day the clocks go forward counts.
    complete = by_day.count() * interval >= DAY - 3600
    if not complete.any():
        raise RecordError("no day has values for at least 23 hours, so there are no daily means")
    short = f"{count((~complete).sum(), 'day')} with under 23 hours of them left out"
    table.notes.append(f"Averaged values {interval / 60:g} minutes apart by day; {short}.")
    return readings.take(is_new)._replace(values=np.where(complete, by_day.mean(), np.nan))


def _true_step(readings: Readings, table: Table) -> Readings:
    """Monthly and annual values are often written with full dates, and must not pass for gappy days."""
    apart = np.diff(readings.dates).astype(int)
    if table.daily or 5 * np.count_nonzero(apart == 1) >= len(apart):
        return readings
    months, usual = readings.dates.astype(MONTHS), np.median(apart)
    if 28 <= usual <= 31 and np.diff(months).all():
        return readings._replace(dates=months)
    for kind, lead in (("calendar", 0), ("water (October to September)", 3)):
        if usual >= 250 and np.diff(years := (months + np.timedelta64(lead, "M")).astype(YEARS)).all():
            table.notes.append(f"One date a year: read as an annual series by {kind} year.")
            return readings._replace(dates=years)
    if apart.size < 4 and usual < 7:
        return readings
    fix = "add a column headed 'year', one row for each" if usual > 100 else "list the missing days as blanks"
    problem = f"dates are typically {usual:g} days apart, and only days, months or years are read"
    raise RecordError(f"{table.at(readings.rows[1])}: {problem}: {fix}")


def _average_years(readings: Readings, table: Table) -> pd.Series:
    are_means = table.kind in ("", "means")  # The mean of twelve maxima is neither a mean flow nor a peak.
    if table.options.monthly == "refuse":
        cause = "monthly values, and the methods need daily ones or the means of complete years"
        raise Refusal(f"{table.at(readings.rows[0])}: {cause}", "monthly", ["mean"] if are_means else [])
    months = pd.DatetimeIndex(readings.dates.astype("datetime64[s]"))
    volumes = pd.Series(readings.values * months.days_in_month.to_numpy()).groupby(months.year)
    means = volumes.sum(min_count=12) / pd.Series(months.days_in_month).groupby(months.year).sum()
    if means.isna().all():
        raise RecordError("no year has all twelve months, so there are no annual means")
    short = count(means.isna().sum(), "incomplete year")
    table.notes.append(f"Averaged months by year, weighted by their days; {short} left out.")
    table.kind = "means" if are_means else ""
    return means
