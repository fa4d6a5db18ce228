"""What the event stream's clients are sent: one shared view of the database, and each one's place in it."""

import json
import logging
import re
import threading
import time
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import lru_cache
from hashlib import blake2b
from typing import Any, Literal, NamedTuple

from hyperfuse.store.db.reports import Run
from hyperfuse.store.store import Store, engine_of
from hyperfuse.store.views.activity import KeptRuns, kept_runs, runs_started_at
from hyperfuse.watch.watcher import Watcher
from hyperfuse.web.notes import note
from hyperfuse.web.problems import BUG
from hyperfuse_core.errors import HyperfuseError, message_of

POLL_SECONDS = 0.5  # the longest that another process's run waits to be sent
_RELIST_SECONDS = 2  # a lag grows, and a service that was killed stops following, without any write

log = logging.getLogger("hyperfuse")


class Event(NamedTuple):
    type: Literal["run", "reset", "hypergraphs", "progress", "unavailable", "alive"]
    data: Any
    id: str | None = None

    def encoded(self) -> bytes:
        id_line = f"id: {self.id}\n" if self.id else ""
        return f"{id_line}event: {self.type}\ndata: {json.dumps(self.data)}\n\n".encode()


@dataclass(frozen=True)
class View:
    """The database at one look."""

    began: float  # by `time.monotonic`
    state: Event  # `hypergraphs`, or `unavailable`
    runs: dict[str, KeptRuns] | None = None  # None if Neo4j did not answer
    token: frozenset[str] = frozenset()
    listed_at: float = 0


class Feed:
    """Looks at the database when clients ask, on a daemon thread, so that a hung Neo4j holds up none."""

    def __init__(self, store: Store, watcher: Watcher) -> None:
        self._store, self._watcher, self._database = store, watcher, engine_of(store).database
        self._view = View(0, Event("hypergraphs", []))
        self._looking, self._next_look = threading.Thread(), 0.0
        self.runs = lru_cache(256)(self._read_runs)  # most clients ask for the same ones
        engine_of(store).run_listeners.append(self.look_soon)

    def latest(self) -> View:
        """Return the last view, and start on the next if that is due. Call it on the event loop."""
        if time.monotonic() >= self._next_look and not self._looking.is_alive():
            self._next_look = time.monotonic() + POLL_SECONDS
            self._looking = threading.Thread(target=self._look, name="hyperfuse-feed", daemon=True)
            self._looking.start()
        return self._view

    def look_soon(self, run: Run | None = None) -> None:
        self._next_look = 0

    def _look(self) -> None:
        began, last = time.monotonic(), self._view
        try:
            token = self._database.change_token()
            if token == last.token and began < last.listed_at + _RELIST_SECONDS:
                self._view = replace(last, began=began)
                return
            infos = self._watcher.with_lag(self._store.hypergraphs())
            runs = kept_runs(self._database, [each.name for each in infos])
            state = Event("hypergraphs", [each.to_dict() for each in infos])
            self._view = View(began, state, runs, token, listed_at=began)
        except HyperfuseError as error:
            fault = {"error": "unavailable", "message": note(message_of(error)).text}
            self._view = View(began, Event("unavailable", fault))
        except Exception:
            log.exception("Could not read the events.")
            self._view = View(began, Event("unavailable", {"error": "internal", "message": BUG}))

    def _read_runs(self, name: str, times: tuple[datetime, ...]) -> list[tuple[datetime, dict[str, Any]]]:
        return [(run.started_at, run.to_dict()) for run in runs_started_at(self._database, name, times)]


@dataclass
class Place:
    """The last run of each hypergraph that a client has been sent. As an event's id, it is their digests.

    Runs of different hypergraphs commit in no known order, so no single time or number would do.
    """

    last: dict[str, str] = field(default_factory=dict)

    @property
    def id(self) -> str:
        return "r" + "".join(self.last.values())

    def move_to_end(self, runs: dict[str, KeptRuns]) -> None:
        self.last = {name: _digest(name, kept.times[-1]) for name, kept in runs.items()}

    def move_to(self, name: str, started_at: datetime) -> None:
        self.last[name] = _digest(name, started_at)

    def resume(self, id_: str, runs: dict[str, KeptRuns]) -> bool:
        """Go to where an event's id says. Returns whether all runs since then are still kept."""
        given = set(re.findall(".{8}", id_[1:]))
        self.last = {
            name: digest
            for name, kept in runs.items()
            for at in kept.times
            if (digest := _digest(name, at)) in given
        }
        return bool(re.fullmatch("r([0-9a-f]{8})*", id_)) and not self.new_runs(runs)[1]

    def new_runs(self, runs: dict[str, KeptRuns]) -> tuple[dict[str, tuple[datetime, ...]], bool]:
        """Return when the runs after this place began, and whether some others are no longer kept."""
        self.last = {name: digest for name, digest in self.last.items() if name in runs}
        found, gap = {}, False
        for name, (times, truncated) in runs.items():
            start = len(times)
            while start and _digest(name, times[start - 1]) != self.last.get(name):
                start -= 1
            found[name], gap = times[start:], gap or (truncated and not start)
        return {name: times for name, times in found.items() if times}, gap


def _digest(name: str, started_at: datetime) -> str:
    return blake2b(f"{name} {started_at.timestamp()}".encode(), digest_size=4).hexdigest()
