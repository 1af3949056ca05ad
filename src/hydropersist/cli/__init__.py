"""The `hydropersist` command. Each subcommand is a module here and imports what it needs when it runs."""

import sys

import typer

from hydropersist.cli.analyze import analyze
from hydropersist.cli.batch import batch
from hydropersist.cli.fetch import fetch
from hydropersist.cli.inspect import inspect
from hydropersist.cli.reproduce import reproduce

app = typer.Typer(
    help="Rerun five papers on persistence in river flow, or apply their methods to your own gauge.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for command in (reproduce, inspect, analyze, batch, fetch):
    app.command()(command)


def main() -> None:
    """Run the command, turning bad input and file-system trouble into one line and exit status 1."""
    try:
        app()
    except OSError as error:
        where = f": {error.filename}" if error.filename else ""
        sys.exit(f"Error: {error.strerror or error}{where}")
    except ValueError as error:
        sys.exit(f"Error: {error}")
