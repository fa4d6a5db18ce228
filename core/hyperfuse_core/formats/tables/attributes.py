"""What every layout ends with: names and attributes from other columns, and a note on those left unused."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from hyperfuse_core.arrays import IntArray, numbered, numbering
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import Incidence, Records, assembled
from hyperfuse_core.formats.options import LAYOUTS
from hyperfuse_core.formats.tables.arrow_cells import python_cells
from hyperfuse_core.formats.tables.cells import cell_attribute
from hyperfuse_core.formats.tables.table import Column, Table
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.ids import Id
from hyperfuse_core.messages import option
from hyperfuse_core.wording import listed


def table_hypergraph(
    table: Table,
    layout: str,
    vertex_ids: Sequence[Id],
    edge_ids: Sequence[Id] | None,
    incidence: Incidence,
    vertex_columns: Sequence[Column] = (),
    row_edges: IntArray | None = None,
    vertices: Records | None = None,
) -> Hypergraph:
    """Return the hypergraph whose offsets and members a layout has found.

    The codes of `vertex_columns` are the vertices in each row. `row_edges` has each row's hyperedge, or -1;
    by default a row is one. `vertices` holds any attributes that they already have.
    """
    vertices, edges = vertices or {}, Records()
    for item in table.options.name_column or ():
        for vertex, name in _names(table, item, vertex_columns):
            attributes_of(vertices, vertex).setdefault("name", name)
    for item in table.options.vertex_attributes or ():
        at, values, codes = _attribute(table, item)
        if table.options.columns and table.names[at] in ("kind", "value"):
            raise InputError(
                f"{option('columns')} sets the attribute {table.names[at]!r}. Rename that column."
            )
        owners, rows, _ = _vertices_of_values(table, "vertex_attributes", item, codes, vertex_columns)
        for vertex, code in dict(zip(owners.tolist(), codes[rows].tolist(), strict=True)).items():
            attributes_of(vertices, vertex)[table.names[at] or item] = values[code]
    for item in table.options.edge_attributes or ():
        at, values, codes = _attribute(table, item)
        owners = np.arange(len(codes)) if row_edges is None else row_edges
        rows = np.flatnonzero((codes >= 0) & (owners >= 0))
        firsts = _first_rows(owners[rows], rows)
        for clash in np.flatnonzero(codes[rows] != codes[firsts])[:1].tolist():
            row, first = rows[clash], firsts[clash]
            fault = f"{brief(values[codes[row]])}, but {table.place(first)} of the same hyperedge has"
            raise table.fault(f"{fault} {brief(values[codes[first]])}. A hyperedge takes one value", row, at)
        for edge, code in dict(zip(owners[rows].tolist(), codes[rows].tolist(), strict=True)).items():
            attributes_of(edges, edge)[table.names[at] or item] = values[code]
    _note_unused_columns(table)
    return assembled(
        f"{table.description}, {layout}",
        vertex_ids,
        incidence,
        edge_ids=edge_ids,
        place=(lambda edge: table.place(edge).capitalize()) if row_edges is None else None,
        vertices=vertices,
        edges=edges,
    )


def attributes_of(records: Records, at: int) -> dict[str, Any]:
    """Return the attributes of a vertex or a hyperedge, for adding to them."""
    return records.setdefault(at, Record()).setdefault("attrs", {})


def _names(table: Table, item: str, columns: Sequence[Column]) -> Iterator[tuple[int, str]]:
    """Yield each vertex that a column names, with its first name."""
    names = table.column(table.find_pair(item)[0], as_names=True)
    codes = table.row_codes(names)
    owners, rows, unsure = _vertices_of_values(table, "name_column", item, codes, columns)
    if unsure:
        table.assume(
            f"Some vertices have several names, such as {brief(columns[0].ids[unsure[0]])}"
            f" ({len(unsure):,} in all). The first was kept."
        )
    named, firsts = np.unique(owners, return_index=True)
    return zip(named.tolist(), (str(names.ids[code]) for code in codes[rows[firsts]].tolist()), strict=True)


def _attribute(table: Table, item: str) -> tuple[int, list[Any], IntArray]:
    """Return the column that `item` picks, its distinct values, and each row's code among them, or -1."""
    at, gaps = table.find_pair(item)[0], set(table.options.missing or ())
    values = table.converted(cell_attribute, python_cells(table.cells(at)), at)
    keys = [None if value is None or str(value) in gaps else repr(value) for value in values]
    index = numbering()
    codes = numbered([None, *keys], index)[1:] - 1
    by_key = dict(zip(keys, values, strict=True))
    return at, [by_key[key] for key in list(index)[1:]], codes


def _vertices_of_values(
    table: Table, name: str, item: str, codes: IntArray, columns: Sequence[Column]
) -> tuple[IntArray, IntArray, list[int]]:
    """Return the vertices that a column describes, the rows that do, and the vertices with several values.

    They are in the column that `item` gives after a =, or else the one in which each always has one value.
    """
    at, chosen = table.find_pair(item)
    found = []
    for column in [each for each in columns if chosen is None or each.at == table.find(chosen)]:
        filled = codes[column.rows] >= 0
        owners, rows = column.codes[filled], column.rows[filled]
        unsure = np.unique(owners[codes[rows] != codes[_first_rows(owners, rows)]]).tolist()
        found.append((owners, rows, unsure))
    if len(found) > 1 and (codes >= 0).any():
        found = [each for each in found if not each[2]]
    if len(found) != 1 and ((codes >= 0).any() or not found):
        raise InputError(
            f"{option(name)} must say which column of vertices {table.reference(at)!r} is about,"
            f" as in {table.reference(at)}={table.reference(columns[0].at)}."
        )
    return found[0]


def _first_rows(owners: IntArray, rows: IntArray) -> IntArray:
    """Return, for each of the rows, the first that has the same owner."""
    _, firsts, which = np.unique(owners, return_index=True, return_inverse=True)
    return rows[firsts][which]


def _note_unused_columns(table: Table) -> None:
    unused = [at for at in table.free_columns() if at not in table.used and not table.is_unnamed(at)]
    if unused:
        takes = LAYOUTS[table.options.layout or "hyperedges"].takes
        ways = " or ".join(option(name) for name in takes if name.endswith("attributes"))
        table.assume(
            f"{'These columns were' if len(unused) > 1 else 'This column was'} not used:"
            f" {listed([repr(table.reference(at)) for at in unused], 12)}. To keep one, give {ways}."
        )
