"""The `classes` command: list what fuses, or the outliers."""

from typing import Annotated, Any

from typer import Argument, Exit, Option

from hyperfuse.cli.columns import Listing, print_table
from hyperfuse.cli.commands.look import say_if_not_current
from hyperfuse.cli.flags import (
    AsCsv,
    AsJson,
    MemoryBudget,
    MinSize,
    NameProperty,
    ReadingOptions,
    SizesOption,
    check_one_format,
)
from hyperfuse.cli.inputs import (
    ToFrame,
    file_or_stored,
    from_query,
    is_file,
    moment,
    note_small_edges,
    settings,
    store_holding,
)
from hyperfuse.cli.output import print_csv, print_json, print_message
from hyperfuse.cli.query_flags import Param, Query, QueryFile, QueryFlags, QueryTimeout
from hyperfuse.cli.summary import (
    listed_classes,
    names_in,
    note_together,
    report_refusals,
    size_cell,
)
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
    query: Query = None,
    query_file: QueryFile = None,
    param: Param = None,
    query_timeout: QueryTimeout = None,
    min_size: MinSize = None,
    sizes: SizesOption = None,
    name_property: NameProperty = None,
    memory_budget: MemoryBudget = None,
    as_csv: AsCsv = False,
    as_json: AsJson = False,
    *,
    reading: ReadingOptions,
) -> None:
    """List what fuses, largest class first, or the outliers."""
    check_one_format(as_csv, as_json)
    cypher = QueryFlags(query, query_file, param, query_timeout).source_query(source, reading)
    name, framing = str(source), (min_size, sizes, name_property)
    if cypher or is_file(name, reading) or framing != (None, None, None):
        if since is not None:
            raise InputError(
                "--since lists stored classes, so it takes a hypergraph's name and no framing option."
            )
        given = from_query(cypher, *framing) if cypher else file_or_stored(name, reading, *framing)
        rows, complete = _computed(given, outliers, memory_budget)
    else:
        start = None if since is None else moment(since)
        with store_holding(name) as store:
            complete = say_if_not_current(info := store.info(name))
            stored = store.classes(name, outliers=outliers, since=start) if info.computed_at else []
        rows = [each.to_dict() for each in stored]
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


def _computed(given: ToFrame, outliers: bool, memory_budget: str | None) -> tuple[list[Row], bool]:
    """Frame a hypergraph. Returns its classes, and whether every component was framed."""
    from hyperfuse_core.findings import Finding

    report = given.frames(settings(memory_budget)).to_dict()
    finding = Finding.of(report, min_size=given.min_size)
    note_small_edges(given.hypergraph, given.min_size)
    note_together(finding)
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
        for each in listed_classes(report, finding, outliers)
    ]
    return rows, not report_refusals(report)


def _table_row(row: Row) -> tuple[Any, ...]:
    members = Listing(list(map(labelled, row["members"], row["names"])), row["size"])
    return size_cell(row["edgeSize"]), row["size"], members
