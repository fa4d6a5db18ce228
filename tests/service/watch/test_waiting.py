"""`wait`, and the lag."""

import pytest

import hyperfuse
from hyperfuse.store.journal import trigger
from hyperfuse.store.store import engine_of
from tests.service.processes import eventually
from tests.service.store.support import FAN, MOVIES, add_edge, assert_current, cypher

TRIANGLE = ("p", "q", "r")
SPOIL = "MATCH (:Vertex {hypergraph: 'h', id: 'y'})-[m:MEMBER_OF]->() SET m.count = $count"


@pytest.fixture
def client(driver):
    """Another process's view of the database. `runs` are the recomputes that it made itself."""
    client = hyperfuse.connect(driver)
    client.own_runs = []
    engine_of(client).run_listeners.append(client.own_runs.append)
    return client


def test_with_no_service_it_recomputes_one_or_all(db_cli, store):
    store.load("h", FAN)
    add_edge(store, "new", TRIANGLE)
    add_edge(store, 0, TRIANGLE, name="unseen")
    assert store.info("h").lag_seconds is None
    assert db_cli("wait", "h").status == 0 and store.info("unseen").computed_at is None
    assert_current(store, [*FAN, TRIANGLE])

    cypher(store, SPOIL, count=0)
    failed = db_cli("wait")
    assert failed.status == 1 and "count 0" in failed.err
    assert_current(store, [TRIANGLE], "unseen")
    assert db_cli("wait", "nowhere").status == db_cli("wait", "h", "--timeout", "nan").status == 2


def test_the_timeout_holds_while_a_write_is_blocked(db_cli, store, driver):
    store.load("h", FAN)
    add_edge(store, "new", "uvz")
    with driver.session() as session, session.begin_transaction() as lock:
        lock.run("MATCH (f:Frame) SET f.locked = true").consume()
        late = db_cli("wait", "h", "--timeout", 0.3)
        lock.rollback()
    assert late.status == 1 and "After 0.3 s" in late.err
    store.wait("h")
    assert_current(store, [*FAN, tuple("uvz")])


def test_a_service_does_the_work_and_the_lag_is_measured(store, client, watching):
    store.load("h", FAN)
    store.load("other", FAN)
    with watching("journal"):
        for at in range(5):
            add_edge(store, f"new {at}", ("u", "v", at))
            client.wait("h")
            assert client.info("h").edge_count == len(FAN) + at + 1
        with engine_of(store).exclusively("h"):
            add_edge(store, "held up", TRIANGLE)
            with pytest.raises(hyperfuse.BusyError, match="do not hold every edit"):
                client.wait("h", timeout=0.5)
            client.wait("other")
            assert client.info("h").lag_seconds >= 0.5 and client.info("other").lag_seconds == 0
        client.wait()
        assert (client.info("h").edge_count, client.info("h").lag_seconds) == (len(FAN) + 6, 0)

        cypher(store, SPOIL, count=0)
        with pytest.raises(hyperfuse.HyperfuseError, match="count 0"):
            client.wait("h")
        assert client.info("h").lag_seconds > 0
        cypher(store, SPOIL, count=1)
        client.wait("h")
        assert not client.own_runs


def test_edits_that_the_journal_cannot_have_seen_are_waited_for_too(store, client, watching):
    cypher(store, "CREATE (:Person {name: 'Ada'})-[:ACTED_IN]->(:Movie {title: 'One'})")
    cast = "MATCH (m:Movie) UNWIND $names AS name CREATE (:Person {name: name})-[:ACTED_IN]->(m)"
    with watching("journal"):
        store.attach("h", **MOVIES)
        cypher(store, cast, names=["Bo", "Cy"])
        client.wait("h")
        assert_current(store, [("Ada", "Bo", "Cy")])
        trigger.drop_trigger(engine_of(store).database)
        cypher(store, cast, names=["Di"])
        client.wait("h")
        assert_current(store, [("Ada", "Bo", "Cy", "Di")])


def test_a_service_that_polls_announces_a_lag_that_lasts(store, client, watching):
    store.load("h", FAN)
    with watching("polling"):
        assert client.info("h").lag_seconds == 0
        with engine_of(store).exclusively("h"):
            add_edge(store, "held up", TRIANGLE)
            eventually(lambda: client.info("h").lag_seconds > 1)
        eventually(lambda: client.info("h").lag_seconds == 0)
        assert_current(store, [*FAN, TRIANGLE])
