"""Confidence limits for a lag-one correlation."""

import numpy as np
from scipy import special

from hydropersist.methods.arrays import InsufficientData, as_probability


def lag_one_interval(r1: float, pairs: int, level: float = 0.9) -> tuple[float, float]:
    """Limits for the rho of an AR(1) series whose `pairs` of neighbours gave `r1`.

    arcsin r(1) has a variance of about 1 / n whatever rho is. So the limits are set on that scale, then
    freed of the bias of r(1), which puts their middle a little above `r1`.

    >>> np.round(lag_one_interval(0.3, pairs=99), 2).tolist()
    [0.16, 0.48]
    """
    if pairs < 5:
        raise InsufficientData(
            f"limits for a lag-one correlation need 5 pairs of neighbours, but got {pairs}"
        )
    n = pairs + 1
    reach = special.ndtri((1 + as_probability(level, "level")) / 2) / np.sqrt(n)
    angles = np.clip(np.arcsin(np.clip(r1, -1, 1)) + np.array([-reach, reach]), -np.pi / 2, np.pi / 2)
    # r(1) falls short of rho by about (1 + 4 rho) / n.
    lower, upper = np.clip((n * np.sin(angles) + 1) / (n - 4), -1, 1)
    return float(lower), float(upper)
