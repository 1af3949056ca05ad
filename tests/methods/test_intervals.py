import numpy as np
import pytest

from hydropersist import gaussian_ar1, lag_one
from hydropersist.methods.arrays import InsufficientData
from hydropersist.methods.intervals import lag_one_interval


@pytest.mark.parametrize("n", [20, 100])
@pytest.mark.parametrize("rho", [-0.2, 0, 0.6])
def test_lag_one_limits_hold_the_truth_nine_times_in_ten(n, rho):
    limits = np.array([lag_one_interval(r1, n - 1) for r1 in lag_one(gaussian_ar1(rho, (1000, n), rng=1))])
    assert np.mean((limits[:, 0] < rho) & (rho < limits[:, 1])) == pytest.approx(0.9, abs=0.04)


def test_limits_need_five_pairs():
    with pytest.raises(InsufficientData, match="5 pairs"):
        lag_one_interval(0.2, 3)
