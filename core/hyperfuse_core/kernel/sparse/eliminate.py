"""Lazy elimination: solve any edge that has one unknown, and when none has, declare a parameter."""

import heapq

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.kernel.components import find_root
from hyperfuse_core.kernel.jit import compiled
from hyperfuse_core.kernel.rows import row_count, span

_NONE = -1


@compiled
def eliminate(rows: Ragged, vertex_count: int) -> tuple[IntArray, IntArray, IntArray]:
    """Return the edges solved, in order; the vertex that each was solved for; and the parameters.

    Rows must be sorted. An edge whose members all become known through others is left over, as an equation
    in the parameters.

    Edges with two unknowns tie vertices into clusters, in which knowing one solves all. The next parameter
    comes from the cluster that reaches most other edges. On random hypergraphs that takes a seventh fewer
    parameters than the vertex of highest degree does, and the dense tail costs their cube.
    """
    edge_count, members = row_count(rows), rows.values
    starts, holders, unknowns = _incidence(rows, vertex_count)
    known = np.zeros(vertex_count, np.bool_)
    cluster, reach = np.empty(vertex_count, np.int32), np.empty(vertex_count, np.int64)
    candidates = [0]  # a heap of vertex − reach × vertex_count, whose outdated entries stay in it
    for vertex in range(vertex_count):
        cluster[vertex], reach[vertex] = vertex, starts[vertex + 1] - starts[vertex]
        if reach[vertex]:
            heapq.heappush(candidates, vertex - reach[vertex] * vertex_count)
    pending, pending_count = np.empty(2 * edge_count, np.int32), 0
    for edge in range(edge_count):
        if unknowns[edge] <= 2:
            pending[pending_count], pending_count = edge, pending_count + 1

    solved, pivots = np.empty(edge_count, np.int32), np.empty(edge_count, np.int32)
    parameters = np.empty(vertex_count, np.int32)
    solved_count = parameter_count = 0
    # Invariant: every known vertex is a parameter or a pivot, and every edge with one unknown is pending.
    while pending_count or candidates[0] < 0:
        if pending_count:
            pending_count -= 1
            edge, vertex, other = pending[pending_count], _NONE, _NONE
            start, stop = span(rows, edge)
            for at in range(start, stop):
                if not known[members[at]] and members[at] != vertex:
                    vertex, other = members[at], vertex
            if unknowns[edge] == 2:
                root, joined = find_root(cluster, vertex), find_root(cluster, other)
                if root != joined:
                    if reach[root] < reach[joined]:
                        root, joined = joined, root
                    cluster[joined], reach[root] = root, max(1, reach[root] + reach[joined] - 2)
                    heapq.heappush(candidates, root - reach[root] * vertex_count)
            if unknowns[edge] != 1:
                continue
            solved[solved_count], pivots[solved_count] = edge, vertex
            solved_count += 1
        else:
            vertex = heapq.heappop(candidates) % vertex_count
            if known[vertex]:
                continue
            parameters[parameter_count] = vertex
            parameter_count += 1

        known[vertex] = True
        for at in range(starts[vertex], starts[vertex + 1]):
            unknowns[holders[at]] -= 1
            if 1 <= unknowns[holders[at]] <= 2:
                pending[pending_count], pending_count = holders[at], pending_count + 1
    return solved[:solved_count], pivots[:solved_count], parameters[:parameter_count]


@compiled
def _incidence(rows: Ragged, vertex_count: int) -> tuple[IntArray, IntArray, IntArray]:
    """Return each vertex's edges, as holders[starts[v]:starts[v + 1]], and each edge's distinct members."""
    edge_count, members = row_count(rows), rows.values
    starts, widths = np.zeros(vertex_count + 1, np.int32), np.zeros(edge_count, np.int32)
    for edge in range(edge_count):
        start, stop = span(rows, edge)
        for at in range(start, stop):
            if at == start or members[at] != members[at - 1]:
                starts[members[at]] += 1
                widths[edge] += 1
    for vertex in range(vertex_count):
        starts[vertex + 1] += starts[vertex]
    holders = np.empty(len(members), np.int32)
    for edge in range(edge_count):
        start, stop = span(rows, edge)
        for at in range(start, stop):
            if at == start or members[at] != members[at - 1]:
                starts[members[at]] -= 1
                holders[starts[members[at]]] = edge
    return starts, holders, widths
