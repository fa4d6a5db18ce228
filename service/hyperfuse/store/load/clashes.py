"""Refuse a load that a user's own uniqueness constraint would stop half-way through being published."""

from collections.abc import Container, Iterable, Sequence

from hyperfuse.errors import ConflictError
from hyperfuse.store.db import schema
from hyperfuse.store.db.database import Row
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, Kind
from hyperfuse.store.load.contents import node_properties
from hyperfuse.store.load.difference import Difference
from hyperfuse.store.snapshot.attributes import NODE_PROPERTIES
from hyperfuse_core.errors import brief
from hyperfuse_core.ids import Id
from hyperfuse_cypher import quoted


def refuse_clashes(lease: Lease, difference: Difference) -> None:
    """Raise `ConflictError` if a node of the difference would break a uniqueness constraint on its label."""
    ids, records = difference.hypergraph.edge_ids, difference.hypergraph.annotations.edges
    withdrawn = {*difference.removed, *map(difference.kept.get, difference.rewritten)}
    for kind in VERTEX, HYPEREDGE:
        for constraint, names in schema.unique_properties(lease.database, kind.label).items():
            if set(NODE_PROPERTIES) <= set(names):
                continue
            edges = ((ids[at], node_properties(records.get(at))) for at in difference.edges)
            nodes = (difference.added | difference.rewritten).items() if kind is VERTEX else edges
            if (id_ := _first_clash(lease, kind, names, nodes, withdrawn)) is not None:
                raise ConflictError(
                    f"{kind.label} {brief(id_)} would have the same {' and '.join(names)} as another, which"
                    f" your constraint {constraint!r} forbids. Nothing was loaded."
                )


def _first_clash(
    lease: Lease,
    kind: Kind,
    names: Sequence[str],
    nodes: Iterable[tuple[Id, Row]],
    withdrawn: Container[object],
) -> Id | None:
    """Return the id of a node that shares these properties' values with another, new or staying."""
    values: dict[str, tuple[Id, list[object]]] = {}
    for id_, properties in nodes:
        node = properties | {"hypergraph": lease.name, "id": id_}
        if all(name in node for name in names):
            wanted = [node[name] for name in names]
            if values.setdefault(repr(wanted), (id_, wanted))[0] != id_:
                return id_
    same = ", ".join(f"{quoted(name)}: row[1][{at}]" for at, name in enumerate(names))
    text = kind.statement("load/clash", same=same)
    for rows in lease.batches(values.values()):
        for row in lease.database.read(text, hypergraph=lease.name, rows=rows):
            if row["ref"] not in withdrawn:
                clashing: Id = row["id"]
                return clashing
    return None
