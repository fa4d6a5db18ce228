"""Vertices with their classes, and the vertex or hyperedge that a typed id or name stands for."""

from collections.abc import Collection, Iterable, Sequence
from functools import partial

from hyperfuse.errors import NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.model import VERTEX, GraphSource, Kind
from hyperfuse.store.views.browse.items import Found, NamedNode, Vertex
from hyperfuse.store.views.browse.reader import Reader, Window, read_without_waiting
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.ids import Id, IdType, meanings
from hyperfuse_core.limits import id_fault

_NAMESAKES_SHOWN = 5


def search(reader: Reader, window: Window, text: str) -> Found[Vertex]:
    return reader.page(Vertex.model_validate, reader.text("vertices", "search"), window, search=text)


def with_name(reader: Reader, window: Window, name: str) -> Found[Vertex]:
    return reader.page(Vertex.model_validate, reader.text("vertices", "name"), window, name=name, search="")


def in_class(reader: Reader, window: Window, key: str) -> Found[Vertex]:
    return reader.page(Vertex.model_validate, reader.text("vertices", "members"), window, key=key, search="")


def with_ids(reader: Reader, window: Window, ids: Sequence[Id]) -> Found[Vertex]:
    return reader.page(
        Vertex.model_validate, reader.text_for_ids("vertices", ids), window, ids=ids, search=""
    )


def in_layers(reader: Reader, ids: Sequence[Id], edge_sizes: Collection[int]) -> list[Vertex]:
    """Return these vertices, each with its classes at the given edge sizes only."""
    vertices = with_ids(reader, Window(0, len(ids) + 1), ids).items
    for vertex in vertices:
        vertex.classes = [each for each in vertex.classes if each.edge_size in edge_sizes]
    return vertices


def look_up(database: Database, name: str, window: Window, typed: Sequence[str]) -> Found[Vertex]:
    """Return the vertices that typed ids may mean, with a single statement in the usual case."""
    catalog.check_name(name)
    ids = [id_ for text in dict.fromkeys(typed) for id_ in _storable_meanings(text)]
    # Finding a Vertex node shows that the hypergraph exists and is not attached, so its header is not read.
    loaded = Reader(database, GraphSource(name))
    page = partial(loaded.page, Vertex.model_validate, loaded.text("vertices", "owned_ids"), window)
    found = retried(partial(page, ids=ids, search=""))
    return (
        found
        if found.total
        else read_without_waiting(database, name, lambda each: with_ids(each, window, ids))
    )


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


def _storable_meanings(given: Id, id_type: IdType | None = None) -> list[Id]:
    return [id_ for id_ in meanings(given, id_type) if not id_fault(id_)]
