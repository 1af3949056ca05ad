"""A study's answers in plain words, as Markdown: the opening of the report."""

import calendar

import numpy as np

from hydropersist.analysis.design import Frequency, Risk
from hydropersist.analysis.memory import varies
from hydropersist.analysis.options import ALPHA, LEVEL
from hydropersist.analysis.study import AnnualSeries, Study
from hydropersist.compendium.display import plain
from hydropersist.plots.style import pretty_units
from hydropersist.records.readers.table import count

_SHORT_RECORD = 30


def amount(value: float, units: str = "") -> str:
    """Three significant digits, which is all that a gauge gives.

    >>> amount(189960.76, "ft3/s"), amount(0.012345), amount(0)
    ('190,000 ft³/s', '0.0123', '0')
    """
    rounded = float(f"{value * (1 + 1e-9):.3g}") + 0.0
    times = "× " if units[:1].isdigit() else ""
    return f"{rounded:,.12g} {times}{plain(pretty_units(units))}".strip()


def chance(probability: float) -> str:
    """A probability that is never rounded to a certainty."""
    if probability > 0.995:
        return "over 99%"
    return "under 0.1%" if probability < 0.001 else f"{100 * probability * (1 + 1e-9):.2g}%"


def event_names(study: Study) -> tuple[str, str]:
    """What the design low flow and the design flood are called."""
    options = study.options
    if study.record.step == "annual":
        return f"{options.low_flow_period}-year low", f"{options.flood_period}-year high"
    return f"{options.days}Q{options.low_flow_period}", f"{options.flood_period}-year flood"


def not_computed(study: Study, part: str) -> str:
    return f"Not computed: {plain(study.skipped[part])}."


def answers(study: Study) -> str:
    """A bulleted list: a question of design in bold, then its answer or the reason that there is none."""
    low, high = event_names(study)
    items = {
        "The record": _record(study),
        "Flow to count on": _duration(study),
        f"The {low}": _low_flow(study),
        f"The {high}": _flood(study),
        "Memory": _memory(study),
        "Trend": _trend(study),
        f"Risk over a {study.options.design_life}-year life": _risk(study),
        f"The {low} with persistence": _adjusted(study),
        "Droughts": _droughts(study),
    }
    return "\n\n".join(f"- **{heading}.** {text}" for heading, text in items.items() if text)


def _record(study: Study) -> str:
    record, years = study.record, study.annual("means").years
    text = f"{record.valid:,} {record.step} values, {record.first} to {record.last}, "
    text += f"with {record.missing:,} missing." if record.missing else "with none missing."
    if record.step == "daily":
        month = calendar.month_name[study.options.year_start]
        gaps = study.options.max_missing
        which = f"Years that lack at most {count(gaps, 'day')}" if gaps else "Complete years"
        text += f" {which}, from 1 {month}: {years}."
        if len(study.annual("means").dropped) > max(4, years / 4):
            text += " If the others lack only a few days, `--max-missing` lets them count."
    if not record.units:
        text += " The file does not state its units (give `--units`), so flows are bare numbers."
    if years < _SHORT_RECORD:
        text += f" With fewer than {_SHORT_RECORD} years, take what follows as rough."
    return text


def _duration(study: Study) -> str:
    if study.duration is None:
        return ""
    curve, units = study.duration["record"], study.record.units
    if np.isnan(curve[0.95]):
        return "Not computed: there are too few days for a duration curve."
    q95, median = amount(curve[0.95], units), amount(curve[0.5], units)
    if curve[0.95] == 0:
        text = f"**None**: the flow reached on 95% of days is zero. The median is {median}."
    else:
        text = f"The flow is at least **{q95}** on 95% of days, and at least {median} on half of them."
    if study.record.missing > study.record.valid / 4:
        text += " Only measured days count, which misleads if the gaps favour one season."
    dry = (study.record.flow == 0).sum() / study.record.valid
    return text + (f" There is no flow on {chance(dry)} of days." if dry else "")


def _low_flow(study: Study) -> str:
    curve, daily = study.low_flow, study.record.step == "daily"
    if curve is None:
        return not_computed(study, "low_flow")
    what = f"the lowest {study.options.days}-day mean flow" if daily else "the value"
    if curve.design["flow"] == 0 and curve.zero_years:
        return f"It is **zero**: {what} was zero in {curve.zero_years} of {curve.n} years."
    text = _quantile(study, curve, study.annual("minima"), f"{what} falls below")
    return text if daily else f"{text} If the values are annual peaks, it says nothing of low flows."


def _flood(study: Study) -> str:
    curve, daily = study.flood, study.record.step == "daily"
    if curve is None:
        return not_computed(study, "flood")
    text = _quantile(
        study, curve, study.annual("maxima"), f"{'the daily mean flow' if daily else 'the value'} exceeds"
    )
    if not varies(study.annual("maxima").values.to_numpy()):
        return text
    if curve.period > 2 * curve.n:
        text += f" A record of {curve.n} years says little about so rare an event."
    return text + (
        " The instantaneous peak is higher."
        if daily
        else " It is a flood only if the values are annual peaks."
    )


def _quantile(study: Study, curve: Frequency, series: AnnualSeries, event: str) -> str:
    (flow, lower, upper), units = curve.design, study.record.units
    if not varies(series.values.to_numpy()):
        return f"Every year has the same value, **{amount(flow, units)}**, so there is no frequency curve."
    text = f"In one year out of {curve.period}, on average, {event} **{amount(flow, units)}**"
    text += "." if np.isnan(lower) else f" ({LEVEL:.0%} interval {amount(lower)} to {amount(upper)})."
    text += f" That happened in {curve.years_beyond} of the {curve.n} years."
    return text + (
        " **The fitted curve suits this record poorly**: see its figure." if curve.poor_fit else ""
    )


def _memory(study: Study) -> str:
    verdicts = []
    for series in study.series.values():
        if r := series.correlation:
            verdict = (
                "persist" if r.lower > 0 else "alternate" if r.upper < 0 else "show no clear persistence"
            )
            limits = f"{LEVEL:.0%} interval {_signed(r.lower)} to {_signed(r.upper)}"
            verdicts.append(f"The {series.label} **{verdict}** (r(1) = {_signed(r.r1)}, {limits}).")
    if not verdicts:
        return not_computed(study, f"{next(iter(study.series))}_lag_one")
    if long := [s.label for s in study.series.values() if s.hurst and s.hurst.conditional.reject]:
        where = " and ".join(filter(None, (", ".join(long[:-1]), long[-1])))
        verdicts.append(
            f"The Hurst test finds slower swings than r(1) explains in the {where}, "
            "so the figures below may understate their persistence."
        )
    return " ".join(verdicts)


def _trend(study: Study) -> str:
    tested = [(series.label, series.trend) for series in study.series.values() if series.trend]
    findings = []
    for label, trend in tested:
        if trend.p_value > ALPHA:
            continue
        change = f"The {label} {'rise' if trend.score > 0 else 'fall'}"
        if trend.slope:
            change += f" by {amount(abs(10 * trend.slope), study.record.units)} a decade"
        beyond = trend.p_value_persistent <= ALPHA
        verdict = "**more than persistence explains**" if beyond else "which persistence alone could do"
        findings.append(f"{change}, {verdict}.")
    if not findings:
        return "No steady rise or fall stands out from chance." if tested else ""
    caution = "A real change would pose as memory, and make these figures a poor guide to the future."
    return " ".join([*findings, caution])


def _risk(study: Study) -> str:
    low, high = event_names(study)
    sentences = []
    if risk := study.low_flow_risk:
        dry = (
            f"running dry for {count(study.options.days, 'day')}"
            if study.record.step == "daily"
            else "a zero"
        )
        event = dry if risk.dry else f"falling below the {low}"
        sentences.append(f"The chance of {event} at least once is {_both_ways(risk)}.")
        if risk.rho:
            waits = amount(risk.ar1.occurrence_interval), amount(risk.independent.occurrence_interval)
            sentences.append(
                "The mean wait for the first time is {} years with persistence and {} without.".format(*waits)
            )
    if study.flood_risk:
        sentences.append(f"The chance of exceeding the {high} is {_both_ways(study.flood_risk)}.")
    return " ".join(sentences) or not_computed(study, "low_flow_risk")


def _both_ways(risk: Risk) -> str:
    independent = chance(risk.independent.risk)
    if not risk.rho:
        return f"**{independent}**, with no persistence to allow for"
    if chance(risk.ar1.risk) == independent:
        return f"**{independent}**, with persistence or without"
    return f"**{chance(risk.ar1.risk)}** with persistence and {independent} without"


def _adjusted(study: Study) -> str:
    risk, low = study.low_flow_risk, event_names(study)[0]
    if risk is None:
        return ""
    conventional = f"the {'regulatory' if study.record.step == 'daily' else 'conventional'} {low}"
    if risk.ar1.flow <= risk.independent.flow:
        return (
            f"No different here. Where it differs, it is higher than {conventional} and does not replace it."
        )
    return (
        f"The flow whose first failure is {study.options.low_flow_period} years away on average is "
        f"{amount(risk.ar1.flow, study.record.units)}. It is higher than {conventional}, so it protects the "
        "river less, and it **does not replace it**."
    )


def _droughts(study: Study) -> str:
    droughts = study.droughts
    if droughts is None:
        return not_computed(study, "droughts")
    five = droughts.at_least.T[5]
    text = "The chance that a run of years at or below the median lasts five or more is "
    text += f"**{chance(five['persistent'])}**"
    text += f" with persistence and {chance(five['independent'])} without." if droughts.rho else "."
    text += f" The longest on record began in {droughts.longest_from}"
    text += f" and lasted {count(droughts.longest, 'year')}."
    if study.record.step == "annual":
        text += " If the values are annual peaks, these are runs of small floods and not droughts."
    return text


def _signed(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}".replace("-", "−")
