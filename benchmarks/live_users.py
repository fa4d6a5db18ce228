"""What a running service costs Neo4j's other clients."""

import time
from collections.abc import Iterator
from functools import partial
from statistics import median
from uuid import uuid4

import psutil

from benchmarks.live_support import ADD_EDGE, Bench, following
from benchmarks.measure import Figure, both, seconds

# The keys are ones that the trigger watches, which is the worst case for nodes that it must ignore.
_CREATE = "UNWIND range(1, $count) AS at CREATE (:Unrelated {id: at, name: 'node ' + at, size: at})"
_BULK = {
    "SET": "MATCH (n:Unrelated) SET n.name = 'renamed'",
    "REMOVE": "MATCH (n:Unrelated) REMOVE n.size",
    "DETACH DELETE": "MATCH (n:Unrelated) DETACH DELETE n",
}


def bulk_writes(bench: Bench) -> Iterator[Figure]:
    """Time the same writes before, with and after a service. The better time without it counts."""
    before = _timed_writes(bench)
    with following(bench):
        served = _timed_writes(bench)
    after = _timed_writes(bench)
    for work, ours in served.items():
        without = min(before[work], after[work])
        yield Figure(work, "× without a service", ours / without, most=2.5, detail=both(ours, without))


def _timed_writes(bench: Bench) -> dict[str, float]:
    times: dict[str, list[float]] = {}
    for count in [160_000] * 2 + [16_000] * 7:
        bench.run(_CREATE, count=count)
        for name, text in _BULK.items():
            work = f"a user's {name} on {count:,} unrelated nodes"
            times.setdefault(work, []).append(seconds(partial(bench.run, text)))
    return {work: min(each) for work, each in times.items()}


def small_transaction(bench: Bench) -> float:
    """Return the median seconds that it takes a client to add a hyperedge to a small hypergraph."""
    with bench.driver.session() as session:

        def add(at: int) -> None:
            members = [at % 7, at % 11, at % 13]
            session.execute_write(
                lambda tx: tx.run(ADD_EDGE, name="small", id=uuid4().hex, members=members).consume()
            )

        return median([seconds(partial(add, at)) for at in range(1000)][500:])


def processor_seconds(bench: Bench) -> float:
    """Return all the processor time that Neo4j spends in 20 s with two writes a second, those included."""
    neo4j, started = psutil.Process(bench.pid), time.monotonic()
    before = sum(neo4j.cpu_times()[:2])
    for at in range(1, 41):
        bench.run("CREATE (:Unrelated {id: $at})", at=at)
        time.sleep(max(0, started + at / 2 - time.monotonic()))
    return float(sum(neo4j.cpu_times()[:2]) - before)
