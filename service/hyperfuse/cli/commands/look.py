"""Commands that read what is stored: `list`, `show`, `verify` and `export`."""

import math
import shlex
from functools import partial
from typing import Annotated

from typer import Exit, Option

import hyperfuse
from hyperfuse.cli.columns import clock_time, print_table
from hyperfuse.cli.flags import AsJson, MemoryBudget, Name
from hyperfuse.cli.inputs import engine_of, opened_store
from hyperfuse.cli.output import print_json, print_message, print_result
from hyperfuse.cli.summary import note_together, print_summary, report_refusals
from hyperfuse_core.findings import Finding
from hyperfuse_core.wording import counted

_UNITS = ("days", 86400), ("h", 3600), ("min", 60), ("s", 1)


def list_(as_json: AsJson = False) -> None:
    """List the stored hypergraphs, and how each is followed."""
    with opened_store() as store:
        found = store.hypergraphs()
    if as_json:
        print_json([info.to_dict() for info in found])
    elif not found:
        print_message("No hypergraph is stored yet. Try hyperfuse load, hyperfuse attach or hyperfuse demo.")
    else:
        rows = list(map(_list_row, found))
        print_table(list(rows[0]), [list(row.values()) for row in rows])
        for info in found:
            if info.error:
                print_message(f"{info.name}: {info.error}")


def show(name: Name, as_json: AsJson = False) -> None:
    """Say what the frames of a stored hypergraph show."""
    from hyperfuse.store.views.finding import vertex_noun

    with opened_store() as store:
        report, info = store.show(name), store.info(name)
        if as_json:
            print_json(report)
        elif info.computed_at:
            finding = Finding.of(report, min_size=info.min_size, noun=vertex_noun(info))
            note_together(finding)
            print_summary(report, finding, partial(engine_of(store).vertex_names, name), shlex.quote(name))
    if not report_refusals(report):
        say_if_not_current(info)


def say_if_not_current(info: "hyperfuse.HypergraphInfo") -> bool:
    """Say so if a hypergraph has no frames yet, or if its last run failed. Returns whether all is well."""
    if info.error:
        print_message(f"These are the last good frames. {info.error}")
    elif info.computed_at is None:
        print_message(
            f"{info.name!r} has no frames yet. To compute them: hyperfuse recompute {shlex.quote(info.name)}"
        )
    return not info.error and info.computed_at is not None


def verify(name: Name, memory_budget: MemoryBudget = None, as_json: AsJson = False) -> None:
    """Check what is stored against a fresh computation."""
    with opened_store(memory_budget) as store:
        verdict = store.verify(name)
    if as_json:
        print_json(verdict.to_dict())
    elif verdict.ok:
        print_result(f"{name}: everything stored matches a fresh computation.")
    else:
        print_result(f"{name}: {counted(verdict.difference_count, 'difference')} from a fresh computation.")
        for difference in verdict.differences:
            print_result(f"  {difference}")
        if untold := verdict.difference_count - len(verdict.differences):
            print_result(f"  ... and {untold:,} more.")
    if not verdict.ok:
        print_message(f"To compute it all again: hyperfuse recompute {shlex.quote(name)} --from-scratch")
        raise Exit(1)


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
    from hyperfuse_core.export.write import output_format, write

    chosen = output_format(output, format_)
    with opened_store() as store:
        write(store.frames(name) if frames else store.read(name), output, format=chosen)
    if output != "-" and as_json:
        print_json({"name": name, "output": output, "format": chosen})
    elif output != "-":
        print_message(f"Wrote {output}.")


def _list_row(info: "hyperfuse.HypergraphInfo") -> dict[str, object]:
    return {
        "name": info.name,
        "state": info.state,
        "vertices": info.vertex_count,
        "hyperedges": info.edge_count,
        "followed by": info.followed_by or "nothing",
        "stale": _at_most(info.stale_seconds),
        "lag": "unknown" if info.lag_seconds is None else f"{round(info.lag_seconds, 1):,g} s",
        "frames": info.frame_count,
        "classes": info.class_count,
        "computed": clock_time(info.computed_at) if info.computed_at else "never",
    }


def _at_most(seconds: float | None) -> str:
    """Return a bound on a time, rounded up to a whole number of the largest unit that it holds twice."""
    if seconds is None:
        return "unknown"
    unit, length = next((each for each in _UNITS if seconds >= 2 * each[1]), _UNITS[-1])
    return f"≤ {max(math.ceil(seconds / length), 1):,} {unit}"
