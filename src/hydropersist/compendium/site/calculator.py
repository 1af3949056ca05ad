"""Every answer that the site's sliders can show. The page only looks them up."""

from functools import cache
from typing import Any

import numpy as np

from hydropersist.methods.persistence import AR1, Independent, TwoStateMarkov
from hydropersist.methods.persistence.long_memory import HurstKolmogorov
from hydropersist.methods.persistence.model import PersistenceModel

PROBABILITIES = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2]
LONGEST_LIFE = 100
_CORRELATIONS = [*(step / 20 for step in range(20)), 0.99]
_SIMULATED_CORRELATIONS = [0.2, 0.4, 0.6, 0.8]


@cache
def answers() -> dict[str, Any]:
    """For each model, correlation and probability: the mean wait, and the risk in each design life."""
    families: dict[str, dict[float, PersistenceModel]] = {
        "AR(1)": {rho: AR1(rho) for rho in _CORRELATIONS},
        "two-state Markov": {rho: TwoStateMarkov(rho) for rho in _CORRELATIONS},
        "long memory": {
            rho: HurstKolmogorov.from_rho(rho, series=256, rng=0) for rho in _SIMULATED_CORRELATIONS
        },
        "independent": {0: Independent()},
    }
    models = {
        name: [
            {"rho": rho, "byP": [_answer(model, p) for p in PROBABILITIES]} for rho, model in family.items()
        ]
        for name, family in families.items()
    }
    return {"probabilities": PROBABILITIES, "models": models}


def _answer(model: PersistenceModel, p: float) -> dict[str, Any]:
    years = np.arange(LONGEST_LIFE + 1)
    try:
        wait = round(model.waiting_time(p).mean(), 1)
    except ValueError:  # Long memory refuses a mean wait that outlasts its simulation.
        wait = None
    percent = [(100 * model.risk(p, years, elapsed)).round(1).tolist() for elapsed in (None, 0)]
    return {"wait": wait, "arbitrary": percent[0], "afterFailure": percent[1]}
