"""Essential hyperedges: those that the other hyperedges of their component do not imply."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hyperfuse_core.arrays import BoolArray, Groups, IntArray, split_at
from hyperfuse_core.framing.layers import Layer, chosen_layers
from hyperfuse_core.framing.options import DEFAULT_MIN_SIZE, DEFAULT_SIZES, Sizes, check_memory_budget
from hyperfuse_core.hypergraph import ids_at
from hyperfuse_core.ids import Id
from hyperfuse_core.interop.convert import as_hypergraph
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET
from hyperfuse_core.kernel.row_space import RowSpace


class EssentialEdge(NamedTuple):
    """An essential hyperedge, as `essential_edges` lists it.

    Attributes
    ----------
    id : the id of the first hyperedge with these members.
    members : its vertices, each as often as it holds it.
    repeats : the ids of any later hyperedges with the same members. They count as one with the first.

    Examples
    --------
    >>> essential_edges([("a", "b", "c"), ("c", "b", "a")])
    [EssentialEdge(id=0, members=['a', 'b', 'c'], repeats=[1])]
    """

    id: Id
    members: list[Id]
    repeats: list[Id]


def essential_edges(
    data: Any,
    *,
    edge_size: int | None = None,
    min_size: int = DEFAULT_MIN_SIZE,
    sizes: Sizes = DEFAULT_SIZES,
    memory_budget: int = DEFAULT_MEMORY_BUDGET,
) -> list[EssentialEdge]:
    """List the hyperedges that nothing else in the data confirms: removing one lowers the rank.

    Parameters
    ----------
    data : the hypergraph, in any form that `frames` takes.
    edge_size : the one layer to look in. By default, all of them.
    min_size, sizes, memory_budget : as for `frames`.

    Returns
    -------
    The essential hyperedges, in the order of the data. One that is repeated is listed once.

    Raises
    ------
    InputError : there is no such layer, or an option is not valid.
    TooLargeError : a component would pass `memory_budget`.

    Examples
    --------
    >>> square_with_a_tail = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a"), ("a", "e")]
    >>> [edge.members for edge in essential_edges(square_with_a_tail, min_size=2)]
    [['a', 'e']]
    """
    check_memory_budget(memory_budget)
    hypergraph = as_hypergraph(data)
    found: dict[int, EssentialEdge] = {}
    for layer in chosen_layers(hypergraph, edge_size, min_size, sizes):
        essential, became = essential_rows(layer, memory_budget)
        rows, offsets = Groups(became, len(essential)).gather(np.flatnonzero(essential))
        firsts = rows[offsets[:-1]]
        copies = split_at(ids_at(hypergraph.edge_ids, layer.edges[rows]), offsets)
        members = layer.member_ids(hypergraph, firsts)
        for edge, ids, vertices in zip(layer.edges[firsts].tolist(), copies, members, strict=True):
            found[edge] = EssentialEdge(ids[0], vertices, ids[1:])
    return [found[edge] for edge in sorted(found)]


def essential_rows(layer: Layer, memory_budget: int) -> tuple[BoolArray, IntArray]:
    """Return whether each distinct row of a layer is essential, and which of those each row is."""
    distinct, became = layer.distinct()
    rows, unknowns = replace(layer, members=distinct).equations
    return RowSpace(rows, len(unknowns), memory_budget).essential(), became
