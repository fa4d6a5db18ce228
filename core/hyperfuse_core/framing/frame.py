"""One component's frame, in the user's own ids."""

import gc
from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from hyperfuse_core.arrays import Ragged, split_at
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.framing.options import TOGETHER
from hyperfuse_core.framing.quotient import FramedLayer
from hyperfuse_core.hypergraph import Annotations, Hypergraph, Record, ids_at
from hyperfuse_core.ids import Id
from hyperfuse_core.wording import counted

Item = TypeVar("Item")


class FrameEdge(NamedTuple):
    """An edge of a frame: the image of one or more hyperedges.

    Attributes
    ----------
    classes : its members, as ascending positions in the frame's `classes`. A class may be repeated.
    weight : how many hyperedges map to it, duplicates included.

    Examples
    --------
    >>> import hyperfuse
    >>> hyperfuse.frames([("a", "b", "c"), ("a", "b", "d")])[0].edges
    [FrameEdge(classes=(0, 1, 2), weight=2)]
    """

    classes: tuple[int, ...]
    weight: int


class Frame:
    """The U-frame of one connected component of one layer. Get one by indexing the result of `frames`.

    Raises
    ------
    TooLargeError : the component was refused for the memory budget, and something was asked of it other
        than `error`, `edge_size`, `vertex_count`, `edge_count`, `component` or `to_dict`.

    Examples
    --------
    >>> import hyperfuse
    >>> frame = hyperfuse.frames([("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")])[0]
    >>> frame.classes
    [['u'], ['v', 'x'], ['w', 'y']]
    >>> frame.signal_dimension, frame.rank, frame.stable
    (4, 3, False)
    """

    def __init__(self, hypergraph: Hypergraph, framed: FramedLayer, component: int) -> None:
        self._hypergraph = hypergraph
        self._framed = framed
        self._component = component

    @property
    def error(self) -> str | None:
        """Why this component was refused, or None if it was framed."""
        return self._framed.fusion.failures.get(self._component)

    @property
    def edge_size(self) -> int:
        """The size of the component's hyperedges, or 0 if all sizes were framed together."""
        return self._framed.layer.edge_size

    @property
    def vertex_count(self) -> int:
        """The number of the component's vertices."""
        return int(self._framed.vertex_counts[self._component])

    @property
    def edge_count(self) -> int:
        """The number of the component's hyperedges, duplicates included."""
        return int(self._framed.edge_counts[self._component])

    @property
    def class_count(self) -> int:
        """The number of fusion classes, which are the frame's vertices."""
        return int(self._solved.class_counts[self._component])

    @property
    def frame_edge_count(self) -> int:
        """The number of the frame's edges."""
        return int(self._solved.frame_edge_counts[self._component])

    @property
    def signal_dimension(self) -> int:
        """The dimension of the paper's Sig(H, U). With sizes together, that of the kernel of [A | 1]."""
        return int(self._solved.signal_dimensions[self._component])

    @property
    def rank(self) -> int:
        """The exact rank of [A | 1]: the hyperedge × vertex matrix A, with a column of ones beside it.

        For hyperedges of one size it equals the rank of A.
        """
        return int(self._solved.ranks[self._component])

    @property
    def reduction(self) -> float:
        """The number of frame edges divided by that of distinct hyperedges: 1 if none merge."""
        return self.frame_edge_count / self._distinct_edge_count

    @property
    def stable(self) -> bool:
        """Whether no two vertices fuse."""
        return self.class_count == self.vertex_count

    @cached_property
    def classes(self) -> list[list[Id]]:
        """The fusion classes as lists of vertex ids. Each is sorted, and they are sorted by first id."""
        rows = self._solved.classes_of(self._component)
        return _quick_list(split_at(ids_at(self._hypergraph.vertex_ids, rows.values), rows.offsets))

    @cached_property
    def edges(self) -> list[FrameEdge]:
        """The frame's edges, sorted."""
        rows, weights = self._solved.frame_edges_of(self._component)
        classes = map(tuple, split_at(rows.values.tolist(), rows.offsets))
        return sorted(_quick_list(map(FrameEdge, classes, weights.tolist())))

    def component(self) -> Hypergraph:
        """Return the connected part of the hypergraph that this is the frame of.

        Returns
        -------
        The component's vertices, with their attributes, and its hyperedges, all under their own ids.

        Examples
        --------
        >>> import hyperfuse
        >>> list(hyperfuse.frames([("a", "b", "c"), ("x", "y", "z")])[1].component().edges())
        [(1, ['x', 'y', 'z'])]
        """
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
                vertices={at: records[old] for at, old in enumerate(vertices.tolist()) if old in records},
                name_property=whole.annotations.name_property,
            ),
        )

    def to_hypergraph(self) -> Hypergraph:
        """Return the frame as a hypergraph, to write it or to work on it further.

        Returns
        -------
        A vertex for each class, with the id of its first member and the attribute `members`, and a weighted
        hyperedge for each frame edge.

        Raises
        ------
        TooLargeError : the component was refused.

        Examples
        --------
        >>> import hyperfuse
        >>> list(hyperfuse.frames([("a", "b", "c"), ("a", "b", "d")])[0].to_hypergraph().edges())
        [(0, ['a', 'b', 'c'])]
        """
        return of_classes(self.classes, self.edges)

    def to_dict(self) -> dict[str, Any]:
        """Return the frame as `hyperfuse frame --json` prints it.

        Returns
        -------
        `edgeSize`, `signalDimension`, `rank`, `reduction`, `stable`, `classes` and `edges`. A refused
        component has only `edgeSize`, `error`, and empty `classes` and `edges`.

        Examples
        --------
        >>> import hyperfuse
        >>> hyperfuse.frames([("a", "b", "c"), ("a", "b", "d")])[0].to_dict()["edges"]
        [{'classes': [0, 1, 2], 'weight': 2}]
        """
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
        size = "any size" if self.edge_size == TOGETHER else f"size {self.edge_size}"
        source = f"{counted(self.vertex_count, 'vertex')}, {counted(self.edge_count, 'hyperedge')} of {size}"
        if self.error:
            return f"<Frame: {source}, refused>"
        result = f"{counted(self.class_count, 'class')}, {counted(self.frame_edge_count, 'frame edge')}"
        return f"<Frame: {source} -> {result}>"

    @property
    def _distinct_edge_count(self) -> int:
        return int(self._framed.distinct_edge_counts[self._component])

    @property
    def _solved(self) -> FramedLayer:
        """The framed layer, for what only a solved component has."""
        if self.error:
            raise TooLargeError(self.error)
        return self._framed


def of_classes(classes: list[list[Id]], edges: list[FrameEdge]) -> Hypergraph:
    """Return a quotient as a hypergraph. Each class has the id of its first member, and lists them all."""
    rows = Ragged.from_lists([edge.classes for edge in edges])
    return Hypergraph(
        vertex_ids=[members[0] for members in classes],
        edge_ids=range(len(edges)),
        offsets=rows.offsets,
        members=rows.values,
        automatic_edge_ids=True,
        annotations=Annotations(
            vertices={at: Record(attrs={"members": members}) for at, members in enumerate(classes)},
            edges={at: Record(weight=edge.weight) for at, edge in enumerate(edges)},
        ),
    )


def _quick_list(items: Iterable[Item]) -> list[Item]:
    """List new containers without Python's search for cycles, which takes longer than making them."""
    # Only a call that will turn the collector on may turn it off, whatever other threads do meanwhile.
    if not gc.isenabled():
        return list(items)
    try:
        gc.disable()
        return list(items)
    finally:
        gc.enable()
