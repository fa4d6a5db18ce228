"""How a file can be read, and how it would be, before anything is stored."""

from dataclasses import asdict
from itertools import islice
from typing import Annotated, Literal

from fastapi import APIRouter, File
from pydantic import Field
from pydantic.alias_generators import to_camel

from hyperfuse.store.db.reports import Result
from hyperfuse.store.views.browse.items import Id, NamedNode
from hyperfuse.web.context import HEAVY
from hyperfuse.web.uploads import FileForm, ReadingReport
from hyperfuse_core.formats.options import LAYOUTS, OPTIONS
from hyperfuse_core.formats.preview import preview as first_look
from hyperfuse_core.formats.registry import formats, formats_taking
from hyperfuse_core.hypergraph import find_vertex, vertex_name

router = APIRouter(tags=["files"])

PREVIEW_EDGES = 5


class FileFormat(Result):
    name: str
    title: str


class TableLayout(FileFormat):
    """A way in which a table holds a hypergraph."""

    needs: list[str] = Field(description="The form fields that choose it.")
    takes: list[str] = Field(description="The form fields that refine it.")


class FormField(Result):
    name: str
    type: Literal["text", "flag"]
    default: bool | None
    help: str
    example: str
    choices: list[str]
    picks: Literal["column", "columns", "sheet"] | None = Field(description="What its value names.")
    formats: list[str]


class FormFields(Result):
    items: list[FormField]
    formats: list[FileFormat]
    layouts: list[TableLayout]


class PreviewEdge(Result):
    id: Id
    members: list[Id]


class PreviewEdges(Result):
    vertex_count: int
    edge_count: int
    reading: ReadingReport
    edges: list[PreviewEdge] = Field(description="The first few.")
    names: list[NamedNode] = Field(description="Their members that have a name.")


class PreviewRows(Result):
    """Only a table has columns and rows, and only a workbook has sheets."""

    format: str
    title: str
    options: list[str] = Field(description="The form fields that apply to the format.")
    columns: list[str]
    rows: list[list[str]] = Field(description="The first few.")
    row_count: int | None
    sheets: list[str]


@router.get("/reading-options")
async def list_reading_options() -> FormFields:
    """The form fields that say how a file is read, with the formats and the layouts of tables."""
    return FormFields(
        items=[
            FormField(
                name=to_camel(name),
                type="flag" if each.type is bool else "text",
                default=each.default,
                help=each.help,
                example=each.metavar,
                choices=list(formats() if name == "format" else each.choices),
                picks=each.picks,
                formats=formats_taking(name),
            )
            for name, each in OPTIONS.items()
        ],
        formats=[FileFormat(name=each.name, title=each.title) for each in formats().values()],
        layouts=[
            TableLayout(name=name, title=title, needs=[*map(to_camel, needs)], takes=[*map(to_camel, takes)])
            for name, (title, needs, takes) in LAYOUTS.items()
        ],
    )


@router.post("/preview", dependencies=HEAVY)
def preview(form: Annotated[FileForm, File()]) -> PreviewEdges:
    """Say how a file would be read, and store nothing."""
    hypergraph, reading = form.read()
    edges = [
        PreviewEdge(id=id_, members=members) for id_, members in islice(hypergraph.edges(), PREVIEW_EDGES)
    ]
    ids = dict.fromkeys(id_ for edge in edges for id_ in edge.members)
    named = (NamedNode(id=id_, name=vertex_name(hypergraph, find_vertex(hypergraph, id_))) for id_ in ids)
    return PreviewEdges(
        vertex_count=hypergraph.vertex_count,
        edge_count=hypergraph.edge_count,
        reading=reading,
        edges=edges,
        names=[each for each in named if each.name is not None],
    )


@router.post("/preview/rows", dependencies=HEAVY)
def preview_rows(form: Annotated[FileForm, File()]) -> PreviewRows:
    """A file's format and a table's first rows. It needs no layout, so it helps to choose one."""
    seen = first_look(form.opened(), **form.reading_options())
    return PreviewRows.model_validate(asdict(seen) | {"options": list(map(to_camel, seen.options))})
