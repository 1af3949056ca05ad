import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hydropersist as hp

gappy = st.lists(st.sampled_from([0.0, 1.0, 2.0, 3.0, np.nan]), min_size=1, max_size=30).filter(
    lambda values: not np.isnan(values).all()
)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(gappy, st.sampled_from([-1, 1, 1.5, 3]))
def test_runs_agree_with_grouping_by_hand(values, level):
    groups = [
        (k, list(g)) for k, g in itertools.groupby(values, lambda v: None if np.isnan(v) else v > level)
    ]
    sides = [None, *(side for side, _ in groups), None]
    expected = [
        (side, len(group), sum(abs(v - level) for v in group), None not in (sides[i], sides[i + 2]))
        for i, (side, group) in enumerate(groups)
        if side is not None
    ]
    found = hp.runs(values, level=level)
    assert list(zip(found.is_above, found.length, found.sum, found.complete, strict=True)) == expected
    assert found.length.sum() == found.n
    assert found.ties == values.count(level)
    assert hp.runs(values, level=level, ends="drop").start.tolist() == found.start[found.complete].tolist()


def test_runs_at_a_quantile_do_not_depend_on_the_distribution():
    z = hp.gaussian_ar1(0.4, 200, rng=1)
    assert hp.runs(z, 0.3).length.tolist() == hp.runs(np.exp(z), 0.3).length.tolist()
    assert hp.runs(z, 0.3).below.length.sum() == 60


def test_share_of_long_runs():
    found = hp.runs([0, 1, 0, 0, 1, 0, 0, 0], level=0.5)
    assert found.below.share_at_least([1, 2, 3, 4]) == pytest.approx([1, 2 / 3, 1 / 3, 0])
    assert np.isnan(hp.runs([2, 2, 2]).above.share_at_least(1))


def test_whitening_recovers_the_shocks():
    shocks = np.random.default_rng(3).standard_normal(5000)
    flows = 100 + 20 * hp.gaussian_ar1(0.7, 5000, rng=3)
    assert np.corrcoef(hp.whiten(flows, 0.7), shocks[1:])[0, 1] == pytest.approx(1)
    assert hp.whiten(flows) == pytest.approx(shocks[1:], abs=0.2)


def test_whitening_does_not_bridge_a_gap():
    assert np.isnan(hp.whiten([1, 3, np.nan, 2, 5], 0.5)).tolist() == [False, True, True, False]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hp.runs([]), "no values"),
        (lambda: hp.runs([np.nan]), "no values"),
        (lambda: hp.runs([[1, 2], [3, 4]]), "one series"),
        (lambda: hp.runs([1, np.inf]), "infinite"),
        (lambda: hp.runs([1, 2], 50), "between 0 and 1"),
        (lambda: hp.runs([1, 2], level=np.nan), "finite"),
        (lambda: hp.runs([1, 2], ends="both"), "one of keep, drop"),
        (lambda: hp.whiten([2, 2, 2]), "all equal"),
        (lambda: hp.whiten([1, 2, 3], 1), "between -1 and 1"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
