"""Files in, and files out."""

import re
from itertools import islice
from typing import Annotated, Literal
from urllib.parse import quote

from fastapi import APIRouter, File, Query, Response
from pydantic import Field

from hyperfuse.store.db.reports import Result
from hyperfuse.store.views.browse.items import Id
from hyperfuse.web.context import HEAVY, Name, Serving
from hyperfuse.web.uploads import FileForm, LoadForm, Reading, naming_fields
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.write import to_bytes

router = APIRouter(tags=["files"], dependencies=HEAVY)

PREVIEW_EDGES = 5

Format = Literal["hif", "edgelist", "csv", "tsv", "xlsx", "parquet"]
_ENDING_AND_TYPE = {
    "hif": ("hif.json", "application/json"),
    "edgelist": ("txt", "text/plain"),
    "csv": ("csv", "text/csv"),
    "tsv": ("tsv", "text/tab-separated-values"),
    "xlsx": ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "parquet": ("parquet", "application/vnd.apache.parquet"),
}


class FileSummary(Result):
    """The counts are the file's own."""

    vertex_count: int
    edge_count: int
    reading: Reading


class Uploaded(FileSummary):
    name: str
    load_millis: int


class PreviewEdge(Result):
    id: Id
    members: list[Id]


class Preview(FileSummary):
    edges: list[PreviewEdge] = Field(description="The first few.")


@router.post("/hypergraphs", status_code=201)
def upload(service: Serving, form: Annotated[LoadForm, File()], response: Response) -> Uploaded:
    """Store a file as a hypergraph, all or nothing, and start a recompute."""
    if form.name in (".", ".."):
        raise InputError(f"Clients drop {form.name!r} from a URL, so choose another name.")
    hypergraph, reading = form.read()
    with naming_fields():
        loaded = service.store.load(
            form.name,
            hypergraph,
            append=form.mode == "append",
            replace=form.mode == "replace",
            min_size=form.min_size,
            recompute=False,
        )
    service.watcher.nudge(form.name)
    response.headers["Location"] = f"hypergraphs/{quote(form.name, safe='')}"
    return Uploaded(reading=reading, **loaded.model_dump(exclude={"run"}))


@router.post("/preview")
def preview(form: Annotated[FileForm, File()]) -> Preview:
    """Say how a file would be read, and store nothing."""
    hypergraph, reading = form.read()
    return Preview(
        vertex_count=hypergraph.vertex_count,
        edge_count=hypergraph.edge_count,
        reading=reading,
        edges=[
            PreviewEdge(id=id_, members=members) for id_, members in islice(hypergraph.edges(), PREVIEW_EDGES)
        ],
    )


@router.get(
    "/hypergraphs/{name}/export",
    response_class=Response,
    responses={200: {"content": {media_type: {} for _, media_type in _ENDING_AND_TYPE.values()}}},
)
def export(
    service: Serving,
    name: Name,
    format: Format = "hif",
    frames: Annotated[bool, Query(description="The frames, and not the hypergraph.")] = False,
) -> Response:
    """The file that `hyperfuse export` writes. Only HIF keeps every id and attribute."""
    content = to_bytes(service.store.frames(name) if frames else service.store.read(name), format)
    ending, media_type = _ENDING_AND_TYPE[format]
    disposition = _attachment(f"{name}{'-frames' if frames else ''}.{ending}")
    return Response(content, media_type=media_type, headers={"Content-Disposition": disposition})


def _attachment(name: str) -> str:
    """A file name with no folder in it, in ASCII for old clients and in full for the rest."""
    full = re.sub(r"[/\\]|^\.", "_", name)
    plain = re.sub(r"[^A-Za-z0-9._-]", "_", full)
    return f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(full, safe='')}"
