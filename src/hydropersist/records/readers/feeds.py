"""JSON replies as tables: GeoJSON from the USGS and from MSC GeoMet, and the older USGS WaterML."""

import json
from collections.abc import Iterator
from typing import Any

from hydropersist.records.messages import RecordError
from hydropersist.records.readers.table import Table, split_table
from hydropersist.records.readers.workbook import cell_text


def table_from_json(text: str) -> Table:
    try:
        reply = json.loads(text)
        if "features" in reply:
            items = [feature["properties"] for feature in reply["features"]]
        else:
            items = [item for series in reply["value"]["timeSeries"] for item in _waterml_items(series)]
        headings = list(dict.fromkeys(key for item in items for key in item))
        body = "\n".join("\t".join(cell_text(item.get(key)) for key in headings) for item in items)
        paged = any(link.get("rel") == "next" for link in reply.get("links") or ())
    except json.JSONDecodeError as error:
        raise RecordError(f"line {error.lineno}: broken JSON ({error.msg}); download it again") from None
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise RecordError("this JSON is not a USGS or MSC GeoMet reply with flows: save it as CSV") from None
    if not headings:
        raise RecordError("the reply has no rows, so no valid values: check the station and the period")
    notes = ["The reply links to a next page, so it may be only part of the record."] if paged else []
    return split_table(headings, body, 1, place="item", decimal="point", notes=notes)


def _waterml_items(series: dict[str, Any]) -> Iterator[dict[str, Any]]:
    site, variable = series["sourceInfo"], series["variable"]
    statistics = [option.get("optionCode") for option in variable.get("options", {}).get("option", ())]
    shared = {
        "station": site["siteCode"][0]["value"],
        "station name": site.get("siteName"),
        "parameter code": variable["variableCode"][0]["value"],
        "statistic id": statistics[0] if statistics else None,
        "units": variable["unit"]["unitCode"],
    }
    for number, block in enumerate(series["values"], start=1):
        shared["series"] = (block.get("method") or [{}])[0].get("methodID", number)
        yield from ({**shared, "date": item["dateTime"], "value": item["value"]} for item in block["value"])
