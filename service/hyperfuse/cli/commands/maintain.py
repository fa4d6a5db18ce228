"""Commands that change a stored hypergraph: `recompute` and `drop`."""

import sys
from typing import Annotated

from typer import Exit, Option, confirm

from hyperfuse.cli.flags import AsJson, Dask, Framing, MemoryBudget, Name, NameOrAll
from hyperfuse.cli.inputs import opened_store, say_where_written
from hyperfuse.cli.output import print_json, print_json_or_text, print_message
from hyperfuse.cli.run_report import exit_if_failed, print_run
from hyperfuse.cli.spelling import with_flags
from hyperfuse.errors import UnavailableError
from hyperfuse_core.errors import HyperfuseError, InputError


def recompute(
    name: NameOrAll = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Report the difference, and write nothing.")] = False,
    from_scratch: Annotated[
        bool, Option("--from-scratch", help="Solve every component again, trusting no stored result.")
    ] = False,
    *,
    framing: Framing,
    memory_budget: MemoryBudget = None,
    dask: Dask = None,
    as_json: AsJson = False,
) -> None:
    """Bring stored frames up to date.

    A hypergraph remembers --min-size, --sizes and --name-property.
    """
    runs, failed = [], False
    with opened_store(memory_budget, dask) as store:
        names = [info.name for info in store.hypergraphs()] if name is None else [name]
        for each in names:
            try:
                run = store.recompute(each, dry_run=dry_run, from_scratch=from_scratch, **framing._asdict())
            except (InputError, UnavailableError):
                raise
            except HyperfuseError as error:
                print_message(f"Error: {with_flags(error)}")
                failed = True
            else:
                runs.append(run)
                if not as_json:
                    print_run(run)
        if runs and not dry_run:
            say_where_written(store)
    if as_json and (runs or name is None):
        print_json([run.to_dict() for run in runs] if name is None else runs[0].to_dict())
    elif not names:
        print_message("No hypergraph is stored yet.")
    exit_if_failed(*runs)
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
        if frames_only or name in attached:
            what = f"the frames of {name!r}"
        else:
            what = f"{name!r} with its vertices, hyperedges and frames"
        if not yes:
            store.info(name)  # an unknown name needs no question
            if sys.stdin is None or not sys.stdin.isatty():
                raise InputError(f"This would remove {what}. Add --yes to go ahead.")
            confirm(f"Remove {what}?", abort=True, err=True)
        store.drop(name, frames_only=frames_only, schema=schema)
        print_json_or_text(as_json, {"name": name, "framesOnly": frames_only}, f"Removed {what}.")
        say_where_written(store)
