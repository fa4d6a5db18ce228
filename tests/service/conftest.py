"""One real Neo4j for the whole run, and a fence between the tests and the developer's own data."""

import os

import pytest

from hyperfuse.local.server import LocalServer
from tests.service.neo4j_server import any_neo4j, empty, local_server


def fence(patch, home):
    for name in list(os.environ):
        if name.upper().startswith("NEO4J_") or name.upper() == "HYPERFUSE_TOKEN":
            patch.delenv(name)
    patch.setenv("HYPERFUSE_HOME", str(home))


@pytest.fixture(scope="session", autouse=True)
def isolated_session(tmp_path_factory):
    """The fence for fixtures of a wide scope, which are set up before `isolated_home`."""
    home = tmp_path_factory.mktemp("session-home")
    with pytest.MonkeyPatch.context() as patch:
        fence(patch, home)
        yield
    LocalServer(home).stop()


@pytest.fixture(autouse=True)
def isolated_home(tmp_path_factory, monkeypatch):
    """This test's HYPERFUSE_HOME. A server that the test starts there is stopped afterwards."""
    home = tmp_path_factory.mktemp("home")
    fence(monkeypatch, home)
    yield home
    LocalServer(home).stop()


@pytest.fixture(scope="session")
def neo4j(tmp_path_factory):
    """The shared server's `uri`, `username` and `password`, and `env` for subprocesses."""
    home = tmp_path_factory.mktemp("neo4j")
    with any_neo4j(home) as server:
        yield server
    LocalServer(home).stop()


@pytest.fixture(scope="session")
def driver(neo4j):
    with neo4j.driver() as driver:
        yield driver


@pytest.fixture
def store(driver):
    """The Python API, on an empty database."""
    from hyperfuse import connect

    empty(driver)
    with connect(driver) as store:
        yield store


@pytest.fixture
def own_server(tmp_path_factory):
    """A started `LocalServer` that the test may kill or restart. Its folder is `own_server.home`."""
    server = local_server(tmp_path_factory.mktemp("own-server"))
    try:
        server.start()
        yield server
    finally:
        server.stop()
