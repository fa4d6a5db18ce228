"""What has changed: as a list, and as a stream of server-sent events."""

import asyncio
import heapq
import time
from collections.abc import AsyncIterator
from dataclasses import dataclass, field
from typing import Annotated

from fastapi import APIRouter, Header, Query
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

from hyperfuse.store.views.activity import KeptRuns, NamedChange, with_names
from hyperfuse.web.context import MAX_LIMIT, Limit, Name, Offset, Service, Serving, UtcTime
from hyperfuse.web.feed import Event, Place
from hyperfuse_core.errors import HyperfuseError

router = APIRouter(tags=["hypergraphs"])

_TICK_SECONDS = 0.1
_ALIVE_SECONDS = 2
_START_SECONDS = 5


class EventStream(StreamingResponse):
    media_type = "text/event-stream"


@router.get("/hypergraphs/{name}/changes")
def list_changes(
    service: Serving,
    name: Name,
    since: Annotated[UtcTime | None, Query(description="In ISO 8601. With no offset, it is UTC.")] = None,
    offset: Offset = 0,
    limit: Limit = MAX_LIMIT,
) -> list[NamedChange]:
    """What recent runs did to classes, newest first, as `hyperfuse changes --json` lists it."""
    changes = service.store.changes(name, since=since)
    return with_names(service.database, name, changes[offset : offset + limit])


@router.get("/events", response_class=EventStream)
async def stream_events(
    service: Serving,
    hypergraph: Annotated[str | None, Query(description="Only the runs of this one.")] = None,
    states: Annotated[
        bool, Query(description="Also the events `hypergraphs`, `alive`, `progress` and `unavailable`.")
    ] = False,
    last_event_id: Annotated[str | None, Header(description="Begin with the runs after that event.")] = None,
) -> EventStream:
    """Server-sent events: a `run` for each run that any process records, or `reset` if some were missed."""
    # A client that edits as soon as it is answered must not miss that edit's run, so look first.
    asked_at = time.monotonic()
    service.feed.look_soon()
    while service.feed.latest().began < asked_at and time.monotonic() < asked_at + _START_SECONDS:
        await asyncio.sleep(0.01)
    client = _Client(service, hypergraph, states, last_event_id, asked_at)
    first = await client.new_events()
    unbuffered = {"X-Accel-Buffering": "no"}  # or nginx holds events back
    return EventStream(_stream(client, first), headers=unbuffered)


async def _stream(client: "_Client", events: list[Event]) -> AsyncIterator[bytes]:
    keep_alive_at = 0.0
    while not client.service.shutdown.begun:
        if time.monotonic() >= keep_alive_at:
            keep_alive_at = time.monotonic() + _ALIVE_SECONDS
            yield b": keep-alive\n\n"
        for event in events:
            yield event.encoded()
        await asyncio.sleep(_TICK_SECONDS)
        events = await client.new_events()


@dataclass
class _Client:
    service: Service
    hypergraph: str | None
    states: bool
    last_event_id: str | None
    seen_at: float  # when the last view that it was sent began
    place: Place | None = None
    sent: dict[str, Event] = field(default_factory=lambda: {"progress": Event("progress", [])})
    alive_at: float = 0

    async def new_events(self) -> list[Event]:
        view, events, states = self.service.feed.latest(), [], {"progress": _progress(self.service)}
        if fresh := view.began > self.seen_at:
            self.seen_at, states["state"] = view.began, view.state
            if view.runs is not None:
                runs = {name: kept for name, kept in view.runs.items() if self.hypergraph in (None, name)}
                events += await self._runs(runs)
        if self.states:
            id_ = self.place.id if self.place else None
            events += [each._replace(id=id_) for key, each in states.items() if each != self.sent.get(key)]
            self.sent |= states
            if fresh and view.runs is not None and view.began >= self.alive_at:
                self.alive_at = view.began + _ALIVE_SECONDS / 2
                watcher = self.service.watcher
                written = watcher.entry_batches if watcher.mode == "journal" else hash(view.token) % 2**31
                events.append(Event("alive", {"written": written}))
        return events

    async def _runs(self, runs: dict[str, KeptRuns]) -> list[Event]:
        if self.place is None:
            self.place = Place()
            if not (self.last_event_id and self.place.resume(self.last_event_id, runs)):
                self.place.move_to_end(runs)
                return [Event("reset", {}, self.place.id)] if self.last_event_id else []
        new, gap = self.place.new_runs(runs)
        try:
            read = [await run_in_threadpool(self.service.feed.runs, *each) for each in new.items()]
        except HyperfuseError:  # the next view says why, and the place has not moved
            return []
        events = [Event("reset", {})] if gap else []
        for started_at, run in heapq.merge(*read, key=lambda each: each[0]):
            self.place.move_to(run["name"], started_at)
            events.append(Event("run", run, self.place.id))
        return events


def _progress(service: Service) -> Event:
    running = sorted((service.watcher.progress | service.progress).items())
    return Event(
        "progress",
        [{"name": name, "task": task, "done": done, "total": total} for name, (task, done, total) in running],
    )
