"""Commands for proofs (`explain`, `essential`) and for the rest of the paper."""

import csv
import io
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Any, TypeVar

from typer import Argument, Option

import hyperfuse
from hyperfuse.cli.columns import Listing, Number, print_table
from hyperfuse.cli.flags import (
    AsCsv,
    AsJson,
    EdgeSize,
    Framing,
    MemoryBudget,
    MinSize,
    NameOrFile,
    ReadingOptions,
    check_one_format,
)
from hyperfuse.cli.inputs import file_or_stored, note_small_edges, refuse_overwriting, settings
from hyperfuse.cli.output import print_csv, print_json, print_json_or_text, print_message, print_result
from hyperfuse_core.errors import InputError
from hyperfuse_core.ids import labelled
from hyperfuse_core.wording import counted, decimal

Item = TypeVar("Item")


def explain(
    source: NameOrFile,
    x: Annotated[str | None, Argument(metavar="X", help="A vertex's id or name.")] = None,
    y: Annotated[str | None, Argument(metavar="Y", help="Another vertex's id or name.")] = None,
    member: Annotated[
        list[str] | None,
        Option(metavar="V", help="In place of X and Y, once for each member of a proposed hyperedge."),
    ] = None,
    size: EdgeSize = None,
    *,
    framing: Framing,
    memory_budget: MemoryBudget = None,
    as_json: AsJson = False,
    reading: ReadingOptions,
) -> None:
    """Prove whether two vertices fuse, or whether a proposed hyperedge is implied."""
    from hyperfuse_core.proofs.explain import explain, explain_edge

    ends = [end for end in (x, y) if end is not None]
    if len(ends) != (0 if member else 2):
        raise InputError("Give two vertices X Y, or else --member once for each member of a hyperedge.")
    budget = settings(memory_budget).memory_budget
    hypergraph, min_size, sizes = file_or_stored(source, reading, framing)
    prove = partial(explain_edge, hypergraph, member) if member else partial(explain, hypergraph, *ends)
    _print(prove(edge_size=size, min_size=min_size, sizes=sizes, memory_budget=budget), as_json)


def essential(
    source: NameOrFile,
    size: EdgeSize = None,
    *,
    framing: Framing,
    memory_budget: MemoryBudget = None,
    as_csv: AsCsv = False,
    as_json: AsJson = False,
    reading: ReadingOptions,
) -> None:
    """List the hyperedges that the others do not imply."""
    from hyperfuse_core.proofs.essential import EssentialEdge, essential_edges
    from hyperfuse_core.proofs.naming import edge_names, vertex_names

    check_one_format(as_csv, as_json)
    budget = settings(memory_budget).memory_budget
    hypergraph, min_size, sizes = file_or_stored(source, reading, framing)
    note_small_edges(hypergraph, size or min_size)
    found = essential_edges(hypergraph, edge_size=size, min_size=min_size, sizes=sizes, memory_budget=budget)
    if as_json:
        print_json([edge._asdict() for edge in found])
    elif as_csv:
        print_csv(EssentialEdge._fields, found)
    elif found:
        names = vertex_names(hypergraph, hypergraph.vertex_ids)
        titles = edge_names(hypergraph, {edge.id for edge in found})
        rows = []
        for id_, members, repeats in found:
            shown = Listing([labelled(each, names.get(each)) for each in members], len(members))
            rows.append([labelled(id_, titles.get(id_)), 1 + len(repeats), shown])
        print_table(["hyperedge", "copies", "members"], rows)
    print_message(f"Essential: {len(found):,} of {counted(hypergraph.edge_count, 'hyperedge')}.")


def signals(
    source: NameOrFile,
    map_: Annotated[str, Option("--map", metavar="T", help="U, C, or a matrix like 1,-2,1;0,1/2,1.")] = "U",
    size: EdgeSize = None,
    *,
    framing: Framing,
    as_json: AsJson = False,
    reading: ReadingOptions,
) -> None:
    """Give an exact basis of the T-signals of one layer."""
    if framing.sizes == "together":
        raise InputError(
            "T-signals are defined for one edge size. Leave out --sizes together, and give --size."
        )
    hypergraph, min_size, _ = file_or_stored(source, reading, framing)
    budget = settings().memory_budget
    found = hyperfuse.signals(hypergraph, map_, edge_size=size, min_size=min_size, memory_budget=budget)
    _print(found, as_json)


def derivations(
    source: NameOrFile,
    size: EdgeSize = None,
    basis: Annotated[
        str | None, Option(metavar="FILE", help="Write an exact basis: as CSV to a .csv file, else as JSON.")
    ] = None,
    min_size: MinSize = None,
    as_json: AsJson = False,
    *,
    reading: ReadingOptions,
) -> None:
    """Give the dimension of one layer's derivations, and each vertex's reach."""
    from hyperfuse.store.views.values import as_csv
    from hyperfuse_core.paper.derivations import derivations

    refuse_overwriting([source], {"--basis": basis})
    hypergraph, min_size, _ = file_or_stored(source, reading, Framing(min_size))
    space = derivations(hypergraph, edge_size=size, min_size=min_size, memory_budget=settings().memory_budget)
    if basis is not None:
        columns = "derivation", "place", "row", "column", "value"
        rows = [
            (number, place, *entry, decimal(value))
            for number, matrices in enumerate(space.basis, 1)
            for place, matrix in enumerate(matrices, 1)
            for entry, value in matrix.items()
        ]
        records = (dict(zip(columns, row, strict=True)) for row in rows)
        _write(basis, as_csv(columns, rows) if basis.lower().endswith(".csv") else json.dumps(list(records)))
    _print(space, as_json)


def draw(
    source: NameOrFile,
    output: Annotated[str, Option("--output", "-o", metavar="FILE", help="An .svg or .png file.")],
    frame: Annotated[
        int | None, Option(metavar="N", help="The frame's number, as frame and show list it.")
    ] = None,
    *,
    framing: Framing,
    as_json: AsJson = False,
    reading: ReadingOptions,
) -> None:
    """Draw a component beside its frame. Needs the plot extra."""
    from hyperfuse_core.drawing.canvas import check_target

    check_target(output)
    framed = file_or_stored(source, reading, framing).frames(settings())
    description = hyperfuse.draw(framed, output, frame=frame)
    print_json_or_text(as_json, {"output": output, "description": description}, description)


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
    from hyperfuse_core.paper.experiment import PAPER_DEGREES, PAPER_VERTICES, Point, experiment

    suffix = None if output is None else Path(output).suffix.lower()
    if suffix in (".png", ".svg"):
        check_target(str(output))
    elif suffix not in (None, ".csv"):
        raise InputError(f"--output must end in .csv, .png or .svg, not {output!r}.")
    points = experiment(
        vertices=_numbers("--vertices", vertices, int) or PAPER_VERTICES,
        degrees=_numbers("--degrees", degrees, float) or PAPER_DEGREES,
        edge_size=edge_size,
        runs=runs,
        seed=seed,
    )
    csv.writer(table := io.StringIO(), lineterminator="\n").writerows([Point._fields, *points])
    if as_json:
        print_json({"points": [point._asdict() for point in points]})
    elif as_csv:
        print_result(table.getvalue().rstrip())
    else:
        reductions = {point[:2]: Number(f"{point.reduction:.2f}") for point in points}
        sizes, means = (list(dict.fromkeys(column)) for column in zip(*reductions, strict=True))
        rows = [[size, *(reductions[size, mean] for mean in means)] for size in sizes]
        print_table(["vertices \\ degree", *map(str, means)], rows)
    if suffix == ".csv":
        _write(str(output), table.getvalue())
    elif output is not None:
        plot_experiment(points, output)
        print_message(f"Wrote {output}.")


def _print(answer: Any, as_json: bool) -> None:
    """Print something that has both a `to_dict` and a `str`."""
    if as_json:
        print_json(answer.to_dict())
    else:
        print_result(str(answer))


def _write(path: str, text: str) -> None:
    from hyperfuse_core.formats.text.atomic import replacing

    with replacing(Path(path)) as file:
        file.write(text.encode())
    print_message(f"Wrote {path}.")


def _numbers(flag: str, given: list[str] | None, convert: Callable[[str], Item]) -> list[Item]:
    """Return the numbers of a flag that may be repeated, and may list several each time."""
    try:
        return [convert(item) for items in given or [] for item in items.split(",")]
    except ValueError as error:
        typed = " ".join(given or [])
        raise InputError(f"{flag} takes numbers with commas between them, not {typed!r}.") from error
