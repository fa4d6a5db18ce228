"""Run a user's Cypher query, making sure that it only reads, and take its rows as a hypergraph."""

import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time
from functools import partial
from typing import Any

import neo4j
from neo4j.exceptions import Neo4jError
from neo4j.graph import Node, Path, Relationship
from neo4j.time import Date, DateTime, Duration, Time

from hyperfuse.errors import DatabaseError
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.model import HOLDERS, MADE
from hyperfuse_core import progress
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.hypergraph import Hypergraph, Reading
from hyperfuse_core.ids import NamedId
from hyperfuse_core.messages import option
from hyperfuse_cypher import statement

DEFAULT_TIMEOUT = 300  # seconds, where the server sets no limit of its own

# A read transaction lets these through, though they reach files, other hosts or other clients. A subquery
# within an expression is no step of the plan, and shows only as text in another step's details. There Neo4j 5
# prints a procedure's call as `ResolvedCall(name(`, and later versions as `CALL name(`.
_COMMAND_OR_CALL = re.compile(
    r"^(LoadCSV|TerminateTransactions)|\b(LOAD CSV(?= FROM| WITH)|apoc\.cypher\.\w+)"
    r"|(?:^ProcedureCall |\bResolvedCall\()([^(]+)|\bCALL ([\w.`]+)\("
)
_SAFE_PROCEDURE = re.compile(
    r"db\.(labels|relationshipTypes|propertyKeys|index\.\w+\.query\w+)"
    r"|apoc\.(algo|coll|neighbors|path|search)\.[\w.]+|gds\.[\w.]+\.stream"
)
_OUR_LABELS = {kind.label for kind in (*MADE, *HOLDERS)}
_OUR_NAMES = "|".join([*_OUR_LABELS, *(kind.link for kind in HOLDERS), "MEMBER_OF"])
_STEP_THAT_MAY_READ_OURS = re.compile(rf"AllNodesScan|AllRelationshipsScan|\b({_OUR_NAMES})\b")
_NAMES = "name", "label", "title"
_TIMES: dict[str, Any] = {"$datetime": datetime, "$date": date, "$time": time}


@dataclass(frozen=True)
class SourceQuery:
    """A query whose rows are a table, with the options for reading that table."""

    cypher: str
    parameters: Mapping[str, Any] = field(default_factory=dict)
    reading: Mapping[str, Any] = field(default_factory=dict)
    timeout: float | None = None
    feeds_itself: bool = False  # storing its rows was seen to make it return more

    def __post_init__(self) -> None:
        if not (isinstance(self.cypher, str) and self.cypher.strip()):
            raise InputError(f"The query must be Cypher text, not {brief(self.cypher)}.")
        if self.timeout is not None and not (
            isinstance(self.timeout, int | float) and 0 < self.timeout < 1e9
        ):
            raise InputError(f"The query's timeout must be a number of seconds, not {brief(self.timeout)}.")

    def as_facts(self) -> dict[str, str]:
        """Return the properties by which a Hypergraph node remembers it."""
        settings = {
            "parameters": dict(self.parameters),
            "reading": dict(self.reading),
            "timeout": self.timeout,
        }
        text = json.dumps(settings | {"feeds_itself": self.feeds_itself}, default=_tagged, sort_keys=True)
        return {"query": self.cypher, "querySettings": text}

    @classmethod
    def from_facts(cls, recorded: Mapping[str, Any]) -> "SourceQuery":
        try:
            return cls(recorded["query"], **json.loads(recorded["querySettings"], object_hook=_untagged))
        except (KeyError, TypeError, ValueError) as error:
            raise InputError("The remembered query was altered. Load it again.") from error

    def read(self, database: Database, name_property: str | None, stored_as: str | None = None) -> Hypergraph:
        """Run it. With `stored_as`, a node that hyperfuse made for that hypergraph is refused."""
        self._safe_plan(database)
        return retried(partial(self._run, database, _Cells(name_property, stored_as)))

    def may_read_our_nodes(self, database: Database) -> bool:
        """Whether its plan names a label or a type of hyperfuse's, or starts from every node."""
        return any(map(_STEP_THAT_MAY_READ_OURS.search, self._safe_plan(database)))

    def _safe_plan(self, database: Database) -> list[str]:
        """Return the steps of its plan, or raise `InputError` if it could do more than read the graph."""
        try:
            with self._session(database) as session:
                summary = session.run(f"EXPLAIN\n{self.cypher}", dict(self.parameters)).consume()
        except InputError as error:  # Neo4j counts the line that was put in front
            place = r"\(line (\d+), (column \d+) \(offset: \d+\)\)"
            message = re.sub(place, lambda at: f"(line {int(at[1]) - 1}, {at[2]})", error.args[0], count=1)
            raise InputError(message) from error
        steps = list(_steps(summary.plan or {}))
        if summary.query_type != "r":
            raise InputError("The query must only read, and this one writes or administers. It was not run.")
        for found in (each for step in steps for each in _COMMAND_OR_CALL.findall(step)):
            used = "".join(found).replace("LoadCSV", "LOAD CSV")
            if not _SAFE_PROCEDURE.fullmatch(used):
                raise InputError(
                    f"The query must only read the graph, and {used} may do more. It was not run."
                )
        return steps

    def _run(self, database: Database, cells: "_Cells") -> Hypergraph:
        from hyperfuse_core.formats.read import read_rows

        query = neo4j.Query(self.cypher, timeout=self.timeout or _default_timeout(database))
        with self._session(database) as session:
            result = session.run(query, dict(self.parameters))
            hypergraph = read_rows(result.keys(), _reported(result), convert=cells.convert, **self.reading)
            summary = result.consume()
        if summary.query_type != "r" or (summary.plan and not summary.profile):
            raise InputError("The query must return its rows, so leave out EXPLAIN.")
        assert hypergraph.reading is not None
        notes = tuple(f"Neo4j: {warning}" for warning in warnings_of(summary))
        reading = Reading(hypergraph.reading.description, hypergraph.reading.assumptions + notes)
        return cells.with_name_property(replace(hypergraph, reading=reading))

    @contextmanager
    def _session(self, database: Database) -> Iterator[neo4j.Session]:
        """Open a session that may only read, in which the query's own faults are told from passing ones."""
        with database.explained(), database.session(write=False, warnings=True) as session:
            try:
                yield session
            except Neo4jError as error:
                code, message = error.code or "", error.message
                if "TransactionTimedOut" in code:
                    advice = f"Make it quicker, or give a longer {option('query_timeout')}."
                    raise DatabaseError(f"The query timed out. {advice}") from error
                if "Memory" in code:
                    raise DatabaseError(
                        f"The query needs more memory than Neo4j allows. {message}"
                    ) from error
                if fault := fault_of(error):
                    raise InputError(fault) from error
                raise
            except InputError:
                raise
            except (OverflowError, TypeError, ValueError) as error:
                raise InputError(f"Neo4j cannot take this query or one of its parameters: {error}") from error


@dataclass
class _Cells:
    """Turns the driver's values into a table's cells."""

    name_property: str | None
    stored_as: str | None
    _named_a_node: bool = False

    def convert(self, value: Any) -> Any:
        match value:
            case Node():
                return self._vertex(value)
            case Relationship():
                return value.element_id
            case Date() | Time() | DateTime() | Duration():
                return re.sub(r"(\.[0-9]*[1-9])0+\b|\.0+\b", r"\1", value.iso_format())
            case bool() | float():
                return value
        sort = {dict: "map", Path: "path"}.get(type(value)) or f"value of the type {type(value).__name__}"
        raise InputError(f"a {sort}. Return an id, a node, or a flat list of those")

    def _vertex(self, node: Node) -> NamedId:
        if self.stored_as and node.get("hypergraph") == self.stored_as and node.labels & _OUR_LABELS:
            raise InputError(
                f"a node of {self.stored_as!r} itself, so following the query would make it grow without end."
                " Give the query's nodes labels of your own."
            )
        name = (
            node.get(self.name_property)
            if self.name_property
            else next(filter(None, map(node.get, _NAMES)), None)
        )
        self._named_a_node |= name is not None
        return NamedId(node.element_id, None if name is None else str(name))

    def with_name_property(self, hypergraph: Hypergraph) -> Hypergraph:
        """Keep the nodes' names under the property that they came from, where the user chose one."""
        if self.name_property and self._named_a_node:
            for record in hypergraph.annotations.vertices.values():
                if "name" in (attrs := record.get("attrs", {})):
                    attrs[self.name_property] = attrs.pop("name")
        return hypergraph


def fault_of(error: Neo4jError) -> str | None:
    """Return what to tell the user, if their query is to blame. Neo4j's own message points at the place."""
    code = error.code or ""
    if code.endswith(".ParameterMissing"):
        return f"{error.message}. Give each in {option('parameters')}."
    blamed = re.search(r"\.(Statement|Procedure)\.(?!EntityNotFound)", code)
    return f"Neo4j refused the query. {error.message}" if blamed else None


def warnings_of(summary: neo4j.ResultSummary) -> list[str]:
    """Return Neo4j's warnings about a query, such as that a label is unknown."""
    notices = [status for status in summary.gql_status_objects if status.is_notification]
    return list(dict.fromkeys(notice.status_description.removeprefix("warn: ") for notice in notices))


def _steps(plan: Mapping[str, Any]) -> Iterator[str]:
    if plan:
        yield f"{plan['operatorType'].split('@')[0]} {plan['args'].get('Details', '')}"
    for child in plan.get("children", ()):
        yield from _steps(child)


def _default_timeout(database: Database) -> float | None:
    """Return None if the server limits a transaction's time, since a client's timeout would override that."""
    with suppress(DatabaseError):  # only an administrator may see the settings
        for row in database.read(statement("store/catalog/transaction_timeout")):
            if row["value"] != "0s":
                return None
    return DEFAULT_TIMEOUT


def _reported(result: neo4j.Result) -> Iterator[neo4j.Record]:
    for count, record in enumerate(result):
        if not count % 4096:
            progress.report("Querying", count, 0)
        yield record


def _tagged(value: Any) -> Any:
    """Return for JSON what it cannot hold, or refuse it."""
    for tag, type_ in _TIMES.items():
        if isinstance(value, type_):
            return {tag: value.isoformat()}
    raise InputError(
        f"A followed query's parameters must be JSON values, dates or times, not {brief(value)}."
    )


def _untagged(value: dict[str, Any]) -> Any:
    tag = next(iter(value), "")
    return _TIMES[tag].fromisoformat(value[tag]) if len(value) == 1 and tag in _TIMES else value
