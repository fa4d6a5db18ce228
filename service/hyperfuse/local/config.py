"""How the managed Neo4j is configured."""

import json
import re
from pathlib import Path

from hyperfuse.local.home import Launch
from hyperfuse_core.errors import InputError

LOOPBACK = "127.0.0.1"

_SETTINGS = {
    "server.default_listen_address": LOOPBACK,
    "server.http.enabled": "false",
    "server.https.enabled": "false",
    "dbms.usage_report.enabled": "false",
    "client.allow_telemetry": "false",
    "server.bolt.telemetry.enabled": "false",
    "server.directories.import": "import",  # with none, LOAD CSV reads any file of the user's
    # The password cannot be guessed, and a lock-out would let one client with an old one shut out the rest.
    "dbms.security.auth_max_failed_attempts": "0",
    # Transaction logs serve only for recovery here. They are pruned at checkpoints, a whole file at a time.
    "db.tx_log.rotation.retention_policy": "keep_none",
    "db.tx_log.rotation.size": "32M",
    "db.tx_log.preallocate": "false",
    "db.checkpoint.interval.time": "1m",
}

# A version refuses to start with a setting that it does not know. Without the quiet period set to nothing,
# Bolt idles for ten seconds at shutdown. Fleet discovery would broadcast on the network.
_SETTINGS_OF_5 = {
    "internal.dbms.bolt.netty_server_shutdown_quiet_period": "0",
    # Otherwise a statement is planned anew for each order of magnitude of its lists, while edits wait.
    "internal.cypher.use_parameter_size": "false",
}
_SETTINGS_AFTER_5 = {
    "internal.dbms.bolt.netty_server_shutdown_quiet_period_duration": "0s",
    "dbms.fleet_manager.enabled": "false",
    "server.fleet_discovery.enabled": "false",
    "db.query.default_language": "CYPHER_25",  # as a new installation has it
}

# The change journal needs APOC's triggers. None of its other procedures, which reach files and URLs, loads.
_TRIGGERS_ONLY = {
    "dbms.security.procedures.allowlist": "apoc.trigger.*",
    "dbms.security.procedures.unrestricted": "apoc.trigger.*",
}
# A new trigger takes effect at the next refresh, which is otherwise up to a minute away.
_APOC_SETTINGS = {"apoc.trigger.enabled": "true", "apoc.trigger.refresh": "500"}

# The colour and caption of each label in Neo4j Browser. Otherwise every caption is the hypergraph.
_LOOKS = {
    "Vertex": ("#57c7e3", "{id}"),
    "Hyperedge": ("#d9c8ae", "{id}"),
    "FusionClass": ("#f79767", "class of {size}"),
    "FrameEdge": ("#ffc454", "weight {weight}"),
    "Frame": ("#c990c0", "frame of {firstVertex}"),
    "Hypergraph": ("#8dcc93", "{name}"),
}


def main_class(version: str) -> str:
    return "org.neo4j.server." + ("CommunityEntryPoint" if version.startswith("5.") else "Neo4jCommunity")


def write(folder: Path, version: str, launch: Launch, apoc_folder: Path | None) -> None:
    """Write neo4j.conf and apoc.conf for one launch."""
    bolt = f"{LOOPBACK}:{launch.port}"
    settings = _SETTINGS | (_SETTINGS_OF_5 if version.startswith("5.") else _SETTINGS_AFTER_5)
    settings |= {"server.bolt.listen_address": bolt, "server.bolt.advertised_address": bolt}
    if apoc_folder:
        settings |= _TRIGGERS_ONLY | {"server.directories.plugins": str(apoc_folder)}
    if launch.browser_port:
        settings |= _browser_settings(f"{LOOPBACK}:{launch.browser_port}", bolt)
    for name, values in ("neo4j.conf", settings), ("apoc.conf", _APOC_SETTINGS):
        # A Java properties file takes the same escapes as a JSON string.
        lines = "".join(f"{key}={json.dumps(value)[1:-1]}\n" for key, value in values.items())
        (folder / name).write_text(f"# hyperfuse rewrites this file at every start.\n{lines}", "ascii")


def _browser_settings(http: str, bolt: str) -> dict[str, str]:
    """Return the settings that serve Neo4j Browser on loopback, and no other HTTP interface."""
    text = {"text-color-internal": "#2a2c34"}
    style = {
        f"node.{label}": {"color": colour, "border-color": colour, "caption": caption, **text}
        for label, (colour, caption) in _LOOKS.items()
    }
    return {
        "server.http.enabled": "true",
        "server.http.listen_address": http,
        "server.http.advertised_address": http,
        "server.http_enabled_modules": "BROWSER",
        # Browser would ask outside hosts for a font, news and analytics. The web browser enforces this.
        "dbms.security.http_static_content_security_policy_header": (
            "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; base-uri 'none'; "
            f"object-src 'none'; frame-ancestors 'none'; connect-src 'self' ws://{bolt} http://{bolt}"
        ),
        "browser.post_connect_cmd": f"style {json.dumps(style)}",
    }


def heap_option(heap: str | None) -> str:
    """Return Java's option for the largest heap. The default respects a container's limit.

    >>> heap_option("2GB"), heap_option("512m"), heap_option(None)
    ('-Xmx2g', '-Xmx512m', '-XX:MaxRAMPercentage=25')
    """
    if not heap:
        return "-XX:MaxRAMPercentage=25"
    if size := re.fullmatch(r"([1-9][0-9]*) ?([mg])(?:i?b)?", heap.strip().lower()):
        return f"-Xmx{size[1]}{size[2]}"
    raise InputError(f"HYPERFUSE_HEAP must be a size such as 512m or 4g, not {heap!r}.")
