"""Commands that bring a hypergraph into the store: `load` and `attach`."""

import shlex
from contextlib import suppress
from typing import Annotated, Literal

from typer import Argument, Option

import hyperfuse
from hyperfuse.cli.flags import AsJson, Dask, Framing, MemoryBudget, ReadingOptions
from hyperfuse.cli.inputs import (
    engine_of,
    how_it_was_read,
    note_assumptions,
    note_small_edges,
    opened_store,
    say_where_written,
)
from hyperfuse.cli.output import note, print_json, print_message, print_result
from hyperfuse.cli.query_flags import FileOrQuery, QueryFlags
from hyperfuse.cli.run_report import exit_if_failed, print_run
from hyperfuse.cli.summary import note_together, print_finding, print_next_steps
from hyperfuse.errors import BusyError
from hyperfuse_core.errors import InputError
from hyperfuse_core.framing.options import checked_framing
from hyperfuse_core.wording import counted


def load(
    name: Annotated[str, Option("--name", metavar="NAME", help="The name to store it under.")],
    file: FileOrQuery = None,
    append: Annotated[bool, Option("--append", help="Add to the hypergraph of that name.")] = False,
    upsert: Annotated[
        bool, Option("--upsert", help="Add to it, with each hyperedge in place of one that has its id.")
    ] = False,
    replace: Annotated[
        bool, Option("--replace", help="Take the place of the hypergraph of that name.")
    ] = False,
    *,
    query_flags: QueryFlags,
    follow: Annotated[
        bool, Option("--follow", help="Remember the query, so that recompute, wait and serve run it again.")
    ] = False,
    framing: Framing,
    memory_budget: MemoryBudget = None,
    dask: Dask = None,
    as_json: AsJson = False,
    reading: ReadingOptions,
) -> None:
    """Store a file or a query's rows in Neo4j, and compute the frames."""
    from hyperfuse.store.engine import load_mode, settings_to_record

    source = query_flags.source(file, reading)
    cypher = None if isinstance(source, str) else source
    if follow and not cypher:
        raise InputError("--follow is for a query. Give --query or --query-file in place of the file.")
    mode, settings = load_mode(append, upsert, replace), settings_to_record(*framing)
    if not cypher:  # a file that cannot be read starts no database
        note_assumptions(hypergraph := hyperfuse.read(source, **reading))
    with opened_store(memory_budget, dask) as store:
        engine = engine_of(store)
        if cypher:
            note_assumptions(hypergraph := engine.read_query(name, cypher, mode, settings, follow))
        loaded, notes = engine.load(name, hypergraph, mode, settings, following=cypher if follow else None)
        assert loaded.run is not None
        for each in notes:
            note(each)
        note_small_edges(hypergraph, store.info(name).min_size)
        origin = how_it_was_read(file, hypergraph)
        if as_json:
            print_message(origin)
            print_json(loaded.to_dict())
        elif mode != "create":
            print_result(_what_changed(loaded))
        _report_first_run(store, loaded.run, as_json, origin)


def attach(
    name: Annotated[str, Argument(metavar="NAME", help="A new name for this part of your graph.")],
    vertex_label: Annotated[
        list[str], Option(metavar="LABEL", help="The vertices' label, like Person. May be repeated.")
    ],
    relationship: Annotated[
        list[str], Option(metavar="TYPE", help="The memberships' type, like ACTED_IN. May be repeated.")
    ],
    edge_label: Annotated[
        list[str], Option(metavar="LABEL", help="The hyperedges' label, like Movie. May be repeated.")
    ],
    direction: Annotated[
        Literal["vertex-to-edge", "edge-to-vertex", "either"] | None,
        Option(
            metavar="WAY",
            help="Which way memberships point: vertex-to-edge, edge-to-vertex or either. It is either by"
            " default, and must be given where a node could be on both sides.",
        ),
    ] = None,
    vertex_key: Annotated[
        str | None,
        Option(metavar="PROPERTY", help="A vertex's id. With none, the node itself is its identity."),
    ] = None,
    edge_key: Annotated[str | None, Option(metavar="PROPERTY", help="A hyperedge's id, likewise.")] = None,
    distinct: Annotated[
        bool, Option("--distinct", help="Count parallel relationships as one membership.")
    ] = False,
    *,
    framing: Framing,
    memory_budget: MemoryBudget = None,
    dask: Dask = None,
    as_json: AsJson = False,
) -> None:
    """Frame part of an existing graph, in place.

    Your nodes gain FUSED_INTO and MAPS_TO relationships, and nothing else. Those show up in untyped patterns,
    and make a plain DELETE need DETACH.
    """
    min_size, sizes = checked_framing(framing.min_size, framing.sizes)
    with opened_store(memory_budget, dask) as store:
        run = store.attach(
            name,
            vertex_label=vertex_label,
            relationship=relationship,
            edge_label=edge_label,
            vertex_key=vertex_key,
            edge_key=edge_key,
            direction=direction,
            distinct=distinct,
            name_property=framing.name_property,
            min_size=min_size,
            sizes=sizes,
        )
        if as_json:
            print_json(run.to_dict())
        _report_first_run(store, run, as_json)


def _what_changed(loaded: "hyperfuse.Loaded") -> str:
    """Return a sentence like "Added 1 vertex and 2 hyperedges; removed 1 hyperedge."."""
    kinds = ("vertex", loaded.changed_vertices), ("hyperedge", loaded.changed_edges)
    parts = []
    for verb in "added", "removed", "altered":
        if counts := [counted(getattr(each, verb), noun) for noun, each in kinds if getattr(each, verb)]:
            parts.append(f"{verb} {' and '.join(counts)}")
    return f"{'; '.join(parts).capitalize()}." if parts else "Nothing changed: this data was stored already."


def _report_first_run(
    store: "hyperfuse.Store", run: "hyperfuse.Run", as_json: bool, origin: str | None = None
) -> None:
    """Print what a load or an attachment found, unless JSON was printed, and say where it was written."""
    from hyperfuse.store.views.finding import read_finding

    finding = None
    with suppress(BusyError):  # a service is already writing newer frames, which is no fault of this run
        finding = read_finding(engine_of(store).database, run.name)
        note_together(finding)
    if not as_json:
        if finding:
            print_finding(finding, origin)
        print_run(run)
        if finding:
            name = shlex.quote(run.name)
            commands = [("the summary", f"show {name}"), ("what fuses", f"classes {name}")]
            print_next_steps(finding, commands if finding.fused_vertices else commands[:1])
    say_where_written(store)
    exit_if_failed(run)
