"""On a Neo4j that has no APOC, the journal says what to do, and a service polls."""

import pytest
from neo4j import GraphDatabase

import hyperfuse
from hyperfuse.local.jars import JarCache
from hyperfuse.watch.watcher import Watcher
from tests.service.neo4j_server import local_server
from tests.service.processes import eventually
from tests.service.store.support import FAN, add_edge, labels
from tests.service.watch.waiting import follows

pytestmark = pytest.mark.soak


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setattr(JarCache, "apoc_folder", lambda cache: None)
    server = local_server(tmp_path)
    try:
        status = server.start()
        with GraphDatabase.driver(status.uri, auth=(status.username, status.password)) as driver:
            yield hyperfuse.connect(driver)
    finally:
        server.stop()


def test_the_journal_explains_itself_and_a_service_polls(store, caplog):
    with pytest.raises(hyperfuse.DatabaseError, match="APOC Core jar"):
        store.install_journal()
    status = store.remove_journal()
    assert not (status.available or status.installed or labels(store)) and "APOC Core jar" in status.message

    store.load("h", FAN[:2])
    with Watcher(store, interval=0.2, journal=True):
        eventually(lambda: "a service polls" in caplog.text)
        add_edge(store, "new", FAN[2])
        follows(store, FAN)
        assert store.info("h").followed_by == "polling"
    assert caplog.text.count("a service polls") == 1
