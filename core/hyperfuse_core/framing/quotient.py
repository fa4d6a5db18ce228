"""A layer's quotient by its fusion, as arrays: all of its frames at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hyperfuse_core.arrays import Groups, IntArray, Ragged, offsets_of
from hyperfuse_core.framing.fusion import Fusion
from hyperfuse_core.framing.layers import Layer
from hyperfuse_core.framing.options import TOGETHER


@dataclass(frozen=True, eq=False)
class FramedLayer:
    """A layer with its classes and frame edges. Each array is computed when it is first asked for.

    Classes are numbered by first vertex, and frame edges by the first row that maps to each. The `_counts`
    have an entry for each component. In a `Groups` named x_ys, entry i lists the ys of x number i.
    """

    layer: Layer
    fusion: Fusion
    vertex_class: IntArray
    class_component: IntArray

    @classmethod
    def of(cls, layer: Layer, fusion: Fusion) -> "FramedLayer":
        leads = fusion.leaders == np.arange(len(fusion.leaders), dtype=np.int32)
        vertex_class = (np.cumsum(leads, dtype=np.int32) - 1).take(fusion.leaders)
        return cls(layer, fusion, vertex_class, layer.vertex_component[leads])

    @property
    def frame_members(self) -> Ragged:
        """Each frame edge's classes, ascending."""
        return self._frame_edges[0]

    @property
    def edge_frame_edge(self) -> IntArray:
        """The frame edge that each row maps to."""
        return self._frame_edges[1]

    @cached_property
    def _frame_edges(self) -> tuple[Ragged, IntArray]:
        return self.layer.distinct(self.vertex_class)

    @cached_property
    def ranks(self) -> IntArray:
        """The rank of [A | 1] for each component. For one edge size it is the rank of A."""
        return self.vertex_counts + (self.layer.edge_size == TOGETHER) - self.fusion.nullities

    @cached_property
    def signal_dimensions(self) -> IntArray:
        return self.fusion.nullities + self.layer.constant_signals

    @cached_property
    def frame_edge_component(self) -> IntArray:
        return self.class_component.take(self.frame_members.firsts)

    @cached_property
    def class_sizes(self) -> IntArray:
        return np.bincount(self.vertex_class)

    @cached_property
    def weights(self) -> IntArray:
        """How many hyperedges, duplicates included, map to each frame edge."""
        return np.bincount(self.edge_frame_edge)

    @cached_property
    def vertex_counts(self) -> IntArray:
        return np.bincount(self.layer.vertex_component)

    @cached_property
    def edge_counts(self) -> IntArray:
        return np.bincount(self.layer.edge_component)

    @cached_property
    def distinct_edge_counts(self) -> IntArray:
        rows, _ = self.layer.distinct()
        return np.bincount(self.layer.vertex_component.take(rows.firsts))

    @cached_property
    def class_counts(self) -> IntArray:
        return np.bincount(self.class_component)

    @cached_property
    def frame_edge_counts(self) -> IntArray:
        return np.bincount(self.frame_edge_component)

    @cached_property
    def class_vertices(self) -> Groups:
        return Groups(self.vertex_class, len(self.class_component))

    @cached_property
    def component_classes(self) -> Groups:
        return Groups(self.class_component, self.layer.component_count)

    @cached_property
    def component_edges(self) -> Groups:
        return Groups(self.layer.edge_component, self.layer.component_count)

    def classes_of(self, component: int) -> Ragged:
        """Return a component's classes, each as a row of the hypergraph's vertex indices."""
        offsets = self.component_classes.offsets
        return self._classes_by_component.between(offsets[component], offsets[component + 1])

    def frame_edges_of(self, component: int) -> tuple[Ragged, IntArray]:
        """Return a component's frame edges, as rows of positions among its classes, and their weights."""
        rows, weights, offsets = self._frame_edges_by_component
        start, stop = offsets[component], offsets[component + 1]
        return rows.between(start, stop), weights[start:stop]

    # These two arrange the whole layer by component at once, since most frames are too small to repay a
    # NumPy call of their own.

    @cached_property
    def _classes_by_component(self) -> Ragged:
        members, offsets = self.class_vertices.gather(self.component_classes.order)
        return Ragged.from_offsets(offsets, self.layer.vertices.take(members))

    @cached_property
    def _frame_edges_by_component(self) -> tuple[Ragged, IntArray, IntArray]:
        classes = self.component_classes
        position = np.empty(len(classes.order), np.int32)
        position[classes.order] = np.arange(len(classes.order))
        order = np.argsort(position.take(self.frame_members.firsts))  # by component, and nearly sorted in it
        rows = self.frame_members.take(order).mapped(position - classes.offsets[self.class_component])
        return rows, self.weights.take(order), offsets_of(self.frame_edge_counts)
