"""The frames of a whole hypergraph."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from functools import cached_property
from itertools import accumulate
from typing import Any, overload

import numpy as np

from hyperfuse_core.arrays import Groups, IntArray
from hyperfuse_core.errors import HyperfuseError, InputError, TooLargeError
from hyperfuse_core.framing.frame import Frame
from hyperfuse_core.framing.fusion import Fusion, fuse
from hyperfuse_core.framing.layers import DEFAULT_MIN_SIZE, DEFAULT_SIZES, Sizes, layers
from hyperfuse_core.framing.quotient import FramedLayer
from hyperfuse_core.hypergraph import Hypergraph, Id, find_vertex, ids_at, vertex_name
from hyperfuse_core.interop.convert import as_hypergraph
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET
from hyperfuse_core.wording import counted


def frames(
    data: Any,
    *,
    min_size: int = DEFAULT_MIN_SIZE,
    sizes: Sizes = DEFAULT_SIZES,
    executor: Executor | None = None,
    memory_budget: int = DEFAULT_MEMORY_BUDGET,
) -> "Frames":
    """The exact U-frame of each connected component of each layer.

    `data` is a `Hypergraph`, lists of members, a mapping of edge id to members, an m × ℓ integer array, a
    DataFrame, a sparse incidence matrix, or an XGI or HyperNetX hypergraph. Hyperedges smaller than
    `min_size` are not framed. An `executor` solves batches of components side by side. A component whose
    dense tail would need more than `memory_budget` bytes gets a frame with an `error`.

    >>> frames([("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")])[0].classes
    [['u'], ['v', 'x'], ['w', 'y']]
    """
    hypergraph = as_hypergraph(data)
    split = layers(hypergraph, min_size, sizes)
    fusions = [Fusion.unsolved(layer) for layer in split]
    fuse(split, fusions, executor, memory_budget)
    return Frames(hypergraph, list(map(FramedLayer.of, split, fusions)), sizes)


class Frames(Sequence[Frame]):
    """A sequence of frames, by edge size and then by first vertex id, as `frames` returns it.

    >>> result = frames([("a", "b", "c"), ("a", "b", "d"), ("a", "z")])
    >>> result
    <Frames: 1 frame, 3 classes, 1 frame edge>
    >>> result.class_of("d"), result.unframed_edge_count
    (['c', 'd'], 1)
    """

    def __init__(
        self, hypergraph: Hypergraph, framed: Sequence[FramedLayer], sizes: Sizes = DEFAULT_SIZES
    ) -> None:
        self.hypergraph = hypergraph
        self.sizes = sizes
        self._framed = framed
        self._starts = [0, *accumulate(each.layer.component_count for each in framed)]

    def __len__(self) -> int:
        return self._starts[-1]

    @overload
    def __getitem__(self, index: int) -> Frame: ...
    @overload
    def __getitem__(self, index: slice) -> list[Frame]: ...
    def __getitem__(self, index: int | slice) -> Frame | list[Frame]:
        if isinstance(index, slice):
            return [self[at] for at in range(len(self))[index]]
        if not -len(self) <= index < len(self):
            raise IndexError(f"There is no frame {index}: the hypergraph has {len(self)}.")
        index %= len(self)
        at = bisect_right(self._starts, index) - 1
        return Frame(self.hypergraph, self._framed[at], index - self._starts[at])

    @property
    def class_count(self) -> int:
        return self._total([each.class_counts for each in self._framed])

    @property
    def frame_edge_count(self) -> int:
        return self._total([each.frame_edge_counts for each in self._framed])

    @property
    def rank(self) -> int:
        return self._total([each.ranks for each in self._framed])

    @property
    def unframed_edge_count(self) -> int:
        """How many hyperedges are too small to frame."""
        return self.hypergraph.edge_count - sum(len(each.layer.edges) for each in self._framed)

    def class_of(self, vertex: Id, edge_size: int | None = None) -> list[Id]:
        """The members of a vertex's class. A vertex in several layers needs the `edge_size` of one."""
        places = self._places(vertex)
        sizes = ", ".join(map(str, places))
        if not places:
            raise InputError(f"The vertex {vertex!r} is in no hyperedge large enough to frame.")
        if edge_size is None and len(places) > 1:
            raise InputError(f"The vertex {vertex!r} has a class at edge sizes {sizes}: give edge_size.")
        if edge_size is not None and edge_size not in places:
            raise InputError(f"The vertex {vertex!r} has no class at edge size {edge_size}, only at {sizes}.")
        framed, at = places[edge_size or next(iter(places))]
        if reason := framed.fusion.failures.get(int(framed.layer.vertex_component[at])):
            raise TooLargeError(reason)
        members = framed.layer.vertices[framed.class_vertices[framed.vertex_class[at]]]
        return ids_at(self.hypergraph.vertex_ids, members)

    def to_dict(self) -> dict[str, Any]:
        """Everything, as `hyperfuse frame --json` prints it."""
        return {
            "vertexCount": self.hypergraph.vertex_count,
            "edgeCount": self.hypergraph.edge_count,
            "unframedEdgeCount": self.unframed_edge_count,
            "sizes": self.sizes,
            "rank": self.rank,
            "frames": [frame.to_dict() for frame in self],
        }

    def to_dataframe(self) -> Any:
        """A pandas DataFrame with a row for each vertex in each layer."""
        try:
            import pandas
        except ImportError as error:
            raise HyperfuseError("A DataFrame needs pandas. Run: pip install pandas") from error
        return pandas.DataFrame(class_table(self))

    def __repr__(self) -> str:
        counts = {"frame": len(self), "class": self.class_count, "frame edge": self.frame_edge_count}
        return f"<Frames: {', '.join(counted(count, noun) for noun, count in counts.items())}>"

    def _total(self, counts: list[IntArray]) -> int:
        """The sum of per-component counts, without the components that were refused."""
        return sum(
            int(count.sum() - count[list(each.fusion.failures)].sum())
            for each, count in zip(self._framed, counts, strict=True)
        )

    def _places(self, vertex: Id) -> dict[int, tuple[FramedLayer, int]]:
        """By edge size, each layer that holds the vertex, and its number there."""
        occurrences, starts = self._occurrences
        places = {}
        for position in occurrences[find_vertex(self.hypergraph, vertex)].tolist():
            at = bisect_right(starts, position) - 1
            places[self._framed[at].layer.edge_size] = self._framed[at], position - starts[at]
        return places

    @cached_property
    def _occurrences(self) -> tuple[Groups, list[int]]:
        vertices = [each.layer.vertices for each in self._framed]
        joined = np.concatenate([np.empty(0, np.int64), *vertices])
        return Groups(joined, self.hypergraph.vertex_count), [0, *accumulate(map(len, vertices))]


def class_numbers(result: Frames) -> tuple[IntArray, IntArray]:
    """Return the index and the class number of each vertex in each layer, leaving out refused components.

    Classes are numbered from 0 across all frames, in the order of the frames and of their `classes`.
    """
    pairs = [np.empty((2, 0), np.int64)]
    for framed, solved, numbers in _numbered_classes(result):
        pairs.append(np.stack([framed.layer.vertices[solved], numbers]))
    vertices, numbers = np.hstack(pairs)
    return vertices, numbers


def _numbered_classes(result: Frames) -> Iterator[tuple[FramedLayer, IntArray, IntArray]]:
    """Yield each layer, its vertices outside refused components, and their class numbers."""
    first_class = 0
    for framed in result._framed:
        solved = ~np.isin(framed.class_component, list(framed.fusion.failures))
        classes = framed.component_classes.order[solved[framed.component_classes.order]]
        number = np.full(len(solved), -1)
        number[classes] = np.arange(len(classes)) + first_class
        vertices = np.flatnonzero(solved[framed.vertex_class])
        yield framed, vertices, number[framed.vertex_class[vertices]]
        first_class += len(classes)


def class_table(result: Frames) -> dict[str, list[Any]]:
    """Columns with a row for each vertex in each layer. Frames and classes are numbered across all layers."""
    hypergraph = result.hypergraph
    table: dict[str, list[Any]] = {
        key: [] for key in ("vertex", "name", "edgeSize", "frame", "class", "classSize")
    }
    for (framed, solved, numbers), first_frame in zip(
        _numbered_classes(result), result._starts, strict=False
    ):
        order = np.argsort(numbers, kind="stable")
        rows = solved[order]
        vertices = framed.layer.vertices[rows]
        table["vertex"] += ids_at(hypergraph.vertex_ids, vertices)
        table["name"] += [vertex_name(hypergraph, vertex) for vertex in vertices.tolist()]
        table["edgeSize"] += [framed.layer.edge_size] * len(rows)
        table["frame"] += (framed.layer.vertex_component[rows] + first_frame).tolist()
        table["class"] += numbers[order].tolist()
        table["classSize"] += framed.class_sizes[framed.vertex_class[rows]].tolist()
    if not any(table["name"]):
        del table["name"]
    return _with_kinds(table, hypergraph)


def _with_kinds(table: dict[str, list[Any]], hypergraph: Hypergraph) -> dict[str, list[Any]]:
    """Split each id like `drug:17` into the `kind` and the `value` that was read, for joining on."""
    parts = {
        id_: (attrs["kind"], attrs["value"])
        for at, record in hypergraph.annotations.vertices.items()
        if {"kind", "value"} <= (attrs := record.get("attrs", {})).keys()
        and (id_ := hypergraph.vertex_ids[at]) == f"{attrs['kind']}:{attrs['value']}"
    }
    if not parts:
        return table
    split = [parts.get(vertex, (None, None)) for vertex in table["vertex"]]
    kinds, values = [kind for kind, _ in split], [value for _, value in split]
    return {"vertex": table["vertex"], "kind": kinds, "value": values, **table}
