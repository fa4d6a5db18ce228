"""Refuse a load that a user's own uniqueness constraint would stop half-way through being published."""

from collections.abc import Mapping, Sequence

from hyperfuse.errors import ConflictError
from hyperfuse.store.db import schema
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import Kind
from hyperfuse.store.snapshot.attributes import NODE_PROPERTIES, to_properties
from hyperfuse_core.errors import brief
from hyperfuse_core.hypergraph import Record
from hyperfuse_core.ids import Id
from hyperfuse_cypher import quoted


def refuse_clashes(
    lease: Lease, kind: Kind, ids: Sequence[Id], records: Mapping[int, Record], replacing: bool
) -> None:
    """Raise `ConflictError` if one of these nodes would break a uniqueness constraint on its label."""
    for constraint, names in schema.unique_properties(lease.database, kind.label).items():
        if set(NODE_PROPERTIES) <= set(names):
            continue
        values: dict[str, tuple[Id, list[object]]] = {}
        for at, id_ in enumerate(ids):
            node = to_properties([records[at]] if at in records else [], NODE_PROPERTIES)
            node |= {"hypergraph": lease.name, "id": id_}
            if all(name in node for name in names):
                wanted = [node[name] for name in names]
                if values.setdefault(repr(wanted), (id_, wanted))[0] != id_:
                    raise _clash(kind, id_, constraint, names)
        same = ", ".join(f"{quoted(name)}: row[1][{at}]" for at, name in enumerate(names))
        text = kind.statement("load/clash", same=same)
        for rows in lease.batches(values.values()):
            for row in lease.database.read(text, hypergraph=lease.name, rows=rows, replacing=replacing):
                raise _clash(kind, row["id"], constraint, names)


def _clash(kind: Kind, id_: Id, constraint: str, names: Sequence[str]) -> ConflictError:
    return ConflictError(
        f"{kind.label} {brief(id_)} would have the same {' and '.join(names)} as another, which your"
        f" constraint {constraint!r} forbids. Nothing was loaded."
    )
