"""The national study on station sets of each kind that a data folder may hold."""

import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import hydropersist as hp
from hydropersist.files import DATA

NOTEBOOK = Path(__file__).parents[2] / "notebooks" / "douglas2002.py"
pytestmark = pytest.mark.slow


def run_on(minima, folder, monkeypatch):
    """Run the notebook with `minima`, {station: {year: flow}}, all in region 5."""
    stations = [f"{station},05,Test,39,-84\n" for station in minima]
    flows = [f"{station},{year},{flow}\n" for station in minima for year, flow in minima[station].items()]
    (folder / "us-stations.csv").write_text("".join(["station,region,name,lat,lon\n", *stations]))
    (folder / "us-low-flows.csv").write_text("".join(["station,year,flow (ft3/s)\n", *flows]))
    monkeypatch.setenv("HYDROPERSIST_DATA", str(folder))
    return runpy.run_path(str(NOTEBOOK))


def test_only_long_perennial_records_of_the_papers_years_count(tmp_path, monkeypatch):
    flows = np.exp(hp.gaussian_ar1(0.5, 80, rng=1))
    long = dict(zip(range(1941, 2021), flows, strict=True))
    minima = {
        "01": long,
        "02": long | {1950: 0},
        "03": long | {2000: 0},
        "04": {year: flow for year, flow in long.items() if year > 1975},
        "05": dict.fromkeys(long, 3.0),
    }
    sites = run_on(minima, tmp_path, monkeypatch)["sites"]
    assert sites["years"].to_dict() == {"01": 48, "03": 48, "05": 48}
    assert sites["r1"]["01"] == pytest.approx(hp.design_low_flow(flows[:48], distribution="ln3").lag_one)


def test_a_set_with_no_usable_gauge_gives_way_to_the_printed_table(tmp_path, monkeypatch):
    names = run_on({"01": dict.fromkeys(range(1995, 2025), 1.0)}, tmp_path, monkeypatch)
    assert names["basis"]["data"] == "printed" and names["sites"].empty


def test_only_the_networks_gauges_and_accepted_years_count(tmp_path, monkeypatch):
    flows = dict(enumerate(np.exp(hp.gaussian_ar1(0.5, 120, rng=2)), start=1900))
    names = run_on({"01013500": flows, "1010000": flows, "99999999": flows}, tmp_path, monkeypatch)
    # The USGS accepts 64 water years in two stretches at the first, and 38 in one at the second.
    assert names["sites"]["years"].to_dict() == {"01013500": 62, "1010000": 37}
    assert names["standing"] == "partial"


def test_the_whole_network_is_compared_with_table_1(tmp_path, monkeypatch):
    stations = pd.read_csv(DATA / "networks" / "hcdn-1993.csv", comment="#", dtype=str)["station"]
    flows = np.exp(hp.gaussian_ar1(0.25, (len(stations), 114), rng=3))
    flows[60:] = 0  # Dry rivers belong to the network but not to the study, which keeps this quick.
    minima = {station: dict(enumerate(x, start=1875)) for station, x in zip(stations, flows, strict=True)}
    rows = run_on(minima, tmp_path, monkeypatch)["paper"].rows.set_index("quantity")
    median = rows.loc["region 5; median"]
    assert (median["data"], float(median["recomputed"])) == ("original", pytest.approx(0.22, abs=0.07))
    assert rows.loc["number stations; value", "verdict"] == "differs"
