"""How the managed Neo4j is configured."""

import re

import psutil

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

# Neo4j 5 refuses to start with these, which it does not know. Fleet discovery broadcasts on the network.
_SETTINGS_AFTER_5 = {"dbms.fleet_manager.enabled": "false", "server.fleet_discovery.enabled": "false"}


def main_class(version: str) -> str:
    return "org.neo4j.server." + ("CommunityEntryPoint" if version.startswith("5.") else "Neo4jCommunity")


def neo4j_conf(version: str, port: int) -> str:
    settings = {
        **_SETTINGS,
        **({} if version.startswith("5.") else _SETTINGS_AFTER_5),
        "server.bolt.listen_address": f"{LOOPBACK}:{port}",
        "server.bolt.advertised_address": f"{LOOPBACK}:{port}",
        "server.memory.pagecache.size": _share_of_memory(),
    }
    lines = [f"{name}={value}\n" for name, value in settings.items()]
    return "".join(["# hyperfuse rewrites this file at every start.\n", *lines])


def heap_size(wanted: str | None) -> str:
    """The largest heap, as Java spells it.

    >>> heap_size("2GB"), heap_size("512m")
    ('2g', '512m')
    """
    if not wanted:
        return _share_of_memory()
    if size := re.fullmatch(r"([1-9][0-9]*) ?([mg])(?:i?b)?", wanted.strip().lower()):
        return size[1] + size[2]
    raise InputError(f"HYPERFUSE_HEAP must be a size such as 512m or 4g, not {wanted!r}.")


def _share_of_memory() -> str:
    """A quarter of the machine's memory, within 1 to 4 GB."""
    megabytes = psutil.virtual_memory().total // 2**20
    return f"{min(max(megabytes // 4, 1024), 4096)}m"
