"""`frames`, which frames a whole hypergraph, and the sequence that it returns."""

from bisect import bisect_right
from collections.abc import Sequence
from concurrent.futures import Executor
from functools import cached_property
from itertools import accumulate
from typing import Any, overload

import numpy as np

from hyperfuse_core.arrays import Groups, IntArray
from hyperfuse_core.errors import HyperfuseError, InputError, TooLargeError
from hyperfuse_core.framing.class_rows import class_columns
from hyperfuse_core.framing.frame import Frame
from hyperfuse_core.framing.fusion import Fusion, fuse
from hyperfuse_core.framing.layers import layers
from hyperfuse_core.framing.options import DEFAULT_MIN_SIZE, DEFAULT_SIZES, Sizes, check_memory_budget
from hyperfuse_core.framing.quotient import FramedLayer
from hyperfuse_core.hypergraph import Hypergraph, find_vertex, ids_at
from hyperfuse_core.ids import Id
from hyperfuse_core.interop.convert import as_hypergraph
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET
from hyperfuse_core.messages import option
from hyperfuse_core.wording import counted


def frames(
    data: Any,
    *,
    min_size: int = DEFAULT_MIN_SIZE,
    sizes: Sizes = DEFAULT_SIZES,
    executor: Executor | None = None,
    memory_budget: int = DEFAULT_MEMORY_BUDGET,
) -> "Frames":
    """Compute the exact U-frame of each connected component of each layer.

    Parameters
    ----------
    data : a `Hypergraph`, lists of members, a mapping from hyperedge id to members, an m × ℓ integer array,
        a DataFrame, a sparse incidence matrix, or an XGI or HyperNetX hypergraph.
    min_size : hyperedges with fewer members are not framed. The least allowed is 2.
    sizes : "apart" frames the hyperedges of each size on their own, as the paper does. "together" frames all
        sizes as one layer, so that each vertex has one class.
    executor : if given, batches of components are solved on it side by side.
    memory_budget : the most bytes that one component's dense tail may take. A component that needs more gets
        a frame with an `error`, and the others are still framed.

    Returns
    -------
    The frames, one for each component.

    Raises
    ------
    InputError : `data` is not a hypergraph, or an option has a value that is not allowed.
    HyperfuseError : a worker of the `executor` failed.

    Examples
    --------
    >>> frames([("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")])[0].classes
    [['u'], ['v', 'x'], ['w', 'y']]
    >>> mixed = [("a", "b", "c"), ("a", "b", "d"), ("c", "p", "q", "x"), ("d", "p", "q", "y")]
    >>> frames(mixed).class_of("x"), frames(mixed, sizes="together").class_of("x")
    (['x'], ['x', 'y'])
    """
    check_memory_budget(memory_budget)
    hypergraph = as_hypergraph(data)
    split = layers(hypergraph, min_size, sizes)
    fusions = [Fusion.unsolved(layer) for layer in split]
    fuse(split, fusions, executor, memory_budget)
    return Frames(hypergraph, list(map(FramedLayer.of, split, fusions)), sizes or DEFAULT_SIZES)


class Frames(Sequence[Frame]):
    """What `frames` returns: a sequence of `Frame`, sorted by edge size and then by first vertex id.

    The totals leave out any component that was refused for the memory budget.

    Attributes
    ----------
    hypergraph : the hypergraph that was framed.
    sizes : "apart" or "together", as it was framed.

    Examples
    --------
    >>> result = frames([("a", "b", "c"), ("a", "b", "d"), ("a", "z")])
    >>> result
    <Frames: 1 frame, 3 classes, 1 frame edge>
    >>> result.class_of("d"), result.unframed_edge_count
    (['c', 'd'], 1)
    """

    def __init__(self, hypergraph: Hypergraph, framed: Sequence[FramedLayer], sizes: Sizes) -> None:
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
        """The number of fusion classes in all frames."""
        return self._total([each.class_counts for each in self._framed])

    @property
    def frame_edge_count(self) -> int:
        """The number of edges in all frames."""
        return self._total([each.frame_edge_counts for each in self._framed])

    @property
    def rank(self) -> int:
        """The sum of the frames' ranks."""
        return self._total([each.ranks for each in self._framed])

    @property
    def unframed_edge_count(self) -> int:
        """The number of hyperedges that are too small to frame."""
        return self.hypergraph.edge_count - sum(len(each.layer.edges) for each in self._framed)

    def class_of(self, vertex: Id, edge_size: int | None = None) -> list[Id]:
        """Return the fusion class that holds a vertex.

        Parameters
        ----------
        vertex : the vertex's id, or its name if no other vertex has that name.
        edge_size : the layer to look in. It is needed only for a vertex in several layers.

        Returns
        -------
        The ids of the class's members, sorted, with the vertex among them.

        Raises
        ------
        InputError : there is no such vertex, it has no class in that layer, or `edge_size` is needed.
        TooLargeError : the vertex's component was refused.

        Examples
        --------
        >>> frames([("a", "b", "c"), ("a", "b", "d"), ("a", "b", "c", "e")]).class_of("c", edge_size=3)
        ['c', 'd']
        """
        places, keyword = self._places(vertex), option("edge_size")
        sizes = ", ".join(map(str, places))
        if not places:
            raise InputError(f"The vertex {vertex!r} is in no hyperedge large enough to frame.")
        if edge_size is None and len(places) > 1:
            raise InputError(f"The vertex {vertex!r} has a class at edge sizes {sizes}: give {keyword}.")
        if edge_size is not None and edge_size not in places:
            if self.sizes == "together":
                raise InputError(
                    f"All sizes were framed together, so a vertex has one class: omit {keyword}."
                )
            raise InputError(f"The vertex {vertex!r} has no class at edge size {edge_size}, only at {sizes}.")
        framed, at = places[edge_size or next(iter(places))]
        if reason := framed.fusion.failures.get(int(framed.layer.vertex_component[at])):
            raise TooLargeError(reason)
        members = framed.layer.vertices[framed.class_vertices[framed.vertex_class[at]]]
        return ids_at(self.hypergraph.vertex_ids, members)

    def to_dict(self) -> dict[str, Any]:
        """Return all frames as `hyperfuse frame --json` prints them.

        Returns
        -------
        `vertexCount`, `edgeCount`, `unframedEdgeCount`, `sizes`, `rank`, and under `frames` each
        `Frame.to_dict`.

        Examples
        --------
        >>> frames([("a", "b", "c"), ("a", "b", "d")]).to_dict()["frames"][0]["classes"]
        [['a'], ['b'], ['c', 'd']]
        """
        return {
            "vertexCount": self.hypergraph.vertex_count,
            "edgeCount": self.hypergraph.edge_count,
            "unframedEdgeCount": self.unframed_edge_count,
            "sizes": self.sizes,
            "rank": self.rank,
            "frames": [frame.to_dict() for frame in self],
        }

    def to_dataframe(self) -> Any:
        """Return the classes as a pandas DataFrame, with a row for each vertex in each layer.

        Returns
        -------
        The columns `vertex`, `edgeSize`, `frame`, `class` and `classSize`. Frames and classes are numbered
        from 0 across all layers. `name` is added if vertices have names, and `kind` and `value` if they were
        read from the columns of a table.

        Raises
        ------
        HyperfuseError : pandas is not installed.

        Examples
        --------
        >>> frames([("a", "b", "c"), ("a", "b", "d")]).to_dataframe()["class"].tolist()
        [0, 1, 2, 2]
        """
        try:
            import pandas
        except ImportError as error:
            raise HyperfuseError("A DataFrame needs pandas. Run: pip install pandas") from error
        return pandas.DataFrame(class_table(self))

    def __repr__(self) -> str:
        counts = {"frame": len(self), "class": self.class_count, "frame edge": self.frame_edge_count}
        return f"<Frames: {', '.join(counted(count, noun) for noun, count in counts.items())}>"

    def _total(self, counts: list[IntArray]) -> int:
        """Add up a count for each component, leaving out those that were refused."""
        return sum(
            int(count.sum() - count[list(each.fusion.failures)].sum())
            for each, count in zip(self._framed, counts, strict=True)
        )

    def _places(self, vertex: Id) -> dict[int, tuple[FramedLayer, int]]:
        """Return, by edge size, each layer that holds the vertex, with the vertex's number there."""
        occurrences, starts = self._occurrences
        places = {}
        for position in occurrences[find_vertex(self.hypergraph, vertex)].tolist():
            at = bisect_right(starts, position) - 1
            places[self._framed[at].layer.edge_size] = self._framed[at], position - starts[at]
        return places

    @cached_property
    def _occurrences(self) -> tuple[Groups, list[int]]:
        """Each vertex's positions in all layers' vertices laid end to end, and where each layer starts."""
        vertices = [each.layer.vertices for each in self._framed]
        joined = np.concatenate([np.empty(0, np.int64), *vertices])
        return Groups(joined, self.hypergraph.vertex_count), [0, *accumulate(map(len, vertices))]


def class_table(result: Frames) -> dict[str, list[Any]]:
    """Return the columns of `Frames.to_dataframe`, without needing pandas."""
    return class_columns(result.hypergraph, result._framed)
