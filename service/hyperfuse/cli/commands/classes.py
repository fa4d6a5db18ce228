"""The `classes` command: list what fuses, or the outliers."""

from typing import Annotated, Any

from typer import Argument, Exit, Option

from hyperfuse.cli.columns import Listing, print_table
from hyperfuse.cli.commands.look import say_if_not_current
from hyperfuse.cli.flags import AsCsv, AsJson, Framing, MemoryBudget, ReadingOptions, check_one_format
from hyperfuse.cli.inputs import ToFrame, file_or_stored, is_file, moment, settings, store_holding
from hyperfuse.cli.output import print_csv, print_json, print_message
from hyperfuse.cli.query_flags import QueryFlags
from hyperfuse.cli.summary import finding_with_notes, names_in, numbered_classes, report_refusals, size_cell
from hyperfuse_core.errors import InputError
from hyperfuse_core.ids import labelled

Row = dict[str, Any]  # a class, as --json prints it


def classes(
    source: Annotated[
        str | None, Argument(metavar="[NAME-OR-FILE]", help="A file, or else a stored hypergraph.")
    ] = None,
    outliers: Annotated[
        bool, Option("--outliers", help="List what stays outside the large classes, where those hold most.")
    ] = False,
    since: Annotated[
        str | None,
        Option(
            metavar="TIME",
            help="List every stored class whose members changed since a time like 2026-01-31T14:00, or an age"
            " like 2h. Classes of one vertex are listed too.",
        ),
    ] = None,
    *,
    query_flags: QueryFlags,
    framing: Framing,
    memory_budget: MemoryBudget = None,
    as_csv: AsCsv = False,
    as_json: AsJson = False,
    reading: ReadingOptions,
) -> None:
    """List what fuses, largest class first, or the outliers."""
    check_one_format(as_csv, as_json)
    wanted = query_flags.source(source, reading)
    if isinstance(wanted, str) and not is_file(wanted, reading) and framing == Framing():
        rows, complete = _stored(wanted, outliers, since)
    elif since is None:
        rows, complete = _computed(file_or_stored(wanted, reading, framing), outliers, memory_budget)
    else:
        raise InputError(
            "--since lists stored classes, so it takes a hypergraph's name and no framing option."
        )
    if as_json:
        print_json(rows)
    elif as_csv:
        from hyperfuse.store.views.classes import CSV_COLUMNS, ClassMembers, csv_rows

        print_csv(CSV_COLUMNS, csv_rows(ClassMembers.model_construct(**row) for row in rows))
    elif rows:
        print_table(("edge size", "vertices", "members"), map(_table_row, rows))
    elif complete and since:
        print_message("No class has changed since then.")
    elif complete and outliers:
        print_message(
            "There are no outliers. Those exist only where large classes hold most, but not all, vertices."
        )
    elif complete:
        print_message("Nothing fuses.")
    raise Exit(0 if complete else 1)


def _stored(name: str, outliers: bool, since: str | None) -> tuple[list[Row], bool]:
    """Return a hypergraph's stored classes, and whether they are current."""
    start = None if since is None else moment(since)
    with store_holding(name) as store:
        is_current = say_if_not_current(info := store.info(name))
        stored = store.classes(name, outliers=outliers, since=start) if info.computed_at else []
    return [each.to_dict() for each in stored], is_current


def _computed(given: ToFrame, outliers: bool, memory_budget: str | None) -> tuple[list[Row], bool]:
    """Frame a hypergraph. Returns its classes, and whether every component was framed."""
    report = given.frames(settings(memory_budget)).to_dict()
    finding = finding_with_notes(given, report)
    rows = [
        {
            "key": each.number,
            "frame": each.frame,
            "edgeSize": each.edge_size,
            "size": len(each.members),
            "members": each.members,
            "names": list(names_in(given.hypergraph, each.members).values()),
            "changedAt": None,
        }
        for each in numbered_classes(report, finding, outliers)
    ]
    return rows, not report_refusals(report)


def _table_row(row: Row) -> tuple[Any, ...]:
    members = Listing(list(map(labelled, row["members"], row["names"])), row["size"])
    return size_cell(row["edgeSize"]), row["size"], members
