"""Lazy elimination: solve any edge that has one unknown, and when none has, declare parameters."""

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.jit import compiled, inlined

_NONE = -1


@compiled
def eliminate(rows: IntArray, vertex_count: int) -> tuple[IntArray, IntArray, IntArray]:
    """The edges solved, in order; the vertex that each was solved for; and the parameters. Rows are sorted.

    It always takes an edge with the fewest unknowns, and solves it for the one of least degree. The others
    become parameters. An edge that runs out of unknowns is left over, as an equation in the parameters.
    """
    edge_count, size = rows.shape
    starts, holders, unknowns = _incidence(rows, vertex_count)
    known = np.zeros(vertex_count, np.bool_)
    solved, pivots = np.empty(edge_count, np.int32), np.empty(edge_count, np.int32)
    parameters = np.empty(vertex_count, np.int32)
    solved_count = parameter_count = 0

    # Doubly linked rings of edges, one for each number of unknowns; ring k hangs on node edge_count + k.
    rings = np.empty((edge_count + size + 1, 2), np.int32)
    for node in range(len(rings)):
        rings[node, 0] = rings[node, 1] = node
    for edge in range(edge_count):
        _move(rings, edge, edge_count + unknowns[edge])

    # Invariant: every known vertex is a parameter or a pivot, and no edge has between 0 and `fewest` unknowns.
    fewest = 1
    while fewest <= size:
        edge = rings[edge_count + fewest, 1]
        if edge >= edge_count:
            fewest += 1
            continue
        pivot, least = _NONE, edge_count + 1
        for position in range(size):
            vertex = rows[edge, position]
            if not known[vertex] and starts[vertex + 1] - starts[vertex] < least:
                pivot, least = vertex, starts[vertex + 1] - starts[vertex]
        solved[solved_count], pivots[solved_count] = edge, pivot
        solved_count += 1
        for position in range(size):
            vertex = rows[edge, position]
            if known[vertex]:
                continue
            known[vertex] = True
            if vertex != pivot:
                parameters[parameter_count] = vertex
                parameter_count += 1
            for at in range(starts[vertex], starts[vertex + 1]):
                holder = holders[at]
                unknowns[holder] -= 1
                _move(rings, holder, edge_count + unknowns[holder])
                if holder != edge and unknowns[holder]:
                    fewest = min(fewest, unknowns[holder])
    return solved[:solved_count], pivots[:solved_count], parameters[:parameter_count]


@inlined
def _move(rings: IntArray, edge: int, ring: int) -> None:
    """Take `edge` out of its ring and put it first in another. Columns are (previous, next)."""
    before, after = rings[edge, 0], rings[edge, 1]
    rings[before, 1], rings[after, 0] = after, before
    after = rings[ring, 1]
    rings[edge, 0], rings[edge, 1] = ring, after
    rings[ring, 1] = rings[after, 0] = edge


@compiled
def _incidence(rows: IntArray, vertex_count: int) -> tuple[IntArray, IntArray, IntArray]:
    """Vertex v is in the edges holders[starts[v]:starts[v + 1]]; and each edge's number of distinct members."""
    edge_count, size = rows.shape
    starts, widths = np.zeros(vertex_count + 1, np.int32), np.zeros(edge_count, np.int32)
    for edge in range(edge_count):
        for position in range(size):
            if position == 0 or rows[edge, position] != rows[edge, position - 1]:
                starts[rows[edge, position]] += 1
                widths[edge] += 1
    for vertex in range(vertex_count):
        starts[vertex + 1] += starts[vertex]
    holders = np.empty(rows.size, np.int32)
    for edge in range(edge_count):
        for position in range(size):
            if position == 0 or rows[edge, position] != rows[edge, position - 1]:
                starts[rows[edge, position]] -= 1
                holders[starts[rows[edge, position]]] = edge
    return starts, holders, widths
