"""Columns that Arrow holds, numbered without a Python object for each cell. Arrow is imported when used."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.errors import refusing

Cells = Any  # a column: a list of Python values, or a pyarrow.ChunkedArray


def distinct_values(cells: Cells) -> tuple[list[Any], IntArray]:
    """Return an Arrow column's values in order of first appearance, and each cell's position among them."""
    import pyarrow

    try:
        array = cells.chunk(0) if cells.num_chunks == 1 else cells.combine_chunks()
        coded = pyarrow.types.is_dictionary(array.type)  # its dictionary may be in any order, or hold more
        found = (array.indices if coded else array).dictionary_encode(null_encoding="encode")
        values = array.dictionary.take(found.dictionary) if coded else found.dictionary
        codes = found.indices.to_numpy()
    except pyarrow.ArrowException:  # a type that Arrow does not hash, such as a struct
        values, codes = cells, np.arange(len(cells))
    with refusing(f"A column of the type {cells.type} cannot be read"):
        return values.to_pylist(), codes


def flattened(cells: Cells) -> tuple[Cells, IntArray]:
    """Return the items of an Arrow column's lists, or else its cells, and the row of each."""
    import pyarrow.compute

    rows = np.arange(len(cells))
    if "list" not in type(cells.type).__name__.lower():
        return cells, rows
    sizes = pyarrow.compute.list_value_length(cells).fill_null(0).to_numpy()
    return pyarrow.compute.list_flatten(cells), np.repeat(rows, sizes)


def python_cells(cells: Cells) -> Sequence[Any]:
    """Return a column as Python values. A value that many cells have is held once."""
    if isinstance(cells, list):
        return cells
    values, codes = distinct_values(cells)
    return list(map(values.__getitem__, codes.tolist()))
