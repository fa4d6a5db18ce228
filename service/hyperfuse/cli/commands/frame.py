"""The `frame` command: the frames of a file or of a query, with nothing stored."""

import shlex
from functools import partial
from typing import Annotated, Any

from typer import Exit, Option

from hyperfuse.cli.flags import (
    AsJson,
    Dask,
    MemoryBudget,
    MinSize,
    NameProperty,
    ReadingOptions,
    SizesOption,
)
from hyperfuse.cli.inputs import (
    from_file,
    from_query,
    how_it_was_read,
    note_small_edges,
    refuse_overwriting,
    settings,
)
from hyperfuse.cli.output import print_json, print_message
from hyperfuse.cli.query_flags import FileOrQuery, Param, Query, QueryFile, QueryFlags, QueryTimeout
from hyperfuse.cli.spelling import as_flag
from hyperfuse.cli.summary import names_in, note_together, print_summary, report_refusals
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
    query: Query = None,
    query_file: QueryFile = None,
    param: Param = None,
    query_timeout: QueryTimeout = None,
    min_size: MinSize = None,
    sizes: SizesOption = None,
    name_property: NameProperty = None,
    memory_budget: MemoryBudget = None,
    dask: Dask = None,
    as_json: AsJson = False,
    *,
    reading: ReadingOptions,
) -> None:
    """Find what fuses in a file, with no database, or in a query's rows."""
    from hyperfuse_core.export.write import output_format, write
    from hyperfuse_core.findings import Finding

    used, query_flags = settings(memory_budget, dask), QueryFlags(query, query_file, param, query_timeout)
    cypher = query_flags.source_query(file, reading)
    if output is not None:
        output_format(output)
        refuse_overwriting([file, query_file], {"--output": output})
    framing = min_size, sizes, name_property
    given = from_query(cypher, *framing) if cypher else from_file(str(file), reading, *framing)
    result = given.frames(used)
    report = result.to_dict()
    finding = Finding.of(report, min_size=given.min_size)
    note_small_edges(given.hypergraph, given.min_size)
    note_together(finding)
    if output is not None:
        write(result, output)
    if output != "-":
        origin = how_it_was_read(file, given.hypergraph)
        if as_json:
            print_message(origin)
            print_json(report)
        else:
            flags = reading | {"min_size": min_size, "sizes": sizes, "name_property": name_property}
            print_summary(
                report,
                finding,
                partial(names_in, given.hypergraph),
                _as_typed(shlex.quote(file) if file else query_flags.as_typed(), flags),
                origin,
            )
        if output is not None:
            print_message(f"Wrote {output}.")
    if report_refusals(report):
        raise Exit(1)


def _as_typed(source: str, options: dict[str, Any]) -> str:
    """Return the source and the options that were given, to be pasted into another command."""
    flags = [as_flag(NamedOption(name, value)) for name, value in options.items() if value is not None]
    return " ".join([source, *flags])
