"""Daily mean discharge from the USGS Water Data API, through `dataretrieval`."""

import logging
import os
from dataclasses import replace
from typing import Any

import pandas as pd

from hydropersist.records.downloads import service
from hydropersist.records.downloads.service import USGS, Download, DownloadError, NoData, QuotaSpent, Refused
from hydropersist.records.record import Record

KEY_ADVICE = (
    "A free key from https://api.waterdata.usgs.gov/signup/, set as API_USGS_PAT, "
    "allows 1,000 requests an hour."
)
_DAILY = {
    "parameter_code": "00060",
    "statistic_id": "00003",
    "properties": ["monitoring_location_id", "time_series_id", "time", "value", "unit_of_measure"],
}


def download(site: str) -> Download:
    """A site's flows, with its name, which takes a second request."""
    record, url = download_flows(site)
    try:
        sites, _ = _ask("get_monitoring_locations", site)
        return replace(record, name=str(sites["monitoring_location_name"].dropna().iloc[0])), url
    except (DownloadError, KeyError, IndexError):
        note = "USGS did not give the station's name, so the id was not checked against it"
        return replace(record, notes=(*record.notes, note)), url


def download_flows(site: str, time: str | None = None) -> Download:
    """A site's longest series. Series are never spliced: they may measure different channels."""
    rows, url = _ask("get_daily", site, time=time, convert_type=False, **_DAILY)
    if len(rows) and (absent := set(_DAILY["properties"]) - set(rows)):
        raise DownloadError(f"USGS sent a reply in an unknown layout, with no {min(absent)!r}")
    rows = rows.reindex(columns=list(_DAILY["properties"]))  # An empty reply may have no columns either.
    if set(rows["monitoring_location_id"]) - {f"USGS-{site}"}:
        raise DownloadError(f"USGS sent flows of another site than {site}")
    rows = rows.dropna(subset="value")
    if other_units := set(rows["unit_of_measure"]) - {"ft^3/s"}:
        raise DownloadError(f"USGS sent flows in {other_units.pop()!r}, not in ft^3/s")
    groups = rows.groupby("time_series_id")
    series = {str(key): service.daily_flows(group["time"], group["value"]) for key, group in groups}
    ranked = sorted((key for key in series if len(series[key])), key=lambda key: -len(series[key]))
    if not ranked:
        raise NoData(f"USGS has no daily mean discharge for site {site}: check the id")
    kept = series[ranked[0]]
    notes = tuple(
        f"kept the longest series, {ranked[0]} ({len(kept)} days), and left out {key} "
        f"({len(series[key])} days, {len(series[key].index.difference(kept.index))} of them not in the first)"
        for key in ranked[1:]
    )
    return Record(kept, station=site, units="ft3/s", notes=notes), url


def _ask(getter: str, site: str, **query: Any) -> tuple[pd.DataFrame, str]:
    root, attempts = USGS.root, service.retries()
    # Its progress line would fight with ours, and its log repeats what the errors below say.
    os.environ.setdefault("API_USGS_PROGRESS", "0")
    logging.getLogger("dataretrieval").setLevel(logging.ERROR)
    import dataretrieval
    from dataretrieval import waterdata

    request = getattr(waterdata, getter)
    # Its default stall_timeout would end the retries after the second time-out.
    settings = waterdata.WaterdataConfiguration(base_url=root, retries=attempts, stall_timeout=0)
    try:
        with dataretrieval.configure(settings):
            rows, reply = request(monitoring_location_id=f"USGS-{site}", skip_geometry=True, **query)
    except dataretrieval.ConfigurationError:
        raise
    except (dataretrieval.DataRetrievalError, ValueError, KeyError) as error:
        raise _explain(error) from error
    return rows, reply.url


def _explain(error: BaseException) -> DownloadError:
    """`dataretrieval` wraps a failure on a later page, so the reason may lie down the chain of causes."""
    causes = [error]
    while causes[-1].__cause__:
        causes.append(causes[-1].__cause__)
    answer = next((cause for cause in reversed(causes) if getattr(cause, "status_code", None)), None)
    status = getattr(answer, "status_code", None)
    if status == 429:
        return QuotaSpent(f"{USGS.failing(status, getattr(error, 'retry_after', None))}. {KEY_ADVICE}")
    if status in (401, 403):
        return Refused(f"USGS refused the request (HTTP {status}): check API_USGS_PAT, if you have set it")
    if status:
        return USGS.failing(status, None) if status >= 500 else DownloadError(f"USGS answered HTTP {answer}")
    for cause in causes:
        if type(cause).__module__.startswith("httpx"):
            return USGS.unreachable(cause)
        if isinstance(cause, ValueError):
            return Refused("USGS sent a web page or a broken reply in place of data: try again later")
    return DownloadError(f"USGS sent a reply that cannot be used: {causes[-1]}")
