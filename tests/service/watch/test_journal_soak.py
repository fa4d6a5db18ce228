"""The journal with real processes that are killed or paused, and a Neo4j that restarts."""

import os
import signal
from contextlib import contextmanager

import pytest
from neo4j import GraphDatabase

import hyperfuse
from hyperfuse.store.journal.trigger import MOST_ENTRIES
from hyperfuse.store.store import engine_of
from tests.service.processes import eventually, running
from tests.service.store.support import FAN, add_edge, labels, value
from tests.service.watch.waiting import follows

pytestmark = [pytest.mark.soak, pytest.mark.usefixtures("needs_triggers")]

TRIANGLE = ("p", "q", "r")
ENTRIES = "RETURN COUNT { (:HyperfuseEntry) }"
ADD = """CREATE (e:Hyperedge {hypergraph: 'h', id: $id}) WITH e UNWIND $members AS id
MERGE (v:Vertex {hypergraph: 'h', id: id}) CREATE (v)-[:MEMBER_OF]->(e)"""


@contextmanager
def service(store, env, tmp_path):
    """A service that follows the journal. It never ticks again, so polling cannot pass a test."""
    log = tmp_path / "log"
    started = log.read_text().count("through the journal") if log.exists() else 0
    with running(
        "serve", "--port", 0, "--interval", 3600, env=env | {"HYPERFUSE_JOURNAL": "true"}, log=log
    ) as process:
        eventually(lambda: log.read_text().count("through the journal") > started)
        add_edge(store, f"probe {started}", "uvw")
        eventually(lambda: store.verify("h").ok)
        yield process
        process.terminate()
        process.wait(60)
    assert "Traceback" not in log.read_text()


def test_a_kill_between_reading_an_entry_and_writing_its_result(store, neo4j, tmp_path):
    store.load("h", FAN)
    with service(store, neo4j.env, tmp_path) as killed, engine_of(store).exclusively("h"):
        add_edge(store, "read", TRIANGLE)
        eventually(lambda: store.info("h").lag_seconds > 1 and not value(store, ENTRIES))
        killed.kill()
    assert store.info("h").edge_count == 4

    # The trigger that it left behind writes nothing once the service has expired.
    eventually(
        lambda: value(store, "MATCH (s:HyperfuseService) RETURN s.expiresAt < datetime() - duration('PT3S')")
    )
    waiting = value(store, ENTRIES)
    add_edge(store, "unseen", "uvz")
    assert store.info("h").followed_by is None
    assert value(store, ENTRIES) == waiting
    with service(store, neo4j.env, tmp_path):
        follows(store, [*FAN, TRIANGLE, *map(tuple, ["uvz", "uvw", "uvw"])])
    assert not {label for label in labels(store) if label.startswith("Hyperfuse")}


def test_a_journal_that_overflows(store, neo4j, driver, tmp_path):
    store.load("h", FAN)
    edges = [("u", "v", at) for at in range(MOST_ENTRIES + 300)]
    with service(store, neo4j.env, tmp_path) as paused, driver.session() as session:
        paused.send_signal(signal.SIGSTOP)
        session.run("MATCH (s:HyperfuseListener) SET s.expiresAt = datetime() + duration('PT1H')").consume()
        for at, members in enumerate(edges):
            session.run(ADD, id=f"e{at}", members=members).consume()
        eventually(lambda: value(store, ENTRIES) >= MOST_ENTRIES + 100)
        assert value(store, ENTRIES) < MOST_ENTRIES + 150
        paused.send_signal(signal.SIGCONT)
        follows(store, [*FAN, tuple("uvw"), *edges])


def test_edits_whose_nodes_are_deleted_by_the_next_transaction(store, neo4j, driver, tmp_path):
    store.load("h", FAN)
    edges = [("u", "v", at) for at in range(200)]
    with service(store, neo4j.env, tmp_path), driver.session() as session:
        for at, members in enumerate(edges):
            session.execute_write(
                lambda tx, at=at, members=members: tx.run(
                    f"CREATE (:Brief) {ADD}", id=at + 10, members=members
                ).consume()
            )
            session.run("MATCH (n:Brief) DELETE n").consume()
        follows(store, [*FAN, tuple("uvw"), *edges])


@pytest.mark.parametrize("how", ["stopped", "killed"])
def test_a_restart_of_neo4j(own_server, tmp_path, how):
    status = own_server.start()
    env, auth = (
        {"NEO4J_URI": status.uri, "NEO4J_PASSWORD": status.password},
        (status.username, status.password),
    )
    with GraphDatabase.driver(status.uri, auth=auth, liveness_check_timeout=0) as driver:
        store = hyperfuse.connect(driver)
        store.load("h", FAN)
        with service(store, env, tmp_path):
            add_edge(store, "before", TRIANGLE)
            if how == "killed":
                os.kill(status.pid, signal.SIGKILL)
            own_server.stop()
            own_server.start()
            add_edge(store, "after", "uvz")
            follows(store, [*FAN, TRIANGLE, tuple("uvw"), tuple("uvz")])
            eventually(lambda: store.info("h").followed_by == "journal")
