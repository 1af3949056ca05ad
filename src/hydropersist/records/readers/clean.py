"""The quick way through a clean daily CSV file: all rows at once, as arrays of bytes.

It takes only files that can be read in one way, and gives up on anything else, so that the general
reader alone makes decisions and writes messages.
"""

import re

import numpy as np

from hydropersist.methods.arrays import Floats
from hydropersist.records.options import ReadOptions
from hydropersist.records.readers.assemble import Readings, day_numbers
from hydropersist.records.readers.interpret import describe_flow_column
from hydropersist.records.readers.limits import MAX_LINES
from hydropersist.records.readers.table import Table

_HEADER = re.compile(
    rb"(?:\xef\xbb\xbf)?date,((?:flow|discharge|value|q)\w{0,9}(?: ?\([\w/^ ]{1,20}\))?)\r?\n", re.I
)
_DATE_WIDTH = len("1990-12-31,")
# Up to 15 digits make an exact double, and one division by an exact power of ten then rounds as float() does.
_MAX_WIDTH = 15
_POWERS = np.array([float(10**power) for power in range(_MAX_WIDTH + 1)])
_ZERO = np.uint8(ord("0"))


def read_clean(content: bytes, options: ReadOptions) -> tuple[Readings, Table] | None:
    """What `interpret` would return for rows like `1990-12-31,12.5`, or None if any row is different."""
    header = _HEADER.match(content)
    steering = (options.column, options.date_column, options.encoding, options.decimal, options.dates)
    if not header or options.missing or any(option is not None for option in steering):
        return None
    body = np.frombuffer(content, dtype=np.uint8, offset=header.end())
    if not content.endswith(b"\n") or not 1 < content.count(b"\n") <= MAX_LINES:
        return None
    ends = np.flatnonzero(body == ord("\n"))
    starts = np.r_[0, ends[:-1] + 1]
    widths = ends - (body[ends - 1] == ord("\r")) - starts - _DATE_WIDTH
    if widths.min() < 0 or widths.max() > _MAX_WIDTH:
        return None
    days = _days(body, starts)
    values = _values(body, starts + _DATE_WIDTH, widths)
    if days is None or values is None:
        return None
    apart = np.diff(days)
    if (apart < 0).any() and (apart > 0).any():
        return None  # Disorder may mean that day and month were swapped.
    table = Table(["date", header[1].decode()], [], separator=",")
    describe_flow_column(table, table.headings[1])
    return Readings("day", days, np.zeros_like(days), values, np.arange(2, len(days) + 2)), table


def _days(body: np.ndarray, starts: np.ndarray) -> np.ndarray | None:
    if any(
        (body[offset:].take(starts) != mark).any() for offset, mark in zip((4, 7, 10), b"--,", strict=True)
    ):
        return None
    parts = []
    for offsets in ((0, 1, 2, 3), (5, 6), (8, 9)):
        number = np.zeros(len(starts), dtype=np.int32)
        for offset in offsets:
            digit = body[offset:].take(starts) - _ZERO  # Bytes below "0" wrap round to large numbers.
            if digit.max() > 9:
                return None
            number = number * 10 + digit
        parts.append(number)
    year, month, day = parts
    if min(year.min(), month.min(), day.min()) < 1 or month.max() > 12:
        return None
    days = day_numbers(year, month, day)
    return days if (days < day_numbers(year, month + 1, 1)).all() else None


def _values(body: np.ndarray, starts: np.ndarray, widths: np.ndarray) -> Floats | None:
    digits = np.zeros(len(starts))
    points, decimals = np.zeros((2, len(starts)), dtype=np.int8)
    for offset in range(widths.max()):
        inside = widths > offset
        byte = body.take(starts + offset, mode="clip")
        digit = byte - _ZERO
        is_digit, is_point = inside & (digit <= 9), inside & (byte == ord("."))
        if (inside != (is_digit | is_point)).any():
            return None
        digits = np.where(is_digit, digits * 10 + digit, digits)
        decimals += is_digit & (points > 0)
        points += is_point
    if points.max() > 1 or ((points == 1) & (widths == 1)).any():
        return None
    return np.where(widths > 0, digits / _POWERS.take(decimals), np.nan)
