"""Run a library query: check its parameters, find the vertices that they name, and fit it to the graph."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import partial
from typing import Any

from hyperfuse.errors import NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.model import VERTEX, GraphSource
from hyperfuse.store.db.reports import Rows
from hyperfuse.store.views.browse.reader import Reader
from hyperfuse.store.views.browse.vertices import existing_meanings, id_by_name
from hyperfuse.store.views.values import plain
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.ids import Id, checked_id, meanings
from hyperfuse_cypher import fill
from hyperfuse_cypher.library import Parameter, Query, queries

# The files run unchanged in any client, so they spell out what other statements have as a slot.
_SLOT_OF_PHRASE = {
    "v[coalesce(h.vertexKey, 'id')]": "<<vertexId(v)>>",
    "coalesce(v[h.nameProperty], v.name, v.label, v.title)": "<<vertexName(v)>>",
    "edge[coalesce(h.edgeKey, 'id')]": "<<edgeId(edge)>>",
}
_OWN_VERTEX = (
    "MATCH ({0}:Vertex {{hypergraph: $hypergraph, id: ${1}}}) USING INDEX SEEK {0}:Vertex(hypergraph, id)"
)
_ATTACHED_VERTEX = "MATCH ({0}) WHERE elementId({0}) = ${1}"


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
        text = _fitted(text, reader.source, vertices)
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


def _fitted(text: str, source: GraphSource, vertices: list[str]) -> str:
    """Return a query's text with the keys and name property of this hypergraph.

    A parameter in `vertices` finds the node whose variable is its first letter.
    """
    for phrase, slot in _SLOT_OF_PHRASE.items():
        text = text.replace(phrase, slot)
    for name in vertices if source.attached else ():
        text = text.replace(_OWN_VERTEX.format(name[0], name), _ATTACHED_VERTEX.format(name[0], name))
    return fill(text, **source.slots)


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
    """Return the id of the vertex with this id, or its twin of the other type, or this name.

    In an attached graph it is the element id.
    """
    ids = existing_meanings(reader, VERTEX, [given])[given][:1] or [id_by_name(reader, str(given))]
    if reader.source.attached:
        ids = [row["ref"] for row in reader.rows(reader.text_for_ids("ids", ids), ids=ids)] or ids
    return ids[0]


def _did_you_mean(word: str, known: Iterable[str]) -> str:
    near = get_close_matches(word, list(known))
    return f" Did you mean {' or '.join(near)}?" if near else ""
