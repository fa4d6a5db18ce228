"""Vertices with their classes, and the vertex or hyperedge that a typed id or name stands for."""

import unicodedata
from collections.abc import Collection, Iterable, Sequence
from functools import partial
from typing import Any

from hyperfuse.errors import NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.model import VERTEX, GraphSource, Kind
from hyperfuse.store.views.browse.items import Found, NamedNode, Vertex
from hyperfuse.store.views.browse.reader import Reader, Window, filters, read_without_waiting
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.ids import Id, IdType, meanings
from hyperfuse_core.limits import id_fault

_NAMESAKES_SHOWN = 5
_LONGEST_PATTERN = 200  # letters; Neo4j needs stack for each
_STROKED = {"d": "đ", "h": "ħ", "i": "ı", "l": "ł", "o": "ø"}  # noqa: RUF001 - Unicode gives these no base letter


def search(reader: Reader, window: Window, text: str) -> Found[Vertex]:
    text = text.strip()
    return _page(reader, reader.text("match_search"), window, search=text, pattern=_ignoring_accents(text))


def with_name(reader: Reader, window: Window, name: str) -> Found[Vertex]:
    return _page(reader, reader.text("match_name"), window, name=name)


def in_class(reader: Reader, window: Window, key: str) -> Found[Vertex]:
    return _page(reader, reader.text("match_members"), window, key=key)


def with_ids(reader: Reader, window: Window, ids: Sequence[Id]) -> Found[Vertex]:
    return _page(reader, reader.match_ids(ids), window, ids=ids)


def in_layers(reader: Reader, ids: Sequence[Id], edge_sizes: Collection[int]) -> Found[Vertex]:
    """Return these vertices, each with its classes at the given edge sizes only."""
    return _page(reader, reader.match_ids(ids), Window(0, len(ids) + 1), ids=ids, edgeSizes=list(edge_sizes))


def look_up(database: Database, name: str, window: Window, typed: Sequence[str]) -> Found[Vertex]:
    """Return the vertices that typed ids may mean, with a single statement in the usual case."""
    catalog.check_name(name)
    ids = [id_ for text in dict.fromkeys(typed) for id_ in _storable_meanings(text)]
    # Finding a Vertex node shows that the hypergraph exists and is not attached, so its header is not read.
    loaded = Reader(database, GraphSource(name))
    found = retried(partial(_page, loaded, loaded.text("match_owned_ids"), window, ids=ids))
    if found.total:
        return found
    return read_without_waiting(database, name, lambda reader: with_ids(reader, window, ids))


def names(reader: Reader, ids: Iterable[Id]) -> list[NamedNode]:
    """Return those of the vertices that exist and have a name."""
    wanted = list(dict.fromkeys(ids))
    rows = reader.rows(reader.text_for_ids("ids", wanted), ids=wanted) if wanted else []
    return [NamedNode.model_validate(row) for row in rows if row["name"] is not None]


def resolve(reader: Reader, kind: Kind, typed: Sequence[str], id_type: IdType | None) -> list[Id]:
    """Return the id of the one vertex or hyperedge that each text stands for. A vertex may go by its name."""
    noun, resolved = kind.label.lower(), []
    for text, ids in existing_meanings(reader, kind, typed, id_type).items():
        if ids[1:]:
            raise InputError(f"Both {text!r} and {text} are {noun} ids. Give the type: text or integer.")
        if not ids and kind is not VERTEX:
            raise NotFoundError(f"{reader.source.name!r} has no {noun} {brief(text)}.")
        resolved.append(ids[0] if ids else id_by_name(reader, str(text)))
    return resolved


def existing_meanings(
    reader: Reader, kind: Kind, typed: Sequence[Id], id_type: IdType | None = None
) -> dict[Id, list[Id]]:
    """Return, for each typed id, the stored ids that it may mean, best first."""
    candidates = {given: _storable_meanings(given, id_type) for given in typed}
    wanted = [id_ for ids in candidates.values() for id_ in ids]
    present = {row["id"] for row in reader.rows(reader.text_for_ids("ids", wanted, kind), ids=wanted)}
    return {given: [id_ for id_ in ids if id_ in present] for given, ids in candidates.items()}


def id_by_name(reader: Reader, name: str) -> Id:
    """Return the id of the only vertex with this name."""
    found = None if id_fault(name) else with_name(reader, Window(0, _NAMESAKES_SHOWN), name)
    if found is None or not found.items:
        raise NotFoundError(f"{reader.source.name!r} has no vertex {brief(name)}, by id or by name.")
    if found.total > 1:
        ids = ", ".join(brief(vertex.id) for vertex in found.items)
        raise InputError(f"{found.total:,} vertices are named {brief(name)}. Give an id, such as {ids}.")
    return found.items[0].id


def _page(reader: Reader, match: str, window: Window, **given: Any) -> Found[Vertex]:
    slots = {"match": match, "wantedFrame": filters({"f.edgeSize IN $edgeSizes": given.get("edgeSizes")})}
    return reader.page(Vertex.model_validate, "vertices", slots, window, **({"search": ""} | given))


def _ignoring_accents(text: str) -> str | None:
    """Return a Java regular expression that finds the text's letters in NFKD text, with any marks on them."""
    decomposed = unicodedata.normalize("NFKD", text.lower())
    letters = [each for each in decomposed if not unicodedata.combining(each)]
    if not 0 < len(letters) <= _LONGEST_PATTERN:
        return None
    choices = (
        each + _STROKED.get(each, "") if each.isalnum() else f"\\x{{{ord(each):x}}}" for each in letters
    )
    return "(?isu).*" + "".join(f"[{each}]\\p{{M}}*" for each in choices) + ".*"


def _storable_meanings(given: Id, id_type: IdType | None = None) -> list[Id]:
    return [id_ for id_ in meanings(given, id_type) if not id_fault(id_)]
