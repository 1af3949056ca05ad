import itertools

import numpy as np
import pytest
from scipy import stats

import hydropersist as hp
from hydropersist.methods.runs import independent


@pytest.mark.parametrize("q", [0.1, 0.5, 0.5 + 1e-12, 0.7])
def test_total_run_is_the_sum_of_two_geometric_runs(q):
    n = np.arange(40)
    expected = np.convolve(stats.geom.pmf(n, q), stats.geom.pmf(n, 1 - q))[:40]
    assert independent.total_run_pmf(n, q) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(("above", "below"), [(1, 1), (1, 5), (4, 4), (6, 3)])
def test_run_count_agrees_with_listing_every_arrangement(above, below):
    n = above + below
    counts = [1 + np.diff(np.isin(range(n), wet)).sum() for wet in itertools.combinations(range(n), above)]
    expected = np.bincount(counts, minlength=n + 1) / len(counts)
    assert independent.run_count_pmf(above, below) == pytest.approx(expected)


def test_run_count_of_a_long_series_has_the_wald_wolfowitz_mean():
    pmf = independent.run_count_pmf(3000, 7000)
    assert pmf @ np.arange(10_001) == pytest.approx(1 + 2 * 3000 * 7000 / 10_000)


def test_limits_hold_their_share_of_means_of_geometric_runs():
    rng, q, k = np.random.default_rng(1), 0.3, 200
    wet, dry, mirrored = (rng.geometric(end, (4000, k)).mean(axis=1) for end in (q, 1 - q, q))
    for means, limits in [
        (wet + dry, independent.total_run_limits(q, k, 0.8)),
        ((wet + mirrored) / 2, independent.two_level_limits(q, k, 0.8)),
    ]:
        assert np.mean(means < limits.lower) == pytest.approx(0.1, abs=0.02)
        assert np.mean(means > limits.upper) == pytest.approx(0.1, abs=0.02)


def test_correlogram_limits_hold_95_percent_of_simulated_values():
    r = hp.lag_one(np.random.default_rng(2).standard_normal((20_000, 30)))
    lower, expected, upper = independent.correlogram_limits(30)
    assert r.mean() == pytest.approx(expected, abs=0.005)
    assert np.mean((lower < r) & (r < upper)) == pytest.approx(0.95, abs=0.008)


def test_spectrum_limits_are_scaled_chi_square():
    lower, expected, upper = independent.spectrum_limits(14.5, 0.9)
    assert (lower, upper) == pytest.approx(stats.chi2(14.5, scale=2 / 14.5).interval(0.9))
    assert expected == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: independent.total_run_limits(0.5, 0), "k must be positive"),
        (lambda: independent.two_level_limits(0.5, 10, 95), "confidence"),
        (lambda: independent.correlogram_limits(10, 9), "lags up to 8"),
        (lambda: independent.run_count_pmf(0, 5), "both sides"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
