"""Joint probabilities, and the models' run lengths against routes that share no code with them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import hydropersist as hp
from hydropersist.methods.persistence import AR1, Independent, TwoStateMarkov
from hydropersist.methods.runs.joint import joint_probabilities
from hydropersist.methods.runs.tetrachoric import tetrachoric_sums

STEPS = np.arange(1, 9)


@pytest.mark.parametrize("rho", [-0.8, 0.1, 0.5, 0.99])
def test_arcsine_formulas_at_the_median(rho):
    table = joint_probabilities(AR1(rho), 0.5, 3)
    one, two = np.arcsin([rho, rho**2])
    assert table[0, 2] == pytest.approx(1 / 4 + one / (2 * np.pi), abs=1e-12)  # Sheppard
    assert table[0, 3] == pytest.approx(1 / 8 + (2 * one + two) / (4 * np.pi), abs=1e-12)  # David
    assert table[2, 1] == pytest.approx(1 / 8 - two / (4 * np.pi), abs=1e-12)  # David, with signs changed
    assert AR1(rho).run_length(0.5).mean() == pytest.approx(np.pi / np.arccos(rho), rel=1e-10)


def test_against_scipy_multivariate_normal():
    rho, q, sign = 0.6, 0.3, np.array([1, 1, -1, -1])
    covariance = rho ** np.abs(np.subtract.outer(range(4), range(4))) * np.outer(sign, sign)
    expected = stats.multivariate_normal(cov=covariance, seed=1).cdf(sign * stats.norm.ppf(q))
    assert joint_probabilities(AR1(rho), q)[2, 2] == pytest.approx(expected, abs=3e-5)


@settings(derandomize=True, max_examples=30, deadline=None)
@given(st.floats(-0.7, 0.7), st.floats(0.02, 0.98), st.integers(0, 6), st.integers(0, 6))
def test_the_series_reaches_the_quadrature_within_its_bound(rho, q, k, j):
    error = np.abs(tetrachoric_sums(rho, q, k, j, 80) - joint_probabilities(AR1(rho), q, 6)[k, j])
    assert (error <= abs(rho) ** np.arange(1, 82) / (1 - abs(rho)) + 1e-12).all()


def test_the_highest_order_is_still_accurate():
    exact = joint_probabilities(AR1(0.9), 0.1)[3, 4]
    assert tetrachoric_sums(0.9, 0.1, 3, 4, 200)[-1] == pytest.approx(exact, abs=1e-10)


def test_second_order_is_mcfaddens_formula():
    # Eq. 2.41 for four values: three pairs at lag 1, two at lag 2, and one product of separate pairs.
    rho = 0.3
    expected = (1 + 2 / np.pi * (3 * rho + 2 * rho**2) + 4 / np.pi**2 * rho**2) / 16
    assert tetrachoric_sums(rho, 0.5, 0, 4, 2)[-1] == pytest.approx(expected)


@pytest.mark.parametrize("model", [Independent(), TwoStateMarkov(0.6), AR1(0.6), AR1(-0.5)])
def test_identities_of_chapter_three(model):
    table, mirrored = joint_probabilities(model, 0.3, 120), joint_probabilities(model, 0.7, 120)
    assert table == pytest.approx(mirrored.T, abs=1e-12)  # Eq. 3.44, with time reversed
    assert table[1, :-1] == pytest.approx(-np.diff(table[0]), abs=1e-12)  # Eq. 3.34
    for side, joint in [("above", table), ("below", mirrored)]:
        first, typical = model.run_length(0.3, side, first=True), model.run_length(0.3, side)
        assert first.sf(STEPS - 1) == pytest.approx(joint.sum(axis=0)[STEPS], abs=1e-9)  # Eq. 3.1
        assert typical.sf(STEPS - 1) == pytest.approx(joint[1, STEPS] / joint[1, 1], abs=1e-12)


def test_independent_values_multiply():
    expected = np.outer(0.3 ** np.arange(5), 0.7 ** np.arange(5))
    assert joint_probabilities(Independent(), 0.3, 4) == pytest.approx(expected)
    assert joint_probabilities(AR1(0), 0.3, 4) == pytest.approx(expected)


@pytest.mark.parametrize("side", ["above", "below"])
def test_typical_runs_against_simulation(side):
    found = getattr(hp.runs(hp.gaussian_ar1(0.8, 600_000, rng=1), level=stats.norm.ppf(0.3)), side)
    expected = AR1(0.8).run_length(0.3, side).sf(STEPS - 1)
    assert found.share_at_least(STEPS) == pytest.approx(expected, abs=4 * 0.5 / np.sqrt(len(found)))


def test_first_runs_against_simulation():
    above = hp.gaussian_ar1(0.7, (20_000, 80), rng=2) > stats.norm.ppf(0.4)
    following = np.minimum(above.argmax(axis=1)[:, None] + STEPS - 1, 79)
    lasted = np.take_along_axis(above, following, axis=1).cumprod(axis=1).mean(axis=0)
    first, typical = (AR1(0.7).run_length(0.4, first=flag).sf(STEPS - 1) for flag in (True, False))
    assert lasted == pytest.approx(first, abs=0.014)  # four standard errors
    assert np.abs(lasted - typical).max() > 0.04


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: joint_probabilities(0.5, 0.5), "use AR1"),
        (lambda: joint_probabilities(AR1(0.5), 50), "between 0 and 1"),
        (lambda: joint_probabilities(AR1(0.5), 0.5, 0), "1 or more"),
        (lambda: tetrachoric_sums(1, 0.5, 1, 1, 2), "above -1 and below 1"),
        (lambda: tetrachoric_sums(0.5, 0.5, -1, 1, 2), "one whole number"),
        (lambda: tetrachoric_sums(0.5, 0.5, 1, 1, 500), "at most 200"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
