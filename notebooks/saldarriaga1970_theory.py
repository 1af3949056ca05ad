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
# # How long does a drought last?
#
# *Saldarriaga, J. & Yevjevich, V. (1970). Application of run-lengths to hydrologic series. Hydrology Paper
# 40, Colorado State University. Chapters I to V and the appendix; the rest is in
# [the second notebook](saldarriaga1970_observed.ipynb).*
#
# Draw a line across a record of annual flows, at the demand that a town makes on the river. Every stretch
# below the line is a drought. A century of data holds a dozen or two, too few to say how likely a ten-year
# drought is. Saldarriaga and Yevjevich set out to calculate it instead, from two numbers: how often the river
# is below the line, and how much one year resembles the last.
#
# The answer is an integral in as many dimensions as the drought has years. In 1970 that meant the first few
# terms of a series, a mainframe computer, and five pages of tables. We compute those tables exactly, and see
# where the printed ones can mislead. A closing audit gets the 1970 digits again, slips and all.

# %%
import itertools

import numpy as np
import pandas as pd
from matplotlib.colors import SymLogNorm
from matplotlib.lines import Line2D
from scipy import signal, stats

import hydropersist as hp
from hydropersist.compendium import Paper, answer, say, show_table
from hydropersist.methods.runs import independent
from hydropersist.methods.runs.joint import joint_probabilities
from hydropersist.methods.runs.tetrachoric import tetrachoric_sums
from hydropersist.plots.probability_paper import log_axis
from hydropersist.plots.style import GREY, panels

paper = Paper("saldarriaga1970", part="theory")

# %% tags=["parameters"]
simulated_runs = 30_000  # at each level and correlation, as in the paper
highest_order = 30  # of the tetrachoric series
seed = 1970

# %%
LEVELS = [0.3, 0.4, 0.5, 0.6, 0.7]  # the paper's values of q
RHOS = [0, 0.1, 0.2, 0.3, 0.4, 0.5]
YEARS = np.arange(1, 11)

# %% [markdown]
# ## Runs
#
# Name the level $x_0$ by its probability: $q = P(X \le x_0)$, and $p = 1 - q$. A positive or **wet run** is
# an unbroken stretch above the level, of length $N^+$. A negative or **dry run**, of length $N^-$, is one
# below it. One of each makes a **total run**, $N = N^+ + N^-$.

# %% tags=["hide-input"]
time = np.linspace(0.5, 20.5, 801)
crossings = [0.5, 3.8, 5.7, 7.4, 13.2, 17.3, 20.5]
phase = np.interp(time, crossings, np.linspace(0.001, 5.999, 7))
curve = np.sin(np.pi * phase) * np.interp(phase, np.arange(6) + 0.5, [1.1, 0.7, 0.7, 1.3, 1.2, 0.9])
sampled = curve[20::40]

fig, (discrete, continuous) = panels(2, 1, sharex=True, sharey=True, height=4.4)
discrete.bar(np.arange(1, 21), sampled, width=0.9, color=np.where(sampled > 0, "C0", "C1"), alpha=0.55)
continuous.plot(time, curve, color="black", lw=1)
for color, side in [("C0", curve > 0), ("C1", curve <= 0)]:
    continuous.fill_between(time, curve, where=side, color=color, alpha=0.55, lw=0)
for ax, values, step, symbol in [(discrete, sampled, 1, "N"), (continuous, curve, 1 / 40, "T")]:
    found = hp.runs(values, level=0)
    for spells, sign, height in [(found.above, "+", -0.2), (found.below, "-", 0.2)]:
        for i, (start, length) in enumerate(zip(spells.start, spells.length, strict=True), 1):
            left, right = 0.5 + step * start, 0.5 + step * (start + length)
            ax.annotate("", (left, height), (right, height), arrowprops={"arrowstyle": "<->", "lw": 0.8})
            ax.text((left + right) / 2, 2.6 * height, f"${symbol}_{i}^{sign}$", ha="center", va="center")
    ax.axhline(0, color="black", lw=0.8)
    ax.set(yticks=[0], yticklabels=["$x_0$"], ylabel="Flow", xticks=[])
discrete.set_title("A value a year")
continuous.set(title="Continuous time", xlabel="Time")
paper.figure("fig-1.1", fig, "Positive runs (blue) and negative runs (orange).", data="schematic")

# %% [markdown]
# ## Independent years
#
# If each year is a fresh toss of a coin, a wet run goes on with probability $p$, so its length is geometric:
#
# $$P(N^+ \ge j) = p^{\,j-1}, \qquad E N^+ = \frac1q, \qquad \operatorname{var} N^+ = \frac{p}{q^2}.$$
#
# Dry runs are the same with $p$ and $q$ exchanged. The two are independent, so the mean total run is
# $EN = 1/pq$. ($E$ stands for a mean, and var for a variance.)


# %%
def independent_moments(q):
    wet, dry = (hp.Independent().run_length(q, side) for side in ("above", "below"))
    return [wet.mean(), wet.var(), dry.mean(), dry.var(), wet.mean() + dry.mean(), wet.var() + dry.var()]


printed = paper.printed("table-5.1")
moments = pd.DataFrame([independent_moments(float(q)) for q in printed.index], printed.index, printed.columns)
paper.table("table-5.1", moments, "Runs of an independent series, in years and years².", data="theory")

# %% tags=["hide-input"]
q = np.linspace(0.1, 0.9, 81)
fig, ax = panels(height=3.4)
ax.plot(q, 1 / q, label="wet run, $1/q$")
ax.plot(q, 1 / (1 - q), label="dry run, $1/p$")
ax.plot(q, 1 / (q * (1 - q)), color="black", label="total run, $1/pq$")
ax.set(xlabel="Level $q$", ylabel="Mean length (years)", ylim=0)
ax.legend(loc="upper center")
paper.figure("fig-5.3", fig, "Total runs are shortest at the median: four years.", data="theory")

# %% [markdown]
# ## Years that remember
#
# Now let each year keep a share $\rho$ of last year's departure from the mean, and add a fresh random
# **shock** $\varepsilon_t$. This is a first-order autoregression, **AR(1)**, and $\rho$ is the correlation
# between successive years. For flows standardised to mean 0 and variance 1, with normal (Gaussian) shocks,
#
# $$X_t = \rho X_{t-1} + \sqrt{1 - \rho^2}\,\varepsilon_t.$$
#
# Count first. Simulate many records with $\rho = 0.5$, and see how many open with six years above the median.

# %%
records = hp.gaussian_ar1(0.5, (simulated_runs, 80), np.random.default_rng([seed, 98]))
is_wet = records > 0

say(f"{is_wet[:, :6].all(axis=1).mean():.1%} of them do. With independent years it would be {0.5**6:.1%}.")

# %% [markdown]
# The paper calls this chance $P(6^+)$. It is a six-fold integral, but need not be done all at once. Next year
# depends only on this year, so carry the probability density forward a year at a time, and each time throw
# away the part that fell below the level.

# %%
width = 0.02
x = np.arange(width / 2, 7, width)  # the wet side
next_year = stats.norm.pdf(x, 0.5 * x[:, None], np.sqrt(1 - 0.5**2)) * width

surviving = stats.norm.pdf(x) * width
for _ in range(5):
    surviving = surviving @ next_year

say(f"$P(6^+)$ = {surviving.sum():.5f}")

# %% [markdown]
# The package does the same with a better grid. Here it is as one call, beside the printed value.

# %%
model = hp.AR1(rho=0.5)
joint = joint_probabilities(model, q=0.5)  # joint[k, j] is P(k-, j+)
appendix = {rho: paper.printed(f"table-a{i}", index=2).iloc[:, :13] for i, rho in enumerate(RHOS[1:], 1)}

say(f"$P(6^+)$ = {joint[0, 6]:.6f}. The paper prints 0{appendix[0.5].loc[('0.5', '6'), 'P(j+)']}.")

# %% [markdown]
# $P(k^-, j^+)$ is the chance of $k$ dry years and then $j$ wet ones. Start watching in an arbitrary year. The
# **first wet run** $N_1^+$ begins either at once or after some dry years, which is the paper's Eq. 3.1:
#
# $$P(N_1^+ \ge j) = P(j^+) + \sum_{k=1}^{\infty} P(k^-, j^+).$$
#
# So the whole method is a table, a sum down its columns, and a difference.


# %%
def mean_by_four_steps(rho):
    table = joint_probabilities(hp.AR1(rho), q=0.5, longest=80)  # steps 1 and 2
    at_least = table[:, 1:].sum(axis=0)  # step 3
    exactly = -np.diff(at_least)
    return exactly @ np.arange(1, 80)  # step 4


run = model.run_length(q=0.5, side="above", first=True)
say(f"The first wet run averages {mean_by_four_steps(0.5):.4f} years, or in one call {run.mean():.4f}.")

# %% tags=["hide-input"]
procedure = [
    (1, "P(1+)", "3.13", "model.survival(q, 1)"),
    (1, "P(2+)", "3.14", "model.survival(q, 2)"),
    (1, "P(j+)", "3.33", "model.survival(q, j)"),
    (2, "P(1−, j+)", "3.34", "joint_probabilities(model, q)[1, j]"),
    (2, "P(k−, j+)", "3.39", "joint_probabilities(model, q)[k, j]"),
    (3, "P(N+ ≥ j)", "3.40", "run.sf(j - 1)"),
    (3, "P(N+ = j)", "3.2", "run.pmf(j)"),
    (4, "mean of N+", "4.7", "run.mean()"),
    (4, "second moment", "4.9", "run.var() + run.mean() ** 2"),
    (4, "r-th moment", "4.10", "run.pmf(j) @ j ** r, with j = np.arange(1.0, 1000)"),
]
paper.table(
    "table-4.1",
    pd.DataFrame(procedure, columns=["step", "quantity", "equation", "call"]),
    "The paper's four steps, with `run` as above; `sf(j)` is the chance of more than `j` years.",
    data="theory",
)

# %% [markdown]
# ### Persistence lengthens runs
#
# Start at $\rho = 0$ and raise it. On a logarithmic axis the geometric law is a straight line, and each
# increase of $\rho$ tilts it towards long runs.

# %%
first_run = {(rho, q): hp.AR1(rho).run_length(q, first=True) for rho in RHOS for q in LEVELS}


# %% tags=["hide-input"]
def key(ax, line, circle, **circle_style):
    """Legend entries for the colours, and for what a line and a circle mean."""
    marks = [Line2D([], [], color=GREY, label=line)]
    marks.append(Line2D([], [], color=GREY, marker="o", ls="", label=circle, **circle_style))
    return ax.get_legend_handles_labels()[0] + marks


def draw_run_lengths(ax, q):
    for i, rho in enumerate(RHOS):
        ax.plot(YEARS, first_run[rho, q].sf(YEARS - 1), f"C{i}", label=f"ρ = {rho}", lw=1.2)
        if rho:
            ax.plot(YEARS, appendix[rho].loc[str(q), "P(N>=j)"].astype(float), f"C{i}o", ms=3.5, mfc="none")
    log_axis(ax, r"$P(N_1^+ \geq j)$")
    ax.minorticks_off()
    ax.set(title=f"$q$ = {q}", xlabel="Run length $j$ (years)", xticks=YEARS)


fig, ax = panels(height=3.8)
draw_run_lengths(ax, 0.3)
ax.legend(handles=key(ax, "exact", "as printed", mfc="none"), loc="lower left", ncols=2)
paper.figure(
    "fig-4.1",
    fig,
    "The first wet run above a low level: exact (lines) and as printed in the appendix (circles).",
    data="theory",
)

# %% tags=["hide-input"]
fig, axes = panels(2, 2)
for ax, q in zip(axes, LEVELS[1:], strict=True):
    draw_run_lengths(ax, q)
fig.legend(handles=key(ax, "exact", "as printed", mfc="none"), loc="outside upper center", ncols=4)
paper.figure(
    "fig-4.2",
    fig,
    "The same for higher levels. The rarer the run and the larger $\\rho$, the further the printed circles "
    "fall below their line.",
    data="theory",
)

# %% [markdown]
# The mean and the variance grow with $\rho$ too, the variance much faster: persistence acts most on the
# longest runs.

# %% tags=["hide-input"]
exact_moments = {}
for exhibit, moment, caption in [
    ("table-4.2", "mean", "Exact mean of the first wet run, in years."),
    ("table-4.3", "var", "Exact variance of the first wet run, in years²."),
]:
    printed = paper.printed(exhibit)
    values = [[getattr(first_run[rho, q], moment)() for rho in RHOS] for q in LEVELS]
    exact_moments[moment] = pd.DataFrame(values, printed.index, printed.columns)
    paper.table(exhibit, exact_moments[moment], caption, data="theory")

# %% tags=["hide-input"]
grid = np.linspace(0.3, 0.7, 17)
fig, axes = panels(1, 3, sharey=True, height=3.6)
for i, rho in enumerate(RHOS):
    wet = np.array([hp.AR1(rho).run_length(q, first=True).mean() for q in grid])
    old = paper.printed("table-4.2")[f"rho {rho}"].to_numpy(float)
    for ax, (own, mirrored) in zip(axes, [(1, 0), (0, 1), (1, 1)], strict=True):
        ax.plot(grid, own * wet + mirrored * wet[::-1], f"C{i}", label=f"ρ = {rho}", lw=1.2)
        ax.plot(LEVELS, own * old + mirrored * old[::-1], f"C{i}o", ms=3.5, mfc="none")
for ax, title in zip(axes, ["Wet run", "Dry run", "Their sum"], strict=True):
    ax.set(title=title, xlabel="Level $q$", xticks=LEVELS)
axes[0].set_ylabel("Mean length (years)")
fig.legend(handles=key(ax, "exact", "as printed", mfc="none"), loc="outside upper center", ncols=4)
paper.figure(
    "fig-4.3",
    fig,
    "Mean first runs: exact (lines) and from the printed Table 4.2 (circles). Dry runs at $q$ mirror wet "
    "runs at $1 - q$.",
    data="theory",
)

# %% [markdown]
# ## The series of 1970
#
# Why do the circles fall short? The paper expands each probability in powers of the correlation, the
# **tetrachoric series**, and keeps the first few terms. With $f$ the normal density at the level, it starts
#
# $$P(j^+) = p^j + (j - 1)\,\rho\, f^2 p^{\,j-2} + \dots$$
#
# Here are our six wet years again: two terms by hand, then as many as we like.

# %%
by_hand = 0.5**6 + 5 * 0.5 * stats.norm.pdf(0) ** 2 * 0.5**4
sums = tetrachoric_sums(rho=0.5, q=0.5, k=0, j=6, order=highest_order)

say(
    f"Up to $\\rho$: {by_hand:.4f}. Up to $\\rho^2$: {sums[2]:.4f}. Up to $\\rho^{{{highest_order}}}$: "
    f"{sums[-1]:.4f}. Exactly: {joint[0, 6]:.4f}."
)

# %% tags=["hide-input"]
orders = np.arange(highest_order + 1)
fig, (share, error) = panels(1, 2)
for j in (2, 4, 6, 10):
    ratio = tetrachoric_sums(rho=0.5, q=0.5, k=0, j=j, order=highest_order) / joint[0, j]
    share.plot(orders[:9], 100 * ratio[:9], "o-", label=f"$P({j}^+)$")
    error.semilogy(orders, np.maximum(np.abs(ratio - 1), 1e-10), label=f"$P({j}^+)$")
share.set(xlabel="Highest power of ρ kept", ylabel="Per cent of the exact value", ylim=0)
error.set(xlabel="Highest power of ρ kept", ylabel="Relative error", ylim=(1e-9, 2))
share.legend(loc="lower right")
paper.figure(
    "extra-convergence",
    fig,
    "The series converges on the exact value, here at the median with $\\rho = 0.5$. But the longer the run, "
    "the more terms it needs, and the paper stops at about the second.",
    data="theory",
)

# %% [markdown]
# The authors call the rate of convergence an unsolved problem. For AR(1) it has a short answer, proved in the
# audit: stopping after $\rho^m$ leaves an error below $|\rho|^{m+1}/(1 - |\rho|)$. The trouble is that a
# long run's probability is small as well.
#
# ### What it means for a drought
#
# A drought has begun. What is the chance that it lasts five years, or ten? The table sets the printed answer
# beside two exact ones: for the first drought after we start to watch, and for a **typical** one, picked at
# random from all the droughts of a long record.


# %% tags=["hide-input"]
def block(joint, at_least):
    """Ten rows of an appendix table, from P(k-, j+) and P(N >= j) for j = 1, 2, ..."""
    return np.column_stack([joint[:11, :10].T, at_least[:10], -np.diff(at_least)[:10]])


def exact_table(rho):
    blocks = [
        block(joint_probabilities(hp.AR1(rho), q)[:, 1:], first_run[rho, q].sf(range(11))) for q in LEVELS
    ]
    return np.vstack(blocks)


exact = {rho: exact_table(rho) for rho in appendix}
as_printed = {rho: table.to_numpy(float) for rho, table in appendix.items()}
# Below this a printed value has too few digits for a ratio to mean anything.
departure = {r: np.where(exact[r] > 5e-5, 100 * (as_printed[r] / exact[r] - 1), np.nan) for r in appendix}


def drought_chances(q, years, rho):
    model = hp.AR1(rho)
    old = float(appendix[rho].loc[(f"{1 - q:.1f}", str(years)), "P(N>=j)"])
    first, typical = (model.run_length(q, "below", first=flag).sf(years - 1) for flag in (True, False))
    return [100 * q ** (years - 1), 100 * old, 100 * first, 100 * typical, typical / old]


cases = pd.MultiIndex.from_product([[0.5, 0.3], [5, 10], [0.1, 0.3, 0.5]], names=["q", "years", "rho"])
columns = ["independent", "printed", "exact, first", "exact, typical", "typical / printed"]
droughts = pd.DataFrame([drought_chances(*case) for case in cases], cases, columns)
paper.table(
    "extra-droughts",
    droughts,
    "Per cent of droughts below the level $q$ that last at least so many years.",
    data="theory",
    digits=3,
)

five, ten, severe = (droughts.loc[case] for case in [(0.5, 5, 0.5), (0.5, 10, 0.5), (0.3, 10, 0.5)])
paper.finding(
    "truncation",
    kind="approximation",
    consequence=3,
    data="theory",
    supported=ten["printed"] < ten["exact, typical"],
    title="The appendix understates the chance of a long drought in a persistent river.",
    text="With a correlation of ρ = 0.5 between years, the chance that the first drought below the median "
    f"lasts five years is printed as {five['printed']:.1f}% and is {five['exact, first']:.1f}%. For ten "
    f"years it is printed as {ten['printed']:.2f}% and is **{ten['exact, first']:.2f}%**. Ten years below "
    f"the 30% level are {severe['exact, first'] / severe['printed']:.1f} times as likely as printed. The "
    "tables come from a truncated series. The authors say so, and warn that more terms are needed from "
    "ρ = 0.4, but offer the tables for use up to 0.5. Below 0.3 they call the error negligible. At ρ = 0.2 "
    "the chance of a run is indeed never more than "
    f"{np.abs(as_printed[0.2] - exact[0.2])[:, 11].max():.3f} out, though the rarest are up to "
    f"{-np.nanmin(departure[0.2][:, 11]):.0f}% too small.",
)

# %% [markdown]
# ## The paper's own check
#
# The authors tested their series against 30,000 simulated runs. We do the same.


# %%
def simulate(rho, q):
    """The lengths of the wet runs and of the dry runs in one long series."""
    rng = np.random.default_rng([seed, RHOS.index(rho), LEVELS.index(q)])
    years_per_run = sum(hp.AR1(rho).run_length(q, side).mean() for side in ("above", "below"))
    flows = hp.gaussian_ar1(rho, int(1.05 * simulated_runs * years_per_run) + 1000, rng)
    found = hp.runs(flows, level=stats.norm.ppf(q), ends="drop")
    return found.above.length[:simulated_runs], found.below.length[:simulated_runs]


simulated = {case: simulate(*case) for case in first_run}
shares = {case: np.mean(wet == YEARS[:, None], axis=1) for case, (wet, _) in simulated.items()}

# %% tags=["hide-input"]
fig, axes = panels(2, 3, sharex=True, sharey=True, height=5.2)
for ax, q in zip(axes, LEVELS, strict=False):
    for i, rho in enumerate(RHOS):
        series = appendix[rho].loc[str(q), "P(N=j)"].to_numpy(float) if rho else first_run[0, q].pmf(YEARS)
        ax.plot(YEARS, hp.AR1(rho).run_length(q).pmf(YEARS) - series, f"C{i}", lw=1, label=f"ρ = {rho}")
        ax.plot(YEARS, shares[rho, q] - series, f"C{i}o", ms=2.5)
    ax.set(title=f"$q$ = {q}", xticks=YEARS[1::2])
    ax.tick_params(labelbottom=True)
axes[-1].axis("off")
axes[-1].legend(handles=key(ax, "exact, typical run", "simulated", ms=3), loc="center")
fig.supxlabel("Run length $j$ (years)")
fig.supylabel("$P(N^+ = j)$, less the printed value")
paper.figure(
    "fig-4.4",
    fig,
    f"{simulated_runs:,} simulated runs (dots) and the exact law of a typical run (lines), each less the "
    "value in the paper's appendix. The dots follow the lines, so the gaps are not sampling error.",
    data="theory",
)

# %% [markdown]
# There is a clear gap even at one year, where the series is at its best. Truncation is only part of the
# story: the simulation and the series **measure different things**. Someone who arrives in an arbitrary year
# may land in the middle of a wet spell, far above the level. A typical run begins just after a crossing,
# usually still near the level, and so is likelier to end at once. Its law is
#
# $$P(N^+ \ge j) = \frac{P(1^-, j^+)}{P(1^-, 1^+)}.$$


# %% tags=["hide-input"]
def worst_z(law):
    """The largest gap between simulation and `law`, in standard errors, over lengths seen often enough."""
    expected = np.array([law(*case).pmf(YEARS) for case in simulated])
    z = (np.array(list(shares.values())) - expected) / np.sqrt(expected * (1 - expected) / simulated_runs)
    return np.abs(z[expected * simulated_runs > 10]).max()


typical, first = hp.AR1(0.5).run_length(0.5), first_run[0.5, 0.5]
from_typical = worst_z(lambda rho, q: hp.AR1(rho).run_length(q))
from_first = worst_z(lambda rho, q: first_run[rho, q])
paper.finding(
    "first-run",
    kind="error",
    consequence=2,
    data="theory",
    supported=from_typical < 5 < from_first,
    title="The run-length tables are for the first run, and later runs do not share its law.",
    text="Chapter III concludes that every run has the same distribution as the first one after an arbitrary "
    "start, which may be under way already. The difference is real but small. At the median with ρ = 0.5, "
    f"the first wet run has mean {first.mean():.3f} years and ends after one year with probability "
    f"{first.pmf(1):.3f}. For a typical run these are **{typical.mean():.3f}** and **{typical.pmf(1):.3f}**. "
    "The simulation of Figure 4.4 counts typical runs: ours is within "
    f"{from_typical:.1f} standard errors of their law in all "
    f"{len(simulated)} cases, and up to {from_first:.0f} from the first run's. "
    "For long droughts this error offsets a small part of the truncation.",
)

# %% [markdown]
# ## Beyond the paper: is it really distribution-free?
#
# A result is **distribution-free** if it does not depend on the shape of the histogram of flows. Section 4.5
# shows that a flow has the same runs as its logarithm, and the same goes for any increasing transform. The
# conclusions claim more: that runs of any *linearly* dependent series are distribution-free. Try an AR(1)
# whose shocks are skewed, as a river's are. It rises in jumps and sinks slowly, and no transform makes it
# Gaussian.

# %%
shocks = np.random.default_rng([seed, 99]).exponential(size=1_000_000)
jumpy = signal.lfilter([1], [1, -0.5], shocks)  # half of last year, plus a shock
skewed = hp.runs(jumpy, q=0.3).below
normal, years = hp.AR1(0.5).run_length(0.3, "below"), np.array([2, 5, 10])

skew = pd.DataFrame(
    {
        "normal shocks, exact": [normal.mean(), *100 * normal.sf(years - 1)],
        "skewed shocks, simulated": [skewed.length.mean(), *100 * skewed.share_at_least(years)],
    },
    index=["mean drought (years)", *(f"% lasting {j} years" for j in years)],
)
show_table(skew, digits=3, caption=f"Droughts below the 30% level with ρ = 0.5; {len(skewed):,} simulated.")

# %% tags=["hide-input"]
five, ten = (skew.loc[f"% lasting {j} years"].to_numpy() for j in (5, 10))
paper.finding(
    "not-distribution-free",
    kind="error",
    consequence=3,
    data="theory",
    supported=five[1] > 1.2 * five[0] and ten[1] > 1.2 * ten[0],
    title="The run probabilities are less distribution-free than the conclusions say.",
    text="The abstract and Conclusion 6 say that the runs of linearly dependent variables do not depend on "
    f"their distribution. In an autoregression with ρ = 0.5 and normal shocks, {five[0]:.1f}% of droughts "
    f"below the 30% level last five years and {ten[0]:.2f}% last ten. Simulated with exponential shocks, "
    f"**{five[1]:.1f}%** and **{ten[1]:.1f}%** do. The narrower claim of Section 4.5 is right: an increasing "
    "transform of a Gaussian series, such as a lognormal one, has the Gaussian runs. Its ρ must then be "
    "measured on the Gaussian values.",
)

# %% [markdown]
# ## From runs to a test
#
# Chapter V turns the theory round: if we know how long independent runs are, a record whose runs are longer
# is not independent. It takes its pattern from two older tests. The **correlogram** plots $r_k$, the
# correlation of values $k$ years apart. The **spectrum** shares out the variance among slow and fast
# oscillations, and is flat for independent years. Each is drawn between **tolerance limits**, which an
# independent series should keep to 95% of the time.


# %% tags=["hide-input"]
def draw_limits(ax, x, limits, color="C0", label="95% limits"):
    ax.fill_between(x, limits.lower, limits.upper, color=color, alpha=0.15, lw=0)
    ax.plot(x, limits.upper, color=color, lw=1.2, label=label)
    ax.plot(x, limits.lower, color=color, lw=1.2)


lags = np.arange(1, 16)
limits = independent.correlogram_limits(30, lags)
fig, ax = panels(height=3)
draw_limits(ax, lags, limits)
ax.plot(lags, limits.expected, "ko--", lw=1, label="expected")
ax.set(xlabel="Lag $k$ (years)", ylabel="Serial correlation $r_k$", xticks=lags)
fig.legend(loc="outside upper center", ncols=2)
paper.figure(
    "fig-5.1", fig, "The correlogram of 30 independent years. Chance alone reaches 0.3.", data="theory"
)

# %% tags=["hide-input"]
freedom = 2 * 30 / 4 - 1 / 2  # Section 5.1, for 30 years and 4 serial correlations
frequency = [0, 0.5]
fig, ax = panels(height=3)
for nu, color, source in [(7, "C1", "as printed"), (freedom, "C0", "from its formula")]:
    draw_limits(ax, frequency, independent.spectrum_limits([nu, nu]), color, f"ν = {nu}, {source}")
ax.plot(frequency, [2, 2], "k--", lw=1, label="expected")
ax.set(xlabel="Frequency (cycles a year)", ylabel="Spectral density / variance", xlim=frequency, ylim=(0, 5))
fig.legend(loc="outside upper center", ncols=3)
paper.figure(
    "fig-5.2",
    fig,
    "The spectrum of 30 independent years, smoothed by using only $m$ = 4 correlations. Its 95% limits "
    "narrow as its degrees of freedom ν grow, and the paper gives two values for those.",
    data="theory",
)

# %% [markdown]
# The mean $\bar N$ of $k$ independent total runs is nearly normal, so its limits are
#
# $$\frac{1}{pq}\left(1 \pm 1.96\sqrt{\frac{p^3 + q^3}{k}}\right),$$
#
# which at the median is $4 \pm 3.92/\sqrt{k}$.

# %% tags=["hide-input"]
k = np.arange(5, 61)
fig, ax = panels(height=3.2)
draw_limits(ax, k, independent.total_run_limits(0.5, k))
ax.axhline(4, color="black", ls="--", lw=1, label="expected")
fig.legend(loc="outside upper center", ncols=2)
for height, words in [
    (5.4, "Rejected: runs too long"),
    (4.2, "Not rejected"),
    (2.6, "Rejected: runs too short"),
]:
    ax.text(35, height, words, ha="center", va="center")
ax.set(xlabel="Number of total runs $k$", ylabel="Mean total run (years)", xlim=(5, 60))
paper.figure(
    "fig-5.4", fig, "The two-sided 95% test at the median. A century has about 25 total runs.", data="theory"
)

# %% tags=["hide-input"]
q = np.linspace(0.2, 0.8, 61)
limits = independent.total_run_limits(q, 25)
one_sided = independent.total_run_limits(q, 25, confidence=0.9)
fig, ax = panels(height=3.4)
draw_limits(ax, q, limits, label="two-sided 95% limits")
ax.plot(q, one_sided.upper, color=GREY, ls=":", label="one-sided 95% limits")
ax.plot(q, one_sided.lower, color=GREY, ls=":")
ax.plot(q, limits.expected, "k--", lw=1, label="expected")
ax.set(xlabel="Level $q$", ylabel="Mean total run (years)")
ax.legend(loc="upper center")
paper.figure(
    "fig-5.5",
    fig,
    "The tolerance region at any level, for $k = 25$ total runs. A one-sided test watches only one limit, "
    "and puts all 5% beyond it.",
    data="theory",
)

# %% [markdown]
# [The second notebook](saldarriaga1970_observed.ipynb) puts this test to work.
#
# ## What a referee would say
#
# **The question and the method are right.** A drought's length can be calculated from $q$ and $\rho$, the
# series converges to the right answer, and the authors both warned of its truncation and tested it.
#
# **Use the exact tables.** The printed ones are good for short runs and weak persistence. They fail for long
# droughts in persistent rivers, which is what they were made for, and on the unsafe side. A check on
# *differences* of probabilities, like Figure 4.4, cannot show a small probability that is wrong by half.
#
# **Check the shape of the flows.** The tables, exact or not, are for a series that some increasing transform
# makes Gaussian AR(1).
#
# **Say which run is meant.** "The drought we are in, or else the next" and "a drought" have different laws.
# [Volpi et al.](volpi2015.ipynb) meet the same distinction in the return period.
#
# ## Exercises
#
# **1.** Two successive years of AR(1) straddle the median with probability $\arccos(\rho)/\pi$ (Sheppard's
# formula). Deduce the mean length of a typical run, and check it.

# %% tags=["solution"]
answer(
    "Every crossing ends one run, so the mean run is $\\pi/\\arccos\\rho$. At ρ = 0.8 that is "
    f"{np.pi / np.arccos(0.8):.4f} years, and the model gives {hp.AR1(0.8).run_length(0.5).mean():.4f}."
)

# %% [markdown]
# **2.** Up to what power of $\rho$ would the 1970 program have had to go, to get $P(10^+)$ within 1% at
# $q = 0.7$ and $\rho = 0.5$?

# %% tags=["solution"]
ratio = tetrachoric_sums(rho=0.5, q=0.7, k=0, j=10, order=40) / hp.AR1(0.5).survival(0.7, 10)
needed = np.flatnonzero(np.abs(ratio - 1) > 0.01).max() + 1

answer(f"Up to the power **{needed}**. The terms up to ρ² hold only {ratio[2]:.0%} of the answer.")

# %% [markdown]
# **3.** Section 2.4 mentions a short cut: remember only whether last year was wet or dry. How well does that
# two-state chain do for the mean drought, and for a drought of ten years?

# %% tags=["solution"]
chain, full = (model.run_length(0.3, "below") for model in (hp.TwoStateMarkov(0.5), hp.AR1(0.5)))

answer(
    f"Below the 30% level at ρ = 0.5 the means agree ({chain.mean():.3f} and {full.mean():.3f} years), since "
    f"they depend on pairs of years alone. But the chain gives ten years a chance of {chain.sf(9):.2%}, "
    f"against **{full.sf(9):.2%}**. It forgets that a long drought is usually a deep one."
)

# %% [markdown]
# ## Appendix: the audit
#
# ### The paper's five tables, exactly
#
# Five tables in the paper's layout, for looking things up. `P(N>=j)` is the chance that the first wet run
# lasts $j$ years or more: Eq. 3.1's sum over every $k$, of which a row shows only those up to 10. We add a
# last column for a typical run.
#
# For a **drought** below the level $q$, read the block for $1 - q$. Five years below the 30% level are in the
# row $q = 0.7$, $j = 5$.

# %% tags=["hide-input"]
for i, (rho, printed) in enumerate(appendix.items(), 1):
    table = pd.DataFrame(exact[rho], printed.index, printed.columns)
    table["typical P(N>=j)"] = np.concatenate([hp.AR1(rho).run_length(q).sf(YEARS - 1) for q in LEVELS])
    caption = f"Exact, for $\\rho$ = {rho}."
    paper.table(f"table-a{i}", table.map("{:.6f}".format), caption, data="theory", folded=True)

# %% [markdown]
# How far are the printed tables from these? One picture holds all five.

# %% tags=["hide-input"]
fig, axes = panels(1, 5, sharey=True, height=5.2)
for ax, rho in zip(axes, appendix, strict=True):
    ax.set_facecolor("#BBBBBB")
    image = ax.imshow(departure[rho], cmap="RdBu", norm=SymLogNorm(1, vmin=-100, vmax=100), aspect="auto")
    ax.hlines(np.arange(9.5, 49, 10), -0.5, 12.5, color="black", lw=0.6)
    ax.axvline(10.5, color="black", lw=0.6)
    ax.set(title=f"ρ = {rho}", xticks=[0, 4, 8, 11.5], xticklabels=["0", "4", "8", "$N$"], xlabel="$k$")
    ax.grid(False)
axes[0].set(yticks=np.arange(4.5, 50, 10), yticklabels=LEVELS, ylabel="Level $q$ ($j$ = 1 to 10 downwards)")
bar = fig.colorbar(image, ax=axes, ticks=[-100, -10, -1, 0, 1, 10, 100], format="%g", aspect=35)
bar.set_label("Printed less exact (% of exact)")
paper.figure(
    "extra-departures",
    fig,
    "Every cell of the appendix, laid out as in the tables; $k = 0$ is $P(j^+)$ and $N$ marks the two "
    "run-length columns. Red is too small, and it deepens with $\\rho$, $j$ and $k$. Grey cells are below "
    "0.00005, too few digits to judge.",
    data="theory",
)

# %% [markdown]
# ### What did the 1970 program do?
#
# Cutting the series after $\rho^2$ gives some printed cells and not others. But each cell is printed for
# five values of $\rho$ and five of $q$, which is enough to read off its polynomial term by term. We inferred
# this rule:
#
# 1. $P(j^+)$ has every term to $\rho^2$, and a few of those in $\rho^3$ and $\rho^4$. $P(1^-, j^+)$ is the
#    difference of two of them (Eq. 3.34).
# 2. $P(k^-, 1^+)$ is the same difference on the dry side, but **with the sign of $x_0$ left unchanged**.
# 3. Every other $P(k^-, j^+)$ stops at $\rho^2$ and **lacks one term** of that order, the one that links
#    three successive years.
# 4. The sum over $k$ stops at 17, 21 or 24, according to $\rho$, and the moments stop one year earlier.
# 5. The levels come from a short formula for normal quantiles, and $f$ has four digits away from the median.
#
# We have not seen the program. The rule has about a dozen choices, fitted to the printed numbers, so what it
# gives is marked *inferred*. Whether a number is *right* is judged by the exact value alone.


# %% tags=["hide-input"]
def hastings_level(q):
    """The normal quantile by Hastings's approximation (Abramowitz & Stegun, 26.2.23)."""
    t = np.sqrt(-2 * np.log(min(q, 1 - q)))
    ratio = np.polyval([0.010328, 0.802853, 2.515517], t) / np.polyval([0.001308, 0.189269, 1.432788, 1], t)
    return np.sign(q - 0.5) * (t - ratio)


CUT_AFTER = {0.1: 17, 0.2: 17, 0.3: 17, 0.4: 21, 0.5: 24}
DENSITIES_1970 = {0.3: 0.3477, 0.4: 0.3864, 0.5: 0.398942, 0.6: 0.3864, 0.7: 0.3477}


def one_side_1970(n, rho, p, x, f):
    """P(n values on the side that has probability p): all terms to rho^2, and some of rho^3 and rho^4."""
    u = f / p
    pair, double, chain, apart = u**2, (x * u) ** 2 / 2, x * u**3, u**4 / 2
    n1, n2, n3, n4 = (np.maximum(n - m, 0) for m in (1, 2, 3, 4))
    second = n2 * (pair + chain) + n1 * double + n2 * n3 * apart
    third, fourth = n2 * chain + n3 * n4 * apart, n2 * double + n3 * chain
    return p**n * (1 + rho * n1 * pair + rho**2 * second + rho**3 * third + rho**4 * fourth)


def joint_1970(rho, q, mended=False):
    """P(k-, j+) by the inferred rule, a row for each k from 0 and a column for each j from 1."""
    x, f, last = hastings_level(q), DENSITIES_1970[q], CUT_AFTER[rho]
    k, j = np.ogrid[: last + 1, 1 : last + 1]
    a, b = -f / q, f / (1 - q)
    neighbours = (k - 1) * a**2 + a * b + (j - 1) * b**2
    lag_two = (k - 2) * a**2 + 2 * a * b + (j - 2) * b**2
    squares = (k - 1) * a**4 + (a * b) ** 2 + (j - 1) * b**4
    touching = (k - 2) * a**4 + a**3 * b + a * b**3 + (j - 2) * b**4
    second = lag_two + x**2 * neighbours / 2 + (neighbours**2 - squares) / 2 - touching
    if mended:
        second = second + x * ((k - 2) * a**3 + a**2 * b + a * b**2 + (j - 2) * b**3)
    table = q**k * (1 - q) ** j * (1 + rho * neighbours + rho**2 * second)
    wet = one_side_1970(np.arange(1, last + 2), rho, 1 - q, x, f)
    dry = one_side_1970(np.arange(2, last + 2), rho, q, -x if mended else x, f)
    table[0], table[1], table[2:, 0] = wet[:-1], -np.diff(wet), -np.diff(dry)
    return table


def appendix_1970(rho, mended=False):
    tables = [joint_1970(rho, q, mended) for q in LEVELS]
    return np.vstack([block(table, table.sum(axis=0)) for table in tables])


def variance(values, weights):
    return weights @ values**2 - (weights @ values) ** 2


def moments_1970(rho, q):
    pmf = -np.diff(joint_1970(rho, q).sum(axis=0))
    j = np.arange(1, len(pmf) + 1)
    return pmf @ j, variance(j, pmf)


# %% tags=["hide-input"]
program, causes = {rho: appendix_1970(rho) for rho in appendix}, {}
for rho in appendix:
    mended = appendix_1970(rho, mended=True)
    by_slip = np.abs(program[rho] - mended) > np.abs(mended - exact[rho])
    one_wet_year = np.outer(np.tile(YEARS, 5) == 1, np.arange(13) <= 11)
    tests = {
        "exact": np.abs(as_printed[rho] - exact[rho]) <= 1.000000001e-6,
        "damaged-digits": np.abs(as_printed[rho] - program[rho]) > 1e-6,
        "wrong-sign": by_slip & one_wet_year,
        "missing-term": by_slip,
    }
    causes[rho] = np.select(list(tests.values()), list(tests), "truncation")

tally = pd.DataFrame({rho: pd.Series(cells.ravel()).value_counts() for rho, cells in causes.items()})
tally = tally.reindex(["exact", "truncation", "missing-term", "wrong-sign", "damaged-digits"])
tally = tally.fillna(0).astype(int).rename(columns="rho {}".format)
show_table(
    tally.assign(all=tally.sum(axis=1)),
    caption="Cells of the appendix that are exact, and the others by the main cause of their error.",
)

misfit = np.abs(np.array(list(as_printed.values())) - list(program.values()))
paper.finding(
    "program-recovered",
    kind="beyond",
    consequence=1,
    data="printed",
    supported=(misfit <= 1e-6).mean() > 0.95,
    title="The arithmetic behind the appendix can be inferred from its digits.",
    text=f"One short rule, fitted to the printed tables, gives **{(misfit <= 1e-6).sum():,} of their "
    f"{misfit.size:,}** values to within a unit of the sixth decimal. That lets us tell the stated "
    "truncation from two apparent slips in the 1970 program, and both from damaged digits. The rule keeps "
    "the series to ρ², with a few higher terms in P(j⁺) and one term fewer in P(k⁻, j⁺); keeps the sign of "
    "the level in P(k⁻, 1⁺); and stops its sums at "
    f"{min(CUT_AFTER.values())} to {max(CUT_AFTER.values())} years.",
)

# The first row of each block opens with P(1+) = p, and has P(N >= 1) = 1.
standing = np.where(np.outer(np.tile(YEARS, 5) == 1, np.isin(range(13), [0, 11])), "identity", "result")
for i, (rho, printed) in enumerate(appendix.items(), 1):
    by_rule = {"as_authors": program[rho], "reading": "program-recovered", "counts_as": standing}
    paper.check_table(f"table-a{i}", printed, exact[rho], data="theory", **by_rule)

# %% [markdown]
# Items 2 and 3 look like slips, not truncation. Both vanish at the median, where $x_0 = 0$, so they were easy
# to miss. The first shows without any computing: turn a Gaussian series upside down and run it
# backwards, and $P(k^-, j^+)$ at $q$ must become $P(j^-, k^+)$ at $1 - q$.

# %% tags=["hide-input"]
paper.finding(
    "wrong-sign",
    kind="error",
    consequence=2,
    data="printed",
    title="The appendix breaks its own symmetry, apparently through a sign.",
    text="Two dry years and then a wet one at the 30% level must be as likely as one dry year and then two "
    f"wet ones at the 70% level. At ρ = 0.5 they are printed as {as_printed[0.5][0, 2]:.6f} and "
    f"{as_printed[0.5][41, 1]:.6f}. Both are **{exact[0.5][0, 2]:.6f}**. The printed P(k⁻, 1⁺) come out if "
    "the level keeps its sign when wet and dry are exchanged. This is the main error in "
    f"{tally.loc['wrong-sign'].sum()} of {misfit.size:,} cells. It all but cancels in the sum over k, so the "
    "run-length columns hardly feel it.",
)
shift = np.abs(program[0.5] - appendix_1970(0.5, mended=True))[:, 11].max()
paper.finding(
    "missing-term",
    kind="error",
    consequence=1,
    data="printed",
    title="One second-order term seems to be missing from the appendix.",
    text="The shortest truncation that Section 3.5 describes keeps every term up to ρ². But the printed "
    "chances of k dry and then j wet years, where both exceed 1, come out only without the term that links "
    "three successive years. It is zero at the median. Elsewhere it moves the chance of a run by at most "
    f"{shift:.3f} at ρ = 0.5, and outweighs the truncation in {tally.loc['missing-term'].sum()} of "
    f"{misfit.size:,} cells.",
)

# %% [markdown]
# What the rule does not give is scattered, a cell here and a cell there. Compare the digits.

# %% tags=["hide-input"]
damaged = pd.DataFrame(
    [
        (rho, *table.index[i], table.columns[c], table.iat[i, c], f"{program[rho][i, c]:.6f}"[1:])
        for rho, table in appendix.items()
        for i, c in np.argwhere(np.abs(as_printed[rho] - program[rho]) > 1e-6)
    ],
    columns=["rho", "q", "j", "column", "printed", "by the rule"],
)
show_table(
    damaged,
    caption=f"The {len(damaged)} cells that the rule misses. The tally above has "
    f"{tally.loc['damaged-digits'].sum()}, since it counts a cell as exact even if it is so by luck.",
    folded=True,
)

wrong_digits = [sum(map(str.__ne__, *pair)) for pair in damaged[["printed", "by the rule"]].to_numpy()]
means_1970, variances_1970 = np.transpose(
    [[moments_1970(rho, q) for rho in appendix] for q in LEVELS], (2, 0, 1)
)
old_means, old_variances = (paper.printed(name).to_numpy(float)[:, 1:] for name in ("table-4.2", "table-4.3"))
strays = (paper.printed("table-a4", index=2)["stray"] != "").sum()
paper.finding(
    "damaged-digits",
    kind="scan",
    consequence=1,
    data="printed",
    title="Some digits of the appendix look misread.",
    text=f"{len(damaged)} scattered values disagree with a rule that gives the other "
    f"{misfit.size - len(damaged):,}. In {wrong_digits.count(1)} cases one digit is out, such as "
    f"0 for 9 or 4 for 6. At ρ = 0.4, {strays} "
    "rows of the scan have a value under no heading, which we keep but cannot check, and at q = 0.6 the "
    f"margin has the variance in place of the mean. Table 4.2 has {old_means[3, 4]:.2f} at q = 0.6 and "
    f"ρ = 0.5, where the rule gives {means_1970[3, 4]:.2f}. We have only the scan to go by.",
)
agreeing = (np.abs([means_1970 - old_means, variances_1970 - old_variances]) <= 0.01).sum()
paper.finding(
    "low-moments",
    kind="approximation",
    consequence=2,
    data="printed",
    title="The means and variances of run length in Tables 4.2 and 4.3 are too low.",
    text=f"At the median with ρ = 0.5 the mean run is printed as {old_means[2, 4]:.2f} years and is "
    f"**{first_run[0.5, 0.5].mean():.2f}**; its variance is printed as {old_variances[2, 4]:.2f} and is "
    f"**{first_run[0.5, 0.5].var():.2f}**. The truncated series is one cause. It also seems that runs longer "
    f"than {min(CUT_AFTER.values()) - 1} to {max(CUT_AFTER.values()) - 1} years were left out. That would "
    f"explain why the variance at q = 0.3 stays at {old_variances[0, 0]:.2f} from ρ = 0 to 0.1, where it "
    f"should rise to {first_run[0.1, 0.3].var():.2f}. With both cuts, {agreeing} of the "
    f"{2 * old_means.size} printed values for ρ > 0 come out.",
)

for exhibit, moment, theirs in [("table-4.2", "mean", means_1970), ("table-4.3", "var", variances_1970)]:
    printed, values = paper.printed(exhibit), exact_moments[moment]
    counts_as = "identity" if moment == "mean" else "result"
    paper.check_table(exhibit, printed.iloc[:, :1], values, data="theory", counts_as=counts_as)
    paper.check_table(
        exhibit, printed.iloc[:, 1:], values, data="theory", as_authors=theirs, reading="program-recovered"
    )
for q, (rho, name) in itertools.product(LEVELS, [(0.2, "mean"), (0.2, "variance"), (0.4, "mean")]):
    run, (mean, var) = first_run[rho, q], moments_1970(rho, q)
    ours, theirs = (run.mean(), mean) if name == "mean" else (run.var(), var)
    quantity = f"margin at rho {rho}, q {q}; {name}"
    paper.check(quantity, ours, data="theory", as_authors=theirs, reading="program-recovered")

# %% [markdown]
# ### Why the series converges
#
# Write this year's density as a sum of Hermite polynomials, which are to the normal distribution what sines
# are to a circle. A year's step multiplies the $m$-th of them by $\rho^m$ (Mehler's formula). That, and the
# cut at the level, can only shrink the density, so the series sums to at most 1 for every complex $\rho$ in
# the unit disc. Each coefficient of a power series is an average of its values round a circle, so none can
# exceed 1 (Cauchy's estimate). The terms left out then add up to less than a geometric series.

# %% tags=["hide-input"]
tried = [(q, k, j) for q in LEVELS for k, j in [(0, 2), (0, 10), (1, 5), (3, 3), (10, 10)]]
whole = {q: joint_probabilities(hp.AR1(0.5), q) for q in LEVELS}
left_out = np.abs([tetrachoric_sums(0.5, q, k, j, highest_order) - whole[q][k, j] for q, k, j in tried])
run_error = {rho: np.abs(program[rho] - exact[rho])[:, 11].reshape(5, 10) for rho in appendix}
weak, strong = (np.array([run_error[rho] for rho in pair]) for pair in [(0.1, 0.2), (0.4, 0.5)])
paper.finding(
    "series-is-right",
    kind="holds",
    consequence=2,
    data="theory",
    supported=left_out[:, -1].max() < 1e-6 and weak.max() < 0.01,
    title="The series for Gaussian AR(1) is right, and up to ρ = 0.2 its tabled run chances are within 0.01.",
    text=f"Carried to the power {highest_order} at ρ = 0.5, the paper's series agrees with direct "
    f"integration to six decimals in all {len(tried)} cases tried. Cut as in 1970, it gives the chance that "
    f"the first run lasts j years within {weak.max():.3f} at ρ = 0.1 and 0.2, and within "
    f"{strong.max():.3f} at 0.4 and 0.5. These are differences: as a share, rare runs are further out.",
)

# %% [markdown]
# ### Smaller matters
#
# Chapter II collects older formulas for the *number* of runs. They are easy to check: list all 4,096 ways
# in which twelve years can be wet or dry, and weight each by its probability.

# %% tags=["hide-input"]
n, p, q = 12, 0.7, 0.3
wet = np.array(list(itertools.product([0, 1], repeat=n)))
chance = np.where(wet, p, q).prod(axis=1)
all_runs, rises = 1 + (np.diff(wet) != 0).sum(axis=1), (np.diff(wet) > 0).sum(axis=1)
threes = np.lib.stride_tricks.sliding_window_view(np.pad(wet, [(0, 0), (1, 1)]), 5, axis=1)
lengths = np.arange(1, 300)

formulas = {
    "runs, mean (2.5)": (2 * (n - 1) * p * q + 1, chance @ all_runs),
    "runs, variance (2.6)": (
        4 * n * p * q * (1 - 3 * p * q) - 2 * p * q * (3 - 10 * p * q),
        variance(all_runs, chance),
    ),
    "wet runs, mean (2.7)": (p + (n - 1) * p * q, chance @ (wet[:, 0] + rises)),
    "six runs, given five wet years (2.10)": (
        independent.run_count_pmf(5, 7)[6],
        np.mean(all_runs[wet.sum(axis=1) == 5] == 6),
    ),
    "wet runs of three years, mean (2.14)": (
        p**3 * q * ((n - 4) * q + 2),
        chance @ (threes == [0, 1, 1, 1, 0]).all(axis=2).sum(axis=1),
    ),
    "total run, variance (2.18; counted from 2.17)": (
        (1 - 3 * p * q) / (p * q) ** 2,
        variance(lengths, independent.total_run_pmf(lengths, q)),
    ),
    "total runs, mean (2.19)": ((n - 1) * p * q, chance @ rises),
    "total runs, variance (2.20)": (
        n * p * q * (1 - 3 * p * q + (5 * p * q - 1) / n),
        variance(rises, chance),
    ),
}
chapter_two = pd.DataFrame(formulas, index=["formula", "counted"]).T
show_table(chapter_two, caption=f"Twelve independent years at $q$ = {q}.")
paper.finding(
    "independent-runs",
    kind="holds",
    consequence=2,
    data="theory",
    supported=np.allclose(chapter_two["formula"], chapter_two["counted"]),
    title="The formulas for runs of independent years hold.",
    text=f"The {len(formulas)} formulas of Chapter II that we tried, for the number and length of runs, "
    "agree with a direct count. Table 5.1 follows from the geometric law.",
)
paper.finding(
    "garbled-equations",
    kind="scan",
    consequence=1,
    data="printed",
    title="A few equations cannot be programmed as our copy reads.",
    text="Eq. 2.2 has the powers of p and q exchanged, and Eq. 2.4 lacks them. The bivariate normal density "
    "is wrong in Eq. 3.5 and right in Eq. 3.14. The lower limit of Eq. 5.12 has a plus for a minus, and the "
    "variance of the serial correlation in Section 5.1 has Δ for 4. No table depends on these readings.",
)

# %% tags=["hide-input"]
for q in LEVELS:
    by_rule = {"as_authors": hastings_level(q), "reading": "rough-levels"}
    paper.check(f"level x0 at q {q}", stats.norm.ppf(q), data="theory", **by_rule)
listed = hastings_level(0.3)
listed_q = stats.norm.cdf(listed)
paper.finding(
    "rough-levels",
    kind="approximation",
    consequence=1,
    data="theory",
    title="The levels listed for the simulation are slightly off.",
    text=f"Section 4.7 gives {listed:.6f} for the 30% point of the normal distribution, which is "
    f"{stats.norm.ppf(0.3):.6f}. That makes it the {listed_q:.2%} point, and is harmless. "
    "All the listed levels come out of Hastings's short formula for normal quantiles. As described, the "
    "simulated series also has shocks of unit variance and is never standardised, which at ρ = 0.5 would "
    f"make it the {stats.norm.cdf(listed * np.sqrt(1 - 0.5**2)):.1%} point. The authors may well "
    "have standardised without saying so, and we do.",
)

# %% tags=["hide-input"]
seven, wider = independent.spectrum_limits(7), independent.spectrum_limits(freedom)
rounded_limit = 2 * round(stats.chi2.ppf(0.975, 7), 1) / 7
paper.check("degrees of freedom", freedom, data="theory", exact=True)
for tail in (0.025, 0.975):
    paper.check(f"chi-square {tail} with 7 degrees", stats.chi2.ppf(tail, 7), data="theory")
paper.check("lower spectrum limit with 7 degrees", seven.lower, data="theory")
paper.check("upper spectrum limit with 7 degrees", seven.upper, data="theory", as_authors=rounded_limit)
paper.finding(
    "spectrum-freedom",
    kind="error",
    consequence=1,
    data="printed",
    title="The example spectrum has half the degrees of freedom that its formula gives.",
    text=f"Section 5.1 gives ν = 2N/m − 1/2 with N = 30 and m = 4, which is {freedom}, and then uses 7. "
    f"Without the factor 2 the formula gives exactly {30 / 4 - 1 / 2:g}. So would m = 8, and one number "
    "cannot tell us which slip it was, or rule out a misread digit. By the formula the limits would be "
    f"{wider.lower:.2f} and {wider.upper:.2f} times the variance, in place of {seven.lower:.2f} and "
    f"{seven.upper:.2f}. Nothing else in the paper depends on them.",
)
paper.finding(
    "rounded-chi-square",
    kind="approximation",
    consequence=1,
    data="printed",
    title="The upper limit of the spectrum inherits a rounded chi-square.",
    text=f"Section 5.1 rounds the quantile to 16.0, which gives a limit of {rounded_limit:.3f} times the "
    f"variance. Unrounded, it is {seven.upper:.3f}.",
)

# %% tags=["hide-input"]
at_median = independent_moments(0.5)
for quantity, value in {
    "mean run at the median": at_median[0],
    "variance of a run at the median": at_median[1],
    "mean total run at the median": at_median[4],
    "variance of a total run at the median": at_median[5],
    "normal deviate for 95%": stats.norm.ppf(0.975),
    "half-width at the median times root k": independent.total_run_limits(0.5, 1).upper - at_median[4],
}.items():
    paper.check(quantity, value, data="theory", counts_as="identity")
printed = paper.printed("table-5.1")
paper.check_table("table-5.1", printed.filter(like="mean"), moments, data="theory", counts_as="identity")
paper.check_table("table-5.1", printed.filter(like="var"), moments, data="theory")

# %% [markdown]
# ### The paper's claims
#
# Each is tested, and if it holds tested again on a *control*, a case in which it should be false. We take
# "negligible" to mean less than 0.01 in a probability, and "95%" to mean between 93% and 97%. A simulated
# mean agrees with theory if it is within four standard errors.


# %% tags=["hide-input"]
def agree(pairs):
    """Whether the mean of each sample of run lengths is the value paired with it."""
    return all(abs(lengths.mean() - mean) < 4 * stats.sem(lengths) for lengths, mean in pairs)


def about_95(coverage):
    return np.min(coverage) >= 0.93 and np.max(coverage) <= 0.97


def span(values):
    return f"{np.min(values):.1%} to {np.max(values):.1%}" if np.ndim(values) else f"{values:.1%}"


begun = np.maximum.accumulate(is_wet, axis=1)
over = np.maximum.accumulate(begun & ~is_wet, axis=1)
first_lengths = (begun & ~over).sum(axis=1)
paper.claim(
    "table-4.1",
    "The four steps lead to the mean of the first wet run.",
    section="4.4",
    data="theory",
    test=lambda rho: agree([(first_lengths, mean_by_four_steps(rho))]),
    on=0.5,
    control=("the steps for ρ = 0.4", 0.4),
    evidence=f"At the median with ρ = 0.5 they give {mean_by_four_steps(0.5):.3f} years, and the first runs "
    f"of {simulated_runs:,} simulated records average {first_lengths.mean():.3f}.",
)
for exhibit, levels in [("fig-4.1", slice(0, 1)), ("fig-4.2", slice(1, 5))]:
    errors = (
        f"{weak[:, levels].max():.4f} at ρ = 0.1 and 0.2, and {strong[:, levels].max():.4f} at 0.4 and 0.5"
    )
    paper.claim(
        exhibit,
        "Cutting the series short does negligible harm below ρ = 0.3.",
        section="3.5",
        data="theory",
        test=lambda error: error.max() < 0.01,
        on=weak[:, levels],
        control=("ρ = 0.4 and 0.5", strong[:, levels]),
        evidence=f"The largest error of the plotted chances, by the 1970 rule, is {errors}. As a share of "
        "the chance, the rarest run at ρ = 0.2 is "
        f"{-np.nanmin(departure[0.2][:, 11].reshape(5, 10)[levels]):.0f}% too small.",
    )
median_runs = [hp.AR1(rho).run_length(0.5).mean() for rho in (-0.5, 0, 0.5)]
paper.claim(
    "fig-4.3",
    "At the median, positive correlation makes the mean run longer than two years, and negative shorter.",
    section="1.4",
    data="theory",
    test=lambda means: means[0] < 1.99 and means[-1] > 2.01,
    on=median_runs,
    control=("independent years", [hp.Independent().run_length(0.5).mean()]),
    evidence=f"It is {median_runs[0]:.2f} years at ρ = −0.5 and {median_runs[-1]:.2f} at ρ = 0.5.",
)
droughts_30, mirror = simulated[0.5, 0.3][1], hp.AR1(0.5).run_length(0.7, "above").mean()
paper.claim(
    "fig-4.3",
    "Dry runs at the level q have the mean of wet runs at 1 − q.",
    section="4.3",
    data="theory",
    test=lambda rho: agree((simulated[0.5, q][1], hp.AR1(rho).run_length(1 - q).mean()) for q in LEVELS),
    on=0.5,
    control=("the wet runs of ρ = 0.4", 0.4),
    evidence=f"Tried at five levels with ρ = 0.5. Simulated dry runs at q = 0.3 average "
    f"{droughts_30.mean():.3f} years, and wet runs at 0.7 have the mean {mirror:.3f}.",
)
paper.claim(
    "fig-4.4",
    "Later runs have the law of the first, so simulated runs measure the error of the series.",
    section="3.5, 4.7",
    data="theory",
    test=lambda z: z < 5,  # not 4, since it is the worst of some 300 comparisons
    on=from_first,
    evidence=f"Simulated runs are up to {from_first:.0f} standard errors from the exact law of the first "
    f"run, and within {from_typical:.1f} of that of a typical run.",
)


# %% tags=["hide-input"]
def correlogram_coverage(rho):
    x = hp.gaussian_ar1(rho, (simulated_runs, 30), np.random.default_rng([seed, 97]))
    z = stats.zscore(x, axis=1)
    r = np.transpose([np.mean(z[:, lag:] * z[:, :-lag], axis=1) for lag in lags])  # Eq. 1.1
    limits = independent.correlogram_limits(30, lags)
    return np.mean((limits.lower <= r) & (r <= limits.upper), axis=0)


def mean_run_coverage(model, q, k, lower, upper):
    """The exact chance that the mean of k total runs of a two-state chain lies between the limits."""
    years = np.arange(1024)
    wet, dry = (np.fft.rfft(model.run_length(q, side).pmf(years)) for side in ("above", "below"))
    total = np.fft.irfft((wet * dry) ** k)
    return total[(lower <= years / k) & (years / k <= upper)].sum()


def median_coverage(model):
    limits = {k: independent.total_run_limits(0.5, k) for k in range(10, 36, 5)}
    return [mean_run_coverage(model, 0.5, k, low, high) for k, (low, _, high) in limits.items()]


def level_coverage(model):
    """For 25 runs at each level: between the two-sided limits, and under the right-sided one."""
    coverage = []
    for q in LEVELS:
        both, right = (independent.total_run_limits(q, 25, confidence) for confidence in (0.95, 0.9))
        coverage += [mean_run_coverage(model, q, 25, *pair) for pair in [both[::2], (0, right.upper)]]
    return coverage


coin, chain = hp.Independent(), hp.TwoStateMarkov(0.5)
by_lag, by_lag_persistent = correlogram_coverage(0), correlogram_coverage(0.5)
for exhibit, section, statistic, coverage, control in [
    ("fig-5.1", "5.1", "the lag-one correlation of 30 years", by_lag[0], by_lag_persistent[0]),
    ("fig-5.1", "5.1", "the correlation at each lag up to 15", by_lag, by_lag_persistent),
    ("fig-5.4", "5.4", "the mean of 10 to 35 total runs", median_coverage(coin), median_coverage(chain)),
    ("fig-5.5", "5.4", "the mean total run at any level", level_coverage(coin), level_coverage(chain)),
]:
    paper.claim(
        exhibit,
        f"If the years are independent, {statistic} keeps to its limits 95% of the time.",
        section=section,
        data="theory",
        test=about_95,
        on=coverage,
        control=("years with ρ = 0.5", control),
        evidence=f"It does so {span(coverage)} of the time.",
    )
paper.claim(
    "fig-5.3",
    "Independent years have wet runs of 1/q and dry runs of 1/p years, mirrored about the median.",
    section="5.3",
    data="theory",
    test=lambda rho: all(agree(zip(simulated[rho, q], [1 / q, 1 / (1 - q)], strict=True)) for q in LEVELS),
    on=0,
    control=("years with ρ = 0.1", 0.1),
    evidence=f"Tried at five levels. Simulated wet runs at q = 0.3 average {simulated[0, 0.3][0].mean():.3f} "
    f"years, and dry runs at 0.7 average {simulated[0, 0.7][1].mean():.3f}.",
)

# %% tags=["hide-input"]
paper.claim(
    "abstract",
    "The paper's expressions give the chances of sequences of wet and dry years of Gaussian AR(1).",
    section="abstract",
    data="theory",
    test=lambda error: error.max() < 1e-6,
    on=left_out[:, -1],
    control=("the series cut after ρ²", left_out[:, 2]),
    evidence=f"To the power {highest_order}, the series is held to direct integration at six decimals, in "
    f"{len(tried)} cases at ρ = 0.5. Cut after ρ² it is up to {left_out[:, 2].max():.3f} out.",
)
lognormal = np.exp(hp.gaussian_ar1(0.5, len(jumpy), np.random.default_rng([seed, 96])))
transformed = hp.runs(lognormal, q=0.3).below


def has_gaussian_droughts(found):
    return agree([(found.length, normal.mean()), (found.length >= 5, normal.sf(4))])


paper.claim(
    "text",
    "A lognormal series has the runs of the Gaussian series beneath it.",
    section="4.5",
    data="theory",
    test=has_gaussian_droughts,
    on=transformed,
    control=("an autoregression with skewed shocks", skewed),
    evidence=f"With ρ = 0.5, {transformed.share_at_least(5):.1%} of simulated lognormal droughts below the "
    f"30% level last five years, against {normal.sf(4):.1%} in theory.",
)
shortfall = -np.nanmin(departure[0.5][:, 11])
for passage, sections in [("abstract", ["abstract", "abstract"]), ("conclusions", ["8 (5)", "8 (6)"])]:
    paper.claim(
        passage,
        "The tables can be used as they stand for the chances of long wet and dry spells, up to ρ = 0.5.",
        section=sections[0],
        data="printed",
        test=lambda per_cent: per_cent < 10,
        on=shortfall,
        evidence=f"A long spell is rare, so we ask for 10% of its chance. At ρ = 0.5 the printed chances are "
        f"up to {shortfall:.0f}% too small, though never more than {run_error[0.5].max():.3f} out.",
    )
    paper.claim(
        passage,
        "The run lengths of linearly dependent variables do not depend on their distribution.",
        section=sections[1],
        data="theory",
        test=has_gaussian_droughts,
        on=skewed,
        evidence=f"With ρ = 0.5 and exponential shocks, {skewed.share_at_least(5):.1%} of droughts below the "
        f"30% level last five years. With normal shocks, {normal.sf(4):.1%} do.",
    )
paper.untestable(
    "conclusions",
    "Autoregressions with normal shocks are called Gaussian, and their runs are relevant to droughts.",
    section="8 (4)",
    data="theory",
    reason="A definition and a judgement of relevance: no result could contradict either.",
)

# %% [markdown]
# ### Scorecard
#
# Nearly every cell of the five tables can be got again, and nearly none is right to its sixth decimal. That
# says only that the tables are approximate. The picture of their departures says by how much.

# %%
paper.scorecard()
