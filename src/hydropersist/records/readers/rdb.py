"""USGS RDB files of daily values or annual peaks, in which each site may have a header of its own."""

import re

from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.numbers import is_gap
from hydropersist.records.readers.table import Row, Table, choose, count, position
from hydropersist.records.record import RecordError

_DISCHARGE = re.compile(r"(\w+_)?00060(_\d{5})?|peak_va")
_RDB_HEADING = re.compile(r"\w+_\d{5}|peak_va")
_WIDTHS = re.compile(r"\b\d+[sdn]\t\d+[sdn]\t")
_LONGEST_TITLE = 50
_DAILY_MEAN = "00060_00003"
_PEAK_CODES = {
    "7": "historic, outside the systematic record",
    "4": "less than the value given",
    "8": "greater than the value given",
    "6": "affected by regulation or diversion",
}


def rdb_table(rows: list[Row], options: ReadOptions) -> Table | None:
    """The discharge of one site, or None if this is not an RDB file."""
    blocks = _blocks(rows)
    if not blocks:
        return None
    # Each site's columns of discharge that hold any value, with the header they stand under.
    found: dict[str, dict[str, tuple[str, ...]]] = {}
    for headings, data in blocks.items():
        sites = headings.index("site_no")
        for column, heading in enumerate(headings):
            if _DISCHARGE.fullmatch(heading):
                for site in dict.fromkeys(row.cell(sites) for row in data if not is_gap(row.cell(column))):
                    found.setdefault(site, {})[heading] = headings
    if not found:
        raise RecordError("this USGS file has no discharge values (parameter 00060, or peak_va)")
    site = choose(found, options.station, "station")
    series = found[site]
    means = [heading for heading in series if heading.endswith(_DAILY_MEAN)]
    if options.column is not None:
        headings = next(iter(series.values()))
        heading = headings[position(list(headings), options.column, "column")]
    else:
        heading = choose(means if means and options.series is None else series, options.series, "series")
        headings = series[heading]

    # A damaged row names no site; it stays, to be reported.
    sites = headings.index("site_no")
    data = [row for row in blocks[headings] if row.cell(sites) == site or not row.cell(sites).isdecimal()]
    table = Table(list(headings), data, station=site, flow_column=headings.index(heading))
    table.units = "ft3/s" if _DISCHARGE.fullmatch(heading) else ""
    table.daily, table.peaks = heading.endswith(_DAILY_MEAN), "peak_dt" in headings
    titles = (re.fullmatch(rf"#\s+\w+ {re.escape(site)} (.+)", row.text) for row in rows if row.is_comment)
    table.name = next((title[1] for title in titles if title), "")
    if table.peaks:
        _note_peak_codes(table)
    elif re.search(r"00060_\d{5}$", heading) and not table.daily:
        table.notes.append(f"Column {heading} is a daily statistic other than the mean (00003).")
    return table


def _blocks(rows: list[Row]) -> dict[tuple[str, ...], list[Row]]:
    blocks: dict[tuple[str, ...], list[Row]] = {}
    current, title_lines = None, 0
    for row in rows:
        if row.is_comment:
            continue
        text = "\t".join(row.cells).lower().replace(" ", "_")
        if "site_no" in text and "site_no" in text.split("\t"):
            current = blocks.setdefault(tuple(text.split("\t")), [])
        elif current is None:
            title_lines += 1
            if title_lines > _LONGEST_TITLE:
                break
        elif not _WIDTHS.search(text):
            current.append(row)
    # Tables saved from R or pandas have a site_no too, beside headings such as Flow or 00060_Mean.
    is_rdb = any(_RDB_HEADING.fullmatch(heading) for headings in blocks for heading in headings)
    return blocks if is_rdb else {}


def _note_peak_codes(table: Table) -> None:
    table.notes.append("Annual peaks, by water year (October to September).")
    if "peak_cd" in table.headings and table.flow_column is not None:
        pairs = zip(
            table.column(table.headings.index("peak_cd")), table.column(table.flow_column), strict=True
        )
        codes = [codes for codes, peak in pairs if not is_gap(peak)]
        for code, meaning in _PEAK_CODES.items():
            if marked := sum(code in cell for cell in codes):
                table.notes.append(f"Kept {count(marked, 'peak')} with code {code}: {meaning}.")
