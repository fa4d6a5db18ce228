"""Flags that come in groups. A command takes each group as one parameter."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Option
from typer.core import TyperCommand

from hyperfuse.cli.flags import Framing
from hyperfuse.cli.query_flags import QueryFlags
from hyperfuse.cli.spelling import as_flag
from hyperfuse_core.formats.options import OPTIONS, ReadingOption
from hyperfuse_core.messages import NamedOption

_GROUPS = Framing, QueryFlags


def with_flag_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command a flag for each field of a group, and for its parameter `reading` each reading option.

    A command that takes only some reading options names them in its attribute `reading_options`.
    """
    own = inspect.signature(command).parameters.values()

    @wraps(command)
    def with_groups(**given: Any) -> None:
        for each in own:
            if each.annotation in _GROUPS:
                given[each.name] = each.annotation(*map(given.pop, each.annotation._fields))
            elif each.name == "reading":
                given[each.name] = _pop_reading_options(command, given)
        command(**given)

    flags: list[inspect.Parameter] = []
    for each in own:
        if each.annotation in _GROUPS:
            flags += inspect.signature(each.annotation).parameters.values()
        elif each.name == "reading":
            flags += map(_reading_parameter, _options_of(command))
        else:
            flags.append(each)
    signature = inspect.Signature([each.replace(kind=each.KEYWORD_ONLY) for each in flags])
    with_groups.__signature__ = signature  # type: ignore[attr-defined]
    with_groups.__annotations__ = {each.name: each.annotation for each in flags}
    return with_groups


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


def _pop_reading_options(command: object, given: dict[str, Any]) -> dict[str, Any]:
    """Take the reading flags out of `given`, and return those that were used, for `hyperfuse.read`."""
    reading = {}
    for declared in _options_of(command):
        if (value := given.pop(declared.name)) is not None and value is not False:
            reading[declared.name] = not declared.default if declared.type is bool else value
    return reading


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
