"""Real processes, killed at the worst moments, and sizes that a small heap cannot hold at once."""

import json
import os
import signal
import threading
from contextlib import contextmanager

import numpy as np
import pytest
from neo4j import GraphDatabase

import hyperfuse
from hyperfuse.errors import UnavailableError
from hyperfuse.store.store import engine_of
from hyperfuse_core.paper.generators import random_rows
from tests.service.neo4j_server import local_server
from tests.service.processes import eventually, running
from tests.service.processes import hyperfuse as command
from tests.service.store.support import FAN, add_edge, assert_current, assert_whole, everything, labels, value
from tests.shared import expected_rows, expected_totals, shared, totals

pytestmark = pytest.mark.soak

LARGE = random_rows(30_000, 2.3, seed=1)
SERVE = "serve", "--port", 0, "--interval", 0.2


@contextmanager
def store_on(server):
    status = server.start()
    env = {"NEO4J_URI": status.uri, "NEO4J_PASSWORD": status.password}
    with GraphDatabase.driver(
        status.uri, auth=(status.username, status.password), liveness_check_timeout=0
    ) as driver:
        yield hyperfuse.connect(driver), env


@contextmanager
def store_with_heap(heap, home):
    server = local_server(home, heap=heap)
    try:
        with store_on(server) as (store, _):
            yield store
    finally:
        server.stop()


def half_written(store):
    return value(store, "RETURN EXISTS { (:Frame {state: 'updating'})<-[:IN_FRAME]-() }")


@pytest.mark.parametrize(
    "row", [row for row in expected_rows("data") if "ibm01" in row.id or "NDC" in row.id]
)
def test_larger_public_data_through_load_and_show(store, row):
    store.load("h", hyperfuse.read(shared(row["path"])))
    assert totals(store.show("h")) == expected_totals(row)


def test_wn18rr_has_88_classes(store, neo4j):
    assert command("load", shared("data/lists/WN18RR.txt"), "--name", "wn", env=neo4j.env).returncode == 0
    assert (
        command("query", "MATCH (c:FusionClass {hypergraph: 'wn'}) RETURN count(c)", env=neo4j.env).stdout
        == "88\n"
    )


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGSTOP, signal.SIGTERM], ids=lambda each: each.name)
def test_a_service_struck_during_a_large_write(store, neo4j, tmp_path, blow):
    store.load("h", LARGE, recompute=False)
    with running(*SERVE, env=neo4j.env, log=tmp_path / "log") as service:
        eventually(lambda: half_written(store))
        service.send_signal(blow)
        assert_whole(store)
        if blow == signal.SIGTERM:
            assert service.wait(60) == 0 and "HyperfuseLease" not in labels(store)
        add_edge(store, "later", FAN[0])
        store.recompute("h")
        if blow == signal.SIGSTOP:
            service.send_signal(signal.SIGCONT)
            add_edge(store, "later still", FAN[1])
            eventually(lambda: store.info("h").edge_count == len(LARGE) + 2)
        assert_current(store, store.read("h"))
    assert store.verify("h").ok


def test_the_database_killed_during_a_large_write(own_server, tmp_path):
    with store_on(own_server) as (store, env):
        store.load("h", LARGE, recompute=False)
        with running(
            *SERVE, env=env | {"HYPERFUSE_LOG_FORMAT": "json"}, log=(log := tmp_path / "log")
        ) as service:
            eventually(lambda: half_written(store))
            os.kill(own_server.status().pid, signal.SIGKILL)
            eventually(lambda: "Trying again" in log.read_text())
            with pytest.raises(UnavailableError):
                store.info("h")
            own_server.start()
            assert_whole(store)
            eventually(lambda: store.info("h").state == "current")
            assert service.poll() is None
        assert_current(store, LARGE)
    assert {"warning", "info"} <= {json.loads(line)["level"] for line in log.read_text().splitlines()}


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT], ids=lambda each: each.name)
def test_a_replace_struck_while_loading(store, neo4j, tmp_path, blow):
    store.load("h", FAN)
    before = everything(store)
    np.savetxt(file := tmp_path / "large.txt", random_rows(100_000, 2.3, seed=1), "%d")
    with running("load", file, "--name", "h", "--replace", env=neo4j.env, log=tmp_path / "log") as load:
        eventually(lambda: value(store, "RETURN EXISTS { (:HyperfuseStagedEdge) }"))
        load.send_signal(blow)
        assert load.wait(120) != 0
    assert value(store, "MATCH (n:Vertex|Hyperedge) RETURN count(n)") == 8
    assert store.show("h") == hyperfuse.frames(FAN).to_dict()
    if blow == signal.SIGKILL:  # reads change nothing, so the staged nodes stay until the next write
        with engine_of(store).exclusively("h"):
            pass
    assert everything(store) == before and "Traceback" not in (tmp_path / "log").read_text()


def test_two_services_and_a_writer_throughout(store, neo4j, driver, tmp_path):
    edges, done = LARGE[:5000].tolist(), threading.Event()
    store.load("h", edges)

    def write():
        rng = np.random.default_rng(0)
        while not done.wait(0.02):
            edges.append(edge := rng.integers(0, 3000, 3).tolist())
            driver.execute_query(
                """CREATE (e:Hyperedge {hypergraph: 'h', id: $id}) WITH e UNWIND $edge AS id
                MERGE (v:Vertex {hypergraph: 'h', id: id}) CREATE (v)-[:MEMBER_OF]->(e)""",
                id=len(edges),
                edge=edge,
            )

    logs = tmp_path / "first", tmp_path / "second"
    with running(*SERVE, env=neo4j.env, log=logs[0]), running(*SERVE, env=neo4j.env, log=logs[1]):
        (writer := threading.Thread(target=write)).start()
        try:
            while len(store.runs("h")) < 12:
                shown = store.show("h")
                weights = sum(edge["weight"] for frame in shown["frames"] for edge in frame["edges"])
                assert weights == shown["edgeCount"] - shown["unframedEdgeCount"]
        finally:
            done.set()
            writer.join()
        eventually(lambda: store.verify("h").ok, every=1)
        assert_current(store, edges)
    assert {run.state for run in store.runs("h")} == {"current"}
    assert not any("ERROR" in log.read_text() for log in logs)


def test_a_class_of_200_000_members_goes_under_a_small_heap(tmp_path):
    star = np.column_stack([np.full(200_000, -1), np.full(200_000, -2), np.arange(200_000)])
    with store_with_heap("256m", tmp_path) as store:
        store.load("h", star)
        assert value(store, "MATCH (c:FusionClass) RETURN max(c.size)") == 200_000
        assert store.recompute("h", min_size=4).nodes_deleted == 5
        store.recompute("h", min_size=3)
        store.drop("h")
        assert labels(store) == set()


def test_three_million_memberships_under_a_1_gb_heap(tmp_path):
    rows = random_rows(100_000, 30, seed=1)
    with store_with_heap("1g", tmp_path) as store:
        assert store.load("h", rows).run.state == "current"
        assert (store.info("h").edge_count, store.info("h").class_count) == (1_000_000, 1)
        assert store.recompute("h").writes == 0
        store.drop("h")
        assert labels(store) == set()
