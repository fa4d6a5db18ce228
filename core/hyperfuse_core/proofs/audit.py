"""Putting a proof before the checker, with only the hyperedges that could make it fail."""

from dataclasses import replace

import numpy as np

from hyperfuse_core.arrays import IntArray, offsets_of
from hyperfuse_core.errors import HyperfuseError
from hyperfuse_core.hypergraph import Hypergraph, find_vertex, ids_at
from hyperfuse_core.proofs.check import check_proof
from hyperfuse_core.proofs.proof import Proof


def audit(hypergraph: Hypergraph, proof: Proof) -> None:
    if proof.fused:
        cited = {edge.id for edge in proof.edges}
        edges = np.flatnonzero(np.fromiter(map(cited.__contains__, hypergraph.edge_ids), np.bool_))
    elif proof.edge_size is None:
        ends = np.isin(hypergraph.members, [find_vertex(hypergraph, end) for end in (proof.x, proof.y)])
        edges = np.unique(np.searchsorted(hypergraph.offsets, np.flatnonzero(ends), "right") - 1)
    else:
        edges = _reached_by_signal(hypergraph, proof, proof.edge_size)
    if not check_proof(_only(hypergraph, edges), proof.x, proof.y, proof.to_dict()):
        raise HyperfuseError(f"{proof!r} failed its check. This is a bug in hyperfuse.")


def _reached_by_signal(hypergraph: Hypergraph, proof: Proof, size: int) -> IntArray:
    """The layer's hyperedges that hold a vertex of the signal, and its first, to show that it exists.

    All others total 0. Unless these do too, the others that they meet are needed as well.
    """
    layer = np.flatnonzero(np.diff(hypergraph.offsets) == size)
    rows = hypergraph.members[hypergraph.offsets[layer, None] + np.arange(size)]
    support = [find_vertex(hypergraph, vertex) for vertex in proof.signal]
    values, reached = np.zeros(hypergraph.vertex_count, object), np.zeros(hypergraph.vertex_count, np.bool_)
    values[support], reached[support] = np.array(list(proof.signal.values()), object), True
    touched = reached[rows].any(axis=1)
    if values[rows[touched]].sum(axis=1).any():
        reached[rows[touched]] = True
        touched = reached[rows].any(axis=1)
    touched[0] = True
    return layer.compress(touched)


def _only(hypergraph: Hypergraph, edges: IntArray) -> Hypergraph:
    starts, sizes = hypergraph.offsets[edges], hypergraph.offsets[edges + 1] - hypergraph.offsets[edges]
    offsets = offsets_of(sizes)
    members = hypergraph.members[np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], sizes)]
    return replace(hypergraph, edge_ids=ids_at(hypergraph.edge_ids, edges), offsets=offsets, members=members)
