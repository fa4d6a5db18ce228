"""Read, sort and order the rows of a `Ragged` in compiled code."""

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.kernel.jit import compiled, inlined


@inlined
def row_count(rows: Ragged) -> int:
    return len(rows.values) // rows.width if rows.width else len(rows.starts) - 1


@inlined
def span(rows: Ragged, row: int) -> tuple[int, int]:
    """Return where a row starts and stops in `rows.values`."""
    if rows.width:
        start, stop = row * rows.width, (row + 1) * rows.width
    else:
        start, stop = rows.starts[row], rows.starts[row + 1]
    return max(start, 0), stop  # so that the compiler drops its test for a negative index


@inlined
def sort_span(values: IntArray, start: int, stop: int) -> None:
    """Sort values[start:stop] in place: by Shell's method, or with no branches if there are three."""
    if stop - start == 3:
        first, second, third = values[start], values[start + 1], values[start + 2]
        low, high = min(first, second), max(first, second)
        values[start], values[start + 1] = min(low, third), max(low, min(high, third))
        values[start + 2] = max(high, third)
    else:
        gap = 1
        while gap < (stop - start) // 9:
            gap = 3 * gap + 1
        while gap:
            for unsorted in range(start + gap, stop):
                value, at = values[unsorted], unsorted
                while at - gap >= start and values[at - gap] > value:
                    values[at] = values[at - gap]
                    at -= gap
                values[at] = value
            gap //= 3


@compiled
def sort_rows(rows: Ragged) -> None:
    """Sort the values of each row, in place."""
    for row in range(row_count(rows)):
        start, stop = span(rows, row)
        sort_span(rows.values, start, stop)


@compiled
def by_last_vertex(rows: Ragged, edges: IntArray, vertex_count: int) -> IntArray:
    """Return the numbers in `edges`, sorted by the greatest member of each one's row."""
    lasts, starts = np.zeros(len(edges), np.uint32), np.zeros(vertex_count + 1, np.uint32)
    for position in range(len(edges)):
        start, stop = span(rows, edges[position])
        last = 0
        for at in range(start, stop):
            last = max(last, rows.values[at])
        lasts[position] = last
        starts[last + 1] += 1
    for vertex in range(vertex_count):
        starts[vertex + 1] += starts[vertex]
    ordered = np.empty(len(edges), np.int32)
    for position in range(len(edges)):
        ordered[starts[lasts[position]]] = edges[position]
        starts[lasts[position]] += 1
    return ordered


@compiled
def holds_every_vertex(rows: Ragged, vertex_count: int) -> bool:
    held = np.zeros(vertex_count, np.bool_)
    for at in range(len(rows.values)):
        held[np.uint32(rows.values[at])] = True
    missing = 0
    for vertex in range(vertex_count):
        missing += not held[vertex]
    return missing == 0
