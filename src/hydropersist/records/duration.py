"""Flow-duration curves of a record: of all its days, and of each year. By default p is i/366."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hydropersist.methods.quantiles import Estimator, exceedance_quantile
from hydropersist.records.record import Record, RecordError
from hydropersist.records.years import WATER_YEAR, split_years

# The plotting positions of a common year's 365 days, from its highest flow to its lowest.
DAILY_PROBABILITIES = np.arange(1, 366) / 366


def duration_curve(
    record: Record, p: ArrayLike | None = None, method: Estimator = "interpolated"
) -> pd.Series:
    """The period-of-record curve: the flow exceeded on a fraction `p` of all days that have a value."""
    index = _probabilities(p)
    curve = pd.Series(exceedance_quantile(record.flow.dropna(), index, method), index=index, name="flow")
    curve.attrs = {"method": method, "n": record.valid}
    return curve


def annual_duration_curves(
    record: Record,
    p: ArrayLike | None = None,
    method: Estimator = "harrell-davis",
    *,
    year_start: int = WATER_YEAR,
    max_missing: int = 0,
) -> pd.DataFrame:
    """A row for each complete year and a column for each exceedance probability. Leap days are kept.

    By default `p` is 1/366, ..., 365/366. `.attrs` has the conventions and the years dropped.
    """
    columns = _probabilities(p)
    years = split_years(record, year_start, max_missing)
    if not years.complete:
        raise RecordError(f"{record.title} has no complete year: try another year_start, or max_missing")
    flows = [year[~np.isnan(year)] for year in years.complete.values()]
    lengths = np.array([len(year) for year in flows])
    curves = np.empty((len(flows), len(columns)))
    # Years of one length share their weights, so each length is a single matrix product.
    for length in np.unique(lengths):
        curves[lengths == length] = exceedance_quantile(
            [y for y in flows if len(y) == length], columns, method
        )
    table = pd.DataFrame(curves, index=pd.Index(list(years.complete), name="year"), columns=columns)
    table.attrs = {**years.attrs, "method": method}
    return table


def _probabilities(p: ArrayLike | None) -> pd.Index:
    return pd.Index(
        np.ravel(np.asarray(DAILY_PROBABILITIES if p is None else p, dtype=float)),
        name="exceedance probability",
    )
