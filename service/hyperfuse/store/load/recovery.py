"""Take a turn at writing to a hypergraph, whose last writer may have been killed at any point."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.schema import FORMAT_VERSION
from hyperfuse.store.load.drop import drop
from hyperfuse.store.load.migrate import migrate
from hyperfuse.store.load.publish import publish, retire_everything
from hyperfuse.store.load.purge import discard_staged, purge_discarded


@contextmanager
def exclusively(database: Database, name: str, patience: float, *, dropping: bool = False) -> Iterator[Lease]:
    """Hold the lease, with the hypergraph in today's format and any interrupted work finished or undone.

    With `dropping`, an interrupted load is not finished, so that one which cannot finish can be dropped.
    """
    catalog.check_name(name)
    with Lease(database, name).held(patience) as lease:
        settle(lease, dropping)
        yield lease


def settle(lease: Lease, dropping: bool = False) -> Header:
    """Recover, if the lease's last holder or an older format calls for it. Returns the header after that."""
    header = catalog.look_up(lease.database, lease.name)
    catalog.refuse_users_own_node(header)
    unfinished = lease.needs_recovery or header.pending not in (None, "frames")
    if unfinished or header.format_version < FORMAT_VERSION:
        retried(partial(recover, lease, dropping))
        return catalog.look_up(lease.database, lease.name)
    return header


def recover(lease: Lease, dropping: bool = False) -> None:
    """Finish a drop, or a load that had begun to publish, and undo any other load."""
    lease.roll_back()
    lease.needs_recovery = True
    header = catalog.look_up(lease.database, lease.name)
    if header.format_version < FORMAT_VERSION:
        migrate(lease, header)
    if header.pending == "retire" and not dropping:
        retire_everything(lease)
    if header.pending in ("retire", "promote") and not dropping:
        publish(lease)
    if header.pending == "remove":
        catalog.record(lease, pending="frames")
    if dropping and header.pending in ("retire", "promote"):
        catalog.record(lease, pending="drop")
    discard_staged(lease)
    purge_discarded(lease)
    if header.pending in ("drop", "drop frames"):
        drop(lease, header.attached, frames_only=header.pending == "drop frames")
    lease.commit()
    lease.needs_recovery = False


def undo_killed_first_load(database: Database, name: str, patience: float) -> None:
    """Remove what a first load left when it was killed: no hypergraph, but staged nodes and its lease."""
    header = catalog.look_up(database, name)
    if header.leased and not header.exists:
        with exclusively(database, name, patience):
            pass
