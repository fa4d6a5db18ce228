"""Delete a hypergraph, or only its frames."""

from hyperfuse.store.db import catalog
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import DERIVED, HISTORY, HYPEREDGE, HYPERGRAPH, VERTEX
from hyperfuse.store.db.reports import Totals
from hyperfuse.store.load.purge import purge, unsettle_frames
from hyperfuse.store.load.strays import remove_altered_neighbours


def drop(lease: Lease, attached: bool, frames_only: bool) -> None:
    """Delete a hypergraph or its frames. An attached graph only loses its links to derived nodes."""
    catalog.record(lease, state="updating", pending="drop frames" if frames_only else "drop")
    with lease.derived():
        unsettle_frames(lease)
        # In this order, the many intact links to a node have gone before the others are looked for.
        for kind in reversed(DERIVED):
            remove_altered_neighbours(lease, kind)
            purge(lease, kind.label, kind.holds("n"))
        remove_altered_neighbours(lease, HYPERGRAPH)
    if frames_only:
        totals = dict.fromkeys(Totals().model_dump())
        catalog.record(lease, **totals, computedAt=None, error=None, pending=None)
        return
    for kind in HISTORY if attached else (*HISTORY, HYPEREDGE, VERTEX):
        purge(lease, kind.label, kind.holds("n"))
    lease.run(HYPERGRAPH.statement("catalog/forget"))
