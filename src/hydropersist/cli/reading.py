"""The reading flags, shared by every command that takes a record."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import Field, fields
from typing import Annotated, Any

import typer

from hydropersist.records.readers.options import ReadOptions, flag


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's `reading: ReadOptions` parameter by one flag for each field of `ReadOptions`.

    ::

        @with_reading_flags
        def mean(file: Path, *, reading: ReadOptions) -> None:
            print(read_record(file, reading).flow.mean())
    """
    signature = inspect.signature(command, eval_str=True)
    own = [parameter for parameter in signature.parameters.values() if parameter.name != "reading"]
    flags = [_as_parameter(option) for option in fields(ReadOptions)]

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        reading = ReadOptions(**{parameter.name: arguments.pop(parameter.name) for parameter in flags})
        command(**arguments, reading=reading)

    run.__signature__ = signature.replace(parameters=own + flags)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in own + flags}
    return run


def _as_parameter(option: Field[Any]) -> inspect.Parameter:
    repeatable = option.default == ()
    choices = option.metadata["choices"]
    declaration = typer.Option(
        flag(option.name),
        help=option.metadata["help"] + (f" One of: {', '.join(choices)}." if choices else ""),
        rich_help_panel="Reading the file",
    )
    kind: Any = list[str] | None if repeatable else option.type
    return inspect.Parameter(
        option.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=None if repeatable else option.default,
        annotation=Annotated[kind, declaration],
    )
