"""Taking a turn on a hypergraph, after whoever had it last may have been killed at any point."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.load.publish import discard_staged, publish
from hyperfuse.store.load.purge import drop, purge_discarded


@contextmanager
def exclusively(database: Database, name: str, patience: float) -> Iterator[Lease]:
    """Hold the lease, with whatever an earlier holder left half done finished or undone."""
    catalog.look_up(database, name)
    with Lease(database, name).held(patience) as lease:
        retried(partial(recover, lease))
        yield lease


def recover(lease: Lease) -> None:
    """A load that had begun to publish goes on, and any other is undone. A drop goes on."""
    lease.roll_back()
    lease.untidy = True
    header = catalog.look_up(lease.database, lease.name)
    if header.pending in ("retire", "promote"):
        publish(lease, header.pending)
    discard_staged(lease)
    purge_discarded(lease)
    if header.pending in ("drop", "drop frames"):
        drop(lease, header.source, frames_only=header.pending == "drop frames")
    lease.commit()
    lease.untidy = False


def undo_killed_first_load(database: Database, name: str, patience: float) -> None:
    """Such a load leaves no hypergraph, but only staged nodes and its lease."""
    header = catalog.look_up(database, name)
    if header.leased and not header.exists:
        with exclusively(database, name, patience):
            pass
