"""Hyperedges, by page and by id."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from hyperfuse.errors import BadDataError
from hyperfuse.store.db.database import Row
from hyperfuse.store.db.model import HYPEREDGE
from hyperfuse.store.snapshot.tables import index_of
from hyperfuse.store.views.browse.items import Found, FrameEdge, Hyperedge
from hyperfuse.store.views.browse.reader import Reader, Window
from hyperfuse_core.errors import brief
from hyperfuse_core.ids import Id, id_key
from hyperfuse_core.limits import MAX_MULTIPLICITY


def edges(reader: Reader, window: Window) -> Found[Hyperedge]:
    return reader.page(partial(_hyperedge, reader), "edges", {"match": reader.text("match_edges")}, window)


def edges_by_id(reader: Reader, ids: Sequence[Id]) -> Found[Hyperedge]:
    """Return the hyperedges in the order of `ids`, without any that no longer exists."""
    slots, position = {"match": reader.match_ids(ids, HYPEREDGE, "n")}, index_of(ids)
    found = reader.page(partial(_hyperedge, reader), "edges", slots, Window(0, len(ids) + 1), ids=ids)
    found.items.sort(key=lambda edge: position.get(edge.id, 0))
    return found


def subgraph_cypher(reader: Reader, hyperedges: Sequence[Hyperedge]) -> str:
    """Return a statement whose rows are the memberships of these hyperedges."""
    ids = [edge.id for edge in hyperedges]
    return reader.cypher(reader.text_for_ids("subgraph", ids, HYPEREDGE, "n"), ids=ids)


def frame_edges_of(reader: Reader, hyperedges: Sequence[Hyperedge]) -> list[FrameEdge]:
    """Return the frame edges that these hyperedges map to."""
    keys = list(dict.fromkeys(edge.frame_edge for edge in hyperedges if edge.frame_edge))
    return list(map(frame_edge, reader.rows(reader.text("frame_edges_by_key"), keys=keys)))


def frame_edge(row: Row) -> FrameEdge:
    return FrameEdge.model_validate(row | {"classes": _repeated(row["members"])})


def members_of(hyperedges: Sequence[Hyperedge]) -> list[Id]:
    """Return each member of the hyperedges once, in the order in which they first appear."""
    return list(dict.fromkeys(id_ for edge in hyperedges for id_ in edge.members))


def _hyperedge(reader: Reader, row: Row) -> Hyperedge:
    members = _repeated(row["members"])
    if reader.source.distinct:
        members = list(dict.fromkeys(members))
    return Hyperedge.model_validate(row | {"members": members})


def _repeated(members: list[Row]) -> list[Any]:
    """Return each member's id as often as its counts add up to: integers in order, and then text."""
    ids = []
    for id_, count in ((member["id"], count) for member in members for count in member["counts"]):
        if type(id_) not in (str, int) or type(count) is not int or not 1 <= count <= MAX_MULTIPLICITY:
            raise BadDataError(
                f"A membership has the id {brief(id_)} and the count {brief(count)}. An id is text or an"
                f" integer, and a count an integer from 1 to {MAX_MULTIPLICITY:,}."
            )
        ids += [id_] * count
    return sorted(ids, key=id_key)
