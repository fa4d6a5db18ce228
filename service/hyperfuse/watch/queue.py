"""The one queue of work: it merges what is asked for each hypergraph, delays it, and backs off."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from hyperfuse.store.db.database import backoff
from hyperfuse.store.db.services import Behind
from hyperfuse.store.sync.check import Check


@dataclass
class Work:
    """What to do for one hypergraph."""

    check: Check = field(default_factory=Check)
    query: bool = False  # run its followed query first
    polled: bool = False  # the same, for a write that may have been the service's own
    routine: bool = False  # no edit is known to wait for it, so it counts neither for lag nor for `wait`
    queued: list[float] = field(default_factory=list)  # when the first and the last edit in it were added

    def add(self, other: "Work") -> "Work":
        self.check.add(other.check)
        self.query, self.polled = self.query or other.query, self.polled or other.polled
        self.queued = [min(times), max(times)] if (times := self.queued + other.queued) else []
        return self


@dataclass
class _Line:
    """One hypergraph's work."""

    urgent: Work | None = None
    patient: Work | None = None
    running: Work | None = None
    retry_at: float = -math.inf  # nothing starts before this
    resting_until: float = -math.inf  # patient work does not start before this
    failures: int = 0
    failed_since: float | None = None  # when the oldest edit was made that a failed run left out

    def due_at(self) -> float:
        if self.running or not (self.urgent or self.patient):
            return math.inf
        return self.retry_at if self.urgent else max(self.retry_at, self.resting_until)

    def behind(self) -> Behind | None:
        edits = [work for work in (self.urgent, self.patient, self.running) if work and work.queued]
        queued = [at for work in edits for at in work.queued]
        made = [*queued, *(work.check.edited_at for work in edits), self.failed_since]
        since = min((at for at in made if at is not None), default=None)
        return None if since is None else Behind(since, min(queued, default=None), max(queued, default=None))


class WorkQueue:
    """A hypergraph is given to one worker at a time, which must end its turn with `done` or `retry`."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self.closed = False
        self._clock, self._changed = clock, threading.Condition()
        self._lines: dict[str, _Line] = {}  # in the order of their turns

    def add(self, name: str, what: Work, *, patient: bool = False) -> None:
        """Merge work into what waits. Patient work is delayed until the hypergraph has had its rest."""
        with self._changed:
            what.queued = [] if what.routine else [self._clock()]
            line = self._lines.setdefault(name, _Line())
            if patient:
                line.patient = (line.patient or Work()).add(what)
            else:
                line.urgent = (line.urgent or Work()).add(what)
            self._changed.notify_all()

    def take(self, block: bool = True) -> tuple[str, Work] | None:
        """Return work that is due. None once the queue is closed, or if none is due and it must not block."""
        with self._changed:
            while not self.closed:
                now = self._clock()
                for name, line in self._lines.items():
                    if line.due_at() <= now:
                        line.running, line.urgent = line.urgent or Work(), None
                        if line.patient and line.resting_until <= now:
                            line.running, line.patient = line.running.add(line.patient), None
                        self._lines[name] = self._lines.pop(name)
                        return name, line.running
                if not block:
                    break
                self._changed.wait(min([60, *(line.due_at() - now for line in self._lines.values())]))
            return None

    def done(self, name: str, *, current: bool = True, rest: float = 0) -> None:
        """End a turn. If the frames are not `current`, its edits go on counting for the lag."""
        with self._changed:
            line, now = self._lines[name], self._clock()
            left_out = _Line(running=line.running, failed_since=line.failed_since).behind()
            line.failed_since = None if current else left_out.since if left_out else now
            line.running, line.failures, line.resting_until = None, 0, max(line.resting_until, now + rest)
            if line.due_at() == math.inf and current and line.resting_until <= now:
                del self._lines[name]
            self._changed.notify_all()

    def retry(self, name: str, delay: float | None = None) -> None:
        """End a turn and put its work back. With no delay it failed, and each time it waits longer."""
        with self._changed:
            line = self._lines[name]
            line.failures += delay is None
            line.retry_at = self._clock() + (backoff(line.failures) if delay is None else delay)
            line.urgent, line.running = (line.running or Work()).add(line.urgent or Work()), None
            self._changed.notify_all()

    def is_running(self, name: str) -> bool:
        return self._lines.get(name, _Line()).running is not None

    def failures(self, name: str) -> int:
        return self._lines[name].failures

    def backlog(self) -> dict[str, Behind]:
        with self._changed:
            return {name: behind for name, line in self._lines.items() if (behind := line.behind())}

    def wait(self, name: str, queued_by: float, seconds: float) -> bool:
        """Wait at most `seconds` until the edits queued by some time are done. Returns whether they are."""

        def is_done() -> bool:
            behind = self._lines.get(name, _Line()).behind()
            return not behind or behind.first_queued is None or behind.first_queued > queued_by

        with self._changed:
            return self._changed.wait_for(is_done, seconds)

    def close(self) -> None:
        with self._changed:
            self.closed = True
            self._changed.notify_all()
