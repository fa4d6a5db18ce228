"""Neo4j Browser on the managed server: its settings, and links that open a statement in it."""

from typing import Protocol
from urllib.parse import quote, urlencode

from hyperfuse.local.ports import LOOPBACK


class _HasBrowser(Protocol):
    @property
    def browser_url(self) -> str | None: ...


def settings(http_port: int, bolt_port: int) -> dict[str, str]:
    """Return the Neo4j settings that serve Browser on loopback, and no other HTTP interface."""
    return {
        "server.http.enabled": "true",
        "server.http.listen_address": f"{LOOPBACK}:{http_port}",
        "server.http.advertised_address": f"{LOOPBACK}:{http_port}",
        "server.http_enabled_modules": "BROWSER",
    }


def url(http_port: int, bolt_uri: str) -> str:
    """Return Browser's address, with the server's filled in. The password is never part of it."""
    return f"http://{LOOPBACK}:{http_port}/browser/?{urlencode({'dbms': bolt_uri})}"


def link(status: _HasBrowser, cypher: str) -> str | None:
    """Return a link that opens a statement in Browser's editor, or None if Browser is not served."""
    return status.browser_url and f"{status.browser_url}&cmd=edit&arg={quote(cypher, safe='')}"
