"""Arguments and options that several commands share."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any, Literal

from typer import Argument, Option
from typer.core import TyperCommand

from hyperfuse.cli.spelling import as_flag
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.options import OPTIONS, ReadingOption
from hyperfuse_core.messages import NamedOption

Name = Annotated[str, Argument(metavar="NAME", help="A stored hypergraph.")]
File = Annotated[str, Argument(metavar="FILE", help="A file in any known format, or - for standard input.")]
NameOrFile = Annotated[str, Argument(metavar="NAME-OR-FILE", help="A file, or else a stored hypergraph.")]
AsJson = Annotated[bool, Option("--json", help="Print the result as JSON.")]
AsCsv = Annotated[bool, Option("--csv", help="Print the result as CSV.")]
MinSize = Annotated[
    int | None, Option(metavar="L", help="The least edge size to frame: 3 at first, 2 at the least.")
]
SizesOption = Annotated[
    Literal["apart", "together"] | None,
    Option(
        "--sizes",
        metavar="apart|together",
        help="Frame each edge size on its own, as at first, or all of them as one.",
    ),
]
NameProperty = Annotated[
    str | None,
    Option(metavar="PROPERTY", help="The property to show as a vertex's name, if not name or label."),
]
EdgeSize = Annotated[
    int | None, Option("--size", metavar="L", help="The edge size, where there are several.")
]
MemoryBudget = Annotated[
    str | None, Option(metavar="SIZE", help="The most memory for solving one component, like 8GB.")
]
Dask = Annotated[
    str | None, Option(metavar="ADDRESS", help="Solve components on this Dask scheduler's workers.")
]

ReadingOptions = dict[str, Any]  # keywords of `hyperfuse.read`


def check_one_format(as_csv: bool, as_json: bool) -> None:
    if as_csv and as_json:
        raise InputError("Choose one of --csv and --json.")


def reads_a_file(command: Callable[..., None]) -> Callable[..., None]:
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
