"""Prepare a request's path for routing: keep escaped slashes, and remove a proxy's prefix."""

import re
from dataclasses import dataclass
from urllib.parse import unquote

from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.messages import option

_PREFIX = re.compile(r"(/(?!\.\.?(/|$))[A-Za-z0-9._~-]+)*")
_OWN_PATH = re.compile(r"/(api/v1/.*|static/.*|docs|openapi\.json|healthz|readyz|metrics|)", re.DOTALL)


def parse_prefix(given: str) -> str:
    """Return the prefix with a slash before it and none after, or "" for no prefix.

    >>> parse_prefix("tools/frames/"), parse_prefix("/")
    ('/tools/frames', '')
    """
    prefix = f"/{given.removeprefix('/')}".removesuffix("/")
    if not _PREFIX.fullmatch(prefix):
        raise InputError(
            f"{option('root_path')} must be a path of letters, digits and . _ ~ -, such as /hyperfuse,"
            f" not {brief(given)}."
        )
    return prefix


@dataclass(frozen=True)
class WithoutPrefix:
    """Removes the prefix, unless the proxy already has. The page's own links are all relative."""

    app: ASGIApp
    prefix: str

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope.get("path", "")
        if self.prefix and path.startswith(self.prefix):
            rest = path.removeprefix(self.prefix)
            if not rest:  # relative links need the slash
                query = scope["query_string"].decode("latin-1")
                await RedirectResponse(f"{path}/?{query}".removesuffix("?"))(scope, receive, send)
                return
            if _OWN_PATH.fullmatch(rest):  # so that the prefix /api does not cut /api/v1 in two
                scope = {**scope, "path": rest}
        await self.app(scope, receive, send)


@dataclass(frozen=True)
class EscapedPaths:
    """Keeps %2F escaped until after routing, so that a name with a slash stays one segment of the path."""

    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if b"%" in (raw := scope.get("raw_path") or b""):
            segments = (unquote(each).replace("%", "%25").replace("/", "%2F") for each in raw.split(b"/"))
            scope = {**scope, "path": "/".join(segments)}
        await self.app(scope, receive, send)
