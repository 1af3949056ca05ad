"""The form that every format is brought to before any date or number is interpreted."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from hydropersist.records.messages import RecordError, count, listing, quote
from hydropersist.records.options import ReadOptions, flag


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def is_comment(self) -> bool:
        return self.cells[0].startswith(("#", "//", "%"))

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Table:
    """Cells as text, with what the file says about them. Filled in as reading goes on."""

    headings: list[str]
    rows: list[Row]
    preamble: list[Row] = field(default_factory=list)
    separator: str = ""
    # What a row's number counts, for messages.
    place: str = "line"
    station: str = ""
    name: str = ""
    units: str = ""
    # Known from the format, where it need not be inferred.
    decimal: str | None = None
    flow_column: int | None = None
    daily: bool = False
    peaks: bool = False
    kind: str = ""
    # The last line has no line end, so a download may have stopped inside it.
    open_ended: bool = False
    notes: list[str] = field(default_factory=list)

    def column(self, index: int) -> list[str]:
        return [cells[index] if index < len(cells) else "" for _, cells in self.rows]

    def at(self, line: int) -> str:
        return f"{self.place} {line}"

    def reject(self, problems: dict[int, str], options: ReadOptions) -> None:
        """Stop at the first unreadable row, or note them all if the caller is allowed to leave them out."""
        if not problems:
            return
        first = f"{self.at(min(problems))}: {problems[min(problems)]}"
        if options.bad_rows == "refuse":
            others = f" (and {len(problems) - 1} more)" if len(problems) > 1 else ""
            if len(problems) >= len(self.rows):
                raise RecordError(f"{first}{others}, so no row can be read")
            raise RecordError(f"{first}{others}. Correct it, or leave it out with --bad-rows skip")
        self.notes.append(f"Skipped {count(len(problems), 'unreadable row')}, first {first}.")


def same_name(one: str, other: str) -> bool:
    """Equal but for case, an agency prefix, or the leading zeros that spreadsheets drop."""
    return len({name.strip().casefold().removeprefix("usgs-").lstrip("0") for name in (one, other)}) == 1


def choose(found: Iterable[str], wanted: str | None, option: str) -> str:
    """The station or series that was asked for, or the only one there is."""
    names = list(dict.fromkeys(found))
    if wanted in names:
        return wanted
    matches = [name for name in names if wanted is None or same_name(name, wanted)]
    if len(matches) == 1:
        return matches[0]
    if wanted is None:
        raise RecordError(f"more than one {option} ({listing(names)}): choose with {flag(option)}")
    raise RecordError(f"no {option} {quote(wanted)} with flows: {flag(option)} can be {listing(names)}")


def position(names: list[str], wanted: str, option: str) -> int:
    """Index of a column or sheet given by its name, its name without units, or its number from 1."""
    for spellings in (names, [name.partition("(")[0] for name in names]):
        matches = [i for i, name in enumerate(spellings) if name.strip().casefold() == wanted.casefold()]
        if len(matches) == 1:
            return matches[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise RecordError(
        f"{flag(option)} {quote(wanted)} does not pick one of {listing(names)}: "
        f"give a name, or a number from 1 to {len(names)}"
    )
