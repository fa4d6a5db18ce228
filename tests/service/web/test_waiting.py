"""`?wait=`, with a service that follows the journal and with one that polls."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from hyperfuse.store.store import engine_of
from tests.service.store.support import add_edge, assert_current
from tests.service.web.support import FAN, at, eventually, ok, refused, serving

EDGE = {"edges": [{"members": ["u", "v", "z"]}]}


def full_reads(api):
    lines = api.get(api.base_url.join("/metrics")).text.splitlines()
    return [line for line in lines if line.startswith("hyperfuse_full_reads_total")]


def test_sixteen_clients_read_their_own_writes_and_nothing_is_read_whole(
    store, neo4j, needs_triggers, tmp_path
):
    store.load("h", FAN)
    store.load("other", FAN)
    edges = [["u", "v", f"new {number}"] for number in range(48)]
    with serving(neo4j.env | {"HYPERFUSE_JOURNAL": "true"}, tmp_path, ()) as served, served.client() as api:
        eventually(lambda: ok(api.get(at("h")))["followedBy"] == "journal")
        assert [ok(api.get(at(name), params={"wait": 60}))["lagSeconds"] for name in ("h", "other")] == [0, 0]
        before = full_reads(api)

        def post(members):
            ok(api.post(at("h", "edges?wait=60"), json={"edges": [{"members": members}]}), 201)
            text = "MATCH (:Vertex {hypergraph: 'h', id: $id})-[:FUSED_INTO]->(c) RETURN c.key"
            return len(store.query(text, {"id": members[2]}))

        with ThreadPoolExecutor(16) as clients:
            assert set(clients.map(post, edges)) == {1}
        assert full_reads(api) == before and len(before) == 2
        assert store.verify("h").ok and store.info("h").edge_count == len(FAN) + len(edges)


def test_a_service_that_polls_catches_up_when_asked(api, store):
    store.load("h", FAN)
    add_edge(store, "cypher", "pqr")
    assert ok(api.get(at("h"), params={"wait": 60}))["edgeCount"] == 4
    [added] = ok(api.post(at("h", "edges?wait=60"), json=EDGE), 201)["ids"]
    assert_current(store, [*FAN, tuple("pqr"), tuple("uvz")])
    ok(api.delete(at("h", "edges"), params={"id": added, "wait": 60}))
    assert store.info("h").edge_count == 4
    assert refused(api.get(at("nowhere"), params={"wait": 1})) == (404, "not-found")


@pytest.mark.parametrize("wait", ["-1", "nan", "soon", "1e9"])
def test_a_bad_wait_stores_nothing(api, store, wait):
    store.load("h", FAN)
    assert refused(api.post(at("h", f"edges?wait={wait}"), json=EDGE)) == (422, "invalid")
    assert store.read("h").edge_count == len(FAN)


def test_a_timeout_says_that_the_edit_was_stored(api, store, driver):
    store.load("h", FAN)
    with driver.session() as session, session.begin_transaction() as lock:
        lock.run("MATCH (f:Frame) SET f.locked = true").consume()
        late = api.post(at("h", "edges?wait=0.3"), json=EDGE)
        lock.rollback()
    assert refused(late) == (409, "busy") and "was stored" in late.json()["message"]
    assert ok(api.get(at("h"), params={"wait": 60}))["edgeCount"] == 4


@pytest.mark.soak
def test_a_busy_answer_says_that_the_edit_was_not_stored(api, store):
    store.load("h", FAN)
    with engine_of(store).exclusively("h"):
        busy = api.post(at("h", "edges?wait=1"), json=EDGE)
    assert refused(busy) == (409, "busy") and "was not stored" in busy.json()["message"]
