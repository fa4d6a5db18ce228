"""The first half of applying a difference: write it where no query on the graph model can see it."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from hyperfuse.errors import InterferenceError
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.load.contents import node_properties
from hyperfuse.store.load.difference import Difference
from hyperfuse.store.snapshot.attributes import MEMBERSHIP_PROPERTIES, to_properties
from hyperfuse_core import progress
from hyperfuse_core.ids import Id
from hyperfuse_cypher import statement

_DELETED = "Another client deleted a node that this load needs."


def stage(lease: Lease, difference: Difference) -> None:
    """Write the new nodes under labels of their own, and a note on each stored node that is to change."""
    changes: list[Any] = [(ref, id_, {}) for ref, id_ in difference.removed.items()]
    changes += [(difference.kept[id_], id_, new | {"id": id_}) for id_, new in difference.rewritten.items()]
    for batch in lease.batches(changes):
        lease.make_room(len(batch))
        if lease.run(statement("store/load/stage_changes"), rows=batch)[0]["staged"] != len(batch):
            raise InterferenceError(_DELETED)
    refs: dict[Id, str] = {}
    for batch in lease.batches(new | {"id": id_} for id_, new in difference.added.items()):
        lease.make_room(len(batch))
        refs.update(lease.run(statement("store/load/stage_vertices"), rows=batch)[0]["refs"])
        progress.report("Loading", 0, len(difference.edges))
    done = 0
    for rows, memberships in _edge_batches(difference, refs | difference.kept, lease.capacity):
        lease.make_room(len(rows) + memberships)
        if lease.run(statement("store/load/stage_edges"), rows=rows)[0]["memberships"] != memberships:
            raise InterferenceError(_DELETED)
        done += len(rows)
        progress.report("Loading", done, len(difference.edges))


def _edge_batches(
    difference: Difference, refs: dict[Id, str], capacity: int
) -> Iterator[tuple[list[Any], int]]:
    """Yield rows for stage_edges that fill a transaction, with the number of memberships in them."""
    hypergraph, once = difference.hypergraph, {"count": 1}
    annotations, offsets = hypergraph.annotations, hypergraph.offsets.tolist()
    plain = [(refs[id_], id_, once) for id_ in hypergraph.vertex_ids]
    rows: list[Any] = []
    memberships = 0
    for edge in difference.edges:
        vertices = hypergraph.members[offsets[edge] : offsets[edge + 1]].tolist()
        if annotations.memberships or len(set(vertices)) < len(vertices):
            members: list[Any] = [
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
        properties = node_properties(annotations.edges.get(edge)) | {"id": hypergraph.edge_ids[edge]}
        rows.append((properties, members))
        memberships += len(members)
    if rows:
        yield rows, memberships
