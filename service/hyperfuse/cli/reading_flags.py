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
    """Give a command a flag for each reading option. Those that were used reach it as `reading`.

    A command that takes only some names them in its attribute `reading_options`.
    """
    options = _options_of(command)

    @wraps(command)
    def with_reading(**given: Any) -> None:
        reading = {}
        for declared in options:
            if (value := given.pop(declared.name)) is not None and value is not False:
                reading[declared.name] = not declared.default if declared.type is bool else value
        command(**given, reading=reading)

    own = [each for each in inspect.signature(command).parameters.values() if each.name != "reading"]
    parameters = [*own, *map(_reading_parameter, options)]
    with_reading.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_reading.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_reading


class ReadingCommand(TyperCommand):
    """A command that reads a file. Its help lists the reading options apart, each with its formats."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        from hyperfuse_core.formats.registry import option_help  # imports every reader

        super().format_options(ctx, formatter)
        rows = []
        for declared in _options_of(self.callback):
            denial = "Switches this off: " if declared.default else ""
            rows.append(
                (f"{_flag(declared)} {declared.metavar}".strip(), denial + option_help(declared.name))
            )
        with formatter.section("Reading a file"):
            formatter.write_dl(rows)


def _options_of(command: object) -> list[ReadingOption]:
    return [OPTIONS[name] for name in getattr(command, "reading_options", OPTIONS)]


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
