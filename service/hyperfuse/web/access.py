"""Who may ask: whoever has the token, or with no token, this machine but no other site in its browser."""

import re
from dataclasses import dataclass
from ipaddress import ip_address
from secrets import compare_digest

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from hyperfuse.web.problems import problem

_PUBLIC = {"/", "/docs", "/openapi.json", "/healthz", "/readyz"}
_HOST = re.compile(r"(?:\[([0-9a-f:]+)\]|([0-9a-z.]+))(?::[0-9]+)?")


@dataclass(frozen=True)
class Access:
    app: ASGIApp
    token: str | None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = self._refusal(scope) if scope["type"] == "http" else None
        await (refusal or self.app)(scope, receive, send)

    def _refusal(self, scope: Scope) -> Response | None:
        headers = Headers(scope=scope)
        if self.token is None and not _is_loopback(headers.get("host", "")):
            # Another site can point its own name at 127.0.0.1, and would then be its own origin.
            return problem(
                403, "With no HYPERFUSE_TOKEN, the service answers only as localhost or 127.0.0.1."
            )
        if is_public(scope["path"]):
            return None
        if self.token is None:
            return problem(403, "Requests from other sites are refused.") if _is_foreign(headers) else None
        if _bears(headers, self.token):
            return None
        message = "Send the service's HYPERFUSE_TOKEN as 'Authorization: Bearer TOKEN'."
        return problem(401, message, headers={"WWW-Authenticate": "Bearer"})


def is_public(path: str) -> bool:
    return path in _PUBLIC or path.startswith("/static/")


def _is_loopback(host: str) -> bool:
    if not (found := _HOST.fullmatch(host.lower())):
        return False
    name = found[1] or found[2]
    try:
        return name == "localhost" or ip_address(name).is_loopback
    except ValueError:
        return False


def _is_foreign(headers: Headers) -> bool:
    """A browser sends no Origin for an image or a link, but still says whether another site asked."""
    own = f"http://{headers['host']}".lower()
    site = headers.get("sec-fetch-site", "none")
    return headers.get("origin", own).lower() != own or site not in ("same-origin", "none")


def _bears(headers: Headers, token: str) -> bool:
    scheme, _, given = headers.get("authorization", "").partition(" ")
    expected = token.strip().encode(errors="surrogateescape")
    return (
        scheme.lower() == "bearer"
        and bool(expected)
        and compare_digest(given.encode("latin-1").strip(), expected)
    )
