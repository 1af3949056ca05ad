"""From a table of text to dated values, accounting for every row that is not one."""

import re
from collections import Counter
from dataclasses import replace
from itertools import chain

import numpy as np

from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.assemble import Readings, day_numbers
from hydropersist.records.readers.columns import find_calendar, find_flow_column
from hydropersist.records.readers.dates import Stamp, parse_dates
from hydropersist.records.readers.headings import heading_kind, heading_units, role
from hydropersist.records.readers.numbers import is_gap, is_number, parse_flows
from hydropersist.records.readers.selection import select_rows
from hydropersist.records.readers.table import Row, Table, count, quote
from hydropersist.records.readers.wide import overlong_rows, unfold
from hydropersist.records.record import RecordError

_SUMMARY = re.compile(r"\b((sub)?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|count)\b", re.I)
_ZONED = re.compile(r":\d\d(\.\d+)? ?(Z|UTC|GMT|[+-]\d\d:?\d\d)$")
_MIDNIGHT = re.compile(r"[T ]00:00")
_LONGEST_FOOTER = 12
_MOST_FLAGS = 40


def interpret(table: Table, options: ReadOptions) -> tuple[Readings, Table]:
    """The values of the series asked for, and the table with what was learnt about it."""
    if not table.rows:
        raise RecordError("there is a header and no rows under it, so no valid values")
    _drop_cut_line(table)
    table = unfold(table, options)
    calendar = find_calendar(table, options)
    flow = find_flow_column(table, calendar, options)
    misshapen = overlong_rows(table) | _shifted_rows(table, flow) | _split_numbers(table, flow, options)
    table.reject(misshapen, options)
    table.rows = [row for row in table.rows if row.line not in misshapen]
    select_rows(table, calendar, flow, options)
    describe_flow_column(table, table.headings[flow])

    texts = [calendar.text(row) for row in table.rows]
    order = replace(options, dates="ymd") if "month" in calendar.columns else options
    stamps = parse_dates(texts, table, order, years=calendar.is_years)
    if table.peaks:
        stamps = [stamp and Stamp(stamp.year + (stamp.month >= 10)) for stamp in stamps]
    precisions = Counter(stamp.precision for stamp in stamps if stamp)
    if not precisions:
        where = f"{table.at(table.rows[0].line)}: {quote(texts[0])} is not a date" if texts else "no rows"
        raise RecordError(f"{where}: write dates like 1990-12-31, or see --dates and --date-column")
    precision = max(("day", "month", "year"), key=lambda kind: precisions[kind])
    dated = {i: stamp for i, stamp in enumerate(stamps) if stamp and stamp.precision == precision}
    _account_for_undated(table, texts, dated, flow, options)

    rows = [table.rows[i] for i in dated]
    lines = [row.line for row in rows]
    values = parse_flows(_flow_cells(table, rows, flow), lines, table, options)
    if table.open_ended and len(rows) > 1 and flow == len(rows[-1].cells) - 1:
        last, before = rows[-1].cell(flow), rows[-2].cell(flow)
        if len(last) < len(before) and 0 < values[-1] < values[-2] / 5:
            table.notes.append(
                f"The file stops without a line end at {quote(last)}: is that value cut short?"
            )
    year, month, day, second = np.fromiter(chain(*dated.values()), np.int64).reshape(-1, 4).T
    example = texts[min(dated)]
    if _ZONED.search(example) and not _MIDNIGHT.search(example):
        table.notes.append(
            f"Dates are taken as written, as in {quote(example)}; in another time zone the day may differ."
        )
    steps = {"year": year, "month": year * 12 + month - 1}.get(precision)
    if steps is None:
        steps = day_numbers(year, month, day)
    return Readings(precision, steps, second, values, np.array(lines)), table


def describe_flow_column(table: Table, heading: str) -> None:
    """Take the units from the heading, and say so if the heading is not that of a flow."""
    if role(heading) == "other":
        table.units = ""
        table.notes.append(f"The values are {quote(heading)}, which is not a flow.")
    table.kind = "peaks" if table.peaks else heading_kind(heading)
    table.units = heading_units(heading) or table.units


def _drop_cut_line(table: Table) -> None:
    if table.open_ended and len(table.rows) > 2:
        *earlier, last = table.rows[-20:]
        if len(last.cells) < min(len(row.cells) for row in earlier) and re.search(r"\d", last.text):
            table.notes.append(
                f"Left out {table.at(last.line)}, {quote(last.text)}: the file stops inside it."
            )
            table.rows, table.open_ended = table.rows[:-1], False


def _shifted_rows(table: Table, flow: int) -> dict[int, str]:
    """Between spaces a blank leaves no trace, so the next column's number would pass for the flow."""
    width = len(table.headings)
    if table.separator != " ":
        return {}
    full = [cells for _, cells in table.rows if len(cells) == width][:200]
    if not any(is_number(cell) for cells in full for cell in cells[flow + 1 :]):
        return {}
    return {
        line: f"{len(cells)} cells under {width} headings, and spaces do not show which is blank"
        for line, cells in table.rows
        if flow < len(cells) < width and is_number(cells[flow])
    }


def _split_numbers(table: Table, flow: int, options: ReadOptions) -> dict[int, str]:
    """Digits after a whole number may be the rest of it (12,5 or 1,250) and not a column of their own.

    They are suspect under no heading, in a column that other rows stop short of, or as flags of which
    there are too many kinds.
    """
    if table.separator != "," or options.column is not None or flow + 1 >= len(table.headings):
        return {}
    heading, after = table.headings[flow + 1], table.column(flow + 1)
    stop_short = any(len(cells) == flow + 1 and is_number(cells[flow]) for _, cells in table.rows)
    too_varied = role(heading) == "flag" and sum(map(str.isdecimal, set(after))) > _MOST_FLAGS
    if heading and not stop_short and not too_varied:
        return {}
    advice = "may be one number split by its comma (if it is not, give --column)"
    return {
        row.line: f"{row.cell(flow)},{row.cell(flow + 1)} {advice}"
        for row in table.rows
        if row.cell(flow).isdecimal() and re.fullmatch(r"\d+|\d{3}\.\d+", row.cell(flow + 1))
    }


def _account_for_undated(
    table: Table, texts: list[str], dated: dict[int, Stamp], flow: int, options: ReadOptions
) -> None:
    """Text and totals are left out with a note; a value whose date cannot be read is a bad row."""
    end = max(dated)
    undated = [i for i in range(len(texts)) if i not in dated]
    is_footer = sum(i > end and is_number(table.rows[i].cell(flow)) for i in undated) <= _LONGEST_FOOTER
    left_out, problems = [], {}
    for i in undated:
        row, text = table.rows[i], texts[i]
        value = row.cell(flow)
        starts_as_date = text[:1].isdecimal()
        # 30 February in a table of 31 days a month holds nothing, so nothing is lost with it.
        if starts_as_date and is_gap(value) and len(row.cells) > flow:
            continue
        is_prose = not re.match(r"\d+[-/.,;\t]\d", text) and len(row.cells) <= flow
        is_text = is_prose or (not starts_as_date and is_gap(value) and role(value) not in ("flow", "other"))
        if is_text or _SUMMARY.search(text or row.text) or (i > end and is_footer and not starts_as_date):
            left_out.append(row)
        elif i < end and role(text) in ("date", "year"):
            # Skipping this row would join two rivers, or two units.
            raise RecordError(
                f"{table.at(row.line)}: another table starts, headed {quote(row.text)}: "
                "save each in a file of its own"
            )
        else:
            problems[row.line] = (
                f"{quote(text)} is not a date like the others" if text else "a value has no date"
            )
    table.reject(problems, options)
    if left_out:
        first = f"{table.at(left_out[0].line)}, {quote(left_out[0].text)}"
        table.notes.append(f"Left out {count(len(left_out), 'row')} of text or totals, first {first}.")


def _flow_cells(table: Table, rows: list[Row], flow: int) -> list[str]:
    """The flows as text, with the < or > that a column of remarks may hold put back in front."""
    cells = [row.cell(flow) for row in rows]
    for column in (flow - 1, flow + 1):
        if 0 <= column < len(table.headings) and {"<", ">"} & set(table.column(column)):
            for i, row in enumerate(rows):
                if row.cell(column) in ("<", ">") and cells[i]:
                    cells[i] = row.cell(column) + cells[i]
    return cells
