"""Is Hurst's K larger than chance, and larger than the lag-one correlation explains?"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydropersist.methods.arrays import Floats, Seed, as_probability
from hydropersist.methods.box_cox import fit_box_cox
from hydropersist.methods.correlation import lag_one
from hydropersist.methods.hurst import hurst_k, simulate_hurst, simulate_hurst_given_r1

MINIMUM_LENGTH = 10


@dataclass(frozen=True)
class HurstComparison:
    """An observed K against `samples` simulated ones: their mean, upper alpha point, and the p-value."""

    p_value: float
    critical_k: float
    expected_k: float
    reject: bool
    samples: int


@dataclass(frozen=True)
class HurstTest:
    """Both one-sided tests of a series of `n` values; `k` and `r1` are after Box-Cox, if that was asked for.

    `r1_window` is the range of r(1) among the series behind `conditional`.
    """

    n: int
    k: float
    r1: float
    unconditional: HurstComparison
    conditional: HurstComparison
    r1_window: tuple[float, float]
    alpha: float
    box_cox_power: float | None


def hurst_test(
    x: ArrayLike, *, alpha: float = 0.05, box_cox: bool = False, samples: int = 10_000, rng: Seed = None
) -> HurstTest:
    """Test one unbroken series for long-term persistence, by simulation at its own length.

    `unconditional` compares K with that of `samples` independent normal series (Lye & Lin, 1994); any
    persistence, short or long, can reject it. `conditional` compares K with that of a quarter as many
    such series that also have the observed r(1) (Wu, 1997, Section 3.3). It asks whether K is more than
    r(1) explains, so AR(1) series seldom reject it. A trend or a shift can reject either.
    A p-value is (1 + simulated values >= K) / (1 + simulated values). `box_cox` first makes a positive
    series nearly normal, as the thesis does; without it, the tests are conservative for skewed values.

    >>> result = hurst_test(np.arange(50) + np.tile([9, -9], 25), rng=1)
    >>> result.unconditional.reject, result.conditional.reject
    (True, True)
    """
    series = np.asarray(x, dtype=float)
    if series.ndim != 1:
        raise ValueError(f"the Hurst test takes one series, but got an array of shape {series.shape}")
    if series.size < MINIMUM_LENGTH:
        raise ValueError(f"the Hurst test needs at least {MINIMUM_LENGTH} values, but got {series.size}")
    alpha = float(as_probability(alpha, "alpha"))
    if samples // 4 < 1 / alpha:
        raise ValueError(f"a test at alpha = {alpha:g} needs samples >= {4 * np.ceil(1 / alpha):.0f}")
    k, power = float(hurst_k(series)), None
    if box_cox:
        normalised = fit_box_cox(series)
        series, power, k = normalised.values, normalised.power, float(hurst_k(normalised.values))
    n, r1 = series.size, float(lag_one(series / np.ptp(series)))
    generator = np.random.default_rng(rng)
    white = simulate_hurst(n, samples, draw=generator.standard_normal)
    alike = simulate_hurst_given_r1(n, r1, samples // 4, generator)
    window = float(alike.r1.min()), float(alike.r1.max())
    return HurstTest(n, k, r1, _compare(k, white.k, alpha), _compare(k, alike.k, alpha), window, alpha, power)


def _compare(k: float, simulated: Floats, alpha: float) -> HurstComparison:
    p_value = (1 + int((simulated >= k).sum())) / (1 + simulated.size)
    # The order statistic that K must exceed for p_value <= alpha, so that the two never disagree.
    rejecting_ranks = int((np.arange(1, simulated.size + 1) / (1 + simulated.size) <= alpha).sum())
    critical_k = float(np.sort(simulated)[-rejecting_ranks])
    return HurstComparison(p_value, critical_k, float(simulated.mean()), p_value <= alpha, simulated.size)
