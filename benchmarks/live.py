"""How soon a frame follows another client's edit."""

import math
import random
import time
from bisect import bisect_left
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import islice
from statistics import median
from uuid import uuid4

import httpx
import numpy as np
from neo4j import ManagedTransaction

import hyperfuse
from benchmarks.live_support import ADD_EDGE, Bench, following, own_neo4j, wait_for
from benchmarks.live_users import bulk_writes, processor_seconds, small_transaction
from benchmarks.live_writes import plain_frames
from benchmarks.measure import DATA, FB15K, Figure, both, seconds, side_by_side
from hyperfuse.store.store import engine_of
from hyperfuse.store.sync.check import Check, Depth
from hyperfuse_core.ids import Id

WALMART = DATA / "lists" / "walmart-trips.txt"

_EDITS, _WARMING_EDITS = 15, 5
_RATE, _STREAM_SECONDS, _CLIENTS = 200, 60, 4
_REMOVE_EDGE = "MATCH (e:Hyperedge {hypergraph: $name, id: $id}) DETACH DELETE e"
_EDGE_COUNT = "MATCH (h:Hypergraph {name: $name}) RETURN h.edgeCount"

Edges = dict[Id, list[Id]]


def figures() -> Iterator[Figure]:
    fb, walmart = (dict(hyperfuse.read(path).edges()) for path in (FB15K, WALMART))
    parts = {name: dict(islice(fb.items(), len(fb) // n)) for name, n in (("tenth", 10), ("hundredth", 100))}
    graphs = {"fb": fb, **parts, "walmart": walmart}
    with own_neo4j() as bench:
        yield from bulk_writes(bench)
        ours = {name: bench.store.load(name, edges).run for name, edges in graphs.items()}["walmart"]
        assert ours is not None
        yield fallback_check(bench)
        yield from with_a_service(bench, graphs)
        assert all(bench.store.verify(name).ok for name in graphs)
        bench.store.load("plain", walmart, recompute=False)
        first, plain = ours.write_millis / 1000, plain_frames(bench, "plain", hyperfuse.frames(walmart))
        work = "the first write of walmart-trips' frames"
        yield Figure(work, "× a plain script", first / plain, most=1.2, detail=both(first, plain))


def with_a_service(bench: Bench, graphs: dict[str, Edges]) -> Iterator[Figure]:
    reads = {name: bench.read_seconds(name) for name in ("fb", "walmart")}
    without = small_transaction(bench)
    with following(bench) as api:
        # The hypergraphs and the ways of editing take turns, so that all meet the same load.
        ways = {name: delays(bench, name, edges) for name, edges in graphs.items()}
        turns = list(zip(*ways.values(), http_delays(api, graphs["fb"]), strict=False))
        medians = np.median(turns[_WARMING_EDITS:], axis=0).tolist()
        found = dict(zip([*graphs, "http"], medians, strict=True))
        yield from delay_figures(found, reads)
        yield from stream(bench, api, graphs["fb"], idle=found["fb"][0])
        served, busy = small_transaction(bench), processor_seconds(bench)
    without = min(without, small_transaction(bench))
    work = "a user's small transaction"
    yield Figure(work, "× without a service", served / without, most=1.5, detail=both(served, without))
    work = "Neo4j's processor time in 20 s of unrelated writes"
    yield Figure(work, "reads of FB15k-237", busy / reads["fb"], most=2, detail=both(busy, reads["fb"]))


def delay_figures(found: dict[str, list[float]], reads: dict[str, float]) -> Iterator[Figure]:
    for at, edit in enumerate(["adding", "removing"]):
        fb = found["fb"][at]
        for title, delay, unit, base, most in (
            ("FB15k-237", fb, "reads", reads["fb"], 0.05),
            ("walmart-trips", found["walmart"][at], "reads", reads["walmart"], 1),
            ("FB15k-237", fb, "× that on a tenth of it", found["tenth"][at], 2),
            ("FB15k-237", fb, "× that on a hundredth of it", found["hundredth"][at], 1.5),
            ("FB15k-237 by HTTP with ?wait=", found["http"][at], "× a Cypher edit's delay", fb, 2),
        ):
            work = f"delay of {edit} a hyperedge, {title}"
            yield Figure(work, unit, delay / base, most=most, detail=both(delay, base))


def http_delays(api: httpx.Client, edges: Edges) -> Iterator[tuple[float, float]]:
    """Yield the seconds that whole requests take, to add a hyperedge and to remove one of the data's own."""
    rng, path = random.Random(3), "/api/v1/hypergraphs/fb/edges"
    taken = set(removed_ids(edges, random.Random(1)))
    free = (id_ for id_ in rng.sample(list(edges), 100) if id_ not in taken)

    def delay(method: str, parameters: dict[str, Id], body: object = None) -> float:
        time.sleep(rng.uniform(0.15, 0.25))
        request = partial(api.request, method, path, params={"wait": 60, **parameters}, json=body)
        return seconds(lambda: request().raise_for_status())

    for members in random_edges(edges, rng):
        added = delay("POST", {}, {"edges": [{"id": uuid4().hex, "members": members}]})
        yield added, delay("DELETE", {"id": next(free)})


def removed_ids(edges: Edges, rng: random.Random) -> list[Id]:
    return rng.sample([id_ for id_ in edges if len(edges[id_]) >= 3], _WARMING_EDITS + _EDITS)


def delays(bench: Bench, name: str, edges: Edges) -> Iterator[tuple[float, float]]:
    """Yield the seconds from a commit until the frames show it, for adding and for removing.

    The totals are written in one transaction with the frames. Removed hyperedges are the data's own.
    """
    rng = random.Random(1)
    with bench.driver.session() as session:

        def edge_count() -> int:
            return int(session.run(_EDGE_COUNT, name=name).value()[0])

        def delay(text: str, id_: Id, members: list[Id]) -> float:
            time.sleep(rng.uniform(0.15, 0.25))
            before = edge_count()
            session.run(text, name=name, id=id_, members=members).consume()
            return seconds(partial(wait_for, lambda: edge_count() != before, every=0.005))

        new_edges = random_edges(edges, rng)
        for id_ in removed_ids(edges, rng):
            yield delay(ADD_EDGE, uuid4().hex, next(new_edges)), delay(_REMOVE_EDGE, id_, [])


def random_edges(edges: Edges, rng: random.Random) -> Iterator[list[Id]]:
    """Yield hyperedges like the data's: one of its own, with one member taken from another."""
    framed = [members for members in edges.values() if len(members) >= 3]
    while True:
        members, other, at = list(rng.choice(framed)), rng.choice(framed), rng.randrange(3)
        members[at] = other[at]
        yield members


def stream(bench: Bench, api: httpx.Client, edges: Edges, idle: float) -> Iterator[Figure]:
    """Add 200 hyperedges a second to FB15k-237, each in a transaction of its own, for a minute."""
    new_edges = list(islice(random_edges(edges, random.Random(2)), _RATE * _STREAM_SECONDS))
    base, reads_before = bench.run(_EDGE_COUNT, name="fb")[0][0], full_reads(api)
    started, attempts, seen_at, shown = time.monotonic(), [], [], []

    def client(first: int) -> list[float]:
        def add(transaction: ManagedTransaction, at: int) -> None:
            attempts.append(at)
            transaction.run(ADD_EDGE, name="fb", id=uuid4().hex, members=new_edges[at]).consume()

        times = []
        with bench.driver.session() as session:
            for at in range(first, len(new_edges), _CLIENTS):
                time.sleep(max(0, started + at / _RATE - time.monotonic()))
                session.execute_write(add, at)
                times.append(time.monotonic())
        return times

    with ThreadPoolExecutor(_CLIENTS) as pool, bench.driver.session() as session:
        clients = [pool.submit(client, first) for first in range(_CLIENTS)]
        ended_at = math.inf
        while (not shown or shown[-1] < len(new_edges)) and time.monotonic() < ended_at + 30:
            time.sleep(0.02)
            shown.append(session.run(_EDGE_COUNT, name="fb").value()[0] - base)
            seen_at.append(time.monotonic())
            if all(each.done() for each in clients):
                ended_at = min(ended_at, time.monotonic())
    committed = sorted(at for each in clients for at in each.result())
    waits = [seen_at[bisect_left(shown, count)] - at for count, at in enumerate(committed[: shown[-1]], 1)]
    first, last = median(waits[: len(waits) // 3]), median(waits[-len(waits) // 3 :])
    rate, slow = len(committed) / (committed[-1] - started), float(np.percentile(waits, 99))
    retries = f"{len(attempts) - len(committed)} retried by the driver"
    yield Figure("a minute of edits to FB15k-237", "a second", rate, least=195, detail=retries)
    yield Figure("edits of that minute that were lost", "", len(new_edges) - shown[-1], most=0)
    yield Figure("full comparisons in that minute", "", full_reads(api) - reads_before, most=0)
    work = "the 99th percentile of delay in that minute"
    yield Figure(work, "× the idle median", slow / idle, most=10, detail=both(slow, idle))
    work = "the delay in the last third of that minute"
    yield Figure(work, "× that in the first", last / first, most=1.25, detail=both(last, first))


def full_reads(api: httpx.Client) -> float:
    lines = api.get("/metrics").text.splitlines()
    counts = [float(line.split()[1]) for line in lines if line.startswith("hyperfuse_full_reads_total")]
    assert counts
    return sum(counts)


def fallback_check(bench: Bench) -> Figure:
    """Time what a service without the journal does for walmart-trips after a write elsewhere."""
    reconciler = engine_of(bench.store).reconciler("walmart")
    reconciler.reconcile(Check(Depth.EVERYTHING), room=10**9)
    check, read = side_by_side(
        partial(reconciler.reconcile, Check(Depth.MEMBERSHIPS), room=10**9), bench.read("walmart"), rounds=5
    )
    work = "one check by the fallback, walmart-trips"
    return Figure(work, "reads", check / read, most=2.5, detail=both(check, read))
