"""Users' own Cypher, and the library's."""

import json
import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

from neo4j.exceptions import ClientError
from neo4j.graph import Node, Path, Relationship
from neo4j.spatial import Point
from neo4j.time import Date, DateTime, Duration, Time
from neo4j.vector import Vector

from hyperfuse.errors import NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import GraphSource
from hyperfuse.store.db.reports import Rows
from hyperfuse_core.errors import InputError
from hyperfuse_cypher.library import Parameter, Query, queries, vertex_check

_WORD = re.compile(r"[\w.-]*")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")


class Typed(str):
    """A value as it was typed on the command line, where nothing says whether `17` is a number or text."""


def run_query(database: Database, cypher: str, parameters: Mapping[str, Any], write: bool) -> Rows:
    """A single word is the name of a library query."""
    if _WORD.fullmatch(name := cypher.strip()):
        return _run(database, *_bound(database, _library_query(name), parameters), write=False)
    values = {
        key: _from_json(value) if isinstance(value, Typed) else value for key, value in parameters.items()
    }
    return _run(database, cypher, values, write=write)


def _run(database: Database, cypher: str, values: dict[str, Any], *, write: bool) -> Rows:
    with database.explained(), database.session(write=write) as session:
        try:
            result = session.run(cypher, values)
            rows = Rows(_plain(dict(record)) for record in result)
        except ClientError as error:
            if fault := _fault(error):
                raise InputError(fault) from error
            raise
        except (OverflowError, TypeError, ValueError) as error:
            raise InputError(f"Neo4j cannot take this query or one of its parameters: {error}") from error
        rows.columns = list(result.keys())
    return rows


def _fault(error: ClientError) -> str | None:
    """What to tell the user, if the query is to blame. Neo4j's own message points at the place."""
    code = error.code or ""
    if code.endswith(".AccessMode"):
        return "This query writes to the database. Add --write to allow that."
    if code.endswith(".ParameterMissing"):
        return f"{error.message}. Give each as --param NAME=VALUE."
    return f"Neo4j refused the query. {error.message}" if ".Statement." in code else None


def _from_json(text: Typed) -> Any:
    def refuse(constant: str) -> None:
        raise ValueError(f"JSON has no {constant}")

    try:
        return json.loads(text, parse_constant=refuse)
    except (ValueError, RecursionError):
        return str(text)


def _library_query(name: str) -> Query:
    library = queries()
    if name not in library:
        hint = _did_you_mean(name, library) or f" The library has {', '.join(library)}."
        raise InputError(f"There is no library query {name!r}.{hint}")
    return library[name]


def _bound(database: Database, query: Query, given: Mapping[str, Any]) -> tuple[str, dict[str, Any]]:
    """The query's text, fitted to the hypergraph, and a value for each of its parameters."""
    values = query.defaults | dict(given)
    _check_names(query, values)
    values = {each.name: _converted(each, values[each.name]) for each in query.parameters}
    if values["hypergraph"] is None:
        return query.text, values
    source = catalog.existing(database, values["hypergraph"]).source
    for each in query.parameters:
        if each.type == "vertex id":
            values[each.name] = _stored_id(database, source, values[each.name])
    return _fitted(query, source), values


def _fitted(query: Query, source: GraphSource) -> str:
    given = source.attachment
    return query.attached_text(given.vertex_label, given.vertex_key) if given else query.text


def _check_names(query: Query, values: Mapping[str, Any]) -> None:
    names = [each.name for each in query.parameters]
    if unknown := [name for name in values if name not in names]:
        hint = _did_you_mean(unknown[0], names) or f" It takes {', '.join(names)}."
        raise InputError(f"The query {query.name} has no parameter {unknown[0]!r}.{hint}")
    if missing := [each for each in query.parameters if each.name not in values]:
        needs = " and ".join(f"--param {each.name}=... ({each.description})" for each in missing)
        raise InputError(f"The query {query.name} needs {needs}.")


def _converted(parameter: Parameter, value: Any) -> Any:
    if parameter.type == "integer":
        if not _is_integer(str(value)) or int(value) < 0:
            raise InputError(
                f"The parameter {parameter.name} must be a whole number, 0 or more, not {value!r}."
            )
        return int(value)
    if isinstance(value, str):
        return str(value)
    if parameter.type == "text" and (parameter.required or value is not None):
        raise InputError(f"The parameter {parameter.name} must be text, not {value!r}.")
    return value


def _stored_id(database: Database, source: GraphSource, given: Any) -> Any:
    """Text finds an integer id, and the reverse, unless the id exists as given."""
    text = str(given)
    spellings = [given, text, int(text)] if _is_integer(text) else [given]
    check = _fitted(vertex_check(), source)
    for spelling in spellings:
        if _run(database, check, {"hypergraph": source.name, "vertex": spelling}, write=False):
            return spelling
    raise NotFoundError(f"There is no vertex {given!r} in hypergraph {source.name!r}.")


def _is_integer(text: str) -> bool:
    """Whether this is the one way to write an integer that Neo4j can hold."""
    return bool(_INTEGER.fullmatch(text)) and -(2**63) <= int(text) < 2**63


def _did_you_mean(word: str, known: Iterable[str]) -> str:
    near = get_close_matches(word, list(known))
    return f" Did you mean {' or '.join(near)}?" if near else ""


def _plain(value: Any) -> Any:
    """With none of the driver's own types left in it."""
    match value:
        case Node() | dict():
            return {key: _plain(each) for key, each in value.items()}
        case Relationship():
            return {"type": value.type, "properties": _plain(dict(value))}
        case Path():
            steps = zip(value.nodes, value.relationships, strict=False)
            relationships = [_plain(step) | {"forward": step.start_node == node} for node, step in steps]
            return {"nodes": _plain(list(value.nodes)), "relationships": relationships}
        case Date() | Time() | DateTime() | Vector():
            return value.to_native()
        case Duration():
            return value.iso_format()
        case Point():
            return {"srid": value.srid, "coordinates": list(value)}
        case list():
            return [_plain(each) for each in value]
    return value
