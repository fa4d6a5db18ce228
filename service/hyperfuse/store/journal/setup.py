"""Install the journal on a user's own Neo4j, remove it, and say how it stands."""

import time
import uuid
from contextlib import suppress

from hyperfuse.errors import PASSING, DatabaseError, ForbiddenError
from hyperfuse.store.db.database import PLANNED_ONCE, Database, Row
from hyperfuse.store.db.reports import JournalStatus
from hyperfuse.store.journal.entries import interests, listen, read_entries, tidy
from hyperfuse.store.journal.trigger import FIRING_SECONDS, drop_trigger, install_trigger, trigger_phase
from hyperfuse_core import progress
from hyperfuse_cypher import statement

_PROBE_SECONDS = 0.25
_PARTING_SECONDS = 5  # for a running service to notice that the journal was removed
_GRANTS = " Its trigger runs with each writer's privileges, and fails their transactions without these: "


def install(database: Database) -> JournalStatus:
    """Prove that the trigger fires, and record that services may use it."""
    probe, deadline = uuid.uuid4().hex, time.monotonic() + FIRING_SECONDS
    try:
        install_trigger(database)
        while not read_entries(database, probe):
            if time.monotonic() > deadline:
                raise DatabaseError(
                    f"The journal's trigger did not fire within {FIRING_SECONDS} s, so nothing was installed."
                    " Set apoc.trigger.refresh=500 in apoc.conf and restart Neo4j. Its logs/debug.log may say"
                    " more."
                )
            progress.report("Waiting for the trigger to fire", 0, 0)
            time.sleep(_PROBE_SECONDS)
            listen(database, probe, interests(), 10)
    finally:
        with suppress(DatabaseError):
            tidy(database, probe)
            if not recorded(database)["active"]:
                drop_trigger(database)
    database.write(statement("store/journal/allow"))
    found = status(database)
    if has_privileges(database):
        found.message += _GRANTS + statement("store/journal/grants").partition("\n")[2]
    return found


def remove(database: Database) -> JournalStatus:
    """Remove the trigger, its entries, and the record that services may use it."""
    deadline = time.monotonic() + _PARTING_SECONDS * recorded(database)["installed"]
    database.write(statement("store/journal/forbid"))
    while recorded(database)["active"] and time.monotonic() < deadline:
        time.sleep(_PROBE_SECONDS)
    try:
        if trigger_phase(database):
            drop_trigger(database)
    except (*PASSING, ForbiddenError):
        raise
    except DatabaseError:  # with no APOC there is no trigger
        pass
    tidy(database)
    return status(database)


def status(database: Database) -> JournalStatus:
    found = recorded(database)
    if found["active"]:
        message = "A service is following edits through the journal."
    elif found["installed"]:
        message = obstacle(database) or "The journal is installed. `hyperfuse serve` uses it while it runs."
    else:
        message = "The journal is not installed. `serve` needs no installing on the managed Neo4j."
    fault = _trigger_fault(database)
    return JournalStatus(available=not fault, message=fault or message, **found)


def obstacle(database: Database) -> str | None:
    """Return why a service cannot use the journal, or must not as that could fail users' transactions."""
    if has_privileges(database) and not recorded(database)["renewed"]:
        return (
            "On this edition of Neo4j every writer needs grants for the journal, so a service polls until you"
            " run `hyperfuse journal install`, which lists them."
        )
    return _trigger_fault(database)


def has_privileges(database: Database) -> bool:
    return bool(database.read(statement("store/journal/has_privileges"))[0]["privileges"])


def recorded(database: Database) -> Row:
    """Return `installed`, `renewed`, `active` and `entries`, which need no privilege but reading."""
    return database.read(PLANNED_ONCE + statement("store/journal/status"))[0]


def _trigger_fault(database: Database) -> str | None:
    try:
        trigger_phase(database)
    except PASSING:
        raise
    except DatabaseError as error:
        return f"{error} Without the journal, a service polls."
    return None
