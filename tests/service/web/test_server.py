"""Starting, stopping, and living without Neo4j."""

import signal
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from hyperfuse.errors import DatabaseError, UnavailableError
from hyperfuse.settings import Settings
from hyperfuse.web.serve import serve
from hyperfuse_core.errors import HyperfuseError, InputError
from tests.service.web.support import DEADLINE, FAN, at, eventually, listening, ok, refused, serving, upload


def test_other_machines_need_a_token_before_anything_starts(isolated_home):
    with pytest.raises(InputError, match="HYPERFUSE_TOKEN"):
        serve(Settings(), host="0.0.0.0", port=0)
    assert not any(isolated_home.iterdir())


def test_a_bad_prefix_or_a_read_token_that_could_write_stops_it(isolated_home):
    for prefix in "/a b", "//site.example", "/a/../b", "/a?b", "http://site.example/a":
        with pytest.raises(InputError, match="root_path must be a path"):
            serve(Settings(), port=0, root_path=prefix)
    with pytest.raises(InputError, match="HYPERFUSE_READ_TOKEN equals"):
        serve(Settings(token="same", read_token="same"), port=0)
    assert not any(isolated_home.iterdir())


def test_a_taken_port_is_one_clear_error(isolated_home):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        with pytest.raises(HyperfuseError, match=f"Port {port} on 127.0.0.1 is taken"):
            serve(Settings(), port=port)
    assert not any(isolated_home.iterdir())


def test_what_waiting_cannot_cure_stops_it(neo4j, store):
    store.load("future", FAN)
    store.query("MATCH (h:Hypergraph) SET h.formatVersion = 99", write=True)
    with pytest.raises(UnavailableError, match="refused the username or password"):
        serve(Settings(**{"NEO4J_URI": neo4j.uri, "NEO4J_PASSWORD": "wrong"}), port=0)
    right = {name: value for name, value in neo4j.env.items() if name.startswith("NEO4J_")}
    with pytest.raises(DatabaseError, match="format version 99"):
        serve(Settings(**right), port=0)


def test_it_follows_cypher_edits_and_stops_on_sigterm(neo4j, store, tmp_path):
    store.load("fan", FAN)
    with serving(neo4j.env, tmp_path, ["--interval", "0.2"]) as served, served.client() as api:
        with listening(api) as events:
            store.query("MATCH (e:Hyperedge {id: 1}) DETACH DELETE e", write=True)
            run = next(run for _, run in events if run["changes"])
            assert {change["kind"] for change in run["changes"]} == {"split"}
            info = ok(api.get(at("fan")))
            assert (info["classCount"], info["followedBy"]) == (5, "polling") and info["staleSeconds"] > 0
            served.process.send_signal(signal.SIGTERM)
            list(events)  # a stream that was cut off, and not ended, would raise
        assert served.process.wait(DEADLINE) == 0


def test_it_answers_503_without_neo4j_and_stops_on_ctrl_c(tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        env = {"NEO4J_URI": f"bolt://127.0.0.1:{deaf.getsockname()[1]}", "NEO4J_PASSWORD": "unused"}
        with serving(env, tmp_path, []) as served, served.client() as api:
            assert ok(api.get(f"{served.url}healthz")) == {"status": "ok"}
            routes = [f"{served.url}readyz", "hypergraphs", at("fan", "frames"), at("fan", "vertices?id=u")]
            routes += [at("fan", each) for each in ("finding", "changes", "queries/overview")]
            responses = [*map(api.get, routes), upload(api, "fan")]
            assert {refused(response) for response in responses} == {(503, "unavailable")}
            with listening(api, states=True) as events:
                assert next(events)[0] == "unavailable"
            served.process.send_signal(signal.SIGINT)
            assert served.process.wait(DEADLINE) == 0


@pytest.mark.soak
def test_a_request_that_outlasts_the_stop_gets_503(neo4j, driver, store, tmp_path):
    store.load("fan", FAN)
    blocked = "SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN status"
    with (
        serving(neo4j.env, tmp_path) as served,
        served.client() as api,
        ThreadPoolExecutor(1) as pool,
        driver.session() as session,
        session.begin_transaction() as lock,
    ):
        lock.run("MATCH (h:Hypergraph) SET h.locked = true").consume()
        answer = pool.submit(api.post, at("fan", "recompute"))
        eventually(lambda: driver.execute_query(blocked).records)
        served.process.terminate()
        assert refused(answer.result()) == (503, "unavailable")
        lock.rollback()
        assert served.process.wait(DEADLINE) == 0


@pytest.mark.soak
def test_it_recovers_when_neo4j_comes_back(own_server, tmp_path):
    status = own_server.start()
    env = {"NEO4J_URI": status.uri, "NEO4J_PASSWORD": status.password}
    with serving(env, tmp_path, ["--interval", "0.2"]) as served, served.client() as api:
        ok(upload(api, "fan"), 201)
        own_server.stop()
        assert refused(api.get(at("fan", "frames"))) == (503, "unavailable")
        assert own_server.start().uri == status.uri
        assert eventually(lambda: api.get(at("fan", "frames")).json().get("total")) == 1
