"""Peel: a vertex in only one edge can always balance that edge, so the edge constrains nothing else."""

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.kernel.jit import AHEAD, compiled, prefetch
from hyperfuse_core.kernel.rows import row_count, span


def peel(rows: Ragged, vertex_count: int) -> tuple[IntArray, IntArray, IntArray]:
    """Return the peeled edges in the order of solving, the vertex to solve each for, and the other edges.

    A repeated vertex counts once only where its copies are neighbours in the row, as in a sorted one.
    """
    return _peel(rows, np.zeros((vertex_count, 2), np.int32))


@compiled
def _peel(rows: Ragged, degree: IntArray) -> tuple[IntArray, IntArray, IntArray]:
    """Peel, keeping in `degree` how many edges each vertex is still in, and the xor of their numbers."""
    edge_count, vertex_count, members = row_count(rows), len(degree), rows.values
    for edge in range(edge_count):
        previous: int | np.uint32 = -1
        start, stop = span(rows, edge)
        for at in range(start, stop):
            vertex = np.uint32(members[at])
            distinct = np.int32(vertex != previous)
            degree[vertex, 0] += distinct
            degree[vertex, 1] ^= edge * distinct
            previous = vertex

    leaves = np.empty(vertex_count + 1, np.int32)
    found = 0
    for leaf in range(vertex_count):
        leaves[found] = leaf
        found += degree[leaf, 0] == 1

    edges, pivots = np.empty(edge_count, np.int32), np.empty(edge_count, np.int32)
    peeled = np.zeros(edge_count, np.bool_)
    first, seen = edge_count, 0
    # Invariant: the pivot of each of edges[first:] is in no earlier one of them, and in no remaining edge.
    while seen < found:
        if seen + 3 * AHEAD < found:
            # Three loads depend on each other: a leaf's edge, that edge's members, and their degrees.
            prefetch(degree, leaves[seen + 3 * AHEAD])
            prefetch(members, span(rows, degree[leaves[seen + 2 * AHEAD], 1])[0])
            start, stop = span(rows, degree[leaves[seen + AHEAD], 1])
            for at in range(start, min(stop, start + AHEAD)):
                prefetch(degree, members[at])
        leaf = leaves[seen]
        seen += 1
        if degree[leaf, 0] == 1:
            edge, previous = degree[leaf, 1], -1
            first -= 1
            edges[first], pivots[first], peeled[edge] = edge, leaf, True
            start, stop = span(rows, edge)
            for at in range(start, stop):
                vertex = np.uint32(members[at])
                if vertex != previous:
                    degree[vertex, 0] -= 1
                    degree[vertex, 1] ^= edge
                    leaves[found] = vertex
                    found += degree[vertex, 0] == 1
                previous = vertex

    kept = 0
    for edge in range(edge_count):
        if not peeled[edge]:
            edges[kept] = edge
            kept += 1
    return edges[first:], pivots[first:], edges[:first]
