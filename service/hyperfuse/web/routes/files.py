"""Upload a file as a hypergraph, and export one."""

from typing import Annotated, Literal
from urllib.parse import quote

from fastapi import APIRouter, File, Query, Response

from hyperfuse.store.db.reports import Changed, Result
from hyperfuse.store.engine import settings_to_record
from hyperfuse.store.store import engine_of
from hyperfuse.web.context import HEAVY, Name, Serving
from hyperfuse.web.downloads import download
from hyperfuse.web.notes import note
from hyperfuse.web.uploads import LoadForm, ReadingReport
from hyperfuse_core.errors import InputError
from hyperfuse_core.export.write import to_bytes

router = APIRouter(tags=["files"], dependencies=HEAVY)

ExportFormat = Literal["hif", "edgelist", "csv", "tsv", "xlsx", "parquet"]
_ENDING_AND_TYPE = {
    "hif": ("hif.json", "application/json"),
    "edgelist": ("txt", "text/plain"),
    "csv": ("csv", "text/csv"),
    "tsv": ("tsv", "text/tab-separated-values"),
    "xlsx": ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    "parquet": ("parquet", "application/vnd.apache.parquet"),
}


class Uploaded(Result):
    """The counts are the file's own. `changed` counts vertices and hyperedges together."""

    name: str
    vertex_count: int
    edge_count: int
    changed: Changed
    reading: ReadingReport
    load_millis: int


@router.post("/hypergraphs", status_code=201)
def upload(service: Serving, form: Annotated[LoadForm, File()], response: Response) -> Uploaded:
    """Store a file as a hypergraph, all or nothing, and start a recompute."""
    if form.name in (".", ".."):
        raise InputError(f"Clients drop {form.name!r} from a URL, so choose another name.")
    hypergraph, reading = form.read()
    settings = settings_to_record(form.min_size, form.sizes, form.name_property)
    with service.showing_progress(form.name):
        loaded, notes = engine_of(service.store).load(
            form.name, hypergraph, form.mode, settings, recompute=False
        )
    reading.notes += [each for each in map(note, notes) if each not in reading.notes]
    service.watcher.nudge(form.name)
    response.headers["Location"] = f"hypergraphs/{quote(form.name, safe='')}"
    return Uploaded(reading=reading, **loaded.model_dump(exclude={"run"}))


@router.get(
    "/hypergraphs/{name}/export",
    response_class=Response,
    responses={200: {"content": {media_type: {} for _, media_type in _ENDING_AND_TYPE.values()}}},
)
def export(
    service: Serving,
    name: Name,
    format: ExportFormat = "hif",
    frames: Annotated[bool, Query(description="The frames, and not the hypergraph.")] = False,
) -> Response:
    """The file that `hyperfuse export` writes. Only HIF keeps every id and attribute."""
    content = to_bytes(service.store.frames(name) if frames else service.store.read(name), format)
    ending, media_type = _ENDING_AND_TYPE[format]
    return download(f"{name}{'-frames' if frames else ''}.{ending}", content, media_type)
