"""Functional box counting (Lovejoy et al., 1987) as Wu (1997, Chapter 5) applies it to floods.

Time is cut into boxes of equal length, the scale. P is the share of the boxes in which the flow passes
a threshold. Where P grows as scale^(1 - D), the exceedances have box dimension D.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hydropersist.methods.arrays import Floats

Counts = NDArray[np.int64]


@dataclass(frozen=True)
class BoxCounts:
    """A family of curves from `n` steps: `occupied[..., i, j]` of the `boxes[..., j]` boxes of length
    `scales[j]` hold a flow beyond `thresholds[..., i]`."""

    thresholds: Floats
    scales: Counts
    occupied: Counts
    boxes: Counts
    n: int
    inclusive: bool
    max_missing: float

    @property
    def probability(self) -> Floats:
        """Eq. 5.4, a row a threshold and a column a scale; NaN at a scale with no usable box."""
        return self.occupied / np.where(self.boxes > 0, self.boxes, np.nan)[..., None, :]


@dataclass(frozen=True)
class BoxDimension:
    """For each threshold, the line ln P = intercept + (1 - dimension) ln scale through `points` scales
    from `shortest` to `longest`. NaN where there is no such line."""

    dimension: Floats
    intercept: Floats
    shortest: Floats
    longest: Floats
    points: Floats


def log_scales(shortest: int, longest: int, count: int = 18) -> Counts:
    """Up to `count` whole box lengths, evenly spaced in the logarithm.

    >>> log_scales(10, 1000, 5).tolist()
    [10, 32, 100, 316, 1000]
    """
    if not 1 <= shortest <= longest:
        raise ValueError(f"scales need 1 <= shortest <= longest, but got {shortest} and {longest}")
    return np.unique(np.rint(np.geomspace(shortest, longest, count)).astype(np.int64))


def box_count(
    flow: ArrayLike,
    thresholds: ArrayLike,
    scales: ArrayLike,
    *,
    inclusive: bool = False,
    max_missing: float = 0.0,
) -> BoxCounts:
    """Count the boxes that hold a flow above each threshold (or equal to it, if `inclusive`).

    Time runs along the last axis and NaN marks a gap. Boxes are laid end to end from the first step, and
    a last, short one is left out. So is a box with more than the fraction `max_missing` of its steps
    missing, even if a flood was seen in it: keeping only the gappy boxes with floods would raise P.
    Several series may share the thresholds or have a row each.

    >>> box_count([1, 9, 1, 1, 9, np.nan, 1, 1], thresholds=[5], scales=[1, 2, 4]).probability.round(2)
    array([[0.29, 0.33, 1.  ]])
    """
    series = np.atleast_1d(np.asarray(flow, dtype=float))
    levels = np.atleast_1d(np.asarray(thresholds, dtype=float))
    lengths = _as_scales(scales)
    *batch, steps = series.shape
    if not np.isfinite(levels).all():
        raise ValueError("thresholds must be finite flows")
    if levels.shape[:-1] not in ((), tuple(batch)):
        raise ValueError("thresholds must be one row for all the series, or a row for each")
    if not 0 <= max_missing < 1:
        raise ValueError(f"max_missing is a fraction of a box, from 0 to below 1, but got {max_missing:g}")
    if series.size == 0:
        raise ValueError("box counting needs at least one value")
    levels = np.broadcast_to(levels, (*batch, levels.shape[-1]))
    rows = series.reshape(-1, steps)
    row_levels = levels.reshape(len(rows), -1)
    occupied = np.zeros((*row_levels.shape, lengths.size), dtype=np.int64)
    boxes = np.zeros((len(rows), lengths.size), dtype=np.int64)
    for j, scale in enumerate(lengths[lengths <= steps]):
        # Sorting puts the unusable boxes (NaN) last, and one search then serves every threshold.
        peaks = np.sort(_box_maxima(rows, scale, max_missing), axis=-1)
        boxes[:, j] = (~np.isnan(peaks)).sum(axis=-1)
        below = [
            row.searchsorted(level, "left" if inclusive else "right")
            for row, level in zip(peaks, row_levels, strict=True)
        ]
        occupied[..., j] = boxes[:, j, None] - np.array(below)
    occupied, boxes = occupied.reshape(*levels.shape, lengths.size), boxes.reshape(*batch, lengths.size)
    return BoxCounts(levels, lengths, occupied, boxes, steps, inclusive, max_missing)


def box_dimension(family: BoxCounts, shortest: float = 1, longest: float = np.inf) -> BoxDimension:
    """Eqs. 5.6 and 5.8: one minus the least-squares slope of ln P on ln scale over a given range."""
    inside = (family.scales >= shortest) & (family.scales <= longest)
    return _fit_lines(family, inside & (family.probability > 0))


def scaling_range(family: BoxCounts, tolerance: float = 0.05, min_points: int = 4) -> BoxDimension:
    """The widest straight stretch of each curve, and its dimension.

    A stretch is `min_points` or more successive scales with 0 < P < 1. It is straight if no ln P is
    further than `tolerance` from the least-squares line. Of equally wide ones, the earliest is taken.
    """
    if tolerance <= 0 or min_points < 3:
        raise ValueError("a scaling range needs a positive tolerance and min_points of 3 or more")
    probability, x = family.probability, np.log(family.scales)
    y = np.log(np.where((probability > 0) & (probability < 1), probability, np.nan))
    position = np.arange(x.size)
    chosen, widest = np.zeros(y.shape, dtype=bool), np.zeros(y.shape[:-1])
    for first, last in zip(*np.triu_indices(x.size, min_points - 1), strict=True):
        dx = x[first : last + 1] - x[first : last + 1].mean()
        dy = y[..., first : last + 1] - y[..., first : last + 1].mean(axis=-1, keepdims=True)
        worst = np.abs(dy - (dy @ dx / (dx @ dx))[..., None] * dx).max(axis=-1)
        better = (worst <= tolerance) & (x[last] - x[first] > widest + 1e-9)
        widest[better] = x[last] - x[first]
        chosen[better] = (position >= first) & (position <= last)
    return _fit_lines(family, chosen)


def poisson_probability(rate: ArrayLike, scales: ArrayLike) -> Floats:
    """Eq. 5.11c, 1 - exp(-rate x scale): a row for each rate (events a step), a column for each scale."""
    rates = np.asarray(rate, dtype=float)
    if (rates < 0).any():
        raise ValueError("a rate of events cannot be negative")
    return -np.expm1(-np.multiply.outer(rates, np.asarray(scales, dtype=float)))


def _as_scales(scales: ArrayLike) -> Counts:
    lengths = np.asarray(scales, dtype=float).ravel()
    whole = np.isfinite(lengths) & (lengths >= 1) & (lengths == np.rint(lengths))
    if not (lengths.size and whole.all() and (np.diff(lengths) > 0).all()):
        raise ValueError("scales must be whole numbers of steps, 1 or more, in increasing order")
    return lengths.astype(np.int64)


def _box_maxima(rows: Floats, scale: int, max_missing: float) -> Floats:
    whole = rows[:, : rows.shape[-1] // scale * scale]
    starts = np.arange(0, whole.shape[-1], scale)
    if max_missing == 0:
        return np.maximum.reduceat(whole, starts, axis=-1)
    missing = np.add.reduceat(np.isnan(whole), starts, axis=-1, dtype=np.int64)
    return np.where(missing / scale <= max_missing, np.fmax.reduceat(whole, starts, axis=-1), np.nan)


def _fit_lines(family: BoxCounts, used: NDArray[np.bool_]) -> BoxDimension:
    x, y = np.log(family.scales), np.log(np.where(used, family.probability, 1))
    points = np.where(used.sum(axis=-1) >= 2, used.sum(axis=-1), np.nan)
    mean_x, mean_y = (used * x).sum(axis=-1) / points, y.sum(axis=-1) / points
    dx = used * (x - mean_x[..., None])
    slope = np.vecdot(dx, y) / np.vecdot(dx, dx)
    lengths = np.where(used & ~np.isnan(points)[..., None], family.scales, np.nan)
    ends = np.fmin.reduce(lengths, axis=-1), np.fmax.reduce(lengths, axis=-1)
    return BoxDimension(1 - slope, mean_y - slope * mean_x, *ends, points)
