"""Watch the database for the event stream's clients, on one thread that runs only while there are any."""

import asyncio
import json
import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from hyperfuse.store.db.reports import Run
from hyperfuse.store.store import Store, engine_of
from hyperfuse.store.views.activity import NewRuns
from hyperfuse.web.notes import note
from hyperfuse.web.problems import BUG
from hyperfuse_core.errors import HyperfuseError, message_of

POLL_SECONDS = 0.5  # the longest that another process's run waits to be sent
MOST_WAITING = 1000  # the events that a client may fall behind before its stream is ended
_REST_SECONDS = 0.1
_RELIST_SECONDS = 10  # a service that was killed stops following without any write

log = logging.getLogger("hyperfuse")


class Event(NamedTuple):
    type: Literal["run", "hypergraphs", "progress", "unavailable"]
    data: Any

    def encoded(self) -> bytes:
        return f"event: {self.type}\ndata: {json.dumps(self.data)}\n\n".encode()


@dataclass(eq=False)
class Subscription:
    """One client's events. `ready` is set once the feed will notice every run that ends from then on."""

    loop: asyncio.AbstractEventLoop
    events: asyncio.Queue[Event] = field(default_factory=lambda: asyncio.Queue(MOST_WAITING))
    ready: asyncio.Event = field(default_factory=asyncio.Event)
    overflowed: bool = False
    _state: Event | None = None

    def receive(self, runs: list[Event], state: Event) -> None:
        """Queue the runs, and the state if it is new to this client. Call it on the event loop."""
        runs = runs if self.ready.is_set() else []  # the first ones ended before the client was answered
        try:
            for event in [*runs, state] if state != self._state else runs:
                self.events.put_nowait(event)
        except asyncio.QueueFull:
            self.overflowed = True
        self._state = state
        self.ready.set()


class Feed:
    """The thread is a daemon, so a Neo4j that hangs cannot keep the service from stopping."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._subscriptions: set[Subscription] = set()
        self._lock, self._wake, self._running = threading.Lock(), threading.Event(), False
        engine_of(store).run_listeners.append(self._on_run)

    @contextmanager
    def subscribed(self) -> Iterator[Subscription]:
        subscription = Subscription(asyncio.get_running_loop())
        with self._lock:
            self._subscriptions.add(subscription)
            if not self._running:
                self._running = True
                threading.Thread(target=self._watch, name="hyperfuse-feed", daemon=True).start()
        self._wake.set()
        try:
            yield subscription
        finally:
            with self._lock:
                self._subscriptions.remove(subscription)

    def _on_run(self, run: Run) -> None:
        self._wake.set()

    def _watch(self) -> None:
        observer = _Observer(self._store)
        while subscriptions := self._listening():
            runs, state = observer.look()
            with suppress(RuntimeError):  # the loop has closed
                for each in subscriptions:
                    each.loop.call_soon_threadsafe(each.receive, runs, state)
            time.sleep(_REST_SECONDS)
            self._wake.wait(POLL_SECONDS - _REST_SECONDS)

    def _listening(self) -> list[Subscription]:
        """Return those that the next look is for. With none, the thread is to end."""
        with self._lock:
            self._wake.clear()
            self._running = bool(self._subscriptions)
            return list(self._subscriptions)


class _Observer:
    """Reads the list of hypergraphs and their new runs, unless nobody has written to the database."""

    def __init__(self, store: Store) -> None:
        self._store, self._database = store, engine_of(store).database
        self._new_runs = NewRuns(self._database)
        self._token: object = None
        self._state, self._relist_at = Event("hypergraphs", []), 0.0

    def look(self) -> tuple[list[Event], Event]:
        """Return an event for each new run, and one for the present state."""
        try:
            return self._read(), self._state
        except HyperfuseError as error:
            fault = {"error": "unavailable", "message": note(message_of(error)).text}
        except Exception:  # the thread must outlive a bug, or clients would wait for ever
            log.exception("Could not read the events.")
            fault = {"error": "internal", "message": BUG}
        self._token = None
        return [], Event("unavailable", fault)

    def _read(self) -> list[Event]:
        token = self._database.change_token()
        if token == self._token and time.monotonic() < self._relist_at:
            return []
        hypergraphs = self._store.hypergraphs()
        runs = self._new_runs([each.name for each in hypergraphs])
        self._token, self._relist_at = token, time.monotonic() + _RELIST_SECONDS
        self._state = Event("hypergraphs", [each.to_dict() for each in hypergraphs])
        return [Event("run", run.to_dict()) for run in runs]
