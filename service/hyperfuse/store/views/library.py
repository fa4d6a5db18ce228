"""Run a library query: check its parameters, find the vertices that they name, and fit it to the graph."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

from hyperfuse.errors import NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import GraphSource
from hyperfuse.store.db.reports import Rows
from hyperfuse.store.views.values import plain
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.ids import checked_id, meanings
from hyperfuse_cypher.library import Parameter, Query, queries, vertex_check


def run_library_query(database: Database, name: str, parameters: Mapping[str, Any]) -> Rows:
    """Return the rows of the library query of this name. An integer parameter may be given as text."""
    query = _library_query(name)
    values = query.defaults | dict(parameters)
    _check_names(query, values)
    values = {each.name: _converted(each, values[each.name]) for each in query.parameters}
    text = query.text
    if values["hypergraph"] is not None:
        source = catalog.existing(database, values["hypergraph"]).source
        for each in query.parameters:
            if each.type == "vertex id":
                values[each.name] = _stored_id(database, source, values[each.name])
        text = _fitted(query, source)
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


def _fitted(query: Query, source: GraphSource) -> str:
    given = source.attachment
    return query.attached_text(given.vertex_label, given.vertex_key) if given else query.text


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


def _stored_id(database: Database, source: GraphSource, given: Any) -> Any:
    check = _fitted(vertex_check(), source)
    for id_ in meanings(given):
        if database.read(check, hypergraph=source.name, vertex=id_):
            return id_
    raise NotFoundError(f"There is no vertex {given!r} in hypergraph {source.name!r}.")


def _did_you_mean(word: str, known: Iterable[str]) -> str:
    near = get_close_matches(word, list(known))
    return f" Did you mean {' or '.join(near)}?" if near else ""
