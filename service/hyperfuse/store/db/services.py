"""Each running service has a node, which tells others how it follows edits and what it has yet to do."""

import json
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from hyperfuse.store.db.database import PLANNED_ONCE, Database
from hyperfuse.store.db.reports import FollowedBy, HypergraphInfo
from hyperfuse_cypher import statement


class Behind(NamedTuple):
    """The edits to one hypergraph that are not in its frames. Times are by the service's own clock."""

    since: float  # when the oldest was made
    first_queued: float | None = None  # when the oldest and the newest that still wait were queued.
    last_queued: float | None = None  # None if they were tried, and the run failed


class Following(NamedTuple):
    """What the quickest running service has announced. Times are the server's, in milliseconds."""

    service: str
    followed_by: FollowedBy
    stale_seconds: float | None
    backlog: str | None  # None from an older release
    announced_at: int | None
    now: int
    oldest_entry_at: int | None  # of the entries that it has yet to take into its backlog

    def behind(self) -> tuple[float, dict[str, Behind]] | None:
        """Return the time now by the service's clock, and its backlog; or None if that cannot be read."""
        with suppress(ValueError, TypeError, AttributeError):
            clock, backlog = json.loads(self.backlog or "")
            now = clock + (self.now - (self.announced_at or self.now)) / 1000
            return now, {name: Behind(*each) for name, each in backlog.items()}
        return None


def announce(
    database: Database, service: str, seconds: float, backlog: Mapping[str, Behind], **properties: Any
) -> list[bool]:
    """Keep a service's node alive. Returns whether each earlier one that wants the journal has it."""
    properties["backlog"] = json.dumps([time.monotonic(), backlog])
    text = PLANNED_ONCE + statement("store/journal/announce")
    return list(database.write(text, service=service, properties=properties, seconds=seconds)[0]["earlier"])


def with_following(database: Database, infos: list[HypergraphInfo]) -> list[HypergraphInfo]:
    """Return these with `followed_by`, `stale_seconds` and `lag_seconds` filled in, if a service runs."""
    if not (infos and (found := following(database))):
        return infos
    lags = {}
    if behind := found.behind():
        (now, backlog), unread = behind, (found.now - (found.oldest_entry_at or found.now)) / 1000
        lags = {
            info.name: round(max(0.0, unread, now - backlog.get(info.name, [now])[0]), 3) for info in infos
        }
    facts = {"followed_by": found.followed_by, "stale_seconds": found.stale_seconds}
    return [info.model_copy(update=facts | {"lag_seconds": lags.get(info.name)}) for info in infos]


def following(database: Database) -> Following | None:
    rows = database.read(PLANNED_ONCE + statement("store/journal/following"))
    return Following(**rows[0]) if rows else None
