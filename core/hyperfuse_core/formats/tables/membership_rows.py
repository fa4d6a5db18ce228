"""The layout in which a row is a membership: one column holds the hyperedge, and another the vertex."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import grouped, memberships
from hyperfuse_core.formats.tables.attributes import table_hypergraph
from hyperfuse_core.formats.tables.cell_notes import note_empty_cells, note_odd_ids
from hyperfuse_core.formats.tables.cells import cell_count, id_texts
from hyperfuse_core.formats.tables.layout_advice import advise_on_memberships
from hyperfuse_core.formats.tables.table import Column, Table, folded
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.messages import option
from hyperfuse_core.wording import counted

_OWN_HEADER = ["hyperedge", "vertex", "multiplicity"]


def from_membership_rows(table: Table) -> Hypergraph:
    """Return the hypergraph whose memberships are the rows."""
    options, own = table.options, is_own_header(table.names)
    edge_at, vertex_at = table.find(str(options.edge_column)), table.find(str(options.vertex_column))
    if edge_at == vertex_at:
        raise InputError(f"{option('edge_column')} and {option('vertex_column')} need two different columns.")
    edges, vertices = table.column(edge_at), table.column(vertex_at)
    row_edge = table.row_codes(edges)
    if options.fill_down:
        row_edge = row_edge[np.maximum.accumulate(np.where(row_edge >= 0, np.arange(len(row_edge)), 0))]
    if not own:
        _note_gaps(table, edges, vertices, row_edge)
        note_odd_ids(table, [edges, vertices])
    joined = row_edge[vertices.rows] >= 0
    rows, codes = vertices.rows[joined], vertices.codes[joined]
    keys = row_edge[rows] * len(vertices.ids) + codes
    _, firsts, membership = np.unique(keys, return_index=True, return_inverse=True)
    counts = _multiplicities(table, rows, firsts, membership)
    if not own:
        advise_on_memberships(table, edges, vertices)
    order = np.argsort(firsts)
    firsts = firsts[order]
    incidence = grouped(row_edge[rows[firsts]], codes[firsts], len(edges.ids), counts[order])
    layout = f"a row a membership of {table.reference(vertex_at)} in {table.reference(edge_at)}"
    return table_hypergraph(table, layout, vertices.ids, edges.ids, incidence, [vertices], row_edge)


def membership_table(hypergraph: Hypergraph) -> dict[str, list[Any]]:
    """Return columns with a row for each membership, each empty hyperedge and each isolated vertex."""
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
    """Return whether a table is laid out as `membership_table` lays it out."""
    return list(map(folded, names)) in (_OWN_HEADER, _OWN_HEADER[:2])


def _note_gaps(table: Table, edges: Column, vertices: Column, row_edge: IntArray) -> None:
    filled_down = table.options.fill_down
    if len(alone := np.unique(vertices.rows[row_edge[vertices.rows] < 0])):
        advice = f" If it belongs to the one above, give {option('fill_down', True)}." * (not filled_down)
        table.assume(
            f"The column {table.reference(edges.at)!r} is empty in {counted(len(alone), 'row')}, the first at"
            f" {table.place(int(alone[0]))}. The vertex of such a row joins no hyperedge by it.{advice}"
        )
    if not filled_down:  # where a hyperedge may have a row to itself, above its members
        note_empty_cells(table, [vertices], "Such a row adds no vertex to its hyperedge.")


def _multiplicities(table: Table, rows: IntArray, firsts: IntArray, membership: IntArray) -> IntArray:
    """Return each membership's multiplicity. `rows[i]` states `membership[i]`, first at `firsts[...]`."""
    if table.options.count_column is not None:
        column = table.column(table.find(table.options.count_column))
        note_empty_cells(table, [column], "Such a row counts once.")
        if len(again := np.setdiff1d(np.arange(len(rows)), firsts)):
            table.assume(
                f"The counts of a membership that is in several rows were added up, as at"
                f" {table.place(int(rows[again[0]]))} ({counted(len(again), 'row')} in all)."
            )
        return np.bincount(membership, _counts(table, column, 0)[rows], len(firsts)).astype(np.int64)
    stated = [at for at in table.free_columns() if folded(table.names[at]) == "multiplicity"]
    if not stated or not {"hyperedge", "vertex"} <= set(map(folded, table.names)):
        return np.ones(len(firsts), np.int64)
    table.used.add(stated[0])
    counts = _counts(table, table.column(stated[0]), 1)[rows]
    for row in rows[counts != counts[firsts][membership]][:1].tolist():
        raise table.fault("another multiplicity than an earlier row of the same membership", row, stated[0])
    return counts[firsts]


def _counts(table: Table, column: Column, least: int) -> IntArray:
    """Return the count in each row of a column, or 1 where it is empty."""
    values = list(map(cell_count, column.ids))
    for code in [code for code, value in enumerate(values) if value is None or value < least][:1]:
        raise InputError(
            f"{table.place(column.first_row(code)).capitalize()} has the multiplicity"
            f" {brief(column.ids[code])}, not a whole number from {least} to {limits.MAX_MULTIPLICITY:,}."
        )
    return np.array([*values, 1], np.int64)[table.row_codes(column)]
