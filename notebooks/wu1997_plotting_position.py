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
# # A better 100-year flood?
#
# *Wu, B. (1997). An inter-scale correlation structure of peak flow series. PhD thesis, Memorial University
# of Newfoundland. Chapters 6 and 7.*
#
# The largest flood in 75 years: how rare is it? The usual answer looks only at its rank, and assumes that
# years are independent. Wu proposes to read the answer off the river's own
# [probability-scale curves](wu1997_scaling.ipynb) instead, and concludes from a simulation that this
# **scaling plotting position** (SPP) gives more efficient design floods than any usual method.
#
# We build the estimator, apply it to the thesis's rivers and rerun its simulation. In a simulation the true
# 100-year flood can be known, so we then ask what the thesis does not: how near does each method come to it?

# %%
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import optimize, stats

import hydropersist as hp
from hydropersist.compendium import Paper, say, show_table
from hydropersist.compendium.floods import flood_record
from hydropersist.methods.box_counting import log_scales
from hydropersist.methods.flood_fits import fit_lognormal_curve, fit_pearson3_curve
from hydropersist.methods.frequency import frequency_factor, sample_moments
from hydropersist.methods.mixed_noise import MixedNoise
from hydropersist.methods.plotting_positions import fit_scaling_formulas, plotting_positions, scaling_terms
from hydropersist.plots.probability_paper import probability_axis
from hydropersist.plots.style import GREY, panels, pretty_units

paper = Paper("wu1997", part="plotting_position")
YEAR = 365

# %% tags=["parameters"]
replications = 600  # simulated records; the thesis does not give its number
shortest_box = 30  # days
longest_box = 2 / 3  # as a share of the record
box_lengths = 18
seed = 1997

# %% [markdown]
# ## Six rivers
#
# Where your data folder lacks one of the thesis's gauges, another real river stands in. A year counts if no
# more than 92 of its days are missing, which lets in the years when a gauge closed for the winter.

# %%
listed = paper.printed("table-6.1")
rivers = {station: flood_record(paper.gauge(f"wsc-{station}")) for station in listed.index}
rivers["Yichang"] = flood_record(paper.gauge("yangtze-yichang"))
sources = {gauge: river.source for gauge, river in rivers.items()}
floods = {gauge: np.sort(river.maxima)[::-1] for gauge, river in rivers.items()}  # largest first
FRASER, SASKATOON = "08MF005", "05HG001"

# %% tags=["hide-input"]
for river in rivers.values():
    if river.warning:
        say(f"**Warning.** {river.warning}")

used = listed.assign(
    **{
        "record used here": [sources[gauge].name for gauge in listed.index],
        "annual floods": [len(floods[gauge]) for gauge in listed.index],
    }
)
paper.table("table-6.1", used, "The thesis's Canadian records, and ours.", data=[*sources.values()][:-1])

# %% [markdown]
# ## Plotting positions, old and new
#
# The classical formulas give the $m$-th largest of $n$ floods the annual exceedance probability
#
# $$P_m = \frac{m - \alpha}{n + 1 - 2\alpha},$$
#
# with $\alpha$ = 0 (Weibull), 0.3 (Chegodayev), 0.4 (Cunnane) or 0.5 (Hazen). The thesis labels its methods
# by these numbers, and so do we.
#
# For the scaling position, take each annual flood $Q$ as a threshold and count the share $P$ of boxes of
# length $\xi$ that reach it. Fit one surface to the whole family of curves,
#
# $$\ln P = b_0 + b_1 \ln \xi + b_2 Q + b_3 Q \ln \xi + b_4 \sqrt{\ln \xi} + b_5 \sqrt{Q},$$
#
# and read it at $\xi = 365$ days. The five terms are called X1 to X5.
#
# The thesis does not list its box lengths, but Table 6.2 tells us how many there were. For one term,
# $F = (N - 2) R^2 / (1 - R^2)$, which we can solve for the number of points $N$.

# %%
printed_steps = paper.printed("table-6.2-steps")
r_squared, f = printed_steps.loc["1", ["R²", "F"]].astype(float)
points = 2 + f * (1 - r_squared) / r_squared

say(f"$N = {points:.1f}$: that is 75 annual floods at each of **{points / 75:.0f}** box lengths.")

# %% [markdown]
# We space ours evenly in the logarithm, from 30 days to two thirds of the record. Eq. 5.2 counts only flows
# *above* the threshold, which would leave the largest flood with $P = 0$ and no logarithm. All 75 floods are
# in the regression, so we let a flow equal to the threshold count. Here is the whole method by hand.


# %%
def usual_scales(years):
    return log_scales(shortest_box, round(longest_box * years * YEAR), box_lengths)


def count(daily, maxima, scales=None, max_missing=0.0, inclusive=True):
    scales = usual_scales(maxima.shape[-1]) if scales is None else scales
    return hp.box_count(daily, maxima, scales, inclusive=inclusive, max_missing=max_missing)


families = {gauge: count(river.daily, floods[gauge], max_missing=0.26) for gauge, river in rivers.items()}

# %%
family = families[FRASER]
level, scale = np.nonzero(family.probability > 0)
terms = scaling_terms(family.thresholds[level], family.scales[scale])
design = np.column_stack([np.ones(len(level)), *terms.values()])
b, *_ = np.linalg.lstsq(design, np.log(family.probability[level, scale]))

largest, ln_year = floods[FRASER][0], np.log(YEAR)
by_hand = np.exp(b @ [1, ln_year, largest, largest * ln_year, np.sqrt(ln_year), np.sqrt(largest)])

# %% [markdown]
# The thesis lets the terms in one at a time, by stepwise regression at the 15% level. As one call:

# %%
formulas = {gauge: fit_scaling_formulas(family)[0] for gauge, family in families.items()}

say(
    f"The largest flood of the {sources[FRASER].name} gets the position {by_hand:.4f} by hand, and "
    f"{formulas[FRASER].positions(largest)[0]:.4f} from the stepwise fit. Cunnane gives it "
    f"{plotting_positions(len(floods[FRASER]))[0]:.4f}."
)

# %% tags=["hide-input"]
steps = dict(enumerate(formulas[FRASER].steps, start=1))
summary = pd.DataFrame(
    [(s.term if s.entered else f"{s.term} out", s.r_squared, s.cp, s.f, s.partial_f) for s in steps.values()],
    index=pd.Index(list(steps), name="step"),
    columns=["entered", "R²", "Cp", "F", "partial F"],
)
summary["Cp"] = summary["Cp"].round(5)  # a difference of large numbers: its last digits are noise
summary.insert(1, "partial R²", np.diff(summary["R²"], prepend=0))
estimates = pd.DataFrame(
    [(k, name, s.coefficients[name], s.errors[name]) for k, s in steps.items() for name in s.coefficients],
    columns=["step", "term", "estimate", "standard error"],
).set_index(["step", "term"])
table = estimates.join(summary)
table.loc[table.index.get_level_values("term") != "intercept", summary.columns] = np.nan
paper.table("table-6.2", table, "The regression, step by step.", data=sources[FRASER])


def check(exhibit, printed, ours, data, se=None):
    """Check by label, leaving a blank where we have no such row."""
    ours = ours.rename(index=str).reindex(index=printed.index, columns=printed.columns)
    paper.check_table(exhibit, printed, ours, data=data, se=se)


repeated = summary.assign(**{"summary R²": summary["R²"], "summary Cp": summary["Cp"]})
check("table-6.2", printed_steps, repeated, sources[FRASER])
check("table-6.2", paper.printed("table-6.2-coefficients", index=2), estimates, sources[FRASER])

# %% tags=["hide-input"]
printed_formulas = paper.printed("table-6.3", index=2)
names = {"intercept": "b0", **{f"X{k}": f"b{k}" for k in range(1, 6)}}
rows = {}
for gauge, formula in formulas.items():
    rows[gauge, "estimate"], rows[gauge, "standard error"] = formula.model.coefficients, formula.model.errors
coefficients = pd.DataFrame(rows).T.reindex(columns=list(names)).rename(columns=names)
coefficients = coefficients.rename_axis(["gauge", "row"])
record_used = [sources[gauge].name for gauge, _ in coefficients.index]
caption = "The formula for each river. A blank is a term that did not enter."
paper.table("table-6.3", coefficients.assign(record=record_used), caption, data=[*sources.values()])
for gauge, source in sources.items():
    check("table-6.3", printed_formulas.loc[[gauge]], coefficients, source)

# %% [markdown]
# A good $R^2$ comes easily. The coefficients, and the design flood, depend on the box lengths that the thesis
# leaves out. Its standard errors hold a clue to them. In step 1, the squared ratio of the two errors is the
# mean of $\ln \xi$; in step 4, that of X2 and X3 is the mean of $(\ln \xi)^2$.

# %%
printed_errors = paper.printed("table-6.2-coefficients", index=2)["standard error"].astype(float)
centre = (printed_errors["1", "intercept"] / printed_errors["1", "X4"]) ** 2
variance = (printed_errors["4", "X2"] / printed_errors["4", "X3"]) ** 2 - centre**2
ends = np.exp(centre + np.array([-1, 1]) * np.sqrt(3 * variance * 17 / 19))  # of 18 even steps

say(
    f"If they were evenly spaced in the logarithm, the boxes ran from about {ends[0]:.0f} days to "
    f"{ends[1] / YEAR:.0f} years, which is the whole record. That set is among the five below. We do not "
    "adopt it, since Table 6.2 would then be checked against itself."
)

# %% tags=["hide-input"]
span = len(floods[FRASER])
round_years = YEAR * np.array([1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 25, 30, 50])
other_scales = {
    "ours": usual_scales(span),
    "round numbers, 30 days to 50 years": [30, 60, 90, 120, 200, *round_years],
    "40 days to the whole record": log_scales(40, span * YEAR),
    "30 days to 10 years": log_scales(30, 10 * YEAR),
    "1 day to 50 years": log_scales(1, 50 * YEAR),
}
rows = {}
for name, scales in other_scales.items():
    (formula,) = fit_scaling_formulas(count(rivers[FRASER].daily, floods[FRASER], scales, 0.26))
    flood = fit_pearson3_curve(floods[FRASER], formula.positions(floods[FRASER])).isf(0.01)
    fitted = {names[term]: formula.model.coefficients.get(term) for term in ("intercept", "X1", "X4")}
    rows[name] = {"R²": formula.model.r_squared, **fitted, "100-year flood": flood}
by_scales = pd.DataFrame(rows).T.astype(float)
show_table(by_scales)

paper.finding(
    "scales-not-given",
    kind="unknown",
    consequence=2,
    title="The scaling plotting position depends on box lengths that the thesis does not list.",
    text=f"On the {sources[FRASER].name}, five sets of 18 give $R^2$ from {by_scales['R²'].min():.3f} to "
    f"{by_scales['R²'].max():.3f} (printed for the Fraser: 0.976), $b_0$ from {by_scales['b0'].min():.1f} to "
    f"{by_scales['b0'].max():.1f} (printed: -17.6), and 100-year floods that differ by "
    f"{by_scales['100-year flood'].max() / by_scales['100-year flood'].min() - 1:.0%}. So Tables 6.2 and 6.3 "
    "cannot be matched digit for digit. The SPP rows of Table 6.4 also carry an unstated correction.",
)

# %% tags=["hide-input"]
residuals = np.full(family.probability.shape, np.nan)
residuals[level, scale] = np.log(family.probability[level, scale]) - design @ b
paper.finding(
    "regression-tests",
    kind="error",
    consequence=1,
    title="Neither Mallows' Cp nor the standard errors of Table 6.2 can vouch for the scaling formula.",
    text="Section 6.5.1 accepts the regression as unbiased when $C_p$ comes down to the number of "
    "coefficients. It reaches 6 with six because it always does once every candidate is in. The standard "
    "errors take the points to be independent (Eq. 6.11), but all come from the same floods: on the "
    f"{sources[FRASER].name}, residuals at neighbouring thresholds have a correlation of "
    f"{hp.lag_one(residuals.T.ravel()):.2f}.",
)

# %% [markdown]
# Now compare the two kinds of position. Nothing keeps a regression below 1, so the thesis clips its values to
# between 0.001 and 0.999. It also mentions an empirical correction, without details. We apply none, and try
# the one that it cites (Miller's) further down.


# %% tags=["hide-input"]
def flood_axes(ax, letter, gauge):
    probability_axis(ax, "Annual exceedance probability")
    ax.set_ylabel(f"Annual flood ({pretty_units(rivers[gauge].units) or 'unstated units'})")
    ax.set(title=f"({letter}) {sources[gauge].name}", xlim=(0.0005, 0.9995))


shown = [FRASER, "05AJ001", "05DF001", SASKATOON, "Yichang"]
fig, axes = panels(3, 2)
for ax, letter, gauge in zip(axes, "abcde", shown, strict=False):
    ax.plot(plotting_positions(len(floods[gauge])), floods[gauge], "o", ms=3.5, mfc="none", label="Cunnane")
    ax.plot(formulas[gauge].positions(floods[gauge]), floods[gauge], "+", label="scaling position")
    flood_axes(ax, letter, gauge)
axes[-1].axis("off")
axes[-1].legend(*axes[0].get_legend_handles_labels(), loc="center")
caption = "Each flood plotted twice. A cross to the right of its circle calls the flood more common."
paper.figure("fig-6.1", fig, caption, data=[sources[gauge] for gauge in shown])

# %% tags=["hide-input"]
b_printed = paper.printed("table-6.2-coefficients", index=2).loc["5", "estimate"].astype(float)
flows = np.arange(4000, 9000, 10)
logs = b_printed["intercept"] + sum(b_printed[name] * x for name, x in scaling_terms(flows, YEAR).items())
paper.finding(
    "above-one",
    kind="approximation",
    consequence=1,
    title="The scaling formula gives probabilities above 1 for small floods.",
    text=f"With the coefficients printed for the Fraser it passes 1 below {flows[logs > 0].max():,} m³/s, "
    f"and reaches {np.exp(logs.max()):.2f}. The thesis notes this and clips at 0.999, but a clipped point "
    "lies far out on probability paper, where it pulls on the fitted curve.",
)

# %% [markdown]
# ## Design floods
#
# A Pearson III distribution has quantiles $Q_p = \mu + \sigma K(p, \gamma)$, where $\gamma$ is the skew. The
# thesis fits it by moments (MOM), probability-weighted moments (PWM), maximum likelihood (ML), and by drawing
# a curve through the plotted floods. It describes that curve only as guided by eye. We use least squares.


# %%
def pearson3_fits(ranked, scaling_positions):
    """Every estimator, on one sample of ranked floods or on thousands at once."""
    methods = {"MOM": "moments", "PWM": "pwm", "ML": "ml"}
    fits = {name: hp.fit_pearson3(ranked, method, strict=False) for name, method in methods.items()}
    for alpha in (0.0, 0.3, 0.4, 0.5):
        fits[str(alpha)] = fit_pearson3_curve(ranked, plotting_positions(ranked.shape[-1], alpha))
    return fits | {"SPP": fit_pearson3_curve(ranked, scaling_positions)}


fits = {gauge: pearson3_fits(floods[gauge], formulas[gauge].positions(floods[gauge])) for gauge in rivers}

# %% tags=["hide-input"]
printed_floods = pd.concat([paper.printed(f"table-6.4{part}", index=2) for part in "ab"])
p = printed_floods.columns.astype(float)
quantiles = pd.DataFrame(
    [fits[gauge][method].isf(p) for gauge, method in printed_floods.index],
    index=printed_floods.index,
    columns=printed_floods.columns,
)
tabled = list(quantiles.index.unique("gauge"))
record_used = [sources[gauge].name for gauge, _ in quantiles.index]
caption = "Floods by annual exceedance probability. A blank row would mean that ML has no solution."
paper.table("table-6.4", quantiles.assign(record=record_used), caption, data=[sources[g] for g in tabled])
for gauge in tabled:
    check("table-6.4", printed_floods.loc[[gauge]], quantiles, sources[gauge])

# %% tags=["hide-input"]
shown = ["05AJ001", "05DF001", "Yichang"]
grid = stats.norm.cdf(np.linspace(-3.1, 2.4, 80))
styles = {"MOM": "C0-", "PWM": "C2--", "ML": "C3:", "0.0": "C4-.", "0.4": "C5-", "SPP": "C1-"}
fig, axes = panels(2, 2, height=6.6)
for ax, letter, gauge in zip(axes, "abc", shown, strict=False):
    for method, style in styles.items():
        ax.plot(grid, fits[gauge][method].isf(grid), style, lw=2 if method == "SPP" else 1.2, label=method)
    positions = plotting_positions(len(floods[gauge]))
    ax.plot(positions, floods[gauge], "k.", ms=3, label="floods, at Cunnane's positions")
    flood_axes(ax, letter, gauge)
axes[-1].axis("off")
axes[-1].legend(*axes[0].get_legend_handles_labels(), loc="center")
paper.figure("fig-6.2", fig, "Frequency curves by each method.", data=[sources[gauge] for gauge in shown])

# %% tags=["hide-input"]
ours, theirs = quantiles["0.01"].unstack(), printed_floods["0.01"].astype(float).unstack()
our_lift, their_lift = ours["SPP"] / ours["MOM"] - 1, theirs["SPP"] / theirs["MOM"] - 1
paper.finding(
    "steeper-curves",
    kind="holds",
    consequence=2,
    title="The scaling plotting position gives steeper frequency curves and larger design floods.",
    text=f"In the printed Table 6.4 its 100-year flood is {their_lift.min():.0%} to {their_lift.max():.0%} "
    f"above that by moments. In ours it is {our_lift.min():.0%} to {our_lift.max():.0%} above, with "
    f"stand-ins for {sum(sources[g].data == 'stand-in' for g in tabled)} of the {len(tabled)} rivers.",
)

# %% [markdown]
# ### How far can the printed rows be trusted, and matched?
#
# Each printed row can be checked on its own, even without the river, because its nine floods must lie on one
# Pearson III curve. That finds the damaged cells, and gives back the skew that the thesis fitted.


# %% tags=["hide-input"]
def curve_of(row):
    """The Pearson III curve through a printed row, leaving out the cells that are over 1% off it."""
    row = row.astype(float)
    for left_out in (list(cells) for k in range(4) for cells in combinations(row.index, k)):
        kept = row.drop(left_out)
        fit = fit_pearson3_curve(kept, kept.index.astype(float))
        if np.abs(fit.isf(kept.index.astype(float)) / kept - 1).max() < 0.01:
            return fit, left_out


printed_curves = {label: curve_of(row) for label, row in printed_floods.dropna().iterrows()}
damaged = [f"{g} {method} at {p}" for (g, method), (_, cells) in printed_curves.items() for p in cells]
paper.finding(
    "table-6.4-cells",
    kind="scan",
    consequence=1,
    title="Several cells of Table 6.4 are off their own row's curve.",
    text=f"In Table 6.4a these are more than 1% off: {'; '.join(damaged)}. Some repeat their neighbour, as "
    "does 77,200 in the Hazen row of Table 6.4b. We keep them as scanned.",
)

printed_skews = pd.Series({label: float(fit.skew) for label, (fit, _) in printed_curves.items()}).unstack()
printed_skews = printed_skews[["MOM", "PWM", "ML", "0.0", "0.4", "SPP"]]
show_table(printed_skews.round(2), caption="The skew of each printed row of Table 6.4a.")

# %% [markdown]
# On each river the three drawn curves share one skew. It seems to have been fitted once and kept, which the
# thesis does not mention. How much does the rule matter? Here is one river's 100-year flood under five.


# %% tags=["hide-input"]
def with_weibull_skew(ranked, positions):
    """The 100-year flood if the skew is fitted at Weibull's positions, and only the mean and sd at these."""
    skew = fit_pearson3_curve(ranked, plotting_positions(ranked.shape[-1], 0)).skew
    factors = frequency_factor(1 - positions, np.asarray(skew)[..., None])
    line = stats.linregress(factors, ranked, axis=-1)
    return line.intercept + line.slope * frequency_factor(0.99, skew)


x = floods[SASKATOON]
rules = {
    "least squares (ours)": lambda error, mean: np.sum(error**2),
    "mean held at the sample's": lambda error, mean: np.sum((error + mean - x.mean()) ** 2),
    "relative errors": lambda error, mean: np.sum((error / np.maximum(x, x.mean() / 100)) ** 2),
    "errors to the power 1.2": lambda error, mean: np.sum(np.abs(error) ** 1.2),
}


def flood_by_rule(rule, positions):
    start = fit_pearson3_curve(x, positions)

    def cost(t):
        mean, sd = t[0] * start.mean, t[1] * start.sd
        return rules[rule](x - mean - sd * frequency_factor(1 - positions, t[2]), mean)

    t = optimize.minimize(cost, [1, 1, start.skew], method="Nelder-Mead", options={"xatol": 1e-7}).x
    mean = x.mean() if "held" in rule else t[0] * start.mean
    return mean + t[1] * start.sd * frequency_factor(0.99, t[2])


plotted = {"0.0": plotting_positions(len(x), 0), "0.4": plotting_positions(len(x), 0.4)}
plotted["SPP"] = formulas[SASKATOON].positions(x)
by_rule = pd.DataFrame(
    {name: {rule: flood_by_rule(rule, at) for rule in rules} for name, at in plotted.items()}
)
by_rule.loc["Weibull's skew kept"] = [with_weibull_skew(x, at) for at in plotted.values()]
rule_range = by_rule.max() / by_rule.min() - 1
cunnane, match = by_rule["0.4"], ""
if sources[SASKATOON].data == "original":
    by_rule.loc["printed"] = theirs.loc[SASKATOON]
    match = (
        f" With the skew kept from Weibull's curve, Cunnane's gives {cunnane.iloc[-1]:,.0f} m³/s; with its "
        f"own skew, {cunnane.iloc[0]:,.0f}; the thesis prints {theirs.loc[SASKATOON, '0.4']:,.0f}."
    )
show_table(by_rule, caption=sources[SASKATOON].label)

drawn = printed_skews[["0.0", "0.4", "SPP"]]
paper.finding(
    "curve-rule-not-given",
    kind="unknown",
    consequence=2,
    title="The thesis gives no rule for fitting a curve through plotted floods.",
    text="In Table 6.4a the skews of a river's three drawn curves agree within "
    f"{np.ptp(drawn, axis=1).max():.2f}, so one skew seems to serve them all; we fit each its own. On the "
    f"{sources[SASKATOON].name}, five rules spread the 100-year flood over {rule_range['0.4']:.1%} with "
    f"Cunnane's positions and {rule_range['SPP']:.1%} with the scaling ones.{match}",
)

# %% [markdown]
# The rows by moments, PWM and ML need no such rule.


# %% tags=["hide-input"]
def against_printed(gauge, *methods):
    """Our 100-year floods beside the printed ones, if we have the thesis's river."""
    if sources[gauge].data != "original":
        return "This run lacks that record; supply it to see the differences."
    pairs = [f"{ours.loc[gauge, m]:,.0f} against {theirs.loc[gauge, m]:,.0f} by {m}" for m in methods]
    return f"Our 100-year flood and the printed one, in m³/s: {'; '.join(pairs)}."


comparison = against_printed(SASKATOON, "MOM", "PWM", "ML")
if sources[SASKATOON].data == "original":
    curves = fits[SASKATOON]["ML"], printed_curves[SASKATOON, "ML"][0]
    best, reported = (stats.pearson3.logpdf(x, c.skew, c.mean, c.sd).sum() for c in curves)
    comparison += f" Our ML curve has a log-likelihood of {best:.2f}, and the printed one {reported:.2f}."
    off = (quantiles - printed_floods.astype(float)).abs().max(axis=1)[SASKATOON, "MOM"]
    comparison += f" The nine floods by moments agree within {off:.1f} m³/s."
paper.finding(
    "pwm-and-ml",
    kind="unknown",
    consequence=1,
    title="Saskatoon's row by moments in Table 6.4a comes out, but its PWM and ML rows do not quite.",
    text="The thesis cites its algorithms without giving them. We use Hosking's L-moment formulas and the "
    f"exact local maximum of the likelihood. {comparison}",
)
paper.finding(
    "medicine-hat-record",
    kind="data",
    consequence=1,
    title="Our copy of the Medicine Hat record does not give the thesis's floods, even by moments.",
    text="It has no flows for 1934 and gaps in the winters around it, and the thesis does not say what its "
    f"own copy held. {against_printed('05AJ001', 'MOM')}",
)

# %% [markdown]
# ## A river whose floods are known
#
# To compare estimators, the thesis simulates daily flows of the Yangtze as **mixed noise**, a sum of AR(1)
# series with memories from days to decades:
#
# $$X_t = \sum_i W_i X_t^{(i)}, \qquad \rho_k = \sum_i W_i^2 \, \Phi_i^k.$$

# %%
terms = paper.printed("table-6.5").astype(float)
model = MixedNoise(tuple(terms["W²"]), tuple(terms["phi"]))

memory = terms.assign(**{"memory (days)": -1 / np.log(terms["phi"])})
paper.table("table-6.5", memory, "The model's terms, and the time in which each forgets.", data="printed")

# %% [markdown]
# The noise must be scaled to a flow. Table 6.6 gives a mean of 51,500 m³/s and a $C_v$ of 0.17, which are
# those of the Yangtze's annual *floods* (see its Table 2.1) and not of its days. So we scale the days to give
# the annual maxima that mean and $C_v$. The literal reading is tried further down.

# %%
printed_statistics = paper.printed("table-6.6")
flood_mean, flood_cv = printed_statistics.loc["model", ["mean", "Cv"]].astype(float)


def simulate(model, records, years, k):
    """Daily flows by record, year and day, scaled so that annual maxima have the thesis's mean and Cv."""
    rng = np.random.default_rng([seed, k])
    days = np.empty((records, years, YEAR), dtype=np.float32)  # half the memory
    for batch in np.array_split(days, 1 + records // 20):
        batch[:] = model.simulate((len(batch), years * YEAR), rng).reshape(batch.shape)
    maxima = days.max(axis=-1).astype(float)
    days -= maxima.mean()
    days *= flood_mean * flood_cv / maxima.std()
    days += flood_mean
    return days


daily = simulate(model, replications, 50, k=1)


# %% tags=["hide-input"]
def describe(correlations, maxima):
    mean, sd, skew = sample_moments(maxima)
    values = [*correlations, hp.hurst_k(maxima).mean(), mean.mean(), (sd / mean).mean(), skew.mean()]
    return pd.Series(values, index=printed_statistics.columns)


lags, yangtze = [1, 2, 3, 4], rivers["Yichang"]
centuries = simulate(model, 60, 109, k=2).max(axis=-1).astype(float)
statistics = pd.DataFrame(
    {
        "model": describe(model.autocorrelation(lags), centuries),
        "observed": describe([hp.autocorrelation(yangtze.daily, k) for k in lags], yangtze.maxima),
    }
).T.rename_axis("series")
caption = (
    "Correlations of days, and statistics of annual floods. The model's are means over 109-year records."
)
stamp = f"Observed row: {yangtze.source.label}."
standing = "printed" if yangtze.source.data == "original" else "partial"
paper.table("table-6.6", statistics, caption, data=standing, stamp=stamp, digits=3)

k_spread, skew_spread = hp.hurst_k(centuries).std(), sample_moments(centuries)[2].std()
errors = np.array([[0, 0, 0, 0, k_spread, skew_spread]]) / np.sqrt(len(centuries))
# The model's mean and Cv set our scaling, so there is nothing in them to check.
check(
    "table-6.6", printed_statistics.loc[["model"]].drop(columns=["mean", "Cv"]), statistics, "printed", errors
)
check("table-6.6", printed_statistics.loc[["observed"]], statistics, yangtze.source)

modelled = statistics.loc["model"]
paper.finding(
    "mixed-noise-statistics",
    kind="unknown",
    consequence=1,
    title="The correlations in Table 6.6 cannot be at lags of 1 to 4 days.",
    text="At those lags the thesis's model of daily flow (Table 6.5) has exactly "
    f"{', '.join(f'{r:.2f}' for r in modelled[:4])}, against the printed 0.94, 0.54, 0.34 and 0.015. No "
    "stationary series has the printed ones: with $\\rho_1 = 0.94$, $\\rho_2$ is at least "
    f"$2\\rho_1^2 - 1 = {2 * 0.94**2 - 1:.2f}$. The observed row breaks the same bound, so $r_1$ to $r_4$ "
    "may well stand for longer lags, which the thesis does not name.",
)
paper.finding(
    "mixed-noise-floods",
    kind="unknown",
    consequence=1,
    title="Table 6.6's Hurst coefficient and skew are not the model's averages, but could be one run's.",
    text=f"Over 109 years of the model's annual floods, $K$ averages {modelled['K']:.3f} (printed 0.735) and "
    f"the skew {modelled['Cs']:.2f} (printed -0.15). Between runs they have standard deviations of "
    f"{k_spread:.3f} and {skew_spread:.2f}.",
)

# %% [markdown]
# ## The thesis's contest
#
# Take records of 30, 40 and 50 years, and estimate the same floods from each by every method. The thesis
# reports the mean $BQ$ and the standard deviation $SQ$ of the estimates, and ranks the methods by
#
# $$RQ = 100 \, SQ / BQ.$$
#
# The scan of Table 6.7 has lost its last two headings. We take them from Table 6.8, which has the same form.


# %%
def sample(daily, n, corrected=False, **counting):
    """The ranked floods of the first n years of each record, and their scaling positions."""
    ranked = np.sort(daily[:, :n].max(axis=-1).astype(float))[:, ::-1]
    formulas = []
    for start in range(0, len(daily), 100):
        batch = slice(start, start + 100)
        family = count(daily[batch, :n].reshape(-1, n * YEAR), ranked[batch], **counting)
        formulas += fit_scaling_formulas(family)
    return ranked, np.array(
        [f.positions(x, corrected=corrected) for f, x in zip(formulas, ranked, strict=True)]
    )


def lognormal_fits(ranked, scaling_positions):
    fits = {"MOM": hp.fit_lognormal(ranked, "moments"), "PWM": hp.fit_lognormal(ranked, "pwm")}
    for alpha in (0.0, 0.3, 0.4, 0.5):
        fits[str(alpha)] = fit_lognormal_curve(ranked, plotting_positions(ranked.shape[-1], alpha))
    return fits | {"SPP": fit_lognormal_curve(ranked, scaling_positions)}


# %%
samples = {n: sample(daily, n) for n in (30, 40, 50)}
contest = {
    "Pearson III": {n: pearson3_fits(*samples[n]) for n in samples},
    "lognormal": {n: lognormal_fits(*samples[n]) for n in samples},
}


def estimates_of(distribution, n, p):
    """A row for each record, a column for each method."""
    return pd.DataFrame({method: fit.isf(p) for method, fit in contest[distribution][n].items()})


# %% tags=["hide-input"]
def thesis_table(exhibit, distribution):
    """Our version of a printed table, shown and checked."""
    printed, values, errors = paper.printed(exhibit, index=3), [], []
    for n, statistic, p in printed.index:
        q = estimates_of(distribution, int(n), float(p))
        mean, sd, z = q.mean(), q.std(ddof=0), (q - q.mean()) / q.std(ddof=0)
        # Each record's influence on the statistic gives its standard error, whatever the distribution.
        value, influence = {
            "BQ": (mean, sd * z),
            "SQ": (sd, sd * (z**2 - 1) / 2),
            "RQ": (100 * sd / mean, 100 * sd / mean * ((z**2 - 1) / 2 - sd / mean * z)),
        }[statistic]
        values.append(value)
        errors.append(influence.std() * np.sqrt(2 / replications))  # as if the thesis ran as many
    table, errors = pd.DataFrame(values, printed.index), pd.DataFrame(errors, printed.index)
    paper.table(exhibit, table, f"Fits of the {distribution}. BQ and SQ in m³/s, RQ in %.", data="printed")
    check(exhibit, printed, table, "printed", errors)
    return table, printed.astype(float)


def plot_rq(exhibit, table, printed):
    probabilities = printed.index.unique("p")
    fig, axes = panels(2, 2, sharex=True, sharey=True, height=5.8)
    for row, (title, values) in enumerate({"Recomputed": table, "As printed": printed}.items()):
        for ax, p in zip(axes[2 * row :], probabilities, strict=False):
            rq = values.xs(("RQ", p), level=["statistic", "p"])
            for method in printed.columns:
                style = styles.get(method, {"0.3": "C3:", "0.5": "k--"}.get(method))
                line = rq[method].where(rq[method] < 100)  # one printed cell is garbled
                ax.plot(
                    list(samples), line, style, marker=".", lw=2.4 if method == "SPP" else 1.2, label=method
                )
            ax.set(title=f"{title}, {1 / float(p):,.0f}-year flood", xticks=list(samples))
    fig.supxlabel("Years of record, n")
    fig.supylabel("RQ (%)")
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside right center")
    paper.figure(
        exhibit, fig, "The thesis's criterion against record length. Lower is better.", data="printed"
    )


pearson, printed_pearson = thesis_table("table-6.7", "Pearson III")

# %% tags=["hide-input"]
plot_rq("fig-6.3", pearson, printed_pearson)

# %% [markdown]
# The thesis repeats the contest with the lognormal distribution. Our curve is then the least-squares line on
# lognormal paper.

# %% tags=["hide-input"]
lognormal, printed_lognormal = thesis_table("table-6.8", "lognormal")

# %% tags=["hide-input"]
plot_rq("fig-6.4", lognormal, printed_lognormal)

# %% tags=["hide-input"]
both = pd.concat({"6.7": pearson, "6.8": lognormal}).drop(columns="ML")
printed_both = pd.concat({"6.7": printed_pearson, "6.8": printed_lognormal})
our = {name: both.xs(name, level="statistic") for name in ("BQ", "SQ", "RQ")}
their = {name: printed_both.xs(name, level="statistic") for name in our}
spread_ratio = (their["SQ"] / our["SQ"])["MOM"]
lifts = [side["BQ"]["SPP"] / side["BQ"]["MOM"] - 1 for side in (their, our)]

printed_200 = printed_lognormal.loc[("50", "BQ", "0.005"), "MOM"]
printed_100 = printed_pearson.loc[("50", "BQ", "0.01"), "MOM"]
for exhibit, table in (("Pearson III", pearson), ("lognormal", lognormal)):
    rq, bq = (table.drop(columns="ML", errors="ignore").xs(name, level="statistic") for name in ("RQ", "BQ"))
    steepness = bq.groupby("n").max() - bq.groupby("n").min()
    paper.check(f"most efficient method, {exhibit}", rq.mean().idxmin(), data="printed")
    paper.check(f"method with the steepest curve, {exhibit}", steepness.mean().idxmax(), data="printed")

paper.finding(
    "simulation-differs",
    kind="unknown",
    consequence=2,
    title="The model that the thesis describes does not give the numbers of its Tables 6.7 and 6.8.",
    text=f"Even by moments, the printed spread $SQ$ is {spread_ratio.min():.2f} to {spread_ratio.max():.2f} "
    f"times ours. The printed SPP floods average {lifts[0].min():.0%} to {lifts[0].max():.0%} above those by "
    f"moments, and ours {lifts[1].min():.0%} to {lifts[1].max():.0%}. The tables also sit badly with each "
    f"other: by moments, the lognormal 200-year flood ({printed_200:,.0f} m³/s) is below the Pearson III "
    f"100-year flood ({printed_100:,.0f}). The scaling of the days, the box lengths, the correction to the "
    "positions, the curve-fitting rule, the form of the lognormal and the number of replications are all "
    "left open.",
)

inconsistent = (100 * their["SQ"] / their["BQ"] - their["RQ"]).abs().stack() > 0.02
cells = [f"Table {t}, n = {n}, p = {p}, {method}" for t, n, p, method in inconsistent.index[inconsistent]]
paper.finding(
    "tables-6.7-6.8-cells",
    kind="scan",
    consequence=1,
    title="In some cells of Tables 6.7 and 6.8, RQ is not 100 SQ / BQ.",
    text=f"It is out by more than 0.02 in {len(cells)} of {len(inconsistent)}: {'; '.join(cells)}.",
)

# %% [markdown]
# ## Beyond the paper: who is nearest the truth?
#
# $RQ$ measures how closely a method agrees *with itself*. A method that always answered "a million" would
# score a perfect zero. Worse, $RQ$ divides by the method's own mean, so overestimating improves it.
#
# The thesis sets bias aside because the model's true floods are not known. But they can be counted: we have
# simulated tens of thousands of years. The error that matters to a designer is then
#
# $$\text{RMSE}^2 = \text{bias}^2 + \text{variance}.$$

# %%
all_maxima = daily.max(axis=-1).astype(float)
truth = {p: np.quantile(all_maxima, 1 - p) for p in (0.01, 0.005, 0.001)}


def score(estimates, true_flood):
    errors = 100 * (estimates / true_flood - 1)
    rq = 100 * estimates.std(ddof=0) / estimates.mean()
    return pd.DataFrame({"RQ": rq, "bias": errors.mean(), "RMSE": np.sqrt((errors**2).mean())})


# %% tags=["hide-input"]
picks = np.random.default_rng([seed, 3]).integers(replications, size=(100, replications))
truth_errors = np.std([np.quantile(all_maxima[rows], [0.99, 0.999]) for rows in picks], axis=0)
say(
    f"From {all_maxima.size:,} years, the true 100-year flood is {truth[0.01]:,.0f} ± {truth_errors[0]:.0f} "
    f"m³/s and the 1,000-year flood {truth[0.001]:,.0f} ± {truth_errors[1]:.0f} (one standard error)."
)

cases = [("Pearson III", n, p) for n in samples for p in (0.01, 0.001)]
cases += [("lognormal", n, p) for n in samples for p in (0.001, 0.005)]
scores = pd.concat(
    {case: score(estimates_of(*case), truth[case[-1]]) for case in cases},
    names=["distribution", "n", "p", "method"],
)
caption = "The thesis's criterion beside bias and true RMSE, all in per cent."
paper.table("extra-true-errors", scores.round(1), caption, data="printed")

# %% tags=["hide-input"]
hundred_year = estimates_of("Pearson III", 50, 0.01)
fig, (left, right) = panels(1, 2, sharey=True, width_ratios=[3, 2])
place = np.arange(hundred_year.shape[1])
low, middle, high = hundred_year.quantile([0.05, 0.5, 0.95]).to_numpy() / 1000
left.errorbar(middle, place, xerr=[middle - low, high - middle], fmt="ko", lw=1.2)
left.axvline(truth[0.01] / 1000, color="C2", lw=2, zorder=1)
left.set_yticks(place, hundred_year.columns)
left.set(xlabel="100-year flood (1,000 m³/s)", title="90% of estimates, and the truth (green)")
left.invert_yaxis()
headline = score(hundred_year, truth[0.01])
right.barh(place - 0.2, headline["RQ"], 0.4, color=GREY, label="RQ")
right.barh(place + 0.2, headline["RMSE"], 0.4, color="C1", label="true RMSE")
right.set(xlabel="Per cent", title="Two scores")
right.legend(loc="upper right")
paper.figure("extra-bias", fig, "Pearson III fits to 50 years of record.", data="printed")

# %% [markdown]
# Why does it aim high? A fitted curve needs each flood plotted where that flood *on average* belongs. The
# scaling formula starts from the counted share of years, which for the largest of $n$ floods is $1/n$. That
# is already too common, and a smooth surface fitted to all the floods need not come down even that far.

# %%
ranked, positions = samples[50]
say(
    f"The largest of 50 floods is plotted at {positions[:, 0].mean():.3f} on average by SPP, and at "
    f"{plotting_positions(50)[0]:.3f} by Cunnane. The model exceeds the mean of those floods with "
    f"probability **{(all_maxima > ranked[:, 0].mean()).mean():.3f}**."
)

# %% [markdown]
# ### Is that the fault of our choices?
#
# In part it may be: our scaling floods are not the thesis's, which are larger still. So let us fill its gaps
# in other ways, each suggested by some passage of it. We also give the method the conditions that it was
# designed for: a river with far stronger long memory, in which the three slowest terms carry a fifth of the
# variance. Each row has up to 200 records of 50 years, so differences of a few tenths are noise.

# %% tags=["hide-input"]
few = daily[:200]
slow = terms["phi"] > 0.999
boosted = terms["W²"] * np.where(slow, 0.2 / terms["W²"][slow].sum(), 0.8 / terms["W²"][~slow].sum())
persistent = simulate(MixedNoise(tuple(boosted), model.phis), len(few), 50, k=4)
day_mean, day_sd = few.mean(dtype=float), np.sqrt(np.mean([record.var(dtype=float) for record in few]))


def literal(flow):
    """The same noise, with the printed mean and Cv given to the days."""
    return float(flood_mean) + (flow - float(day_mean)) * float(flood_mean * flood_cv / day_sd)


def bend(flow, power):
    """A rising function of flow, which changes the skew of floods and leaves their order alone."""
    return -np.expm1(-power * (flow / float(flood_mean) - 1)) / power


flood_skew = float(printed_statistics.loc["model", "Cs"])
power = optimize.brentq(lambda power: stats.skew(bend(all_maxima.ravel(), power)) - flood_skew, 0.01, 5)
bent = bend(all_maxima, power)


def skewed(flow):
    """The same noise, bent so that annual floods have the printed skew as well as its mean and Cv."""
    return float(flood_mean) + (bend(flow, power) - bent.mean()) * (flood_mean * flood_cv / bent.std())


def variant(ranked, positions, true_flood=truth[0.01], keep_skew=False):
    flood = with_weibull_skew if keep_skew else lambda *points: fit_pearson3_curve(*points).isf(0.01)
    both = {"MOM": hp.fit_pearson3(ranked, "moments").isf(0.01), "SPP": flood(ranked, positions)}
    return score(pd.DataFrame(both), true_flood).stack()


usual, within_year = [part[: len(few)] for part in samples[50]], log_scales(30, YEAR)
variants = {
    "as above": variant(*usual),
    "boxes of 40 days to the record (Table 6.2)": variant(*sample(few, 50, scales=log_scales(40, 50 * YEAR))),
    "boxes of 30 days to a year (Table 5.2)": variant(*sample(few, 50, scales=within_year)),
    "only flows above the threshold (Eq. 5.2)": variant(*sample(few, 50, inclusive=False)),
    "the last two together": variant(*sample(few, 50, scales=within_year, inclusive=False)),
    "Weibull's skew kept (Table 6.4a)": variant(*usual, keep_skew=True),
    "Miller's correction (Section 6.4.2.2)": variant(*sample(few, 50, corrected=True)),
    "mean and Cv given to the days (Section 6.6.2)": variant(*sample(literal(few), 50), literal(truth[0.01])),
    "floods with the printed skew (Table 6.6)": variant(*sample(skewed(few), 50), skewed(truth[0.01])),
    "strong long memory": variant(*sample(persistent, 50), np.quantile(persistent.max(axis=-1), 0.99)),
}
variants = pd.DataFrame(variants).T
show_table(variants.round(1), caption="The 100-year flood by Pearson III. All in per cent.")

# %% tags=["hide-input"]
rmse = scores["RMSE"].unstack()
rmse_ratio = variants["SPP", "RMSE"] / variants["MOM", "RMSE"]
variant_lift = (100 + variants["SPP", "bias"]) / (100 + variants["MOM", "bias"]) - 1
printed_case = {name: their[name].loc["6.7", "50", "0.01"] for name in ("BQ", "SQ")}
means, spreads = printed_case["BQ"], printed_case["SQ"]
paper.finding(
    "spp-rebuilt",
    kind="beyond",
    consequence=2,
    title="Our reconstruction of the scaling plotting position overestimates floods.",
    text="On the thesis's simulated river, a Pearson III fit to 50 years misses the true 100-year flood with "
    f"a bias of {headline.loc['SPP', 'bias']:+.1f}% and a root mean square error (RMSE) of "
    f"{headline.loc['SPP', 'RMSE']:.1f}% by the scaling position, against "
    f"{headline.loc['MOM', 'bias']:+.1f}% and {headline.loc['MOM', 'RMSE']:.1f}% by moments. It has the "
    f"largest RMSE of all methods in {(rmse.idxmax(axis=1) == 'SPP').sum()} of {len(rmse)} cases. But the "
    f"thesis leaves much open. Over {len(variants)} readings of the method and model, its bias runs from "
    f"{variants['SPP', 'bias'].min():+z.0f}% to {variants['SPP', 'bias'].max():+z.0f}%, and its RMSE from "
    f"{rmse_ratio.min():.1f} to {rmse_ratio.max():.1f} times that of moments. Its mean is at most "
    f"{variant_lift.max():.0%} above theirs, where the thesis prints {means['SPP'] / means['MOM'] - 1:.0%}, "
    "so these figures describe our versions and not the thesis's own program.",
)

# %% [markdown]
# ### A verdict from the printed tables alone
#
# We can do without our reconstruction. Whatever the true flood $T$ is, a method's mean square error is
# $(BQ - T)^2 + SQ^2$, and Table 6.7 prints both. How large would $T$ have to be for SPP to beat moments?

# %%
gap = means["SPP"] - means["MOM"]
break_even = means["MOM"] + gap / 2 + (spreads["SPP"] ** 2 - spreads["MOM"] ** 2) / (2 * gap)

# %% tags=["hide-input"]
others = means.drop("SPP")
stated_floods = flood_mean * (1 + flood_cv * frequency_factor(0.99, flood_skew))
paper.finding(
    "spp-not-better",
    kind="error",
    consequence=3,
    title="The thesis does not show its scaling plotting position to be better: its score ignores bias.",
    text="The score (Eq. 6.15) is the spread of a method's flood estimates divided by their own mean, so "
    "overestimating improves it. The thesis says that it leaves bias aside, yet concludes that the method is "
    "the most efficient. In its own Tables 6.7 and 6.8 the method has a wider spread than moments in "
    f"{(their['SQ']['SPP'] > their['SQ']['MOM']).sum()} of {len(their['SQ'])} cases, and has the best score, "
    f"in {(their['RQ'].idxmin(axis=1) == 'SPP').sum()}, only because its floods are {lifts[0].min():.0%} to "
    f"{lifts[0].max():.0%} larger. With 50 years of record it is nearer than moments to the 100-year flood "
    f"only if that exceeds {break_even:,.0f} m³/s. The six other methods average {others.min():,.0f} "
    f"to {others.max():,.0f}, and a Pearson III with the model's printed moments gives "
    f"{stated_floods:,.0f}. All of this comes from the printed numbers, and none from our reconstruction.",
)

# %% tags=["hide-input"]
classical = scores.loc["Pearson III"]["bias"].unstack()
unsolved = {n: estimates_of("Pearson III", n, 0.01)["ML"].isna().mean() for n in samples}
in_order = [
    (side["RQ"][["0.0", "0.3", "0.4", "0.5"]].diff(axis=1) < 0).sum(axis=1) == 3 for side in (their, our)
]
paper.finding(
    "classical-order",
    kind="holds",
    consequence=2,
    title="Among the classical plotting positions, Weibull's gives the largest and most variable floods.",
    text=f"$RQ$ falls from Weibull to Chegodayev, Cunnane and Hazen in {in_order[0].sum()} of the "
    f"{len(in_order[0])} printed cases and in {in_order[1].sum()} of ours. With Pearson III, Weibull's bias "
    f"is {classical['0.0'].min():+.1f}% to {classical['0.0'].max():+.1f}%, and Cunnane's "
    f"{classical['0.4'].min():+z.1f}% to {classical['0.4'].max():+z.1f}%.",
)
say(
    "The thesis lists maximum likelihood among its methods, but prints no column for it. Ours leaves out the "
    f"records for which it has no solution: {unsolved[30]:.1%} of those of 30 years, and {unsolved[50]:.1%} "
    "of those of 50."
)

# %% [markdown]
# ## Scorecard
#
# Few of this chapter's numbers can be matched, because so many of its choices are unstated. That is a weaker
# result than a refutation, and the verdict on the estimator does not rest on it: the argument about $RQ$
# comes from the printed tables alone.

# %%
paper.scorecard()

# %% [markdown]
# ## What a referee would say
#
# **The question is a good one.** Plotting positions do assume independent years, daily flows do hold more
# than their annual maxima, and a simulation is the right way to test a new estimator.
#
# **The main claim is not supported.** What Eq. 6.15 calls a root mean square error is a coefficient of
# variation. The thesis says openly that it leaves bias aside, but its method's floods are so much larger than
# the others' that bias decides the matter. On its own numbers, the scaling position is better only if every
# classical method falls far short of the truth. In our reconstruction they do not, and it is the worst of
# them. That loss depends on choices that the thesis leaves open: the kindest of our readings about ties with
# moments, by giving up the larger floods that set the method apart.
#
# **Larger is not the same as safer.** Persistence makes a design flood less certain, and a designer may well
# want a margin for that. It should come from a confidence limit whose size is known, and not from a bias that
# changes with the choice of box lengths.
#
# **Robustness is claimed and not tested.** There is one parent model, with no seasons.
#
# **Give the choices:** box lengths, whether a flow equal to the threshold counts, the correction to $P$, the
# curve-fitting rule, the scaling of the noise and the number of replications.
#
# ## Exercises
#
# **1.** Invent an estimator that beats every one in Table 6.7 on $RQ$, and is useless.

# %% tags=["solution"]
padded = score(pd.DataFrame({"padded": hundred_year["MOM"] + 50_000}), truth[0.01]).loc["padded"]

say(
    f"Add 50,000 m³/s to the estimate by moments. Its $RQ$ is **{padded['RQ']:.1f}%**, where the best honest "
    f"method has {headline['RQ'].min():.1f}%. Its true RMSE is **{padded['RMSE']:.0f}%**."
)

# %% [markdown]
# **2.** Could the scaling position be rescued by dividing out its bias, if we knew it?

# %% tags=["solution"]
rescaled = hundred_year / hundred_year.mean() * truth[0.01]
rescued = score(rescaled, truth[0.01])["RMSE"]

say(
    f"With the bias divided out, the RMSE *is* $RQ$: {rescued['SPP']:.1f}% for SPP and {rescued['MOM']:.1f}% "
    "for moments. So $RQ$ would be a fair score for someone who knew each method's bias, which on a real "
    "river no one does."
)

# %% [markdown]
# **3.** Maximum likelihood is said to be the most efficient method. How often does it even exist for 30 years
# of floods, as the skew rises from 0.5 to 2?

# %% tags=["solution"]
rng = np.random.default_rng([seed, 5])
solved = {}
for skew in (0.5, 1, 1.5, 2):
    records = stats.pearson3.rvs(skew, size=(500, 30), random_state=rng)
    solved[skew] = np.isfinite(hp.fit_pearson3(records, "ml", strict=False).skew).mean()

say(
    "It has a solution for "
    + ", ".join(f"{share:.0%} at skew {skew}" for skew, share in solved.items())
    + ". "
    "In the other samples the likelihood rises without limit as the lower bound nears the smallest flood."
)
