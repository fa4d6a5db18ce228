"""Delete any number of nodes, with any number of relationships, in bounded transactions."""

from hyperfuse.store.db import catalog
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import (
    DERIVED,
    DISCARDED_LABEL,
    FRAME,
    HISTORY,
    HYPEREDGE,
    HYPERGRAPH,
    STAGED_LABELS,
    VERTEX,
)
from hyperfuse.store.db.reports import Totals
from hyperfuse_cypher import statement


def discard_staged(lease: Lease) -> None:
    """Delete what an unfinished load has staged."""
    for staged in reversed(STAGED_LABELS.values()):
        _purge(lease, staged, "n.hyperfuseFor = $hypergraph")


def purge_discarded(lease: Lease) -> None:
    """Delete the nodes that were hidden so that they could be deleted later."""
    _purge(lease, DISCARDED_LABEL, "n.hyperfuseFor = $hypergraph")


def unsettle_frames(lease: Lease) -> None:
    """Mark every frame as `updating`, and tell services that what they remember of the frames is void."""
    catalog.record(lease, framesVersion=None)
    lease.repeat("Marking frames", FRAME.statement("load/unsettle_frames"))


def drop(lease: Lease, attached: bool, frames_only: bool) -> None:
    """Delete a hypergraph or its frames. An attached graph only loses its links to derived nodes."""
    catalog.record(lease, state="updating", pending="drop frames" if frames_only else "drop")
    unsettle_frames(lease)
    own_data = () if attached else (HYPEREDGE, VERTEX)
    for kind in *reversed(DERIVED), *(() if frames_only else (*HISTORY, *own_data)):
        _purge(lease, kind.label, kind.holds("n"))
    if frames_only:
        catalog.record(
            lease, **dict.fromkeys(Totals().model_dump()), computedAt=None, error=None, pending=None
        )
    else:
        lease.run(HYPERGRAPH.statement("catalog/forget"))


def _purge(lease: Lease, label: str, condition: str) -> None:
    lease.repeat("Removing", statement("store/write/purge", Label=label, condition=condition))
