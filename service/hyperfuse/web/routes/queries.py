"""The query library, for dashboards and spreadsheets. No route runs a caller's own Cypher."""

from typing import Annotated, Any

from fastapi import APIRouter, Path, Request, Response
from fastapi.responses import JSONResponse
from pydantic import Field

from hyperfuse.store.db.reports import Result
from hyperfuse.store.views.library import run_library_query
from hyperfuse.store.views.values import for_json
from hyperfuse.web.context import Name, Serving
from hyperfuse.web.downloads import ALSO_CSV, JsonOrCsv, csv_download
from hyperfuse_core.errors import InputError, brief
from hyperfuse_cypher.library import queries

router = APIRouter(tags=["queries"])


class QueryParameter(Result):
    name: str
    type: str = Field(examples=["text", "integer", "vertex id"])
    description: str
    required: bool
    default: str | int | None


class LibraryQuery(Result):
    name: str
    purpose: str
    parameters: list[QueryParameter] = Field(description="All but `hypergraph`, which the path gives.")


class LibraryQueries(Result):
    items: list[LibraryQuery]


@router.get("/queries")
def list_queries() -> LibraryQueries:
    """The library's queries and their parameters."""
    library = LibraryQueries.model_validate({"items": list(queries().values())}, from_attributes=True)
    for query in library.items:
        query.parameters = [each for each in query.parameters if each.name != "hypergraph"]
    return library


@router.get("/hypergraphs/{name}/queries/{query}", response_model=list[dict[str, Any]], responses=ALSO_CSV)
def run_query(
    service: Serving,
    request: Request,
    name: Name,
    query: Annotated[str, Path(description="The name of a library query.", examples=["largest-classes"])],
    format: JsonOrCsv = "json",
) -> Response:
    """A library query's rows. Give its parameters in the query string, as in `?vertex=17&limit=5`."""
    given = {"hypergraph": name}
    for key, value in request.query_params.multi_items():
        if key in given:
            raise InputError(f"The parameter {brief(key)} is given twice, or is already in the path.")
        given[key] = value
    given.pop("format", None)
    rows = run_library_query(service.database, query, given)
    if format == "csv":
        return csv_download(f"{name}-{query}", rows.columns, (row.values() for row in rows))
    return JSONResponse(for_json(rows))
