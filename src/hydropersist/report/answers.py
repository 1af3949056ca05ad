"""A study's answers in plain words, as Markdown: the opening of the report."""

import numpy as np

from hydropersist.analysis.design import Frequency
from hydropersist.analysis.memory import AnnualSeries, varies
from hydropersist.analysis.options import ALPHA, DISTRIBUTIONS, DROUGHT_YEARS, LEVEL
from hydropersist.analysis.study import Study
from hydropersist.compendium.display import plain
from hydropersist.plots.style import pretty_units
from hydropersist.records.messages import count
from hydropersist.records.months import season_name

# Each verdict on memory, and the weight of independence below which it is given. That starts at a quarter.
_VERDICTS = {"**Likely**": 0.05, "Possible": 0.25, "No sign of it": np.inf}
# An upper limit so many times the estimate is arithmetic, and no flow that the river could have.
_UNBOUNDED = 10
# Halves are rounded up, as by hand, whichever side of them the nearest float lies.
_NUDGE = 1 + 1e-9


def amount(value: float, units: str = "") -> str:
    """A flow to three significant digits, which is all that a gauge gives.

    Parameters
    ----------
    value : float
    units : str

    Returns
    -------
    str

    Examples
    --------
    >>> amount(189960.76, "ft3/s"), amount(0.012345), amount(0)
    ('190,000 ft³/s', '0.0123', '0')
    """
    rounded = float(f"{value * _NUDGE:.3g}") or 0  # and never "-0"
    times = "× " if units[:1].isdigit() else ""
    return f"{rounded:,.12g} {times}{plain(pretty_units(units))}".strip()


def chance(probability: float) -> str:
    """A probability that is never rounded to a certainty."""
    if probability >= 0.995:
        return "over 99%"
    return "under 0.1%" if probability < 0.001 else f"{100 * probability * _NUDGE:.2g}%"


def event_names(study: Study) -> tuple[str, str]:
    """What the design low flow and the design flood are called.

    Parameters
    ----------
    study : Study

    Returns
    -------
    low, high : str

    Examples
    --------
    >>> import hydropersist as hp
    >>> event_names(hp.analyze("usgs-01463500", season="6-9"))
    ('Jun–Sep 7Q10', 'Jun–Sep 100-year flood')
    """
    options, record = study.options, study.record
    if record.step == "annual":
        high = "flood" if record.kind == "peaks" else "high"
        return f"{options.low_flow_period}-year low", f"{options.flood_period}-year {high}"
    months = f"{season_name(options.months)} " if options.months else ""
    return f"{months}{options.days}Q{options.low_flow_period}", f"{months}{options.flood_period}-year flood"


def not_computed(study: Study, part: str) -> str:
    """The sentence that stands in for a part that was left out.

    Parameters
    ----------
    study : Study
    part : str
        A key of `study.skipped`.

    Returns
    -------
    str

    Examples
    --------
    >>> import hydropersist as hp
    >>> not_computed(hp.analyze("nile-aswan"), "flood")
    'Not computed: the record holds annual means.'
    """
    return f"Not computed: {plain(study.skipped[part])}."


def answers(study: Study) -> str:
    """A line on the record, any doubt about its values, and a table of questions and answers.

    Parameters
    ----------
    study : Study

    Returns
    -------
    str
        Markdown. A question that the record cannot answer has the reason, and one that makes no sense for
        its kind is left out.

    Examples
    --------
    >>> import hydropersist as hp
    >>> answers(hp.analyze("nile-aswan")).splitlines()[0]
    '100 annual means, 1871 to 1970, with none missing.'
    """
    low, high = event_names(study)
    rows = [
        ("Flow on 95% of days", _duration(study)),
        *_event(study, "low_flow", low, study.low_flow),
        *_event(study, "flood", high, study.flood),
        _droughts(study),
        ("Memory", _memory(study)),
        ("Trend", _trend(study)),
    ]
    table = ["| Question | Answer |", "|---|---|", *(f"| {asked} | {text} |" for asked, text in rows if text)]
    warnings = [f"> **{plain(warning)}**" for warning in study.record.warnings]
    return "\n\n".join([_record(study), *warnings, "\n".join(table)])


def coming_years(study: Study, series: AnnualSeries) -> str:
    """The design life, which starts after the last year of `series`."""
    last, life = int(series.values.index[-1]), study.options.design_life
    return f"{last + 1}–{last + life}" if life > 1 else str(last + 1)


def _record(study: Study) -> str:
    record = study.record
    values = study.series["annual"].label if record.step == "annual" else "daily values"
    missing = f"{record.missing:,}" if record.missing else "none"
    return f"{record.valid:,} {values}, {record.first} to {record.last}, with {missing} missing."


def _duration(study: Study) -> str:
    if study.duration is None:
        return _excuse(study, "duration")
    curve, units = study.duration["record"], study.record.units
    if np.isnan(curve[0.95]):
        return "Not computed: there are too few days for a duration curve."
    flow = f"At least **{amount(curve[0.95], units)}**" if curve[0.95] else "**None**"
    months = f", in {season_name(study.options.months)}" if study.options.months else ""
    return f"{flow}{months}. The median is {amount(curve[0.5])}."


def _event(study: Study, part: str, name: str, event: Frequency | None) -> list[tuple[str, str]]:
    if event is None:
        return [(name, _excuse(study, part))]
    series = study.annual("minima" if event.extreme == "low" else "maxima")
    flow = f"**{amount(event.flow, study.record.units)}**"
    if not varies(series.values.to_numpy()):
        return [(name, f"Every year has the same value, {flow}, so there is no frequency curve.")]
    if event.dry:
        flow = f"**Zero**, as in {event.curve.zero_years} of the {event.n} years"
    _, lower, upper = event.design
    text = flow + (f" ({LEVEL:.0%} interval {amount(lower)} to {amount(upper)})." if upper > lower else ".")
    if event.better:
        rival, theirs = DISTRIBUTIONS[event.better], amount(event.rivals["flow"][event.better])
        text += f" **Spoiled by {count(len(event.low_outliers), 'low outlier')}**: the {rival} fits better"
        text += f" and gives {theirs}."
    elif event.poor_fit:
        text += " **The fitted curve suits this record poorly**: see its figure."
    elif event.flow > 0 and event.flow in (lower, upper):
        text += " **The interval had to be stretched to reach this flow**, so the curve is suspect."
    if event.extreme != "low" and upper > _UNBOUNDED * event.flow:
        text += " **The record is too short to set a useful upper limit**: it cannot rule out strong memory."
    passing = "running dry" if event.dry else "going lower" if event.extreme == "low" else "going higher"
    textbook = f"The textbook formula gives {chance(1 - (1 - event.p) ** study.options.design_life)}."
    if event.from_now is None:
        risk = f"{not_computed(study, f'{series.name}_memory')} {textbook}"
    else:
        risk = f"**{chance(event.from_now[-1])}** chance of {passing} at least once. {textbook}"
    return [(name, text), (f"Risk in {coming_years(study, series)}", risk)]


def _droughts(study: Study) -> tuple[str, str]:
    droughts, months = study.droughts, study.options.months
    name = f"{season_name(months)} drought" if months else "Drought"
    if droughts is None:
        return name, _excuse(study, "droughts")
    longest = f"{count(droughts.longest, 'year')}, from {droughts.longest_from}"
    if droughts.from_now is None or study.options.design_life < DROUGHT_YEARS:
        return name, f"The longest run at or below the median was {longest}."
    text = f"**{chance(droughts.from_now)}** chance of {DROUGHT_YEARS} years running at or below the median."
    return f"{name} in {coming_years(study, study.annual('means'))}", f"{text} The longest was {longest}."


def _excuse(study: Study, part: str) -> str:
    return not_computed(study, part) if study.applies(part) else ""


def _memory(study: Study) -> str:
    fitted = [(series.label, series.memory) for series in study.series.values() if series.memory]
    if not fitted:
        return not_computed(study, f"{study.annual('means').name}_memory")
    groups: dict[str, list[str]] = {}
    for label, river in fitted:
        verdict = next(word for word, most in _VERDICTS.items() if river.weights["independent"] < most)
        groups.setdefault(verdict, []).append(f"{label} (H\u00a0=\u00a0{river.hurst.hurst:.2f})")
    strongest_first = [verdict for verdict in _VERDICTS if verdict in groups]
    return " ".join(f"{verdict} in the {listed(groups[verdict])}." for verdict in strongest_first)


def _trend(study: Study) -> str:
    tested = [(series.label, series.trend) for series in study.series.values() if series.trend]
    findings = []
    for label, trend in tested:
        if trend.p_value > ALPHA:
            continue
        change = f"The {label} {'rise' if trend.score > 0 else 'fall'}"
        if trend.slope:
            change += f" by {amount(abs(10 * trend.slope), study.record.units)} a decade"
        explained = trend.p_value_persistent > ALPHA
        verdict = "as memory alone could do" if explained else "**more than memory explains**"
        findings.append(f"{change}, {verdict}.")
    return " ".join(findings) or ("None stands out from chance." if tested else "")


def listed(names: list[str]) -> str:
    """Names joined by commas and a last "and"."""
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
