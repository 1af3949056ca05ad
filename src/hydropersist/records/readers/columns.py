"""What each column is: the dates, the flows, and the labels that tell stations and series apart."""

import re
from collections.abc import Callable
from functools import reduce
from itertools import filterfalse, islice

import numpy as np

from hydropersist.records.messages import RecordError, Refusal, listing, quote
from hydropersist.records.readers.dates import is_full_date, is_time
from hydropersist.records.readers.headings import QUANTITIES, heading_kind, heading_units, role, words
from hydropersist.records.readers.numbers import is_gap, is_number
from hydropersist.records.readers.table import Cells, Table, choose, each, groups, position
from hydropersist.records.units import spell_units

# Where a table keeps its time: columns by role (date, year, month, day, clock and so on).
Calendar = dict[str, int]
_SAMPLE = 100
# The USGS's code for discharge, also as a spreadsheet leaves it, and the Water Survey of Canada's.
_DISCHARGE_CODES = ("00060", "60", "60.0", "1", "1.0", "6", "47")


def find_calendar(table: Table) -> Calendar:
    roles, size = table.roles, len(table.lines)

    def mostly(column: int, test: Callable[[str], object]) -> bool:
        cells = list(filter(None, table.columns[column][:_SAMPLE].tolist()))
        return sum(bool(test(cell)) for cell in cells) > len(cells) / 2

    for column, kind in enumerate(roles):
        if kind == "date" and mostly(column, re.compile(r"\d\d?:\d\d").match):
            roles[column] = "clock"
        elif kind == "date" and "month" in roles and mostly(column, re.compile(r"\d\d?").fullmatch):
            roles[column] = "day"
        elif kind in ("day", "month", "year") and mostly(column, is_full_date):
            roles[column] = "date"
    clock: Calendar = {kind: roles.index(kind) for kind in ("clock", "hour", "zone") if kind in roles}

    if table.options.date_column is not None:
        column = position(table.headings, table.options.date_column, "date_column")
        if roles[column] in ("flow", "other", "station") and not mostly(column, is_full_date):
            raise RecordError(f"--date-column names {quote(table.headings[column])}, which holds no dates")
        return {"year": column} if roles[column] == "year" else {"date": column, **clock}
    # "data" is a date in Italian and Portuguese, and the values in English.
    dates = [i for i, kind in enumerate(roles) if kind == "date" and (i == 0 or mostly(i, is_full_date))]
    years = [i for i, kind in enumerate(roles) if kind == "year"]
    if len(dates) > 1:  # A date that hardly changes is when the rows were made or revised.
        dates = [i for i in dates if len(groups(table.columns[i])) > min(12, size / 50)] or dates
    rivals = dates or ([] if "month" in roles else years)
    # A time stamp beside its own date is no rival.
    days = (tuple(re.sub(r"[T ]\d\d?:\d\d.*", "", cell) for cell in table.columns[i]) for i in rivals)
    if len(rivals) > 1 and len(set(days)) > 1:
        names = listing(table.headings[i] for i in rivals)
        raise Refusal(f"more than one column of dates ({names})", "date_column", [i + 1 for i in rivals])
    # One row a year: any date beside it is the day of that year's peak or minimum.
    if years and not table.daily and len(groups(table.columns[years[0]])) == size > (1 if dates else 2):
        return {"year": years[0]}
    if dates:
        return {"date": dates[0], **clock}
    if years and (parts := _parts_of_dates(table, roles, years)):
        return parts | clock
    # A column of years that repeat, or of station numbers, is no match for one of whole dates.
    unclaimed = [i for i, kind in enumerate(roles) if kind in ("unknown", "day", "month", "ignored")]
    if whole := [i for i in unclaimed if mostly(i, is_full_date)]:
        if table.separator == " " and "date" in map(words, table.headings):
            raise RecordError(
                "the dates are not under 'date': put two spaces between headings, or save as CSV"
            )
        return {"date": max(whole, key=lambda i: len(set(table.columns[i][:_SAMPLE]))), **clock}
    if years:
        return {"year": years[0]}
    varying = [i for i in unclaimed[:6] if len(groups(table.columns[i])) > 1 or size == 1]
    numbered = [i for test in (is_time, is_number) for i in varying if mostly(i, test)]
    if "date" in roles or (numbered and not {"month", "day"} <= set(roles)):
        return {"date": roles.index("date") if "date" in roles else numbered[0], **clock}
    raise RecordError(f"no dates or years among {listing(table.headings)}: head a column 'date' or 'year'")


def _parts_of_dates(table: Table, roles: list[str], years: list[int]) -> Calendar:
    parts: Calendar = {kind: roles.index(kind) for kind in ("month", "day") if kind in roles}
    if "day of year" in roles and "day" not in parts:
        parts = {"day of year": roles.index("day of year")}
    if list(parts) == ["day"]:
        raise RecordError("days are numbered without months: add a column of dates")
    calendar_years = [i for i in years if not re.match("w|hydro|clim", words(table.headings[i]))]
    if parts and not calendar_years:
        raise RecordError("days or months are given with water years only: add calendar years or dates")
    return parts and {"year": calendar_years[0], **parts}


def time_cells(table: Table, calendar: Calendar) -> Cells:
    """Each row's time as one piece of text."""
    cells = {kind: table.columns[column] for kind, column in calendar.items()}
    if "date" in cells:
        text = cells["date"]
    elif "day of year" in cells:
        text = each(cells["year"] + "\t" + cells["day of year"], _nth_day)
    else:
        parts = [cells[kind] for kind in ("year", "month", "day") if kind in cells]
        parts = [each(part, lambda cell: f"-{cell.removesuffix('.0') or '?'}") for part in parts]
        text = np.strings.lstrip(reduce(np.add, parts), "-")
    if "clock" in cells:
        clock = each(cells["clock"], lambda cell: f" {cell}" if re.match(r"\d\d?:\d\d", cell) else "")
        return each(text, lambda cell: re.sub("[T ]00:00:00", "", cell)) + clock
    return text + each(cells["hour"], lambda hour: hour and f" {hour}:00") if "hour" in cells else text


def _nth_day(text: str) -> str:
    """The date of a day of the year; if there is none, text that will be reported as no date."""
    match = re.fullmatch(r"([1-9]\d{3})(?:\.0)?\t(\d{1,3})(?:\.0)?", text)
    date = str(np.datetime64(match[1]) + np.timedelta64(int(match[2]) - 1, "D")) if match else ""
    return date if match and date.startswith(match[1]) else text.strip().replace("\t", ", day ")


def find_flow_column(table: Table, calendar: Calendar) -> int:
    """The column asked for; else the one headed as flow; else the only one with numbers."""
    if table.options.column is not None:
        column = position(table.headings, table.options.column, "column")
        if column in calendar.values():
            raise RecordError(f"--column {table.options.column} holds the dates: choose the column of flows")
        return column
    roles = {i: kind for i, kind in enumerate(table.roles) if i not in calendar.values()}
    if table.flow_column is not None or len(roles) == 1:
        return table.flow_column or min(roles)
    numeric = [i for i, kind in roles.items() if kind in QUANTITIES and _holds_numbers(table, i)]
    headed = [i for i, kind in roles.items() if kind in ("flow", "value")]
    found = ([i for i in numeric if i in headed] or headed[:1]) if headed else list(numeric)
    if not headed and (not found or roles[found[0]] == "other"):
        # Never settle for a stage while a column we misjudged may be the flow.
        found += [i for i, kind in roles.items() if kind == "flag" and _holds_numbers(table, i)]
    if not found:
        raise RecordError(f"no valid values in any column ({listing(table.headings)})")
    # A heading such as `Abfluss [m3/s]` with no numbers of its own may describe a mean, maximum and minimum.
    statistics = [i for i in numeric if roles[i] == "unknown" and heading_kind(table.headings[i])]
    if len(statistics) > 1 and (found[0] not in numeric or is_code(table.columns[found[0]])):
        table.units, found = heading_units(table.headings[found[0]]), statistics
    # Of those three, a daily record is the mean.
    kinds = [heading_kind(table.headings[i]) for i in found]
    if kinds.count("means") == 1 and all(kinds) and list(calendar) != ["year"]:
        found = [found[kinds.index("means")]]
    if len(found) > 1 or roles[found[0]] == "flag":
        raise _which_column(table, calendar, found)
    if (others := [i for i in numeric if i != found[0]]) and table.place != "item":
        unused = listing(table.headings[i] for i in others)
        # As many words as columns may be chance: "Date Rated flow" over a date, a flow and its grade.
        if table.separator == " " and roles[others[0]] == "unknown" and is_code(table.columns[found[0]]):
            raise _which_column(table, calendar, [*others, *found])
        table.notes.append(f"Read column {quote(table.headings[found[0]])}, not {unused}.")
    return found[0]


def _which_column(table: Table, calendar: Calendar, found: list[int]) -> Refusal:
    """A refusal that suggests no stage, no quality code, and no column that only its place tells apart."""
    names = {i: table.headings[i] or f"column {i + 1}" for i in found}
    # Of two tables side by side, each has its own dates.
    first = min(calendar.values())
    twins = [i for i, heading in enumerate(table.headings) if heading == table.headings[first]]
    own = [i for i in found if max((twin for twin in twins if twin < i), default=first) == first]
    possible = [i for i in own if role(names[i]) in ("flow", "value", "unknown")]
    likely = [i for i in possible if not is_code(table.columns[i])]
    # Where not even the dates have a heading that we know, the others may be words of a title.
    unheaded = role(table.headings[first] or "date") == "unknown" or names[found[0]].startswith("column ")
    if unheaded and len(likely) > 1:
        likely = [i for i in likely if role(names[i]) == "flow"]
    cause = f"it is not clear which column is the flow ({listing(names.values())}): head it 'flow'"
    return Refusal(cause, "column", [i + 1 for i in likely])


def is_code(cells: Cells) -> bool:
    """A code takes a few values, most of them whole."""
    distinct = _distinct(cells)
    return len(distinct) <= min(len(cells) / 3, 12, 1.5 * sum(map(str.isdecimal, distinct)))


def _distinct(cells: Cells) -> list[str]:
    return list(filterfalse(is_gap, groups(cells)))


def _holds_numbers(table: Table, column: int) -> bool:
    filled = list(islice(filterfalse(is_gap, filter(None, table.columns[column])), _SAMPLE))
    counts = ([str(start + i) for i in range(len(filled))] for start in (0, 1))
    if not table.headings[column] and filled in counts:
        return False  # The row numbers that pandas and R write under a blank heading.
    return sum(map(is_number, filled)) > len(filled) / 2


def select_rows(table: Table, calendar: Calendar, flow: int) -> None:
    """Narrow the table by parameter, station, statistic and series, and take its name and units."""
    # The first column of each role. One headed just ID or gauge may name the rows, or hold the stage.
    free = [i for i in range(len(table.headings)) if i != flow and i not in calendar.values()]
    vague = [i for i in free if words(table.headings[i]) in ("id", "gauge", "gage")]
    repeating = [i for i in vague if len(_distinct(table.columns[i])) <= max(2, len(table.lines) / 2)]
    columns = {role(table.headings[i]): i for i in reversed([i for i in free if i not in vague] + repeating)}

    def has_value(row: int) -> bool:
        return not any(is_gap(table.columns[i][row]) for i in (flow, next(iter(calendar.values()))))

    def labels(kind: str) -> list[str]:
        """The different labels of the dated rows that have a value."""
        found = groups(table.columns[columns[kind]]) if kind in columns else {}
        return [label for label, rows in found.items() if label and any(map(has_value, rows))]

    def keep(kind: str, wanted: list[str]) -> None:
        cells = table.columns[columns[kind]]
        # A label may be written only where it changes.
        last_written = np.maximum.accumulate(np.arange(len(cells)) * (cells != ""))
        table.keep(np.isin(cells, ["", *wanted])[last_written])

    series = table.options.series
    if parameters := labels("parameter"):
        flows = [name for name in parameters if name in _DISCHARGE_CODES or role(name) == "flow"]
        wanted, series = (None, series) if "series" in columns else (series, None)
        if not flows and wanted is None:
            raise RecordError(f"no discharge among the parameters ({listing(parameters)}): download it")
        chosen = choose(flows if wanted is None else parameters, wanted, "series")
        keep("parameter", [chosen])
        table.units = table.units if chosen in flows else ""
    if stations := labels(kind := "station") or labels(kind := "name"):
        station = choose(stations, table.options.station, "station")
        keep(kind, [station])
        table.station = station.removeprefix("USGS-")
    if statistics := labels("statistic"):
        means = [code for code in statistics if code.lstrip("0") == "3"]
        if means and series is None:
            keep("statistic", means)
        elif not means:
            table.notes.append(f"The statistic is {listing(statistics)}, not the daily mean (00003).")
        table.daily = bool(means)
    if names := labels("series"):
        keep("series", [choose(names, series, "series")])
    table.name = next(iter(labels("name")), table.name)
    units = list(dict.fromkeys(map(spell_units, labels("units"))))
    if len(units) > 1:
        raise RecordError(f"the rows are in different units ({listing(units)}): convert them to one")
    table.units = units[0] if units else table.units
