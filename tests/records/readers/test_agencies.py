"""Agencies' formats: the real files where they are at hand, and small made-up files of the same shape."""

import json

import numpy as np
import pytest

import hydropersist as hp
from hydropersist.records.readers import parse_record

FIRST_SERIES, SECOND_SERIES = "0df18b246e8f48ec8e6547a92070e94a", "4d186669708e4dc18f84d271efb953a1"
# From the table that comes with the reference files: pattern, options, station, units, valid, mean.
READINGS = [
    ("usgs_rdb_daily/03335000_*", {}, "03335000", "ft3/s", 23967, 821.680131),
    ("usgs_rdb_daily/07010000_*", {}, "07010000", "ft3/s", 57511, 189960.760550),
    ("usgs_rdb_daily/colorado_*", {}, "09070500", "ft3/s", 4018, 1726.566451),
    ("usgs_rdb_peaks/01594440_*", {}, "01594440", "ft3/s", 20, 7216),
    ("usgs_rdb_peaks/08167000_*", {}, "08167000", "ft3/s", 69, 27586.362319),
    ("usgs_rdb_peaks/two_sites_*", {"station": "01013500"}, "01013500", "ft3/s", 95, 8716.631579),
    ("usgs_rdb_peaks/two_sites_*", {"station": "02146470"}, "02146470", "ft3/s", 40, 1190.175),
    ("usgs_ogc_geojson/08074000_*", {}, "08074000", "ft3/s", 6, 14655),
    ("usgs_ogc_geojson/02196000_*", {"series": FIRST_SERIES}, "02196000", "ft3/s", 4, 20.75),
    ("usgs_ogc_geojson/02196000_*", {"series": SECOND_SERIES}, "02196000", "ft3/s", 1, 24),
    ("usgs_waterml_json/two_sites_*", {"station": "01491000"}, "01491000", "ft3/s", 2, 414),
    ("usgs_waterml_json/two_sites_*", {"station": "01645000"}, "01645000", "ft3/s", 2, 157.5),
    ("wsc_csv/08GA072_*", {}, "08GA072", "m3/s", 12722, 19.597324),
    ("wsc_csv/04JD005_*", {}, "04JD005", "m3/s", 17898, 23.010892),
    ("wsc_webservice_csv/08MF005_*", {}, "08MF005", "m3/s", 365, 1954.161644),
    ("msc_geomet/02GA010_*", {}, "02GA010", "m3/s", 3, 21.866666),
    ("bom_hrs/410730_*", {}, "410730", "ML/day", 18808, 116.720477),
    ("bom_wdo/406265_*", {}, "406265", "m3/s", 8055, 0.820942),
    ("bom_wdo/405212_*", {}, "405212", "m3/s", 3, 2.307),
    ("camels/01031500_*", {}, "01031500", "ft3/s", 12692, 632.019130),
]


@pytest.mark.parametrize(("pattern", "options", "station", "units", "valid", "mean"), READINGS)
def test_real_file(reference, pattern, options, station, units, valid, mean):
    (path,) = (reference / "formats").glob(pattern)
    record = hp.read_record(path, **options)
    assert (record.station, record.units, record.valid) == (station, units, valid)
    assert record.flow.mean() == pytest.approx(mean, abs=1e-6, rel=0)


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("usgs_rdb_peaks/two_sites_*", "01013500.*02146470.*--station"),
        ("usgs_waterml_json/two_sites_*", "01491000.*01645000.*--station"),
        ("usgs_ogc_geojson/02196000_*", f"{FIRST_SERIES}.*--series"),
        ("usgs_ogc_geojson/11465200_*", "no valid values"),
        ("usgs_ogc_geojson/empty_reply.json", "no valid values"),
        ("wsc_webservice_csv/empty_reply.csv", "no valid values"),
    ],
)
def test_real_file_refused(reference, pattern, message):
    (path,) = (reference / "formats").glob(pattern)
    with pytest.raises(hp.RecordError, match=message):
        hp.read_record(path)


@pytest.mark.parametrize(
    ("name", "copy"),
    [("gota", "gota"), ("rhine", "rhine"), ("ogden", "st-lawrence"), ("mstouis", "mississippi-st-louis")],
)
def test_real_hipel_mcleod_equals_its_copy_with_years(reference, name, copy):
    record = hp.read_record(reference / "formats" / "hipel_mcleod" / f"{name}.dat")
    years, flows = np.loadtxt(reference / "records" / f"tsdl-{copy}.csv", delimiter=",", skiprows=1).T
    assert record.flow.to_dict() == dict(zip(years, flows, strict=True))


def geojson(*items, **extra):
    return json.dumps({"features": [{"properties": item} for item in items], **extra})


def ogc(day, value, series="a", parameter="00060"):
    return {
        "time_series_id": series,
        "monitoring_location_id": "USGS-01234500",
        "parameter_code": parameter,
        "statistic_id": "00003",
        "time": f"2001-03-0{day}",
        "value": value,
        "unit_of_measure": "ft^3/s" if parameter == "00060" else "ft",
        "qualifier": ["ESTIMATED"],
        "last_modified": "2020-01-01T10:00:00+00:00",
    }


def geomet(day, flow):
    place = {"IDENTIFIER": f"01AA001.{day}", "STATION_NAME": "MILL BROOK", "STATION_NUMBER": "01AA001"}
    return {**place, "DATE": f"2001-03-0{day}", "LEVEL": 3.5, "DISCHARGE": flow, "DISCHARGE_SYMBOL_EN": None}


def waterml(parameter, values):
    points = [{"value": v, "dateTime": f"2001-03-0{day}T00:00:00.000"} for day, v in enumerate(values, 1)]
    return {
        "sourceInfo": {"siteName": "MILL BROOK", "siteCode": [{"value": "01234500"}]},
        "variable": {
            "variableCode": [{"value": parameter}],
            "unit": {"unitCode": "ft3/s" if parameter == "00060" else "deg C"},
            "options": {"option": [{"optionCode": "00003"}]},
        },
        "values": [{"value": points, "method": [{"methodID": 7}]}],
    }


RDB = """#    USGS 01234500 MILL BROOK, ME
agency_cd|site_no|datetime|7_00065_00003|7_00065_00003_cd|8_00060_00003|8_00060_00003_cd
5s|15s|20d|14n|10s|14n|10s
USGS|01234500|2001-03-01|3.1|A|1.250|A:e
USGS|01234500|2001-03-02|3.2|A|Ice|P
USGS|01234500|2001-03-03|3.3|A|0|A
#
agency_cd|site_no|datetime|9_00010_00003|9_00010_00003_cd
5s|15s|20d|14n|10s
USGS|01234600|2001-03-01|4.0|A
""".replace("|", "\t")
GRDC = "# GRDC-No.:   1234567\r\n# River:  RÍO\r\n# Station:  PUENTE\r\n# {}:   m³/s\r\n# DATA\r\n"
OLD_GRDC = GRDC.format("Unit") + "YYYY-MM-DD;hh:mm; Original; Calculated; Flag\r\n"
OGC_ROWS = [ogc(3, "0"), ogc(1, "1.250"), ogc(2, None), ogc(1, "9", "b", "00065")]

# Each holds 1.25, a gap and 0 on 1 to 3 March 2001.
LOOK_ALIKES = {
    "rdb": ("01234500", "ft3/s", RDB),
    "rdb saved with commas": ("01234500", "ft3/s", RDB.replace("\t", ",")),
    "ogc json": ("01234500", "ft3/s", geojson(*OGC_ROWS)),
    "ogc csv": (
        "01234500",
        "ft3/s",
        f"x,y,{','.join(OGC_ROWS[0])}\n"
        + "".join(f"-70.1,44.2,{','.join(str(v or '') for v in row.values())}\n" for row in OGC_ROWS),
    ),
    "waterml": (
        "01234500",
        "ft3/s",
        json.dumps(
            {"value": {"timeSeries": [waterml("00010", "456"), waterml("00060", ["1.25", "-999999", "0"])]}}
        ),
    ),
    "dataretrieval": (
        "01234500",
        "ft3/s",
        "datetime,site_no,00060_Mean,00060_Mean_cd\n2001-03-01 00:00:00+00:00,01234500,1.25,A\n"
        "2001-03-03 00:00:00+00:00,01234500,0.0,A\n",
    ),
    "geomet": ("01AA001", "m3/s", geojson(geomet(1, 1.25), geomet(2, None), geomet(3, 0.0))),
    "water office": (
        "01AA001",
        "m3/s",
        "Daily Discharge (m3/s) (PARAM = 1) and Daily Water Level (m) (PARAM = 2)\n ID,PARAM,Date,Value,SYM\n"
        "01AA001,1,2001/03/01,1.25,B\n01AA001,1,2001/03/03,0,\n01AA001,2,2001/03/02,7.5,\n",
    ),
    "data explorer": (
        "01AA001",
        "m3/s",
        " ID,PARAM,Date,Flow,SYM\n01AA001,1,2001/03/01,1.25,B\n01AA001,1,2001/03/03,0,\n\n"
        'DISCLAIMER\n"No warranty, of any kind, is given."\n',
    ),
    "wsc web service": (
        "01AA001",
        "m3/s",
        " ID,Date,Parameter/Paramètre,Value/Valeur,Symbol/Symbole\n"
        "01AA001,2001-03-01,discharge/débit,1.25,\n01AA001,2001-03-03,discharge/débit,0,E\n",
    ),
    "bureau reference station": (
        "400001",
        "ML/day",
        '#,"Hydrologic Reference Stations"\n#,"Mill Creek at Ford (400001)"\n#,"Extraction date:",1/06/2015\n'
        "Date,Flow (ML),Bureau QCode\n2001-03-01,1.25,G\n2001-03-03,0,A\n",
    ),
    "bureau water data": (
        "400001",
        "m3/s",
        "#Station Number,400001\n#Unit Name,cubic meter per second\n"
        "#Timestamp,Value,Quality Code,Interpolation Type\n"
        "2001-03-01T00:00:00.000+10:00,1.250,10,603\n2001-03-02T00:00:00.000+10:00,,-1,603\n"
        "2001-03-03T00:00:00.000+10:00,0.000,10,603\n",
    ),
    "bureau kiwis": (
        "400001",
        "m3/s",
        "#ts_id;5\n#station_id;77\n#station_no;400001\n#ts_unitsymbol;cumec\n#Timestamp;Value;Quality Code\n"
        "2001-03-01T00:00:00.000+10:00;1.250;10\n2001-03-03T00:00:00.000+10:00;0.000;10\n",
    ),
    "camels": (
        "01234500",
        "ft3/s",
        "01234500 2001 03 01     1.25 A:e\n01234500 2001 03 02  -999.00 M\n01234500 2001 03 03     0.00 A\n",
    ),
    "grdc": (
        "1234567",
        "m3/s",
        GRDC.format("Unit of measure") + "YYYY-MM-DD;hh:mm; Value\r\n2001-03-01;--:--;   1.250\r\n"
        "2001-03-02;--:--;   -999.000\r\n2001-03-03;--:--;   0.000\r\n",
    ),
    "grdc, original only": (
        "1234567",
        "m3/s",
        OLD_GRDC + "2001-03-01;--:--; 1.250; -999.000; -999\r\n2001-03-03;--:--; 0.000; -999.000; -999\r\n",
    ),
    "grdc, partly calculated": (
        "1234567",
        "m3/s",
        OLD_GRDC + "2001-03-01;--:--; -999.000; 1.250; 1\r\n2001-03-03;--:--; 0.000; 0.000; 1\r\n",
    ),
    "nrfa": (
        "12345",
        "m3/s",
        "file,timestamp,2020-01-01T10:00:00\nstation,id,12345\nstation,name,Mill Brook\n"
        'station,comment,"A weir,\n'
        'rated to 5 cfs"\ndataType,parameter,Flow\ndataType,units,m3/s\ndata,first,2001-03-01\n'
        "data,last,2001-03-03\n2001-03-01,1.25\n2001-03-02,,M\n2001-03-03,0\n",
    ),
}


@pytest.mark.parametrize("kind", LOOK_ALIKES)
def test_look_alike(kind):
    station, units, text = LOOK_ALIKES[kind]
    record = parse_record(text.encode("latin-1" if "grdc" in kind else "utf-8"), "download.bin")
    assert (record.station, record.units, record.first) == (station, units, "2001-03-01")
    np.testing.assert_array_equal(record.flow, [1.25, np.nan, 0])


def read(text, **options):
    return parse_record(text.encode(), "download", **options)


def test_peaks_go_by_water_year_with_partial_dates():
    rows = [
        "1|1869-07||7",
        "1|1936-00-00|50|7",
        "1|1939|30|",
        "1|1939-10-10|70|",
        "1|1941-09-00|20|",
        "2|1950-01-01|9|",
    ]
    text = "agency_cd|site_no|peak_dt|peak_va|peak_cd\n" + "".join(f"USGS|0{row}\n" for row in rows)
    record = read(text.replace("|", "\t"), station="USGS-01")
    assert record.flow.dropna().to_dict() == {1936: 50, 1939: 30, 1940: 70, 1941: 20}
    assert any("1 peak with code 7" in note for note in record.notes)
    with pytest.raises(hp.RecordError, match=r"'01', '02'.*--station"):
        read(text)


def test_overlapping_series_need_a_choice_and_a_page_is_noted():
    text = geojson(ogc(1, "5"), ogc(1, "6", "b"), links=[{"rel": "next"}])
    with pytest.raises(hp.RecordError, match=r"'a', 'b'.*--series"):
        read(text)
    record = read(text, series="b")
    assert record.flow.tolist() == [6]
    assert "next page" in record.notes[0]


def test_hipel_mcleod_years_come_from_the_title():
    text = "MILL BROOK, 1900-1905\n 10.5 11. 12.25 13.\n 14.\n"
    assert read(text).flow.to_dict() == {1901: 10.5, 1902: 11, 1903: 12.25, 1904: 13, 1905: 14}
    with pytest.raises(hp.RecordError, match="--first-year"):
        read(text.replace("1905", "1950"))
    assert read(text.replace("1905", "1950"), first_year=1920).last == 1924


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (RDB.replace("00060", "00095"), "no discharge"),
        (geojson(ogc(1, "9", parameter="00065")), "no discharge"),
        (geojson(geomet(1, None)), "no valid values"),
        (geojson(), "no valid values"),
        (geojson(ogc(1, "9"))[:-9], "broken JSON"),
        ('{"code": "NotFound"}', "not a USGS or MSC"),
        ("#Parameter Type Name,Water Course Level\n#Timestamp,Value\n2001-03-01,1\n", "Water Course Level"),
        (OLD_GRDC + "2001-03-01;--:--; 1.000; 2.000; 1\n", "line 7.*--column Calculated"),
    ],
)
def test_refused(text, message):
    with pytest.raises(hp.RecordError, match=message):
        read(text)
