"""The journal's entries, and a service's request for them."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from hyperfuse.store.db.database import PLANNED_ONCE, Database
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource
from hyperfuse_cypher import statement

_MOST_REFS_AT_ONCE = 200_000
_KEYS = ("hypergraph", "name", "label", "title")  # a new name changes no frame, but the page must show it


class Entry(NamedTuple):
    """What one transaction touched."""

    ref: str  # the entry's own element id
    age: float  # seconds since that transaction began to commit
    refs: list[str]  # the element ids of the nodes that it touched
    nodes: list[tuple[str, list[str], Any]]  # those that still exist: element id, labels and `hypergraph`
    edit_of: str  # the hypergraph, if hyperfuse itself made the edit
    overflow: bool  # it touched too many nodes to list
    full: bool  # the journal was full, so later transactions may have left no entry
    damage: bool  # it altered derived nodes
    foreign: bool  # someone else wrote, and `any_write` was asked for
    probe: bool  # it was the service's own `listen`


def interests(sources: Iterable[GraphSource] = (), any_write: bool = False) -> dict[str, Any]:
    """Return the types, labels and properties that make up these hypergraphs, and any loaded one."""
    sources = [GraphSource(""), *sources]
    kinds = [source.kind(kind) for source in sources for kind in (VERTEX, HYPEREDGE)]
    keys = [*(kind.key for kind in kinds), *(source.name_property for source in sources)]
    return {
        "types": sorted({name for source in sources for name in source.types}),
        "labels": sorted({label for kind in kinds for label in kind.labels}),
        "keys": sorted({*_KEYS, *filter(None, keys)}),
        "anyWrite": any_write,
    }


def listen(database: Database, service: str, wanted: dict[str, Any], seconds: float) -> bool:
    """Ask for entries for some seconds more. Returns whether the same request has stood until now.

    If the trigger is in force, this very transaction leaves an entry that says `probe`.
    """
    text, metadata = PLANNED_ONCE + statement("store/journal/listen"), {"hyperfuseProbe": service}
    [row] = database.write(text, metadata, service=service, interests=wanted, seconds=seconds)
    return bool(row["unbroken"])


def read_entries(database: Database, service: str) -> list[Entry]:
    text = PLANNED_ONCE + statement("store/journal/entries")
    return [Entry(**row) for row in database.read(text, service=service, mostRefs=_MOST_REFS_AT_ONCE)]


def retire_entries(database: Database, entries: list[Entry]) -> None:
    text = PLANNED_ONCE + statement("store/journal/retire_entries")
    database.write(text, refs=[entry.ref for entry in entries])


def tidy(database: Database, leaving: str = "") -> None:
    """Delete what a service that leaves has made, what killed ones have left, and old entries."""
    database.write(PLANNED_ONCE + statement("store/journal/tidy"), leaving=leaving)
