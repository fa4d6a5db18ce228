"""The first half of a load: write the data where no query on the graph model can see it."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import Any, Literal

from hyperfuse.errors import ConflictError, InterferenceError
from hyperfuse.store.db.database import PLANNED_ONCE, Row, retried
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, Kind
from hyperfuse.store.snapshot.attributes import (
    MEMBERSHIP_PROPERTIES,
    NODE_PROPERTIES,
    added_properties,
    to_properties,
)
from hyperfuse_core import progress
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.ids import Id
from hyperfuse_core.messages import option
from hyperfuse_cypher import statement

Mode = Literal["create", "append", "replace"]


def stage(lease: Lease, hypergraph: Hypergraph, edge_ids: Sequence[Id], mode: Mode) -> None:
    """Write the vertices and hyperedges under labels of their own."""
    refs = _stage_vertices(lease, hypergraph, mode)
    done = 0
    for rows, memberships in _edge_batches(hypergraph, edge_ids, refs, lease.capacity):
        lease.make_room(len(rows) + memberships)
        if lease.run(statement("store/load/stage_edges"), rows=rows)[0]["memberships"] != memberships:
            raise InterferenceError("Another client deleted a vertex that this load needs.")
        done += len(rows)
        progress.report("Loading", done, len(edge_ids))


def find_existing(
    lease: Lease, kind: Kind, ids: Sequence[Id], described: Collection[Id] = ()
) -> Iterator[Row]:
    """Yield a row for each node that has one of these ids, with the properties of those in `described`."""
    text, first = PLANNED_ONCE + kind.statement("load/existing"), 0

    def batch() -> tuple[int, list[Row]]:
        rows = [{"id": id_, "described": id_ in described} for id_ in ids[first : first + lease.capacity]]
        return first + len(rows), lease.database.read_batch(text, hypergraph=lease.name, rows=rows)

    while first < len(ids):
        first, found = retried(batch)
        yield from found


def appended_ids(lease: Lease, hypergraph: Hypergraph) -> Sequence[Id]:
    """Return the new hyperedges' ids. Automatic ones go on after the largest; given ones must be free."""
    if hypergraph.automatic_edge_ids:
        last = lease.database.read(statement("store/load/last_edge_id"), hypergraph=lease.name)
        start = int(last[0]["id"]) + 1 if last else 0
        if start + hypergraph.edge_count > 2**63:
            raise ConflictError(
                f"No integer is left after hyperedge {start - 1}: give the new hyperedges ids."
            )
        return range(start, start + hypergraph.edge_count)
    for taken in find_existing(lease, HYPEREDGE, hypergraph.edge_ids):
        raise ConflictError(
            f"{lease.name!r} already has a hyperedge {taken['id']!r}, so nothing was appended."
            f" Give the new one another id, or give {option('replace', True)}."
        )
    return hypergraph.edge_ids


def _stage_vertices(lease: Lease, hypergraph: Hypergraph, mode: Mode) -> dict[Id, str]:
    """Stage the vertices. Returns the element id that each one's memberships are to start at."""
    ids, records = hypergraph.vertex_ids, hypergraph.annotations.vertices
    described = {ids[at] for at in records} if mode == "append" else ()
    found = [] if mode == "create" else list(find_existing(lease, VERTEX, ids, described))
    known = {row["id"]: row for row in found}
    if mode == "append" and len(known) < len(found):
        [(repeated, count)] = Counter(row["id"] for row in found).most_common(1)
        raise ConflictError(
            f"{count} vertices of {lease.name!r} have the id {repeated!r}, so nothing was appended."
        )
    kept = {id_: row["ref"] for id_, row in known.items() if mode == "append"}

    def staged(id_: Id, record: Record | None) -> Row:
        if id_ in kept and record:
            return added_properties(known[id_]["properties"], record) | {"id": id_}
        replaced = known.get(id_) if mode == "replace" else None
        return _node(id_, record) | {"hyperfuseClasses": (replaced and replaced["classes"]) or None}

    rows = (staged(id_, records.get(at)) for at, id_ in enumerate(ids) if id_ not in kept or at in records)
    refs: dict[Id, str] = {}
    for batch in lease.batches(rows):
        lease.make_room(len(batch))
        refs.update(lease.run(statement("store/load/stage_vertices"), rows=batch)[0]["refs"])
        progress.report("Loading", 0, hypergraph.edge_count)
    return refs | kept


def _edge_batches(
    hypergraph: Hypergraph, edge_ids: Sequence[Id], refs: dict[Id, str], capacity: int
) -> Iterator[tuple[list[Any], int]]:
    """Yield rows for stage_edges that fill a transaction, with the number of memberships in them."""
    annotations, once = hypergraph.annotations, {"count": 1}
    plain = [(refs[id_], id_, once) for id_ in hypergraph.vertex_ids]
    rows: list[Any] = []
    memberships = 0
    for edge, (start, stop) in enumerate(pairwise(hypergraph.offsets.tolist())):
        vertices = hypergraph.members[start:stop].tolist()
        if annotations.memberships or len(set(vertices)) < len(vertices):
            members = [
                [
                    *plain[vertex][:2],
                    to_properties(annotations.memberships.get((edge, vertex), ()), MEMBERSHIP_PROPERTIES)
                    | {"count": count},
                ]
                for vertex, count in Counter(vertices).items()
            ]
        else:
            members = [plain[vertex] for vertex in vertices]
        if rows and len(rows) + memberships + len(members) >= capacity:
            yield rows, memberships
            rows, memberships = [], 0
        rows.append((_node(edge_ids[edge], annotations.edges.get(edge)), members))
        memberships += len(members)
    if rows:
        yield rows, memberships


def _node(id_: Id, record: Record | None) -> Row:
    return to_properties([record], NODE_PROPERTIES) | {"id": id_} if record else {"id": id_}
