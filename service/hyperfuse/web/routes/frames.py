"""Frames and fusion classes."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response

from hyperfuse.store.views.browse import frames as browse_frames
from hyperfuse.store.views.browse.frames import FUSED, SAMPLE, ClassFilter
from hyperfuse.store.views.browse.items import ClassSizes, Found, FrameInfo, FramePart, FusionClass, Vertex
from hyperfuse.store.views.classes import CSV_COLUMNS, classes_with_members, csv_rows
from hyperfuse.web.context import DEFAULT_LIMIT, MAX_LIMIT, EdgeSize, Key, Name, Paging, Serving, UtcTime
from hyperfuse.web.downloads import ALSO_CSV, JsonOrCsv, csv_download

router = APIRouter(prefix="/hypergraphs/{name}", tags=["frames"])


@router.get("/frames")
def list_frames(
    service: Serving, name: Name, window: Paging, edge_size: EdgeSize = None, stable: bool | None = None
) -> Found[FrameInfo]:
    """Those with the most hyperedges first. A frame that is being written is left out until it is whole."""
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


@router.get("/classes", response_model=Found[FusionClass], responses=ALSO_CSV)
def list_classes(
    service: Serving,
    name: Name,
    window: Paging,
    kind: Annotated[
        Literal["fused", "outliers"] | None,
        Query(description="Only those of two or more vertices, or only those that hold the outliers."),
    ] = None,
    frame: Annotated[
        str | None, Query(max_length=200, description="Only those of the frame with this key.")
    ] = None,
    edge_size: EdgeSize = None,
    since: Annotated[
        UtcTime | None,
        Query(description="Only those whose members changed since. With no offset, it is UTC."),
    ] = None,
    sample: Annotated[int, Query(ge=0, le=100, description="How many members to give with each.")] = SAMPLE,
    format: JsonOrCsv = "json",
) -> Found[FusionClass] | Response:
    """The largest first. CSV has a row for every member of every such class, and is not paged."""
    if kind == "outliers":
        wanted = service.findings.get(service.database, name).outliers
    else:
        wanted = FUSED if kind == "fused" else ClassFilter()
    wanted = wanted.at_edge_size(edge_size)._replace(frame=frame, changed_since=since)
    if format == "csv":
        whole = service.browse(name, lambda reader: classes_with_members(reader, wanted))
        return csv_download(f"{name}-{kind or 'classes'}", CSV_COLUMNS, csv_rows(whole))
    return service.browse(name, lambda reader: browse_frames.classes(reader, window, wanted, sample))


@router.get("/classes/{key}")
def get_class(service: Serving, name: Name, key: Key) -> FusionClass:
    """Its size, its frame and its first few members."""
    return service.browse(name, lambda reader: browse_frames.fusion_class(reader, key))


@router.get("/classes/{key}/members")
def list_members(service: Serving, name: Name, key: Key, window: Paging) -> Found[Vertex]:
    """The vertices of one class."""
    return service.browse(name, lambda reader: browse_frames.members(reader, window, key))


@router.get("/class-sizes")
def get_class_sizes(service: Serving, name: Name, edge_size: EdgeSize = None) -> ClassSizes:
    """How many classes there are of each size."""
    wanted = ClassFilter().at_edge_size(edge_size)
    return service.browse(name, lambda reader: browse_frames.class_sizes(reader, wanted))
