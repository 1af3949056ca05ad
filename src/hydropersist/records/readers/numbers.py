"""From a column of text to flows: decimal marks, thousands separators, codes and detection limits."""

import re
from collections import Counter

import numpy as np

from hydropersist.methods.arrays import Floats
from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.table import Table, count, quote
from hydropersist.records.record import RecordError

NO_DATA = (-999.0, -9999.0, -99999.0, -999999.0, -9999999.0)
_NO_DATA_TEXT = re.compile(r"-9{3,7}([.,](0*|9+))?")
_DIGIT = re.compile(r"\d")
_MARKS = {"point": ".", "comma": ","}
_FORMS = {
    name: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([{group} '’]\d{{3}})+"
        rf"|[1-9]\d?([{group}]\d\d)+[{group}]\d{{3}})([{mark}]\d*)?"
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}
_EXPONENT = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)[eE][+-]?\d+")
_QUALIFIED = re.compile(r"(?P<limit>[<>≤≥]=?)? ?(?P<number>.*?\d[.,]?) ?(?P<letter>[*eEABP])?")
_PLAIN_CHARACTERS = str.maketrans("\u2212\u2013\u00a0\u202f\u2009\uff0e", "--   .", "\u200b\u200e\u200f")


def is_number(text: str) -> bool:
    number = _split(text)[1]
    return bool(_EXPONENT.fullmatch(number)) or any(form.fullmatch(number) for form in _FORMS.values())


def is_gap(text: str) -> bool:
    """A blank, a code such as Ice or #DIV/0!, or a no-data value."""
    return not _DIGIT.search(text) or text.startswith("#") or bool(_NO_DATA_TEXT.fullmatch(text))


def parse_flows(cells: list[str], lines: list[int], table: Table, options: ReadOptions) -> Floats:
    """One value for each cell, NaN for a gap."""
    # Each different text is read once, and remembers the first line that has it.
    first_line = dict(zip(reversed(cells), reversed(lines), strict=True))
    tally = Counter(cells)
    codes = {text: n for text, n in tally.items() if is_gap(text) or text in options.missing}
    parts = {text: _split(text) for text in tally if text not in codes}
    numbers = {parts[text][1]: first_line[text] for text in reversed(parts)}
    decimal = options.decimal or table.decimal or _infer_decimal(numbers, table)
    no_data = {*NO_DATA, *(_value(code, decimal) for code in options.missing)} - {None}

    values, unreadable, censored, lettered = {}, set(), 0, 0
    for text, (limit, number, letter) in parts.items():
        value = _value(number, decimal)
        if value is None:
            unreadable.add(text)
        elif value in no_data:
            codes[text] = tally[text]
        elif limit:
            censored += tally[text]
            values[text] = _censored(limit, value, f"{table.at(first_line[text])}: {quote(text)}", options)
        else:
            lettered += tally[text] * bool(letter)
            values[text] = value
    problem = f"is not a number with a decimal {decimal} (see --decimal, and --missing for codes)"
    pairs = zip(lines, cells, strict=True)
    table.reject({line: f"{quote(text)} {problem}" for line, text in pairs if text in unreadable}, options)

    codes.pop("", None)
    if codes:
        commonest = ", ".join(f"{quote(code)} ({n:,})" for code, n in Counter(codes).most_common(8))
        table.notes.append(f"Counted as gaps: {commonest}{' and others' if len(codes) > 8 else ''}.")
    if any(re.fullmatch(r"dry|zfl|no flow|nil", code, re.IGNORECASE) for code in codes):
        table.notes.append("A code for a dry river is a gap like any other: write 0 where there was no flow.")
    if censored:
        table.notes.append(f"Took {count(censored, 'value')} marked < or > as {options.censored}.")
    if lettered:
        table.notes.append(f"Kept {count(lettered, 'value')} followed by a flag such as E or *.")
    return np.array([values.get(text, np.nan) for text in cells], dtype=float)


def _split(text: str) -> tuple[str, str, str]:
    """The sign of a detection limit, the number and a trailing flag."""
    text = text[:400].translate(_PLAIN_CHARACTERS).strip().removeprefix("'")
    match = _QUALIFIED.fullmatch(text)
    return (match["limit"] or "", match["number"], match["letter"] or "") if match else ("", text, "")


def _value(number: str, decimal: str) -> float | None:
    if _EXPONENT.fullmatch(number):
        return float(number.replace(",", "."))
    if not _FORMS[decimal].fullmatch(number):
        return None
    return float(re.sub(rf"[^-\d{_MARKS[decimal]}]", "", number).replace(",", "."))


def _censored(limit: str, value: float, where: str, options: ReadOptions) -> float:
    if options.censored == "refuse":
        raise RecordError(f"{where} is a limit, not a flow: give --censored limit, zero or missing")
    if options.censored == "zero" and limit[0] in ">≥":
        raise RecordError(f"{where} is a lower bound and cannot be zero: give --censored limit or missing")
    return {"limit": value, "zero": 0.0, "missing": np.nan}[options.censored]


def _infer_decimal(numbers: dict[str, int], table: Table) -> str:
    """The mark that some value proves (0,5 or 1,234.5); failing that, the one that the file suggests."""
    proof: dict[str, list[tuple[int, str]]] = {"point": [], "comma": []}
    unclear, whole = [], []
    for number, line in numbers.items():
        point, comma = _value(number, "point"), _value(number, "comma")
        if point == comma:
            whole += [int(number)] if number.isdecimal() else []
        elif point is None or comma is None:
            proof["comma" if point is None else "point"].append((line, number))
        else:
            unclear.append((line, number))
    if proof["point"] and proof["comma"]:
        both = " but ".join(f"{table.at(line)} has {quote(text)}" for line, text in map(min, proof.values()))
        raise RecordError(f"{both}: use one decimal mark, or give --decimal and --bad-rows skip")
    if proof["point"] or proof["comma"] or not unclear:
        return "comma" if proof["comma"] else "point"

    line, number = min(unclear)
    seen, other = ("point", "comma") if "." in number else ("comma", "point")
    one_mark = not any(_MARKS[other] in text for _, text in unclear)
    if one_mark and seen == "point" and table.separator == ",":
        return "point"
    # Whole numbers that reach the hundreds and stop where the marked ones begin: 950, 1,020.
    grouped = 100 <= max(whole, default=0) < 1000
    american = seen == "comma" and table.separator == "," and table.units == "ft3/s"
    usual = (table.separator, seen) in {(";", "comma"), ("\t", "point"), (" ", "point"), ("|", "point")}
    if not one_mark or not (grouped or american or usual):
        raise RecordError(
            f"{table.at(line)}: {quote(number)} may be {_value(number, seen):g} or "
            f"{_value(number, other):g}: give --decimal {seen} for the first, or --decimal {other}"
        )
    decimal = other if grouped or american else seen
    table.notes.append(f"Read {quote(number)} as {_value(number, decimal):g}; --decimal says otherwise.")
    return decimal
