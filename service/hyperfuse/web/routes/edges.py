"""Reading and editing hyperedges. An edit is stored before the answer, and recomputed just after."""

from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Query
from fastapi.concurrency import run_in_threadpool
from pydantic import ConfigDict, Field

from hyperfuse.errors import BusyError
from hyperfuse.store.db.model import HYPEREDGE
from hyperfuse.store.db.reports import Result
from hyperfuse.store.views.browse import edges as browse_edges
from hyperfuse.store.views.browse.items import Found, Hyperedge, Id
from hyperfuse.store.views.browse.vertices import resolve
from hyperfuse.web.context import IdTypeOf, Name, Paging, Service, Serving, Wait
from hyperfuse_core.errors import HyperfuseError, InputError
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
def list_edges(service: Serving, name: Name, window: Paging) -> Found[Hyperedge]:
    """The hyperedges with their members, in order of id."""
    return service.browse(name, lambda reader: browse_edges.edges(reader, window))


@router.post("", status_code=201)
async def add_edges(service: Serving, name: Name, body: NewEdges, wait: Wait = 0) -> Edited:
    """Add all of them or none. The frames follow."""
    return await _edit(
        service, name, wait, lambda: service.store.add_edges(name, _hypergraph(body.edges), recompute=False)
    )


@router.delete("")
async def remove_edges(
    service: Serving,
    name: Name,
    typed: Annotated[list[str], Query(alias="id", min_length=1)],
    id_type: IdTypeOf = None,
    wait: Wait = 0,
) -> Edited:
    """Remove all of them or none. Their vertices stay, and the frames follow."""

    def remove() -> list[Id]:
        ids = service.browse(name, lambda reader: resolve(reader, HYPEREDGE, typed, id_type))
        service.store.remove_edges(name, ids, recompute=False)
        return ids

    return await _edit(service, name, wait, remove)


async def _edit(service: Service, name: str, wait: float, edit: Callable[[], list[Id]]) -> Edited:
    async with service.heavy_turns:
        try:
            ids = await run_in_threadpool(edit)
        except BusyError as error:
            raise type(error)(f"The edit was not stored. {error}") from error
    service.watcher.nudge(name)
    try:
        await service.wait(name, wait)
    except HyperfuseError as error:
        raise type(error)(f"The edit was stored, so do not send it again. {error}") from error
    return Edited(ids=ids)


def _hypergraph(edges: list[NewEdge]) -> Hypergraph:
    named = {edge.id: edge.members for edge in edges if edge.id is not None}
    if named and len(named) < len(edges):
        raise InputError("Give each hyperedge an id of its own, or give none an id.")
    return Hypergraph.from_edges(named or [edge.members for edge in edges])
