"""From a column of text to dates, deciding the order of day and month from the whole column."""

import calendar
import datetime
import re
from operator import itemgetter
from typing import NamedTuple

from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.headings import plain
from hydropersist.records.readers.table import Table, quote
from hydropersist.records.record import RecordError

# English, French, German, Spanish, Portuguese, Italian and Dutch. Any unambiguous start will do.
_MONTH_NAMES = (
    "january janvier januar enero janeiro gennaio januari",
    "february fevrier februar febrero fevereiro febbraio februari",
    "march mars marz mrz marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juin juni junio junho giugno",
    "july juillet juli julio julho luglio",
    "august aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october octobre oktober octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dezembro dicembre",
)
MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_FILLER = re.compile(r"st|nd|rd|th|er|of|de|wy|[年月日]|(mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_CLOCK = re.compile(
    r"(?:T|[ ,_]+)(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,]\d+)?)?\s*([AP]M)?\s*"
    r"(?:[A-Z]{1,5})?(?:([+-])(\d\d?):?(\d\d)?(?::\d\d)?)?$",
    re.IGNORECASE,
)
_THREE_NUMBERS = re.compile(r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})")
_SPLIT_YEAR = re.compile(r"(\d{4}) ?[-/–] ?(\d\d|\d{4})")
_SERIAL = re.compile(r"\d{1,7}([.,]\d+(e0)?)?")
_YEAR_MONTH_DAY = {"dmy": itemgetter(2, 1, 0), "mdy": itemgetter(2, 0, 1), "ymd": itemgetter(0, 1, 2)}
_ORDERS = tuple(_YEAR_MONTH_DAY)


class Stamp(NamedTuple):
    """A month or day of 0 is not given, as in `1936-00-00`. Seconds run from midnight UTC of that date."""

    year: int
    month: int = 0
    day: int = 0
    second: int = 0

    @property
    def precision(self) -> str:
        return "day" if self.day else "month" if self.month else "year"


class _Written(NamedTuple):
    """A date's numbers in the order written, and that order if the spelling itself fixes it."""

    numbers: tuple[str, ...]
    order: str
    second: int


def is_full_date(text: str) -> bool:
    written = _take_apart(text, None)
    if written is None or len(written.numbers) < 3:
        return False
    stamps = (_stamp(written, order, 1950) for order in _ORDERS)
    return any(stamp and stamp.day and (stamp.year > 1000 or not text.isdecimal()) for stamp in stamps)


def is_time(text: str) -> bool:
    """Whether a cell can be a date, a month or a year of three or four digits."""
    return is_full_date(text) or bool(re.fullmatch(r"\d{3,4}|\d{4}[-/]\d\d(\d\d)?", text))


def parse_dates(cells: list[str], table: Table, options: ReadOptions, *, years: bool) -> list[Stamp | None]:
    """A stamp for each cell of the table's rows, or None. `years` says that the heading promises years."""
    if options.dates in ("excel", "excel1904"):
        return [_from_serial(cell, options.dates) for cell in cells]
    # Most files have nothing to decide, and are read several times faster for it.
    stamps = list(map(_iso_date, cells))
    others = [cell for cell, stamp in zip(cells, stamps, strict=True) if not stamp]
    if len(others) < len(cells) / 2 and not any(_take_apart(cell, options.dates) for cell in others):
        _refuse_swapped(stamps, cells, table, mixed=False)
        return stamps
    if split := _split_years(cells):
        table.notes.append("Years written like 1990/91 are named for the year in which they end.")
        return split
    if years:
        cells = [re.sub(r"^([12])[,. \u00a0\u202f'](\d{3})$", r"\1\2", cell) for cell in cells]
    written = [_take_apart(cell, options.dates) for cell in cells]
    if not years:
        _refuse_day_numbers(cells, table)
    short = [i for i, date in enumerate(written) if date and max(map(len, date.numbers)) <= 2]
    first_year = options.first_year
    if len(short) > sum(map(bool, written)) / 2 and first_year is None:
        raise RecordError(
            f"{table.at(table.rows[short[0]].line)}: {quote(cells[short[0]])} does not say its century: "
            "give the year in which the record starts with --first-year"
        )
    order = options.dates or _infer_order(written, cells, table, first_year)
    stamps = [date and _stamp(date, order, first_year) for date in written]
    converted = [
        stamp.day for date, stamp in zip(written, stamps, strict=True) if date and stamp and date.order
    ]
    _refuse_swapped(stamps, cells, table, mixed=0 < max(converted, default=0) <= 12)
    return stamps


def _iso_date(text: str) -> Stamp | None:
    if len(text) != 10 or text[4] != text[7]:
        return None
    try:
        date = datetime.date.fromisoformat(text.replace("/", "-"))
    except ValueError:
        return None
    return Stamp(date.year, date.month, date.day)


def _take_apart(text: str, order: str | None) -> _Written | None:
    if len(text) > 60:
        return None
    text, second = text.removeprefix("'"), 0
    if ":" in text and (clock := _CLOCK.search(text)):
        hour, minute, seconds, half, sign, zone_hours, zone_minutes = clock.groups(default="")
        if int(hour) > 24:
            return None
        hours = int(hour) % 12 + 12 * (half.upper() == "PM") if half else int(hour)
        offset = int(sign + "1") * (int(zone_hours or 0) * 3600 + int(zone_minutes or 0) * 60)
        text, second = text[: clock.start()], hours * 3600 + int(minute) * 60 + int(seconds or 0) - offset
    if match := _THREE_NUMBERS.fullmatch(text):
        return _Written(match.groups(), "ymd" if len(match[1]) > 2 else "", second)
    if match := re.fullmatch(r"(\d+)([.,]0+)?", text):
        return _from_digits(match[1], order, second)
    if not re.fullmatch(r"[\w\s,./-]+", text) or text.startswith("-"):
        return None
    tokens = [token for token in re.findall(r"\d+|[^\W\d_]+", plain(text)) if not _FILLER.fullmatch(token)]
    numbers = [token for token in tokens if token.isdecimal()]
    names = [token for token in tokens if not token.isdecimal()]
    if not numbers or len(tokens) > 3 or len(names) > 1 or max(map(len, numbers)) > 4:
        return None
    if names:
        if names[0] not in MONTHS:
            return None
        year_first = len(numbers[0]) > 2 or len(numbers) == 1 or order == "ymd"
        year, *day = numbers if year_first else numbers[::-1]
        return _Written((year, str(MONTHS[names[0]]), *day), "ymd", second)
    if len(numbers) == 3:
        return _Written(tuple(numbers), "ymd" if len(numbers[0]) > 2 else "", second)
    numbers.sort(key=len, reverse=True)
    return _Written(tuple(numbers), "ymd", second) if len(numbers[0]) == 4 else None


def _from_digits(digits: str, order: str | None, second: int) -> _Written | None:
    if len(digits) <= 4:
        return _Written((digits,), "ymd", second)
    if len(digits) == 6:
        if order:
            return _Written((digits[:2], digits[2:4], digits[4:]), order, second)
        return _Written((digits[:4], digits[4:]), "ymd", second)
    if len(digits) in (7, 8) and order in ("dmy", "mdy"):
        return _Written((digits[:-6], digits[-6:-4], digits[-4:]), order, second)
    if len(digits) in (8, 10, 12, 14):
        second += int(digits[8:10] or 0) * 3600 + int(digits[10:12] or 0) * 60 + int(digits[12:] or 0)
        return _Written((digits[:4], digits[4:6], digits[6:8]), "ymd", second)
    return None


def _stamp(written: _Written, order: str, first_year: int | None) -> Stamp | None:
    digits, month_digits, day_digits = _YEAR_MONTH_DAY[written.order or order]((*written.numbers, "0", "0"))
    year, month, day = int(digits), int(month_digits), int(day_digits)
    if len(digits) <= 2:
        if first_year is not None:
            year = first_year + (year - first_year) % 100
        elif len(written.numbers) > 1:
            return None
    if not 1 <= year <= 9999 or month > 12 or day > 31 or (day and not month):
        return None
    if day > 28 and day > calendar.monthrange(year, month)[1]:
        return None
    return Stamp(year, month, day, written.second)


def _infer_order(
    written: list[_Written | None], cells: list[str], table: Table, first_year: int | None
) -> str:
    """The order under which most of the dates exist. In a daily record the 13th of a month settles it."""
    unfixed = [(i, date) for i, date in enumerate(written) if date and not date.order]
    readings = {order: [_stamp(date, order, first_year) for _, date in unfixed] for order in _ORDERS}
    valid = {order: sum(bool(stamp and stamp.day) for stamp in stamps) for order, stamps in readings.items()}
    best, *rivals = [order for order in _ORDERS if valid[order] == max(valid.values())]
    for rival in rivals:
        for (i, _), one, other in zip(unfixed, readings[best], readings[rival], strict=True):
            if one != other:
                raise RecordError(
                    f"{table.at(table.rows[i].line)}: the order of day and month in {quote(cells[i])} is not "
                    f"clear from the file: give --dates {best} or --dates {rival}"
                )
    return best


def _refuse_swapped(stamps: list[Stamp | None], cells: list[str], table: Table, *, mixed: bool) -> None:
    """A program that expects the other order swaps day and month up to the 12th, and leaves the rest.

    Every date then still exists, once. What gives it away is disorder that swapping back would cure, or
    disorder with a `mixed` spelling, one up to the 12th and another after it.
    """

    def in_order(dates: list[Stamp]) -> bool:
        return sorted(dates) in (dates, dates[::-1])

    dates = [stamp for stamp in stamps if stamp and stamp.day]
    if in_order(dates):
        return
    late = next((i for i, stamp in enumerate(stamps) if stamp and stamp.day > 12), None)
    back = [date if date.day > 12 else date._replace(month=date.day, day=date.month) for date in dates]
    if late is not None and (mixed or in_order(back)):
        raise RecordError(
            f"{table.at(table.rows[late].line)}: the dates around {quote(cells[late])} are out of order, as "
            "when a program has swapped day and month up to the 12th: read the original file instead"
        )


def _refuse_day_numbers(cells: list[str], table: Table) -> None:
    """Outside a column headed as years, a bare number must look like a recent year, month or date."""
    bare = [(i, int(re.split("[.,]", cell)[0])) for i, cell in enumerate(cells) if _SERIAL.fullmatch(cell)]
    odd = [i for i, number in bare if not (1500 <= number <= 2300 or number >= 100_000)]
    if odd and len(bare) > len(cells) / 2:
        raise RecordError(
            f"{table.at(table.rows[odd[0]].line)}: {quote(cells[odd[0]])} is a bare number, not a date. For "
            "spreadsheet day numbers give --dates excel (excel1904 from old Macs); "
            "for years, head the column 'year'"
        )


def _from_serial(text: str, system: str) -> Stamp | None:
    if not _SERIAL.fullmatch(text):
        return None
    days, second = divmod(round(float(text.replace(",", ".")) * 86400), 86400)
    # Excel counts a 29 February 1900, its day 60, that never was.
    if days > 2_900_000 or (system == "excel" and days in (0, 60)):
        return None
    origin = datetime.date(1904, 1, 1) if system == "excel1904" else datetime.date(1899, 12, 30 + (days < 60))
    date = origin + datetime.timedelta(days)
    return Stamp(date.year, date.month, date.day, second)


def _split_years(cells: list[str]) -> list[Stamp | None] | None:
    """Years such as 1990/91, if all are: alone, 2001-02 is February."""
    pairs = [_SPLIT_YEAR.fullmatch(cell) for cell in cells]
    found = [pair for pair in pairs if pair]
    if len(found) <= len(cells) / 2 or not all(str(int(pair[1]) + 1).endswith(pair[2]) for pair in found):
        return None
    return [Stamp(int(pair[1]) + 1) if pair else None for pair in pairs]
