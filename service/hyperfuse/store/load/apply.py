"""The one way in which hyperfuse changes vertices and hyperedges: plan a difference, stage it, publish it."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from hyperfuse.errors import DatabaseError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.load.clashes import refuse_clashes
from hyperfuse.store.load.difference import Difference
from hyperfuse.store.load.publish import publish
from hyperfuse.store.load.recovery import recover, settle
from hyperfuse.store.load.stage import stage

Plan = Callable[[Header], Difference]  # reads what is stored, and writes nothing

log = logging.getLogger("hyperfuse")


@contextmanager
def applied(
    database: Database, name: str, plan: Plan, patience: float, *, may_be_empty: bool = False
) -> Iterator[tuple[Difference, Lease | None]]:
    """Apply the planned difference, all or nothing, and yield it with the lease still held.

    With `may_be_empty` it plans first, and takes no lease if there is nothing to write.
    """
    catalog.check_name(name)
    difference, seen = None, None
    if may_be_empty and (seen := catalog.look_up(database, name)).at_rest:
        difference = plan(seen)
        if _is_empty(difference, seen) and _same_data(catalog.look_up(database, name), seen):
            yield difference, None
            return
    with Lease(database, name).held(patience) as lease:
        header = settle(lease)
        if difference is None or not (seen and _same_data(header, seen)):
            difference = plan(header)
        yield _Attempts(lease, header, plan, difference).until_applied(), lease


class _Attempts:
    """Tries to apply a difference. A failure undoes it, unless its pending step was committed."""

    def __init__(self, lease: Lease, before: Header, plan: Plan, difference: Difference) -> None:
        self._lease, self._before, self._plan, self._difference = lease, before, plan, difference
        self._failed = False

    def until_applied(self) -> Difference:
        retried(self._attempt)
        return self._difference

    def _attempt(self) -> None:
        lease = self._lease
        if self._failed:
            if lease.needs_recovery:  # the last attempt could not tidy up
                recover(lease)
            if catalog.look_up(lease.database, lease.name).data_revision != self._before.data_revision:
                return  # it got far enough for the recovery to finish it
            self._difference = self._plan(self._before)
        # One that fits in a transaction cannot stop half-way, so a clash is looked for only if it fails.
        if self._failed or self._difference.size > lease.capacity // 4:
            refuse_clashes(lease, self._difference)
        try:
            _write(lease, self._difference, self._before)
        except BaseException as error:
            self._failed = True
            lease.roll_back()
            if isinstance(error, KeyboardInterrupt):
                log.warning(
                    "Tidying up. Press Ctrl-C again to leave that to the next command on %r.", lease.name
                )
            with suppress(DatabaseError):  # whoever holds the lease next does the same
                retried(partial(recover, lease))
            raise


def _write(lease: Lease, difference: Difference, before: Header) -> None:
    if difference.size or not before.exists:
        lease.needs_recovery = True
        stage(lease, difference)
        catalog.record(lease, state="updating", error=None, pending="promote", **difference.facts)
        publish(
            lease,
            changes=bool(difference.removed or difference.rewritten),
            vertices=bool(difference.added or difference.rewritten),
            edges=bool(difference.edges),
            unsettle=difference.unsettles,
        )
    elif not _is_empty(difference, before):
        catalog.record(lease, state="updating", **difference.facts)
    lease.commit()
    lease.needs_recovery = False


def _is_empty(difference: Difference, header: Header) -> bool:
    recorded = all(header.recorded.get(name) == value for name, value in difference.facts.items())
    return header.exists and recorded and not difference.size


def _same_data(first: Header, second: Header) -> bool:
    """Whether hyperfuse changed neither the data nor where it comes from between two looks."""
    facts = "dataRevision", "vertexLabel", "query", "querySettings"
    return first.exists == second.exists and all(
        first.recorded.get(f) == second.recorded.get(f) for f in facts
    )
