"""What all models share. Equation numbers are those of Volpi et al. (2015), whose p is our 1 - p."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import hydropersist as hp
from hydropersist.methods.persistence import SurvivalModel

rhos, ps = st.floats(-0.9, 0.98), st.floats(1e-4, 0.99)
models = st.builds(hp.AR1, rhos) | st.builds(hp.TwoStateMarkov, rhos) | st.just(hp.Independent())
STEPS = np.arange(1, 9)


class Tabulated(SurvivalModel):
    def __init__(self, table):
        self.table = table

    def survival_table(self, p):
        return self.table(p)


@given(models, ps, st.integers(0, 5))
def test_identities_of_the_appendices(model, p, elapsed):
    wait, between = model.waiting_time(p), model.interarrival_time(p)
    assert between.mean() == pytest.approx(1 / p, rel=1e-9)  # B3
    assert_allclose(wait.pmf(STEPS), p * between.pmf(STEPS) + wait.pmf(STEPS + 1), rtol=1e-9)  # A2
    later = model.waiting_time(p, elapsed)
    assert_allclose(later.pmf(STEPS) * wait.pmf(elapsed + 1), p * between.pmf(STEPS + elapsed))  # A1
    assert wait.mean() == pytest.approx(p / 2 * (between.var() + 1 / p**2 + 1 / p), rel=1e-9)  # A8
    assert_allclose(model.risk(p, STEPS) + model.survival(p, STEPS), 1)
    assert model.risk(p, 0) == 0
    assert model.risk(p, 3, elapsed=0) == between.cdf(3)


@given(models, st.floats(0.01, 0.99))
def test_runs_share_out_the_time(model, q):
    above, below = model.run_length(q, "above").mean(), model.run_length(q, "below").mean()
    assert below / (above + below) == pytest.approx(q, rel=1e-9)


@given(models, ps)
def test_design_probability_inverts_the_mean_wait(model, p):
    assert model.design_probability(model.waiting_time(p).mean()) == pytest.approx(p, rel=1e-9)


@pytest.mark.parametrize("model", [hp.Independent(), hp.TwoStateMarkov(0), hp.AR1(0)], ids=repr)
@pytest.mark.parametrize("p", [1e-6, 0.03, 0.99])
def test_no_correlation_gives_the_textbook(model, p):
    runs = [model.run_length(p, first=first) for first in (False, True)]
    for steps in [model.waiting_time(p), model.waiting_time(p, elapsed=10**9), *runs]:
        assert_allclose(steps.pmf(STEPS), stats.geom.pmf(STEPS, p), rtol=1e-9)
    assert model.equivalent_return_period(p) == pytest.approx(1 / p, rel=1e-9)
    assert model.design_probability(1 / p) == pytest.approx(p, rel=1e-9)


@pytest.mark.parametrize(("rho", "failure"), [(0.75, 0.1), (0.5, 0.7), (-0.5, 0.3), (0.99, 0.001)])
def test_chain_has_the_papers_closed_forms(rho, failure):
    p, chain = 1 - failure, hp.TwoStateMarkov(rho)
    q = stats.multivariate_normal(cov=[[1, rho], [rho, 1]]).cdf([stats.norm.ppf(p)] * 2)
    wait, later, between = (chain.waiting_time(failure, elapsed) for elapsed in (None, 3, 0))
    assert_allclose([wait.mean(), later.mean()], [1 + p**2 / (p - q), p / (p - q)])  # 11, 14
    assert_allclose([wait.var(), later.var()], np.array([p**2 * (p - p**2 + q), p * q]) / (p - q) ** 2)
    assert_allclose(between.var(), p * (p - 2 * p**2 + q) / ((p - 1) ** 2 * (p - q)))
    assert_allclose(wait.cdf(STEPS), 1 - p * (q / p) ** (STEPS - 1))  # 12
    assert_allclose(later.pmf(STEPS), (q / p) ** (STEPS - 1) * (1 - q / p))  # 13
    assert_allclose(between.cdf(STEPS), 1 - (p - q) / (1 - p) * (q / p) ** (STEPS - 1))  # 17
    eq_20 = 1 + (np.log((1 - p) / (p - q)) + np.log(p) / (1 - p)) / np.log(q / p)
    within_first_step = np.log(p) / (1 - p) / np.log((p - q) / (1 - p))
    assert_allclose(chain.equivalent_return_period(failure), eq_20 if eq_20 >= 1 else within_first_step)


@pytest.mark.parametrize(("p", "printed", "unit"), [(0.5, 6.1, 0.1), (0.01, 327, 1)])
def test_chain_with_douglas_approximation(p, printed, unit):
    wait = hp.TwoStateMarkov(0.95, autorun="douglas").waiting_time(p)
    assert wait.mean() == pytest.approx(printed, abs=unit)  # Douglas et al. (2002), on their Fig. 4


@pytest.mark.parametrize(("exact", "length"), [(hp.TwoStateMarkov(0.7), 3), (hp.AR1(0.6), 60)])
def test_survival_alone_gives_the_rest(exact, length):
    model = Tabulated(lambda p: exact.survival(p, np.arange(length)))
    for ask in [
        lambda m: m.waiting_time(0.1).var(),
        lambda m: m.waiting_time(0.1, elapsed=4).mean(),
        lambda m: m.interarrival_time(0.1).pmf(STEPS),
        lambda m: m.run_length(0.3, "below").sf(STEPS),
        lambda m: m.risk(0.1, 200),
        lambda m: m.equivalent_return_period(0.1),
        lambda m: m.design_probability(10),
    ]:
        assert_allclose(ask(model), ask(exact), rtol=1e-8)
    with pytest.raises(ValueError, match="does not follow from S"):
        model.run_length(0.5, first=True)


def test_survival_counted_in_a_series_gives_its_own_gaps():
    # A failure, then gaps of 1, 1, 3 and 5 steps, round a circle of 10.
    counted = Tabulated(lambda p: np.array([10, 6, 4, 2, 1, 0, 0]) / 10)
    assert_allclose(counted.interarrival_time(0.4).pmf(range(1, 7)), [0.5, 0, 0.25, 0, 0.25, 0], atol=1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hp.AR1(1), "from -0.9 to 0.999"),
        (lambda: hp.AR1(np.nan), "from -0.9 to 0.999"),
        (lambda: hp.AR1(None), "from -0.9 to 0.999"),
        (lambda: hp.TwoStateMarkov(-0.5, "douglas"), "0 or more"),
        (lambda: hp.AR1(0.5).waiting_time(0.1).after(-1), "elapsed must be one whole"),
        (lambda: hp.TwoStateMarkov(-0.95), "from -0.9 to 0.999"),
        (lambda: hp.TwoStateMarkov(0.5, "sen"), "one of exact, douglas"),
        (lambda: hp.TwoStateMarkov(0.1, "douglas").waiting_time(0.9999), "no valid chain"),
        (lambda: hp.AR1(0.5).risk(1e-7, 10), "from 1e-06"),
        (lambda: hp.AR1(0.5).risk(10, 10), "strictly between"),
        (lambda: hp.AR1(0.5).risk([0.1, 0.2], 10), "one number"),
        (lambda: hp.AR1(0.5).risk(0.1, 2.5), "years must be a whole"),
        (lambda: hp.AR1(0.5).survival(0.1, -1), "steps must be a whole"),
        (lambda: hp.AR1(0.5).waiting_time(0.1, np.inf), "elapsed must be one whole"),
        (lambda: hp.AR1(0.5).run_length(0.5, "up"), "one of above, below"),
        (lambda: hp.AR1(0.5).design_probability(1), "above 1"),
        (lambda: hp.AR1(0.5).design_probability(1e9), "outside the range"),
        (lambda: Tabulated(lambda p: [1, 0.9, 0.5]).risk(0.1, 2), "fall by less"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("kind", [hp.AR1, hp.TwoStateMarkov])
def test_single_precision_arguments_lose_no_digits(kind):
    single, double = kind(np.float32(0.75)), kind(0.75)
    assert single.run_length(0.5, first=True).mean() == double.run_length(0.5, first=True).mean()
    assert single.equivalent_return_period(np.float32(0.125)) == double.equivalent_return_period(0.125)
