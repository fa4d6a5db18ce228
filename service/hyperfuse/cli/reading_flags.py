"""The flags of the commands that read a file, made from the declared reading options."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Option
from typer.core import TyperCommand

from hyperfuse.cli.spelling import as_flag
from hyperfuse_core.formats.options import OPTIONS, ReadingOption
from hyperfuse_core.messages import NamedOption


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command a flag for each reading option. Those that were used reach it as `reading`."""

    @wraps(command)
    def with_reading(**given: Any) -> None:
        reading = {}
        for name, declared in OPTIONS.items():
            if (value := given.pop(name)) is not None and value is not False:
                reading[name] = not declared.default if declared.type is bool else value
        command(**given, reading=reading)

    own = [each for each in inspect.signature(command).parameters.values() if each.name != "reading"]
    parameters = [*own, *map(_reading_parameter, OPTIONS.values())]
    with_reading.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_reading.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_reading


class ReadingCommand(TyperCommand):
    """A command that reads a file. Its help lists the reading options apart, each with its formats."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        from hyperfuse_core.formats.registry import option_help  # imports every reader

        super().format_options(ctx, formatter)
        rows = []
        for name, declared in OPTIONS.items():
            denial = "Switches this off: " if declared.default else ""
            rows.append((f"{_flag(declared)} {declared.metavar}".strip(), denial + option_help(name)))
        with formatter.section("Reading a file"):
            formatter.write_dl(rows)


def _flag(declared: ReadingOption) -> str:
    return as_flag(NamedOption(declared.name, False if declared.default else None))


def _reading_parameter(declared: ReadingOption) -> inspect.Parameter:
    flag = Option(_flag(declared), hidden=True)  # `ReadingCommand` lists it
    switch = declared.type is bool
    return inspect.Parameter(
        declared.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=False if switch else None,
        annotation=Annotated[bool, flag] if switch else Annotated[str | None, flag],
    )
