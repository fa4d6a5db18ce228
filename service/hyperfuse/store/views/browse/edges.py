"""Hyperedges, a page at a time."""

from typing import Any

from hyperfuse.errors import BadDataError
from hyperfuse.store.db.database import Row
from hyperfuse.store.views.browse.items import Found, Hyperedge
from hyperfuse.store.views.browse.reader import Reader, Window
from hyperfuse_core.hypergraph import id_key
from hyperfuse_core.limits import MAX_MULTIPLICITY


def edges(reader: Reader, window: Window) -> Found[Hyperedge]:
    source = reader.source
    text = source.membership_statement("browse/edges")
    parameters = {"attached": source.attached, **window._asdict()}
    return Found(
        items=list(map(hyperedge, reader.rows(text, **parameters))),
        total=reader.rows(source.membership_statement("browse/edge_count"))[0]["total"],
        cypher=reader.cypher(text, **parameters),
        **window._asdict(),
    )


def hyperedge(row: Row) -> Hyperedge:
    return Hyperedge(id=row["id"], members=repeated(row["members"]), frame_edge=row["frameEdge"])


def repeated(members: list[Row]) -> list[Any]:
    """Each member's id as often as its count: integers in order, and then text."""
    for member in members:
        id_, count = member["id"], member["count"]
        if type(id_) not in (str, int) or type(count) is not int or not 1 <= count <= MAX_MULTIPLICITY:
            raise BadDataError(
                f"A membership has the id {id_!r} and the count {count!r}. An id is text or an integer,"
                f" and a count an integer from 1 to {MAX_MULTIPLICITY:,}."
            )
    return sorted((member["id"] for member in members for _ in range(member["count"])), key=id_key)
