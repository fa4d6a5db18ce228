"""What a hypergraph holds, with a digest for each hyperedge, so that two versions are quick to compare.

Unlike the readers in `snapshot`, this one refuses nothing: a load must be able to replace broken data.
"""

import json
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from hashlib import blake2b
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hyperfuse.store.db.database import Database, Row
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource, Kind
from hyperfuse.store.snapshot.attributes import MEMBERSHIP_PROPERTIES, NODE_PROPERTIES, to_properties
from hyperfuse.store.snapshot.paging import Columns, list_refs, read_given
from hyperfuse.store.snapshot.tables import ABSENT, index_of, positions
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.ids import Id
from hyperfuse_cypher import statement

Digests = NDArray[np.uint64]


@dataclass
class Contents:
    """Stored vertices and hyperedges by id: all of a hypergraph's, or some."""

    vertices: dict[Id, str] = field(default_factory=dict)  # their element ids
    edges: dict[Id, str] = field(default_factory=dict)
    properties: dict[Id, Row] = field(default_factory=dict)  # of the vertices that have more than an id
    digests: dict[Id, int] = field(default_factory=dict)  # of the hyperedges
    # The nodes that no load would make, as (element id, id): the id is of no use or is repeated, or a vertex
    # is a member of another hypergraph's hyperedge.
    broken_vertices: list[tuple[str, Any]] = field(default_factory=list)
    broken_edges: list[tuple[str, Any]] = field(default_factory=list)

    def updated(self, removed: Mapping[str, Any], written: "Contents") -> "Contents":
        """Forget the nodes that were removed, given as ids by element id, and take in those written."""
        for ref, id_ in removed.items():
            if self.edges.get(id_) == ref:
                del self.edges[id_], self.digests[id_]
            elif self.vertices.get(id_) == ref:
                del self.vertices[id_]
                self.properties.pop(id_, None)
        self.properties |= {id_: written.properties.get(id_, {}) for id_ in written.vertices}
        self.vertices |= written.vertices
        self.edges |= written.edges
        self.digests |= written.digests
        self.broken_vertices, self.broken_edges = written.broken_vertices, written.broken_edges
        return self


def read_contents(database: Database, name: str) -> Contents:
    """Read all of a hypergraph's vertices and hyperedges."""
    vertices, edges = (
        read_given(
            database,
            kind.statement("load/nodes"),
            list_refs(database, GraphSource(name), kind),
            hypergraph=name,
        )
        for kind in (VERTEX, HYPEREDGE)
    )
    memberships = _read_memberships(database, edges, vertices)
    members = memberships["members"]
    seen = np.bincount(members[members != ABSENT], minlength=len(vertices["ids"]))
    suspects = [vertices["refs"][at] for at in np.flatnonzero(seen != vertices["degrees"])]
    crossing = read_given(database, statement("store/load/crossing"), suspects, hypergraph=name)["refs"]
    return _contents(vertices, edges, memberships, set(crossing))


def read_part(database: Database, name: str, vertex_ids: Iterable[Id], edge_ids: Iterable[Id]) -> Contents:
    """Read the nodes with these ids. A hyperedge's digest is right only if its members are among them."""
    vertices = find_nodes(database, name, VERTEX, vertex_ids)
    edges = find_nodes(database, name, HYPEREDGE, edge_ids)
    return _contents(vertices, edges, _read_memberships(database, edges, vertices), set())


def find_nodes(database: Database, name: str, kind: Kind, ids: Iterable[Id]) -> Columns:
    """Return the `ids` and `refs` of the nodes that have these ids."""
    wanted: list[Any] = list(ids)  # in the place of element ids
    return read_given(database, kind.statement("load/nodes_by_id"), wanted, hypergraph=name)


def node_properties(record: Record | None) -> Row:
    """Return the properties that hold a vertex's or a hyperedge's record."""
    return to_properties([record], NODE_PROPERTIES) if record else {}


def same_properties(first: Row, second: Row) -> bool:
    """Compare as Neo4j stores values, so that 1, 1.0 and true all differ."""
    return not (first or second) or _as_text(first) == _as_text(second)


def edge_digests(hypergraph: Hypergraph) -> Digests:
    """Return each hyperedge's digest: the sum of 64-bit hashes of its members and of all its properties."""
    ids, notes = hypergraph.vertex_ids, hypergraph.annotations
    totals = np.zeros(len(hypergraph.members) + 1, np.uint64)
    np.cumsum(_hashes(map(repr, ids))[hypergraph.members], out=totals[1:])
    details = [(edge, None, node_properties(record)) for edge, record in notes.edges.items()]
    return _with_details(
        np.diff(totals[hypergraph.offsets]),
        details,
        (
            (edge, ids[vertex], to_properties(records, MEMBERSHIP_PROPERTIES))
            for (edge, vertex), records in notes.memberships.items()
        ),
    )


def identified_by_members(hypergraph: Hypergraph) -> Hypergraph:
    """Give the hyperedges ids that follow from what they hold, and not from their order."""
    wanted = (edge_digests(hypergraph) >> np.uint64(12)).astype(np.int64)  # JavaScript holds 53 bits
    order, steps = np.argsort(wanted), np.arange(len(wanted))
    wanted[order] = np.maximum.accumulate(wanted[order] - steps) + steps  # equal ones take the next numbers
    return replace(hypergraph, edge_ids=wanted.tolist(), automatic_edge_ids=False)


def _read_memberships(database: Database, edges: Columns, vertices: Columns) -> dict[str, Any]:
    """Read these hyperedges' memberships, with both ends as positions."""
    degrees = np.array(edges["degrees"], np.int64)
    found = read_given(database, statement("store/load/memberships"), edges["refs"], weights=degrees)
    members = positions(found["members"], index_of(vertices["refs"]))
    return {"edges": np.array(found["edges"], np.int64), "members": members, "counts": found["counts"]}


def _contents(vertices: Columns, edges: Columns, memberships: dict[str, Any], crossing: set[str]) -> Contents:
    contents = Contents()
    contents.vertices, contents.broken_vertices = _by_id(vertices, crossing)
    contents.edges, contents.broken_edges = _by_id(edges, set())
    broken = {ref for ref, _ in contents.broken_vertices + contents.broken_edges}
    contents.properties = {
        properties["id"]: _without(properties, NODE_PROPERTIES)
        for ref, properties in vertices["properties"]
        if ref not in broken
    }

    # A member that is broken or unknown gets a hash that no id has, so its hyperedge differs.
    ids = [None if ref in broken else id_ for id_, ref in zip(vertices["ids"], vertices["refs"], strict=True)]
    ids.append(None)  # at ABSENT
    owners, members, counts = memberships["edges"], memberships["members"], memberships["counts"]
    details = []
    for at in () if set(map(type, counts)) <= {int} else range(len(counts)):
        if type(counts[at]) is not int:
            properties = counts[at] if isinstance(counts[at], dict) else {}
            details.append((owners[at], ids[members[at]], _without(properties, MEMBERSHIP_PROPERTIES)))
            counts[at] = count if type(count := properties.get("count")) is int else -1
    digests = np.zeros(len(edges["ids"]), np.uint64)
    np.add.at(digests, owners, _hashes(map(repr, ids))[members] * np.array(counts, np.int64).view(np.uint64))
    edge_at = index_of(edges["refs"]) if edges["properties"] else {}
    own = ((edge_at[ref], None, _without(each, NODE_PROPERTIES)) for ref, each in edges["properties"])
    found = zip(edges["ids"], _with_details(digests, own, details).tolist(), edges["refs"], strict=True)
    contents.digests = {id_: digest for id_, digest, ref in found if ref not in broken}
    return contents


def _by_id(nodes: Columns, unwanted: set[str]) -> tuple[dict[Id, str], list[tuple[str, Any]]]:
    """Return the element id for each id, and the broken nodes. Of those that share an id, one is kept."""
    by_id: dict[Id, str] = {}
    broken = []
    for id_, ref in zip(nodes["ids"], nodes["refs"], strict=True):
        if type(id_) not in (int, str) or ref in unwanted or by_id.setdefault(id_, ref) != ref:
            broken.append((ref, id_))
    return by_id, broken


def _with_details(digests: Digests, *details: Iterable[tuple[int, Id | None, Row]]) -> Digests:
    """Add the hashes of properties, each given with its hyperedge and, for a membership's, the member."""
    texts = [(at, f"{member!r} {_as_text(row)}") for each in details for at, member, row in each if row]
    np.add.at(digests, np.array([at for at, _ in texts], np.int64), _hashes(text for _, text in texts))
    return digests


def _hashes(texts: Iterable[str]) -> Digests:
    return np.frombuffer(b"".join(blake2b(text.encode(), digest_size=8).digest() for text in texts), "<u8")


def _as_text(properties: Row) -> str:
    if isinstance(record := properties.get("hyperfuseRecord"), str):
        with suppress(ValueError):  # the order of its keys means nothing
            properties = properties | {"hyperfuseRecord": json.dumps(json.loads(record), sort_keys=True)}
    return repr(sorted(properties.items()))


def _without(properties: Row, names: Sequence[str]) -> Row:
    return {name: value for name, value in properties.items() if name not in names}
