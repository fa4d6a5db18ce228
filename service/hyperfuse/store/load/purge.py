"""Delete any number of nodes, with any number of relationships, in bounded transactions."""

from hyperfuse.store.db import catalog
from hyperfuse.store.db.lease import TRANSACTION_ROWS, Lease
from hyperfuse.store.db.model import (
    DISCARDED_LABEL,
    FRAME,
    FRAME_EDGE,
    FUSION_CLASS,
    HYPEREDGE,
    RUN_LABEL,
    VERTEX,
    GraphSource,
)
from hyperfuse.store.db.reports import Totals
from hyperfuse_cypher import statement


def purge(lease: Lease, label: str, owner: str = "hypergraph") -> None:
    """Delete the nodes with this label whose property `owner` names the lease's hypergraph."""
    lease.repeat(
        "Removing", statement("store/write/purge", Label=label, owner=owner), nodes=TRANSACTION_ROWS // 5
    )


def purge_discarded(lease: Lease) -> None:
    purge(lease, DISCARDED_LABEL, "hyperfuseFor")


def unsettle_frames(lease: Lease) -> None:
    lease.repeat("Marking frames", statement("store/write/unsettle_frames"))


def drop(lease: Lease, source: GraphSource, frames_only: bool) -> None:
    """Never deletes a node of an attached graph: its links go with the derived nodes at their other end."""
    catalog.record(lease, state="updating", pending="drop frames" if frames_only else "drop")
    unsettle_frames(lease)
    for kind in FRAME_EDGE, FUSION_CLASS, FRAME:
        purge(lease, kind.label)
    if frames_only:
        catalog.record(
            lease, **dict.fromkeys(Totals().model_dump()), computedAt=None, error=None, pending=None
        )
        return
    for label in (RUN_LABEL,) if source.attached else (RUN_LABEL, HYPEREDGE.label, VERTEX.label):
        purge(lease, label)
    lease.run(statement("store/catalog/forget"))
