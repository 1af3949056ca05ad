"""Annual 7-day minima at the gauges of the Hydro-Climatic Data Network, as listed in 1993 and in 2009."""

import io
from dataclasses import replace

import pandas as pd

from hydropersist.records.downloads import usgs
from hydropersist.records.downloads.network import Network, Part
from hydropersist.records.downloads.pinned import fetch_text
from hydropersist.records.downloads.service import USGS
from hydropersist.records.years import annual_minima


def _stations_2009() -> tuple[pd.DataFrame, str]:
    """The 2009 list's stations in regions 1-18, the conterminous United States."""
    text, url = fetch_text("hcdn-2009-stations")
    listed = pd.read_csv(io.StringIO(text), sep="\t", dtype=str)
    # The list went through a spreadsheet: an id with an odd number of digits has lost its zero.
    stations = pd.DataFrame(
        {
            "station": [number.zfill(len(number) + len(number) % 2) for number in listed["STATION ID"]],
            "region": listed["HUC02"].str.rstrip("LU").str.zfill(2),
            "name": listed["STATION NAME"],
            "lat": listed["LAT_GAGE"].astype(float).round(4),
            "lon": listed["LONG_GAGE"].astype(float).round(4),
            "gages2_class": listed["CLASS"],
            "hcdn2009": 1,
        }
    )
    return stations[stations["region"] <= "18"], url


def _stations_1993() -> tuple[pd.DataFrame, str]:
    """The 1993 list's stations in regions 1-18 that are fit for daily (D) or monthly (M) use."""
    (text, url), (water_years, _) = fetch_text("hcdn-1993-stations"), fetch_text("hcdn-1993-years")
    listed = pd.read_csv(io.StringIO(text), sep="\t", dtype=str)
    # A line is an id, a count, and a mark for each water year from 1874 to 1988.
    marks = {line[:8]: line[13:] for line in water_years.splitlines()}
    stations = pd.DataFrame(
        {
            "station": listed["usgs_stn_id"],
            "region": listed["huc"].str[:2],
            "name": listed["usgs_stn_name"],
            "lat": listed["gage_lat_dms"].map(_degrees),
            "lon": -listed["gage_lon_dms"].map(_degrees),
            "time_scale": listed["time_scale_cd"],
            "accepted": listed["usgs_stn_id"].map(marks),
        }
    )
    return stations[(stations["region"] <= "18") & stations["time_scale"].isin(["D", "M"])], url


def _degrees(text: str) -> float:
    """From degrees, minutes, seconds and a compass letter, as in 0694259W."""
    return round(int(text[:-5]) + int(text[-5:-3]) / 60 + int(text[-3:-1]) / 3600, 4)


def _minima(station: pd.Series, period: str | None = None) -> Part:
    record, _ = usgs.download_flows(station["station"], period)
    # Backwater can make a flow negative; such a day says nothing about low flow.
    notes, flow = list(record.notes), record.flow.where(record.flow >= 0)
    if negative := record.valid - flow.count():
        notes.append(f"days with a negative flow, taken as gaps: {negative}")
    minima = annual_minima(replace(record, flow=flow), days=7).to_dict() if flow.count() else {}
    return minima, notes if minima else [*notes, "no complete year"]


def _accepted_minima(station: pd.Series) -> Part:
    minima, notes = _minima(station, "1873-10-01/1988-09-30")
    # A year from April lies in two water years, and both must have been accepted.
    water_years = {year for year, mark in enumerate(station["accepted"], start=1874) if mark == "*"}
    accepted = [year for year in range(1875, 1989) if {year - 1, year} <= water_years]
    if lacking := [str(year) for year in accepted if year not in minima]:
        notes.append(f"accepted years that are not complete as served: {', '.join(lacking)}")
    return {year: minima[year] for year in accepted if year in minima}, notes


HCDN_1993 = Network(
    name="hcdn-1993",
    title="7-day minima at the 1,571 gauges of the 1993 HCDN",
    needed_by="douglas2002: the national study",
    service=USGS,
    units="ft3/s",
    stations=_stations_1993,
    download=_accepted_minima,
)
HCDN_2009 = replace(
    HCDN_1993,
    name="hcdn",
    title="7-day minima at the 704 gauges of HCDN-2009",
    needed_by="studies of years after 1988",
    stations=_stations_2009,
    download=_minima,
)
