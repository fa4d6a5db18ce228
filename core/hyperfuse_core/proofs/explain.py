"""`explain`: choose the layer, find the proof there, put it in the user's ids, and check it."""

from dataclasses import replace
from typing import Any

import numpy as np

from hyperfuse_core.errors import HyperfuseError, TooLargeError
from hyperfuse_core.framing.layers import DEFAULT_MIN_SIZE, DEFAULT_SIZES, TOGETHER, Layer, Sizes, layers
from hyperfuse_core.hypergraph import Hypergraph, find_vertex, ids_at, vertex_name
from hyperfuse_core.ids import Id
from hyperfuse_core.interop.convert import as_hypergraph
from hyperfuse_core.proofs.check import check_proof
from hyperfuse_core.proofs.choosing import PairInLayer, checked_edge_size, choose
from hyperfuse_core.proofs.evidence import Fused, evidence
from hyperfuse_core.proofs.folding import Fold
from hyperfuse_core.proofs.parts import FoldStep, WeightedEdge
from hyperfuse_core.proofs.proof import Proof
from hyperfuse_core.wording import listed


def explain(
    data: Any,
    x: Id,
    y: Id,
    *,
    edge_size: int | None = None,
    min_size: int = DEFAULT_MIN_SIZE,
    sizes: Sizes = DEFAULT_SIZES,
) -> Proof:
    """Prove that two vertices fuse, or that they do not.

    Parameters
    ----------
    data : the hypergraph, in any form that `frames` takes.
    x, y : the two vertices, by id or by name.
    edge_size : the layer to ask about. By default, the first in which they fuse, or else one that holds
        them both.
    min_size : the least size of a hyperedge that counts.
    sizes : "apart" or "together", as for `frames`.

    Returns
    -------
    A proof that has passed `check_proof`. If its numbers would pass the size limit in docs/proofs.md, the
    result has only the frame's verdict, and is marked `probable`.

    Raises
    ------
    InputError : there is no such vertex or layer, or an option is not valid.
    TooLargeError : the component is too large even to frame.

    Examples
    --------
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
    edge_size = checked_edge_size(hypergraph, edge_size, sizes)
    if edge_size:
        min_size = min(min_size, edge_size)
    found = layers(hypergraph, min_size, sizes)
    shared = [PairInLayer.of(layer, ends) for layer in found if np.isin(ends, layer.vertices).all()]
    pair = choose([each for each in shared if edge_size in (None, each.layer.edge_size)])
    claim = Proof(
        x=hypergraph.vertex_ids[ends[0]],
        y=hypergraph.vertex_ids[ends[1]],
        fused=ends[0] == ends[1],
        edge_size=pair.layer.edge_size if pair else edge_size,
        other_edge_sizes=tuple(each.layer.edge_size for each in shared if each is not pair),
        _min_size=int(min_size),
        _twin_ids=_has_twin_ids(hypergraph),
    )
    if claim.fused:
        proof = replace(claim, reason="They are the same vertex.")
    elif pair is None:
        proof = _without_a_layer(claim, found, ends)
    elif pair.connected:
        proof = _in_one_component(claim, pair.component(), hypergraph)
    else:
        proof = _in_two_components(claim, pair, hypergraph)
    if not proof.probable and not check_proof(
        hypergraph, proof.x, proof.y, proof, edge_size=edge_size, min_size=min_size, sizes=sizes
    ):
        raise HyperfuseError(f"{proof!r} failed its check. This is a bug in hyperfuse.")
    return replace(proof, names=_names(hypergraph, proof), edge_names=_edge_names(hypergraph, proof))


def _without_a_layer(claim: Proof, found: list[Layer], ends: tuple[int, int]) -> Proof:
    of_x, of_y = ([layer.edge_size for layer in found if end in layer.vertices] for end in ends)
    too_small = f"no hyperedge of size {claim._min_size} or more"
    if claim.edge_size is not None:
        which, absent = ("second", claim.y) if claim.edge_size in of_x else ("first", claim.x)
        where = too_small if claim.edge_size == TOGETHER else "no hyperedge of that size"
        reason = f"The {which} is in {where}, so a signal may give it any value."
        return replace(claim, signal={absent: 1}, reason=reason)
    first, second = (
        f"hyperedges of size {listed(list(map(str, sizes)), 10)}" if sizes else too_small
        for sizes in (of_x, of_y)
    )
    return replace(claim, reason=f"They share no layer: the first is in {first}; the second in {second}.")


def _in_two_components(claim: Proof, pair: PairInLayer, hypergraph: Hypergraph) -> Proof:
    if claim.edge_size == TOGETHER:  # a constant is no signal where sizes differ
        return replace(
            claim, reason="They are in different components, and each component has its own frame."
        )
    component = pair.layer.vertex_component
    smaller = min((np.flatnonzero(component == component[end]) for end in (pair.x, pair.y)), key=len)
    return replace(
        claim,
        signal=dict.fromkeys(ids_at(hypergraph.vertex_ids, pair.layer.vertices[smaller]), 1),
        reason="They are in different components, so a signal may be 1 on one and 0 on the other.",
    )


def _in_one_component(claim: Proof, pair: PairInLayer, hypergraph: Hypergraph) -> Proof:
    try:
        found = evidence(pair.layer, pair.x, pair.y)
    except TooLargeError as error:
        reason = f"{error} So this is the frame's verdict, found modulo random primes, without a proof."
    else:
        if isinstance(found, Fused):
            return _fused(claim, found, pair.layer, hypergraph)
        ids = ids_at(hypergraph.vertex_ids, pair.layer.vertices[list(found)])
        return replace(claim, signal=dict(zip(ids, found.values(), strict=True)))
    # Outside the handler, so that the abandoned numbers are freed first.
    return replace(claim, fused=pair.fuses(), probable=True, reason=reason)


def _fused(claim: Proof, found: Fused, layer: Layer, hypergraph: Hypergraph) -> Proof:
    def vertices(pair: tuple[int, int]) -> tuple[Id, Id]:
        return hypergraph.vertex_ids[layer.vertices[pair[0]]], hypergraph.vertex_ids[layer.vertices[pair[1]]]

    def edge(row: int) -> tuple[Id, list[Id]]:
        members = ids_at(hypergraph.vertex_ids, layer.vertices[layer.members.row(row)])
        return hypergraph.edge_ids[int(layer.edges[row])], members

    def step(fold: Fold) -> FoldStep:
        ids, members = zip(*map(edge, fold.edges), strict=True)
        return FoldStep(vertices(fold.vertices), ids, members, list(map(vertices, fold.given)))

    edges = [WeightedEdge(*edge(row), weight) for row, weight in found.weights.items()]
    return replace(
        claim, fused=True, multiple=found.multiple, edges=edges, steps=list(map(step, found.folds))
    )


def _names(hypergraph: Hypergraph, proof: Proof) -> dict[Id, str]:
    """Return the names of the vertices that the proof mentions."""
    if not hypergraph.annotations.vertices:
        return {}
    lists = [edge.members for edge in proof.edges] + [each for step in proof.steps for each in step.members]
    mentioned = dict.fromkeys([proof.x, proof.y, *proof.signal, *(id_ for each in lists for id_ in each)])
    named = ((id_, vertex_name(hypergraph, find_vertex(hypergraph, id_))) for id_ in mentioned)
    return {id_: name for id_, name in named if name}


def _edge_names(hypergraph: Hypergraph, proof: Proof) -> dict[Id, str]:
    """Return the name, label or title of each hyperedge in the proof that has one."""
    cited = {edge.id for edge in proof.edges} | {id_ for step in proof.steps for id_ in step.edges}
    names = {}
    for at, record in hypergraph.annotations.edges.items() if cited else ():
        attrs = record.get("attrs", {})
        name = attrs.get("name", attrs.get("label", attrs.get("title")))
        if name is not None and hypergraph.edge_ids[at] in cited:
            names[hypergraph.edge_ids[at]] = str(name)
    return names


def _has_twin_ids(hypergraph: Hypergraph) -> bool:
    """Whether an integer id and a text id are spelled alike, as 1 and "1" are."""
    ids = hypergraph.vertex_ids
    return len(set(map(type, ids))) > 1 and len(set(map(str, ids))) < len(ids)
