"""Run a library query: check its parameters, find the vertices that they name, and fit it to the graph."""

import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import partial
from typing import Any

from hyperfuse.errors import NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource
from hyperfuse.store.db.reports import Rows
from hyperfuse.store.views.browse.reader import Reader
from hyperfuse.store.views.browse.vertices import existing_meanings, id_by_name
from hyperfuse.store.views.values import plain
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.ids import Id, checked_id, meanings
from hyperfuse_cypher.library import Parameter, Query, queries

# The files run unchanged in any client, so they have no slots. These phrases depend on the graph.
_PHRASE = re.compile(
    r"MATCH \((?P<vertex>\w+):Vertex \{hypergraph: \$hypergraph, id: (?P<parameter>\$\w+)\}\) USING INDEX .+"
    r"|(?P<keyed>\w+)\[coalesce\(h\.(?P<key>vertexKey|edgeKey), 'id'\)\]"
    r"|coalesce\((?P<named>\w+)\[h\.nameProperty\], (?P=named)\.name, (?P=named)\.label\)"
)
_IDS = re.compile(r"(`[^`]*`)|\$ids\b")  # the parameter, but not within a quoted name


def run_library_query(database: Database, name: str, parameters: Mapping[str, Any]) -> Rows:
    """Return the rows of the library query of this name. An integer parameter may be given as text."""
    query = _library_query(name)
    values = query.defaults | dict(parameters)
    _check_names(query, values)
    values = {each.name: _converted(each, values[each.name]) for each in query.parameters}
    text = query.text
    if values["hypergraph"] is not None:
        reader = Reader(database, catalog.existing(database, values["hypergraph"]).source)
        vertices = [each.name for each in query.parameters if each.type == "vertex id"]
        values |= {name: _stored_id(reader, values[name]) for name in vertices}
        text = _fitted(text, reader.source, values)
    return retried(partial(_rows, database, text, values))


def _rows(database: Database, text: str, values: dict[str, Any]) -> Rows:
    with database.explained(), database.session(write=False) as session:
        result = session.run(text, values)
        rows = Rows(plain(dict(record)) for record in result)
        rows.columns = list(result.keys())
    return rows


def _library_query(name: str) -> Query:
    library = queries()
    if name not in library:
        hint = _did_you_mean(name, library) or f" The library has {', '.join(library)}."
        raise NotFoundError(f"There is no library query {brief(name)}.{hint}")
    return library[name]


def _fitted(text: str, source: GraphSource, values: Mapping[str, Any]) -> str:
    """Return a query's text with the labels, keys and name property of this hypergraph."""
    vertex = source.kind(VERTEX)

    def replacement(phrase: re.Match[str]) -> str:
        if phrase["named"]:
            return vertex.name_of(phrase["named"])
        if phrase["keyed"]:
            return (vertex if phrase["key"] == "vertexKey" else source.kind(HYPEREDGE)).id_of(phrase["keyed"])
        if not source.attached:
            return phrase[0]
        node, parameter = phrase["vertex"], phrase["parameter"]
        match = _IDS.sub(
            lambda name: name[1] or f"[{parameter}]", vertex.match_ids(node, [values[parameter[1:]]])
        )
        return f"CALL () {{ {match} RETURN {node} }}"

    return _PHRASE.sub(replacement, text)


def _check_names(query: Query, values: Mapping[str, Any]) -> None:
    names = [each.name for each in query.parameters]
    if unknown := [name for name in values if name not in names]:
        hint = _did_you_mean(unknown[0], names) or f" It takes {', '.join(names)}."
        raise InputError(f"The query {query.name} has no parameter {brief(unknown[0])}.{hint}")
    if missing := [each for each in query.parameters if each.name not in values]:
        needs = " and ".join(f"the parameter {each.name} ({each.description})" for each in missing)
        raise InputError(f"The query {query.name} needs {needs}.")


def _converted(parameter: Parameter, value: Any) -> Any:
    if parameter.type == "integer":
        numbers = meanings(str(value), "integer")
        if not numbers or int(numbers[0]) < 0:
            raise InputError(
                f"The parameter {parameter.name} must be a whole number, 0 or more, not {brief(value)}."
            )
        return numbers[0]
    if parameter.type == "vertex id":
        return checked_id(value)
    if isinstance(value, str):
        return str(value)
    if parameter.required or value is not None:
        raise InputError(f"The parameter {parameter.name} must be text, not {brief(value)}.")
    return None


def _stored_id(reader: Reader, given: Id) -> Id:
    """Return the id as given if it exists, else its twin of the other type, else the id with this name."""
    ids = existing_meanings(reader, VERTEX, [given])[given]
    return ids[0] if ids else id_by_name(reader, str(given))


def _did_you_mean(word: str, known: Iterable[str]) -> str:
    near = get_close_matches(word, list(known))
    return f" Did you mean {' or '.join(near)}?" if near else ""
