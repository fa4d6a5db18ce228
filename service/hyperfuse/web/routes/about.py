"""What a client needs to know of the service before it offers anything to a user."""

from importlib.metadata import version

from fastapi import APIRouter, Request
from pydantic import Field

from hyperfuse.store.db.reports import Result
from hyperfuse.web.context import Serving
from hyperfuse.web.middleware.access import BearerTokens

router = APIRouter(tags=["operations"])


class About(Result):
    version: str
    read_only: bool = Field(description="Whether this request's token can only read.")
    browser_url: str | None = Field(description="Neo4j Browser, while the managed server runs it.")


@router.get("/about")
def get_about(service: Serving, request: Request) -> About:
    """The version, what the token allows, and where Cypher can be typed."""
    settings = service.settings
    return About(
        version=version("hyperfuse"),
        read_only=not BearerTokens.of(settings).may_write(request.headers),
        browser_url=None if settings.uri else settings.local_server().status().browser_url,
    )
