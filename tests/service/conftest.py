"""One real Neo4j for the whole run, and a fence between the tests and the developer's own data."""

import logging
import os
import sys
from dataclasses import dataclass
from functools import partial
from json import loads

import pytest

from hyperfuse import connect
from hyperfuse.cli.app import main
from hyperfuse.local.server import LocalServer
from tests.service.neo4j_server import any_neo4j, empty, local_server

KEPT = ("HYPERFUSE_TEST_", "HYPERFUSE_RECORD_", "HYPERFUSE_CACHE", "HYPERFUSE_MAVEN_MIRROR")


def fence(patch, home):
    for name in list(os.environ):
        if name.upper().startswith(("NEO4J_", "HYPERFUSE_")) and not name.upper().startswith(KEPT):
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
    empty(driver)
    with connect(driver) as store:
        yield store


@pytest.fixture
def needs_triggers(store):
    if not store.journal_status().available:
        pytest.skip("this Neo4j has no APOC triggers")


@pytest.fixture
def own_server(tmp_path_factory):
    """A started `LocalServer` that the test may kill or restart. Its folder is `own_server.home`."""
    server = local_server(tmp_path_factory.mktemp("own-server"))
    try:
        server.start()
        yield server
    finally:
        server.stop()


@dataclass
class Done:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return loads(self.out)


@pytest.fixture
def cli(monkeypatch, capsys, request):
    """The command's own entry point, in this process, where a traceback would fail the test."""
    # `serve` sets up logging for the rest of its process.
    monkeypatch.setattr(logging.getLogger(), "handlers", list(logging.getLogger().handlers))
    for logger in map(logging.getLogger, ["hyperfuse", "neo4j"]):
        request.addfinalizer(partial(logger.setLevel, logger.level))

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["hyperfuse", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return Done(ended.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def db_cli(cli, store, neo4j, monkeypatch):
    """The same, on the tests' Neo4j, emptied."""
    for name, value in neo4j.env.items():
        monkeypatch.setenv(name, value)
    return cli


@pytest.fixture
def fan(tmp_path):
    (path := tmp_path / "fan.txt").write_text("u v w\nu w x\nu x y\n")
    return path
