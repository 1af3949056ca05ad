"""Mixed noise (Lettenmaier & Burges, 1977): a sum of AR(1) series that imitates long memory."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydropersist.methods.arrays import Floats, Seed
from hydropersist.methods.synthetic import gaussian_ar1


@dataclass(frozen=True)
class MixedNoise:
    """Wu (1997), Eq. 6.16: independent AR(1) terms with correlations `phis`, whose shares of a unit
    variance are in proportion to `variances` (the squared weights)."""

    variances: tuple[float, ...]
    phis: tuple[float, ...]

    def __post_init__(self) -> None:
        if len(self.variances) != len(self.phis):
            raise ValueError("mixed noise needs one variance for each phi")
        if not (all(variance >= 0 for variance in self.variances) and 0 < sum(self.variances) < np.inf):
            raise ValueError("the variances of mixed noise must be finite, not negative and not all zero")
        if not all(-1 < phi < 1 for phi in self.phis):
            raise ValueError("each phi must lie strictly between -1 and 1")

    @property
    def shares(self) -> Floats:
        return np.array(self.variances) / sum(self.variances)

    def autocorrelation(self, lags: ArrayLike) -> Floats:
        """The sum of share x phi^lag.

        >>> MixedNoise((1, 1), (0.2, 0.6)).autocorrelation([1, 2]).round(3).tolist()
        [0.4, 0.2]
        """
        return np.array(self.phis) ** np.abs(lags)[..., None] @ self.shares

    def simulate(self, shape: int | tuple[int, ...], rng: Seed = None) -> Floats:
        """Standard normal series, time along the last axis, stationary from step one."""
        generator, total = np.random.default_rng(rng), np.zeros(shape)
        for share, phi in zip(self.shares, self.phis, strict=True):
            total += np.sqrt(share) * gaussian_ar1(phi, shape, generator)
        return total
