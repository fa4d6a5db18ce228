"""The proof checker. It only finds components and adds up integers, and shares no code with the solver."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
from flint import fmpz
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from hyperfuse_core.arrays import BoolArray, IntArray
from hyperfuse_core.framing.layers import (
    DEFAULT_MIN_SIZE,
    DEFAULT_SIZES,
    TOGETHER,
    Sizes,
    check_min_size,
    check_sizes,
)
from hyperfuse_core.hypergraph import Hypergraph, find_vertex, ids_at
from hyperfuse_core.ids import Id, checked_id, id_list
from hyperfuse_core.interop.convert import as_hypergraph
from hyperfuse_core.proofs.parts import WeightedEdge
from hyperfuse_core.proofs.proof import Proof

_INTEGER = re.compile(r"[-+]?[0-9]+")


def check_proof(
    edges: Any,
    x: Id,
    y: Id,
    proof: Mapping[str, Any] | Proof,
    *,
    edge_size: int | None = None,
    min_size: int | None = None,
    sizes: Sizes = DEFAULT_SIZES,
) -> bool:
    """Check that a proof shows what it claims of two vertices.

    The caller sets the question, never the proof: pass the options that `explain` was given.

    Parameters
    ----------
    edges : the hypergraph, in any form that `frames` takes.
    x, y : the two vertices, by id or by name.
    proof : a `Proof`, or its JSON form.
    edge_size : the layer that the proof must be about. By default, any layer that holds both vertices.
    min_size : the least size of a hyperedge that counts; 3 by default. If it is not given and the vertices
        share no layer, a proof about the layer of pairs is accepted too.
    sizes : "apart" or "together", as for `frames`.

    Returns
    -------
    True if the proof holds. False if it is wrong, malformed or only probable, if it answers another
    question, or if the hypergraph has no such vertices.

    Raises
    ------
    InputError : `edges` is no hypergraph, or `min_size` or `sizes` is not valid.

    Examples
    --------
    >>> import hyperfuse
    >>> fan = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
    >>> proof = hyperfuse.explain(fan, "v", "x").to_dict()
    >>> check_proof(fan, "v", "x", proof), check_proof(fan, "v", "y", proof)
    (True, False)
    """
    hypergraph = as_hypergraph(edges)
    check_min_size(min_size)
    check_sizes(sizes)
    least, edge_sizes = min_size or DEFAULT_MIN_SIZE, np.diff(hypergraph.offsets)
    try:
        ends = find_vertex(hypergraph, x), find_vertex(hypergraph, y)
        claim = proof if isinstance(proof, Proof) else _parsed(hypergraph, proof, x, y, least)
    except (AttributeError, KeyError, TypeError, ValueError):
        return False

    if sizes == "together":
        on_topic = claim.edge_size == TOGETHER and edge_size in (None, TOGETHER)
        return on_topic and _holds_in(hypergraph, edge_sizes >= least, *ends, claim)
    shared = _shared_sizes(hypergraph, ends)
    if edge_size is not None:
        on_topic = claim.edge_size == edge_size
    elif max(shared, default=0) >= least:
        on_topic = claim.edge_size in {size for size in shared if size >= least}
    else:
        on_topic = claim.edge_size is None or claim.edge_size >= (min_size or 2)
    if not on_topic:
        return False
    if claim.edge_size is None and not claim.fused:
        return ends[0] != ends[1] and all(size < claim._min_size for size in shared)
    layer = edge_sizes == (-1 if claim.edge_size is None else claim.edge_size)
    exists = claim.edge_size is None or (claim.edge_size >= 2 and bool(layer.any()))
    return exists and _holds_in(hypergraph, layer, *ends, claim)


def _holds_in(hypergraph: Hypergraph, layer: BoolArray, x: int, y: int, claim: Proof) -> bool:
    """Whether the claim holds for the hyperedges that `layer` marks."""
    components = _components(hypergraph, layer)
    of_edges, connected = components[hypergraph.vertex_count :], bool(components[x] == components[y])
    if claim.fused:
        return connected and _adds_up(hypergraph, of_edges == components[x], x, y, claim)
    values = [claim.signal.get(id_, 0) for id_ in hypergraph.vertex_ids]
    # With mixed sizes, two components may both have no signal but 0. They still do not fuse.
    differ = values[x] != values[y] or (claim.edge_size == TOGETHER and not connected)
    return differ and _is_signal(hypergraph, of_edges, values)


def _adds_up(hypergraph: Hypergraph, allowed: BoolArray, x: int, y: int, claim: Proof) -> bool:
    """Whether the hyperedges are allowed, and add up to `multiple` × (x − y) with weights of sum 0."""
    cited = {edge.id for edge in claim.edges}
    index = {id_: at for at, id_ in enumerate(hypergraph.edge_ids) if id_ in cited and allowed[at]}
    rest = Counter({hypergraph.vertex_ids[x]: -claim.multiple})
    rest[hypergraph.vertex_ids[y]] += claim.multiple
    for edge in claim.edges:
        if edge.id not in index:
            return False
        start, stop = hypergraph.offsets[index[edge.id] : index[edge.id] + 2]
        members = ids_at(hypergraph.vertex_ids, hypergraph.members[start:stop])
        if Counter(edge.members) != Counter(members):
            return False
        for vertex in members:
            rest[vertex] += edge.weight
    return claim.multiple != 0 and not any(rest.values()) and not sum(edge.weight for edge in claim.edges)


def _is_signal(hypergraph: Hypergraph, edge_component: IntArray, values: list[int]) -> bool:
    """Whether all hyperedges of each component have the same total."""
    members, offsets = hypergraph.members, hypergraph.offsets
    nonzero = np.append(0, np.fromiter(map(bool, values), np.bool_)[members].cumsum())
    touched = np.diff(nonzero[offsets]) > 0
    totals = dict.fromkeys(np.unique(edge_component[~touched]).tolist(), 0)
    for edge in np.flatnonzero(touched & (edge_component >= 0)).tolist():
        total = sum(map(values.__getitem__, members[offsets[edge] : offsets[edge + 1]].tolist()))
        if totals.setdefault(int(edge_component[edge]), total) != total:
            return False
    return True


def _components(hypergraph: Hypergraph, layer: BoolArray) -> IntArray:
    """The component in the layer of each vertex, and then of each hyperedge: −1 for one outside the layer."""
    count, edge_sizes = hypergraph.vertex_count, np.diff(hypergraph.offsets)
    members = hypergraph.members[np.repeat(layer, edge_sizes)]
    starts = np.append(np.zeros(count + 1, np.int64), np.cumsum(edge_sizes * layer))
    graph: Any = csr_array((np.ones(len(members)), members, starts), shape=(len(starts) - 1,) * 2)
    _, labels = connected_components(graph, directed=False)
    labels[count:][~layer] = -1
    return labels


def _shared_sizes(hypergraph: Hypergraph, ends: tuple[int, int]) -> set[int]:
    """The edge sizes at which both vertices are in a hyperedge."""
    offsets = hypergraph.offsets
    after = (np.searchsorted(offsets, np.flatnonzero(hypergraph.members == end), "right") for end in ends)
    of_x, of_y = (set((offsets[each] - offsets[each - 1]).tolist()) for each in after)
    return of_x & of_y


def _parsed(hypergraph: Hypergraph, written: Mapping[str, Any], x: Id, y: Id, least: int) -> Proof:
    """Read the parts of the JSON form that are checked. A malformed one raises one of Python's own errors."""
    fused, size, least = written["fused"], written["edgeSize"], written.get("minSize", least)
    if type(fused) is not bool or type(least) is not int or not (size is None or type(size) is int):
        raise TypeError
    parts: dict[str, Any] = {}
    if fused:
        parts["multiple"] = _integer(written["multiple"])
        parts["edges"] = [
            WeightedEdge(
                checked_id(edge["id"]), id_list(edge["members"], "Members"), _integer(edge["weight"])
            )
            for edge in written["edges"]
        ]
    elif size is not None:
        of_text, of_integers = written["signal"], written.get("integerSignal", written["signal"])
        parts["signal"] = {
            id_: _integer((of_text if isinstance(id_, str) else of_integers).get(str(id_), "0"))
            for id_ in hypergraph.vertex_ids
        }
    return Proof(x=x, y=y, fused=fused, edge_size=size, _min_size=least, **parts)


def _integer(text: str) -> int:
    """Read a decimal integer of any length. Python's own `int` can be limited to as few as 640 digits."""
    if not _INTEGER.fullmatch(text):
        raise ValueError
    return int(text) if len(text) < 640 else int(fmpz(text.removeprefix("+")))
