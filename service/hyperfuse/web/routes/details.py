"""One vertex or hyperedge, and the neighbourhood around it."""

from typing import Annotated

from fastapi import APIRouter, Query

from hyperfuse.store.db.model import HYPEREDGE, VERTEX
from hyperfuse.store.db.reports import Result
from hyperfuse.store.views.browse import details
from hyperfuse.store.views.browse.items import HyperedgeDetail, Neighbourhood, VertexDetail
from hyperfuse.store.views.browse.neighbourhood import (
    MAX_DEPTH,
    Reach,
    around_class,
    around_edge,
    around_vertex,
)
from hyperfuse.store.views.browse.reader import Reader
from hyperfuse.store.views.browse.vertices import resolve
from hyperfuse.web.context import MAX_LIMIT, EdgeSize, IdTypeOf, Limit, Name, Offset, Serving
from hyperfuse_core.errors import InputError

router = APIRouter(prefix="/hypergraphs/{name}")

NEIGHBOURS = 20


class PropertyNames(Result):
    items: list[str]


@router.get("/vertex", tags=["vertices"])
def get_vertex(
    service: Serving,
    name: Name,
    typed: Annotated[str, Query(alias="id", description="Its id, or else its name.")],
    id_type: IdTypeOf = None,
    limit: Limit = NEIGHBOURS,
) -> VertexDetail:
    """Its attributes, its classes, its first hyperedges and its closest neighbours."""
    return service.browse(
        name,
        lambda reader: details.vertex_detail(reader, resolve(reader, VERTEX, [typed], id_type)[0], limit),
    )


@router.get("/edge", tags=["hyperedges"])
def get_edge(
    service: Serving,
    name: Name,
    typed: Annotated[str, Query(alias="id")],
    id_type: IdTypeOf = None,
    limit: Limit = NEIGHBOURS,
) -> HyperedgeDetail:
    """Its attributes, its members with their classes, and the hyperedges that overlap it most."""
    return service.browse(
        name,
        lambda reader: details.edge_detail(reader, resolve(reader, HYPEREDGE, [typed], id_type)[0], limit),
    )


@router.get("/vertex-properties", tags=["vertices"])
def list_vertex_properties(service: Serving, name: Name) -> PropertyNames:
    """The properties of the first thousand vertices, to choose `nameProperty` from."""
    return PropertyNames(items=service.browse(name, details.vertex_properties))


@router.get("/neighbourhood", tags=["frames"])
def get_neighbourhood(
    service: Serving,
    name: Name,
    vertex: Annotated[str | None, Query(description="An id, or else a name.")] = None,
    edge: str | None = None,
    class_key: Annotated[str | None, Query(alias="class", max_length=200)] = None,
    id_type: IdTypeOf = None,
    edge_size: EdgeSize = None,
    depth: Annotated[int, Query(ge=1, le=MAX_DEPTH, description="How many steps to go out.")] = 1,
    most_edges: Annotated[int, Query(alias="maxEdges", ge=1, le=MAX_LIMIT)] = 30,
    offset: Offset = 0,
) -> Neighbourhood:
    """Hyperedges around one vertex, hyperedge or class. To expand it, ask again from one of its vertices."""
    if [vertex, edge, class_key].count(None) != 2:
        raise InputError("Give exactly one of `vertex`, `edge` and `class`.")
    reach = Reach(depth, most_edges, offset, edge_size)

    def read(reader: Reader) -> Neighbourhood:
        if vertex is not None:
            return around_vertex(reader, resolve(reader, VERTEX, [vertex], id_type)[0], reach)
        if edge is not None:
            return around_edge(reader, resolve(reader, HYPEREDGE, [edge], id_type)[0], reach)
        return around_class(reader, str(class_key), reach)

    return service.browse(name, read)
