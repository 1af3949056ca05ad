"""JSON replies as tables: GeoJSON from the USGS and from MSC GeoMet, and the older USGS WaterML."""

import json
from typing import Any

from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.agencies import describe_columns
from hydropersist.records.readers.table import Row, Table
from hydropersist.records.readers.workbook import cell_text
from hydropersist.records.record import RecordError

_UNKNOWN = (
    "this JSON is not a USGS or MSC GeoMet reply with flows: download the data again, or save them as CSV"
)


def table_from_json(text: str, options: ReadOptions) -> Table:
    try:
        reply = json.loads(text)
    except json.JSONDecodeError as error:
        raise RecordError(
            f"line {error.lineno}: broken JSON ({error.msg}); download it again, or check --encoding"
        ) from None
    except (RecursionError, ValueError):
        raise RecordError(_UNKNOWN) from None
    try:
        if "features" in reply:
            items = [feature["properties"] for feature in reply["features"]]
        else:
            items = [item for series in reply["value"]["timeSeries"] for item in _waterml_items(series)]
        headings = list(dict.fromkeys(key for item in items for key in item))
        rows = [Row(i, [cell_text(item.get(key)) for key in headings]) for i, item in enumerate(items, 1)]
        paged = any(link.get("rel") == "next" for link in reply.get("links") or ())
    except (AttributeError, LookupError, TypeError):
        raise RecordError(_UNKNOWN) from None
    if not headings:
        raise RecordError("the reply has no rows, so no valid values: check the station and the period")
    table = Table(headings, rows, place="item", decimal="point")
    if paged:
        table.notes.append("The reply links to a next page, so it may be only part of the record.")
    describe_columns(table, options)
    return table


def _waterml_items(series: dict[str, Any]) -> list[dict[str, Any]]:
    site, variable = series["sourceInfo"], series["variable"]
    statistics = [option.get("optionCode") for option in variable.get("options", {}).get("option", ())]
    shared = {
        "station": site["siteCode"][0]["value"],
        "station name": site.get("siteName"),
        "parameter code": variable["variableCode"][0]["value"],
        "statistic id": statistics[0] if statistics else None,
        "units": variable["unit"]["unitCode"],
    }
    return [
        {
            **shared,
            "series": (block.get("method") or [{}])[0].get("methodID", number),
            "date": point["dateTime"],
            "value": point["value"],
        }
        for number, block in enumerate(series["values"], start=1)
        for point in block["value"]
    ]
