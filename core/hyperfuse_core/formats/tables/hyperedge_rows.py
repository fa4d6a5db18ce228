"""The layouts in which a row is a hyperedge: each of its cells is a member, or one cell holds them all."""

from collections.abc import Sequence

import numpy as np

from hyperfuse_core.arrays import numbered, numbering
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.builder import Records, grouped
from hyperfuse_core.formats.options import delimiter_name
from hyperfuse_core.formats.tables.arrow_cells import python_cells
from hyperfuse_core.formats.tables.attributes import table_hypergraph
from hyperfuse_core.formats.tables.cell_notes import note_empty_cells, note_odd_ids
from hyperfuse_core.formats.tables.layout_advice import advise_on_layout
from hyperfuse_core.formats.tables.table import Column, Table
from hyperfuse_core.formats.text.member_lists import MemberLists
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.messages import option
from hyperfuse_core.wording import listed


def from_hyperedge_rows(table: Table) -> Hypergraph:
    """Return a hyperedge for each row, of the columns that the options pick, or else of all."""
    options = table.options
    picks = [_pick(table, item) for item in options.columns or ()]
    columns = [table.column(at) for at, _ in picks] or _all_columns(table)
    if not columns or not (table.may_be_empty or any(column.ids for column in columns)):
        raise InputError("There is nothing to frame: every cell of the chosen columns is empty.")
    if not picks:
        advise_on_layout(table, [column.with_own_ids() for column in columns if len(column.rows)])
    if options.header or picks:  # without a header, rows are expected to differ in length
        note_empty_cells(table, columns, "Each makes its hyperedge smaller.")
    note_odd_ids(table, columns)
    columns, records = _of_kinds(columns, [kind for _, kind in picks]) if picks else (columns, {})
    layout = f"the columns {listed([table.reference(each.at) for each in columns], 12)}"
    return _row_hypergraph(table, layout, columns, records)


def from_baskets(table: Table) -> Hypergraph:
    """Return a hyperedge for each row, of the members that `members_column` lists as text or as a list."""
    options = table.options
    at = table.find(str(options.members_column))
    cells, gaps = python_cells(table.cells(at)), set(options.missing or ())
    texts = [cell for cell in cells if isinstance(cell, str) and cell.strip() and cell.strip() not in gaps]
    layout = f"the members in {table.reference(at)}"
    if texts:
        lists = MemberLists(texts, options.member_delimiter)
        delimiter, *others = lists.delimiters
        if others:
            table.assume(
                f"Members were split at each {delimiter_name(delimiter)}, though cells hold a"
                f" {delimiter_name(others[0])} too. If that is the one, give {option('member_delimiter')}."
            )

        def members(cell: object) -> object:
            return lists.split_whole(cell) if isinstance(cell, str) and cell.strip() not in gaps else cell

        cells = table.converted(members, cells, at)
        layout += f", {delimiter_name(delimiter)}-separated"
    column = table.column(at, cells)
    if not column.ids and not table.may_be_empty:
        raise InputError(f"There is nothing to frame: every cell of {table.reference(at)!r} is empty.")
    note_empty_cells(table, [column], "Each is a hyperedge with no member.")
    note_odd_ids(table, [column])
    return _row_hypergraph(table, layout, [column], {})


def _row_hypergraph(table: Table, members: str, columns: Sequence[Column], records: Records) -> Hypergraph:
    """Return the hypergraph whose rows have the members in these columns, which share their ids."""
    id_column, count = table.options.id_column, len(table.numbers)
    rows, codes = [each.rows for each in columns], [each.codes for each in columns]
    if all(np.array_equal(each, np.arange(count)) for each in rows):  # as in most tables; it needs no sorting
        incidence = np.arange(count + 1) * len(columns), np.stack(codes, axis=1, dtype=np.int32).ravel()
    else:
        incidence = grouped(np.concatenate(rows), np.concatenate(codes), count)
    edge_ids = None if id_column is None else table.row_ids(table.column(table.find(id_column)))
    layout = f"a row a hyperedge of {members}"
    return table_hypergraph(table, layout, columns[0].ids, edge_ids, incidence, columns, vertices=records)


def _pick(table: Table, item: str) -> tuple[int, str]:
    """Return the column and the kind of vertex meant by `name` or `name=kind`."""
    at, kind = table.find_pair(item)
    if kind == "":
        raise InputError(f"{option('columns')} has {item!r}, with no kind after the =.")
    return at, kind or (item.isdigit() and table.names[at]) or item


def _of_kinds(columns: Sequence[Column], kinds: Sequence[str]) -> tuple[list[Column], Records]:
    """Return the columns with shared ids like `drug:17`, and the two parts of each as its attributes."""
    index, records, renumbered = numbering(), Records(), []
    for column, kind in zip(columns, kinds, strict=True):
        vertices = numbered([f"{kind}:{id_}" for id_ in column.ids], index)
        renumbered.append(column._replace(codes=vertices[column.codes]))
        for vertex, id_ in zip(vertices.tolist(), column.ids, strict=True):
            records.setdefault(vertex, Record(attrs={"kind": kind, "value": id_}))
    ids = list(index)
    return [column._replace(ids=ids) for column in renumbered], records


def _all_columns(table: Table) -> list[Column]:
    """Return the free columns that hold anything, but for the row labels that pandas and R write."""
    table.used.update(free := table.free_columns())
    while free and all(map(table.is_unnamed, range(free[0] + 1))):
        first = table.column(free[0])
        if not table.is_key(first) and not all(str(id_).isdigit() for id_ in first.ids):
            break
        if first.ids and table.options.id_column is None:
            table.assume(
                f"The first column has no name, and was left out as an index."
                f" {option('columns')} can pick it as {free[0] + 1}."
            )
        del free[0]
    return [column for column in table.columns(free) if len(column.rows) or table.may_be_empty]
