"""What a set of annual duration curves says about a typical, a wet and a dry year.

`curves` has a row a year and a column an exceedance probability. Equation numbers are those of
Vogel & Fennessey (1994).
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from hydropersist.methods.arrays import Floats, as_probability, as_sample
from hydropersist.methods.quantiles import Estimator, exceedance_quantile


@dataclass(frozen=True)
class Band:
    """Limits about the median annual curve, at each exceedance probability on its own."""

    lower: Floats
    median: Floats
    upper: Floats
    level: float
    """The share of years, or the confidence, that the limits stand for."""
    years: int


@dataclass(frozen=True)
class Ogive:
    """The share of the `n` values that equal or exceed each class limit."""

    flow: Floats
    exceedance: Floats
    n: int


def ogive(x: ArrayLike, classes: int = 25) -> Ogive:
    """The duration curve of before computers: counts in classes of equal width in the logarithm."""
    flows = np.sort(as_sample(x, purpose="an ogive"), axis=None)
    if flows[-1] <= 0 or classes < 1:
        raise ValueError("an ogive needs at least one class and one positive flow")
    limits = np.geomspace(flows[flows > 0][0], flows[-1], classes + 1)
    return Ogive(limits, 1 - np.searchsorted(flows, limits) / flows.size, flows.size)


def annual_band(curves: ArrayLike, level: float = 0.9, method: Estimator = "interpolated") -> Band:
    """Eq. 10: the limits between which a share `level` of single years fall.

    It does not narrow as years are added. For the uncertainty of the median curve see `median_interval`.
    """
    by_probability = _by_probability(curves)
    years, tail = by_probability.shape[-1], (1 - float(as_probability(level, "level"))) / 2
    if (needed := int(np.ceil(1 / tail - 1 - 1e-9))) > years:
        raise ValueError(f"a {level:.0%} band needs {needed} years, but there are {years}: lower the level")
    limits = exceedance_quantile(by_probability, [1 - tail, 0.5, tail], method)
    return Band(limits[..., 0], limits[..., 1], limits[..., 2], level, years)


def median_interval(curves: ArrayLike, level: float = 0.9) -> Band:
    """A confidence interval for the median annual curve, for independent years of any distribution.

    The count of years below the true median is binomial, so the k-th lowest and k-th highest year
    enclose it with a known probability. The result's `level` is that probability, for the largest k
    that gives at least the level asked for.
    """
    ranked = np.sort(_by_probability(curves), axis=-1)
    years = ranked.shape[-1]
    confidence = 1 - 2 * special.bdtr(np.arange(years // 2), years, 0.5)
    k = int((confidence >= as_probability(level, "level")).sum())
    if k == 0:
        raise ValueError(
            f"{years} years cannot enclose the median with {level:.0%} confidence: lower the level"
        )
    return Band(
        ranked[..., k - 1], np.median(ranked, axis=-1), ranked[..., -k], float(confidence[k - 1]), years
    )


def t_year_curve(
    curves: ArrayLike, return_period: float, side: Literal["wet", "dry"], method: Estimator = "harrell-davis"
) -> Floats:
    """The curve that one year in `return_period` lies above ("wet") or below ("dry"), at each probability."""
    by_probability = _by_probability(curves)
    years = by_probability.shape[-1]
    if side not in ("wet", "dry"):
        raise ValueError(f"side must be 'wet' or 'dry', but got {side!r}")
    if not return_period >= 2:
        raise ValueError(f"return_period must be at least 2 years, the median, but got {return_period:g}")
    if return_period > years:
        raise ValueError(
            f"a {return_period:g}-year curve cannot be read from {years} years: ranks say nothing beyond "
            f"the record. Ask for {years} years or less, or fit a distribution"
        )
    return exceedance_quantile(
        by_probability, 1 / return_period if side == "wet" else 1 - 1 / return_period, method
    )


def _by_probability(curves: ArrayLike) -> Floats:
    return as_sample(
        np.moveaxis(np.asarray(curves, dtype=float), 0, -1), at_least=2, purpose="comparing years"
    )
