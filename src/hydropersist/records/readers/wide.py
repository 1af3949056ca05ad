"""Yearbook layouts, with a column for each month or for each day of the month."""

import re

import numpy as np

from hydropersist.records.messages import RecordError
from hydropersist.records.readers.dates import MONTHS, dates_in_order
from hydropersist.records.readers.headings import QUANTITIES, role, words
from hydropersist.records.readers.table import Table

_PARTS = ("year", "month")


def unfold(table: Table) -> None:
    """Give such a table a row for each month or day, and leave any other as it is."""
    roles = table.roles
    step, across, quantity = _columns_across(table.headings, by_month="month" in roles or "date" in roles)
    if table.options.column or sorted(across.values()) != list(range(1, 32 if step == "day" else 13)):
        return
    labels = [i for i, what in enumerate(roles) if what not in (*QUANTITIES, "flag", "date", "clock")]
    kept = {roles[i] if roles[i] in _PARTS else table.headings[i]: table.columns[i] for i in labels[::-1]}
    if step == "day" and not set(_PARTS) <= set(roles):
        # Each row is dated by its month, or by the first day of it.
        cells = table.columns[roles.index("date" if "date" in roles else "month")]
        readings = (dates_in_order(cells, order) for order in ("dmy", "mdy"))
        if (dates := next((one for one in readings if one[1].any() and one[2].max() <= 1), None)) is None:
            return
        kept["year"], kept["month"] = np.where(dates[:2] > 0, dates[:2].astype(str), cells)
    if "year" not in kept:
        raise RecordError(f"there is a column for each {step} but none for the year: add one headed 'year'")
    if "day" in roles and next(iter(across.values())) != 1:
        raise RecordError("the months do not start with January, so their years are unclear: list the days")
    if table.separator == " " and (short := table.widths <= max(across)).any():
        raise RecordError(f"{table.at(short.argmax())} has blanks, and spaces do not show where: save as CSV")
    columns = [np.repeat(cells, len(across)) for cells in kept.values()]
    columns.append(np.tile([str(number) for number in across.values()], len(table.lines)))
    columns.append(np.column_stack([table.columns[i] for i in across]).ravel())
    # A row that was too long makes rows that are.
    widths = np.repeat(len(columns) + (table.widths > len(roles)), len(across))
    table.headings, table.columns, table.flow_column = [*kept, step, quantity], columns, len(columns) - 1
    table.lines, table.widths = np.repeat(table.lines, len(across)), widths


def _columns_across(headings: list[str], *, by_month: bool) -> tuple[str, dict[int, int], str]:
    """Whether months or days run across, the number of each such column, and what they hold."""
    names = [words(heading) for heading in headings]
    if len(months := {i: MONTHS[name] for i, name in enumerate(names) if name in MONTHS}) >= 12:
        return "month", months, "flow"
    numbered: dict[str, dict[int, int]] = {}
    for i, name in enumerate(names):
        if match := re.fullmatch(r"(\D*?) ?(\d\d?)", name):
            stem = "flow" if match[1] in ("", "d", "day") else match[1]
            if stem == "flow" or (by_month and role(stem) in ("flow", "value", "other")):
                numbered.setdefault(stem, {})[i] = int(match[2])
    stem = max(numbered, key=lambda stem: (len(numbered[stem]), role(stem) == "flow"), default="")
    return "day" if by_month else "month", numbered.get(stem, {}), stem
