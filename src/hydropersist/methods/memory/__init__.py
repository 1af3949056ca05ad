"""How much a record remembers, and what follows for its quantiles and for the years to come."""

from hydropersist.methods.memory.long_memory import HurstFit, climacogram, fit_hurst
from hydropersist.methods.memory.river import FittedMemory, fit_memory

__all__ = ["FittedMemory", "HurstFit", "climacogram", "fit_hurst", "fit_memory"]
