"""Frames of a file, with no database."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from hyperfuse.cli.inputs import advise_on_sizes, how_it_was_read, read_file
from hyperfuse.cli.options import AsJson, Dask, File, MemoryBudget, MinSize, Reading, reads_a_file
from hyperfuse.cli.output import print_json, say, tell
from hyperfuse.cli.summary import print_frames, report_refusals
from hyperfuse_core.errors import InputError

Output = Annotated[
    str | None,
    Option(
        "--output",
        "-o",
        metavar="OUT",
        help="Write each vertex's class (.csv, .xlsx, .parquet) or the frames (.json, .txt).",
    ),
]


@reads_a_file
def frame(
    file: File,
    output: Output = None,
    min_size: MinSize = 3,
    memory_budget: MemoryBudget = None,
    dask: Dask = None,
    as_json: AsJson = False,
    *,
    reading: Reading,
) -> None:
    """Compute the frames of a file, with no database."""
    from hyperfuse.cluster import dask_executor
    from hyperfuse.settings import load_settings
    from hyperfuse_core.formats.write import output_format, write
    from hyperfuse_core.framing.frame_list import frames
    from hyperfuse_core.hypergraph import find_vertex, vertex_name

    assert min_size is not None
    settings = load_settings(memory_budget=memory_budget, dask=dask)
    if output is not None:
        output_format(output)
        _refuse_overwriting(file, output)
    hypergraph = read_file(file, reading)
    with dask_executor(settings.dask) as executor:
        result = frames(
            hypergraph, min_size=min_size, executor=executor, memory_budget=settings.memory_budget
        )
    advise_on_sizes(hypergraph, min_size)
    report = result.to_dict()
    if output is not None:
        write(result, output)
    if output != "-":
        (say if as_json else tell)(how_it_was_read(file, hypergraph))
        if as_json:
            print_json(report)
        else:
            print_frames(
                report,
                lambda ids: {id_: vertex_name(hypergraph, find_vertex(hypergraph, id_)) for id_ in ids},
            )
        if output is not None:
            say(f"Wrote {output}.")
    if report_refusals(report):
        raise Exit(1)


def _refuse_overwriting(file: str, output: str) -> None:
    if Path(file).exists() and Path(output).exists() and Path(file).samefile(output):
        raise InputError(f"{output} is the file being read. Name another one with --output.")
