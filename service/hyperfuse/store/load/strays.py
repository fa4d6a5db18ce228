"""Find and remove what a difference cannot name: links that leave the hypergraph, and altered derived nodes.

A link strays when a user moves a vertex to another hypergraph, takes a label off an attached node, or alters
the key of a derived one. Such a derived node is removed too. Any other node at a stray link's far end stays.
"""

from typing import NamedTuple

from hyperfuse.store.db.database import Database
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import (
    DERIVED,
    FRAME,
    FRAME_EDGE,
    FUSION_CLASS,
    HOLDERS,
    HYPERGRAPH,
    MADE,
    GraphSource,
    Kind,
)
from hyperfuse.store.load.purge import purge_discarded
from hyperfuse.store.snapshot.paging import read_nodes
from hyperfuse_cypher import Slot

# A node that has lost its key is still known for ours by these properties, if one of ours links to it.
_TELLING_PROPERTIES = {
    FRAME: ("edgeSize", "fingerprint"),
    FUSION_CLASS: ("edgeSize", "size"),
    FRAME_EDGE: ("edgeSize", "weight"),
}


class _End(NamedTuple):
    """One end of a type of derived link."""

    near: Kind
    pattern: str
    far: Kind


_ENDS = [
    end
    for holder in HOLDERS
    if (target := holder.target)
    for end in (_End(holder, holder.link_pattern(), target), _End(target, holder.link_pattern(True), holder))
    if end.near in MADE
]


def count_strays(database: Database, source: GraphSource) -> int:
    """Count the stray links, reading the derived nodes by page."""
    return sum(len(_find(database, source, end)) for end in _ENDS)


def remove_strays(lease: Lease, source: GraphSource) -> None:
    """Delete the stray links, and the altered derived nodes that they lead to."""
    _remove(lease, source, _ENDS)


def remove_altered_neighbours(lease: Lease, kind: Kind) -> None:
    """Delete the altered derived nodes that are linked to the hypergraph's nodes of one kind."""
    _remove(lease, GraphSource(lease.name), [end for end in _ENDS if end.near is kind and end.far in DERIVED])


def _remove(lease: Lease, source: GraphSource, ends: list[_End]) -> None:
    lease.commit()
    lease.needs_recovery = True
    for end in ends:
        text = source.statement("write/delete_strays", **_slots(source, end))
        for _ in lease.write_rows(text, _find(lease.database, source, end)):
            pass
        lease.commit()
    purge_discarded(lease)
    lease.commit()
    lease.needs_recovery = False


def _find(database: Database, source: GraphSource, end: _End) -> list[str]:
    """Return the element ids of the stray links at one end."""
    if end.near is HYPERGRAPH:
        rows = database.read(HYPERGRAPH.statement("read/stray_frames"), hypergraph=source.name)
        return [row["link"] for row in rows]
    found = read_nodes(database, source, end.near, "read/strays", slots=_slots(source, end))
    return [link for each in found["links"] for link in each]


def _slots(source: GraphSource, end: _End) -> dict[str, Slot]:
    near, pattern, far = end
    return {
        "link": pattern,
        "is": near.holds,
        "isFar": source.kind(far).holds,
        "altered": _altered(far, "far"),
    }


def _altered(kind: Kind, node: str) -> str:
    """Return the Cypher condition that hyperfuse made a node, which no longer belongs to any hypergraph."""
    if kind not in DERIVED:
        return "false"
    telling = " AND ".join(f"{node}.{name} IS NOT NULL" for name in _TELLING_PROPERTIES[kind])
    return (
        f"{node}:{kind.label} AND CASE WHEN {kind.made(node)}"
        f" THEN NOT EXISTS {{ (h:Hypergraph {{name: {node}.hypergraph}}) WHERE {HYPERGRAPH.made('h')} }}"
        f" ELSE coalesce({node}.hypergraph = $hypergraph, false) AND {telling} END"
    )
