"""Checks of the arguments that are not data. Each returns its value in the form that the methods work on."""

from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hydropersist.methods.arrays import Floats

# The range over which the persistence models' accuracy has been checked.
LOWEST_RHO, HIGHEST_RHO, RAREST = -0.9, 0.999, 1e-6


def one_of(value: str, choices: Collection[str], name: str) -> str:
    if value not in tuple(choices):
        raise ValueError(f"{name} is one of {', '.join(choices)}, but got {value!r}")
    return value


def _is_one_number(value: Any) -> bool:
    return not np.ndim(value) and np.asarray(value).dtype.kind in "iuf"


def one_number(value: Any, name: str, above: float = -np.inf, below: float = np.inf) -> float:
    """A double strictly between the bounds: single precision would carry its rounding everywhere."""
    if not _is_one_number(value) or not above < value < below:
        bounds = f" above {above:g}" * (above > -np.inf) + f" and below {below:g}" * (below < np.inf)
        raise ValueError(f"{name} must be one finite number{bounds}, but got {value!r}")
    return float(value)


def one_count(value: Any, name: str, least: int = 1) -> int:
    if not _is_one_number(value) or not least <= value < np.inf or value % 1:
        raise ValueError(f"{name} must be one whole number, {least} or more, but got {value!r}")
    return int(value)


def one_correlation(rho: float) -> float:
    if not _is_one_number(rho) or not LOWEST_RHO <= rho <= HIGHEST_RHO:
        raise ValueError(f"rho must be one number from {LOWEST_RHO} to {HIGHEST_RHO}, but got {rho}")
    return float(rho)


def as_probability(p: ArrayLike, name: str = "p") -> Floats:
    """Floats strictly between 0 and 1."""
    probability = np.asarray(p, dtype=float)
    if (outside := probability[~((probability > 0) & (probability < 1))]).size:
        raise ValueError(f"{name} must lie strictly between 0 and 1 (0.1 for 10%), but got {outside[0]:g}")
    return probability


def one_probability(p: float, name: str = "p", rarest: float = 0) -> float:
    """A float no nearer to 0 or 1 than `rarest`."""
    if np.ndim(p):
        raise ValueError(f"{name} must be one number: loop over several")
    p = float(as_probability(p, name))
    if min(p, 1 - p) < rarest * (1 - 1e-9):  # the slack lets 1 - (1 - rarest) through
        raise ValueError(f"{name} must lie from {rarest:g} to {1 - rarest:g} for this model, but got {p}")
    return p


def whole_steps(steps: ArrayLike, name: str, least: int = 0) -> Floats:
    """Floats that are whole, and none below `least`."""
    counts = np.asarray(steps, dtype=float)
    if (wrong := counts[~(np.isfinite(counts) & (counts >= least) & (counts == np.floor(counts)))]).size:
        raise ValueError(f"{name} must be a whole number of steps, {least} or more, but got {wrong[0]:g}")
    return counts
