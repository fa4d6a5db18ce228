"""From the bipartite graph in Neo4j to a `Hypergraph`, refusing what is none."""

from collections import Counter
from dataclasses import dataclass
from itertools import compress, islice
from operator import ne

import numpy as np

from hyperfuse.errors import BadDataError
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource, Kind
from hyperfuse.store.snapshot.paging import Columns, read_columns
from hyperfuse.store.snapshot.tables import ABSENT, index_of, positions
from hyperfuse_core.arrays import BoolArray, IntArray, offsets_of
from hyperfuse_core.hypergraph import Hypergraph, Id
from hyperfuse_core.limits import MAX_MEMBERSHIPS, MAX_MULTIPLICITY
from hyperfuse_cypher import statement


@dataclass(frozen=True)
class Snapshot:
    hypergraph: Hypergraph
    refs: dict[Kind, dict[Id, str]]  # by id, where an attached graph's nodes were found


def read_hypergraph(database: Database, source: GraphSource) -> Snapshot:
    """Reads are not isolated, so an edit made meanwhile may be seen in part. The next read sees it whole."""
    text = source.membership_statement("read/memberships")
    with database.in_one_transaction() as reader:
        # Vertices come second, so that one which is created meanwhile is known to its memberships.
        found = read_columns(reader, text, hypergraph=source.name, attached=source.attached)
        vertices = _read_nodes(reader, source, VERTEX)
    refs = {}
    if source.attached:
        nodes = {VERTEX: vertices, HYPEREDGE: _read_nodes(database, source, HYPEREDGE)}
        refs = {kind: _refs_by_id(source.kind(kind), columns) for kind, columns in nodes.items()}

    edge_ids, edges = _runs(found["ids"])
    for kind, ids in (VERTEX, vertices["ids"]), (HYPEREDGE, edge_ids):
        _refuse_bad_ids(database, source, source.kind(kind), ids)
    members = positions(found["members"], index_of(vertices["refs"]))
    known = members != ABSENT
    strangers = any(found["members"][at] for at in np.flatnonzero(~known).tolist())
    if not source.attached and (strangers or known.sum() != sum(vertices["degrees"])):
        _refuse_crossing(database, source)
    counts = _checked_counts(found, known, members, vertices["ids"])

    # Neo4j gives an edge's relationships in no fixed order, and exports and proofs should have one.
    ordered = np.sort(np.repeat(edges << 32 | members, counts))
    hypergraph = Hypergraph(
        vertex_ids=vertices["ids"],
        edge_ids=edge_ids,
        offsets=offsets_of(np.bincount(ordered >> 32, minlength=len(edge_ids))),
        members=ordered.astype(np.int32),
    )
    return Snapshot(hypergraph, refs)


def _read_nodes(database: Database, source: GraphSource, kind: Kind) -> Columns:
    return read_columns(database, source.kind(kind).statement("read/ids"), hypergraph=source.name)


def _runs(ids: list[Id]) -> tuple[list[Id], IntArray]:
    """The id of each run of equal ones, and the run that each belongs to."""
    starts = bytes([True] * bool(ids)) + bytes(map(ne, ids, islice(ids, 1, None)))
    return list(compress(ids, starts)), np.cumsum(np.frombuffer(starts, np.bool_), dtype=np.int64) - 1


def _refs_by_id(kind: Kind, nodes: Columns) -> dict[Id, str]:
    refs = dict(zip(nodes["ids"], nodes["refs"], strict=True))
    if len(refs) < len(nodes["ids"]):
        [(repeated, count)] = Counter(nodes["ids"]).most_common(1)
        raise BadDataError(
            f"{count} {kind.label} nodes have {repeated!r} as their {kind.key}, which must tell them apart."
        )
    return refs


def _refuse_bad_ids(database: Database, source: GraphSource, kind: Kind, ids: list[Id]) -> None:
    """Pages hold only numbers and text, so a node with any other id, or with none, shows in the count."""
    [nodes] = database.read(kind.statement("read/count"), hypergraph=source.name)
    if nodes["count"] == len(ids) and set(map(type, ids)) <= {int, str}:
        return
    for row in database.read(kind.statement("read/bad_id"), hypergraph=source.name):
        value = row["properties"].get(kind.key)
        fault = f"no {kind.key}" if value is None else f"the {kind.key} {value!r}"
        raise BadDataError(
            f"The {kind.label} node with elementId {row['ref']!r} and properties"
            f" {str(dict(sorted(row['properties'].items())))[:200]} has {fault}: it needs text or an integer."
        )


def _refuse_crossing(database: Database, source: GraphSource) -> None:
    for row in database.read(statement("store/read/crossing"), hypergraph=source.name):
        raise BadDataError(
            f"Vertex {row['vertex']!r} of hypergraph {row['vertexHypergraph']!r} is a member of Hyperedge"
            f" {row['edge']!r} of hypergraph {row['edgeHypergraph']!r}. Both must be in one hypergraph."
        )


def _checked_counts(found: Columns, known: BoolArray, members: IntArray, vertex_ids: list[Id]) -> IntArray:
    """Each row's multiplicity, which is 0 where the row has no member."""
    values = found["counts"]
    if not set(map(type, values)) <= {int}:
        values = [value if type(value) is int else 0 for value in values]
    counts: IntArray = np.fromiter(values, np.int64, len(values))
    for at in np.flatnonzero(known & ((counts < 1) | (counts > MAX_MULTIPLICITY)))[:1]:
        raise BadDataError(
            f"The membership of Vertex {vertex_ids[members[at]]!r} in Hyperedge {found['ids'][at]!r} has the"
            f" count {found['counts'][at]!r}: it needs an integer from 1 to {MAX_MULTIPLICITY:,}."
        )
    counts[~known] = 0
    if counts.sum() > MAX_MEMBERSHIPS:
        raise BadDataError(f"The counts add up to {counts.sum():,} memberships, over {MAX_MEMBERSHIPS:,}.")
    return counts
