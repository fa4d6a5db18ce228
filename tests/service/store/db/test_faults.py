"""Passing faults are retried and never stored, and transactions shrink to fit the server's timeout."""

import pytest
from neo4j import GraphDatabase, Query, Session
from neo4j.exceptions import Neo4jError

import hyperfuse
from hyperfuse.errors import BusyError, DatabaseError, ForbiddenError, InterferenceError, UnavailableError
from hyperfuse.local import config
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.snapshot import paging
from tests.service.neo4j_server import local_server
from tests.service.store.support import FAN, MOVIES, add_edge, assert_current, cypher, labels


@pytest.mark.parametrize(
    ("code", "kind"),
    [
        ("Neo.ClientError.Cluster.NotALeader", InterferenceError),
        ("Neo.TransientError.Transaction.DeadlockDetected", InterferenceError),
        ("Neo.TransientError.Transaction.LeaderSwitch", InterferenceError),
        ("Neo.ClientError.General.ForbiddenOnReadOnlyDatabase", UnavailableError),
        ("Neo.ClientError.Security.Forbidden", ForbiddenError),
        ("Neo.ClientError.Statement.ArithmeticError", DatabaseError),
    ],
)
def test_codes_that_only_a_cluster_or_a_paid_edition_sends(driver, code, kind):
    with pytest.raises(DatabaseError, match="the reason") as raised, Database(driver).explained():
        raise Neo4jError._hydrate_neo4j(code=code, message="the reason")
    assert raised.type is kind


def test_a_page_that_times_out_is_read_again_in_smaller_ones(store, monkeypatch):
    edges = {at: [at, at + 1, at + 2] for at in range(50)}
    store.load("h", edges, recompute=False)
    run = Session.run

    def too_slow_for_more_than_40_rows(session, text, given):
        if len(given.get("refs", ())) > 40 or ("start" in given and given["rows"] > 40):
            raise Neo4jError._hydrate_neo4j(
                code="Neo.ClientError.Transaction.TransactionTimedOut", message="late"
            )
        return run(session, text, given)

    monkeypatch.setattr(paging, "PAGE_ROWS", 400)
    monkeypatch.setattr(Session, "run", too_slow_for_more_than_40_rows)
    assert dict(store.read("h").edges()) == edges


def test_a_label_too_long_to_count_or_step_through_is_read_by_range(store, tiny_batches, monkeypatch):
    edges = {at: [at, at + 1, at + 2] for at in range(12)}
    store.load("h", edges, recompute=False)
    cypher(store, "MATCH (v:Vertex) SET v:Person, v.name = v.id")
    cypher(store, "MATCH (e:Hyperedge) SET e:Movie, e.title = e.id")
    run, late = Session.run, []

    def too_slow_past_the_first_page(session, text, given):
        if "RETURN count(n) AS count" in str(text) or ("id(n) > $after" in str(text) and given["after"] >= 0):
            late.append(text)
            raise Neo4jError._hydrate_neo4j(
                code="Neo.ClientError.Transaction.TransactionTimedOut", message="late"
            )
        return run(session, text, given)

    monkeypatch.setattr(Session, "run", too_slow_past_the_first_page)
    monkeypatch.setattr(Database, "batch_size", lambda database, usual: 1000 if late else usual)
    store.attach("cast", **MOVIES | {"relationship": "MEMBER_OF"})
    assert dict(store.read("cast").edges()) == dict(store.read("h").edges()) == edges
    assert {"$after" in text for text in late} == {True, False}


def terminate_before_commits(store, monkeypatch, doomed):
    """Have Neo4j abort the transactions whose numbers `doomed` accepts."""
    commit, numbers = Lease._commit_after, iter(range(10**6))

    def aborted(lease, fence):
        if lease._transaction is not None and doomed(next(numbers)):
            running = (
                "SHOW TRANSACTIONS YIELD transactionId, metaData WHERE metaData.hyperfuseLease IS NOT NULL"
            )
            ids = [row["transactionId"] for row in store.query(f"{running} RETURN transactionId")]
            cypher(store, "TERMINATE TRANSACTIONS $ids", ids=ids)
        commit(lease, fence)

    monkeypatch.setattr(Lease, "_commit_after", aborted)


@pytest.mark.parametrize(
    "first", [2, *(pytest.param(first, marks=pytest.mark.soak) for first in (0, 1, 3, 4, 5))]
)
def test_work_that_neo4j_aborts_is_done_again(store, tiny_batches, monkeypatch, first):
    store.load("h", FAN[:1])
    terminate_before_commits(store, monkeypatch, lambda number: number % 9 == first and number < 40)
    store.load("h", [*FAN[1:], ("p", "q", "r")], append=True)
    store.remove_edges("h", [3])
    assert_current(store, FAN)
    store.drop("h")
    assert not labels(store)


def test_a_fault_that_lasts_is_busy_and_leaves_the_state(store, monkeypatch):
    store.load("h", FAN[:2])
    add_edge(store, 2, FAN[2])
    with monkeypatch.context() as patch, pytest.raises(BusyError):
        terminate_before_commits(store, patch, lambda number: True)
        store.recompute("h")
    assert (store.info("h").state, len(store.runs("h"))) == ("current", 1)
    store.recompute("h")
    assert_current(store, FAN)


def patient(query):
    return Query(query.text, query.metadata, 300) if isinstance(query, Query) else Query(query, timeout=300)


def warm_up(driver):
    """A Java that has just started can take longer than the timeout to plan a statement on no data at all."""
    run, begin = Session.run, Session.begin_transaction
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Session, "run", lambda session, text, *given: run(session, patient(text), *given))
        patch.setattr(Session, "begin_transaction", lambda self, data=None, timeout=0: begin(self, data, 300))
        frame_loaded_and_attached(driver, hyperfuse.fan(3))


def frame_loaded_and_attached(driver, hypergraph):
    store, expected = hyperfuse.connect(driver), hyperfuse.frames(hypergraph).to_dict()
    assert store.load("h", hypergraph).run.state == "current"
    assert store.show("h") == expected and store.verify("h").ok
    with driver.session() as session, session.begin_transaction(timeout=300) as users:
        users.run("MATCH (v:Vertex {hypergraph: 'h'}) SET v:Person, v.name = v.id").consume()
        users.run("MATCH (e:Hyperedge {hypergraph: 'h'}) SET e:Movie, e.title = e.id").consume()
    store.attach("cast", **MOVIES | {"relationship": "MEMBER_OF"})
    assert store.show("cast") == expected
    for name in "cast", "h":
        store.drop(name)
    assert not {"cast", "h"} & {info.name for info in store.hypergraphs()}


@pytest.fixture(scope="module")
def impatient(tmp_path_factory):
    """A driver for a server that ends a transaction after 2 s, and a wait for a lock after 0.2 s."""
    limits = {"db.transaction.timeout": "2s", "db.lock.acquisition.timeout": "200ms"}
    server = local_server(tmp_path_factory.mktemp("impatient"))
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(
                config,
                "_SETTINGS",
                config._SETTINGS | limits | {"db.transaction.monitor.check.interval": "100ms"},
            )
            status = server.start()
        with GraphDatabase.driver(status.uri, auth=(status.username, status.password)) as driver:
            warm_up(driver)
            yield driver
    finally:
        server.stop()


@pytest.mark.soak
def test_a_lock_timeout_is_busy_and_leaves_the_state(impatient):
    store = hyperfuse.connect(impatient)
    store.load("locked", FAN[:2])
    add_edge(store, 2, FAN[2], name="locked")
    with impatient.session() as session, session.begin_transaction(timeout=120) as users:
        users.run("MATCH (h:Hypergraph {name: 'locked'}) SET h.mine = 1").consume()
        with pytest.raises(BusyError):
            store.recompute("locked")
    assert store.info("locked").state == "current"
    store.recompute("locked")
    assert_current(store, FAN, "locked")


@pytest.mark.soak
def test_a_hypergraph_of_any_size_fits_a_transaction_timeout(impatient):
    frame_loaded_and_attached(impatient, hyperfuse.random_hypergraph(20_000, 6, seed=1))


def test_a_read_is_sent_again_when_its_cluster_member_has_gone(neo4j, driver):
    """With routing, the driver reports a lost connection as `SessionExpired`, also on a single server."""
    routed = "neo4j://" + neo4j.uri.partition("://")[2]
    with GraphDatabase.driver(routed, auth=(neo4j.username, neo4j.password), user_agent="doomed") as ours:
        database = Database(ours, "neo4j")
        database.read("RETURN 1")
        killed = driver.execute_query(
            "CALL dbms.listConnections() YIELD connectionId AS id, userAgent WHERE userAgent = 'doomed'"
            " CALL dbms.killConnection(id) YIELD message RETURN message"
        )
        assert killed.records and database.read("RETURN 1 AS one") == [{"one": 1}]


def test_reads_wait_for_what_the_change_token_has_seen(neo4j, driver):
    with neo4j.driver() as ours:
        driver.execute_query("CREATE (:Written)")
        assert Database(ours).change_token() == set(ours.execute_query_bookmark_manager.get_bookmarks())
