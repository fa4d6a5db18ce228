"""The two ways in which a table holds a hypergraph: a row a hyperedge, or a row a membership."""

import csv
from collections.abc import Sequence
from typing import Any

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import grouped, memberships
from hyperfuse_core.formats.doubts import FRACTION
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.tables.cells import id_texts
from hyperfuse_core.formats.tables.table import Column, Table, folded
from hyperfuse_core.formats.text.tokens import numbered, numbering
from hyperfuse_core.hypergraph import Annotations, Hypergraph, Reading, Record

_OWN_HEADER = ["hyperedge", "vertex", "multiplicity"]


def from_table(table: Table, options: Options) -> Hypergraph:
    if not table.numbers:
        hint = " If the header is itself a hyperedge, give --no-header." if table.unit == "line" else ""
        raise InputError(f"There is nothing to frame: the table has no rows.{hint}")
    if options.edge_column is not None and options.vertex_column is not None:
        return _by_membership(
            table, table.find(str(options.edge_column)), table.find(str(options.vertex_column))
        )
    if options.columns is not None:
        picks = [_pick(table, item) for item in column_items(options.columns)]
        return _by_edge(table, [(at, kind, table.column(at)) for at, kind in picks])
    if is_own_header(table.names):
        return _by_membership(table, 0, 1)
    columns = _all_columns(table)
    _doubt_all_columns(table, columns)
    return _by_edge(table, [(at, None, column) for at, column in columns.items()])


def membership_table(hypergraph: Hypergraph) -> dict[str, list[Any]]:
    """A row a membership. An empty hyperedge or an isolated vertex has a row with the other cell empty."""
    edges, vertices = id_texts(hypergraph.edge_ids, "A table"), id_texts(hypergraph.vertex_ids, "A table")
    rows: list[tuple[Any, Any, Any]] = [
        (edges[edge], vertices[vertex], count) for edge, vertex, count in memberships(hypergraph)
    ]
    width = 3 if len(rows) < len(hypergraph.members) else 2
    degrees = np.bincount(hypergraph.members, minlength=len(vertices))
    rows += [(edges[at], None, None) for at in np.flatnonzero(np.diff(hypergraph.offsets) == 0).tolist()]
    rows += [(None, vertices[at], None) for at in np.flatnonzero(degrees == 0).tolist()]
    return {name: [row[at] for row in rows] for at, name in enumerate(_OWN_HEADER[:width])}


def is_own_header(names: Sequence[str]) -> bool:
    """Whether a table is laid out as `membership_table` lays it out."""
    return list(map(folded, names)) in (_OWN_HEADER, _OWN_HEADER[:2])


def column_items(columns: str | Sequence[str]) -> list[str]:
    """The items of `--columns`. One that holds a comma goes in double quotes."""
    if isinstance(columns, str):
        columns = next(csv.reader([" ".join(columns.splitlines())[:100_000]], skipinitialspace=True))
    items = [str(item).strip() for item in columns]
    if not items or not all(items):
        raise InputError("--columns must list column names, as in a,b,c or a=drug,b=drug,cell.")
    return items


def _pick(table: Table, item: str) -> tuple[int, str]:
    """The column and the kind of vertex meant by `name` or `name=kind`."""
    name, equals, kind = (part.strip() for part in item.rpartition("="))
    if not equals or item in table.names:
        at = table.find(item)
        return at, (table.names[at] or item) if item.isdigit() else item
    if not kind:
        raise InputError(f"--columns has {item!r}, with no kind after the =.")
    return table.find(name), kind


def _by_edge(table: Table, columns: Sequence[tuple[int, str | None, Column]]) -> Hypergraph:
    index, records, members = numbering(), {}, []
    for at, kind, column in columns:
        _note_empty_cells(table, at, column, "Each makes its hyperedge smaller.")
        vertices = numbered([f"{kind}:{id_}" for id_ in column.ids] if kind else column.ids, index)
        members.append(vertices[column.codes])
        if kind:
            for vertex, id_ in zip(vertices.tolist(), column.ids, strict=True):
                records[vertex] = Record(attrs={"kind": kind, "value": id_})
    if not index:
        raise InputError("There is nothing to frame: every cell of the chosen columns is empty.")
    rows = np.concatenate([column.rows for _, _, column in columns])
    offsets, joined = grouped(rows, np.concatenate(members), len(table.numbers))
    names = ", ".join(table.names[at] or str(at + 1) for at, _, _ in columns[:12])
    hypergraph = Hypergraph(
        vertex_ids=list(index),
        edge_ids=range(len(table.numbers)),
        offsets=offsets,
        members=joined,
        automatic_edge_ids=True,
        annotations=Annotations(vertices=records),
        reading=Reading(
            f"{table.description}, a row a hyperedge of the columns {names}{', ...' * (len(columns) > 12)}"
        ),
    )
    limits.check_storable(hypergraph, lambda edge: table.place(edge).capitalize())
    return hypergraph


def _by_membership(table: Table, edge_at: int, vertex_at: int) -> Hypergraph:
    if edge_at == vertex_at:
        raise InputError("--edge-column and --vertex-column must be two different columns.")
    edges, vertices = table.column(edge_at), table.column(vertex_at)
    for row in edges.rows[1:][np.diff(edges.rows) == 0][:1].tolist():
        raise InputError(f"{table.place(row).capitalize()} has several hyperedges in one cell.")
    own = is_own_header(table.names)
    if not own:
        _note_empty_cells(table, edge_at, edges, "The vertex of such a row joins no hyperedge by it.")
        _note_empty_cells(table, vertex_at, vertices, "Such a row adds no vertex to its hyperedge.")
    row_edge = np.full(len(table.numbers), -1)
    row_edge[edges.rows] = edges.codes
    edge_of = row_edge[vertices.rows]
    _, firsts = np.unique(edge_of * len(vertices.ids) + vertices.codes, return_index=True)
    firsts = np.sort(firsts[edge_of[firsts] >= 0])
    counts = _multiplicities(table)[vertices.rows[firsts]] if own and len(table.names) == 3 else None
    offsets, members = grouped(edge_of[firsts], vertices.codes[firsts], len(edges.ids), counts)
    layout = f"a row a membership of {table.names[vertex_at]} in {table.names[edge_at]}"
    return Hypergraph(
        vertex_ids=vertices.ids,
        edge_ids=edges.ids,
        offsets=offsets,
        members=members,
        reading=Reading(f"{table.description}, {layout}"),
    )


def _multiplicities(table: Table) -> IntArray:
    column = table.column(2)
    for code, text in enumerate(map(str, column.ids)):
        if not (text.isdecimal() and 1 <= int(text) <= limits.MAX_MULTIPLICITY):
            raise InputError(
                f"{table.place(table.first_row(column, code)).capitalize()} has the multiplicity"
                f" {brief(text)}, not a whole number from 1 to {limits.MAX_MULTIPLICITY:,}."
            )
    counts = np.ones(len(table.numbers), np.int64)
    counts[column.rows] = np.array(list(map(int, column.ids)), np.int64)[column.codes]
    return counts


def _all_columns(table: Table) -> dict[int, Column]:
    """The columns that hold anything, but for the row numbers that pandas and R write under no name."""
    columns = {at: column for at in range(len(table.names)) if (column := table.column(at)).ids}
    if 0 in columns and not table.names[0] and len(columns[0].ids) == len(table.numbers):
        table.assume(
            "The first column has no name, and was left out as an index. --columns can pick it as 1."
        )
        del columns[0]
    return columns


def _doubt_all_columns(table: Table, columns: dict[int, Column]) -> None:
    if len(columns) == 1 and len(next(iter(columns.values())).rows) <= len(table.numbers):
        table.assume("There is one column, so nothing to frame. Try --delimiter, or --format edgelist.")
    if len(columns) >= 2:
        (edge_at, edges), (vertex_at, vertices), *others = columns.items()
        runs = np.count_nonzero(np.diff(edges.codes)) + 1
        if not others or (
            runs == len(edges.ids) <= len(edges.codes) / 1.5 and _all_distinct(edges, vertices)
        ):
            table.assume(
                "Each row was read as a hyperedge. If a row is a membership, give"
                f" --edge-column {table.names[edge_at]!r} --vertex-column {table.names[vertex_at]!r}."
            )
    for at, column in columns.items():
        if any(FRACTION.fullmatch(str(id_)) for id_ in column.ids[:20]):
            table.assume(
                f"The column {table.names[at]!r} looks like measurements, but each of its values was read"
                " as a vertex. Pick the columns that hold vertices with --columns."
            )
            break


def _all_distinct(first: Column, second: Column) -> bool:
    """Whether no two rows agree in both columns."""
    if not np.array_equal(first.rows, second.rows):
        return False
    return len(np.unique(first.codes.astype(np.int64) * len(second.ids) + second.codes)) == len(first.codes)


def _note_empty_cells(table: Table, at: int, column: Column, consequence: str) -> None:
    empty = np.flatnonzero(np.bincount(column.rows, minlength=len(table.numbers)) == 0)
    if len(empty):
        table.assume(
            f"The column {table.names[at]!r} has empty cells, the first at {table.place(int(empty[0]))}"
            f" ({len(empty):,} in all). {consequence}"
        )
