"""Read the journal, and keep proving that it can be trusted.

An entry is written after its transaction, so one can be lost. Three things cover for that. Each beat must be
echoed by the trigger, or the service goes back to polling. The entries' balances must add up to what Neo4j
counts. And whenever something may have been missed, every hypergraph is compared with what is remembered.
"""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Literal

from hyperfuse.errors import PASSING, DatabaseError
from hyperfuse.store.db.database import Database
from hyperfuse.store.journal import setup
from hyperfuse.store.journal.entries import Entry, delete_entries, read_entries
from hyperfuse.store.journal.services import Interests, ServiceNode, tidy
from hyperfuse.store.journal.trigger import FIRING_SECONDS, drop_trigger, has_trigger, install_trigger
from hyperfuse.store.sync.follower import Depth

READ_SECONDS = 0.05
BEAT_SECONDS = 2.0
_FIRST_BEATS_SECONDS = 0.3  # while a new trigger has yet to fire
_SILENT_BEATS = 3  # so many beats' time with no echo means that the trigger is gone
_ALIVE_SECONDS = 10
_QUIET_BEAT_SECONDS = 60  # without the journal, as each beat looks like an edit to a service that polls
_RETRY_SECONDS = 300  # after triggers proved not to work

Mode = Literal["polling", "journal", "standing by"]

log = logging.getLogger("hyperfuse")


class _Tally:
    """Compares the balances of the entries with Neo4j's own count, which is sampled before each beat."""

    def __init__(self, count: int) -> None:
        self._expected, self._was_off = count, False
        self._sampled: int | None = None
        self._slack = 0  # for the entries since the sample, whose edits it may or may not have counted

    def sample(self, count: int) -> None:
        self._sampled, self._slack = count, 0

    def add(self, entry: Entry) -> None:
        self._expected += entry.balance
        self._slack += abs(entry.balance)

    def shows_a_loss(self) -> bool:
        """Whether two samples in a row were off by more than that. Ask once the beat has been echoed."""
        if self._sampled is None:
            return False
        before, self._was_off = self._was_off, abs(self._sampled - self._expected) > self._slack
        self._sampled = None
        return before and self._was_off


class JournalReader(threading.Thread):
    """Announces the service, and passes on what the journal says.

    `use` is True to use the journal, False not to, and None to use it if it has been installed.
    """

    def __init__(
        self,
        database: Database,
        use: bool | None,
        tick_seconds: float,
        on_entries: Callable[[list[Entry]], None],
        check_all: Callable[[Depth], None],
        on_loss: Callable[[], None],
    ) -> None:
        super().__init__(name="hyperfuse-journal", daemon=True)
        self.mode: Mode = "polling"
        self.interests = Interests.of()  # the watcher keeps them up to date
        self.caught_up_at = 0.0  # by `time.time`; all earlier entries have been passed on
        self._database, self._use, self._tick_seconds = database, use, tick_seconds
        self._on_entries, self._check_all, self._on_loss = on_entries, check_all, on_loss
        self._node, self._stopping = ServiceNode(database), threading.Event()
        self._announced: Interests | None = None  # what the trigger records for this service, if anything
        self._installed_at: float | None = None  # when this service last put the trigger in place
        self._next_beat = self._next_quiet_beat = self._next_try = 0.0
        self._echoed, self._echoed_at = 0, 0.0  # the last beat that the trigger echoed, and when
        self._tally, self._last_fault = _Tally(0), ""

    def stop(self) -> None:
        self._stopping.set()
        self.join()

    def run(self) -> None:
        pause = 0.0
        while not self._stopping.wait(pause):
            try:
                if self._announced:
                    self._read()
                if time.monotonic() >= self._next_beat or self._announced not in (None, self.interests):
                    self._beat()
                pause = READ_SECONDS if self._announced else self._next_beat - time.monotonic()
            except Exception as error:  # the watcher polls meanwhile, and reports an outage
                self._fall_back(error)
                pause = 1
        with suppress(DatabaseError):
            self._drop_trigger()  # first, since the next service puts it back as soon as this one has left
        with suppress(DatabaseError):
            if self._node.beats:
                self._node.leave()

    def _read(self) -> None:
        asked_at = time.time()
        if entries := read_entries(self._database, self._node.id):
            if edits := [entry for entry in entries if entry.refs]:
                self._on_entries(edits)
            # A full journal takes entries again only after this, so the comparison below must come later.
            delete_entries(self._database, entries)
        for entry in entries:
            self._tally.add(entry)
            self._echoed = max(self._echoed, entry.beat or 0)
        echoed = self._echoed == self._node.beats
        if any(entry.damage for entry in entries):
            self._check_all(Depth.EVERYTHING)
        if self.mode != "journal" and any(entry.beat for entry in entries):
            log.info("Following edits through the journal.")
            self.mode, self._next_beat, self._last_fault = "journal", 0, ""
            self._catch_up()
        elif any(entry.overflow for entry in entries):
            self._catch_up()
        elif echoed and self._tally.shows_a_loss():
            self._tally = _Tally(self.interests.count(self._database))
            self._on_loss()
        if any(entry.beat for entry in entries):
            self._echoed_at = time.monotonic()  # only now, as catching up may have kept later echoes unread
        self.caught_up_at = asked_at

    def _catch_up(self) -> None:
        """Have every hypergraph compared with what is remembered of it, and count afresh from here."""
        self._tally = _Tally(self.interests.count(self._database))
        self._check_all(Depth.MEMBERSHIPS)

    def _beat(self) -> None:
        now, interests = time.monotonic(), self.interests
        self._next_beat = now + BEAT_SECONDS
        if not self._wants_journal():
            self._poll()
            return
        if self.mode == "journal":
            self._tally.sample(interests.count(self._database))
            if self._node.beats > self._echoed + 1 and now > self._echoed_at + _SILENT_BEATS * BEAT_SECONDS:
                log.warning("The journal's trigger has stopped firing. Polling until it is back in place.")
                self.mode, self._installed_at = "polling", None
        standing = self._node.announce(
            _ALIVE_SECONDS,
            followed_by=None if self.mode == "standing by" else self.mode,
            stale_seconds=READ_SECONDS if self.mode == "journal" else self._tick_seconds,
            interests=interests,
        )
        before, self._announced, self._next_quiet_beat = self._announced, interests, 0
        if not standing.listening:
            self.mode = "standing by" if standing.standing_by else "polling"
            self._announced = self._installed_at = None
        elif self.mode != "journal":
            self.mode = "polling"
            self._await_trigger(now)
        elif standing.lapsed or interests != before:
            self._catch_up()

    def _wants_journal(self) -> bool:
        if self._use is False or time.monotonic() < self._next_try:
            return False
        return bool(self._use or setup.recorded(self._database)["installed"])

    def _poll(self) -> None:
        """Do without the journal, and say so now and then."""
        self.mode, self._announced = "polling", None
        if time.monotonic() >= self._next_quiet_beat:
            self._node.announce(
                1.5 * _QUIET_BEAT_SECONDS, followed_by="polling", stale_seconds=self._tick_seconds
            )
            self._next_quiet_beat = time.monotonic() + _QUIET_BEAT_SECONDS
            self._drop_trigger()
            tidy(self._database)

    def _await_trigger(self, now: float) -> None:
        if self._installed_at is None:
            tidy(self._database)
            install_trigger(self._database)
            self._installed_at = now
        elif not has_trigger(self._database):
            install_trigger(self._database)
        if now - self._installed_at > FIRING_SECONDS:
            raise DatabaseError(f"The journal's trigger did not fire within {FIRING_SECONDS} s.")
        if now - self._installed_at < 5:
            self._next_beat = now + _FIRST_BEATS_SECONDS

    def _drop_trigger(self) -> None:
        if self._installed_at is not None:
            self._installed_at = None
            drop_trigger(self._database)

    def _fall_back(self, error: Exception) -> None:
        self.mode, self._announced, self._next_beat = "polling", None, 0
        if isinstance(error, PASSING):
            self._installed_at = self._installed_at and time.monotonic()
            return
        self._next_try = time.monotonic() + _RETRY_SECONDS
        if str(error) != self._last_fault:
            log.warning("%s Polling instead.", error, exc_info=not isinstance(error, DatabaseError))
        self._last_fault = str(error)
