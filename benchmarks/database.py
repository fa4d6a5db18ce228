"""The store beside a plain driver script, on FB15k-237 in a Neo4j of the benchmark's own."""

import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from neo4j import Driver, GraphDatabase

import hyperfuse
from benchmarks import serving
from benchmarks.measure import FB15K, Figure, both, check_totals, seconds, side_by_side
from hyperfuse.settings import load_settings
from hyperfuse.store.db.model import GraphSource
from hyperfuse.store.snapshot.memberships import read_hypergraph
from hyperfuse.store.store import engine_of
from hyperfuse.watch.watcher import Watcher

_BATCH = 10_000
_WRITE_VERTICES = "UNWIND $ids AS id CREATE (:Vertex {hypergraph: $name, id: id})"
_WRITE_EDGES = """UNWIND $edges AS edge CREATE (e:Hyperedge {hypergraph: $name, id: edge.id})
WITH e, edge UNWIND edge.members AS member
MATCH (v:Vertex {hypergraph: $name, id: member[0]}) USING INDEX SEEK v:Vertex(hypergraph, id)
CREATE (v)-[:MEMBER_OF {count: member[1]}]->(e)"""
_READ = """MATCH (v:Vertex)-[m:MEMBER_OF]->(e:Hyperedge {hypergraph: 'fb'})
RETURN collect(e.id), collect(v.id), collect(m.count)"""
_ADD_EDGE = """CREATE (e:Hyperedge {hypergraph: $name, id: $id}) WITH e UNWIND $members AS id
MERGE (v:Vertex {hypergraph: $name, id: id}) CREATE (v)-[:MEMBER_OF]->(e)"""


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as home:
        server = load_settings(home=Path(home), heap="2g").local_server()
        try:
            status = server.start()
            assert status.uri and status.username and status.password
            with GraphDatabase.driver(status.uri, auth=(status.username, status.password)) as driver:
                yield from _store(driver, hyperfuse.connect(driver))
            yield from _http(
                {
                    "NEO4J_URI": status.uri,
                    "NEO4J_USERNAME": status.username,
                    "NEO4J_PASSWORD": status.password,
                }
            )
        finally:
            server.stop()


def _store(driver: Driver, store: hyperfuse.Store) -> Iterator[Figure]:
    hypergraph = hyperfuse.read(FB15K)
    warming = hyperfuse.random_hypergraph(5000, 20, seed=1)
    store.load("small", warming)
    _plain_load(driver, "plain", warming)
    store.drop("plain")
    yield _follow(driver, store, "small", next(warming.edges())[1], "33,000 hyperedges")
    store.drop("small")

    ours = seconds(partial(store.load, "fb", hypergraph, recompute=False))
    first = store.recompute("fb")
    check_totals(store.frames("fb"), FB15K)
    yield Figure(
        "first write of FB15k-237's frames", "s", first.write_millis / 1000, detail=f"{first.writes:,} writes"
    )

    read, unchanged, plain = side_by_side(
        partial(read_hypergraph, engine_of(store).database, GraphSource("fb")),
        partial(store.recompute, "fb"),
        partial(driver.execute_query, _READ),
        rounds=5,
    )
    assert store.runs("fb")[0].writes == 0
    yield Figure("reading FB15k-237", "× one columnar read", read / plain, most=1.5, detail=both(read, plain))
    yield Figure(
        "recompute, no change",
        "× one columnar read",
        unchanged / plain,
        most=3,
        detail=both(unchanged, plain),
    )

    members = next(hypergraph.edges())[1]
    for name, edge, most in (
        ("a duplicate edge", members, 20),
        ("a vertex that folds", [*members[:2], "new"], 30),
    ):
        driver.execute_query(_ADD_EDGE, name="fb", id=name, members=edge)
        yield Figure(f"{name} in FB15k-237", "writes", store.recompute("fb").writes, most=most)
    yield _follow(driver, store, "fb", members, "FB15k-237")
    assert store.verify("fb").ok and store.info("fb").class_count == 38

    theirs = seconds(partial(_plain_load, driver, "plain", hypergraph))
    store.drop("plain")
    yield Figure(
        "loading FB15k-237", "× a plain batched script", ours / theirs, most=1.5, detail=both(ours, theirs)
    )


def _plain_load(driver: Driver, name: str, hypergraph: hyperfuse.Hypergraph) -> None:
    driver.execute_query(_WRITE_VERTICES, name=name, ids=list(hypergraph.vertex_ids))
    edges = [{"id": id_, "members": list(Counter(members).items())} for id_, members in hypergraph.edges()]
    for start in range(0, len(edges), _BATCH):
        driver.execute_query(_WRITE_EDGES, name=name, edges=edges[start : start + _BATCH])


def _follow(driver: Driver, store: hyperfuse.Store, name: str, members: list[str | int], what: str) -> Figure:
    """The mean of three edits in Cypher, each made while a watcher at its default interval is idle."""
    delays = []
    with Watcher(store) as watcher:
        for at in range(3):
            settled = time.time() + 2 * (at + 1)
            while watcher.confirmed_at.get(name, 0) < settled:
                time.sleep(0.05)
            time.sleep(at + 0.5)  # spread the edits over the interval
            before, started = store.info(name).edge_count, time.perf_counter()
            driver.execute_query(_ADD_EDGE, name=name, id=f"edit {at}", members=members)
            while store.info(name).edge_count == before:
                time.sleep(0.05)
            delays.append(time.perf_counter() - started)
    return Figure(f"from an edit to its frame, {what}", "s", sum(delays) / len(delays))


def _http(env: dict[str, str]) -> Iterator[Figure]:
    yield Figure("a vertex lookup over HTTP", "× the bare driver", serving.lookup_ratio(env), most=3)
    yield Figure("50 concurrent clients", "errors", serving.concurrent_errors(env), most=0)
    yield Figure("a vertex lookup during a recompute", "× when idle", serving.slowdown_during_recompute(env))
