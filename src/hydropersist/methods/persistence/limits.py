"""The range over which the models' accuracy has been checked, and the checks of their arguments."""

import numpy as np
from numpy.typing import ArrayLike

from hydropersist.methods.arrays import Floats, as_probability

LOWEST_RHO = -0.9
HIGHEST_RHO = 0.999
RAREST = 1e-6


def one_correlation(rho: float) -> float:
    """Return `rho` as a double: a single-precision one would carry its rounding through every formula."""
    if np.ndim(rho) or np.asarray(rho).dtype.kind not in "iuf" or not LOWEST_RHO <= rho <= HIGHEST_RHO:
        raise ValueError(f"rho must be one number from {LOWEST_RHO} to {HIGHEST_RHO}, but got {rho}")
    return float(rho)


def one_probability(p: float, name: str = "p", rarest: float = RAREST) -> float:
    """Return `p` as a float no nearer to 0 or 1 than `rarest`."""
    if np.ndim(p):
        raise ValueError(f"{name} must be one number: loop over several")
    p = float(as_probability(p, name))
    if min(p, 1 - p) < rarest * (1 - 1e-9):  # the slack lets 1 - (1 - rarest) through
        raise ValueError(f"{name} must lie from {rarest:g} to {1 - rarest:g} for this model, but got {p}")
    return p


def whole_steps(steps: ArrayLike, name: str) -> Floats:
    """Return `steps` as floats that are whole and not negative."""
    counts = np.asarray(steps, dtype=float)
    wrong = ~(np.isfinite(counts) & (counts >= 0) & (counts == np.floor(counts)))
    if wrong.any():
        raise ValueError(f"{name} must be a whole number of steps, 0 or more, but got {counts[wrong][0]:g}")
    return counts
