"""What routes are given: the running service, and the parameters that many of them share."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial
from typing import Annotated
from urllib.parse import unquote

from anyio import CapacityLimiter, to_thread
from fastapi import Depends, Path, Query, Request
from pydantic import AfterValidator

from hyperfuse.settings import Settings
from hyperfuse.store import waiting
from hyperfuse.store.db.database import Database
from hyperfuse.store.store import Store, engine_of
from hyperfuse.store.views.browse.items import Item, Page
from hyperfuse.store.views.browse.reader import Read, Reader, Window, read_without_waiting
from hyperfuse.watch.watcher import Watcher
from hyperfuse.web.feed import Feed
from hyperfuse.web.finding_cache import FindingCache
from hyperfuse.web.metrics import Metrics
from hyperfuse.web.middleware.stopping import Shutdown
from hyperfuse_core.ids import IdType
from hyperfuse_core.progress import listening

DEFAULT_LIMIT = 50
MAX_LIMIT = 1000
MAX_INTEGER = 2**31 - 1
HEAVY_REQUESTS = 4
_WAITING_REQUESTS = 1000
TWINS = 'Needed only where both 1 and "1" are ids.'


@dataclass(frozen=True)
class Service:
    settings: Settings
    store: Store
    watcher: Watcher
    metrics: Metrics
    feed: Feed
    shutdown: Shutdown
    progress: dict[str, tuple[str, int, int]] = field(default_factory=dict)  # of requests, by hypergraph
    findings: FindingCache = field(default_factory=FindingCache)
    heavy_turns: asyncio.Semaphore = field(default_factory=lambda: asyncio.Semaphore(HEAVY_REQUESTS))
    waiters: CapacityLimiter = field(default_factory=lambda: CapacityLimiter(_WAITING_REQUESTS))

    @property
    def database(self) -> Database:
        return engine_of(self.store).database

    def browse(self, name: str, read: Callable[[Reader], Read]) -> Read:
        return read_without_waiting(self.database, name, read)

    async def wait(self, name: str, seconds: float) -> None:
        """Wait until the frames hold every edit so far, on a thread that no other request needs."""
        if seconds:
            work = partial(
                waiting.wait, self.database, name, seconds, self.store.recompute, self.watcher.catch_up
            )
            await to_thread.run_sync(work, limiter=self.waiters)

    @contextmanager
    def showing_progress(self, name: str) -> Iterator[None]:
        """Keep this thread's latest report of progress in `progress`, for the event stream."""

        def keep(task: str, done: int, total: int) -> None:
            self.shutdown.raise_if_overdue()
            self.progress[name] = task, done, total

        try:
            with listening(keep):
                yield
        finally:
            self.progress.pop(name, None)


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Serving = Annotated[Service, Depends(_service)]


async def _heavy_turn(service: Serving) -> AsyncIterator[None]:
    """Make long requests wait their turn here. In the thread pool they would hold up short reads."""
    async with service.heavy_turns:
        yield


HEAVY = [Depends(_heavy_turn)]

# `EscapedPaths` leaves slashes and percent signs escaped until the route has been chosen.
Name = Annotated[str, Path(description="The hypergraph's name."), AfterValidator(unquote)]
Key = Annotated[str, Path(max_length=200), AfterValidator(unquote)]
Offset = Annotated[int, Query(ge=0, le=MAX_INTEGER, description="How many items to skip.")]
Limit = Annotated[int, Query(ge=1, le=MAX_LIMIT, description="The most items to return.")]
EdgeSize = Annotated[
    int | None,
    Query(alias="edgeSize", ge=0, le=MAX_INTEGER, description="0 where all sizes are framed together."),
]
Wait = Annotated[
    float, Query(ge=0, le=3600, description="Seconds to wait until the frames hold every edit so far.")
]
IdTypeOf = Annotated[IdType | None, Query(alias="idType", description=TWINS)]


async def _window(offset: Offset = 0, limit: Limit = DEFAULT_LIMIT) -> Window:
    return Window(offset, limit)


def _in_utc(time: datetime) -> datetime:
    try:
        return time.replace(tzinfo=time.tzinfo or UTC).astimezone(UTC)
    except OverflowError:
        raise ValueError("in UTC it is outside the years 1 to 9999") from None


Paging = Annotated[Window, Depends(_window)]
UtcTime = Annotated[datetime, AfterValidator(_in_utc)]


def page_of(items: Sequence[Item], window: Window) -> Page[Item]:
    shown = list(items[window.offset : window.offset + window.limit])
    return Page(items=shown, total=len(items), **window._asdict())
