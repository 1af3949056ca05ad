"""Values that may not be flows of this river: marks for no data, and stretches in other units."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hydropersist.methods.arrays import Floats
from hydropersist.records.messages import WARNING, count

# Runs of nines, and the largest integers of 16 and 32 bits, also as scaled to tenths and hundredths.
_MARKS = [
    *(float("9" * whole + "." + "9" * decimals) for whole in range(3, 13) for decimals in range(5)),
    *(99.99, 99.999),
    *(limit / scale for limit in (2**15 - 1, 2**16 - 1, 2**31 - 1, 2**32 - 1) for scale in (1, 10, 100)),
]
# No river carries this much in any unit; NetCDF's fill values start at 1e20.
_ABSURD = 1e19
# L/s in a ft3/s; ft3/s, ML/day and L/s in a m3/s. Smaller ratios are lost in a river's own changes.
_UNIT_RATIOS = np.log([28.3, 35.3, 86.4, 1000])
_NEAR = np.log(2)
_YEAR = 365


def certain_mark(values: Floats) -> float | None:
    """A value that must mean no data. 9999 can be a flow, but not when it towers over every other."""
    top = values[np.nanargmax(np.abs(values))]
    if abs(top) >= _ABSURD:
        return float(top)
    top = np.nanmax(values)
    # 999 is an everyday flow in ft3/s.
    if top in _MARKS and (top != 999 or (values == top).sum() > 2):
        return float(top) if top > 3 * np.nanmax(values[~np.isin(values, _MARKS)], initial=0) > 0 else None
    return None


def doubts(flow: pd.Series) -> Iterator[str]:
    """Warnings about a daily or annual series that is in order of time."""
    flowing = np.flatnonzero(flow.to_numpy() > 0)
    values = flow.to_numpy()[flowing]

    def when(position: int | np.integer) -> str:
        return str(flow.index[int(flowing[position])]).partition(" ")[0]

    top = values.max(initial=0)
    for value in sorted({top, *(mark for mark in _MARKS if mark < top and mark in values)}):
        if _is_likely_mark(value, values):
            here = values == value
            yield (
                f"{WARNING}{value:.15g} may be a mark for no data ({count(here.sum(), 'time')}, first at "
                f"{when(here.argmax())}). If it is, give --missing {value:.15g}."
            )
    logs = np.log(values)
    jumps = np.diff(logs)
    large = np.flatnonzero(np.abs(jumps) > _UNIT_RATIOS[0] - _NEAR)
    shortest = 1 if isinstance(flow.index, pd.DatetimeIndex) else 3
    if large.size and (edges := _stretch(logs, jumps, large, shortest) or _shift(logs, large)):
        change = f"{'rises' if jumps[edges[0]] > 0 else 'falls'} {np.exp(abs(jumps[edges[0]])):,.0f}-fold"
        until = f"jumps back at {when(edges[1] + 1)}" if edges[1:] else "stays there"
        yield f"{WARNING}the flow {change} at {when(edges[0] + 1)} and {until}, as if the units changed."


def _is_likely_mark(value: float, values: Floats) -> bool:
    here = values == value
    if here.all():
        return False
    edges = np.flatnonzero(np.diff(here))
    beside = np.where(here[edges], values[edges + 1], values[edges])
    height = value / values[~here].max()
    if value in _MARKS and value != 999:
        return bool(np.median(np.abs(np.log(beside / value))) > np.log(3) or (height > 1 and here.sum() > 1))
    # Even a flash flood leaves the next day high.
    is_spike = height > 100 and len(values) > 10 and beside.max() < 2 * np.median(values)
    return bool(is_spike or (height > 3 and 2 < here.sum() < 0.8 * len(values)))


def _one_ratio(*sizes: float) -> bool:
    """Whether all these logarithms are near that of the same ratio of units."""
    return bool((np.abs(np.subtract.outer(_UNIT_RATIOS, sizes)) < _NEAR).all(axis=1).any())


def _stretch(logs: Floats, jumps: Floats, large: np.ndarray, shortest: int) -> list[int]:
    """A fall and a rise that cancel. A flood may rise at once, but a river recedes by degrees."""
    # The river's own steepest falls, leaving out the few that may be faults.
    steepest = -np.sort(jumps)[min(len(jumps) // 200 + 3, len(jumps) - 1)]
    usual = max(2 * steepest, 5 * np.median(np.abs(jumps)))
    for fall in large[-jumps[large] > usual]:
        rises = large[(np.abs(large - fall) <= _YEAR) & (jumps[large] > 0)]
        for rise in rises[np.argsort(np.abs(jumps[rises] + jumps[fall]))]:
            start, end = sorted((fall + 1, rise + 1))
            inside, around = logs[start:end], np.r_[logs[max(start - 15, 0) : start], logs[end : end + 15]]
            # A few high days are a flood; and a river that dries wavers or sits on the gauge's lowest mark.
            long_enough = len(inside) >= max(shortest, 4 * (rise < fall))
            wavers = np.abs(np.diff([inside[:7], inside[-7:]])).max(initial=0) > (1 if len(inside) < 7 else 2)
            steady = not wavers and (len(inside) == 1 or np.ptp(inside) > 0)
            levels = (np.median(part) - np.median(around) for part in (inside[:15], inside[-15:]))
            apart = all(level * np.sign(fall - rise) > 2 for level in levels)
            if long_enough and steady and apart and _one_ratio(-jumps[fall], jumps[rise]):
                return [start - 1, end - 1]
    return []


def _shift(logs: Floats, large: np.ndarray) -> list[int]:
    """A jump after which the whole level is another, over up to three years of days on each side."""
    totals, cuts = np.r_[0, np.cumsum(logs)], large[(large >= 4) & (large < len(logs) - 5)] + 1
    starts, ends = np.maximum(cuts - 3 * _YEAR, 0), np.minimum(cuts + 3 * _YEAR, len(logs))
    shifts = (totals[ends] - totals[cuts]) / (ends - cuts) - (totals[cuts] - totals[starts]) / (cuts - starts)
    for i in np.argsort(-np.abs(shifts))[:10]:
        before, after = logs[starts[i] : cuts[i]], logs[cuts[i] : ends[i]]
        low, high = (before, after) if shifts[i] > 0 else (after, before)
        # Less than a year may be a season, so then the two sides must not overlap at all.
        tail = 0.25 if min(len(low), len(high)) >= _YEAR else 0
        apart = np.quantile(high, tail) - np.quantile(low, 1 - tail) > 0.5
        jump = (after[0] - before[-1]) * np.sign(shifts[i])
        # A jump in the midst of others may be the flood that ends a drought.
        is_clean = jump > 3 and max(abs(after[1] - after[0]), abs(before[-1] - before[-2])) < _NEAR
        if apart and is_clean and np.ptp(low) > 0 and _one_ratio(jump):
            return [cuts[i] - 1]
    return []
