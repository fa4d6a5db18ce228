"""Find and remove what a difference cannot name: links that leave the hypergraph, and altered derived nodes.

A link strays when a user moves a vertex to another hypergraph, takes a label off an attached node, or alters
the key of a derived one. Such a derived node is removed too. Any other node at a stray link's far end stays.
"""

from collections.abc import Iterator

from hyperfuse.store.db.database import Database
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import (
    DERIVED,
    FRAME,
    FRAME_EDGE,
    FUSION_CLASS,
    HOLDERS,
    HYPERGRAPH,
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


def count_strays(database: Database, source: GraphSource) -> int:
    """Count the stray links, reading the derived nodes by page."""
    return sum(len(links) for _, links in _find(database, source))


def remove_strays(lease: Lease, source: GraphSource) -> None:
    """Delete the stray links, and the altered derived nodes that they lead to."""
    lease.commit()
    lease.untidy = True
    for slots, links in _find(lease.database, source):
        for _ in lease.write_rows(source.statement("write/delete_strays", **slots), links):
            pass
        lease.commit()
    purge_discarded(lease)
    lease.commit()
    lease.untidy = False


def _find(database: Database, source: GraphSource) -> Iterator[tuple[dict[str, Slot], list[str]]]:
    """For each end of each type of derived link, yield its slots and the element ids of the stray links."""
    for holder in HOLDERS:
        assert holder.target is not None
        for near, far, reverse in (holder, holder.target, False), (holder.target, holder, True):
            slots: dict[str, Slot] = {
                "link": holder.link_pattern(reverse),
                "is": near.holds,
                "isFar": source.kind(far).holds,
                "altered": _altered(far, "far"),
            }
            if near is HYPERGRAPH:
                text = near.statement("read/strays", **slots, page=near.statement("parts/hypergraph_page"))
                found = database.read(text, hypergraph=source.name)[0]
            elif near in DERIVED:
                found = read_nodes(database, source, near, "read/strays", slots=slots)
            else:
                continue
            if links := [link for each in found["links"] for link in each]:
                yield slots, links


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
