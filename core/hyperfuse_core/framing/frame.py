"""One component's frame, in the user's own ids."""

from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.framing.quotient import FramedLayer
from hyperfuse_core.hypergraph import Annotations, Hypergraph, Id, Record, ids_at
from hyperfuse_core.wording import counted


class FrameEdge(NamedTuple):
    """An edge of a frame: positions in its `classes`, and how many hyperedges map to it.

    >>> import hyperfuse
    >>> hyperfuse.frames([("a", "b", "c"), ("a", "b", "d")])[0].edges
    [FrameEdge(classes=(0, 1, 2), weight=2)]
    """

    classes: tuple[int, ...]
    weight: int


class Frame:
    """The U-frame of one connected component of one layer.

    A component past the memory budget has an `error`, and raises `TooLargeError` for what it cannot know.

    >>> import hyperfuse
    >>> frame = hyperfuse.frames([("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")])[0]
    >>> frame.classes
    [['u'], ['v', 'x'], ['w', 'y']]
    >>> frame.signal_dimension, frame.stable
    (4, False)
    """

    def __init__(self, hypergraph: Hypergraph, framed: FramedLayer, component: int) -> None:
        self._hypergraph = hypergraph
        self._framed = framed
        self._component = component

    @property
    def error(self) -> str | None:
        """Why this component was refused, if it was."""
        return self._framed.fusion.failures.get(self._component)

    @property
    def edge_size(self) -> int:
        return self._framed.layer.edge_size

    @property
    def vertex_count(self) -> int:
        return int(self._framed.vertex_counts[self._component])

    @property
    def edge_count(self) -> int:
        """The component's hyperedges, duplicates included."""
        return int(self._framed.edge_counts[self._component])

    @property
    def class_count(self) -> int:
        return int(self._solved.class_counts[self._component])

    @property
    def frame_edge_count(self) -> int:
        return int(self._solved.frame_edge_counts[self._component])

    @property
    def signal_dimension(self) -> int:
        """The dimension of Sig(H, U)."""
        return int(self._solved.signal_dimensions[self._component])

    @property
    def rank(self) -> int:
        """The rank of [A | 1]."""
        return int(self._solved.ranks[self._component])

    @property
    def reduction(self) -> float:
        """Frame edges over distinct hyperedges."""
        return self.frame_edge_count / int(self._framed.distinct_edge_counts[self._component])

    @property
    def stable(self) -> bool:
        """Whether no two vertices fuse."""
        return self.class_count == self.vertex_count

    @cached_property
    def classes(self) -> list[list[Id]]:
        """The fusion classes, each in the order of its ids, in the order of their first ids."""
        members, offsets = self._solved.class_vertices.gather(self._classes)
        ids = ids_at(self._hypergraph.vertex_ids, self._framed.layer.vertices[members])
        return [ids[start:stop] for start, stop in pairwise(offsets.tolist())]

    @cached_property
    def edges(self) -> list[FrameEdge]:
        """The frame edges, in ascending order."""
        edges = self._solved.component_frame_edges[self._component]
        rows = self._framed.frame_members.take(edges)
        rows = rows._replace(values=np.searchsorted(self._classes, rows.values).astype(np.int32))
        order = np.argsort(rows.firsts)  # nearly sorted is much quicker to sort
        weights = self._framed.weights[edges[order]]
        return sorted(map(FrameEdge, map(tuple, rows.take(order).tolist()), weights.tolist()))

    def component(self) -> Hypergraph:
        """The connected hypergraph of which this is the frame."""
        layer, whole = self._framed.layer, self._hypergraph
        edges = self._framed.component_edges[self._component]
        used, rows = layer.members.take(edges).compacted(len(layer.vertices))
        vertices, records = layer.vertices[used], whole.annotations.vertices
        return Hypergraph(
            vertex_ids=ids_at(whole.vertex_ids, vertices),
            edge_ids=ids_at(whole.edge_ids, layer.edges[edges]),
            offsets=rows.offsets,
            members=rows.values,
            annotations=Annotations(
                vertices={at: records[old] for at, old in enumerate(vertices.tolist()) if old in records}
            ),
        )

    def to_hypergraph(self) -> Hypergraph:
        """The frame as a hypergraph. Each class goes by the id of its first member."""
        rows = Ragged.from_lists([edge.classes for edge in self.edges])
        return Hypergraph(
            vertex_ids=[members[0] for members in self.classes],
            edge_ids=range(len(self.edges)),
            offsets=rows.offsets,
            members=rows.values,
            automatic_edge_ids=True,
            annotations=Annotations(
                vertices={at: Record(attrs={"members": members}) for at, members in enumerate(self.classes)},
                edges={at: Record(weight=edge.weight) for at, edge in enumerate(self.edges)},
            ),
        )

    def to_dict(self) -> dict[str, Any]:
        """The frame as `hyperfuse frame --json` prints it."""
        if self.error:
            return {"edgeSize": self.edge_size, "error": self.error, "classes": [], "edges": []}
        return {
            "edgeSize": self.edge_size,
            "signalDimension": self.signal_dimension,
            "rank": self.rank,
            "reduction": self.reduction,
            "stable": self.stable,
            "classes": self.classes,
            "edges": [{"classes": list(edge.classes), "weight": edge.weight} for edge in self.edges],
        }

    def __repr__(self) -> str:
        source = f"{counted(self.vertex_count, 'vertex')}, {counted(self.edge_count, 'hyperedge')}"
        source += f" of size {self.edge_size}" if self.edge_size else " of any size"
        if self.error:
            return f"<Frame: {source}, refused>"
        result = f"{counted(self.class_count, 'class')}, {counted(self.frame_edge_count, 'frame edge')}"
        return f"<Frame: {source} -> {result}>"

    @property
    def _solved(self) -> FramedLayer:
        if self.error:
            raise TooLargeError(self.error)
        return self._framed

    @property
    def _classes(self) -> IntArray:
        return self._solved.component_classes[self._component]
