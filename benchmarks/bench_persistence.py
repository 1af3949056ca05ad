"""The AR(1) solver against SciPy's multivariate normal, and its time and memory at the edge of its range."""

import time

import numpy as np
from measure import best_seconds, finish, peak_megabytes, report
from scipy import linalg, special, stats

import hydropersist as hp
from hydropersist.methods.persistence import ar1

RHO, P, STEPS = 0.75, 0.1, 100


def uncached(work):
    def run():
        ar1._interarrival.cache_clear()
        return work()

    return run


def risk():
    return hp.AR1(RHO).risk(P, STEPS)


def risk_by_simpson(intervals):
    """The same integral by Simpson's rule on an even grid, as a yardstick that shares no code."""
    x, step = np.linspace(-9, special.ndtri(1 - P), intervals + 1, retstep=True)
    weights = np.r_[1, np.tile([4, 2], intervals // 2)[:-1], 1] * step / 3
    matrix = stats.norm.pdf(x, RHO * x[:, None], np.sqrt(1 - RHO**2)) * weights
    density = stats.norm.pdf(x) * weights
    for _ in range(STEPS - 1):
        density = density @ matrix
    return 1 - density.sum()


yardstick = (16 * risk_by_simpson(2000) - risk_by_simpson(1000)) / 15  # Richardson's extrapolation
covariance = linalg.toeplitz(RHO ** np.arange(STEPS))
print("Waiting for scipy.stats.multivariate_normal.cdf in 100 dimensions ...", flush=True)
start = time.perf_counter()
scipy_risk = 1 - stats.multivariate_normal(cov=covariance, seed=1).cdf(np.full(STEPS, special.ndtri(1 - P)))
scipy_seconds = time.perf_counter() - start
seconds = best_seconds(uncached(risk), 20)

report(f"Risk over {STEPS} steps, rho {RHO}, p {P}: SciPy at its defaults (s)", scipy_seconds)
report("  AR1.risk, nothing cached (ms)", 1000 * seconds)
report("  times faster", scipy_seconds / seconds, at_least=10_000)
report("  relative error of SciPy", abs(scipy_risk / yardstick - 1))
report("  relative error of AR1.risk", abs(risk() / yardstick - 1), at_most=1e-9)

for rho in (0.9, 0.99, 0.995, 0.999):
    model = hp.AR1(rho)
    wait = uncached(lambda model=model: model.waiting_time(1e-4).ppf(0.99))
    report(f"99% quantile of the wait at rho {rho}, p 1e-4 (ms)", 1000 * best_seconds(wait, 3))
    design = uncached(lambda model=model: model.design_probability(100))
    report(f"Design probability for 100 steps at rho {rho} (ms)", 1000 * best_seconds(design, 3))

for rho, limit in [(0.995, 500), (0.999, None)]:
    calls = (
        f"import hydropersist as hp; m = hp.AR1({rho}); m.waiting_time(1e-6).ppf(0.999);"
        "m.run_length(1e-6, first=True).var(); m.equivalent_return_period(1e-6); m.design_probability(1e6)"
    )
    report(f"Peak memory of the largest calls at rho {rho} (MB)", peak_megabytes(calls), at_most=limit)

record = hp.bundled("usgs-01463500")
to_7q10 = best_seconds(lambda: hp.low_flow_quantile(hp.annual_minima(record)), 20)
report("From 80 years of daily flows to the 7Q10 (ms)", 1000 * to_7q10)
to_both = best_seconds(lambda: hp.design_low_flow(hp.with_gaps(hp.annual_minima(record))), 20)
report("  with and without persistence (ms)", 1000 * to_both)
finish()
