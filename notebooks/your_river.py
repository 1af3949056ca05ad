# ---
# jupyter:
#   jupytext:
#     cell_metadata_filter: tags,-all
#     formats: ipynb,py:percent
#     notebook_metadata_filter: kernelspec,jupytext,-jupytext.text_representation.jupytext_version
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %%
import calendar
import textwrap
import warnings
from dataclasses import replace

import numpy as np

import hydropersist as hp
from hydropersist.analysis.daily import duration
from hydropersist.analysis.memory import varies
from hydropersist.analysis.tables import tables
from hydropersist.compendium import plain, say, show_figure, show_table
from hydropersist.compendium.answers import amount, answers, event_names, not_computed
from hydropersist.plots.probability_paper import log_axis, probability_axis
from hydropersist.plots.scaling import plot_family
from hydropersist.plots.style import COLORS, GREY, panels, pretty_units

# %% tags=["parameters"]
source = "usgs-01463500"  # a file, or a gauge id
reading = {}  # options of hp.ReadOptions, such as {"units": "m3/s", "dates": "dmy"}
data_dir = None  # where gauge ids are kept; None is the folder that `hydropersist fetch` fills
year_start = 10  # month in which years start
low_flow_year_start = 4
days = 7  # the 7 of 7Q10
low_flow_period = 10  # years: the 10 of 7Q10
flood_period = 100  # years
design_life = 25  # years
max_missing = 0  # days that a year may lack and still count
to_units = None  # or "m3/s", "ft3/s", "L/s", "ML/day"
seed = 0

# %%
study = hp.analyze(
    hp.load_record(source, hp.ReadOptions(**reading), data_dir),
    year_start=year_start,
    low_flow_year_start=low_flow_year_start,
    days=days,
    low_flow_period=low_flow_period,
    flood_period=flood_period,
    design_life=design_life,
    max_missing=max_missing,
    to_units=to_units,
    seed=seed,
)
record, table = study.record, tables(study)

# %% tags=["hide-input"]
daily = record.step == "daily"
low_name, flood_name = event_names(study)
in_units = f", in {plain(pretty_units(record.units))}" if record.units else ""
# Between two dollar signs matplotlib would look for a formula.
axis_units = textwrap.shorten(pretty_units(record.units), 30, placeholder="…").replace("$", r"\$")
flow_label = ("Flow" if daily else "Annual value") + (f" ({axis_units})" if record.units else "")


def show(name, figure, caption):
    """Show a figure with the river's name on it; `analyze` saves it as figures/<name>.png."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        stamp = f"{record.title[:100]}, {record.first} to {record.last}"
        show_figure(figure, caption, stamp=stamp, marks={"figure": name})


def show_rounded(name, caption):
    """Show a table to three digits; `analyze` saves it in full as tables/<name>.csv."""
    shown = table[name].map(amount, na_action="ignore")
    if name == "scaling":
        shown = shown.rename(index=amount)
    show_table(shown.rename(index=str).rename_axis(index=None, columns=shown.index.name), caption=caption)


def flow_axis(ax, flows):
    """Logarithmic if the flows range widely, with room for zero if the river runs dry."""
    least, most = np.nanmin(flows), np.nanmax(flows)
    if least < 0 or most <= 5 * least:
        ax.set_ylabel(flow_label)
        if most - least < 1e-3 * most:
            ax.set_ylim(0, 2 * most)
        return
    log_axis(ax, flow_label)
    if least == 0:
        linear_below = 10 ** np.floor(np.log10(max(flows[flows > 0].min(), most / 1e5)))
        ax.set_yscale("symlog", linthresh=linear_below, linscale=0.5)
        ax.yaxis.set_major_formatter("{x:,.10g}")
        ax.set_ylim(-0.1 * linear_below, 1.3 * most)


say(f"# Your river: {plain(record.title)}")
say(answers(study))

# %% [markdown]
# The rest of this page shows where those answers come from. It applies the methods of five papers on
# persistence, the tendency of dry years to follow dry years and wet to follow wet. For another gauge, run
# `hydropersist analyze FILE --out DIR`.
#
# ## What the record holds


# %% tags=["hide-input"]
def spans(years):
    """1950, 1951, 1952, 1960 as '1950–1952, 1960'."""
    groups = np.split(years, np.flatnonzero(np.diff(years) > 1) + 1)
    return ", ".join(f"{group[0]}–{group[-1]}" if len(group) > 1 else str(group[0]) for group in groups)


if daily:
    rule = f"at most {max_missing} of its days are missing" if max_missing else "none of its days is missing"
    say(
        f"A year is named for the calendar year in which it ends, and counts only if {rule}. Nothing is "
        f"filled in. Low-flow years start on 1 {calendar.month_name[low_flow_year_start]}, the others on "
        f"1 {calendar.month_name[year_start]}. If that cuts this river's dry or wet season in two, change "
        "`--low-flow-year-start` or `--year-start`."
    )
lines = [
    f"- Years with {series.label}: {series.years}. "
    + (f"Dropped: {spans(series.dropped)}." if series.dropped else "None is dropped.")
    for series in study.series.values()
]
say("\n".join([*lines, *(f"- Note: {plain(note)}" for note in record.notes)]))

# %% tags=["hide-input"]
drawn = [series for series in study.series.values() if series.years > 1]
if drawn:
    fig, axes = panels(len(drawn), sharex=True, height=1.2 + 1.6 * len(drawn))
    for ax, series in zip(np.atleast_1d(axes), drawn, strict=True):
        ax.plot(series.values, ".-", lw=0.9, ms=4 if series.years < 200 else 2)
        ax.axhline(series.values.median(), color=GREY, lw=0.9)
        if series.trend:
            line = series.trend.intercept + series.trend.slope * np.arange(len(series.values))
            ax.plot(series.values.index, line, "--", color=COLORS[1], lw=1.2)
        ax.set(title=series.label.capitalize(), ylabel=flow_label)
        ax.locator_params(axis="x", integer=True)
        ax.ticklabel_format(useOffset=False)
    ax.set_xlabel("Year")
    show("annual-series", fig, "Each year's value, with the median (grey) and any fitted trend (dashed).")

# %% [markdown]
# ## How much water, how often
#
# A duration curve gives the flow that is equalled or exceeded on a share of the days. Drawn from all days
# at once, its low end is set by a few droughts. Vogel and Fennessey (1994) draw a curve for each year
# instead, whose median is the curve of a typical year.

# %% tags=["hide-input"]
if "duration" not in table:
    say(
        not_computed(study, "duration") if study.duration is None else "Not computed: there are too few days."
    )
else:
    curves = duration(record, study.options, np.arange(1, 366) / 366)
    fig, ax = panels()
    for lower, upper, alpha, label in [
        ("dry", "wet", 0.15, "Nine years in ten"),
        ("lower", "upper", 0.4, "90% interval of the median"),
    ]:
        if curves[lower].notna().any():
            ax.fill_between(
                curves.index, curves[lower], curves[upper], color="C0", alpha=alpha, lw=0, label=label
            )
    if curves["median"].notna().any():
        ax.plot(curves["median"], label="Median year")
    ax.plot(curves["record"], "--", color=COLORS[1], label="All days")
    probability_axis(ax, "Share of days on which the flow is equalled or exceeded")
    flow_axis(ax, curves.to_numpy())
    ax.legend(loc="upper right")
    show(
        "duration", fig, "Where the curve of all days sinks below the median year's, droughts are the cause."
    )
    if curves["dry"].notna().any():
        remark = (
            "The limits are those of the median year, and take years as independent. One year in 20 lies "
            "below the dry year and one above the wet: that band does not narrow as the record grows."
        )
    else:
        remark = "Limits for the median year take 5 complete years, and the band of single years takes 19."
    show_rounded("duration", f"Flow equalled or exceeded{in_units}. {remark}")

# %% [markdown]
# ## Low flows and floods
#
# Both curves are log-Pearson type III, fitted by the moments of the logarithms with the record's own skew.
# Years with no flow enter by conditional probability. There is no regional skew, outlier test or historical
# flood, so this is not a Bulletin 17C study. The limits allow for persistence, but not for a wrong choice of
# curve or for errors of gauging.

# %% tags=["hide-input"]
events = [
    ("low_flow", low_name, study.low_flow, study.annual("minima"), study.low_flow_risk),
    ("flood", flood_name, study.flood, study.annual("maxima"), study.flood_risk),
]
fitted = [event for event in events if event[2] and event[3].trend]
if fitted:
    fig, axes = panels(1, len(fitted))
    for ax, (part, name, curve, series, _) in zip(np.atleast_1d(axes), fitted, strict=True):
        low = part == "low_flow"
        observed = np.sort(series.values.dropna())[:: 1 if low else -1]
        position = np.arange(1, curve.n + 1) / (curve.n + 1)
        p = np.geomspace(min(position[0], 1 / curve.table.index[-1]), position[-1], 80)
        ax.plot(position, observed, "o", ms=3, color=GREY, label="Observed")
        ax.plot(p, [hp.low_flow_quantile(observed, each if low else 1 - each) for each in p], label="Fitted")
        limits = curve.table["lower"], curve.table["upper"]
        ax.vlines(1 / curve.table.index, *limits, color="C0", alpha=0.35, lw=4, label="90% interval")
        ax.plot(1 / curve.period, curve.design["flow"], "D", color=COLORS[1], label=name)
        probability_axis(ax, f"Chance of a {'lower' if low else 'higher'} value in a year")
        flow_axis(ax, np.append(observed, curve.table))
        ax.set_title(series.label.capitalize())
        ax.legend(loc="best" if low else "upper right")
    show("frequency", fig, "Frequency curves. Points that stray from a curve at its left end are a warning.")
for part, name, curve, series, _ in events:
    if curve and not varies(series.values.to_numpy()):
        say(f"**The {name}.** The {series.label} are all equal, so there is no curve.")
    elif curve:
        side = "Low" if part == "low_flow" else "High"
        show_rounded(part.replace("_", "-"), f"{side} quantiles of the {series.label}{in_units}.")
    else:
        say(f"**The {name}.** {not_computed(study, part)}")

# %% [markdown]
# ## Does the river remember?
#
# Four views of the same question. A p below 0.05 is evidence, but among this many tests one will often fall
# there by chance.
#
# - **r(1)** is the correlation between one year and the next. It is zero for independent years.
# - **The run test** (Saldarriaga and Yevjevich, 1970) cuts the series at its median. If years are
#   independent, a wet run and the dry run after it last four years on average.
# - **The Hurst test** (Wu, 1997) looks for slow swings. Given r(1), it asks whether they are more than the
#   link between neighbouring years explains.
# - **The trend test** (Mann–Kendall, with Sen's slope) is here because a trend, a new dam or a growing
#   abstraction can pose as persistence, and persistence as a trend. A record alone seldom tells them apart.

# %% tags=["hide-input"]
if "memory" in table:
    scale = "The models use r(1) of the logarithms, or of normal scores where some years have no flow."
    show_rounded("memory", f"{scale} The trend is the change in flow{in_units}.")
tests = {"lag_one": "r(1)", "runs": "run test", "hurst": "Hurst test", "trend": "trend test"}
for kind, series in study.series.items():
    lacking = {}
    for test, name in tests.items():
        if reason := study.skipped.get(f"{kind}_{test}"):
            lacking.setdefault(reason, []).append(name)
    for reason, names in lacking.items():
        say(f"Not computed for the {series.label} ({', '.join(names)}): {plain(reason)}.")

# %% [markdown]
# ## What persistence does to risk
#
# Persistence does not change how often an event happens in the long run. It bunches the events, so the wait
# for the first is longer and the risk over a design life lower (Douglas et al., 2002), but a repeat soon
# after an event is likelier. The *equivalent return period* is the time after an event in which the risk
# reaches that of independent years over one return period (Volpi et al., 2015).
#
# The two-state Markov chain of Douglas et al. remembers only whether last year failed. AR(1), which the
# answers above use, also remembers by how much. Both take r(1) at face value, or as zero if it is negative.

# %% tags=["hide-input"]
at_risk = [(name, risk) for _, name, _, _, risk in events if risk]
if at_risk:
    fig, axes = panels(1, len(at_risk), sharey=True, height=3.6)
    years = np.arange(2 * design_life + 1)
    for ax, (name, risk) in zip(np.atleast_1d(axes), at_risk, strict=True):
        ax.plot(years, risk.independent.model.risk(risk.p, years), color=GREY, label="Independent")
        if risk.rho:
            ax.plot(years, risk.ar1.model.risk(risk.p, years), color="C0", label="AR(1)")
            after = risk.ar1.model.risk(risk.p, years, elapsed=0)
            ax.plot(years, after, "--", color=COLORS[1], label="AR(1), after an event")
        ax.axvline(design_life, color=GREY, lw=0.8, ls=":")
        event = "Running dry" if risk.dry else f"The {name}"
        ax.set(title=f"{event}, ρ = {risk.rho:.2f}", xlabel="Years", ylim=(0, 1.02))
        ax.legend(loc="lower right" if risk.independent.risk > 0.45 else "upper left")
    fig.axes[0].set_ylabel("Chance of at least one event")
    show("risk", fig, "Risk against time. The dotted line is the design life.")
for part, name, _, _, risk in events:
    if risk:
        event = "a year that runs dry, at its observed frequency" if risk.dry else f"the {name}"
        show_rounded(
            f"{part.replace('_', '-')}-risk",
            f"The event is {event}. The last row is a flow{in_units}.",
        )
    else:
        say(f"**The {name}.** {not_computed(study, f'{part}_risk')}")
if daily and (risk := study.low_flow_risk) and risk.ar1.flow > risk.independent.flow:
    say(
        f"> The persistence-adjusted {low_name}, {amount(risk.ar1.flow, record.units)}, is higher than the "
        f"regulatory one, {amount(risk.independent.flow, record.units)}, and does not replace it. In the "
        f"long run the river falls below it in more than one year out of {low_flow_period}."
    )

# %% [markdown]
# ## How long droughts last
#
# Here a drought is a run of years at or below the median (Saldarriaga and Yevjevich, 1970). If years are
# independent, each further year is a toss of a coin. With persistence, long droughts are likelier.

# %% tags=["hide-input"]
if droughts := study.droughts:
    lengths = droughts.at_least
    fig, ax = panels(height=3.4)
    ax.plot(lengths["independent"], color=GREY, label="Independent")
    if droughts.rho:
        ax.plot(lengths["persistent"], color="C0", label=f"AR(1), ρ = {droughts.rho:.2f}")
    ax.plot(lengths["observed"], "o", color=COLORS[1], label="Observed")
    log_axis(ax, "Chance of at least this length")
    ax.set_xlabel("Length of a drought (years)")
    ax.locator_params(axis="x", integer=True)
    ax.legend(loc="lower left")
    level = amount(droughts.observed.level, record.units)
    caption = (
        f"Runs of {study.annual('means').label} at or below {level}: {len(droughts.observed)} observed. One "
        "that a gap or an end of the record cuts short counts at the length seen."
    )
    show("droughts", fig, caption)
    show_table(
        table["droughts"].head(10), 2, "The chance that a drought, once begun, lasts at least so long."
    )
else:
    say(not_computed(study, "droughts"))

# %% [markdown]
# ## How floods cluster
#
# Cut time into boxes of one length, and count the share that hold a flow above a threshold (Wu, 1997). If
# days were independent, that share would at first grow in proportion to the length. It grows more slowly
# when flood days come together. The box dimension is one minus the slope. The further it lies above that of
# independent days, the more the flood days cluster, whether in one long flood or in a wet season.

# %% tags=["hide-input"]
if scaling := study.scaling:
    fig, ax = panels()
    rounded = np.array([float(f"{threshold:.3g}") for threshold in scaling.family.thresholds])
    plot_family(ax, replace(scaling.family, thresholds=rounded), axis_units, reference=scaling.independent)
    show(
        "scaling", fig, "Scaling curves, with those of independent days dashed. The dotted line is one year."
    )
    show_rounded("scaling", f"The thresholds are the flows of one day in 10, 100 and 1,000{in_units}.")
else:
    say(not_computed(study, "scaling"))

# %% [markdown] tags=["classroom"]
# ## Exercises
#
# These are for a daily record of 40 years or more, and `hydropersist analyze` leaves them out of a report.
#
# **1.** How much does the design low flow depend on the years that you happen to have? Compute it from each
# half of the record, and set the gap beside the persistence correction.

# %% tags=["classroom", "solution"]
minima = hp.annual_minima(record, days, year_start=low_flow_year_start)
early, late = (hp.low_flow_quantile(half, 1 / low_flow_period) for half in np.array_split(minima.values, 2))
design = hp.design_low_flow(minima, low_flow_period, model=hp.AR1)

say(
    f"The first half gives {early:,.1f} and the second {late:,.1f}{in_units}, a gap of "
    f"**{abs(late - early):,.1f}**. The correction is **{design.persistent - design.conventional:,.1f}**."
)

# %% [markdown] tags=["classroom"]
# **2.** Why do low-flow years start in April, when water years start in October? Measure the lag-one
# correlation of the annual minima both ways.

# %% tags=["classroom", "solution"]
april, october = (
    hp.lag_one(hp.with_gaps(hp.annual_minima(record, days, year_start=month))) for month in (4, 10)
)

say(
    f"It is {april:.2f} from April and {october:.2f} from October. Where the river is low in autumn, an "
    "October boundary cuts one drought in two and counts it in both years. That looks like persistence."
)

# %% [markdown]
# ## Sources
#
# - Douglas, Vogel & Kroll (2002). Impact of streamflow persistence on hydrologic design. *Journal of
#   Hydrologic Engineering* 7(3), 220–227.
# - Saldarriaga & Yevjevich (1970). *Application of run-lengths to hydrologic series.* Hydrology Paper 40,
#   Colorado State University.
# - Vogel & Fennessey (1994). Flow-duration curves I. *Journal of Water Resources Planning and Management*
#   120(4), 485–504.
# - Volpi, Fiori, Grimaldi, Lombardo & Koutsoyiannis (2015). One hundred years of return period. *Water
#   Resources Research*, doi:10.1002/2015WR017820.
# - Wu (1997). *An inter-scale correlation structure of peak flow series.* PhD thesis, Memorial University of
#   Newfoundland.
