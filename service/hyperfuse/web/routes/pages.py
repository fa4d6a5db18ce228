"""The dashboard and the API's docs, which are only files."""

import mimetypes
from pathlib import Path

from fastapi import FastAPI
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles

STATIC = Path(__file__).resolve().parents[1] / "static"


def add_to(app: FastAPI) -> None:
    # Windows may have been told otherwise, and browsers refuse a module of any other type.
    mimetypes.add_type("text/javascript", ".js")
    app.add_api_route("/", dashboard, methods=["GET", "HEAD"], include_in_schema=False)
    app.add_api_route("/docs", docs, methods=["GET", "HEAD"], include_in_schema=False)
    app.mount("/static", StaticFiles(directory=STATIC))


async def dashboard() -> FileResponse:
    return FileResponse(STATIC / "index.html")


async def docs() -> FileResponse:
    return FileResponse(STATIC / "docs.html")
