"""From a column of text to flows: decimal marks, thousands separators, codes and detection limits."""

import re

import numpy as np

from hydropersist.methods.arrays import Floats
from hydropersist.records.messages import RecordError, Refusal, count, quote
from hydropersist.records.readers.table import Cells, Table, characters, factorize, shapes

NO_DATA = (-999.0, -9999.0, -99999.0, -999999.0, -9999999.0)
_GAP = re.compile(r"\D*|#.*|-9{3,7}([.,](0*|9+))?")
_MARKS = {"point": ".", "comma": ","}
_EXPONENT = r"[+-]?(\d+[.,]?\d*|[.,]\d+)[eE][+-]?\d+"
# M stands for the decimal mark, and G for what groups thousands, or India's lakhs.
_NUMBER = r"[+-]?(?=[M]?\d)(\d*|[1-9]\d{0,2}([G '’]\d{3})+|[1-9]\d?([G]\d\d)+[G]\d{3})([M]\d*)?|" + _EXPONENT
_POINT, _COMMA = (re.compile(_NUMBER.translate(str.maketrans("MG", marks))) for marks in (".,", ",."))
_FORMS = {"point": _POINT, "comma": _COMMA}
# Up to 15 digits make an exact double, and one division by a power of ten then rounds as float() does.
_EXACT_DIGITS = 15
_TO_PYTHON = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}
_QUALIFIED = re.compile(r"(?P<limit>[<>≤≥]=?)? ?(?P<number>.*?\d[.,]?) ?(?P<letter>[*eEABP])?")
_PLAIN_CHARACTERS = str.maketrans("\u2212\u2013\u00a0\u202f\u2009\uff0e", "--   .", "\u200b\u200e\u200f")


def is_number(text: str) -> bool:
    number = _split(text)[1]
    return any(form.fullmatch(number) for form in _FORMS.values())


def is_gap(text: str) -> bool:
    """A blank, a code such as Ice or #DIV/0!, or a no-data value."""
    return bool(_GAP.fullmatch(text))


def parse_flows(cells: Cells, table: Table) -> Floats:
    """A value for each row of the table, NaN for a gap. Each different text is read once."""
    options = table.options
    codes, first_row = factorize(cells)
    texts, tally = cells[first_row], np.bincount(codes)
    # A leading zero is part of the shape, because 0,125 cannot be in thousands and 1,125 can.
    forms = shapes(texts, leading_zeros=True)
    coded = np.isin(texts, np.array(options.missing, dtype=str))
    for shape, which in forms.items():
        if is_gap(shape) or shape.startswith("-"):
            coded[which] |= [is_gap(text) for text in texts[which]]
    forms = {shape: which[~coded[which]] for shape, which in forms.items() if not coded[which].all()}
    decimal = (None if options.decimal else table.decimal) or _decimal_mark(forms, texts, first_row, table)

    values = np.full(len(texts), np.nan)
    limits, lettered = np.full(len(texts), ""), np.zeros(len(texts), dtype=bool)
    for shape, which in forms.items():
        limit, _, letter = _split(shape)
        values[which] = _values(shape, texts[which], decimal)
        limits[which], lettered[which] = limit, bool(letter)
    marks = [_values(code, np.array([code]), decimal)[0] for code in options.missing]
    coded |= np.isin(values, [*NO_DATA, *marks])
    if (unreadable := np.isnan(values) & ~coded).any():
        problem = f"{quote(texts[unreadable][0])} is not a number with a decimal {decimal}"
        table.reject(tally[unreadable].sum(), first_row[unreadable][0], problem)
    values[coded] = np.nan
    _note_codes(dict(zip(texts[coded], tally[coded], strict=True)), table)

    if (censored := (limits != "") & ~np.isnan(values)).any():
        zero = {} if {">", "≥"} & set(limits[censored]) else {"zero": 0.0}
        policies: dict[str, Floats | float] = {"limit": values, "missing": np.nan, **zero}
        if options.censored not in policies:
            problem = f"{quote(texts[censored][0])} is a limit, not a flow (and a > is never zero)"
            raise Refusal(f"{table.at(first_row[censored][0])}: {problem}", "censored", list(policies))
        values = np.where(censored, policies[options.censored], values)
        marked = count(tally[censored].sum(), "value")
        table.notes.append(f"Took {marked} marked < or > as {options.censored}.")
    if flagged := tally[lettered & ~censored & ~np.isnan(values)].sum():
        table.notes.append(f"Kept {count(flagged, 'value')} followed by a flag such as E or *.")
    return values[codes]


def _split(text: str) -> tuple[str, str, str]:
    """The sign of a detection limit, the number and a trailing flag."""
    text = text[:400].translate(_PLAIN_CHARACTERS).strip().removeprefix("'")
    match = _QUALIFIED.fullmatch(text)
    return (match["limit"] or "", match["number"], match["letter"] or "") if match else ("", text, "")


def _values(shape: str, texts: Cells, decimal: str) -> Floats:
    """The numbers in texts of one shape, or NaN if that is not the shape of a number."""
    number = _split(shape)[1]
    places = [place for place, character in enumerate(shape) if character.isdecimal()]
    if not _FORMS[decimal].fullmatch(number):
        return np.full(len(texts), np.nan)
    if "e" in number.lower() or len(places) > _EXACT_DIGITS:
        table = str.maketrans(",", ".") if "e" in number.lower() else _TO_PYTHON[decimal]
        return np.array([float(_split(text)[1].translate(table)) for text in texts.tolist()])
    whole = (characters(texts)[:, places] - ord("0")) @ 10.0 ** np.arange(len(places))[::-1]
    return whole / 10 ** len(number.partition(_MARKS[decimal])[2]) * (-1 if number[0] == "-" else 1)


def _note_codes(tally: dict[str, int], table: Table) -> None:
    codes = sorted(filter(None, tally), key=lambda code: -tally[code])
    if codes:
        commonest = ", ".join(f"{quote(code)} ({tally[code]:,})" for code in codes[:8])
        table.notes.append(f"Counted as gaps: {commonest}{' and others' if len(codes) > 8 else ''}.")
    if any(re.fullmatch(r"dry|zfl|no flow|nil", code, re.IGNORECASE) for code in codes):
        table.notes.append("A code for a dry river is a gap like any other: write 0 where there was no flow.")


def _decimal_mark(forms: dict[str, np.ndarray], texts: Cells, first_row: np.ndarray, table: Table) -> str:
    """The mark that is given, or that some value proves (0,5 or 1,234.5), or that the file suggests."""
    proof: dict[str, int] = {}
    unclear: dict[str, int] = {}
    for shape, which in sorted(forms.items(), key=lambda form: form[1][0]):
        fits = [mark for mark, form in _FORMS.items() if form.fullmatch(_split(shape)[1])]
        if len(fits) == 1:
            proof.setdefault(fits[0], which[0])
        elif fits and re.search(r"[.,]\d{3}\D*$", shape):
            unclear.setdefault("point" if "." in shape else "comma", which[0])
    shown = " but ".join(f"{table.at(first_row[i])} has {quote(texts[i])}" for i in proof.values())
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
        raise Refusal(f"{table.at(first_row[first])}: {doubt}", "decimal", [seen, other])
    decimal = other if grouped else seen
    table.notes.append(f"Read {quote(text)} as {value[decimal]}; --decimal says otherwise.")
    return decimal
