"""Arguments and options that several commands share."""

from typing import Annotated, Any, NamedTuple

from typer import Argument, Option

from hyperfuse_core.errors import InputError
from hyperfuse_core.framing.options import Sizes

Name = Annotated[str, Argument(metavar="NAME", help="A stored hypergraph.")]
NameOrAll = Annotated[str | None, Argument(metavar="[NAME]", help="By default, every hypergraph.")]
NameOrFile = Annotated[str, Argument(metavar="NAME-OR-FILE", help="A file, or else a stored hypergraph.")]
AsJson = Annotated[bool, Option("--json", help="Print the result as JSON.")]
AsCsv = Annotated[bool, Option("--csv", help="Print the result as CSV.")]
MinSize = Annotated[
    int | None, Option(metavar="L", help="The least edge size to frame: 3 at first, 2 at the least.")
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

ReadingOptions = dict[str, Any]  # a command with a parameter `reading` gets the flags of `hyperfuse.read`


class Framing(NamedTuple):
    """The flags that say how to frame. None stands for what a hypergraph remembers, or else the default."""

    min_size: MinSize = None
    sizes: Annotated[
        Sizes | None,
        Option(
            "--sizes",
            metavar="apart|together",
            help="Frame each edge size on its own, as at first, or all of them as one.",
        ),
    ] = None
    name_property: Annotated[
        str | None,
        Option(metavar="PROPERTY", help="The property to show as a vertex's name, if not name or label."),
    ] = None


def check_one_format(as_csv: bool, as_json: bool) -> None:
    if as_csv and as_json:
        raise InputError("Choose one of --csv and --json.")
