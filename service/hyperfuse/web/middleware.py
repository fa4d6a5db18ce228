"""Middleware for every route: security headers, escaped slashes in paths, and the limit on bodies."""

from dataclasses import dataclass
from urllib.parse import unquote

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from hyperfuse.web.problems import problem

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self';"
    " base-uri 'none'; form-action 'none'; frame-ancestors "
)
_SAFE_HEADERS = [
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"same-origin"),
    (b"cross-origin-resource-policy", b"same-origin"),
    (b"cache-control", b"no-cache"),
]


@dataclass(frozen=True)
class SafeHeaders:
    """Adds the security headers to every answer."""

    app: ASGIApp
    frame_ancestors: tuple[str, ...]  # the origins that may embed the page

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        policy = (_POLICY + (" ".join(self.frame_ancestors) or "'none'")).encode()
        added = [(b"content-security-policy", policy), *_SAFE_HEADERS]

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message.get("headers", ()), *added]
            await send(message)

        await self.app(scope, receive, send_with_headers)


@dataclass(frozen=True)
class EscapedPaths:
    """Keeps %2F escaped until after routing, so that a name with a slash stays one segment of the path."""

    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if b"%" in (raw := scope.get("raw_path") or b""):
            segments = (unquote(each).replace("%", "%25").replace("/", "%2F") for each in raw.split(b"/"))
            scope = {**scope, "path": "/".join(segments)}
        await self.app(scope, receive, send)


@dataclass(frozen=True)
class BodyLimit:
    """Refuses a declared length at once, and a chunked body as soon as it passes the limit."""

    app: ASGIApp
    most: int

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        declared = Headers(scope=scope).get("content-length", "") if scope["type"] == "http" else ""
        if declared.isdecimal() and int(declared) > self.most:
            await problem(413, self._message)(scope, receive, send)
            return
        received = 0

        async def counting_receive() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > self.most:
                raise HTTPException(413, self._message)
            return message

        await self.app(scope, counting_receive, send)

    @property
    def _message(self) -> str:
        return f"The body is past the limit of {self.most:,d} bytes, which HYPERFUSE_MAX_UPLOAD sets."
