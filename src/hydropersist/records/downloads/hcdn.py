"""Annual 7-day minima at the gauges of the Hydro-Climatic Data Network, as listed in 1993 and in 2009."""

import io
from dataclasses import replace

import pandas as pd

from hydropersist.records.downloads import usgs
from hydropersist.records.downloads.network import Network, Part
from hydropersist.records.downloads.pinned import PinnedFile
from hydropersist.records.downloads.service import USGS
from hydropersist.records.years import annual_minima

STATION_LIST = PinnedFile(
    "brews/riverpca/9f5b773d9c3b21e5cf2546041c79c540172aeef1/data/HCDN-2009_Station_Info.tsv",
    "04c4c7dab76b646d8460d3d7d1628f70055f0a21ee201917796df579eaf30dec",
)
_FOLDER_1993 = "peckhams/nextgen_basin_repo/488a9cbfc91f3400ec2aaa2d29638debe18d15f0/USGS_HCDN"
STATION_LIST_1993 = PinnedFile(
    f"{_FOLDER_1993}/_New/hcdn_stations.tsv",
    "6fb92d017654f28b3d97fe92dee07fdf8e7d2bed56096cf9019fc653888ff485",
)
WATER_YEARS_1993 = PinnedFile(
    f"{_FOLDER_1993}/Data/CDROM_via_FTP/hcdn/wyears.dat",
    "22b89c63b6679fb35554011f18cfb80fc7f355c3b4f91a847c15f5e8a4a3d1c9",
)


def parse_stations(text: str) -> pd.DataFrame:
    """The 2009 list's stations in regions 1-18, the conterminous United States."""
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
    return stations[stations["region"] <= "18"]


def parse_stations_1993(text: str, water_years: str) -> pd.DataFrame:
    """The 1993 list's stations in regions 1-18 that are fit for daily (D) or monthly (M) use."""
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
    return stations[(stations["region"] <= "18") & stations["time_scale"].isin(["D", "M"])]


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
    stations=lambda: (
        parse_stations_1993(STATION_LIST_1993.text(), WATER_YEARS_1993.text()),
        STATION_LIST_1993.url,
    ),
    download=_accepted_minima,
)
HCDN_2009 = replace(
    HCDN_1993,
    name="hcdn",
    title="7-day minima at the 704 gauges of HCDN-2009",
    needed_by="studies of years after 1988",
    stations=lambda: (parse_stations(STATION_LIST.text()), STATION_LIST.url),
    download=_minima,
)
