"""Messages and progress for the terminal."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

import typer

from hydropersist.records.messages import printable


def tell(*lines: str, err: bool = False) -> None:
    """Print lines that may hold text from a file or a server."""
    for line in lines:
        typer.echo(printable(line), err=err)


@contextmanager
def counting(*, logged: int = 10) -> Iterator[Callable[[str, int, int], None]]:
    """Give a function of (what, done, total) that moves a bar for each `what`.

    Away from a terminal it prints a line at the start, and at each of so many `logged` parts of the way.
    """
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    errors = Console(stderr=True)
    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    parts_done: dict[str, int] = {}
    with Progress(*columns, console=errors, transient=True, disable=not errors.is_terminal) as progress:
        bar = cache(progress.add_task)

        def show(what: str, done: int, total: int) -> None:
            progress.update(bar(what), completed=done, total=total)
            part = logged * done // max(total, 1)
            if logged and not errors.is_terminal and part != parts_done.get(what):
                parts_done[what] = part
                tell(f"{done}/{total} {what}", err=True)

        yield show
