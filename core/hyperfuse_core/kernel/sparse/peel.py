"""Peel: a vertex in only one edge can always balance that edge, so the edge constrains nothing else."""

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.jit import compiled


@compiled
def peel(rows: IntArray, vertex_count: int) -> tuple[IntArray, IntArray, IntArray]:
    """The peeled rows in the order of solving, the vertex to solve each for, and the rows that remain.

    A repeated vertex counts once only where its copies are neighbours in the row, as in a sorted one.
    """
    edge_count, size = rows.shape
    degree = np.zeros((vertex_count, 2), np.int32)  # remaining edges: how many, and the xor of their numbers
    for edge in range(edge_count):
        previous = -1
        for position in range(size):
            vertex = rows[edge, position]
            if vertex != previous:
                degree[vertex, 0] += 1
                degree[vertex, 1] ^= edge
            previous = vertex

    leaves = np.empty(vertex_count + 1, np.int32)
    found = 0
    for vertex in range(vertex_count):
        leaves[found] = vertex
        found += degree[vertex, 0] == 1

    steps = np.empty((edge_count, size), np.int32)
    pivots = np.empty(edge_count, np.int32)
    peeled = np.zeros(edge_count, np.bool_)
    first, seen = edge_count, 0
    # Invariant: the pivot of each of steps[first:] is in no earlier step and in no remaining row.
    while seen < found:
        leaf = leaves[seen]
        seen += 1
        if degree[leaf, 0] == 1:
            edge, previous = degree[leaf, 1], -1
            first -= 1
            pivots[first], peeled[edge] = leaf, True
            for position in range(size):
                vertex = steps[first, position] = rows[edge, position]
                if vertex != previous:
                    degree[vertex, 0] -= 1
                    degree[vertex, 1] ^= edge
                    leaves[found] = vertex
                    found += degree[vertex, 0] == 1
                previous = vertex

    kept = 0
    for edge in range(edge_count):
        if not peeled[edge]:
            for position in range(size):
                steps[kept, position] = rows[edge, position]
            kept += 1
    return steps[first:], pivots[first:], steps[:first]
