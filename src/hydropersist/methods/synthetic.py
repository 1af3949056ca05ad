"""Stationary standard normal series with short or long memory, simulated exactly."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft, signal

from hydropersist.methods.arrays import Floats, Seed


def gaussian_ar1(rho: float, shape: int | tuple[int, ...], rng: Seed = None) -> Floats:
    """AR(1) series with lag-one correlation `rho`, time along the last axis, stationary from step one."""
    if not -1 < rho < 1:
        raise ValueError(f"rho must lie strictly between -1 and 1, but got {rho:g}")
    shocks = np.random.default_rng(rng).standard_normal(shape)
    shocks[..., 1:] *= np.sqrt(1 - rho**2)
    return np.asarray(signal.lfilter([1.0], [1.0, -rho], shocks))


def fgn_autocorrelation(hurst: float, lags: ArrayLike) -> Floats:
    """Autocorrelation of fractional Gaussian noise: (|k+1|^2H - 2|k|^2H + |k-1|^2H) / 2."""
    k = np.abs(np.asarray(lags, dtype=float))
    return ((k + 1) ** (2 * hurst) - 2 * k ** (2 * hurst) + np.abs(k - 1) ** (2 * hurst)) / 2


def fractional_gaussian_noise(hurst: float, shape: int | tuple[int, ...], rng: Seed = None) -> Floats:
    """Fractional Gaussian noise, time along the last axis, by circulant embedding (Davies & Harte, 1987)."""
    *batch, steps = (int(size) for size in np.atleast_1d(shape))
    return fgn_rings(hurst, batch, fft.next_fast_len(steps, real=True), rng)[..., :steps]


def fgn_rings(hurst: float, batch: Sequence[int], half: int, rng: Seed = None) -> Floats:
    """Rings of 2 `half` values, in which any `half` + 1 neighbours are exactly fractional Gaussian noise."""
    if not 0 < hurst < 1:
        raise ValueError(f"hurst must lie strictly between 0 and 1, but got {hurst:g}")
    eigenvalues = fft.dct(fgn_autocorrelation(hurst, np.arange(half + 1)), type=1)
    noise = np.random.default_rng(rng).standard_normal((*batch, 2 * half))
    root = np.sqrt(np.maximum(eigenvalues, 0))  # never negative but for rounding
    return np.asarray(fft.irfft(fft.rfft(noise) * root))
