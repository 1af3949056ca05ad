"""`hydropersist analyze`: all five papers applied to one gauge."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from hydropersist.analysis.options import AnalysisOptions
from hydropersist.cli.flags import DataDir, with_analysis_flags, with_reading_flags
from hydropersist.cli.terminal import counting, printable
from hydropersist.records.options import ReadOptions


@with_reading_flags
@with_analysis_flags
def analyze(
    source: Annotated[
        str, typer.Argument(help="A file, or a gauge id such as usgs-01463500.", metavar="FILE")
    ],
    out: Annotated[
        Path,
        typer.Option(
            help="Folder for report.html, report.ipynb, summary.json, figures and tables.", file_okay=False
        ),
    ],
    data_dir: DataDir = None,
    *,
    options: AnalysisOptions,
    reading: ReadOptions,
) -> None:
    """Write a report on one gauge: duration curves, 7Q10, floods, persistence, risk and droughts."""
    # nbformat's validator would take over a second to load this optional package, and never use it.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    from hydropersist.report.write import write_report

    with counting("notebook cells", log=False) as show:
        study = write_report(source, out, options, reading, data_dir=data_dir, on_progress=show)
    record = study.record
    typer.echo(
        printable(f"{record.title}: {record.valid} {record.step} values, {record.first} to {record.last}")
    )
    for note in record.notes:
        typer.echo(printable(f"Note: {note}"))
    typer.echo(printable(f"Open {out / 'report.html'}"))
