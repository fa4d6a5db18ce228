import socket
import time
from contextlib import contextmanager

import pytest
from neo4j import GraphDatabase
from prometheus_client.parser import text_string_to_metric_families

from hyperfuse import HyperfuseError
from hyperfuse.store.db.database import Database
from hyperfuse.store.store import engine_of
from hyperfuse.watch.watcher import Watcher
from hyperfuse.web.metrics import Metrics
from tests.service.web.support import FAN, eventually


def scrape(metrics):
    """Values by a sample's name without its prefix, and then its labels' values."""
    body, content_type = metrics.render()
    assert content_type.startswith("text/plain")
    return {
        (sample.name.removeprefix("hyperfuse_"), *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(body.decode())
        for sample in family.samples
        if sample.name.startswith("hyperfuse_")
    }


@pytest.fixture
def watcher(store):
    """Not started, so that only the test recomputes."""
    return Watcher(store, interval=0.05)


@pytest.fixture
def metrics(store, watcher):
    return Metrics(store, watcher)


def test_runs_are_counted_and_totals_reported(store, metrics):
    name = 'a "fan" \\ {of} 三'
    runs = [store.load(name, FAN).run, store.recompute(name)]
    store.recompute(name, dry_run=True)
    found = scrape(metrics)
    assert found.pop(("seconds_since_success", name)) <= time.time() - runs[1].started_at.timestamp()
    # The service that other tests share may be polling this database.
    assert found.pop(("followed", name, "polling")) == bool(found.pop(("stale_seconds", name), None))
    assert found.pop(("lag_seconds", name), 0) == 0
    assert {found.pop(key) for key in list(found) if key[0].startswith("delay_")} == {0}
    for phase in "read", "compute", "write":
        millis = sum(getattr(run, f"{phase}_millis") for run in runs)
        assert round(1000 * found.pop(("phase_seconds_total", name, phase))) == millis
    assert found == {
        ("neo4j_up",): 1,
        ("changes_total", name): 0,
        ("followed", name, "journal"): 0,
        ("runs_total", name): 2,
        ("run_failures_total", name): 0,
        ("frames_computed_total", name): 1,
        ("writes_total", name): runs[0].writes,
        ("state", name, "current"): 1,
        ("state", name, "updating"): 0,
        ("state", name, "failed"): 0,
        ("vertices", name): 5,
        ("hyperedges", name): 3,
        ("frames", name): 1,
        ("classes", name): 3,
        ("frame_edges", name): 1,
        ("reduction_ratio", name): 1 / 3,
    }

    store.drop(name)
    assert scrape(metrics) == {("neo4j_up",): 1}


def test_changes_delays_and_the_way_of_following_are_reported(store, needs_triggers):
    store.load("fan", FAN)
    metrics = Metrics(store, watcher := Watcher(store, journal=True))
    with watcher:
        eventually(lambda: scrape(metrics)["followed", "fan", "journal"] and "fan" in watcher.confirmed_at)
        store.query("MATCH (e:Hyperedge {id: 1}) DETACH DELETE e", write=True)
        eventually(lambda: scrape(metrics)["changes_total", "fan"])
        found, run = scrape(metrics), store.runs("fan")[0]
    assert found["changes_total", "fan"] == run.change_count
    assert found["delay_seconds_sum", "fan"] == run.delay_millis / 1000
    assert found["delay_seconds_count", "fan"] == found["delay_seconds_bucket", "fan", "300.0"] == 1
    assert 0 < found["stale_seconds", "fan"] < 3 and found["followed", "fan", "polling"] == 0


def test_a_hypergraph_that_was_never_computed_has_no_totals(store, metrics):
    store.query("CREATE (:Vertex {hypergraph: 'new', id: 1})", write=True)
    found = scrape(metrics)
    assert (found["state", "new", "updating"], found["runs_total", "new"]) == (1, 0)
    assert ("seconds_since_success", "new") in found
    assert ("frames", "new") not in found


def test_an_idle_hypergraph_stays_fresh_while_a_broken_one_ages(store, watcher, metrics):
    store.load("idle", FAN)
    store.load("broken", FAN)
    store.query("MATCH (:Vertex {hypergraph: 'broken'})-[m:MEMBER_OF]->() SET m.count = 'many'", write=True)
    with pytest.raises(HyperfuseError):
        store.recompute("broken")
    store.query("MATCH (h:Hypergraph) SET h.computedAt = datetime() - duration('P1D')", write=True)
    assert scrape(metrics)["seconds_since_success", "idle"] >= 86_399

    deadline = time.monotonic() + 120
    with watcher:
        while "idle" not in watcher.confirmed_at and time.monotonic() < deadline:
            time.sleep(0.02)
    found = scrape(metrics)
    assert found["seconds_since_success", "idle"] < 86_399 <= found["seconds_since_success", "broken"]
    assert found["run_failures_total", "broken"] >= 1 == found["state", "broken", "failed"]
    assert found["run_failures_total", "idle"] == 0


@contextmanager
def cut_off(store, *, silently):
    """Point the store at a port of our own, which refuses connections or else takes them and says nothing."""
    with socket.socket() as port, pytest.MonkeyPatch.context() as patch:
        port.bind(("127.0.0.1", 0))
        if silently:
            port.listen()
        with GraphDatabase.driver(f"bolt://127.0.0.1:{port.getsockname()[1]}") as driver:
            patch.setattr(engine_of(store), "database", Database(driver))
            yield
            port.close()


@pytest.mark.parametrize("silently", [False, True])
def test_a_scrape_is_answered_while_neo4j_is_down(store, watcher, silently):
    metrics = Metrics(store, watcher, patience=0.2 if silently else 60)
    store.load("fan", FAN)
    with cut_off(store, silently=silently):
        found = scrape(metrics)
    assert (found["neo4j_up",], found["runs_total", "fan"]) == (0, 1)
    assert ("seconds_since_success", "fan") in found
    assert ("state", "fan", "current") not in found

    deadline = time.monotonic() + 120
    while not (found := scrape(metrics))["neo4j_up",] and time.monotonic() < deadline:
        time.sleep(0.02)
    assert (found["frames", "fan"], found["runs_total", "fan"]) == (1, 1)
