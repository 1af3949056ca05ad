"""Serial correlation of a series."""

import numpy as np
from numpy.typing import ArrayLike

from hydropersist.methods.arrays import Floats


def autocorrelation(x: ArrayLike, lag: int) -> Floats:
    """Sample autocorrelation along the last axis: sum(d[t] d[t + lag]) / sum(d[t]^2), d = x - mean.

    NaN marks a gap. No pair bridges one, and the sum of products is scaled up to the number of
    pairs that an unbroken series with as many values would have. A constant series gives NaN.
    """
    series = np.atleast_1d(np.asarray(x, dtype=float))
    if lag < 1 or series.shape[-1] <= lag + 1:
        raise ValueError(f"a correlation at lag {lag} needs a lag of 1 or more and over {lag + 1} values")
    present = ~np.isnan(series)
    count = present.sum(axis=-1)
    pairs = (present[..., lag:] & present[..., :-lag]).sum(axis=-1)
    # Measuring from one of its own values makes a constant series exactly zero.
    shifted = np.where(present, series - np.fmax.reduce(series, axis=-1, keepdims=True), 0.0)
    with np.errstate(invalid="ignore", divide="ignore"):
        deviations = (shifted - (shifted.sum(axis=-1) / count)[..., None]) * present
        products = np.vecdot(deviations[..., lag:], deviations[..., :-lag])
        return products / np.vecdot(deviations, deviations) * (count - lag) / pairs


def lag_one(x: ArrayLike) -> Floats:
    """Lag-one autocorrelation r(1) along the last axis; see `autocorrelation` for gaps.

    >>> float(lag_one([1, 2, 3, 4]))
    0.25
    """
    return autocorrelation(x, 1)
