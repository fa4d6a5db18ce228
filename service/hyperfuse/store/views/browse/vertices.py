"""Vertices by id, by search and by class, and what an id means when it was typed as text."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Literal

from hyperfuse.errors import NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.model import GraphSource, Kind
from hyperfuse.store.views.browse.frames import fusion_class
from hyperfuse.store.views.browse.items import Found, Vertex
from hyperfuse.store.views.browse.reader import Reader, Window, fitted, steadily
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.hypergraph import Id
from hyperfuse_core.limits import id_fault

IdType = Literal["text", "integer"]

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")


def search(reader: Reader, window: Window, text: str) -> Found[Vertex]:
    return reader.page(Vertex, "vertices", "search", window, search=text)


def members(reader: Reader, window: Window, key: str) -> Found[Vertex]:
    fusion_class(reader, key)
    return reader.page(Vertex, "vertices", "members", window, key=key, search="")


def look_up(database: Database, name: str, window: Window, typed: Sequence[str]) -> Found[Vertex]:
    """Finding a Vertex node shows that the hypergraph exists and is not attached: one statement will do."""
    catalog.check_name(name)
    ids = [id_ for text in dict.fromkeys(typed) for id_ in meanings(text)]

    def find(reader: Reader) -> Found[Vertex]:
        return reader.page(Vertex, "vertices", _by_ids(reader.source), window, ids=ids, search="")

    found = retried(partial(find, Reader(database, GraphSource(name))))
    return found if found.total else steadily(database, name, find)


def meanings(text: str, id_type: IdType | None = None) -> list[Id]:
    """The ids that are spelled like this.

    >>> meanings("7"), meanings("007"), meanings("7", "integer")
    (['7', 7], ['007'], [7])
    """
    as_text: list[Id] = [] if id_type == "integer" else [text]
    as_integer = [int(text)] if id_type != "text" and _INTEGER.fullmatch(text) else []
    return [id_ for id_ in (*as_text, *as_integer) if not id_fault(id_)]


def resolve(reader: Reader, kind: Kind, typed: Sequence[str], id_type: IdType | None) -> list[Id]:
    """The one vertex or hyperedge that each text names."""
    statement, noun = fitted(reader.source.kind(kind), "ids", _by_ids(reader.source)), kind.label.lower()
    candidates = {text: meanings(text, id_type) for text in typed}
    wanted = [id_ for ids in candidates.values() for id_ in ids]
    present = {row["id"] for row in reader.rows(statement, ids=wanted)}
    resolved = []
    for text, ids in candidates.items():
        found = [id_ for id_ in ids if id_ in present]
        if not found:
            raise NotFoundError(f"{reader.source.name!r} has no {noun} {brief(text)}.")
        if found[1:]:
            raise InputError(f"Both {text!r} and {text} are {noun} ids. Give the type: text or integer.")
        resolved += found
    return resolved


def _by_ids(source: GraphSource) -> str:
    return "attached_ids" if source.attached else "owned_ids"
