"""The national study on station sets as an unfinished download leaves them."""

import runpy
from pathlib import Path

import numpy as np
import pytest

import hydropersist as hp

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


def test_a_set_with_no_usable_gauge_gives_way_to_the_stand_ins(tmp_path, monkeypatch):
    names = run_on({"01": dict.fromkeys(range(1995, 2025), 1.0)}, tmp_path, monkeypatch)
    assert (names["standing"], len(names["sites"])) == ("stand-in", 3)
