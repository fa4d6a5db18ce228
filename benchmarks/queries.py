"""A replace and a followed query, on FB15k-237 in a Neo4j of the benchmark's own."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count

import hyperfuse
from benchmarks.live_support import Bench, own_neo4j
from benchmarks.measure import FB15K, Figure, both, in_new_process, peak_gigabytes, seconds
from hyperfuse.store.load.follow import QueryFollower
from hyperfuse.store.load.source_query import SourceQuery
from hyperfuse.store.store import engine_of
from hyperfuse.store.sync.check import Check
from hyperfuse_core.ids import Id

_ROUNDS = 3
_BATCH = 20_000
_ENTITIES = "UNWIND $ids AS id CREATE (n:Entity {id: id}) RETURN collect(elementId(n))"
_FACTS = """UNWIND $rows AS row MATCH (s) WHERE elementId(s) = row[0] MATCH (o) WHERE elementId(o) = row[2]
CREATE (s)-[:FACT {type: row[1]}]->(o)"""
_TRIPLES = "MATCH (s:Entity)-[f:FACT]->(o) RETURN [s.id, f.type, o.id] AS members"
_EDIT = (
    "MATCH (s:Entity)-[f:FACT]->() WITH s, f LIMIT 1 CREATE (s)-[:FACT {type: f.type}]->(:Entity {id: $id})"
)
_MADE_UP = "UNWIND range(1, $rows) AS n RETURN n / 3 AS hyperedge, 'v' + toString(n % ($rows / 20)) AS vertex"


def figures() -> Iterator[Figure]:
    lines = [members for _, members in hyperfuse.read(FB15K).edges()]
    with own_neo4j() as bench:
        for seed in 1, 2:  # so that the first load is not also the server's first work
            bench.store.load("small", hyperfuse.random_hypergraph(5000, 20, seed=seed), replace=True)
        bench.store.drop("small")
        yield from _replace(bench, lines)
        yield from _follow(bench, lines)
        few, many = (
            in_new_process(partial(_gigabytes_to_read, bench.env, rows)) for rows in (60_000, 600_000)
        )
        detail = f"{many * 1000:.0f} MB against {few * 1000:.0f} MB"
        yield Figure("reading ten times a query's rows", "× the memory", many / few, most=12, detail=detail)


def _replace(bench: Bench, lines: list[list[Id]]) -> Iterator[Figure]:
    store, times = bench.store, []
    first = seconds(partial(store.load, "fb", lines))
    for round_ in range(_ROUNDS):
        lines = list(lines)
        for at in range(round_, len(lines), len(lines) // 10 + 1):
            lines[at] = [*lines[at][:2], lines[at + 99][2]]
            lines.append([*lines[at][:2], f"new {at}"])
        times.append(seconds(partial(store.load, "fb", lines, replace=True)))
    assert store.show("fb") == hyperfuse.frames(lines).to_dict()
    yield Figure(
        "replacing FB15k-237, ten lines changed and ten appended",
        "× the first load",
        min(times) / first,
        most=0.2,
        detail=both(min(times), first),
    )
    yield _writes(bench, "replacing it by itself", partial(store.load, "fb", lines, replace=True))


def _follow(bench: Bench, lines: list[list[Id]]) -> Iterator[Figure]:
    ids = list({id_ for line in lines for id_ in line[::2]})
    refs = dict(zip(ids, bench.run(_ENTITIES, ids=ids)[0][0], strict=True))
    for start in range(0, len(lines), _BATCH):
        bench.run(_FACTS, rows=[[refs[s], type_, refs[o]] for s, type_, o in lines[start : start + _BATCH]])
    store, engine, numbers = bench.store, engine_of(bench.store), count()
    store.load_query("facts", _TRIPLES, follow=True)
    follower, reconciler = QueryFollower(engine.database, "facts"), engine.reconciler("facts")

    def as_a_service() -> None:
        reconciler.reconcile(Check(refs=follower.refresh(0) or set()), room=2**31)

    def after_an_edit(refresh: Callable[[], object], work: str) -> Figure:
        ours, bare = [], []
        for _ in range(_ROUNDS):
            bench.run(_EDIT, id=f"new {next(numbers)}")
            bare.append(seconds(partial(bench.run, _TRIPLES)))
            ours.append(seconds(refresh))
        return Figure(
            work, "× the bare driver", min(ours) / min(bare), most=2, detail=both(min(ours), min(bare))
        )

    as_a_service()
    yield after_an_edit(as_a_service, "refreshing a followed query of that size, as a service does")
    yield _writes(bench, "refreshing it with no edit", as_a_service)
    yield after_an_edit(
        partial(store.recompute, "facts"), "refreshing it with recompute, which remembers nothing"
    )
    assert store.info("facts").edge_count == len(lines) + 2 * _ROUNDS and store.verify("facts").ok


def _writes(bench: Bench, work: str, doing: Callable[[], object]) -> Figure:
    """Return 1 if anything at all was committed meanwhile."""
    database = engine_of(bench.store).database
    before = database.change_token()
    doing()
    return Figure(work, "writes", int(database.change_token() != before), most=0)


def _gigabytes_to_read(env: dict[str, str], rows: int) -> float:
    """Return how far reading a query's rows raises the peak memory of a process that has read a few."""
    os.environ.update(env)
    with hyperfuse.connect() as store:
        database = engine_of(store).database
        SourceQuery(_MADE_UP, {"rows": 100}).read(database, None)
        before = peak_gigabytes()
        SourceQuery(_MADE_UP, {"rows": rows}).read(database, None)
        return peak_gigabytes() - before
