"""The layout in which the table is an incidence matrix: one-hot columns, or the same turned around."""

from collections import Counter
from itertools import takewhile

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import grouped
from hyperfuse_core.formats.tables.attributes import table_hypergraph
from hyperfuse_core.formats.tables.cells import cell_entry
from hyperfuse_core.formats.tables.layout_advice import is_id_name
from hyperfuse_core.formats.tables.table import UNNAMED_INDEX, Column, Table
from hyperfuse_core.formats.text.spellings import GAP_MARKERS
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.ids import Id
from hyperfuse_core.messages import option

_TOTALS = ("total", "totals", "grand total", "sum", "all")


def from_incidence_table(table: Table) -> Hypergraph:
    """Return the hypergraph whose multiplicities are the cells. The header and one column hold ids."""
    options, by_rows = table.options, table.options.edges_in == "rows"
    labels = _label_column(table)
    no_entries = set(table.index)
    if labels:
        no_entries.update([labels.at], takewhile(table.is_unnamed, range(len(table.names))))
        table.used.add(labels.at)
    free = [at for at in table.free_columns() if at not in no_entries]
    table.used.update(free)
    columns = [each for each in map(table.column, free) if each.ids or table.names[each.at]]
    if not columns:
        raise InputError(f"An incidence matrix needs columns of numbers. Try {option('delimiter')}.")
    for name in {"name_column", "vertex_attributes"}.intersection(options.given()):
        if by_rows or labels is None:
            raise InputError(f"{option(name)} needs a row for each vertex, with its id in a column.")
    if options.edge_attributes and not by_rows:
        raise InputError(f"{option('edge_attributes')} needs a row for each hyperedge.")
    column_ids, entries = _column_ids(table, columns), [_entries(table, each) for each in columns]
    rows = np.concatenate([each.rows[counts > 0] for each, counts in zip(columns, entries, strict=True)])
    across = np.repeat(np.arange(len(columns)), list(map(np.count_nonzero, entries)))
    counts = np.concatenate([counts[counts > 0] for counts in entries])
    row_ids = table.row_ids(labels) if labels else [str(row + 1) for row in range(len(table.numbers))]
    for total in [id_ for id_ in (*row_ids[-1:], column_ids[-1]) if str(id_).lower() in _TOTALS][:1]:
        table.assume(f"{brief(total)} was read as an id like the others. If it holds sums, remove it.")
    layout = f"an incidence matrix with a {'row' if by_rows else 'column'} a hyperedge"
    if by_rows:
        incidence = grouped(rows, across, len(row_ids), counts)
        return table_hypergraph(table, layout, column_ids, row_ids if labels else None, incidence)
    edge_ids, incidence = column_ids if options.header else None, grouped(across, rows, len(columns), counts)
    no_edges = np.full(len(row_ids), -1)
    return table_hypergraph(table, layout, row_ids, edge_ids, incidence, [labels] if labels else [], no_edges)


def _label_column(table: Table) -> Column | None:
    """Return the column of the rows' ids: one given, an index, an unnamed one, or a first of no entries."""
    if table.options.id_column is not None:
        return table.column(table.find(table.options.id_column))
    if not table.options.row_ids:
        return None
    free = table.free_columns()
    index = [at for at, name in enumerate(table.names) if at in table.index or UNNAMED_INDEX.fullmatch(name)]
    if index:
        labels = next(filter(table.is_key, map(table.column, index)), None)
    else:
        labels = next((each for each in map(table.column, filter(table.is_unnamed, free)) if each.ids), None)
    named = not all(UNNAMED_INDEX.fullmatch(table.names[at]) for at in index)
    if named or (labels and not all(str(id_).isdigit() for id_ in labels.ids)):
        return labels
    # An unnamed index of numbers may only count the rows, beside a column of their ids.
    return _first_as_labels(table, [at for at in free if not table.is_unnamed(at)], labels) or labels


def _first_as_labels(table: Table, free: list[int], index: Column | None) -> Column | None:
    """Return the first of the free columns if it holds the rows' ids. Refuses one that may hold entries."""
    if not free or not (first := table.column(free[0])).ids:
        return None
    name = table.names[first.at]
    entries = [cell_entry(id_) for id_ in first.ids if id_ not in GAP_MARKERS]
    if 2 * entries.count(None) > len(entries) or (table.is_key(first) and is_id_name(name)):
        return first
    numbers = [entry for entry in entries if entry is not None]
    counting_up = len(numbers) == 2 and 0 < numbers[0] < numbers[1]
    if not table.is_key(first) or (len(first.ids) < 3 and not counting_up):
        return None
    doubt = f"The first column, {brief(name)}, has another number in each row"
    other_ids = option("id_column", table.reference(index.at)) if index else option("row_ids", False)
    as_entries = f"If it holds entries of the matrix, give {other_ids}."
    largest = max((cell_entry(id_) or 0 for at in free[1:] for id_ in table.column(at).ids), default=0)
    if None not in entries and max(numbers, default=0) <= 2 * largest:
        as_ids = option("id_column", table.reference(first.at))
        raise InputError(f"{doubt}. If it holds the rows' ids, give {as_ids}. {as_entries}")
    table.assume(f"{doubt}, and was read as the rows' ids. {as_entries}")
    return first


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
