"""From text to rows of cells, whatever separates them."""

import csv
import re
from itertools import islice

from hydropersist.records.readers.limits import MAX_CELLS, MAX_LINES, check_size
from hydropersist.records.readers.table import Row

_SEPARATORS = "\t;|,"
_LIKE_DATA = re.compile(r"""^[\s"',;|]*\d|\d[-/.]\d\d?[-/.]\d|[\t;|,]\s*"?\d{4}"?[\t;|,]""")
_QUOTED = re.compile(r'"[^"]*"')
_SPACED_DECIMAL_COMMA = re.compile(r"\s*[-\d/.]{4,}( +[\d:]+)* +-?[\d.]+,\d+( |$)")
# Between spaces, a quotation, a date with its clock time and a heading with its units each stay whole.
_SPACED_CELL = re.compile(
    r""""[^"]*"|(?:\d\d?\ [^\W\d]{3,9}\.?\ \d{4}\b|[^\W\d]{3,9}\ \d\d?,\ \d{4}\b|\S+)"""
    r"(?:\s+\d\d?:\d\d\S*(?:\ [AP]M)?)?(?:\s+[(\[][^)\]]{0,40}[)\]])*"
)
_MAX_LINES_IN_A_CELL = 30


def split_rows(text: str) -> tuple[list[Row], str]:
    """The rows that are not blank, and their separator."""
    check_size(text.count("\n"), MAX_LINES, "lines")
    lines = text.split("\n")
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0], re.IGNORECASE):
        lines[0] = ""
    separator = declared[1] if declared else _find_separator(lines)
    check_size(text.count(separator), MAX_CELLS, "cells")
    rows = []
    index = 0
    while index < len(lines):
        line, used = lines[index], 1
        if separator == " ":
            cells = [cell.strip('"') for cell in _SPACED_CELL.findall(line)]
        elif '"' in line:
            cells, used = _split_quoted(lines, index, separator)
        else:
            cells = line.split(separator)
        cells = list(map(str.strip, cells))
        if any(cells):
            rows.append(Row(index + 1, cells))
        index += used
    return rows, separator


def _find_separator(lines: list[str]) -> str:
    data = (line for line in lines if not line.startswith("#") and _LIKE_DATA.search(line[:200]))
    sample = list(islice(data, 200)) or lines[:200]
    # "1990-12-31 09,5" is a flow of 9.5, unless the header has a comma too: then it is 5 at nine o'clock.
    header = lines[max(lines.index(sample[0]) - 1, 0)]
    header_has_comma = "," in header and header != sample[0]
    spaced_commas = sum(bool(_SPACED_DECIMAL_COMMA.match(line)) for line in sample)
    if spaced_commas > len(sample) / 4 and not header_has_comma:
        return " "
    bare = [_QUOTED.sub("x", line).strip().replace(",\t", ",").replace(";\t", ";") for line in sample]
    counts = {mark: sum(mark in line for line in bare) for mark in _SEPARATORS}
    spaced = sum(" " in line and not any(mark in line for mark in _SEPARATORS) for line in bare)
    most = max(counts.values())
    if spaced > most:
        return " "
    # A comma may be a decimal mark or part of a date, so any other mark as common as it comes first.
    return next((mark for mark in _SEPARATORS if counts[mark] > most / 2), ",")


def _split_quoted(lines: list[str], start: int, separator: str) -> tuple[list[str], int]:
    """Cells of the row at `start`, and the lines it takes. A stray quotation mark swallows no data."""
    for end in range(start + 1, min(start + _MAX_LINES_IN_A_CELL, len(lines)) + 1):
        if end > start + 1 and _LIKE_DATA.search(lines[end - 1][:200].partition('"')[0]):
            break
        joined = " ".join(lines[start:end])
        if joined.count('"') % 2 == 0:
            try:
                return next(csv.reader([joined], delimiter=separator, skipinitialspace=True)), end - start
            except csv.Error:
                break
    return lines[start].split(separator), 1
