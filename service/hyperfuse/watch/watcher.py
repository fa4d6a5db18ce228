"""Keep every hypergraph's frames current, with no change feed to go by."""

import logging
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Self

from apscheduler.schedulers.background import BackgroundScheduler

from hyperfuse.errors import BusyError, DatabaseError, NotFoundError
from hyperfuse.store.db.reports import Run
from hyperfuse.store.store import Store, engine_of
from hyperfuse.watch.schedule import trigger
from hyperfuse_core import progress
from hyperfuse_core.errors import HyperfuseError

FULL_CHECK_SECONDS = 300
_WORKERS = 4
_DISPATCH_SECONDS = 0.25
_LONGEST_PAUSE = 15

log = logging.getLogger("hyperfuse")
logging.getLogger("apscheduler").setLevel(logging.ERROR)  # it logs every tick, and every one that it skips


class _StoppedError(Exception):
    """Raised into a check at its next report of progress."""


@dataclass
class _Watched:
    due: bool = False
    urgent: bool = False  # due whatever `not_before` says
    running: bool = False
    sound: bool = False  # the last check left its frames current
    not_before: float = 0
    failures: int = 0
    last_error: str | None = None


class Watcher:
    """A tick asks Neo4j whether anyone has written anything. If so, every hypergraph is due for a check.

    The question comes before the checks read, so an edit made during one makes the next tick ask again.
    """

    def __init__(self, store: Store, *, interval: float = 3.0, cron: str | None = None) -> None:
        self.confirmed_at: dict[str, float] = {}  # when each one's frames were last known to match its data
        self._store = store
        self._watched: dict[str, _Watched] = {}
        self._lock, self._stopping = threading.Lock(), threading.Event()
        self._token: object = None
        self._next_full_check = self._next_tick = 0.0
        self._outages = 0
        self._workers = ThreadPoolExecutor(_WORKERS, "hyperfuse-watch")
        self._scheduler = BackgroundScheduler(job_defaults={"coalesce": True, "misfire_grace_time": None})
        at_once = {"next_run_time": datetime.now(UTC)} if cron is None else {}
        self._scheduler.add_job(self._tick, trigger(interval, cron), **at_once)
        self._scheduler.add_job(self._dispatch, "interval", seconds=_DISPATCH_SECONDS)

    def __enter__(self) -> Self:
        self._scheduler.start()
        return self

    def __exit__(self, *exception: object) -> None:
        with self._lock:
            self._stopping.set()
        self._scheduler.shutdown()
        self._workers.shutdown(cancel_futures=True)

    def nudge(self, name: str) -> None:
        """Check one hypergraph as soon as a worker is free."""
        with self._lock:
            watched = self._watched.setdefault(name, _Watched())
            watched.due = watched.urgent = True
        self._dispatch()

    def _tick(self) -> None:
        if time.monotonic() < self._next_tick:
            return
        try:
            self._look()
        except DatabaseError as error:
            self._token, self._outages = None, self._outages + 1
            self._next_tick = time.monotonic() + _pause(self._outages)
            log.warning("%s Trying again in %d s or more.", error, _pause(self._outages))
        else:
            if self._outages:
                log.info("Neo4j answers again.")
            self._outages = 0
            self._dispatch()

    def _look(self) -> None:
        asked_at, token = time.time(), engine_of(self._store).database.change_token()
        if token == self._token and time.monotonic() < self._next_full_check:
            with self._lock:
                for name, watched in self._watched.items():
                    if watched.sound and not (watched.due or watched.running):
                        self.confirmed_at[name] = asked_at
            return
        names = engine_of(self._store).names_to_watch()
        self._token, self._next_full_check = token, time.monotonic() + FULL_CHECK_SECONDS
        with self._lock:
            for name in names:
                self._watched.setdefault(name, _Watched()).due = True
            for name in self._watched.keys() - names:
                if not self._watched[name].running:
                    del self._watched[name]
                    self.confirmed_at.pop(name, None)

    def _dispatch(self) -> None:
        with self._lock:
            if self._stopping.is_set() or self._outages:
                return
            for name, watched in self._watched.items():
                rested = watched.urgent or time.monotonic() >= watched.not_before
                if watched.due and rested and not watched.running:
                    watched.due, watched.urgent, watched.running = False, False, True
                    self._workers.submit(self._check, name, watched)

    def _check(self, name: str, watched: _Watched) -> None:
        started_at, pause, again = time.time(), 0.0, False
        try:
            with progress.listening(self._stop_if_asked):
                run = engine_of(self._store).follow(name)
        except (_StoppedError, NotFoundError):
            watched.sound = False
        except BusyError:
            pause, again = 1, True
        except Exception as error:  # whatever goes wrong with one hypergraph, the others go on
            watched.sound, watched.failures = False, watched.failures + 1
            pause, again = _pause(watched.failures), True
            unexpected = not isinstance(error, HyperfuseError)
            log.error("Could not check %r: %s", name, error, exc_info=unexpected, extra={"hypergraph": name})
        else:
            _log(run, watched.last_error)
            watched.sound, watched.failures, watched.last_error = run.state == "current", 0, run.error
            if watched.sound:
                self.confirmed_at[name] = started_at
            # Writes elsewhere in the database must not keep it busy with reading this one.
            pause = 0 if run.writes else time.time() - started_at
        with self._lock:
            watched.not_before = time.monotonic() + pause
            watched.running, watched.due = False, watched.due or again

    def _stop_if_asked(self, task: str, done: int, total: int) -> None:
        if self._stopping.is_set():
            raise _StoppedError


def _pause(failures: int) -> float:
    return min(2.0 ** min(failures - 1, 10), _LONGEST_PAUSE)


def _log(run: Run, last_error: str | None) -> None:
    fields = {"hypergraph": run.name, "run": run.to_dict()}
    if run.error and run.error != last_error:
        log.error("%r failed. %s", run.name, run.error, extra=fields)
    elif not run.error and (run.writes or last_error):
        log.info(
            "%r is current: %d frames computed, %d writes.",
            run.name,
            run.frames_computed,
            run.writes,
            extra=fields,
        )
