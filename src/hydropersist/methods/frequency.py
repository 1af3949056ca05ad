"""Log-Pearson type III by the moments of the logarithms, as in Bulletin 17B."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from hydropersist.methods.arrays import Floats, as_probability, as_sample

# Below this skew the gamma form loses digits and the first-order expansion is good to 1e-10.
_SMALL_SKEW = 1e-5


def sample_moments(x: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """Mean, standard deviation (n - 1) and bias-corrected skew along the last axis.

    A constant sample has skew zero.
    """
    sample = as_sample(x, at_least=3, purpose="a fit by moments")
    n = sample.shape[-1]
    shifted = sample - sample[..., :1]
    deviations = shifted - shifted.mean(axis=-1, keepdims=True)
    squares = deviations * deviations
    sd = np.sqrt(squares.sum(axis=-1) / (n - 1))
    skew = n * (squares * deviations).sum(axis=-1) / ((n - 1) * (n - 2) * np.where(sd > 0, sd, 1) ** 3)
    return sample.mean(axis=-1), sd, skew


def frequency_factor(p: ArrayLike, skew: ArrayLike) -> Floats:
    """Quantile K of the standardised Pearson III distribution at non-exceedance probability `p`.

    Equal to `scipy.stats.pearson3.ppf(p, skew)`, without its overhead on every call.

    >>> round(float(frequency_factor(0.99, skew=0.7)), 5)
    2.82359
    """
    p, skew = as_probability(p), np.asarray(skew, dtype=float)
    z = special.ndtri(p)
    nearly_normal = np.abs(skew) < _SMALL_SKEW
    safe = np.where(nearly_normal, 1.0, skew)
    shape = 4 / safe**2
    gamma = special.gammaincinv(shape, np.where(safe > 0, p, 1 - p))
    return np.where(nearly_normal, z + (z**2 - 1) * skew / 6, (gamma - shape) * safe / 2)[()]


@dataclass(frozen=True)
class LogPearson3:
    """Moments of log10 of `n` values; arrays if several samples were fitted at once."""

    mean: Floats
    sd: Floats
    skew: Floats
    n: int

    def ppf(self, p: ArrayLike) -> Floats:
        """The value with non-exceedance probability `p`: 0.1 gives the 10-year low flow."""
        return 10 ** (self.mean + self.sd * frequency_factor(p, self.skew))

    def isf(self, p: ArrayLike) -> Floats:
        """The value with exceedance probability `p`: 0.01 gives the 100-year flood."""
        return self.ppf(1 - as_probability(p))


def fit_log_pearson3(x: ArrayLike) -> LogPearson3:
    """Fit along the last axis, with the station skew: no regional skew and no outlier test."""
    sample = as_sample(x, at_least=3, purpose="log-Pearson III")
    if (sample <= 0).any():
        raise ValueError("log-Pearson III needs positive values; low_flow_quantile allows for zero years")
    return LogPearson3(*sample_moments(np.log10(sample)), n=sample.shape[-1])
