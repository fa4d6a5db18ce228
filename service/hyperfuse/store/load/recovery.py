"""Take a turn at writing to a hypergraph, whose last writer may have been killed at any point."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.load.drop import drop
from hyperfuse.store.load.migrate import migrate
from hyperfuse.store.load.publish import publish
from hyperfuse.store.load.purge import discard_staged, purge_discarded


@contextmanager
def exclusively(database: Database, name: str, patience: float, *, dropping: bool = False) -> Iterator[Lease]:
    """Hold the lease, with the hypergraph in today's format and any interrupted work finished or undone.

    With `dropping`, an interrupted load is not finished, so that one which cannot finish can be dropped.
    """
    catalog.check_name(name)
    with Lease(database, name).held(patience) as lease:
        header = catalog.look_up(database, name)
        catalog.check_not_the_users(header)
        if lease.inherited or header.pending not in (None, "frames") or header.format_version == 1:
            retried(partial(recover, lease, dropping))
        yield lease


def recover(lease: Lease, dropping: bool = False) -> None:
    """Finish a drop, or a load that had begun to publish, and undo any other load."""
    lease.roll_back()
    lease.untidy = True
    header = catalog.look_up(lease.database, lease.name)
    if header.format_version == 1:
        migrate(lease, header)
    if header.pending in ("retire", "promote") and not dropping:
        publish(lease, header.pending)
    if header.pending == "remove":
        catalog.record(lease, pending="frames")
    if dropping and header.pending in ("retire", "promote"):
        catalog.record(lease, pending="drop")
    discard_staged(lease)
    purge_discarded(lease)
    if header.pending in ("drop", "drop frames"):
        drop(lease, header.attached, frames_only=header.pending == "drop frames")
    lease.commit()
    lease.untidy = False


def undo_killed_first_load(database: Database, name: str, patience: float) -> None:
    """Remove what a first load left when it was killed: no hypergraph, but staged nodes and its lease."""
    header = catalog.look_up(database, name)
    if header.leased and not header.exists:
        with exclusively(database, name, patience):
            pass
