"""The AR(1) model against other ways to the same numbers, over its whole stated range."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, linalg, special, stats

import hydropersist as hp

RHOS = [-0.9, -0.5, 0.0, 0.3, 0.75, 0.95, 0.995, 0.999]
PS = [1e-6, 1e-4, 0.01, 0.1, 0.5, 0.9, 0.99, 1 - 1e-6]


class Panels:
    """A second solver that shares no step with the first: composite panels, plain stepping, linear solves."""

    def __init__(self, rho, p):
        level, shock = -special.ndtri(p), np.sqrt(1 - rho**2)
        edges = np.arange(level, min(level, 0) - 10 - 4 * shock, -4 * shock)
        edges = np.insert(edges, 1, level - shock * np.array([0.25, 1, 2]))
        nodes, weights = np.polynomial.legendre.leggauss(16)
        half = -np.diff(edges)[:, None] / 2
        x, w = (edges[1:, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()
        self.x, self.w = x, w
        self.start = w * np.exp(-(x**2) / 2) / np.sqrt(2 * np.pi)
        squares = np.minimum(((x - rho * x[:, None]) / shock) ** 2, 1200)
        self.matrix = w * np.exp(-squares / 2) / (shock * np.sqrt(2 * np.pi))
        self.exit = special.ndtr((rho * x - level) / shock)
        self.factors = linalg.lu_factor(np.eye(len(x)) - self.matrix)

    def solve(self, right):
        """(I - matrix)^-1 right, refined with a residual in which rare exits do not cancel."""
        m = linalg.lu_solve(self.factors, right)
        for _ in range(2):
            residual = right - self.exit * m - (self.matrix * (m[:, None] - m)).sum(axis=1)
            m = m + linalg.lu_solve(self.factors, residual)
        return m

    def extra_steps(self, start):
        """Mean and variance of the count of safe steps, the first having weights `start`."""
        once = self.solve(np.ones(len(start)))
        mean = start @ once
        return mean, start @ (2 * self.solve(once) - once) - mean**2

    def stepped(self, start, steps):
        """P(still safe) and P(failing at the next step) for each of `steps` steps."""
        rows = []
        for _ in range(steps):
            rows.append((start.sum(), start @ self.exit))
            start = np.maximum(start @ self.matrix, 1e-300)
        return np.transpose(rows)


@pytest.mark.parametrize("p", PS)
@pytest.mark.parametrize("rho", RHOS)
def test_whole_range_against_a_second_solver(rho, p):
    model, other = hp.AR1(rho), Panels(rho, p)
    wait, between = model.waiting_time(p), model.interarrival_time(p)
    after_failure = other.start * other.exit / p
    steps = np.arange(1, 31)
    for distribution, start in [(wait, other.start), (between, after_failure)]:
        mean, variance = other.extra_steps(start)
        assert_allclose([distribution.mean(), distribution.var()], [1 + mean, variance], rtol=1e-9)
        safe, failing = other.stepped(start, len(steps))
        assert_allclose(distribution.sf(steps), safe, rtol=1e-9, atol=1e-200)
        assert_allclose(distribution.pmf(steps + 1), failing, rtol=1e-9, atol=1e-200)
    risks = p + np.cumsum(other.stepped(other.start, len(steps))[1])
    assert_allclose(model.risk(p, steps + 1), risks, rtol=1e-9)
    later = after_failure @ other.matrix
    assert_allclose(model.waiting_time(p, 2).mean(), other.extra_steps(later / later.sum())[0], rtol=1e-9)
    # Kac's theorem (Volpi et al., 2015, Appendix B), which the method nowhere imposes.
    assert_allclose(between.mean(), 1 / p, rtol=1e-9)


@pytest.mark.parametrize("p", PS)
@pytest.mark.parametrize("rho", RHOS)
def test_three_steps_against_adaptive_quadrature(rho, p):
    # Given the middle of three values, its neighbours are independent.
    level, shock = -special.ndtri(p), np.sqrt(1 - rho**2)

    def both_neighbours(sign):
        def integrand(x):
            return np.exp(-x * x / 2) * special.ndtr(sign * (level - rho * x) / shock) ** 2

        breaks = level - shock * np.array([0.1, 1, 3, 10])
        area = integrate.quad(integrand, level - 16, level, points=breaks, epsabs=0, epsrel=1e-12, limit=200)
        return area[0] / np.sqrt(2 * np.pi)

    assert_allclose(hp.AR1(rho).survival(p, 3), both_neighbours(1), rtol=1e-9, atol=1e-200)
    assert_allclose(hp.AR1(rho).interarrival_time(p).pmf(2), both_neighbours(-1) / p, rtol=1e-9)


@pytest.mark.parametrize("rho", RHOS)
def test_arcsine_laws_at_the_median(rho):
    sheppard = 1 / 4 + np.arcsin(rho) / (2 * np.pi)
    david = 1 / 8 + (2 * np.arcsin(rho) + np.arcsin(rho**2)) / (4 * np.pi)
    assert_allclose(hp.AR1(rho).survival(0.5, [0, 1, 2, 3]), [1, 0.5, sheppard, david], rtol=1e-10)
    assert_allclose(hp.AR1(rho).run_length(0.5).mean(), np.pi / np.arccos(rho), rtol=1e-10)


@pytest.mark.parametrize(
    ("rho", "p", "wait", "risk", "soon"),
    [  # computed apart from this package, by Nystrom's method on composite panels
        (0.75, 0.1, 21.5837118808, 0.896551156519, 0.7466817417),
        (0.8, 0.1, 25.3193493566, 0.854890467489, 0.7728581614),
        (0.99, 0.01, 2140.23042201, 0.0405562742163, 0.9312336888),
    ],
)
def test_reference_values(rho, p, wait, risk, soon):
    model = hp.AR1(rho)
    ours = [model.waiting_time(p).mean(), model.risk(p, 50), model.interarrival_time(p).cdf(10)]
    assert_allclose(ours, [wait, risk, soon], rtol=1e-10)


def test_reference_wait_after_ten_steps():
    assert hp.AR1(0.75).waiting_time(0.1, elapsed=10).mean() == pytest.approx(23.354445, abs=1e-6)


@pytest.mark.parametrize("rho", [-0.7, 0.8])
def test_five_steps_against_scipy(rho):
    normal = stats.multivariate_normal(cov=linalg.toeplitz(rho ** np.arange(5)), seed=1)
    assert hp.AR1(rho).survival(0.2, 5) == pytest.approx(normal.cdf([special.ndtri(0.8)] * 5), abs=5e-5)


@pytest.mark.parametrize(("rho", "q"), [(0.8, 0.7), (0.5, 0.5), (-0.6, 0.3)])
def test_first_run_against_simulation(rho, q):
    above = hp.gaussian_ar1(rho, (20_000, 200), rng=1970) > special.ndtri(q)
    begun = np.maximum.accumulate(above, axis=1)
    lengths = (above & ~np.maximum.accumulate(begun & ~above, axis=1)).sum(axis=1)
    first = hp.AR1(rho).run_length(q, "above", first=True)
    assert abs(lengths.mean() - first.mean()) < 4 * first.std() / np.sqrt(len(lengths))
    assert abs((lengths == 1).mean() - first.pmf(1)) < 4 * 0.5 / np.sqrt(len(lengths))


@pytest.mark.parametrize("q", [1e-4, 0.1, 0.5, 0.99])
@pytest.mark.parametrize("rho", [-0.9, 0.5, 0.995])
def test_first_run_against_the_second_solver(rho, q):
    # Saldarriaga & Yevjevich (1970), Eq. 3.1. By reversibility the sum over k is the density of a value
    # above the level times the mean count of values below it that come directly before.
    above, below, shock = Panels(rho, q), Panels(rho, 1 - q), np.sqrt(1 - rho**2)
    crossing = stats.norm.pdf(below.x, -rho * above.x[:, None], shock) * below.w
    start = above.start * (1 + crossing @ below.solve(np.ones(len(below.x))))
    first = hp.AR1(rho).run_length(q, "above", first=True)
    mean, variance = above.extra_steps(start @ above.matrix)
    assert_allclose([start.sum(), first.mean(), first.var()], [1, 1 + mean, variance], rtol=1e-9)


def test_waits_against_simulation():
    failed = hp.gaussian_ar1(0.75, (20_000, 400), rng=2015) > special.ndtri(0.9)
    wait = hp.AR1(0.75).waiting_time(0.1)
    assert abs(failed.argmax(axis=1).mean() + 1 - wait.mean()) < 4 * wait.std() / np.sqrt(len(failed))


def test_far_quantile_of_a_rare_event():
    # The wait for so rare an event is exponential but for its first few hundred steps.
    wait = hp.AR1(0.9).waiting_time(1e-6)
    assert wait.ppf(0.99) == pytest.approx(wait.mean() * np.log(100), rel=1e-4)
