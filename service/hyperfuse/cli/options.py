"""Arguments and options that several commands share."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Argument, Option

Name = Annotated[str, Argument(metavar="NAME", help="A stored hypergraph.")]
File = Annotated[str, Argument(metavar="FILE", help="A file in any known format, or - for standard input.")]
NameOrFile = Annotated[str, Argument(metavar="NAME-OR-FILE", help="A file, or else a stored hypergraph.")]
AsJson = Annotated[bool, Option("--json", help="Print the result as JSON.")]
MinSize = Annotated[
    int | None, Option(metavar="L", help="The least edge size to frame: 3 at first, 2 at the least.")
]
EdgeSize = Annotated[
    int | None, Option("--size", metavar="L", help="The layer, by the size of its hyperedges.")
]
MemoryBudget = Annotated[
    str | None, Option(metavar="SIZE", help="The most memory for one dense tail, like 8GB.")
]
Dask = Annotated[
    str | None, Option(metavar="ADDRESS", help="Solve components on this Dask scheduler's workers.")
]

Reading = dict[str, Any]

_READING = {
    "format": (
        "NAME",
        "edgelist, csv, tsv, xlsx, parquet, hif, xgi, simplices, hmetis or obj, if not as found.",
    ),
    "columns": ("A,B,C", "A table's row is a hyperedge of these columns. a=drug,b=drug makes two one kind."),
    "edge_column": ("NAME", "A table's row is a membership, and this column names its hyperedge."),
    "vertex_column": ("NAME", "With --edge-column, the column that names the vertex."),
    "sheet": ("NAME", "The workbook's sheet."),
    "delimiter": ("CHAR", "What separates ids or cells, if not as found."),
    "encoding": ("NAME", "The text's encoding, if not as found."),
}


def reads_a_file(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options of `hyperfuse.read`. Those that were used reach it as `reading`."""

    @wraps(command)
    def with_reading(no_header: bool, **given: Any) -> None:
        reading = {name: value for name in _READING if (value := given.pop(name)) is not None}
        command(**given, reading=reading | {"header": False} if no_header else reading)

    def option(name: str, annotation: Any, default: object) -> inspect.Parameter:
        return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)

    parameters = [each for each in inspect.signature(command).parameters.values() if each.name != "reading"]
    for name, (metavar, text) in _READING.items():
        flag = Option(f"--{name.replace('_', '-')}", metavar=metavar, help=text)
        parameters.append(option(name, Annotated[str | None, flag], None))
    no_header = Option("--no-header", help="A table's first row is data.")
    parameters.append(option("no_header", Annotated[bool, no_header], False))
    with_reading.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_reading.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_reading
