"""The vectorised path must be invisible: the same record, notes or message as the general one."""

import datetime
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hydropersist as hp
from hydropersist.records import readers
from hydropersist.records.readers.clean import read_clean

VALUES = st.from_regex(
    r"([0-9]{1,7}(\.[0-9]{0,7})?|\.[0-9]{1,14}|[0-9]{15}|9999|[1-9]\.[0-9]{3})?", fullmatch=True
)


@st.composite
def clean_files(draw):
    day = draw(st.dates(datetime.date(2, 1, 1), datetime.date(9000, 1, 1)))
    steps = draw(st.sampled_from([[1], [1, 1, 1, 0, 2, -1], [-1], [30, 31], [365], [1, 1, 1, 40_000]]))
    lines = [
        draw(st.sampled_from(["date,flow (ft3/s)", "\ufeffDate,Q", "DATE,discharge_cfs", "date,q_stage"]))
    ]
    for value in draw(st.lists(VALUES, min_size=1, max_size=8)):
        lines.append(f"{day},{value}")
        day += datetime.timedelta(draw(st.sampled_from(steps)))
    return draw(st.sampled_from(["\n", "\r\n"])).join([*lines, ""]).encode()


def outcome(content, options):
    try:
        record = readers.parse_record(content, "brook.csv", options)
    except hp.RecordError as error:
        return str(error)
    return record.flow.to_numpy().tobytes(), record.first, record.station, record.units, record.notes


def general_outcome(content, options):
    with mock.patch.object(readers, "read_clean", return_value=None):
        return outcome(content, options)


@settings(max_examples=150)
@given(clean_files(), st.sampled_from([{}, {"duplicates": "last", "bad_rows": "skip", "station": "A"}]))
def test_clean_file_in_order_takes_the_quick_path_to_the_same_outcome(content, keywords):
    options = hp.ReadOptions(**keywords)
    days = [line[:10] for line in content.splitlines()[1:]]
    assert (read_clean(content, options) is not None) == (sorted(days) in (days, days[::-1]))
    assert outcome(content, options) == general_outcome(content, options)


def test_any_one_changed_byte_gives_the_same_outcome():
    content = b"date,q\n1900-02-28,1.5\n1900-03-01,20\n"
    options = hp.ReadOptions()
    for at in range(len("date,q"), len(content)):
        for byte in b"039.,-:/ \r\ne":
            changed = content[:at] + bytes([byte]) + content[at + 1 :]
            assert outcome(changed, options) == general_outcome(changed, options), changed


@pytest.mark.parametrize("options", [{"missing": 5}, {"decimal": "comma"}, {"column": 1}, {"dates": "excel"}])
def test_options_that_change_the_reading_bypass_it(options):
    assert read_clean(b"date,flow\n2001-03-01,5\n", hp.ReadOptions(**options)) is None
