"""Read the bipartite graph in Neo4j as a `Hypergraph`, and refuse what is none."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyperfuse.errors import BadDataError
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource, Kind
from hyperfuse.store.snapshot.nodes import Nodes, read_ids
from hyperfuse.store.snapshot.paging import read_given
from hyperfuse.store.snapshot.tables import ABSENT, index_of, positions
from hyperfuse_core.arrays import IntArray, offsets_of
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.limits import MAX_MEMBERSHIPS, MAX_MULTIPLICITY


@dataclass(frozen=True)
class Snapshot:
    """A hypergraph as it was read, with its vertices and its hyperedges in the order of their ids."""

    hypergraph: Hypergraph
    refs: dict[Kind, list[str]]  # the element id of each vertex, and of each hyperedge
    parallel: int = 0  # relationships of an attached graph that join the same nodes as another does


def read_hypergraph(database: Database, source: GraphSource) -> Snapshot:
    """Read a whole hypergraph. Reads are not isolated, so an edit made meanwhile may be seen in part."""
    edge_nodes = read_ids(database, source, HYPEREDGE)
    text = source.statement("read/memberships")
    found = read_given(database, text, edge_nodes.refs, weights=edge_nodes.degrees)
    # Vertices come last, so that one which is created meanwhile is known to its memberships.
    vertex_nodes = read_ids(database, source, VERTEX)

    owners = np.array(found["edges"], np.int64)
    members = positions(found["members"], index_of(vertex_nodes.refs))
    known = members != ABSENT
    if not source.attached:
        _refuse_crossing(database, source, edge_nodes, np.unique(owners[~known]))
        seen = np.bincount(members[known], minlength=len(vertex_nodes.ids))
        _refuse_crossing(database, source, vertex_nodes, np.flatnonzero(seen != vertex_nodes.degrees))
    counts = _integers(found["counts"])
    for at in np.flatnonzero(known & ((counts < 1) | (counts > MAX_MULTIPLICITY)))[:1]:
        raise BadDataError(
            f"The membership of Vertex {vertex_nodes.ids[members[at]]!r} in Hyperedge"
            f" {edge_nodes.ids[owners[at]]!r} has the count {found['counts'][at]!r}: it needs an integer"
            f" from 1 to {MAX_MULTIPLICITY:,}."
        )
    if (total := counts[known].sum()) > MAX_MEMBERSHIPS:
        raise BadDataError(f"The counts add up to {total:,} memberships, over {MAX_MEMBERSHIPS:,}.")

    # Neo4j gives an edge's relationships in no fixed order, and exports and proofs should have one.
    pairs = np.sort(np.repeat(owners[known] << 32 | members[known], counts[known]))
    repeats = np.flatnonzero(pairs[1:] == pairs[:-1]) if source.attached else ()
    if source.distinct:
        pairs = np.delete(pairs, repeats)
    hypergraph = Hypergraph(
        vertex_ids=vertex_nodes.ids,
        edge_ids=edge_nodes.ids,
        offsets=offsets_of(np.bincount(pairs >> 32, minlength=len(edge_nodes.ids))),
        members=pairs.astype(np.int32),
    )
    return Snapshot(hypergraph, {VERTEX: vertex_nodes.refs, HYPEREDGE: edge_nodes.refs}, len(repeats))


def _refuse_crossing(database: Database, source: GraphSource, nodes: Nodes, suspects: IntArray) -> None:
    """Raise if one of the suspects has a membership whose other end is in another hypergraph, or in none."""
    text, refs = source.statement("read/crossing"), [nodes.refs[at] for at in suspects.tolist()]
    found = read_given(database, text, refs, weights=nodes.degrees[suspects], hypergraph=source.name)
    for vertex, vertex_hypergraph, edge, edge_hypergraph in found["crossings"]:
        raise BadDataError(
            f"Vertex {vertex!r} of hypergraph {vertex_hypergraph!r} is a member of Hyperedge"
            f" {edge!r} of hypergraph {edge_hypergraph!r}. Both must be in one hypergraph."
        )


def _integers(values: Sequence[Any]) -> IntArray:
    """Return the values as an array, with 0 for each that is no integer."""
    if not set(map(type, values)) <= {int}:
        values = [value if type(value) is int else 0 for value in values]
    return np.fromiter(values, np.int64, len(values))
