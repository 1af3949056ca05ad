"""The USGS's RDB files, in which each site may have a header of its own, and its WATSTORE peaks."""

import re
from dataclasses import replace
from itertools import accumulate, pairwise, product

import numpy as np

from hydropersist.records.messages import RecordError, count
from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.numbers import is_gap
from hydropersist.records.readers.table import Row, Table, choose, groups, position, split_table

_DISCHARGE = re.compile(r"(\w+_)?00060(_\d{5})?|peak_va")
_RDB_HEADING = re.compile(r"\w+_\d{5}|peak_va")
_HEADER_AND_WIDTHS = re.compile(r"(?im)^(?!#)(.*\bsite[_ ]no\b.*)\n(?:\s*.*\d[sdn] *\t *\d+[sdn] *\t.*\n)?")
# A peak's card: 3, the station, the year, perhaps the month and day, and a number up to column 31.
_WATSTORE = re.compile(r"(?m)^3 ?\w+ *(?<=^.{16})(1[5-9]|20)\d\d[01 ][\d ]{3} *[\d.]+(?<=^.{31})")
_DAILY_MEAN = "00060_00003"
_PEAK_CODES = {
    "7": "historic, outside the systematic record",
    "4": "less than the value given",
    "8": "greater than the value given",
    "6": "affected by regulation or diversion",
}


def watstore_peaks(text: str, options: ReadOptions) -> Table | None:
    """Cards with their type in column 1 and the station in 2-16: N has its name, and each 3 a peak."""
    if not _WATSTORE.search(text[:20_000]):
        return None
    cards = text.replace("\t", " ").split("\n")
    cells = ((card[1:16], card[16:24].replace(" ", "0"), card[24:31], card[31:43]) for card in cards)
    body = "\n".join("\t".join(row) * (card[:1] == "3") for card, row in zip(cards, cells, strict=True))
    table = _discharge([split_table(["site_no", "peak_dt", "peak_va", "peak_cd"], body, 1)], options)
    names = {card[1:16].strip(): card[16:64].strip() for card in cards if card.startswith("N")}
    return replace(table, name=names.get(table.station, ""), decimal="point")


def rdb_table(text: str, rows: list[Row], options: ReadOptions) -> Table | None:
    """The discharge of one site, or None if this is not an RDB file."""
    top = next((row for row in rows if not row.is_comment and "site_no" in _names(row.cells)), None)
    if top is None:
        return None
    label = re.compile(re.escape(top.cells[_names(top.cells).index("site_no")]))
    starts = dict.fromkeys(text.rfind("\n", 0, hit.start()) + 1 for hit in label.finditer(text, top.start))
    headers = [match for start in starts if (match := _HEADER_AND_WIDTHS.match(text, start))]
    headings = [_names(header[1].split("\t")) for header in headers]
    # Tables saved from R or pandas have a site_no too, beside headings such as Flow or 00060_Mean.
    if not any(_RDB_HEADING.fullmatch(name) for names in headings for name in names):
        return None
    begins = [header.end() for header in headers]
    lines = accumulate((text.count("\n", *span) for span in pairwise([0, *begins])), initial=1)
    bodies = map(slice, begins, [*(header.start() for header in headers[1:]), None])
    parts = zip(headings, bodies, list(lines)[1:], strict=True)
    blocks = [split_table(names, text[body], line) for names, body, line in parts if "site_no" in names]
    table = _discharge(blocks, options)
    titles = (re.match(rf"#\s+\w+ {re.escape(table.station)} (.+)", row.text) for row in rows)
    return replace(table, name=next((title[1] for title in titles if title), ""))


def _discharge(blocks: list[Table], options: ReadOptions) -> Table:
    # Each site's columns of discharge that hold any value, with the header that they stand under.
    found: dict[str, dict[str, list[str]]] = {}
    for block in blocks:
        sites = groups(block.columns[block.headings.index("site_no")])
        for (heading, cells), site in product(zip(block.headings, block.columns, strict=True), sites):
            if _DISCHARGE.fullmatch(heading) and not all(map(is_gap, cells[sites[site]])):
                found.setdefault(site, {})[heading] = block.headings
    if not found:
        raise RecordError("this USGS file has no discharge values (parameter 00060, or peak_va)")
    site = choose(found, options.station, "station")
    series = found[site]
    means = [heading for heading in series if heading.endswith(_DAILY_MEAN)]
    if options.column is not None:
        headings = next(iter(series.values()))
        heading = headings[position(headings, options.column, "column")]
    else:
        heading = choose(means if means and options.series is None else series, options.series, "series")
        headings = series[heading]

    parts = [(*block.columns, block.lines, block.widths) for block in blocks if block.headings == headings]
    *columns, lines, widths = map(np.concatenate, zip(*parts, strict=True)) if parts[1:] else parts[0]
    table = Table(headings, columns, lines, widths, station=site, flow_column=headings.index(heading))
    table.units = "ft3/s" if _DISCHARGE.fullmatch(heading) else ""
    table.daily, table.dated_peaks = heading.endswith(_DAILY_MEAN), "peak_dt" in headings
    if re.search(r"00060_\d{5}$", heading) and not table.daily:
        table.notes.append(f"Column {heading} is a daily statistic other than the mean (00003).")
    if table.dated_peaks:
        column = dict(zip(headings, columns, strict=True))
        marks = zip(column["site_no"], column.get("peak_cd", ()), column[heading], strict=False)
        codes = [cell for of, cell, peak in marks if of == site and not is_gap(peak)]
        table.notes.append("Annual peaks, by water year (October to September).")
        for code, meaning in _PEAK_CODES.items():
            if marked := sum(code in cell for cell in codes):
                table.notes.append(f"Kept {count(marked, 'peak')} with code {code}: {meaning}.")
    return table


def _names(cells: list[str]) -> list[str]:
    return [cell.strip().lower().replace(" ", "_") for cell in cells]
