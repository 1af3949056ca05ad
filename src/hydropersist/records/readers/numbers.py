"""From a column of text to flows: decimal marks, thousands separators, codes and detection limits."""

import re
from collections import Counter

import numpy as np

from hydropersist.methods.arrays import Floats
from hydropersist.records.messages import RecordError, Refusal, count, quote
from hydropersist.records.readers.table import Cells, Table, characters, each, shapes

NO_DATA = (-999.0, -9999.0, -99999.0, -999999.0, -9999999.0)
_GAP = re.compile(r"\D*|#.*|-9{3,7}([.,](0*|9+))?")
# The decimal mark, then the one that is left to group thousands.
_MARKS = {"point": (".", ","), "comma": (",", ".")}
_EXPONENT = r"[+-]?(\d+[.,]?\d*|[.,]\d+)[eE][+-]?\d+"
# M stands for the decimal mark, and G for what groups thousands, or India's lakhs.
_NUMBER = r"[+-]?(?=[M]?\d)(\d*|[1-9]\d{0,2}([G '’]\d{3})+|[1-9]\d?([G]\d\d)+[G]\d{3})([M]\d*)?|" + _EXPONENT
_FORMS = {name: re.compile(_NUMBER.replace("M", m).replace("G", g)) for name, (m, g) in _MARKS.items()}
# Up to 15 digits make an exact double, and one division by a power of ten then rounds as float() does.
_EXACT_DIGITS = 15
_QUALIFIED = re.compile(r"(?P<limit>[<>≤≥]=?)? ?(?P<number>.*?\d[.,]?) ?(?P<letter>[*eEABP])?")
_PLAIN_CHARACTERS = str.maketrans("\u2212\u2013\u00a0\u202f\u2009\uff0e", "--   .", "\u200b\u200e\u200f")


def is_number(text: str) -> bool:
    number = _split(text)[1]
    return any(form.fullmatch(number) for form in _FORMS.values())


def is_gap(text: str) -> bool:
    """A blank, a code such as Ice or #DIV/0!, or a no-data value."""
    return bool(_GAP.fullmatch(text))


def parse_flows(cells: Cells, table: Table) -> Floats:
    """A value for each row of the table, NaN for a gap. All cells of a shape are read at once."""
    options = table.options
    # A leading zero is part of the shape, because 0,125 cannot be in thousands and 1,125 can.
    forms = shapes(cells, leading_zeros=True)
    coded = np.isin(cells, np.array(options.missing, dtype=str))
    for shape, rows in forms.items():
        if is_gap(shape) or shape.startswith("-"):
            coded[rows] |= each(cells[rows], is_gap, bool)
    forms = {shape: rows[~coded[rows]] for shape, rows in forms.items() if not coded[rows].all()}
    decimal = (None if options.decimal else table.decimal) or _decimal_mark(forms, cells, table)

    values = np.full(len(cells), np.nan)
    limits, letters = np.full((2, len(cells)), "")
    for shape, rows in forms.items():
        values[rows] = _values(shape, cells[rows], decimal)
        limits[rows], _, letters[rows] = _split(shape)
    marks = [_values(code, np.array([code]), decimal)[0] for code in options.missing]
    coded |= np.isin(values, [*NO_DATA, *marks])
    if (unreadable := np.isnan(values) & ~coded).any():
        problem = f"{quote(cells[unreadable][0])} is not a number with a decimal {decimal}"
        table.reject(int(unreadable.sum()), int(unreadable.argmax()), problem)
    values[coded] = np.nan
    _note_codes(Counter(filter(None, cells[coded].tolist())), table)

    if (censored := (limits != "") & ~np.isnan(values)).any():
        zero = {} if {">", "≥"} & set(limits[censored]) else {"zero": 0.0}
        policies: dict[str, Floats | float] = {"limit": values, "missing": np.nan, **zero}
        if options.censored not in policies:
            problem = f"{quote(cells[censored][0])} is a limit, not a flow (and a > is never zero)"
            raise Refusal(f"{table.at(censored.argmax())}: {problem}", "censored", list(policies))
        values = np.where(censored, policies[options.censored], values)
        table.notes.append(f"Took {count(censored.sum(), 'value')} marked < or > as {options.censored}.")
    if flagged := ((letters != "") & ~censored & ~np.isnan(values)).sum():
        table.notes.append(f"Kept {count(flagged, 'value')} followed by a flag such as E or *.")
    return values


def _split(text: str) -> tuple[str, str, str]:
    """The sign of a detection limit, the number and a trailing flag."""
    text = text[:400].translate(_PLAIN_CHARACTERS).strip().removeprefix("'")
    match = _QUALIFIED.fullmatch(text)
    return (match["limit"] or "", match["number"], match["letter"] or "") if match else ("", text, "")


def _values(shape: str, texts: Cells, decimal: str) -> Floats:
    """The numbers in texts of one shape, or NaN if that is not the shape of a number."""
    number, (mark, grouping) = _split(shape)[1], _MARKS[decimal]
    places = [place for place, character in enumerate(shape) if character.isdecimal()]
    if not _FORMS[decimal].fullmatch(number):
        return np.full(len(texts), np.nan)
    if "e" in number.lower() or len(places) > _EXACT_DIGITS:
        table = str.maketrans(",", ".", "" if "e" in number.lower() else f"{grouping} '’")
        return each(texts, lambda text: float(_split(text)[1].translate(table)), float)
    whole = (characters(texts)[:, places] - ord("0")) @ 10.0 ** np.arange(len(places))[::-1]
    return whole / 10 ** len(number.partition(mark)[2]) * (-1 if number[0] == "-" else 1)


def _note_codes(codes: Counter[str], table: Table) -> None:
    if commonest := ", ".join(f"{quote(code)} ({times:,})" for code, times in codes.most_common(8)):
        table.notes.append(f"Counted as gaps: {commonest}{' and others' if len(codes) > 8 else ''}.")
    if any(re.fullmatch(r"dry|zfl|no flow|nil", code, re.IGNORECASE) for code in codes):
        table.notes.append("A code for a dry river is a gap like any other: write 0 where there was no flow.")


def _decimal_mark(forms: dict[str, np.ndarray], texts: Cells, table: Table) -> str:
    """The mark that is given, or that some value proves (0,5 or 1,234.5), or that the file suggests."""
    proof: dict[str, int] = {}
    unclear: dict[str, int] = {}
    for shape, which in sorted(forms.items(), key=lambda form: form[1][0]):
        fits = [mark for mark, form in _FORMS.items() if form.fullmatch(_split(shape)[1])]
        if len(fits) == 1:
            proof.setdefault(fits[0], which[0])
        elif fits and re.search(r"[.,]\d{3}\D*$", shape):
            unclear.setdefault("point" if "." in shape else "comma", which[0])
    shown = " but ".join(f"{table.at(i)} has {quote(texts[i])}" for i in proof.values())
    # Skipping the values that prove the other mark would leave the rest a thousand times too large.
    if (given := table.options.decimal) and proof and given not in proof:
        raise RecordError(f"{shown}, which is not a number with a decimal {given}: drop --decimal")
    if len(proof) > 1 and not given:
        raise Refusal(f"{shown}: use one decimal mark", "decimal", list(_MARKS))
    if given or proof or not unclear:
        return given or next(iter(proof), "point")

    seen, first = next(iter(unclear.items()))
    other = "comma" if seen == "point" else "point"
    if list(unclear) == ["point"] and table.separator == ",":
        return "point"
    # Whole numbers that reach the hundreds and stop where the marked ones begin: 950, 1,020.
    whole = (len(number.lstrip("0")) for shape in forms if (number := _split(shape)[1]).isdecimal())
    american = seen == "comma" and table.separator == "," and table.units == "ft3/s"
    grouped = max(whole, default=0) == 3 or american
    usual = (table.separator, seen) in {(";", "comma"), ("\t", "point"), (" ", "point"), ("|", "point")}
    text = texts[first]
    value = {mark: f"{_values(text, texts[[first]], mark)[0]:g}" for mark in _MARKS}
    if len(unclear) > 1 or not (grouped or usual):
        doubt = f"{quote(text)} may be {value[seen]} or {value[other]} (a decimal {seen}, or {other})"
        raise Refusal(f"{table.at(first)}: {doubt}", "decimal", [seen, other])
    decimal = other if grouped else seen
    table.notes.append(f"Read {quote(text)} as {value[decimal]}; --decimal says otherwise.")
    return decimal
