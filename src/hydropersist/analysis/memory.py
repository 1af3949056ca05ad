"""How much one annual series remembers, and whether a trend could be the cause."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hydropersist.analysis.options import ALPHA, FEWEST_YEARS, LEVEL
from hydropersist.methods.arrays import Floats
from hydropersist.methods.correlation import lag_one
from hydropersist.methods.hurst_significance import HurstTest, hurst_test
from hydropersist.methods.intervals import lag_one_interval
from hydropersist.methods.low_flow import design_low_flow
from hydropersist.methods.persistence.limits import HIGHEST_RHO
from hydropersist.methods.runs.significance import RunTest, run_test
from hydropersist.methods.trend import TrendTest, trend_test
from hydropersist.records.years import longest_stretch

_HURST_SAMPLES = 4000


@dataclass(frozen=True)
class Correlation:
    """r(1) of the values after `transform`, with limits for the true correlation, and of the `raw` ones."""

    r1: float
    lower: float
    upper: float
    raw: float
    transform: str

    @property
    def rho(self) -> float:
        """What the persistence models are given: a negative r(1) counts as none (Douglas et al., 2002)."""
        return float(np.clip(self.r1, 0, HIGHEST_RHO))


def usable(annual: pd.Series) -> Floats:
    """The values of a series with gaps, if there are enough to say anything about."""
    if (count := annual.count()) < FEWEST_YEARS:
        raise ValueError(f"{FEWEST_YEARS} complete years are needed, and the record has {count}")
    return annual.to_numpy(dtype=float)


def varies(values: Floats) -> bool:
    """False for equal values, even if averaging 365 and 366 of them has set their last digits apart."""
    return bool(np.nanmax(values) - np.nanmin(values) > 1e-12 * np.nanmax(np.abs(values)))


def varying(annual: pd.Series) -> Floats:
    values = usable(annual)
    if not varies(values):
        raise ValueError(f"every year has the same value, {annual.max():.4g}")
    return values


def correlation(annual: pd.Series) -> Correlation:
    values = varying(annual)
    pairs = int(np.count_nonzero(~np.isnan(np.diff(values))))
    if pairs < FEWEST_YEARS - 1:
        raise ValueError(
            f"{FEWEST_YEARS - 1} pairs of successive years are needed, and the record has {pairs}"
        )
    raw = float(np.clip(lag_one(values), -1, 1))
    r1, transform = raw, "flow"
    if np.nanmin(values) >= 0 and np.count_nonzero(values > 0) >= 3:
        design = design_low_flow(values)
        r1, transform = float(np.clip(design.lag_one, -1, 1)), design.transform
    return Correlation(r1, *lag_one_interval(r1, pairs, LEVEL), raw, transform)


def runs_at_median(annual: pd.Series) -> RunTest:
    return run_test(varying(annual), confidence=1 - ALPHA)


def hurst_of_longest_stretch(annual: pd.Series, rng: np.random.Generator) -> HurstTest:
    stretch = longest_stretch(pd.Series(varying(annual), annual.index)).to_numpy()
    if len(stretch) < FEWEST_YEARS:
        raise ValueError(f"{FEWEST_YEARS} years without a gap are needed, and the most is {len(stretch)}")
    return hurst_test(stretch, alpha=ALPHA, box_cox=bool(stretch.min() > 0), samples=_HURST_SAMPLES, rng=rng)


def trend(annual: pd.Series) -> TrendTest:
    return trend_test(varying(annual))
