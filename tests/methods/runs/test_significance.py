import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import hydropersist as hp
from hydropersist.methods.runs.significance import run_count_p_value, total_runs


@settings(derandomize=True, deadline=None)
@given(st.lists(st.booleans(), min_size=1, max_size=25))
def test_total_runs_are_the_pairs_that_another_run_follows(states):
    found = [list(group) for _, group in itertools.groupby(states)]
    k = (len(found) - 1) // 2
    counted = list(itertools.chain(*found[: 2 * k]))
    assert total_runs(states) == (k, counted.count(True), counted.count(False))


def test_total_runs_work_along_the_last_axis():
    states = np.random.default_rng(0).random((5, 30)) > 0.4
    assert np.array_equal(np.transpose(total_runs(states)), [total_runs(row) for row in states])


def test_no_total_run_bridges_a_gap():
    test = hp.run_test([0, 1, 1, 0, np.nan, 0, 0, 0, 1, 0, 1])
    assert (test.n, test.k, test.mean_above, test.mean_below, test.ties) == (10, 2, 1.5, 2.0, 6)


def test_exact_p_value_by_counting():
    # Of the 252 orders of five wet and five dry years, 2 have two runs and 8 have three.
    assert hp.run_test([1, 1, 0, 0, 0, 0, 0, 1, 1, 1]).p_value == pytest.approx(2 * 10 / 252)
    assert run_count_p_value([2, 6, 10], 5, 5) == pytest.approx([4 / 252, 1, 4 / 252])


def test_p_value_with_gaps_uses_the_moments_of_all_shuffles():
    x = np.array([1, 1, 0, 0, 0, 1, np.nan, 0, np.nan, np.nan, 0, 0, 0, 0, np.nan, 1, 1])
    present = np.flatnonzero(~np.isnan(x))
    crossings = []
    for wet in itertools.combinations(present, 5):
        crossings.append(np.nansum(np.abs(np.diff(0 * x + np.isin(range(len(x)), wet)))))
    expected = 2 * stats.norm.cdf(2.5, np.mean(crossings), np.std(crossings))
    assert hp.run_test(x).p_value == pytest.approx(expected)


def test_p_value_keeps_its_size_with_gaps_and_mostly_zero_flows():
    rng = np.random.default_rng(4)
    flows = np.maximum(rng.standard_normal((600, 120)) - 0.5, 0)
    flows[:, ::12] = np.nan
    assert 0.01 < np.mean([hp.run_test(x).p_value < 0.05 for x in flows]) < 0.07


def test_persistence_is_found_and_whitening_removes_it():
    x = hp.gaussian_ar1(0.5, 20_000, rng=5)
    test = hp.run_test(x)
    # Sheppard: the median is crossed upwards at the rate arccos(rho) / 2 pi = 1/6.
    assert test.mean == pytest.approx(6, rel=0.03)
    assert test.outside and test.p_value < 1e-10
    assert hp.run_test(hp.whiten(x)).mean == pytest.approx(4, rel=0.03)


def test_two_level_mean_by_hand():
    # Above the 0.7 quantile, 7.3: (8, 9) and (10). At or below the 0.3 quantile, 3.7: (1, 2, 3).
    test = hp.two_level_test([8, 9, 4, 1, 2, 3, 5, 10, 6, 7], 0.7)
    assert (test.k, test.mean, test.expected) == (1.5, 2, pytest.approx(1 / 0.7))


@pytest.mark.parametrize("x", [[1.0], [3, 3, 3, 3], [1, 2, 3, 4], [1, 5, np.nan, 1, 5]])
def test_a_series_without_a_total_run_is_refused(x):
    with pytest.raises(ValueError, match="no total run"):
        hp.run_test(x)


def test_two_level_test_refuses_a_constant_series():
    with pytest.raises(ValueError, match="no wet run"):
        hp.two_level_test([3, 3, 3])


@pytest.mark.parametrize(
    ("river", "wet_years", "k", "means"),
    # Table 6.3, at the levels that give it. The paper has the Göta's two means the other way round.
    [
        ("gota", 75, 27, (2.778, 2.704)),
        ("st-lawrence", 49, 12, (3.583, 3.917)),
        ("mississippi-st-louis", 46, 18, (2.389, 2.500)),
    ],
)
def test_the_papers_rivers(reference, river, wet_years, k, means):
    flow = hp.read_record(reference / "records" / f"tsdl-{river}.csv").flow
    test = hp.run_test(flow, 1 - (wet_years - 0.5) / (len(flow) - 1))
    assert (test.k, (test.mean_above, test.mean_below)) == (k, pytest.approx(means, abs=0.001))


def test_the_rhine_is_printed_with_its_unfinished_pair(reference):
    found = hp.runs(hp.read_record(reference / "records" / "tsdl-rhine.csv").flow)
    assert len(found.above) == len(found.below) == 37
    assert found.above.length.mean() + found.below.length.mean() == pytest.approx(4.054, abs=0.001)


@pytest.mark.parametrize(
    ("river", "k", "mean"),
    # Table 6.3. The Göta's is scanned as 4.054, which is not the sum of its wet and dry means.
    [("mississippi-st-louis", 23, 3.913), ("st-lawrence", 22, 4.181), ("gota", 33, 4.454)],
)
def test_the_papers_rivers_whitened(reference, river, k, mean):
    flow = hp.read_record(reference / "records" / f"tsdl-{river}.csv").flow
    test = hp.run_test(hp.whiten(flow, flow.autocorr()))
    assert (test.k, test.mean, test.outside) == (k, pytest.approx(mean, abs=0.001), False)


def test_years_with_no_neighbour_are_not_taken_for_short_runs():
    with pytest.raises(hp.InsufficientData, match="unbroken"):
        hp.two_level_test(hp.bundled("nile-aswan").flow.iloc[::2])
    assert hp.two_level_test([1, 9] * 10).mean == 1
