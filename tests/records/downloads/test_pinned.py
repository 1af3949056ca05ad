import hashlib

import pytest

from hydropersist.records.downloads import DownloadError, fetch_gauge, pinned

ANNUAL = b"A RIVER, 1900-1903   \n 10.5 11.\n 12.25"


def pin(monkeypatch, agency, content, first, last, step="annual"):
    file = {"path": "a/b.dat", "sha256": hashlib.sha256(content).hexdigest()}
    monkeypatch.setitem(pinned.PINS, "gota", {"first": first, "last": last, "step": step, **file})
    agency.files["/a/b.dat"] = content


def test_an_annual_file_is_stored_by_year(agency, monkeypatch, tmp_path):
    pin(monkeypatch, agency, ANNUAL, first=1901, last=1903)
    assert fetch_gauge("tsdl-gota", tmp_path).name == "A RIVER, 1900-1903"
    assert (tmp_path / "tsdl-gota.csv").read_text() == "year,flow (m3/s)\n1901,10.5\n1902,11\n1903,12.25\n"


def test_a_changed_file_fails_its_checksum(agency, monkeypatch, tmp_path):
    pin(monkeypatch, agency, ANNUAL, first=1901, last=1903)
    agency.files["/a/b.dat"] = ANNUAL.replace(b"11", b"17")
    with pytest.raises(DownloadError, match="pinned checksum"):
        fetch_gauge("tsdl-gota", tmp_path)
    assert not list(tmp_path.iterdir())


def test_months_are_weighted_by_their_days_and_counted(agency, monkeypatch, tmp_path):
    # Only February flows: 29 days of 366 in the year to September 1912, then 28 of 365.
    months = b"TITLE\n0 0 0 0 366 0 0 0 0 0 0 0\n0 0 0 0 365 0 0 0 0 0 0 0\n"
    pin(monkeypatch, agency, months, first=1912, last=1913, step="monthly")
    assert fetch_gauge("tsdl-gota", tmp_path).flow.to_dict() == {1912: 29, 1913: 28}
    pin(monkeypatch, agency, months[:-3], first=1912, last=1913, step="monthly")
    with pytest.raises(DownloadError, match="should hold 24"):
        fetch_gauge("tsdl-gota", tmp_path)


@pytest.mark.parametrize("river", pinned.RIVERS)
def test_every_series_has_a_pin(agency, tmp_path, river):
    agency.files[f"/{pinned.PINS[river]['path']}"] = ANNUAL
    with pytest.raises(DownloadError, match="pinned checksum"):
        fetch_gauge(f"tsdl-{river}", tmp_path)


@pytest.mark.parametrize("river", ["gota", "rhine", "st-lawrence", "mississippi-st-louis"])
def test_the_real_files_pass_their_pins_and_give_the_reference_records(agency, reference, tmp_path, river):
    path = pinned.PINS[river]["path"]
    agency.files[f"/{path}"] = (reference / "formats/hipel_mcleod" / path.rsplit("/")[-1]).read_bytes()
    fetch_gauge(f"tsdl-{river}", tmp_path)
    name = f"tsdl-{river}.csv"
    assert (tmp_path / name).read_text() == (reference / "records" / name).read_text()
