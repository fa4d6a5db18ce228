"""The other methods that hyperfuse is timed against."""

from collections.abc import Callable
from itertools import permutations

import flint
import numpy as np
from scipy.linalg import null_space
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from hyperfuse_core.arrays import FloatArray, IntArray
from hyperfuse_core.framing.layers import layers
from hyperfuse_core.hypergraph import from_rows
from hyperfuse_core.kernel.group import group
from hyperfuse_core.kernel.modular import Field
from hyperfuse_core.kernel.sparse.plan import plan
from hyperfuse_core.kernel.substitute import substitute, unbalanced
from hyperfuse_core.kernel.tail.tails import LANES, Tails, equations, room_for


def scipy_component_counters(rows: IntArray) -> list[Callable[[], int]]:
    """Return the quickest ways that we know to count components with SciPy. An unused id counts as one.

    The first searches the incidence graph, handed over ready in SciPy's own types. The second starts from
    the rows, and links each one's first member to its others: a smaller graph, which has to be sorted first.
    """
    vertices, nodes = int(rows.max()) + 1, int(rows.max()) + 1 + len(rows)
    members, starts = rows.astype(np.int32), np.zeros(nodes + 1, np.int32)
    starts[vertices:] = np.arange(0, rows.size + 1, rows.shape[1])
    incidence = csr_array((np.ones(rows.size), members.ravel(), starts), shape=(nodes, nodes))

    def by_incidence() -> int:
        return int(connected_components(incidence, directed=False)[0])

    def by_links() -> int:
        ends = np.tile(members[:, 0], rows.shape[1] - 1), members[:, 1:].T.ravel()
        links = csr_array((np.ones(len(ends[0])), ends), shape=(vertices, vertices))
        return int(connected_components(links, directed=False)[0])

    return [by_incidence, by_links]


def paper_signals(rows: IntArray) -> FloatArray:
    """Return the null space of the paper's matrix, which has a row for each ordering of each edge."""
    _, vertices = np.unique(rows, return_inverse=True)
    size = rows.shape[1]
    orderings = vertices.reshape(rows.shape)[:, list(permutations(range(size)))].reshape(-1, size)
    matrix = np.zeros((len(orderings), size * (vertices.max() + 1)))
    matrix[np.arange(len(orderings))[:, None], orderings * size + np.arange(size)] = 1
    return null_space(matrix)


def flint_class_count(rows: IntArray) -> int:
    """Count the classes by our own sparse route, ending in FLINT's null space modulo one 62-bit prime."""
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
    assert not unbalanced(layer.members, values[None, route.roots], field.prime).any()
    return len(np.unique(group(values[None, route.roots], layer.vertex_component)))
