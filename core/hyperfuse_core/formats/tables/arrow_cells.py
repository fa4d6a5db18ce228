"""A column's cells, as a list or as Arrow holds them. Those of Arrow get no Python object each."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from hyperfuse_core.arrays import IntArray, looked_up, numbered, numbering
from hyperfuse_core.errors import refusing
from hyperfuse_core.formats.tables.cells import LISTS

Cells = Any  # a list of Python values, or a pyarrow.ChunkedArray
PLAIN_TYPES = {str, int, type(None)}


def distinct_values(cells: Cells) -> tuple[list[Any], IntArray]:
    """Return the values in order of first appearance, and each cell's position among them.

    Values that cannot be hashed, or might be confused as True and 1 are, may come more than once.
    """
    if isinstance(cells, list):
        if not set(map(type, cells)) <= PLAIN_TYPES:
            return cells, np.arange(len(cells))
        codes = numbered(cells, index := numbering())
        return list(index), codes
    import pyarrow

    try:
        coded = pyarrow.types.is_dictionary(cells.type)  # its dictionary may be in any order, or hold more
        array = cells.combine_chunks()
        found = (array.indices if coded else array).dictionary_encode(null_encoding="encode")
        values = array.dictionary.take(found.dictionary) if coded else found.dictionary
        codes = found.indices.to_numpy()
    except pyarrow.ArrowException:  # a type that Arrow does not hash, such as a struct
        values, codes = cells, np.arange(len(cells))
    with refusing(f"A column of the type {cells.type} cannot be read"):
        return values.to_pylist(), codes


def flattened(cells: Cells) -> tuple[Cells, IntArray]:
    """Return the cells with the items of each list in its place, and the row of each."""
    rows = np.arange(len(cells))
    if isinstance(cells, list):
        types = set(map(type, cells))
        if not any(issubclass(each, LISTS) for each in types):
            return cells, rows
        lists = cells if types == {list} else list(map(_items, cells))
        return list(chain.from_iterable(lists)), np.repeat(rows, list(map(len, lists)))
    if "list" not in type(cells.type).__name__.lower():
        return cells, rows
    import pyarrow.compute

    sizes = pyarrow.compute.list_value_length(cells).fill_null(0).to_numpy()
    return pyarrow.compute.list_flatten(cells), np.repeat(rows, sizes)


def joined(columns: Sequence[Cells]) -> Cells:
    """Return columns end to end. They stay in Arrow if they have one type."""
    types = {getattr(each, "type", None) for each in columns}
    if len(types) != 1 or None in types:
        return columns[0] if len(columns) == 1 else list(chain.from_iterable(map(python_cells, columns)))
    import pyarrow

    return pyarrow.chunked_array([chunk for each in columns for chunk in each.chunks], columns[0].type)


def python_cells(cells: Cells) -> Sequence[Any]:
    """Return a column as Python values. A value that many cells have is held once."""
    if isinstance(cells, list):
        return cells
    values, codes = distinct_values(cells)
    return list(looked_up(codes.tolist(), values))


def _items(value: Any) -> Sequence[Any]:
    if isinstance(value, set | frozenset):
        return sorted(value, key=repr)
    return list(value) if isinstance(value, LISTS) else [value]
