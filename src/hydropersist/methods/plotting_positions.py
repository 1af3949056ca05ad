"""The exceedance probability at which to plot an annual flood: by rank, or by Wu's (1997) regression."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydropersist.methods.arrays import Floats, as_sample
from hydropersist.methods.box_counting import BoxCounts
from hydropersist.methods.stepwise import Step, stepwise

ALPHAS = {"weibull": 0.0, "chegodayev": 0.3, "cunnane": 0.4, "gringorten": 0.44, "hazen": 0.5}
# The thesis keeps its positions inside these limits, since the formula can pass 1.
SCALING_LIMITS = (0.001, 0.999)


def plotting_positions(n: int, formula: str | float = "cunnane") -> Floats:
    """(m - a) / (n + 1 - 2a) for ranks m = 1 (the largest) to n. `formula` is a, or a name in `ALPHAS`.

    >>> plotting_positions(4, "weibull").tolist()
    [0.2, 0.4, 0.6, 0.8]
    """
    alpha = ALPHAS.get(formula, np.nan) if isinstance(formula, str) else formula
    if not 0 <= alpha < 1:
        raise ValueError(f"formula is one of {', '.join(ALPHAS)}, or from 0 to below 1, but got {formula!r}")
    if n < 1 or n != int(n):
        raise ValueError(f"n is the number of values, but got {n!r}")
    return (np.arange(1, n + 1) - alpha) / (n + 1 - 2 * alpha)


@dataclass(frozen=True)
class ScalingFormula:
    """ln P as a sum of `scaling_terms`, with the stepwise regression that chose them."""

    steps: tuple[Step, ...]

    @property
    def model(self) -> Step:
        return self.steps[-1]

    def probability(self, flow: ArrayLike, scale: ArrayLike = 365, *, corrected: bool = False) -> Floats:
        """Eq. 6.14, which can exceed 1. `corrected` multiplies by exp(s^2 / 2) (Miller, 1984)."""
        terms = {"intercept": np.ones(np.broadcast(flow, scale).shape), **scaling_terms(flow, scale)}
        logarithm = sum(value * terms[name] for name, value in self.model.coefficients.items())
        return np.asarray(np.exp(logarithm + corrected * self.model.residual_variance / 2))

    def positions(self, flow: ArrayLike, *, corrected: bool = False) -> Floats:
        """The probability at a scale of 365 days, kept inside `SCALING_LIMITS`."""
        return np.clip(self.probability(flow, corrected=corrected), *SCALING_LIMITS)


def scaling_terms(flow: ArrayLike, scale: ArrayLike) -> dict[str, Floats]:
    """The thesis's five candidates: ln scale, Q, Q ln scale, and the square roots of the first two."""
    q, log_scale = np.broadcast_arrays(as_sample(flow, purpose="the scaling formula"), np.log(scale))
    if (q < 0).any():
        raise ValueError("the scaling formula takes the square root of flows, so none may be negative")
    return {"X1": log_scale, "X2": q, "X3": q * log_scale, "X4": np.sqrt(log_scale), "X5": np.sqrt(q)}


def fit_scaling_formulas(family: BoxCounts, alpha: float = 0.15) -> list[ScalingFormula]:
    """Regress ln P on `scaling_terms` over every point with P > 0: one formula for each series counted.

    The thesis's thresholds are the annual maxima, counted with `inclusive=True` so that the largest
    has a curve. Its estimator is biased: see docs/flood-frequency.md before using it for design.
    """
    thresholds = family.thresholds.reshape(-1, family.thresholds.shape[-1])
    formulas = []
    for levels, curves in zip(thresholds, family.probability.reshape(*thresholds.shape, -1), strict=True):
        level, scale = np.nonzero(curves > 0)
        terms = scaling_terms(levels[level], family.scales[scale])
        steps = stepwise(np.log(curves[level, scale]), terms, alpha)
        if not steps:
            raise ValueError("P varies with neither threshold nor scale: count boxes over wider ranges")
        formulas.append(ScalingFormula(steps))
    return formulas
