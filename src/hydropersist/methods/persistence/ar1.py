"""The Gaussian AR(1) process, without simulation, truncated series or n-fold integrals.

Given survival so far, the density of the latest value is carried forward by one integral operator. On
Gauss-Legendre nodes over the safe side of the threshold that operator is a matrix (Nystrom's method). It has
no negative entry, so its powers involve no cancellation, and the chance of failing at the next step settles
to a constant at least as fast as |rho|^n falls: from there on the distribution is geometric.
"""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from scipy import linalg, special

from hydropersist.methods.arguments import one_correlation
from hydropersist.methods.arrays import Floats
from hydropersist.methods.persistence.autorun import stay_and_leave
from hydropersist.methods.persistence.distribution import StepDistribution, log_of_stay
from hydropersist.methods.persistence.model import PersistenceModel

_DEPTH = 9.5  # standard deviations of the safe side that are kept; 1e-21 of the probability lies beyond
_NODES_PER_SHOCK = 2.4  # nodes for each standard deviation of one step's shock
_SPARE_NODES = 40  # beyond those, for the normal density itself
_NODES_A_STEP = 16  # counts are rounded down to a multiple of this, so that nearby calls share a rule
_SETTLED = 36.0  # the tail is geometric once |rho|^n is below exp(-_SETTLED)
_NEGLIGIBLE = 1e-140  # smaller entries are dropped: their products would be subnormal, which is very slow

_gauss_legendre = cache(special.roots_legendre)


@dataclass(frozen=True)
class AR1(PersistenceModel):
    """Z[t] = rho Z[t-1] + noise, standard normal, failing beyond the level that has probability `p`.

    Any increasing transform of Z, such as a lognormal flow, has the same answers. They are exact to a
    relative error of 1e-9, for `p` from 1e-6 to 1 - 1e-6.

    Parameters
    ----------
    rho : float
        The lag-one correlation of Z, from -0.9 to 0.999. For lognormal flows, that of their logarithms.

    References
    ----------
    Volpi, Fiori, Grimaldi, Lombardo & Koutsoyiannis (2015), One hundred years of return period.
    Water Resour. Res., doi:10.1002/2015WR017820.

    Examples
    --------
    >>> import hydropersist as hp
    >>> round(hp.AR1(rho=0.75).waiting_time(p=0.1).mean(), 8)
    21.58371188
    """

    rho: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "rho", one_correlation(self.rho))

    def _interarrival(self, p: float) -> StepDistribution:
        return _interarrival(self.rho, p)

    def _first_safe_run(self, p: float) -> StepDistribution:
        level = -special.ndtri(p)
        # By symmetry, the failing side is the safe side of the opposite level, mirrored.
        safe, failing = SafeSide(self.rho, level), SafeSide(self.rho, -level)
        # Expected visits to each failing node before the first safe value: the sum over k in Eq. 3.1.
        staying = failing.transitions(failing.nodes)
        visits = linalg.solve(np.eye(len(staying)) - staying.T, failing.stationary)
        entering = visits @ safe.transitions(-failing.nodes)
        # The total is known to be p; imposing it removes the one ill-conditioned part of the solve.
        return StepDistribution(safe.log_stay(safe.stationary + p * entering / entering.sum()))


@lru_cache(maxsize=64)
def _interarrival(rho: float, p: float) -> StepDistribution:
    safe = SafeSide(rho, -special.ndtri(p))
    fail_again, recover = stay_and_leave(p, rho)
    # The process is reversible: a value follows a failure as often as it precedes one.
    after_failure = safe.stationary * safe.failing_next
    return StepDistribution(np.append(log_of_stay(recover, fail_again), safe.log_stay(after_failure)))


class SafeSide:
    """The values below `level`, on quadrature nodes."""

    def __init__(self, rho: float, level: float) -> None:
        self.rho, self.shock = rho, np.sqrt((1 - rho) * (1 + rho))
        width = _DEPTH + max(level, 0)
        wanted = int(_NODES_PER_SHOCK * width / self.shock) + _SPARE_NODES
        nodes, weights = _gauss_legendre(wanted - wanted % _NODES_A_STEP)
        self.nodes = level - width * (1 + nodes) / 2
        self.weights = weights * width / 2 / np.sqrt(2 * np.pi)
        self.stationary = self.weights * np.exp(-(self.nodes**2) / 2)
        self.failing_next = special.ndtr((rho * self.nodes - level) / self.shock)

    def transitions(self, origins: Floats) -> Floats:
        """The probability of moving from each of `origins` (rows) to each node (columns)."""
        exponent = -(((self.nodes - self.rho * origins[:, None]) / self.shock) ** 2) / 2
        return np.exp(np.maximum(exponent, -650)) * (self.weights / self.shock)  # -650: nothing subnormal

    def log_stay(self, start: Floats) -> Floats:
        """ln P(safe at step n + 1 | safe up to n) until it settles, from weights `start` at step 0.

        Step n = i * stride + j pairs the density after i long strides with the outcomes j steps ahead,
        so that m steps cost about 2 sqrt(m) products.
        """
        steps = 2 + _SETTLED / -np.log(max(abs(self.rho), 1e-9))
        squarings = int(np.log2(steps) / 2)
        stride = 2**squarings
        matrix = self.transitions(self.nodes)
        safe_next = matrix.sum(axis=1)
        # Only ratios are needed, so anything may be rescaled to keep it from underflowing.
        power = _rescaled(matrix)
        outcomes = [np.column_stack([safe_next, self.failing_next])]
        for _ in range(stride - 1):
            ahead = power @ outcomes[-1]
            outcomes.append(ahead / ahead.max())
        for _ in range(squarings):
            power = _rescaled(power @ power)
        densities = [_rescaled(start)]
        for _ in range(int(steps / stride)):
            densities.append(_rescaled(densities[-1] @ power))
        stay, fail = (np.array(densities) @ np.hstack(outcomes)).reshape(-1, 2).T
        return log_of_stay(stay / (stay + fail), fail / (stay + fail))


def _rescaled(values: Floats) -> Floats:
    scaled = values / values.max()
    scaled[scaled < _NEGLIGIBLE] = 0
    return scaled
