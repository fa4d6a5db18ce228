"""Install the journal on a user's own Neo4j, remove it, and say how it stands."""

import time
from contextlib import suppress

from hyperfuse.errors import PASSING, DatabaseError, ForbiddenError
from hyperfuse.store.db.database import PLANNED_ONCE, Database, Row
from hyperfuse.store.db.reports import JournalStatus
from hyperfuse.store.journal.entries import read_entries
from hyperfuse.store.journal.services import ServiceNode, tidy
from hyperfuse.store.journal.trigger import FIRING_SECONDS, drop_trigger, has_trigger, install_trigger
from hyperfuse_core import progress
from hyperfuse_cypher import statement

_PROBE_SECONDS = 0.25
_PARTING_SECONDS = 5  # for a running service to notice that the journal was removed


def install(database: Database) -> JournalStatus:
    """Prove that the trigger fires, and record that services may use it."""
    in_use, probe = has_trigger(database), ServiceNode(database)
    try:
        install_trigger(database)
        _await_echo(probe)
    finally:
        with suppress(DatabaseError):
            probe.leave()
            if not (in_use and recorded(database)["active"]):
                drop_trigger(database)
    database.write(statement("store/journal/allow"))
    return status(database)


def remove(database: Database) -> JournalStatus:
    """Remove the trigger, its entries, and the record that services may use it."""
    installed = recorded(database)["installed"]
    database.write(statement("store/journal/forbid"))
    deadline = time.monotonic() + _PARTING_SECONDS * installed
    while recorded(database)["active"] and time.monotonic() < deadline:
        time.sleep(_PROBE_SECONDS)
    try:
        if has_trigger(database):
            drop_trigger(database)
    except (*PASSING, ForbiddenError):
        raise
    except DatabaseError:  # with no APOC there is no trigger
        pass
    tidy(database)
    return status(database)


def status(database: Database) -> JournalStatus:
    found, available = recorded(database), True
    if found["active"]:
        message = "A service is following edits through the journal."
    elif found["installed"]:
        message = "The journal is installed. `hyperfuse serve` uses it for as long as it runs."
    else:
        message = (
            "The journal is not installed. The managed Neo4j needs no installing: `serve` uses it there."
        )
    try:
        has_trigger(database)
    except PASSING:
        raise
    except DatabaseError as error:
        available, message = False, f"{error} Without the journal, a service polls."
    return JournalStatus(available=available, message=message, **found)


def recorded(database: Database) -> Row:
    """Return `installed`, `active` and `entries`, which need no privilege but reading."""
    return database.read(PLANNED_ONCE + statement("store/journal/status"))[0]


def _await_echo(probe: ServiceNode) -> None:
    deadline = time.monotonic() + FIRING_SECONDS
    while time.monotonic() < deadline:
        progress.report("Waiting for the trigger to fire", 0, 0)
        probe.announce(10, probing=True)
        time.sleep(_PROBE_SECONDS)
        if read_entries(probe.database, probe.id):
            return
    raise DatabaseError(
        f"The journal's trigger did not fire within {FIRING_SECONDS} s, so nothing was installed. Set"
        " apoc.trigger.refresh=500 in apoc.conf and restart Neo4j. Its logs/debug.log may say more."
    )
