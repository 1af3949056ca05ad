"""From text in any dialect to text with a tab between cells, no quotation marks, and the same lines."""

import re
from collections import Counter
from itertools import islice

from hydropersist.records.readers.table import MAX_LINES, check_size

_SEPARATORS = "\t;|,"
_LIKE_DATA = re.compile(r"""^[\s"',;|]*\d|\d[-/.]\d\d?[-/.]\d|[\t;|,]\s*"?\d{4}"?[\t;|,]""")
_SPACED_DECIMAL_COMMA = re.compile(r"\s*[-\d/.]{4,}( +[\d:]+)* +-?[\d.]+,\d+( |$)")
# Between spaces, a quotation, a date with its time, "mean flow" and a heading with its units stay whole.
_SPACED_CELL = re.compile(
    r""""[^"]*"|(?:\d\d?\ [^\W\d]{3,9}\.?\ \d{4}\b|[^\W\d]{3,9}\ \d\d?,\ \d{4}\b"""
    r"|(?i:(?:(?:daily|mean|peak) ){1,2}(?:flow|discharge)|water (?:year|level))\S*|\S+)"
    r"(?:\s+\d\d?:\d\d\S*(?:\ [AP]M)?)?(?:\s+[(\[][^)\]]{0,40}[)\]])*"
)
_PHRASE = re.compile(r"\S+(?:[ \u00a0]\S+)*")
_TWO_WORDS = re.compile(r"(?i)(?:date +time|gau?ge height|quality code|\S+)(?: \(\S+\))?")
# A quotation may run on over lines of prose, but a stray mark swallows no line of data.
_QUOTATION = r'((?:[^"\n]++|""|\n(?![ \t,;|]*\d|[^"\n]*\d[-/.]\d\d?[-/.]\d))*+)"'


def to_tabs(text: str) -> tuple[str, str]:
    """The text with tabs between its cells, and the separator that it had."""
    check_size(text.count("\n"), MAX_LINES, "lines")
    if declared := re.match(r'"?sep=(.)"?(?=\n)', text, re.IGNORECASE):
        text = text[declared.end() :]
    separator = declared[1] if declared else _find_separator(text)
    if separator == " ":
        return _split_at_spaces(text.split("\n")), separator

    def unquote(cell: re.Match[str]) -> str:
        return cell[1].replace('""', '"').replace("\t", " ").replace(separator, "\0").replace("\n", "\1")

    inside_a_cell = rf"[^\n\t {re.escape(separator)}]"
    text = re.sub(rf'"(?<!{inside_a_cell}"){_QUOTATION}(?!{inside_a_cell})', unquote, text)
    if separator != "\t":
        text = text.replace("\t", " ").replace(separator, "\t").replace("\0", separator)
    if "\1" in text:  # The line ends inside a cell move to the end of its row, so that lines keep count.
        text = "\n".join(row.replace("\1", " ") + "\n" * row.count("\1") for row in text.split("\n"))
    return text, separator


def _find_separator(text: str) -> str:
    lines = text[:1_000_000].split("\n", 2000)[:2000]
    data = (line for line in lines if not line.startswith("#") and _LIKE_DATA.search(line[:200]))
    sample = list(islice(data, 100)) or lines[-100:]
    # "1990-12-31 09,5" is a flow of 9.5, unless the header has a comma too: then it is 5 at nine o'clock.
    header = lines[max(lines.index(sample[0]) - 1, 0)]
    header_has_comma = "," in header and header != sample[0]
    spaced_commas = sum(bool(_SPACED_DECIMAL_COMMA.match(line)) for line in sample)
    if spaced_commas > len(sample) / 4 and not header_has_comma:
        return " "
    bare = [re.sub(r'"[^"]*"', "x", line).strip().replace(",\t", ",").replace(";\t", ";") for line in sample]
    counts = {mark: sum(mark in line for line in bare) for mark in _SEPARATORS}
    if sum(" " in line and set(line).isdisjoint(_SEPARATORS) for line in bare) > max(counts.values()):
        return " "
    # A comma may be a decimal mark or part of a date, so any other mark as common as it comes first.
    return next((mark for mark in _SEPARATORS if counts[mark] > max(counts.values()) / 2), ",")


def _split_at_spaces(lines: list[str]) -> str:
    """Spaces also stand inside headings and for blank cells, so the full rows of data set the pattern."""
    data = [line for line in lines[:: len(lines) // 2000 + 1] if _LIKE_DATA.search(line[:200])]
    spans = [[cell.span() for cell in _SPACED_CELL.finditer(line)] for line in data]
    width = max((n for n, rows in Counter(map(len, spans)).items() if rows > len(spans) / 20), default=0)
    full = [row for row in spans if len(row) == width]
    # Where columns are padded into line, each has a left or a right edge that all its cells share.
    columns = enumerate(zip(*full, strict=True) if any("  " in line for line in data) else ())
    sides = ((i, side, {span[side] for span in spans}) for i, spans in columns for side in (0, 1))
    edges = {(side, places.pop()): i for i, side, places in sides if len(places) == 1}

    def split(line: str) -> list[str]:
        cells: list[str] = _SPACED_CELL.findall(line)
        if len(cells) > width and not _LIKE_DATA.search(line[:200]):
            rivals = (_PHRASE.findall(line), _TWO_WORDS.findall(line))
            return next((headings for headings in rivals if len(headings) == width), cells)
        if 1 < len(cells) < width and _LIKE_DATA.search(line[:200]):
            found = _SPACED_CELL.finditer(line)
            placed = {edges.get((1, cell.end()), edges.get((0, cell.start()))): cell[0] for cell in found}
            if None not in placed and len(placed) == len(cells):
                return [placed.get(column, "") for column in range(width)]
        return cells

    return "\n".join("\t".join(cell.strip('"').replace("\t", " ") for cell in split(line)) for line in lines)
