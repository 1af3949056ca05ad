import numpy as np
import pytest
from scipy import linalg, special, stats

import hydropersist as hp
from hydropersist.methods.synthetic import fgn_autocorrelation


@pytest.fixture(scope="module")
def model():
    return hp.HurstKolmogorov(0.75, horizon=1024, rng=0)


def agrees(estimate, expected, other_se=0.0):
    return np.all(np.abs(estimate.value - expected) < 4 * np.hypot(estimate.se, other_se))


def test_survival_equals_scipys_multivariate_normal(model):
    covariance = linalg.toeplitz(fgn_autocorrelation(0.75, range(6)))
    expected = stats.multivariate_normal.cdf([special.ndtri(0.9)] * 6, cov=covariance, rng=0)
    assert agrees(model.estimate(lambda m: m.survival(0.1, 6)), expected)


def test_mean_run_at_the_median_is_sheppards(model):
    assert agrees(model.estimate(lambda m: m.run_length(0.5).mean()), np.pi / np.arccos(model.rho))


def test_mean_interarrival_time_is_kacs(model):
    assert model.interarrival_time(0.1).mean() == pytest.approx(10, rel=1e-3)


def test_waits_and_first_runs_equal_those_of_series_made_by_cholesky(model):
    factor = linalg.cholesky(linalg.toeplitz(fgn_autocorrelation(0.75, range(300))))
    safe = np.random.default_rng(1).standard_normal((20_000, 300)) @ factor > 0
    waits = safe.argmin(axis=1) + 1
    start = safe.argmax(axis=1)
    first_runs = (~safe & (np.arange(300) > start[:, None])).argmax(axis=1) - start
    assert agrees(model.estimate(lambda m: m.waiting_time(0.5).mean()), waits.mean(), stats.sem(waits))
    ours = model.estimate(lambda m: m.run_length(0.5, first=True).mean())
    assert agrees(ours, first_runs.mean(), stats.sem(first_runs))


def test_hurst_one_half_is_independence():
    white = hp.HurstKolmogorov.from_rho(0, series=256, horizon=512, rng=0)
    assert agrees(white.estimate(lambda m: m.risk(0.1, [5, 25])), hp.Independent().risk(0.1, [5, 25]))
    assert white.design_probability(10) == pytest.approx(0.1, rel=0.02)


def test_the_standard_error_is_the_spread_between_seeds():
    runs = [
        hp.HurstKolmogorov(0.7, series=64, horizon=256, rng=seed).estimate(lambda m: m.risk(0.2, 10))
        for seed in range(60)
    ]
    spread = np.std([run.value for run in runs], ddof=1)
    assert np.mean([run.se for run in runs]) == pytest.approx(spread, rel=0.3)


@pytest.mark.parametrize(("p", "message"), [(1e-5, "raise series"), (0.002, "raise horizon")])
def test_what_the_simulation_cannot_answer_is_refused(model, p, message):
    with pytest.raises(ValueError, match=message):
        model.waiting_time(p)


@pytest.mark.parametrize(("elapsed", "message"), [(600, "raise series"), (5000, "raise horizon")])
def test_a_wait_longer_than_the_simulation_has_seen_is_refused(model, elapsed, message):
    with pytest.raises(ValueError, match=message):
        model.waiting_time(0.1, elapsed)
