"""The conventions of an analysis. The command-line flags are made from these fields."""

from dataclasses import dataclass, field, fields
from typing import Any

from hydropersist.records.readers.headings import spell_units
from hydropersist.records.readers.options import flag
from hydropersist.records.record import FLOW_UNITS
from hydropersist.records.years import LOW_FLOW_YEAR, WATER_YEAR

LEVEL = 0.9  # of every interval and band
ALPHA = 0.05  # of every test
FEWEST_YEARS = 10  # for a frequency curve or a test


def _whole(default: int, least: int, most: int, meaning: str) -> Any:
    return field(default=default, metadata={"help": meaning, "choices": (), "range": range(least, most + 1)})


@dataclass(frozen=True, kw_only=True)
class AnalysisOptions:
    """Keyword options of `analyze`, `summarize` and `summarize_many`."""

    year_start: int = _whole(WATER_YEAR, 1, 12, "Month in which years start, for all but low flows.")
    low_flow_year_start: int = _whole(LOW_FLOW_YEAR, 1, 12, "Month in which low-flow years start.")
    days: int = _whole(7, 1, 365, "Days over which a low flow is averaged: the 7 of 7Q10.")
    low_flow_period: int = _whole(10, 2, 1000, "Return period of the low flow in years: the 10 of 7Q10.")
    flood_period: int = _whole(100, 2, 10_000, "Return period of the flood in years.")
    design_life: int = _whole(25, 1, 1000, "Years over which the risk is counted.")
    max_missing: int = _whole(0, 0, 364, "Days that a year may lack and still count. None is filled in.")
    seed: int = _whole(0, 0, 2**32 - 1, "Seed of the simulations behind the intervals and the Hurst test.")
    to_units: str | None = field(
        default=None, metadata={"help": "Units to convert the flows to.", "choices": tuple(FLOW_UNITS)}
    )

    def __post_init__(self) -> None:
        for option in fields(self):
            value, allowed = getattr(self, option.name), option.metadata.get("range")
            if allowed is None:
                continue
            if isinstance(value, str) or not allowed[0] <= value <= allowed[-1] or value != int(value):
                raise ValueError(
                    f"{flag(option.name)} is a whole number from {allowed[0]} to {allowed[-1]}, "
                    f"but got {value!r}"
                )
            object.__setattr__(self, option.name, int(value))
        if self.to_units is not None:
            object.__setattr__(self, "to_units", spell_units(self.to_units))
        if self.to_units not in (None, *FLOW_UNITS):
            raise ValueError(f"--to-units is one of {', '.join(FLOW_UNITS)}, but got {self.to_units!r}")
