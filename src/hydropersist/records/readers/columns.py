"""Which columns hold the dates and the flows, and which rows belong to the series asked for."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from hydropersist.records.readers.dates import MONTHS, is_full_date, is_time
from hydropersist.records.readers.headings import role, spell_units, words
from hydropersist.records.readers.numbers import is_gap, is_number
from hydropersist.records.readers.options import ReadOptions
from hydropersist.records.readers.table import Row, Table, choose, listing, position, quote
from hydropersist.records.record import RecordError

_QUANTITIES = ("flow", "value", "unknown", "other")
# The USGS's code for discharge, also as a spreadsheet leaves it, and the Water Survey of Canada's.
_DISCHARGE_CODES = ("00060", "60", "1", "6", "47")


@dataclass(frozen=True)
class Calendar:
    """Where a table keeps its time: columns by role (date, year, month, day, clock and so on)."""

    columns: dict[str, int]

    @property
    def is_years(self) -> bool:
        return list(self.columns) == ["year"]

    def text(self, row: Row) -> str:
        """A row's time as one piece of text."""
        part = {kind: row.cell(column) for kind, column in self.columns.items()}
        if "date" in part:
            text = part["date"]
        else:
            pieces = (part[kind] for kind in ("year", "month", "day") if kind in part)
            text = "-".join(piece.removesuffix(".0") or "?" for piece in pieces) if any(part.values()) else ""
        if re.match(r"\d\d?:\d\d", part.get("clock", "")):
            return f"{text.removesuffix('T00:00:00')} {part['clock']}"
        return f"{text} {part['hour']}:00" if part.get("hour") else text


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
    clock = {kind: roles.index(kind) for kind in ("clock", "hour") if kind in roles and not table.peaks}

    if options.date_column is not None:
        column = position(table.headings, options.date_column, "date_column")
        return Calendar({"year": column} if roles[column] == "year" else {"date": column, **clock})
    # "data" is a date in Italian and Portuguese, and the values in English.
    dates = [i for i, kind in enumerate(roles) if kind == "date" and (i == 0 or mostly(i, is_full_date))]
    years = [i for i, kind in enumerate(roles) if kind == "year"]
    if len(dates) > 1 or (len(years) > 1 and not dates and "month" not in roles):
        rivals = dates or years
        if any(table.column(i) != table.column(rivals[0]) for i in rivals[1:]):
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
        parts = {kind: roles.index(kind) for kind in ("month", "day") if kind in roles}
        calendar_years = [i for i in years if not re.match("w|hydro|clim", words(table.headings[i]))]
        if list(parts) == ["day"] or ("day of year" in roles and not parts):
            raise RecordError("days are numbered without months: add a column of dates")
        if parts and not calendar_years:
            raise RecordError(
                "months are given with water years only: add a column of calendar years or dates"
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

    headed = [i for i, kind in roles.items() if kind == "flow"]
    headed = headed or [i for i, kind in roles.items() if kind == "value"]
    found = (numeric(roles[headed[0]]) or headed[:1]) if headed else numeric(*_QUANTITIES)
    if not headed and (not found or roles[found[0]] == "other"):
        found += numeric("flag")  # Never settle for a stage while a column we misjudged may be the flow.
    if not found:
        raise RecordError(f"no valid values in any column ({listing(table.headings)}): see --column")
    if len(found) > 1:
        names = listing(table.headings[i] or f"column {i + 1}" for i in found)
        raise RecordError(f"more than one column may be the flow ({names}): choose with --column")
    if others := [i for i in numeric(*_QUANTITIES) if i != found[0] and table.place != "item"]:
        unused = listing(table.headings[i] for i in others)
        table.notes.append(f"Read column {quote(table.headings[found[0]])}, not {unused}.")
    return found[0]


def _holds_numbers(cells: list[str], *, counter: bool) -> bool:
    filled = [cell for cell in cells if not is_gap(cell)][:200]
    if counter and any(filled == [str(start + i) for i in range(len(filled))] for start in (0, 1)):
        return False  # The row numbers that pandas and R write under a blank heading.
    return sum(map(is_number, filled)) > len(filled) / 2


def select_rows(table: Table, calendar: Calendar, flow: int, options: ReadOptions) -> None:
    """Keep the rows of one station's discharge, in a table that lists several things one under another."""
    columns: dict[str, int] = {}
    for column, heading in enumerate(table.headings):
        if column != flow and column not in calendar.columns.values() and not _counts_rows(table, column):
            columns.setdefault(role(heading), column)

    def labels(kind: str) -> list[str]:
        """The different labels of the dated rows that have a value."""
        if kind not in columns:
            return []
        rows = (row for row in table.rows if not is_gap(row.cell(flow)))
        first = next(iter(calendar.columns.values()))
        found = (row.cell(columns[kind]) for row in rows if re.search(r"\d", row.cell(first)))
        return [label for label in dict.fromkeys(found) if label]

    def keep(kind: str, wanted: list[str]) -> None:
        # A label may be written only where it changes.
        others, label, kept = set(table.column(columns[kind])) - set(wanted), "", []
        for row in table.rows:
            label = row.cell(columns[kind]) or label
            if not label or label not in others:
                kept.append(row)
        table.rows = kept

    series = options.series
    if parameters := labels("parameter"):
        flows = [name for name in parameters if name in _DISCHARGE_CODES or role(name) == "flow"]
        if series is not None and "series" not in columns:
            flows, series = parameters, None
        if not flows:
            raise RecordError(f"no discharge among the parameters ({listing(parameters)}): see --series")
        chosen = choose(flows, options.series if "series" not in columns else None, "series")
        keep("parameter", [chosen])
        if chosen not in _DISCHARGE_CODES and role(chosen) != "flow":
            table.units = ""
    kind = "station" if labels("station") else "name"
    if stations := labels(kind):
        station = choose(stations, options.station, "station")
        keep(kind, [station])
        table.station = station.removeprefix("USGS-")
    if statistics := labels("statistic"):
        means = [code for code in statistics if code.lstrip("0") == "3"]
        if means and series is None:
            keep("statistic", means)
        elif not means:
            table.notes.append(f"The statistic is {listing(statistics)}, not the daily mean (00003).")
        table.daily = bool(means)
    if labels("series"):
        keep("series", [choose(labels("series"), series, "series")])
    table.name = next(iter(labels("name")), table.name)
    units = list(dict.fromkeys(map(spell_units, labels("units"))))
    if len(units) > 1:
        raise RecordError(f"the rows are in different units ({listing(units)}): convert them to one")
    if units:
        table.units = units[0]


def _counts_rows(table: Table, column: int) -> bool:
    """A column headed just ID or gauge may number the rows or hold the stage, and then names no station."""
    if words(table.headings[column]) not in ("id", "gauge", "gage"):
        return False
    return len(set(table.column(column))) > max(2, len(table.rows) / 2)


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
    kept = [i for i, what in enumerate(roles) if what not in (*_QUANTITIES, "flag") and i not in across]
    table.reject(overlong_rows(table), options)
    rows = [
        Row(row.line, [*map(row.cell, kept), label, row.cell(i)])
        for row in table.rows
        if not any(row.cells[len(names) :]) and row.cell(roles.index("year"))[:1].isdecimal()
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
