"""Health and metrics."""

from typing import Literal

import anyio
from fastapi import APIRouter, Response

from hyperfuse.errors import DatabaseError, UnavailableError
from hyperfuse.store.db import schema
from hyperfuse.store.db.reports import Result
from hyperfuse.web.context import Serving
from hyperfuse.web.problems import RESPONSES

router = APIRouter(tags=["operations"], responses={403: RESPONSES[403]})

READY_SECONDS = 2


class Health(Result):
    status: Literal["ok"] = "ok"


@router.get("/healthz")
async def get_health() -> Health:
    """The process is up, whether or not Neo4j is."""
    return Health()


@router.get("/readyz", responses={503: RESPONSES[503]})
async def get_readiness(service: Serving) -> Health:
    """Neo4j answers within two seconds, and holds a format that this version knows."""
    try:
        with anyio.fail_after(READY_SECONDS):
            # A frozen Neo4j may have filled the usual pool of threads, so this takes one beside it.
            await anyio.to_thread.run_sync(
                schema.check_database,
                service.database,
                abandon_on_cancel=True,
                limiter=anyio.CapacityLimiter(1),
            )
    except (DatabaseError, TimeoutError) as error:
        # This route needs no token, so it does not give Neo4j's address away.
        raise UnavailableError("Neo4j is not ready. Any route of the API says why.") from error
    return Health()


@router.get(
    "/metrics", response_class=Response, responses={200: {"content": {"text/plain": {}}}, 401: RESPONSES[401]}
)
def get_metrics(service: Serving) -> Response:
    """The metrics, in Prometheus's text format."""
    body, content_type = service.metrics.render()
    return Response(body, headers={"Content-Type": content_type})
