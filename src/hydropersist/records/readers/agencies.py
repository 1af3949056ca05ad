"""What agencies' text files say about themselves, and the layouts that have no ordinary header."""

import re

from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.headings import known_units, spell_units, words
from hydropersist.records.readers.layout import find_table
from hydropersist.records.readers.numbers import is_gap
from hydropersist.records.readers.rdb import rdb_table
from hydropersist.records.readers.table import Row, Table, count, quote
from hydropersist.records.record import RecordError

# Where a spreadsheet changed the separator of the data but not of the comments above them.
_FIRST_COMMA = re.compile(r"^([\w ]+ (?:Number|Name)),")
_STATION = (r"(?:station|site|gauge)[ _](?:number|no)\b", r"grdc-no", r"(?:station|site|gauge)[ _]id\b")
_NAME = (r"(?:station|site)[ _](?:long )?name", r"station:")
_UNITS = (r"ts_unitsymbol", r"unit name", r"unit of measure", r"units?:", r"datatype units")
_PARAMETER = (r"parameter ?type[ _]name", r"datatype parameter")


def table_from_rows(rows: list[Row], separator: str, options: ReadOptions) -> Table:
    """The table in the rows of a text file or a worksheet."""
    table = (
        rdb_table(rows, options)
        or _camels(rows)
        or _nrfa(rows)
        or _hipel_mcleod(rows, options)
        or find_table(rows, separator)
    )
    table.separator = separator
    _read_preamble(table)
    describe_columns(table, options)
    return table


def describe_columns(table: Table, options: ReadOptions) -> None:
    """Add what is known of the agencies whose headings give them away."""
    names = [words(heading) for heading in table.headings]
    canadian = ({"id", "param"}, {"id", "parameter parametre"}, {"station number", "discharge", "level"})
    if any(set(names) >= headings for headings in canadian):
        table.units = "m3/s"
    if any(re.search(r"\b00060\b", name) for name in names):
        table.units = table.units or "ft3/s"
    if "identifier" in names and "station number" in names:
        table.daily = "date" in names and "discharge" in names
    if "bureau qcode" in names and (filled := table.column(names.index("bureau qcode")).count("G")):
        table.notes.append(f"The Bureau filled {count(filled, 'day')} with a model (code G); they are kept.")
    if {"original", "calculated"} <= set(names) and options.column is None:
        _merge_grdc_columns(table, names.index("original"), names.index("calculated"))


def _read_preamble(table: Table) -> None:
    texts = (row.text[:500].lstrip("#, ") for row in table.preamble)
    lines = [" ".join(_FIRST_COMMA.sub(r"\1 ", text).split()) for text in texts]

    def stated(labels: tuple[str, ...]) -> str:
        matches = (re.fullmatch(rf"{label}[.: ]+(.+)", line, re.I) for label in labels for line in lines)
        return next((match[1] for match in matches if match), "")

    parameter = stated(_PARAMETER)
    if parameter and not re.search("flow|discharge", parameter, re.I):
        raise RecordError(f"this is a record of {quote(parameter)}: download the station's discharge")
    table.station = table.station or stated(_STATION).partition(" ")[0]
    table.name = table.name or ", ".join(filter(None, (stated(("river:",)), stated(_NAME))))
    mentioned = {known_units(line) for line in lines} - {""}
    if not table.units:
        table.units = spell_units(stated(_UNITS)) or (mentioned.pop() if len(mentioned) == 1 else "")
    if stated(("grdc-no", "ts_id")) and not any("," in row.text for row in table.rows[:100]):
        table.decimal = "point"  # Between semicolons, where 12.300 would otherwise be in doubt.
    if any("hydrologic reference stations" in line.lower() for line in lines):
        titles = (re.fullmatch(r"(.+) \((\w*\d{5}\w*)\)", line) for line in lines)
        table.name, table.station = next(((title[1], title[2]) for title in titles if title), ("", ""))
        table.headings = [re.sub(r"(?i)\(ML\)", "(ML/day)", heading) for heading in table.headings]
    if (rows := stated(("rows",))).isdecimal() and int(rows) > len(table.rows):
        table.notes.append(f"The file announces {rows} rows and has {len(table.rows)}: it was cut short.")


def _merge_grdc_columns(table: Table, original: int, calculated: int) -> None:
    """Older GRDC files have two value columns, either of which may be missing."""
    table.flow_column = original
    for row in table.rows:
        given, derived = row.cell(original), row.cell(calculated)
        if is_gap(derived):
            continue
        if is_gap(given):
            row.cells[original] = derived
        elif given != derived:
            raise RecordError(
                f"{table.at(row.line)}: the original value is {given} and the calculated one {derived}: "
                "give --column Original or --column Calculated"
            )


def _camels(rows: list[Row]) -> Table | None:
    if rows and re.fullmatch(r"\d{8} \d{4} \d\d? \d\d? -?\d+\.\d\d [AM]\S*", rows[0].text):
        headings = ["station", "year", "month", "day", "flow (ft3/s)", "flag"]
        return Table(headings, rows, decimal="point", daily=True)
    return None


def _nrfa(rows: list[Row]) -> Table | None:
    keys = [" ".join(row.cells[:2]).lower() for row in rows[:100]]
    if "station id" not in keys or not any(key.startswith("datatype ") for key in keys):
        return None
    start = next((i for i, row in enumerate(rows) if row.cells[0][:1].isdecimal()), len(rows))
    return Table(["date", "flow", "flag"], rows[start:], rows[:start])


def _hipel_mcleod(rows: list[Row], options: ReadOptions) -> Table | None:
    """A title that ends with the period, then annual values, several to a line, with no years."""
    if len(rows) < 2 or len(rows[1].cells) < 4:
        return None
    period = re.search(r"\b(\d{4}) ?- ?(\d{4})\b", rows[0].text)
    if not period or not all(re.fullmatch(r"-?\d*\.\d*", cell) for row in rows[1:] for cell in row.cells):
        return None
    values = [(row.line, cell) for row in rows[1:] for cell in row.cells]
    first, last = int(period[1]), int(period[2])
    # 1807-1957 over 150 values means the water years that end in 1808 to 1957.
    if options.first_year is None and len(values) not in (last - first, last - first + 1):
        raise RecordError(
            f"the title says {period[0]} but {count(len(values), 'value')} follow: "
            "the file may be cut short; if not, give --first-year"
        )
    start = options.first_year or last - len(values) + 1
    data = [Row(line, [str(start + i), cell]) for i, (line, cell) in enumerate(values)]
    name = rows[0].text[: period.start()].strip(", ")
    return Table(["year", "flow"], data, name=name, decimal="point")
