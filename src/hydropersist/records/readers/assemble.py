"""From dated values to a Record: negative flows, repeated dates, and the time step."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hydropersist.methods.arrays import Floats
from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.headings import spell_units
from hydropersist.records.readers.limits import MAX_DAILY_YEARS
from hydropersist.records.readers.table import Table, choose, count
from hydropersist.records.record import FLOW_UNITS, Record, RecordError

Integers = NDArray[np.int64]
_DAY = 86400
# No river carries this much in any unit; NetCDF's fill values start at 1e20.
_ABSURD = 1e19


@dataclass(frozen=True)
class Readings:
    """Values with their lines. By `precision`, `steps` are years, months from year 0 or days from 1970."""

    precision: str
    steps: Integers
    seconds: Integers
    values: Floats
    lines: Integers

    def take(self, which: np.ndarray) -> "Readings":
        return Readings(
            self.precision, self.steps[which], self.seconds[which], self.values[which], self.lines[which]
        )

    def when(self, index: int | np.integer) -> str:
        step = int(self.steps[index])
        if self.precision == "day":
            return str(np.datetime64(step, "D"))
        return str(step) if self.precision == "year" else f"{step // 12}-{step % 12 + 1:02}"


def day_numbers(year: np.ndarray, month: np.ndarray, day: np.ndarray | int) -> Integers:
    """Days from 1970-01-01, by way of a table of month starts, which is quicker than converting each."""
    months = (year - 1970) * 12 + month - 1
    starts = np.arange(months.min(), months.max() + 1).astype("datetime64[M]").astype("datetime64[D]")
    return starts.astype(np.int64)[months - months.min()] + day - 1


def assemble(readings: Readings, table: Table, stem: str, options: ReadOptions) -> Record:
    if np.isnan(readings.values).all():
        raise RecordError(" ".join(["no valid values.", *table.notes]).removesuffix("."))
    _refuse_fill_values(readings, table)
    readings = _settle_negatives(readings, table, options)
    readings = _drop_strays(_settle_repeats(readings, table, options), table, options)
    if readings.precision == "day":
        readings = _true_step(_average_days(readings, table, options), table)
    if readings.precision == "month":
        readings = _average_years(readings, table, options)
    daily = readings.precision == "day"
    index = pd.Index((readings.steps * _DAY).astype("datetime64[s]") if daily else readings.steps)
    station = choose([table.station], options.station, "station") if table.station else options.station
    flow = pd.Series(readings.values + 0.0, index=index)  # Adding zero turns -0.0 into 0.0.
    kind = "" if daily else options.kind or table.kind
    return Record(flow, station or stem, _units(table, options), table.name, tuple(table.notes), kind)


def _units(table: Table, options: ReadOptions) -> str:
    given = spell_units(options.units or "")
    if given and table.units in FLOW_UNITS and given != table.units:
        raise RecordError(
            f"the file says it is in {table.units}, not {given}: drop --units, which converts nothing"
        )
    return given or table.units


def _refuse_fill_values(readings: Readings, table: Table) -> None:
    """9999 can be a flow, but not when it towers over every other."""
    values = readings.values
    peak = np.nanargmax(np.abs(values))
    top = values[peak]
    is_top = values == top
    nines = re.fullmatch(r"9{4,}(\.9+)?|999\.9+", f"{top:.12g}") or (top == 999 and is_top.sum() > 2)
    repeats = is_top.sum()
    towers = (nines or repeats > 2) and top > 3 * np.nanmax(values[~is_top], initial=0) > 0
    if abs(top) >= _ABSURD or (nines and towers):
        raise RecordError(
            f"{table.at(readings.lines[peak])}: {top:.15g} looks like a mark for no data, not a flow: "
            f"give --missing {top:.15g}, or correct it"
        )
    if towers or (nines and top > 999 and repeats > 1):
        table.notes.append(f"The highest value, {top:g}, is repeated; if it means no data, give --missing.")


def _settle_negatives(readings: Readings, table: Table, options: ReadOptions) -> Readings:
    negative = readings.values < 0
    if not negative.any():
        return readings
    if options.negative == "refuse":
        first = negative.argmax()
        raise RecordError(
            f"{table.at(readings.lines[first])}: negative flow {readings.values[first]:g} "
            f"({negative.sum():,} in all): give --negative missing, zero or keep"
        )
    done = {"missing": "counted as gaps", "zero": "set to zero", "keep": "kept"}[options.negative]
    table.notes.append(f"{count(negative.sum(), 'negative value')} {done}.")
    if options.negative == "keep":
        return readings
    instead = 0.0 if options.negative == "zero" else np.nan
    return replace(readings, values=np.where(negative, instead, readings.values))


def _settle_repeats(readings: Readings, table: Table, options: ReadOptions) -> Readings:
    """Sort by time, leaving one value for each moment."""
    if (np.diff(readings.steps) > 0).all():
        return readings
    readings = readings.take(np.lexsort((readings.seconds, readings.steps)))
    is_new = np.r_[True, (np.diff(readings.steps) != 0) | (np.diff(readings.seconds) != 0)]
    if is_new.all():
        return readings
    moment = np.cumsum(is_new) - 1
    groups = pd.Series(readings.values).groupby(moment)
    conflicts = (groups.max() > groups.min()).to_numpy()
    if not conflicts.any():
        table.notes.append(f"Merged {count((~is_new).sum(), 'row')} repeating a date with no other value.")
        return replace(readings.take(is_new), values=np.asarray(groups.first()))
    if options.duplicates == "refuse":
        rivals = np.flatnonzero((moment == conflicts.argmax()) & ~np.isnan(readings.values))
        one, other = rivals[0], rivals[(readings.values[rivals] != readings.values[rivals[0]]).argmax()]
        both = " and ".join(
            f"{readings.values[i]:.12g} on {table.at(readings.lines[i])}" for i in (one, other)
        )
        raise RecordError(
            f"duplicate date {readings.when(one)} has {both}: "
            "keep one, or give --duplicates first, last, mean or max"
        )
    table.notes.append(
        f"Took the {options.duplicates} value on {count(conflicts.sum(), 'conflicting date')}."
    )
    return replace(readings.take(is_new), values=groups.agg(options.duplicates).to_numpy())


def _drop_strays(readings: Readings, table: Table, options: ReadOptions) -> Readings:
    """A mistyped year (1091 for 1991) would otherwise stretch the record by centuries of gaps."""
    per_year = {"day": 365.25, "month": 12, "year": 1}[readings.precision]
    steps = readings.steps
    far = np.flatnonzero(np.diff(steps) > per_year * (500 if readings.precision == "year" else 80))
    if far.size and not table.peaks:
        stretches = np.split(np.arange(len(steps)), far + 1)
        if max(map(len, stretches)) > 2:
            strays = [i for stretch in stretches if len(stretch) <= 2 for i in stretch]
            problem = "is far outside the rest of the record"
            table.reject({int(readings.lines[i]): f"{readings.when(i)} {problem}" for i in strays}, options)
            readings = readings.take(np.delete(np.arange(len(steps)), strays))
    if readings.precision == "day" and np.ptp(readings.steps) > MAX_DAILY_YEARS * per_year:
        raise RecordError(
            f"dates run from {readings.when(0)} ({table.at(readings.lines[0])}) to {readings.when(-1)} "
            f"({table.at(readings.lines[-1])}), over the limit of {MAX_DAILY_YEARS:,} years: check them"
        )
    return readings


def _average_days(readings: Readings, table: Table, options: ReadOptions) -> Readings:
    same_day = np.diff(readings.steps) == 0
    if not same_day.any():
        return readings
    interval = np.median(np.diff(readings.steps * _DAY + readings.seconds))
    if options.subdaily == "refuse":
        second = same_day.argmax() + 1
        if interval == _DAY:
            raise RecordError(
                f"{table.at(readings.lines[second])}: a second value on {readings.when(second)} in a daily "
                "record. If local midnights were turned into UTC, save the local dates; "
                "otherwise give --subdaily mean"
            )
        raise RecordError(
            f"{table.at(readings.lines[second])}: sub-daily values, several on {readings.when(second)}: "
            "give --subdaily mean to average them by day"
        )
    is_new = np.r_[True, ~same_day]
    groups = pd.Series(readings.values).groupby(readings.steps)
    # 23 hours, so that the day the clocks go forward counts.
    complete = groups.count().to_numpy() * interval >= _DAY - 3600
    if not complete.any():
        raise RecordError("no day has values for at least 23 hours, so there are no daily means")
    table.notes.append(
        f"Averaged values {interval / 60:g} minutes apart by day; "
        f"{count((~complete).sum(), 'day')} with under 23 hours of them left out."
    )
    return replace(readings.take(is_new), values=np.where(complete, groups.mean(), np.nan))


def _true_step(readings: Readings, table: Table) -> Readings:
    """Monthly and annual values are often written with full dates, and must not pass for gappy days."""
    apart = np.diff(readings.steps)
    if table.daily or not apart.size or (apart == 1).mean() >= 0.2:
        return readings
    months = readings.steps.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64) + 1970 * 12
    usual = np.median(apart)
    if 28 <= usual <= 31 and np.diff(months).all():
        return replace(readings, precision="month", steps=months)
    if usual >= 250:
        for kind, years in (("calendar", months // 12), ("water (October to September)", (months + 3) // 12)):
            if np.diff(years).all():
                table.notes.append(f"One date a year: read as an annual series by {kind} year.")
                return replace(readings, precision="year", steps=years)
    if apart.size < 4 and usual < 7:
        return readings
    advice = (
        "For annual values, add a column headed 'year' with one row for each"
        if usual > 100
        else "For daily values, list the missing days too, with blank flows"
    )
    raise RecordError(
        f"{table.at(readings.lines[1])}: dates are typically {usual:g} days apart, and only daily, "
        f"monthly or annual steps are read. {advice}"
    )


def _average_years(readings: Readings, table: Table, options: ReadOptions) -> Readings:
    if options.monthly == "refuse":
        raise RecordError(
            f"{table.at(readings.lines[0])}: monthly values, and the methods need daily or annual ones: "
            "give --monthly mean to average complete years"
        )
    year, month = np.divmod(readings.steps, 12)
    days = day_numbers(year, month + 2, 1) - day_numbers(year, month + 1, 1)
    starts = np.flatnonzero(np.r_[True, np.diff(year) != 0])
    length = np.add.reduceat(days, starts)
    means = np.where(length >= 365, np.add.reduceat(readings.values * days, starts) / length, np.nan)
    if np.isnan(means).all():
        raise RecordError("no year has all twelve months, so there are no annual means")
    table.notes.append(
        f"Averaged months by year, weighted by their days; "
        f"{count(np.isnan(means).sum(), 'incomplete year')} left out."
    )
    return replace(readings.take(starts), precision="year", steps=year[starts], values=means)
