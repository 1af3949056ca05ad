"""Tables that are too wide: yearbook layouts, and rows with more cells than headings."""

import re
from dataclasses import replace

from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.columns import QUANTITIES
from hydropersist.records.readers.dates import MONTHS, is_time
from hydropersist.records.readers.headings import role, words
from hydropersist.records.readers.table import Row, Table
from hydropersist.records.record import RecordError


def unfold(table: Table, options: ReadOptions) -> Table:
    """A table with a column for each month, or for each day of the month, as one with a row for each."""
    names = [words(heading) for heading in table.headings]
    roles = [role(heading) for heading in table.headings]
    across = {i: str(MONTHS[name]) for i, name in enumerate(names) if name in MONTHS}
    kind = "month"
    if len(across) < 12:
        days = (re.fullmatch(r"(?:day|d|flow)? ?(\d\d?)", name) for name in names)
        across = {i: str(int(day[1])) for i, day in enumerate(days) if day}
        kind = "day" if "month" in roles else "month"
    expected = range(1, 32 if kind == "day" else 13)
    if options.column is not None or sorted(map(int, across.values())) != list(expected):
        return table
    if "year" not in roles:
        raise RecordError(f"there is a column for each {kind} but none for the year: add one headed 'year'")
    if "day" in roles and next(iter(across.values())) != "1":
        raise RecordError(
            "the months do not start with January, so their years are unclear: list the days in rows"
        )
    kept = [i for i, what in enumerate(roles) if what not in (*QUANTITIES, "flag") and i not in across]
    table.reject(overlong_rows(table), options)
    rows = [
        Row(row.line, [*map(row.cell, kept), label, row.cell(i)])
        for row in table.rows
        if not any(row.cells[len(names) :])
        for i, label in across.items()
    ]
    if table.separator == " " and (short := [row for row in table.rows if len(row.cells) <= max(across)]):
        raise RecordError(
            f"{table.at(short[0].line)} has blanks, and spaces do not show where: save it as CSV"
        )
    headings = [*("year" if roles[i] == "year" else table.headings[i] for i in kept), kind, "flow"]
    return replace(table, headings=headings, rows=rows, flow_column=len(headings) - 1)


def overlong_rows(table: Table) -> dict[int, str]:
    """Rows with more cells than there are headings, in which no cell can be trusted to be in its place."""
    width = len(table.headings)
    hint = "; is a comma inside a number splitting it?" if table.separator == "," else ""
    return {
        line: f"{len(cells)} cells under {width} headings{hint}"
        for line, cells in table.rows
        if any(cells[width:]) and not cells[width].startswith("#") and any(map(is_time, cells[:width]))
    }
