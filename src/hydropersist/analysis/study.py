"""One gauge, all five papers. What a record cannot support is left out, with the reason."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from hydropersist.analysis import daily, design, memory
from hydropersist.analysis.options import AnalysisOptions
from hydropersist.methods.hurst_significance import HurstTest
from hydropersist.methods.runs.significance import RunTest
from hydropersist.methods.trend import TrendTest
from hydropersist.records.lookup import load_record
from hydropersist.records.readers import read_record
from hydropersist.records.record import Record
from hydropersist.records.years import annual_maxima, annual_means, annual_minima, with_gaps

_Result = TypeVar("_Result")


@dataclass(frozen=True, eq=False)
class AnnualSeries:
    """A value a year, NaN for each dropped year between the first and the last, and its tests."""

    label: str
    values: pd.Series
    dropped: tuple[int, ...]
    correlation: memory.Correlation | None
    runs: RunTest | None
    hurst: HurstTest | None
    trend: TrendTest | None

    @property
    def years(self) -> int:
        return int(self.values.count())


@dataclass(frozen=True, eq=False, repr=False)
class Study:
    """Everything that the report shows. A part that is None has its reason in `skipped`.

    `series` holds "minima", "means" and "maxima" for a daily record. For an annual one it holds
    "annual" alone, which then stands in for all three.
    """

    record: Record
    options: AnalysisOptions
    series: dict[str, AnnualSeries]
    duration: pd.DataFrame | None
    low_flow: design.Frequency | None
    flood: design.Frequency | None
    low_flow_risk: design.Risk | None
    flood_risk: design.Risk | None
    droughts: design.Droughts | None
    scaling: daily.Scaling | None
    skipped: dict[str, str]

    def annual(self, kind: str) -> AnnualSeries:
        """The "minima", "means" or "maxima" of a daily record, or an annual record itself."""
        return self.series.get("annual") or self.series[kind]

    def __repr__(self) -> str:
        return f"<Study of {self.record.title}, {self.record.first} to {self.record.last}>"


def analyze(
    source: Record | pd.Series | str | Path, options: AnalysisOptions | None = None, **overrides: Any
) -> Study:
    """Study a record, a Series, a file or a gauge id. Options are those of `AnalysisOptions`.

    >>> study = analyze("nile-aswan")
    >>> round(study.series["annual"].correlation.raw, 3), study.skipped["scaling"]
    (0.498, 'daily flows are needed, and this is an annual series')
    """
    options = replace(options or AnalysisOptions(), **overrides)
    if not isinstance(source, Record):
        source = read_record(source) if isinstance(source, pd.Series) else load_record(source)
    record = source.to_units(options.to_units) if options.to_units else source
    skipped: dict[str, str] = {}

    def attempt(
        part: str, work: Callable[..., _Result], *arguments: Any, needs: tuple[str, ...] = ()
    ) -> _Result | None:
        if reason := next(filter(None, map(skipped.get, needs)), None):
            skipped[part] = reason
            return None
        try:
            return work(*arguments)
        except ValueError as error:
            skipped[part] = str(error)
            return None

    def generator(stream: int) -> np.random.Generator:
        return np.random.default_rng([options.seed, stream])

    series = {}
    for stream, (kind, (label, annual)) in enumerate(_annual_series(record, options).items()):
        values = with_gaps(annual)
        series[kind] = AnnualSeries(
            label,
            values,
            tuple(map(int, annual.attrs.get("dropped", values.index[values.isna()]))),
            attempt(f"{kind}_lag_one", memory.correlation, values),
            attempt(f"{kind}_runs", memory.runs_at_median, values),
            attempt(f"{kind}_hurst", memory.hurst_of_longest_stretch, values, generator(stream)),
            attempt(f"{kind}_trend", memory.trend, values),
        )
    low, middle, high = list(series) if len(series) == 3 else ["annual"] * 3
    parts: dict[str, Any] = {}
    events = [
        ("low_flow", "low", low, options.low_flow_period),
        ("flood", "high", high, options.flood_period),
    ]
    for stream, (event, extreme, kind, period) in enumerate(events, start=3):
        values, lag_one = series[kind].values, series[kind].correlation
        parts[event] = attempt(event, design.frequency, values, extreme, period, lag_one, generator(stream))
        arguments = values, extreme, parts[event], lag_one, options.design_life
        needs = (event, f"{kind}_lag_one")
        parts[f"{event}_risk"] = attempt(f"{event}_risk", design.risk, *arguments, needs=needs)
    means = series[middle]
    parts["droughts"] = attempt(
        "droughts", design.droughts, means.values, means.correlation, needs=(f"{middle}_lag_one",)
    )
    parts["duration"] = attempt("duration", daily.duration, record, options)
    parts["scaling"] = attempt("scaling", daily.scaling, record)
    return Study(record, options, series, **parts, skipped=skipped)


def _annual_series(record: Record, options: AnalysisOptions) -> dict[str, tuple[str, pd.Series]]:
    if record.step == "annual":
        return {"annual": ("annual values", record.flow)}
    days, start, gaps = options.days, options.year_start, options.max_missing
    minima = annual_minima(record, days, year_start=options.low_flow_year_start, max_missing=gaps)
    return {
        "minima": (f"{days}-day minima", minima),
        "means": ("annual means", annual_means(record, year_start=start, max_missing=gaps)),
        "maxima": ("1-day maxima", annual_maxima(record, year_start=start, max_missing=gaps)),
    }
