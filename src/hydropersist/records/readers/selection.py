"""Picking one station's discharge out of a table that lists several things one under another."""

from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.columns import Calendar
from hydropersist.records.readers.headings import role, spell_units, words
from hydropersist.records.readers.numbers import is_gap, is_number
from hydropersist.records.readers.table import Table, choose, listing
from hydropersist.records.record import RecordError

# The USGS's code for discharge, also as a spreadsheet leaves it, and the Water Survey of Canada's.
_DISCHARGE_CODES = ("00060", "60", "60.0", "1", "1.0", "6", "47")


def select_rows(table: Table, calendar: Calendar, flow: int, options: ReadOptions) -> None:
    """Narrow the table by parameter, station, statistic and series, and take its name and units."""
    columns: dict[str, int] = {}
    for column, heading in enumerate(table.headings):
        if column != flow and column not in calendar.columns.values() and not _counts_rows(table, column):
            columns.setdefault(role(heading), column)

    def labels(kind: str) -> list[str]:
        """The different labels of the dated rows that have a value."""
        if kind not in columns:
            return []
        found: dict[str, None] = {}
        for label, row in zip(table.column(columns[kind]), table.rows, strict=True):
            if label and label not in found and not is_gap(row.cell(flow)) and not is_gap(calendar.text(row)):
                found[label] = None
        return list(found)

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
    return sum(map(is_number, set(table.column(column)))) > max(2, len(table.rows) / 2)
