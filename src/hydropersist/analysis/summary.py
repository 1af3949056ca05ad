"""A study's headline numbers as one flat mapping: `summary.json`, and a row of `batch`."""

import math
from dataclasses import asdict
from typing import Any

import pandas as pd

from hydropersist.analysis.design import Frequency, Risk
from hydropersist.analysis.memory import AnnualSeries
from hydropersist.analysis.options import DROUGHT_YEARS, AnalysisOptions
from hydropersist.analysis.study import Source, Study, analyze
from hydropersist.records.record import Record

FORMAT = "hydropersist-summary/1"
Numbers = dict[str, Any]

_RECORD = ("station", "name", "units", "step", "first", "last", "valid", "missing")
_SERIES = ("minima", "means", "maxima", "annual")
_ADDED_OPTIONS = ("from_year", "to_year", "season", "cross_years", "distribution")


def summarize(source: Source, options: AnalysisOptions | None = None, **overrides: Any) -> Numbers:
    """The headline numbers of one gauge, as `summary.json` has them.

    Parameters
    ----------
    source : Record, Series, xarray.DataArray, str or Path
        Daily or annual values, a file or a gauge id. For a table of gauges, use `summarize_many`.
    options : AnalysisOptions, optional
    **overrides
        Any attribute of `AnalysisOptions`.

    Returns
    -------
    dict
        Every key is always there, with None for a number that cannot be given.

    Examples
    --------
    >>> round(summarize("nile-aswan")["annual_lag_one_raw"], 3)
    0.498
    """
    return headline_numbers(analyze(source, options, **overrides))


def headline_numbers(study: Study) -> Numbers:
    """What `summarize` gives, from a study already made: plain Python values, ready for JSON."""
    return {name: _plain(value) for name, value in (_first(study) | _added(study)).items()}


def _first(study: Study) -> Numbers:
    """The numbers of the first release, whose order the table of `batch` keeps."""
    curves, droughts = study.duration, study.droughts
    numbers = {name: getattr(study.record, name) for name in _RECORD}
    for percent in (5, 50, 95):
        numbers[f"q{percent}"] = None if curves is None else curves["record"][percent / 100]
    numbers["q95_median_year"] = None if curves is None else curves["median"][0.95]
    numbers |= _event("low_flow", study.low_flow, study.low_flow_risk)
    numbers |= _event("flood", study.flood, study.flood_risk)
    numbers["drought_longest"] = droughts and droughts.longest
    for model in ("independent", "persistent"):
        numbers[f"drought_5_years_{model}"] = droughts and droughts.at_least[model][DROUGHT_YEARS]
    numbers["box_dimension"] = study.scaling and study.scaling.flood_dimension
    for name in _SERIES:
        numbers |= _tests(name, study.series.get(name))
    options = {k: v for k, v in asdict(study.options).items() if k not in ("to_units", *_ADDED_OPTIONS)}
    return numbers | options | {"notes": study.record.notes, "skipped": study.skipped}


def _added(study: Study) -> Numbers:
    numbers: Numbers = {"kind": study.record.kind or None}
    numbers |= {name: getattr(study.options, name) for name in _ADDED_OPTIONS}
    numbers |= _fit("low_flow", study.low_flow) | _fit("flood", study.flood)
    numbers["drought_5_years_from_now"] = study.droughts and study.droughts.from_now
    for name in _SERIES:
        numbers |= _memory(name, study.series.get(name))
    return numbers


def _event(name: str, event: Frequency | None, risk: Risk | None) -> Numbers:
    return {
        name: event and event.flow,
        f"{name}_lower": event and event.design["lower"],
        f"{name}_upper": event and event.design["upper"],
        f"{name}_persistent": risk and risk.ar1.flow,
        f"{name}_persistent_markov": risk and risk.markov.flow,
        f"{name}_zero_years": event and event.curve.zero_years,
        f"{name}_poor_fit": event and event.poor_fit,
        f"{name}_probability": risk and risk.p,
        f"{name}_occurrence_interval": risk and risk.ar1.occurrence_interval,
        f"{name}_risk_independent": risk and risk.independent.risk,
        f"{name}_risk_persistent": risk and risk.ar1.risk,
        f"{name}_equivalent_return_period": risk and risk.ar1.equivalent_return_period,
    }


def _fit(name: str, event: Frequency | None) -> Numbers:
    return {
        f"{name}_risk_from_now": event.from_now[-1] if event and event.from_now is not None else None,
        f"{name}_low_outliers": event and len(event.low_outliers),
        f"{name}_better_distribution": event and event.better,
        f"{name}_better": event and event.better and event.rivals["flow"][event.better],
    }


def _tests(name: str, series: AnnualSeries | None) -> Numbers:
    r, runs = (series.correlation, series.runs) if series else (None, None)
    hurst, trend = (series.hurst, series.trend) if series else (None, None)
    return {
        f"{name}_years": series and series.years,
        f"{name}_dropped": series and series.dropped,
        f"{name}_lag_one": r and r.r1,
        f"{name}_lag_one_lower": r and r.lower,
        f"{name}_lag_one_upper": r and r.upper,
        f"{name}_lag_one_raw": r and r.raw,
        f"{name}_run_test_p": runs and runs.p_value,
        f"{name}_hurst_k": hurst and hurst.k,
        f"{name}_hurst_p": hurst and hurst.unconditional.p_value,
        f"{name}_hurst_p_given_lag_one": hurst and hurst.conditional.p_value,
        f"{name}_trend_per_year": trend and trend.slope,
        f"{name}_trend_p": trend and trend.p_value,
        f"{name}_trend_p_persistent": trend and trend.p_value_persistent,
    }


def _memory(name: str, series: AnnualSeries | None) -> Numbers:
    river, trend = (series.memory, series.trend) if series else (None, None)
    return {
        f"{name}_last_year": river and river.last_year,
        f"{name}_hurst": river and river.hurst.hurst,
        f"{name}_hurst_lower": river and river.hurst.lower,
        f"{name}_hurst_upper": river and river.hurst.upper,
        f"{name}_weight_independent": river and river.weights["independent"],
        f"{name}_weight_ar1": river and river.weights["ar1"],
        f"{name}_weight_long_memory": river and river.weights["long-memory"],
        f"{name}_trend_p_hamed": trend and trend.p_value_hamed,
    }


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        # Twelve digits are more than any gauge has, and the same on every processor.
        return float(f"{value:.12g}") if math.isfinite(value) else None
    return list(value) if isinstance(value, tuple) else value


_ONE_YEAR = Record(pd.Series({2000: 1.0}))
_NOTHING_COMPUTED = Study(_ONE_YEAR, _ONE_YEAR, AnalysisOptions())
FIRST_KEYS, ADDED_KEYS = tuple(_first(_NOTHING_COMPUTED)), tuple(_added(_NOTHING_COMPUTED))
