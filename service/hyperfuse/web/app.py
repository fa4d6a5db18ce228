"""The application: routes, behind the guards."""

from importlib.metadata import version
from typing import Any

from fastapi import FastAPI
from starlette.types import ASGIApp

from hyperfuse.settings import Settings
from hyperfuse.store.store import Store
from hyperfuse.watch.watcher import Watcher
from hyperfuse.web import problems
from hyperfuse.web.access import Access, is_public
from hyperfuse.web.context import Service
from hyperfuse.web.metrics import Metrics
from hyperfuse.web.middleware import BodyLimit, EscapedPaths, SafeHeaders
from hyperfuse.web.routes import edges, files, frames, hypergraphs, operations, pages, vertices

API = "/api/v1"
_TAGS = ("hypergraphs", "files", "frames", "vertices", "hyperedges", "operations")


def create_app(settings: Settings, store: Store, watcher: Watcher) -> ASGIApp:
    app = create_api(settings, store, watcher)
    token = settings.token.get_secret_value() if settings.token else None
    if token is not None:
        _declare_token(app.openapi())
    return SafeHeaders(EscapedPaths(Access(BodyLimit(app, settings.max_upload), token)))


def create_api(settings: Settings, store: Store, watcher: Watcher) -> FastAPI:
    app = FastAPI(
        title="hyperfuse",
        summary="Exact U-frames of hypergraphs, kept current in Neo4j.",
        description=f"A request's body may have up to {settings.max_upload:,d} bytes.",
        version=version("hyperfuse"),
        openapi_tags=[{"name": name} for name in _TAGS],
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = Service(store, watcher, Metrics(store, watcher))
    # Routes are tried in this order, and a vertex lookup is the one that must be quickest.
    for subject in vertices, hypergraphs, frames, edges, files:
        app.include_router(subject.router, prefix=API, responses=problems.RESPONSES)
    app.include_router(operations.router)
    pages.add_to(app)
    problems.handle_in(app)
    return app


def _declare_token(spec: dict[str, Any]) -> None:
    """`Access` checks the token before any body is read, so FastAPI does not know of it."""
    spec["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    for path, methods in spec["paths"].items():
        for operation in methods.values():
            operation["security"] = [] if is_public(path) else [{"token": []}]
