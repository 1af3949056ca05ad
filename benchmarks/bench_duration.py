"""Harrell-Davis annual curves against SciPy, and the memory of a long period-of-record curve."""

import numpy as np
from measure import best_seconds, finish, peak_megabytes, report
from scipy import stats

import hydropersist as hp

years = np.random.default_rng(0).lognormal(size=(100, 365))
p = np.arange(1, 366) / 366
results = {}


def ours() -> None:
    results["ours"] = hp.exceedance_quantile(years, p)


def scipys() -> None:
    results["scipy"] = stats.quantile(years, 1 - p[None, :], method="harrell-davis", axis=-1)


ratio = best_seconds(scipys, 1) / best_seconds(ours)
report("Harrell-Davis, 100 years by 365 probabilities: times faster than SciPy", ratio, at_least=100)
report("  largest relative difference", np.abs(results["ours"] / results["scipy"] - 1).max(), at_most=1e-10)

LONG_RECORD = """
import numpy as np, pandas as pd, hydropersist as hp
days = pd.date_range("1870-01-01", "2019-12-31")
flows = pd.Series(np.random.default_rng(0).lognormal(size=len(days)), days)
hp.duration_curve(hp.Record(flows), method="harrell-davis")
"""
report("Harrell-Davis period-of-record curve, 150 years: MB", peak_megabytes(LONG_RECORD), at_most=500)
finish()
