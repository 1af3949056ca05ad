import numpy as np
import pytest
from scipy import integrate, special

from hydropersist.methods.persistence import autorun_coefficient, douglas_autorun


@pytest.mark.parametrize("p", [1e-6, 1e-4, 0.002, 0.05, 0.24, 0.5, 0.99])
@pytest.mark.parametrize("rho", [-0.9, -0.5, 0, 0.3, 0.9, 0.999])
def test_autorun_is_the_double_integral(rho, p):
    # Douglas et al. (2002), Eq. 15, with the inner integral done by the normal distribution function.
    level, shock = -special.ndtri(p), np.sqrt(1 - rho**2)

    def integrand(x):
        return np.exp(-x * x / 2) / np.sqrt(2 * np.pi) * special.ndtr((rho * x - level) / shock)

    both = integrate.quad(integrand, level, level + 12, points=[level + shock], epsabs=0, epsrel=1e-12)[0]
    assert autorun_coefficient(p, rho) == pytest.approx(both / p, rel=1e-10, abs=0)


def test_approximation_is_exact_without_persistence():
    assert douglas_autorun(0.03, 0) == pytest.approx(0.03)


def test_approximation_is_close_at_the_median():
    assert douglas_autorun(0.5, 0.5) == pytest.approx(2 / 3, rel=0.04)  # the paper's bound; Sheppard's value


def test_approximation_refuses_negative_correlation():
    with pytest.raises(ValueError, match="rho from 0"):
        douglas_autorun(0.1, -0.2)
