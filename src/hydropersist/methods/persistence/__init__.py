"""Return periods, risk and run lengths of a persistent process.

`p` is always the probability of failure in one step, and S(n) that of no failure in n steps.
"""

from hydropersist.methods.persistence.ar1 import AR1
from hydropersist.methods.persistence.autorun import autorun_coefficient, douglas_autorun
from hydropersist.methods.persistence.chains import Independent, TwoStateMarkov
from hydropersist.methods.persistence.distribution import StepDistribution
from hydropersist.methods.persistence.model import PersistenceModel, SurvivalModel

__all__ = [
    "AR1",
    "Independent",
    "PersistenceModel",
    "StepDistribution",
    "SurvivalModel",
    "TwoStateMarkov",
    "autorun_coefficient",
    "douglas_autorun",
]
