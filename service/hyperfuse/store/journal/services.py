"""Each running service has a node, which says how it follows edits and what the journal must record."""

import uuid
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from hyperfuse.store.db.database import PLANNED_ONCE, Database, retried
from hyperfuse.store.db.model import DERIVED, HYPEREDGE, VERTEX, GraphSource
from hyperfuse.store.db.reports import FollowedBy, HypergraphInfo
from hyperfuse_cypher import quoted, statement

_DERIVED_PROPERTIES = sorted({"key", "hypergraph", *(name for kind in DERIVED for name in kind.properties)})


class Interests(NamedTuple):
    """The relationship types, labels and properties that make up the hypergraphs."""

    types: tuple[str, ...]
    labels: tuple[str, ...]
    keys: tuple[str, ...]

    @classmethod
    def of(cls, sources: Iterable[GraphSource] = ()) -> "Interests":
        """Return the interests of loaded hypergraphs, and of these attached ones."""
        types: set[str] = set()
        labels: set[str] = set()
        keys = {"hypergraph"}
        for source in GraphSource(""), *sources:
            types.update(source.types)
            for kind in map(source.kind, (VERTEX, HYPEREDGE)):
                labels.update(kind.labels)
                keys.update([kind.key] if kind.key else [])
        return cls(tuple(sorted(types)), tuple(sorted(labels)), tuple(sorted(keys)))

    def count(self, database: Database) -> int:
        """Count those relationships and labels. An entry's `balance` is what its transaction added."""
        patterns = [f"()-[:{quoted(name)}]->()" for name in self.types]
        patterns += [f"(:{quoted(label)})" for label in self.labels]
        counts = " + ".join(f"COUNT {{ {pattern} }}" for pattern in patterns)
        return int(database.read(PLANNED_ONCE + statement("store/journal/count", counts=counts))[0]["count"])


class Standing(NamedTuple):
    lapsed: bool  # its node was missing or had expired, so the trigger may have skipped it
    listening: bool  # the trigger writes entries for it
    standing_by: bool  # an earlier service follows the journal


@dataclass
class ServiceNode:
    database: Database
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    beats: int = 0  # the trigger echoes each one, which proves that it fires

    def announce(
        self,
        seconds: float,
        *,
        followed_by: FollowedBy | None = None,
        stale_seconds: float | None = None,
        interests: Interests | None = None,
        probing: bool = False,
    ) -> Standing:
        """Keep the node alive for some seconds. A service that gives `interests` wants the journal.

        A probe hears the echo of its beats, and nothing else, whichever service listens.
        """
        self.beats += 1
        properties: dict[str, Any] = {
            **{name: list(values) for name, values in (interests or Interests((), (), ()))._asdict().items()},
            "derivedProperties": _DERIVED_PROPERTIES if interests else [],
            "wantsJournal": interests is not None,
            "followedBy": followed_by,
            "staleSeconds": stale_seconds,
            "hyperfuseBeat": self.beats,
        }
        text = PLANNED_ONCE + statement("store/journal/announce")
        write = partial(self.database.write, text, id=self.id, properties=properties)
        return Standing(**retried(partial(write, seconds=seconds, probing=probing))[0])

    def leave(self) -> None:
        tidy(self.database, self.id)


def tidy(database: Database, leaving: str = "") -> None:
    """Delete the node of a service that leaves, and what any that were killed have left behind."""
    retried(partial(database.write, statement("store/journal/leave"), id=leaving))


def with_following(database: Database, infos: list[HypergraphInfo]) -> list[HypergraphInfo]:
    """Return these with `followed_by` and `stale_seconds` filled in, if a service runs."""
    rows = database.read(statement("store/journal/following")) if infos else []
    return [info.model_copy(update=rows[0]) for info in infos] if rows else infos
