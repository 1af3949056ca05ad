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
# mean time between failures is still ten years. The mean time to the *first* one, which is what a new design
# has to face, is longer.
#
# The authors call that time the **occurrence interval**, $E(T)$, and propose to design for it. It is the
# waiting time $T_W$ in [Volpi's paper](volpi2015.ipynb). We redraw their eleven figures and their table, and
# set three answers side by side: their fitted formula, the exact version of their model, and the AR(1)
# process that their model simplifies. The theory holds. The most striking numbers, in Figure 5, do not.

# %%
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.lines import Line2D
from scipy import special

import hydropersist as hp
from hydropersist.compendium import Paper, say, show_table
from hydropersist.methods.persistence import autorun_coefficient, douglas_autorun
from hydropersist.plots.probability_paper import log_axis
from hydropersist.plots.style import GREY, panels, pretty_units
from hydropersist.records.station_set import read_station_set

paper = Paper("douglas2002")

# %% tags=["parameters"]
gauge = "usgs-01463500"  # the bundled daily record of the worked example
last_year = 1988  # of the national study: the paper's network ends in that year
fewest_years = 20  # for a station of the national study to count
samples = 20_000  # simulated series in each experiment
seed = 2002

# %% [markdown]
# ## A chain with two states
#
# Each year is safe or failed. Failure has probability $p$, and $q = 1 - p$. All the memory sits in one
# number, the **autorun coefficient** $r$: the chance that a failure is followed by another. Without memory,
# $r = p$.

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
# Hydrologists measure memory by the lag-one correlation $\rho$, not by $r$. To get from one to the other,
# take two successive years to be bivariate normal. The threshold cuts their plane into four parts, and $r$
# is the upper right part as a share of the right-hand side.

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
# $r \approx a\,b^p p^{c-1}$, in which $a$, $b$ and $c$ are quintics in $\rho$ (Eqs. 16–19). The integral is
# also one call of Owen's $T$ function, so we can see how good the fit is.

# %% tags=["hide-input"]
RHOS = np.linspace(0, 0.95, 39)
MARKED = np.append(np.arange(1, 10) / 10, 0.95)

fig, (values, errors) = panels(1, 2)
for k, p in enumerate([0.01, 0.05, 0.1, 0.2, 0.5]):
    exact, fitted = (np.array([r(p, rho) for rho in RHOS]) for r in (autorun_coefficient, douglas_autorun))
    values.plot(RHOS, exact, color=f"C{k}", label=f"$p$ = {p}")
    values.plot(MARKED, [douglas_autorun(p, rho) for rho in MARKED], "x", color=f"C{k}")
    errors.plot(RHOS, 100 * (fitted / exact - 1), color=f"C{k}")
values.set(title="(a) Exact (lines) and Eq. 16 (crosses)", ylabel="Autorun coefficient $r$", ylim=(0, 1))
errors.set(title="(b) Error of Eq. 16", ylabel="Relative error (%)")
fig.supxlabel("Lag-one correlation $\\rho$")
fig.legend(loc="outside upper center", ncols=5)
paper.figure("fig-3", fig, "The autorun coefficient and its approximation. Panel (b) is ours.", data="theory")

# %% [markdown]
# From here on we carry three models. Each takes $\rho$ and answers the same questions.

# %%
Fitted = partial(hp.TwoStateMarkov, autorun="douglas")
MODELS = {"chain, Eq. 16": Fitted, "chain, exact r": hp.TwoStateMarkov, "AR(1)": hp.AR1}


def occurrence_interval(model, p=0.1):
    return model.waiting_time(p).mean()


# %% tags=["hide-input"]
PS = [0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5]
QUANTITIES = {
    "r": lambda model, p: model.risk(p, 1, elapsed=0),
    "E(T)": occurrence_interval,
    "R": lambda model, p: model.risk(p, 25),
}
misfit, pooled, relative = {}, {}, {}
for name, quantity in QUANTITIES.items():
    fitted, exact = (
        pd.DataFrame({p: [quantity(kind(rho), p) for rho in MARKED] for p in PS})
        for kind in (Fitted, hp.TwoStateMarkov)
    )
    misfit[name] = 100 * (fitted / exact - 1).abs()
    pooled[name] = 100 * np.sqrt(((fitted - exact) ** 2).mean(axis=None)) / exact.mean(axis=None)
    relative[name] = np.sqrt((misfit[name] ** 2).mean(axis=None))
    paper.check(f"normalised RMSE of {name} (%)", pooled[name], data="theory")

of_r = misfit["r"]
paper.check("largest error of r for p >= 0.1 (%)", of_r.loc[:, 0.1:].max(axis=None), data="theory")
for p in (0.05, 0.01):
    paper.check(f"smallest error of r at p {p} (%)", of_r[p].min(), data="theory")
    paper.check(f"largest error of r at p {p} (%)", of_r[p].max(), data="theory")

paper.finding(
    "eq-16",
    kind="holds",
    consequence=1,
    title="The fitted chance of two failures in a row (Eq. 16) errs no more than the paper says.",
    text=f"For $\\rho$ from 0.1 to 0.95, Eq. 16 is within {of_r.loc[:, 0.1:].max(axis=None):.1f}% for $p$ "
    f"from 0.1 to 0.5, {of_r[0.05].max():.0f}% at 0.05 and {of_r[0.01].max():.0f}% at 0.01. At $p = 0.1$ "
    f"that moves the occurrence interval by at most {misfit['E(T)'][0.1].max():.1f}%.",
)
paper.finding(
    "error-summaries",
    kind="unknown",
    consequence=1,
    title="Some summaries of Eq. 16's error depend on a grid and a definition that are not given.",
    text="The paper quotes normalised root-mean-square errors of 1.5%, 15% and 0.6% for $r$, $E(T)$ and "
    "$R$, and refers to other work for the details. On our grid, with a 25-year life, the RMSE over the "
    f"mean is {', '.join(f'{value:.1f}%' for value in pooled.values())}. The RMS relative error, an equally "
    f"fair reading, is {', '.join(f'{value:.1f}%' for value in relative.values())}. The scorecard has the "
    f"first, which is the nearer. The smallest error at $p = 0.05$ is {of_r[0.05].min():.2f}% on this grid "
    "(printed 2.3%).",
)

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

theirs = waits["chain, Eq. 16"]
for p in (0.5, 0.01):
    for rho in (0, 0.95):
        paper.check(f"E(T) at p {p}, rho {rho}", theirs[p, rho], data="theory")
for p in (0.01, 0.02, 0.1):
    paper.check(f"increase of E(T) at p {p}, rho 0.8 (%)", 100 * (p * theirs[p, 0.8] - 1), data="theory")

paper.finding(
    "chain-understates",
    kind="beyond",
    consequence=2,
    title="Under strong persistence, the two-state chain understates the wait of an AR(1) process.",
    text="The chain forgets how far above the threshold a safe year was. For a 10-year low flow at $\\rho "
    f"= 0.8$ the paper's formula gives {theirs[0.1, 0.8]:.1f} years, the exact chain "
    f"{waits['chain, exact r'][0.1, 0.8]:.1f}, and lognormal AR(1) flows {waits['AR(1)'][0.1, 0.8]:.1f}. At "
    f"a more usual $\\rho = 0.4$ it hardly matters: {theirs[0.1, 0.4]:.1f} against "
    f"{waits['AR(1)'][0.1, 0.4]:.1f}.",
)

# %% [markdown]
# ## A 7Q10 that allows for persistence
#
# Now turn the question round. Keep $E(T)$ at ten years and ask which $p$ gives it. That $p$ is above 0.1,
# so the design flow is higher. For lognormal flows whose logarithms have standard deviation $\sigma$,
#
# $$\frac{Q_{7,10}(\rho)}{Q_{7,10}(0)} = \exp\left[\sigma\,(z_p - z_{0.1})\right], \qquad
# \sigma = \sqrt{\ln(1 + C_v^2)},$$
#
# where $C_v$ is the coefficient of variation of the flows.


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
        "Cv as σ, exact r": quantile_ratio(hp.TwoStateMarkov(rho), cv),
        "true Cv, Eq. 16": quantile_ratio(Fitted(rho), sigma_of(cv)),
        "true Cv, AR(1)": quantile_ratio(hp.AR1(rho), sigma_of(cv)),
    }
    for cv, rho in quoted
).set_index(["Cv", "ρ"])

# %% tags=["hide-input"]
prose = paper.printed("prose", index=0).set_index("quantity")["printed"]
for reading, column in [("Cv as sigma", "Cv as σ, Eq. 16"), ("true Cv", "true Cv, Eq. 16")]:
    for cv, rho in quoted[1:]:
        paper.check(f"7Q10 ratio at Cv {cv}, rho {rho}, {reading}", ratios[column][cv, rho], data="theory")
    for cv, rho in quoted[:2]:
        increase = 100 * (ratios[column][cv, rho] - 1)
        paper.check(f"7Q10 increase at Cv {cv}, rho {rho} (%), {reading}", increase, data="theory")

as_printed = [f"+{prose['7Q10 increase at Cv 0.1, rho 0.8 (%), true Cv']}%"]
as_printed += [prose[f"7Q10 ratio at Cv {cv}, rho {rho}, true Cv"] for cv, rho in quoted[1:]]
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
    title="Figure 5 overstates how far persistence raises the design low flow of a highly variable river.",
    text="For a correlation of 0.8 and coefficients of variation $C_v$ of 1, 5 and 10, the paper has the "
    "7Q10 rising by factors of 1.56, 9.1 and 83. Lognormal flows with those $C_v$ give "
    f"**{at_rho_08('true Cv, Eq. 16')}**. Taking $C_v$ for the standard deviation of the logarithms, which "
    f"is good only for small $C_v$, gives {at_rho_08('Cv as σ, Eq. 16')}, and follows the other quoted "
    "values too. That is our inference: the paper does not show the step. Its national study, where $C_v$ "
    "is at most 1.7, states the right formula (Eq. 24), and has gauges that support the abstract's “50% or "
    "more”.",
)
implied_p = special.ndtr(special.ndtri(0.1) + np.log(float(as_printed[-1])) / 10)
paper.finding(
    "fig-5-digits",
    kind="unknown",
    consequence=1,
    title="Even with Cv taken for the standard deviation of the logs, Figure 5's last digits differ.",
    text=f"The paper's Eq. 16 then gives {at_rho_08('Cv as σ, Eq. 16')} for the printed 1.56, 9.1 and 83, "
    f"and {ratios['Cv as σ, Eq. 16'][10, 0.2]:.3f} for 1.62. These ratios magnify any slack in solving for "
    "$p$: 83 corresponds to a mean wait of "
    f"{occurrence_interval(Fitted(0.8), implied_p):.2f} years instead of 10.",
)

# %% [markdown]
# ## Risk over a design life
#
# To get through $n$ years, the first must be safe and the chain must then stay safe $n - 1$ times:
#
# $$R = 1 - q\,(1 - p_{sf})^{n-1} \qquad \text{(Eq. 14).}$$
#
# The dots are counts from simulated AR(1) flows.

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
    "fig-6", fig, "Risk against design life at $p = 0.1$, with simulated AR(1) as dots.", data="theory"
)

# %% [markdown]
# Read the figure sideways, and persistence buys a longer life for the same risk.


# %%
def design_life(model, p, risk):
    return float(model.waiting_time(p).interpolated_ppf(risk))


lives = {rho: design_life(Fitted(rho), 0.1, 0.65) for rho in (0, 0.4, 0.8)}
risks = {rho: Fitted(rho).risk(0.1, 25) for rho in (0, 0.8)}

# %% tags=["hide-input"]
for rho, risk in risks.items():
    paper.check(f"risk in 25 years at rho {rho}", risk, data="theory")
paper.check("reduction of that risk (%)", 100 * (1 - risks[0.8] / risks[0]), data="theory")
for rho, life in lives.items():
    paper.check(f"design life at R 0.65, rho {rho}", life, data="theory")
for rho in (0.4, 0.8):
    increase = 100 * (round(lives[rho]) / round(lives[0]) - 1)
    paper.check(f"increase of that life in whole years at rho {rho} (%)", increase, data="theory")

paper.finding(
    "longer-wait-lower-risk",
    kind="holds",
    consequence=3,
    title="Persistence lengthens the wait for a first failure and lowers the risk over a design life.",
    text="For a 10-year low flow at $\\rho = 0.8$, the occurrence interval is "
    f"{theirs[0.1, 0.8] / 10 - 1:.0%} longer, and the risk in 25 years is {risks[0.8]:.2f} instead of "
    f"{risks[0]:.2f}. A risk of 0.65 is reached after {lives[0]:.0f}, {lives[0.4]:.0f} and {lives[0.8]:.0f} "
    "years at $\\rho$ = 0, 0.4 and 0.8. All are as printed.",
)

# %% tags=["hide-input"]
fig, axes = panels(1, 3, sharey=True, height=4)
for ax, letter, p in zip(axes, "abc", [0.01, 0.02, 0.1], strict=True):
    for k, risk in enumerate([0.25, 0.5, 0.65, 0.9]):

        def curve(kind, p=p, risk=risk):
            return [design_life(kind(rho), p, risk) for rho in RHOS]

        three_models(ax, RHOS, curve, f"C{k}", f"$R$ = {risk}")
    ax.set(title=f"({letter}) $p$ = {p}", xlabel="Lag-one correlation $\\rho$")
    paper.check(
        f"conventional return period at p {p}", occurrence_interval(hp.Independent(), p), data="theory"
    )
log_axis(axes[0], "Design occurrence interval (years)")
key(fig, axes[0])
caption = (
    "The design life that carries a given risk. The text does not list the paper's risks, so we chose four."
)
paper.figure("fig-7", fig, caption, data="theory")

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
caption = "Persistence relabels the optimum. The structure and its cost are the same."
paper.figure(
    "fig-8",
    fig,
    caption,
    data="stand-in",
    stamp="Illustrative costs: a stand-in for those of Chow et al. (1988).",
)

paper.check("optimal interval without persistence", 1 / best, data="stand-in")
paper.check("optimal interval at rho 0.3", relabelled, data="printed")  # from the paper's 25 years
paper.check("gain in years", relabelled - 1 / best, data="printed")
paper.check("gain in whole years (%)", 100 * (round(relabelled) * best - 1), data="printed")
say(
    f"The optimum moves from {1 / best:.0f} to {relabelled:.1f} years, as it would for any costs with that "
    "best $p$."
)

# %% [markdown]
# ## One real river, by hand
#
# Take the driest week of each year, with years starting in April so that the dry season is not cut in two.
# Fit a three-parameter lognormal: Stedinger's lower bound $\tau$ (Eq. 22), then the moments of $x - \tau$
# (Eqs. 23 and 24). Our first choice, the Delaware, is regulated, so some of its persistence may be man-made.

# %%
river = hp.bundled(gauge)
x = hp.with_gaps(hp.annual_minima(river, days=7))  # a missing year is NaN

curvature = x.min() + x.max() - 2 * x.median()
tau = (x.min() * x.max() - x.median() ** 2) / curvature if curvature > 0 else 0  # else no bound exists
sigma = sigma_of(x.std() / (x.mean() - tau))
mu = np.log(x.mean() - tau) - sigma**2 / 2

# %% [markdown]
# Then measure the persistence of $\ln(x - \tau)$, find the $p$ that makes $E(T)$ ten years, and read off
# both quantiles (Eq. 20).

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
# The paper does this at 1,048 gauges of the 1993 Hydro-Climatic Data Network, leaving out rivers that run
# dry. It lists neither gauges nor years, but that network's records end in 1988
# ([Slack & Landwehr, 1992](https://pubs.usgs.gov/of/1992/ofr92-129/abstract.html)), so we stop there too.
# `hydropersist fetch hcdn` downloads the network's 2009 successor, and the next cells run on whatever station
# set is in the data folder. With none, they run on the three bundled US gauges.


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
            "no bound": design.fit.fallback,
        }
    return pd.DataFrame.from_dict(rows, orient="index")


network = read_station_set()
sites = pd.DataFrame()
if network:
    sites = study(network.minima.loc[:last_year], network.stations["region"], fewest_years)
national = not sites.empty

# %% tags=["hide-input"]
if national:
    standing, span = "partial", network.minima.loc[:last_year, sites.index].dropna(how="all").index
    stamp = f"Data: {len(sites)} US gauges, {span[0]}–{span[-1]}, not the paper's 1,048."
    say(
        f"The data folder holds {len(network.stations)} gauges. Up to {last_year}, **{len(sites)}** of "
        f"them, in {sites['region'].nunique()} regions, have {fewest_years} complete years and no zero. Eq. "
        f"22 gives no valid bound at {sites['no bound'].sum()}, where we use a two-parameter lognormal. "
        "This is not the paper's network, and a set that includes regulated rivers may show more "
        "persistence."
    )
else:
    regions = {"usgs-01013500": 1, "usgs-01463500": 2, "usgs-01440000": 2}
    records = {station: hp.bundled(station) for station in regions}
    minima = pd.concat({name: hp.with_gaps(hp.annual_minima(r)) for name, r in records.items()}, axis=1)
    sites, standing = study(minima.sort_index(), regions, fewest_years=0), "stand-in"
    stamp = (
        f"Data: {'; '.join(r.name for r in records.values())} (whole records, stand-ins for 1,048 gauges)."
    )
    absent = f"no gauge that is usable up to {last_year}" if network else "no station set"
    caption = f"The data folder has {absent}, so here are the bundled gauges."
    show_table(sites.drop(columns="no bound").rename(lambda s: records[s].name).round(3), caption=caption)

table_1 = paper.printed("table-1")
STATISTICS = {"minimum": 0, "lower quartile": 0.25, "median": 0.5, "upper quartile": 0.75, "maximum": 1}
REGIONS = pd.RangeIndex(1, 19, name="region")
# Sorting each row puts the two quartiles under their right headings.
printed_r1 = pd.DataFrame(np.sort(table_1.astype(float)), REGIONS, list(STATISTICS))
basis = (
    {"data": "partial", "stamp": stamp}
    if national
    else {"data": "printed", "stamp": "From the paper's Table 1."}
)


def by_region(column):
    groups = sites.groupby("region")[column]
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
paper.check_table("table-1", table_1, by_region("r1"), data=standing)
if national:
    shown = by_region("r1").assign(**{"printed median": printed_r1["median"]})
    shown.insert(0, "gauges", sites["region"].value_counts().reindex(REGIONS, fill_value=0))
    paper.table("table-1", shown.round(2), "Lag-one correlation of $\\ln(x - \\tau)$, by region.", **basis)
    apart = (shown["median"] - shown["printed median"])[shown["gauges"] >= 10].abs()
    if len(apart):
        say(
            f"In the regions with ten gauges or more ({len(apart)}), our median is typically "
            f"{apart.median():.2f} from the printed one, and at most {apart.max():.2f}."
        )
else:
    caption = (
        "Lag-one correlation of $\\ln(x - \\tau)$ by region, with the quartiles under their right headings."
    )
    paper.table("table-1", printed_r1, caption, **basis)

swapped = (table_1["upper quartile"].astype(float) < table_1["lower quartile"].astype(float)).sum()
paper.finding(
    "table-1-quartiles",
    kind="scan",
    consequence=1,
    title="The two quartile columns of Table 1 are swapped in our copy.",
    text=f"In {swapped} of the {len(table_1)} regions the “upper” quartile is below the “lower”. Figure "
    "10's quoted quartiles follow from the table once the two are exchanged. We read a text copy, so the "
    "slip may be the copy's.",
)

# %% [markdown]
# $E(T)$ rises with $r_1$ and depends on nothing else, so each quartile of $r_1$ gives the same quartile of
# $E(T)$. That lets us rebuild the paper's Figure 10 from its table, with no flows at all. Negative
# correlations count as zero.

# %%
precise_r1 = printed_r1.copy()
precise_r1.loc[17, "maximum"] = float(prose["highest r1 of transformed flows"])  # the text has a third digit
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


fig, ax = panels()
if national:
    boxes(ax, printed_waits, "C0", "from the paper's Table 1", -0.19, 0.32)
    boxes(ax, by_region("E(T)"), "C1", "from our gauges", 0.19, 0.32)
    fig.legend(loc="outside upper center", ncols=2)
else:
    boxes(ax, printed_waits, "C0", "")
ax.set_ylabel("Occurrence interval of the usual 7Q10 (years)")
paper.figure("fig-10", fig, "$E(T)$ at $p = 0.1$: median, quartiles and extremes in each region.", **basis)

# %% tags=["hide-input"]
for name in ("median", "upper quartile", "maximum"):
    paper.check(f"lowest regional {name} of E(T)", printed_waits[name].min(), data="printed")
    paper.check(f"highest regional {name} of E(T)", printed_waits[name].max(), data="printed")
effect = 100 * (printed_waits / 10 - 1)
paper.check("lowest regional maximum of the effect on E(T) (%)", effect["maximum"].min(), data="printed")
upper = effect["upper quartile"]
paper.check("effect on E(T) at three-quarters of stations, at most (%)", upper.max(), data="printed")

paper.finding(
    "regional-waits",
    kind="holds",
    consequence=2,
    title="The national study's waits follow from its correlations, and at a typical gauge are modest.",
    text="From the correlations in Table 1, the mean wait for a “10-year” low flow has regional medians of "
    f"{printed_waits['median'].min():.1f} to {printed_waits['median'].max():.1f} years, and is "
    f"{printed_waits['maximum'].max():.1f} at the most persistent gauge, as the paper says. This checks the "
    "arithmetic. The correlations themselves need the paper's gauges, which it does not list.",
)
paper.finding(
    "three-and-a-half",
    kind="error",
    consequence=2,
    title="The effect at three-quarters of US gauges is at most 35%, not “at most 3.5%”.",
    text="The paper says that persistence lengthens the mean wait by at most 3.5% at three-quarters of its "
    "stations. Just before, it gives a highest upper quartile of 13.5 years against 10, so 3.5 *years*, or "
    f"35%, was surely meant. By its Table 1 the upper quartiles are {upper.min():.0f}% to "
    f"{upper.max():.0f}%, and the median is above 3.5% in {(effect['median'] > 3.5).sum()} of the 18 "
    "regions. The slip makes the paper's case look weaker than it is.",
)

# %% [markdown]
# The change in the 7Q10 itself also depends on each river's variability, so Figure 11 needs real flows.
# Regions with fewer than five gauges get a dot for each.

# %% tags=["hide-input"]
QUOTED_REGIONS = {"median": (1, 7, "D"), "upper quartile": (1, 12, "s"), "maximum": (1, 10, "^")}
regional = by_region("ratio")
few = sites[sites.groupby("region")["region"].transform("size") < 5]

fig, ax = panels()
boxes(ax, regional.drop(few["region"]), "C1", "our gauges")
if len(few):
    ax.plot(few["region"], few["ratio"], "o", color="C1", label="one gauge")
if not national:
    for k, (station, site) in enumerate(sites.iterrows()):
        text = f"{records[station].name}: {site['ratio']:.3f}"
        line = {"arrowstyle": "-", "color": GREY, "linewidth": 0.6, "relpos": (0, 0.5)}
        ax.annotate(text, (site["region"], site["ratio"]), (2 + 1.3 * k, 1.45 - 0.12 * k), arrowprops=line)
for name, (low, high, marker) in QUOTED_REGIONS.items():
    paper.check(f"lowest regional {name} of the ratio", regional[name].min(), data=standing)
    paper.check(f"highest regional {name} of the ratio", regional[name].max(), data=standing)
    heights = [float(prose[f"{end} regional {name} of the ratio"]) for end in ("lowest", "highest")]
    ax.plot([low + 0.42, high + 0.42], heights, marker, color="C0", label=f"paper's {name}")
ax.set_ylabel("$Q_{7,10}(\\rho)\\ /\\ Q_{7,10}(0)$")
fig.legend(loc="outside upper center", ncols=5, columnspacing=0.8, handletextpad=0.4, handlelength=1.2)
caption = "The 7Q10 with persistence over the usual one. Blue marks are the six values that the paper quotes."
paper.figure("fig-11", fig, caption, data=standing, stamp=stamp)

say(
    f"The correlation is positive at {(sites['r1'] > 0).sum()} of the {len(sites)} gauges here, and at the "
    f"rest nothing changes. The median rise in the 7Q10 is {sites['ratio'].median() - 1:.1%}, and the "
    f"largest {sites['ratio'].max() - 1:.1%}."
)

# %% tags=["hide-input"]
significant = sites["r1"].abs() > 1.96 / np.sqrt(sites["years"])
for quantity, value in {
    "stations": len(sites),
    "lowest Cv": sites["Cv"].min(),
    "highest Cv": sites["Cv"].max(),
    "lowest regional maximum of the 7Q10 increase (%)": 100 * (regional["maximum"].min() - 1),
    "regions with an increase of 20% or more": (regional["maximum"] >= 1.2).sum(),
    "highest r1 of transformed flows": sites["r1"].max(),
    "highest r1 of untransformed flows": sites["r1 of flows"].max(),
    "stations with significant r1 (%), quoted from earlier work": 100 * significant.mean(),
}.items():
    paper.check(quantity, value, data=standing)

listed = [2, 3, 4, *range(9, 14), 17, 18]
paper.check("regions listed as having an increase of 20% or more", len(listed), data="printed", exact=True)
paper.finding(
    "nine-regions",
    kind="error",
    consequence=1,
    title="The text counts nine regions where some 7Q10 rises by 20% or more, but lists ten.",
    text=f"The list, 2, 3, 4, 9–13, 17 and 18, has {len(listed)} members. The conclusions say half of the 18 "
    "regions, so the slip may be in the list. Nothing depends on it.",
)

# %% [markdown]
# ## Beyond the paper: what the higher 7Q10 costs
#
# A higher design flow lets a permit assume more dilution. The wait for the first failure is still ten years.
# What about the failures after it?


# %%
def consequences(rho):
    chain = hp.TwoStateMarkov(rho)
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
    title="A 7Q10 set by the occurrence interval is breached more often than one year in ten.",
    text="The paper raises the design low flow until the mean wait for a first failure is ten years. That "
    f"flow is breached in {price['failures a century'][0.4]:.0f} years a century at $\\rho = 0.4$, and "
    f"{price['failures a century'][0.8]:.0f} at 0.8. Where only the first failure matters, that is no loss. "
    "Where each dry year does harm, as it does to a river's life, the usual 7Q10 is not an underestimate.",
)

# %% [markdown]
# ## Scorecard
#
# Numbers from the national study are listed but not compared, since no station set here is the paper's.

# %%
paper.scorecard()

# %% [markdown]
# ## What a referee would say
#
# **The distinction is real and the theory is right.** The wait for a first failure is not the time between
# failures, and the paper's worked values for it, and for the risk, all come out.
#
# **Redraw Figure 5.** With a true $C_v$ the ratios of 9 and 83 fall to between 2 and 3. The paper's own
# gauges tell the soberer story: a few per cent at most sites, and much more at a few.
#
# **Eq. 16 has done its job.** The exact coefficient now costs one line. The larger approximation is the
# two-state chain itself.
#
# **An at-site $r_1$ is a weak foundation.** The authors say so. Chance alone gives some gauges a large value
# (exercise 2), and a trend passes for persistence (exercise 3).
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

say(
    f"About **{needed['chain, Eq. 16']:.2f}** by the paper's method, and {needed['AR(1)']:.2f} for AR(1). "
    f"The highest regional median in Table 1 is {printed_r1['median'].max():.2f}, so such rivers are rare."
)

# %% [markdown]
# **2.** Suppose that low flows had no memory at all. In a region with 60 gauges of 40 years each, how long
# would the longest estimated $E(T)$ typically be?

# %% tags=["solution"]
noise = np.random.default_rng([seed, 3]).standard_normal((1 + samples // 60, 60, 40))
largest = np.median(hp.lag_one(noise).max(axis=1))

say(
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

say(
    f"On average $r_1$ = **{apparent:.2f}**, as much as the printed median of "
    f"{(printed_r1['median'] <= apparent).sum()} regions. Plot the series before you trust its correlation."
)
