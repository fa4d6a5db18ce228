"""Wait until a hypergraph's frames hold every edit that has been committed so far."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import suppress

from hyperfuse.errors import BusyError, ForbiddenError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.services import Behind, Following, following
from hyperfuse.store.journal.trigger import trigger_phase
from hyperfuse_core import progress
from hyperfuse_core.errors import HyperfuseError, InputError, brief
from hyperfuse_core.messages import option

_TIDYING_SECONDS = 1  # for work that is given up, to release its lease


def wait(
    database: Database,
    name: str | None,
    timeout: float,
    recompute: Callable[[str], object],
    own_service: Callable[[Header], bool] = lambda header: False,
) -> None:
    """Wait for one hypergraph, or for all. Raises `BusyError` at the timeout, and an error if one failed.

    The work is left to a service in this process, or else to one that follows the journal, since frames that
    anyone else writes make a service read everything again. Only with neither is `recompute` called.
    """
    if isinstance(timeout, bool) or not isinstance(timeout, int | float) or not timeout >= 0:
        raise InputError(f"{option('timeout')} must be a number of seconds, not {brief(timeout)}.")

    def catch_up() -> None:
        database.change_token(from_leader=True)
        failures = []
        for each in catalog.names(database) if name is None else [name]:
            header = catalog.existing(database, each)
            if not (own_service(header) or (not header.query and await_service(database, each))):
                try:
                    recompute(each)
                except HyperfuseError:
                    if catalog.existing(database, each).info.state != "failed":
                        raise
            if (info := catalog.existing(database, each).info).state == "failed":
                failures.append(f"Hypergraph {each!r} failed, and keeps its last good frames. {info.error}")
        if failures:
            raise HyperfuseError(" ".join(failures))

    if not _finishes_within(timeout, catch_up):
        whose = "" if name is None else f" of {name!r}"
        raise BusyError(f"After {timeout:g} s the frames{whose} do not hold every edit yet.")


def await_service(database: Database, name: str) -> bool:
    """Wait until a service has dealt with every edit so far. False if none is following the journal.

    An edit is first an entry, and then in the backlog, which a service announces before it retires the entry.
    """
    if not ((first := following(database)) and first.followed_by == "journal"):
        return False
    with suppress(ForbiddenError):  # the service itself notices within two seconds that the trigger has gone
        if trigger_phase(database) != "before":
            return False
    looks, last_queued = _looks_at(database, first), None
    if any((found.oldest_entry_at or first.now + 1) > first.now for found, _ in looks):
        for _, backlog in looks:
            waiting = backlog.get(name, Behind(0))
            last_queued = last_queued or waiting.last_queued
            if waiting.first_queued is None or waiting.first_queued > (last_queued or 0):
                return True
    return False


def _looks_at(database: Database, first: Following) -> Iterator[tuple[Following, dict[str, Behind]]]:
    """Yield what a service announces, less and less often, for as long as it follows the journal."""
    found: Following | None = first
    while (
        found
        and (found.service, found.followed_by) == (first.service, "journal")
        and (known := found.behind())
    ):
        yield found, known[1]
        progress.report("Waiting for the service", 0, 0)
        time.sleep(min(0.005 + (found.now - first.now) / 10_000, 0.25))
        found = following(database)


def _finishes_within(seconds: float, work: Callable[[], None]) -> bool:
    """Do the work on another thread, which may block on a lock in Neo4j, and stop it when time is up."""
    deadline, given_up = time.monotonic() + seconds, threading.Event()
    outcome: Future[None] = Future()
    latest = [("Waiting", 0, 0)]

    def on_progress(task: str, done: int, total: int) -> None:
        if given_up.is_set():
            raise BusyError("Nobody waits for this any more.")
        latest[0] = task, done, total

    def run() -> None:
        try:
            with progress.listening(on_progress):
                work()
            outcome.set_result(None)
        except Exception as error:
            outcome.set_exception(error)

    (thread := threading.Thread(target=run, name="hyperfuse-wait", daemon=True)).start()
    try:
        while thread.is_alive():
            if (left := deadline - time.monotonic()) <= 0:
                return False
            progress.report(*latest[0])
            thread.join(min(left, 0.1))
    finally:
        given_up.set()
        thread.join(_TIDYING_SECONDS)
    outcome.result()
    return True
