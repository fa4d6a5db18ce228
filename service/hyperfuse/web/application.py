"""The application: its routes, and the middleware around them."""

from importlib.metadata import version
from typing import Any

from fastapi import FastAPI
from starlette.types import ASGIApp

from hyperfuse.settings import Settings
from hyperfuse.store.store import Store
from hyperfuse.watch.watcher import Watcher
from hyperfuse.web import problems
from hyperfuse.web.context import Service
from hyperfuse.web.feed import Feed
from hyperfuse.web.metrics import Metrics
from hyperfuse.web.middleware.access import Access, BearerTokens, is_public
from hyperfuse.web.middleware.body_limit import BodyLimit
from hyperfuse.web.middleware.headers import SafeHeaders
from hyperfuse.web.middleware.paths import EscapedPaths, WithoutPrefix
from hyperfuse.web.middleware.stopping import Shutdown, Stoppable
from hyperfuse.web.routes import (
    about,
    activity,
    details,
    edges,
    examples,
    files,
    findings,
    frames,
    hypergraphs,
    operations,
    pages,
    previews,
    proofs,
    queries,
    vertices,
)

API = "/api/v1"
_TAGS = ("hypergraphs", "files", "frames", "vertices", "hyperedges", "queries", "operations")
# Routes are tried in this order, and a vertex lookup is the one that must be quickest.
_SUBJECTS = (
    *(vertices, hypergraphs, findings, frames, details, edges, proofs),
    *(activity, files, previews, examples, queries, about),
)


def create_app(
    settings: Settings, store: Store, watcher: Watcher, shutdown: Shutdown, prefix: str
) -> ASGIApp:
    """Return the routes inside their middleware. A request passes through the last one listed first."""
    api, tokens = create_api(settings, store, watcher, shutdown), BearerTokens.of(settings)
    if prefix:
        api.servers = [{"url": prefix}]
    if tokens.required:
        _declare_token(api.openapi())
    app: ASGIApp = Stoppable(api, shutdown)
    app = BodyLimit(app, settings.max_upload)
    app = Access(app, tokens)
    app = WithoutPrefix(app, prefix)
    app = EscapedPaths(app)
    return SafeHeaders(app, settings.frame_ancestors)


def create_api(
    settings: Settings, store: Store, watcher: Watcher, shutdown: Shutdown | None = None
) -> FastAPI:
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
    app.state.service = Service(
        settings, store, watcher, Metrics(store, watcher), Feed(store, watcher), shutdown or Shutdown()
    )
    for subject in _SUBJECTS:
        app.include_router(subject.router, prefix=API, responses=problems.RESPONSES)
    app.include_router(operations.router)
    pages.add_to(app)
    problems.handle_in(app)
    return app


def _declare_token(spec: dict[str, Any]) -> None:
    """Add the token to the OpenAPI description. `Access` checks it, so FastAPI does not know of it."""
    spec["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    for path, methods in spec["paths"].items():
        for operation in methods.values():
            operation["security"] = [] if is_public(path) else [{"token": []}]
