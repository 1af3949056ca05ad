"""`hydropersist inspect`: show what is read from a file."""

import json
from typing import Annotated

import typer

from hydropersist.cli.flags import with_reading_flags
from hydropersist.cli.terminal import tell
from hydropersist.records.messages import WARNING
from hydropersist.records.options import ReadOptions

_FIELDS = ("station", "name", "units", "step", "kind", "first", "last", "valid", "missing")


@with_reading_flags
def inspect(
    file: Annotated[str, typer.Argument(help="An agency file, a table in CSV, text or xlsx, or a gauge id.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    *,
    reading: ReadOptions,
) -> None:
    """Show what is read from a file: station, units, period, gaps and mean flow."""
    from hydropersist.records.lookup import load_record  # Here, so that --help need not load pandas.

    record = load_record(file, reading)
    facts = {field: getattr(record, field) for field in _FIELDS}
    facts |= {statistic: float(record.flow.agg(statistic)) for statistic in ("mean", "min", "max")}
    if as_json:
        typer.echo(json.dumps({**facts, "notes": record.notes}, indent=2))
        return
    facts["units"] = record.units or "not stated (give --units)"
    notes = [("note", note) for note in record.notes if note not in record.warnings]
    warnings = [("WARNING", note.removeprefix(WARNING)) for note in record.warnings]
    for label, value in [*facts.items(), *notes, *warnings]:
        shown = f"{value:.7g}" if isinstance(value, float) else str(value)
        if shown:
            tell(f"{label:<9}{shown}")
