"""One gauge's series, with its gaps made explicit."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

# Cubic metres a second in one of each unit.
FLOW_UNITS = {"m3/s": 1.0, "ft3/s": 0.3048**3, "L/s": 1e-3, "ML/day": 1000 / 86400}


class RecordError(ValueError):
    """A file or record cannot be used; the message names the cause and the fix."""


@dataclass(frozen=True, eq=False, repr=False)
class Record:
    """A daily or annual series.

    `flow` is indexed by date or by year. It is sorted, trimmed to run from the first valid value to
    the last, and given a NaN for every step between them that has none. `notes` says what the
    reader had to decide or leave out.
    """

    flow: pd.Series
    station: str = ""
    units: str = ""
    name: str = ""
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        valid = self.flow.dropna().sort_index()
        if valid.empty:
            raise RecordError(f"{self.title} has no valid values")
        if not valid.index.is_unique:
            repeated = valid.index[valid.index.duplicated()][0]
            raise RecordError(f"{self.title} has more than one value for {repeated}: keep one")
        index: pd.Index
        if isinstance(valid.index, pd.DatetimeIndex):
            steps = valid.index.tz_localize(None).to_numpy().astype("datetime64[D]").astype(np.int64)
            if (np.diff(steps) == 0).any():
                raise RecordError(f"{self.title} has several values a day: average them to daily values")
            days = np.arange(steps[0], steps[-1] + 1).astype("datetime64[D]")
            index = pd.DatetimeIndex(days.astype("datetime64[s]"), name="date")
        elif pd.api.types.is_integer_dtype(valid.index):
            steps = valid.index.to_numpy(dtype=np.int64)
            index = pd.RangeIndex(steps[0], steps[-1] + 1, name="year")
        else:
            raise RecordError(f"{self.title} must be indexed by dates or by whole years")
        values = np.full(len(index), np.nan)
        values[steps - steps[0]] = valid.to_numpy(dtype=float)
        object.__setattr__(self, "flow", pd.Series(values, index=index, name="flow"))

    @property
    def title(self) -> str:
        return self.name or self.station or "the record"

    @property
    def step(self) -> Literal["daily", "annual"]:
        return "daily" if isinstance(self.flow.index, pd.DatetimeIndex) else "annual"

    @property
    def first(self) -> str | int:
        """ISO date, or year, of the first valid value."""
        return self._when(0)

    @property
    def last(self) -> str | int:
        """ISO date, or year, of the last valid value."""
        return self._when(-1)

    @property
    def valid(self) -> int:
        return int(self.flow.count())

    @property
    def missing(self) -> int:
        return len(self.flow) - self.valid

    def to_units(self, units: str) -> "Record":
        """The same record in one of `FLOW_UNITS`."""
        if units == self.units:
            return self
        if units not in FLOW_UNITS or self.units not in FLOW_UNITS:
            raise RecordError(
                f"cannot convert {self.title} from {self.units or 'unstated units'} to {units}: "
                f"both must be among {', '.join(FLOW_UNITS)}"
            )
        return replace(self, flow=self.flow * (FLOW_UNITS[self.units] / FLOW_UNITS[units]), units=units)

    def _when(self, position: int) -> str | int:
        label = self.flow.index[position]
        return label.date().isoformat() if self.step == "daily" else int(label)

    def __repr__(self) -> str:
        return (
            f"<Record {self.title}: {self.step}, {self.first} to {self.last}, "
            f"{self.valid} values in {self.units or 'unstated units'}, {self.missing} missing>"
        )
