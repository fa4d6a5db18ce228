"""Layers, the hyperedges of one size, and their connected components."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from hyperfuse_core.arrays import Groups, IntArray, compact
from hyperfuse_core.errors import InputError
from hyperfuse_core.hypergraph import Hypergraph, id_order

DEFAULT_MIN_SIZE = 3


@dataclass(frozen=True, eq=False)
class Layer:
    """The hyperedges of one size, over their own numbering of the vertices that they hold.

    Vertices are numbered in the order of their ids, and components in the order of their first vertices,
    so that neither depends on the order in which the hypergraph was read.
    """

    edges: IntArray  # each row's index in the hypergraph
    vertices: IntArray  # each layer vertex's index in the hypergraph
    rows: IntArray  # m × ℓ layer vertices, duplicate edges included
    component_count: int
    vertex_component: IntArray

    @property
    def edge_size(self) -> int:
        return int(self.rows.shape[1])

    @property
    def edge_component(self) -> IntArray:
        return self.vertex_component.take(self.rows[:, 0])


def layers(hypergraph: Hypergraph, min_size: int = DEFAULT_MIN_SIZE) -> list[Layer]:
    """The layers of edge size `min_size` and more, by ascending size."""
    check_min_size(min_size)
    members, order = hypergraph.members, id_order(hypergraph.vertex_ids)
    if order is not None:
        rank = np.empty(len(order), np.int32)
        rank[order] = np.arange(len(order), dtype=np.int32)
        members = rank.take(members)
    found = []
    for edges, ranks in _rows_by_size(hypergraph.offsets, members, min_size):
        used, rows = compact(ranks, hypergraph.vertex_count)
        found.append(Layer(edges, used if order is None else order[used], rows, *components(rows, len(used))))
    return found


def check_min_size(min_size: int | None) -> None:
    if min_size is not None and not 2 <= min_size < 2**31:
        raise InputError(f"The least edge size to frame must be 2 or more, not {min_size}.")


def size_advice(hypergraph: Hypergraph, min_size: int) -> str | None:
    """What to tell a user when most or all of the hyperedges are too small to frame."""
    sizes = np.diff(hypergraph.offsets)
    pairs = int((sizes == 2).sum())
    if min_size > 2 and 2 * pairs > len(sizes):
        return f"{pairs:,} of {len(sizes):,} hyperedges are pairs, which are framed only with --min-size 2."
    if not len(sizes):
        return "There is nothing to frame: the hypergraph has no hyperedges."
    if sizes.max() < min_size:
        return f"There is nothing to frame: the largest hyperedge has size {sizes.max()}, below {min_size}."
    return None


def components(rows: IntArray, vertex_count: int) -> tuple[int, IntArray]:
    """How many connected components there are, and each vertex's, numbered by first vertex."""
    # The bipartite graph, vertices first. Its rows need no sorting, and SciPy numbers components as it
    # meets them.
    starts = np.zeros(vertex_count + len(rows) + 1, np.int32)
    starts[vertex_count:] = np.arange(0, rows.size + 1, rows.shape[1], dtype=np.int32)
    nodes = len(starts) - 1
    graph: csr_array[np.float64] = csr_array((np.ones(rows.size), rows.ravel(), starts), shape=(nodes, nodes))
    count, labels = connected_components(graph, directed=False)
    return int(count), labels[:vertex_count]


def _rows_by_size(offsets: IntArray, members: IntArray, min_size: int) -> list[tuple[IntArray, IntArray]]:
    sizes = np.diff(offsets)
    if len(sizes) and sizes.min() == sizes.max() >= min_size:
        return [(np.arange(len(sizes)), members.reshape(len(sizes), -1))]
    distinct, size_rank = compact(sizes, int(sizes.max(initial=0)) + 1)
    by_size = Groups(size_rank, len(distinct))
    return [
        (by_size[at], members.take(offsets[by_size[at], None] + np.arange(size)))
        for at, size in enumerate(distinct.tolist())
        if size >= min_size
    ]
