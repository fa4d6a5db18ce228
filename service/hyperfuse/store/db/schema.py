"""Constraints and indexes, and the versions of Neo4j and of the stored format that hyperfuse works with."""

import logging
import re
from contextlib import suppress
from typing import NamedTuple

from hyperfuse.errors import PASSING, DatabaseError, ForbiddenError
from hyperfuse.store.db.database import Database, Row
from hyperfuse.store.db.model import HISTORY, HOLDERS, HYPERGRAPH, LEASE_LABEL
from hyperfuse_cypher import statement

FORMAT_VERSION = 3
LEAST_NEO4J = (5, 23)  # the first with CALL (x) { ... }

log = logging.getLogger("hyperfuse")


class _Index(NamedTuple):
    label: str
    properties: tuple[str, ...]
    unique: bool = False

    @property
    def name(self) -> str:
        return "_".join(["hyperfuse", self.label, *self.properties]).lower()

    def change(self, database: Database, how: str) -> None:
        """Run the statement schema/`how` for this index."""
        properties = ", ".join(f"n.{name}" for name in self.properties)
        text = statement(f"schema/{how}", Label=self.label, properties=properties)
        database.write(text, name=self.name)


_INDEXES = [
    _Index(HYPERGRAPH.label, ("name",)),
    _Index(LEASE_LABEL, ("hypergraph",), unique=True),
    *(_Index(kind.label, ("hypergraph", str(kind.key)), unique=True) for kind in HOLDERS),
    *(_Index(kind.label, ("hypergraph",)) for kind in (*HISTORY, *HOLDERS)),
]


def check_format(version: object) -> None:
    """Refuse data that a later hyperfuse wrote."""
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise DatabaseError(
            f"This database holds hyperfuse format version {version}, and this hyperfuse knows versions up to"
            f" {FORMAT_VERSION}. Upgrade hyperfuse."
        )


def check_database(database: Database) -> None:
    """Refuse a Neo4j that is too old, or one that holds a newer format."""
    for row in database.read(statement("schema/neo4j_version")):
        if tuple(map(int, re.findall("[0-9]+", row["version"])[:2])) < LEAST_NEO4J:
            raise DatabaseError(
                f"{database.address} is version {row['version']}, and hyperfuse needs"
                f" {LEAST_NEO4J[0]}.{LEAST_NEO4J[1]} or later. Nothing was changed."
            )
    check_format(database.read(HYPERGRAPH.statement("catalog/format_version"))[0]["version"])


def ensure(database: Database) -> None:
    """Create the indexes that are missing, and wait until all can be used. A user's equal index serves."""
    present = _present(database)
    if all(
        _serves(index, present.get(index)) and present[index]["state"] != "POPULATING" for index in _INDEXES
    ):
        return
    try:
        for index in _INDEXES:
            if not _serves(index, found := present.get(index)):
                if found:
                    index.change(database, "drop_constraint")
                _create(database, index)
    except ForbiddenError as error:
        raise ForbiddenError(
            "hyperfuse must create its indexes before it writes, which needs the INDEX MANAGEMENT and"
            f" CONSTRAINT MANAGEMENT privileges. One load or recompute by an administrator does it. {error}"
        ) from error
    for found in _present(database).values():
        if found["state"] == "POPULATING":
            with suppress(DatabaseError):  # without the index, statements are slow but right
                database.read(statement("schema/await"), name=found["name"])


def remove(database: Database) -> None:
    """Drop the indexes and constraints that hyperfuse made."""
    for index, found in _present(database).items():
        if found["name"] == index.name:
            index.change(database, "drop_constraint" if found["unique"] else "drop_index")


def unique_properties(database: Database, label: str) -> dict[str, list[str]]:
    """Return the properties of each uniqueness constraint on a label, by the constraint's name."""
    rows = database.read(statement("schema/present"))
    return {row["name"]: row["properties"] for row in rows if row["unique"] and row["label"] == label}


def _present(database: Database) -> dict[_Index, Row]:
    rows = {
        (row["label"], tuple(row["properties"])): row for row in database.read(statement("schema/present"))
    }
    return {index: rows[index[:2]] for index in _INDEXES if index[:2] in rows}


def _serves(index: _Index, found: Row | None) -> bool:
    """Whether an index can stay. Format 1 made Hypergraph.name unique, which also bound users' own nodes."""
    return found is not None and not (found["name"] == index.name and found["unique"] and not index.unique)


def _create(database: Database, index: _Index) -> None:
    """Create a constraint, or a plain index where none is wanted or the data breaks it."""
    if index.unique:
        try:
            index.change(database, "create_constraint")
            return
        except (*PASSING, ForbiddenError):
            raise
        except DatabaseError as error:
            log.warning("%s nodes get an index instead of a uniqueness constraint. %s", index.label, error)
    index.change(database, "create_index")
