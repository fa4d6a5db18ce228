"""Run the checks that are due on a few workers, with at most one at a time for each hypergraph."""

import logging
import math
import threading
import time
from collections.abc import Container
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

from hyperfuse.errors import BusyError, NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.reports import Run
from hyperfuse.store.engine import Engine
from hyperfuse.store.load.recovery import undo_killed_first_load
from hyperfuse.store.sync.follower import Check, Depth, Follower
from hyperfuse_core import progress
from hyperfuse_core.errors import HyperfuseError
from hyperfuse_core.wording import counted

COMPARE_SECONDS = 10  # the least time between two routine comparisons of a hypergraph's memberships
_COMPARE_SHARE = 0.01  # of all time, the most that those of all hypergraphs may take
_LOSS_REST = 4  # a comparison for a lost entry waits so many times as long as the last one took
_WORKERS = 4
_BUSY_PAUSE = 0.25
_LONGEST_PAUSE = 15

log = logging.getLogger("hyperfuse")


class _StoppedError(Exception):
    """Raised into a check at its next report of progress."""


@dataclass
class _Watched:
    follower: Follower
    due: Check | None = None
    urgent: bool = False  # due whatever `not_before` says
    running: bool = False
    sound: bool = False  # the last check left its frames current
    not_before: float = 0
    compare_at: float = math.inf  # when its next routine comparison is due
    suspect: bool = False  # an entry has been lost since its last comparison began
    rested_at: float = 0  # when it may be compared for that reason
    failures: int = 0
    last_error: str | None = None
    size: int = 0  # the bytes that are spent on remembering it


class Checks:
    """`memory` is the bytes that all followers together may remember. Those that come first get them."""

    def __init__(self, engine: Engine, memory: int) -> None:
        self.confirmed_at: dict[str, float] = {}
        self.progress: dict[str, tuple[str, int, int]] = {}
        self.paused = False  # while Neo4j is down
        self.stopping = threading.Event()
        self._engine, self._memory = engine, memory
        self._watched: dict[str, _Watched] = {}
        self._lock = threading.RLock()
        self._workers = ThreadPoolExecutor(_WORKERS, "hyperfuse-watch")

    def close(self) -> None:
        with self._lock:
            self.stopping.set()
        self._workers.shutdown(cancel_futures=True)

    def names(self) -> set[str]:
        with self._lock:
            return set(self._watched)

    def request(self, name: str, check: Check, *, urgent: bool = False) -> None:
        with self._lock:
            if name not in self._watched:
                engine = self._engine
                self._watched[name] = _Watched(
                    Follower(engine.database, name, engine.solver, engine.run_listeners)
                )
            watched = self._watched[name]
            watched.due, watched.urgent = watched.due or Check(), watched.urgent or urgent
            watched.due.add(check)

    def request_if_affected(self, name: str, check: Check) -> None:
        """Request a check of touched nodes. It may run at once, unless it would have to read everything."""
        with self._lock:
            watched = self._watched.get(name)
            if not watched or watched.running or watched.follower.is_affected(check):
                self.request(name, check, urgent=bool(watched and watched.size and not watched.failures))

    def request_comparisons(self) -> None:
        """Request the routine comparisons that are due. They find edits whose journal entries were lost."""
        with self._lock:
            for name, watched in self._watched.items():
                if time.monotonic() >= watched.compare_at and not watched.running:
                    self.request(name, Check(Depth.MEMBERSHIPS))

    def suspect(self, name: str) -> None:
        """Have a hypergraph compared because an entry was lost, but not so often that other edits wait."""
        with self._lock:
            self.request(name, Check())
            self._watched[name].suspect = True

    def confirm_idle(self, at: float) -> None:
        """Note that each hypergraph with no check due was current at this time."""
        with self._lock:
            for name, watched in self._watched.items():
                if watched.sound and not (watched.due or watched.running or watched.suspect):
                    self.confirmed_at[name] = max(at, self.confirmed_at.get(name, at))

    def forget_all_but(self, names: Container[str]) -> None:
        with self._lock:
            for name, watched in list(self._watched.items()):
                if name not in names and not (watched.running or watched.due):
                    del self._watched[name]
                    self.confirmed_at.pop(name, None)

    def dispatch(self) -> None:
        """Start the checks that are due."""
        with self._lock:
            if self.stopping.is_set() or self.paused:
                return
            for name, watched in self._watched.items():
                if watched.suspect and not watched.running and time.monotonic() >= watched.rested_at:
                    self.request(name, Check(Depth.MEMBERSHIPS), urgent=not watched.failures)
                rested = watched.urgent or time.monotonic() >= watched.not_before
                if watched.due and rested and not watched.running:
                    watched.suspect &= watched.due.depth < Depth.MEMBERSHIPS
                    self._workers.submit(self._run, name, watched, watched.due)
                    watched.due, watched.urgent, watched.running = None, False, True

    def _run(self, name: str, watched: _Watched, check: Check) -> None:
        started_at, pause, again = time.time(), 0.0, False
        try:
            with progress.listening(partial(self._report, name)):
                run = self._follow(watched, check)
        except (_StoppedError, NotFoundError):
            watched.sound, watched.follower.memory, watched.compare_at = False, None, math.inf
        except BusyError:
            pause, again = _BUSY_PAUSE if watched.follower.memory else 1, True
        except Exception as error:  # whatever goes wrong with one hypergraph, the others go on
            watched.sound, watched.failures = False, watched.failures + 1
            pause, again = pause_after(watched.failures), True
            unexpected = not isinstance(error, HyperfuseError)
            log.error("Could not check %r: %s", name, error, exc_info=unexpected, extra={"hypergraph": name})
        else:
            _log(run, watched.last_error)
            watched.sound, watched.failures, watched.last_error = run.state == "current", 0, run.error
            compared = check.depth >= Depth.MEMBERSHIPS
            if watched.sound and (compared or not watched.suspect):
                self.confirmed_at[name] = started_at
            if compared:
                reading = time.time() - started_at - (run.compute_millis + run.write_millis) / 1000
                rest = max(COMPARE_SECONDS, reading * len(self._watched) / _COMPARE_SHARE)
                watched.compare_at = time.monotonic() + rest
                watched.rested_at = time.monotonic() + _LOSS_REST * reading
            # Writes elsewhere in the database must not keep it busy with reading this one.
            pause = 0 if run.writes else time.time() - started_at
        self.progress.pop(name, None)
        with self._lock:
            memory = watched.follower.memory
            if memory and memory.size > self._room(watched):
                memory = watched.follower.memory = None
            watched.size = memory.size if memory else 0
            watched.not_before, watched.running = time.monotonic() + pause, False
            if again:
                self.request(name, check)
                watched.urgent = False
        self.dispatch()

    def _follow(self, watched: _Watched, check: Check) -> Run:
        follower = watched.follower
        if not follower.memory:
            undo_killed_first_load(self._engine.database, follower.name, patience=0)
            catalog.check_not_the_users(catalog.existing(self._engine.database, follower.name))
            self._engine.ready()
        return follower.follow(check, self._room(watched))

    def _room(self, watched: _Watched) -> int:
        with self._lock:
            return self._memory - sum(other.size for other in self._watched.values() if other is not watched)

    def _report(self, name: str, task: str, done: int, total: int) -> None:
        if self.stopping.is_set():
            raise _StoppedError
        self.progress[name] = task, done, total


def pause_after(failures: int) -> float:
    """Return the seconds to wait after so many failures in a row."""
    return min(2.0 ** min(failures - 1, 10), _LONGEST_PAUSE)


def _log(run: Run, last_error: str | None) -> None:
    fields = {"hypergraph": run.name, "run": run.to_dict()}
    if run.error and run.error != last_error:
        log.error("%r failed. %s", run.name, run.error, extra=fields)
    elif not run.error and (run.writes or last_error):
        counts = counted(run.frames_computed, "frame"), counted(run.writes, "write")
        log.info("%r is current: %s computed, %s.", run.name, *counts, extra=fields)
