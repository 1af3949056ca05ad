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
# # Does persistence change the design low flow?
#
# *Douglas, E. M., Vogel, R. M. & Kroll, C. N. (2002). Impact of streamflow persistence on hydrologic design.
# Journal of Hydrologic Engineering 7(3), 220–227.*
#
# Many discharge permits in the United States rest on the **7Q10**: the flow that a year's driest week falls
# below with probability 0.1. But a dry year drains the aquifer that feeds the next, so low flows persist. The
# mean time between failures, the **recurrence interval**, is still ten years. The mean time to the *first*
# one, which is what a new design has to face, is longer.
#
# The authors call that time the **occurrence interval**, $E(T)$, and propose to design for it. It is the
# waiting time $T_W$ in [Volpi's paper](volpi2015.ipynb). We build their model, apply it to one river by hand
# and then to the United States, and ask what the higher 7Q10 costs. The main theory holds. The most striking
# numbers, in Figure 5, do not.

# %%
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.lines import Line2D
from scipy import special

import hydropersist as hp
from hydropersist.compendium import Paper, answer, say, show_table
from hydropersist.files import DATA
from hydropersist.methods.persistence import autorun_coefficient, douglas_autorun
from hydropersist.plots.probability_paper import log_axis
from hydropersist.plots.style import GREY, panels, pretty_units
from hydropersist.records.station_set import read_station_set

paper = Paper("douglas2002")

# %% tags=["parameters"]
gauge = "usgs-01463500"  # the bundled daily record of the worked example
last_year = 1988  # of the national study: the paper's network ends in that year
fewest_years = 20  # for a station of the national study to count
time_scales = "DM"  # the network's grades to use: D is fit for daily statistics, M for monthly ones
samples = 20_000  # simulated series in each experiment
seed = 2002

# %% [markdown]
# ## A chain with two states
#
# Each year is safe or failed. Failure has probability $p$, and $q = 1 - p$. In a **Markov chain**, next
# year's chances depend only on this year's state. All the memory then sits in one number, the **autorun
# coefficient** $r$: the chance that a failure is followed by another. Without memory, $r = p$.

# %% tags=["hide-input"]
fig, ax = panels(height=2.8)
for x, name, color in [(-1, "Failure\n$p$", "C1"), (1, "Safe\n$q$", "C0")]:
    ax.plot(x, 0, "o", markersize=62, markerfacecolor="white", color=color, markeredgewidth=2)
    ax.text(x, 0, name, ha="center", va="center", fontsize=11)
arrows = [  # start, end, bend, label, place of the label
    ((-0.68, 0.22), (0.68, 0.22), -0.35, "$p_{fs} = 1 - r$", (0, 0.62)),
    ((0.68, -0.22), (-0.68, -0.22), -0.35, "$p_{sf} = (1 - r)\\,p/q$", (0, -0.64)),
    ((-1.32, 0.22), (-1.32, -0.22), 2.2, "$r$", (-1.95, 0)),
    ((1.32, 0.22), (1.32, -0.22), -2.2, "$1 - p_{sf}$", (2.13, 0)),
]
for start, end, bend, label, place in arrows:
    ax.annotate(
        "", end, start, arrowprops={"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={bend}", "fc": "k"}
    )
    ax.text(*place, label, ha="center", va="center", fontsize=11)
ax.set(xlim=(-2.7, 2.7), ylim=(-0.9, 0.9), aspect="equal")
ax.axis("off")
paper.figure("fig-1", fig, "The two states, and the chance of each move in one year.", data="schematic")

# %% [markdown]
# Hydrologists measure memory not by $r$ but by the **lag-one correlation** $\rho$, the correlation of each
# year's value with the next. To get from one to the other, take two successive years (in practice, the
# logarithms of their flows) to be jointly normal. The threshold cuts their plane into four parts, and $r$ is
# the upper right part as a share of the right-hand side.

# %% tags=["hide-input"]
grid, level = np.linspace(-3, 3, 121), 0.6
last, this = np.meshgrid(grid, grid)

fig, ax = panels(height=4.6)
ax.contour(last, this, last**2 - 1.2 * last * this + this**2, [0.15, 0.6, 1.35], colors=GREY, linewidths=0.8)
ax.fill_between([level, 3], level, 3, color="C1", alpha=0.2, linewidth=0)
ax.axhline(level, color="black", linewidth=1)
ax.axvline(level, color="black", linewidth=1)
ax.text(1.8, 2.3, "failure, then failure\n$p\\,r$", ha="center", va="center")
ax.text(-1.3, 2.3, "safe, then failure\n$p\\,(1 - r)$", ha="center", va="center")
ax.text(1.8, -2.3, "failure, then safe\n$p\\,(1 - r)$", ha="center", va="center")
ax.text(-1.3, -2.3, "safe, then safe\n$q - p\\,(1 - r)$", ha="center", va="center")
ax.set(xlabel="Last year, $X_{t-1}$", ylabel="This year, $X_t$", aspect="equal")
ax.set_xticks([level], ["$X_0$"])
ax.set_yticks([level], ["$X_0$"])
caption = "The four joint probabilities, over contours of the density. For low flows, read $X$ as a deficit."
paper.figure("fig-2", fig, caption, data="schematic")

# %% [markdown]
# That share is a double integral (Eq. 15). To spare the reader, the paper fits a formula to it,
# $r \approx a\,b^p p^{c-1}$, in which $a$, $b$ and $c$ are polynomials in $\rho$ (Eqs. 16–19). SciPy has a
# function for just this integral, Owen's $T$, so we can see how good the fit is.

# %% tags=["hide-input"]
RHOS = np.linspace(0, 0.95, 39)
MARKED = np.arange(1, 20) / 20

fig, (values, errors) = panels(1, 2)
for k, p in enumerate([0.01, 0.05, 0.1, 0.2, 0.5]):
    exact, fitted = (np.array([r(p, rho) for rho in RHOS]) for r in (autorun_coefficient, douglas_autorun))
    values.plot(RHOS, exact, color=f"C{k}", label=f"$p$ = {p}")
    values.plot(MARKED[::2], [douglas_autorun(p, rho) for rho in MARKED[::2]], "x", color=f"C{k}")
    errors.plot(RHOS, 100 * (fitted / exact - 1), color=f"C{k}")
values.set(title="(a) Exact (lines) and Eq. 16 (crosses)", ylabel="Autorun coefficient $r$", ylim=(0, 1))
errors.set(title="(b) Error of Eq. 16", ylabel="Relative error (%)")
fig.supxlabel("Lag-one correlation $\\rho$")
fig.legend(loc="outside upper center", ncols=5)
paper.figure("fig-3", fig, "The autorun coefficient and its approximation. Panel (b) is ours.", data="theory")

# %% [markdown]
# From here on we carry three models. Each takes $\rho$ and answers the same questions. Two are the paper's
# chain, with the fitted and the exact $r$. The third is what the chain simplifies: the first-order
# autoregression, **AR(1)**, in which each year's value is $\rho$ times the last, plus fresh normal noise. It
# remembers how wet a safe year was, which the chain forgets.

# %%
Fitted, Exact = partial(hp.TwoStateMarkov, autorun="douglas"), hp.TwoStateMarkov
MODELS = {"chain, Eq. 16": Fitted, "chain, exact r": Exact, "AR(1)": hp.AR1}


def occurrence_interval(model, p=0.1):
    return model.waiting_time(p).mean()


# %% [markdown]
# ## The wait for the first failure
#
# The first year fails with probability $p$. If it does not, we wait for a move from safe to failed, which
# takes $1/p_{sf}$ years on average. So
#
# $$E(T) = 1 + \frac{q}{p_{sf}} = 1 + \frac{q^2}{p\,(1 - r)} \qquad \text{(Eq. 12).}$$

# %%
by_hand = 1 + 0.9**2 / (0.1 * (1 - douglas_autorun(p=0.1, rho=0.8)))

say(
    f"At $p = 0.1$ and $\\rho = 0.8$: {by_hand:.2f} years by hand, {occurrence_interval(Fitted(0.8)):.2f} "
    "by call."
)

# %% tags=["hide-input"]
STYLES = dict(zip(MODELS, ["-", "--", ":"], strict=True))


def three_models(ax, x, curve, color, label):
    """Draw `curve(kind)` against x for each kind of model."""
    for name, kind in MODELS.items():
        ax.plot(x, curve(kind), STYLES[name], color=color, label=label if kind is Fitted else None)


def key(fig, ax):
    lines = ax.get_legend_handles_labels()[0]
    lines += [Line2D([], [], color=GREY, linestyle=style, label=name) for name, style in STYLES.items()]
    fig.legend(handles=lines, loc="outside upper center", ncols=len(lines), columnspacing=1, handlelength=1.8)


fig, ax = panels()
for k, p in enumerate([0.01, 0.02, 0.1, 0.2, 0.5]):
    three_models(
        ax, RHOS, lambda kind, p=p: [occurrence_interval(kind(rho), p) for rho in RHOS], f"C{k}", f"$p$ = {p}"
    )
log_axis(ax, "Occurrence interval $E(T)$ (years)")
ax.set(xlabel="Lag-one correlation $\\rho$", xlim=(0, 0.95))
key(fig, ax)
paper.figure("fig-4", fig, "Mean time to the first failure. Solid lines follow the paper.", data="theory")

# %% tags=["hide-input"]
cases = [(0.5, 0), (0.5, 0.95), (0.1, 0.4), (0.1, 0.8), (0.02, 0.8), (0.01, 0), (0.01, 0.8), (0.01, 0.95)]
waits = pd.DataFrame(
    [
        {"p": p, "ρ": rho} | {name: occurrence_interval(kind(rho), p) for name, kind in MODELS.items()}
        for p, rho in cases
    ]
).set_index(["p", "ρ"])
paper.table("extra-three-models", waits, "Occurrence intervals in years, by each model.", data="theory")

# %% [markdown]
# ## A 7Q10 that allows for persistence
#
# Now turn the question round. Keep $E(T)$ at ten years and ask which $p$ gives it. That $p$ is above 0.1,
# so the design flow is higher. For **lognormal** flows, whose logarithms are normal with standard
# deviation $\sigma$,
#
# $$\frac{Q_{7,10}(\rho)}{Q_{7,10}(0)} = \exp\left[\sigma\,(z_p - z_{0.1})\right], \qquad
# \sigma = \sqrt{\ln(1 + C_v^2)},$$
#
# where $z_p$ is the value that a standard normal variable falls below with probability $p$, and $C_v$, the
# **coefficient of variation**, is the flows' standard deviation over their mean.


# %%
def quantile_ratio(model, sigma):
    return np.exp(sigma * (special.ndtri(model.design_probability(10)) - special.ndtri(0.1)))


def sigma_of(cv):
    return np.sqrt(np.log1p(cv**2))


say(f"At $\\rho = 0.8$ and $C_v = 10$ the ratio is **{quantile_ratio(Fitted(0.8), sigma_of(10)):.2f}**.")

# %% [markdown]
# The paper prints **83**. No approximation is that bad, so look for a pattern. At one $\rho$, the logarithm
# of the ratio must be proportional to $\sigma$. The paper has 1.56, 9.1 and 83 for $C_v$ = 1, 5 and 10.

# %%
clue = pd.DataFrame({"printed ratio": [1.56, 9.1, 83]}, pd.Index([1, 5, 10], name="Cv"))
clue["its logarithm / σ"] = np.log(clue["printed ratio"]) / sigma_of(clue.index)
clue["its logarithm / Cv"] = np.log(clue["printed ratio"]) / clue.index

show_table(clue, digits=3)

# %% [markdown]
# It is proportional to $C_v$ itself. So try $C_v$ in the place of $\sigma$, for every value that is quoted:

# %%
quoted = [(0.1, 0.8), (1, 0.8), (5, 0.8), (10, 0.1), (10, 0.2), (10, 0.5), (10, 0.8)]
ratios = pd.DataFrame(
    {
        "Cv": cv,
        "ρ": rho,
        "Cv as σ, Eq. 16": quantile_ratio(Fitted(rho), cv),
        "Cv as σ, exact r": quantile_ratio(Exact(rho), cv),
        "true Cv, Eq. 16": quantile_ratio(Fitted(rho), sigma_of(cv)),
        "true Cv, AR(1)": quantile_ratio(hp.AR1(rho), sigma_of(cv)),
        "true Cv, exact r": quantile_ratio(Exact(rho), sigma_of(cv)),
    }
    for cv, rho in quoted
).set_index(["Cv", "ρ"])

# %% tags=["hide-input"]
prose = paper.printed("prose", index=0).set_index("quantity")["printed"]
as_printed = [f"+{prose['7Q10 increase at Cv 0.1, rho 0.8 (%)']}%"]
as_printed += [prose[f"7Q10 ratio at Cv {cv}, rho {rho}"] for cv, rho in quoted[1:]]
ratios.insert(0, "printed", as_printed)
paper.table(
    "extra-cv-readings", ratios, "The 7Q10 ratios that the paper quotes, read each way.", data="theory"
)

# %% tags=["hide-input"]
cvs, drawn = np.geomspace(0.1, 10, 60), [0.1, 0.2, 0.5, 0.8]

fig, (left, right) = panels(1, 2, sharex=True, height=4)
for k, rho in enumerate(drawn):
    three_models(left, cvs, lambda kind, rho=rho: quantile_ratio(kind(rho), cvs), f"C{k}", f"$\\rho$ = {rho}")
    three_models(right, cvs, lambda kind, rho=rho: quantile_ratio(kind(rho), sigma_of(cvs)), f"C{k}", None)
for ax, title in [(left, "(a) With $\\sigma = C_v$: the paper's values"), (right, "(b) With a true $C_v$")]:
    log_axis(ax, "$Q_{7,10}(\\rho)\\ /\\ Q_{7,10}(0)$")
    ax.set(title=title, xscale="log", ylim=(0.93, 150), xlabel="Coefficient of variation $C_v$")
    ax.xaxis.set_major_formatter("{x:g}")
    for (cv, rho), text in zip(quoted[1:], as_printed[1:], strict=True):
        ax.plot(cv, float(text), "D", color=f"C{drawn.index(rho)}", markeredgecolor="black")
key(fig, left)
caption = "How much persistence raises the 7Q10. Diamonds are the values that the paper quotes."
paper.figure("fig-5", fig, caption, data="theory")


# %% tags=["hide-input"]
def at_rho_08(column):
    return "{:.2f}, {:.2f} and {:.3g}".format(*(ratios[column][cv, 0.8] for cv in (1, 5, 10)))


paper.finding(
    "cv-as-sigma",
    kind="error",
    consequence=3,
    data="theory",
    title="Figure 5 overstates how far persistence raises the design low flow of a highly variable river.",
    text="For a correlation of 0.8 and coefficients of variation $C_v$ of 1, 5 and 10, the paper has the "
    "7Q10 rising by factors of 1.56, 9.1 and 83. Lognormal flows with those $C_v$ give "
    f"**{at_rho_08('true Cv, exact r')}**. Taking $C_v$ for the standard deviation of the logarithms, which "
    f"is good only for small $C_v$, gives {at_rho_08('Cv as σ, Eq. 16')} by the paper's formulas, and "
    "follows the other quoted values too. That is our inference: the paper does not show the step. Its "
    "national study, where $C_v$ is at most 1.7, states the right formula (Eq. 24).",
)

# %% [markdown]
# ## Risk over a design life
#
# To get through $n$ years, the first must be safe and the chain must then stay safe $n - 1$ times:
#
# $$R = 1 - q\,(1 - p_{sf})^{n-1} \qquad \text{(Eq. 14).}$$
#
# $R$ is the **risk**: the chance of at least one failure in that life.

# %% tags=["hide-input"]
years = np.arange(1, 51)

fig, ax = panels()
for k, rho in enumerate([0, 0.4, 0.8]):
    three_models(ax, years, lambda kind, rho=rho: kind(rho).risk(0.1, years), f"C{k}", f"$\\rho$ = {rho}")
    dry = hp.gaussian_ar1(rho, (samples, 50), np.random.default_rng([seed, k])) < special.ndtri(0.1)
    counted = np.maximum.accumulate(dry, axis=1).mean(axis=0)
    ax.plot(years[4::5], counted[4::5], "o", color=f"C{k}", markerfacecolor="white")
ax.axhline(0.65, color="black", linewidth=0.8)
ax.text(50.5, 0.64, "$R$ = 0.65", ha="right", va="top")
ax.set(
    xlabel="Design life $n$ (years)", ylabel="Risk of at least one failure, $R$", xlim=(0, 51), ylim=(0, 1.02)
)
key(fig, ax)
paper.figure(
    "fig-6",
    fig,
    "Risk against design life at $p = 0.1$. Circles are counted in simulated AR(1) flows.",
    data="theory",
)

# %% [markdown]
# Read the figure sideways, and persistence buys a longer life for the same risk.


# %%
def design_life(model, p, risk):
    return float(model.waiting_time(p).interpolated_ppf(risk))


say(
    "A risk of 0.65 is reached after {:.1f}, {:.1f} and {:.1f} years at $\\rho$ = 0, 0.4 and 0.8.".format(
        *(design_life(Exact(rho), 0.1, 0.65) for rho in (0, 0.4, 0.8))
    )
)

# %% tags=["hide-input"]
RISKS = [0.25, 0.5, 0.65, 0.9]

fig, axes = panels(1, 3, sharey=True, height=4)
for ax, letter, p in zip(axes, "abc", [0.01, 0.02, 0.1], strict=True):
    for k, risk in enumerate(RISKS):

        def curve(kind, p=p, risk=risk):
            return [design_life(kind(rho), p, risk) for rho in RHOS]

        three_models(ax, RHOS, curve, f"C{k}", f"$R$ = {risk}")
    ax.set(title=f"({letter}) $p$ = {p}", xlabel="Lag-one correlation $\\rho$")
log_axis(axes[0], "Design life (years)")
key(fig, axes[0])
caption = (
    "The life that carries a given risk, which the paper calls the design occurrence interval. Its text "
    "does not list the risks, so we chose four."
)
paper.figure("fig-7", fig, caption, data="theory")

# %% tags=["hide-input"]


def gain(kind, rho, p=0.1):
    """How much longer the occurrence interval is than 1/p."""
    return p * occurrence_interval(kind(rho), p) - 1


paper.finding(
    "longer-wait-lower-risk",
    kind="holds",
    consequence=3,
    data="theory",
    supported=gain(Exact, 0.8) > 0.9 and Exact(0.8).risk(0.1, 25) < Exact(0).risk(0.1, 25),
    title="At a correlation of 0.8, the mean wait for a first 10-year low flow nearly doubles.",
    text=f"In the paper's chain it is {gain(Exact, 0.8):.0%} longer ({gain(Fitted, 0.8):.0%} with the fitted "
    f"$r$, as printed), and the risk in 25 years is {Exact(0.8).risk(0.1, 25):.2f} instead of "
    f"{Exact(0).risk(0.1, 25):.2f}. But 0.8 is near the top of what the paper observes. At a typical 0.3 the "
    f"wait is {gain(Exact, 0.3):.0%} longer and the risk is {Exact(0.3).risk(0.1, 25):.2f}. All this is "
    "for a start in an arbitrary year. Just after a failure, the mean wait is ten years at any correlation.",
)

# %% [markdown]
# ## The cheapest design
#
# A larger structure costs more to build and less in damage. Both costs depend only on $p$, so persistence
# leaves the best design where it was. It changes only the number of years that we attach to it.
#
# The paper's costs are those of a textbook example, which it does not reprint. Ours are **invented**: damage
# grows with $\ln(1/p)$, and the capital cost is scaled to put the optimum at the paper's $p = 1/25$.

# %%
chances = 1 / np.arange(2, 201)
damage = 100 * chances * (1 - np.log(chances))  # Eq. 21: the integral of 100 ln(1/u) for u from 0 to p
capital = 100 * np.log(25) / 25 * -np.log(chances)

best = chances[np.argmin(damage + capital)]
relabelled = occurrence_interval(Fitted(0.3), best)

say(
    f"At $\\rho = 0.3$ the optimum moves from {1 / best:.0f} to {relabelled:.1f} years, as it would for any "
    "costs with that best $p$."
)

# %% tags=["hide-input"]
intervals = [occurrence_interval(Fitted(0.3), p) for p in chances]
lowest = (damage + capital).min()

fig, (whole, near) = panels(1, 2)
whole.plot(1 / chances, damage, color="C2", label="expected damage")
whole.plot(1 / chances, capital, color="C4", label="capital")
for ax in (whole, near):
    ax.plot(1 / chances, damage + capital, color="C0", label="total, $\\rho$ = 0")
    ax.plot(intervals, damage + capital, "--", color="C1", label="total, $\\rho$ = 0.3")
    ax.scatter([1 / best, relabelled], [lowest, lowest], c=["C0", "C1"], zorder=3)
    ax.set_xlabel("Design occurrence interval (years)")
near.text(1 / best, lowest - 0.08, f"{1 / best:.0f}", color="C0", ha="center", va="top")
near.text(relabelled, lowest - 0.08, f"{relabelled:.0f}", color="C1", ha="center", va="top")
whole.set(title="(a) Costs", xlim=(0, 100), ylim=(0, 100), ylabel="Annual cost (arbitrary units)")
near.set(title="(b) Near the optimum", xlim=(12, 50), ylim=(lowest - 0.3, lowest + 1.6))
fig.legend(*whole.get_legend_handles_labels(), loc="outside upper center", ncols=4)
caption = "Persistence relabels the optimum (dots). The structure and its cost are the same."
stamp = "Invented costs, not those of Chow et al. (1988)."
paper.figure("fig-8", fig, caption, data="schematic", stamp=stamp)

# %% [markdown]
# ## One real river, by hand
#
# Take the driest week of each year, with years starting in April so that the dry season is not cut in two.
# Fit a three-parameter lognormal, in which $\ln(x - \tau)$ is normal. The lower bound $\tau$ comes from the
# smallest, middle and largest flows (Eq. 22), and the rest from the mean and standard deviation (Eqs. 23 and
# 24). The default gauge, on the Delaware, is regulated, so some persistence may be man-made.

# %%
river = hp.bundled(gauge)
x = hp.with_gaps(hp.annual_minima(river, days=7))  # a missing year is NaN

curvature = x.min() + x.max() - 2 * x.median()
tau = (x.min() * x.max() - x.median() ** 2) / curvature if curvature > 0 else 0  # else no bound exists
sigma = sigma_of(x.std() / (x.mean() - tau))
mu = np.log(x.mean() - tau) - sigma**2 / 2

# %% [markdown]
# Then estimate $\rho$ by $r_1$, the lag-one correlation measured in $\ln(x - \tau)$. Find the $p$ that makes
# $E(T)$ ten years, and read off the flows at 0.1 and at that $p$ (Eq. 20).

# %%
r1 = hp.lag_one(np.log(x - tau))
p_design = Fitted(max(r1, 0)).design_probability(10)
usual, persistent = tau + np.exp(mu + sigma * special.ndtri([0.1, p_design]))

design = hp.design_low_flow(x, distribution="ln3", model=Fitted)
say(
    f"{river.name}, {x.index[0]}–{x.index[-1]}: $r_1$ = {r1:.2f} and $p$ = {p_design:.3f}, so the 7Q10 goes "
    f"from {usual:.4g} to {persistent:.4g} {pretty_units(river.units)}. In one call: "
    f"{design.conventional:.4g} and {design.persistent:.4g}, a rise of {design.ratio - 1:.1%}."
)

# %% [markdown]
# ## Across the United States
#
# The paper repeats this on the Hydro-Climatic Data Network of 1993: 1,571 gauges, each with the years up to
# 1988 that were judged nearly free of human influence
# ([Slack & Landwehr, 1992](https://pubs.usgs.gov/of/1992/ofr92-129/abstract.html)). It leaves out rivers that
# run dry, and ends with 1,048 gauges, which it does not list. We also ask for a shortest record.


# %%
def study(minima, regions, fewest_years):
    """A row for each column of `minima` that is long enough and has no zero."""
    rows = {}
    for station, x in minima.loc[:, (minima.count() >= fewest_years) & (minima.min() > 0)].items():
        design = hp.design_low_flow(x, distribution="ln3", model=Fitted)
        rows[station] = {
            "region": regions[station],
            "years": design.n,
            "Cv": x.std() / x.mean(),
            "r1": design.lag_one,
            "r1 of flows": hp.lag_one(x),
            "E(T)": design.occurrence_interval,
            "ratio": design.ratio,
            "no bound": design.transform == "ln(flow)",
        }
    return pd.DataFrame.from_dict(rows, orient="index")


# %% [markdown]
# `hydropersist fetch hcdn-1993` downloads that network. Of any other set of US gauges in the data folder, we
# take the gauges and years that belong to it. With none, the figures stand on the paper's own Table 1.

# %% tags=["hide-input"]
listed = pd.read_csv(DATA / "networks" / "hcdn-1993.csv", comment="#", dtype=str, index_col="station")
# A year from April lies in two water years, which start in October, and both must have been accepted.
accepted = {
    station: [year for span in spans.split() for year in range(int(span[:4]) + 1, int(span[5:]) + 1)]
    for station, spans in listed.loc[listed["time_scale"].isin(list(time_scales)), "water_years"].items()
}
typical_years = int(np.median([len(years) for years in accepted.values()]))

network, sites = read_station_set(prefer="hcdn-1993"), pd.DataFrame()
if network:
    minima = network.minima.loc[:last_year]
    # A spreadsheet drops an id's leading zero.
    members = {
        s: x.where(x.index.isin(accepted[s.zfill(8)])) for s, x in minima.items() if s.zfill(8) in accepted
    }
    minima = pd.DataFrame(members) if members else minima
    sites = study(minima, network.stations["region"], fewest_years)
national = not sites.empty

if national:
    coverage = minima.count().sum() / sum(map(len, accepted.values())) if members else 0
    standing = "original" if coverage >= 0.95 else "partial"
    span = minima[sites.index].dropna(how="all").index
    source = "of the 1993 network" if members else "outside the paper's network"
    stamp = f"Data: {len(sites):,} gauges {source}, {span[0]}–{span[-1]}. The paper has 1,048."
    basis = {"data": standing, "stamp": stamp}
    say(
        f"Of the {len(network.stations):,} gauges in the data folder, {len(members):,} belong to the network"
        + (f", with {coverage:.0%} of its accepted years. " if members else ", so we take them as they are. ")
        + f"**{len(sites):,}**, in {sites['region'].nunique()} regions, have {fewest_years} complete years "
        f"up to {last_year} and no zero. Eq. 22 gives no valid bound at {sites['no bound'].sum()} of these, "
        "where we set it to zero."
    )
else:
    basis = {"data": "printed", "stamp": "From the paper's Table 1."}
    absent = f"no US gauge that is usable up to {last_year}" if network else "no US gauges"
    say(f"The data folder has {absent}, so what follows stands on the printed table.")

table_1 = paper.printed("table-1")
STATISTICS = {"minimum": 0, "lower quartile": 0.25, "median": 0.5, "upper quartile": 0.75, "maximum": 1}
REGIONS = pd.RangeIndex(1, 19, name="region")
# Sorting each row puts the two quartiles under their right headings.
printed_r1 = pd.DataFrame(np.sort(table_1.astype(float)), REGIONS, list(STATISTICS))


def by_region(column, gauges=sites):
    groups = gauges.groupby("region")[column]
    return pd.DataFrame({name: groups.quantile(share) for name, share in STATISTICS.items()}).reindex(REGIONS)


# %% tags=["hide-input"]
PLACES = {  # name, and a longitude and latitude near the middle
    1: ("New England", -70.5, 44.3), 2: ("Mid-Atlantic", -76.3, 40.3), 3: ("South Atlantic–Gulf", -83, 32.6),
    4: ("Great Lakes", -84.8, 43.8), 5: ("Ohio", -84, 39), 6: ("Tennessee", -85, 35.6),
    7: ("Upper Mississippi", -91.6, 42.8), 8: ("Lower Mississippi", -91, 32.8),
    9: ("Souris–Red–Rainy", -97, 47.8), 10: ("Missouri", -103, 44), 11: ("Arkansas–White–Red", -97.8, 36.3),
    12: ("Texas–Gulf", -98, 31), 13: ("Rio Grande", -105.8, 33), 14: ("Upper Colorado", -109, 39.3),
    15: ("Lower Colorado", -112, 34.4), 16: ("Great Basin", -115.6, 40),
    17: ("Pacific Northwest", -118.5, 45.6), 18: ("California", -120, 37),
}  # fmt: skip
OUTLINE = """-124.7 48.4 -122.8 48.2 -122.8 49 -95.2 49 -89.6 48 -88.3 48.3 -84.5 46.5 -82.5 45.3 -82.2 43.5
-83.1 42 -82.5 41.7 -79 42.8 -79.1 43.5 -76.8 43.6 -74.8 45 -71.5 45 -70 46.7 -69.2 47.4 -67.8 47.1 -67.8 45.7
-67 44.8 -70.2 43.6 -70.9 42.4 -70 41.7 -74 40.6 -74.2 39.6 -76 37 -75.5 35.3 -78 33.9 -80.9 32 -81.4 30.5
-80 26.8 -80.4 25.2 -81.1 25.2 -82.7 27.6 -82.8 29.1 -84 30.1 -85.2 29.7 -86.5 30.4 -89.3 30.3 -89.2 29.1
-91.3 29.3 -93.8 29.7 -97.2 27.8 -97.2 25.9 -99.1 26.4 -101.4 29.8 -102.6 29.8 -103.2 29 -104.5 29.6
-106.5 31.8 -108.2 31.8 -108.2 31.3 -111.1 31.3 -114.8 32.6 -117.1 32.5 -118.4 33.9 -120.6 34.5 -122.5 37.6
-124.4 40.3 -124.5 42.8 -123.9 46.2"""
medians = (by_region("r1") if national else printed_r1)["median"]
longitudes, latitudes = np.array([place[1:] for place in PLACES.values()]).T
shading = {"cmap": "YlGnBu", "vmin": 0, "vmax": 0.8}

fig, ax = panels(height=5.0)
ax.fill(*np.array(OUTLINE.split(), dtype=float).reshape(-1, 2).T, facecolor="#F4F4F4", edgecolor="#BBBBBB")
if national:
    ax.scatter(*network.stations.loc[sites.index, ["lon", "lat"]].to_numpy().T, s=7, color=GREY, linewidths=0)
ax.scatter(longitudes, latitudes, s=330, color="white", edgecolors="black", linewidths=0.8)
discs = ax.scatter(longitudes, latitudes, s=290, c=medians, linewidths=0, **shading)
for region, (name, longitude, latitude) in PLACES.items():
    ink = "white" if medians[region] > 0.45 else "black"
    ax.text(longitude, latitude, region, ha="center", va="center_baseline", color=ink, weight="bold")
    ax.plot([], [], " ", label=f"{region}  {name}")
ax.set(xlabel="Longitude (°E)", ylabel="Latitude (°N)", aspect=1.28, xlim=(-126, -66), ylim=(24, 50))
ax.grid(False)
fig.colorbar(discs, label="Median $r_1$ of low flows", shrink=0.7, extend="both")
fig.legend(loc="outside upper center", ncols=5, handlelength=0, columnspacing=1)
caption = "The 18 water-resources regions, each marked near its middle on a rough sketch of the country."
caption += " Dots are the gauges used, and a white disc is a region with none." if national else ""
paper.figure("fig-9", fig, caption, **basis)

# %% tags=["hide-input"]
caption = "Lag-one correlation $r_1$ of $\\ln(x - \\tau)$, by region."
if national:
    shown = by_region("r1").assign(**{"printed median": printed_r1["median"]})
    shown.insert(0, "gauges", sites["region"].value_counts().reindex(REGIONS, fill_value=0))
    paper.table("table-1", shown.round(2), caption, **basis, folded=True)
else:
    caption += " Our copy swaps the two quartiles, and here they are put back."
    paper.table("table-1", printed_r1, caption, **basis, folded=True)

# %% [markdown]
# $E(T)$ rises with $r_1$ and depends on nothing else, so each quartile of $r_1$ gives the same quartile of
# $E(T)$. That lets us rebuild the paper's Figure 10 from its table, with no flows at all. Negative
# correlations count as zero.

# %%
precise_r1 = printed_r1.copy()
precise_r1.loc[17, "maximum"] = 0.848  # the text gives a third digit
printed_waits = precise_r1.clip(lower=0).map(lambda r1: occurrence_interval(Fitted(r1)))


# %% tags=["hide-input"]
def boxes(ax, summary, color, label, offset=0.0, width=0.55):
    """Quartile boxes with whiskers to the extremes, from a row of five statistics for each region."""
    rows = summary.dropna().set_axis(["whislo", "q1", "med", "q3", "whishi"], axis=1)
    if len(rows):
        paint = {"boxprops": {"facecolor": color, "alpha": 0.6}, "medianprops": {"color": "black"}}
        options = {"showfliers": False, "manage_ticks": False, "patch_artist": True, "label": label}
        ax.bxp(rows.to_dict("records"), rows.index + offset, widths=width, **paint, **options)
    ax.set(xlabel="Water-resources region", xticks=REGIONS, xlim=(0.4, 18.6))


def regional_boxes(ax, from_table, label, column):
    """The boxes that Table 1 implies and, beside them, those of our gauges."""
    if not national:
        return boxes(ax, from_table, "C0", label)
    few = sites[sites.groupby("region")["region"].transform("size") < 5]
    boxes(ax, from_table, "C0", label, -0.19, 0.32)
    boxes(ax, by_region(column).drop(few["region"]), "C1", "our gauges", 0.19, 0.32)
    if len(few):
        ax.plot(few["region"] + 0.19, few[column], ".", color="C1", label="ours, in a region of under five")


fig, ax = panels()
regional_boxes(ax, printed_waits, "from the paper's Table 1", "E(T)")
ax.set_ylabel("Occurrence interval of the usual 7Q10 (years)")
fig.legend(loc="outside upper center", ncols=3)
caption = (
    "$E(T)$ at $p = 0.1$ in each region. A box has the median and quartiles, and whiskers to the extremes."
)
paper.figure("fig-10", fig, caption, **basis)

# %% [markdown]
# The rise in the 7Q10 itself depends also on each river's variability, which the paper does not tabulate. So
# Table 1 gives Figure 11 only if we suppose one $C_v$ for all rivers. The paper reports 0.1 to 1.7.


# %%
def ratios_at(cv, correlations):
    return correlations.clip(lower=0).map(lambda r1: quantile_ratio(Fitted(r1), sigma_of(cv)))


printed_ratios = ratios_at(0.5, precise_r1)

# %% tags=["hide-input"]
study_numbers = paper.printed("national", index=2)
of_ratio = study_numbers.loc["fig-11", "value"].str.replace(",", "").astype(float)
QUOTED_REGIONS = {"median": (1, 7, "D"), "upper quartile": (1, 12, "s"), "maximum": (1, 10, "^")}

fig, ax = panels(height=4.6)
regional_boxes(ax, printed_ratios, "from Table 1, if every $C_v$ were 0.5", "ratio")
for name, (low, high, marker) in QUOTED_REGIONS.items():
    heights = [of_ratio[f"{end} regional {name} of the ratio"] for end in ("lowest", "highest")]
    places = np.array([low, high]) - (0.19 if national else 0)
    ax.plot(places, heights, marker, color="black", markerfacecolor="white", label=f"{name}, as quoted")
ax.set_ylabel("$Q_{7,10}(\\rho)\\ /\\ Q_{7,10}(0)$")
fig.legend(loc="outside upper center", ncols=3 if national else 2)
caption = (
    "The 7Q10 with persistence over the usual one. The blue boxes leave out how rivers differ in $C_v$ and "
    "in lower bound, so they are not the paper's. Its text quotes only the six values that are marked."
)
paper.figure("fig-11", fig, caption, **basis)

# %% tags=["hide-input"]
apart = (shown["median"] - shown["printed median"])[shown["gauges"] >= 10].abs() if national else []
if len(apart):
    one_guess = (shown["median"][apart.index] - printed_r1["median"].median()).abs().median()
    near, top = apart.median() < 0.1, minima[sites["r1"].idxmax()].dropna()
    paper.finding(
        "national-study",
        kind="holds" if near else "data",
        consequence=2,
        data=standing,
        title=f"At {len(sites):,} gauges {source}, low flows are "
        f"{'about' if near else 'not'} as persistent as Table 1 says.",
        text=f"In the {len(apart)} regions with ten gauges or more, our median $r_1$ is typically "
        f"{apart.median():.2f} from Table 1's (we ask for under 0.1), and at most {apart.max():.2f}. One "
        f"value for all regions, the middle of the table's medians, is typically {one_guess:.2f} off"
        f"{', so the regional pattern is not confirmed' if one_guess < 1.5 * apart.median() else ''}. "
        "The 7Q10 rises by "
        f"{sites['ratio'].median() - 1:.1%} at the median gauge and by 20% or more at "
        f"{(sites['ratio'] >= 1.2).sum()} gauges; the largest rise is {sites['ratio'].max() - 1:.0%}. These "
        f"are the years {span[0]}–{span[-1]}. A trend can pass for persistence. At the gauge with the "
        f"highest $r_1$, {top.name} ({sites['r1'].max():.2f}), the last ten years average "
        f"{top.iloc[-10:].mean() / top.iloc[:10].mean():.1f} times the first ten. The paper does not say "
        "which gauges it kept, when its years start, or what it did where Eq. 22 fails, so its digits "
        "cannot be expected even of the whole network.",
    )

# %% [markdown]
# ## Beyond the paper: what the higher 7Q10 costs
#
# A higher design flow lets a permit assume more dilution. The wait for the first failure is still ten years.
# What about the failures after it?


# %%
def consequences(rho):
    chain = Exact(rho)
    p = chain.design_probability(10)
    return {
        "ρ": rho,
        "failures a century": 100 * p,
        "years between failures": chain.interarrival_time(p).mean(),
        "mean failed spell (years)": chain.run_length(p, "below").mean(),
    }


price = pd.DataFrame(map(consequences, [0, 0.2, 0.4, 0.6, 0.8])).set_index("ρ")
paper.table("extra-failure-rate", price, "Designs that all have $E(T)$ = 10 years.", data="theory", digits=3)

# %% tags=["hide-input"]
paper.finding(
    "more-failures",
    kind="beyond",
    consequence=3,
    data="theory",
    title="A 7Q10 set by the occurrence interval is breached more often than one year in ten.",
    text="The paper raises the design low flow until the mean wait for a first failure is ten years. That "
    f"flow is breached in {price['failures a century'][0.4]:.0f} years a century at $\\rho = 0.4$, and "
    f"{price['failures a century'][0.8]:.0f} at 0.8. Where only the first failure matters, that is no loss. "
    "Where each dry year does harm, as it does to a river's life, the usual 7Q10 is not an underestimate.",
)

# %% [markdown]
# ## What a referee would say
#
# **The distinction is real, and the main formulas are right.** The wait for a first failure is not the time
# between failures. The worked values of Eqs. 12 and 14 come out as printed.
#
# **Redraw Figure 5.** With a true $C_v$ the ratios of 9 and 83 fall to between 2 and 3. The paper's own
# gauges tell the soberer story: a few per cent at most sites, and much more at a few.
#
# **Eq. 16 has done its job.** The exact coefficient costs one line today. The larger approximation is the
# two-state chain itself.
#
# **One gauge's $r_1$ is a weak foundation.** The authors say so, yet their headlines are the regional maxima.
# Chance alone gives some gauges a large value (exercise 2), and a trend passes for persistence (exercise 3).
#
# ## Exercises
#
# **1.** A river has lognormal low flows with $C_v = 1$. How strong must persistence be to raise its 7Q10 by
# half?

# %% tags=["solution"]
trials = np.arange(0.5, 0.99, 0.01)
needed = {
    name: next(rho for rho in trials if quantile_ratio(kind(rho), sigma_of(1)) >= 1.5)
    for name, kind in MODELS.items()
}

answer(
    f"About **{needed['chain, Eq. 16']:.2f}** by the paper's method, and {needed['AR(1)']:.2f} for AR(1). "
    f"The highest regional median in Table 1 is {printed_r1['median'].max():.2f}, so such rivers are rare."
)

# %% [markdown]
# **2.** Suppose that low flows had no memory at all. In a region with 60 gauges of 40 years each, how long
# would the longest estimated $E(T)$ typically be?

# %% tags=["solution"]
noise = np.random.default_rng([seed, 3]).standard_normal((1 + samples // 60, 60, 40))
largest = np.median(hp.lag_one(noise).max(axis=1))

answer(
    f"The largest $r_1$ is typically {largest:.2f}, which gives "
    f"**{occurrence_interval(Fitted(largest)):.1f}** years. The paper's maximum in New England is "
    f"{printed_waits['maximum'][1]:.1f}. Regional maxima overstate persistence, and medians are the better "
    "evidence."
)

# %% [markdown]
# **3.** Give independent years a steady trend of two standard deviations over 50 years, as a new reservoir
# upstream or growing abstraction might. What persistence do you measure?

# %% tags=["solution"]
drifting = np.random.default_rng([seed, 4]).standard_normal((samples, 50)) + np.linspace(0, 2, 50)
apparent = hp.lag_one(drifting).mean()

answer(
    f"On average $r_1$ = **{apparent:.2f}**, as much as the printed median of "
    f"{(printed_r1['median'] <= apparent).sum()} regions. Plot the series before you trust its correlation."
)

# %% [markdown]
# ## Appendix: the audit
#
# We ask two questions of each printed number. Do the paper's own formulas, with the fitted $r$ of Eq. 16,
# give it again? And is it right, for the paper's chain with the exact $r$? A claim holds only if the same
# test fails on a control, for which it should be false.
#
# ### The fitted coefficient (Figure 3)

# %% tags=["hide-input"]
theory = partial(paper.claim, data="theory")


def check_both(quantity, compute, data="theory", **rules):
    """Check a number that `compute` gets from a kind of chain."""
    paper.check(quantity, compute(Exact), as_authors=compute(Fitted), data=data, **rules)


def on_grid(quantity, kind):
    """A row for each correlation from 0.05 to 0.95, and a column for each p."""
    ps = [0.01, 0.05, *np.arange(1, 10) / 10]
    return pd.DataFrame({p: [quantity(kind(rho), p) for rho in MARKED] for p in ps}, MARKED)


QUANTITIES = {
    "r": lambda model, p: model.risk(p, 1, elapsed=0),
    "E(T)": occurrence_interval,
    "R": lambda model, p: model.risk(p, 25),
}
grids = {name: (on_grid(quantity, Fitted), on_grid(quantity, Exact)) for name, quantity in QUANTITIES.items()}


def pooled_error(name, highest_p):
    fitted, exact = (table.loc[:, :highest_p] for table in grids[name])
    return 100 * np.sqrt(((fitted - exact) ** 2).mean(axis=None)) / exact.mean(axis=None)


def pooled_errors(highest_p):
    return "{:.2f}%, {:.1f}% and {:.2f}%".format(*(pooled_error(name, highest_p) for name in grids))


fitted_r, exact_r = grids["r"]
misfit = 100 * (fitted_r / exact_r - 1).abs()
straight_r = pd.DataFrame({p: p + MARKED * (1 - p) for p in exact_r}, MARKED)
for name in grids:
    paper.check(f"normalised RMSE of {name} (%)", pooled_error(name, 0.9), data="theory")
for p in (0.05, 0.01):
    paper.check(f"largest error of r at p {p} (%)", misfit[p].max(), data="theory")
paper.not_compared("fig-3", paper.printed("fig-3"), reason="it depends on a grid of ρ that is not given")
worst = misfit.loc[:, 0.1:].max(axis=None)
theory(
    "fig-3",
    "Eq. 16 is within 4% of r for p of 0.1 or more, and worse as p falls below that.",
    section="Simplified Method",
    test=lambda errors: errors.loc[:, 0.1:].max(axis=None) < 4 < errors[0.05].max() < errors[0.01].max(),
    on=misfit,
    control=("the straight line r = p + ρq", 100 * (straight_r / exact_r - 1).abs()),
    evidence=f"At most {worst:.1f}% for p from 0.1 to 0.9, {misfit[0.05].max():.1f}% at 0.05 and "
    f"{misfit[0.01].max():.1f}% at 0.01.",
)
paper.finding(
    "eq-16",
    kind="holds",
    consequence=1,
    data="theory",
    supported=worst < 4,
    title="For correlations from 0.05 to 0.95, the fitted chance of two failures in a row errs as stated.",
    text=f"Eq. 16 is within {worst:.1f}% for $p$ from 0.1 to 0.9. Its errors are {misfit[0.05].min():.1f}–"
    f"{misfit[0.05].max():.1f}% at 0.05 and {misfit[0.01].min():.1f}–{misfit[0.01].max():.1f}% at 0.01. The "
    "error vanishes at $\\rho = 0$, so the printed lower ends need a grid. One from 0.05 to 0.95 gives both, "
    "but we chose it for that, so those two are not scored.",
)
paper.finding(
    "error-summaries",
    kind="unknown",
    consequence=1,
    data="theory",
    title="Three summaries of Eq. 16's error depend on a grid and a definition that are not given.",
    text="The paper quotes normalised root-mean-square errors (RMSE) of 1.5%, 15% and 0.6% for $r$, $E(T)$ "
    "and $R$, and refers to other work for the details. We divide the RMSE by the mean, with $\\rho$ in "
    f"steps of 0.05 and a 25-year life. That gives {pooled_errors(0.9)} for $p$ from 0.01 to 0.9, as on the "
    f"scorecard, and {pooled_errors(0.5)} for $p$ up to 0.5. The sizes are right, and no grid that we tried "
    "gives all the digits.",
)

# %% [markdown]
# ### Waits and risks (Figures 4 and 6 to 8)

# %% tags=["hide-input"]
for p in (0.5, 0.01):
    for rho, counts_as in [(0, "identity"), (0.95, "result")]:
        name = f"E(T) at p {p}, rho {rho}"
        check_both(name, lambda kind, p=p, rho=rho: occurrence_interval(kind(rho), p), counts_as=counts_as)
for p in (0.01, 0.02, 0.1):
    check_both(f"increase of E(T) at p {p}, rho 0.8 (%)", lambda kind, p=p: 100 * gain(kind, 0.8, p))
    name = f"conventional return period at p {p}"
    paper.check(name, occurrence_interval(hp.Independent(), p), data="theory", counts_as="identity")


def risk_cut(kind, rho, life=25):
    return 1 - kind(rho).risk(0.1, life) / kind(0).risk(0.1, life)


def life_at(kind, rho):
    return design_life(kind(rho), 0.1, 0.65)


for rho in (0, 0.8):
    check_both(f"risk in 25 years at rho {rho}", lambda kind, rho=rho: kind(rho).risk(0.1, 25))
check_both("reduction of that risk (%)", lambda kind: 100 * risk_cut(kind, 0.8))
for rho in (0, 0.4, 0.8):
    check_both(f"design life at R 0.65, rho {rho}", partial(life_at, rho=rho))

# The paper's 25 years is the only input that the shift of Figure 8 needs.
optimum = {kind: occurrence_interval(kind(0.3), 1 / 25) for kind in (Exact, Fitted)}
check_both("optimal interval at rho 0.3", optimum.get, data="printed")
check_both("gain in years", lambda kind: optimum[kind] - 25, data="printed")
paper.not_compared("fig-8", paper.printed("fig-8"), reason="it needs the textbook's costs, which we lack")

increases = []
for quantity, data, spans in [
    ("increase of that life at rho 0.4 (%)", "theory", lambda kind: (life_at(kind, 0), life_at(kind, 0.4))),
    ("increase of that life at rho 0.8 (%)", "theory", lambda kind: (life_at(kind, 0), life_at(kind, 0.8))),
    ("gain (%)", "printed", lambda kind: (25, optimum[kind])),
]:
    (before, after), (whole_before, whole_after) = spans(Exact), np.round(spans(Fitted))
    increases.append(100 * (after / before - 1))
    theirs = 100 * (whole_after / whole_before - 1)
    paper.check(quantity, increases[-1], as_authors=theirs, reading="whole-years", data=data)
paper.finding(
    "whole-years",
    kind="approximation",
    consequence=1,
    data="theory",
    title="The percentage gains in design life are computed from lives rounded to whole years.",
    text="From 10 years to 12 and to 20, and from 25 to 28, are the printed 20%, 100% and 12%. Unrounded, "
    "and with the exact $r$, they are {:.1f}%, {:.1f}% and {:.1f}%.".format(*increases),
)
paper.finding(
    "fitted-r",
    kind="approximation",
    consequence=1,
    data="theory",
    supported=max(waits["chain, Eq. 16"] / waits["chain, exact r"]) < 1.1,
    title="The fitted coefficient makes the printed waits too long, by up to a tenth.",
    text="Eq. 16 overstates $r$ for rare events, as the paper's own error bounds allow. At $\\rho = 0.8$ the "
    f"wait grows by {gain(Exact, 0.8):.0%} at $p = 0.1$ (printed 98%) and by {gain(Exact, 0.8, 0.01):.0%} at "
    f"0.01 (66%). At $\\rho = 0.95$ the 100-year wait is {occurrence_interval(Exact(0.95), 0.01):.0f} years "
    "(327). No conclusion changes.",
)
paper.finding(
    "chain-understates",
    kind="beyond",
    consequence=2,
    data="theory",
    title="Under strong persistence, the two-state chain understates the wait of an AR(1) process.",
    text="The chain forgets how far above the threshold a safe year was. For a 10-year low flow at $\\rho "
    f"= 0.8$ it gives {waits['chain, exact r'][0.1, 0.8]:.1f} years, and lognormal AR(1) flows give "
    f"{waits['AR(1)'][0.1, 0.8]:.1f}. At a more usual $\\rho = 0.4$ it hardly matters: "
    f"{waits['chain, exact r'][0.1, 0.4]:.1f} against {waits['AR(1)'][0.1, 0.4]:.1f}.",
)

# %% tags=["hide-input"]
p, q, r = 0.1, 0.9, autorun_coefficient(0.1, 0.8)
p_sf = p / q * (1 - r)
eq_12, eq_13 = 1 + q**2 / (p * (1 - r)), q**2 / ((1 - p_sf) * p * (1 - r))
eq_14 = 1 - q * (1 - p_sf) ** 24
# Eq. 5's chain, stepped forward: the chance of no failure in the first t years, from any start.
moves = np.array([[r, 1 - r], [p_sf, 1 - p_sf]])
no_failure = np.diag([0, 1])


def survival(start):
    state, chances = np.array(start) @ no_failure, [1.0]
    for _ in range(2000):
        chances.append(state.sum())
        state = state @ moves @ no_failure
    return np.array(chances)


anywhere, after_failure = survival([p, q]), survival(moves[0])
theory(
    "text",
    "Eqs. 12 and 14 are the chain's mean wait for a first failure, and its risk.",
    section="Average Occurrence Interval and Risk of Failure",
    test=lambda chances: np.allclose([chances.sum(), 1 - chances[25]], [eq_12, eq_14]),
    on=anywhere,
    control=("a start just after a failure", after_failure),
    evidence=f"Stepping the chain at p = 0.1 and ρ = 0.8 gives {anywhere.sum():.3f} years and a 25-year risk "
    f"of {1 - anywhere[25]:.4f}. Both are for an unknown start, although the text speaks of a safe one for "
    "Eq. 14.",
)
theory(
    "text",
    "Eq. 13 is the mean wait when the first year is a failure.",
    section="Average Occurrence Interval and Risk of Failure",
    test=lambda wait: np.isclose(wait, eq_13, rtol=1e-3),
    on=after_failure.sum(),
    control=("an unknown start", anywhere.sum()),
    evidence=f"At p = 0.1 and ρ = 0.8 it gives {eq_13:.2f} years, and that wait is "
    f"{after_failure.sum():.2f}.",
)
paper.finding(
    "eq-13",
    kind="error",
    consequence=1,
    data="theory",
    title="Eq. 13, as our copy has it, is not the mean wait after a failure that the text says it is.",
    text="After a failure, the mean wait for the next is the recurrence interval $1/p$, whatever the memory. "
    f"At $p = 0.1$ and $\\rho = 0.8$ that is 10 years. It is {1 / p_sf:.1f} from the end of a spell of "
    f"failures to the next, and {1 / (p * (1 - r)):.1f} from the start of one to the next, but Eq. 13 gives "
    f"{eq_13:.2f}, close to Eq. 12's {eq_12:.2f}. It is what Eq. 12's sum "
    "becomes if the chance of a first failure in year $t$, $q\\,(1 - p_{sf})^{t-2} p_{sf}$, is used for "
    "$t = 1$ too. The paper quotes it from other work, and does not use it.",
)


# %% tags=["hide-input"]
def rising(table):
    """Whether every column rises down the rows, by more than rounding error."""
    return bool((np.diff(table, axis=0) > 1e-6).all())


def lives(time):
    return [[time(Exact(rho), p).interpolated_ppf(RISKS) for p in (0.01, 0.02, 0.1)] for rho in MARKED]


def longer_by(rho, risk):
    """How much longer the life that carries `risk` is than the occurrence interval."""
    return design_life(Exact(rho), 0.1, risk) / occurrence_interval(Exact(rho)) - 1


EFFECT = "Effect of Persistence"
exact_waits, from_today = grids["E(T)"][1], np.array(lives(Exact.waiting_time))
theory(
    "fig-4",
    "At every p, the occurrence interval grows with persistence.",
    section=EFFECT,
    test=rising,
    on=exact_waits,
    control=("the time between failures", on_grid(lambda model, p: model.interarrival_time(p).mean(), Exact)),
    evidence=f"From ρ = 0.05 to 0.95 it grows at each step, in all by a factor of "
    f"{(exact_waits.iloc[-1] / exact_waits.iloc[0]).min():.1f} or more, for p from 0.01 to 0.9.",
)
theory(
    "fig-6",
    "Persistence makes the risk grow more slowly with time.",
    section=EFFECT,
    test=lambda risks: rising(risks[::-1]),
    on=[Exact(rho).risk(0.1, years[1:]) for rho in (0, 0.4, 0.8)],
    control=("the risk just after a failure", [Exact(rho).risk(0.1, years[1:], 0) for rho in (0, 0.4, 0.8)]),
    evidence="For every life from 2 to 50 years, the risk falls from ρ = 0 to 0.4 to 0.8. In 10 years it is "
    + ", ".join(f"{Exact(rho).risk(0.1, 10):.2f}" for rho in (0, 0.4, 0.8))
    + ".",
)
theory(
    "fig-6",
    "The life that carries a risk of 0.65 can be taken for the occurrence interval.",
    section=EFFECT,
    test=lambda gaps: np.abs(gaps).max() < 0.1,
    on=[longer_by(rho, 0.65) for rho in (0, 0.4, 0.8)],
    control=("a risk of 0.5", [longer_by(rho, 0.5) for rho in (0, 0.4, 0.8)]),
    evidence=f"They differ by at most {max(abs(longer_by(rho, 0.65)) for rho in (0, 0.4, 0.8)):.0%} for ρ of "
    "0, 0.4 and 0.8. At other risks, as in Figure 7, they are different things.",
)
theory(
    "fig-7",
    "For a given risk, the design life grows with persistence.",
    section=EFFECT,
    test=rising,
    on=from_today,
    control=("a start just after a failure", lives(Exact.interarrival_time)),
    evidence="It grows at each step of ρ from 0.05 to 0.95, at all three p and four risks, in all by a "
    f"factor of {(from_today[-1] / from_today[0]).min():.1f} or more.",
)
theory(
    "fig-8",
    "Persistence moves the whole curve of total cost towards longer intervals.",
    section="Hydroeconomic Analysis",
    test=lambda intervals: (np.array(intervals) * chances > 1.001).all(),
    on=[occurrence_interval(Exact(0.3), p) for p in chances],
    control=("independent years", [occurrence_interval(Exact(0), p) for p in chances]),
    evidence=f"At ρ = 0.3 the 2-year design becomes {occurrence_interval(Exact(0.3), 0.5):.1f} years and the "
    f"200-year one {occurrence_interval(Exact(0.3), 0.005):.0f}, whatever the costs.",
)

# %% [markdown]
# ### The design flow (Figure 5)

# %% tags=["hide-input"]
for cv, rho in quoted:
    right, theirs = ratios.loc[(cv, rho), ["true Cv, exact r", "Cv as σ, Eq. 16"]]
    inferred = {"data": "theory", "reading": "cv-as-sigma"}
    if cv >= 1:
        paper.check(f"7Q10 ratio at Cv {cv}, rho {rho}", right, as_authors=theirs, **inferred)
    if cv <= 1:
        name = f"7Q10 increase at Cv {cv}, rho {rho} (%)"
        paper.check(name, 100 * (right - 1), as_authors=100 * (theirs - 1), **inferred)

true_ratios = quantile_ratio(Exact(0.8), sigma_of(np.array([1, 5, 10])))
theory(
    "fig-5",
    "The more variable the river, the more persistence raises its 7Q10.",
    section=EFFECT,
    test=rising,
    on=quantile_ratio(Exact(0.8), sigma_of(cvs)),
    control=("independent years", quantile_ratio(Exact(0), sigma_of(cvs))),
    evidence=f"At ρ = 0.8 the ratio is {at_rho_08('true Cv, exact r')} for Cv of 1, 5 and 10.",
)
theory(
    "fig-5",
    "At very large Cv the ratio grows faster still.",
    section=EFFECT,
    test=lambda ratios: rising(np.diff(ratios) / [4, 5]),
    on=true_ratios,
    evidence="At ρ = 0.8 it grows by {:.2f} for each unit of Cv from 1 to 5, and by {:.2f} from 5 to "
    "10.".format(*np.diff(true_ratios) / [4, 5]),
)
implied_p = special.ndtr(special.ndtri(0.1) + np.log(float(as_printed[-1])) / 10)
paper.finding(
    "fig-5-digits",
    kind="unknown",
    consequence=1,
    data="theory",
    title="Even with Cv taken for the standard deviation of the logs, Figure 5's last digits differ.",
    text=f"Eq. 16 then gives {at_rho_08('Cv as σ, Eq. 16')} for the printed 1.56, 9.1 and 83, and "
    f"{ratios['Cv as σ, Eq. 16'][10, 0.2]:.3f} for 1.62. The exact $r$ gives "
    f"{at_rho_08('Cv as σ, exact r')}, but misses the three values at lower $\\rho$, and no rounding of $p$ "
    "or $z_p$ that we tried gives them all. These ratios magnify any slack in solving for $p$: 83 "
    f"corresponds to a mean wait of {occurrence_interval(Fitted(0.8), implied_p):.2f} years instead of 10.",
)

# %% [markdown]
# ### The national study (Figures 9 to 11, Table 1)
#
# Figure 10's numbers are checked against Table 1. The others need the gauges, and are compared only if the
# data folder has 95% of the network's accepted years.

# %% tags=["hide-input"]
NATIONAL = "Low Flow Risk Estimation in the United States"
regional_waits = {
    kind: precise_r1.clip(lower=0).map(lambda r1, kind=kind: occurrence_interval(kind(r1)))
    for kind in (Exact, Fitted)
}
for name in ("median", "upper quartile", "maximum"):
    for end, pick in [("lowest", min), ("highest", max)]:
        quantity = f"{end} regional {name} of E(T)"
        check_both(quantity, lambda kind, name=name, pick=pick: pick(regional_waits[kind][name]), "printed")
quantity = "lowest regional maximum of the effect on E(T) (%)"
check_both(quantity, lambda kind: 10 * regional_waits[kind]["maximum"].min() - 100, "printed")
paper.check("stations in the network", len(listed), data="original", exact=True, counts_as="count")
paper.untestable(
    "fig-9",
    "The gauges are grouped into 18 water-resources regions.",
    section=NATIONAL,
    data="printed",
    reason="The paper's figure only locates the regions. The colours on ours are Table 1's subject.",
)

effect = regional_waits[Exact] * 10 - 100
upper = effect["upper quartile"]
paper.claim(
    "fig-10",
    "At three-quarters of the stations, persistence lengthens the mean wait by at most 3.5%.",
    section=NATIONAL,
    data="printed",
    test=lambda quartiles: quartiles.min() <= 3.5,
    on=upper,
    evidence=f"By Table 1, no region's upper quartile is below {upper.min():.1f}%, and the highest is "
    f"{upper.max():.0f}% with the exact r.",
)
paper.finding(
    "regional-waits",
    kind="holds",
    consequence=1,
    data="printed",
    title="The waits quoted for Figure 10 follow from the correlations printed in Table 1.",
    text="By the paper's formulas, the mean wait for a “10-year” low flow has regional medians of "
    f"{printed_waits['median'].min():.1f} to {printed_waits['median'].max():.1f} years, and is "
    f"{printed_waits['maximum'].max():.1f} at the most persistent gauge. This checks the arithmetic, and "
    "says nothing of the correlations themselves.",
)
paper.finding(
    "three-and-a-half",
    kind="error",
    consequence=2,
    data="printed",
    title="The effect at three-quarters of US gauges is at most 35%, not “at most 3.5%”.",
    text="The paper says that persistence lengthens the mean wait by at most 3.5% at three-quarters of its "
    "stations. Just before, it gives a highest upper quartile of 13.5 years against 10, so 3.5 *years*, or "
    "35%, was probably meant. By its Table 1 the median alone is above 3.5% in "
    f"{(effect['median'] > 3.5).sum()} of the 18 regions. The slip makes the paper's case look weaker than "
    "it is.",
)
swapped = (table_1["upper quartile"].astype(float) < table_1["lower quartile"].astype(float)).sum()
paper.finding(
    "table-1-quartiles",
    kind="scan",
    consequence=1,
    data="printed",
    title="The two quartile columns of Table 1 are swapped in our copy.",
    text=f"In {swapped} of the {len(table_1)} regions the “upper” quartile is below the “lower”. Figure "
    "10's quoted quartiles follow from the table once the two are exchanged. We read a text copy, so the "
    "slip may be the copy's.",
)
named = [2, 3, 4, *range(9, 14), 17, 18]
quantity = "regions listed as having an increase of 20% or more"
paper.check(quantity, len(named), data="printed", exact=True, counts_as="count")
paper.finding(
    "nine-regions",
    kind="error",
    consequence=1,
    data="printed",
    title="The text counts nine regions where some 7Q10 rises by 20% or more, but lists ten.",
    text=f"The list, 2, 3, 4, 9–13, 17 and 18, has {len(named)} members. The conclusions say half of the 18 "
    "regions, so the slip may be in the list. Nothing depends on it.",
)

# %% tags=["hide-input"]
unswapped = table_1.rename(columns={"upper quartile": "lower quartile", "lower quartile": "upper quartile"})
earlier_work = "it is quoted from another study, of other years"
paper.not_compared("text", study_numbers.loc["text"], reason=earlier_work)
if national:
    regional = by_region("ratio")
    ours = {
        f"{end} regional {name} of the ratio": regional[name].agg(pick)
        for name in QUOTED_REGIONS
        for end, pick in [("lowest", "min"), ("highest", "max")]
    } | {
        "lowest regional maximum of the 7Q10 increase (%)": 100 * (regional["maximum"].min() - 1),
        "regions with an increase of 20% or more": (regional["maximum"] >= 1.2).sum(),
        "stations": len(sites),
        "lowest Cv": sites["Cv"].min(),
        "highest Cv": sites["Cv"].max(),
        "highest r1 of transformed flows": sites["r1"].max(),
        "highest r1 of untransformed flows": sites["r1 of flows"].max(),
    }
    paper.check_table("table-1", unswapped, by_region("r1"), data=standing)
    for exhibit in ("fig-11", "table-1"):
        numbers = study_numbers.loc[exhibit]
        counts = numbers.index.str.startswith(("stations", "regions"))[:, None]
        rules = {"exact": counts, "counts_as": np.where(counts, "count", "result")}
        paper.check_table(exhibit, numbers, pd.Series(ours).to_frame("value"), data=standing, **rules)
else:
    for exhibit, numbers in [
        ("table-1", unswapped),
        *((e, study_numbers.loc[e]) for e in ("fig-11", "table-1")),
    ]:
        paper.not_compared(exhibit, numbers, reason="it needs the gauges: hydropersist fetch hcdn-1993")


def simulated_r1(rho, length, stream):
    """The five statistics of Table 1 in 18 regions of 58 gauges (about 1,048) that have the same `rho`."""
    flows = hp.gaussian_ar1(rho, (18, 58, length), np.random.default_rng([seed, stream]))
    return pd.DataFrame(
        np.quantile(hp.lag_one(flows), list(STATISTICS.values()), axis=1).T, REGIONS, list(STATISTICS)
    )


def spread(table):
    return (table["upper quartile"] - table["lower quartile"]).median()


no_memory, same_memory = simulated_r1(0, typical_years, 5), simulated_r1(0.3, typical_years, 6)
paper.claim(
    "table-1",
    "A single gauge's r1 has a very large sampling error.",
    section=NATIONAL,
    data="printed",
    test=lambda table: spread(table) > spread(printed_r1) / 2,
    on=same_memory,
    control=("records ten times as long", simulated_r1(0.3, 10 * typical_years, 7)),
    evidence=f"Gauges of {typical_years} years that all have ρ = 0.3 give quartiles "
    f"{spread(same_memory):.2f} apart. In Table 1's typical region they are {spread(printed_r1):.2f} apart. "
    "We ask for half of that.",
)
paper.finding(
    "spread-is-noise",
    kind="beyond",
    consequence=2,
    data="printed",
    supported=spread(same_memory) > 0.7 * spread(printed_r1),
    title="Sampling error alone would give most of the spread within a region of Table 1.",
    text=f"The network's typical gauge has {typical_years} years. Independent gauges of that length, all "
    f"with $\\rho = 0.3$, give $r_1$ with quartiles {spread(same_memory):.2f} apart, against "
    f"{spread(printed_r1):.2f} in the table's typical region. The highest of 58 such gauges is typically "
    f"{same_memory['maximum'].median():.2f}, which gives a wait "
    f"{gain(Exact, same_memory['maximum'].median()):.0%} longer where the truth is {gain(Exact, 0.3):.0%}. "
    "Neighbouring gauges share their weather, which narrows the noise within a region, so this is an upper "
    "estimate. The regional maxima that the conclusions quote are likely to overstate the effect.",
)

if national:
    rng = np.random.default_rng([seed, 8])
    shuffled = study(
        minima.apply(lambda x: rng.permutation(x.to_numpy())), network.stations["region"], fewest_years
    )
    upper_ratios, no_memory_r1 = regional["upper quartile"].dropna(), by_region("r1", shuffled).dropna()
    on_what = f"At our {len(sites):,} gauges"
else:
    upper_ratios, no_memory_r1 = ratios_at(1.7, printed_r1["upper quartile"]), no_memory
    on_what = "By Table 1, even if every Cv were the paper's highest, 1.7"
paper.claim(
    "fig-11",
    "At most real gauges, persistence raises the 7Q10 by a small or moderate amount.",
    section=NATIONAL,
    data=basis["data"],
    test=lambda quartiles: quartiles.max() < 1.5,
    on=upper_ratios,
    control=("rivers that all have ρ = 0.8 and Cv = 1.7", ratios_at(1.7, pd.Series(0.8, REGIONS))),
    evidence=f"{on_what}, no region's upper quartile of the ratio is above {upper_ratios.max():.2f}. We take "
    "moderate to mean under 1.5.",
)

# %% [markdown]
# ### The abstract and the conclusions

# %% tags=["hide-input"]
TYPICAL = "a typical gauge's ρ of 0.3"
observed_r1 = by_region("r1").dropna() if national else printed_r1
limit = 1.96 / np.sqrt(sites["years"].median() if national else typical_years)
paper.claim(
    "abstract",
    "Annual low flows in the United States are significantly correlated from year to year.",
    section="Abstract",
    data=basis["data"],
    test=lambda table: (table["upper quartile"] > limit).mean() >= 0.5,
    on=observed_r1,
    control=("shuffled years" if national else "independent years", no_memory_r1),
    evidence=f"In {(observed_r1['upper quartile'] > limit).sum()} of {len(observed_r1)} regions, a quarter "
    f"of the gauges have r1 above {limit:.2f}, the 5% limit for a typical record. We ask for half of the "
    "regions. A trend would pass this test too.",
)
for passage, claim, measure, least, evidence in [
    (
        "abstract",
        "At observed persistence, the occurrence interval can be nearly 100% longer than the usual estimate.",
        partial(gain, Exact),
        0.9,
        "The gain at p = 0.1",
    ),
    (
        "abstract",
        "At observed persistence, the risk can be more than 20% lower.",
        partial(risk_cut, Exact),
        0.2,
        "The fall in the 25-year risk at p = 0.1",
    ),
    (
        "abstract",
        "Ignoring persistence may understate a low-flow quantile by 50% or more.",
        lambda rho: quantile_ratio(Exact(rho), sigma_of(1.7)) - 1,
        0.5,
        "At the paper's highest Cv, 1.7, the rise in the 7Q10, which is how it measures this,",
    ),
    (
        "conclusions",
        "At observed persistence, the risk can be 23% lower, or more.",
        lambda rho: risk_cut(Exact, rho, years).max(),
        0.23,
        f"In the paper's 25 years the fall is {risk_cut(Exact, 0.8):.1%} ({risk_cut(Fitted, 0.8):.1%} with "
        "Eq. 16). At p = 0.1, the largest fall over lives of up to 50 years",
    ),
]:
    theory(
        passage,
        claim,
        section=passage.title(),
        test=lambda value, least=least: value >= least,
        on=measure(0.8),
        control=(TYPICAL, measure(0.3)),
        evidence=f"{evidence} is {measure(0.8):.0%} at ρ = 0.8, and {measure(0.3):.0%} at 0.3.",
    )
theory(
    "abstract",
    "A system's expected life is longer once persistence is allowed for.",
    section="Abstract and Conclusions",
    test=lambda life: life > 10.01,
    on=occurrence_interval(hp.AR1(0.3)),
    control=("a start just after a failure", hp.AR1(0.3).interarrival_time(0.1).mean()),
    evidence=f"Even at ρ = 0.3, and for AR(1) flows in place of the chain, a 10-year design lasts "
    f"{occurrence_interval(hp.AR1(0.3)):.1f} years on average.",
)

dry = hp.gaussian_ar1(0.8, 50 * samples, np.random.default_rng([seed, 9])) < special.ndtri(0.1)
gaps = np.diff(np.flatnonzero(dry))
counted_wait = (gaps * (gaps + 1) / 2).sum() / gaps.sum()
theory(
    "conclusions",
    "Persistence does not change the mean time between failures.",
    section="Conclusions",
    test=lambda mean: abs(mean / 10 - 1) < 0.1,
    on=gaps.mean(),
    control=("the wait for a first failure", counted_wait),
    evidence=f"In {dry.size:,} simulated AR(1) years at ρ = 0.8, 10-year failures are {gaps.mean():.1f} "
    f"years apart. The wait from an arbitrary year is {counted_wait:.0f}.",
)
paper.untestable(
    "conclusions",
    "The occurrence interval suits design better than the recurrence interval.",
    section="Conclusions",
    data="theory",
    reason="That is a judgement. It depends on whether only the first failure does harm.",
)

if national:
    well_gauged = shown.index[shown["gauges"] >= 10]
    highest, by_chance = (
        gauges.groupby("region")[["E(T)", "ratio"]].max().loc[well_gauged] for gauges in (sites, shuffled)
    )
on_gauges = national and len(well_gauged) > 0
if on_gauges:
    waits_seen, waits_by_chance = (
        (regions["E(T)"], gauges["E(T)"].max())
        for regions, gauges in [(highest, sites), (by_chance, shuffled)]
    )
else:
    maxima_by_chance = no_memory["maximum"].map(lambda r1: occurrence_interval(Fitted(r1)))
    waits_seen, waits_by_chance = ((m, m.max()) for m in (printed_waits["maximum"], maxima_by_chance))
(regional_maxima, longest), where = waits_seen, "with ten gauges or more" if on_gauges else "of Table 1"
with_the_rest = ""
if on_gauges:
    everywhere = sites.groupby("region")["E(T)"].max()
    with_the_rest = (
        f" Of all {len(everywhere)} regions that have a gauge, {(everywhere >= 12).sum()} reach 12 years, "
        "but a few gauges cannot show a region's maximum."
    )
paper.claim(
    "conclusions",
    "Each region has stations whose occurrence interval is longer by 20%, and somewhere it is over 100%.",
    section="Conclusions",
    data=standing if on_gauges else "printed",
    test=lambda waits: waits[0].min() >= 12 and waits[1] > 20,
    on=waits_seen,
    control=("shuffled years" if on_gauges else "independent years", waits_by_chance),
    evidence=f"Each of the {len(regional_maxima)} regions {where} reaches {regional_maxima.min():.1f} years "
    f"or more, and the longest in them is {regional_maxima.max():.1f}. The paper asks for over 20 in no "
    f"particular region, so the longest at any gauge decides: {longest:.1f}.{with_the_rest} With no memory "
    f"at all, a region would typically reach {waits_by_chance[0].median():.1f}.",
)
half = "In half of the regions, some station's 7Q10 is understated by 20% or more."
if on_gauges:
    paper.claim(
        "conclusions",
        half,
        section="Conclusions",
        data=standing,
        test=lambda ratios: (ratios >= 1.2).mean() >= 0.5,
        on=highest["ratio"],
        control=("shuffled years", by_chance["ratio"]),
        evidence=f"So it is in {(highest['ratio'] >= 1.2).sum()} of the {len(highest)} regions with ten "
        "gauges or more. The fewer the gauges, the lower a region's maximum.",
    )
else:
    reason = "It needs the gauges: `hydropersist fetch hcdn-1993`."
    paper.untestable("conclusions", half, section="Conclusions", data="printed", reason=reason)

# %% [markdown]
# ### Scorecard

# %%
paper.scorecard()
