import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from hydropersist import gaussian_ar1, trend_test


def test_slope_and_score_are_scipys_with_ties_and_gaps():
    series = np.round(np.random.default_rng(1).normal(size=60) + np.arange(60) / 50, 1)
    series[[0, 17, 18, 40]] = np.nan
    steps = np.flatnonzero(~np.isnan(series))
    test, line = trend_test(series), stats.theilslopes(series[steps], steps, method="joint")
    assert (test.n, test.slope, test.intercept) == pytest.approx((56, line.slope, line.intercept))
    # SciPy's p has no continuity correction, which takes one from the score.
    z = -special.ndtri(stats.kendalltau(steps, series[steps], method="asymptotic").pvalue / 2)
    assert test.p_value == pytest.approx(2 * special.ndtr(-z * (test.score - 1) / test.score))


def test_persistence_poses_as_a_trend_unless_it_is_allowed_for():
    tests = [trend_test(series) for series in gaussian_ar1(0.6, (400, 60), rng=2)]
    # The standard error of a rate of 5% in 400 series is 1.1%.
    assert np.mean([test.p_value < 0.05 for test in tests]) > 0.25
    assert 0.01 < np.mean([test.p_value_persistent < 0.05 for test in tests]) < 0.095


def test_a_trend_poses_as_persistence_until_it_is_removed():
    test = trend_test(np.random.default_rng(3).normal(size=2500) + np.arange(2500) / 200)
    assert test.slope == pytest.approx(1 / 200, rel=0.03)
    assert abs(test.lag_one_detrended) < 4 / 50 and test.p_value_persistent < 1e-6


@given(st.lists(st.integers(0, 5), min_size=10, max_size=30).filter(lambda x: len(set(x)) > 1))
def test_reversing_time_reverses_the_trend(values):
    forward, backward = trend_test(values), trend_test(values[::-1])
    assert (forward.score, forward.slope, forward.p_value) == (
        -backward.score,
        -backward.slope,
        backward.p_value,
    )
    assert forward.p_value <= forward.p_value_persistent <= 1


@pytest.mark.parametrize(
    ("series", "cause"), [([1, 2, 3], "at least 10"), ([4] * 12, "all equal"), (np.eye(12), "one series")]
)
def test_what_cannot_be_tested_is_refused(series, cause):
    with pytest.raises(ValueError, match=cause):
        trend_test(series)
