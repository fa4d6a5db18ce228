"""Commands that read what is stored."""

import csv
import shlex
import sys
from functools import partial
from typing import Annotated, Any

from typer import Argument, Exit, Option

from hyperfuse.cli.inputs import opened_store
from hyperfuse.cli.options import AsJson, MemoryBudget, Name
from hyperfuse.cli.output import cell, print_json, print_table, say, tell
from hyperfuse.cli.summary import print_frames, report_refusals
from hyperfuse_core.errors import InputError
from hyperfuse_core.wording import counted


def list_(as_json: AsJson = False) -> None:
    """List the stored hypergraphs."""
    with opened_store() as store:
        found = store.hypergraphs()
    if as_json:
        print_json([info.to_dict() for info in found])
    elif not found:
        say("No hypergraph is stored yet. Try hyperfuse load, hyperfuse attach or hyperfuse demo.")
    else:
        print_table(
            ("name", "state", "vertices", "hyperedges", "frames", "classes", "computed"),
            [
                (
                    *(
                        info.name,
                        info.state,
                        info.vertex_count,
                        info.edge_count,
                        info.frame_count,
                        info.class_count,
                    ),
                    f"{info.computed_at.astimezone():%Y-%m-%d %H:%M:%S}" if info.computed_at else "never",
                )
                for info in found
            ],
        )
        for info in found:
            if info.error:
                say(f"{info.name}: {info.error}")


def show(name: Name, as_json: AsJson = False) -> None:
    """Show the frames stored for a hypergraph."""
    with opened_store() as store:
        report, info = store.show(name), store.info(name)
        if as_json:
            print_json(report)
        elif info.computed_at:
            from hyperfuse.store.store import engine_of

            print_frames(report, partial(engine_of(store).vertex_names, name))
    if not report_refusals(report) and info.error:
        say(f"These are the last good frames. {info.error}")
    elif info.computed_at is None:
        say(f"{name!r} has no frames yet. To compute them: hyperfuse recompute {shlex.quote(name)}")


def query(
    cypher: Annotated[
        str | None, Argument(metavar="[CYPHER-OR-NAME]", help="With none, lists the library.")
    ] = None,
    param: Annotated[
        list[str] | None, Option("--param", "-p", metavar="KEY=VALUE", help="A parameter.")
    ] = None,
    write: Annotated[bool, Option("--write", help="Allow changes to the database.")] = False,
    as_csv: Annotated[bool, Option("--csv", help="Print the result as CSV.")] = False,
    as_json: AsJson = False,
) -> None:
    """Run Cypher, or a query from the library. - reads the Cypher from standard input."""
    if as_csv and as_json:
        raise InputError("Choose one of --csv and --json.")
    if cypher is None:
        return _list_library(as_json)
    parameters = _parameters(param or [])
    with opened_store() as store:
        rows = store.query(sys.stdin.read() if cypher == "-" else cypher, parameters, write=write)
    if as_json:
        print_json(rows)
    elif as_csv:
        from hyperfuse_core.formats.tables.cells import csv_cell

        lines = [rows.columns, *(row.values() for row in rows)]
        csv.writer(sys.stdout).writerows([csv_cell(cell(value)) for value in line] for line in lines)
    elif not rows:
        say("No rows." if rows.columns else "Done.")
    elif len(rows) == len(rows.columns) == 1:
        tell(cell(rows[0][rows.columns[0]]))
    else:
        print_table(rows.columns, [list(row.values()) for row in rows])
    return None


def verify(name: Name, memory_budget: MemoryBudget = None, as_json: AsJson = False) -> None:
    """Check what is stored against a fresh computation."""
    with opened_store(memory_budget) as store:
        verdict = store.verify(name)
    if as_json:
        print_json(verdict.to_dict())
    elif verdict.ok:
        tell(f"{name}: everything stored matches a fresh computation.")
    else:
        tell(f"{name}: {counted(verdict.difference_count, 'difference')} from a fresh computation.")
        for difference in verdict.differences:
            tell(f"  {difference}")
        if untold := verdict.difference_count - len(verdict.differences):
            tell(f"  ... and {untold:,} more.")
    raise Exit(0 if verdict.ok else 1)


def export(
    name: Name,
    output: Annotated[
        str, Option("--output", "-o", metavar="FILE", help=".json (HIF), .txt, .csv, .xlsx or .parquet.")
    ],
    frames: Annotated[
        bool, Option("--frames", help="Write the frames; in a table, each vertex's class.")
    ] = False,
    format_: Annotated[
        str | None, Option("--format", metavar="NAME", help="If not by the extension.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Write a stored hypergraph, or its frames, to a file."""
    from hyperfuse_core.formats.write import output_format, write

    chosen = output_format(output, format_)
    with opened_store() as store:
        write(store.frames(name) if frames else store.read(name), output, format=chosen)
    if output != "-" and as_json:
        print_json({"name": name, "output": output, "format": chosen})
    elif output != "-":
        say(f"Wrote {output}.")


def _parameters(given: list[str]) -> dict[str, Any]:
    from hyperfuse.store.views.query import Typed

    for pair in given:
        if "=" not in pair[1:]:
            raise InputError(f"--param takes KEY=VALUE, not {pair!r}.")
    return {key: Typed(value) for key, _, value in (pair.partition("=") for pair in given)}


def _list_library(as_json: bool) -> None:
    from dataclasses import asdict

    from hyperfuse_cypher.library import queries

    library = queries().values()
    if as_json:
        print_json([asdict(each) for each in library])
        return
    for each in library:
        usage = [
            f"--param {one.name}=..." if one.required else f"[--param {one.name}=...]"
            for one in each.parameters
        ]
        tell(f"{each.name} {' '.join(usage)}\n    {each.purpose}")
