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
# # Hurst's K and the lag-one correlation
#
# *Wu (1997), An inter-scale correlation structure of peak flow series, PhD thesis, Memorial University of
# Newfoundland. Chapters 2 and 3.*
#
# Flood frequency analysis treats each year's peak as independent of the last, and the lag-one correlation
# usually agrees. Yet many of the same records have a high Hurst coefficient, the classic sign of long
# memory. **Can both be true, and how high must the coefficient be before it means anything?**
#
# Both statistics start from the departures $d_t = x_t - \bar x$ of $n$ annual values. The lag-one
# correlation compares neighbours:
#
# $$r(1) = \frac{\sum_{t=1}^{n-1} d_t\,d_{t+1}}{\sum_{t=1}^{n} d_t^2}.$$
#
# Hurst's $K$ looks at the whole record. Add up the departures, $S_k = d_1 + \dots + d_k$, as a reservoir
# does when it releases the mean flow. The range $R = \max S_k - \min S_k$ is the storage it would need, and
#
# $$K = \frac{\log(R/s)}{\log(n/2)},$$
#
# where $s$ is the standard deviation. For independent values $K$ tends to 0.5, but very slowly.
#
# Wu shows on 258 Canadian and Chinese records that $K$ and $r(1)$ rise together, simulates $K$ *given*
# $r(1)$ for independent values, and builds a test on that distribution. We rerun all of it, then ask what
# the test can detect.

# %%
from difflib import get_close_matches

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.patches import Ellipse
from scipy import stats

import hydropersist as hp
from hydropersist.compendium import Paper, say, show_table
from hydropersist.methods.box_cox import fit_box_cox
from hydropersist.methods.frequency import sample_moments
from hydropersist.methods.hurst import simulate_hurst_given_r1
from hydropersist.plots.probability_paper import probability_axis
from hydropersist.plots.style import COLORS, GREY, panels
from hydropersist.records.catalogue import bundled, bundled_ids
from hydropersist.records.record import FLOW_UNITS
from hydropersist.records.years import longest_stretch

paper = Paper("wu1997", part="hurst")

# %% tags=["parameters"]
seed = 1997
samples = 25_000  # simulated series of each length, as in the thesis; 1,000 or more
power_samples = 4_000  # series behind each rejection rate

# %% tags=["hide-input"]
K_LABEL, R1_LABEL = "Hurst's K", "Lag-one correlation r(1)"
COUNTRIES = ["Canada", "China"]
# The thesis's 25,000 samples have an error too: this turns our standard error into that of the difference.
BOTH_RUNS = np.sqrt(1 + samples / 25_000)


def stream(*key):
    """Random numbers of its own for each simulation."""
    return np.random.default_rng([seed, *key])


# %% [markdown]
# ## K by hand
#
# Take the annual flow of the Nile at Aswan, where Hurst's question began.

# %%
nile = bundled("nile-aswan").flow.to_numpy()
storage = np.cumsum(nile - nile.mean())
rescaled_range = (storage.max() - storage.min()) / nile.std(ddof=1)
by_hand = np.log(rescaled_range) / np.log(len(nile) / 2)
say(f"$R/s$ = {rescaled_range:.2f} in {len(nile)} years, so $K$ = {by_hand:.4f}.")

# %%
say(f"In one call each: $K$ = {hp.hurst_k(nile):.4f} and $r(1)$ = {hp.lag_one(nile):.4f}.")

# %% [markdown]
# Is a high $K$ a sign of memory? Draw many series that have none, keep those whose $r(1)$ is all but zero,
# and look at a low, a middling and a high $K$ among them.

# %%
noise = stream(1).standard_normal((2_000, 100))
uncorrelated = noise[np.abs(hp.lag_one(noise)) < 0.01]
three = uncorrelated[np.argsort(hp.hurst_k(uncorrelated))[[0, len(uncorrelated) // 2, -1]]]

# %% tags=["hide-input"]
fig, axes = panels(3, 2, height=5.4, sharex=True, sharey="col")
for x, left, right in zip(stats.zscore(three, axis=1, ddof=1), axes[::2], axes[1::2], strict=True):
    walk = np.r_[0, x.cumsum()]
    left.plot(np.arange(1, len(x) + 1), x, lw=0.9)
    left.set(title=f"K = {hp.hurst_k(x):.2f}, r(1) = {hp.lag_one(x):z.3f}", ylabel="Standardised flow")
    right.axhspan(walk.min(), walk.max(), color=COLORS[1], alpha=0.12, lw=0)
    right.plot(walk, color=COLORS[1])
    right.set(title=f"R/s = {np.ptp(walk):.1f}", ylabel="Running sum")
for ax in axes[-2:]:
    ax.set_xlabel("Year")
paper.figure(
    "fig-2.1",
    fig,
    f"Independent series with the lowest, median and highest K among {len(uncorrelated)} whose r(1) is near "
    "zero. The series look alike; their running sums (right, our addition) do not.",
    data="theory",
)

# %% [markdown]
# ## Order matters
#
# Shuffling a record leaves its mean, spread and skew alone, and changes both $r(1)$ and $K$.


# %%
def describe(x):
    mean, sd, skew = sample_moments(x)
    r1, k = hp.lag_one(x), hp.hurst_k(x)
    return {"n": len(x), "mean": mean, "sd": sd, "Cs": skew, "r1": r1, "K": k}


printed = paper.printed("table-2.2")
orders = printed.pop("values")
six = orders.map(lambda text: np.array(text.split(), dtype=float))
shuffles = pd.DataFrame([describe(x) for x in six], index=printed.index)[printed.columns]
paper.check_table("table-2.2", printed, shuffles, data="printed")
paper.table("table-2.2", orders.to_frame().join(shuffles), "Six values in three orders.", data="printed")

# %% [markdown]
# $K$ and $r(1)$ are as printed, which settles that $s$ divides by $n - 1$. The standard deviation and the
# skew are not. A little algebra finds the formulas that give the printed ones.


# %%
def inflated_moments(x):
    s = np.sqrt(2) * x.std(ddof=1)
    return {"sd": s, "Cv": s / x.mean(), "Cs": ((x - x.mean()) ** 3).sum() / ((len(x) - 3) * s**3)}


inflated = inflated_moments(six.iloc[0])

# %% tags=["hide-input"]
paper.finding(
    "root-two",
    kind="error",
    consequence=2,
    title="The printed standard deviations and Cv are √2 too large, and the skews far too small.",
    text=f"Table 2.2 prints s = {printed['sd'].iloc[0]} and Cs = {printed['Cs'].iloc[0]} for six values "
    f"whose standard deviation is {shuffles['sd'].iloc[0]:.2f} and skew {shuffles['Cs'].iloc[0]:.2f}. "
    f"Multiplying s by √2 gives {inflated['sd']:.1f}, and the sum of cubed departures over (n − 3)s³ with "
    f"that s gives {inflated['Cs']:.2f}. The same formulas give Cv and Cs in Table 2.1 for the three rivers "
    "that we could recompute, so do not take those columns for regional flood statistics. K and r(1) are "
    "not affected.",
)

# %% [markdown]
# ## 258 flood records
#
# The thesis lists the statistics of each record, first as observed and then after a Box-Cox transformation
# $y = (x^\lambda - 1)/\lambda$, with $\lambda$ chosen to make the normal probability plot as straight as
# possible (`ppcc` is that plot's correlation). The flows are not printed, so these two tables are our data.
# They are model-transcribed from a scan, and we have corrected nothing.


# %%
def stations(exhibit):
    table = paper.printed(exhibit)
    return table.astype(dict.fromkeys(table.columns[2:], float) | {"n": int})


observed, transformed = stations("table-2.1"), stations("table-2.3")
peaks = {"observed": observed, "transformed": transformed}

# %% tags=["hide-input"]
paper.table("table-2.1", observed, "Annual peaks, as scanned; mean in m³/s.", data="printed", digits=6)
paper.table("table-2.3", transformed, "The same records after Box-Cox, as scanned.", data="printed")

repeated = observed.loc[observed.duplicated(["river", "n"]), "river"]
paper.check("distinct stations", len(observed) - len(repeated), data="printed", exact=True)
paper.finding(
    "listed-twice",
    kind="error",
    consequence=1,
    title="Three of the 258 records are listed twice.",
    text=f"{'; '.join(repeated)}: each has two rows of the same length in Tables 2.1 and 2.3, which leaves "
    f"{len(observed) - len(repeated)} records. For its tests we too use every row.",
)

# %% [markdown]
# ### Three rows from the daily flows
#
# The catalogue knows three of these gauges. If your data folder holds them (`hydropersist fetch`), their
# rows are recomputed from each calendar year's highest daily flow; otherwise the same steps run on
# stand-ins, and nothing is compared. The Bow and the Crowsnest were at first gauged only in the open-water
# season, and the thesis's record lengths count those years, so we do too. Nearly every printed $\lambda$ is
# a multiple of 0.03, and we search that grid. The other rows cannot be checked and are not in the scorecard.

# %% tags=["hide-input"]
SPOT_CHECKS = {
    "wsc-01AD002": "Saint John River At Fort Kent",
    "wsc-05BB001": "Bow River At Banff",
    "wsc-05AA008": "Crow River At Frank",
}
WINTER_DAYS = 200


def station_rows(source):
    """A gauge's rows of Tables 2.1 and 2.3, from its longest unbroken stretch; empty if that is short."""
    record = source.record.to_units("m3/s") if source.record.units in FLOW_UNITS else source.record
    allowed = WINTER_DAYS if source.data == "original" else 0
    x = longest_stretch(hp.annual_maxima(record, year_start=1, max_missing=allowed)).to_numpy()
    if len(x) < 10 or x.min() <= 0 or np.ptp(x) == 0:
        return {"n": len(x)}, {"n": len(x)}
    fit = fit_box_cox(x, powers=0.03 * np.arange(-100, 101))
    root_two = {f"{name} by the √2 formula": inflated_moments(x)[name] for name in ("Cv", "Cs")}
    before = describe(x) | {"Cv": x.std(ddof=1) / x.mean()} | root_two
    return before, describe(fit.values) | {"lambda": fit.power, "ppcc": fit.correlation}


def check_with_count(exhibit, printed, recomputed, data="printed"):
    """Check a table whose column n is a count, and so has no tolerance."""
    paper.check_table(exhibit, printed[["n"]], recomputed, data=data, exact=True)
    paper.check_table(exhibit, printed.drop(columns="n"), recomputed, data=data)


sources = {river: paper.gauge(gauge) for gauge, river in SPOT_CHECKS.items()}
spot = {"table-2.1": {}, "table-2.3": {}}
for river, source in sources.items():
    for exhibit, row in zip(spot, station_rows(source), strict=True):
        printed = paper.printed(exhibit).set_index("river").drop(columns="country").loc[[river]]
        recomputed = pd.DataFrame([row], index=printed.index).reindex(columns=printed.columns)
        check_with_count(exhibit, printed, recomputed, source)
        shown = [*printed.columns, *(name for name in row if "√2" in name)]
        spot[exhibit][river, "printed"] = printed.iloc[0]
        spot[exhibit][source.name, f"recomputed ({source.data})"] = pd.Series(row).reindex(shown)
say("Records used: " + "; ".join(source.label for source in sources.values()) + ".")
for rows, caption in zip(spot.values(), ["As observed (mean in m³/s).", "After Box-Cox."], strict=True):
    show_table(pd.DataFrame(rows.values(), index=pd.MultiIndex.from_tuples(rows)), caption=caption)

paper.finding(
    "spot-checks",
    kind="data",
    consequence=1,
    title="Daily flows give the Saint John's K and r(1) exactly, and those of two other rivers nearly.",
    text="With the Water Survey of Canada's records in the data folder, the Saint John at Fort Kent gives "
    "its printed K, r(1), mean and λ. The Bow at Banff and the Crowsnest at Frank give their printed λ, but "
    "K and r(1) that differ in the third or fourth decimal. Since the formulas are the same, the thesis "
    "probably had slightly different peaks; we do not have its copy. "
    f"This run had {sum(source.data == 'original' for source in sources.values())} of the three gauges.",
)

# %% [markdown]
# ### Do K and r(1) go together?


# %% tags=["hide-input"]
def scatter_countries(ax, column, countries):
    for country, marker in zip(countries, "o^", strict=False):
        rows = observed[observed["country"] == country]
        ax.plot(rows[column], rows["K"], marker, ms=3.5, alpha=0.7, mew=0, label=country)


fig, axes = panels(1, 2, sharex=True, sharey=True)
for ax, title, count in zip(axes, ["(a) Canada", "(b) Canada and China"], [1, 2], strict=True):
    scatter_countries(ax, "r1", COUNTRIES[:count])
    ax.set(title=title, xlabel=R1_LABEL)
axes[0].set_ylabel(K_LABEL)
axes[1].legend(loc="lower right")
paper.figure("fig-2.2", fig, "K rises with r(1) across the observed peak series.", data="printed")

fig, axes = panels(1, 2, sharey=True)
for ax, letter, column in zip(axes, "ab", ["Cv", "Cs"], strict=True):
    scatter_countries(ax, column, COUNTRIES)
    correlation = observed["K"].corr(observed[column])
    ax.set(title=f"({letter}) Correlation {correlation:z.2f}", xlabel=f"{column}, as printed")
axes[0].set_ylabel(K_LABEL)
axes[1].legend(loc="lower right")
paper.figure("fig-2.3", fig, "K has little to do with variability or skew.", data="printed")

# %% [markdown]
# The thesis puts numbers on this with the transformed records.


# %%
def moments_by_country(table):
    rows = {}
    for country, group in table.groupby("country"):
        for name in ("K", "r1"):
            rows[country, name] = [len(group), *sample_moments(group[name]), group["K"].corr(group["r1"])]
    columns = ["n", "mean", "sd", "skew", "correlation"]
    return pd.DataFrame(rows, index=columns).T.rename_axis(["country", "of"])


moments = moments_by_country(transformed)
check_with_count("table-2.4", paper.printed("table-2.4", index=2), moments)
paper.table("table-2.4", moments, "Moments of K and r(1) after Box-Cox, from Table 2.3.", data="printed")

# %% [markdown]
# The Canadian mean and spread of $K$ are as printed, but those of $r(1)$ are not. Minus signs are the first
# thing a scan damages, and there are two ways to see whether that happened. A root mean square ignores
# signs, so it should still agree with the printed moments. And a mild transformation hardly changes $r(1)$,
# so a river's two values should have the same sign.

# %% tags=["hide-input"]
printed_moments = paper.printed("table-3.6", index=3).replace("", np.nan).astype(float)
root_mean_squares = {}
for kind, table in peaks.items():
    for country, group in table.groupby("country"):
        mean, sd = printed_moments.loc[(kind, country, "r1"), ["mean", "sd"]]
        root_mean_squares[kind, country] = {
            "from the printed moments": np.sqrt(mean**2 + sd**2 * (1 - 1 / len(group))),
            "from the scanned rows": np.sqrt((group["r1"] ** 2).mean()),
        }
root_mean_squares = pd.DataFrame(root_mean_squares).T
show_table(root_mean_squares, caption="Root mean square of r(1).")


def partner(row):
    """The same record's row of Table 2.3, which has another order and other misspellings."""
    candidates = transformed[(transformed["n"] == row["n"]) & (transformed["country"] == row["country"])]
    names = get_close_matches(row["river"], candidates["river"], n=1, cutoff=0.8)
    return candidates.index[candidates["river"] == names[0]][0] if names else None


paired = observed.assign(partner=observed.apply(partner, axis=1)).dropna()
paired = paired.join(transformed[["r1", "K"]].add_suffix(" after"), on="partner")
opposed = paired[
    (paired["r1"] * paired["r1 after"] < 0) & (paired[["r1", "r1 after"]].abs() > 0.1).all(axis=1)
]
show_table(
    opposed.set_index("river")[["r1", "r1 after"]],
    caption="Records whose r(1) is beyond ±0.1 both before and after Box-Cox, with opposite signs.",
)

# %% tags=["hide-input"]
canadian_rms = root_mean_squares.loc["transformed", "Canada"]
paper.finding(
    "signs",
    kind="scan",
    consequence=1,
    title="Signs of r(1) look damaged in our copy of Tables 2.1 and 2.3.",
    text="The scanned Canadian rows give a correlation of "
    f"{moments.loc[('Canada', 'K'), 'correlation']:.3f} between K and r(1), where Table 2.4 has "
    f"{printed_moments['correlation'].iloc[0]}. Their root mean square of r(1), which ignores signs, is "
    f"{canadian_rms.iloc[1]:.4f}, and the printed moments imply {canadian_rms.iloc[0]:.4f}. And "
    f"{len(opposed)} records switch between a clearly positive and a clearly negative r(1) from one table "
    "to the other. The thesis's own figures are probably right.",
)
chinese_k = observed.loc[observed["country"] == "China", "K"]
printed_chinese_k = printed_moments.loc["transformed", "China", "K"]
paper.finding(
    "summaries",
    kind="unknown",
    consequence=1,
    title="Several summaries of the 258 records do not follow from the listed rows, whatever the signs.",
    text=f"Table 2.4 gives the transformed Chinese K a mean of {printed_chinese_k['mean']:.4f} and a "
    f"standard deviation of {printed_chinese_k['sd']:.4f}. Table 2.3b gives "
    f"{moments.loc[('China', 'K'), 'mean']:.4f} and {moments.loc[('China', 'K'), 'sd']:.4f}, while the "
    f"*untransformed* Table 2.1b gives {chinese_k.mean():.4f} and {chinese_k.std():.4f}, so two sets of "
    "results may have been mixed up. Other Chinese statistics, the Canadian moments and class counts of K, "
    "and the lowest K read from Figure 2.2a are also off. Misread digits could explain the smaller "
    "differences, and damaged signs add to some. No verdict changes.",
)
canada = observed[observed["country"] == "Canada"]
lowest = [canada.loc[(canada["r1"] - centre).abs() <= 0.05, "K"].min() for centre in (-0.2, 0.2)]
paper.check("lowest Canadian K near r(1) = -0.2", lowest[0], data="printed")
paper.check("lowest Canadian K near r(1) = 0.2", lowest[1], data="printed")
paper.check("difference of the two lowest K", lowest[1] - lowest[0], data="printed")

# %% [markdown]
# ### Four tests of the association
#
# With a correlation $r$ over $n$ records, the thesis refers $t = r\sqrt{(n-2)/(1-r^2)}$ to Student's
# distribution, then tests the correlation of the ranks, then compares $r$ with $z/\sqrt n$. Last, it sorts
# the records into a three-by-three table and applies $\chi^2$.


# %%
def t_statistic(r, n):
    return r * np.sqrt((n - 2) / (1 - r**2))


def verdicts(exhibit, caption, statistic, critical):
    """Show and check a test: its statistic by country, and critical(alpha, n)."""
    printed = paper.printed(exhibit)
    table = pd.DataFrame({"n": sizes, printed.columns[1]: statistic})
    limits = {f"{alpha:.0%}": critical(alpha, sizes) for alpha in (0.05, 0.1)}
    for level, limit in limits.items():
        table[f"critical {level}"] = limit
    for level, limit in limits.items():
        table[f"at {level}"] = np.where(statistic.abs() > limit, "reject", "accept")
    check_with_count(exhibit, printed, table)
    paper.table(exhibit, table, caption, data="printed")
    return table


by_country = transformed.groupby("country")
sizes = by_country.size()
pearson = by_country.apply(lambda rows: rows["K"].corr(rows["r1"]))
spearman = by_country.apply(lambda rows: rows["K"].corr(rows["r1"], method="spearman"))

# %%
t_test = verdicts(
    "table-2.5",
    "Student's t test of no correlation.",
    t_statistic(pearson, sizes),
    lambda alpha, n: stats.t.isf(alpha / 2, n - 2),
)
rank_test = verdicts(
    "table-2.6",
    "Spearman's test, with critical values z / √(n − 1).",
    spearman,
    lambda alpha, n: stats.norm.isf(alpha / 2) / np.sqrt(n - 1),
)
rho_test = verdicts(
    "table-2.7",
    "The ρ test of independence.",
    pearson,
    lambda alpha, n: stats.norm.isf(alpha / 2) / np.sqrt(n),
)


# %% tags=["hide-input"]
def contingency(table):
    r1_class = pd.cut(
        table["r1"], [-1, -0.05, 0.05, 1], labels=["up to -0.05", "-0.05 to 0.05", "above 0.05"]
    )
    k_class = pd.cut(table["K"], [0, 0.58, 0.658, 1], labels=printed_counts.columns[2::-1])
    counts = pd.crosstab(r1_class, k_class, margins=True, margins_name="total")
    return counts[printed_counts.columns].rename_axis(columns=None)


def chi_square(counts):
    return stats.chi2_contingency(counts.iloc[:3, :3].astype(int))


printed_counts = paper.printed("table-2.8", index=2)
counts = pd.concat({kind: contingency(table) for kind, table in peaks.items()}, names=["peaks"])
paper.check_table("table-2.8", printed_counts, counts, data="printed", exact=True)
chi = {kind: chi_square(counts.loc[kind]) for kind in peaks}
for kind, test in chi.items():
    paper.check(f"chi-square ({kind})", test.statistic, data="printed")
    paper.check(f"independence at 5% ({kind})", "reject" if test.pvalue < 0.05 else "accept", data="printed")
    from_printed = chi_square(printed_counts.loc[kind]).statistic
    paper.check(f"chi-square from the printed counts ({kind})", from_printed, data="printed")
for alpha in (0.05, 0.1):
    paper.check(f"critical chi-square at {alpha:.0%}", stats.chi2.isf(alpha, 4), data="theory")
for country in COUNTRIES:
    r = printed_moments.loc[("transformed", country, "K"), "correlation"]
    paper.check(f"t from the printed correlation ({country})", t_statistic(r, sizes[country]), data="printed")
paper.table(
    "table-2.8",
    counts.join(
        pd.Series({(kind, "total"): chi[kind].statistic for kind in chi}, name="χ²").rename_axis(
            counts.index.names
        )
    ),
    "Records by class of r(1) and K, in the layout of the thesis's part (a): (b) observed, (c) transformed. "
    f"Independence is rejected at 5% if χ² exceeds {stats.chi2.isf(0.05, 4):.3f}.",
    data="printed",
)

# %% tags=["hide-input"]
rejections = pd.concat([t_test, rank_test, rho_test])["at 5%"].eq("reject").sum()
rejections += sum(test.pvalue < 0.05 for test in chi.values())
paper.finding(
    "association",
    kind="holds",
    consequence=2,
    title="K and r(1) are correlated across the 258 flood records.",
    text=f"Recomputed from the scanned rows, {rejections} of the 8 tests in Tables 2.5 to 2.8 reject "
    f"independence at 5%. The correlation is {pearson['Canada']:.2f} in Canada and {pearson['China']:.2f} in "
    "China. The printed t and χ² follow from the printed correlations and counts.",
)
paper.finding(
    "spearman-limits",
    kind="error",
    consequence=1,
    title="The critical values of Spearman's test are those for 30 pairs.",
    text="Table 2.6 uses 0.364 and 0.305 for both 198 and 60 records. At 5%, z / √(n − 1) is "
    f"{stats.norm.isf(0.025) / np.sqrt(29):.3f} for n = 30, but {rank_test['critical 5%']['Canada']:.3f} and "
    f"{rank_test['critical 5%']['China']:.3f} here. Printed tables of this test often stop at 30, "
    "so the last line may have been taken on purpose. It only makes rejection harder.",
)
paper.finding(
    "normal-limits",
    kind="approximation",
    consequence=1,
    title="Two tests use rounded normal critical values.",
    text="Table 2.5 takes 1.960 from the normal distribution, where Student's gives "
    f"{t_test['critical 5%']['Canada']:.3f} and {t_test['critical 5%']['China']:.3f}, and likewise at 10%. "
    "Table 2.7's 10% values correspond to z = 1.65. No verdict changes.",
)

# %% [markdown]
# ## What independent values do
#
# Now the thesis's main experiment: many series of independent normal values at each length, with $K$ and
# $r(1)$ for each. Every simulated exhibit of the thesis comes from this one set.

# %%
LENGTHS = [20, 30, 50, 80, 100, 150, 500, 1_000, 10_000]
white = {n: hp.simulate_hurst(n, samples, draw=stream(2, n).standard_normal) for n in LENGTHS}


# %% tags=["hide-input"]
def moment_errors(values):
    """Standard errors of our mean, standard deviation and skew less the thesis's (near-normal values)."""
    sd = values.std(ddof=1)
    return BOTH_RUNS * np.array([sd, sd / np.sqrt(2), np.sqrt(6)]) / np.sqrt(len(values))


printed = paper.printed("table-2.9")
tabled = [white[n] for n in LENGTHS[:-1]]
variation = pd.DataFrame(
    [[*sample_moments(pairs.r1), *sample_moments(pairs.k)] for pairs in tabled],
    index=pd.Index(LENGTHS[:-1], name="n"),
    columns=printed.columns,
)
errors = [[*moment_errors(pairs.r1), *moment_errors(pairs.k)] for pairs in tabled]
paper.check_table("table-2.9", printed, variation, data="theory", se=errors)
paper.table("table-2.9", variation.round(4), f"r(1) and K over {samples:,} series.", data="theory")

# %% [markdown]
# For $r(1)$ there is a formula to compare with. The thesis's Eq. 2.7 simplifies to a mean of $-1/n$ and a
# standard deviation of $(n-2)/(n\sqrt{n-1})$.


# %% tags=["hide-input"]
def against_length(name, symbol):
    fig, axes = panels(1, 2, height=3.1)
    for ax, letter, column, label in zip(axes, "ab", ["mean", "sd"], ["Mean", "Standard error"], strict=True):
        column = f"{column} {name}"
        ax.semilogx(variation.index, variation[column], "o", label="simulated")
        ax.plot(variation.index, printed[column].astype(float), "s", ms=8, mfc="none", label="printed")
        ax.set(title=f"({letter})", xlabel="Length n", ylabel=f"{label} of {symbol}")
        ax.set_xticks([20, 50, 100, 200, 500, 1000], labels=[20, 50, 100, 200, 500, 1000])
    return fig, axes


fig, axes = against_length("r1", "r(1)")
n = np.geomspace(20, 1000, 100)
axes[0].plot(n, -1 / n, color=GREY, lw=1, zorder=1)
axes[1].plot(n, (n - 2) / (n * np.sqrt(n - 1)), color=GREY, lw=1, zorder=1, label="Eq. 2.7")
axes[1].legend()
paper.figure("fig-2.4", fig, "The bias of r(1) is soon gone.", data="theory")

fig, axes = against_length("K", "K")
axes[0].axhline(0.5, color=GREY, lw=1)
axes[0].text(20, 0.503, "limit for independent values", color=GREY)
axes[1].legend()
paper.figure("fig-2.5", fig, "The bias of K outlasts any flood record.", data="theory")

# %% [markdown]
# ## K given r(1)
#
# Chapter 3 starts from the observation that $r(1)$ scatters about twice as widely as $K$, among rivers and
# in simulation, and that $K$ moves with it.

# %% tags=["hide-input"]
fig, axes = panels(1, 2, height=3.1, sharey=True)
for ax, letter, name, label, low in zip(
    axes, "ab", ["K", "r1"], [K_LABEL, R1_LABEL], [0.2, -0.4], strict=True
):
    ax.hist(canada[name], bins=low + 0.04 * np.arange(25), edgecolor="white")
    ax.set(title=f"({letter}) Standard deviation {canada[name].std():.3f}", xlabel=label)
axes[0].set_ylabel("Canadian records")
paper.figure("fig-3.1", fig, "K and r(1) of the observed peaks, on axes of equal width.", data="printed")

null_correlation = {n: np.corrcoef(pairs.k, pairs.r1)[0, 1] for n, pairs in white.items()}
fig, axes = panels(2, 4, height=5, sharex=True, sharey=True)
for ax, letter, n in zip(axes, "abcdefgh", [n for n in LENGTHS if n != 150], strict=True):
    ax.plot(white[n].r1, white[n].k, ".", ms=1.5, mew=0, alpha=0.25)
    ax.set_title(f"({letter}) n = {n:,}\ncorrelation {null_correlation[n]:.2f}")
fig.supxlabel(R1_LABEL)
fig.supylabel(K_LABEL)
paper.figure(
    "fig-3.2", fig, "Independent normal series: r(1) closes in on 0, K barely on 0.5.", data="theory"
)

# The spread of the extremes of five parts is a slight overestimate of that of the whole.
parts = np.array_split(white[10_000].k, 5)
for name, extreme in {"lowest": np.min, "highest": np.max}.items():
    error = BOTH_RUNS * np.std([extreme(part) for part in parts], ddof=1)
    paper.check(f"{name} K at n = 10000", extreme(white[10_000].k), data="theory", se=error)

paper.finding(
    "built-in-correlation",
    kind="beyond",
    consequence=2,
    title="The correlation between K and r(1) belongs to the two statistics, not to the rivers.",
    text=f"Independent values give a correlation of {null_correlation[30]:.2f} at n = 30 and "
    f"{null_correlation[50]:.2f} at n = 50, about what Table 2.4 reports for Canadian floods "
    f"({printed_moments['correlation'].iloc[0]:.2f}). That is a good reason to read K in the light of r(1), "
    "as the thesis proposes. It is no evidence of a link between short and long memory in floods.",
)

# %% [markdown]
# Cut each cloud into seven strips of $r(1)$. Each strip has its own distribution of $K$.

# %%
EDGES = [-1, -0.25, -0.15, -0.05, 0.05, 0.15, 0.25, 1]
CLASSES = list(paper.printed("table-3.3").index)
SHORT = [30, 50, 80, 100]
strips = {(n, name): white[n].between(*EDGES[i : i + 2]).k for n in SHORT for i, name in enumerate(CLASSES)}

# %% tags=["hide-input"]
shades = dict(zip(CLASSES, colormaps["viridis"](np.linspace(0, 0.9, 7)), strict=True))
fig, axes = panels(2, 2, sharex=True, sharey=True)
p = stats.norm.cdf(np.linspace(-2.5, 2.5, 101))
for ax, letter, n in zip(axes, "abcd", SHORT, strict=True):
    for name in CLASSES if n <= 50 else CLASSES[1:-1]:
        ax.plot(p, np.quantile(strips[n, name], p), color=shades[name], label=name.replace("-", "−"))
    probability_axis(ax, "Cumulative probability" if n > 50 else "")
    ax.set(title=f"({letter}) n = {n}", ylabel=K_LABEL if letter in "ac" else "")
fig.legend(handles=axes[0].lines[::-1], title="r(1)", loc="outside right center")
paper.figure(
    "fig-3.3",
    fig,
    "K given r(1), on normal probability paper. The lines are nearly straight and parallel: r(1) shifts K "
    "and does little else. As in the thesis, the two thin outer classes are left out of (c) and (d).",
    data="theory",
)


def strip_moments(k):
    """Mean, sd, Cv and Cs, and their standard errors."""
    if len(k) < 3:
        return np.full((2, 4), np.nan)
    mean, sd, skew = sample_moments(k)
    errors = moment_errors(k)
    return [mean, sd, sd / mean, skew], np.insert(
        errors, 2, np.hypot(errors[1], errors[0] * sd / mean) / mean
    )


printed = paper.printed("table-3.1", index=2)
values, errors = zip(*map(strip_moments, strips.values()), strict=True)
given_r1 = pd.DataFrame(values, index=printed.index, columns=printed.columns)
paper.check_table("table-3.1", printed, given_r1, data="theory", se=errors)
given_r1["series"] = [len(k) for k in strips.values()]
paper.table("table-3.1", given_r1.round(4), "Moments of K in each class of r(1).", data="theory")

# %% [markdown]
# The upper tail of each strip gives the thesis's test: find the row for your record's length and the column
# for its $r(1)$, and call the record persistent if its $K$ is higher.

# %%
critical = pd.DataFrame(
    {
        (alpha, n): [np.quantile(strips[n, name], 1 - alpha) for name in CLASSES]
        for alpha in (0.05, 0.1)
        for n in SHORT
    },
    index=CLASSES,
).T.rename_axis(["alpha", "n"])
paper.table("table-3.2", critical, "Critical values of K, by class of r(1).", data="theory")


# %% tags=["hide-input"]
def quantile_error(k, alpha):
    density = stats.norm.pdf(stats.norm.isf(alpha)) / k.std(ddof=1)
    return BOTH_RUNS * np.sqrt(alpha * (1 - alpha) / len(k)) / density


errors = [[quantile_error(strips[n, name], alpha) for name in CLASSES] for alpha, n in critical.index]
paper.check_table("table-3.2", paper.printed("table-3.2", index=2), critical, data="theory", se=errors)

# %% [markdown]
# ## How often does chance give a high K?
#
# The thesis calls a record persistent if $K \ge k_0$, a threshold that it sets, arbitrarily as it says, one
# standard deviation below the mean of Hurst's natural series. The classes $B_i$ of $r(1)$ split that event
# $A$ into pieces:
#
# $$P(A) = \sum_i P(A \mid B_i)\,P(B_i).$$

# %%
k0 = 0.73 - 0.072


def by_class(statistic):
    columns = {f"n = {n}": [statistic(strips[n, name]) for name in CLASSES] for n in SHORT}
    return pd.DataFrame(columns, index=pd.Index(CLASSES, name="r1"))


high_given_class = by_class(lambda k: np.mean(k >= k0))
class_share = by_class(len) / samples
joint = high_given_class * class_share
joint.loc["total"] = joint.sum()

# %% tags=["hide-input"]
fig, ax = panels(height=2.6)
ax.add_patch(Ellipse((3.9, 0.42), 6.1, 0.58, facecolor=COLORS[5], edgecolor=COLORS[0], alpha=0.5))
ax.vlines(range(8), 0, 1, color=GREY, lw=1)
ax.hlines([0, 1], 0, 7, color=GREY, lw=1)
for i in range(7):
    ax.text(i + 0.5, 0.88, f"$B_{i + 1}$", ha="center", va="center", fontsize=11)
    if i:
        ax.text(i + 0.5 - 0.05 * (i == 6), 0.42, rf"$A \cap B_{i + 1}$", ha="center", va="center")
ax.set(xlim=(-0.05, 7.05), ylim=(-0.02, 1.02), yticks=[], xlabel=R1_LABEL, frame_on=False)
ax.set_xticks(range(1, 7), labels=[f"{edge:g}".replace("-", "−") for edge in EDGES[1:-1]])
ax.set_title("All series; shaded, the event $A$ that $K \\geq k_0$")
ax.grid(False)
paper.figure("fig-3.4", fig, "The classes of r(1) cut the event A into pieces.", data="schematic")


def check_shares(exhibit, shares, trials, caption):
    errors = BOTH_RUNS * np.sqrt(shares * (1 - shares) / trials)
    paper.check_table(exhibit, paper.printed(exhibit), shares, data="theory", se=errors)
    paper.table(exhibit, shares.round(4), caption, data="theory")
    return errors


check_shares("table-3.3", high_given_class, by_class(len), f"P(K ≥ {k0:.3f}) in each class of r(1).")
check_shares("table-3.4", class_share, samples, "Probability of each class.")
errors = check_shares("table-3.5", joint, samples, "Their products, and the total P(K ≥ k₀).")
total, total_errors = joint.loc["total"], errors.loc["total"]
paper.check("threshold k0", k0, data="printed")
for column in ["n = 30", "n = 50", "n = 100"]:
    paper.check(
        f"P(K >= k0) at {column} (%)", 100 * total[column], data="theory", se=100 * total_errors[column]
    )
peak = joint["n = 50"].drop("total").idxmax(), "n = 50"
paper.check(
    "largest joint probability at n = 50 (%)", 100 * joint.loc[peak], data="theory", se=100 * errors.loc[peak]
)

printed_joint = paper.printed("table-3.5").astype(float)
fig, axes = panels(2, 2, height=4.8, sharex=True, sharey=True)
centres = np.linspace(-0.3, 0.3, 7)
for ax, letter, column in zip(axes, "abcd", joint, strict=True):
    ax.bar(centres, joint[column].drop("total"), width=0.09, label="simulated")
    ax.plot(centres, printed_joint[column].drop("total"), "s", color=COLORS[1], label="printed")
    ax.set_title(f"({letter}) {column}: total {total[column]:.3f}")
    ax.set_xticks(centres, labels=["lower", "−0.2", "−0.1", "0", "0.1", "0.2", "higher"])
axes[-1].legend(loc="upper left")
fig.supxlabel("Class of r(1)")
fig.supylabel("Probability of the class and K ≥ k₀")
paper.figure("fig-3.5", fig, "Most high values of K come with an unremarkable r(1).", data="theory")

# %% tags=["hide-input"]
simulated = paper.rows.query("exhibit in ['table-2.9', 'table-3.1', 'table-3.2', 'table-3.3']")
paper.finding(
    "simulations",
    kind="holds",
    consequence=2,
    title="The simulated distribution of K given r(1), and its critical values, hold.",
    text=f"A new run of {samples:,} series at each length reproduces "
    f"{simulated['verdict'].eq('reproduced').sum()} of the {len(simulated)} numbers in Tables 2.9 and 3.1 "
    f"to 3.3. At n = 50 the 5% critical K rises from {critical.loc[0.05, 50].iloc[0]:.2f} in the lowest "
    f"class of r(1) to {critical.loc[0.05, 50].iloc[-1]:.2f} in the highest.",
)
paper.finding(
    "lowest-class",
    kind="unknown",
    consequence=1,
    title="One mean in Table 3.1 is higher than simulation gives.",
    text="For n = 30 and r(1) below −0.25 the thesis prints a mean K of 0.5693, and we find "
    f"{given_r1['mean'].iloc[0]:.4f} from {given_r1['series'].iloc[0]:,} series. The printed Cv agrees with "
    "the printed mean, so it is probably not a misreading.",
)
printed_share = paper.printed("table-3.4").astype(float)
paper.finding(
    "sums",
    kind="error",
    consequence=2,
    title="Slips in Tables 3.4 and 3.5 shift the chance of a high K by up to three points.",
    text=f"Table 3.5's column for n = 30 adds up to {printed_joint['n = 30'].drop('total').sum():.4f}, not "
    f"the 0.3877 that the summary quotes; we simulate {total['n = 30']:.3f}. Table 3.4's column for n = 80 "
    f"adds up to {printed_share['n = 80'].sum():.2f}: its 0.0828 should be near "
    f"{class_share['n = 80'].iloc[5]:.3f}. At n = 100, 0.0559 × 0.0700 = {0.0559 * 0.07:.4f} is entered as "
    "0.0004. The last two are carried into the printed totals, so they are not scan damage. A high K remains "
    "common.",
)
paper.finding(
    "false-alarms",
    kind="error",
    consequence=3,
    title="The thesis's probability of long-term persistence, P(K ≥ k₀), is a false-alarm rate.",
    text=f"The thesis is right that a high Hurst's K with a small r(1) is common: K ≥ {k0:.3f} in "
    f"{total['n = 30']:.0%} of independent series of 30 values and {total['n = 100']:.0%} of 100. It reads "
    "this as long-term persistence rooted in independent series (Section 3.5), and as a reason to change "
    "flood estimates (Section 6.4.1). But those series have no memory by "
    f"construction, and the share falls to {np.mean(white[1_000].k >= k0):.1%} at n = 1,000 and "
    f"{np.sum(white[10_000].k >= k0)} in {samples:,} at n = 10,000, where real long memory would become "
    "plainer. The index measures the bias and scatter of K, and gives no reason to widen the uncertainty "
    "of a design flood. Whether real floods are persistent is a separate question.",
)

# %% [markdown]
# ## Does the transformation matter?
#
# The simulations are normal and floods are skewed. To see whether that matters, the thesis compares $K$
# before and after Box-Cox, by the largest distance $D$ between the two distributions. For two samples of
# $n$, the Kolmogorov-Smirnov statistic is $D\sqrt{n/2}$.

# %% tags=["hide-input"]
both = pd.concat({kind: moments_by_country(peaks[kind]) for kind in reversed(peaks)}, names=["peaks"])
check_with_count("table-3.6", paper.printed("table-3.6", index=3), both)
paper.table("table-3.6", both, "Moments of K and r(1) after and before Box-Cox.", data="printed")

fig, axes = panels(1, 2, height=3.2, sharex=True, sharey=True)
distance = pd.Series(np.nan, index=sizes.index)
for ax, letter, country in zip(axes, "ab", COUNTRIES, strict=True):
    two = {kind: table.loc[table["country"] == country, "K"] for kind, table in peaks.items()}
    distance[country] = stats.ks_2samp(*two.values()).statistic
    for (kind, k), style in zip(two.items(), ["-", "--"], strict=True):
        ax.ecdf(k, label=kind, ls=style)
    ax.set(title=f"({letter}) {country}: D = {distance[country]:.3f}", xlabel=K_LABEL)
axes[0].set_ylabel("Cumulative share of records")
axes[0].legend(loc="upper left")
paper.figure("fig-3.6", fig, "The transformation hardly moves the distribution of K.", data="printed")

# %%
ks_test = verdicts(
    "table-3.7",
    "Kolmogorov-Smirnov test that K has one distribution before and after Box-Cox.",
    distance * np.sqrt(sizes / 2),
    lambda alpha, n: stats.kstwobign.isf(alpha),
)

# %% tags=["hide-input"]
for alpha in (0.001, 0.01, 0.05, 0.1):
    paper.check(f"critical KS at {alpha}", stats.kstwobign.isf(alpha), data="theory")
prose = paper.printed("prose-hurst", index=0).set_index("quantity")["printed"]
for country, n in paper.printed("table-3.7")["n"].astype(int).items():
    paper.check(f"largest distance D ({country})", distance[country], data="printed")
    from_printed = float(prose[f"largest distance D ({country})"]) * np.sqrt(n / 2)
    paper.check(f"KS from the printed D and n ({country})", from_printed, data="printed")
shift = (paired["K after"] - paired["K"])[paired["country"] == "Canada"]
paper.finding(
    "ks-sample",
    kind="unknown",
    consequence=1,
    title="The Kolmogorov-Smirnov test uses 120 Canadian records, and its distances cannot be recovered.",
    text="Table 3.7 does not say which 120 of the 198. Two samples of n can differ only by multiples of "
    f"1/n, and neither printed distance (0.1204 and 0.1726) is one. All rows give {distance['Canada']:.4f} "
    f"and {distance['China']:.4f}, with the same verdicts. The test also takes the two samples as "
    f"independent, when they are the same rivers. Paired by name, {len(shift)} Canadian records gain "
    f"{shift.mean():.4f} in K on average (standard error {shift.sem():.4f}): detectable, but small beside "
    "the scatter of K, so the conclusion stands in practice.",
)

# %% [markdown]
# ## Beyond the paper
#
# ### A test for any record
#
# `hp.hurst_test` needs no table. It simulates at the record's own length and gives two p-values:
# *unconditional*, against all independent series, which is the test of Lye and Lin (1994) that the thesis
# sets out to improve; and *conditional*, against those with the record's own $r(1)$.

# %%
result = hp.hurst_test(nile, box_cox=True, rng=stream(4, 0))
say(
    f"The Nile after Box-Cox has $K$ = {result.k:.3f} and $r(1)$ = {result.r1:.2f}. Independent values give "
    f"{result.unconditional.expected_k:.3f} on average (p = {result.unconditional.p_value:.4f}), and those "
    f"with the same $r(1)$ give {result.conditional.expected_k:.3f} (p = {result.conditional.p_value:.4f})."
)

# %% tags=["hide-input"]
rows = {}
for i, record in enumerate(record for record in map(bundled, bundled_ids()) if record.step == "annual"):
    x = longest_stretch(record.flow)
    test = hp.hurst_test(x, box_cox=True, rng=stream(4, i))
    rows[record.title] = {
        "years": f"{x.index[0]}–{x.index[-1]}",
        "lambda": test.box_cox_power,
        "r1": round(test.r1, 3),
        "K": round(test.k, 3),
        "p, unconditional": round(test.unconditional.p_value, 4),
        "p, conditional": round(test.conditional.p_value, 4),
    }
ours = pd.DataFrame.from_dict(rows, orient="index").rename_axis("record")
paper.table(
    "extra-bundled-records",
    ours,
    "Both tests on the longest unbroken stretch of each bundled annual series, after Box-Cox. The smallest "
    "p-values that these simulations can give are 0.0001 and 0.0004.",
    data="stand-in",
    stamp="The Nile and ten USGS peak series; none is in the thesis.",
)
low = (ours.loc[ours.index.str.contains("peaks"), ["p, unconditional", "p, conditional"]] <= 0.05).sum()
say(
    f"Of the ten peak series, the unconditional test rejects {low.iloc[0]} at 5% and the conditional test "
    f"{low.iloc[1]}. A rejection says that a record wanders too much, not why: a trend or a single shift in "
    "the mean raises $K$ as long memory does (see the second exercise)."
)

# %% [markdown]
# ### What can each test detect?
#
# The thesis does not measure power. We try two kinds of persistence: AR(1), whose memory is short, and
# fractional Gaussian noise, whose memory is long when $H > 0.5$. To test thousands of series at once, find
# the critical $K$ on a grid of $r(1)$ and interpolate. A plain one-sided test of $r(1)$ is the yardstick.

# %%
GRID = np.r_[-0.5, -0.25, 0, 0.2, 0.4, 0.55, 0.7, 0.8, 0.9]
critical_curve = {
    n: [
        np.quantile(simulate_hurst_given_r1(n, r1, 4_000, stream(5, n, i)).k, 0.95)
        for i, r1 in enumerate(GRID)
    ]
    for n in (50, 100)
}


def rejection_rates(n, draw):
    """The share of series from `draw` that each test rejects at 5%."""
    pairs = hp.simulate_hurst(n, power_samples, draw=draw)
    limits = {
        "K, unconditional": np.quantile(white[n].k, 0.95),
        "K, by Table 3.2's classes": critical.loc[0.05, n].to_numpy()[np.digitize(pairs.r1, EDGES[1:-1])],
        "K, given r(1) itself": np.interp(pairs.r1, GRID, critical_curve[n]),
    }
    rates = {name: np.mean(pairs.k > limit) for name, limit in limits.items()}
    return pd.Series(rates | {"r(1) alone": np.mean(pairs.r1 > np.quantile(white[n].r1, 0.95))})


# %% tags=["hide-input"]
def power_curves(model, parameters, n, rng):
    return pd.DataFrame(
        {p: rejection_rates(n, lambda shape, p=p: model(p, shape, rng)) for p in parameters}
    ).T


MODELS = {
    "AR(1)": (hp.gaussian_ar1, np.arange(8) / 10, "Lag-one correlation ρ"),
    "Fractional noise": (hp.fractional_gaussian_noise, np.arange(5, 10) / 10, "Hurst exponent H"),
}
power = {}
fig, axes = panels(2, 2, sharey=True)
for i, (n, name) in enumerate((n, name) for n in critical_curve for name in MODELS):
    model, parameters, label = MODELS[name]
    power[name, n] = power_curves(model, parameters, n, stream(6, i))
    for test, style in zip(power[name, n], ["o-", "s-", "^-", "x--"], strict=True):
        axes[i].plot(power[name, n][test], style, label=test)
    axes[i].axhline(0.05, color=GREY, lw=0.8, zorder=1)
    axes[i].set(
        title=f"{name}, n = {n}", xlabel=label, ylabel="" if i % 2 else "Share rejected", ylim=(0, 1.03)
    )
fig.legend(handles=axes[0].lines[:4], loc="outside lower center", ncols=4)
paper.figure(
    "extra-power",
    fig,
    f"Rejection rates at the 5% level (grey line), from {power_samples:,} series a point. Each curve starts "
    "at white noise. A test of long memory should stay low on the left and climb on the right.",
    data="theory",
)

short_memory, long_memory = power["AR(1)", 50].loc[0.5], power["Fractional noise", 50].loc[0.7]
paper.finding(
    "power",
    kind="beyond",
    consequence=3,
    title="Conditioning on r(1) guards against short memory, but costs most of the test's power.",
    text="With 50 values of fractional Gaussian noise at H = 0.7, the thesis's test by classes rejects "
    f"{long_memory.iloc[1]:.0%} of series at the 5% level, the unconditional test that it was meant to "
    f"supersede {long_memory.iloc[0]:.0%}, and a plain test of r(1) {long_memory.iloc[3]:.0%}. In return it "
    f"is misled less by AR(1) with ρ = 0.5: {short_memory.iloc[1]:.0%} against {short_memory.iloc[0]:.0%}. "
    "Conditioning on r(1) itself, not on an open-ended class, brings that down to "
    f"{short_memory.iloc[2]:.0%} and the power to {long_memory.iloc[2]:.0%}. Both tests are valid; they "
    "answer different questions, and a record that the conditional one clears may still have long memory.",
)

# %% [markdown]
# Power means nothing unless the level is right. With no persistence, each test should reject 5% of series.


# %%
def after_box_cox(many_series):
    return np.array([fit_box_cox(x, powers=np.arange(-10, 11) / 10).values for x in many_series])


rng = stream(7)
independent = {
    "normal": rng.standard_normal,
    "Gumbel": lambda shape: rng.gumbel(size=shape),
    "lognormal, σ = 1": lambda shape: rng.lognormal(size=shape),
    "lognormal, after Box-Cox": lambda shape: after_box_cox(rng.lognormal(size=shape)),
}
size = pd.DataFrame({name: 100 * rejection_rates(50, draw) for name, draw in independent.items()}).T
paper.table(
    "extra-size",
    size.round(1).rename_axis("values"),
    "Per cent rejected among independent series of 50 values. Counting alone leaves a standard error of "
    f"{100 * np.sqrt(0.05 * 0.95 / power_samples):.1f}. Strong skew makes the tests of K reject too seldom.",
    data="theory",
)

# %% [markdown]
# ### Are the thesis's rivers persistent?
#
# The thesis builds its test and never applies it to its own records. Table 2.3 has all that is needed: $n$,
# $K$ and $r(1)$. Since we distrust the signs, we also try every $r(1)$ as positive, which raises the
# critical values and so is the reading least favourable to persistence.

# %%
rng = stream(8)
chance = {n: hp.simulate_hurst(n, 4_000, draw=rng.standard_normal).k for n in sorted(set(transformed["n"]))}
references = {
    "unconditional": lambda n, r1: chance[n],
    "given r(1) as scanned": lambda n, r1: simulate_hurst_given_r1(n, r1, 399, rng).k,
    "given |r(1)|": lambda n, r1: simulate_hurst_given_r1(n, abs(r1), 399, rng).k,
}

# %% tags=["hide-input"]
rows = {}
for country, group in transformed.drop_duplicates(["river", "n"]).groupby("country"):
    for name, reference in references.items():
        null = [reference(n, r1) for n, r1 in zip(group["n"], group["r1"], strict=True)]
        rows[country, name] = {
            "records": len(group),
            "mean K": group["K"].mean(),
            "mean K by chance": np.mean([k.mean() for k in null]),
            "rejected at 5%": (group["K"] > [np.quantile(k, 0.95) for k in null]).sum(),
            "expected": 0.05 * len(group),
        }
rivers = pd.DataFrame(rows).T.rename_axis(["country", "test"])
paper.table("extra-thesis-records", rivers, "Table 2.3 against white noise.", data="printed", digits=3)
canadian = rivers.loc["Canada"]
paper.finding(
    "canadian-excess",
    kind="beyond",
    consequence=2,
    title="The Canadian flood records do have a higher K than chance gives.",
    text=f"Their mean K after Box-Cox is {canadian['mean K'].iloc[0]:.3f}, against "
    f"{canadian['mean K by chance'].iloc[0]:.3f} for independent series of the same lengths. Of "
    f"{canadian['records'].iloc[0]:.0f} records, {canadian['expected'].iloc[0]:.0f} should be rejected at "
    f"5%; {canadian['rejected at 5%'].iloc[0]:.0f} are, or {canadian['rejected at 5%'].iloc[1]:.0f} given "
    f"r(1), or {canadian['rejected at 5%'].iloc[2]:.0f} if every r(1) is taken as positive. This supports "
    "the thesis's starting point. Neighbouring gauges share their weather, however, so these are not so "
    "many independent trials, and trends or regulation would have the same effect.",
)

# %% [markdown]
# ### Why it would matter
#
# With long memory, the variance of the mean of $n$ values is $\sigma^2 n^{2H-2}$, in place of $\sigma^2/n$.

# %%
inflation = 50 ** (2 * 0.7 - 2) / 50**-1

# %% tags=["hide-input"]
paper.check(
    "variance of the mean at h 0.7 and n 50 over that of independent values", inflation, data="theory"
)
paper.finding(
    "variance-of-mean",
    kind="error",
    consequence=1,
    title="The introduction understates what long memory does to the variance of the mean.",
    text=f"For H = 0.7 and 50 years, Chapter 1 gives a factor of almost two. Its own formula gives "
    f"{inflation:.2f}; it is the standard error that grows by {np.sqrt(inflation):.2f}.",
)

# %% [markdown]
# ## Scorecard

# %%
paper.scorecard()

# %% [markdown]
# ## What a referee would say
#
# The simulations are sound and can be repeated from the description. Their lesson is worth knowing: at the
# length of a flood record, independent values often give a $K$ that looks like Hurst's rivers, and $K$
# should be judged against simulation, never against 0.5. Conditioning on $r(1)$ is a good idea, for a reason
# that the thesis does not give: it turns a test of independence into a test of whether AR(1) is enough.
#
# The interpretation goes too far. The correlation of $K$ with $r(1)$ and the index $P(K \ge k_0)$ are
# properties of the estimators, and say nothing about floods. The earlier, unconditional test is not invalid,
# and it is the more powerful. The best evidence for persistence is in the thesis's own Table 2.3, and goes
# unused. The columns of Cv and Cs, and the sums in Tables 3.4 and 3.5, need correcting.
#
# ## Exercises
#
# **1.** A colleague finds $K = 0.72$ in 40 years of floods and concludes that the river has long memory.
# How often do independent values do as well? And if $r(1)$ was $-0.2$?

# %% tags=["solution"]
rng = stream(9)
anyhow = hp.simulate_hurst(40, draw=rng.standard_normal).k
given = simulate_hurst_given_r1(40, -0.2, rng=rng).k
say(
    f"{np.mean(anyhow >= 0.72):.1%} of independent series reach it, but only {np.mean(given >= 0.72):.1%} of "
    "those with that $r(1)$. The same $K$ is more surprising when neighbouring years tend to alternate."
)

# %% [markdown]
# **2.** The Nile at Aswan dropped abruptly after 1898. Subtract each period's own mean and test again.

# %% tags=["solution"]
flow = bundled("nile-aswan").flow
levelled = hp.hurst_test(flow - flow.groupby(flow.index > 1898).transform("mean"), rng=stream(10))
say(
    f"$K$ falls from {hp.hurst_k(flow):.2f} to {levelled.k:.2f} (unconditional p = "
    f"{levelled.unconditional.p_value:.2f}). One shift accounts for the whole excess. That does not rule out "
    "long memory, which makes such shifts, and we chose the break by looking at the data."
)

# %% [markdown]
# **3.** How long must a record be for the conditional test to detect $H = 0.7$ half of the time?

# %% tags=["solution"]
rng = stream(11)
detected = {}
for n in (100, 300, 1_000):
    pairs = hp.simulate_hurst(n, 1_000, draw=lambda shape: hp.fractional_gaussian_noise(0.7, shape, rng))
    grid = np.quantile(pairs.r1, [0.01, 0.5, 0.99])
    curve = [np.quantile(simulate_hurst_given_r1(n, r1, 1_000, rng).k, 0.95) for r1 in grid]
    detected[n] = np.mean(pairs.k > np.interp(pairs.r1, grid, curve))
rates = ", ".join(f"{rate:.0%} at {n:,} years" for n, rate in detected.items())
say(f"The power is {rates}. It takes centuries.")
