"""Models in which only the last step's state matters, so that all runs are geometric."""

from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from hydropersist.methods.arguments import one_correlation, one_of
from hydropersist.methods.persistence.autorun import douglas_autorun, stay_and_leave
from hydropersist.methods.persistence.distribution import StepDistribution, log_of_stay
from hydropersist.methods.persistence.model import PersistenceModel


class _Chain(PersistenceModel):
    def _first_safe_run(self, p: float) -> StepDistribution:
        # A geometric run has no memory of how or when it began.
        return self._interarrival(p).after(1)


@dataclass(frozen=True)
class Independent(_Chain):
    """The textbook model: every waiting time is geometric with mean 1/p.

    Examples
    --------
    >>> import hydropersist as hp
    >>> round(float(hp.Independent().risk(p=0.01, years=100)), 4)
    0.634
    """

    rarest: ClassVar[float] = 1e-15

    def _interarrival(self, p: float) -> StepDistribution:
        return StepDistribution(np.log1p([-p]))


@dataclass(frozen=True)
class TwoStateMarkov(_Chain):
    """A chain of safe and failed steps whose pairs are those of a Gaussian process with correlation `rho`.

    This is the "2Mp" of Volpi et al. and the model of Douglas et al.

    Parameters
    ----------
    rho : float
        The lag-one correlation of the Gaussian values, not of the states, from -0.9 to 0.999.
    autorun : {"exact", "douglas"}
        The chance of a second failure in a row: exact, or by Douglas's fitted Eqs. 16-19.

    References
    ----------
    Douglas, Vogel & Kroll (2002), Impact of streamflow persistence on hydrologic design.
    J. Hydrol. Eng. 7(3), 220-227.

    Volpi, Fiori, Grimaldi, Lombardo & Koutsoyiannis (2015), One hundred years of return period.
    Water Resour. Res., doi:10.1002/2015WR017820.

    Examples
    --------
    >>> import hydropersist as hp
    >>> round(hp.TwoStateMarkov(rho=0.8).waiting_time(p=0.1).mean(), 4)
    19.5112
    """

    rho: float
    autorun: Literal["exact", "douglas"] = "exact"

    def __post_init__(self) -> None:
        object.__setattr__(self, "rho", one_correlation(self.rho))
        if one_of(self.autorun, ("exact", "douglas"), "autorun") == "douglas" and self.rho < 0:
            raise ValueError(f"Douglas's approximation needs rho of 0 or more, but got {self.rho:g}")

    def _interarrival(self, p: float) -> StepDistribution:
        if self.autorun == "exact":
            fail_again, recover = stay_and_leave(p, self.rho)
            fail = recover * p / (1 - p)
            # When safe steps are the rare ones, 1 - fail could cancel.
            stay_safe = stay_and_leave(1 - p, self.rho)[0] if p > 0.5 else 1 - fail
        else:
            fail_again = douglas_autorun(p, self.rho)
            recover = 1 - fail_again
            fail = recover * p / (1 - p)
            stay_safe = 1 - fail
            if not 0 < fail < 1:
                raise ValueError(
                    f"Douglas's approximation gives no valid chain at p = {p:g} and rho = {self.rho:g} "
                    f"(r = {fail_again:.4g}): use autorun='exact'"
                )
        return StepDistribution(log_of_stay([recover, stay_safe], [fail_again, fail]))
