"""The second half of a load: swap the staged data in. Each step can be repeated, so a crash loses nothing."""

from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import Pending
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import STAGED_LABELS
from hyperfuse.store.load.purge import purge_discarded, unsettle_frames


def publish(lease: Lease, step: Pending) -> None:
    """Hide the data that is replaced and show what is staged, from the pending `step` on."""
    if step == "retire":
        unsettle_frames(lease)
        for kind in STAGED_LABELS:
            lease.repeat("Publishing", kind.statement("load/retire"))
        catalog.record(lease, pending="promote")
    for kind, staged in STAGED_LABELS.items():
        lease.repeat("Publishing", kind.statement("load/promote", Staged=staged))
    catalog.record(lease, pending="frames")
    purge_discarded(lease)
