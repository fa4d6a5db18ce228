"""What must be written to turn the stored vertices and hyperedges into the wanted ones."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hyperfuse.store.db.database import Row
from hyperfuse.store.db.reports import Changed
from hyperfuse.store.load.contents import Contents, edge_digests, node_properties, same_properties
from hyperfuse.store.snapshot.attributes import added_properties
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.ids import Id


@dataclass
class Difference:
    """An altered hyperedge is removed and written anew. A vertex keeps its node, and so its classes."""

    hypergraph: Hypergraph = field(default_factory=lambda: Hypergraph.from_edges([]))
    kept: dict[Id, str] = field(default_factory=dict)  # the element ids of its vertices that are stored
    added: dict[Id, Row] = field(default_factory=dict)  # new vertices, and what kept ones gain
    rewritten: dict[Id, Row] = field(default_factory=dict)  # kept vertices, with all their new properties
    edges: Sequence[int] = ()  # the positions of the hyperedges to write
    removed: dict[str, Id | None] = field(default_factory=dict)  # by element id; a broken node has no id
    changed_vertices: Changed = field(default_factory=Changed)
    changed_edges: Changed = field(default_factory=Changed)
    facts: dict[str, Any] = field(default_factory=dict)  # to record on the Hypergraph node
    unsettles: bool = False  # whether a frame that loses a node says `updating` until it is recomputed
    notes: list[str] = field(default_factory=list)  # for the user

    @property
    def size(self) -> int:
        """The nodes and relationships that it writes, not counting those of removed nodes."""
        memberships = np.diff(self.hypergraph.offsets)[np.asarray(self.edges, np.int64)].sum()
        return len(self.added) + len(self.rewritten) + len(self.removed) + len(self.edges) + int(memberships)


def merging(stored: Contents, wanted: Hypergraph) -> Difference:
    """Return what puts `wanted` into a hypergraph. Vertices keep the attributes that it does not name."""
    difference = _new_and_altered(stored, wanted)
    for at, record in wanted.annotations.vertices.items():
        if (id_ := wanted.vertex_ids[at]) in stored.vertices:
            before = stored.properties.get(id_, {})
            if not same_properties(before, before | (gained := added_properties(before, record))):
                difference.added[id_] = gained
                difference.changed_vertices.altered += 1
    return difference


def replacing(stored: Contents, wanted: Hypergraph) -> Difference:
    """Return what makes a hypergraph hold `wanted` and nothing else."""
    difference, records = _new_and_altered(stored, wanted), wanted.annotations.vertices
    for at, id_ in enumerate(wanted.vertex_ids):
        if id_ in stored.vertices:
            properties = node_properties(records.get(at))
            if not same_properties(stored.properties.get(id_, {}), properties):
                difference.rewritten[id_] = properties
    difference.changed_vertices.altered = len(difference.rewritten)
    for nodes, ids, changed in (
        (stored.vertices, wanted.vertex_ids, difference.changed_vertices),
        (stored.edges, wanted.edge_ids, difference.changed_edges),
    ):
        gone = nodes.keys() - ids
        difference.removed |= {nodes[id_]: id_ for id_ in gone}
        changed.removed += len(gone)
    return difference


def _new_and_altered(stored: Contents, wanted: Hypergraph) -> Difference:
    """Return what writes the new vertices and the hyperedges that differ, and removes the broken nodes."""
    difference, records = Difference(wanted, edges=range(wanted.edge_count)), wanted.annotations.vertices
    for at, id_ in enumerate(wanted.vertex_ids):
        if id_ in stored.vertices:
            difference.kept[id_] = stored.vertices[id_]
        else:
            difference.added[id_] = node_properties(records.get(at))
    if stored.edges:
        digests = zip(map(stored.digests.get, wanted.edge_ids), edge_digests(wanted).tolist(), strict=True)
        difference.edges = [at for at, (before, after) in enumerate(digests) if before != after]
        written = (wanted.edge_ids[at] for at in difference.edges)
        difference.removed = {stored.edges[id_]: id_ for id_ in written if id_ in stored.edges}
    altered = len(difference.removed)
    difference.removed |= {ref: None for ref, _ in stored.broken_vertices + stored.broken_edges}
    difference.changed_vertices = Changed(added=len(difference.added), removed=len(stored.broken_vertices))
    difference.changed_edges = Changed(
        added=len(difference.edges) - altered, removed=len(stored.broken_edges), altered=altered
    )
    return difference
