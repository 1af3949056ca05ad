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
# # What is a return period when years are not independent?
#
# *Volpi, E., Fiori, A., Grimaldi, S., Lombardo, F. & Koutsoyiannis, D. (2015). One hundred years of return
# period: strengths and limitations. Water Resources Research, doi:10.1002/2015WR017820.*
#
# A drought has one chance in ten of coming in any year. How long until the next? The textbook says ten
# years, and assumes that each year is a fresh throw of the dice. But aquifers, lakes and oceans remember, so
# bad years come in clusters.
#
# The question then splits in two. The mean time **between** droughts is still ten years, whatever the memory.
# The mean time **from today** to the next one is longer, and the chance of a second drought soon after the
# first is higher. We redraw the paper's seven figures, with simulation laid over the theory, and test its
# advice on when all this can be ignored. No river data are needed.

# %%
import numpy as np
import pandas as pd
from matplotlib.lines import Line2D
from scipy import optimize, special, stats

import hydropersist as hp
from hydropersist.compendium import Paper, answer, say, show_table
from hydropersist.methods.persistence import autorun_coefficient
from hydropersist.plots.probability_paper import log_axis
from hydropersist.plots.style import COLORS, GREY, panels

paper = Paper("volpi2015")

# %% tags=["parameters"]
p = 0.1  # probability of failure in one step, from 0.01 to 0.5
rho = 0.75  # lag-one correlation in the worked examples
steps = 1_000_000  # length of each simulated series
seed = 2015

# %% [markdown]
# ## Three clocks
#
# A step *fails* when a stationary process $Z_t$ is beyond a threshold. We write $p$ for the probability of
# that, and $T = 1/p$. (Take care when reading along: the paper's $p$ is our $1 - p$.) Three counts of steps
# could each be called the return period:
#
# - the **interarrival time** $N$, from one failure to the next, with mean $T_N$;
# - the **waiting time** $W$, from an arbitrary step to the next failure, with mean $T_W$;
# - the **conditional waiting time** $W|t_e$, when we know that the last failure was $t_e$ steps ago.

# %% tags=["hide-input"]
sketch = [0.2, 0.7, 1.5, 0.6, 0.1, -0.6, -0.2, -0.8, -0.3, 0.4, 0.1, 0.7, 1.3, 1.6, 0.5, 0.0]
times, beyond = np.arange(-7, 9), np.array(sketch) > 1

fig, ax = panels(height=3.4)
ax.plot(times, sketch, "o-", color="C0", label="safe step, $B_t$")
ax.plot(times[beyond], np.array(sketch)[beyond], "o", color="C1", markersize=8, label="failure, $A_t$")
ax.axhline(1, color="C1", linestyle="--", linewidth=1, label="threshold $z$")
ax.vlines([-5, 0, 5], [-2.1, -1.4, -2.1], [1.5, -0.8, 1.3], color=GREY, linestyle=":", linewidth=1)
spans = {
    "elapsed time $t_e$": (-5, 0, -1.4),
    "waiting time $W$": (0, 5, -1.4),
    "interarrival time $N$": (-5, 5, -2.1),
}
for name, (start, end, height) in spans.items():
    ax.annotate(
        "", (start, height), (end, height), arrowprops={"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0}
    )
    ax.text((start + end) / 2, height + 0.08, name, ha="center", va="bottom")
ax.set(xlabel="Time $t$ (steps; 0 is now)", ylabel="$Z_t$", yticks=[], ylim=(-2.4, 1.9), xticks=times)
ax.grid(False)
fig.legend(loc="outside upper center", ncols=3)
paper.figure("fig-1", fig, "The three clocks. When $t_e$ is known, $N = t_e + W$.", data="schematic")

# %% [markdown]
# ## Count first
#
# Before any theory, make a long series with memory, $Z_t = \rho Z_{t-1} + \text{noise}$, and mark the steps
# that fail. This is the first-order autoregressive process, **AR(1)**, and $\rho$ is the correlation between
# one step and the next.

# %%
series = hp.gaussian_ar1(rho, steps, np.random.default_rng([seed, 0]))
failed = series > stats.norm.isf(p)


def interarrival_times(failed):
    return np.diff(np.flatnonzero(failed))


def waiting_times(failed):
    """The wait for the next failure, from every step that has one after it."""
    failures = np.flatnonzero(failed)
    return np.repeat(failures[1:], np.diff(failures)) - np.arange(failures[0], failures[-1])


say(
    f"With $\\rho = {rho}$ and $T = {1 / p:g}$, failures are on average "
    f"**{interarrival_times(failed).mean():.1f}** steps apart. Yet from an arbitrary step the next is on "
    f"average **{waiting_times(failed).mean():.1f}** steps away."
)

# %% [markdown]
# How can the wait be longer than the gap? Clustering makes many short gaps and a few very long ones, and an
# arbitrary step most likely lies in a long one. It is why the bus always seems late. The paper's Eq. 9 says
# it exactly:
#
# $$T_W = \frac{1}{2}\left(\frac{\mathrm{E}[N^2]}{\mathrm{E}[N]} + 1\right).$$
#
# The mean gap cannot change, because a share $p$ of all steps fail however they are arranged. Only its
# variance can. Here are the same two numbers with no simulation:

# %%
model = hp.AR1(rho)
gap, wait = model.interarrival_time(p), model.waiting_time(p)
by_eq_9 = ((gap.var() + gap.mean() ** 2) / gap.mean() + 1) / 2

say(f"$T_N$ = {gap.mean():.4f} and $T_W$ = {wait.mean():.4f}. Eq. 9 gives {by_eq_9:.4f}.")

# %% [markdown]
# ## The simplest memory: two states
#
# Suppose that only the last step's *state*, safe or failed, matters. The paper calls this chain 2Mp. It needs
# one more number, the probability $q$ of two safe steps in a row, which it takes from a bivariate normal
# with correlation $\rho$. A safe step then follows a safe one with probability $s = q/(1-p)$, and
#
# $$T_W = 1 + \frac{1-p}{1-s} \qquad \text{(Eq. 11).}$$


# %%
def both_safe(p, rho):
    return stats.multivariate_normal(cov=[[1, rho], [rho, 1]]).cdf([stats.norm.isf(p)] * 2)


s = both_safe(p, rho) / (1 - p)
chain = hp.TwoStateMarkov(rho)

say(f"By hand $T_W$ = {1 + (1 - p) / (1 - s):.4f}, and in one call {chain.waiting_time(p).mean():.4f}.")

# %% tags=["hide-input"]
COLOR_OF = {0: "black", 0.5: COLORS[2], 0.75: COLORS[0], 0.9: COLORS[4], 0.95: COLORS[3], 0.99: COLORS[1]}
PERIODS = 1 + np.geomspace(0.02, 9999, 45)
DOTS = {"marker": "o", "linestyle": "none", "markerfacecolor": "white", "zorder": 3}


def mean_waits(model, periods=PERIODS):
    return np.array([model.waiting_time(1 / period).mean() for period in periods])


def key(fig, rhos, styles):
    """One legend above the panels: a colour for each correlation, a grey sample of each style."""
    lines = [Line2D([], [], color=COLOR_OF[r], label=f"$\\rho$ = {r}") for r in rhos]
    lines += [Line2D([], [], color=GREY, label=name, **style) for name, style in styles.items()]
    fig.legend(
        handles=lines, loc="outside upper center", ncols=len(lines), columnspacing=1.2, handlelength=1.8
    )


def period_axis(ax):
    ax.set(xscale="log", xlim=(1, 1e4), xlabel="$T = 1/p$ (steps)")
    ax.xaxis.set_major_formatter("{x:,.0f}")


fig, (absolute, relative) = panels(1, 2)
for r in COLOR_OF:
    waits = mean_waits(hp.TwoStateMarkov(r))
    absolute.plot(PERIODS, waits, color=COLOR_OF[r])
    relative.plot(PERIODS, waits / PERIODS, color=COLOR_OF[r])
log_axis(absolute, "Mean waiting time $T_W$ (steps)")
absolute.set_title("(a) In steps")
relative.set(title="(b) Relative to $T$", ylabel="$T_W / T$", ylim=(0, None))
period_axis(absolute)
period_axis(relative)
key(fig, COLOR_OF, {})
caption = "Mean waiting time in the two-state chain. The black line is also $T_N$, for every $\\rho$."
paper.figure("fig-2", fig, caption, data="theory")

# %% [markdown]
# Memory matters most for moderately rare events. Very rare ones seldom come twice running, because Gaussian
# extremes are independent in the limit. But see how slowly the upper curves come down.

# %%
ratios = {r: hp.TwoStateMarkov(r).waiting_time(1 / 5).mean() / 5 for r in (0.75, 0.99)}

say(
    f"At $T = 5$ the wait is {ratios[0.75]:.1f} times $T$ for $\\rho = 0.75$, and {ratios[0.99]:.1f} times "
    "for 0.99. At $T$ = 10,000 the second is still "
    f"{hp.TwoStateMarkov(0.99).waiting_time(1e-4).mean() / 1e4:.1f}."
)

# %% [markdown]
# ## The mean is not the risk
#
# The probability of at least one failure in a design life of $l$ steps is the distribution function at $l$.
# To check the theory we run the chain itself, as alternate failed and safe spells of geometric length.


# %%
def simulate_chain(p, rho, rng):
    recover = 1 - autorun_coefficient(p, rho)
    spells = rng.geometric([recover, recover * p / (1 - p)], size=(int(steps * p * recover), 2))
    return np.repeat(np.tile([True, False], len(spells)), spells.ravel())


# %% tags=["hide-input"]
fig, axes = panels(1, 2, sharey=True)
lives, marked = (
    np.unique(np.geomspace(1, 100 / p, 200).round()),
    np.array([1, 2, 5, 10, 20, 50, 100, 200, 500]),
)
shown = [0, 0.75, 0.9, 0.99]
for k, r in enumerate(shown):
    run = simulate_chain(p, r, np.random.default_rng([seed, 1, k]))
    theory = [hp.TwoStateMarkov(r).waiting_time(p), hp.TwoStateMarkov(r).interarrival_time(p)]
    for ax, law, counts in zip(axes, theory, [waiting_times(run), interarrival_times(run)], strict=True):
        ax.plot(lives, law.cdf(lives), color=COLOR_OF[r])
        ax.plot(marked, [(counts <= life).mean() for life in marked], color=COLOR_OF[r], **DOTS)
        ax.axvline(law.mean(), color=COLOR_OF[r], linestyle="--", linewidth=1, zorder=2 - r)
        ax.set(xscale="log", xlabel="Design life $l$ (steps)", ylim=(0, 1.03))
        ax.xaxis.set_major_formatter("{x:,.0f}")
axes[0].set(title="(a) From an arbitrary step, $F_W$", ylabel="Probability of failure within $l$")
axes[1].set(title="(b) From a failure, $F_N$")
key(fig, shown, {"mean": {"linestyle": "--"}, "simulated": DOTS})
caption = f"Distribution functions in the two-state chain at $T = {1 / p:g}$, joined between whole steps."
paper.figure("fig-3", fig, caption, data="theory")

# %% [markdown]
# The two panels move in opposite directions. From an arbitrary start, memory makes an early failure *less*
# likely. Straight after a failure it makes one *more* likely, although the four means coincide.


# %%
def risk_within_mean(law):
    """The mean is not a whole number of steps, so interpolate as the paper's closed forms do."""
    return float(law.interpolated_cdf(law.mean()))


usual, clustered = hp.Independent().risk(0.1, 10), hp.TwoStateMarkov(0.99).risk(0.1, 10, elapsed=0)
kac = hp.AR1(0.99).interarrival_time(0.1).mean()

# %% tags=["hide-input"]
paper.finding(
    "mean-interarrival",
    kind="holds",
    consequence=3,
    title="The mean time between failures is 1/p whatever the persistence, but the risk is not the "
    "textbook's.",
    text=f"An AR(1) process with $\\rho = 0.99$ and $p = 0.1$ has a mean interarrival time of "
    f"{kac:.6f} steps, by a method that does not assume the result. "
    f"In the two-state chain the chance of another failure within those 10 steps is {clustered:.2f}, against "
    f"{usual:.2f} for independent steps. The first fact, which the paper proves afresh, is known in ergodic "
    "theory as Kac's lemma.",
    data="theory",
    supported=abs(kac - 10) < 1e-6 and clustered > usual,
)

# %% [markdown]
# ## A longer memory: AR(1)
#
# The chain forgets *how* safe the last step was. An AR(1) process does not, so the chance of $n$ safe steps,
# $S(n)$, is an $n$-fold normal integral (Eq. 18). That looks hopeless for $n$ in the thousands. But the
# integrals can be done one at a time. Let $f_n$ be the density of $Z_n$ on the paths that have not yet
# failed, and $\varphi$ the normal density. Then, with $\sigma^2 = 1 - \rho^2$,
#
# $$f_{n+1}(y) = \int_{-\infty}^{z} f_n(x)\, \frac{1}{\sigma}\varphi\!\left(\frac{y - \rho x}{\sigma}\right)
# dx, \qquad S(n) = \int_{-\infty}^{z} f_n(x)\, dx.$$
#
# Replace the integral by a quadrature rule and it becomes a matrix $K$. So $S(n)$ is a matrix power, and
# $T_W = \sum_{n \ge 0} S(n)$ is a geometric series, which is one linear solve.

# %%
nodes, weights = special.roots_legendre(200)
half = (stats.norm.isf(p) + 9) / 2  # the safe side, from -9 to the threshold
x, dx = -9 + half * (nodes + 1), half * weights

K = stats.norm.pdf(x, rho * x[:, None], np.sqrt(1 - rho**2)) * dx
first = stats.norm.pdf(x) * dx
by_hand = 1 + first @ np.linalg.solve(np.eye(len(x)) - K, np.ones(len(x)))

say(f"By hand $T_W$ = {by_hand:.6f}, and in one call {hp.AR1(rho).waiting_time(p).mean():.6f}.")

# %% tags=["hide-input"]
simulated = {
    r: hp.gaussian_ar1(r, steps, np.random.default_rng([seed, 2, k]))
    for k, r in enumerate([0.5, 0.75, 0.9, 0.99])
}
sampled = np.array([1.2, 2, 5, 10, 30, 100])

fig, ax = panels()
ax.plot(PERIODS, PERIODS, color="black")
for r in (0.75, 0.99):
    ax.plot(PERIODS, mean_waits(hp.AR1(r)), color=COLOR_OF[r])
    ax.plot(PERIODS, mean_waits(hp.TwoStateMarkov(r)), color=COLOR_OF[r], linestyle="--")
    counted = [waiting_times(simulated[r] > stats.norm.isf(1 / period)).mean() for period in sampled]
    ax.plot(sampled, counted, color=COLOR_OF[r], **DOTS)
log_axis(ax, "Mean waiting time $T_W$ (steps)")
period_axis(ax)
key(fig, [0, 0.75, 0.99], {"AR(1)": {}, "two-state chain": {"linestyle": "--"}, "simulated AR(1)": DOTS})
caption = (
    "Mean waiting times of the two processes. The black line is also $T_N$, for both and for every $\\rho$."
)
paper.figure("fig-4", fig, caption, data="theory")

# %% tags=["hide-input"]
both = {r: [kind(r).waiting_time(0.1).mean() for kind in (hp.AR1, hp.TwoStateMarkov)] for r in (0.75, 0.99)}
paper.finding(
    "ar1-waits-longer",
    kind="holds",
    consequence=2,
    title="AR(1) waits longer than the two-state chain with the same correlation, and can wait far longer.",
    text=f"For a 10-step event the mean waits are {both[0.75][0]:.1f} and {both[0.75][1]:.1f} steps at "
    f"$\\rho = 0.75$. At 0.99 they are {both[0.99][0]:.0f} and {both[0.99][1]:.0f}, a factor of "
    f"{both[0.99][0] / both[0.99][1]:.1f}. The paper has the order right, and calls the two "
    "similar, which is fair at 0.75. The lag-one correlation alone does not settle the wait.",
    data="theory",
    supported=all(longer > shorter for longer, shorter in both.values()),
)

# %% [markdown]
# ## The longer it has been, the longer it will be
#
# A long safe spell is evidence that the process is far from the threshold. So in AR(1) the expected wait
# *grows* with the time since the last failure: nothing is ever "overdue". It starts at $T_N$, passes $T_W$
# and levels off.

# %% tags=["hide-input"]
elapsed = np.unique(np.append(np.arange(10), np.geomspace(10, 1000, 40).round()))
marked = [0, 1, 2, 5, 10, 20, 50]

fig, ax = panels()
for r, values in simulated.items():
    ax.plot(elapsed, [hp.AR1(r).waiting_time(p, t).mean() for t in elapsed], color=COLOR_OF[r])
    ax.axhline(hp.AR1(r).waiting_time(p).mean(), color=COLOR_OF[r], linestyle="--", linewidth=1)
    gaps = interarrival_times(values > stats.norm.isf(p))
    seen = [t for t in marked if (gaps > t).sum() >= 100]
    ax.plot(seen, [gaps[gaps > t].mean() - t for t in seen], color=COLOR_OF[r], **DOTS)
ax.set_xscale("symlog", linthresh=1, linscale=0.3)
ax.set(xlabel="Time since the last failure, $t_e$ (steps)", xlim=(-0.1, 1000))
ax.xaxis.set_major_formatter("{x:,.0f}")
log_axis(ax, "Mean conditional wait $T_{W|t_e}$ (steps)")
key(fig, simulated, {"$T_W$": {"linestyle": "--"}, "simulated": DOTS})
paper.figure("fig-5", fig, f"Mean wait in AR(1) against the time elapsed, at $T = {1 / p:g}$.", data="theory")

# %% [markdown]
# The paper expects the curve to level off at about the integral scale, the sum of the correlations
# $\lambda = 1/(1-\rho)$. How far has it come by then?

# %%
reached = {}
for r in (0.75, 0.99):
    scale = 1 / (1 - r)
    reached[r] = hp.AR1(r).waiting_time(p, round(scale)).mean() / hp.AR1(r).waiting_time(p, 10**6).mean()

say(f"To {reached[0.75]:.0%} of its limit for $\\rho = 0.75$, and {reached[0.99]:.0%} for 0.99.")

# %% [markdown]
# ## The risk of failing within one return period
#
# For independent steps and a rare event, this is the familiar $1 - 1/e$. Each clock has its own mean, and its
# own risk $R(l)$ of a failure within $l$ steps, so each has its own version.

# %% tags=["hide-input"]
safe = np.concatenate([np.linspace(0.02, 0.9, 23), 1 - np.geomspace(0.08, 0.001, 10)])
clocks = {
    "$R_W(T_W)$": (None, "-", "C0"),
    "$R_{W|t_e}(T_{W|t_e})$, $t_e = 10$": (10, "-.", "C2"),
    "$R_N(T_N)$": (0, "--", "C1"),
}
processes = [hp.AR1(0.75), hp.AR1(0.99), hp.TwoStateMarkov(0.75), hp.TwoStateMarkov(0.99)]

fig, axes = panels(2, 2, sharex=True, sharey=True)
for ax, letter, process in zip(axes, "abcd", processes, strict=True):
    ax.plot(safe, 1 - safe ** (1 / (1 - safe)), color="black", label="independent")
    for name, (since, style, color) in clocks.items():
        risks = [risk_within_mean(process.waiting_time(1 - share, since)) for share in safe]
        ax.plot(safe, risks, linestyle=style, color=color, label=name)
    kind = "AR(1)" if isinstance(process, hp.AR1) else "Two-state chain"
    ax.set(title=f"({letter}) {kind}, $\\rho$ = {process.rho}", xlim=(0, 1), ylim=(0.6, 1.01))
fig.supxlabel("Probability of a safe step, $1 - p$")
fig.supylabel("Probability of failure within the mean time")
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
caption = "Risk within each clock's own mean. In the chain, every $t_e > 0$ gives the same curve."
paper.figure("fig-6", fig, caption, data="theory")

# %% [markdown]
# Look towards the right, where failures are rare. There the waiting time behaves: its risk is
# the textbook's, so $T_W$ means what an engineer expects a return period to mean. The interarrival time does
# not. And in panel (b), ten steps are so short beside the memory that the conditional wait crosses the black
# line and starts to behave like the interarrival time.
#
# ## The equivalent return period
#
# The paper's remedy, the **ERP**, is the time after a failure within which the risk is what the textbook
# promises for $T$ steps: $R_N(\mathrm{ERP}) = 1 - (1-p)^T$. For the chain this can be solved (Eq. 20). For
# any model, the package interpolates $\ln(1 - R_N)$ between whole steps, from no risk at step 0. The two
# agree wherever the answer is one step or more.


# %%
def eq_20(period, rho):
    p, q = 1 - 1 / period, both_safe(1 / period, rho)  # the paper's p
    return 1 + (np.log((1 - p) / (p - q)) + np.log(p) / (1 - p)) / np.log(q / p)


equivalents = pd.DataFrame(
    [
        (r, autorun_coefficient(0.1, r), eq_20(10, r), hp.TwoStateMarkov(r).equivalent_return_period(0.1))
        for r in COLOR_OF
    ],
    columns=["ρ", "risk in the first step", "Eq. 20", "package"],
)
show_table(equivalents, caption=f"ERP in steps for $T = 10$, where the target risk is {usual:.3f}.")

# %% tags=["hide-input"]
worst = equivalents.iloc[-1]
limit = optimize.brentq(lambda r: autorun_coefficient(0.1, r) - usual, 0, 0.99)
paper.finding(
    "eq-20",
    kind="approximation",
    consequence=2,
    data="theory",
    supported=worst["Eq. 20"] < 0,
    title="Eq. 20, the equivalent return period, is right within a range that the paper does not state.",
    text="With $\\rho = 0.99$ and $T = 10$, the first step after a failure already has a risk of "
    f"{worst['risk in the first step']:.2f}, above the target of {usual:.2f}. Eq. 20 then extends Eq. 17 "
    f"below one step, where it does not apply, and returns {worst['Eq. 20']:.1f}. The algebra is right, but "
    f"the text does not state its range: at $T = 10$ it holds up to $\\rho = {limit:.2f}$. The paper quotes "
    "no negative value, and we could not see how its Figure 7 treats them. We report "
    f"{worst['package']:.2f}, to be read as “less than one step”.",
)

# %% tags=["hide-input"]
fig, ax = panels()
ax.plot(PERIODS, PERIODS, color="black")
periods = np.geomspace(1.02, 1e4, 70)
for r in (0.5, 0.75, 0.9, 0.95):
    for kind, style in [(hp.AR1, "-"), (hp.TwoStateMarkov, "--")]:
        equivalent = [kind(r).equivalent_return_period(1 / period) for period in periods]
        ax.plot(periods, equivalent, color=COLOR_OF[r], linestyle=style)
ax.axhspan(0.2, 1, color=GREY, alpha=0.15, linewidth=0)
ax.text(9000, 0.23, "less than one step: Eq. 20 does not apply", ha="right", va="bottom", fontsize=8.5)
log_axis(ax, "Equivalent return period (steps)")
ax.set_ylim(0.2, 1e4)
period_axis(ax)
key(fig, [0, 0.5, 0.75, 0.9, 0.95], {"AR(1)": {}, "two-state chain": {"linestyle": "--"}})
caption = (
    "Equivalent return period. Below one step the two processes coincide, since they share their first step. "
    "The curve for $\\rho = 0.99$ is left out: all of it lies there."
)
paper.figure("fig-7", fig, caption, data="theory")

# %% [markdown]
# Every curve lies below $T$, and AR(1) lies below the chain. They climb towards $T$ as events become rare,
# as the paper says, but under the strongest persistence only far beyond any period used in design.
#
# ## Beyond the paper: is $\rho \le 0.5$ safe to ignore?
#
# The paper closes by advising that correlations up to about 0.5 may be disregarded. That covers the low
# flows of most US rivers in [Douglas et al.](douglas2002.ipynb), so it is worth putting numbers on.


# %%
def effects(period, rho):
    process, p = hp.AR1(rho), 1 / period
    return {
        "T": period,
        "ρ": rho,
        "mean wait / T": process.waiting_time(p).mean() / period,
        "ERP / T": process.equivalent_return_period(p) / period,
        "risk within T": process.risk(p, period),
        "the same, independent": hp.Independent().risk(p, period),
        "repeat next step / p": process.risk(p, 1, elapsed=0) / p,
    }


mild = pd.DataFrame([effects(period, r) for period in (10, 100, 1000) for r in (0.25, 0.5)]).set_index(
    ["T", "ρ"]
)
paper.table("extra-mild-persistence", mild, "What mild AR(1) persistence changes.", data="theory", digits=3)

# %% tags=["hide-input"]
ten, hundred = mild.loc[10, 0.5], mild.loc[100, 0.5]
paper.finding(
    "mild-persistence",
    kind="beyond",
    consequence=3,
    title="In AR(1), a correlation of 0.5 hardly changes the equivalent return period of a 100-year event, "
    "but does lengthen the wait for a 10-year one.",
    text="The paper closes by advising that correlations up to about 0.5 may be disregarded for return "
    "periods. In AR(1) with $\\rho = 0.5$, the equivalent return period of a 100-year event is indeed "
    f"{hundred['ERP / T']:.1%} of $T$. But the mean wait for the first such event is "
    f"{hundred['mean wait / T'] - 1:.0%} longer than $T$, and {ten['mean wait / T'] - 1:.0%} longer for a "
    "10-year event such as a design low flow. The year after a 100-year event, another is "
    f"{hundred['repeat next step / p']:.0f} times as likely as usual.",
    data="theory",
    supported=hundred["ERP / T"] > 0.95 and ten["mean wait / T"] > 1.2,
)

# %% [markdown]
# ## What a referee would say
#
# **The central results are right.** $T_N = 1/p$ needs stationarity and a process that does not stay safe for
# ever, but not independence. Appendix A, which ties the three clocks together, is what this package is built
# on.
#
# **Two formulas need care.** Eq. 20 needs its range stated, and in our copy, which is a draft, Eq. 15 is a
# step out (see the appendix). Neither touches the conclusions.
#
# **Say which clock you mean.** Ignoring persistence overstates the risk from an arbitrary start, and
# understates it just after a failure. The paper allows an ERP for either clock, but Eq. 20 and Figure 7
# describe only the second.
#
# **Everything here is Gaussian.** That is why memory fades for rare events, as the authors warn. Extremes
# that stay dependent, or memory longer than AR(1), would matter more.
# [Douglas et al.](douglas2002.ipynb) apply the waiting time to real low flows.
#
# ## Exercises
#
# **1.** A cofferdam must stand for 5 years against a 20-year event, and $\rho = 0.6$. What is the risk if you
# know nothing of the past, if the event has just happened, and if 15 years have since passed without another?

# %% tags=["solution"]
unknown, just_now, long_ago = (hp.AR1(0.6).risk(1 / 20, 5, elapsed) for elapsed in (None, 0, 15))

answer(
    f"**{unknown:.0%}**, **{just_now:.0%}** and **{long_ago:.0%}**. The textbook says "
    f"{hp.Independent().risk(1 / 20, 5):.0%} in all three cases."
)

# %% [markdown]
# **2.** The paper reads Eq. 9 as showing that $T_W \ge T_N$. Is that so for *any* stationary process? Try a
# negative correlation, and then failures that come like clockwork.

# %% tags=["solution"]
clockwork = np.arange(1001) % 10 == 0

answer(
    f"No: it needs gaps at least as variable as geometric ones. At $T = 10$, $\\rho = -0.5$ gives $T_W$ = "
    f"**{hp.AR1(-0.5).waiting_time(0.1).mean():.2f}**, and clockwork gives "
    f"**{waiting_times(clockwork).mean():.1f}**, the least that Eq. 9 allows. The paper keeps to positive "
    "correlation."
)

# %% [markdown]
# **3.** With $\rho = 0.9$, the mean time between 10-year events is 10 years. What is the median? What share
# of all time lies in gaps of more than 50 years?

# %% tags=["solution"]
gap, short = hp.AR1(0.9).interarrival_time(0.1), np.arange(1, 51)

answer(
    f"The median is **{gap.median():.0f}**. Only {gap.sf(50):.1%} of gaps exceed 50 years, but they hold "
    f"**{1 - short @ gap.pmf(short) / gap.mean():.0%}** of the time."
)

# %% [markdown]
# ## Appendix: the audit
#
# ### The closed forms, one by one
#
# The paper gives a formula for each mean, variance and risk of the chain. We type them as printed, in its
# notation, and compare them with the package, which derives everything from the interarrival time.


# %%
def as_printed(p, q, life):  # here p is the paper's: the probability of a safe step
    return {
        "Eq. 10, P(W = l)": p * (q / p) ** (life - 2) * (1 - q / p),
        "Eq. 11, mean of W": 1 + p**2 / (p - q),
        "variance of W": p**2 * (p - p**2 + q) / (p - q) ** 2,
        "Eq. 12, P(W ≤ l)": 1 - p * (q / p) ** (life - 1),
        "Eq. 13, P(W = l | te)": (q / p) ** (life - 1) * (1 - q / p),
        "Eq. 14, mean of W | te": p / (p - q),
        "variance of W | te": p * q / (p - q) ** 2,
        "Eq. 15, P(W ≤ l | te)": 1 - (q / p) ** (life - 1),
        "Eq. 16, P(N = l)": (p - q) / (1 - p) * (q / p) ** (life - 2) * (1 - q / p),
        "Eq. 7, mean of N": 1 / (1 - p),
        "variance of N": p * (p - 2 * p**2 + q) / ((p - 1) ** 2 * (p - q)),
        "Eq. 17, P(N ≤ l)": 1 - (p - q) / (1 - p) * (q / p) ** (life - 1),
    }


laws = [chain.waiting_time(p, elapsed) for elapsed in (None, 1, 0)]
forms = pd.Series(as_printed(1 - p, both_safe(p, rho), life=5)).to_frame("as printed")
forms["package"] = [value for law in laws for value in (law.pmf(5), law.mean(), law.var(), law.cdf(5))]
forms["agree"] = np.where(np.isclose(forms["as printed"], forms["package"]), "yes", "NO")
show_table(forms, caption=f"The chain with $\\rho = {rho}$ and $T = {1 / p:g}$, at $l = 5$.")

# %% tags=["hide-input"]
slip = forms.loc["Eq. 15, P(W ≤ l | te)"]
paper.finding(
    "eq-15",
    kind="error",
    data="theory",
    supported=slip["agree"] == "NO",
    consequence=2,
    title="In our copy, a draft, Eq. 15 for the risk at a known time after a failure is one step out.",
    text="Its exponent should be $l$, not $l - 1$. As printed, the risk of failing in the very next step is "
    "zero, and each risk is that of a life one step shorter. "
    f"For $\\rho = {rho}$, $T = {1 / p:g}$ and five steps it gives "
    f"{slip['as printed']:.3f}, where the sum of the paper's own Eq. 13 is {slip['package']:.3f}. The other "
    f"{(forms['agree'] == 'yes').sum()} closed forms for the chain agree with ours. We read a text copy "
    "of the authors' draft, and the published article may differ.",
)

# %% [markdown]
# ### Numbers and claims
#
# The paper is mostly formulas and curves, so there are few numbers to check. For "rare events" we take
# $T = 100$. What it says of each figure is tested on the paper's process, and then on a control for which
# the claim should be false, usually independent steps. A test that passed both would show nothing.

# %% tags=["hide-input"]
for r in (0, 0.75, 0.99):
    rare = hp.TwoStateMarkov(r).waiting_time(0.01)
    paper.check(f"F_W(T_W) for rare events, rho {r}", risk_within_mean(rare), data="theory")
paper.check("F_N(T_N) at T = 10, rho 0.99", clustered, data="theory")
for r in (0.75, 0.99):
    paper.check(f"integral scale at rho {r}", 1 / (1 - r), data="theory", counts_as="identity")
paper.check("return period of a 1% event", 1 / 0.01, data="theory", counts_as="identity")

# %% tags=["hide-input"]
TESTED = np.array([2, 5, 10, 100, 1000])  # return periods
RHOS = [0, 0.5, 0.75, 0.9, 0.99]
NO_MEMORY = ("independent steps", lambda rho: hp.Independent())


def claim(exhibit, section, words, test, on, control, evidence):
    paper.claim(
        exhibit, words, section=section, data="theory", test=test, on=on, control=control, evidence=evidence
    )


def rises(values):
    """Along the first axis, and by more than rounding."""
    values = np.array(values)
    return (values[1:] > values[:-1] * (1 + 1e-6)).all()


def wait_ratio(model, period):
    return model.waiting_time(1 / period).mean() / period


gaps = [
    [kind(r).interarrival_time(1 / t).mean() for t in TESTED]
    for kind in (hp.AR1, hp.TwoStateMarkov)
    for r in RHOS
]
waits = [mean_waits(hp.AR1(r), TESTED) for r in RHOS]
for place, section in [("fig-2", "4"), ("abstract", "abstract"), ("conclusions", "5")]:
    claim(
        place,
        section,
        "The mean interarrival time is 1/p whatever the correlation.",
        lambda means: np.allclose(means, TESTED, rtol=1e-6),
        gaps,
        ("the mean waiting time", waits),
        "Compared to six digits for both processes, with ρ from 0 to 0.99 and T from 2 to 1,000.",
    )
for place, section, kind in [("fig-2", "4", hp.TwoStateMarkov), ("conclusions", "5", hp.AR1)]:
    claim(
        place,
        section,
        "The mean wait grows with a positive correlation, and so lies above T.",
        lambda kind: rises([mean_waits(kind(r), TESTED) for r in RHOS]),
        kind,
        NO_MEMORY,
        f"At T = 10 it is {', '.join(f'{10 * wait_ratio(kind(r), 10):.1f}' for r in RHOS)} for ρ = {RHOS}.",
    )
claim(
    "fig-2",
    "4",
    "Near T = 5 the wait is about eight times T for ρ = 0.99, and about twice T for 0.75.",
    lambda kind: [round(wait_ratio(kind(r), 5)) for r in (0.99, 0.75)] == [8, 2],
    hp.TwoStateMarkov,
    ("AR(1) in place of the chain", hp.AR1),
    f"The ratios are {ratios[0.99]:.2f} and {ratios[0.75]:.2f}; the test rounds them to whole numbers.",
)
claim(
    "fig-2",
    "4",
    "The wait returns towards T for very common and for very rare events.",
    lambda kind: all(
        rises([wait_ratio(kind(r), t) for t in towards_five])
        for r in (0.75, 0.99)
        for towards_five in ([1.01, 1.1, 5], [1e6, 1e4, 100, 5])
    ),
    hp.TwoStateMarkov,
    NO_MEMORY,
    f"Slowly: at ρ = 0.99 the ratio is still {wait_ratio(hp.TwoStateMarkov(0.99), 1e6):.1f} at T = 10⁶.",
)
for place, section in [("fig-3", "4"), ("abstract", "abstract")]:
    claim(
        place,
        section,
        "Correlation broadens the distributions of the waiting and interarrival times.",
        lambda kind: rises([[kind(r).waiting_time(0.1, since).var() for since in (None, 0)] for r in RHOS]),
        hp.TwoStateMarkov,
        NO_MEMORY,
        f"At T = 10 the variance of N goes from {hp.Independent().interarrival_time(0.1).var():.0f} at ρ = 0 "
        f"to {hp.TwoStateMarkov(0.99).interarrival_time(0.1).var():.0f} at 0.99.",
    )
for place, section in [("abstract", "abstract"), ("conclusions", "5")]:
    claim(
        place,
        section,
        "At the same return period the risk can be much larger than for independent steps.",
        lambda kind: 1 - kind(0.99).risk(0.1, 10, elapsed=0) < (1 - usual) / 2,
        hp.TwoStateMarkov,
        NO_MEMORY,
        f"{clustered:.2f} against {usual:.2f} at T = 10 and ρ = 0.99. We read “much” as halving the "
        "chance of no failure.",
    )
for place, section in [("fig-4", "4"), ("conclusions", "5")]:
    claim(
        place,
        section,
        "AR(1) has a longer mean wait than the chain with the same correlation.",
        lambda kind: all(rises([mean_waits(k(r), TESTED) for k in (hp.TwoStateMarkov, kind)]) for r in both),
        hp.AR1,
        NO_MEMORY,
        f"Tested for T from 2 to 1,000. At T = 10 and ρ = 0.75, "
        f"{both[0.75][0]:.1f} against {both[0.75][1]:.1f}.",
    )


def waits_since(model, times):
    return [model.waiting_time(0.1, since).mean() for since in times]


claim(
    "fig-5",
    "4",
    "In AR(1) the conditional wait grows with the time elapsed, to a limit above the mean wait.",
    lambda kind: all(
        rises(waits_since(kind(r), [0, 1, 2, 5])) and rises(waits_since(kind(r), [None, 10**6]))
        for r in RHOS[1:]
    ),
    hp.AR1,
    ("the two-state chain", hp.TwoStateMarkov),
    "At T = 10 and ρ = 0.75 it goes from {:.1f} to {:.1f}; the mean wait is {:.1f}.".format(
        *waits_since(hp.AR1(0.75), [0, 10**6, None])
    ),
)
claim(
    "fig-5",
    "4",
    "It nears that limit once the time elapsed passes the integral scale.",
    lambda shares: min(shares) > 0.9,
    reached.values(),
    ("one step after a failure", [np.divide(*waits_since(hp.AR1(r), [1, 10**6])) for r in reached]),
    f"It has reached {reached[0.75]:.0%} for ρ = 0.75 and {reached[0.99]:.0%} for 0.99. "
    "We read “nears” as 90%.",
)


def own_risks(model, since):
    return [risk_within_mean(model.waiting_time(1 / period, since)) for period in TESTED]


textbook = own_risks(hp.Independent(), None)
claim(
    "fig-6",
    "4",
    "The risk within the mean interarrival time grows with ρ, and is greater in AR(1).",
    lambda kind: (
        rises([own_risks(kind(r), 0) for r in (0, 0.75, 0.99)])
        and all(rises([own_risks(k(r), 0) for k in (hp.TwoStateMarkov, kind)]) for r in (0.75, 0.99))
    ),
    hp.AR1,
    NO_MEMORY,
    f"At T = 10 and ρ = 0.75: independent {usual:.3f}, the chain {own_risks(processes[2], 0)[2]:.3f}, "
    f"AR(1) {own_risks(processes[0], 0)[2]:.3f}.",
)
excess = np.array([own_risks(process, None) for process in processes]) - textbook
claim(
    "fig-6",
    "4",
    "The risk within the mean waiting time is below that of independent steps.",
    lambda excess: (excess < 0).all(),
    excess,
    ("the interarrival time", np.array([own_risks(process, 0) for process in processes]) - textbook),
    f"Over the four panels and T from 2 to 1,000 the difference runs from "
    f"{excess.min():.3f} to {excess.max():.2g}.",
)
recent, faded = (own_risks(hp.AR1(r), 10)[3] for r in (0.99, 0.75))
claim(
    "fig-6",
    "4",
    "Ten steps after a rare failure, AR(1) at ρ = 0.99 has a higher risk than independent steps.",
    lambda risk: risk > textbook[3],
    recent,
    ("ρ = 0.75", faded),
    f"At T = 100, {recent:.3f} against {textbook[3]:.3f}.",
)


def erps(model, periods=(10, 100, 1000)):
    return [model.equivalent_return_period(1 / period) / period for period in periods]


claim(
    "fig-7",
    "4.1",
    "The equivalent return period is below T, the more so the larger ρ, and lowest in AR(1).",
    lambda kind: (
        rises([erps(kind(r)) for r in (0.9, 0.75, 0.5, 0)])
        and all(rises([erps(kind(r)), erps(hp.TwoStateMarkov(r))]) for r in (0.5, 0.75))
    ),
    hp.AR1,
    NO_MEMORY,
    f"At T = 100 and ρ = 0.75, ERP/T is {erps(hp.AR1(0.75))[1]:.2f} in AR(1) and "
    f"{erps(hp.TwoStateMarkov(0.75))[1]:.2f} in the chain. Where it is under one step the two coincide.",
)
claim(
    "fig-7",
    "4.1",
    "It tends to T for rare events, sooner for small correlations.",
    lambda r: rises(shares := erps(hp.AR1(r), [100, 1e4, 1e6])) and shares[-1] > 0.99,
    0.5,
    ("ρ = 0.99", 0.99),
    f"At T = 10⁶, ERP/T is {erps(hp.AR1(0.5), [1e6])[0]:.4f} for ρ = 0.5 and "
    f"{erps(hp.AR1(0.9), [1e6])[0]:.2f} for 0.9.",
)
for place, section in [("abstract", "abstract"), ("conclusions", "5")]:
    life = int(eq_20(100, 0.75))
    claim(
        place,
        section,
        "Within the equivalent return period of Eq. 20 the risk is the textbook's for T.",
        lambda life: (
            hp.TwoStateMarkov(0.75).risk(0.01, life, 0)
            <= textbook[3]
            < hp.TwoStateMarkov(0.75).risk(0.01, life + 1, 0)
        ),
        life,
        ("T itself", 100),
        f"For the chain at T = 100 and ρ = 0.75, the risk passes {textbook[3]:.3f} after step {life}.",
    )


def wait_at_least(model):
    """The mean wait is the sum of S(n), so its first hundred terms are a lower bound."""
    return model.survival(0.1, np.arange(100)).sum()


slow = wait_at_least(hp.HurstKolmogorov.from_rho(0.5, rng=[seed, 3]))
claim(
    "conclusions",
    "5",
    "Memory of longer range than AR(1) lengthens the wait still more.",
    lambda wait: wait > 10 * wait_ratio(hp.AR1(0.5), 10),
    slow,
    ("the two-state chain", wait_at_least(hp.TwoStateMarkov(0.5))),
    f"At T = 10 and ρ = 0.5, fractional Gaussian noise waits at least {np.floor(slow):.0f} steps, and AR(1) "
    f"{10 * wait_ratio(hp.AR1(0.5), 10):.1f}.",
)
claim(
    "conclusions",
    "5",
    "Up to ρ of about 0.5, correlation changes the return period little or negligibly.",
    lambda kind: all(wait_ratio(kind(0.5), period) < 1.2 for period in TESTED[2:]),
    hp.AR1,
    ("ρ = 0.9", lambda rho: hp.AR1(0.9)),
    f"The paper gives no limit, and we take 20%, for T from 10. At ρ = 0.5 the mean wait in AR(1) is "
    f"{hundred['mean wait / T'] - 1:.0%} above T = 100, but {ten['mean wait / T'] - 1:.0%} above T = 10.",
)
paper.untestable(
    "conclusions",
    "Whether to use the waiting or the interarrival time depends on the structure and on what is known.",
    section="5",
    data="theory",
    reason="It is advice on practice, and predicts nothing.",
)
paper.scorecard()
