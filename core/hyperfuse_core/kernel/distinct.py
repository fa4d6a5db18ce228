"""Distinct multisets: the edges of a quotient."""

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.hashing import scramble, table_size
from hyperfuse_core.kernel.jit import compiled, inlined


@inlined
def sort_row(rows: IntArray, at: int) -> None:
    """Shell's sort of one row, with no branches for the commonest size."""
    size = rows.shape[1]
    if size == 3:
        first, second, third = rows[at, 0], rows[at, 1], rows[at, 2]
        low, high = min(first, second), max(first, second)
        rows[at, 0], rows[at, 1], rows[at, 2] = min(low, third), max(low, min(high, third)), max(high, third)
    else:
        gap = 1
        while gap < size // 9:
            gap = 3 * gap + 1
        while gap:
            for start in range(gap, size):
                vertex, position = rows[at, start], start
                while position >= gap and rows[at, position - gap] > vertex:
                    rows[at, position] = rows[at, position - gap]
                    position -= gap
                rows[at, position] = vertex
            gap //= 3


@compiled
def distinct_edges(rows: IntArray, image: IntArray) -> tuple[IntArray, IntArray]:
    """Map each vertex to its `image`: the distinct edges, each sorted, and which one each row became."""
    edge_count, size = rows.shape
    distinct = np.empty((edge_count, size), np.int32)
    for edge in range(edge_count):
        for position in range(size):
            distinct[edge, position] = image[rows[edge, position]]
        sort_row(distinct, edge)

    became = np.empty(edge_count, np.int32)
    table = np.zeros(table_size(edge_count), np.int32)  # a distinct edge's number plus one
    mask, count = len(table) - 1, 0
    # Invariant: distinct[:count] holds the distinct ones among the rows before `edge`.
    for edge in range(edge_count):
        total = np.uint64(0)
        for position in range(size):
            total += scramble(distinct[edge, position])
        slot = np.int64(total) & mask
        while table[slot]:
            equal = 0
            while equal < size and distinct[table[slot] - 1, equal] == distinct[edge, equal]:
                equal += 1
            if equal == size:
                break
            slot = (slot + 1) & mask
        if not table[slot]:
            for position in range(size):
                distinct[count, position] = distinct[edge, position]
            count += 1
            table[slot] = count
        became[edge] = table[slot] - 1
    return distinct[:count], became
