"""The test of a network of flood records, which lives in the notebook on Hurst's K."""

import ast
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

import hydropersist as hp
from hydropersist.files import NOTEBOOKS


@pytest.fixture(scope="module")
def shuffle_test():
    names = {"normal_scores", "k_and_excess", "shuffle_test"}
    script = ast.parse((NOTEBOOKS / "wu1997_hurst.py").read_text(encoding="utf-8"))
    script.body = [node for node in script.body if isinstance(node, ast.FunctionDef) and node.name in names]
    space = {"np": np, "hp": hp, "special": special, "stats": stats}
    exec(compile(script, "wu1997_hurst.py", "exec"), space)
    return lambda floods, shuffles=200: space["shuffle_test"](floods, shuffles, np.random.default_rng(1))


def test_p_value_is_the_share_of_all_orders_with_as_high_a_k(shuffle_test):
    floods = np.array([3, 1, 2, 6, 7, 4, 5.0])
    scores = stats.norm.ppf(floods / 8)
    every_k = hp.hurst_k(list(permutations(scores)))
    # Many orders have the same K, and rounding may put those on either side.
    low, high = (np.mean(every_k >= hp.hurst_k(scores) + slack) for slack in (1e-9, -1e-9))
    with_gaps = np.insert(floods, [0, 3], np.nan)
    assert low - 0.01 < shuffle_test(with_gaps[None], 20_000)[0, 0, 0] < high + 0.01


@pytest.mark.parametrize(("rho", "test", "low", "high"), [(0, 0, 3, 7), (0.5, 1, 3, 8), (0.5, 0, 45, 60)])
def test_only_k_beyond_r1_keeps_its_size_under_short_memory(shuffle_test, rho, test, low, high):
    floods = np.exp(2 * hp.gaussian_ar1(rho, (1, 1_000, 50), np.random.default_rng(2)))
    assert low < 100 * np.mean(shuffle_test(floods)[0, test, :, 0] <= 0.05) < high


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.permutations(range(1, 21)))
def test_gauges_that_rise_and_fall_together_share_every_p_value(shuffle_test, order):
    p = shuffle_test(np.array([order, np.exp(order)]))
    np.testing.assert_array_equal(p[0], p[1])
