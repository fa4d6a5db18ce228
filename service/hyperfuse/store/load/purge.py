"""Delete any number of nodes, with any number of relationships, in bounded transactions."""

from hyperfuse.store.db import catalog
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import DISCARDED_LABEL, FRAME, STAGED_LABELS
from hyperfuse_cypher import statement


def discard_staged(lease: Lease) -> None:
    """Delete what an unfinished load has staged."""
    for staged in "HyperfuseStagedChange", *reversed(STAGED_LABELS.values()):
        purge(lease, staged, "n.hyperfuseFor = $hypergraph")


def purge_discarded(lease: Lease) -> None:
    """Delete the nodes that were hidden so that they could be deleted later."""
    purge(lease, DISCARDED_LABEL, "n.hyperfuseFor = $hypergraph")


def unsettle_frames(lease: Lease) -> None:
    """Mark every frame as `updating`, and tell services that what they remember of the frames is void."""
    catalog.record(lease, framesVersion=None)
    lease.repeat("Marking frames", FRAME.statement("load/unsettle_frames"))


def purge(lease: Lease, label: str, condition: str) -> None:
    """Delete each node `n` that has the label and meets the Cypher condition."""
    lease.repeat("Removing", statement("store/write/purge", Label=label, condition=condition))
