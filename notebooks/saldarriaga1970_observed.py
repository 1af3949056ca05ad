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
from scipy import stats

import hydropersist as hp
from hydropersist.compendium import Paper, say, show_table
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
# so. We know of no open copy of the five precipitation series. Annual flood peaks, which are nearly
# independent too, take their place. A stand-in shows the method at work. If it happens to agree with the
# paper, that confirms nothing.

# %%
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
# As one call, which adds an exact p-value: the chance that shuffling the years gives a number of runs so
# extreme.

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
ax.bar(excess.index, excess, bottom=droughts.level, width=1, color=np.where(excess > 0, "C0", "C1"))
ax.axvspan(onset - 0.5, onset + droughts.length[worst] - 0.5, color=GREY, alpha=0.2, lw=0, zorder=0)
ax.use_sticky_edges = False
ax.set(xlabel="Year", ylabel=f"Annual volume ({units})", xmargin=0.01)
paper.figure(
    "extra-nile",
    fig,
    f"Runs about the median. The greatest deficit (shaded) began in {onset}, lasted {droughts.length[worst]} "
    f"years and came to {droughts.sum[worst]:.0f} × {units}. The early years are nearly all wet: the test "
    "cannot tell such a shift from persistence.",
    data="stand-in",
    stamp="Data: Nile at Aswan, 1871–1970, which is not in the paper.",
)

# %% [markdown]
# ## Five rain gauges
#
# The paper lists every run at the median, so this part needs no stand-in.

# %% tags=["hide-input"]
printed = paper.printed("table-6.1")
listed = printed.drop("sum").apply(pd.to_numeric).astype("Int64")
paper.table(
    "table-6.1",
    pd.concat([listed, listed.sum().to_frame("sum").T]).rename_axis("j"),
    "Lengths in years of the wet (N+) and dry (N−) runs as printed, with our sums.",
    data="printed",
)
paper.check_table("table-6.1", printed.loc[["sum"]], [listed.sum()], data="printed", exact=True)

unlisted = []
for station, source in rain.items():
    span = source.entry.last - source.entry.first + 1
    paper.check(f"years between the dates of {station}", span, data="printed", exact=True)
    unlisted.append(span - listed.filter(like=station).sum().sum())
say(
    "The text says that unfinished first and last runs are included, yet every station's runs fall short of "
    f"its record, by {min(unlisted)} to {max(unlisted)} years. We took our rule of leaving out the last pair "
    "from these sums and from those of Table 6.3, not from the text."
)

# %% tags=["hide-input"]
rows = []
for station in rain:
    wet, dry = (listed[f"{station} N{sign}"].dropna() for sign in "+-")
    wide, narrow = (total_run_limits(0.5, len(wet), confidence) for confidence in (0.95, 0.8))
    limits = map(float, [wide.upper, wide.lower, narrow.upper, narrow.lower])
    rows.append([wet.mean(), dry.mean(), wet.mean() + dry.mean(), len(wet), *limits])

printed = paper.printed("table-6.2")
gauged = pd.DataFrame(rows, printed.index, printed.columns)
paper.table("table-6.2", gauged, "Mean runs in years, and their limits, from Table 6.1.", data="printed")
paper.check_table("table-6.2", printed.drop(columns="k"), gauged, data="printed")
paper.check_table("table-6.2", printed[["k"]], gauged, data="printed", exact=True)

inside = {c: gauged["mean N"].between(gauged[f"lower {c}%"], gauged[f"upper {c}%"]) for c in (95, 80)}
for c, accepted in inside.items():
    paper.check(f"precipitation series inside the {c}% limits", accepted.sum(), data="printed", exact=True)
paper.check("normal deviate for 80%", stats.norm.ppf(0.9), data="theory")
paper.finding(
    "rain-independent",
    kind="holds",
    consequence=3,
    title="Annual precipitation passes the run test.",
    text=f"From the runs that the paper lists, {inside[95].sum()} of its 5 stations lie inside the 95% "
    f"limits for independent years and {inside[80].sum()} inside the narrower 80% limits, as it says. The "
    f"one outside those is {inside[80].idxmin()}, whose record the authors knew to be inhomogeneous.",
)
paper.finding(
    "table-6.2-slips",
    kind="error",
    consequence=1,
    title="Tables 6.1 and 6.2 disagree about two rain gauges.",
    text=f"Table 6.1 lists {gauged.loc['Ord', 'k']} total runs for Ord, and the means of Table 6.2 use them "
    f"all, but its count and limits are for {printed.loc['Ord', 'k']}. Ravenna's wet and dry runs are "
    "exchanged between the tables, though that may be two signs misread in a heading. No verdict changes.",
)

# %% [markdown]
# ## Five rivers
#
# Lakes, snow and groundwater carry water from one year to the next, so rivers should fail the test. If the
# memory is first-order autoregressive, **whitening** removes it: with $z$ the standardised flow,
#
# $$\varepsilon_t = z_t - r_1 z_{t-1}$$
#
# should pass. The paper does not say how it estimates $r_1$. We take the correlation of the pairs of
# successive years, chosen because it gives the values in Chapter VII. Agreement there suggests that we hold
# the same records, and shows no more than that.


# %%
def flows(source):
    return hp.with_gaps(source.record.flow)


def r1(source):
    r = flows(source).corr(flows(source).shift(), min_periods=3)
    return np.clip(np.nan_to_num(r), -0.9, 0.99)  # only a record of a few years needs this


def whitened(source):
    return hp.whiten(flows(source), r1(source)) if r1(source) else flows(source)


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
paper.table(
    "table-6.3",
    flowing.rename({name: source.name for name, source in rivers.items()}, level="river").assign(
        **{"p-value": [f"{p:.3f}".replace("0.000", "below 0.001") for p in flowing["p-value"].to_numpy()]}
    ),
    "Mean runs at the median, in years, with limits from 1.96 and the p-value of shuffling.",
    data=list(rivers.values()),
)
for name, source in rivers.items():
    own = printed.loc[[name]]
    paper.check_table("table-6.3", own[["mean N+", "mean N-", "mean N", "r1"]], flowing, data=source)
    paper.check_table("table-6.3", own[["k"]], flowing, data=source, exact=True)
    paper.check(f"years at {name}", flows(source).count(), data=source, exact=True)

# %% [markdown]
# The paper's limits can be checked without its rivers, because they depend only on the printed $k$. Which
# normal deviate do they imply? For the two-sided test that Section 6.4 names, it should be 1.96.

# %%
reported = printed[["mean N", "k", "upper 95%"]].astype(float)
limits = total_run_limits(0.5, reported["k"])
reported["implied deviate"] = (reported["upper 95%"] - 4) * np.sqrt(reported["k"]) / 2
reported["upper, with 1.96"] = limits.upper
show_table(reported, caption="The paper's own Table 6.3.")

# %% tags=["hide-input"]
paper.check_table(
    "table-6.3", printed[["upper 95%", "lower 95%"]], np.c_[limits.upper, limits.lower], data="printed"
)
rejected = ~reported["mean N"].between(limits.lower, limits.upper)
outside, still_outside = (rejected.xs(series, level="series").sum() for series in ("original", "whitened"))
paper.check("flow series outside the 95% limits, from the printed means", outside, data="printed", exact=True)
paper.check(
    "whitened series inside the 95% limits, from the printed means",
    4 - still_outside,
    data="printed",
    exact=True,
)
st_louis = reported.loc["St Louis", "original"]
entry = rivers["St Louis"].entry
lag_one_limit = correlogram_limits(entry.last - entry.first + 1).upper
paper.finding(
    "ninety-percent-limits",
    kind="error",
    consequence=2,
    title="Table 6.3 uses one-sided limits where the text names a two-sided test.",
    text=f"The limits for the five rivers imply a normal deviate of {st_louis['implied deviate']:.2f}, that "
    "of the paper's one-sided 95% test. Section 6.4 and the whitened series use 1.96. It matters for the "
    f"Mississippi at St Louis, whose mean total run of {st_louis['mean N']:.3f} years is above the printed "
    f"limit of {st_louis['upper 95%']:.3f} but below the two-sided **{st_louis['upper, with 1.96']:.3f}**. "
    f"So the stated test finds persistence in {outside} rivers, not 4. The verdict is probably right all the "
    f"same: that river's lag-one correlation, {printed.loc[('St Louis', 'original'), 'r1']}, is above its "
    f"own limit of {lag_one_limit:.2f}. Section 6.7 itself calls its dependence weak.",
)
paper.finding(
    "rivers-persist",
    kind="holds",
    consequence=3,
    title="At least three of the five rivers persist, and pass the test once they are whitened.",
    text=f"From the printed mean runs and two-sided 95% limits, {outside} records are not independent "
    f"({', '.join(rejected[rejected].index.get_level_values('river'))}). The Rhine passes, and the "
    "Mississippi at St Louis is on the edge. With first-order autoregression removed, "
    f"{4 - still_outside} of the 4 series tried pass.",
)

# %% [markdown]
# ### How firm is a mean run?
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

paper.finding(
    "level-and-ends",
    kind="data",
    consequence=1,
    title="The mean runs of Table 6.3 come out only nearly, and turn on small details of counting.",
    text="No one rule that we tried gives all the rows from the copies of four rivers in Hipel & McLeod "
    "(1994), which may differ a little from the authors'. Each original series comes out with one change: "
    "wet and dry exchanged for the Göta, ties counted as wet for the St Lawrence, a level two values higher "
    "at St Louis, and the last, unfinished pair of runs kept for the Rhine. There, and for the whitened St "
    "Louis, the total is as printed but splits differently between wet and dry. "
    "We make none of these changes, and no two-sided verdict depends on "
    "them. In the records of this run, moving the level by up to two values changes a mean total run by as "
    f"much as {firmness.sub(firmness[0], axis=0).abs().max(axis=None):.2f} years.",
)

# %% [markdown]
# ## Five levels at once
#
# The median is only one level. At any other, with $p = 1 - q$, the limits are
#
# $$\frac{1}{pq}\left(1 \pm 1.96\sqrt{\frac{p^3 + q^3}{k}}\right).$$
#
# In 1970 the practical form of a formula was a table and a sheet of graph paper.

# %% tags=["hide-input"]
COUNTS = np.arange(10, 36, 5)

printed = paper.printed("table-6.4")
q = printed.index.astype(float).to_numpy()
factors = pd.DataFrame(np.c_[1 / (q * (1 - q)), np.sqrt((1 - q) ** 3 + q**3)], printed.index, printed.columns)
paper.table("table-6.4", factors, "The two factors of the limits.", data="theory")
paper.check_table("table-6.4", printed, factors, data="theory")

printed = paper.printed("table-6.5", index=2)
limits = total_run_limits(q[:7], COUNTS[:, None])
bounds = pd.DataFrame(
    np.stack([limits.upper, limits.lower], 1).reshape(12, 7), printed.index, printed.columns
)
paper.table(
    "table-6.5", bounds, "95% limits of the mean total run, the same at $1 - q$.", data="theory", digits=3
)
paper.check_table("table-6.5", printed, bounds, data="theory")
largest_gap = (printed.astype(float) - bounds).abs().max(axis=None)
paper.finding(
    "hand-rounding",
    kind="approximation",
    consequence=1,
    title="Many printed limits of the run test are a few units out in the last digit.",
    text=f"In Table 6.5 the largest gap from the formula is {largest_gap:.3f} years, and Tables 6.2 and 6.3 "
    "have smaller ones of the same kind. Rounded factors or a slide rule would do this. No verdict changes.",
)


# %% tags=["hide-input"]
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
    lower.set(xlabel=xlabel, ylabel=f"Runs {count_name}", xlim=(0.2, 0.8), ylim=(42, 0))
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
# A series is accepted if its curve stays between the limits at all five levels. In the next five figures a
# point outside is orange, and the numbers along the bottom are the counts of runs. The paper gives no numbers
# for these figures, so the scorecard checks its verdicts: inside or outside.


# %% tags=["hide-input"]
stated = paper.printed("prose-observed", index=2).index


def across_levels(exhibit, statistic, sources, caption, series=flows):
    test, _, across, xlabel, ylabel = statistic
    fig, axes = panels(2, 2, sharex=True, height=5) if len(sources) > 1 else panels(height=3)
    x, fields = across(LEVELS), ["mean", "lower", "expected", "upper", "k"]
    for ax, source in zip(np.ravel(axes), sources, strict=True):
        values = series(source)
        mean, lower, expected, upper, k = np.transpose([outcome(test, values, q, fields) for q in LEVELS])
        ax.fill_between(x, lower, upper, color=GREY, alpha=0.2, lw=0, label="95% limits")
        ax.plot(x, expected, "k--", lw=1, label="independent years")
        ax.plot(x, mean, "C0o-", label="observed")
        strays = (mean < lower) | (mean > upper)
        ax.plot(x, np.where(strays, mean, np.nan), "C1o", ms=7)
        if (exhibit, quantity := f"verdict of {exhibit} on {source.entry.name}") in stated:
            paper.check(quantity, "outside" if strays.any() else "inside", data=source)
        if source.data == "stand-in":
            ax.text(0.5, 0.97, "stand-in", transform=ax.transAxes, ha="center", va="top", size=8, color=GREY)
        for position, count in zip(x, np.nan_to_num(k), strict=True):
            ax.text(position, 0.02, f"{count:g}", transform=ax.get_xaxis_transform(), ha="center", size=8)
        ax.set(title=source.name + ", whitened" * (series is whitened), xticks=LEVELS)
        ax.margins(0.07, 0.16)
    fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=3)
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

across_levels("fig-6.1", TOTAL, four_gauges, "The paper found its four homogeneous rain gauges inside.")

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
# Runs above a high level and runs below the matching low one have the same law. Pool them: $\bar N^*$ is the
# mean of the wet runs at $q$ and the dry runs at $1 - q$. With $k^*$ half their number, its limits are
#
# $$\frac1q\left(1 \pm 1.96\sqrt{\frac{p}{2k^*}}\right).$$

# %% tags=["hide-input"]
paper.figure(
    "fig-5.7",
    graph_paper(TWO_LEVEL, "$k^*$"),
    "Graph paper for the two-level mean run, plotted against $p$ so that it rises.",
    data="theory",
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
paper.table("table-6.6", table, "Mean and 95% limits of the two-level mean run, by Eq. 6.6.", data="theory")
paper.check_table("table-6.6", printed, limits.upper, data="theory")

misfit = (printed.astype(float) - (2 / (1 - p) + 1.96 * np.sqrt(p / (2 * COUNTS)))).abs()
paper.finding(
    "two-level-table",
    kind="error",
    consequence=2,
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
    title="A few digits of Chapter VI look misread.",
    text=f"In Table 6.2 Chico's mean dry run reads {chico['mean N-']}; its runs and its printed total give "
    f"{gauged.loc['Chico', 'mean N-']:.3f}. In Table 6.3 the whitened Göta's {gota['mean N+']} and "
    f"{gota['mean N-']} do not add up to its {gota['mean N']}. Read as 2.242 and 4.454 they would, and would "
    f"be whole years over its {gota['k']} runs. The Rhine's limits are not symmetric about 4, and "
    f"{(misfit > 0.002).sum(axis=None)} cells of Table 6.6 break that table's own pattern.",
)

# %% tags=["hide-input"]
across_levels(
    "fig-6.6", TWO_LEVEL, four_gauges, "The records of Figure 6.1. The paper found all four inside."
)

# %% tags=["hide-input"]
across_levels("fig-6.7", TWO_LEVEL, bridge, "The record of Figure 6.2. By this test the paper accepted it.")

# %% tags=["hide-input"]
across_levels("fig-6.8", TWO_LEVEL, rhine, "The record of Figure 6.3. The limits are tightest on the left.")

# %% tags=["hide-input"]
across_levels(
    "fig-6.9", TWO_LEVEL, four_rivers, "The records of Figure 6.4. Persistence lifts this curve too."
)

# %% tags=["hide-input"]
across_levels("fig-6.10", TWO_LEVEL, four_rivers, "Whitened, the paper's four passed again.", whitened)

# %% [markdown]
# ## The chance of a long run
#
# Once a model is accepted, it can say what the record cannot. The next figures set the share of observed
# runs that last $j$ years or more (dashed) against the model's probability (solid). They are closest for
# short runs. For long ones the record has one example or none, and its line wanders and then stops. That is
# the paper's case for calculating drought risk instead of counting it.


# %% tags=["hide-input"]
def against_theory(exhibit, source, rhos, law="independent years"):
    fig, axes = panels(len(rhos), 2, sharex=True, sharey=True, height=0.9 + 2.5 * len(rhos))
    years = np.arange(1, 11)
    for ax, (rho, side) in zip(axes, itertools.product(rhos, ["above", "below"]), strict=True):
        for i, q in enumerate(LEVELS):
            observed = getattr(hp.runs(flows(source), q), side).share_at_least(years)
            ax.plot(years, hp.AR1(rho).run_length(q, side).sf(years - 1), f"C{i}", lw=1.1, label=f"$q$ = {q}")
            ax.plot(years, np.where(observed > 0, observed, np.nan), f"C{i}o--", lw=0.9, ms=3)
        log_axis(ax, r"$P(N \geq j)$")
        model = f"ρ = {rho:.3f}" if rho else "independent"
        ax.set(title=f"Runs {side} the level, {model}", xlabel="Run length $j$ (years)", ylim=(0.003, 1.15))
        ax.set_xticks(years)
        ax.minorticks_off()
        ax.label_outer()
    fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=5)
    caption = f"{source.name}: observed runs (dashed) and those of {law} (solid), at five levels."
    paper.figure(exhibit, fig, caption, data=source)


against_theory("fig-7.1", rain["Ord"], [0])

# %% tags=["hide-input"]
against_theory("fig-7.2", rain["Ravenna"], [0])

# %% tags=["hide-input"]
against_theory("fig-7.3", rain["Antioch"], [0])

# %% tags=["hide-input"]
against_theory("fig-7.4", rivers["Rhine"], [0])

# %% [markdown]
# For persistent rivers the paper interpolates in its appendix. We use the exact law of a *typical* run,
# because that is what a record counts, at the record's own $r_1$.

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

paper.check("r1 of the Göta in Section 7.3", r1(rivers["Göta"]), data=rivers["Göta"])
paper.check("r1 of the Göta in the caption", r1(rivers["Göta"]), data=rivers["Göta"])
paper.check("r1 of Ashley Creek", r1(ashley), data=ashley)
paper.check("r1 of the Trinity", r1(trinity), data=trinity)
paper.check("r1 of the Trinity less that of its precipitation", corrected, data=trinity)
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
    title="The correlations of Table 6.3 do not quite come out, and the Göta has three.",
    text=f"For the Göta's lag-one correlation Section 7.3 has {quoted['r1 of the Göta in Section 7.3']}, "
    f"Figure 7.5 has {quoted['r1 of the Göta in the caption']} and Table 6.3 has {tabled['Göta']}. We do not "
    "know which estimator or years that table used. "
    + (f"Ours against it: {'; '.join(ours)}." if ours else "Comparing it with ours needs the rivers."),
)

# %% [markdown]
# ## Beyond the paper: how good is the test?
#
# A 95% test should reject 5% of independent records. That share is its **size**. The share of persistent
# records that it rejects is its **power**. The paper measures neither, so we simulate.
#
# The table has the paper's two tests and the p-value of shuffling, all at levels read from the sample. Its
# last row is the case that the limits were derived for: a level whose probability is known in advance.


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
for x, *verdicts in zip(noise[:50], false_alarms["mean total run"], false_alarms["two-level"], strict=False):
    assert [hp.run_test(x, 0.4).outside, hp.two_level_test(x, 0.4).outside] == [row[1] for row in verdicts]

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
ax.axhline(5, color=GREY, ls=":", lw=1)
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
# another kind of memory fail? Try fractional Gaussian noise, whose correlations die away far more slowly.

# %%
long_memory = hp.fractional_gaussian_noise(0.8, noise.shape, np.random.default_rng([seed, 2]))
shocks = long_memory[:, 1:] - hp.lag_one(long_memory)[:, None] * long_memory[:, :-1]
caught = rejections(shocks)["mean total run"]

# %% tags=["hide-input"]
paper.finding(
    "low-power",
    kind="beyond",
    consequence=3,
    title="Passing the run test is weak evidence, for independence or for AR(1).",
    text=f"In {record_years} years with ρ = 0.3, the run test at the median finds the persistence "
    f"**{power.loc[0.3, 'total run, median']:.0f}%** of the time, and the lag-one test "
    f"{power.loc[0.3, 'lag-one correlation']:.0f}%. Records with long memory (Hurst coefficient 0.8), "
    f"whitened as if they were AR(1), pass at the median {100 * (1 - caught[:, 2].mean()):.0f}% of the time, "
    f"and at all five levels {100 * (1 - caught.any(axis=1).mean()):.0f}%.",
)

# %% [markdown]
# ## Scorecard

# %%
paper.scorecard()

# %% [markdown]
# ## What a referee would say
#
# **The test is simple and robust, and the broad result stands.** It needs no distribution and shrugs off an
# outlier. Rain shows little memory; rivers that drain great lakes show a lot.
#
# **Say whether Table 6.3 is one-sided, and correct Table 6.6.** The run test's verdict on one river turns on
# the first.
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

say(
    f"The mean total run falls from {test.mean:.2f} to **{steady.mean:.2f}** years, with p = "
    f"{steady.p_value:.2f}. One shift accounts for most of the long runs, which is why the paper asks for "
    "homogeneous records."
)

# %% [markdown]
# **2.** A river with $\rho = 0.2$ usually passes as independent. By how much would you then underrate the
# chance that a drought below the 30% level lasts five years?

# %% tags=["solution"]
truth, belief = (model.run_length(0.3, "below").sf(4) for model in (hp.AR1(0.2), hp.Independent()))

say(
    f"It passes {100 - power.loc[0.2, 'total run, median']:.0f}% of the time. You would say {belief:.1%}, "
    f"and the truth is {truth:.1%}: **{truth / belief:.1f} times** as much."
)

# %% [markdown]
# **3.** Move the decimal point of the Nile's wettest year, as a typist might. What happens to $r_1$, and to
# the run test?

# %% tags=["solution"]
mistyped = nile.flow.mask(nile.flow == nile.flow.max(), 10 * nile.flow)

say(
    f"$r_1$ falls from {hp.lag_one(nile.flow):.2f} to **{hp.lag_one(mistyped):.2f}**. The mean total run was "
    f"{test.mean:.2f} years and is {hp.run_test(mistyped).mean:.2f}. This is what the lost power buys."
)
