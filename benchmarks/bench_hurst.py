"""Simulating Hurst's K and r(1), against drawing the same random numbers and doing nothing with them."""

import numpy as np
from measure import best_seconds, finish, peak_megabytes, report

import hydropersist as hp

VALUES = 10_000_000
rng = np.random.default_rng(1)


def draw_only() -> None:
    # The fastest way to draw: into one buffer that stays in the cache.
    buffer = np.empty(50_000)
    for _ in range(VALUES // buffer.size):
        rng.standard_normal(out=buffer)


def time_ratio(n: int) -> float:
    def simulate() -> None:
        hp.simulate_hurst(n, VALUES // n, draw=rng.standard_normal)

    # In turns, so that a busy spell on the machine slows both.
    rounds = [(best_seconds(simulate, 1), best_seconds(draw_only, 1)) for _ in range(9)]
    simulating, drawing = np.min(rounds, axis=0)
    return float(simulating / drawing)


for n in (20, 100, 1_000, 10_000):
    report(f"K and r(1) at n = {n:,}: time over drawing the random numbers alone", time_ratio(n), at_most=2)

LONGEST = (
    "import numpy as np, hydropersist as hp;"
    "hp.simulate_hurst(10_000, 25_000, draw=np.random.default_rng(1).standard_normal)"
)
report("25,000 series of 10,000 values: peak memory, MB", peak_megabytes(LONGEST), at_most=500)

series = rng.standard_normal(100)
report("hurst_test on 100 values: seconds", best_seconds(lambda: hp.hurst_test(series, rng=1)))
finish()
