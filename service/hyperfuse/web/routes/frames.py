"""Frames and fusion classes."""

from typing import Annotated

from fastapi import APIRouter, Query

from hyperfuse.store.views.browse import frames as browse_frames
from hyperfuse.store.views.browse import vertices as browse_vertices
from hyperfuse.store.views.browse.items import ClassSizes, Found, FrameInfo, FramePart, FusionClass, Vertex
from hyperfuse.store.views.browse.reader import Window
from hyperfuse.web.context import DEFAULT_LIMIT, MAX_LIMIT, EdgeSize, Key, Limit, Name, Offset, Serving

router = APIRouter(prefix="/hypergraphs/{name}", tags=["frames"])


@router.get("/frames")
def list_frames(
    service: Serving,
    name: Name,
    edge_size: EdgeSize = None,
    stable: bool | None = None,
    offset: Offset = 0,
    limit: Limit = DEFAULT_LIMIT,
) -> Found[FrameInfo]:
    """Those with the most hyperedges first. A frame that is being written is left out until it is whole."""
    window = Window(offset, limit)
    return service.browse(name, lambda reader: browse_frames.frames(reader, window, edge_size, stable))


@router.get("/frames/{key}")
def get_frame(
    service: Serving,
    name: Name,
    key: Key,
    most_frame_edges: Annotated[int, Query(alias="maxFrameEdges", ge=0, le=MAX_LIMIT)] = DEFAULT_LIMIT,
    most_edges: Annotated[int, Query(alias="maxEdges", ge=0, le=MAX_LIMIT)] = 2 * DEFAULT_LIMIT,
) -> FramePart:
    """Its heaviest frame edges with their classes, and hyperedges that map to those with their vertices."""
    return service.browse(
        name, lambda reader: browse_frames.frame_part(reader, key, most_frame_edges, most_edges)
    )


@router.get("/classes")
def list_classes(
    service: Serving,
    name: Name,
    frame: Annotated[
        str | None, Query(max_length=200, description="Only those of the frame with this key.")
    ] = None,
    offset: Offset = 0,
    limit: Limit = DEFAULT_LIMIT,
) -> Found[FusionClass]:
    """The largest first."""
    return service.browse(name, lambda reader: browse_frames.classes(reader, Window(offset, limit), frame))


@router.get("/classes/{key}")
def get_class(service: Serving, name: Name, key: Key) -> FusionClass:
    """Its size, its frame and its first few members."""
    return service.browse(name, lambda reader: browse_frames.fusion_class(reader, key))


@router.get("/classes/{key}/members")
def list_members(
    service: Serving, name: Name, key: Key, offset: Offset = 0, limit: Limit = DEFAULT_LIMIT
) -> Found[Vertex]:
    """The vertices of one class."""
    return service.browse(name, lambda reader: browse_vertices.members(reader, Window(offset, limit), key))


@router.get("/class-sizes")
def get_class_sizes(service: Serving, name: Name) -> ClassSizes:
    """How many classes there are of each size."""
    return service.browse(name, browse_frames.class_sizes)
