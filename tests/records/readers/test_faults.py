"""Layouts that invite a wrong reading. The files in faults/ have invented names and values."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import hydropersist as hp
from hydropersist.records.readers import parse_record

FOLDER = Path(__file__).parent / "faults"
FLOWS = [4.217, 4.105, 3.982, 5.631, 7.448, 6.902, 5.774, 5.013, 4.688, 4.402, 4.251, 4.119]
DAYS = pd.date_range("2003-05-10", periods=12)


def text(name):
    (path,) = FOLDER.glob(f"{name}*")
    return path.read_text("latin-1" if name in ("ehyd", "gkd") else "utf-8")


def read(content, **options):
    return parse_record(content.encode(), "file", **options)


def rows(header, row):
    lines = (row.format(d=d, q=q, c=str(q).replace(".", ",")) for d, q in zip(DAYS, FLOWS, strict=True))
    return "\n".join([header, *lines, ""])


@pytest.mark.parametrize(
    ("content", "station", "units"),
    [
        (text("dws"), "file", ""),
        (text("dws") + "20030522             170\nZZZZZZZZZZZZ\n", "file", ""),
        (rows("Date Time Flow Stage", "{d:%F} 09:00 {q} 1.5"), "file", ""),
        (rows("Date  Gage height  Mean flow  Code", "{d:%F} 1.5 {q} 2"), "file", ""),
        (rows("date flow stage flag", "{d:%F} {q} 1.5"), "file", ""),
        (text("ehyd"), "299999", "m3/s"),
        (text("ehyd").replace(";", " ") + "22.05.2003 00:00:00   Lücke\n", "299999", "m3/s"),
        (text("ehyd").replace(";", " ").replace(",", ".").replace("m³/s", "[m³/s]"), "299999", "m3/s"),
        (text("ehyd").replace("Werte:\n", "").replace("HZB", "Other"), "file", "m3/s"),
        (text("usgs"), "09999999", "ft3/s"),
        (text("bafu"), "2199", "m3/s"),
        (rows("Asema;a;b;c;d;e;Aika;Arvo", "2199;x;x;x;x;x;{d:%F};{c}").replace("2199", "Z1"), "file", ""),
        (text("gkd"), "19999999", "m3/s"),
        (
            rows("Tageswerte Abfluss [m³/s]\nDatum;Mittelwert;Maximum;Minimum", "{d:%F};{c};9;1"),
            "file",
            "m3/s",
        ),
        (text("nve"), "file", ""),
        (rows("time,flow", "{d:%Y%m%d}T120000,{q}"), "file", ""),
    ],
    ids=lambda _: "",
)
def test_twelve_days(content, station, units):
    record = read(content)
    assert record.flow.to_dict() == dict(zip(DAYS, FLOWS, strict=True))
    assert (record.station, record.units, record.kind, record.warnings) == (station, units, "", ())


def test_a_blank_between_aligned_columns_is_a_gap_and_not_the_next_column():
    record = read(text("dws").replace("7.448     1", "        170"))
    assert (record.valid, record.missing, record.flow.max()) == (11, 1, 6.902)


def test_watstore_keeps_codes_out_of_peaks():
    record = read(text("watstore"))
    assert (record.first, record.last, record.units, record.kind) == (1981, 1992, "ft3/s", "peaks")
    assert (record.station, record.name) == ("09999999", "INVENTED CREEK NEAR NOWHERE")
    assert record.flow.mean() == pytest.approx(582.917, abs=5e-4)
    assert "6 peaks with code 6" in record.notes[1]


def test_watstore_with_partial_dates_a_stage_alone_and_two_stations():
    cards = ["1897      25000" + "7", "193003     9100", "19301104   2060", "19320417" + " " * 22 + "5.64"]
    content = "".join(f"3{site:<15}{card}\n" for site in ("01", "380000090000001") for card in cards)
    content = content.replace("301 ", "3 01").replace("3 01      ", "3 01234500")
    with pytest.raises(hp.RecordError, match="--station 01234500"):
        read(content)
    record = read(content, station="380000090000001")
    assert record.flow.dropna().to_dict() == {1897: 25000, 1930: 9100, 1931: 2060}


def test_nrfa_peaks_and_rejected_years():
    record = read(text("nrfa"))
    assert (record.station, record.units, record.kind, record.valid) == ("99999", "m3/s", "peaks", 12)
    assert record.flow.mean() == pytest.approx(58.299, abs=5e-4)
    # The water year that starts in October 1982 has the peak of February 1983.
    record = read(
        text("nrfa").replace("[AM Values]", "[AM Rejected]\n1982,1983\n1990,1990\n[END]\n[AM Values]")
    )
    assert record.flow.index[record.flow.isna()].tolist() == [1983, 1984, 1991]
    assert "1983, 1984, 1991" in record.notes[1]


def test_nrfa_water_year_starts_at_nine():
    peaks = "[AM Values]\n2000-10-01 08:00:00Z,1.5,1\n2000-10-01 10:00:00Z,2.5,1\n01 Oct 2001,3.5,\n[END]\n"
    assert read(peaks).flow.to_dict() == {2000: 1.5, 2001: 2.5, 2002: 3.5}


@pytest.mark.parametrize("date", ["01/{:02}/2003", "{}/1/2003", "2003-{:02}"])
def test_a_row_a_month(date):
    days = pd.date_range("2003-01-01", "2003-03-31")
    wide = pd.Series(range(90), [days.month, days.day]).unstack().add_prefix("Vazao")
    wide = wide.join(wide.add_suffix("Status") * 0 + 1).rename(date.format).rename_axis("Data")
    assert read(wide.to_csv(sep=";")).flow.to_dict() == dict(zip(days, range(90), strict=True))


def test_hidroweb_prefers_checked_months():
    content = text("hidroweb")
    record = read(content + content.splitlines()[1].replace(";2;", ";1;").replace("5,5", "7") + "\n")
    assert (record.first, record.valid, record.flow.mean(), record.units) == ("2003-01-01", 90, 5.5, "m3/s")


@pytest.mark.parametrize(
    "content",
    [
        text("clock"),
        text("clock").replace(",tz_cd", "").replace(",M", " M"),
        text("clock").replace(",tz_cd", "").replace(",MDT", "-06:00").replace(",MST", "-07:00"),
    ],
    ids=["zone column", "zone in the stamp", "offset"],
)
def test_the_repeated_autumn_hour_is_no_duplicate(content):
    np.testing.assert_allclose(read(content, subdaily="mean").flow, [5.115, 5.36, 5.605])


def test_one_mistyped_date_leaves_the_option_that_helps():
    content = rows("date,flow", "{d:%F},{q}").replace("2003-05-12", "1003-05-12")
    with pytest.raises(hp.RecordError, match=r"line 4: 1003-05-12 is far outside.*--bad-rows skip"):
        read(content)
    assert read(content, bad_rows="skip").valid == 11


PEAKS = "year,Brook\n1961,1712\n1962,2040\n1963,1555\n1964,2203\n"


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (rows("DATE D AVG F/R QUAL", "{d:%Y%m%d} {q} 1"), {"column": 3}, "5 words head 3 columns"),
        (rows("year,flow", "{d:%Y},{q}"), {"duplicates": "mean"}, "most are like it"),
        (rows("id,date,flow", "2199,{d:%F},{q}"), {"date_column": 1, "duplicates": "max"}, "holds no dates"),
        (PEAKS, {"date_column": 2, "column": 1}, "bare number"),
        (PEAKS.replace("Brook", "flow"), {"date_column": 2, "column": 1}, "holds no dates"),
        (rows("date,q", "{d:%d/%m/%Y},{q}"), {"dates": "mdy", "bad_rows": "skip"}, "too little can be read"),
        (
            text("ehyd").replace("Einheit", "Exportzeitreihe: ;(1,Wasserstand,I,Mit)\nEinheit"),
            {},
            "Wasserstand",
        ),
    ],
    ids=lambda _: "",
)
def test_no_option_forces_a_wrong_reading(content, options, message):
    with pytest.raises(hp.RecordError, match=message):
        read(content, **options)


@pytest.mark.parametrize(
    ("heading", "options", "kind"),
    [
        ("peak_cfs", {}, "peaks"),
        ("7-day minimum", {}, "minima"),
        ("Mean flow (m3/s)", {}, "means"),
        ("maximum daily mean", {}, ""),
        ("flow", {}, ""),
        ("flow", {"kind": "minima"}, "minima"),
    ],
)
def test_kind(heading, options, kind):
    assert read(PEAKS.replace("Brook", heading), **options).kind == kind
