"""The `frame` command: the frames of a file or of a query, with nothing stored."""

import shlex
from functools import partial
from typing import Annotated, Any

from typer import Exit, Option

import hyperfuse
from hyperfuse.cli.flags import AsJson, Dask, Framing, MemoryBudget, ReadingOptions
from hyperfuse.cli.inputs import file_or_query, how_it_was_read, refuse_overwriting, settings
from hyperfuse.cli.output import print_json, print_message
from hyperfuse.cli.query_flags import FileOrQuery, QueryFlags
from hyperfuse.cli.spelling import as_flag
from hyperfuse.cli.summary import finding_with_notes, names_in, print_summary, report_refusals
from hyperfuse_core.messages import NamedOption

Output = Annotated[
    str | None,
    Option(
        "--output",
        "-o",
        metavar="OUT",
        help="Write each vertex's class (.csv, .xlsx, .parquet) or the frames (.json, .txt).",
    ),
]


def frame(
    file: FileOrQuery = None,
    output: Output = None,
    *,
    query_flags: QueryFlags,
    framing: Framing,
    memory_budget: MemoryBudget = None,
    dask: Dask = None,
    as_json: AsJson = False,
    reading: ReadingOptions,
) -> None:
    """Find what fuses in a file, with no database, or in a query's rows."""
    from hyperfuse_core.export.write import output_format

    used, source = settings(memory_budget, dask), query_flags.source(file, reading)
    if output is not None:
        output_format(output)
        refuse_overwriting([file, query_flags.query_file], {"--output": output})
    given = file_or_query(source, reading, framing)
    result = given.frames(used)
    report = result.to_dict()
    finding = finding_with_notes(given, report)
    if output is not None:
        hyperfuse.write(result, output)
    if output != "-":
        origin = how_it_was_read(file, given.hypergraph)
        if as_json:
            print_message(origin)
            print_json(report)
        else:
            flags = reading | framing._asdict()
            typed = _as_typed(shlex.quote(file) if file else query_flags.as_typed(), flags)
            print_summary(report, finding, partial(names_in, given.hypergraph), typed, origin)
        if output is not None:
            print_message(f"Wrote {output}.")
    if report_refusals(report):
        raise Exit(1)


def _as_typed(source: str, options: dict[str, Any]) -> str:
    """Return the source and the options that were given, to be pasted into another command."""
    flags = [as_flag(NamedOption(name, value)) for name, value in options.items() if value is not None]
    return " ".join([source, *flags])
