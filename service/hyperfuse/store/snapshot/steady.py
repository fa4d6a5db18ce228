"""Read one version of a hypergraph without writing anything, not even a lease."""

import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from hyperfuse.errors import BadDataError, BusyError, NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import DATA_STEPS, Header
from hyperfuse.store.db.database import Database, retried
from hyperfuse_core import progress

Read = TypeVar("Read")

_ATTEMPTS = 8
_POLL_SECONDS = 0.1
_RETRY_SECONDS = 5  # for a reader that does not wait


def read_one_version(
    database: Database,
    name: str,
    read: Callable[[Header], Read],
    patience: float | None,
    *,
    frames: bool = False,
) -> Read:
    """Call `read` until hyperfuse has not changed the data meanwhile; with `frames`, nor the stored frames.

    It waits up to `patience` seconds for a change that is under way. With None it never waits, and so may
    read a change that is half written.
    """

    def version(header: Header) -> object:
        return header.exists, header.revision if frames else header.data_revision

    deadline = None
    for _ in range(_ATTEMPTS):
        before = visible(database, name) if patience is None else settled(database, name, patience, frames)
        try:
            result = retried(partial(read, before))
        except BadDataError:
            if version(catalog.look_up(database, name)) == version(before):
                raise
        else:
            if version(catalog.look_up(database, name)) == version(before):
                return result
        deadline = deadline or time.monotonic() + _RETRY_SECONDS
        if patience is None and time.monotonic() > deadline:
            break
    raise BusyError(f"{name!r} kept changing while it was read. Try again.")


def visible(database: Database, name: str) -> Header:
    """Return the header of a hypergraph, unless it is being dropped or loaded for the first time."""
    header = _not_being_dropped(database, name)
    if not header.visible:
        raise NotFoundError(f"Hypergraph {name!r} is still being loaded.")
    return header


def settled(database: Database, name: str, patience: float, frames: bool) -> Header:
    """Return the header once no writer is half-way through what is to be read."""
    deadline = time.monotonic() + patience
    while True:
        header = _not_being_dropped(database, name)
        if not header.writing and header.pending in ("retire", "promote"):
            raise BusyError(
                f"A load of {name!r} was interrupted half-way. Recompute it, which finishes the load."
            )
        if not (header.writing and (header.pending if frames else header.pending in DATA_STEPS)):
            return header
        if time.monotonic() >= deadline:
            raise BusyError(f"Another process is writing to {name!r}. Try again when it has finished.")
        progress.report("Waiting", 0, 0)
        time.sleep(_POLL_SECONDS)


def _not_being_dropped(database: Database, name: str) -> Header:
    header = catalog.existing(database, name)
    if header.pending == "drop":
        raise NotFoundError(f"Hypergraph {name!r} is being dropped. If that was interrupted, drop it again.")
    return header
