import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hydropersist as hp


@given(st.integers(0, 1000), st.integers(1, 5))
def test_equals_numpys_correlogram(seed, lag):
    x = np.random.default_rng(seed).lognormal(size=30)
    products = np.correlate(x - x.mean(), x - x.mean(), "full")[29:]
    assert hp.autocorrelation(x, lag) == pytest.approx(products[lag] / products[0])


def test_gaps_neither_bridge_nor_dilute():
    rng = np.random.default_rng(0)
    x = hp.gaussian_ar1(0.6, 100_000, rng)
    x[rng.random(x.size) < 0.3] = np.nan
    assert hp.lag_one(x) == pytest.approx(0.6, abs=0.015)


def test_a_constant_series_has_no_correlation():
    assert np.isnan(hp.lag_one([0.1] * 7))


def test_two_values_are_too_few():
    with pytest.raises(ValueError, match="over 2 values"):
        hp.lag_one([1, 2])
