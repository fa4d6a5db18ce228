"""Commands that change what is stored."""

import shlex
import sys
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option, confirm

from hyperfuse.cli.inputs import advise_on_sizes, how_it_was_read, opened_store, read_file
from hyperfuse.cli.options import AsJson, Dask, File, MemoryBudget, MinSize, Name, Reading, reads_a_file
from hyperfuse.cli.output import print_json, say, tell
from hyperfuse.cli.summary import print_run
from hyperfuse_core.errors import HyperfuseError, InputError
from hyperfuse_core.wording import counted

if TYPE_CHECKING:
    from hyperfuse.store.db.reports import HypergraphInfo, Run


@reads_a_file
def load(
    file: File,
    name: Annotated[str, Option("--name", metavar="NAME", help="The name to store it under.")],
    append: Annotated[bool, Option("--append", help="Add to the hypergraph of that name.")] = False,
    replace: Annotated[
        bool, Option("--replace", help="Take the place of the hypergraph of that name.")
    ] = False,
    min_size: MinSize = None,
    memory_budget: MemoryBudget = None,
    dask: Dask = None,
    as_json: AsJson = False,
    *,
    reading: Reading,
) -> None:
    """Store a file in Neo4j, and compute its frames."""
    hypergraph = read_file(file, reading)
    (say if as_json else tell)(how_it_was_read(file, hypergraph))
    with opened_store(memory_budget, dask) as store:
        loaded = store.load(name, hypergraph, append=append, replace=replace, min_size=min_size)
        info = store.info(name)
    assert loaded.run is not None
    advise_on_sizes(hypergraph, info.min_size)
    if as_json:
        print_json(loaded.to_dict())
    else:
        _print_totals(loaded.run, info)
    _exit_if_failed(loaded.run)


def attach(
    name: Annotated[str, Argument(metavar="NAME", help="A new name for this part of your graph.")],
    vertex_label: Annotated[str, Option(metavar="LABEL", help="The label of the vertices, like Person.")],
    relationship: Annotated[str, Option(metavar="TYPE", help="The memberships' type, pointing either way.")],
    edge_label: Annotated[str, Option(metavar="LABEL", help="The label of the hyperedges, like Movie.")],
    vertex_key: Annotated[str, Option(metavar="PROPERTY", help="The property that is a vertex's id.")],
    edge_key: Annotated[str, Option(metavar="PROPERTY", help="The property that is a hyperedge's id.")],
    min_size: MinSize = 3,
    memory_budget: MemoryBudget = None,
    dask: Dask = None,
    as_json: AsJson = False,
) -> None:
    """Frame part of an existing graph, in place.

    Your nodes gain FUSED_INTO and MAPS_TO relationships, and nothing else. Those show up in untyped patterns,
    and make a plain DELETE need DETACH.
    """
    assert min_size is not None
    with opened_store(memory_budget, dask) as store:
        run = store.attach(
            name,
            vertex_label=vertex_label,
            relationship=relationship,
            edge_label=edge_label,
            vertex_key=vertex_key,
            edge_key=edge_key,
            min_size=min_size,
        )
        if as_json:
            print_json(run.to_dict())
        else:
            _print_totals(run, store.info(name))
    _exit_if_failed(run)


def recompute(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="By default, every hypergraph.")] = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Report the difference, and write nothing.")] = False,
    min_size: MinSize = None,
    memory_budget: MemoryBudget = None,
    dask: Dask = None,
    as_json: AsJson = False,
) -> None:
    """Bring stored frames up to date."""
    from hyperfuse.errors import UnavailableError

    runs, failed = [], False
    with opened_store(memory_budget, dask) as store:
        names = [info.name for info in store.hypergraphs()] if name is None else [name]
        for each in names:
            try:
                runs.append(run := store.recompute(each, dry_run=dry_run, min_size=min_size))
            except (InputError, UnavailableError):
                raise
            except HyperfuseError as error:
                say(f"Error: {error}")
                failed = True
            else:
                if not as_json:
                    print_run(run)
    if as_json and (runs or name is None):
        print_json([run.to_dict() for run in runs] if name is None else runs[0].to_dict())
    elif not names:
        say("No hypergraph is stored yet.")
    _exit_if_failed(*runs)
    raise Exit(int(failed))


def drop(
    name: Name,
    frames_only: Annotated[bool, Option("--frames-only", help="Keep the vertices and hyperedges.")] = False,
    schema: Annotated[
        bool, Option("--schema", help="With the last one, remove our indexes and constraints too.")
    ] = False,
    yes: Annotated[bool, Option("--yes", "-y", help="Do not ask first.")] = False,
    as_json: AsJson = False,
) -> None:
    """Remove a hypergraph or its frames. An attached graph is left as it was."""
    with opened_store() as store:
        attached = [info.name for info in store.hypergraphs() if info.attachment]
        only_ours = frames_only or name in attached
        what = (
            f"the frames of {name!r}" if only_ours else f"{name!r} with its vertices, hyperedges and frames"
        )
        if not yes:
            store.info(name)  # an unknown name needs no question
            if not sys.stdin.isatty():
                raise InputError(f"This would remove {what}. Add --yes to go ahead.")
            confirm(f"Remove {what}?", abort=True, err=True)
        store.drop(name, frames_only=frames_only, schema=schema)
    if as_json:
        print_json({"name": name, "framesOnly": frames_only})
    else:
        tell(f"Removed {what}.")


def _print_totals(run: "Run", info: "HypergraphInfo") -> None:
    print_run(run)
    tell(
        f"It has {counted(info.vertex_count, 'vertex')} and {counted(info.edge_count, 'hyperedge')},"
        f" with {counted(info.class_count, 'fusion class')} in {counted(info.frame_count, 'frame')}."
        f" To see them: hyperfuse show {shlex.quote(info.name)}"
    )


def _exit_if_failed(*runs: "Run") -> None:
    failed = [run for run in runs if run.error]
    for run in failed:
        say(f"Error in {run.name!r}: {run.error} Raise --memory-budget to frame more.")
    if failed:
        raise Exit(1)
