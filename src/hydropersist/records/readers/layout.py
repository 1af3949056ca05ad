"""Finding the table among a file's rows: its title lines, its header and its data."""

import re
from collections import Counter
from itertools import islice

from hydropersist.records.readers.dates import is_full_date, is_time
from hydropersist.records.readers.headings import role, words
from hydropersist.records.readers.limits import MAX_COLUMNS, check_size
from hydropersist.records.readers.numbers import is_number
from hydropersist.records.readers.table import Row, Table, quote
from hydropersist.records.record import RecordError

_SEARCHED_ROWS = 300
_SEARCHED_COLUMNS = 40


def find_table(rows: list[Row], separator: str) -> Table:
    """Split rows into what comes before the header, the header, and the data."""
    if not rows:
        raise RecordError("the file has no rows")
    check_size(max(len(row.cells) for row in rows), MAX_COLUMNS, "columns")
    header, start = _by_headings(rows) or _by_content(rows)
    data = [row for row in rows[start:] if not row.is_comment]
    if header is None:
        width = max(len(row.cells) for row in data if any(map(is_time, row.cells[:3])) or row is data[0])
        return Table(_positional_headings(data, width), data, rows[:start], separator)
    headings = _headings(rows[header], separator)
    width = Counter(len(row.cells) for row in data[:_SEARCHED_ROWS]).most_common(1)[0][0] if data else 0
    if width == len(headings) + 1 and _has_row_names(headings, data[:_SEARCHED_ROWS]):
        data = [Row(line, cells[1:] or cells) for line, cells in data]
    if separator == " " and len(headings) > width == 2:
        headings = [headings[0], " ".join(headings[1:])]
    # A header met again is where two files were joined.
    repeats = (rows[header].cells, *(row.cells for row in rows[header + 1 : start]))
    data = [row for row in data if row.cells not in repeats]
    for below in rows[header + 1 : start]:
        if not below.is_comment:
            headings = [_with_units(heading, below.cell(i)) for i, heading in enumerate(headings)]
    return Table(headings, data, rows[:header], separator)


def _headings(row: Row, separator: str) -> list[str]:
    headings = [row.cells[0].lstrip("#%/ "), *row.cells[1:]]
    return headings[1:] if separator == " " and row.is_comment and not headings[0] else headings


def _has_row_names(headings: list[str], sample: list[Row]) -> bool:
    """R's write.table numbers the rows in a first column that has no heading, not even a blank one."""
    names = [row.cells[0] for row in sample]
    if len(names) > 1 and names == [str(number) for number in range(1, len(names) + 1)]:
        return True
    # After some rows were dropped, only the dates, one column late, show it.
    dates = [i for i, heading in enumerate(headings) if role(heading) == "date"][:1]
    return any(
        row.cells[0].isdecimal() and is_full_date(row.cell(i + 1)) and not is_full_date(row.cell(i))
        for row in sample[:1]
        for i in dates
    )


def _with_units(heading: str, below: str) -> str:
    if not re.search(r"[^\W\d]", below):
        return heading
    return f"{heading} ({below.strip('()[]')})" if heading else below


def _by_headings(rows: list[Row]) -> tuple[int, int] | None:
    """The last row that names a date or year column before data appear under it, and where they do."""
    header, column, data_like, seen = None, 0, 0, 0
    for index, row in enumerate(rows):
        seen += not row.is_comment
        if seen > _SEARCHED_ROWS:
            break
        cells = row.cells[:_SEARCHED_COLUMNS]
        named = [i for i, cell in enumerate(cells) if role(cell) in ("date", "year")]
        if named and sum(map(bool, row.cells)) > 1 and not _is_label_and_value(cells):
            if header is None or not row.is_comment or rows[header].is_comment:
                header, column = index, named[0]
        elif row.is_comment:
            continue
        elif header is not None and _starts_data(row.cell(column)):
            above = rows[header]
            if above.is_comment and len(above.cells) - len(row.cells) not in (0, 1):
                return None
            # More than units and a rule in between: the "header" was a line of the title.
            between = sum(not other.is_comment for other in rows[header + 1 : index])
            return (header, index) if between <= (1 if above.is_comment else 2) else None
        else:
            data_like = data_like + 1 if any(map(is_time, cells[:2])) and any(map(is_number, cells)) else 0
            if data_like > 2:
                return None
    # With no data to bear it out, a line of prose that has the word "data" is no header.
    sure = words(rows[-1].cell(column)) in ("date", "year", "time", "timestamp", "datetime")
    return (header, len(rows)) if header == len(rows) - 1 and sure else None


def _is_label_and_value(cells: list[str]) -> bool:
    """A line of a title such as `Date,2024-05-01` or `Year,1990`."""
    filled = [cell for cell in cells if cell]
    dated = any(is_full_date(cell) and not cell.isdecimal() for cell in filled)
    return dated or (
        len(filled) == 2 and (filled[0].endswith(":") or bool(re.fullmatch(r"\d{4}", filled[1])))
    )


def _starts_data(cell: str) -> bool:
    # "20d" is a column width in a USGS file.
    return bool(re.search(r"\d", cell)) and not re.fullmatch(r"\d+[dsn]", cell)


def _by_content(rows: list[Row]) -> tuple[int | None, int]:
    """With no heading that we know, the data start at the first date in the column that has most."""
    sample = list(islice(((i, row) for i, row in enumerate(rows) if not row.is_comment), _SEARCHED_ROWS))
    wide = [(i, row) for i, row in sample if len(row.cells) > 1]
    for test, columns in ((is_full_date, 6), (is_time, 2), (is_number, 1)):
        hits = [[i for i, row in wide if test(row.cell(column))] for column in range(columns)]
        column = max(range(columns), key=lambda column: len(hits[column]))
        if hits[column] and len(hits[column]) >= sum(i >= hits[column][0] for i, _ in wide) / 2:
            start = hits[column][0]
            # A mistyped first date is a bad row, not a header.
            while (
                start
                and re.match(r"\d", rows[start - 1].cell(column))
                and any(map(is_number, rows[start - 1].cells))
            ):
                start -= 1
            above = rows[start - 1]
            if (
                start
                and not above.is_comment
                and len(above.cells) > 1
                and not any(map(is_time, above.cells[:1]))
            ):
                return start - 1, start
            return None, start
    raise RecordError(
        f"found no table of dates or years beside flows; the file starts {quote(rows[0].text)}. "
        "Give it two columns, headed like 'date,flow (m3/s)' or 'year,flow (m3/s)'"
    )


def _positional_headings(data: list[Row], width: int) -> list[str]:
    headings = [f"column {number}" for number in range(1, width + 1)]
    forms = (r"[12]\d{3}", r"0?[1-9]|1[0-2]", r"0?[1-9]|[12]\d|3[01]")
    sample = data[:-1][:_SEARCHED_ROWS] or data
    repeated_year = len({row.cells[0] for row in sample}) < len(sample)
    if (
        width > 3
        and repeated_year
        and all(re.fullmatch(form, row.cell(i)) for row in sample for i, form in enumerate(forms))
    ):
        headings[:3] = "year", "month", "day"
    return headings
