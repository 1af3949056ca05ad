"""What agencies' text files say about themselves, and the layouts that have no ordinary header."""

import re

import numpy as np

from hydropersist.records.messages import RecordError, Refusal, count, quote
from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.dates import MONTHS, dates_in_order, is_full_date
from hydropersist.records.readers.headings import heading_kind, words
from hydropersist.records.readers.numbers import is_gap
from hydropersist.records.readers.table import Row, Table, each, split_table
from hydropersist.records.units import known_units, spell_units

# Where a spreadsheet changed the separator of the data but not of the comments above them.
_FIRST_COMMA = re.compile(r"^([\w ]+ (?:Number|Name)),")
_GAUGE = r"(?:station|site|gauge)[ _]"
_STATION = (rf"{_GAUGE}(?:number|no)\b", r"grdc-no|hzb-nummer|messstellen-nr", rf"{_GAUGE}id\b")
_NAME = (r"(?:station|site)[ _](?:long )?name", r"station:|messstelle(?:n-name)?:")
_UNITS = (r"ts_unitsymbol", r"unit name", r"unit of measure", r"units?:|einheit:", r"datatype units")
_PARAMETER = (r"parameter ?type[ _]name", r"datatype parameter", r"tageswerte")
# Headings of the Water Survey of Canada's three layouts and of Brazil's HidroWeb; and of France's Hub'Eau.
_IN_M3S = ("id,param", "id,parameter parametre", "station number,discharge,level", "estacaocodigo,vazao01")
_IMPLIED_UNITS = dict.fromkeys(_IN_M3S, "m3/s") | {"resultat obs elab,grandeur hydro elab": "L/s"}


def nrfa_peaks(text: str) -> Table | None:
    """The NRFA's .AM file: sections in square brackets, of which one has dates, flows and stages."""
    if not (values := re.search(r"(?i)\[am values\].*\n([^\[]*)", text[:100_000])):
        return None
    said = {name.lower(): body.strip('", \n') for name, body in re.findall(r"\[(.*)\]([^\[]*)", text)}
    body, line = values[1].replace('"', "").replace(",", "\t"), text.count("\n", 0, values.start(1)) + 1
    table = split_table(["year", "peak (m3/s)", "stage"], body, line, decimal="point", flow_column=1)
    table.station, details = said.get("station number", ""), said.get("am details", "").lower()
    first_month = 1 if "calendar" in details else MONTHS.get(details.rpartition(",")[2].strip(), 10)
    year, month, day, second = dates_in_order(table.columns[0], "dmy")
    # The hydrological day starts at 09:00. A time of 00:00 stands for none.
    early = (month == first_month) & (day == 1) & (second > 0) & (second < 9 * 3600)
    began = year - ((month < first_month) | early)
    table.columns[0] = np.where(day > 0, (began + (first_month > 1)).astype(str), table.columns[0])
    if first_month > 1:
        table.notes.append("Annual peaks, by water year, named for the year in which it ends.")
    spans = re.findall(r"(\d{4})(?: *, *(\d{4}))?", said.get("am rejected", ""))
    rejected = np.isin(began, [y for first, last in spans for y in range(int(first), int(last or first) + 1)])
    if rejected.any():
        table.notes.append(f"Left out the NRFA's rejected peaks: {', '.join(table.columns[0][rejected])}.")
        table.keep(~rejected)
    return table


def camels(text: str, rows: list[Row]) -> Table | None:
    if not re.fullmatch(r"\d{8} \d{4} \d\d? \d\d? -?\d+\.\d\d [AM]\S*", rows[0].text):
        return None
    headings = ["station", "year", "month", "day", "flow (ft3/s)", "flag"]
    return split_table(headings, text, 1, decimal="point", daily=True)


def nrfa_daily(text: str, rows: list[Row]) -> Table | None:
    keys = [" ".join(row.cells[:2]).lower() for row in rows[:100]]
    first = next((row for row in rows if row.cells[0][:1].isdecimal()), None)
    if not first or "station id" not in keys or not any(key.startswith("datatype ") for key in keys):
        return None
    preamble = rows[: rows.index(first)]
    return split_table(["date", "flow", "flag"], text[first.start :], first.line, preamble=preamble)


def hipel_mcleod(text: str, rows: list[Row], options: ReadOptions) -> Table | None:
    """A title that ends with the period, then annual values, several to a line, with no years."""
    period = re.search(r"\b(\d{4}) ?- ?(\d{4})\b", rows[0].text)
    values = text[rows[1].start :].split() if period and rows[1:] and len(rows[1].cells) > 3 else []
    if not period or not values or not all(re.fullmatch(r"-?\d*\.\d*", value) for value in values):
        return None
    first, last = int(period[1]), int(period[2])
    # 1807-1957 over 150 values means the water years that end in 1808 to 1957.
    if options.first_year is None and len(values) not in (last - first, last - first + 1):
        problem = f"the title says {period[0]} but {count(len(values), 'value')} follow"
        raise Refusal(f"{problem}: the file may be cut short", "first_year", [first])
    numbered = enumerate(values, start=options.first_year or last - len(values) + 1)
    body, name = "\n".join(f"{year}\t{value}" for year, value in numbered), rows[0].text[: period.start()]
    return split_table(["year", "flow"], body, 1, place="value", name=name.strip(", "), decimal="point")


def read_preamble(table: Table) -> None:
    """Take the station, its name and the units from the lines above the table."""
    texts = (row.text[:500].lstrip("#, ") for row in table.preamble)
    lines = [" ".join(_FIRST_COMMA.sub(r"\1 ", text).split()) for text in texts]

    def stated(*labels: str) -> str:
        matches = (re.fullmatch(rf"(?:{label})[.: ]+(.+)", line, re.I) for label in labels for line in lines)
        return next((match[1] for match in matches if match), "")

    exported = re.search(r"(\w+),[IK],(\w*)", stated("exportzeitreihe"))  # eHYD: (id,Abfluss,I,Mit,T,...)
    parameter = exported[1] if exported else stated(*_PARAMETER)
    if parameter and not re.search("flow|discharge|abfluss", parameter, re.I):
        raise RecordError(f"this is a record of {quote(parameter)}: download the station's discharge")
    table.kind = heading_kind(exported[2]) if exported else table.kind
    table.station = table.station or stated(*_STATION).partition(" ")[0]
    table.name = table.name or ", ".join(filter(None, (stated("river:|gewässer:"), stated(*_NAME))))
    mentioned = {known_units(line) for line in lines} - {""}
    units = spell_units(stated(*_UNITS).strip("[]"))
    table.units = table.units or units or (mentioned.pop() if len(mentioned) == 1 else "")
    if stated("grdc-no|ts_id|hzb-nummer"):  # None separates thousands, so 12.300 is in no doubt.
        table.decimal = "comma" if any("," in "".join(cells[:300]) for cells in table.columns) else "point"
    if any("hydrologic reference stations" in line.lower() for line in lines):
        titles = (re.fullmatch(r"(.+) \((\w*\d{5}\w*)\)", line) for line in lines)
        table.name, table.station = next(((title[1], title[2]) for title in titles if title), ("", ""))
        table.headings = [re.sub(r"(?i)\(ML\)", "(ML/day)", heading) for heading in table.headings]
    if dated := sum(is_full_date(line.partition(" ")[0]) for line in lines):
        table.notes.append(f"Left out {count(dated, 'dated line')} among the labels above the table.")
    if (rows := stated("rows")).isdecimal() and int(rows) > len(table.lines):
        table.notes.append(f"The file announces {rows} rows and has {len(table.lines)}: it was cut short.")


def describe_columns(table: Table) -> None:
    """Add what is known of the agencies whose headings give them away."""
    names = [words(heading) for heading in table.headings]
    column = dict(zip(names, table.columns, strict=True))
    implied = (units for known, units in _IMPLIED_UNITS.items() if column.keys() >= set(known.split(",")))
    table.units = next(implied, table.units)
    if any(re.search(r"\b00060\b", name) for name in names):
        table.units = table.units or "ft3/s"
    table.daily |= column.keys() >= {"identifier", "station number", "date", "discharge"}
    if "bureau qcode" in column and (filled := (column["bureau qcode"] == "G").sum()):
        table.notes.append(f"The Bureau filled {count(filled, 'day')} with a model (code G); they are kept.")
    if column.keys() >= {"nivelconsistencia", "data"}:  # HidroWeb lists a month as raw (1) and checked (2).
        checked = column["data"][column["nivelconsistencia"] == "2"]
        raw = (column["nivelconsistencia"] == "1") & np.isin(column["data"], checked)
        if raw.any():
            table.notes.append(f"Left out {count(raw.sum(), 'raw month')} that the file also has checked.")
            table.keep(~raw)
    elif column.keys() >= {"original", "calculated"} and table.options.column is None:
        # Older GRDC files have two value columns, either of which may be missing.
        given, derived = column["original"], column["calculated"]
        has_given, has_derived = ~each(given, is_gap, bool), ~each(derived, is_gap, bool)
        if (differs := has_given & has_derived & (given != derived)).any():
            row = differs.argmax()
            problem = f"the original value is {given[row]} and the calculated one {derived[row]}"
            raise Refusal(f"{table.at(row)}: {problem}", "column", ["Original", "Calculated"])
        table.flow_column = names.index("original")
        table.columns[table.flow_column] = np.where(has_derived, derived, given)
