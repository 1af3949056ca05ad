import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from hydropersist.methods.persistence import StepDistribution

stays = st.lists(st.floats(0.3, 0.95), min_size=1, max_size=8)


@pytest.mark.parametrize("p", [1e-9, 0.1, 0.9])
@pytest.mark.parametrize("entries", [1, 4])
def test_constant_hazard_is_scipys_geometric(p, entries):
    ours, theirs = StepDistribution(np.log1p([-p] * entries)), stats.geom(p)
    steps = np.array([[-3, 0, 0.5, 1], [2, 2.5, 40, np.nan]])
    for method in ("pmf", "cdf", "sf", "logsf"):
        assert_allclose(getattr(ours, method)(steps), getattr(theirs, method)(steps), rtol=1e-12)
    levels = [0, 1e-12, 0.3, 0.9995, 1]
    assert_array_equal(ours.ppf(levels), theirs.ppf(levels))
    for method in ("mean", "var", "std", "median"):
        assert getattr(ours, method)() == pytest.approx(getattr(theirs, method)())
    assert (ours.cdf(np.inf), ours.sf(np.inf), ours.pmf(np.inf)) == (1, 0, 0)


@given(stays)
def test_moments_are_sums_over_the_mass(stay):
    distribution, steps = StepDistribution(np.log(stay)), np.arange(1, 2000)
    mass = distribution.pmf(steps)
    assert_allclose(np.cumsum(mass), distribution.cdf(steps))
    assert distribution.mean() == pytest.approx(mass @ steps)
    assert distribution.var() == pytest.approx(mass @ steps**2 - (mass @ steps) ** 2)


@given(stays)
def test_quantiles_invert_the_distribution_function(stay):
    distribution, steps = StepDistribution(np.log(stay)), np.arange(1, 13)
    assert_array_equal(distribution.ppf(distribution.cdf(steps)), steps)
    assert_array_equal(distribution.ppf(np.nextafter(distribution.cdf(steps), 1)), steps + 1)
    assert_allclose(distribution.interpolated_ppf(distribution.interpolated_cdf(steps - 0.3)), steps - 0.3)


def test_a_count_with_an_upper_end():
    one_or_two = StepDistribution(np.array([np.log(0.5), -np.inf]))
    assert_allclose(one_or_two.pmf([1, 2, 3]), [0.5, 0.5, 0])
    assert_array_equal(one_or_two.ppf([0.4, 0.6, 1]), [1, 2, 2])
    assert_allclose([one_or_two.mean(), one_or_two.var()], [1.5, 0.25])
    assert_allclose(one_or_two.from_arbitrary_start.pmf([1, 2, 3]), [2 / 3, 1 / 3, 0])


@pytest.mark.parametrize("level", [-0.1, 1.1, np.nan])
def test_quantile_needs_a_probability(level):
    with pytest.raises(ValueError, match="from 0 to 1"):
        StepDistribution(np.log([0.5])).ppf(level)
