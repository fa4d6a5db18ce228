"""The store beside a plain driver script, on FB15k-237 in a Neo4j of the benchmark's own."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from neo4j import Driver

import hyperfuse
from benchmarks import serving
from benchmarks.live_support import ADD_EDGE, Bench, own_neo4j
from benchmarks.measure import FB15K, Figure, both, check_totals, seconds, side_by_side
from hyperfuse.store.db.model import GraphSource
from hyperfuse.store.snapshot.memberships import read_hypergraph
from hyperfuse.store.store import engine_of

_BATCH = 10_000
_WRITE_VERTICES = "UNWIND $ids AS id CREATE (:Vertex {hypergraph: $name, id: id})"
_WRITE_EDGES = """UNWIND $edges AS edge CREATE (e:Hyperedge {hypergraph: $name, id: edge.id})
WITH e, edge UNWIND edge.members AS member
MATCH (v:Vertex {hypergraph: $name, id: member[0]}) USING INDEX SEEK v:Vertex(hypergraph, id)
CREATE (v)-[:MEMBER_OF {count: member[1]}]->(e)"""


def figures() -> Iterator[Figure]:
    with own_neo4j() as bench:
        yield from _store(bench)
        yield from _http(bench.env)


def _store(bench: Bench) -> Iterator[Figure]:
    driver, store, hypergraph = bench.driver, bench.store, hyperfuse.read(FB15K)
    warming = hyperfuse.random_hypergraph(5000, 20, seed=1)
    store.load("small", warming)
    _plain_load(driver, "plain", warming)
    store.drop("plain")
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
        bench.read("fb"),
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
        driver.execute_query(ADD_EDGE, name="fb", id=name, members=edge)
        yield Figure(f"{name} in FB15k-237", "writes", store.recompute("fb").writes, most=most)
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


def _http(env: dict[str, str]) -> Iterator[Figure]:
    yield Figure("a vertex lookup over HTTP", "× the bare driver", serving.lookup_ratio(env), most=3)
    yield Figure("50 concurrent clients", "errors", serving.concurrent_errors(env), most=0)
    yield Figure("a vertex lookup during a recompute", "× when idle", serving.slowdown_during_recompute(env))
