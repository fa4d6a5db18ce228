"""Check a request's token. With no token set, accept requests from this machine, but not from other sites."""

import re
from dataclasses import dataclass
from ipaddress import ip_address
from secrets import compare_digest

from pydantic import SecretStr
from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from hyperfuse.settings import Settings
from hyperfuse.web.problems import problem
from hyperfuse_core.errors import InputError

_PUBLIC = {"/", "/docs", "/openapi.json", "/healthz", "/readyz"}
_HOST = re.compile(r"(?:\[([0-9a-f:]+)\]|([0-9a-z.]+))(?::[0-9]+)?")


@dataclass(frozen=True, repr=False)
class BearerTokens:
    """The token that allows everything, and the one that can only read. Either may be unset."""

    full: bytes | None
    read: bytes | None

    @classmethod
    def of(cls, settings: Settings) -> "BearerTokens":
        tokens = cls(_encoded(settings.token), _encoded(settings.read_token))
        if tokens.read and tokens.read == tokens.full:
            raise InputError(
                "HYPERFUSE_READ_TOKEN equals HYPERFUSE_TOKEN, so it could write. Choose another."
            )
        return tokens

    @property
    def required(self) -> bool:
        return self.full is not None or self.read is not None

    def may_write(self, headers: Headers) -> bool:
        return not self.required or _carries(headers, self.full)


@dataclass(frozen=True)
class Access:
    """Answers 401 or 403 before any of the request's body is read."""

    app: ASGIApp
    tokens: BearerTokens

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = self._refusal(scope) if scope["type"] == "http" else None
        await (refusal or self.app)(scope, receive, send)

    def _refusal(self, scope: Scope) -> Response | None:
        headers = Headers(scope=scope)
        if not self.tokens.required:
            return _refusal_of_other_sites(scope["path"], headers)
        if is_public(scope["path"]) or self.tokens.may_write(headers):
            return None
        if not _carries(headers, self.tokens.read):
            message = "Send HYPERFUSE_TOKEN or HYPERFUSE_READ_TOKEN as 'Authorization: Bearer TOKEN'."
            return problem(401, message, headers={"WWW-Authenticate": "Bearer"})
        if scope["method"] not in ("GET", "HEAD"):
            return problem(403, "This token can only read. A change needs HYPERFUSE_TOKEN.", "read-only")
        return None


def is_public(path: str) -> bool:
    """Whether the path needs no token."""
    return path in _PUBLIC or path.startswith("/static/")


def _refusal_of_other_sites(path: str, headers: Headers) -> Response | None:
    if not _is_loopback(headers.get("host", "")):
        # Another site can point its own name at 127.0.0.1, and would then be its own origin.
        return problem(403, "With no HYPERFUSE_TOKEN, the service answers only as localhost or 127.0.0.1.")
    if not is_public(path) and _is_from_another_site(headers):
        return problem(403, "Requests from other sites are refused.")
    return None


def _is_loopback(host: str) -> bool:
    if not (found := _HOST.fullmatch(host.lower())):
        return False
    name = found[1] or found[2]
    try:
        return name == "localhost" or ip_address(name).is_loopback
    except ValueError:
        return False


def _is_from_another_site(headers: Headers) -> bool:
    # A browser sends no Origin for an image or a link, but it still sends Sec-Fetch-Site.
    own = f"http://{headers['host']}".lower()
    origin, site = headers.get("origin", own).lower(), headers.get("sec-fetch-site", "none")
    if site == "same-origin":  # behind a proxy on this machine, Origin has the proxy's port
        return not _is_loopback(origin.partition("://")[2])
    return origin != own or site != "none"


def _encoded(token: SecretStr | None) -> bytes | None:
    return token.get_secret_value().strip().encode(errors="surrogateescape") if token else None


def _carries(headers: Headers, token: bytes | None) -> bool:
    scheme, _, given = headers.get("authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not token:
        return False
    return compare_digest(given.encode("latin-1").strip(), token)
