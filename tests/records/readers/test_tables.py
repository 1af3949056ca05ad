"""Tables as people save them: each gives the clean table's record, or a message with the way out."""

import datetime
import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hydropersist as hp
from hydropersist.files import DATA
from hydropersist.records.readers import parse_record
from hydropersist.records.readers.table import MAX_BYTES, MAX_LINES

DAYS = pd.date_range("1999-12-25", periods=24)
FLOWS = [1234.5, 0.0, 0.25, 987.0, 1020.0, 1.234] * 4
CLEAN = pd.Series(FLOWS, DAYS)


def table(header="date,flow (m3/s)", row="{d:%Y-%m-%d},{q}"):
    rows = (row.format(d=d, q=q, c=str(q).replace(".", ","), i=i) for i, (d, q) in enumerate(CLEAN.items()))
    return "".join(f"{line}\n" for line in [header, *rows])


def read(content, **options):
    return parse_record(content.encode() if isinstance(content, str) else content, "brook.csv", **options)


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def archive():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as file:
        file.writestr("flows.csv", table())
    return buffer.getvalue()


def newest_first(text):
    header, *rows = text.splitlines(keepends=True)
    return header + "".join(reversed(rows))


SHEET = [["date", "flow (m3/s)"], *([day.to_pydatetime(), flow] for day, flow in CLEAN.items())]
DATE_SPELLINGS = (
    "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y/%m/%d", "%Y%m%d", "%d-%b-%Y", "%d %B %Y", '"%A, %B %d, %Y"',
    "%d%b%Y", "%Y年%m月%d日", "%Y-%m-%dT00:00:00+10:00", "%Y-%m-%d 23:30-05:00", "%m/%d/%Y 12:00:00 AM",
)  # fmt: skip
SAME = {
    **{form: table(row=f"{{d:{form}}},{{q}}") for form in DATE_SPELLINGS},
    **{
        code: table("Date,Débit (m³/s)").encode(code)
        for code in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")
    },
    "french months": table(row="{d:%d %b %Y},{q}").replace("Dec", "déc.").replace("Jan", "janv."),
    "old mac line ends": table().replace("\n", "\r"),
    "no last line end": table().strip(),
    "upper case": table().upper(),
    "decimal commas": table("Datum;Abfluss [m3/s]", "{d:%d.%m.%Y};{c}"),
    "quoted decimal commas": table(row='{d:%F},"{c}"'),
    "thousands commas": table(row='{d:%F},"{q:,}"'),
    "thousands points": table("date;flow (m3/s)", "{d:%F};{c}").replace("1234,", "1.234,"),
    "thousands spaces": table(row="{d:%F},{q:_}").replace("_", "\u202f"),
    "exponents": table(row="{d:%F},{q:E}"),
    "declared separator": "sep=|\n" + table().replace(",", "|"),
    "spaces": table("date   mean flow (m3/s)", "{d:%d %b %Y} 09:00  {q}"),
    "spaces and decimal commas": table("date flow (m3/s)", "{d:%F} {c}"),
    "title": 'Mill Brook, 5" weir\nDate,2024-05-01\nYear,2000\n\n' + table(),
    "units in the title": "Daily means in cumecs\n" + table("date,flow"),
    "no header": table("# units: m3/s"),
    "no header, three date columns": table("# m3/s", "{d.year} {d.month} {d.day} {q}"),
    "unknown language": table("Päivä;Virtaama (m3/s)", "{d:%d.%m.%Y};{c}"),
    "units row": table("date,flow\n,m3/s"),
    "blank rows": table().replace("\n", "\n,\n\n"),
    "date in three columns": table("Day,Month,Year,Q m3/s", "{d.day},{d:%b},{d.year},{q}"),
    "water year beside": table("water year,date,flow_m3s", "2000,{d:%F},{q}"),
    "clock column": table("Date,Time,Flow (m3/s)", "{d:%F},09:00,{q}"),
    "newest first": newest_first(table()),
    "stage and flags": table("date,stage (m),flow (m3/s),flow code", "{d:%F},2.5,{q},10"),
    "row numbers": table(",date,Brook (m3/s)", "{i},{d:%F},{q}"),
    "R row names": table('"date" "stage" "flow (m3/s)"', '"1{i}" {d:%F} 2.5 {q}'),
    "day of the year": table("year,DOY,flow (m3/s)", "{d.year},{d:%j},{q}"),
    "time stamp and date": table("dateTime,date,flow (m3/s)", "{d:%F}T09:00:00,{d:%F},{q}"),
    "base flow beside": table("date,base flow (m3/s),flow (m3/s)", "{d:%F},0.1,{q}"),
    "rank beside": table("# m3/s\nrank,date,Brook,return period", "{i},{d:%F},{q},2.5"),
    "row ids": table("id,date,flow (m3/s)", "{i},{d:%F},{q}"),
    "flag on the value": table(row="{d:%F},{q} E"),
    "footer": table() + "Total,12971.9\n,540.5\nSource: the county\n",
    "joined twice": table() + table(),
    "cut last line": table() + "2000-01-2",
    "one cell a line": table('"date,flow (m3/s)"', '"{d:%F},{q}"'),
    "xlsx": workbook(
        about=[["Mill Brook"], ["Saved in", 2024]], data=[["Title"], [], *SHEET, ["Sum", "=SUM(B4:B9)"]]
    ),
    "xlsx with text numbers": workbook(data=[SHEET[0], [SHEET[1][0], "1234,5"], *SHEET[2:]]),
}


@pytest.mark.parametrize("kind", SAME)
def test_same_record_as_the_clean_table(kind):
    record = read(SAME[kind])
    assert record.flow.to_dict() == CLEAN.to_dict()
    assert (record.station, record.units) == ("brook", "m3/s")


def daily(*values, header="date,flow"):
    separator = ";" if ";" in header else ","
    return "".join([f"{header}\n", *(f"2001-03-{i:02}{separator}{v}\n" for i, v in enumerate(values, 1))])


MONTH_NAMES = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
BY_MONTH = f"Year,{MONTH_NAMES},Annual\n2001,365{',0' * 11},99\n2002,{',1' * 11},\n"
HOURLY = "time,flow\n" + "".join(f"2001-03-{1 + h // 24:02} {h % 24}:00,{h}\n" for h in range(50))
MONTHLY = "date,flow\n" + "".join(f"2001-{month:02}-01,{365 * (month == 2)}\n" for month in range(1, 13))
TWICE = daily(1, 2) + "2001-03-02,4\n"
NAN = np.nan

# The file, what its refusal says, the options that settle it, and then its first step and its values.
AMBIGUOUS = [
    ("date,q\n01/02/2001,1\n02/02/2001,2\n", "line 2.*--dates dmy", {"dates": "dmy"}, "2001-02-01", [1, 2]),
    ("date,q\n01/02/2001,1\n01/03/2001,2\n", "--dates mdy", {"dates": "mdy"}, "2001-01-02", [1, 2]),
    ("date,q\n31-Dec-99,1\n01-Jan-00,2\n", "--first-year", {"first_year": 1899}, "1899-12-31", [1, 2]),
    ("year,q\n99,1\n00,2\n", "century", {"first_year": 1999}, 1999, [1, 2]),
    # Microsoft documents 35981 as 5 July 1998, and 34519 as the same day in the 1904 system.
    ("date,q\n35981,1\n35982,2\n", "line 2.*--dates excel", {"dates": "excel"}, "1998-07-05", [1, 2]),
    ("date,q\n34519,1\n34520,2\n", "excel1904", {"dates": "excel1904"}, "1998-07-05", [1, 2]),
    ("date,q\n3654,1\n3655,2\n", "bare number", {"dates": "excel"}, "1910-01-01", [1, 2]),
    (daily("1.234", header="date;q"), "line 2.*1.234 or 1234", {"decimal": "comma"}, "2001-03-01", [1234]),
    (daily('"1,234"'), "--decimal", {"decimal": "comma"}, "2001-03-01", [1.234]),
    (daily(1, -2), "line 3: negative.*--negative", {"negative": "keep"}, "2001-03-01", [1, -2]),
    (daily(1, -2), "negative", {"negative": "zero"}, "2001-03-01", [1, 0]),
    (daily(1, -2, 3), "negative", {"negative": "missing"}, "2001-03-01", [1, NAN, 3]),
    (daily(1, "9999.0", 3), "line 3.*--missing 9999", {"missing": 9999}, "2001-03-01", [1, NAN, 3]),
    (daily(1, "1e20", 3), "--missing 1e.20", {"missing": "1e+20"}, "2001-03-01", [1, NAN, 3]),
    (daily(1, "<0.1"), "line 3.*--censored", {"censored": "limit"}, "2001-03-01", [1, 0.1]),
    (daily(",1", "<,0.1", header="date,remark,q"), "--censored", {"censored": "zero"}, "2001-03-01", [1, 0]),
    (TWICE, "2 on line 3 and 4 on line 4.*--duplicates", {"duplicates": "mean"}, "2001-03-01", [1, 3]),
    (TWICE, "duplicate", {"duplicates": "first"}, "2001-03-01", [1, 2]),
    (TWICE, "duplicate", {"duplicates": "last"}, "2001-03-01", [1, 4]),
    (daily("1,2", header="date,Avon,Wye"), "'Avon', 'Wye'.*--column", {"column": "wye"}, "2001-03-01", [2]),
    (daily("1,2", header="date,Q (cfs),Q (m3/s)"), "--column", {"column": 3}, "2001-03-01", [2]),
    (daily("1,2", header="date,log Q,Wye"), "--column", {"column": "wye"}, "2001-03-01", [2]),
    (daily("1,2", header="date,sediment discharge,Wye"), "--column", {"column": 3}, "2001-03-01", [2]),
    ("site,year,q\nA,2001,1\nB,2002,2\n,2003,3\n", "'A', 'B'.*--station", {"station": "b"}, 2002, [2, 3]),
    ("year,q,year,q\n1950,1,1990,2\n", "--date-column", {"date_column": 3, "column": 4}, 1990, [2]),
    (HOURLY, "line 3: sub-daily.*--subdaily", {"subdaily": "mean"}, "2001-03-01", [11.5, 35.5]),
    (MONTHLY, "line 2: monthly.*--monthly", {"monthly": "mean"}, 2001, [28]),
    (BY_MONTH, "monthly", {"monthly": "mean"}, 2001, [31]),
    (BY_MONTH, "monthly", {"column": "annual"}, 2001, [99]),
    (daily(1, "1,250", 3), "line 3: 3 cells.*--bad-rows", {"bad_rows": "skip"}, "2001-03-01", [1, NAN, 3]),
    (daily(1, "1.2.3", 3), "line 3.*not a number", {"bad_rows": "skip"}, "2001-03-01", [1, NAN, 3]),
    (daily(1, 2) + "2001-02-30,3\n", "line 4.*not a date", {"bad_rows": "skip"}, "2001-03-01", [1, 2]),
    (daily(1, 2, 3) + "1001-03-04,4\n", "line 5.*far outside", {"bad_rows": "skip"}, "2001-03-01", [1, 2, 3]),
    (workbook(a=SHEET, b=SHEET[:3]), "'a', 'b'.*--sheet", {"sheet": "b"}, "1999-12-25", FLOWS[:2]),
]  # fmt: skip


@pytest.mark.parametrize(("content", "message", "options", "first", "values"), AMBIGUOUS, ids=lambda _: "")
def test_ambiguity_is_refused_until_the_option_settles_it(content, message, options, first, values):
    with pytest.raises(hp.RecordError, match=f"^brook.csv: .*{message}"):
        read(content)
    record = read(content, **options)
    assert record.first == first
    np.testing.assert_array_equal(record.flow, values)


def swapped(form):
    """Day-first dates read as month first wherever that is possible, and saved again."""
    days = pd.date_range("2001-01-01", "2001-12-31")
    dates = (d.replace(month=d.day, day=d.month) if d.day <= 12 else d for d in days)
    return "date,flow\n" + "".join(f"{date:{form}},{i}\n" for i, date in enumerate(dates))


def half_converted():
    """Three months typed day first into a spreadsheet that expects the month first."""
    days = pd.date_range("2001-01-01", "2001-03-31")
    dates = (datetime.datetime(2001, d.day, d.month) if d.day <= 12 else f"{d:%d/%m/%Y}" for d in days)
    return workbook(data=[["date", "flow"], *([date, 1] for date in dates)])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"\.xls"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (gzip.compress(b"date,flow"), "gzip"),
        (archive(), "zip archive of 'flows.csv'"),
        (workbook(data=SHEET)[:900], "damaged"),
        ("<!DOCTYPE html><title>403</title>", "web page"),
        ("Dear colleague,\nthe data follow next week.\n", "no table"),
        ("1.5\n2.5\n3.5\n", "no table"),
        ("date,flow\n", "no rows"),
        (daily("Ice", -999), "no valid values.*Ice"),
        (daily("1.5", "2,5", header="date;q"), "line 2 has '1.5' but line 3 has '2,5'"),
        (daily("1,5", "2,5", header="date,flow,"), "line 2.*split by its comma"),
        (daily(950, "1,250", header="date,flow,flag"), "line 3.*split by its comma"),
        ("date,flow\n2001-03-01 09,5\n", "line 2.*not a date"),
        (daily(1, '"2', 3, '4"'), "line 3.*not a number"),
        (daily(1, 2).replace("2001-03-01", "2OO1-03-01"), "line 2.*not a date"),
        (daily(1, 2, 3).replace("2001-03-02", ""), "line 3: a value has no date"),
        (daily(1, 2) + "date,stage (m)\n2001-03-03,1\n", "line 4: another table"),
        (daily("1,cfs", "2,m3/s", header="date,flow,units"), "different units"),
        ("date flow stage\n2001-03-01 1 2\n2001-03-02 2\n", "line 3.*which is blank"),
        ("date,q\n" + "".join(f"2001-03-{day:02},1\n" for day in (1, 8, 15, 22)), "7 days apart"),
        ("water year,month,day,q\n2001,10,1,5\n2001,10,2,5\n", "water years only"),
        (f"day,{MONTH_NAMES}\n" + "".join(f"{day}{',1' * 12}\n" for day in (1, 2)), "none for the year"),
        ("date,q\n0001-01-01,1\n9999-01-01,1\n", "limit of 2,000 years"),
        (half_converted(), "swapped day and month"),
        (swapped("%Y-%m-%d"), "line 14.*swapped day and month"),
        (swapped("%d/%m/%Y"), "line 14.*swapped day and month"),
        (daily(950.5, "1,250.5", header="date,flow,flag"), "line 3.*split by its comma"),
        ("year,flow,flag\n" + "".join(f"{1900 + i},7,{i}\n" for i in range(50)), "split by its comma"),
        ("year,doy,q\n2001,365,1\n2001,366,2\n", "line 3.*day 366.*not a date"),
        ("water year,doy,q\n2001,1,1\n2001,2,2\n", "water years only"),
        ("Year Peak\n1961 1 712\n1962 2 040\n", "3 cells.*no row can be read$"),
        ("date,q\n2001-01-05,1\n2001-08-09,2\n2003-01-20,3\n2004-06-01,4\n", "column headed 'year'"),
        (daily(1, 2, 3, 4).replace(",1", "T00:00Z,1") + "2001-03-04T23:00Z,5\n", "line 6.*local midnights"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_refused(content, message):
    with pytest.raises(hp.RecordError, match=message):
        read(content)


def test_codes_and_no_data_values_are_counted_gaps_and_zero_is_a_flow():
    record = read(daily(0, "Ice", "Ice", "", -999, "-9999.0", '"-999,999"', "#DIV/0!", "inf", 999, 998))
    assert record.flow.dropna().tolist() == [0, 999, 998]
    assert record.missing == 8
    assert "'Ice' (2)" in record.notes[0]


@pytest.mark.parametrize(
    ("content", "values", "note"),
    [
        (daily(950, "1.020", header="date;q"), [950, 1020], "as 1020"),
        (daily("1,020", header="date;q"), [1.02], "as 1.02"),
        (daily('"1,020"', header="date,q (cfs)"), [1020], "as 1020"),
        (daily(1250, 12).strip(), [1250, 12], "cut short"),
        (daily(1, 8888, 8888, 8888), [1, 8888, 8888, 8888], "give --missing"),
        (daily(1, header="date,stage (m)"), [1], "not a flow"),
        ("year,q\n2001-02,1\n2002-03,2\n", [1, 2], "year in which they end"),
        ("date,q\n2001-01-01,1\n2002-01-01,2\n", [1, 2], "by calendar year"),
        ("date,q\n2001-03-05,1\n2001-12-09,2\n2003-01-20,3\n", [1, 2, 3], "by water"),
        ("date,q\n2001-03-01T14:00Z,1\n", [1], "time zone"),
    ],
)
def test_a_judgement_leaves_a_note(content, values, note):
    record = read(content)
    assert record.flow.tolist() == values
    assert note in " ".join(record.notes)


@pytest.mark.parametrize("across", ["month", "day"])
def test_yearbook_layout(across):
    days = pd.date_range("1999-01-01", "2000-12-31")
    long = pd.DataFrame({"year": days.year, "month": days.strftime("%b"), "day": days.day, "q": range(731)})
    wide = long.pivot(index=["year", "day" if across == "month" else "month"], columns=across, values="q")
    record = read((wide[MONTH_NAMES.split(",")] if across == "month" else wide).to_csv())
    assert (record.first, record.flow.tolist()) == ("1999-01-01", list(range(731)))


def test_row_names_from_r_do_not_pass_for_years():
    assert read('"year" "peak"\n"1" 1961 1712\n"2" 1962 2040\n').flow.to_dict() == {1961: 1712, 1962: 2040}


def test_the_year_column_names_a_dated_peak():
    record = read("water year,date,peak\n2001,2000-11-03,5\n2002,2001-12-01,6\n")
    assert record.flow.to_dict() == {2001: 5, 2002: 6}


@pytest.mark.parametrize(
    ("heading", "units"),
    [
        ("Q_cfs", "ft3/s"),
        ("flow [ft^3/s]", "ft3/s"),
        ("flow (l/s)", "L/s"),
        ("flow (Ml/d)", "ML/day"),
        ("flow (1000 cfs)", "1000 cfs"),
        ("flow x 1000 (cfs)", "flow x 1000 (cfs)"),
        ("flow (l/s/km2)", "l/s/km2"),
        ("flow", ""),
    ],
)
def test_units_in_the_heading(heading, units):
    assert read(daily(1, header=f"date,{heading}")).units == units


def test_units_option_states_and_never_relabels():
    assert read(daily(1), units="cfs").units == "ft3/s"
    with pytest.raises(hp.RecordError, match="converts nothing"):
        read(table(), units="ft3/s")


def test_encoding_option():
    content = ("Station name: Łaba\n" + table()).encode("cp1250")
    assert "--encoding" in read(content).notes[0]
    assert read(content, encoding="cp1250").name == "Łaba"
    with pytest.raises(hp.RecordError, match="not a text encoding"):
        read(content, encoding="polish")


def test_misspelt_option_value():
    with pytest.raises(hp.RecordError, match="--negative is one of refuse, missing"):
        hp.ReadOptions(negative="drop")


def test_a_record_keeps_what_it_knew():
    known = hp.Record(pd.Series({2000: 5.0, 2001: 7.0}), "x", "m3/s", "A river", ("A note.",), "peaks")
    again = hp.read_record(known)
    assert (again.name, again.notes, again.kind, again.units) == ("A river", ("A note.",), "peaks", "m3/s")


def test_series():
    record = hp.read_record(CLEAN.tz_localize("Etc/GMT-10").iloc[::-1].rename("Brook"), units="m3/s")
    assert (record.station, record.flow.to_dict()) == ("Brook", CLEAN.to_dict())
    assert hp.read_record(pd.Series([1, None, 3], [622, 623, 624], dtype="Int64")).missing == 1
    with pytest.raises(hp.RecordError, match="not by position"):
        hp.read_record(pd.Series(FLOWS))
    with pytest.raises(hp.RecordError, match="position 0: negative"):
        hp.read_record(-CLEAN)


def test_folder_and_oversized_file(tmp_path):
    with pytest.raises(hp.RecordError, match="folder"):
        hp.read_record(tmp_path)
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(hp.RecordError, match="limit of 100,000,000 bytes"):
        hp.read_record(tmp_path / "big.csv")
    with pytest.raises(hp.RecordError, match="limit of 2,000,000 lines"):
        read(table() + "\n" * MAX_LINES)


@pytest.mark.parametrize("path", sorted(DATA.glob("records/*/*.csv")), ids=lambda path: path.stem)
def test_bundled_records_read_as_pandas_reads_them(path):
    expected = pd.read_csv(path, index_col=0).iloc[:, 0].dropna()
    flow = hp.read_record(path).flow.dropna()
    np.testing.assert_allclose(flow, expected, rtol=1e-15)
    assert flow.index.astype(str).tolist() == expected.index.astype(str).tolist()


@settings(max_examples=300)
@given(
    st.sampled_from([text for text in SAME.values() if isinstance(text, str)] + [BY_MONTH, HOURLY]),
    st.lists(
        st.tuples(st.integers(0, 150), st.integers(0, 30), st.text('019,;.-/:" \t\n#eT²', max_size=4)),
        max_size=3,
    ),
    st.sampled_from([{}, {"bad_rows": "skip", "monthly": "mean", "subdaily": "mean", "first_year": 1990}]),
)
def test_damage_gives_a_record_or_a_message_and_never_a_crash(text, edits, options):
    for start, length, replacement in edits:
        text = text[:start] + replacement + text[start + length :]
    try:
        record = read(text, **options)
    except hp.RecordError as error:
        assert str(error).startswith("brook.csv: ")
    else:
        assert (record.flow.dropna() >= 0).all()


@settings(max_examples=60, derandomize=True)
@given(st.lists(st.from_regex(r"[0-8]{1,9}(\.[0-9]{0,12})?", fullmatch=True), min_size=1, max_size=2))
def test_numbers_are_rounded_as_float_rounds_them(texts):
    assert read(daily(*texts), decimal="point").flow.tolist() == list(map(float, texts))


def test_every_date_of_four_centuries_is_read_as_numpy_reads_it():
    days = np.arange("1800-01-01", "2200-01-01", dtype="datetime64[D]")
    record = read("date,flow\n" + "".join(f"{day.day}/{day.month}/{day.year},1\n" for day in days.tolist()))
    np.testing.assert_array_equal(record.flow.dropna().index, days)
    with pytest.raises(hp.RecordError, match="1900-02-29"):
        read("date,flow\n1900-02-27,1\n1900-02-28,1\n1900-02-29,1\n")


def test_lines_keep_their_numbers_past_comments_blanks_and_quoted_line_ends():
    text = 'date,flow,note\n2001-03-01,1,"new\nweir"\n\n# rating changed\n2001-03-02,-2,\n'
    with pytest.raises(hp.RecordError, match="line 6: negative"):
        read(text)


def test_a_stray_quotation_mark_swallows_no_row():
    text = table(row='"{d:%B %d, %Y}",{q}').replace('26, 1999"', "26, 1999")
    assert read(text, bad_rows="skip").valid == len(CLEAN) - 1
