"""From a column of text to dates, deciding the order of day and month from the whole column."""

import re
from calendar import isleap
from collections import defaultdict
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from hydropersist.records.messages import RecordError, Refusal, quote
from hydropersist.records.readers.headings import VOCABULARY
from hydropersist.records.readers.table import Cells, Table, characters, each, shapes
from hydropersist.records.units import plain

DAY = 86400
_NAMED = [(name, month) for month, names in enumerate(VOCABULARY["months"], 1) for name in names.split()]
MONTHS = {name[:n]: month for name, month in _NAMED for n in range(3, len(name) + 1) if name[:n] != "jui"}
_FILLER = re.compile(r"st|nd|rd|th|er|of|de|wy|[年月日]|(mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_CLOCK = re.compile(
    r"(?:(?:T|[ ,_/]+)(?P<h>\d\d?):(?P<i>\d\d)(?::(?P<s>\d\d)(?:[.,](?P<_>\d+))?)?"
    r"|(?<=\d{8})[T/ _-](?P<compact>\d{4}|\d{6}))\s*(?P<half>[AP]M)?\s*(?P<zone>[A-Z]{1,5})?"
    r"(?:(?P<sign>[+-])(?P<H>\d\d?):?(?P<I>\d\d)?(?::\d\d)?)?$",
    re.IGNORECASE,
)
_SUMMER_TIME = re.compile(r"[A-Z]{1,3}DT|BST|[CEMW]EST|MESZ", re.IGNORECASE)
_SERIAL = re.compile(r"(?!0\d{5})\d{1,7}([.,]\d+(e0)?)?")
_UNBROKEN = {size: "yyyymmddhhiiss"[:size] for size in (1, 2, 3, 4, 6, 8, 10, 12, 14)}
_NO_CENTURY = -1

# Rows of years, months, days and seconds. A year of 0 is no date; a month or day of 0 is not given, as in
# 1936-00-00. Seconds run from midnight, in UTC if there is an offset and otherwise in winter time.
Dates = np.ndarray


def is_full_date(text: str) -> bool:
    if text.isdecimal():
        return bool(re.fullmatch(r"[12]\d{3}(0[1-9]|1[0-2])[0-3]\d(\d\d){0,3}", text))
    return bool(re.search("a|d", _letters(text)))


def is_time(text: str) -> bool:
    """Whether a cell can be a date, a month or a year of three or four digits."""
    return is_full_date(text) or bool(re.fullmatch(r"\d{3,4}|\d{4}[-/]\d\d(\d\d)?", text))


def summer_shift(zone: str) -> int:
    """Seconds by which a clock is ahead: of winter time for a zone such as MDT, of UTC for +02:00."""
    if offset := re.search(r"[+-]\d\d?", zone):
        return 3600 * int(offset[0])
    return 3600 if _SUMMER_TIME.fullmatch(zone) else 0


def dates_in_order(cells: Cells, order: str) -> Dates:
    """The dates of a format that is known to use one order."""
    return _existing(_readings(cells, order, None)[order])


def parse_dates(cells: Cells, table: Table, order: str | None, *, years: bool) -> Dates:
    """A date for each row of the table. `years` says that the heading promises years."""
    # An order that was meant for other files would make 1981 a day of 1905, and 20030510 one of 510.
    if years or ((middle := cells[len(cells) // 2][:8]).isdecimal() and is_full_date(middle)):
        order = None
    if order in ("excel", "excel1904"):
        return _from_serials(cells, order)
    if years:
        cells = each(cells, lambda cell: re.sub(r"^([12])[,. \u00a0\u202f'](\d{3})$", r"\1\2", cell))
    else:
        _refuse_bare_numbers(cells, table)
    readings = _readings(cells, order, table.options.first_year)
    year, month, day, second = next(iter(readings.values()))
    # Years such as 1990/91, if all are: alone, 2001-02 is February.
    split = (year > 0) & (day == 0) & ((month > 0) | (year % 100 == 99) & np.strings.endswith(cells, "00"))
    if split.mean() > 0.5 and ((year + 1 - month)[split] % 100 == 0).all():
        table.notes.append("Years written like 1990/91 are named for the year in which they end.")
        return np.array([(year + 1) * split, 0 * month, 0 * day, second])
    if (short := year == _NO_CENTURY).sum() > np.count_nonzero(year) / 2:
        problem = f"{quote(cells[short][0])} does not say its century, so the record's first year is needed"
        guesses = [1900 + int(number) for number in re.findall(r"\d\d?", cells[short][0])[2::-1]]
        raise Refusal(f"{table.at(short.argmax())}: {problem}", "first_year", guesses)
    # The order is that under which most dates exist. In a daily record the 13th of a month settles it.
    readings = {order: _existing(dates) for order, dates in readings.items()}
    valid = {order: np.count_nonzero(dates[2]) for order, dates in readings.items()}
    best, *rivals = [order for order in valid if valid[order] == max(valid.values())]
    for rival in rivals:
        if (differs := (readings[best] != readings[rival]).any(axis=0)).any():
            problem = f"the order of day and month in {quote(cells[differs][0])} is not clear from the file"
            # The first of each month, year after year, is not twelve days of each January.
            monthly = [one for one in (best, *rivals) if len(cells) > 12 and readings[one][2].max() == 1]
            raise Refusal(f"{table.at(differs.argmax())}: {problem}", "dates", monthly or [best, *rivals])
    _refuse_swapped(readings[best], cells, table)
    return readings[best]


def _letters(text: str) -> str:
    return _spelling(re.sub(r"\d", "1", text[:61]), None)[0]


@lru_cache(maxsize=1024)
def _spelling(shape: str, stated: str | None) -> tuple[str, int, dict[str, str]]:
    """What each digit of a shape stands for, a letter a digit; the month it names; and its clock's parts.

    y, m and d are year, month and day, and a, b and c are those three in an order still to be found. Then
    h, i and s are the clock's, and H and I the hours and minutes of its offset. No letters mean no date.

    >>> _spelling("11 Dec 1111 1:11", None)[:2], _spelling("1/11/1111", None)[0]
    (('ddyyyyhii', 12), 'abbcccc')
    """
    match = _CLOCK.search(shape) if len(shape) <= 60 else None
    clock = match.groupdict("") if match else {}
    time = "hhiiss"[: len(clock.get("compact", ""))] + "".join(c * len(clock.get(c, "")) for c in "his_HI")
    text = (shape[: match.start()] if match else shape).removeprefix("'")
    sizes = [len(run) for run in re.findall("1+", text)]
    names = map(plain, re.findall(r"[^\W\d_]+", text))
    months = [MONTHS.get(name, 0) for name in names if not _FILLER.fullmatch(name)]
    if not re.fullmatch(r"\w[\w\s,./–-]{0,59}", text) or not sizes or months[1:] or 0 in months:
        return "", 0, {}
    if re.fullmatch(r"1+([.,]1+)?", text):
        letters = _UNBROKEN.get(sizes[0], "")
        if (sizes[0] == 6 and stated) or (sizes[0] in (7, 8) and stated in ("dmy", "mdy")):
            letters = "aabbcc" if sizes[0] == 6 else "aabbcccc"[-sizes[0] :]
        # 1990.0 is a year, and 1990.05 is May of it; after any other number only zeros may follow.
        letters += ("m" if sizes in ([4, 1], [4, 2]) else "0") * sum(sizes[1:]) if letters else ""
    else:
        if months:
            order = "y" if len(sizes) == 1 else "yd" if sizes[0] > 2 or stated == "ymd" else "dy"
        elif len(sizes) == 3:
            order = "" if sizes[1] > 2 else "ymd" if sizes[0] > 2 else "abc"
        else:
            order = "ym"[: len(sizes)] if sizes[0] == 4 else "my" if sizes[-1] == 4 else ""
        fits = len(order) == len(sizes) and max(sizes) <= 4
        letters = "".join(map(str.__mul__, order, sizes)) if fits else ""
    return letters and letters + time, sum(months), clock


def _readings(cells: Cells, stated: str | None, first_year: int | None) -> dict[str, Dates]:
    """The dates under each order that can matter, all cells of a shape at once."""
    forms, codes = shapes(cells), characters(cells)
    is_open = not stated and any("a" in _letters(shape) for shape in forms)
    orders = ["dmy", "mdy", "ymd"] if is_open else [stated or "ymd"]
    readings = {order: np.zeros((4, len(cells)), dtype=np.int32) for order in orders}
    for shape, rows in forms.items():
        letters, month, clock = _spelling(shape, stated)
        which = rows if len(forms) > 1 else slice(None)
        places = [place for place, character in enumerate(shape) if character == "1"][: len(letters)]
        digits = [codes[which, place].astype(np.int32) - ord("0") for place in places]
        for order, dates in readings.items() if letters else ():
            number: dict[str, Any] = defaultdict(int, m=month)
            for letter, digit in zip(letters.translate(str.maketrans("abc", order)), digits, strict=True):
                number[letter] = 10 * number[letter] + digit
            year = number["y"]
            if not re.search("yyy|ccc" if order != "ymd" else "yyy", letters):
                year = first_year + (year - first_year) % 100 if first_year else _NO_CENTURY
            dates[0, which] = year * ((number["h"] <= 24) & (number["i"] < 60) & (number["0"] == 0))
            dates[1, which], dates[2, which] = number["m"], number["d"]
            dates[3, which] = _seconds(number, clock)
    return readings


def _seconds(number: dict[str, Any], clock: dict[str, str]) -> Any:
    hour = number["h"] % 12 + 12 * (clock["half"].upper() == "PM") if clock.get("half") else number["h"]
    offset = (number["H"] * 3600 + number["I"] * 60) * (-1 if clock.get("sign") == "-" else 1)
    ahead = offset if clock.get("sign") else summer_shift(clock.get("zone", ""))
    return hour * 3600 + number["i"] * 60 + number["s"] - ahead


def _existing(dates: Dates) -> Dates:
    """With zeros for the dates that the calendar does not have."""
    year, month, day, _ = dates
    longest = np.array([0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31, -1])[np.minimum(month, 13)]
    exists = (year >= 1) & (year <= 9999) & (day <= longest)
    leap_days = np.flatnonzero((month == 2) & (day == 29))
    exists[leap_days] &= np.fromiter(map(isleap, year[leap_days].tolist()), bool)
    return dates * exists


def _refuse_swapped(dates: Dates, cells: Cells, table: Table) -> None:
    """A program that expects the other order swaps day and month up to the 12th, and leaves the rest.

    Every date then still exists, once. What gives it away is disorder that swapping back would cure, or
    disorder with a mixed spelling, one up to the 12th and another after it.
    """
    year, month, day, _ = dates
    late = day > 12

    def in_order(major: np.ndarray, minor: np.ndarray) -> bool:
        apart = np.diff(((year * 32 + major) * 32 + minor)[day > 0])
        return bool((apart >= 0).all() or (apart <= 0).all())

    if in_order(month, day) or not late.any():
        return
    fixed = [row for row in np.flatnonzero(day)[:400] if "a" not in _letters(cells[row])]
    mixed = late[:400].any() and 0 < day[fixed].max(initial=0) <= 12
    if mixed or in_order(*np.where(late, dates[1:3], dates[2:0:-1])):
        problem = f"{table.at(late.argmax())}: the dates around {quote(cells[late][0])} are out of order"
        raise RecordError(f"{problem}, as if a program had swapped day and month: read the original file")


def _refuse_bare_numbers(cells: Cells, table: Table) -> None:
    """Outside a column headed as years, bare numbers must look like recent years, months or dates."""
    sample = range(0, len(cells), len(cells) // 200 + 1)
    bare = {row: int(re.split("[.,]", cells[row])[0]) for row in sample if _SERIAL.fullmatch(cells[row])}
    if len(bare) <= len(sample) / 2:
        return
    odd = [row for row, number in bare.items() if not (1500 <= number <= 2300 or number >= 100_000)]
    # Flows can lie in that range too, but they come in no order and leave most years out.
    numbers = list(bare.values())
    ordered = sorted(numbers) in (numbers, numbers[::-1])
    if odd or (not ordered and 4 * len(cells) < np.ptp(numbers) <= 800):
        row = min(odd or bare)
        problem = f"{quote(cells[row])} is a bare number, not a date. If it is a year, head its column 'year'"
        # Spreadsheets count days from 1900, or 1904 on old Macs. Row numbers and lone ones are no such count.
        systems = ["excel", "excel1904"] if ordered and 366 < min(numbers) < max(numbers) else []
        raise Refusal(f"{table.at(row)}: {problem}", "dates", systems)


def _from_serials(cells: Cells, system: str) -> Dates:
    serials = each(cells, lambda cell: cell.replace(",", ".") if _SERIAL.fullmatch(cell) else -1, float)
    days, second = np.divmod(np.round(serials * DAY).astype(np.int64), DAY)
    exists = (days >= 0) & (days <= 2_900_000)
    if system == "excel":  # It counts a 29 February 1900, its day 60, that never was.
        exists, days = exists & (days != 0) & (days != 60), days + (days < 60)
    origin = np.datetime64("1899-12-30" if system == "excel" else "1904-01-01", "s")
    index = pd.DatetimeIndex(origin + (days * exists).astype("timedelta64[D]"))
    return np.array([index.year, index.month, index.day, second]) * exists
