import hashlib
import subprocess
import sys

import pandas as pd
import pytest

from hydropersist.records.catalogue import entries, find_source
from hydropersist.records.downloads import has_source, hcdn
from hydropersist.records.downloads.pinned import PinnedFile

SITES = ["01013500", "0208111310", "06191500"]
STATION_LIST = (
    "STATION ID\tSTATION NAME\tCLASS\tHUC02\tLAT_GAGE\tLONG_GAGE\n"
    "1013500\tFish River, Maine\tRef\t1\t47.23739\t-68.58264\n"
    "208111310\tCashie River\tRef\t03\t36.0\t-77.0\n"
    "6191500\tYellowstone\tRef\t10U\t45.1\t-110.8\n"
    "15258000\tIn Alaska\tRef\t19\t60.5\t-149.8\n"
)


@pytest.fixture
def fetch(command, tmp_path):
    return lambda *arguments: command("fetch", *arguments, "--data-dir", tmp_path)


def list_stations(agency, monkeypatch, text):
    monkeypatch.setattr(
        hcdn, "STATION_LIST", PinnedFile("list.tsv", hashlib.sha256(text.encode()).hexdigest())
    )
    agency.files["/list.tsv"] = text


@pytest.fixture
def network(agency, monkeypatch):
    list_stations(agency, monkeypatch, STATION_LIST)
    for number, site in enumerate(SITES, start=1):
        # One complete year from April, whose lowest week is at the site's number, and a part of another.
        agency.add_usgs(site, [50] * 100 + [number] * 7 + [50] * 300, start="2001-04-01")
    return agency


def test_the_installed_command_fetches_into_the_data_folder(agency, tmp_path, monkeypatch):
    monkeypatch.setenv("HYDROPERSIST_DATA", str(tmp_path / "new"))
    agency.add_usgs("01013500", [1, 2, 3], name="Fish \x1b[31mRiver")
    run = subprocess.run(
        [sys.executable, "-m", "hydropersist", "fetch", "USGS-01013500"], capture_output=True
    )
    assert (run.returncode, run.stderr) == (0, b"")
    assert b"2001-01-01 to 2001-01-03" in run.stdout and b"\x1b" not in run.stdout
    assert (tmp_path / "new" / "usgs-01013500.csv").exists()


def test_every_open_gauge_is_tried_whatever_fails_and_the_notebooks_then_get_it(agency, fetch, tmp_path):
    agency.add_wsc("05BB001", [1, 2, 3], name="BOW RIVER AT BANFF")
    status, out, err = fetch()
    wanted = {entry.gauge for entry in entries() if has_source(entry.gauge)}
    assert status == 1 and f"1 of {len(wanted)} are in" in out
    assert all(f"Error: {gauge}: " in err for gauge in wanted - {"wsc-05BB001"}) and "Warning" not in err
    bow = next(entry for entry in entries() if entry.gauge == "wsc-05BB001" and entry.step == "daily")
    assert find_source(bow, tmp_path).record.flow.tolist() == [1, 2, 3]


def test_what_is_here_is_downloaded_again_only_on_request(agency, fetch, tmp_path):
    agency.add_wsc("05BB001", [1, 2, 3], name="BOW RIVER AT BANFF")
    assert fetch("wsc-05BB001", "wsc-05bb001")[0] == 0
    assert "already here" in fetch("wsc-05BB001")[1] and len(agency.requests) == 1
    (tmp_path / "wsc-05BB001.csv").write_text("date,flow (m3/s)\n2001-01-01,1\n")
    status, _, err = fetch("wsc-05BB001")
    assert status == 1 and "--refresh" in err
    assert fetch("wsc-05BB001", "--refresh")[0] == 0 and fetch("wsc-05BB001")[0] == 0


def test_a_bad_id_stops_the_command_before_any_request(agency, fetch):
    status, _, err = fetch("wsc-05BB001", "usgs-12")
    assert (status, agency.requests) == (1, []) and "8 to 15 digits" in err


def test_the_list_shows_each_state_without_a_request(agency, fetch, tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "250")
    for station in ("05BB001", "01AD002"):
        agency.add_wsc(station, [1, 2, 3])
        fetch(f"wsc-{station}")
    (tmp_path / "wsc-01AD002.csv").write_text("")
    (tmp_path / "405209_daily_ts.csv").write_text("date,flow (ML/day)\n2001-01-01,1\n2001-01-02,2\n")
    agency.requests.clear()
    status, out, _ = fetch("--list")
    rows = {line.split()[0]: line.strip() for line in out.splitlines() if line.strip()}
    assert (status, agency.requests) == (0, [])
    assert {entry.gauge for entry in entries()} | {"hcdn"} <= set(rows)
    assert rows["wsc-01AD002"].endswith("DAMAGED") and rows["usgs-01176000"].endswith(" no")
    assert "vogel1994: fig-1" in rows["bom-405209"] and rows["bom-405209"].endswith("by hand")
    assert pd.Timestamp(rows["wsc-05BB001"].split()[-1]).year >= 2025


def test_hcdn_writes_the_station_set(network, fetch, tmp_path):
    assert fetch("hcdn")[0] == 0
    assert (tmp_path / "us-low-flows.csv").read_text().splitlines() == [
        "station,year,flow (ft3/s)",
        *(f"{site},2002,{number}" for number, site in enumerate(SITES, start=1)),
    ]
    assert (tmp_path / "us-stations.csv").read_text().splitlines() == [
        "station,region,name,lat,lon,gages2_class,hcdn2009",
        '01013500,01,"Fish River, Maine",47.2374,-68.5826,Ref,1',
        "0208111310,03,Cashie River,36,-77,Ref,1",
        "06191500,10,Yellowstone,45.1,-110.8,Ref,1",
    ]
    assert "already here" in fetch("hcdn")[1] and network.asked("/ogcapi") == 3


def test_hcdn_resumes_after_a_spent_quota(network, fetch, tmp_path):
    network.mishaps[SITES[1]] = [(429, "", {"Retry-After": "3000"})]
    status, _, err = fetch("hcdn")
    assert status == 1 and "1 of 3 stations" in err and "in 50 min" in err and "API_USGS_PAT" in err
    assert network.asked(SITES[2]) == 0 and not (tmp_path / "us-low-flows.csv").exists()
    assert "unfinished" in fetch("--list")[1]
    assert fetch("hcdn")[0] == 0
    assert [network.asked(site) for site in SITES] == [1, 2, 1]
    assert len(pd.read_csv(tmp_path / "us-low-flows.csv")) == 3


def test_hcdn_passes_over_a_failing_station_and_can_be_written_without_it(network, fetch, tmp_path):
    network.mishaps[SITES[0]] = [(500, "")]
    status, _, err = fetch("hcdn", "--incomplete")
    assert status == 1 and f"usgs-{SITES[0]}" in err
    assert len(pd.read_csv(tmp_path / "us-stations.csv")) == 2
    (tmp_path / "hcdn-parts" / f"{SITES[1]}.json").write_text("{")
    assert fetch("hcdn")[0] == 0
    assert len(pd.read_csv(tmp_path / "us-stations.csv")) == 3
    assert [network.asked(site) for site in SITES] == [2, 2, 1]


def test_hcdn_notes_a_station_without_flows(network, fetch, tmp_path):
    del network.usgs[f"USGS-{SITES[0]}"]
    assert fetch("hcdn")[0] == 0
    assert f"no complete year at {SITES[0]}" in (tmp_path / "us-low-flows.provenance.json").read_text()


def test_hcdn_stops_asking_a_service_that_is_down(agency, fetch, monkeypatch):
    more = "".join(f"110000{digit}\tRiver\tRef\t1\t40\t-70\n" for digit in range(9))
    list_stations(agency, monkeypatch, STATION_LIST + more)
    agency.mishaps["daily/items"] = [(503, "")] * 20
    assert fetch("hcdn")[0] == 1 and agency.asked("daily/items") == 5


def test_the_real_station_list_passes_its_pin_and_has_704_stations(agency, reference):
    agency.files[f"/{hcdn.STATION_LIST.path}"] = (
        reference / "formats/hcdn/HCDN-2009_Station_Info.tsv"
    ).read_bytes()
    stations = hcdn.parse_stations(hcdn.STATION_LIST.text())
    assert stations["station"].nunique() == 704 and "0208111310" in set(stations["station"])
    assert set(stations["region"]) == {f"{region:02}" for region in range(1, 19)}
    assert all(has_source(f"usgs-{site}") for site in stations["station"])


def test_a_canadian_code_is_a_gap_and_a_lost_pinned_file_is_not_blamed_on_the_id(command, agency, tmp_path):
    agency.add_wsc("01AA999", [1.5, "Ice", 2.5])
    _, out, err = command("fetch", "wsc-01AA999", "tsdl-gota", "--data-dir", tmp_path)
    assert "2001-01-03, 1 missing" in out and "may have been removed" in err
