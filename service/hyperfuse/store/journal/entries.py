"""Read and delete the journal's entries."""

from functools import partial
from typing import Any, NamedTuple

from hyperfuse.store.db.database import PLANNED_ONCE, Database, retried
from hyperfuse_cypher import statement

_AT_ONCE = 500


class Entry(NamedTuple):
    """What one transaction touched."""

    ref: str  # the entry's own element id
    age: float  # seconds since that transaction committed
    refs: list[str]  # the element ids of the nodes that it touched
    nodes: list[tuple[str, list[str], Any]]  # those that still exist: element id, labels and `hypergraph`
    overflow: bool  # it touched too many to list, or the journal was full
    damage: bool  # it altered derived nodes
    balance: int  # what it added to `Interests.count`
    beat: int | None  # set if it was the service's own announcement


def read_entries(database: Database, service: str) -> list[Entry]:
    text = PLANNED_ONCE + statement("store/journal/entries")
    return [Entry(**row) for row in database.read(text, service=service, most=_AT_ONCE)]


def delete_entries(database: Database, entries: list[Entry]) -> None:
    text = PLANNED_ONCE + statement("store/journal/delete_entries")
    retried(partial(database.write, text, refs=[entry.ref for entry in entries]))
