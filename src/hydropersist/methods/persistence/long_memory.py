"""Long memory behind the common interface: fractional Gaussian noise, by exact simulation."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from hydropersist.methods.arrays import Floats, Seed
from hydropersist.methods.persistence.distribution import StepDistribution, log_of_stay
from hydropersist.methods.persistence.model import PersistenceModel, SurvivalModel
from hydropersist.methods.synthetic import fgn_rings

_BATCHES = 32
_FEWEST_EVENTS = 1000
_FEWEST_LONG_GAPS = 10 * _BATCHES
# The share of the mean wait that may lie beyond the horizon, where S(n) is only extrapolated.
_LARGEST_TAIL = 0.02


@dataclass(frozen=True)
class Estimate:
    """A simulated result and its standard error."""

    value: Floats
    se: Floats


class _Rings(SurvivalModel):
    """S(n) counted over every window of simulated rings, half of which is the horizon."""

    _solver_tolerance: ClassVar[float] = 1e-4  # well below the noise of the simulation

    def __init__(self, rings: np.ndarray) -> None:
        self._rings = rings
        self._ranked = np.sort(rings, axis=None)
        self._length = rings.shape[1]

    def survival_table(self, p: float) -> Floats:
        gaps, _ = self._gaps(p)
        # A gap of g steps between failures holds g - n safe windows of n steps.
        longer = _tail_sums(np.bincount(gaps, minlength=self._length + 1))[1:]
        windows = _tail_sums(longer) + (self._rings.size - gaps.sum())
        return np.asarray(windows[: self._length // 2 + 1] / self._rings.size)

    def _first_safe_run(self, p: float) -> StepDistribution:
        met, whole = [], []
        for gaps in np.split(*self._gaps(p)):
            runs = np.flatnonzero(gaps > 1)
            if runs.size:
                whole.append(gaps[runs] - 1)
                met.append(np.diff(runs, prepend=runs[-1] - gaps.size))
        lengths = np.concatenate(whole)
        # A start on a failure meets the next run whole; a start inside a run sees what is left of it.
        starts = np.bincount(lengths, np.concatenate(met)) + _tail_sums(np.bincount(lengths))
        at_least = _tail_sums(starts[1:])
        leave = starts[1:] / at_least
        return StepDistribution(log_of_stay(1 - leave, leave))

    def _gaps(self, p: float) -> tuple[np.ndarray, np.ndarray]:
        """Steps from each failure to the next one round its ring, and where those of a new ring begin."""
        # The sample's own quantile makes S(1) = 1 - p, which takes out much of the noise.
        threshold = self._ranked[round(p * self._ranked.size)]
        failures = np.flatnonzero(self._rings < threshold)
        edges = np.unique(np.searchsorted(failures, self._length * np.arange(len(self._rings) + 1)))
        following = np.roll(failures, -1)
        following[edges[1:] - 1] = failures[edges[:-1]] + self._length
        return following - failures, edges[1:-1]


class HurstKolmogorov(_Rings):
    """Fractional Gaussian noise, whose correlation falls as a power of the lag; `hurst` 0.5 is independence.

    Every answer comes from one exact simulation of `series` rings of 2 `horizon` steps, so answers agree
    with each other. `estimate` adds the standard error to any of them.

    >>> model = HurstKolmogorov.from_rho(0.4, rng=1)
    >>> risk = model.estimate(lambda m: m.risk(p=0.1, years=25))
    >>> round(model.hurst, 3), round(float(risk.value), 2), bool(risk.se < 0.002)
    (0.743, 0.8, True)
    """

    def __init__(self, hurst: float, *, series: int = 1024, horizon: int = 2048, rng: Seed = None) -> None:
        if series < _BATCHES or series % _BATCHES or horizon < 2 or horizon % 1:
            raise ValueError(f"series must be a multiple of {_BATCHES}, and horizon a whole number from 2")
        series, horizon = int(series), int(horizon)
        generator = np.random.default_rng(rng)
        batches = (fgn_rings(hurst, [series // _BATCHES], horizon, generator) for _ in range(_BATCHES))
        super().__init__(np.concatenate(list(batches)))
        self.hurst, self.series, self.horizon = hurst, series, horizon

    @classmethod
    def from_rho(cls, rho: float, **options: Any) -> "HurstKolmogorov":
        """The model whose lag-one correlation, 2^(2H - 1) - 1, is `rho`."""
        if not -0.5 < rho < 1:
            raise ValueError(f"fractional Gaussian noise has rho between -0.5 and 1, but got {rho:g}")
        return cls(float(1 + np.log2(1 + rho)) / 2, **options)

    @property
    def rho(self) -> float:
        return float(2 ** (2 * self.hurst - 1) - 1)

    def estimate(self, answer: Callable[[PersistenceModel], ArrayLike]) -> Estimate:
        """`answer(model)`, with a standard error from its spread over 32 independent parts of the run."""
        value = np.asarray(answer(self), dtype=float)[()]
        parts = np.array([answer(_Rings(rings)) for rings in np.split(self._rings, _BATCHES)], dtype=float)
        return Estimate(value, parts.std(axis=0, ddof=1) / np.sqrt(_BATCHES))

    def waiting_time(self, p: float, elapsed: int | None = None) -> StepDistribution:
        wait = super().waiting_time(p, elapsed)
        if elapsed:
            outlasting = p * self._rings.size * self.interarrival_time(p).sf(elapsed)
            if elapsed >= self.horizon or outlasting < _FEWEST_LONG_GAPS:
                limit = "horizon" if elapsed >= self.horizon else "series"
                raise ValueError(f"too few gaps of {self} outlast {elapsed:g} steps: raise {limit}")
        return wait

    def survival_table(self, p: float) -> Floats:
        if min(p, 1 - p) * self._rings.size < _FEWEST_EVENTS:
            raise ValueError(f"p = {p:g} is too rare, or too certain, for {self}: raise series")
        table = super().survival_table(p)
        if table[-1] * self.horizon > _LARGEST_TAIL * table.sum():
            raise ValueError(f"at p = {p:g} too many waits outlast the simulation of {self}: raise horizon")
        return table

    def _first_safe_run(self, p: float) -> StepDistribution:
        self.survival_table(p)  # The same limits apply.
        return super()._first_safe_run(p)

    def __repr__(self) -> str:
        return f"HurstKolmogorov(hurst={self.hurst:.4g}, series={self.series}, horizon={self.horizon})"


def _tail_sums(values: np.ndarray) -> np.ndarray:
    return np.cumsum(values[::-1])[::-1]
