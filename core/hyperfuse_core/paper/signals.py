"""The T-signals of a uniform hypergraph, in the user's own ids."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import Any

import numpy as np

from hyperfuse_core.errors import InputError, TooLargeError, brief
from hyperfuse_core.framing.layers import Layer, one_layer
from hyperfuse_core.framing.options import DEFAULT_MIN_SIZE, check_memory_budget
from hyperfuse_core.hypergraph import Hypergraph, find_vertex, ids_at
from hyperfuse_core.ids import Id, id_key
from hyperfuse_core.interop.convert import as_hypergraph
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET
from hyperfuse_core.paper.linear_map import LinearMap, Vector, exact_vector
from hyperfuse_core.paper.space import Space, check_size
from hyperfuse_core.paper.structure import classes_by_label, quotient
from hyperfuse_core.wording import counted, decimal, listed

Signal = dict[Id, Vector]

_MOST_SHOWN = 5  # classes, and members of each


def signals(
    data: Any,
    map: Any = "U",
    *,
    edge_size: int | None = None,
    min_size: int = DEFAULT_MIN_SIZE,
    memory_budget: int = DEFAULT_MEMORY_BUDGET,
) -> "Signals":
    """Find the space Sig(H, T) of a linear map's signals.

    H is one layer of `data`, with the vertices that are in no hyperedge at all.

    Parameters
    ----------
    data : the hypergraph, in any form that `frames` takes.
    map : the map T: "U", "C", a rational matrix as nested lists, or text like "1,-2,1;0,1/2,1".
    edge_size : the layer, if there are several.
    min_size : the least size of a layer, where `edge_size` is not given.
    memory_budget : as for `frames`.

    Returns
    -------
    The space. Each of its parts is worked out when first asked for.

    Raises
    ------
    InputError : there is no such layer, there are several, or the map does not fit the layer.

    Examples
    --------
    >>> fan = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
    >>> signals(fan).dimension, signals(fan, "C").dimension, signals(fan, "1,-2,1").dimension
    (4, 1, 4)
    """
    check_memory_budget(memory_budget)
    hypergraph = as_hypergraph(data)
    layer = one_layer(hypergraph, edge_size, min_size, "signals")
    return Signals(hypergraph, layer, LinearMap.of(map, layer.edge_size), memory_budget)


class Signals:
    """A space of T-signals, as `signals` returns it.

    A signal is a dict that gives a vertex ℓ numbers, one for each position. It is 0 where absent. Any part
    that is past the limits in docs/paper.md raises `TooLargeError`.

    Examples
    --------
    >>> space = signals([("a", "b", "c"), ("a", "b", "d")])
    >>> space.classes
    [['a'], ['b'], ['c', 'd']]
    >>> space.is_signal({"a": (1, 1, 1), "b": (-1, -1, -1)}), space.is_signal({"c": (1, 1, 1)})
    (True, False)
    """

    def __init__(
        self, hypergraph: Hypergraph, layer: Layer, linear_map: LinearMap, memory_budget: int
    ) -> None:
        isolated = np.flatnonzero(np.bincount(hypergraph.members, minlength=hypergraph.vertex_count) == 0)
        self._hypergraph = hypergraph
        self._map = linear_map
        self._space = Space(layer, len(isolated), linear_map, memory_budget)
        self._ids = ids_at(hypergraph.vertex_ids, layer.vertices)
        self._ids += sorted(ids_at(hypergraph.vertex_ids, isolated), key=id_key)

    @property
    def edge_size(self) -> int:
        """The size ℓ of the layer's hyperedges."""
        return self._space.layer.edge_size

    @property
    def dimension(self) -> int:
        """The dimension of Sig(H, T). It is known even where the basis is too large."""
        return self._space.dimension

    @cached_property
    def basis(self) -> list[Signal]:
        """A basis of the space, in integers."""
        return [{self._ids[at]: values for at, values in each.items()} for each in self._space.basis()]

    @cached_property
    def constants(self) -> list[Signal]:
        """A basis of the constant signals, which give every vertex the same vector of ker T."""
        check_size(len(self._ids) * self._constant_dimension * self.edge_size)
        return [dict.fromkeys(self._ids, values) for values in self._map.kernel]

    @cached_property
    def classes(self) -> list[list[Id]]:
        """The T-fusion classes, each in the order of its ids, in the order of their first ids."""
        return classes_by_label(self._ids, self._space.labels.tolist())

    @cached_property
    def frame(self) -> Hypergraph:
        """The T-frame: the quotient by the T-fusion classes."""
        rows = self._space.layer.members
        whole = Hypergraph(
            vertex_ids=self._ids, edge_ids=range(rows.row_count), offsets=rows.offsets, members=rows.values
        )
        return quotient(whole, self.classes)

    @cached_property
    def generating_signal(self) -> Signal:
        """One signal that is equal on two vertices exactly if they fuse. It is the same on every run."""
        return dict(zip(self._ids, self._space.generating_signal(), strict=True))

    def is_signal(self, function: Mapping[Id, Iterable[Any]]) -> bool:
        """Test whether T sends every ordering of every hyperedge to 0.

        Parameters
        ----------
        function : ℓ rational numbers for each vertex. A vertex that is absent has zeros.

        Returns
        -------
        True if the function is a T-signal.

        Raises
        ------
        InputError : a vertex is unknown or given twice, or does not have ℓ rational numbers.

        Examples
        --------
        >>> signals([("u", "v", "w")], "1,-2,1").is_signal({"u": (0, 1, 0), "v": (0, 1, 0), "w": (2, 0, 2)})
        True
        """
        given, zero = self._read_signal(function), (0,) * self.edge_size
        in_layer = self._ids[: len(self._space.layer.vertices)]
        return self._space.holds([given.get(id_, zero) for id_ in in_layer])

    def embed(self, signal: Mapping[Id, Iterable[Any]]) -> dict[Id, tuple[int | Fraction, ...]]:
        """Turn a T-signal into a U-signal, by multiplying each position by its own nonzero number.

        Parameters
        ----------
        signal : a T-signal.

        Returns
        -------
        The U-signal, on the same vertices.

        Raises
        ------
        InputError : `signal` is not a T-signal, or T has a zero column.

        Examples
        --------
        >>> signals([("u", "v", "w")], "1,-2,1").embed({"u": (0, 1, 0), "v": (0, 1, 0), "w": (2, 0, 2)})
        {'u': (0, -2, 0), 'v': (0, -2, 0), 'w': (2, 0, 2)}
        """
        scalars, given = self._map.scalars, self._read_signal(signal)
        if not self.is_signal(given):
            raise InputError(f"That function is not a {self._map.name}-signal, so it has no embedding.")
        return {vertex: tuple(map(mul, scalars, values)) for vertex, values in given.items()}

    def to_dict(self) -> dict[str, Any]:
        """Return the space as `hyperfuse signals --json` prints it.

        Returns
        -------
        A dict for `json.dumps`, with the keys in docs/paper.md. A part that is too large is None, and
        `error` says why.

        Examples
        --------
        >>> report = signals([("u", "v", "w")], "C").to_dict()
        >>> report["dimension"], report["classes"]
        (1, [['u', 'v', 'w']])
        """
        result: dict[str, Any] = {
            "map": [list(map(str, row)) for row in self._map.matrix],
            "edgeSize": self.edge_size,
            "vertexCount": len(self._ids),
            "isolatedVertexCount": self._space.isolated_count,
            "componentCount": self._space.layer.component_count + self._space.isolated_count,
            "dimension": self.dimension,
            "constantDimension": self._constant_dimension,
            "classes": self.classes,
            "generatingSignal": None,
            "basis": None,
        }
        try:
            result["generatingSignal"] = _signal_json(self.generating_signal)
            result["basis"] = list(map(_signal_json, self.basis))
        except TooLargeError as error:
            result["error"] = str(error)
        return result

    def __str__(self) -> str:
        name, layer, isolated = self._map.name, self._space.layer, self._space.isolated_count
        more = len(self.classes) > _MOST_SHOWN
        lines = [
            f"Sig(H, {name}) has dimension {self.dimension:,}."
            f" Its constant signals have dimension {self._constant_dimension:,}.",
            f"H has {counted(len(self._ids), 'vertex')}{f' ({isolated:,} isolated)' if isolated else ''} and"
            f" {counted(len(layer.edges), 'hyperedge')} of size {self.edge_size},"
            f" in {counted(layer.component_count + isolated, 'component')}.",
            f"{name}-fusion has {counted(len(self.classes), 'class')}{'. The largest' if more else ''}:",
        ]
        for members in sorted(self.classes, key=len, reverse=True)[:_MOST_SHOWN]:
            lines.append(f"   {listed(list(map(brief, members)), _MOST_SHOWN)}")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<Signals: Sig(H, {self._map.name}) at edge size {self.edge_size}>"

    @property
    def _constant_dimension(self) -> int:
        return self.edge_size - self._map.rank

    def _read_signal(self, function: Mapping[Id, Iterable[Any]]) -> dict[Id, tuple[int | Fraction, ...]]:
        if not isinstance(function, Mapping):
            raise InputError(
                f"A signal is a dict from vertex to {self.edge_size} numbers, not {brief(function)}."
            )
        by_id: dict[Id, tuple[int | Fraction, ...]] = {}
        for vertex, values in function.items():
            if (id_ := self._hypergraph.vertex_ids[find_vertex(self._hypergraph, vertex)]) in by_id:
                raise InputError(f"The signal gives the vertex {brief(id_)} twice.")
            by_id[id_] = exact_vector(values, self.edge_size, vertex)
        return by_id


def _signal_json(signal: Signal) -> list[dict[str, Any]]:
    """Write a signal for JSON: as a list, since an object's keys could not tell the id 1 from "1"."""
    texts = {values: list(map(decimal, values)) for values in set(signal.values())}
    return [{"vertex": vertex, "values": texts[values]} for vertex, values in signal.items()]
