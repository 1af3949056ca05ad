"""Confidence intervals for a lag-one correlation, and for quantiles of a persistent annual series."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from hydropersist.methods.arrays import Floats, Seed, as_probability, as_sample
from hydropersist.methods.frequency import fit_log_pearson3, frequency_factor, sample_moments
from hydropersist.methods.synthetic import gaussian_ar1

# Reading a Pearson III value off a table of these normal scores is much quicker than computing it.
_SCORES = np.linspace(-5.5, 5.5, 111)


def unbiased_lag_one(r1: ArrayLike, n: int) -> Floats:
    """An estimate of rho from the r(1) of `n` values, which falls short of it by about (1 + 4 rho) / n."""
    return np.clip((n * np.asarray(r1) + 1) / (n - 4), -1, 1)


def lag_one_interval(r1: float, pairs: int, level: float = 0.9) -> tuple[float, float]:
    """Limits for the rho of an AR(1) series whose `pairs` of neighbours gave `r1`.

    arcsin r(1) has a variance of about 1 / n whatever rho is. So the limits are set on that scale, then
    freed of the bias of r(1), which puts their middle a little above `r1`.

    >>> np.round(lag_one_interval(0.3, pairs=99), 2).tolist()
    [0.16, 0.48]
    """
    if pairs < 5:
        raise ValueError(f"limits for a lag-one correlation need 5 pairs of neighbours, but got {pairs}")
    n = pairs + 1
    reach = special.ndtri((1 + as_probability(level, "level")) / 2) / np.sqrt(n)
    angles = np.clip(np.arcsin(np.clip(r1, -1, 1)) + np.array([-reach, reach]), -np.pi / 2, np.pi / 2)
    lower, upper = unbiased_lag_one(np.sin(angles), n)
    return float(lower), float(upper)


def quantile_interval(
    x: ArrayLike, p: ArrayLike, *, rho: float = 0.0, level: float = 0.9, samples: int = 1000, rng: Seed = None
) -> tuple[Floats, Floats]:
    """Lower and upper limits for the log-Pearson III quantiles at non-exceedance probabilities `p`.

    `x` has a value a year and NaN for a gap. Records with the same gaps are simulated from the fit, their
    normal scores an AR(1) series with correlation `rho`, and fitted in turn. The limits come from the
    errors of the logarithm in units of each record's own standard deviation (the bootstrap-t). With zero
    years there is no such unit, and they are plain percentiles of the simulated quantiles.
    """
    series = np.asarray(x, dtype=float)
    present = ~np.isnan(series)
    flows = as_sample(series[present], at_least=5, purpose="an interval for a quantile")
    p = np.atleast_1d(as_probability(p))
    tail = (1 - float(as_probability(level, "level"))) / 2
    fit = fit_log_pearson3(flows[flows != 0])
    if fit.sd == 0:
        raise ValueError("an interval for a quantile needs flows that vary, but these are all equal")
    generator = np.random.default_rng(rng)
    scores = gaussian_ar1(rho, (samples, len(series)), generator)[:, present]
    if dry := np.mean(flows == 0):
        wet = np.clip((special.ndtr(scores) - dry) / (1 - dry), 0, 1)
        logs = fit.mean + fit.sd * _pearson3(special.ndtri(wet), fit.skew)
        records = np.where(wet > 0, 10**logs, 0)
        lower, upper = np.quantile(_quantiles(records, p), [tail, 1 - tail], axis=0)
        return lower, upper
    errors = []
    for group, skew in zip(np.array_split(scores, 20), _plausible_skews(fit.skew, fit.n, 20), strict=True):
        mean, sd, fitted = (moment[:, None] for moment in sample_moments(_pearson3(group, skew)))
        errors.append((mean + sd * frequency_factor(p, fitted) - frequency_factor(p, skew)) / sd)
    over, under = np.quantile(np.concatenate(errors), [1 - tail, tail], axis=0)
    return fit.ppf(p) / 10 ** (fit.sd * over), fit.ppf(p) / 10 ** (fit.sd * under)


def _plausible_skews(skew: Floats, n: int, count: int) -> Floats:
    """Evenly likely values of the true skew. Taking the sample's for the truth gives limits too narrow."""
    error = np.sqrt(6 / n * (1 + 9 / 16 * skew**2))
    return skew + error * special.ndtri((np.arange(count) + 0.5) / count)


def _pearson3(scores: Floats, skew: ArrayLike) -> Floats:
    return np.interp(scores, _SCORES, frequency_factor(special.ndtr(_SCORES), skew))


def _quantiles(records: Floats, p: Floats) -> Floats:
    """`low_flow_quantile` of each row, fitting all rows with the same number of zero years at once."""
    ranked, n = np.sort(records), records.shape[1]
    zeros = (ranked == 0).sum(axis=1)
    # Kept only for the rare row with too few years of flow for a fit.
    quantiles = np.quantile(ranked, p, axis=1).T
    for count in np.unique(zeros[zeros <= n - 3]):
        wet = (p[:, None] - count / n) / (1 - count / n)
        fitted = fit_log_pearson3(ranked[zeros == count, count:]).ppf(np.where(wet > 0, wet, 0.5))
        quantiles[zeros == count] = np.where(wet > 0, fitted, 0).T
    return quantiles
