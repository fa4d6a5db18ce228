"""Constraints, indexes and the format version."""

from functools import partial
from typing import NamedTuple

from hyperfuse.errors import DatabaseError
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.model import HOLDERS, HYPERGRAPH, LEASE_LABEL, RUN_LABEL
from hyperfuse_cypher import statement

FORMAT_VERSION = 1


class _Rule(NamedTuple):
    sort: str
    label: str
    properties: tuple[str, ...]

    @property
    def name(self) -> str:
        return "_".join(["hyperfuse", self.label, *self.properties]).lower()

    def statement(self, verb: str) -> str:
        properties = ", ".join(f"n.{name}" for name in self.properties)
        return statement(
            f"schema/{verb}_{self.sort}", name=self.name, Label=self.label, properties=properties
        )


_RULES = [
    _Rule("constraint", HYPERGRAPH.label, ("name",)),
    _Rule("constraint", LEASE_LABEL, ("hypergraph",)),
    _Rule("index", RUN_LABEL, ("hypergraph",)),
    *(_Rule("constraint", kind.label, ("hypergraph", kind.key)) for kind in HOLDERS),
    *(_Rule("index", kind.label, ("hypergraph",)) for kind in HOLDERS),
]


def check_format(version: object) -> None:
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise DatabaseError(
            f"This database holds hyperfuse format version {version}, and this hyperfuse knows versions up to"
            f" {FORMAT_VERSION}. Upgrade hyperfuse."
        )


def check_database(database: Database) -> None:
    check_format(database.read(statement("schema/format_version"))[0]["version"])


def ensure(database: Database) -> None:
    """Create whatever is missing, and wait until it can be used."""
    online = {row["name"] for row in database.read(statement("schema/present")) if row["state"] == "ONLINE"}
    missing = [rule for rule in _RULES if rule.name not in online]
    for rule in missing:
        retried(partial(database.write, rule.statement("create")))
    if missing:
        # A rule is absent under our name where the user had already made the same one.
        for row in database.read(statement("schema/present")):
            database.read(statement("schema/await"), name=row["name"])


def remove(database: Database) -> None:
    for rule in _RULES:
        database.write(rule.statement("drop"))
