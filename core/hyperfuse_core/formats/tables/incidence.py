"""The layout in which the table is an incidence matrix: one-hot columns, or the same turned around."""

from collections import Counter

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import grouped
from hyperfuse_core.formats.tables.cells import cell_entry
from hyperfuse_core.formats.tables.layout_advice import is_id_name
from hyperfuse_core.formats.tables.names import name_columns, vertex_names
from hyperfuse_core.formats.tables.table import Column, Table
from hyperfuse_core.formats.text.spellings import GAP_MARKERS
from hyperfuse_core.hypergraph import Annotations, Hypergraph, Reading, Record
from hyperfuse_core.ids import Id
from hyperfuse_core.messages import option

_TOTALS = ("total", "totals", "grand total", "sum", "all")


def from_incidence_table(table: Table) -> Hypergraph:
    """Return the hypergraph whose multiplicities are the cells. The header and one column hold ids."""
    options, by_rows = table.options, table.options.edges_in == "rows"
    named = name_columns(table)
    columns = [table.column(at) for at in range(len(table.names)) if at not in named]
    labels = _label_column(table, columns)
    columns = [each for each in columns if each is not labels and (each.ids or table.names[each.at])]
    if not columns:
        raise InputError(f"An incidence matrix needs columns of numbers. Try {option('delimiter')}.")
    if named and (by_rows or labels is None):
        raise InputError(f"{option('name_column')} needs a row for each vertex, with its id in a column.")
    column_ids, entries = _column_ids(table, columns), [_entries(table, each) for each in columns]
    rows = np.concatenate([each.rows[counts > 0] for each, counts in zip(columns, entries, strict=True)])
    across = np.repeat(np.arange(len(columns)), list(map(np.count_nonzero, entries)))
    counts = np.concatenate([counts[counts > 0] for counts in entries])
    row_ids = table.row_ids(labels) if labels else [str(row + 1) for row in range(len(table.numbers))]
    for total in [id_ for id_ in (row_ids[-1], column_ids[-1]) if str(id_).lower() in _TOTALS][:1]:
        table.assume(f"{brief(total)} was read as an id like the others. If it holds sums, remove it.")
    edges, vertices, edge_ids = (rows, across, row_ids) if by_rows else (across, rows, column_ids)
    offsets, members = grouped(edges, vertices, len(edge_ids), counts)
    automatic = labels is None if by_rows else not options.header
    [names] = vertex_names(table, [labels]) if labels and named else [{}]
    hypergraph = Hypergraph(
        vertex_ids=column_ids if by_rows else row_ids,
        edge_ids=range(len(edge_ids)) if automatic else edge_ids,
        offsets=offsets,
        members=members,
        automatic_edge_ids=automatic,
        annotations=Annotations(vertices={at: Record(attrs={"name": name}) for at, name in names.items()}),
        reading=Reading(
            f"{table.description}, an incidence matrix with a {'row' if by_rows else 'column'} a hyperedge"
        ),
    )
    limits.check_storable(hypergraph)
    return hypergraph


def _label_column(table: Table, columns: list[Column]) -> Column | None:
    """Return the column that holds the rows' ids: the one given or unnamed, or a first one of no entries."""
    if table.options.id_column is not None:
        at = table.find(table.options.id_column)
        return next((each for each in columns if each.at == at), None)
    unnamed = [each for each in columns if each.ids and not table.names[each.at]]
    if unnamed or not columns or not columns[0].ids:
        return next(iter(unnamed), None)
    first, name = columns[0], table.names[columns[0].at]
    entries = [cell_entry(id_) for id_ in first.ids if id_ not in GAP_MARKERS]
    distinct = len(first.ids) == len(table.numbers)
    if 2 * entries.count(None) > len(entries) or (distinct and is_id_name(name)):
        return first
    if not distinct or len(first.ids) < 3:
        return None
    largest = max((cell_entry(id_) or 0 for each in columns[1:] for id_ in each.ids), default=0)
    are_ids = None in entries or max(filter(None, entries), default=0) > 2 * largest
    table.assume(
        f"The first column, {brief(name)}, has another number in each row, and was read as "
        + ("the rows' ids. " if are_ids else "multiplicities. ")
        + f"{option('id_column', table.reference(first.at))} says that it holds ids."
    )
    return first if are_ids else None


def _column_ids(table: Table, columns: list[Column]) -> list[Id]:
    names = [table.names[each.at] for each in columns]
    if not table.options.header:
        return [str(at + 1) for at in range(len(columns))]
    [(name, count)] = Counter(names).most_common(1)
    if count > 1 or not all(names):
        fault = f"{brief(name)} {count:,} times" if all(names) else "a column with no name"
        raise InputError(
            f"The header has {fault}, and each column of a matrix needs its own id."
            f" If there is no header, give {option('header', False)}."
        )
    return list(names)


def _entries(table: Table, column: Column) -> IntArray:
    """Return the multiplicity in each cell of a column that is not empty."""
    values = list(map(cell_entry, column.ids))
    if None in values:
        code = values.index(None)
        id_ = column.ids[code]
        advice = option("missing", id_) if id_ in GAP_MARKERS else f"{option('id_column')} if it holds ids"
        raise table.fault(
            f"{brief(id_)}, not true, false or a whole number from 0 to {limits.MAX_MULTIPLICITY:,}."
            f" Give {advice}",
            column.first_row(code),
            column.at,
        )
    table.row_codes(column)  # refuses a list in a cell
    return np.array(values, np.int64)[column.codes]
