"""Connected components, by union-find."""

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.kernel.jit import compiled, inlined
from hyperfuse_core.kernel.rows import row_count, span


def components(rows: Ragged, vertex_count: int) -> tuple[int, IntArray]:
    """Return how many connected components there are, and each vertex's, numbered by first vertex."""
    labels = np.arange(vertex_count, dtype=np.int32)
    return _label(rows, labels), labels


@inlined
def find_root(parent: IntArray, vertex: int) -> int:
    """Return the root of a vertex in a union-find forest, shortening the path to it."""
    root: int = parent[np.uint32(parent[np.uint32(vertex)])]
    while parent[np.uint32(root)] != root:
        grandparent = parent[np.uint32(parent[np.uint32(root)])]
        parent[np.uint32(root)], root = grandparent, grandparent
    parent[np.uint32(vertex)] = root
    return root


@compiled
def _label(rows: Ragged, parent: IntArray) -> int:
    """Turn a forest of lone vertices into each vertex's component number. Return the number of components."""
    members = rows.values
    # Invariant: no vertex has a parent after itself, so a root is the first vertex of its component.
    for edge in range(row_count(rows)):
        start, stop = span(rows, edge)
        joined = find_root(parent, members[start])
        for at in range(start + 1, stop):
            root = find_root(parent, members[at])
            joined, later = min(root, joined), max(root, joined)
            parent[np.uint32(later)] = joined
    count = 0
    for vertex in range(len(parent)):
        is_root = parent[vertex] == vertex
        parent[vertex] = count if is_root else parent[np.uint32(parent[vertex])]
        count += is_root
    return count
