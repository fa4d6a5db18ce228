"""The second half of applying a difference: swap it in. After a crash, it is simply repeated."""

from hyperfuse.store.db import catalog
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import HYPEREDGE, STAGED_LABELS, VERTEX, Kind
from hyperfuse.store.load.purge import purge_discarded, unsettle_frames
from hyperfuse_cypher import statement


def publish(
    lease: Lease, *, changes: bool = True, vertices: bool = True, edges: bool = True, unsettle: bool = True
) -> None:
    """Hide the nodes that change, and show the staged ones. A switch that is off saves a query."""
    if changes:
        if unsettle:
            catalog.record(lease, framesVersion=None)
        lease.repeat("Publishing", statement("store/load/withdraw"), unsettle=unsettle)
    if vertices:
        _promote(lease, VERTEX)
    if edges:
        _promote(lease, HYPEREDGE)
    catalog.record(lease, pending="frames")
    if changes:
        purge_discarded(lease)


def retire_everything(lease: Lease) -> None:
    """Hide all the data, to finish a replace that was interrupted in format 2, which staged it all."""
    unsettle_frames(lease)
    for kind in STAGED_LABELS:
        lease.repeat("Publishing", kind.statement("load/retire"))
    catalog.record(lease, pending="promote")


def _promote(lease: Lease, kind: Kind) -> None:
    lease.repeat("Publishing", kind.statement("load/promote", Staged=STAGED_LABELS[kind]))
