"""Keep every hypergraph's frames current: decide which to check, and how deeply."""

import logging
import threading
import time
from datetime import UTC, datetime
from typing import Self

from apscheduler.schedulers.background import BackgroundScheduler

from hyperfuse.errors import BadDataError, DatabaseError
from hyperfuse.store.db import catalog, schema
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.lease import leased_names
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource
from hyperfuse.store.journal.entries import Entry
from hyperfuse.store.journal.services import Interests
from hyperfuse.store.store import Store, engine_of
from hyperfuse.store.sync.follower import Check, Depth
from hyperfuse.watch.checks import Checks, pause_after
from hyperfuse.watch.journal_reader import JournalReader
from hyperfuse.watch.schedule import trigger

FULL_CHECK_SECONDS = 300
DEFAULT_MEMORY = 10**9
_DISPATCH_SECONDS = 0.25

log = logging.getLogger("hyperfuse")
logging.getLogger("apscheduler").setLevel(logging.ERROR)  # it logs every tick, and every one that it skips


class Watcher:
    """Follows edits through the journal where it can, and otherwise by polling.

    Each tick asks Neo4j whether anyone has written anything. If so, and there is no journal to say what,
    every hypergraph is compared with what is remembered of it. The question comes before the reading, so an
    edit made during a check makes the next tick ask again.

    `journal` is True to use the journal, False not to, and None to use it if it has been installed. With
    `cron` it is not used. `memory` is the bytes that may be spent on remembering hypergraphs.
    """

    def __init__(
        self,
        store: Store,
        *,
        interval: float = 3.0,
        cron: str | None = None,
        journal: bool | None = None,
        memory: int = DEFAULT_MEMORY,
    ) -> None:
        self._engine, schedule = engine_of(store), trigger(interval, cron)
        self._checks = Checks(self._engine, memory)
        self.confirmed_at = self._checks.confirmed_at  # when each one's frames last matched its data
        self.progress = self._checks.progress  # the task, done and total of each check that is running
        self._headers: dict[str, Header] = {}  # as of the last tick that found a write
        self._attached: list[GraphSource] = []
        self._token: object = None
        self._next_full_check = self._next_tick = 0.0
        self._outages = 0

        if cron and (first := schedule.get_next_fire_time(None, datetime.now(UTC))):
            interval = ((schedule.get_next_fire_time(first, first) or first) - first).total_seconds()
        use = False if cron else journal
        self._journal = JournalReader(
            self._engine.database, use, interval, self._route, self._check_all, self._suspect_all
        )
        self._lock = threading.Lock()
        self._scheduler = BackgroundScheduler(
            timezone=UTC, job_defaults={"coalesce": True, "misfire_grace_time": None}
        )
        self._scheduler.add_job(
            self._tick, schedule, **({} if cron else {"next_run_time": datetime.now(UTC)})
        )
        self._scheduler.add_job(self._checks.dispatch, "interval", seconds=_DISPATCH_SECONDS)

    def __enter__(self) -> Self:
        self._scheduler.start()
        self._journal.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._checks.stopping.set()
        self._scheduler.shutdown()
        self._journal.stop()
        self._checks.close()

    @property
    def mode(self) -> str:
        """`journal`, `polling`, or `standing by` while another service follows the journal."""
        return self._journal.mode

    def nudge(self, name: str) -> None:
        """Check one hypergraph as soon as a worker is free."""
        self._checks.request(name, Check(Depth.MEMBERSHIPS), urgent=True)
        self._checks.dispatch()

    def _tick(self) -> None:
        if time.monotonic() < self._next_tick:
            return
        try:
            with self._lock:
                self._look()
        except DatabaseError as error:
            self._token, self._outages = None, self._outages + 1
            self._next_tick = time.monotonic() + pause_after(self._outages)
            log.warning("%s Trying again in %d s or more.", error, pause_after(self._outages))
        else:
            if self._outages:
                log.info("Neo4j answers again.")
            self._outages = 0
        self._checks.paused = bool(self._outages)
        self._checks.dispatch()

    def _look(self) -> None:
        mode, asked_at, token = self.mode, time.time(), self._engine.database.change_token()
        full = time.monotonic() >= self._next_full_check
        if full or token != self._token:
            before = self._headers
            self._list_hypergraphs()
            for name, header in self._headers.items():
                if full or mode == "polling":
                    self._checks.request(name, Check(Depth.EVERYTHING if full else Depth.MEMBERSHIPS))
                elif mode == "journal" and (header.leased or header != before.get(name)):
                    self._checks.request(name, Check())  # the journal does not record hyperfuse's own writes
            self._token = token
            if full:
                self._next_full_check = time.monotonic() + FULL_CHECK_SECONDS
        if mode == "journal":
            self._checks.request_comparisons()
        if mode == "standing by":
            current = [name for name, header in self._headers.items() if header.info.state == "current"]
            self.confirmed_at.update(dict.fromkeys(current, asked_at))
        else:
            self._checks.confirm_idle(self._journal.caught_up_at if mode == "journal" else asked_at)

    def _list_hypergraphs(self) -> None:
        database = self._engine.database
        self._engine.forget_schema()  # another process may have removed it
        schema.check_database(database)
        names = {*catalog.names(database), *filter(catalog.is_name, leased_names(database))}
        self._headers = {header.name: header for header in catalog.headers(database, names)}
        self._checks.forget_all_but(names)
        self._attached = [source for header in self._headers.values() if (source := _attachment(header))]
        self._journal.interests = Interests.of(self._attached)

    def _check_all(self, depth: Depth) -> None:
        with self._lock:
            self._list_hypergraphs()
            for name in self._headers:
                self._checks.request(name, Check(depth), urgent=True)
        self._checks.dispatch()

    def _suspect_all(self) -> None:
        with self._lock:
            self._list_hypergraphs()
            for name in self._headers:
                self._checks.suspect(name)

    def _route(self, entries: list[Entry]) -> None:
        """Tell each hypergraph which touched nodes are in it now. Any of the others may have been."""
        refs = {ref for entry in entries for ref in entry.refs}
        inside: dict[str, set[str]] = {}
        for ref, labels, name in (node for entry in entries for node in entry.nodes):
            if catalog.is_name(name) and (VERTEX.label in labels or HYPEREDGE.label in labels):
                inside.setdefault(name, set()).add(ref)
            for source in self._attached:
                if not {*source.kind(VERTEX).labels, *source.kind(HYPEREDGE).labels}.isdisjoint(labels):
                    inside.setdefault(source.name, set()).add(ref)
        edited_at = time.monotonic() - max(entry.age for entry in entries)
        for name in inside.keys() | self._checks.names():
            own = inside.get(name, set())
            self._checks.request_if_affected(name, Check(Depth.TOUCHED, own, refs - own, edited_at))
        self._checks.dispatch()


def _attachment(header: Header) -> GraphSource | None:
    try:
        return header.source if header.attached else None
    except BadDataError:  # its check reports that
        return None
