"""The form that every format is brought to before any date or number is interpreted."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from hydropersist.records.messages import RecordError, Refusal, count, listing, quote
from hydropersist.records.options import ReadOptions, flag
from hydropersist.records.readers.headings import role

# Far above any gauge's record, and low enough that a wrong file fails at once.
MAX_BYTES = 100 * 10**6
MAX_LINES = 2_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 20_000_000
MAX_DAILY_YEARS = 2_000
# An array of NumPy strings, whose characters can be worked on as a matrix.
Cells = np.ndarray
_COMMENT_MARKS = ("#", "//", "%")
_LONGEST_CELL = 400
_TAB, _LINE_END, _ZERO, _ONE = b"\t\n01"


class Row(NamedTuple):
    """One line, for the few that are looked at singly. `start` is its place in the text."""

    line: int
    cells: list[str]
    start: int = 0

    @property
    def is_comment(self) -> bool:
        return self.cells[0].startswith(_COMMENT_MARKS)

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Table:
    """Columns of text, with what the file says about them. Filled in as reading goes on."""

    headings: list[str]
    columns: list[Cells]
    lines: np.ndarray
    # How many cells each row had: more or fewer than there are headings if it is damaged.
    widths: np.ndarray
    separator: str = ""
    # What a row's number counts, for messages.
    place: str = "line"
    station: str = ""
    name: str = ""
    units: str = ""
    # Known from the format, where they need not be inferred.
    kind: str = ""
    decimal: str | None = None
    flow_column: int | None = None
    daily: bool = False
    # Each date, which may lack its day or month, stands for the water year that it falls in.
    dated_peaks: bool = False
    # The last line has no line end, so a download may have stopped inside it.
    open_ended: bool = False
    preamble: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    options: ReadOptions = field(default_factory=ReadOptions)

    @property
    def roles(self) -> list[str]:
        return [role(heading) for heading in self.headings]

    def row(self, index: int | np.integer) -> Row:
        return Row(self.lines[index], [str(column[index]) for column in self.columns[: self.widths[index]]])

    def at(self, index: int | np.integer) -> str:
        return f"{self.place} {self.lines[index]}"

    def keep(self, rows: np.ndarray) -> None:
        if not rows.all():
            self.columns = [column[rows] for column in self.columns]
            self.lines, self.widths = self.lines[rows], self.widths[rows]

    def reject(self, number: int, row: int | np.integer, problem: str) -> None:
        """Stop at the first of a `number` of unreadable rows, or note them if they may be left out."""
        first = f"{self.at(row)}: {problem}" + (f" (and {number - 1:,} more)" if number > 1 else "")
        # Where most rows fail, the table is misunderstood, and so are the few that pass.
        share = number / len(self.lines)
        if share > 0.5:
            raise RecordError(f"{first}, so {'no row' if share >= 1 else 'too little'} can be read")
        if self.options.bad_rows == "refuse":
            raise Refusal(f"{first}: correct it", "bad_rows", ["skip"] if number < 3 or share <= 0.1 else [])
        self.notes.append(f"Skipped {count(number, 'unreadable row')}, first {first}.")


def check_size(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise RecordError(f"over the limit of {limit:,} {what}: save one station's daily flows on their own")


def split_table(headings: list[str], body: str, first_line: int, **known: Any) -> Table:
    """A table from tabbed text, less its comments and blank lines."""
    check_size(len(headings), MAX_COLUMNS, "columns")
    if not body.isascii():  # The digits of any script count as digits.
        body = body.translate({ord(digit): str(int(digit)) for digit in set(body) if digit.isdecimal()})
    encoding, size = ("ascii", np.uint8) if body.isascii() else ("utf-32-le", np.uint32)
    # Spaces at the end leave room for a window as wide as any cell.
    ending = "\n" * (not body.endswith("\n")) + " " * _LONGEST_CELL
    codes = np.frombuffer(f"\n{body}{ending}".encode(encoding, "replace"), dtype=size)
    marks = np.flatnonzero((codes == _TAB) | (codes == _LINE_END)).astype(np.int32)
    breaks = np.flatnonzero(codes[marks] == _LINE_END)
    first, last, widths = breaks[:-1], breaks[1:], np.diff(breaks)
    check_size(len(headings) * len(widths), MAX_CELLS, "cells")
    # Cell i of a row lies between two marks. Where the row has no such cell, both are its line end.
    edges = (marks[np.minimum(first + i, last)] for i in range(len(headings) + 1))
    columns = [_cells(codes, start + 1, end) for start, end in pairwise(edges)]
    # Blanks or a comment after the last column do not make a row too long.
    long = np.flatnonzero(widths > len(headings))
    rest = _cells(codes, marks[first[long] + len(headings)], marks[last[long]])
    widths[long[(rest == "") | np.strings.startswith(rest, "#")]] = len(headings)
    table = Table(headings, columns, first_line + np.arange(len(widths)), widths, **known)
    comments = np.any([np.strings.startswith(columns[0], s) for s in _COMMENT_MARKS if s[0] in body], axis=0)
    table.keep(~comments & np.any([characters(column)[:, 0] for column in columns], axis=0))
    return table


def _cells(codes: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> Cells:
    sizes = (ends - starts).clip(0, _LONGEST_CELL)
    # A footnote must not widen a million rows, so the rare cell far longer than the others is cut.
    usual = np.searchsorted(np.cumsum(np.bincount(sizes)), 0.999 * len(sizes))
    width = min(int(sizes.max(initial=1)), int(usual) + 32)
    block = sliding_window_view(codes, width)[starts]
    # Row n of the triangle has n ones, and so blanks what follows a cell of n characters.
    block *= np.tri(width + 1, width, -1, dtype=codes.dtype).take(sizes, axis=0, mode="clip")
    block[sizes > width, -1] = ord("~")
    cells = block.astype(np.uint32, copy=False).view(f"U{width}").ravel()
    # Stripping copies the column, and most cells start and end with printed ASCII.
    outer = codes.take([starts, ends - 1], mode="clip")
    return np.strings.strip(cells) if (((outer <= 32) | (outer > 127)) & (sizes > 0)).any() else cells


def characters(cells: Cells) -> np.ndarray:
    """The cells' character codes, a row a cell, filled out with zeros."""
    return np.ascontiguousarray(cells).view(np.uint32).reshape(len(cells), cells.itemsize // 4)


def factorize(cells: Cells) -> tuple[np.ndarray, np.ndarray]:
    """A number for each cell, the same for equal cells; and the row in which each first appears."""
    codes = characters(cells)
    if (codes[1:] == codes[:-1]).all():  # As a station's number is, or the shape of its dates.
        return np.zeros(len(cells), dtype=int), np.arange(len(cells[:1]))
    # Cells are told apart by a 64-bit hash, which spares making a Python string of each.
    weights = np.random.default_rng(0).integers(2**64, size=codes.shape[1], dtype=np.uint64)
    numbers = pd.factorize(np.einsum("ij,j", codes, weights))[0]
    return numbers, np.flatnonzero(np.diff(np.maximum.accumulate(numbers), prepend=-1))


def each(cells: Cells, function: Callable[[str], object], dtype: type = str) -> np.ndarray:
    """A function of every cell, worked out once for each different one."""
    numbers, first = factorize(cells)
    return np.array([function(cell) for cell in cells[first].tolist()], dtype=dtype)[numbers]


def groups(cells: Cells) -> dict[str, np.ndarray]:
    """The rows that hold each different cell, in order of appearance."""
    numbers, first = factorize(cells)
    order = np.argsort(numbers.astype(np.min_scalar_type(len(first))), kind="stable")  # Quick on few bytes.
    rows = np.split(order, np.cumsum(np.bincount(numbers))[:-1])
    return dict(zip(cells[first].tolist(), rows, strict=False))


def shapes(cells: Cells, *, leading_zeros: bool = False) -> dict[str, np.ndarray]:
    """The rows of each shape, which is the text with 1 for every digit, or for all but leading zeros.

    A column has few shapes however long it is, and a cell's shape says how it is to be read.

    >>> list(shapes(np.array(["31.12.1990", "01.01.1991", "Total"])))
    ['11.11.1111', 'Total']
    """
    codes = characters(cells)
    digits = (codes >= _ZERO) & (codes <= _ZERO + 9)
    if leading_zeros:
        digits &= (codes != _ZERO) | np.pad(digits, ((0, 0), (1, 0)))[:, :-1]
    return groups(np.where(digits, _ONE, codes).view(cells.dtype).ravel())


def choose(found: Iterable[str], wanted: str | None, option: str) -> str:
    """The station or series that was asked for, or the only one there is."""
    names = list(dict.fromkeys(found))
    if wanted in names:
        return wanted
    # Case, an agency's prefix and the leading zeros that spreadsheets drop make no difference.
    *bare, asked = (name.casefold().removeprefix("usgs-").lstrip("0") for name in (*names, wanted or ""))
    matches = [name for name, short in zip(names, bare, strict=True) if wanted is None or short == asked]
    if len(matches) == 1:
        return matches[0]
    problem = f"more than one {option}" if wanted is None else f"no {option} {quote(wanted)} with flows"
    raise Refusal(f"{problem}: choose from {listing(names)}", option, names)


def position(names: list[str], wanted: str, option: str) -> int:
    """Index of a column or sheet given by its name, its name without units, or its number from 1."""
    for spellings in (names, [name.partition("(")[0] for name in names]):
        matches = [i for i, name in enumerate(spellings) if name.strip().casefold() == wanted.casefold()]
        if len(matches) == 1:
            return matches[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    fix = f"give a name, or a number from 1 to {len(names)}"
    raise RecordError(f"{flag(option)} {quote(wanted)} does not pick one of {listing(names)}: {fix}")
