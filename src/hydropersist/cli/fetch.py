"""`hydropersist fetch`: download the papers' gauges, or any other."""

from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.console import Console
from rich.table import Table

from hydropersist.cli.flags import DataDir
from hydropersist.cli.terminal import counting, printable
from hydropersist.compendium.contents import paper_of
from hydropersist.records.catalogue import data_folder, entries
from hydropersist.records.downloads import canonical_id, fetch_gauge, has_source, hcdn
from hydropersist.records.downloads.usgs import KEY_ADVICE
from hydropersist.records.record import RecordError
from hydropersist.records.store import STATION_SET, STATION_SET_FILES, stored_path, stored_record, verify


def fetch(
    ids: Annotated[
        list[str] | None,
        typer.Argument(
            help="Gauges such as usgs-01013500, wsc-08MF005 or bom-405209, or hcdn for the national station "
            "set. If none is named, every gauge of the papers that has an open source.",
            metavar="[ID]...",
        ),
    ] = None,
    data_dir: DataDir = None,
    show: Annotated[
        bool, typer.Option("--list", help="Show each gauge, its exhibits and whether it is here.")
    ] = False,
    refresh: Annotated[bool, typer.Option("--refresh", help="Download again what is already here.")] = False,
    incomplete: Annotated[
        bool, typer.Option("--incomplete", help="With hcdn: write the set even if stations are lacking.")
    ] = False,
) -> None:
    """Download the papers' own gauges, which `reproduce` then uses, or any gauge by its id."""
    folder = data_dir or data_folder()
    catalogue = list(dict.fromkeys(entry.gauge for entry in entries()))
    if show:
        _print_list([*sorted(catalogue), STATION_SET], folder)
        return
    wanted = [_checked(text, catalogue, folder) for text in ids or filter(has_source, catalogue)]
    wanted = list(dict.fromkeys(wanted))
    folder.mkdir(parents=True, exist_ok=True)
    failed = []
    for count, gauge in enumerate(wanted, start=1):
        typer.echo(f"[{count}/{len(wanted)}] {gauge}: ", nl=False)
        try:
            if gauge == STATION_SET:
                _fetch_station_set(folder, refresh, incomplete)
            else:
                _fetch_one(gauge, folder, refresh)
        except (ValueError, OSError) as error:
            failed.append(gauge)
            typer.echo("failed")
            typer.echo(printable(f"Error: {gauge}: {error}"), err=True)
    typer.echo(f"{len(wanted) - len(failed)} of {len(wanted)} are in {folder}")
    if not ids and not hcdn.is_complete(folder):
        typer.echo("The 704 gauges of douglas2002's national study are apart: hydropersist fetch hcdn")
    if failed:
        raise typer.Exit(1)


def _checked(text: str, catalogue: list[str], folder: Path) -> str:
    if text.lower() == STATION_SET:
        return STATION_SET
    if text in catalogue and not has_source(text):
        raise RecordError(
            f"no open source is known for {text}: if you have it, save it as {folder / text}.csv"
        )
    return canonical_id(text)


def _fetch_one(gauge: str, folder: Path, refresh: bool) -> None:
    if not refresh and _state(gauge, folder) != "no":
        typer.echo("already here")
        return
    record = fetch_gauge(gauge, folder)
    typer.echo(printable(f"{record.title}, {record.first} to {record.last}, {record.missing} missing"))
    for note in record.notes:
        typer.echo(printable(f"Warning: {gauge}: {note}"), err=True)


def _fetch_station_set(folder: Path, refresh: bool, incomplete: bool) -> None:
    if not refresh and hcdn.is_complete(folder):
        _state(STATION_SET, folder)
        typer.echo("already here")
        return
    typer.echo(f"one request a station, more than an hour's quota without a key. {KEY_ADVICE}")
    with counting("stations") as show:
        outcome = hcdn.fetch_station_set(folder, incomplete=incomplete, on_progress=show)
    for site, failure in outcome.failures.items():
        typer.echo(printable(f"Error: usgs-{site}: {failure}"), err=True)
    if outcome.done < outcome.total:
        meanwhile = (
            "the set is written from them" if outcome.written else "--incomplete writes the set from them"
        )
        raise RecordError(
            f"{outcome.done} of {outcome.total} stations are kept, and {meanwhile}. "
            f"Run the same command to resume. {outcome.stopped}".strip()
        )


def _state(gauge: str, folder: Path) -> str:
    """Whether the folder holds the gauge, in a word or two. Damage is an error."""
    names = STATION_SET_FILES if gauge == STATION_SET else (gauge,)
    paths = [stored_path(name, folder) for name in names]
    if not all(paths):
        return "no"
    retrieved = min(verify(path).retrieved[:10] for path in paths if path)
    if not retrieved and gauge != STATION_SET:
        # With no checksum to go by, only reading shows whether the file is any good.
        stored_record(gauge, folder)
    return retrieved or "by hand"


def _print_list(gauges: list[str], folder: Path) -> None:
    table = Table(box=box.SIMPLE_HEAD, padding=0, show_edge=False)
    table.add_column("gauge", no_wrap=True)
    for heading in ("name", "needed by", "here"):
        table.add_column(heading, overflow="fold", min_width=10)
    catalogue, damage = entries(), []
    for gauge in gauges:
        uses = [entry for entry in catalogue if entry.gauge == gauge]
        try:
            state = _state(gauge, folder)
        except RecordError as error:
            state = "DAMAGED"
            damage.append(str(error))
        if gauge == STATION_SET:
            kept = hcdn.stations_in_hand(folder)
            state = f"unfinished ({kept} stations)" if kept else state
            table.add_row(gauge, "704 HCDN-2009 gauges", "douglas2002: the national study", state)
            continue
        exhibits: dict[str, list[str]] = {}
        for use in uses:
            exhibits.setdefault(paper_of(use.notebook), []).extend(use.exhibits)
        needs = "\n".join(f"{paper}: {' '.join(ids)}" for paper, ids in exhibits.items())
        table.add_row(
            gauge, uses[0].name, needs, state if state != "no" or has_source(gauge) else "no source"
        )
    Console(markup=False, highlight=False).print(table)
    typer.echo(f"Data folder: {folder}")
    for message in damage:
        typer.echo(printable(f"Error: {message}"), err=True)
