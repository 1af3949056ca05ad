"""Daily flows of the Australian Hydrologic Reference Stations."""

from hydropersist.records.downloads.service import BUREAU, Download, DownloadError
from hydropersist.records.readers import parse_record


def address(station: str) -> str:
    return f"{BUREAU.root}/water/hrs/content/data/{station}/{station}_daily_ts.csv"


def download(station: str) -> Download:
    url = address(station)
    record = parse_record(BUREAU.get(url), f"{station}_daily_ts.csv")
    if record.step != "daily" or not record.units:
        raise DownloadError(f"{url} is not a file of daily flows with their units")
    return record, url
