"""What a user can say to settle an ambiguous file. The command-line flags are made from these fields."""

from dataclasses import dataclass, field, fields
from typing import Any

from hydropersist.records.messages import RecordError


def _option(meaning: str, *choices: str, default: Any = None) -> Any:
    return field(default=default, metadata={"help": meaning, "choices": choices})


def _policy(meaning: str, *choices: str) -> Any:
    return _option(meaning, "refuse", *choices, default="refuse")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Keyword options of `read_record`. None is needed for a file that can be read in only one way.

    Attributes
    ----------
    station, series : str, optional
        Which of several stations, or of one station's series. `station` also names a file that has none.
    column, date_column, sheet : str or int, optional
        The column of flows, the column of dates or years, and the worksheet, by name or by number from 1.
    units : str, optional
        The units that the file is in, if it does not say. Converts nothing.
    encoding : str, optional
        Text encoding, such as "cp1250".
    decimal : {"point", "comma"}, optional
    dates : {"dmy", "mdy", "ymd", "excel", "excel1904"}, optional
        Order of day, month and year, or spreadsheet day numbers.
    first_year : int, optional
        Year of the first value, where years have two digits or are not given.
    missing : str, float or a sequence of them
        Further values or codes that mean no data.
    negative : {"refuse", "missing", "zero", "keep"}
    censored : {"refuse", "missing", "zero", "limit"}
        What to do with values such as <0.1.
    duplicates : {"refuse", "first", "last", "mean", "max"}
        What to do with different values for one date.
    subdaily, monthly : {"refuse", "mean"}
        Whether to average complete days, or complete calendar years.
    bad_rows : {"refuse", "skip"}
    kind : {"peaks", "minima", "means"}, optional
        What the values of an annual series are.

    Examples
    --------
    >>> ReadOptions(dates="dmy", missing=-1).missing
    ('-1',)
    """

    station: str | None = _option("Station to read from a file of several; names one that has none.")
    series: str | None = _option("Series to read where a station has several.")
    column: str | None = _option("Flow column, by heading or by number from 1.")
    date_column: str | None = _option("Date or year column, by heading or by number from 1.")
    sheet: str | None = _option("Worksheet of an xlsx file, by name or by number from 1.")
    units: str | None = _option("Units the file is in, such as m3/s, ft3/s, L/s or ML/day. Converts nothing.")
    encoding: str | None = _option("Text encoding, such as cp1250 or shift_jis.")
    decimal: str | None = _option("Decimal mark.", "point", "comma")
    dates: str | None = _option(
        "Order of day, month and year, or spreadsheet day numbers.", "dmy", "mdy", "ymd", "excel", "excel1904"
    )
    first_year: int | None = _option("Year of the first value, where years have two digits or are not given.")
    missing: tuple[str, ...] = _option("A further value or code that means no data. Repeatable.", default=())
    negative: str = _policy("What to do with negative flows.", "missing", "zero", "keep")
    censored: str = _policy("What to do with values such as <0.1.", "missing", "zero", "limit")
    duplicates: str = _policy(
        "What to do with different values for one date.", "first", "last", "mean", "max"
    )
    subdaily: str = _policy("Several times a day: refuse, or average complete days.", "mean")
    monthly: str = _policy("One value a month: refuse, or average complete calendar years.", "mean")
    bad_rows: str = _policy("What to do with rows that cannot be read.", "skip")
    kind: str | None = _option("What the values of an annual series are.", "peaks", "minima", "means")

    def __post_init__(self) -> None:
        for option in fields(self):
            value, choices = getattr(self, option.name), option.metadata["choices"]
            if choices and value != option.default and value not in choices:
                raise RecordError(f"{flag(option.name)} is one of {', '.join(choices)}, but got {value!r}")
        if self.first_year is not None and self.first_year not in range(1, 10_000):
            raise RecordError(f"--first-year is a year from 1 to 9999, but got {self.first_year!r}")
        # Python callers write column=3 or missing=-1 as readily as the text that a command line gives.
        for name in ("station", "series", "column", "date_column", "sheet"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, str(getattr(self, name)).strip())
        codes = [self.missing] if isinstance(self.missing, str | int | float) else self.missing or ()
        object.__setattr__(self, "missing", tuple(str(code).strip() for code in codes))


def flag(name: str) -> str:
    """The command-line spelling of an option."""
    return "--" + name.replace("_", "-")
