"""Neo4j Browser on the managed server: its settings and its address."""

import json
from urllib.parse import urlencode

from hyperfuse.local.ports import LOOPBACK

# The colour and caption of each label. With no style, Browser captions every node with its hypergraph.
_LOOKS = {
    "Vertex": ("#57c7e3", "{id}"),
    "Hyperedge": ("#d9c8ae", "{id}"),
    "FusionClass": ("#f79767", "class of {size}"),
    "FrameEdge": ("#ffc454", "weight {weight}"),
    "Frame": ("#c990c0", "frame of {firstVertex}"),
    "Hypergraph": ("#8dcc93", "{name}"),
}


def settings(http_port: int, bolt_port: int) -> dict[str, str]:
    """Return the Neo4j settings that serve Browser on loopback, and no other HTTP interface."""
    bolt = f"{LOOPBACK}:{bolt_port}"
    return {
        "server.http.enabled": "true",
        "server.http.listen_address": f"{LOOPBACK}:{http_port}",
        "server.http.advertised_address": f"{LOOPBACK}:{http_port}",
        "server.http_enabled_modules": "BROWSER",
        # Browser would ask outside hosts for a font, news and analytics. The web browser enforces this.
        "dbms.security.http_static_content_security_policy_header": (
            "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; base-uri 'none'; "
            f"object-src 'none'; frame-ancestors 'none'; connect-src 'self' ws://{bolt} http://{bolt}"
        ),
        "browser.post_connect_cmd": f"style {json.dumps(_style())}",
    }


def _style() -> dict[str, dict[str, str]]:
    """Return the style sheet, in the JSON form that Browser's `:style` command takes."""
    return {
        f"node.{label}": {
            "color": colour,
            "border-color": colour,
            "text-color-internal": "#2a2c34",
            "caption": caption,
        }
        for label, (colour, caption) in _LOOKS.items()
    }


def url(http_port: int, bolt_uri: str) -> str:
    """Return Browser's address, with the server's filled in. The password is never part of it."""
    return f"http://{LOOPBACK}:{http_port}/browser/?{urlencode({'dbms': bolt_uri})}"
