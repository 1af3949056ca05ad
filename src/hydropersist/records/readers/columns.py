"""Which columns hold the dates and the flows."""

import datetime
import re
from calendar import isleap
from collections.abc import Callable
from dataclasses import dataclass
from itertools import filterfalse, islice

from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.dates import is_full_date, is_time
from hydropersist.records.readers.headings import role, words
from hydropersist.records.readers.numbers import is_gap, is_number
from hydropersist.records.readers.table import Row, Table, listing, position, quote
from hydropersist.records.record import RecordError

QUANTITIES = ("flow", "value", "unknown", "other")


@dataclass(frozen=True)
class Calendar:
    """Where a table keeps its time: columns by role (date, year, month, day, clock and so on)."""

    columns: dict[str, int]

    @property
    def is_years(self) -> bool:
        return list(self.columns) == ["year"]

    def text(self, row: Row) -> str:
        """A row's time as one piece of text."""
        columns = self.columns
        if "date" in columns:
            text = row.cell(columns["date"])
        elif "day of year" in columns:
            text = _nth_day(row.cell(columns["year"]), row.cell(columns["day of year"]))
        else:
            pieces = [row.cell(columns[kind]) for kind in ("year", "month", "day") if kind in columns]
            text = "-".join([piece.removesuffix(".0") or "?" for piece in pieces]) if any(pieces) else ""
        if "clock" in columns and re.match(r"\d\d?:\d\d", clock := row.cell(columns["clock"])):
            return f"{text.removesuffix('T00:00:00')} {clock}"
        return f"{text} {hour}:00" if "hour" in columns and (hour := row.cell(columns["hour"])) else text


def _nth_day(year: str, day: str) -> str:
    """The date of a day of the year; if there is none, text that will be reported as no date."""
    match = re.fullmatch(r"([1-9]\d{3})(?:\.0)? (\d{1,3})(?:\.0)?", f"{year} {day}")
    if not match or not 1 <= int(match[2]) <= 365 + isleap(int(match[1])):
        return f"{year}, day {day}" if year and day else year or day
    return str(datetime.date(int(match[1]), 1, 1) + datetime.timedelta(int(match[2]) - 1))


def find_calendar(table: Table, options: ReadOptions) -> Calendar:
    roles = [role(heading) for heading in table.headings]
    sample = table.rows[:200]

    def mostly(column: int, test: Callable[[str], object]) -> bool:
        cells = [cell for row in sample if (cell := row.cell(column))]
        return sum(bool(test(cell)) for cell in cells) > len(cells) / 2

    for column, kind in enumerate(roles):
        if kind == "date" and mostly(column, re.compile(r"\d\d?:\d\d").match):
            roles[column] = "clock"
        elif kind == "date" and "month" in roles and mostly(column, re.compile(r"\d\d?").fullmatch):
            roles[column] = "day"
        elif kind in ("day", "month", "year") and mostly(column, is_full_date):
            roles[column] = "date"
    clock: dict[str, int] = {
        kind: roles.index(kind) for kind in ("clock", "hour") if kind in roles and not table.peaks
    }

    if options.date_column is not None:
        column = position(table.headings, options.date_column, "date_column")
        return Calendar({"year": column} if roles[column] == "year" else {"date": column, **clock})
    # "data" is a date in Italian and Portuguese, and the values in English.
    dates = [i for i, kind in enumerate(roles) if kind == "date" and (i == 0 or mostly(i, is_full_date))]
    years = [i for i, kind in enumerate(roles) if kind == "year"]
    if len(dates) > 1 or (len(years) > 1 and not dates and "month" not in roles):
        rivals = dates or years
        # A time stamp beside its own date is no rival.
        if (
            len({tuple(re.sub(r"[T ]\d\d?:\d\d.*", "", cell) for cell in table.column(i)) for i in rivals})
            > 1
        ):
            names = listing(table.headings[i] for i in rivals)
            raise RecordError(f"more than one column of dates ({names}): choose with --date-column")
    if years and len(sample) > 1 and not table.daily:
        labels = table.column(years[0])
        # One row a year: any date beside it is the day of that year's peak or minimum.
        if len(set(labels)) == len(labels) and (dates or len(labels) > 2):
            return Calendar({"year": years[0]})
    if dates:
        return Calendar({"date": dates[0], **clock})
    if years:
        parts: dict[str, int] = {kind: roles.index(kind) for kind in ("month", "day") if kind in roles}
        calendar_years = [i for i in years if not re.match("w|hydro|clim", words(table.headings[i]))]
        if "day of year" in roles and "day" not in parts:
            parts = {"day of year": roles.index("day of year")}
        if list(parts) == ["day"]:
            raise RecordError("days are numbered without months: add a column of dates")
        if parts and not calendar_years:
            raise RecordError(
                "days or months are given with water years only: add a column of calendar years or dates"
            )
        return Calendar({"year": calendar_years[0], **parts, **clock} if parts else {"year": years[0]})
    if "month" in roles and "day" in roles:
        raise RecordError("there are columns of months and days but none of years: head one 'year'")
    if "date" in roles:
        return Calendar({"date": roles.index("date"), **clock})
    for test in (is_full_date, is_time, is_number):
        for column, kind in enumerate(roles[:6]):
            if kind in ("unknown", "day", "month", "ignored") and mostly(column, test):
                return Calendar({"date": column, **clock})
    raise RecordError(f"no column of dates or years among {listing(table.headings)}: give --date-column")


def find_flow_column(table: Table, calendar: Calendar, options: ReadOptions) -> int:
    """The column asked for; else the one headed as flow; else the only one with numbers."""
    if options.column is not None:
        column = position(table.headings, options.column, "column")
        if column in calendar.columns.values():
            raise RecordError(f"--column {options.column} holds the dates: choose the column of flows")
        return column
    if table.flow_column is not None:
        return table.flow_column
    roles = {
        i: role(heading) for i, heading in enumerate(table.headings) if i not in calendar.columns.values()
    }
    if len(roles) == 1:
        return next(iter(roles))

    def numeric(*kinds: str) -> list[int]:
        columns = (i for i, kind in roles.items() if kind in kinds)
        return [i for i in columns if _holds_numbers(table.column(i), counter=not table.headings[i])]

    headed = [i for i, kind in roles.items() if kind in ("flow", "value")]
    found = (numeric("flow", "value") or headed[:1]) if headed else numeric(*QUANTITIES)
    if not headed and (not found or roles[found[0]] == "other"):
        found += numeric("flag")  # Never settle for a stage while a column we misjudged may be the flow.
    if not found:
        raise RecordError(f"no valid values in any column ({listing(table.headings)}): see --column")
    if len(found) > 1:
        names = listing(table.headings[i] or f"column {i + 1}" for i in found)
        raise RecordError(f"more than one column may be the flow ({names}): choose with --column")
    if others := [i for i in numeric(*QUANTITIES) if i != found[0] and table.place != "item"]:
        unused = listing(table.headings[i] for i in others)
        table.notes.append(f"Read column {quote(table.headings[found[0]])}, not {unused}.")
    return found[0]


def _holds_numbers(cells: list[str], *, counter: bool) -> bool:
    filled = list(islice(filterfalse(is_gap, cells), 200))
    if counter and any(filled == [str(start + i) for i in range(len(filled))] for start in (0, 1)):
        return False  # The row numbers that pandas and R write under a blank heading.
    return sum(map(is_number, filled)) > len(filled) / 2
