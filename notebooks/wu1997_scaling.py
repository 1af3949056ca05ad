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
# # Are floods a fractal in time?
#
# *Wu, B. (1997). An inter-scale correlation structure of peak flow series. PhD thesis, Memorial University
# of Newfoundland. Chapters 4 and 5.*
#
# Mark every day on which a river tops its banks. The marks make a dust along the time axis: thick in spring,
# absent for years, then thick again. [Hurst's $K$ and $r(1)$](wu1997_hurst.ipynb) each look at that pattern
# from one distance. Wu asks what we see if we look from **every** distance, with the tool that measures
# coastlines.
#
# We build the tool, try it on two patterns whose answers are known, and redraw the thesis's curves. Then we
# shuffle the years, to learn how much of what the curves show is long-term memory.

# %%
from functools import reduce

import numpy as np
import pandas as pd
from scipy import stats

import hydropersist as hp
from hydropersist.compendium import Paper, say, show_table
from hydropersist.compendium.floods import flood_record
from hydropersist.methods.box_counting import log_scales, poisson_probability
from hydropersist.plots.probability_paper import log_axis
from hydropersist.plots.scaling import plot_family, scale_axis
from hydropersist.plots.style import GREY, panels, pretty_units

paper = Paper("wu1997", part="scaling")
YEAR = 365

# %% tags=["parameters"]
tolerance = 0.05  # how far ln P may stray from a line that we still call straight
max_missing = 0.1  # the share of its days that a box may lack
shuffles = 1000  # random orders of the years
seed = 1997

# %% [markdown]
# ## How long is a coast?
#
# Walk a pair of dividers, opened to $\xi$, along a curve. If it takes $N(\xi)$ steps, the length is
# $L = N \xi$. On a circle, $L$ settles as $\xi$ shrinks. On a coast it keeps growing, as
#
# $$N \propto \xi^{-D}, \qquad L \propto \xi^{1-D},$$
#
# and $D$ is the coast's **dimension**. The thesis shows Richardson's measurements of real coasts. We measure
# Koch curves instead, because their $D$ is known: each piece is replaced by four, each $r$ times as long,
# so $D = \ln 4 / \ln(1/r)$.


# %%
def koch(degrees, depth=7):
    """A Koch curve from 0 to 1 whose bumps rise at this angle, as complex points, and its dimension."""
    turn = np.exp(1j * np.radians(degrees))
    ratio = 1 / (2 + 2 * turn.real)
    steps = reduce(np.kron, [ratio * np.array([1, turn, 1 / turn, 1])] * depth)
    return np.cumsum([0, *steps]), np.log(4) / np.log(1 / ratio)


def length(points, opening):
    foot, total = points[0], 0
    for point in points.tolist():
        if abs(point - foot) >= opening:
            foot, total = point, total + abs(point - foot)
    return total + abs(points[-1] - foot)


# %% tags=["hide-input"]
arc = 0.5 - 0.5 * np.exp(-1j * np.linspace(0, np.pi, 5000))
coasts = {"Koch, 60°": koch(60), "Koch, 40°": koch(40), "half circle": (arc, 1)}
openings = np.geomspace(0.005, 0.2, 10)

fig, (left, right) = panels(1, 2)
slopes = {}
for k, (name, (points, dimension)) in enumerate(coasts.items()):
    lengths = [length(points, opening) for opening in openings]
    slopes[name] = np.polyfit(np.log(openings), np.log(lengths), 1)[0]
    left.plot(points.real, points.imag - 0.6 * k, lw=0.6)
    left.text(1.06, 0.1 - 0.6 * k, f"{name}\nD = {dimension:.2f}")
    right.plot(openings, lengths, "o-", label=f"{name}: 1 − slope = {1 - slopes[name]:.2f}")
left.set(aspect="equal", xlim=(0, 1.6))
left.axis("off")
right.set(xscale="log", xlabel="Opening of the dividers, ξ", ylim=(1, 6))
log_axis(right, "Measured length, L")
right.legend()
paper.figure("fig-4.1", fig, "The rougher the curve, the faster its length grows.", data="schematic")

# %% tags=["hide-input"]
paper.finding(
    "coast-exponent",
    kind="scan",
    consequence=1,
    title="Our copy of Section 4.2 gives a coast's length the exponent −D, where it should be 1 − D.",
    text=f"On a Koch curve with $D = {coasts['Koch, 60°'][1]:.2f}$ the measured exponent is "
    f"{slopes['Koch, 60°']:.2f}. It is the number of steps that has the exponent $-D$, as Eq. 4.1 and all of "
    "Chapter 5 have it. The scan may have lost the 1, and nothing later depends on it.",
)

# %% [markdown]
# The thesis's idea is that a flood series can be measured the same way. Its earlier statistics each use a
# single opening of the dividers. A dimension uses them all.

# %% tags=["hide-input"]
fig, ax = panels(height=2.2)
ax.plot([1], [2], "o", [100], [1], "o", ms=9)
ax.plot(np.geomspace(1, 100, 9), np.zeros(9), "o-", ms=9)
ax.set(xscale="log", xlabel="Scale of measurement", ylim=(-0.5, 2.5))
ax.set_xticks([1, 100], ["1 step", "n steps"])
ax.set_yticks([2, 1, 0], ["Lag-one correlation r(1)", "Hurst's K", "Box dimension D"])
ax.minorticks_off()
paper.figure("fig-4.2", fig, "The scales that each statistic looks at.", data="schematic")

# %% [markdown]
# ## Eight rivers
#
# The thesis uses seven Canadian gauges and the Yangtze. Where your data folder lacks one, another real river
# stands in and the figure says so. There are four stand-ins, so some serve twice.

# %%
listed = paper.printed("table-5.1")
canada = {station: flood_record(paper.gauge(f"wsc-{station}")) for station in listed.index}
yangtze = flood_record(paper.gauge("yangtze-yichang"))
fraser, medicine_hat = canada["08MF005"], canada["05AJ001"]

# %% tags=["hide-input"]
for river in (*canada.values(), yangtze):
    if river.warning:
        say(f"**Warning.** {river.warning}")

sources = [river.source for river in canada.values()]
used = listed.assign(
    **{
        "record used here": [source.name for source in sources],
        "usable years": [len(river.maxima) for river in canada.values()],
        "missing days": [source.record.missing for source in sources],
    }
)
paper.table("table-5.1", used, "The thesis's Canadian records, and ours.", data=sources)

paper.finding(
    "saskatoon-area",
    kind="scan",
    consequence=1,
    title="Tables 5.1 and 6.1 give Saskatoon a smaller basin than Medicine Hat, which is upstream of it.",
    text=f"They read {int(listed.loc['05HG001', 'area (km²)']):,} km² against "
    f"{int(listed.loc['05AJ001', 'area (km²)']):,}. A digit seems lost. No calculation uses the area.",
)


# %% tags=["hide-input"]
def flow_label(river):
    return f"Daily flow ({pretty_units(river.units) or 'unstated units'})"


def dates(river):
    """Each day as a year with a fraction."""
    days = river.daily.index
    return (days.year + (days.day_of_year - 1) / 366).to_numpy()


def plot_exceedances(ax, river, threshold):
    above = (river.daily > threshold).to_numpy()
    ax.vlines(dates(river)[above], threshold, river.daily[above], lw=0.8)
    ax.set(ylabel=flow_label(river), ylim=threshold)


fig, axes = panels(2, 1)
for ax, letter, river in zip(axes, "ab", (medicine_hat, fraser), strict=True):
    plot_exceedances(ax, river, river.maxima.quantile(0.25))
    ax.set(title=f"({letter}) {river.source.name}", xlabel="Year")
caption = "Days above the flow that three years in four reach. How would you put a number on the difference?"
paper.figure("fig-5.1", fig, caption, data=[medicine_hat.source, fraser.source])

# %% [markdown]
# ## Counting boxes
#
# Choose a threshold $Q_s$ and keep only the days above it. The thesis's thresholds are flows of the Yangtze.
# For any other river we take flows that are as rare, judging the Yangtze's annual floods to be normal with
# the mean and $C_v$ of its Table 6.6.

# %%
observed = paper.printed("table-6.6").astype(float).loc["observed"]
yangtze_floods = stats.norm(observed["mean"], observed["mean"] * observed["Cv"])


def like_yangtze(flows):
    if yangtze.maxima.min() < observed["mean"] < yangtze.maxima.max():
        return np.asarray(flows, dtype=float)
    return np.quantile(yangtze.maxima, yangtze_floods.cdf(flows))


threshold = like_yangtze(50_000)

# %% tags=["hide-input"]
fig, (top, bottom) = panels(2, 1, sharex=True)
top.plot(dates(yangtze), yangtze.daily, lw=0.3)
top.axhline(threshold, color="C1", lw=1)
top.set(title="(a) Every day", ylabel=flow_label(yangtze), ylim=0)
plot_exceedances(bottom, yangtze, threshold)
bottom.set(title=f"(b) Days above {threshold:,.0f} {pretty_units(yangtze.units)}", xlabel="Year")
paper.figure("fig-5.2", fig, "A threshold turns a hydrograph into a set of points.", data=yangtze.source)

# %% [markdown]
# Now cut the record into boxes $\xi$ days long, and ask of each only: *is there a flood in it?* If $N(\xi)$
# of the $N$ boxes say yes,
#
# $$P_\xi = N(\xi) / N.$$
#
# A gap in the record is not a dry spell, so a box with too many missing days is left out of both counts.
# By hand, for boxes of two years:


# %%
def boxes_with_floods(river, threshold, scale):
    """For each whole box: 1 for yes, 0 for no, NaN if too much of it is missing."""
    flow = river.daily.to_numpy()
    boxes = flow[: len(flow) // scale * scale].reshape(-1, scale)
    return np.where(np.isnan(boxes).mean(axis=1) <= max_missing, (boxes > threshold).any(axis=1), np.nan)


by_hand = np.nanmean(boxes_with_floods(yangtze, threshold, 730))
one_call = hp.box_count(yangtze.daily, threshold, 730, max_missing=max_missing).probability.item()
say(f"$P_{{730}}$ is {by_hand:.4f} by hand, and {one_call:.4f} from `hp.box_count`.")

# %% tags=["hide-input"]
fig, ax = panels(height=3)
start, row_labels = dates(yangtze)[0], []
for row, scale in enumerate([3650, 1825, 730, 365, 90]):
    answers, width = boxes_with_floods(yangtze, threshold, scale), scale / 365.25
    for answer, color in ((1, "C0"), (0, "#DDDDDD")):
        spans = [(start + i * width, width) for i in np.flatnonzero(answers == answer)]
        ax.broken_barh(spans, (row - 0.3, 0.6), color=color, edgecolor="white", lw=0.6 * (scale > 90))
    row_labels.append(f"ξ = {scale} days, P = {np.nanmean(answers):.2f}")
ax.set_yticks(range(len(row_labels)), row_labels)
ax.set_xlabel("Year")
ax.grid(False)
caption = "The same floods in ever longer boxes. Blue is yes, grey is no, and a blank has too many gaps."
paper.figure("fig-5.3", fig, caption, data=yangtze.source)

# %% [markdown]
# Since $N(\xi) \propto \xi^{-D}$ and $N \propto 1/\xi$, a fractal set of floods would have
#
# $$P_\xi \propto \xi^{1-D}:$$
#
# a straight line on logarithmic axes. A river always in flood has slope 0 and $D = 1$. A lone flood has
# slope 1 and $D = 0$.
#
# ### Two patterns with known answers
#
# The **Cantor set** loses the middle third of every piece, over and over, and has $D = \ln 2 / \ln 3$. A
# **Poisson process** has no structure at all: at a rate $\lambda$, $P_\xi = 1 - e^{-\lambda \xi}$.

# %%
cantor = hp.box_count(reduce(np.kron, [[1, 0, 1]] * 10), 0.5, 3 ** np.arange(11))

rate = 1 / (2 * YEAR)
events = np.random.default_rng([seed, 1]).poisson(rate, 2000 * YEAR)
poisson = hp.box_count(events, 0.5, log_scales(1, 50 * YEAR, 30))
false_line = hp.scaling_range(poisson, tolerance)

say(
    f"The Cantor set measures $D = {hp.box_dimension(cantor).dimension[0]:.4f}$, and $\\ln 2/\\ln 3 = "
    f"{np.log(2) / np.log(3):.4f}$. But beware: the Poisson process too is straight from "
    f"{false_line.shortest[0]:.0f} to {false_line.longest[0]:.0f} days, and from 60 days to a year it has an "
    f"apparent $D$ of {hp.box_dimension(poisson, 60, YEAR).dimension[0]:.2f}."
)

# %% tags=["hide-input"]
fig, ax = panels(height=3.4)
ax.plot(cantor.scales, cantor.probability[0], "C0o", label="Cantor set")
ax.plot(cantor.scales, (cantor.scales / 3**10) ** (1 - np.log(2) / np.log(3)), "C0", lw=1)
ax.plot(poisson.scales, poisson.probability[0], "C1s", label="Poisson process, an event every two years")
ax.plot(poisson.scales, poisson_probability(rate, poisson.scales), "C1", lw=1)
scale_axis(ax)
log_axis(ax, "Share of boxes with an event, P")
ax.legend()
paper.figure("extra-known-answers", fig, "Counted boxes (points) over theory (lines).", data="theory")

# %% [markdown]
# ## A family of curves
#
# One threshold gives one curve, and several give a family. The thesis does not list its box lengths. Ours run
# from ten days to 55 years, and include all that its Table 5.2 names. A curve breaks off where its few floods
# all fall in the end of the record that is left over after the last whole box.

# %%
years = np.array([1, 1.5, 2, 3, 4, 6, 8, 11, 15, 20, 25, 35, 50, 55])
scales = np.array([10, 15, 20, 30, 45, 60, 90, 120, 150, 200, 270, *(years * YEAR).astype(int)])


def family(flow, thresholds, scales=scales):
    return hp.box_count(flow, thresholds, scales, max_missing=max_missing)


# %% tags=["hide-input"]
fig, (left, right) = panels(1, 2, sharey=True)
plot_family(left, family(yangtze.daily, threshold), yangtze.units)
plot_family(right, family(yangtze.daily, like_yangtze([40_000, 50_000, 60_000])), yangtze.units)
left.set_title("(a) One threshold")
right.set(title="(b) Three", ylabel="")
paper.figure("fig-5.4", fig, "Higher thresholds give lower and steeper curves.", data=yangtze.source)

# %% [markdown]
# Table 5.2 gives a dimension for each of 26 thresholds, and the range of scales over which the curve is
# straight. It gives no rule for "straight". Ours is the widest run of four or more scales, short of $P = 1$,
# in which no point is more than `tolerance` from the fitted line. We report $D$ over both ranges.

# %%
printed = paper.printed("table-5.2")
unit = printed["unit"].map({"days": 1, "years": YEAR})
shortest, longest = printed["from (days)"].astype(int), printed["to"].astype(int) * unit

thresholds = like_yangtze(printed.index.astype(float))
curves = family(yangtze.daily, thresholds)
straight = hp.scaling_range(curves, tolerance)
over_printed_range = [
    hp.box_dimension(curves, *ends).dimension[i] for i, ends in enumerate(zip(shortest, longest, strict=True))
]

# %% tags=["hide-input"]
table = pd.DataFrame(
    {
        "threshold here": thresholds,
        "thesis's range (days)": shortest.astype(str) + "–" + longest.astype(str),
        "D over it": np.round(over_printed_range, 3),
        "our range, from": straight.shortest,
        "to": straight.longest,
        "D over ours": straight.dimension.round(3),
    }
).rename_axis("thesis's threshold (m³/s)")
caption = "Box dimensions. One below zero is noise: a lone flood, in a record that long boxes do not fill."
paper.table("table-5.2", table, caption, data=yangtze.source)
recomputed = np.column_stack([over_printed_range, straight.shortest, straight.longest / unit])
paper.check_table("table-5.2", printed.drop(columns="unit"), recomputed, data=yangtze.source)

# %% [markdown]
# How much do our choices matter? Here is the curve of Figure 5.4a under other rules, and with the boxes
# started half a year later.

# %% tags=["hide-input"]
choices = {}
for skipped in (0, YEAR // 2):
    curve = family(yangtze.daily.iloc[skipped:], threshold)
    for allowed in (0.02, 0.05, 0.1, 0.2):
        found = hp.scaling_range(curve, allowed)
        choices[skipped, allowed] = [found.shortest[0], found.longest[0], found.dimension[0].round(3)]
choices = pd.DataFrame(choices, index=["from (days)", "to (days)", "D"]).T
show_table(choices.rename_axis(["days skipped", "tolerance"]))

# %% tags=["hide-input"]
fig, ax = panels()
plot_family(ax, curves, yangtze.units)
paper.figure("fig-5.5", fig, "The family for the thresholds of Table 5.2.", data=yangtze.source)


# %% tags=["hide-input"]
def spread(maxima, count=15):
    """Thresholds from the smallest annual flood to the second largest, evenly spaced in rank."""
    return np.sort(maxima)[np.linspace(0, len(maxima) - 2, count).astype(int)]


fig, axes = panels(4, 2, sharex=True, sharey=True, height=10)
in_order = [canada[s] for s in ("08MF005", "05AJ001", "05CC002", "05HG001", "05KJ001", "05OC001", "05DF001")]
falling = []
for ax, letter, river in zip(axes, "abcdefg", in_order, strict=False):
    counted = family(river.daily, spread(river.maxima))
    falling.append(hp.box_dimension(counted, 60, YEAR).dimension[[0, -1]])
    plot_family(ax, counted, river.units)
    ax.set(title=f"({letter}) {river.source.name}", ylabel="P" if letter in "aceg" else "")
    ax.tick_params(labelbottom=True)
axes[-1].remove()
caption = "Seven more families. Look for the knee at one year, the dotted line."
paper.figure("fig-5.6", fig, caption, data=[river.source for river in in_order])

# %% tags=["hide-input"]
lowest, highest = np.nanmedian(falling, axis=0)
paper.finding(
    "dimension-falls",
    kind="holds",
    consequence=1,
    title="Box dimension falls towards zero as the threshold rises.",
    text=f"Between 60 days and a year, the median $D$ over the seven panels of Figure 5.6 is {lowest:.2f} at "
    f"the smallest annual flood and {highest:z.2f} at the second largest. Long, frequent floods fill time; "
    f"rare ones are isolated points. In this run {sum(s.data == 'stand-in' for s in sources)} of the panels "
    "show stand-ins for the thesis's rivers.",
)

# %% [markdown]
# ## Is it Poisson?
#
# The thesis lays Poisson curves over its family and finds them far off, but does not say how it set their
# rate. It matters. We can count **days** above the threshold as events, or whole **floods**, each an unbroken
# run of such days.

# %%
three = family(yangtze.daily, like_yangtze([40_000, 50_000, 60_000]))
above = yangtze.daily.dropna().to_numpy() > three.thresholds[:, None]
rates = {"days": above.mean(axis=1), "floods": (above[:, 1:] & ~above[:, :-1]).mean(axis=1)}
poisson_curves = {event: poisson_probability(rates[event], scales) for event in rates}

# %% tags=["hide-input"]
fig, axes = panels(1, 2, sharey=True)
for ax, letter, event in zip(axes, "ab", rates, strict=True):
    plot_family(ax, three, yangtze.units, reference=poisson_curves[event])
    ax.set_title(f"({letter}) Poisson at the rate of {event}")
axes[1].set_ylabel("")
paper.figure("fig-5.7", fig, "The river (points) and a Poisson process (dashed).", data=yangtze.source)

seen = np.where(three.probability[1] > 0, three.probability[1], np.nan)
excess = {event: np.nanmax(poisson_curves[event][1] / seen) for event in rates}
paper.finding(
    "not-poisson",
    kind="holds",
    consequence=2,
    title="Days of flood are far from Poisson, largely because one flood lasts several days.",
    text=f"On the {yangtze.source.name}, at a middling threshold, a Poisson process with the rate of flood "
    f"*days* fills up to {excess['days']:.1f} times as many boxes as the river does. With the rate of whole "
    f"*floods*, which is what engineers use, the factor is at most {excess['floods']:.1f}: floods still "
    "bunch in wet seasons.",
)

# %% [markdown]
# ## The knee at one year
#
# Most curves bend near $\ln \xi = 5.9$, which is one year. The thesis makes sure that its own choices did not
# put the bend there, by changing the box lengths and the thresholds.

# %% tags=["hide-input"]
even = np.linspace(fraser.maxima.min(), fraser.maxima.max(), 16)[:-1]
fig, (left, right) = panels(1, 2, sharey=True)
plot_family(left, family(fraser.daily, spread(fraser.maxima), log_scales(10, 20_000, 45)), fraser.units)
plot_family(right, family(fraser.daily, even), fraser.units)
left.set_title("(a) Boxes that ignore the calendar")
right.set(title="(b) Evenly spaced thresholds", ylabel="")
paper.figure("fig-5.8", fig, "Figure 5.6a under other choices.", data=fraser.source)

# %% [markdown]
# Then it makes two artificial rivers. Type 1 is white noise with the mean and standard deviation of all days.
# Type 2 is white noise with the mean $\bar Q_j$ and standard deviation $S_j$ of each day $j$ of the year:
#
# $$Y_{i,j} = \bar Q_j + S_j \, \zeta_{i,j}.$$

# %%
noise = np.random.default_rng([seed, 2]).standard_normal((2, len(fraser.daily)))
by_day = fraser.daily.groupby(fraser.daily.index.day_of_year)

white = fraser.daily.mean() + fraser.daily.std() * noise[0]
seasonal = (by_day.transform("mean") + by_day.transform("std").fillna(0) * noise[1]).to_numpy()


# %% tags=["hide-input"]
def yearly_maxima(flow):
    return np.fmax.reduce(np.asarray(flow)[: len(flow) // YEAR * YEAR].reshape(-1, YEAR), axis=1)


for exhibit, flow, caption in (
    ("fig-5.9", white, "Type 1, white noise: a smooth bend, wherever the threshold puts it."),
    ("fig-5.10", seasonal, "Type 2, seasonal noise: the knee is back."),
):
    fig, ax = panels(height=3.6)
    plot_family(ax, family(flow, spread(yearly_maxima(flow))), fraser.units)
    paper.figure(exhibit, fig, caption, data=fraser.source, stamp="Synthetic flows with its moments.")

# %% [markdown]
# The thesis finds the knee by eye. To put a number on it, we average $\ln P$ over the thresholds and find the
# scale at which the slope drops most, from the doubling before it to the doubling after.


# %%
def knee(flow):
    """The scale in days at which the slope drops most, and the drop."""
    fine = np.rint(40 * 2 ** (np.arange(49) / 8))  # eight steps to a doubling
    maxima = yearly_maxima(flow)
    levels = np.nanquantile(maxima, np.linspace(0.05, 0.75, 15))
    curve = np.log(family(flow, levels, fine).probability).mean(axis=0)
    drop = (2 * curve[8:-8] - curve[:-16] - curve[16:]) / np.log(2)
    return fine[8:-8][np.nanargmax(drop)], np.nanmax(drop)


series = {fraser.source.name: fraser.daily, "seasonal noise": seasonal, "white noise": white}
knees = pd.DataFrame(
    map(knee, series.values()), index=list(series), columns=["scale (days)", "drop in slope"]
)
show_table(knees, digits=3)

# %% tags=["hide-input"]
(river_scale, river_drop), (seasonal_scale, seasonal_drop), (_, white_drop) = knees.to_numpy()
paper.check(
    "ln of the scale in days at the first break on the Fraser", np.log(river_scale), data=fraser.source
)
paper.check(
    "ln of the scale in days at the first break in seasonal noise", np.log(seasonal_scale), data=fraser.source
)
paper.finding(
    "annual-knee",
    kind="holds",
    consequence=1,
    title="The knee in the curves is the annual cycle.",
    text=f"On the {fraser.source.name} the slope drops most, by {river_drop:.2f}, at {river_scale:.0f} days. "
    f"Noise with the river's seasons drops by {seasonal_drop:.2f} at {seasonal_scale:.0f} days. Without "
    f"seasons the greatest drop is {white_drop:.2f}.",
)
paper.finding(
    "knee-by-eye",
    kind="approximation",
    consequence=1,
    title="The thesis places the knee by eye, at about one year.",
    text=f"Our rule gives $\\ln \\xi = {np.log(river_scale):.2f}$ for the {fraser.source.name} and "
    f"{np.log(seasonal_scale):.2f} for seasonal noise, against the printed 5.9. It searches in steps of "
    f"{np.log(2) / 8:.2f}, on curves that wobble as the edges of the boxes move.",
)

# %% [markdown]
# ## Risk over a design life
#
# Read a box as the life $L$ of a structure, and the threshold as its design flood, of return period $T$. Then
# $P$ is the risk of failure. The thesis proposes to use these curves in place of the textbook's
#
# $$R = 1 - (1 - 1/T)^L,$$
#
# which takes years to be independent. We draw both. The bands hold 90% of the curves that the same annual
# floods give when their order is shuffled, which destroys any memory.

# %%
periods, lives = np.array([5, 10, 25]), np.array([1, 2, 3, 4, 6, 8, 11, 15, 20, 25, 35, 50])
lives = lives[lives <= len(yangtze.maxima) / 2]


def shuffled(maxima, k):
    """The annual floods in many random orders, with any missing years left where they are."""
    years = np.tile(hp.with_gaps(maxima), (shuffles, 1))
    known = ~np.isnan(years[0])
    years[:, known] = np.random.default_rng([seed, k]).permuted(years[:, known], axis=1)
    return years


design_floods = np.quantile(yangtze.maxima, 1 - 1 / periods)
risk = family(hp.with_gaps(yangtze.maxima), design_floods, lives).probability
by_chance = family(shuffled(yangtze.maxima, 3), design_floods, lives).probability

# %% tags=["hide-input"]
fig, axes = panels(1, 3, sharey=True, height=3.4)
for ax, period, curve, band in zip(axes, periods, risk, by_chance.swapaxes(0, 1), strict=True):
    ax.fill_between(lives, *np.quantile(band, [0.05, 0.95], axis=0), color="#DDDDDD", label="shuffled years")
    ax.plot(lives, 1 - (1 - 1 / period) ** lives, "--", color=GREY, label="independent years")
    ax.plot(lives, curve, "o-", ms=3.5, label="counted")
    ax.set(xscale="log", xlabel="Design life (years)", title=f"T = {period} years")
    ax.set_xticks([1, 2, 5, 10, 20, 50], ["1", "2", "5", "10", "20", "50"])
    log_axis(ax, "Risk of failure" if period == periods[0] else "")
axes[0].legend(loc="lower right")
paper.figure("fig-5.11", fig, "Risk against design life, by counting and by formula.", data=yangtze.source)

# %% tags=["hide-input"]
low, high = np.quantile(by_chance[:, -1, lives <= 25][:, -1], [0.05, 0.95])
life = lives[lives <= 25][-1]
paper.finding(
    "counted-risk",
    kind="beyond",
    consequence=2,
    title="A counted risk over a long design life rests on a handful of boxes.",
    text=f"The {len(yangtze.maxima)} years of the {yangtze.source.name} hold {len(yangtze.maxima) // life} "
    f"lives of {life} years. Merely reordering them moves the counted risk of the {periods[-1]}-year flood "
    f"between {low:.2f} and {high:.2f} (90% of orders); the formula gives "
    f"{1 - (1 - 1 / periods[-1]) ** life:.2f}. A flood above the record has a counted risk of zero.",
)

# %% [markdown]
# ## Beyond the paper: shuffle the years
#
# The thesis reads its straight lines as correlation across scales, akin to Hurst's long memory. That can be
# tested. Deal the river's years out again in a random order. Each keeps its seasons and its floods, and any
# memory from one year to the next is gone. Do the dimensions change?

# %%
whole_years = yangtze.daily.to_numpy()[: len(yangtze.daily) // YEAR * YEAR].reshape(-1, YEAR)
rng = np.random.default_rng([seed, 4])
dealt = np.array([rng.permutation(whole_years).ravel() for _ in range(60)])

ranged = family(dealt, thresholds)
reordered = np.array(
    [
        hp.box_dimension(ranged, *ends).dimension[:, i]
        for i, ends in enumerate(zip(shortest, longest, strict=True))
    ]
)

# %% tags=["hide-input"]
fig, ax = panels(height=3.4)
band = np.quantile(reordered, [0.05, 0.95], axis=1)
ax.vlines(thresholds, *band, color="#BBBBBB", lw=6, label="years shuffled (90% of orders)")
ax.plot(thresholds, over_printed_range, "o", label="years in their true order")
ax.set(xlabel=f"Threshold ({pretty_units(yangtze.units)})", ylabel="Box dimension over the thesis's range")
ax.legend()
paper.figure("extra-shuffled-years", fig, "Table 5.2 with and without memory.", data=yangtze.source)

# %% [markdown]
# Memory could show only in boxes longer than a year: if flood years come in clusters, they fill **fewer**
# long boxes than shuffled years do. That gives a test. We average $P$ over boxes of 2 to 10 years and over
# floods of 2 to 10 years' return period, and ask how often a shuffle gives so low a value.


# %%
def clustering(maxima):
    levels = np.quantile(maxima, 1 - 1 / np.array([2, 3, 5, 10]))
    orders = np.vstack([hp.with_gaps(maxima), shuffled(maxima, 5)])
    filled = np.nanmean(family(orders, levels, [2, 3, 5, 10]).probability, axis=(1, 2))
    return len(maxima), filled[0], filled[1:].mean(), (filled <= filled[0] + 1e-12).mean()


rivers = {river.source.name: river for river in (*canada.values(), yangtze)}
tests = pd.DataFrame(
    [clustering(river.maxima) for river in rivers.values()],
    index=list(rivers),
    columns=["years", "mean P", "mean P, shuffled", "p-value"],
)
show_table(tests, digits=3)

# %% tags=["hide-input"]
change = np.abs(reordered.mean(axis=1) - over_printed_range)
paper.finding(
    "scaling-without-memory",
    kind="error",
    consequence=3,
    title="Straight stretches in the flood-scaling curves are no evidence of long-term persistence.",
    text="Sections 6.1 and 6.4.1 take straight lines on the box-counting plots to reflect long-term "
    f"persistence. But in Table 5.2, {(longest <= YEAR).sum()} of the {len(longest)} scaling ranges end "
    "at or before one year, and the rest have a box dimension "
    f"$D \\le {printed['dimension'].astype(float)[longest > YEAR].max()}$, near the "
    f"zero of isolated points. On the {yangtze.source.label}, shuffling the years removes all memory "
    f"between them, and moves $D$ by a median of {np.nanmedian(change):.3f}, where $D$ itself runs up to "
    f"{np.nanmax(over_printed_range):.2f}. The lines reflect seasons and the length of floods. A direct test "
    f"finds flood years clustered, at the 5% level, on {(tests['p-value'] < 0.05).sum()} of our {len(tests)} "
    "rivers: there may be memory, but straightness does not show it.",
)

# %% [markdown]
# ## Scorecard
#
# Nearly all the numbers of these chapters are in Table 5.2. They need the Yangtze's daily flows, for which we
# know no open source, so they stay unchecked unless you supply `yangtze-yichang.csv`.

# %%
paper.scorecard()

# %% [markdown]
# ## What a referee would say
#
# **The picture is a good one.** One family of curves shows how long floods last, when their season falls and
# how often they come, with no model at all. The two artificial rivers are the right kind of control, and they
# do pin the knee on the seasons.
#
# **One control is missing.** Seasonal noise has no memory and still has straight stretches, as has a Poisson
# process. To show memory, a curve must differ from that of shuffled years.
#
# **The scaling ranges are short.** From 60 days to a year is less than one factor of ten, and over so little
# almost any smooth curve looks straight. The dimension sums up a slope, and does not prove a fractal.
#
# **Keep the risk formula** unless the years are shown to be dependent. If they are, a model such as those of
# [Volpi et al.](volpi2015.ipynb) reaches floods and design lives that counting cannot.
#
# The [next notebook](wu1997_plotting_position.ipynb) follows the thesis as it turns these curves into design
# floods.
#
# ## Exercises
#
# **1.** Keep the first, third and fifth of every five pieces, over and over. What is the dimension? Work it
# out, and then count.

# %% tags=["solution"]
dust = hp.box_count(reduce(np.kron, [[1, 0, 1, 0, 1]] * 7), 0.5, 5 ** np.arange(8))

say(
    f"Three pieces, each a fifth as long: $\\ln 3 / \\ln 5 = {np.log(3) / np.log(5):.4f}$. Counting gives "
    f"{hp.box_dimension(dust).dimension[0]:.4f}."
)

# %% [markdown]
# **2.** Lose a third of the record. What happens to $P$ at one year if the gap is filled with zeros, and what
# if it is left as a gap?

# %% tags=["solution"]
lost = np.arange(len(yangtze.daily)) // YEAR % 3 == 0
whole, zeros, gaps = (
    family(flow, threshold, YEAR).probability.item()
    for flow in (yangtze.daily, yangtze.daily.mask(lost, 0), yangtze.daily.mask(lost))
)

say(
    f"The whole record gives {whole:.2f}. With zeros it falls to **{zeros:.2f}**, since each lost year "
    f"counts as safe. With gaps it is **{gaps:.2f}**: noisier, but not biased."
)

# %% [markdown]
# **3.** Can the shuffling test see long memory when it is there? Try it on 100 years of fractional Gaussian
# noise with $H = 0.8$.

# %% tags=["solution"]
records = hp.fractional_gaussian_noise(0.8, (10, 100), rng=np.random.default_rng([seed, 6]))
p_values = np.array([clustering(pd.Series(record))[-1] for record in records])

say(
    f"It finds the memory in {(p_values < 0.05).sum()} of {len(records)} records. So a small $p$-value means "
    "something, but a large one does not rule memory out."
)
