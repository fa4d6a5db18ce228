"""Split a hypergraph into layers, the hyperedges that are framed together, and find their components."""

from dataclasses import dataclass

import numpy as np

from hyperfuse_core.arrays import Groups, IntArray, Ragged, compact, split_at
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.framing.options import DEFAULT_MIN_SIZE, DEFAULT_SIZES, TOGETHER, Sizes, checked_framing
from hyperfuse_core.hypergraph import Hypergraph, id_order, ids_at
from hyperfuse_core.ids import Id
from hyperfuse_core.messages import option
from hyperfuse_core.wording import listed


@dataclass(frozen=True, eq=False)
class Layer:
    """The hyperedges of one size, or of all sizes together, over their own numbering of their vertices.

    Vertices are numbered in the order of their ids, and components in the order of their first vertices,
    so that neither depends on the order in which the hypergraph was read.
    """

    edge_size: int
    edges: IntArray  # each row's index in the hypergraph
    vertices: IntArray  # each layer vertex's index in the hypergraph
    members: Ragged  # a row of layer vertices for each hyperedge, duplicates included
    component_count: int
    vertex_component: IntArray

    @classmethod
    def of(cls, edge_size: int, edges: IntArray, vertices: IntArray, members: Ragged) -> "Layer":
        """Make a layer and find its components. Every vertex must be in some row."""
        from hyperfuse_core.kernel.components import components

        return cls(edge_size, edges, vertices, members, *components(members, len(vertices)))

    @property
    def edge_component(self) -> IntArray:
        return self.vertex_component.take(self.members.firsts)

    @property
    def constant_signals(self) -> int:
        """A component's signal dimension less its nullity: the paper's ℓ − 1 signals that are constant."""
        return 0 if self.edge_size == TOGETHER else self.edge_size - 1

    @property
    def equations(self) -> tuple[Ragged, IntArray]:
        """The rows whose kernel is the signals, and the component of each unknown in them.

        For one size they are the members, A. Together they are [A | 1]: each row gains the unknown
        `len(vertices) + its component`, which stands for minus the total that those hyperedges share.
        """
        if self.edge_size != TOGETHER:
            return self.members, self.vertex_component
        component = np.concatenate([self.vertex_component, np.arange(self.component_count, dtype=np.int32)])
        return self.members.appended(self.edge_component + len(self.vertices)), component

    def distinct(self, image: IntArray | None = None) -> tuple[Ragged, IntArray]:
        """Return the distinct rows, with each vertex replaced by its `image`, and which each row became."""
        from hyperfuse_core.kernel.distinct import distinct_edges

        same = np.arange(len(self.vertices), dtype=np.int32)
        return distinct_edges(self.members, same if image is None else image)

    def member_ids(self, hypergraph: Hypergraph, rows: IntArray) -> list[list[Id]]:
        """Return the ids of the members of each of these rows."""
        chosen = self.members.take(rows)
        ids = ids_at(hypergraph.vertex_ids, self.vertices[chosen.values])
        return list(split_at(ids, chosen.offsets))

    def part(self, rows: IntArray) -> "Layer":
        """Return the rows with these numbers as a layer of their own."""
        used, members = self.members.take(rows).compacted(len(self.vertices))
        return Layer.of(self.edge_size, self.edges[rows], self.vertices[used], members)


def layers(
    hypergraph: Hypergraph, min_size: int = DEFAULT_MIN_SIZE, sizes: Sizes = DEFAULT_SIZES
) -> list[Layer]:
    """Return the hyperedges of `min_size` and more: a layer for each size in order, or one for all."""
    from hyperfuse_core.kernel.rows import holds_every_vertex

    min_size, sizes = checked_framing(min_size, sizes)
    members = Ragged.from_offsets(hypergraph.offsets, hypergraph.members)
    order = id_order(hypergraph.vertex_ids)
    if order is not None:
        position = np.empty(len(order), np.int32)
        position[order] = np.arange(len(order), dtype=np.int32)
        members = members.mapped(position)
    found = []
    for size, edges in _edges_by_layer(members, min_size, sizes):
        if len(edges) == members.row_count and holds_every_vertex(members, hypergraph.vertex_count):
            used, rows = np.arange(hypergraph.vertex_count), members
        else:
            used, rows = members.take(edges).compacted(hypergraph.vertex_count)
        found.append(Layer.of(size, edges, used if order is None else order[used], rows))
    return found


def chosen_layers(hypergraph: Hypergraph, edge_size: int | None, min_size: int, sizes: Sizes) -> list[Layer]:
    """Return the layer of this edge size, even if that is below `min_size`; or with None, all layers."""
    min_size, sizes = checked_framing(min_size, sizes)
    edge_size = checked_edge_size(hypergraph, edge_size, sizes)
    found = layers(hypergraph, edge_size or min_size, sizes)
    return found if edge_size is None else found[:1]


def one_layer(hypergraph: Hypergraph, edge_size: int | None, min_size: int, sought: str) -> Layer:
    """Return the layer of this edge size, or else the only one. `sought` says in an error what needs it."""
    min_size, sizes = checked_framing(min_size, "apart")
    found = chosen_layers(hypergraph, edge_size, min_size, sizes)
    if not found:
        raise InputError(
            f"There is no hyperedge of size {min_size} or more, so there are no {sought} to find."
        )
    if found[1:]:
        choices = listed([str(layer.edge_size) for layer in found], 25)
        raise InputError(
            f"{sought.capitalize()} need hyperedges of one size."
            f" Choose with {option('edge_size')} among {choices}."
        )
    return found[0]


def checked_edge_size(hypergraph: Hypergraph, edge_size: int | None, sizes: Sizes) -> int | None:
    """Return the edge size of the layer that the caller asks for, if any. It must exist."""
    if sizes == "together":
        if edge_size not in (None, TOGETHER):
            raise InputError(
                f"With all sizes together there is one layer, so {option('edge_size')} does not apply."
            )
        return TOGETHER
    if edge_size is None:
        return None
    found = [size for size in np.flatnonzero(np.bincount(np.diff(hypergraph.offsets))).tolist() if size >= 2]
    if edge_size not in found:
        others = f" The layers have edge size {listed(list(map(str, found)), 25)}." if found else ""
        raise InputError(f"There is no layer of edge size {brief(edge_size)}.{others}")
    return int(edge_size)


def _edges_by_layer(members: Ragged, min_size: int, sizes: Sizes) -> list[tuple[int, IntArray]]:
    """Return the edge size and the hyperedges of each layer."""
    if sizes == "together":
        edges = np.flatnonzero(members.sizes >= min_size)
        return [(TOGETHER, edges)] if len(edges) else []
    if members.width >= min_size:
        return [(members.width, np.arange(members.row_count))]
    distinct, position = compact(members.sizes, int(members.sizes.max(initial=0)) + 1)
    by_size = Groups(position, len(distinct))
    return [(size, by_size[at]) for at, size in enumerate(distinct.tolist()) if size >= min_size]
