"""Commands about following edits: `changes`, `wait`, and `journal install`, `remove` and `status`."""

import shlex
from typing import Annotated

import typer

import hyperfuse
from hyperfuse.cli.columns import Listing, clock_time, print_table
from hyperfuse.cli.flags import AsJson, Name, NameOrAll
from hyperfuse.cli.inputs import engine_of, moment, opened_store, say_where_written
from hyperfuse.cli.output import print_json, print_message, print_paragraph
from hyperfuse.cli.summary import size_cell
from hyperfuse_core.ids import Id, labelled
from hyperfuse_core.wording import counted

journal = typer.Typer(
    no_args_is_help=True, help="Manage the change journal on a Neo4j of your own.", rich_markup_mode=None
)


def changes(
    name: Name,
    since: Annotated[
        str | None,
        typer.Option(
            metavar="TIME", help="A time like 2026-01-31T14:00 or 14:00, or an age like 30m, 2h or 7d."
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List what recent runs did to classes, newest first."""
    start = None if since is None else moment(since)
    with opened_store() as store:
        found = store.changes(name, since=start)
        if as_json:
            print_json([change.to_dict() for change in found])
        elif found:
            ids = {vertex for change in found for part in change.vertices for vertex in part}
            names = engine_of(store).vertex_names(name, list(ids))
            print_table(("at", "edge size", "change", "vertices"), [_row(each, names) for each in found])
        else:
            when = " since then" if since else ""
            print_message(f"No change to the classes of {name!r} is recorded{when}.")
        _say_changes_left_out([run for run in store.runs(name) if start is None or run.started_at >= start])


def wait(
    name: NameOrAll = None,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="When to give up, with exit status 1.")
    ] = 600,
    as_json: AsJson = False,
) -> None:
    """Wait until the frames hold every edit that has been committed."""
    with opened_store() as store:
        store.wait(name, timeout=timeout)
        if as_json and name:
            print_json(store.info(name).to_dict())
        elif as_json:
            print_json([each.to_dict() for each in store.hypergraphs()])


@journal.command()
def install(as_json: AsJson = False) -> None:
    """Let `serve` follow edits at once, through an APOC trigger."""
    with opened_store() as store:
        _print_status(store.install_journal(), as_json)
        say_where_written(store)


@journal.command()
def remove(as_json: AsJson = False) -> None:
    """Remove the trigger and its entries."""
    with opened_store() as store:
        _print_status(store.remove_journal(), as_json)
        say_where_written(store)


@journal.command()
def status(as_json: AsJson = False) -> None:
    """Say whether the journal is available, installed and in use."""
    with opened_store() as store:
        _print_status(store.journal_status(), as_json)


def _print_status(found: "hyperfuse.JournalStatus", as_json: bool) -> None:
    if as_json:
        print_json(found.to_dict())
    else:
        print_paragraph(found.message)


def _say_changes_left_out(runs: "list[hyperfuse.Run]") -> None:
    """Say how many changes of these runs, which come newest first, were counted but not kept."""
    if partly_kept := [run for run in runs if run.change_count > len(run.changes)]:
        count, oldest = sum(run.change_count - len(run.changes) for run in partly_kept), partly_kept[-1]
        print_message(
            f"Not shown: {counted(count, 'more change')}, as only the largest of a run are kept. For every"
            f" class that changed: hyperfuse classes {shlex.quote(oldest.name)}"
            f" --since {oldest.started_at.astimezone():%Y-%m-%dT%H:%M:%S}"
        )


def _row(change: "hyperfuse.Change", names: dict[Id, str | None]) -> tuple[str, ...]:
    """Return a row of the table. It has + between parts that merged, and | between those that split."""
    parts = []
    for size, vertices in zip(change.sizes, change.vertices, strict=True):
        shown = Listing([labelled(vertex, names.get(vertex)) for vertex in vertices], size)
        parts.append(shown.first(size) if vertices else counted(size, "vertex"))
    if unlisted := change.part_count - len(parts):
        parts.append(counted(unlisted, "more class"))
    separator = " | " if change.kind == "split" else " + "
    return clock_time(change.at), size_cell(change.edge_size), change.kind, separator.join(parts)
