"""How the managed Neo4j is configured."""

import json
import re
from pathlib import Path

from hyperfuse.local import browser
from hyperfuse.local.home import Launch
from hyperfuse.local.ports import LOOPBACK
from hyperfuse_core.errors import InputError

_SETTINGS = {
    "server.default_listen_address": LOOPBACK,
    "server.http.enabled": "false",
    "server.https.enabled": "false",
    "dbms.usage_report.enabled": "false",
    "client.allow_telemetry": "false",
    "server.bolt.telemetry.enabled": "false",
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
_SETTINGS_OF_5 = {"internal.dbms.bolt.netty_server_shutdown_quiet_period": "0"}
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


def main_class(version: str) -> str:
    return "org.neo4j.server." + ("CommunityEntryPoint" if version.startswith("5.") else "Neo4jCommunity")


def write(folder: Path, version: str, launch: Launch, apoc_folder: Path | None) -> None:
    """Write neo4j.conf and apoc.conf for one launch."""
    settings = {
        **_SETTINGS,
        **(_SETTINGS_OF_5 if version.startswith("5.") else _SETTINGS_AFTER_5),
        "server.bolt.listen_address": f"{LOOPBACK}:{launch.port}",
        "server.bolt.advertised_address": f"{LOOPBACK}:{launch.port}",
    }
    if apoc_folder:
        settings |= _TRIGGERS_ONLY | {"server.directories.plugins": str(apoc_folder)}
    if launch.browser_port:
        settings |= browser.settings(launch.browser_port, launch.port)
    (folder / "neo4j.conf").write_text(_as_properties(settings), encoding="ascii")
    (folder / "apoc.conf").write_text(_as_properties(_APOC_SETTINGS), encoding="ascii")


def _as_properties(settings: dict[str, str]) -> str:
    """Return the text of a Java properties file, which takes the same escapes as a JSON string."""
    lines = [f"{name}={json.dumps(value)[1:-1]}\n" for name, value in settings.items()]
    return "".join(["# hyperfuse rewrites this file at every start.\n", *lines])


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
