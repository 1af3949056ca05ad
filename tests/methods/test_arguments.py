import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hydropersist as hp
from hydropersist.methods.arguments import one_count, one_number, whole_steps

NILE = hp.bundled("nile-aswan")
TAKE_ONE_NUMBER = {
    "q": lambda value: hp.runs(NILE, q=value),
    "level": lambda value: hp.runs(NILE, level=value),
    "alpha": lambda value: hp.hurst_test(NILE, alpha=value),
    "rho": lambda value: hp.gaussian_ar1(value, 10),
    "hurst": hp.HurstKolmogorov,
    "return_period": lambda value: hp.design_low_flow(NILE, value),
    "samples": lambda value: hp.simulate_hurst(10, value, draw=np.ones),
}


@pytest.mark.parametrize("name", TAKE_ONE_NUMBER)
@pytest.mark.parametrize("value", [np.array([0.2, 0.4]), np.nan], ids=["array", "nan"])
def test_what_is_not_one_number_is_refused_by_its_name(name, value):
    with pytest.raises(ValueError, match=f"^{name} must") as refusal:
        TAKE_ONE_NUMBER[name](value)
    assert not isinstance(refusal.value, hp.InsufficientData)


def accepts(check, *arguments):
    try:
        check(*arguments)
    except ValueError:
        return False
    return True


@given(st.floats() | st.integers(-4, 4))
def test_the_checks_accept_just_what_they_say(value):
    is_count = value >= 2 and float(value).is_integer()
    assert accepts(one_count, value, "n", 2) == accepts(whole_steps, [3, value], "n", 2) == is_count
    assert accepts(one_number, value, "rho", -1, 1) == (abs(value) < 1)


def test_single_precision_does_not_leak_into_a_result():
    assert type(one_number(np.float32(0.1), "rho")) is float


def test_a_fractional_number_of_samples_is_refused():
    with pytest.raises(ValueError, match="samples must be one whole number"):
        hp.hurst_test(NILE, samples=400.5)
