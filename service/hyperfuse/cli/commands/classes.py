"""The `classes` command: list what fuses, or the outliers."""

from typing import Annotated, Any

from typer import Exit, Option

from hyperfuse.cli.columns import Listing, print_table
from hyperfuse.cli.commands.look import say_if_not_current
from hyperfuse.cli.flags import (
    AsCsv,
    AsJson,
    MemoryBudget,
    MinSize,
    NameOrFile,
    NameProperty,
    ReadingOptions,
    SizesOption,
    check_one_format,
)
from hyperfuse.cli.inputs import ToFrame, file_or_stored, is_file, note_small_edges, settings, store_holding
from hyperfuse.cli.output import print_csv, print_json, say
from hyperfuse.cli.summary import (
    listed_classes,
    names_in,
    note_together,
    report_refusals,
    size_cell,
)
from hyperfuse_core.ids import labelled

Row = dict[str, Any]  # a class, as --json prints it


def classes(
    source: NameOrFile,
    outliers: Annotated[
        bool, Option("--outliers", help="List what stays outside the large classes, where those hold most.")
    ] = False,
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
    if is_file(source, reading) or (min_size, sizes, name_property) != (None, None, None):
        given = file_or_stored(source, reading, min_size, sizes, name_property)
        rows, complete = _computed(given, outliers, memory_budget)
    else:
        with store_holding(source) as store:
            complete = say_if_not_current(info := store.info(source))
            stored = store.classes(source, outliers=outliers) if info.computed_at else []
        rows = [each.to_dict() for each in stored]
    if as_json:
        print_json(rows)
    elif as_csv:
        from hyperfuse.store.views.classes import CSV_COLUMNS, ClassMembers, csv_rows

        print_csv(CSV_COLUMNS, csv_rows(ClassMembers.model_construct(**row) for row in rows))
    elif rows:
        print_table(("edge size", "vertices", "members"), map(_table_row, rows))
    elif complete and outliers:
        say("There are no outliers. Those exist only where large classes hold most, but not all, vertices.")
    elif complete:
        say("Nothing fuses.")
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
        }
        for each in listed_classes(report, finding, outliers)
    ]
    return rows, not report_refusals(report)


def _table_row(row: Row) -> tuple[Any, ...]:
    members = Listing(list(map(labelled, row["members"], row["names"])), row["size"])
    return size_cell(row["edgeSize"]), row["size"], members
