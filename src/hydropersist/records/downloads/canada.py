"""Daily mean discharge of the Water Survey of Canada, from MSC GeoMet."""

import json

import pandas as pd

from hydropersist.files import DATA
from hydropersist.records.downloads.network import Network, Part
from hydropersist.records.downloads.service import GEOMET, Download, DownloadError, NoData, daily_flows
from hydropersist.records.record import Record

PAGE_ROWS = 10_000
_COLUMNS = ("STATION_NUMBER", "STATION_NAME", "DATE", "DISCHARGE")
WU_STATIONS = DATA / "networks" / "wu-stations.csv"


def download(station: str) -> Download:
    query = f"f=json&STATION_NUMBER={station}&sortby=DATE&limit={PAGE_ROWS}"
    url = f"{GEOMET.root}/collections/hydrometric-daily-mean/items?{query}"
    # Neither numberMatched nor the `next` link says where the rows end; only an empty page does,
    # since the server may lower `limit` without saying so.
    pages = [_page(f"{url}&offset=0")]
    while pages[-1]:
        pages.append(_page(f"{url}&offset={sum(map(len, pages))}"))
        if pages[-1] == pages[-2]:
            raise DownloadError(f"{GEOMET.name} sent the same page twice: try again later")
    rows = pd.DataFrame([row for page in pages for row in page], columns=_COLUMNS)
    if (rows["STATION_NUMBER"] != station).any():
        raise DownloadError(f"{GEOMET.name} sent flows of another station than {station}")
    flows = daily_flows(rows["DATE"], rows["DISCHARGE"])
    if flows.empty:
        raise NoData(f"{GEOMET.name} has no daily discharge for station {station}: check the id")
    # The service widens single-precision numbers, which turns 19.3 into 19.299999237060547.
    flows = flows.map(lambda flow: float(f"{flow:.6g}"))
    name = str(rows["STATION_NAME"].fillna("").iloc[-1])
    return Record(flows, station, "m3/s", name=name), url


def _page(url: str) -> list[list]:
    content = GEOMET.get(url)
    try:
        rows = [feature["properties"] for feature in json.loads(content)["features"]]
        return [[row[column] for column in _COLUMNS] for row in rows]
    except (ValueError, KeyError, TypeError) as error:
        raise DownloadError(f"{GEOMET.name} sent a broken reply ({error}): try again later") from error


def _wu_stations() -> tuple[pd.DataFrame, str]:
    rows = pd.read_csv(WU_STATIONS, comment="#", dtype=str)
    return rows[["station"]].drop_duplicates(), WU_STATIONS.name


def _peaks(station: pd.Series) -> Part:
    # Part years count, as in the thesis: many gauges run only in the season of floods.
    flow = download(station["station"])[0].flow.dropna()
    return flow.groupby(pd.DatetimeIndex(flow.index).year).max().to_dict(), []


PEAKS = Network(
    name="ca-peaks",
    title="annual maxima at 196 Canadian gauges",
    needed_by="wu1997: table-2.1 table-2.3",
    service=GEOMET,
    units="m3/s",
    stations=_wu_stations,
    download=_peaks,
)
