"""The one way in: what scientists hold, turned into the arrays that the methods work on.

| the method | calls | and a gap is |
|---|---|---|
| needs the years or dates of one series | `as_series` | NaN |
| needs the order, and copes with gaps | `as_steps` | NaN |
| needs the order, and no gap | `as_sample(unbroken=True)` | refused |
| does not need the order | `as_sample` | left out |

A Record and an xarray are known by their attributes, so that neither has to be imported.
"""

import warnings
from typing import Any, Protocol

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray


class HasFlow(Protocol):
    """A Record, as far as the methods need to know."""

    @property
    def flow(self) -> pd.Series: ...


Floats = NDArray[np.float64]
Seed = np.random.Generator | int | None
SeriesLike = ArrayLike | HasFlow

# The calendar unit of dates that are typically at least so many days apart.
_UNITS = {"Y": 200, "M": 28, "D": 0.9, "s": 0}


class InsufficientData(ValueError):
    """The data are too few, too flat or too broken for a method. A bad argument is a plain ValueError.

    Examples
    --------
    >>> as_sample([3, 1], at_least=3, purpose="a skew")
    Traceback (most recent call last):
    hydropersist.methods.arrays.InsufficientData: a skew needs at least 3 values, but got 2
    """


def as_series(x: SeriesLike, *, purpose: str = "this method") -> pd.Series:
    """One series as floats in order of time, on an unbroken index, with NaN for each gap.

    Dates a year apart become years, and values that have no labels are numbered from zero.

    >>> as_series(pd.Series({1993: 7, 1990: 5, 1991: 6})).to_dict()
    {1990: 5.0, 1991: 6.0, 1992: nan, 1993: 7.0}
    """
    held = _unwrap(x)
    values = _floats(held, purpose)
    if values.ndim != 1:
        raise ValueError(
            f"{purpose} takes one series, but got shape {values.shape}: pass one row or column at a time"
        )
    if np.isinf(values).any():
        raise ValueError(f"{purpose} needs finite values, but one is infinite: mark gaps with NaN")
    if not isinstance(held, pd.Series):
        return pd.Series(values)
    values, index = _on_unbroken_index(values, held.index, purpose)
    series = pd.Series(values, index, name=held.name)
    series.attrs = held.attrs
    return series


def as_steps(x: SeriesLike, *, purpose: str = "this method", axis: int | None = None) -> Floats:
    """One series or many, with time moved from `axis` to the last axis, in order, and NaN for each gap."""
    values, labels = _along(_unwrap(x), axis, purpose)
    return values if labels is None else _on_unbroken_index(values, labels, purpose)[0]


def as_sample(
    x: SeriesLike,
    *,
    at_least: int = 1,
    purpose: str = "this method",
    axis: int | None = None,
    unbroken: bool = False,
) -> Floats:
    """Finite floats with `at_least` values along the last axis, to which `axis` is moved.

    The gaps of a Record, a labelled series or a masked array are left out, and its labels are not read.
    If the method needs an `unbroken` series, they are put in order instead and a gap is refused.
    NaN in a plain array is always refused, since it may as well be the trace of a failed computation.
    """
    held = _unwrap(x)
    sample = as_steps(held, purpose=purpose, axis=axis) if unbroken else _along(held, axis, purpose)[0]
    if isinstance(held, pd.Series | pd.DataFrame | np.ma.MaskedArray):
        kept = ~np.isnan(sample).all(axis=tuple(range(sample.ndim - 1)))
        if unbroken:  # only the empty steps at either end can go
            kept = np.maximum.accumulate(kept) & np.maximum.accumulate(kept[::-1])[::-1]
        sample = sample[..., kept]
    if sample.shape[-1] < at_least:
        raise InsufficientData(f"{purpose} needs at least {at_least} values, but got {sample.shape[-1]}")
    if np.isfinite(sample).all():
        return sample
    if unbroken and np.isnan(sample).any():
        raise InsufficientData(f"{purpose} needs an unbroken series: use the longest stretch without gaps")
    each = ", a series at a time" if sample.ndim > 1 else ""
    raise InsufficientData(f"{purpose} needs finite values: drop the gaps (NaN) first{each}")


def as_probability(p: ArrayLike, name: str = "p") -> Floats:
    """Return `p` as floats strictly between 0 and 1."""
    probability = np.asarray(p, dtype=float)
    outside = ~((probability > 0) & (probability < 1))
    if outside.any():
        raise ValueError(
            f"{name} must lie strictly between 0 and 1 (0.1 for 10%), but got {probability[outside][0]:g}"
        )
    return probability


def _unwrap(x: Any) -> Any:
    """The pandas object inside an xarray or a Record."""
    if isinstance(x, np.ndarray | pd.Series | pd.DataFrame):
        return x
    if hasattr(x, "to_pandas") and getattr(x, "ndim", 0) in (1, 2):
        return x.to_pandas()
    return x.flow if isinstance(getattr(x, "flow", None), pd.Series) else x


def _floats(held: Any, purpose: str) -> Floats:
    try:
        if isinstance(held, pd.Series | pd.DataFrame):
            return held.to_numpy(dtype=float, na_value=np.nan)
        if isinstance(held, np.ma.MaskedArray):
            held = np.ma.filled(held.astype(float), np.nan)
        return np.atleast_1d(np.asarray(held, dtype=float))
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"{purpose} needs numbers, in an array, a Series or a Record (read_record reads a file): {error}"
        ) from None


def _along(held: Any, axis: int | None, purpose: str) -> tuple[Floats, pd.Index | None]:
    """The values with `axis` last, and that axis's labels if they can say anything about time."""
    values, labels = _floats(held, purpose), None
    if axis is not None:
        values = np.moveaxis(values, axis, -1)
    if isinstance(held, pd.Series):
        labels = held.index
    elif isinstance(held, pd.DataFrame):
        along = held.axes[-1 if axis is None else axis]
        labels = along if axis in (0, -2) or _looks_like_time(along) else None
        if axis is None and labels is None and _looks_like_time(held.index):
            warnings.warn(
                f"{purpose} works along each row, but this table's years or dates run down its columns: "
                "pass axis=0 for a result a column, or axis=1 if you do mean rows",
                stacklevel=4,
            )
    return values, labels


def _looks_like_time(labels: pd.Index) -> bool:
    """Dates, or years from 100 on, as numbers or as text."""
    return bool(labels[:100].astype(str).str.fullmatch(r"[12]?\d{3}(\.0|[-Q]\d.*)?").all())


def _on_unbroken_index(values: Floats, labels: pd.Index, purpose: str) -> tuple[Floats, pd.Index]:
    if len(labels) == 0 or (isinstance(labels, pd.RangeIndex) and labels.step == 1):
        return values, labels
    times = _times(labels, purpose)
    ordered = np.sort(times)
    spacing = np.diff(ordered).astype(np.int64)
    if (spacing == 0).any():
        raise ValueError(
            f"{purpose} needs one value a step, but {ordered[spacing.argmin()]} has several: keep one, "
            "or pass .to_numpy() if the values are in order already"
        )
    dated = times.dtype.kind == "M"
    step = max(np.gcd.reduce(spacing), 1) if dated else 1
    positions = (times - ordered[0]).astype(np.int64) // step
    if positions.max() > 20 * len(times) + 2000:
        raise InsufficientData(
            f"{purpose} needs evenly spaced values, but these are scattered from {ordered[0]} to "
            f"{ordered[-1]}: index them by year, or resample them"
        )
    filled = np.full((*values.shape[:-1], positions.max() + 1), np.nan)
    filled[..., positions] = values
    if dated:
        return filled, pd.DatetimeIndex(np.arange(ordered[0], ordered[-1] + 1, step), name="date")
    return filled, pd.RangeIndex(ordered[0], ordered[-1] + 1, name="year")


def _times(labels: pd.Index, purpose: str) -> np.ndarray:
    """Each label as a whole year, or as a date in the calendar unit by which the series steps."""
    if isinstance(labels, pd.PeriodIndex):
        labels = labels.to_timestamp(how="end")
    elif not isinstance(labels, pd.DatetimeIndex | pd.MultiIndex):
        numbers = pd.to_numeric(labels.to_numpy(), errors="coerce").astype(float)
        # Larger numbers are dates such as 19900131, whose months would be taken for gaps.
        if (numbers == np.round(numbers)).all() and abs(numbers.min()) < 100_000:
            return numbers.astype(np.int64)
        labels = pd.to_datetime(labels.astype(str), format="ISO8601", errors="coerce")
    if not isinstance(labels, pd.DatetimeIndex) or labels.hasnans:
        raise ValueError(
            f"{purpose} needs an index of whole years or of dates: set one, "
            "or pass .to_numpy() if the values are in order already"
        )
    clock = labels.tz_localize(None).to_numpy()
    days = np.median(np.diff(np.sort(clock)) / np.timedelta64(1, "D")) if len(clock) > 1 else 1
    unit = next(unit for unit, fewest in _UNITS.items() if days >= fewest)
    if unit == "Y":
        # Annual peaks are dated by their day, and two water years can peak in one calendar year.
        return np.asarray(labels.year + (labels.month >= 10) * labels.year.has_duplicates, dtype=np.int64)
    # Hours are counted in UTC, where summer time neither skips nor repeats one.
    return labels.to_numpy("datetime64[s]") if unit == "s" else clock.astype(f"datetime64[{unit}]")
