"""What has changed: as a list, and as a stream of server-sent events."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import suppress
from datetime import UTC, datetime
from typing import Annotated

from fastapi import APIRouter, Depends, Query
from fastapi.responses import StreamingResponse

from hyperfuse.store.views.activity import NamedChange, with_names
from hyperfuse.web.context import MAX_LIMIT, Limit, Name, Offset, Service, Serving
from hyperfuse.web.feed import Event, Subscription

router = APIRouter(tags=["hypergraphs"])

_TICK_SECONDS = 0.25  # between looks at progress, and at whether the service is stopping
_KEEP_ALIVE_SECONDS = 15
_START_SECONDS = 5
_COMMENT = b": keep-alive\n\n"


class EventStream(StreamingResponse):
    media_type = "text/event-stream"


@router.get("/hypergraphs/{name}/changes")
def list_changes(
    service: Serving,
    name: Name,
    since: Annotated[datetime | None, Query(description="In ISO 8601. With no offset, it is UTC.")] = None,
    offset: Offset = 0,
    limit: Limit = MAX_LIMIT,
) -> list[NamedChange]:
    """What recent runs did to classes, newest first, as `hyperfuse changes --json` lists it."""
    changes = service.store.changes(name, since=since and since.replace(tzinfo=since.tzinfo or UTC))
    return with_names(service.database, name, changes[offset : offset + limit])


async def _subscription(service: Serving) -> AsyncIterator[Subscription]:
    with service.feed.subscribed() as subscription:
        # A client that edits as soon as it is answered must not miss that edit's run.
        with suppress(TimeoutError):
            await asyncio.wait_for(subscription.ready.wait(), _START_SECONDS)
        yield subscription


@router.get("/events", response_class=EventStream)
async def stream_events(
    service: Serving,
    subscription: Annotated[Subscription, Depends(_subscription)],
    hypergraph: Annotated[str | None, Query(description="Only the runs of this one.")] = None,
    states: Annotated[
        bool, Query(description="Also the events `hypergraphs`, `progress` and `unavailable`.")
    ] = False,
) -> EventStream:
    """Server-sent events: a `run` for each run that any process records, with its changes."""
    headers = {"X-Accel-Buffering": "no"}  # or nginx would hold events back
    return EventStream(_stream(service, subscription, hypergraph, states), headers=headers)


async def _stream(
    service: Service, subscription: Subscription, hypergraph: str | None, states: bool
) -> AsyncIterator[bytes]:
    progress, keep_alive_at = Event("progress", []), 0.0
    while not (service.shutdown.begun or subscription.overflowed):
        if time.monotonic() >= keep_alive_at:
            keep_alive_at = time.monotonic() + _KEEP_ALIVE_SECONDS
            yield _COMMENT
        event = await _next_event(subscription)
        if event and (hypergraph in (None, event.data["name"]) if event.type == "run" else states):
            yield event.encoded()
        if states and progress != (progress := _progress(service)):
            yield progress.encoded()


async def _next_event(subscription: Subscription) -> Event | None:
    try:
        async with asyncio.timeout(_TICK_SECONDS):
            return await subscription.events.get()
    except TimeoutError:
        return None


def _progress(service: Service) -> Event:
    running = sorted((service.watcher.progress | service.progress).items())
    return Event(
        "progress",
        [{"name": name, "task": task, "done": done, "total": total} for name, (task, done, total) in running],
    )
