"""Which hypergraphs there are, and what is recorded on each one's own node."""

from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, Literal

from neo4j.time import DateTime
from pydantic import ValidationError

from hyperfuse.errors import NotFoundError
from hyperfuse.store.db.database import Database, Row
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource
from hyperfuse.store.db.reports import Attachment, HypergraphInfo, Run
from hyperfuse.store.db.schema import FORMAT_VERSION, check_format
from hyperfuse_core.errors import InputError
from hyperfuse_cypher import statement

MAX_NAME_LENGTH = 200
KEPT_RUNS = 100

# Work that spans transactions names its current step, so that whoever comes next can finish it.
Pending = Literal["retire", "promote", "frames", "drop frames", "drop"]


@dataclass(frozen=True)
class Header:
    name: str
    recorded: Row  # the properties of the Hypergraph node; none if it was only ever written in Cypher
    has_data: bool
    leased: bool

    @property
    def exists(self) -> bool:
        return bool(self.recorded) or self.has_data

    @property
    def visible(self) -> bool:
        """Not while its first load is half published, nor once a drop has begun."""
        half_loaded = self.pending == "promote" and "computedAt" not in self.recorded
        return self.exists and not half_loaded and self.pending != "drop"

    @property
    def pending(self) -> Pending | None:
        return self.recorded.get("pending")

    @property
    def revision(self) -> str | None:
        return self.recorded.get("revision")

    @property
    def source(self) -> GraphSource:
        attached = "vertexLabel" in self.recorded
        return GraphSource(self.name, Attachment.model_validate(self.recorded) if attached else None)

    @property
    def info(self) -> HypergraphInfo:
        """A property that someone has altered beyond reading takes its default, until a run mends it."""
        facts = _native(self.recorded) | {"name": self.name, "attachment": self.source.attachment}
        try:
            return HypergraphInfo.model_validate(facts)
        except ValidationError as error:
            altered = {fault["loc"][0] for fault in error.errors()}
            return HypergraphInfo.model_validate({key: facts[key] for key in facts.keys() - altered})


def look_up(database: Database, name: str) -> Header:
    check_name(name)
    [row] = database.read(statement("store/catalog/header"), hypergraph=name)
    header = Header(name, row["recorded"] or {}, row["hasData"], row["leased"])
    check_format(header.recorded.get("formatVersion"))
    return header


def existing(database: Database, name: str) -> Header:
    header = look_up(database, name)
    if not header.exists:
        known = names(database)
        near = get_close_matches(name, known, n=5, cutoff=0)
        hint = f"The nearest names are {', '.join(map(repr, near))}." if near else "None is stored yet."
        raise NotFoundError(f"There is no hypergraph {name!r}. {hint}")
    return header


def check_name(name: str) -> None:
    if not is_name(name):
        raise InputError(
            f"A hypergraph's name must be 1 to {MAX_NAME_LENGTH} printable characters, not {name[:60]!r}."
        )


def is_name(name: str) -> bool:
    return 0 < len(name) <= MAX_NAME_LENGTH and name.isprintable()


def names(database: Database) -> list[str]:
    found = {row["name"] for row in database.read(statement("store/catalog/recorded_names"))}
    for kind in VERTEX, HYPEREDGE:
        after = ""
        while rows := database.read(kind.statement("catalog/next_name"), after=after):
            found.add(after := rows[0]["name"])
    return sorted(filter(is_name, found))


def record(lease: Lease, **facts: Any) -> None:
    lease.run(statement("store/catalog/record"), facts=facts, formatVersion=FORMAT_VERSION)


def add_run(lease: Lease, run: Run) -> None:
    lease.run(
        statement("store/catalog/add_run"), run=run.model_dump(exclude={"name", "dry_run"}), kept=KEPT_RUNS
    )


def runs(database: Database, name: str) -> list[Run]:
    rows = database.read(statement("store/catalog/runs"), hypergraph=name)
    return [Run.model_validate(_native(row["run"]) | {"name": name}) for row in rows]


def _native(properties: Row) -> Row:
    return {
        key: value.to_native() if isinstance(value, DateTime) else value for key, value in properties.items()
    }
