"""The layout in which a row is a hyperedge, and each of its cells a member."""

from collections.abc import Sequence

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.builder import grouped
from hyperfuse_core.formats.tables.cell_notes import note_empty_cells, note_odd_ids
from hyperfuse_core.formats.tables.layout_advice import advise_on_layout
from hyperfuse_core.formats.tables.names import name_columns, vertex_names
from hyperfuse_core.formats.tables.table import Column, Table
from hyperfuse_core.formats.text.tokens import numbered, numbering
from hyperfuse_core.hypergraph import Annotations, Hypergraph, Reading, Record
from hyperfuse_core.messages import option
from hyperfuse_core.wording import listed


def from_hyperedge_rows(table: Table) -> Hypergraph:
    """Return a hyperedge for each row, of the columns that the options pick, or else of all."""
    options = table.options
    id_at = None if options.id_column is None else table.find(options.id_column)
    if options.columns is None:
        columns = _all_columns(table, {id_at, *name_columns(table)})
        kinds = [""] * len(columns)
        advise_on_layout(table, columns)
    else:
        picks = [_pick(table, item) for item in options.columns]
        columns, kinds = [table.column(at) for at, _ in picks], [kind for _, kind in picks]
    if not any(column.ids for column in columns):
        raise InputError("There is nothing to frame: every cell of the chosen columns is empty.")
    if options.header or options.columns:  # without a header, rows are expected to differ in length
        note_empty_cells(table, columns, "Each makes its hyperedge smaller.")
    note_odd_ids(table, columns)
    index, members = numbering(), []
    records: dict[int, Record] = {}
    for column, kind, names in zip(columns, kinds, vertex_names(table, columns), strict=True):
        vertices = numbered([f"{kind}:{id_}" for id_ in column.ids] if kind else column.ids, index)
        members.append(vertices[column.codes])
        if kind:
            for vertex, id_ in zip(vertices.tolist(), column.ids, strict=True):
                records.setdefault(vertex, Record(attrs={"kind": kind, "value": id_}))
        for code, name in names.items():
            records.setdefault(int(vertices[code]), Record(attrs={}))["attrs"].setdefault("name", name)
    rows = np.concatenate([column.rows for column in columns])
    layout = f"a row a hyperedge of the columns {listed([table.reference(each.at) for each in columns], 12)}"
    return row_hypergraph(table, list(index), rows, np.concatenate(members), layout, records)


def row_hypergraph(
    table: Table,
    vertex_ids: Sequence[str | int],
    rows: IntArray,
    vertices: IntArray,
    layout: str,
    records: dict[int, Record],
) -> Hypergraph:
    """Return the hypergraph in which row `rows[i]` has the member `vertices[i]`, with any `id_column`."""
    id_column, count = table.options.id_column, len(table.numbers)
    offsets, members = grouped(rows, vertices, count)
    hypergraph = Hypergraph(
        vertex_ids=vertex_ids,
        edge_ids=range(count) if id_column is None else table.row_ids(table.column(table.find(id_column))),
        offsets=offsets,
        members=members,
        automatic_edge_ids=id_column is None,
        annotations=Annotations(vertices=records),
        reading=Reading(f"{table.description}, {layout}"),
    )
    limits.check_storable(hypergraph, lambda edge: table.place(edge).capitalize())
    return hypergraph


def _pick(table: Table, item: str) -> tuple[int, str]:
    """Return the column and the kind of vertex meant by `name` or `name=kind`."""
    name, equals, kind = (part.strip() for part in item.rpartition("="))
    if not equals or item in table.names:
        at = table.find(item)
        return at, (table.names[at] or item) if item.isdigit() else item
    if not kind:
        raise InputError(f"{option('columns')} has {item!r}, with no kind after the =.")
    return table.find(name), kind


def _all_columns(table: Table, others: set[int | None]) -> list[Column]:
    """Return the columns that hold anything, but for `others` and the row numbers that pandas and R write."""
    columns = [table.column(at) for at in range(len(table.names)) if at not in others]
    columns = [column for column in columns if column.ids]
    unnamed = columns and columns[0].at == 0 and table.names[0] in ("", "Unnamed: 0")
    if unnamed and len(columns[0].ids) == len(table.numbers):
        if table.options.id_column is None:
            table.assume(
                f"The first column has no name, and was left out as an index."
                f" {option('columns')} can pick it as 1."
            )
        del columns[0]
    return columns
