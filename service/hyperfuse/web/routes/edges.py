"""Reading and editing hyperedges. An edit is stored before the answer, and recomputed just after."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import ConfigDict, Field

from hyperfuse.store.db.model import HYPEREDGE
from hyperfuse.store.db.reports import Result
from hyperfuse.store.views.browse import edges as browse_edges
from hyperfuse.store.views.browse.items import Found, Hyperedge, Id
from hyperfuse.store.views.browse.reader import Window
from hyperfuse.store.views.browse.vertices import resolve
from hyperfuse.web.context import DEFAULT_LIMIT, HEAVY, IdTypeOf, Limit, Name, Offset, Serving
from hyperfuse_core.errors import InputError
from hyperfuse_core.hypergraph import Hypergraph

router = APIRouter(prefix="/hypergraphs/{name}/edges", tags=["hyperedges"])


class NewEdge(Result):
    model_config = ConfigDict(extra="forbid")

    id: Id | None = Field(None, description="If absent, the next free integer.")
    members: list[Id] = Field(description="A vertex named twice counts twice. New vertices are created.")


class NewEdges(Result):
    model_config = ConfigDict(
        extra="forbid", json_schema_extra={"examples": [{"edges": [{"members": ["u", "y", "z"]}]}]}
    )

    edges: list[NewEdge] = Field(min_length=1, description="Give an id to all of them, or to none.")


class Edited(Result):
    ids: list[Id] = Field(description="Of the hyperedges that were added or removed.")


@router.get("")
def list_edges(
    service: Serving, name: Name, offset: Offset = 0, limit: Limit = DEFAULT_LIMIT
) -> Found[Hyperedge]:
    """The hyperedges with their members, in order of id."""
    return service.browse(name, lambda reader: browse_edges.edges(reader, Window(offset, limit)))


@router.post("", status_code=201, dependencies=HEAVY)
def add_edges(service: Serving, name: Name, body: NewEdges) -> Edited:
    """Add all of them or none, and start a recompute."""
    ids = service.store.add_edges(name, _hypergraph(body.edges), recompute=False)
    service.watcher.nudge(name)
    return Edited(ids=ids)


@router.delete("", dependencies=HEAVY)
def remove_edges(
    service: Serving,
    name: Name,
    typed: Annotated[list[str], Query(alias="id", min_length=1)],
    id_type: IdTypeOf = None,
) -> Edited:
    """Remove all of them or none, and start a recompute. Their vertices stay."""
    ids = service.browse(name, lambda reader: resolve(reader, HYPEREDGE, typed, id_type))
    service.store.remove_edges(name, ids, recompute=False)
    service.watcher.nudge(name)
    return Edited(ids=ids)


def _hypergraph(edges: list[NewEdge]) -> Hypergraph:
    named = {edge.id: edge.members for edge in edges if edge.id is not None}
    if named and len(named) < len(edges):
        raise InputError("Give each hyperedge an id of its own, or give none an id.")
    return Hypergraph.from_edges(named or [edge.members for edge in edges])
