"""`hydropersist batch`: the headline numbers of many gauges, a row each."""

import errno
import multiprocessing
import os
import signal
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Annotated

import typer

from hydropersist.analysis import AnalysisOptions
from hydropersist.analysis.batch import csv_line, summarize_many
from hydropersist.cli.analyze import with_analysis_flags
from hydropersist.cli.fetch import DataDir
from hydropersist.cli.reading import with_reading_flags
from hydropersist.cli.terminal import counting, printable
from hydropersist.files import write_atomically
from hydropersist.records.readers import ReadOptions

# Starting a process costs as much as this many gauges.
_GAUGES_A_WORKER = 8


@with_reading_flags
@with_analysis_flags
def batch(
    sources: Annotated[list[str], typer.Argument(help="Files, or gauge ids.", metavar="FILE...")],
    out: Annotated[Path, typer.Option(help="The CSV file to write.", dir_okay=False)],
    data_dir: DataDir = None,
    jobs: Annotated[int | None, typer.Option(help="Processes to use. Otherwise one a core.", min=1)] = None,
    scheduler: Annotated[
        str | None, typer.Option(help="Run on the Dask cluster at this address.", metavar="ADDRESS")
    ] = None,
    *,
    options: AnalysisOptions,
    reading: ReadOptions,
) -> None:
    """Write the headline numbers of `analyze` for many gauges. A bad file becomes a row with its error."""
    if jobs and scheduler:
        raise ValueError("a cluster has its own number of workers: give --jobs or --scheduler, not both")
    sources = _without_output(sources, out)
    out.parent.mkdir(parents=True, exist_ok=True)
    if not os.access(out.parent, os.W_OK):
        raise PermissionError(errno.EACCES, "Cannot write there", str(out.parent))
    lines, errors = [csv_line()], []
    workers = jobs or min(_cores(), len(sources) // _GAUGES_A_WORKER)
    try:
        with (
            _cluster(scheduler) if scheduler else _processes(min(workers, len(sources))) as executor,
            counting("gauges") as show,
        ):
            show(0, len(sources))
            rows = summarize_many(sources, options, executor=executor, reading=reading, data_dir=data_dir)
            with closing(rows):
                for row in rows:
                    lines.append(csv_line(row))
                    if row["error"]:
                        cause = row["error"].removeprefix(f"{Path(row['source']).name}: ")
                        errors.append(f"Error: {row['source']}: {cause}")
                    show(len(lines) - 1, len(sources))
    except KeyboardInterrupt:
        if len(lines) > 1:
            partial = out.with_suffix(".partial.csv")
            write_atomically(partial, "".join(lines))
            typer.echo(f"Interrupted: the first {len(lines) - 1} rows are in {partial}", err=True)
        raise
    write_atomically(out, "".join(lines))
    for error in errors:
        typer.echo(printable(error), err=True)
    typer.echo(printable(f"{len(sources) - len(errors)} of {len(sources)} gauges analysed: {out}"))
    if errors:
        raise typer.Exit(1)


def _without_output(sources: list[str], out: Path) -> list[str]:
    """`batch *.csv --out all.csv` names its own output the second time; any other input must be spared."""
    if not out.is_file():
        return sources
    others = [source for source in sources if not (Path(source).exists() and out.samefile(source))]
    with out.open("rb") as file:
        ours = file.readline(100).startswith(b"source,error,station,")
    if len(others) < len(sources) and not (ours and others):
        raise ValueError(f"{out} is one of the inputs, and would be overwritten: give another --out")
    return others


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _processes(count: int) -> Iterator[Executor | None]:
    if count <= 1:
        yield None
        return
    # Workers inherit this: threaded linear algebra would only make them fight for cores.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    # Forking beside the progress bar's thread is unsafe, and Ctrl-C is for this process to handle.
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(count, context, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
        yield pool


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--scheduler needs Dask: pip install 'hydropersist[dask]'") from None
    with Client(address, set_as_default=False) as client:
        if not client.nthreads():
            typer.echo(f"Waiting for a worker to join {address}", err=True)
        # Not pure: a file may have changed since the cluster last read it.
        yield client.get_executor(pure=False)
