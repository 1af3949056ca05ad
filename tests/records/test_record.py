import numpy as np
import pandas as pd
import pytest

import hydropersist as hp


def test_is_sorted_trimmed_and_has_its_gaps_filled_with_nan():
    days = pd.to_datetime(["2000-01-05", "2000-01-01", "2000-01-02", "2000-01-09"])
    record = hp.Record(pd.Series([5.0, np.nan, 0.0, np.nan], days))
    assert (record.first, record.last, record.valid, record.missing) == ("2000-01-02", "2000-01-05", 2, 2)
    np.testing.assert_array_equal(record.flow, [0, np.nan, np.nan, 5])


def test_local_midnight_keeps_its_date():
    days = pd.date_range("2000-01-01", periods=2, tz="+10:00")
    assert hp.Record(pd.Series([1, 2], days)).first == "2000-01-01"


def test_converts_units():
    record = hp.Record(pd.Series({2000: 86.4}), units="ML/day")
    assert record.to_units("m3/s").flow[2000] == pytest.approx(1)
    assert record.to_units("ft3/s").flow[2000] == pytest.approx(35.3146667)
    with pytest.raises(hp.RecordError, match="cannot convert"):
        record.to_units("mm/day")


@pytest.mark.parametrize(
    ("flow", "message"),
    [
        (pd.Series({2000: np.nan}), "no valid values"),
        (pd.Series([1, 2], [2000, 2000]), "more than one value"),
        (pd.Series([1, 2], pd.date_range("2000-01-01", periods=2, freq="h")), "several values a day"),
        (pd.Series({"a": 1}), "dates or by whole years"),
    ],
)
def test_what_is_not_a_record_is_refused(flow, message):
    with pytest.raises(hp.RecordError, match=message):
        hp.Record(flow)
