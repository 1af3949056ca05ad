import numpy as np
import pytest
from scipy import special, stats

from hydropersist import gaussian_ar1, lag_one, low_flow_quantile
from hydropersist.methods.intervals import _quantiles, lag_one_interval, quantile_interval


@pytest.mark.parametrize("n", [20, 100])
@pytest.mark.parametrize("rho", [-0.2, 0, 0.6])
def test_lag_one_limits_hold_the_truth_nine_times_in_ten(n, rho):
    limits = np.array([lag_one_interval(r1, n - 1) for r1 in lag_one(gaussian_ar1(rho, (1000, n), rng=1))])
    assert np.mean((limits[:, 0] < rho) & (rho < limits[:, 1])) == pytest.approx(0.9, abs=0.04)


@pytest.mark.parametrize("dry", [0, 0.05])
def test_quantile_limits_hold_the_truth_of_a_persistent_river(dry):
    generator, p = np.random.default_rng(2), 0.2

    def flow(chance):
        return np.where(chance > dry, 10 ** (stats.pearson3.ppf((chance - dry) / (1 - dry), -0.3) / 4), 0)

    records = flow(special.ndtr(gaussian_ar1(0.5, (100, 60), generator)))
    limits = np.array([quantile_interval(each, p, rho=0.5, samples=100, rng=generator) for each in records])
    # The standard error of a rate of 90% in 100 records is 3%.
    assert 0.78 < np.mean((limits[:, 0] < flow(p)) & (flow(p) < limits[:, 1])) < 0.99


def test_persistence_widens_the_limits_of_the_median_as_it_does_those_of_a_mean():
    flows = np.exp(np.random.default_rng(3).normal(size=400))
    widths = [np.ptp(np.log(quantile_interval(flows, 0.5, rho=rho, samples=4000, rng=4))) for rho in (0, 0.6)]
    # In units of sd^2 / n: the mean has variance (1 + rho) / (1 - rho), and the skew adds
    # (1 + rho^3) / (1 - rho^3) / 6.
    variances = [(1 + rho) / (1 - rho) + (1 + rho**3) / (1 - rho**3) / 6 for rho in (0, 0.6)]
    assert widths == pytest.approx(
        2 * 1.645 * np.log(flows).std() * np.sqrt(np.array(variances) / 400), rel=0.06
    )


def test_simulated_records_are_fitted_as_the_observed_one_is():
    records, p = np.random.default_rng(5).normal(1, size=(30, 20)).clip(0), np.array([0.1, 0.2, 0.99])
    expected = [[low_flow_quantile(record, each) for each in p] for record in records]
    np.testing.assert_allclose(_quantiles(records, p), expected, rtol=1e-10)


def test_limits_need_enough_values_that_vary():
    with pytest.raises(ValueError, match="5 pairs"):
        lag_one_interval(0.2, 3)
    with pytest.raises(ValueError, match="all equal"):
        quantile_interval([2.0] * 10, 0.1)
