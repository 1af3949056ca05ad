"""Many gauges, a row each, on any executor."""

import csv
import io
import os
from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import Executor, Future
from dataclasses import replace
from pathlib import Path
from typing import Any

from hydropersist.analysis.options import AnalysisOptions
from hydropersist.analysis.summary import FORMAT, KEYS, summarize
from hydropersist.records.catalogue import data_folder
from hydropersist.records.lookup import load_record, portable_source
from hydropersist.records.readers import ReadOptions
from hydropersist.records.record import Record

COLUMNS = ("source", "error", *KEYS, "format")


def summarize_many(
    sources: Iterable[Record | str | Path],
    options: AnalysisOptions | None = None,
    *,
    executor: Executor | None = None,
    reading: ReadOptions | None = None,
    data_dir: Path | None = None,
    window: int = 256,
    **overrides: Any,
) -> Generator[dict[str, Any], None, None]:
    """Yield `summarize`'s numbers for each source in turn, with the `source` and, if it failed, its `error`.

    At most `window` sources are with the `executor` at a time, so memory does not grow with their number.
    Without one, the work is done here. A row depends on neither the executor nor the other sources.

    >>> [row["valid"] or row["error"][:16] for row in summarize_many(["nile-aswan", "nowhere"])]
    [100, 'there is no file']
    """
    if isinstance(sources, str | os.PathLike):
        raise ValueError("sources is a list of files or ids: for one gauge, use summarize")
    settings = (
        replace(options or AnalysisOptions(), **overrides),
        reading,
        Path(data_dir or data_folder()).absolute(),
    )
    if executor is None:
        yield from (_row(source, _attempt(source, *settings)) for source in sources)
        return
    pending: deque[tuple[Record | str | Path, Future]] = deque()
    try:
        for source in sources:
            pending.append((source, _submit(executor, source, settings)))
            if len(pending) >= window:
                yield _collect(*pending.popleft())
        while pending:
            yield _collect(*pending.popleft())
    finally:
        for _, future in pending:
            future.cancel()


def csv_line(row: dict[str, Any] | None = None) -> str:
    """A row of `summarize_many` as a line of CSV, or the header."""
    line = io.StringIO()
    csv.writer(line).writerow([_cell(row[column]) for column in COLUMNS] if row else COLUMNS)
    return line.getvalue()


def _attempt(
    source: Record | str | Path, options: AnalysisOptions, reading: ReadOptions | None, folder: Path
) -> dict[str, Any]:
    try:
        return summarize(
            source if isinstance(source, Record) else load_record(source, reading, folder), options
        )
    except OSError as error:
        return {"error": error.strerror or str(error)}
    except ValueError as error:
        return {"error": str(error)}
    except Exception as error:  # A fault of ours on one odd record must not cost the other rows.
        return {"error": f"unexpected {error!r}"}


def _submit(executor: Executor, source: Record | str | Path, settings: tuple) -> Future:
    try:
        return executor.submit(
            _attempt, source if isinstance(source, Record) else portable_source(source), *settings
        )
    except RuntimeError as error:  # The pool is broken or shut down.
        failed: Future = Future()
        failed.set_exception(error)
        return failed


def _collect(source: Record | str | Path, future: Future) -> dict[str, Any]:
    try:
        return _row(source, future.result())
    except Exception as error:  # Each kind of executor has its own ways to lose a worker.
        return _row(source, {"error": f"the worker failed ({error!r}): run this gauge again"})


def _row(source: Record | str | Path, numbers: dict[str, Any]) -> dict[str, Any]:
    name = source.title if isinstance(source, Record) else str(source)
    return {**dict.fromkeys(COLUMNS), "source": name, **numbers, "format": FORMAT}


def _cell(value: Any) -> Any:
    if isinstance(value, dict):
        value = "; ".join(f"{part}: {reason}" for part, reason in value.items())
    if isinstance(value, list):
        value = "; ".join(map(str, value))
    if not isinstance(value, str):
        return value
    text = "".join(character if character.isprintable() else " " for character in value)
    # A spreadsheet would run text that starts so as a formula.
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
