"""Which hypergraphs there are, and what is recorded on each one's own node."""

import uuid
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from typing import Any, Literal

from neo4j.time import DateTime
from pydantic import ValidationError

from hyperfuse.errors import BadDataError, ConflictError, NotFoundError
from hyperfuse.store.db.database import PLANNED_ONCE, Database, Row
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import HYPERGRAPH, GraphSource
from hyperfuse.store.db.reports import Attachment, HypergraphInfo
from hyperfuse.store.db.schema import FORMAT_VERSION, check_format
from hyperfuse_core.errors import InputError, brief

MAX_NAME_LENGTH = 200
_NAMES_AT_ONCE = 1000

# Work that spans transactions names its current step, so that whoever comes next can finish it. Only
# earlier formats wrote "retire" and "remove".
Pending = Literal["retire", "promote", "remove", "frames", "drop frames", "drop"]
DATA_STEPS = ("retire", "promote", "remove", "drop")  # those that change vertices or hyperedges


@dataclass(frozen=True)
class Header:
    """What one small query tells about a name."""

    name: str
    recorded: Row  # the properties of the Hypergraph node; none if it was only ever written in Cypher
    has_data: bool
    leased: bool  # a writer is at work, or was killed
    writing: bool = False  # the lease has not expired
    namesake: str | None = None  # the element id of a user's own Hypergraph node with this name

    @property
    def exists(self) -> bool:
        return bool(self.recorded) or self.has_data

    @property
    def visible(self) -> bool:
        """Whether it exists, and is neither half-way through its first load nor being dropped."""
        half_loaded = self.pending == "promote" and "computedAt" not in self.recorded
        return self.exists and not half_loaded and self.pending != "drop"

    @property
    def at_rest(self) -> bool:
        """Whether nobody is writing to it, and no change to its data was left unfinished."""
        return not self.leased and self.pending in (None, "frames")

    @property
    def query(self) -> str | None:
        """The Cypher query that it follows, if any."""
        query = self.recorded.get("query")
        return query if isinstance(query, str) else None

    @property
    def pending(self) -> Pending | None:
        return self.recorded.get("pending")

    @property
    def revision(self) -> str | None:
        """A value that changes whenever hyperfuse writes to the hypergraph."""
        return self.recorded.get("revision")

    @property
    def data_revision(self) -> str | None:
        """A value that changes whenever hyperfuse itself changes vertices or hyperedges."""
        return self.recorded.get("dataRevision")

    @property
    def format_version(self) -> int:
        version = self.recorded.get("formatVersion")
        return version if type(version) is int and version >= 1 else FORMAT_VERSION

    @property
    def attached(self) -> bool:
        return "vertexLabel" in self.recorded

    @cached_property
    def source(self) -> GraphSource:
        info = self.info
        if self.attached and info.attachment is None:
            raise BadDataError(
                f"The attachment on the Hypergraph node {self.name!r} was altered. Drop it, and attach again."
            )
        made_in_format_1 = self.attached and "direction" not in self.recorded
        return GraphSource(self.name, info.attachment, info.name_property, includes_loaded=made_in_format_1)

    @cached_property
    def info(self) -> HypergraphInfo:
        """The recorded facts. One that someone has altered beyond reading takes its default."""
        facts = with_native_times(self.recorded) | {"name": self.name, "attachment": None}
        if self.attached:
            facts["attachment"] = {key: facts[key] for key in _ATTACHMENT_KEYS & facts.keys()}
        try:
            return HypergraphInfo.model_validate(facts)
        except ValidationError as error:
            altered = {fault["loc"][0] for fault in error.errors()}
            return HypergraphInfo.model_validate({key: facts[key] for key in facts.keys() - altered})


_ATTACHMENT_KEYS = {field.alias for field in Attachment.model_fields.values() if field.alias}


def headers(database: Database, wanted: Iterable[str]) -> list[Header]:
    """Look up any number of names in one query."""
    rows = database.read(PLANNED_ONCE + HYPERGRAPH.statement("catalog/headers"), names=list(wanted))
    for row in rows:
        check_format(row["recorded"].get("formatVersion"))
    return [Header(**row) for row in rows]


def look_up(database: Database, name: str) -> Header:
    """Return the header of a name, whether or not a hypergraph has it."""
    check_name(name)
    return headers(database, [name])[0]


def existing(database: Database, name: str) -> Header:
    """Return a hypergraph's header, or raise `NotFoundError` with the nearest names."""
    return must_exist(database, look_up(database, name))


def must_exist(database: Database, header: Header) -> Header:
    """Return the header, or raise `NotFoundError` with the nearest names."""
    if not header.exists:
        near = get_close_matches(header.name, names(database), n=5, cutoff=0)
        hint = f"The nearest names are {', '.join(map(repr, near))}." if near else "None is stored yet."
        raise NotFoundError(f"There is no hypergraph {header.name!r}. {hint}")
    return header


def check_name(name: str) -> None:
    if not is_name(name):
        raise InputError(
            f"A hypergraph's name must be 1 to {MAX_NAME_LENGTH} printable characters, not {brief(name)}."
        )


def check_new_name(name: str) -> None:
    """Refuse a blank name for a new hypergraph. One that has such a name already can still be used."""
    if not name.strip():
        raise InputError("A hypergraph's name must not be only spaces.")


def refuse_users_own_node(header: Header) -> None:
    """Refuse to start using a name that a user's own Hypergraph node has."""
    if header.namesake and not header.recorded:
        raise ConflictError(
            f"The Hypergraph node named {header.name!r} (elementId {header.namesake!r}) was not made by"
            " hyperfuse, so nothing was changed. Choose another name, or rename that node."
        )


def is_name(name: object) -> bool:
    return isinstance(name, str) and 0 < len(name) <= MAX_NAME_LENGTH and name.isprintable()


def names(database: Database) -> list[str]:
    """Return the name of every hypergraph, recorded or only written in Cypher. One query finds a thousand."""
    found: set[str] = set()
    after: dict[str, str | None] = {"vertices": "", "hyperedges": ""}
    while True:
        text = HYPERGRAPH.statement("catalog/names")
        [row] = database.read(text, most=_NAMES_AT_ONCE, **after)
        known = len(found)
        found.update(row["recorded"], row["vertices"], row["hyperedges"])
        after = {part: row[part][-1] if len(row[part]) == _NAMES_AT_ONCE else None for part in after}
        if len(found) == known or not any(after.values()):
            return sorted(filter(is_name, found))


def record(lease: Lease, **facts: Any) -> None:
    """Set properties of the hypergraph's node, creating it if need be. None removes one."""
    if facts.get("pending") in DATA_STEPS:
        facts["dataRevision"] = str(uuid.uuid4())
    lease.run(HYPERGRAPH.statement("catalog/record"), facts=facts, formatVersion=FORMAT_VERSION)


def with_native_times(properties: Row) -> Row:
    """Return a node's properties with Neo4j's times as Python's."""
    return {
        key: value.to_native() if isinstance(value, DateTime) else value for key, value in properties.items()
    }
