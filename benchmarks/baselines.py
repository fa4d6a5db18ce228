"""What hyperfuse is measured beside."""

from itertools import permutations

import flint
import numpy as np
from scipy.linalg import null_space
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from hyperfuse_core.arrays import FloatArray, IntArray
from hyperfuse_core.framing.layers import layers
from hyperfuse_core.hypergraph import from_rows
from hyperfuse_core.kernel.group import group
from hyperfuse_core.kernel.modular import Field
from hyperfuse_core.kernel.sparse.plan import plan
from hyperfuse_core.kernel.substitute import balances, substitute
from hyperfuse_core.kernel.tail.tails import LANES, Tails, equations, room_for


def scipy_components(rows: IntArray) -> int:
    """Components of the bipartite incidence graph, in which an unused vertex id is one of its own."""
    vertices, edges = int(rows.max()) + 1, len(rows)
    ends = rows.ravel(), np.repeat(np.arange(vertices, vertices + edges), rows.shape[1])
    graph = coo_array((np.ones(rows.size, np.int8), ends), shape=(vertices + edges,) * 2).tocsr()
    return int(connected_components(graph, directed=False)[0])


def paper_signals(rows: IntArray) -> FloatArray:
    """The null space of the paper's matrix: a row for each ordering of each edge."""
    _, vertices = np.unique(rows, return_inverse=True)
    size = rows.shape[1]
    orderings = vertices.reshape(rows.shape)[:, list(permutations(range(size)))].reshape(-1, size)
    matrix = np.zeros((len(orderings), size * (vertices.max() + 1)))
    matrix[np.arange(len(orderings))[:, None], orderings * size + np.arange(size)] = 1
    return null_space(matrix)


def flint_class_count(rows: IntArray) -> int:
    """Our own sparse route, ending in FLINT's null space modulo one 62-bit prime."""
    rng = np.random.default_rng()
    field, [layer] = Field.random(62, rng), layers(from_rows(rows))
    route = plan(layer.members, len(layer.vertices))
    tails = Tails.of(route, layer.vertex_component, layer.component_count)
    values = rng.integers(0, field.prime, len(layer.vertices))
    for at in np.flatnonzero(tails.heights * tails.widths).tolist():
        height, width = int(tails.heights[at]), int(tails.widths[at])
        room = room_for(tails, at)
        matrix = np.hstack(
            [equations(tails, at, first, field, room).copy() for first in range(0, height, LANES)]
        ).T
        basis, nullity = flint.nmod_mat(height, width, matrix.ravel().tolist(), field.prime).nullspace()
        mixture = [*rng.integers(0, field.prime, nullity).tolist(), *[0] * (width - nullity)]
        vector = basis * flint.nmod_mat(width, 1, mixture, field.prime)
        values[tails.parameters[tails.parameter_offsets[at] :][:width]] = list(map(int, vector.entries()))
    substitute(route.steps, route.pivots, np.empty(0, np.int64), values, field)
    assert balances(layer.members, values[route.roots], field.prime)
    return len(np.unique(group(values[None, route.roots], layer.vertex_component)))
