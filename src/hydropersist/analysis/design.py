"""Design flows, and what persistence does to their risk and to the length of droughts."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from scipy import special

from hydropersist.analysis.memory import Correlation, usable, varies, varying
from hydropersist.analysis.options import LEVEL
from hydropersist.methods.arrays import Floats
from hydropersist.methods.intervals import quantile_interval, unbiased_lag_one
from hydropersist.methods.low_flow import low_flow_quantile
from hydropersist.methods.persistence import AR1, Independent, PersistenceModel, TwoStateMarkov
from hydropersist.methods.runs.series import Runs, runs

Extreme = Literal["low", "high"]
_USUAL_PERIODS = {"low": (2, 5, 10, 20, 50), "high": (2, 10, 25, 50, 100)}
# About 1% over the five periods of a table.
_POOR_FIT = 0.002


@dataclass(frozen=True)
class Frequency:
    """`table` has `flow`, `lower` and `upper` by return period; `period` is the design's."""

    table: pd.DataFrame
    period: int
    n: int
    zero_years: int
    years_beyond: int
    """How many years passed the design flow."""
    poor_fit: bool
    """Whether, at some return period, far more or fewer years passed the flow than should have."""

    @property
    def design(self) -> pd.Series:
        return self.table.T[self.period]


@dataclass(frozen=True)
class Outlook:
    """What one model expects of the design event. `flow` has the design period as its mean first wait."""

    model: PersistenceModel
    occurrence_interval: float
    risk: float
    risk_after_event: float
    equivalent_return_period: float
    flow: float


@dataclass(frozen=True)
class Risk:
    """An event of annual probability `p`. It is a `dry` year if those are commoner than the design event."""

    p: float
    dry: bool
    rho: float
    independent: Outlook
    markov: Outlook
    ar1: Outlook


@dataclass(frozen=True)
class Droughts:
    """Runs of years at or below the median, a share `q` of all; `at_least` has the chance of each length."""

    observed: Runs
    q: float
    rho: float
    at_least: pd.DataFrame
    longest: int
    longest_from: int


def non_exceedance(period: Floats | float, extreme: Extreme) -> Floats:
    return 1 / np.asarray(period) if extreme == "low" else 1 - 1 / np.asarray(period)


def frequency(
    annual: pd.Series, extreme: Extreme, period: int, memory: Correlation | None, rng: np.random.Generator
) -> Frequency:
    values = usable(annual)
    flows = values[~np.isnan(values)]
    if flows.min() < 0:
        raise ValueError(f"a frequency curve needs flows of zero or more, and one year has {flows.min():.4g}")
    periods = pd.Index(sorted({*_USUAL_PERIODS[extreme], period}), name="return period")
    p, wet = non_exceedance(periods.to_numpy(), extreme), flows[flows > 0]
    table = pd.DataFrame({"flow": [low_flow_quantile(flows, each) for each in p]}, index=periods)
    table["lower"] = table["upper"] = np.nan
    if len(wet) >= 3 and varies(wet):
        rho = float(np.clip(unbiased_lag_one(memory.r1, len(flows)), 0, 0.95)) if memory else 0.0
        table["lower"], table["upper"] = quantile_interval(values, p, rho=rho, level=LEVEL, rng=rng)
    n, levels = len(flows), table[["flow"]].to_numpy()
    beyond = (flows < levels if extreme == "low" else flows > levels).sum(axis=1)
    surprise = np.minimum(special.bdtr(beyond, n, 1 / periods), special.bdtrc(beyond - 1, n, 1 / periods))
    poor = varies(flows) and bool((surprise[levels[:, 0] > 0] < _POOR_FIT).any())
    seen = int(beyond[periods == period][0])
    return Frequency(table[["flow", "lower", "upper"]], period, n, n - len(wet), seen, poor)


def risk(annual: pd.Series, extreme: Extreme, curve: Frequency, memory: Correlation, life: int) -> Risk:
    flows = annual.dropna().to_numpy()
    dry = extreme == "low" and curve.zero_years / curve.n >= 1 / curve.period
    p = curve.zero_years / curve.n if dry else 1 / curve.period

    def outlook(model: PersistenceModel) -> Outlook:
        flow = curve.design["flow"]
        if not isinstance(model, Independent):
            chance = model.design_probability(curve.period)
            flow = low_flow_quantile(flows, chance if extreme == "low" else 1 - chance)
        return Outlook(
            model,
            occurrence_interval=model.waiting_time(p).mean(),
            risk=float(model.risk(p, life)),
            risk_after_event=float(model.risk(p, life, elapsed=0)),
            equivalent_return_period=model.equivalent_return_period(p),
            flow=float(flow),
        )

    independent = outlook(Independent())
    if memory.rho == 0:
        return Risk(p, dry, 0.0, independent, independent, independent)
    return Risk(
        p, dry, memory.rho, independent, outlook(TwoStateMarkov(memory.rho)), outlook(AR1(memory.rho))
    )


def droughts(annual: pd.Series, memory: Correlation) -> Droughts:
    values = varying(annual)
    observed = runs(values).below
    # With ties at the median, as where most years are dry, this is well over a half.
    q = float(observed.length.sum() / observed.n) if observed.ties > 1 else 0.5
    if q == 1:
        raise ValueError("no year lies above the median, so no drought ever ends")
    longest = int(observed.length.argmax())
    lengths = np.arange(1, min(max(observed.length[longest], 8), 25) + 1)
    at_least = pd.DataFrame(
        {
            "observed": observed.share_at_least(lengths),
            "independent": Independent().run_length(q, "below").sf(lengths - 1),
            "persistent": AR1(memory.rho).run_length(q, "below").sf(lengths - 1),
        },
        index=pd.Index(lengths, name="years"),
    )
    first_year = int(annual.index[observed.start[longest]])
    return Droughts(observed, q, memory.rho, at_least, int(observed.length[longest]), first_year)
