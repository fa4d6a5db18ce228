"""Keep every hypergraph's frames current: turn ticks, journal entries and requests into queued work."""

import logging
import threading
import time
from contextlib import suppress
from typing import Self

from hyperfuse.errors import BadDataError, DatabaseError
from hyperfuse.store.db import catalog, schema
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import backoff
from hyperfuse.store.db.lease import leased_names
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource
from hyperfuse.store.db.reports import HypergraphInfo
from hyperfuse.store.db.services import Behind
from hyperfuse.store.journal.entries import Entry, interests
from hyperfuse.store.store import Store, engine_of
from hyperfuse.store.sync.check import Check, Depth
from hyperfuse.watch.journal_reader import JournalReader
from hyperfuse.watch.queue import Work, WorkQueue
from hyperfuse.watch.schedule import Schedule
from hyperfuse.watch.workers import Workers
from hyperfuse_core import progress

FULL_CHECK_SECONDS = 300
DEFAULT_MEMORY = 10**9

log = logging.getLogger("hyperfuse")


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
        self._engine, self._schedule, self._queue = engine_of(store), Schedule(interval, cron), WorkQueue()
        self._workers = Workers(self._engine, self._queue, memory)
        self.confirmed_at, self.progress = self._workers.confirmed_at, self._workers.progress
        self.followed = self._workers.followed
        gap, use = self._schedule.longest_gap(time.time()), False if cron else journal
        self._journal = JournalReader(self._engine.database, use, gap, self._route, self._backlog_to_announce)
        self._headers: dict[str, Header] = {}
        self._attached: list[GraphSource] = []
        self._token: object = None
        self.entry_batches = 0  # rises when the journal tells of a write
        self._next_full_check = 0.0
        self._listing, self._stopping = threading.Lock(), threading.Event()
        self._threads = [
            threading.Thread(target=self._tick_on_schedule, name="hyperfuse-ticks"),
            threading.Thread(target=self._journal.run, args=[self._stopping], name="hyperfuse-journal"),
            *self._workers.threads,
        ]

    def __enter__(self) -> Self:
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._stopping.set()
        self._queue.close()
        for thread in self._threads:
            thread.join()

    @property
    def mode(self) -> str:
        """`journal`, `polling`, or `standing by` while another service follows the journal."""
        return self._journal.mode

    def nudge(self, name: str) -> None:
        """See that an edit which was just stored is followed at once, whatever the schedule."""
        if self.mode == "polling":
            self._queue.add(name, Work(Check(Depth.MEMBERSHIPS)))

    def catch_up(self, header: Header) -> bool:
        """Wait until every edit so far has been dealt with. False if that is another service's job."""
        self._journal.step(probed_after=time.monotonic())
        if self.mode == "standing by":
            return False
        self.nudge(header.name)
        if header.query:
            self._queue.add(header.name, Work(query=True))
        queued_by = time.monotonic()
        while not self._queue.wait(header.name, queued_by, 0.05):
            progress.report("Waiting for the service", 0, 0)
        return True

    def with_lag(self, infos: list[HypergraphInfo]) -> list[HypergraphInfo]:
        """Return these with the lag as this process knows it, since it announces it late or not at all."""
        now, backlog = time.monotonic(), {} if self.mode == "standing by" else self._queue.backlog()
        knows_all = self.mode == "journal" and time.time() < self._journal.read_at + 1
        for info in infos:
            if info.lag_seconds is not None:
                own = round(now - backlog.get(info.name, Behind(now)).since, 3)
                info.lag_seconds = max(own, 0.0 if knows_all else info.lag_seconds)
        return infos

    def _backlog_to_announce(self) -> dict[str, Behind]:
        """Announcing is a write, which makes a polling service check again. So it leaves out usual waits."""
        if self.mode == "journal":
            return self._queue.backlog()
        usual = 1 + 2 * sum(each.turn_seconds for each in list(self.followed.values()))
        late = time.monotonic() - usual
        return {name: Behind(each.since) for name, each in self._queue.backlog().items() if each.since < late}

    def _tick_on_schedule(self) -> None:
        clock = time.time if self._schedule.cron else time.monotonic
        due, outages = self._schedule.next_after(clock()) if self._schedule.cron else 0, 0
        while not self._stopping.wait(min(max(due - clock(), 0), 60)):  # the machine may sleep meanwhile
            if (now := clock()) < due:
                continue
            try:
                self._tick()
            except Exception as error:  # the ticks must outlive a bug too
                self._token, outages = None, outages + 1
                due, bug = clock() + (pause := backoff(outages)), not isinstance(error, DatabaseError)
                log.warning("%s Trying again in %.1f s.", error, pause, exc_info=bug)
            else:
                if outages:
                    log.info("Neo4j answers again.")
                due, outages = self._schedule.next_after(now), 0

    def _tick(self) -> None:
        mode, asked_at, token = self.mode, time.time(), self._engine.database.change_token()
        full = time.monotonic() >= self._next_full_check
        if full or token != self._token:
            before, written = self._headers, mode == "polling" and token != self._token
            for name, header in self._list_hypergraphs().items():
                if full or written:
                    check, query = Check(Depth.EVERYTHING if full else Depth.MEMBERSHIPS), bool(header.query)
                    work = Work(check, query=query and full, polled=query, routine=not written)
                    self._queue.add(name, work, patient=True)
                elif mode == "journal" and (header.leased or header != before.get(name)):
                    self._queue.add(name, Work(routine=True))  # a writer was killed, or rewrote the frames
            self._token = token
            if full:
                self._next_full_check = time.monotonic() + FULL_CHECK_SECONDS
        known_at, backlog = self._journal.read_at if mode == "journal" else asked_at, self._queue.backlog()
        for name, header in self._headers.items():
            if name not in backlog and header.info.state == "current":
                self.confirmed_at[name] = max(known_at, self.confirmed_at.get(name, 0))

    def _list_hypergraphs(self) -> dict[str, Header]:
        database = self._engine.database
        with self._listing:
            self._engine.forget_schema()  # another process may have removed it
            schema.check_database(database)
            names = {*catalog.names(database), *filter(catalog.is_name, leased_names(database))}
            self._remember(catalog.headers(database, names))
            for name in self.followed.keys() - names:
                self._queue.add(name, Work(routine=True))  # which finds it gone, and forgets it
            return self._headers

    def _remember(self, found: list[Header]) -> None:
        headers, sources = {header.name: header for header in found}, []
        for header in headers.values():
            with suppress(BadDataError):  # its check reports that
                sources.append(header.source)
        self._headers, self._attached = headers, [source for source in sources if source.attached]
        self._journal.interests = interests(sources, any(header.query for header in headers.values()))

    def _route(self, entries: list[Entry] | None) -> None:
        """Queue what journal entries ask for. With None, every hypergraph is compared."""
        self.entry_batches += 1
        if entries is None:
            for name, header in self._list_hypergraphs().items():
                self._queue.add(name, Work(Check(Depth.MEMBERSHIPS), bool(header.query)))
            return
        if any(not entry.edit_of and (entry.overflow or entry.damage) for entry in entries):
            self._list_hypergraphs()
        edited = {entry.edit_of for entry in entries if catalog.is_name(entry.edit_of)}
        inside, refs = self._by_hypergraph(entries), {ref for entry in entries for ref in entry.refs}
        edited_at = time.monotonic() - max(entry.age for entry in entries)
        for name in {*inside, *edited, *self._headers, *self.followed}:
            own = inside.get(name, set())
            check = Check(Depth.TOUCHED, own, refs - own, edited_at)
            for entry in entries:
                if entry.edit_of in ("", name) and (entry.damage or entry.overflow):
                    check.depth = max(check.depth, Depth.EVERYTHING if entry.damage else Depth.MEMBERSHIPS)
            if own or check.depth or name in edited:
                self._queue.add(name, Work(check))
            elif refs and not ((known := self.followed.get(name)) and known.reconciler.size):
                self._queue.add(name, Work(check), patient=True)  # only a read tells if they were in it
            elif refs and (self._queue.is_running(name) or (known and known.reconciler.is_affected(check))):
                self._queue.add(name, Work(check))
            if name in self._headers and self._headers[name].query and any(each.foreign for each in entries):
                self._queue.add(name, Work(Check(edited_at=edited_at), query=True), patient=True)
        if edited:  # it may have been attached, or given a query
            with self._listing:
                self._remember([*self._headers.values(), *catalog.headers(self._engine.database, edited)])

    def _by_hypergraph(self, entries: list[Entry]) -> dict[str, set[str]]:
        """Return the touched nodes that are in each hypergraph now."""
        inside: dict[str, set[str]] = {}
        labels_of = {
            each.name: {*each.kind(VERTEX).labels, *each.kind(HYPEREDGE).labels} for each in self._attached
        }
        for ref, labels, name in (node for entry in entries for node in entry.nodes):
            names = [each for each, wanted in labels_of.items() if not wanted.isdisjoint(labels)]
            if catalog.is_name(name) and (VERTEX.label in labels or HYPEREDGE.label in labels):
                names.append(name)
            for each in names:
                inside.setdefault(each, set()).add(ref)
        return inside
