"""A study's headline numbers as one flat mapping: `summary.json`, and a row of `batch`."""

import math
from dataclasses import fields
from pathlib import Path
from typing import Any

import pandas as pd

from hydropersist.analysis.options import AnalysisOptions
from hydropersist.analysis.study import Study, analyze
from hydropersist.records.record import Record

FORMAT = "hydropersist-summary/1"

# Each number's name, and the attributes or keys that lead to it from a Study.
_RECORD = ("station", "name", "units", "step", "first", "last", "valid", "missing")
_OF_EVENT = {
    "": "{}.design.flow",
    "_lower": "{}.design.lower",
    "_upper": "{}.design.upper",
    "_persistent": "{}_risk.ar1.flow",
    "_persistent_markov": "{}_risk.markov.flow",
    "_zero_years": "{}.zero_years",
    "_poor_fit": "{}.poor_fit",
    "_probability": "{}_risk.p",
    "_occurrence_interval": "{}_risk.ar1.occurrence_interval",
    "_risk_independent": "{}_risk.independent.risk",
    "_risk_persistent": "{}_risk.ar1.risk",
    "_equivalent_return_period": "{}_risk.ar1.equivalent_return_period",
}
_OF_SERIES = {
    "years": "years",
    "dropped": "dropped",
    "lag_one": "correlation.r1",
    "lag_one_lower": "correlation.lower",
    "lag_one_upper": "correlation.upper",
    "lag_one_raw": "correlation.raw",
    "run_test_p": "runs.p_value",
    "hurst_k": "hurst.k",
    "hurst_p": "hurst.unconditional.p_value",
    "hurst_p_given_lag_one": "hurst.conditional.p_value",
    "trend_per_year": "trend.slope",
    "trend_p": "trend.p_value",
    "trend_p_persistent": "trend.p_value_persistent",
}
_PATHS: dict[str, list[Any]] = {
    **{name: ["record", name] for name in _RECORD},
    **{f"q{percent}": ["duration", "record", percent / 100] for percent in (5, 50, 95)},
    "q95_median_year": ["duration", "median", 0.95],
    **{
        event + suffix: path.format(event).split(".")
        for event in ("low_flow", "flood")
        for suffix, path in _OF_EVENT.items()
    },
    "drought_longest": ["droughts", "longest"],
    **{
        f"drought_5_years_{model}": ["droughts", "at_least", model, 5]
        for model in ("independent", "persistent")
    },
    "box_dimension": ["scaling", "flood_dimension"],
    **{
        f"{kind}_{name}": ["series", kind, *path.split(".")]
        for kind in ("minima", "means", "maxima", "annual")
        for name, path in _OF_SERIES.items()
    },
    **{
        option.name: ["options", option.name]
        for option in fields(AnalysisOptions)
        if option.name != "to_units"
    },
    "notes": ["record", "notes"],
    "skipped": ["skipped"],
}
KEYS = tuple(_PATHS)


def summarize(
    source: Record | pd.Series | str | Path, options: AnalysisOptions | None = None, **overrides: Any
) -> dict[str, Any]:
    """The headline numbers of a record, a Series, a file or a gauge id; None where there is none.

    >>> round(summarize("nile-aswan")["annual_lag_one_raw"], 3)
    0.498
    """
    return headline_numbers(analyze(source, options, **overrides))


def headline_numbers(study: Study) -> dict[str, Any]:
    """Plain Python values under `KEYS`, ready for JSON."""
    return {name: _follow(study, path) for name, path in _PATHS.items()}


def _follow(value: Any, path: list[Any]) -> Any:
    for step in path:
        if value is None:
            return None
        value = (
            value.get(step) if isinstance(value, dict | pd.Series | pd.DataFrame) else getattr(value, step)
        )
    if isinstance(value, float):
        # Twelve digits are more than any gauge has, and the same on every processor.
        return float(f"{value:.12g}") if math.isfinite(value) else None
    return list(value) if isinstance(value, tuple) else value
