"""The threads that take work from the queue, and reconcile one hypergraph each at a time."""

import logging
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from hyperfuse.errors import BusyError, InterferenceError, NotFoundError, UnavailableError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.reports import Run
from hyperfuse.store.engine import Engine
from hyperfuse.store.load.follow import QueryFollower
from hyperfuse.store.load.recovery import undo_killed_first_load
from hyperfuse.store.sync.check import Check, Depth
from hyperfuse.store.sync.reconcile import Reconciler
from hyperfuse.watch.queue import Work, WorkQueue
from hyperfuse_core import progress
from hyperfuse_core.errors import HyperfuseError
from hyperfuse_core.wording import counted

LASTING_FAILURES = 5  # so many in a row are recorded as the hypergraph's state
_WORKERS = 4
_PATIENCE_SECONDS = 2  # for the lease, before the worker turns to other hypergraphs
_BUSY_SECONDS = 0.25
_QUERY_REST = 9  # times as long as a followed query took, so that it takes a tenth of the time

log = logging.getLogger("hyperfuse")


@dataclass
class Followed:
    """What the service keeps of one hypergraph between turns."""

    reconciler: Reconciler
    query: QueryFollower
    last_error: str | None = None
    turn_seconds: float = 0  # its last turn, with the rest that followed


class Workers:
    """`memory` is the bytes that may be spent on remembering hypergraphs. Those that come first get them."""

    def __init__(self, engine: Engine, queue: WorkQueue, memory: int) -> None:
        self.followed: dict[str, Followed] = {}
        self.confirmed_at: dict[str, float] = {}  # when each one's frames last matched its data
        self.progress: dict[str, tuple[str, int, int]] = {}  # the task, done and total of each running turn
        self.threads = [threading.Thread(target=self._work, name="hyperfuse-worker") for _ in range(_WORKERS)]
        self._engine, self._queue, self._memory = engine, queue, memory

    def _work(self) -> None:
        while taken := self._queue.take():
            name, work = taken
            try:
                with progress.listening(partial(self._report, name)):
                    self._take_turn(name, work)
            except NotFoundError:
                for known in self.followed, self.confirmed_at, self.progress:
                    known.pop(name, None)
                self._queue.done(name)
            except Exception as error:  # whatever goes wrong with one hypergraph, the others go on
                self._retry(name, error)

    def _take_turn(self, name: str, work: Work) -> None:
        engine, started_at, rest = self._engine, time.time(), 0.0
        if name not in self.followed:
            self.followed[name] = Followed(engine.reconciler(name), QueryFollower(engine.database, name))
        reconciler = (followed := self.followed[name]).reconciler
        if not reconciler.size:
            undo_killed_first_load(engine.database, name, patience=0)
            catalog.refuse_users_own_node(catalog.existing(engine.database, name))
            engine.ready()
        if querying := work.query or work.polled:
            thorough = work.check.depth == Depth.EVERYTHING
            refs = followed.query.refresh(_PATIENCE_SECONDS, thorough, polled=not work.query)
            work.check.add(Check(refs=refs or set()))
            work.query, work.polled, rest = False, False, _QUERY_REST * (time.time() - started_at)
        used = sum(each.reconciler.size for each in list(self.followed.values())) - reconciler.size
        run = reconciler.reconcile(work.check, room=self._memory - used, patience=_PATIENCE_SECONDS)
        if querying:
            followed.query.note_framed()
        self.progress.pop(name, None)
        _log(run, followed.last_error)
        took, followed.last_error = time.time() - started_at, run.error
        if run.state == "current":
            self.confirmed_at[name] = started_at
        # Writes elsewhere in the database must not keep the service busy with reading this hypergraph.
        rest = max(rest, 0 if run.writes else took)
        followed.turn_seconds = took + rest
        self._queue.done(name, current=run.state == "current", rest=rest)

    def _retry(self, name: str, error: Exception) -> None:
        self.progress.pop(name, None)
        if isinstance(error, BusyError) and not isinstance(error, InterferenceError):  # another writer's turn
            self._queue.retry(name, _BUSY_SECONDS)
            return
        unexpected, failures = not isinstance(error, HyperfuseError), self._queue.failures(name) + 1
        message = f"The service has tried {counted(failures, 'time')}, and goes on trying. {error}"
        log.error("Could not check %r. %s", name, message, exc_info=unexpected, extra={"hypergraph": name})
        self.followed[name].last_error = message
        if failures == LASTING_FAILURES and not isinstance(error, UnavailableError):
            with suppress(HyperfuseError):
                self.followed[name].reconciler.record_failure(message, _PATIENCE_SECONDS)
        self._queue.retry(name)

    def _report(self, name: str, task: str, done: int, total: int) -> None:
        if self._queue.closed:
            raise BusyError("The service is stopping.")
        self.progress[name] = task, done, total


def _log(run: Run, last_error: str | None) -> None:
    fields = {"hypergraph": run.name, "run": run.to_dict()}
    if run.error and run.error != last_error:
        log.error("%r failed. %s", run.name, run.error, extra=fields)
    elif not run.error and (run.writes or last_error):
        counts = counted(run.frames_computed, "frame"), counted(run.writes, "write")
        log.info("%r is current: %s computed, %s.", run.name, *counts, extra=fields)
