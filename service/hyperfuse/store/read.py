"""From the bipartite graph in Neo4j to a `Hypergraph`, refusing what is none."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyperfuse.errors import BadDataError
from hyperfuse.store.database import Database
from hyperfuse.store.model import HYPEREDGE, VERTEX, Kind, Source
from hyperfuse.store.paging import Columns, read_columns
from hyperfuse.store.plan.tables import ABSENT, index_of, positions
from hyperfuse_core.arrays import IntArray, offsets_of
from hyperfuse_core.hypergraph import Hypergraph, Id
from hyperfuse_core.limits import MAX_MEMBERSHIPS, MAX_MULTIPLICITY
from hyperfuse_cypher import statement

_NOBODY, _STRANGER = -0.5, 0.5  # in place of a member's id, which is never a float


@dataclass(frozen=True)
class Snapshot:
    hypergraph: Hypergraph
    refs: dict[Kind, dict[Id, str]]  # by id, where an attached graph's nodes were found


def read_hypergraph(database: Database, source: Source) -> Snapshot:
    """Reads are not isolated, so an edit made meanwhile may be seen in part. The next read sees it whole."""
    found = read_columns(
        database,
        source.membership_statement("read/memberships"),
        hypergraph=source.name,
        attached=source.attached,
        nobody=_NOBODY,
        stranger=_STRANGER,
    )
    for kind in VERTEX, HYPEREDGE:
        _refuse_bad_ids(database, source, source.kind(kind))
    vertices = read_ids(database, source, VERTEX)
    refs = {VERTEX: vertices, HYPEREDGE: read_ids(database, source, HYPEREDGE)} if source.attached else {}

    edge_ids = list(dict.fromkeys(found["ids"]))
    members = positions(found["members"], index_of(list(vertices)))
    known = members != ABSENT
    if not source.attached:
        _refuse_crossing(database, source, int(known.sum()), _STRANGER in found["members"])
    counts = _checked_counts(found, known)
    edges = positions(found["ids"], index_of(edge_ids))
    # Neo4j gives an edge's relationships in no fixed order, and exports and proofs should have one.
    ordered = np.sort(np.repeat(edges.astype(np.int64) << 32 | members, counts))
    hypergraph = Hypergraph(
        vertex_ids=list(vertices),
        edge_ids=edge_ids,
        offsets=offsets_of(np.bincount(edges, counts, len(edge_ids)).astype(np.int64)),
        members=ordered.astype(np.int32),
    )
    return Snapshot(hypergraph, refs)


def read_ids(database: Database, source: Source, model_kind: Kind) -> dict[Id, str]:
    """Each node's id, and in an attached graph where it was found."""
    kind = source.kind(model_kind)
    found = read_columns(database, kind.statement("read/ids"), hypergraph=source.name, attached=kind.attached)
    refs = dict(zip(found["ids"], found["refs"], strict=True))
    if len(refs) < len(found["ids"]):
        [(repeated, count)] = Counter(found["ids"]).most_common(1)
        raise BadDataError(
            f"{count} {kind.label} nodes have {repeated!r} as their {kind.key}, which must tell them apart."
        )
    return refs


def _refuse_bad_ids(database: Database, source: Source, kind: Kind) -> None:
    for row in database.read(kind.statement("read/bad_id"), hypergraph=source.name):
        value = row["properties"].get(kind.key)
        fault = f"no {kind.key}" if value is None else f"the {kind.key} {value!r}"
        raise BadDataError(
            f"The {kind.label} node with elementId {row['ref']!r} and properties"
            f" {str(dict(sorted(row['properties'].items())))[:200]} has {fault}: it needs text or an integer."
        )


def _refuse_crossing(database: Database, source: Source, inside: int, saw_stranger: bool) -> None:
    [leaving] = database.read(statement("store/read/membership_total"), hypergraph=source.name)
    if saw_stranger or leaving["total"] != inside:
        for row in database.read(statement("store/read/crossing"), hypergraph=source.name):
            raise BadDataError(
                f"Vertex {row['vertex']!r} of hypergraph {row['vertexHypergraph']!r} is a member of Hyperedge"
                f" {row['edge']!r} of hypergraph {row['edgeHypergraph']!r}. Both must be in one hypergraph."
            )


def _checked_counts(found: Columns, known: Any) -> IntArray:
    """Each row's multiplicity, which is 0 where the row has no member."""
    values = found["counts"]
    if not set(map(type, values)) <= {int}:
        values = [value if type(value) is int else 0 for value in values]
    counts: IntArray = np.fromiter(values, np.int64, len(values))
    for at in np.flatnonzero(known & ((counts < 1) | (counts > MAX_MULTIPLICITY)))[:1]:
        raise BadDataError(
            f"The membership of Vertex {found['members'][at]!r} in Hyperedge {found['ids'][at]!r} has the"
            f" count {found['counts'][at]!r}: it needs an integer from 1 to {MAX_MULTIPLICITY:,}."
        )
    counts[~known] = 0
    if counts.sum() > MAX_MEMBERSHIPS:
        raise BadDataError(f"The counts add up to {counts.sum():,} memberships, over {MAX_MEMBERSHIPS:,}.")
    return counts
