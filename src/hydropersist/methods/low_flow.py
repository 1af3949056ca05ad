"""Low-flow quantiles such as the 7Q10 from annual minima, with and without year-to-year persistence."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from hydropersist.methods.arrays import Floats, as_probability, as_sample
from hydropersist.methods.correlation import lag_one
from hydropersist.methods.frequency import LogPearson3, fit_log_pearson3
from hydropersist.methods.persistence import PersistenceModel, TwoStateMarkov
from hydropersist.methods.persistence.limits import HIGHEST_RHO, one_probability

_FEWEST_YEARS = 3


@dataclass(frozen=True)
class Lognormal3:
    """ln(X - lower) is normal. `fallback` says that no valid bound was found, so that `lower` is zero."""

    lower: float
    mu: float
    sigma: float
    n: int
    fallback: bool

    def ppf(self, p: ArrayLike) -> Floats:
        """The value with non-exceedance probability `p` (Douglas et al., 2002, Eq. 20)."""
        return self.lower + np.exp(self.mu + self.sigma * special.ndtri(as_probability(p)))


def fit_lognormal3(x: ArrayLike) -> Lognormal3:
    """Stedinger's lower bound, then the moments of x less that bound (Douglas et al., 2002, Eqs. 22-24).

    The bound, (min max - median^2) / (min + max - 2 median), lies below the sample only if the median is
    above the minimum and below the mid-range. Otherwise it is set to zero: a two-parameter lognormal.
    """
    sample = _one_series(as_sample(x, at_least=_FEWEST_YEARS, purpose="a three-parameter lognormal"))
    if (sample <= 0).any():
        raise ValueError("a lognormal needs positive values; low_flow_quantile allows for zero years")
    least, median = sample.min(), np.median(sample)
    below, above = median - least, sample.max() - median
    # The margin keeps a symmetric sample from getting a bound of -1e16 out of rounding error.
    lower = least - below**2 / (above - below) if above > below * (1 + 1e-9) else least
    fallback = not lower < least
    lower = 0.0 if fallback else lower
    mean = sample.mean() - lower
    variance = np.log1p(sample.var(ddof=1) / mean**2)
    mu = np.log(mean) - variance / 2
    return Lognormal3(float(lower), float(mu), float(np.sqrt(variance)), len(sample), fallback)


def low_flow_quantile(minima: ArrayLike, p: float = 0.1, distribution: str = "lp3") -> float:
    """The flow that the annual minimum falls below with probability `p`: of 7-day minima, the 7Q10.

    `distribution` is "lp3" (log-Pearson III) or "ln3" (three-parameter lognormal). It is fitted to the years
    with flow and read at (p - p0) / (1 - p0), where p0 is the share of zero years. The answer is zero if
    p <= p0, and never negative.

    >>> low_flow_quantile([0, 0, 3, 4, 6, 9], p=0.1)
    0.0
    """
    flows = _as_minima(minima)
    return _quantile(_fit(flows, distribution), flows, p)


@dataclass(frozen=True)
class DesignLowFlow:
    """A low flow of a given return period, as usually computed and as Douglas et al. (2002) propose."""

    conventional: float  # the quantile at p = 1 / return_period
    persistent: float  # the quantile at design_probability
    design_probability: float  # the p whose mean wait for a first failure is return_period
    occurrence_interval: float  # the mean wait for a first flow below `conventional`, in years
    lag_one: float  # of the transformed minima; NaN if they are constant or no two years are adjacent
    rho: float  # what the model was given: lag_one, or zero if that is negative or NaN
    transform: str  # what lag_one was measured on
    return_period: float
    distribution: str
    fit: LogPearson3 | Lognormal3 | None  # None if fewer than three years have flow
    model: PersistenceModel
    n: int
    zero_years: int

    @property
    def ratio(self) -> float:
        """persistent / conventional; NaN if the conventional flow is zero."""
        return self.persistent / self.conventional if self.conventional else np.nan


def design_low_flow(
    minima: ArrayLike,
    return_period: float = 10,
    distribution: str = "lp3",
    model: Callable[[float], PersistenceModel] = TwoStateMarkov,
) -> DesignLowFlow:
    """The 7Q10, or another low flow, with and without persistence.

    `minima` is a Series by year, as `annual_minima` gives it, or consecutive years with NaN for a missing
    one. `model` makes a persistence model from a lag-one correlation: `TwoStateMarkov` or `AR1`. The
    correlation is that of ln(flow - lower bound), or of normal scores if some years have no flow.
    """
    if not 1 < return_period < np.inf:
        raise ValueError(f"return_period must be more than 1 year, but got {return_period}")
    if isinstance(model, PersistenceModel):
        raise ValueError("model must be a kind of model, such as AR1: its rho is measured from the minima")
    series = _with_breaks(minima)
    flows = _as_minima(series[~np.isnan(series)])
    fit = _fit(flows, distribution)
    transform, transformed = _nearly_normal(series, flows, fit)
    correlation = float(lag_one(transformed))
    rho = min(correlation, HIGHEST_RHO) if correlation > 0 else 0.0
    process, p = model(rho), 1 / return_period
    # Without persistence the two flows must be the same number, even where zero years make a step at p.
    design_p = process.design_probability(return_period) if rho else p
    return DesignLowFlow(
        conventional=_quantile(fit, flows, p),
        persistent=_quantile(fit, flows, design_p),
        design_probability=design_p,
        occurrence_interval=process.waiting_time(p).mean() if rho else float(return_period),
        lag_one=correlation,
        rho=rho,
        transform=transform,
        return_period=return_period,
        distribution=distribution,
        fit=fit,
        model=process,
        n=len(flows),
        zero_years=int((flows == 0).sum()),
    )


def _one_series(values: Floats) -> Floats:
    if values.ndim != 1:
        raise ValueError(f"give one series of annual values, not an array of shape {values.shape}")
    return values


def _with_breaks(minima: ArrayLike) -> Floats:
    """The values, with a NaN wherever their labels skip years, so that no correlation bridges the gap."""
    series = _one_series(np.asarray(minima, dtype=float))
    years = np.asarray(getattr(minima, "index", None))
    if years.shape != series.shape or years.dtype.kind not in "iu":
        return series
    return np.insert(series, np.flatnonzero(np.abs(np.diff(years.astype(int))) > 1) + 1, np.nan)


def _as_minima(minima: ArrayLike) -> Floats:
    flows = _one_series(as_sample(minima, at_least=_FEWEST_YEARS, purpose="a low-flow quantile"))
    if (flows < 0).any():
        raise ValueError(f"a low-flow quantile needs flows of zero or more, but got {flows.min():g}")
    return flows


def _fit(flows: Floats, distribution: str) -> LogPearson3 | Lognormal3 | None:
    if distribution not in ("lp3", "ln3"):
        raise ValueError(f"distribution is 'lp3' or 'ln3', but got {distribution!r}")
    positive = flows[flows > 0]
    if len(positive) < _FEWEST_YEARS:
        return None
    return fit_log_pearson3(positive) if distribution == "lp3" else fit_lognormal3(positive)


def _quantile(fit: LogPearson3 | Lognormal3 | None, flows: Floats, p: float) -> float:
    p, dry = one_probability(p, rarest=0), np.count_nonzero(flows == 0) / len(flows)
    if p <= dry:
        return 0.0
    if fit is None:
        raise ValueError(f"the quantile at p = {p:g} needs at least {_FEWEST_YEARS} years with flow")
    return max(0.0, float(fit.ppf((p - dry) / (1 - dry))))


def _nearly_normal(series: Floats, flows: Floats, fit: LogPearson3 | Lognormal3 | None) -> tuple[str, Floats]:
    if flows.min() == 0:
        ordered = np.sort(flows)
        ranks = (np.searchsorted(ordered, series, "left") + np.searchsorted(ordered, series, "right") + 1) / 2
        return "normal scores", np.where(np.isnan(series), np.nan, special.ndtri(ranks / (len(flows) + 1)))
    if isinstance(fit, Lognormal3) and not fit.fallback:
        return "ln(flow - lower bound)", np.log(series - fit.lower)
    return "ln(flow)", np.log(series)
