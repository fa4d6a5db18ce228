"""Commands for the rest of the paper: `explain`, `signals`, `draw` and `experiment`."""

import csv
import io
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar

from typer import Argument, Option

from hyperfuse.cli.columns import Number, print_table
from hyperfuse.cli.flags import (
    AsCsv,
    AsJson,
    EdgeSize,
    MinSize,
    NameOrFile,
    NameProperty,
    ReadingOptions,
    SizesOption,
)
from hyperfuse.cli.inputs import file_or_stored
from hyperfuse.cli.output import print_json, say, tell
from hyperfuse_core.errors import InputError, require

Item = TypeVar("Item")


def explain(
    source: NameOrFile,
    x: Annotated[str, Argument(metavar="X", help="A vertex's id or name.")],
    y: Annotated[str, Argument(metavar="Y", help="Another vertex's id or name.")],
    size: EdgeSize = None,
    min_size: MinSize = None,
    sizes: SizesOption = None,
    name_property: NameProperty = None,
    as_json: AsJson = False,
    *,
    reading: ReadingOptions,
) -> None:
    """Prove that two vertices fuse, or that they do not."""
    from hyperfuse_core.proofs.explain import explain

    hypergraph, min_size, sizes = file_or_stored(source, reading, min_size, sizes, name_property)
    _print(explain(hypergraph, x, y, edge_size=size, min_size=min_size, sizes=sizes), as_json)


def signals(
    source: NameOrFile,
    map_: Annotated[str, Option("--map", metavar="T", help="U, C, or a matrix like 1,-2,1;0,1/2,1.")] = "U",
    size: EdgeSize = None,
    min_size: MinSize = None,
    sizes: SizesOption = None,
    name_property: NameProperty = None,
    as_json: AsJson = False,
    *,
    reading: ReadingOptions,
) -> None:
    """Give an exact basis of the T-signals of one layer."""
    from hyperfuse_core.paper.signals import signals

    if sizes == "together":
        raise InputError(
            "T-signals are defined for one edge size. Leave out --sizes together, and give --size."
        )
    hypergraph, min_size, _ = file_or_stored(source, reading, min_size, sizes, name_property)
    _print(signals(hypergraph, map_, edge_size=size, min_size=min_size), as_json)


def draw(
    source: NameOrFile,
    output: Annotated[str, Option("--output", "-o", metavar="FILE", help="An .svg or .png file.")],
    frame: Annotated[
        int | None, Option(metavar="N", help="The frame's number, as frame and show list it.")
    ] = None,
    min_size: MinSize = None,
    sizes: SizesOption = None,
    name_property: NameProperty = None,
    as_json: AsJson = False,
    *,
    reading: ReadingOptions,
) -> None:
    """Draw a component beside its frame. Needs the plot extra."""
    require("matplotlib", "plot")
    from hyperfuse_core.drawing.draw import draw

    hypergraph, min_size, sizes = file_or_stored(source, reading, min_size, sizes, name_property)
    description = draw(hypergraph, output, frame=frame, min_size=min_size, sizes=sizes)
    if as_json:
        print_json({"output": output, "description": description})
    else:
        tell(description)


def experiment(
    vertices: Annotated[
        list[str] | None, Option("--vertices", "--sizes", metavar="N,N", help="Default: 50,100,150,200.")
    ] = None,
    degrees: Annotated[
        list[str] | None, Option(metavar="D,D", help="Mean degrees. Default: 2.3 to 3.0.")
    ] = None,
    edge_size: Annotated[int, Option(metavar="L", help="The size of every hyperedge.")] = 3,
    runs: Annotated[int, Option(metavar="N", help="Random hypergraphs for each point.")] = 50,
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same figures.")] = 0,
    output: Annotated[
        str | None, Option("--output", "-o", metavar="FILE", help="A .csv file, or a .png or .svg plot.")
    ] = None,
    as_csv: AsCsv = False,
    as_json: AsJson = False,
) -> None:
    """Measure how far random hypergraphs reduce, as the paper does."""
    from hyperfuse_core.drawing.canvas import check_target
    from hyperfuse_core.drawing.plot import plot_experiment
    from hyperfuse_core.formats.text.atomic import replacing
    from hyperfuse_core.paper.experiment import PAPER_DEGREES, PAPER_VERTICES, Point, experiment

    suffix = None if output is None else Path(output).suffix.lower()
    if suffix in (".png", ".svg"):
        check_target(str(output))
    elif suffix not in (None, ".csv"):
        raise InputError(f"--output must end in .csv, .png or .svg, not {output!r}.")
    points = experiment(
        vertices=_listed("--vertices", vertices, int) or PAPER_VERTICES,
        degrees=_listed("--degrees", degrees, float) or PAPER_DEGREES,
        edge_size=edge_size,
        runs=runs,
        seed=seed,
    )
    csv.writer(table := io.StringIO(), lineterminator="\n").writerows([Point._fields, *points])
    if as_json:
        print_json({"points": [point._asdict() for point in points]})
    elif as_csv:
        tell(table.getvalue().rstrip())
    else:
        reductions = {point[:2]: Number(f"{point.reduction:.2f}") for point in points}
        sizes, means = (list(dict.fromkeys(column)) for column in zip(*reductions, strict=True))
        rows = [[size, *(reductions[size, mean] for mean in means)] for size in sizes]
        print_table(["vertices \\ degree", *map(str, means)], rows)
    if output is not None:
        if suffix == ".csv":
            with replacing(Path(output)) as file:
                file.write(table.getvalue().encode())
        else:
            plot_experiment(points, output)
        say(f"Wrote {output}.")


def _print(result: Any, as_json: bool) -> None:
    if as_json:
        print_json(result.to_dict())
    else:
        tell(str(result))


def _listed(flag: str, given: list[str] | None, convert: Callable[[str], Item]) -> list[Item]:
    try:
        return [convert(item) for items in given or [] for item in items.split(",")]
    except ValueError as error:
        raise InputError(
            f"{flag} takes numbers with commas between them, not {' '.join(given or [])!r}."
        ) from error
