"""Daily mean discharge of the Water Survey of Canada, from MSC GeoMet."""

import json

import pandas as pd

from hydropersist.records.downloads.service import GEOMET, Download, DownloadError, NoData, daily_flows
from hydropersist.records.record import Record

PAGE_ROWS = 10_000
_COLUMNS = ("STATION_NUMBER", "STATION_NAME", "DATE", "DISCHARGE")


def download(station: str) -> Download:
    query = f"f=json&STATION_NUMBER={station}&sortby=DATE&limit={PAGE_ROWS}"
    url = f"{GEOMET.root}/collections/hydrometric-daily-mean/items?{query}"
    # Neither numberMatched nor the `next` link says where the rows end; only a short page does.
    pages = [_page(f"{url}&offset=0")]
    while len(pages[-1]) >= PAGE_ROWS:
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
    return Download(Record(flows, station, "m3/s", name=rows["STATION_NAME"].iloc[-1]), url)


def _page(url: str) -> list[tuple]:
    content = GEOMET.get(url)
    try:
        rows = [feature["properties"] for feature in json.loads(content)["features"]]
        return [
            (row["STATION_NUMBER"], str(row["STATION_NAME"] or ""), row["DATE"], row["DISCHARGE"])
            for row in rows
        ]
    except (ValueError, KeyError, TypeError) as error:
        raise DownloadError(f"{GEOMET.name} sent a broken reply ({error}): try again later") from error
