"""Announce the service, keep the trigger in place, and pass on what the journal says."""

import logging
import math
import threading
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from typing import Literal

from hyperfuse.errors import PASSING, DatabaseError
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.services import Behind, announce
from hyperfuse.store.journal import setup
from hyperfuse.store.journal.entries import Entry, interests, listen, read_entries, retire_entries, tidy
from hyperfuse.store.journal.trigger import FIRING_SECONDS, drop_trigger, install_trigger, trigger_phase

READ_SECONDS = 0.05
RENEW_SECONDS = 2.0
_ALIVE_SECONDS = 10
_POLLING_ALIVE_SECONDS = 90  # renewed seldom, as each renewal looks like an edit to a service that polls

Mode = Literal["polling", "journal", "standing by"]

log = logging.getLogger("hyperfuse")


class JournalReader:
    """`use` is True to use the journal, False not to, and None to use it if it has been installed.

    `on_entries` gets None when following begins, or goes on after a gap, so that anything may have changed.
    """

    def __init__(
        self,
        database: Database,
        use: bool | None,
        polling_seconds: float,
        on_entries: Callable[[list[Entry] | None], None],
        backlog: Callable[[], dict[str, Behind]],
    ) -> None:
        self.mode: Mode = "polling"
        self.interests = interests()  # the watcher keeps them up to date
        self.read_at = 0.0  # by `time.time`; in the mode `journal`, all earlier edits have been passed on
        self._database, self._use, self._polling_seconds = database, use, polling_seconds
        self._on_entries, self._backlog = on_entries, backlog
        self._id, self._lock = uuid.uuid4().hex, threading.Lock()
        self._wanted = False
        self._earlier: list[bool] | None = None  # whether each service that comes first has the journal
        self._listening_for: object = None  # the interests that the trigger has been given
        self._silent_since = math.inf  # while the trigger has yet to fire
        self._read: list[Entry] = []  # passed on, and not yet retired
        self._announced: object = None
        self._probed_at = self._renew_at = self._announce_at = 0.0
        self._last_logged = ""

    def run(self, stopping: threading.Event) -> None:
        with suppress(DatabaseError):  # a killed service of an older release leaves one that slows deletes
            if self._use is not False and trigger_phase(self._database) == "afterAsync":
                drop_trigger(self._database)
        while not stopping.is_set():
            self.step()
            stopping.wait(READ_SECONDS if self._earlier == [] else RENEW_SECONDS / 4)
        with self._lock, suppress(DatabaseError):
            self._stop_listening()  # first, as the next service installs the trigger once this has left
        with suppress(DatabaseError):
            tidy(self._database, self._id)

    def step(self, probed_after: float = 0) -> None:
        """Pass on the entries so far. Given a monotonic time, prove that the trigger fired after it."""
        with self._lock:
            if probed_after and (self._probed_at > probed_after or self.mode != "journal"):
                return
            try:
                # Retiring waits until now, when a small edit is in its frames and needs no announcing.
                self._announce()
                if self._read:
                    retire_entries(self._database, self._read)
                    self._read = []
                if probed_after or time.monotonic() >= self._renew_at:
                    self._renew()
                elif self.mode == "journal":
                    self._pass_on_entries()
            except Exception as error:  # the watcher polls meanwhile, and reports an outage
                self.mode, self._read, self._earlier, self._announced = "polling", [], None, None
                self._renew_at = time.monotonic() + RENEW_SECONDS
                if not isinstance(error, PASSING):
                    self._log_once(f"{error} Polling instead.", bug=not isinstance(error, DatabaseError))

    def _pass_on_entries(self) -> None:
        asked_at = time.time()
        self._read = read_entries(self._database, self._id)
        if edits := [entry for entry in self._read if not entry.probe]:
            self._on_entries(edits)
        # A full journal takes no entries until these are retired, and a newly attached graph has left none.
        if any(entry.full for entry in self._read) or self._listening_for != self.interests:
            self.mode, self._renew_at = "polling", 0
        self.read_at = asked_at

    def _renew(self) -> None:
        """Decide anew whether to use the journal, and if so renew the request for entries."""
        self._renew_at = time.monotonic() + RENEW_SECONDS
        wanted = setup.recorded(self._database)["installed"] if self._use is None else self._use
        if obstacle := wanted and self.mode != "journal" and setup.obstacle(self._database):
            self._log_once(obstacle)
        self._wanted = wanted and not obstacle
        self._announce()
        if self._earlier == []:
            self._listen()
        else:
            self._stop_listening()

    def _listen(self) -> None:
        now, was_following = time.monotonic(), self.mode == "journal"
        if not self._listening_for or not (was_following or trigger_phase(self._database) == "before"):
            install_trigger(self._database)
        self._listening_for = asked = self.interests
        unbroken = listen(self._database, self._id, asked, _ALIVE_SECONDS)
        self._pass_on_entries()
        if not any(entry.probe for entry in self._read):
            self.mode, self._silent_since = "polling", min(self._silent_since, now)
            self._renew_at = now + min(0.1 + (now - self._silent_since) / 4, RENEW_SECONDS)
            if was_following or now > self._silent_since + FIRING_SECONDS:
                self._log_once("The journal's trigger has stopped firing. Polling until it is back.")
        elif self._renew_at:
            if not (unbroken and was_following):
                self._on_entries(None)
                self._log_once("Following edits through the journal.", logging.INFO)
                self.mode, self._announced = "journal", None
            self._probed_at, self._silent_since = now, math.inf

    def _stop_listening(self) -> None:
        self.mode = "standing by" if self._wanted and any(self._earlier or ()) else "polling"
        if self._listening_for:
            self._listening_for, self._silent_since = None, math.inf
            if not self._earlier:
                drop_trigger(self._database)

    def _announce(self) -> None:
        """Write the service's node, if what it says has changed or it is about to expire."""
        backlog, journal = self._backlog(), self.mode == "journal"
        facts = {
            "wantsJournal": self._wanted,
            "followedBy": None if self.mode == "standing by" else self.mode,
            "staleSeconds": READ_SECONDS if journal else self._polling_seconds,
        }
        expiring = time.monotonic() >= self._announce_at
        if expiring or (facts, backlog) != self._announced:
            seconds = _ALIVE_SECONDS if self._wanted else _POLLING_ALIVE_SECONDS
            earlier = announce(self._database, self._id, seconds, backlog, **facts)
            if expiring or (earlier if self._wanted else None) != self._earlier:
                self._announce_at = time.monotonic() + (RENEW_SECONDS if self._wanted else seconds * 2 / 3)
                tidy(self._database)
            self._announced, self._earlier = (facts, backlog), earlier if self._wanted else None

    def _log_once(self, message: str, level: int = logging.WARNING, bug: bool = False) -> None:
        if message != self._last_logged:
            log.log(level, "%s", message, exc_info=bug)
        self._last_logged = message
