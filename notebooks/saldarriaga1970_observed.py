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

# %% [markdown]
# # Do wet and dry years come in runs?
#
# *Saldarriaga, J. & Yevjevich, V. (1970). Application of run-lengths to hydrologic series. Hydrology Paper
# 40, Colorado State University. Chapters V to VII; the theory is in
# [the first notebook](saldarriaga1970_theory.ipynb).*
#
# Even a tossed coin gives streaks. Are a river's streaks any longer? The paper's test needs only a ruler:
# draw the median across the record, and measure a wet spell plus the dry spell after it. For independent
# years this **total run** averages four years, whatever their distribution. Much more than four, and the
# river remembers.
#
# The authors tried it on five rain gauges and five rivers. We redo their tables and figures, and then ask how
# often the test cries wolf, and how often it misses one.

# %%
import itertools

import numpy as np
import pandas as pd
from matplotlib.lines import Line2D
from scipy import stats

import hydropersist as hp
from hydropersist.compendium import Paper, answer, say, show_table
from hydropersist.methods.runs.independent import correlogram_limits, total_run_limits, two_level_limits
from hydropersist.methods.runs.significance import run_count_p_value, total_runs
from hydropersist.plots.probability_paper import log_axis
from hydropersist.plots.style import GREY, panels, pretty_units

paper = Paper("saldarriaga1970", part="observed")

# %% tags=["parameters"]
record_years = 100  # length of each simulated record
records = 10_000  # simulated records for each correlation
seed = 1970

# %%
LEVELS = np.array([0.3, 0.4, 0.5, 0.6, 0.7])  # q, the probability of a year at or below the level

# %% [markdown]
# ## The records
#
# Where the data folder lacks one of the paper's series, another real record stands in, and every figure says
# so. Rain stands in for rain and flow for flow, the longest record for the longest, whatever the result. A
# stand-in shows the method at work. If it happens to agree with the paper, that confirms nothing. We know of
# no open copy of the five precipitation series, but the paper lists their runs, and we use those too.

# %% tags=["hide-input"]
rain = {
    name: paper.gauge("precip-" + name.lower().replace(" ", "-"))
    for name in ["Chico", "Ord", "Natural Bridge", "Antioch", "Ravenna"]
}
rivers = {
    "St Louis": paper.gauge("tsdl-mississippi-st-louis"),
    "St Lawrence": paper.gauge("tsdl-st-lawrence"),
    "Keokuk": paper.gauge("usgs-05474500"),
    "Göta": paper.gauge("tsdl-gota"),
    "Rhine": paper.gauge("tsdl-rhine"),
}
ashley, trinity = paper.gauge("usgs-09266500"), paper.gauge("tsdl-trinity")

say("\n".join(f"- {source.label}" for source in [*rain.values(), *rivers.values(), ashley, trinity]))

# %% [markdown]
# ## The test, once by hand
#
# Take the Nile at Aswan, which is not in the paper but ships with the package. Mark each year wet or dry, and
# count.

# %%
nile = hp.bundled("nile-aswan")
lengths = [len(list(years)) for _, years in itertools.groupby(nile.flow > nile.flow.median())]
lengths[:12]

# %% [markdown]
# Pair the runs off from the start, and leave out the last pair, whose end we have not seen. The mean
# $\bar N$ of $k$ independent total runs lies within $4 \pm 3.92/\sqrt{k}$ in about 95% of records.

# %%
k = (len(lengths) - 1) // 2
say(f"{k} total runs average {sum(lengths[: 2 * k]) / k:.2f} years. The limit is {4 + 3.92 / k**0.5:.2f}.")

# %% [markdown]
# The test **rejects** independence if the mean is outside those limits. As one call it adds an exact p-value:
# the chance that shuffling the years gives a number of runs so extreme. Under 0.05 rejects too, but near a
# limit the two verdicts can differ.

# %%
test = hp.run_test(nile.flow)
say(f"{test.k} total runs average {test.mean:.2f} years (limit {test.upper:.2f}); p = {test.p_value:.2g}.")

# %% [markdown]
# `hp.runs` lists the runs themselves, each with its **run sum**: for a drought, the water that was missing.

# %% tags=["hide-input"]
droughts = hp.runs(nile.flow).below
worst, units = droughts.sum.argmax(), pretty_units(nile.units)
onset, excess = nile.flow.index[droughts.start[worst]], nile.flow - droughts.level

fig, ax = panels(height=3)
for label, side in [("wet", excess[excess > 0]), ("dry", excess[excess <= 0])]:
    ax.bar(side.index, side, bottom=droughts.level, width=1, label=label)
ax.axvspan(onset - 0.5, onset + droughts.length[worst] - 0.5, color=GREY, alpha=0.2, lw=0, zorder=0)
ax.legend(loc="upper right", ncols=2)
ax.use_sticky_edges = False
ax.set(xlabel="Year", ylabel=f"Annual volume ({units})", xmargin=0.01)
paper.figure(
    "extra-nile",
    fig,
    f"Runs about the median. The greatest deficit (shaded) began in {onset}, lasted {droughts.length[worst]} "
    f"years and came to {droughts.sum[worst]:.0f} × {units}. The early years are nearly all wet: the test "
    "cannot tell such a shift from persistence.",
    data="observed",
    stamp="Data: Nile at Aswan, 1871–1970, which is not in the paper.",
)

# %% [markdown]
# ## Five rain gauges
#
# Table 6.1 of the paper lists every wet run $N^+$ and dry run $N^-$ at the median, so this part needs no
# stand-in. Here are the wet and dry runs at Ord, Nebraska, and then the test at all five stations.

# %%
listed = paper.printed("table-6.1").drop("sum").apply(pd.to_numeric).astype("Int64")


def listed_runs(station):
    return [listed[f"{station} N{sign}"].dropna().to_numpy(int) for sign in "+-"]


wet, dry = listed_runs("Ord")
say(
    f"Wet: {wet.tolist()}\n\nDry: {dry.tolist()}\n\nThe mean total run is {(wet + dry).mean():.2f} years, "
    f"and the limits are 4 ± {3.92 / len(wet) ** 0.5:.2f}."
)

# %% tags=["hide-input"]
rows = []
for station in rain:
    wet, dry = listed_runs(station)
    wide, narrow = (total_run_limits(0.5, len(wet), confidence) for confidence in (0.95, 0.8))
    limits = map(float, [wide.upper, wide.lower, narrow.upper, narrow.lower])
    rows.append([wet.mean(), dry.mean(), wet.mean() + dry.mean(), len(wet), *limits])

printed = paper.printed("table-6.2")
gauged = pd.DataFrame(rows, printed.index, printed.columns)
paper.table("table-6.2", gauged, "Mean runs in years, and their limits, from Table 6.1.", data="printed")
inside = {c: gauged["mean N"].between(gauged[f"lower {c}%"], gauged[f"upper {c}%"]) for c in (95, 80)}


def chance_of_a_run(length, years):
    """The chance that a fair coin gives a run so long, of either side, in so many tosses."""
    shorter = [1]  # ways to cut 0, 1, 2, ... tosses into runs that are all shorter
    for _ in range(years):
        shorter.append(sum(shorter[-(length - 1) :]))
    return 1 - 2 * shorter[-1] / 2**years


bridge_runs = np.concatenate(listed_runs("Natural Bridge"))
longest = int(bridge_runs.max())
so_long = chance_of_a_run(longest, int(bridge_runs.sum()))
paper.finding(
    "rain-independent",
    kind="holds",
    consequence=2,
    data="printed",
    supported=inside[95].all(),
    title="By the runs that the paper lists, independence is not rejected at any of its five rain gauges.",
    text=f"At the median, {inside[95].sum()} of the 5 stations lie inside the 95% limits for independent "
    f"years and {inside[80].sum()} inside the narrower 80% limits, as the paper says. We do not have the "
    "rainfall itself. Not rejected is less than independent: the test has only "
    f"{gauged['k'].min()} to {gauged['k'].max()} total runs to go by, and looks only at their mean. It "
    f"passes Natural Bridge, whose record the authors knew to have changed over time, with a drought of "
    f"{longest} years. A tossed coin gives a run so long in {so_long:.1%} of such "
    "records.",
)

# %% [markdown]
# ## Five rivers
#
# Lakes, snow and groundwater carry water from one year to the next, so rivers should fail the test. The
# simplest memory is a first-order autoregression, **AR(1)**: each year keeps a share $\rho$ of last year's
# departure from the mean. A record estimates $\rho$ by its **lag-one correlation** $r_1$, that of successive
# years. **Whitening** takes this share out again. With $z$ the flow less its mean,
#
# $$\varepsilon_t = z_t - r_1 z_{t-1}$$
#
# should pass the test if the river is AR(1). The paper does not say how it computes $r_1$. We take the
# ordinary correlation of the pairs of successive years, because it gives Section 7.3's values for the Göta
# and the Trinity.


# %%
def flows(source):
    return hp.with_gaps(source.record.flow)


def r1(source):
    r = flows(source).corr(flows(source).shift(), min_periods=3)
    return np.clip(np.nan_to_num(r), -0.9, 0.99)  # only a record of a few years needs this


def whitened(source):
    return hp.whiten(flows(source), r1(source)) if r1(source) else flows(source)


after = hp.run_test(hp.whiten(nile.flow, nile.flow.autocorr()))
say(f"Whitening takes the Nile's mean total run from {test.mean:.2f} years to {after.mean:.2f}.")


# %% tags=["hide-input"]
def outcome(test, series, q, fields):
    """Some fields of a test's result, or blanks where the record is too short to have the runs."""
    try:
        result = test(series, q)
    except ValueError:
        return [np.nan] * len(fields)
    return [getattr(result, field) for field in fields]


printed = paper.printed("table-6.3", index=2)
FIELDS = ["mean_above", "mean_below", "mean", "k", "upper", "lower", "p_value"]
flowing = pd.DataFrame(
    [
        outcome(hp.run_test, (flows if series == "original" else whitened)(rivers[name]), 0.5, FIELDS)
        for name, series in printed.index
    ],
    printed.index,
    [*printed.columns[:6], "p-value"],
)
flowing["r1"] = [r1(rivers[name]) if series == "original" else np.nan for name, series in printed.index]
p_values = flowing["p-value"].map("{:.3f}".format, na_action="ignore").replace("0.000", "below 0.001")
paper.table(
    "table-6.3",
    flowing.assign(**{"p-value": p_values}).rename({n: source.name for n, source in rivers.items()}, level=0),
    "Mean wet, dry and total runs at the median, in years; their number $k$; the two-sided limits; and the "
    "p-value of shuffling.",
    data=list(rivers.values()),
)

# %% [markdown]
# The paper's limits can be checked without its rivers, because they depend only on the printed $k$. How many
# standard errors from 4 are they? For the two-sided test that Section 6.4 names, this **normal deviate**
# should be 1.96.

# %%
reported = printed[["mean N", "k", "upper 95%"]].astype(float)
limits = total_run_limits(0.5, reported["k"])
reported["implied deviate"] = (reported["upper 95%"] - 4) * np.sqrt(reported["k"]) / 2
reported["upper, with 1.96"] = limits.upper
show_table(reported, caption="The paper's own Table 6.3.")

# %% tags=["hide-input"]
rejected = ~reported["mean N"].between(limits.lower, limits.upper)
outside, still_outside = (rejected.xs(series, level="series").sum() for series in ("original", "whitened"))
st_louis = reported.loc["St Louis", "original"]
entry = rivers["St Louis"].entry
lag_one_limit = correlogram_limits(entry.last - entry.first + 1).upper
paper.finding(
    "ninety-percent-limits",
    kind="error",
    consequence=2,
    data="printed",
    title="Table 6.3 uses one-sided limits where the text names a two-sided test.",
    text=f"The limits for the five rivers imply a normal deviate of {st_louis['implied deviate']:.2f}, that "
    "of the paper's one-sided 95% test. Section 6.4 and the whitened series use 1.96. It matters for the "
    f"Mississippi at St Louis, whose mean total run of {st_louis['mean N']:.3f} years is above the printed "
    f"limit of {st_louis['upper 95%']:.3f} but below the two-sided **{st_louis['upper, with 1.96']:.3f}**. "
    f"So the stated test finds persistence in {outside} rivers, not 4. The river may well persist all the "
    f"same: its lag-one correlation, {printed.loc[('St Louis', 'original'), 'r1']}, is above its "
    f"own limit of {lag_one_limit:.2f}. Section 6.7 itself calls its dependence weak.",
)

real = [name for name, source in rivers.items() if source.data == "original"]
recomputed = len(real) == len(rivers)
strays = (flowing["mean N"] > flowing["upper 95%"]) | (flowing["mean N"] < flowing["lower 95%"])
failing = strays if recomputed else rejected
persistent = [name for name in rivers if failing[name, "original"]]
passing = (~failing.xs("whitened", level="series")).sum()
ours = flowing.loc["St Louis", "original"]
one_sided = total_run_limits(0.5, np.fmax(ours["k"], 1), confidence=0.9).upper
st_louis_words = (
    f"The Mississippi at St Louis has a mean total run of {ours['mean N']:.3f} years on our copy (printed "
    f"{st_louis['mean N']:.3f}), {'inside' if ours['mean N'] <= one_sided else 'beyond'} the one-sided limit "
    f"of {one_sided:.3f}; its p-value by shuffling is {ours['p-value']:.2f}."
    if "St Louis" in real
    else "The Mississippi at St Louis, the paper's fourth, is rejected only by a one-sided test."
)
paper.finding(
    "rivers-persist",
    kind="holds",
    consequence=3,
    data=list(rivers.values()) if recomputed else "printed",
    supported=len(persistent) >= 3 and passing == 4,
    title=f"{'On their records' if recomputed else 'By their printed mean runs'}, {len(persistent)} of the 5 "
    f"rivers fail the test of independence, and {passing} of 4 pass it once whitened.",
    text=f"At the median, with two-sided 95% limits, independence is rejected for: "
    f"{', '.join(persistent) or 'none'}. The paper counts four in Section 6.5, and at least three in Section "
    f"6.7. {st_louis_words} A whitened series that passes shows only that "
    "this test finds nothing beyond AR(1). A trend or a shift would also fail the first test.",
)

# %% [markdown]
# ## Five levels at once
#
# The median is only one level. Name any other by the share $q$ of years at or below it. With $p = 1 - q$, the
# limits are
#
# $$\frac{1}{pq}\left(1 \pm 1.96\sqrt{\frac{p^3 + q^3}{k}}\right).$$
#
# In 1970 the practical form of a formula was a sheet of graph paper.

# %% tags=["hide-input"]
COUNTS = np.arange(10, 36, 5)
# For each test: its function, its limits, where a level goes on the x axis, and the two axis labels.
TOTAL = (hp.run_test, total_run_limits, lambda q: q, "Level $q$", r"Mean total run $\bar N$ (years)")
TWO_LEVEL = (
    hp.two_level_test,
    two_level_limits,
    lambda q: 1 - q,
    "$p = 1 - q$",
    r"Mean run $\bar N^*$ (years)",
)


def graph_paper(statistic, count_name):
    _, limits_of, across, xlabel, ylabel = statistic
    q = np.linspace(0.2, 0.8, 61)
    fig, (upper, lower) = panels(2, 1, sharex=True, height=5.4, height_ratios=[3, 1.2])
    for i, k in enumerate(COUNTS):
        limits = limits_of(q, k)
        upper.plot(across(q), limits.upper, f"C{i}", lw=0.9, label=f"{count_name} = {k}")
        upper.plot(across(q), limits.lower, f"C{i}", lw=0.9)
    upper.plot(across(q), limits.expected, "k--", label="expected")
    for n in (50, 100, 150):
        lower.plot(q, n * q * (1 - q), color=GREY, lw=0.9)
        lower.text(0.5, n / 4 - 1, f"{n} years", ha="center", va="bottom", size=8, color=GREY)
    upper.set_ylabel(ylabel)
    lower.set(xlabel=xlabel, ylabel=f"Number of runs {count_name}", xlim=(0.2, 0.8), ylim=(42, 0))
    fig.legend(loc="outside upper center", ncols=7, columnspacing=1.2, handlelength=1.5)
    return fig


paper.figure(
    "fig-5.6",
    graph_paper(TOTAL, "$k$"),
    "Graph paper for the mean total run. Plot your count of runs below, and it picks the pair of 95% limits "
    "above. The grey curves are the counts to expect of independent years.",
    data="theory",
)

# %% [markdown]
# The paper accepts a series as independent if its curve stays between the limits at all five levels. For the
# Nile, that is five calls:

# %%
{float(q): "outside" if hp.run_test(nile.flow, q).outside else "inside" for q in LEVELS}


# %% tags=["hide-input"]
def curve(statistic, values):
    """The mean run, its limits and the count of runs at each level, and where it is outside."""
    fields = ["mean", "lower", "expected", "upper", "k"]
    table = pd.DataFrame([outcome(statistic[0], values, q, fields) for q in LEVELS], LEVELS, fields)
    return table.assign(outside=(table["mean"] < table["lower"]) | (table["mean"] > table["upper"]))


drawn = {}


def across_levels(exhibit, statistic, sources, caption, series=flows):
    _, _, across, xlabel, ylabel = statistic
    curves = [curve(statistic, series(source)) for source in sources]
    drawn[exhibit] = statistic, sources, series, np.array([seen["outside"].sum() for seen in curves])
    fig, axes = panels(2, 2, sharex=True, height=5) if len(sources) > 1 else panels(height=3)
    x = across(LEVELS)
    for ax, source, seen in zip(np.ravel(axes), sources, curves, strict=True):
        ax.fill_between(x, seen["lower"], seen["upper"], color=GREY, alpha=0.2, lw=0, label="95% limits")
        ax.plot(x, seen["expected"], "k--", lw=1, label="independent years")
        ax.plot(x, seen["mean"], "C0o-", label="observed")
        ax.plot(x, seen["mean"].where(seen["outside"]), "C1o", ms=7, label="outside the limits")
        if source.data == "stand-in":
            ax.text(0.5, 0.97, "stand-in", transform=ax.transAxes, ha="center", va="top", size=8, color=GREY)
        for position, count in zip(x, seen["k"].fillna(0), strict=True):
            ax.text(position, 0.02, f"{count:g}", transform=ax.get_xaxis_transform(), ha="center", size=8)
        ax.set(title=source.name + ", whitened" * (series is whitened), xticks=LEVELS)
        ax.margins(0.07, 0.16)
    counts = Line2D([], [], ls="", label=f"numbers: runs, {'$k$' if statistic is TOTAL else '$k^*$'}")
    fig.legend(handles=[*ax.get_legend_handles_labels()[0], counts], loc="outside upper center", ncols=5)
    if len(sources) > 1:
        fig.supylabel(ylabel)
    else:
        ax.set_ylabel(ylabel)
    for ax in np.ravel(axes)[-2:]:
        ax.set_xlabel(xlabel)
    name = "Mean total run" if statistic is TOTAL else "Two-level mean run"
    paper.figure(exhibit, fig, f"{name} at five levels. {caption}", data=sources)


four_gauges = [source for name, source in rain.items() if name != "Natural Bridge"]
four_rivers = [source for name, source in rivers.items() if name != "Rhine"]
bridge, rhine = [rain["Natural Bridge"]], [rivers["Rhine"]]

across_levels("fig-6.1", TOTAL, four_gauges, "The paper found Chico, Ord, Antioch and Ravenna inside.")

# %% tags=["hide-input"]
across_levels("fig-6.2", TOTAL, bridge, "The paper found one point outside at Natural Bridge.")

# %% tags=["hide-input"]
across_levels("fig-6.3", TOTAL, rhine, "The paper accepted the Rhine as independent.")

# %% tags=["hide-input"]
across_levels(
    "fig-6.4", TOTAL, four_rivers, "Persistence lifts the curve. The paper found at least three outside."
)

# %% tags=["hide-input"]
across_levels("fig-6.5", TOTAL, four_rivers, "Whitened, the paper's four rivers were all inside.", whitened)

# %% [markdown]
# ## The two-level test
#
# In independent years, runs above a high level and runs below the matching low one have the same law. Pool
# them: $\bar N^*$ is the mean of the wet runs at $q$ and the dry runs at $1 - q$. With $k^*$ half their
# number, its limits are
#
# $$\frac1q\left(1 \pm 1.96\sqrt{\frac{p}{2k^*}}\right).$$

# %% tags=["hide-input"]
paper.figure(
    "fig-5.7",
    graph_paper(TWO_LEVEL, "$k^*$"),
    "Graph paper for the two-level mean run, plotted against $p$ so that it rises. The grey curves are again "
    "the counts to expect of independent years.",
    data="theory",
)

# %% tags=["hide-input"]
across_levels(
    "fig-6.6", TWO_LEVEL, four_gauges, "The records of Figure 6.1. The paper found all four inside."
)

# %% tags=["hide-input"]
across_levels("fig-6.7", TWO_LEVEL, bridge, "The record of Figure 6.2. By this test the paper accepted it.")

# %% tags=["hide-input"]
across_levels("fig-6.8", TWO_LEVEL, rhine, "The record of Figure 6.3. The paper accepted the Rhine again.")

# %% tags=["hide-input"]
across_levels(
    "fig-6.9", TWO_LEVEL, four_rivers, "The records of Figure 6.4. Persistence lifts this curve too."
)

# %% tags=["hide-input"]
across_levels("fig-6.10", TWO_LEVEL, four_rivers, "Whitened, the paper's four passed again.", whitened)

# %% [markdown]
# ## The chance of a long run
#
# Once a model is accepted, it can say what the record cannot. What share of Ord's droughts last $j$ years or
# more? Count them, and calculate: an independent year is dry with probability one half.

# %%
dry, years = listed_runs("Ord")[1], np.arange(1, 11)
counted = (dry >= years[:, None]).mean(axis=1)

show_table(pd.DataFrame([counted, 0.5 ** (years - 1)], ["counted", "calculated"], years), digits=2)

# %% [markdown]
# Of long runs the record has one example or none, so the counted share wanders and then falls to zero. That
# is the paper's case for calculating drought risk instead of counting it. The next figures make the same
# comparison, at five levels where we have a series.


# %% tags=["hide-input"]
def draw_shares(ax, lengths, law, color, label=None):
    share = np.sum(lengths >= years[:, None], axis=1) / max(len(lengths), 1)
    ax.plot(years, law.sf(years - 1), color=color, lw=1.1, label=label)
    ax.plot(years, np.where(share > 0, share, np.nan), "o--", color=color, lw=0.9, ms=3)


def against_theory(exhibit, source, rhos, law="independent years", station=None):
    rows = len(rhos) + bool(station)
    fig, axes = panels(rows, 2, sharex=True, sharey=True, height=1.1 + 2.4 * rows)
    for ax, (rho, side) in zip(axes[2 * bool(station) :], itertools.product(rhos, SIDES), strict=True):
        for i, q in enumerate(LEVELS):
            lengths = getattr(hp.runs(flows(source), q), side).length
            draw_shares(ax, lengths, hp.AR1(rho).run_length(q, side), f"C{i}", f"$q$ = {q}")
        model = f"ρ = {rho:.3f}" if rho else "independent"
        ax.set_title(f"{SIDES[side]}, {source.name if station else model}")
    caption = f"{source.name}: counted runs, and those calculated for {law}, at five levels."
    handles = ax.get_legend_handles_labels()[0] + [
        Line2D([], [], color="black", lw=1.1, label="calculated"),
        Line2D([], [], color="black", lw=0.9, ls="--", marker="o", ms=3, label="counted"),
    ]
    if station:
        for ax, side, lengths in zip(axes, SIDES, listed_runs(station), strict=False):
            draw_shares(ax, lengths, hp.Independent().run_length(0.5), "C2")
            low, high = np.divide(stats.binom.interval(0.95, len(lengths), 0.5 ** (years - 1)), len(lengths))
            band = ax.fill_between(years, low.clip(1e-4), high.clip(1e-4), color=GREY, alpha=0.2, lw=0)
            ax.set_title(f"{SIDES[side]}, {station} (Table 6.1)")
        band.set_label("95% of counts")
        handles.append(band)
        caption = f"Above, the paper's own runs at {station}, at the median. Below, {caption}"
    for ax in axes:
        log_axis(ax, r"Share lasting $\geq j$ years")
        ax.set(xlabel="Run length $j$ (years)", xticks=years, ylim=(0.003, 1.15))
        ax.minorticks_off()
        ax.label_outer()
    fig.legend(
        handles=handles, loc="outside upper center", ncols=len(handles), columnspacing=1, handlelength=1.6
    )
    if station and source.data != "original":
        paper.figure(exhibit, fig, caption, data="partial", stamp=f"Above: Table 6.1. Below: {source.label}.")
    else:
        paper.figure(exhibit, fig, caption, data=source)


SIDES = {"above": "Wet runs", "below": "Dry runs"}
against_theory("fig-7.1", rain["Ord"], [0], station="Ord")

# %% tags=["hide-input"]
against_theory("fig-7.2", rain["Ravenna"], [0], station="Ravenna")

# %% tags=["hide-input"]
against_theory("fig-7.3", rain["Antioch"], [0], station="Antioch")

# %% tags=["hide-input"]
against_theory("fig-7.4", rivers["Rhine"], [0])

# %% [markdown]
# For persistent rivers the paper interpolates in its appendix. We use the exact law of a typical run,
# because that is what a record counts, at the record's own $r_1$. A stand-in need not be persistent.

# %% tags=["hide-input"]
against_theory("fig-7.5", rivers["Göta"], [r1(rivers["Göta"])], "AR(1)")

# %% tags=["hide-input"]
against_theory("fig-7.6", ashley, [r1(ashley)], "AR(1)")

# %% [markdown]
# For the Trinity the authors also try $r_1$ less 0.10, the correlation of the basin's precipitation, on the
# ground that this part is only sampling noise.

# %% tags=["hide-input"]
corrected = max(r1(trinity) - 0.1, -0.9)
against_theory("fig-7.7", trinity, [r1(trinity), corrected], "two AR(1) models")

# %% [markdown]
# ## Beyond the paper: how good is the test?
#
# A 95% test should reject 5% of independent records. That share is its **size**. The share of persistent
# records that it rejects is its **power**. The paper measures neither, so we simulate.
#
# The table has the paper's two tests and the p-value of shuffling, all at levels read from the sample. Its
# last row is the case that the limits were derived for: a level whose probability is known in advance. The
# **lag-one test**, for comparison, asks whether $r_1$ is outside its own 95% limits.


# %% tags=["hide-input"]
def beyond(mean, limits):
    return (mean < limits.lower) | (mean > limits.upper)


def count_runs(state):
    return state[:, 0] + (state[:, 1:] > state[:, :-1]).sum(axis=1)


def total_rejects(wet, q):
    k, above, below = total_runs(wet)
    return (k == 0) | beyond((above + below) / k.clip(1), total_run_limits(q, k.clip(1)))


def rejections(x):
    """For each test, whether it rejects each record (rows) at each level (columns)."""
    wet = x > np.quantile(x, LEVELS, axis=1)[..., None]
    verdicts = {"mean total run": [], "two-level": [], "shuffling": []}
    for q, high, low in zip(LEVELS, wet, ~wet[::-1], strict=True):
        pooled, above = count_runs(high) + count_runs(low), high[0].sum()
        mean = (high.sum(axis=1) + low.sum(axis=1)) / pooled
        p_value = run_count_p_value(count_runs(high) + count_runs(~high), above, x.shape[1] - above)
        verdicts["mean total run"].append(total_rejects(high, q))
        verdicts["two-level"].append(beyond(mean, two_level_limits(q, pooled / 2)))
        verdicts["shuffling"].append(p_value <= 0.05)
    return {name: np.transpose(columns) for name, columns in verdicts.items()}


def lag_one_rejects(x):
    return beyond(hp.lag_one(x), correlogram_limits(x.shape[1]))


# %%
noise = np.random.default_rng([seed, 0]).standard_normal((records, record_years))
false_alarms = rejections(noise)
false_alarms["mean total run, true level known"] = np.transpose(
    [total_rejects(noise > stats.norm.ppf(q), q) for q in LEVELS]
)
size = pd.DataFrame(
    [[*100 * alarms.mean(axis=0), 100 * alarms.any(axis=1).mean()] for alarms in false_alarms.values()],
    pd.Index(false_alarms, name="test"),
    [*(f"q {q}" for q in LEVELS), "any of five"],
)

# %% tags=["hide-input"]
paper.table(
    "extra-size",
    size.round(1),
    f"Per cent of {records:,} independent records of {record_years} years that each test rejects. The "
    f"standard error of 5% is {100 * np.sqrt(0.05 * 0.95 / records):.1f}. The lag-one test rejects "
    f"{100 * lag_one_rejects(noise).mean():.1f}.",
    data="theory",
)
total = size.loc["mean total run"]
paper.finding(
    "true-size",
    kind="beyond",
    consequence=2,
    data="theory",
    supported=total["q 0.3"] < 3 and total["any of five"] > 7,
    title="The run test raises too few false alarms away from the median, and too many at five levels.",
    text=f"A 95% test should reject 5% of independent records. Of simulated {record_years}-year records, "
    f"this one rejects {total['q 0.5']:.1f}% at the median and {total['q 0.3']:.1f}% at the 30% level. A "
    "level taken from the sample fixes the number "
    "of wet years, and so removes variance that the limits allow for. Requiring all five levels to be "
    f"inside, as the paper does, rejects **{total['any of five']:.1f}%**, and the two-level test "
    f"{size.loc['two-level', 'any of five']:.1f}%. One point outside is weak evidence.",
)

# %% [markdown]
# Now give the records a memory.

# %%
power = {}
for i, rho in enumerate([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]):
    x = hp.gaussian_ar1(rho, noise.shape, np.random.default_rng([seed, 1, i])) if rho else noise
    verdicts = rejections(x)
    power[rho] = {
        "lag-one correlation": lag_one_rejects(x).mean(),
        "total run, median": verdicts["mean total run"][:, 2].mean(),
        "total run, any of five levels": verdicts["mean total run"].any(axis=1).mean(),
        "two-level, any of five levels": verdicts["two-level"].any(axis=1).mean(),
        "shuffling, median": verdicts["shuffling"][:, 2].mean(),
    }
power = 100 * pd.DataFrame(power).T

# %% tags=["hide-input"]
fig, ax = panels(height=3.8)
for name, marker in zip(power, "os^vD", strict=True):
    ax.plot(power[name], marker=marker, label=name, lw=1.2)
ax.axhline(5, color=GREY, ls=":", lw=1, label="5%")
ax.set(xlabel="True lag-one correlation ρ", ylabel="Independence rejected (% of records)", ylim=(0, 102))
ax.legend(loc="upper left")
paper.figure(
    "extra-power",
    fig,
    f"Power against Gaussian AR(1) in {record_years} years. A curve that starts above the dotted 5% buys "
    "some of its power with false alarms.",
    data="theory",
)

# %% [markdown]
# The paper's last step is to accept AR(1) because the whitened series passes. Would a river with quite
# another kind of memory fail? Try **long memory**, whose correlations die away far more slowly:
# fractional Gaussian noise with a Hurst coefficient of 0.8, where 0.5 would be independence.

# %%
long_memory = hp.fractional_gaussian_noise(0.8, noise.shape, np.random.default_rng([seed, 2]))


def shocks(x):
    return x[:, 1:] - hp.lag_one(x)[:, None] * x[:, :-1]


caught = rejections(shocks(long_memory))["mean total run"]

# %% tags=["hide-input"]
paper.finding(
    "low-power",
    kind="beyond",
    consequence=3,
    data="theory",
    supported=power.loc[0.3, "total run, median"] < 60 and caught[:, 2].mean() < 0.5,
    title="Passing the run test is weak evidence, for independence or for AR(1).",
    text=f"In {record_years} years with ρ = 0.3, the run test at the median finds the persistence "
    f"**{power.loc[0.3, 'total run, median']:.0f}%** of the time, and the lag-one test "
    f"{power.loc[0.3, 'lag-one correlation']:.0f}%. Records with long memory (Hurst coefficient 0.8), "
    f"whitened as if they were AR(1), pass at the median {100 * (1 - caught[:, 2].mean()):.0f}% of the time, "
    f"and at all five levels {100 * (1 - caught.any(axis=1).mean()):.0f}%.",
)

# %% [markdown]
# ## What a referee would say
#
# **The test is simple and robust.** It needs no distribution and shrugs off an outlier. In the paper's
# records it detects no memory in rain, and much in the rivers that drain great lakes.
#
# **Say whether Table 6.3 is one-sided, and correct Table 6.6.** The verdict on one river turns on the first.
# The second, in the audit below, does not follow from its own formula.
#
# **"Not rejected" is not "accepted".** Reducing each year to wet or dry throws information away, and a
# century is short. A series can pass with enough persistence to matter for a long drought (exercise 2).
#
# **Choose the level before looking.** Five looks give five chances of a false alarm.
#
# ## Exercises
#
# **1.** The Nile's flow dropped around 1899. Remove the means before and after that year, and test again.

# %% tags=["solution"]
steady = hp.run_test(nile.flow - nile.flow.groupby(nile.flow.index >= 1899).transform("mean"))

answer(
    f"The mean total run falls from {test.mean:.2f} to **{steady.mean:.2f}** years, with p = "
    f"{steady.p_value:.2f}. One shift accounts for most of the long runs, which is why the paper asks for "
    "records with no such change."
)

# %% [markdown]
# **2.** A river with $\rho = 0.2$ usually passes as independent. By how much would you then underrate the
# chance that a drought below the 30% level lasts five years?

# %% tags=["solution"]
truth, belief = (model.run_length(0.3, "below").sf(4) for model in (hp.AR1(0.2), hp.Independent()))

answer(
    f"At the median, {record_years} years of it pass {100 - power.loc[0.2, 'total run, median']:.0f}% of the "
    f"time. You would say {belief:.1%}, and the truth is {truth:.1%}: **{truth / belief:.1f} times** as much."
)

# %% [markdown]
# **3.** Move the decimal point of the Nile's wettest year, as a typist might. What happens to $r_1$, and to
# the run test?

# %% tags=["solution"]
mistyped = nile.flow.mask(nile.flow == nile.flow.max(), 10 * nile.flow)

answer(
    f"$r_1$ falls from {hp.lag_one(nile.flow):.2f} to **{hp.lag_one(mistyped):.2f}**. The mean total run was "
    f"{test.mean:.2f} years and is {hp.run_test(mistyped).mean:.2f}. This is what the lost power buys."
)

# %% [markdown]
# ## Appendix: the audit
#
# ### The rain gauges

# %% tags=["hide-input"]
paper.table(
    "table-6.1",
    pd.concat([listed, listed.sum().to_frame("sum").T]).rename_axis("j"),
    "Lengths in years of the wet (N+) and dry (N−) runs as printed, with our sums.",
    data="printed",
    folded=True,
)
sums = paper.printed("table-6.1").loc[["sum"]]
paper.check_table("table-6.1", sums, [listed.sum()], data="printed", exact=True, counts_as="identity")
unlisted = []
for station, source in rain.items():
    span = source.entry.last - source.entry.first + 1
    paper.check(f"years between the dates of {station}", span, data="printed", exact=True, counts_as="count")
    unlisted.append(span - np.sum(listed_runs(station)))

printed = paper.printed("table-6.2")
margins = 2 * np.outer(printed["k"].astype(float) ** -0.5, [1.96, -1.96, 1.28, -1.28])  # Eq. 6.1
paper.check_table("table-6.2", printed.iloc[:, :3], gauged, data="printed")
paper.check_table("table-6.2", printed[["k"]], gauged, data="printed", exact=True, counts_as="count")
paper.check_table("table-6.2", printed.iloc[:, 4:], gauged, data="printed", as_authors=4 + margins)
paper.check("normal deviate for 80%", stats.norm.ppf(0.9), data="theory", counts_as="identity")
paper.finding(
    "table-6.2-slips",
    kind="error",
    consequence=1,
    data="printed",
    title="Table 6.2 counts one run too few at Ord.",
    text=f"Table 6.1 lists {gauged.loc['Ord', 'k']} total runs for Ord, and the means of Table 6.2 use them "
    f"all, but its count and limits are for {printed.loc['Ord', 'k']}. No verdict changes.",
)

# %% [markdown]
# ### The rivers
#
# The text says that unfinished first and last runs are included, but the sums behind Tables 6.1 and 6.3 fall
# short of their records. We took our rule of leaving out the last pair from those sums.
#
# A year just beside the median can join two runs or split one. Move the level past a few neighbouring
# values, and watch.


# %% tags=["hide-input"]
def nudged(source, places):
    """Mean total run at the level so many distinct values above the median."""
    series = flows(source)
    distinct = np.unique(series.dropna())
    middle = np.searchsorted(distinct, series.median(), side="right") - 1
    below = (series <= distinct.take(middle + places, mode="clip")).sum()
    return outcome(hp.run_test, series, (below - 0.5) / max(series.count() - 1, 1), ["mean"])[0]


places = range(-2, 3)
firmness = pd.DataFrame([[nudged(source, n) for n in places] for source in rivers.values()], columns=places)
firmness.index = pd.Index([source.name for source in rivers.values()], name="places from the median")
show_table(firmness, caption="Mean total run in years, at the median (0) and at the values next to it.")


# %% tags=["hide-input"]
def as_counted_in_1970(series):
    """Ties count as wet, and the first column is for the side on which the record opens."""
    values = np.asarray(series)
    # Upside down, a tie falls on the wet side.
    dry, wet, total, k = outcome(hp.run_test, -values, 0.5, FIELDS[:4])
    return [wet, dry, total, k] if values[0] >= np.nanmedian(values) else [dry, wet, total, k]


printed = paper.printed("table-6.3", index=2)
for name, source in rivers.items():
    own = printed.loc[[name]]
    theirs = [
        as_counted_in_1970((flows if kind == "original" else whitened)(source)) for _, kind in own.index
    ]
    paper.check_table(
        "table-6.3",
        own.iloc[:, :4],
        flowing,
        data=source,
        exact=[[False, False, False, True]] * len(own),
        as_authors=theirs,
        reading="ties-and-columns",
    )
    paper.check_table("table-6.3", own[["r1"]], flowing, data=source)
    paper.check(f"years at {name}", flows(source).count(), data=source, exact=True, counts_as="count")

counts = paper.rows.query("reading == 'ties-and-columns' and data == 'original'")
by_rule, by_ours = counts["as_authors_verdict"] == "inferred", counts["verdict"] == "reproduced"
missed = dict.fromkeys(
    counts.loc[~by_rule, "quantity"].str.extract("river (.*);")[0].str.replace(", series", "")
)
basis = [rivers[name] for name in real or rivers]
paper.finding(
    "ties-and-columns",
    kind="data",
    consequence=1,
    data=basis,
    title="Table 6.3 seems to count a year on the median as wet, and to call the opening side positive."
    if real
    else "Our reading of how Table 6.3 counts its runs can be checked only on the paper's rivers.",
    text="The paper defines a value on the level as dry, and so do we. We infer two other habits from its "
    "table: such a value counts as wet, and the column for wet runs holds the runs of whichever side the "
    "record opens with. "
    + (
        f"With both, {by_rule.sum()} of the {len(counts)} means and counts come out, against {by_ours.sum()}."
        if real
        else "This run has none of those rivers."
    ),
)
paper.finding(
    "level-and-ends",
    kind="unknown" if missed else "beyond",
    consequence=1,
    data=basis,
    title="Some mean runs of Table 6.3 do not come out, and a few values near the median could be why."
    if missed
    else "A mean run turns on the few values nearest the median.",
    text=(
        f"Our reading misses some numbers of these rows: {', '.join(missed)}. Our copies may differ a little "
        "from the authors', but we have not shown that. "
        if missed
        else ""
    )
    + "In the records of this run, moving the level by up to two values changes a mean total run by as much "
    f"as {firmness.sub(firmness[0], axis=0).abs().max(axis=None):.2f} years.",
)

k, is_original = reported["k"], reported.index.get_level_values("series") == "original"
margin = np.where(is_original, 1.645, 1.96) * 2 / np.sqrt(k)
limits = total_run_limits(0.5, k)
paper.check_table(
    "table-6.3",
    printed[["upper 95%", "lower 95%"]],
    np.c_[limits.upper, limits.lower],
    data="printed",
    as_authors=np.c_[4 + margin, 4 - margin],
    reading=np.where(np.c_[is_original, is_original], "ninety-percent-limits", ""),
)

# %% tags=["hide-input"]
paper.check("r1 of the Göta in Section 7.3", r1(rivers["Göta"]), data=rivers["Göta"])
paper.check("r1 of the Göta in the caption", r1(rivers["Göta"]), data=rivers["Göta"])
paper.check("r1 of Ashley Creek", r1(ashley), data=ashley)
paper.check("r1 of the Trinity", r1(trinity), data=trinity)
paper.check("r1 of the Trinity less that of its precipitation", corrected, data=trinity, counts_as="identity")
quoted = paper.printed("prose-observed", 0).set_index("quantity")["printed"]
tabled = paper.printed("table-6.3", 2).xs("original", level="series")["r1"]
ours = [
    f"{name}, {r1(source):.4f} for {float(tabled[name]):.3f}"
    for name, source in rivers.items()
    if source.data == "original" and tabled[name]
]
paper.finding(
    "several-correlations",
    kind="unknown",
    consequence=1,
    data=basis if real else "printed",
    title="The correlations of Table 6.3 do not quite come out, and the Göta has three."
    if real
    else "The paper gives three lag-one correlations for the Göta.",
    text=f"For the Göta's lag-one correlation Section 7.3 has {quoted['r1 of the Göta in Section 7.3']}, "
    f"Figure 7.5 has {quoted['r1 of the Göta in the caption']} and Table 6.3 has {tabled['Göta']}. We do not "
    "know which estimator or years that table used. "
    + (f"Ours against it: {'; '.join(ours)}." if ours else "Comparing it with ours needs the rivers."),
)

# %% [markdown]
# ### The tables of limits

# %% tags=["hide-input"]
printed = paper.printed("table-6.4")
q = printed.index.astype(float).to_numpy()
factors = pd.DataFrame(np.c_[1 / (q * (1 - q)), np.sqrt((1 - q) ** 3 + q**3)], printed.index, printed.columns)
paper.table("table-6.4", factors, "The two factors of the limits.", data="theory", folded=True)
paper.check_table("table-6.4", printed.iloc[:, :1], factors, data="theory", counts_as="identity")
paper.check_table("table-6.4", printed.iloc[:, 1:], factors, data="theory")

printed = paper.printed("table-6.5", index=2)
limits = total_run_limits(q[:7], COUNTS[:, None])
bounds = pd.DataFrame(
    np.stack([limits.upper, limits.lower], 1).reshape(12, 7), printed.index, printed.columns
)
paper.table(
    "table-6.5",
    bounds,
    "95% limits of the mean total run, the same at $1 - q$.",
    data="theory",
    digits=3,
    folded=True,
)
mean, spread = factors.iloc[:7, 0].round(2).to_numpy(), factors.iloc[:7, 1].round(4).to_numpy()
by_table = [mean * (1 + sign * 1.96 * spread / np.sqrt(k)) for k in COUNTS for sign in (1, -1)]
paper.check_table("table-6.5", printed, bounds, data="theory", as_authors=by_table)
largest_gap = (printed.astype(float) - bounds).abs().max(axis=None)
paper.finding(
    "hand-rounding",
    kind="unknown",
    consequence=1,
    data="printed",
    title="Many printed limits of the run test are a few units out in the last digit.",
    text=f"In Table 6.5 the largest gap from the formula is {largest_gap:.3f} years, and Tables 6.2 and 6.3 "
    "have smaller ones of the same kind. The rounded factors of Table 6.4 explain only a few. A slide rule "
    "would do it, but that is a guess. No verdict changes.",
)

# %% tags=["hide-input"]
printed = paper.printed("table-6.6")
p = printed.index.astype(float).to_numpy()[:, None]
limits = two_level_limits(1 - p, COUNTS)
sides = {
    side: pd.DataFrame(getattr(limits, side), printed.index, printed.columns) for side in ("upper", "lower")
}
table = pd.concat(sides, names=["limit"]).swaplevel().sort_index(level="p", sort_remaining=False)
table.insert(0, "mean", np.repeat(limits.expected[:, 0], 2))
paper.table(
    "table-6.6",
    table,
    "Mean and 95% limits of the two-level mean run, by Eq. 6.6.",
    data="theory",
    folded=True,
)
theirs = 2 / (1 - p) + 1.96 * np.sqrt(p / (2 * COUNTS))
paper.check_table(
    "table-6.6", printed, limits.upper, data="theory", as_authors=theirs, reading="two-level-table"
)

misfit = (printed.astype(float) - theirs).abs()
paper.finding(
    "two-level-table",
    kind="error",
    consequence=2,
    data="printed",
    title="The limits of the two-level test in Table 6.6 do not follow from its formula.",
    text=f"At the median with 10 runs of each kind the table has {printed.loc['0.50', 'k* 10']} years, where "
    f"the upper limit of Eq. 6.6 is **{sides['upper'].loc['0.50', 'k* 10']:.3f}**. "
    f"{(misfit <= 0.002).sum(axis=None)} of its {misfit.size} numbers are within 0.002 of "
    "2/q + 1.96 √(p/2k\\*): the mean is doubled, and the margin is not divided by q. A river would need a "
    f"lag-one correlation of {np.cos(np.pi / float(printed.loc['0.50', 'k* 10'])):.2f} for its mean run to "
    "reach that limit. Our scan has only dashes for the rest of the table, and no pictures, so we cannot say "
    "whether the paper's figures used these numbers. Ours use Eq. 6.6.",
)
chico, gota = paper.printed("table-6.2").loc["Chico"], paper.printed("table-6.3", 2).loc["Göta", "whitened"]
paper.finding(
    "misread-digits",
    kind="scan",
    consequence=1,
    data="printed",
    title="A few digits of Chapter VI look misread.",
    text=f"In Table 6.2 Chico's mean dry run reads {chico['mean N-']}; its runs and its printed total give "
    f"{gauged.loc['Chico', 'mean N-']:.3f}. Ravenna's wet and dry runs are exchanged between Tables 6.1 and "
    "6.2, which two signs misread in a heading would do. In Table 6.3 the whitened Göta's "
    f"{gota['mean N+']} and {gota['mean N-']} do not add up to its {gota['mean N']}. With 2.242 for the "
    f"first and 4.454 for the sum they would, and would be whole years over its {gota['k']} runs. The "
    f"Rhine's limits are not symmetric about 4, and {(misfit > 0.002).sum(axis=None)} cells of Table 6.6 "
    "break that table's own pattern.",
)

# %% [markdown]
# ### The paper's claims
#
# Each is tested, and if it holds tested again on a *control*, a case in which it should be false. Our usual
# control is the same record averaged over five years, as a lake might smooth it. For Chapter VII it is the
# law of quite another $\rho$. A claim that holds on a stand-in shows that the lesson carries over, and one
# that fails there says nothing against the paper.


# %% tags=["hide-input"]
def places_outside(means):
    """The stations or rivers whose mean total run is outside the two-sided 95% limits."""
    low, _, high = total_run_limits(0.5, means["k"].fillna(1))
    return list(means.index[(means["mean N"] < low) | (means["mean N"] > high)])


paper.claim(
    "table-6.1",
    "The unfinished first and last runs are included.",
    section="6.3",
    data="printed",
    test=lambda missing: max(missing) == 0,
    on=unlisted,
    evidence=f"Each station's runs fall short of its record, by {min(unlisted)} to {max(unlisted)} years.",
)
printed_means = {series: reported.xs(series, level="series") for series in ("original", "whitened")}
paper.claim(
    "table-6.2",
    "All five rain gauges are inside the 95% limits.",
    section="6.3",
    data="printed",
    test=lambda means: not places_outside(means),
    on=gauged,
    control=("the five rivers", printed_means["original"]),
    evidence=f"From the listed runs, {inside[95].sum()} are.",
)
paper.claim(
    "table-6.2",
    "Natural Bridge alone is outside the 80% limits.",
    section="6.3",
    data="printed",
    test=lambda within: list(within.index[~within]) == ["Natural Bridge"],
    on=inside[80],
    control=("the 95% limits", inside[95]),
    evidence=f"From the listed runs, outside: {', '.join(gauged.index[~inside[80]])}.",
)
our_means = {series: flowing.xs(series, level="series") for series in printed_means}
for words, means, data in [
    ("By the printed means", printed_means, "printed"),
    ("On the records", our_means, list(rivers.values())),
]:
    for claim, series, rival, wanted in [
        ("only the Rhine passes the two-sided test", "original", "whitened", 4),
        ("the four whitened series pass", "whitened", "original", 0),
    ]:
        names = [name if data == "printed" else rivers[name].name for name in places_outside(means[series])]
        paper.claim(
            "table-6.3",
            f"{words}, {claim}.",
            section="6.5",
            data=data,
            test=lambda means, wanted=wanted: places_outside(means) == list(rivers)[:wanted],
            on=means[series],
            control=(f"the {rival} series", means[rival]),
            evidence=f"Outside the limits: {'; '.join(names) or 'none'}.",
        )


# %% tags=["hide-input"]
def smoothed(values):
    return pd.Series(values).rolling(5, min_periods=1).mean()


def points_outside(statistic, records):
    return np.array([curve(statistic, values)["outside"].sum() for values in records])


ALL_INSIDE = ("inside the limits at all five levels", lambda points: not points.any())
for exhibit, section, subject, (verdict, rule) in [
    ("fig-6.1", "6.6", "The four rain gauges are", ALL_INSIDE),
    ("fig-6.2", "6.6", "Natural Bridge is", ("outside at one level", lambda points: points[0] == 1)),
    ("fig-6.3", "6.7", "The Rhine is", ALL_INSIDE),
    ("fig-6.4", "6.7", "At least three rivers are", ("outside", lambda points: (points > 0).sum() >= 3)),
    ("fig-6.5", "6.7", "The four whitened rivers are", ALL_INSIDE),
    ("fig-6.6", "6.8", "The four rain gauges are", ALL_INSIDE),
    ("fig-6.7", "6.8", "Natural Bridge is", ALL_INSIDE),
    ("fig-6.8", "6.8", "The Rhine is", ALL_INSIDE),
    ("fig-6.9", "6.8", "All four rivers are", ("outside", lambda points: points.all())),
    ("fig-6.10", "6.8", "The four whitened rivers are", ALL_INSIDE),
]:
    statistic, sources, series, points = drawn[exhibit]
    if verdict == "outside":
        control = "the whitened records", points_outside(statistic, map(whitened, sources))
    else:
        control = "five-year means", points_outside(statistic, [smoothed(series(s)) for s in sources])
    tally = "; ".join(f"{source.name}, {count}" for source, count in zip(sources, points, strict=True))
    paper.claim(
        exhibit,
        f"{subject} {verdict}.",
        section=section,
        data=sources,
        test=rule,
        on=points,
        control=control,
        evidence=f"Levels outside, of five: {tally}.",
    )


# %% tags=["hide-input"]
def counted_shares(x, levels):
    """The share of runs that last 2 to 10 years or more, by side and level, and then by record (row of x)."""
    cuts = np.quantile(x[:, ~np.isnan(x[0])], levels, axis=1)[..., None]
    state, counts = np.concatenate([x > cuts, x <= cuts]).reshape(-1, x.shape[1]), []
    for _ in years:
        counts.append(count_runs(state))
        state = state & np.pad(state[:, 1:], [(0, 0), (0, 1)])  # a year shorter
    return (np.transpose(counts[1:] / counts[0].clip(1))).reshape(2 * len(levels), len(x), -1)


def p_of_misfit(values, levels, rho):
    """How often AR(1) records of the same length and gaps stray as far from the calculated lines."""
    values = np.asarray(values, float)
    others = hp.gaussian_ar1(
        rho, (1 + records // (4 * len(levels)), len(values)), np.random.default_rng([seed, 5])
    )
    shares = counted_shares(np.vstack([values, others + 0 * values]), levels)
    laws = np.array([hp.AR1(rho).run_length(q, side).sf(years[:-1]) for side in SIDES for q in levels])
    # On the arcsine scale, large and small shares have about the same error.
    misfit = ((np.arcsin(np.sqrt(shares)) - np.arcsin(np.sqrt(laws))[:, None]) ** 2).sum(axis=(0, 2))
    return np.mean(misfit >= misfit[0])


def sampling_error_claim(exhibit, data, values, levels, rhos):
    law = "AR(1)" if any(rhos) else "independent years"
    claim = f"The counted runs depart from the law of {law} only by sampling error."
    place = {"section": "7.3" if any(rhos) else "7.2", "data": data}
    rival = 0 if rhos[0] > 0.4 else 0.7
    p_value = min(p_of_misfit(values, levels, rho) for rho in rhos)
    p_rival, p_middling = (p_of_misfit(values, levels, rho) for rho in (rival, 0.3))
    evidence = (
        f"Of records simulated by that law, {p_value:.0%} stray as far; over 5% counts. By the law of "
        f"ρ = 0.3 it is {p_middling:.1%}, and by that of ρ = {rival}, {p_rival:.1%}."
    )
    if min(p_value, p_rival) > 0.05:
        paper.untestable(exhibit, claim, **place, reason=f"The runs are too few to tell. {evidence}")
    else:
        control = f"the law of ρ = {rival}", p_rival
        paper.claim(
            exhibit, claim, **place, test=lambda p: p > 0.05, on=p_value, control=control, evidence=evidence
        )


for exhibit, station in [("fig-7.1", "Ord"), ("fig-7.2", "Ravenna"), ("fig-7.3", "Antioch")]:
    in_turn = np.ravel(listed_runs(station), order="F")
    is_wet = np.repeat(np.arange(len(in_turn)) % 2 == 0, in_turn)
    sampling_error_claim(exhibit, "printed", is_wet, [1 - is_wet.mean()], [0])
for exhibit, source, rhos in [
    ("fig-7.4", rivers["Rhine"], [0]),
    ("fig-7.5", rivers["Göta"], [r1(rivers["Göta"])]),
    ("fig-7.6", ashley, [r1(ashley)]),
    ("fig-7.7", trinity, [r1(trinity), corrected]),
]:
    sampling_error_claim(exhibit, source, flows(source), LEVELS, rhos)

# The standard error of a counted share: for wet and dry runs, at levels ever further from the median.
q = np.array([0.5, 0.6, 0.7])[:, None]
chance = np.array([1 - q, q]) ** years[:-1]
absolute = np.sqrt(chance * (1 - chance) / (record_years * q * (1 - q)))
relative = (absolute / chance).mean(axis=0)
paper.claim(
    "text",
    "Counted shares grow less reliable with the length of the run, and away from the median.",
    section="7.2",
    data="theory",
    test=lambda error: (np.diff(error, axis=0) > 0).all() and (np.diff(error, axis=1) > 0).all(),
    on=relative,
    control=("the errors as differences", absolute.mean(axis=0)),
    evidence=f"Relative to the chance itself, the standard error in {record_years} independent years is "
    f"{relative[0, 0]:.0%} for two years at the median, {relative[0, 3]:.0%} for five, and "
    f"{relative[2, 3]:.0%} for five at q = 0.7.",
)

# %% tags=["hide-input"]
for exhibit, section, name in [("fig-5.6", "5.4", "mean total run"), ("fig-5.7", "5.5", "two-level")]:
    paper.claim(
        exhibit,
        "Asking the whole curve to stay inside the limits is a test at the 95% level.",
        section=section,
        data="theory",
        test=lambda per_cent: 3 <= per_cent <= 7,
        on=size.loc[name, "any of five"],
        evidence=f"At five levels it rejects {size.loc[name, 'any of five']:.1f}% of independent records of "
        f"{record_years} years. We allow 3% to 7%.",
    )


def rejected_share(x):
    return total_rejects(x > np.median(x, axis=1, keepdims=True), 0.5).mean()


ar1 = hp.gaussian_ar1(0.5, noise.shape, np.random.default_rng([seed, 3]))
shuffled = np.random.default_rng([seed, 4]).permuted(ar1, axis=1)
alarms, found, found_shuffled = map(rejected_share, (noise, ar1, shuffled))
left, left_shuffled = rejected_share(shocks(ar1)), rejected_share(shocks(shuffled))
for passage, section in [("abstract", "abstract"), ("conclusions", "8 (1)")]:
    paper.claim(
        passage,
        "The mean run tells independent series from persistent ones.",
        section=section,
        data="theory",
        test=lambda share: alarms <= 0.07 and share > 0.5,
        on=found,
        control=("the persistent records shuffled", found_shuffled),
        evidence=f"At the median it rejects {alarms:.0%} of independent records of "
        f"{record_years} years, and {found:.0%} with ρ = 0.5. We ask for at most 7%, and more "
        f"than half. With ρ = 0.2 it rejects only {power.loc[0.2, 'total run, median']:.0f}%.",
    )
paper.claim(
    "conclusions",
    "The test tells AR(1) from independence: such a series fails it, and passes once whitened.",
    section="8 (2)",
    data="theory",
    test=lambda shares: shares[0] > 0.5 and shares[1] <= 0.07,
    on=(found, left),
    control=("the same records shuffled", (found_shuffled, left_shuffled)),
    evidence=f"With ρ = 0.5 it rejects {found:.0%} of records before whitening, and {left:.0%} after.",
)
paper.claim(
    "conclusions",
    "The test tells whether a persistent series is AR(1): if the whitened series passes, the model stands.",
    section="6.4, 8 (2)",
    data="theory",
    test=lambda share: share > 0.5,
    on=caught[:, 2].mean(),
    evidence=f"It should then reject most records with long memory (Hurst coefficient 0.8), once whitened. "
    f"It rejects {caught[:, 2].mean():.0%}.",
)
changed = {
    "run": false_alarms["mean total run"][:1000] != rejections(np.exp(noise[:1000]))["mean total run"],
    "lag-one": lag_one_rejects(noise[:1000]) != lag_one_rejects(np.exp(noise[:1000])),
}
for passage, section in [("abstract", "abstract"), ("conclusions", "8 (3)")]:
    paper.claim(
        passage,
        "The test of independence does not depend on the distribution of the values.",
        section=section,
        data="theory",
        test=lambda flips: not flips.any(),
        on=changed["run"],
        control=("the lag-one test", changed["lag-one"]),
        evidence=f"Making {len(changed['run']):,} normal records lognormal changes {changed['run'].sum()} of "
        f"its verdicts, and {changed['lag-one'].sum()} of the lag-one test's.",
    )

dry = ar1 <= np.median(ar1, axis=1, keepdims=True)
five_dry = np.lib.stride_tricks.sliding_window_view(dry, 5, axis=1).all(axis=2)
rhos = np.linspace(-0.9, 0.9, 19)
chances = [hp.AR1(rho).run_length(0.5, "below").sf(4) for rho in rhos]
estimates = {
    "counted": count_runs(five_dry) / count_runs(dry),
    "calculated": np.interp(hp.lag_one(ar1), rhos, chances),
    "independent": 0.5**4,
}
truth = hp.AR1(0.5).run_length(0.5, "below").sf(4)
error = {name: np.sqrt(np.mean((value - truth) ** 2)) for name, value in estimates.items()}
paper.claim(
    "conclusions",
    "Calculating the chance of a long drought from a fitted model is better than counting.",
    section="7.2, 8 (7)",
    data="theory",
    test=lambda name: error[name] < error["counted"],
    on="calculated",
    control=("calculating as if the years were independent", "independent"),
    evidence=f"With ρ = 0.5, a drought below the median lasts five years with chance {truth:.3f}. From "
    f"{record_years} years, the root mean square error is {error['counted']:.3f} by counting and "
    f"{error['calculated']:.3f} by fitting AR(1), which here is the true model.",
)

# %% [markdown]
# ### Scorecard

# %%
paper.scorecard()
