"""The flags that commands share. Most are made from a dataclass of options, so each is declared once."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any

import typer

from hydropersist.analysis.options import AnalysisOptions
from hydropersist.records.options import ReadOptions, flag

Command = Callable[..., None]
DataDir = Annotated[
    Path | None,
    typer.Option(help="Folder of downloads. Otherwise HYDROPERSIST_DATA, or your cache.", file_okay=False),
]


def _with_flags(name: str, kind: Any, panel: str) -> Callable[[Command], Command]:
    """Replace a command's parameter `name`, of the dataclass `kind`, by a flag for each of its fields."""
    flags = {}
    for option in fields(kind):
        choices, repeatable = option.metadata["choices"], option.default == ()
        meaning = option.metadata["help"] + (f" One of: {', '.join(choices)}." if choices else "")
        declared = typer.Option(flag(option.name), help=meaning, rich_help_panel=panel)
        flags[option.name] = inspect.Parameter(
            option.name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None if repeatable else option.default,
            annotation=Annotated[list[str] | None if repeatable else option.type, declared],
        )

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def run(**given: Any) -> None:
            options = kind(**{field: given.pop(field) for field in flags})
            command(**given, **{name: options})

        before = inspect.signature(command, eval_str=True)
        after = [*(each for each in before.parameters.values() if each.name != name), *flags.values()]
        run.__signature__ = before.replace(parameters=after)  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in after}
        return run

    return decorate


with_reading_flags = _with_flags("reading", ReadOptions, "Reading the file")
with_analysis_flags = _with_flags("options", AnalysisOptions, "The analysis")
