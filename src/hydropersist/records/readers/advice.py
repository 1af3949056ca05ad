"""A refusal names an option only after the file has been read with it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from hydropersist.records.messages import RecordError, Refusal, quote
from hydropersist.records.options import ReadOptions, flag
from hydropersist.records.record import Record

# A record, and the heading of the column that it came from.
Reading = tuple[Record, str]
_MOST_TRIALS = 40
_MOST_VALUES = 8


def read_or_advise(read: Callable[[ReadOptions], Reading], options: ReadOptions) -> Record:
    """The record, or else an error with those of the refusal's suggestions that lead to one."""
    trials = iter(range(_MOST_TRIALS))

    def outcomes(option: str, values: Sequence[Any], given: ReadOptions) -> Iterator[tuple[Any, Reading]]:
        for value, _ in zip(values[:_MOST_VALUES], trials, strict=False):
            setting: Any = (*given.missing, value) if option == "missing" else value
            tried = replace(given, **{option: setting})
            try:
                yield value, read(tried)
            except RecordError as error:
                # A file may need several options. One way through the others is enough.
                if isinstance(error, Refusal) and (error.option != option or option == "missing"):
                    onward = outcomes(error.option, error.values, tried)
                    yield from ((value, reading) for _, reading in islice(onward, 1))

    try:
        return read(options)[0]
    except Refusal as refusal:
        cause, option, values = str(refusal), refusal.option, refusal.values
    # The cause lists the stations, so one serves as an example.
    found = dict(islice(outcomes(option, values, options), 1 if option in ("station", "series") else None))
    raise RecordError(cause + _advice(option, found))


def _advice(option: str, found: dict[Any, Reading]) -> str:
    # In the wrong order, days become scattered months and months become a few days of each year.
    filled = {value: (record.valid - 1) / len(record.flow) for value, (record, _) in found.items()}
    ways: dict[str, list[str]] = {}
    for value, (record, heading) in found.items():
        if option != "dates" or filled[value] >= max(filled.values()) / 2:
            word = "YEAR" if option == "first_year" else _shell_word(str(value))
            outcome = f"to read {quote(heading)} as {record.step} values"
            ways.setdefault(outcome, []).append(f"{flag(option)} {word}")
    advice = "; or ".join(f"{' or '.join(dict.fromkeys(flags))} {outcome}" for outcome, flags in ways.items())
    return f". Give {advice}" if advice else ""


def _shell_word(text: str) -> str:
    """Quoted in the one way that cmd.exe and POSIX shells share, or a placeholder if there is none."""
    if re.fullmatch(r"[\w.+:/-]+", text):
        return text
    return "NAME" if re.search(r'["$%`!\\]', text) or not text.isprintable() else f'"{text}"'
