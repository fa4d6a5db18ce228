"""Why two vertices fuse, or why they do not."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hyperfuse_core.arrays import compact
from hyperfuse_core.errors import InputError
from hyperfuse_core.framing.layers import DEFAULT_MIN_SIZE, Layer, layers
from hyperfuse_core.hypergraph import Hypergraph, Id, find_vertex, ids_at, vertex_name
from hyperfuse_core.interop.convert import as_hypergraph
from hyperfuse_core.kernel.solve import solve
from hyperfuse_core.proofs.audit import audit
from hyperfuse_core.proofs.evidence import Fused, evidence
from hyperfuse_core.proofs.folding import Fold
from hyperfuse_core.proofs.proof import Proof, Step, WeightedEdge
from hyperfuse_core.wording import listed

_CHOOSING_BUDGET = 10**8  # bytes for asking the kernel whether a layer fuses them


def explain(
    data: Any, x: Id, y: Id, *, edge_size: int | None = None, min_size: int = DEFAULT_MIN_SIZE
) -> Proof:
    """Prove that two vertices fuse, or that they do not. The proof has passed `check_proof`.

    With no `edge_size`, it is for the first layer in which they fuse, or else for one that holds them both.
    Raises `TooLargeError` where exact solving would pass the limits in docs/proofs.md.

    >>> fan = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
    >>> print(explain(fan, "v", "x"))
    v and x fuse at edge size 3.
    These two hyperedges differ only in them, so they fold:
       hyperedge 0: u, v, w
       hyperedge 1: u, w, x
    >>> explain(fan, "u", "w").signal
    {'u': 1, 'v': -1, 'x': -1}
    """
    hypergraph = as_hypergraph(data)
    ends = find_vertex(hypergraph, x), find_vertex(hypergraph, y)
    if edge_size is not None:
        edge_size = _checked_size(hypergraph, edge_size)
        min_size = min(min_size, edge_size)
    found = layers(hypergraph, min_size)
    shared = [_Place.of(layer, ends) for layer in found if np.isin(ends, layer.vertices).all()]
    place = _choose([each for each in shared if edge_size in (None, each.layer.edge_size)])
    size = place.layer.edge_size if place else edge_size
    claim = Proof(
        x=hypergraph.vertex_ids[ends[0]],
        y=hypergraph.vertex_ids[ends[1]],
        fused=ends[0] == ends[1],
        edge_size=size,
        other_edge_sizes=tuple(each.layer.edge_size for each in shared if each is not place),
        _min_size=min_size,
        _names=_names(hypergraph),
        _twin_ids=_has_twin_ids(hypergraph),
    )
    if claim.fused:
        proof = replace(claim, reason="They are the same vertex.")
    else:
        proof = _within(claim, place, hypergraph) if place else _without_a_layer(claim, found, ends)
    audit(hypergraph, proof)
    return proof


@dataclass(frozen=True, eq=False)
class _Place:
    """A layer that holds both vertices, and their numbers in it."""

    layer: Layer
    x: int
    y: int

    @classmethod
    def of(cls, layer: Layer, ends: tuple[int, int]) -> "_Place":
        return cls(layer, *(int((layer.vertices == end).argmax()) for end in ends))

    @property
    def connected(self) -> bool:
        return bool(self.layer.vertex_component[self.x] == self.layer.vertex_component[self.y])

    def component(self) -> "_Place":
        """The one component that holds them both, as a layer."""
        layer = self.layer
        if layer.component_count == 1:
            return self
        edges = np.flatnonzero(layer.edge_component == layer.vertex_component[self.x])
        used, rows = compact(layer.rows[edges], len(layer.vertices))
        alone = Layer(layer.edges[edges], layer.vertices[used], rows, 1, np.zeros(len(used), np.int32))
        return _Place(alone, *np.searchsorted(used, [self.x, self.y]).tolist())

    def fuses(self) -> bool:
        """The kernel's quick answer, which comes with no proof."""
        alone = self.component()
        leaders = solve(alone.layer.rows, alone.layer.vertex_component, _CHOOSING_BUDGET).leaders
        return bool(leaders[alone.x] == leaders[alone.y])


def _checked_size(hypergraph: Hypergraph, edge_size: int) -> int:
    sizes = [size for size in np.flatnonzero(np.bincount(np.diff(hypergraph.offsets))).tolist() if size >= 2]
    if edge_size not in sizes:
        others = f" The layers have edge size {listed(list(map(str, sizes)), 25)}." if sizes else ""
        raise InputError(f"There is no layer of edge size {edge_size!r}.{others}")
    return int(edge_size)


def _choose(places: list[_Place]) -> _Place | None:
    connected = [place for place in places if place.connected]
    if len(connected) > 1:
        return next(filter(_Place.fuses, connected), connected[0])
    return next(iter(connected or places), None)


def _without_a_layer(claim: Proof, found: list[Layer], ends: tuple[int, int]) -> Proof:
    of_x, of_y = ([layer.edge_size for layer in found if end in layer.vertices] for end in ends)
    if claim.edge_size is not None:
        which, absent = ("second", claim.y) if claim.edge_size in of_x else ("first", claim.x)
        reason = f"The {which} is in no hyperedge of that size, so a signal may give it any value."
        return replace(claim, signal={absent: 1}, reason=reason)
    first, second = (
        f"hyperedges of size {listed(list(map(str, sizes)), 10)}"
        if sizes
        else f"no hyperedge of size {claim._min_size} or more"
        for sizes in (of_x, of_y)
    )
    return replace(claim, reason=f"They share no layer: the first is in {first}; the second in {second}.")


def _within(claim: Proof, place: _Place, hypergraph: Hypergraph) -> Proof:
    if place.connected:
        place = place.component()
        found = evidence(place.layer.rows, len(place.layer.vertices), place.x, place.y)
    else:
        component = place.layer.vertex_component
        smaller = min((np.flatnonzero(component == component[end]) for end in (place.x, place.y)), key=len)
        found = dict.fromkeys(smaller.tolist(), 1)
        reason = "They are in different components, so a signal may be 1 on one and 0 on the other."
        claim = replace(claim, reason=reason)
    if isinstance(found, Fused):
        return _fused(claim, found, place.layer, hypergraph)
    sign = 1 if (found.get(place.x) or found[place.y]) > 0 else -1
    ids = ids_at(hypergraph.vertex_ids, place.layer.vertices[list(found)])
    return replace(claim, signal={id_: sign * value for id_, value in zip(ids, found.values(), strict=True)})


def _fused(claim: Proof, found: Fused, layer: Layer, hypergraph: Hypergraph) -> Proof:
    def vertices(pair: tuple[int, int]) -> tuple[Id, Id]:
        return hypergraph.vertex_ids[layer.vertices[pair[0]]], hypergraph.vertex_ids[layer.vertices[pair[1]]]

    def edge(row: int) -> tuple[Id, list[Id]]:
        members = ids_at(hypergraph.vertex_ids, layer.vertices[layer.rows[row]])
        return hypergraph.edge_ids[int(layer.edges[row])], members

    def step(fold: Fold) -> Step:
        ids, members = zip(*map(edge, fold.edges), strict=True)
        return Step(vertices(fold.vertices), ids, members, list(map(vertices, fold.given)))

    edges = [WeightedEdge(*edge(row), weight) for row, weight in found.weights.items()]
    return replace(
        claim, fused=True, multiple=found.multiple, edges=edges, steps=list(map(step, found.folds))
    )


def _names(hypergraph: Hypergraph) -> dict[Id, str]:
    named = ((at, vertex_name(hypergraph, at)) for at in hypergraph.annotations.vertices)
    return {hypergraph.vertex_ids[at]: name for at, name in named if name}


def _has_twin_ids(hypergraph: Hypergraph) -> bool:
    ids = hypergraph.vertex_ids
    return len(set(map(type, ids))) > 1 and len(set(map(str, ids))) < len(ids)
