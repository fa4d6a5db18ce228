"""The first half of a load: write the data where no query on the graph model can see it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, Literal

from hyperfuse.errors import ConflictError, InterferenceError
from hyperfuse.store.db.database import Row
from hyperfuse.store.db.lease import TRANSACTION_ROWS, Lease, batches
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, Kind
from hyperfuse.store.snapshot.attributes import MEMBERSHIP_PROPERTIES, NODE_PROPERTIES, to_properties
from hyperfuse_core import progress
from hyperfuse_core.hypergraph import Hypergraph, Id, Record
from hyperfuse_cypher import statement

Mode = Literal["create", "append", "replace"]


def stage(lease: Lease, hypergraph: Hypergraph, edge_ids: Sequence[Id], mode: Mode) -> None:
    refs = _stage_vertices(lease, hypergraph, mode)
    done = 0
    for rows, memberships in _edge_batches(hypergraph, edge_ids, refs):
        lease.make_room(len(rows) + memberships)
        if lease.run(statement("store/load/stage_edges"), rows=rows)[0]["memberships"] != memberships:
            raise InterferenceError("Another client deleted a vertex that this load needs.")
        done += len(rows)
        progress.report("Loading", done, len(edge_ids))


def find_existing(lease: Lease, kind: Kind, ids: Sequence[Id]) -> Iterator[Row]:
    for batch in batches({"id": id_} for id_ in ids):
        yield from lease.database.read(kind.statement("load/existing"), hypergraph=lease.name, rows=batch)


def appended_ids(lease: Lease, hypergraph: Hypergraph) -> Sequence[Id]:
    """Automatic ids go on after the last number in use. Given ones must be free."""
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
            " Give the new one another id, or use --replace."
        )
    return hypergraph.edge_ids


def _stage_vertices(lease: Lease, hypergraph: Hypergraph, mode: Mode) -> dict[Id, str]:
    """Returns where each vertex's memberships are to start: at its staged node, or at the one it has."""
    found = [] if mode == "create" else list(find_existing(lease, VERTEX, hypergraph.vertex_ids))
    kept = {row["id"]: row["ref"] for row in found if mode == "append"}
    classes = {row["id"]: row["classes"] or None for row in found if mode == "replace"}
    records = hypergraph.annotations.vertices
    rows = (
        _node(id_, records.get(at)) | {"hyperfuseClasses": classes.get(id_)}
        for at, id_ in enumerate(hypergraph.vertex_ids)
        if id_ not in kept or at in records
    )
    refs: dict[Id, str] = {}
    for batch in batches(rows):
        lease.make_room(len(batch))
        refs.update(lease.run(statement("store/load/stage_vertices"), rows=batch)[0]["refs"])
        progress.report("Loading", 0, hypergraph.edge_count)
    return refs | kept


def _edge_batches(
    hypergraph: Hypergraph, edge_ids: Sequence[Id], refs: dict[Id, str]
) -> Iterator[tuple[list[Any], int]]:
    """Rows for stage_edges that fill a transaction, and how many memberships they hold."""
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
        if rows and len(rows) + memberships + len(members) >= TRANSACTION_ROWS:
            yield rows, memberships
            rows, memberships = [], 0
        rows.append((_node(edge_ids[edge], annotations.edges.get(edge)), members))
        memberships += len(members)
    if rows:
        yield rows, memberships


def _node(id_: Id, record: Record | None) -> Row:
    return to_properties([record], NODE_PROPERTIES) | {"id": id_} if record else {"id": id_}
