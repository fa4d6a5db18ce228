"""What routes are given: the running service, and the parameters that many of them share."""

import asyncio
from collections.abc import AsyncIterator, Callable, Sequence
from dataclasses import dataclass, field
from typing import Annotated
from urllib.parse import unquote

from fastapi import Depends, Path, Query, Request
from pydantic import AfterValidator

from hyperfuse.settings import Settings
from hyperfuse.store.db.database import Database
from hyperfuse.store.store import Store, engine_of
from hyperfuse.store.views.browse.items import Item, Page
from hyperfuse.store.views.browse.reader import Read, Reader, Window, steadily
from hyperfuse.watch.watcher import Watcher
from hyperfuse.web.metrics import Metrics
from hyperfuse.web.stopping import Shutdown

DEFAULT_LIMIT = 50
MAX_LIMIT = 1000
MAX_INTEGER = 2**31 - 1
HEAVY_REQUESTS = 4


@dataclass(frozen=True)
class Service:
    settings: Settings
    store: Store
    watcher: Watcher
    metrics: Metrics
    shutdown: Shutdown
    heavy_turns: asyncio.Semaphore = field(default_factory=lambda: asyncio.Semaphore(HEAVY_REQUESTS))

    @property
    def database(self) -> Database:
        return engine_of(self.store).database

    def browse(self, name: str, read: Callable[[Reader], Read]) -> Read:
        return steadily(engine_of(self.store).ready(), name, read)


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Serving = Annotated[Service, Depends(_service)]


async def _heavy_turn(service: Serving) -> AsyncIterator[None]:
    """Long work queues here, and not in the thread pool, where it would hold up the reads."""
    async with service.heavy_turns:
        yield


HEAVY = [Depends(_heavy_turn)]

# `EscapedPaths` leaves slashes and percent signs escaped until the route has been chosen.
Name = Annotated[str, Path(description="The hypergraph's name."), AfterValidator(unquote)]
Key = Annotated[str, Path(max_length=200), AfterValidator(unquote)]
Offset = Annotated[int, Query(ge=0, le=MAX_INTEGER, description="How many items to skip.")]
Limit = Annotated[int, Query(ge=1, le=MAX_LIMIT, description="The most items to return.")]
EdgeSize = Annotated[int | None, Query(alias="edgeSize", ge=2, le=MAX_INTEGER)]


def page_of(items: Sequence[Item], window: Window) -> Page[Item]:
    shown = list(items[window.offset : window.offset + window.limit])
    return Page(items=shown, total=len(items), **window._asdict())
