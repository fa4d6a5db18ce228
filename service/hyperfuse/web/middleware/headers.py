"""The security headers of every answer."""

from dataclasses import dataclass

from starlette.types import ASGIApp, Message, Receive, Scope, Send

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
