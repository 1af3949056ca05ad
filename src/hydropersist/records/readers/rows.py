"""From a table's rows to dated values. No row is left out in silence."""

import re

import numpy as np

from hydropersist.records.messages import WARNING, RecordError, count, quote
from hydropersist.records.readers.columns import Calendar, time_cells
from hydropersist.records.readers.dates import is_time, parse_dates, summer_shift
from hydropersist.records.readers.headings import role
from hydropersist.records.readers.numbers import is_gap, is_number, parse_flows
from hydropersist.records.readers.steps import DAYS, MONTHS, YEARS, Readings
from hydropersist.records.readers.table import Cells, Table, each, groups

_SUMMARY = re.compile(r"\b((sub)?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|count)\b", re.I)
_ZONED = re.compile(r"(?!.*[T ]00:00).*:\d\d(\.\d+)? ?(Z|UTC|GMT|[+-]\d\d:?\d\d)")
_REST_OF_A_NUMBER = re.compile(r"\d+|\d{3}\.\d+")
_LONGEST_FOOTER = 12
_MOST_FLAGS = 40


def drop_cut_line(table: Table) -> None:
    """A download that stops inside a line leaves a last row with fewer cells than those before it."""
    is_short = table.open_ended and len(table.lines) > 2 and table.widths[-1] < table.widths[-20:-1].min()
    if is_short and re.search(r"\d", text := table.row(-1).text):
        table.notes.append(f"Left out {table.at(-1)}, {quote(text)}: the file stops inside it.")
        table.keep(table.lines != table.lines[-1])
        table.open_ended = False


def drop_misshapen(table: Table, flow: int) -> None:
    """Reject the rows in which a cell may be out of its place."""
    width, widths, (flows, *later) = len(table.headings), table.widths, table.columns[flow:]
    hint = "; is a comma inside a number splitting it?" if table.separator == "," else ""
    # Remarks may stand beyond a column that is left empty, as in SMHI's files.
    spills = widths > width if table.headings[-1] else (widths > width) & (table.columns[-1] != "")
    overlong = [row for row in np.flatnonzero(spills) if any(map(is_time, table.row(row).cells))]
    problems = {row: f"{widths[row]} cells under {width} headings{hint}" for row in overlong}
    # Between spaces a blank leaves no trace, so the next column's number would pass for the flow.
    if table.separator == " " and any(any(map(is_number, cells[widths == width][:200])) for cells in later):
        short = (row for row in np.flatnonzero(widths < width) if is_number(flows[row]))
        problems |= dict.fromkeys(short, f"fewer than {width} cells, and spaces do not show which is blank")
    # Digits after a whole number may be the rest of it (12,5 or 1,250). They are suspect under no heading,
    # in a column that other rows stop short of, or as flags of which there are too many kinds.
    if table.separator == "," and later and table.options.column is None:
        codes = sum(map(str.isdecimal, groups(later[0]))) if table.roles[flow + 1] == "flag" else 0
        stop_short = any(map(is_number, flows[widths == flow + 1]))
        if codes > _MOST_FLAGS or stop_short or not table.headings[flow + 1]:
            split = each(flows, str.isdecimal, bool) & each(later[0], _REST_OF_A_NUMBER.fullmatch, bool)
            for row in np.flatnonzero(split):
                problems[row] = f"{flows[row]},{later[0][row]} may be one number split by its comma"
    if problems:
        table.reject(len(problems), min(problems), problems[min(problems)])
        table.keep(~np.isin(np.arange(len(table.lines)), list(problems)))


def dated_values(table: Table, calendar: Calendar, flow: int) -> Readings:
    """The time and the flow of each row that has a date as precise as most."""
    times = time_cells(table, calendar)
    order = "ymd" if "month" in calendar else table.options.dates
    year, month, day, second = parse_dates(times, table, order, years=list(calendar) == ["year"])
    if table.dated_peaks:
        year, month, day, second = year + (month >= 10), 0 * month, 0 * day, 0 * second
    elif "zone" in calendar:
        second = second - each(table.columns[calendar["zone"]], summer_shift, int)
    given = {DAYS: day > 0, MONTHS: (month > 0) & (day == 0), YEARS: (year > 0) & (month == 0)}
    step = max(given, key=lambda unit: given[unit].sum())
    if not (dated := given[step]).any():
        raise RecordError(f"{table.at(0)}: {quote(times[0])} is not a date: write dates like 1990-12-31")
    _drop_undated(table, times, dated, flow)
    values = _flows(table, flow)
    if _ZONED.fullmatch(example := times[dated.argmax()]):
        doubt = "in another time zone the day may differ"
        table.notes.append(f"Dates are taken as written, as in {quote(example)}; {doubt}.")
    months = ((year - 1970) * 12 + np.maximum(month - 1, 0))[dated].astype(MONTHS)
    dates = (months.astype(step).astype(np.int64) + np.maximum(day[dated] - 1, 0)).astype(step)
    return Readings(dates, second[dated], values, np.arange(len(values)))


def _flows(table: Table, flow: int) -> np.ndarray:
    cells = table.columns[flow]
    # A column of remarks beside the flows may hold their < or >.
    for remarks in (*table.columns[:flow][-1:], *table.columns[flow + 1 :][:1]):
        if (marked := (remarks == "<") | (remarks == ">")).any():
            cells = np.where(marked & (cells != ""), remarks + cells, cells)
    values = parse_flows(cells, table)
    stops_in_it = table.open_ended and len(cells) > 1 and table.widths[-1] == flow + 1
    if stops_in_it and len(cells[-1]) < len(cells[-2]) and 0 < values[-1] < values[-2] / 5:
        table.notes.append(f"The file stops without a line end at {quote(cells[-1])}: is it cut short?")
    return values


def _drop_undated(table: Table, times: Cells, dated: np.ndarray, flow: int) -> None:
    """Text and totals are left out with a note; a value whose date cannot be read is a bad row."""
    end = np.flatnonzero(dated)[-1]
    is_footer = sum(map(is_number, table.columns[flow][end + 1 :])) <= _LONGEST_FOOTER
    left_out, bad = [], []
    for i in np.flatnonzero(~dated).tolist():
        row, time = table.row(i), times[i]
        value, starts_as_date = row.cell(flow), time[:1].isdecimal()
        # 30 February in a table of 31 days a month holds nothing, so nothing is lost with it.
        if starts_as_date and is_gap(value) and len(row.cells) > flow:
            continue
        is_prose = not re.match(r"\d+[-/.,;\t]\d", time) and len(row.cells) <= flow
        is_heading = role(value) in ("flow", "other")
        is_text = is_prose or (not starts_as_date and is_gap(value) and not is_heading)
        if is_text or _SUMMARY.search(time or row.text) or (i > end and is_footer and not starts_as_date):
            left_out.append(i)
        elif i < end and (role(time) in ("date", "year") or (is_heading and not starts_as_date)):
            # Skipping this row would join two rivers, two units, or a gauge's datum and its flows.
            another = f"another table starts, headed {quote(row.text)}"
            raise RecordError(f"{table.at(i)}: {another}: save each in a file of its own")
        else:
            bad.append(i)
    if bad:
        problem = f"{quote(times[bad[0]])} is not a date like the others"
        table.reject(len(bad), bad[0], problem if times[bad[0]] else "a value has no date")
    if left_out:
        first = f"{table.at(left_out[0])}, {quote(table.row(left_out[0]).text)}"
        note = f"Left out {count(len(left_out), 'row')} of text or totals, first {first}."
        # A few dated lines above a title may be a gauge's datum.
        is_title = dated.argmax() < left_out[0] < min(4, end / 10)
        table.notes.append(f"{WARNING}{note} Are the values above it flows?" if is_title else note)
    table.keep(dated)
