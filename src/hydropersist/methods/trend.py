"""Is there a trend? One can pose as persistence, and persistence as one."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from hydropersist.methods.arrays import Floats, as_sample
from hydropersist.methods.correlation import lag_one

_FEWEST_VALUES = 10
# In a longer series the slope is taken from this many evenly spaced lags, which bounds the memory.
_MOST_LAGS = 1000


@dataclass(frozen=True)
class TrendTest:
    """Mann and Kendall's `score` S of `n` values, and Sen's line `intercept + slope * step`, from step 0.

    `p_value` is two-sided and assumes independent values. `p_value_persistent` allows for AR(1)
    persistence about the line, and is never the smaller of the two.
    """

    n: int
    score: int
    slope: float
    intercept: float
    p_value: float
    p_value_persistent: float
    lag_one_detrended: float


def trend_test(x: ArrayLike) -> TrendTest:
    """Test one series, with NaN for its gaps, for a steady rise or fall.

    S is the number of later values above an earlier one, less the number below. Its variance is
    [n(n-1)(2n+5) - sum t(t-1)(2t+5)] / 18 over groups of t equal values. Persistence multiplies that by
    1 + 2 sum (1 - k/n) rho^k, where rho is the lag-one correlation of the ranks about the line, corrected
    for bias and taken as zero if negative. The slope is the median of the slopes between pairs of values.

    >>> test = trend_test(np.arange(20) / 2 + np.tile([1, -1], 10))
    >>> test.slope, test.p_value < 0.001
    (0.5, True)
    """
    series = np.asarray(x, dtype=float)
    if series.ndim != 1:
        raise ValueError(f"the trend test takes one series, but got an array of shape {series.shape}")
    steps = np.flatnonzero(~np.isnan(series))
    values = as_sample(series[steps], at_least=_FEWEST_VALUES, purpose="the trend test")
    n = len(values)
    if np.ptp(values) == 0:
        raise ValueError("the trend test needs values that vary, but these are all equal")
    score = sum(np.sign(values[lag:] - values[:-lag]).sum() for lag in range(1, n))
    ties = np.unique(values, return_counts=True)[1].astype(float)
    variance = (n * (n - 1) * (2 * n + 5) - (ties * (ties - 1) * (2 * ties + 5)).sum()) / 18
    z = max(abs(score) - 1, 0) / np.sqrt(variance)
    lags = range(1, n, 1 + n // _MOST_LAGS)
    slope = np.median(np.concatenate([(values[k:] - values[:-k]) / (steps[k:] - steps[:-k]) for k in lags]))
    residuals = series - slope * np.arange(len(series))
    return TrendTest(
        n=n,
        score=int(score),
        slope=float(slope),
        intercept=float(np.nanmedian(residuals)),
        p_value=float(2 * special.ndtr(-z)),
        p_value_persistent=float(2 * special.ndtr(-z / np.sqrt(_variance_inflation(residuals, n)))),
        lag_one_detrended=float(lag_one(residuals)),
    )


def _variance_inflation(residuals: Floats, n: int) -> float:
    # Rounding keeps the two values that define the median slope tied on every processor.
    rounded = np.round(residuals / (np.nanmax(np.abs(residuals)) or 1), 10)
    ordered = np.sort(rounded)
    ranks = np.searchsorted(ordered, rounded, "left") + np.searchsorted(ordered, rounded, "right")
    measured = float(lag_one(np.where(np.isnan(residuals), np.nan, ranks)))
    if np.isnan(measured):
        return 1.0
    # About a fitted line r(1) falls short of rho by nearly (2 + 5 rho) / n.
    rho = np.clip((n * measured + 2) / (n - 5), 0, 0.99)
    lags = np.arange(1, n)
    return float(1 + 2 * ((1 - lags / n) * rho**lags).sum())
