"""Finding vertices."""

from collections.abc import Sequence
from typing import Annotated

from fastapi import APIRouter, Query, Response

from hyperfuse.store.views.browse import vertices as browse_vertices
from hyperfuse.store.views.browse.items import Found, Vertex
from hyperfuse.store.views.browse.reader import Window
from hyperfuse.web.context import DEFAULT_LIMIT, Limit, Name, Offset, Serving
from hyperfuse_core.errors import InputError

router = APIRouter(prefix="/hypergraphs/{name}", tags=["vertices"])


@router.get("/vertices", response_model=Found[Vertex])
def list_vertices(
    service: Serving,
    name: Name,
    ids: Annotated[
        Sequence[str], Query(alias="id", description='Exactly these. 1 finds both 1 and "1".')
    ] = (),
    search: Annotated[str, Query(description="Part of an id or a name, whatever its case and accents.")] = "",
    exact: Annotated[str | None, Query(alias="name", description="Exactly this name.")] = None,
    offset: Offset = 0,
    limit: Limit = DEFAULT_LIMIT,
) -> Response:
    """Vertices with their classes: by id, by name, by search, or all of them."""
    if bool(ids) + bool(search) + (exact is not None) > 1:
        raise InputError("Give only one of `id`, `name` and `search`.")
    window = Window(offset, limit)
    if ids:
        found = browse_vertices.look_up(service.database, name, window, ids)
    elif exact is not None:
        found = service.browse(name, lambda reader: browse_vertices.with_name(reader, window, exact))
    else:
        found = service.browse(name, lambda reader: browse_vertices.search(reader, window, search))
    # FastAPI would validate a model again, on a second trip to the thread pool.
    return Response(found.model_dump_json(), media_type="application/json")
