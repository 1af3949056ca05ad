"""`hydropersist reproduce`: rerun the papers."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TimeElapsedColumn
from rich.table import Table

if TYPE_CHECKING:
    import pandas as pd


def reproduce(
    papers: Annotated[
        list[str] | None,
        typer.Argument(
            help="Papers or notebooks, such as vogel1994. All, if none is named.", metavar="[PAPER]..."
        ),
    ] = None,
    out: Annotated[
        Path, typer.Option(help="Folder that receives figures/, notebooks/ and site/.", file_okay=False)
    ] = Path(),
    data_dir: Annotated[
        Path | None,
        typer.Option(
            help="The papers' own gauges. Otherwise HYDROPERSIST_DATA, or the cache that fetch fills.",
            exists=True,
            file_okay=False,
        ),
    ] = None,
    stand_ins: Annotated[
        bool, typer.Option("--stand-ins", help="Use the bundled records only, whatever has been fetched.")
    ] = False,
    jobs: Annotated[int | None, typer.Option(help="Notebooks to run at once. One a core.", min=1)] = None,
) -> None:
    """Run the notebooks, and write their figures, tables, scorecard and an HTML site."""
    from hydropersist.compendium import reproduce as runner
    from hydropersist.compendium.contents import notebook_names, paper_of
    from hydropersist.compendium.results import read_results
    from hydropersist.compendium.scorecard import summarise_papers
    from hydropersist.records.catalogue import data_folder

    if stand_ins and data_dir:
        raise ValueError("--stand-ins ignores every data folder: give it or --data-dir, not both")
    notebooks = notebook_names(papers)
    errors = Console(stderr=True, markup=False, highlight=False, soft_wrap=True)
    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=errors, disable=not errors.is_terminal) as progress:
        tasks: dict[str, TaskID] = {}

        def show(notebook: str, done: int, total: int) -> None:
            if notebook not in tasks:
                tasks[notebook] = progress.add_task(notebook)
            progress.update(tasks[notebook], completed=done, total=total)
            if not errors.is_terminal and done in (0, total):
                errors.print(f"{'finished' if done else 'started '} {notebook}")

        folder = None if stand_ins else data_dir or data_folder()
        failures = runner.reproduce(notebooks, out, data_dir=folder, jobs=jobs, on_progress=show)
    if failures:
        for failure in failures:
            errors.print(f"Error: {failure}")
        errors.print("The earlier outputs of a notebook that failed are left as they were.")
        raise typer.Exit(1)
    summary = summarise_papers(*(read_results(out / "figures", name) for name in ("exhibits", "scorecard")))
    _print_summary(summary[summary.index.isin([paper_of(notebook) for notebook in notebooks])])
    typer.echo(f"Open {out / 'site' / 'index.html'}")


def _print_summary(summary: "pd.DataFrame") -> None:
    headings = ["exhibits", "on\nstand-ins", "exhibits\nagree", "exhibits\ndiffer"]
    headings += ["numbers\nagree", "numbers\ndiffer", "not\ncompared"]
    table = Table("paper", box=box.SIMPLE_HEAD, padding=0)
    for heading in headings:
        table.add_column(heading, justify="right")
    for paper, counts in summary.iterrows():
        table.add_row(str(paper), *map(str, counts))
    if len(summary):
        Console().print(table)
