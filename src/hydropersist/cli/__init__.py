"""The `hydropersist` command. This module imports next to nothing, so that `main` is in time for a Ctrl-C."""

import io
import signal
import sys

import lazy_loader

__getattr__, _, _ = lazy_loader.attach(__name__, submod_attrs={"commands": ["app"]})

_INTERRUPTED = 128 + signal.SIGINT


def main() -> None:
    """Run the command, turning bad input and file-system trouble into one line and exit status 1."""
    interrupts = _watch_for_interrupts()
    try:
        for stream in (sys.stdout, sys.stderr):
            # Redirected output on Windows has a code page, which lacks most of the world's river names.
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        # nbformat's validator would take over a second to load this optional package, and never use it.
        sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
        from hydropersist.cli.commands import app

        app()
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except Exception as error:
        if interrupts:
            sys.exit(_INTERRUPTED)
        if isinstance(error, OSError):
            where = f": {error.filename}" if error.filename else ""
            sys.exit(f"Error: {error.strerror or error}{where}")
        if isinstance(error, ValueError):
            sys.exit(f"Error: {error}")
        raise


def _watch_for_interrupts() -> list[int]:
    """Give a list that grows with each Ctrl-C.

    Catching KeyboardInterrupt is not enough: a compiled library that is interrupted while it loads raises
    an ImportError instead, and Python itself prints one that falls in a destructor or an exit handler.
    """
    interrupts: list[int] = []

    def interrupt(number: int, _frame: object) -> None:
        interrupts.append(number)
        sys.unraisablehook = lambda _: None
        raise KeyboardInterrupt

    # A job in the background is started deaf to Ctrl-C, and must stay so.
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, interrupt)
    return interrupts
