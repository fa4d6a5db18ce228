"""The three ways for tests to get a real Neo4j, and how its database is emptied between them."""

import os
import secrets
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from unittest.mock import patch

import pytest
from neo4j import GraphDatabase

from hyperfuse.local import config
from hyperfuse.local.server import DEFAULT_VERSION, LocalServer

VERSION = os.environ.get("HYPERFUSE_TEST_NEO4J_VERSION") or DEFAULT_VERSION
BATCH = 10_000
# Emptying the database upsets its statistics, and Neo4j would plan every statement again each ten seconds.
PLAN_ONCE = {
    "dbms.cypher.min_replan_interval": "1h",
    "server.memory.query_cache.per_db_cache_num_entries": "5000",
}


@dataclass(frozen=True)
class Neo4j:
    uri: str
    username: str
    password: str = field(repr=False)
    home: Path

    @property
    def env(self):
        """The variables that point a hyperfuse subprocess at this server."""
        return {
            "NEO4J_URI": self.uri,
            "NEO4J_USERNAME": self.username,
            "NEO4J_PASSWORD": self.password,
            "HYPERFUSE_HOME": str(self.home),
        }

    def driver(self):
        return GraphDatabase.driver(self.uri, auth=(self.username, self.password))


def local_server(home, **options):
    """A managed server with a 1 GB heap, on the jar cache and mirror that the developer uses."""
    cache = os.environ.get("HYPERFUSE_CACHE")
    defaults = {
        "cache": Path(cache) if cache else None,
        "mirror": os.environ.get("HYPERFUSE_MAVEN_MIRROR"),
        "heap": "1g",
        "version": VERSION,
    }
    return LocalServer(home, **defaults | options)


def any_neo4j(home):
    """A context manager for the first kind of server that is to be had."""
    if uri := os.environ.get("HYPERFUSE_TEST_NEO4J_URI"):
        username = os.environ.get("HYPERFUSE_TEST_NEO4J_USERNAME", "neo4j")
        return borrowed(Neo4j(uri, username, os.environ.get("HYPERFUSE_TEST_NEO4J_PASSWORD", ""), home))
    return in_container(home) if docker_answers() else managed(home)


@contextmanager
def borrowed(server):
    """Somebody's own server. Tests delete all that it holds, so it must hold nothing to begin with."""
    with server.driver() as driver:
        if driver.execute_query("MATCH (n) RETURN 1 LIMIT 1").records:
            pytest.exit(
                f"HYPERFUSE_TEST_NEO4J_URI names {server.uri}, whose database is not empty. "
                "The tests would erase it, so they were not run.",
                returncode=pytest.ExitCode.USAGE_ERROR,
            )
        try:
            yield server
        finally:
            empty(driver)


@contextmanager
def in_container(home):
    from testcontainers.community.neo4j import Neo4jContainer

    container = Neo4jContainer(f"neo4j:{VERSION}", username="neo4j", password=secrets.token_hex(16))
    container.with_env("NEO4J_server_memory_heap_max__size", "1g")
    container.with_env("NEO4J_dbms_usage__report_enabled", "false")
    container.with_bind_ports(container.port, ("127.0.0.1", None))
    with container:
        yield Neo4j(container.get_connection_url(), container.username, container.password, home)


@contextmanager
def managed(home):
    server = local_server(home / "server")
    try:
        with patch.dict(config._SETTINGS, PLAN_ONCE):
            status = server.start()
        yield Neo4j(status.uri, status.username, status.password, home)
    finally:
        server.stop()


def docker_answers():
    import docker

    try:
        with closing(docker.from_env(timeout=5)) as client:
            return client.ping()
    except (docker.errors.DockerException, OSError):
        return False


def empty(driver):
    """Delete the data and keep the schema. Relationships go first, so that a busy node bloats no batch."""
    with driver.session() as session:
        for pattern, delete in ("()-[each]->()", "DELETE"), ("(each)", "DETACH DELETE"):
            session.run(
                f"MATCH {pattern} CALL (each) {{ {delete} each }} IN TRANSACTIONS OF {BATCH} ROWS"
            ).consume()
