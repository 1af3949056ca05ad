"""Array types and the argument checks that the methods share."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Seed = np.random.Generator | int | None


def as_sample(x: ArrayLike, *, at_least: int = 1, purpose: str = "this method") -> Floats:
    """Return `x` as finite floats with `at_least` values along the last axis."""
    sample = np.atleast_1d(np.asarray(x, dtype=float))
    if sample.shape[-1] < at_least:
        raise ValueError(f"{purpose} needs at least {at_least} values, but got {sample.shape[-1]}")
    if not np.isfinite(sample).all():
        raise ValueError(f"{purpose} needs finite values: drop the gaps (NaN) first")
    return sample


def as_probability(p: ArrayLike, name: str = "p") -> Floats:
    """Return `p` as floats strictly between 0 and 1."""
    probability = np.asarray(p, dtype=float)
    outside = ~((probability > 0) & (probability < 1))
    if outside.any():
        raise ValueError(
            f"{name} must lie strictly between 0 and 1 (0.1 for 10%), but got {probability[outside][0]:g}"
        )
    return probability
