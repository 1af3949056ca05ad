"""Pearson III and lognormal distributions for annual floods, fitted along the last axis."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy import interpolate, special, stats
from scipy.optimize import elementwise

from hydropersist.methods.arrays import Floats, as_probability, as_sample
from hydropersist.methods.frequency import frequency_factor, sample_moments
from hydropersist.methods.pearson3_likelihood import likelihood_maximum

Method = Literal["moments", "pwm", "ml"]
_CURVE_SKEWS = np.array([-12, -6, -3, -1.5, -0.5, 0.5, 1.5, 3, 6, 12])
_TABLED_SKEWS = np.linspace(-12, 12, 961)


@dataclass(frozen=True)
class Pearson3:
    """Fitted to `n` values by `method`; the parameters are arrays if several samples were fitted."""

    mean: Floats
    sd: Floats
    skew: Floats
    n: int
    method: str

    def isf(self, p: ArrayLike) -> Floats:
        """The flood with exceedance probability `p`, which broadcasts against the parameters."""
        return self.mean + self.sd * frequency_factor(1 - as_probability(p), self.skew)


@dataclass(frozen=True)
class LogNormal:
    """Mean and standard deviation of the natural logarithm, fitted to `n` values by `method`."""

    mu: Floats
    sigma: Floats
    n: int
    method: str

    def isf(self, p: ArrayLike) -> Floats:
        """The flood with exceedance probability `p`, which broadcasts against the parameters."""
        return np.exp(self.mu - self.sigma * special.ndtri(as_probability(p)))


def fit_pearson3(x: ArrayLike, method: Method = "pwm", *, strict: bool = True) -> Pearson3:
    """Fit by moments (bias-corrected skew), probability-weighted moments or maximum likelihood.

    The last two have no solution for some samples. That is an error or, unless `strict`, gives NaN.

    >>> round(float(fit_pearson3([1, 2, 3, 4, 5], "moments").isf(0.01)), 3)
    6.678
    """
    sample = _as_floods(x, "Pearson III", method)
    fit = {"moments": sample_moments, "pwm": _from_l_moments, "ml": likelihood_maximum}[method]
    mean, sd, skew = fit(sample)
    if strict and np.isnan(skew).any():
        cause = {
            "pwm": "all its values but one are equal; use method='moments'",
            "ml": "the likelihood keeps rising as the bound nears an extreme value; use method='pwm'",
        }[method]
        raise ValueError(f"Pearson III by {method} has no solution for this sample: {cause}")
    return Pearson3(mean, sd, skew, sample.shape[-1], method)


def fit_lognormal(x: ArrayLike, method: Method = "ml") -> LogNormal:
    """Match the mean and Cv of the flows, or their mean and L-Cv, or (ml) the moments of their logarithms."""
    sample = _as_floods(x, "a lognormal", method)
    logs, mean = _logarithms(sample), sample.mean(axis=-1)
    if method == "ml":
        return LogNormal(logs.mean(axis=-1), logs.std(axis=-1), sample.shape[-1], method)
    if method == "moments":
        sigma = np.sqrt(np.log1p(sample.var(axis=-1, ddof=1) / mean**2))
    else:
        sigma = 2 * special.erfinv(stats.lmoment(sample, 2, axis=-1) / mean)
    return LogNormal(np.log(mean) - sigma**2 / 2, sigma, sample.shape[-1], method)


def fit_pearson3_curve(x: ArrayLike, p: ArrayLike) -> Pearson3:
    """The curve nearest, by least squares in flow, to floods `x` plotted at exceedance probabilities `p`.

    At a given skew the mean and sd are a straight-line fit, so only the skew (-12 to 12) is searched for.
    """
    sample, positions = _as_points(x, p, "Pearson III")
    n = sample.shape[-1]
    rows, below = sample.reshape(-1, n), np.broadcast_to(1 - positions, sample.shape).reshape(-1, n)

    # Many samples that share their positions can share one table of factors while the skew is searched for.
    table = None
    if positions.ndim == 1 and len(rows) > 100:
        table = interpolate.CubicSpline(_TABLED_SKEWS, frequency_factor(below[0], _TABLED_SKEWS[:, None]))

    def misfit(skew: Floats, row: np.ndarray) -> Floats:
        factors = frequency_factor(below[row], skew[:, None]) if table is None else table(skew)
        return _line(factors, rows[row])[2]

    coarse = [_line(frequency_factor(1 - positions, skew), sample)[2].ravel() for skew in _CURVE_SKEWS]
    best = np.argmin(coarse, axis=0)
    skew = _CURVE_SKEWS[best]
    inner = np.flatnonzero((best > 0) & (best < _CURVE_SKEWS.size - 1))
    bracket = _CURVE_SKEWS[best[inner] - 1], skew[inner], _CURVE_SKEWS[best[inner] + 1]
    skew[inner] = elementwise.find_minimum(misfit, bracket, args=(inner,), tolerances={"xatol": 1e-5}).x
    skew = skew.reshape(sample.shape[:-1])
    mean, sd, _ = _line(frequency_factor(1 - positions, skew[..., None]), sample)
    return Pearson3(mean, sd, skew[()], n, "curve")


def fit_lognormal_curve(x: ArrayLike, p: ArrayLike) -> LogNormal:
    """The least-squares line on lognormal paper through floods `x` at exceedance probabilities `p`."""
    sample, positions = _as_points(x, p, "a lognormal")
    mu, sigma, _ = _line(-special.ndtri(positions), _logarithms(sample))
    return LogNormal(mu, sigma, sample.shape[-1], "curve")


def _as_floods(x: ArrayLike, distribution: str, method: str = "moments") -> Floats:
    if method not in get_args(Method):
        raise ValueError(f"method must be one of {', '.join(get_args(Method))}, but got {method!r}")
    sample = as_sample(x, at_least=4, purpose=distribution)
    if (np.ptp(sample, axis=-1) == 0).any():
        raise ValueError(f"{distribution} cannot be fitted to values that are all equal")
    return sample


def _as_points(x: ArrayLike, p: ArrayLike, distribution: str) -> tuple[Floats, Floats]:
    sample, positions = _as_floods(x, distribution), as_probability(p)
    if positions.shape not in (sample.shape, sample.shape[-1:]):
        raise ValueError("a curve needs one plotting position for each flood")
    if (np.ptp(positions, axis=-1) == 0).any() or (_line(positions, sample)[1] >= 0).any():
        raise ValueError("larger floods need smaller exceedance probabilities: rank from the largest down")
    return sample, positions


def _logarithms(sample: Floats) -> Floats:
    if (sample <= 0).any():
        raise ValueError("a lognormal needs positive values; Pearson III allows zeros")
    return np.log(sample)


def _line(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """Intercept, slope and unexplained share of the least-squares line of y on x."""
    dx, dy = x - x.mean(axis=-1, keepdims=True), y - y.mean(axis=-1, keepdims=True)
    slope = np.vecdot(dx, dy) / np.maximum(np.vecdot(dx, dx), np.finfo(float).tiny)
    residuals = dy - slope[..., None] * dx
    return (
        y.mean(axis=-1) - slope * x.mean(axis=-1),
        slope,
        np.vecdot(residuals, residuals) / np.vecdot(dy, dy),
    )


def _from_l_moments(sample: Floats) -> tuple[Floats, Floats, Floats]:
    """Hosking & Wallis (1997), Appendix A.9: their rational approximations give the shape to 5e-5."""
    mean = sample.mean(axis=-1)
    l2, t3 = stats.lmoment(sample - mean[..., None], [2, 3], axis=-1)
    size = np.where(np.abs(t3) < 1 - 1e-12, np.maximum(np.abs(t3), 1e-9), np.nan)
    z, w = 3 * np.pi * size**2, 1 - size
    shape = np.where(
        size < 1 / 3,
        (1 + 0.2906 * z) / (z + 0.1882 * z**2 + 0.0442 * z**3),
        (0.36067 * w - 0.59567 * w**2 + 0.25361 * w**3) / (1 - 2.78861 * w + 2.56096 * w**2 - 0.77045 * w**3),
    )
    return mean, l2 * np.sqrt(np.pi * shape) / special.poch(shape, 0.5), 2 * np.sign(t3) / np.sqrt(shape)
