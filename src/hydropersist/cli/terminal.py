"""Progress for the terminal."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def counting(what: str, *, log: bool = True) -> Iterator[Callable[[int, int], None]]:
    """Give a function of (done, total) that moves a bar on a terminal, and elsewhere may `log` each tenth."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    errors = Console(stderr=True, markup=False, highlight=False)
    columns = (what, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    logged = -1
    with Progress(*columns, console=errors, transient=True, disable=not errors.is_terminal) as progress:
        task = progress.add_task(what, total=None)

        def show(done: int, total: int) -> None:
            nonlocal logged
            progress.update(task, completed=done, total=total)
            tenth = 10 * done // max(total, 1)
            if log and not errors.is_terminal and tenth != logged:
                logged = tenth
                errors.print(f"{done}/{total} {what}")

        yield show
