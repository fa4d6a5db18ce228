"""The runs that wait for the webhook. Each is kept in its run's own transaction, by whichever process."""

import logging
from datetime import datetime
from typing import NamedTuple

from hyperfuse.store.db.database import PLANNED_ONCE, Database
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.reports import Run
from hyperfuse_cypher import statement

MOST_MESSAGES = 100_000

log = logging.getLogger("hyperfuse")


class Message(NamedTuple):
    ref: str  # its element id
    id: str  # the same at every attempt, so that a receiver can drop repeats
    at: datetime
    run: Run


def is_posted(run: Run) -> bool:
    return bool(run.change_count) or run.state == "failed"


def add(lease: Lease, run: Run) -> None:
    """Keep a run until it has been posted. This does nothing in a database with no webhook."""
    text = statement("store/outbox/add")
    lease.run(text, run=run.model_dump_json(), sequence=run.sequence, most=MOST_MESSAGES)


def waiting(database: Database) -> list[Message]:
    """Return the oldest messages, and see that all processes go on keeping their runs."""
    [row] = database.read(PLANNED_ONCE + statement("store/outbox/waiting"), most=100)
    if row["due"]:
        database.write(statement("store/outbox/open"))
    if row["count"] >= MOST_MESSAGES:
        log.error("%d runs wait for the webhook. Until it takes some, later ones are not kept.", row["count"])
    messages = []
    for each in row["messages"]:
        try:
            run = Run.model_validate_json(each["run"])
            messages.append(Message(each["ref"], each["id"], each["at"].to_native(), run))
        except (ValueError, AttributeError):
            log.error("A message for the webhook was altered beyond reading, and is dropped.")
            remove(database, each["ref"])
    return messages


def claim(database: Database, sender: str, seconds: float) -> bool:
    """Become or stay the one service that sends, which keeps the order. Returns whether this one is."""
    text = PLANNED_ONCE + statement("store/outbox/claim")
    return bool(database.write(text, sender=sender, seconds=seconds))


def remove(database: Database, ref: str) -> None:
    database.write(PLANNED_ONCE + statement("store/outbox/remove"), ref=ref)


def expire(database: Database) -> None:
    while database.write(statement("store/outbox/expire"))[0]["deleted"]:
        pass
