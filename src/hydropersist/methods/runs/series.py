"""The runs of an observed series."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hydropersist.methods.arrays import Floats, as_probability
from hydropersist.methods.correlation import lag_one

Side = Literal["above", "below"]


@dataclass(frozen=True)
class Runs:
    """Runs in order of time, one array element each.

    `start` is a position in the series and `sum` the run's surplus or deficit, never negative. A run is
    `complete` if both its crossings were seen; one that touches a gap or an end may really be longer.
    `n` counts the values of the series and `ties` those equal to `level`, which count as below it.
    """

    level: float
    n: int
    ties: int
    start: NDArray[np.intp]
    length: NDArray[np.intp]
    sum: Floats
    is_above: NDArray[np.bool_]
    complete: NDArray[np.bool_]

    def __len__(self) -> int:
        return len(self.length)

    @property
    def above(self) -> "Runs":
        """The positive runs: wet spells."""
        return self._where(self.is_above)

    @property
    def below(self) -> "Runs":
        """The negative runs: droughts."""
        return self._where(~self.is_above)

    def share_at_least(self, length: ArrayLike) -> Floats:
        """The share of these runs that last `length` steps or more; NaN if there are none."""
        with np.errstate(invalid="ignore"):
            return np.sum(self.length >= np.asarray(length)[..., None], axis=-1) / len(self)

    def _where(self, kept: NDArray[np.bool_]) -> "Runs":
        columns = ("start", "length", "sum", "is_above", "complete")
        return replace(self, **{name: getattr(self, name)[kept] for name in columns})


def runs(
    x: ArrayLike, q: float = 0.5, *, level: float | None = None, ends: Literal["keep", "drop"] = "keep"
) -> Runs:
    """Cut `x` at its sample `q` quantile, or at `level` if that is given, and list the runs.

    A value equal to the level is below it. NaN marks a gap, which no run bridges. Runs cut short by a gap
    or an end of the series are kept and flagged, or left out with `ends="drop"`.

    >>> droughts = runs([5, 1, 2, 6, 7, 3, np.nan, 0, 9], level=4).below
    >>> droughts.length.tolist(), droughts.sum.tolist(), droughts.complete.tolist()
    ([2, 1, 1], [5.0, 1.0, 4.0], [True, False, False])
    """
    if ends not in ("keep", "drop"):
        raise ValueError(f"ends is 'keep' or 'drop', but got {ends!r}")
    series = _as_series(x)
    present = ~np.isnan(series)
    if level is None:
        level = float(np.quantile(series[present], float(as_probability(q, "q"))))
    elif not np.isfinite(level):
        raise ValueError(f"level must be a finite number in the units of the series, but got {level}")
    sign = np.where(series > level, 1, -1) * present
    start = np.concatenate([[0], np.flatnonzero(np.diff(sign)) + 1])
    seen = np.pad(present[start], 1)
    found = Runs(
        level=float(level),
        n=int(present.sum()),
        ties=int((series == level).sum()),
        start=start,
        length=np.diff(start, append=len(series)),
        sum=np.add.reduceat(np.abs(series - level), start),
        is_above=sign[start] > 0,
        complete=seen[:-2] & seen[2:],
    )
    return found._where(present[start] & (found.complete | (ends == "keep")))


def whiten(x: ArrayLike, rho: float | None = None) -> Floats:
    """The shocks (z[t] - rho z[t-1]) / sqrt(1 - rho^2) of the standardised series z (Eq. 1.9).

    `rho` defaults to the sample's r(1). The result is one value shorter, and NaN wherever z[t] or
    z[t-1] is. If `x` is AR(1), it is independent.
    """
    series = _as_series(x)
    if np.nanmin(series) == np.nanmax(series):
        raise ValueError("a constant series cannot be whitened")
    rho = float(lag_one(series)) if rho is None else rho
    if not -1 < rho < 1:
        raise ValueError(f"whitening needs a lag-one correlation strictly between -1 and 1, but got {rho:g}")
    z = (series - np.nanmean(series)) / np.nanstd(series)
    return (z[1:] - rho * z[:-1]) / np.sqrt(1 - rho**2)


def _as_series(x: ArrayLike) -> Floats:
    series = np.asarray(x, dtype=float)
    if series.ndim != 1:
        raise ValueError(f"runs need one series of values in order of time, but got shape {series.shape}")
    if np.isinf(series).any():
        raise ValueError("the series holds an infinite value: mark gaps with NaN")
    if np.isnan(series).all():
        raise ValueError("the series has no values")
    return series
