"""How soon a frame follows another client's edit, and what following costs Neo4j and its other clients."""

import random
import time
from bisect import bisect_left
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from itertools import islice
from statistics import median
from urllib.request import urlopen
from uuid import uuid4

import numpy as np
import psutil

import hyperfuse
from benchmarks.live_support import ADD_EDGE, Bench, own_neo4j, serving, wait_for
from benchmarks.live_writes import plain_frames
from benchmarks.measure import DATA, FB15K, Figure, both, seconds, side_by_side
from hyperfuse.store.store import engine_of
from hyperfuse.store.sync.follower import Check, Depth, Follower
from hyperfuse_core.ids import Id

WALMART = DATA / "lists" / "walmart-trips.txt"

_EDITS, _WARMING_EDITS = 15, 5
_RATE, _STREAM_SECONDS = 200, 60
_REMOVE_EDGE = "MATCH (e:Hyperedge {hypergraph: $name, id: $id}) DETACH DELETE e"
_EDGE_COUNT = "MATCH (h:Hypergraph {name: $name}) RETURN h.edgeCount"

Edges = dict[Id, list[Id]]


def figures() -> Iterator[Figure]:
    fb, walmart = (dict(hyperfuse.read(path).edges()) for path in (FB15K, WALMART))
    graphs = {"fb": fb, "tenth": dict(islice(fb.items(), len(fb) // 10)), "walmart": walmart}
    with own_neo4j() as bench:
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
    without = small_transactions(bench)
    with following(bench):
        yield from delay_figures(bench, graphs, reads)
        busy = processor_seconds(bench)
        work = "Neo4j's processor time in 20 s of unrelated writes"
        yield Figure(work, "reads of FB15k-237", busy / reads["fb"], most=2, detail=both(busy, reads["fb"]))
        yield from stream(bench, graphs["fb"])
        with_journal = small_transactions(bench)
    time.sleep(1)  # for APOC to notice that the trigger is gone
    without = min(without, small_transactions(bench))
    work, detail = "a user's small transaction", both(with_journal, without)
    yield Figure(work, "× without the journal", with_journal / without, most=1.5, detail=detail)


@contextmanager
def following(bench: Bench) -> Iterator[None]:
    """Run a service with the settings that it has on the managed server, from when it has read everything."""
    with serving(bench.env | {"HYPERFUSE_JOURNAL": "true"}) as port:

        def is_idle() -> bool:
            with urlopen(f"http://127.0.0.1:{port}/metrics") as response:
                lines = response.read().decode().splitlines()
            counts = [line.split()[1] for line in lines if line.startswith("hyperfuse_runs_total")]
            ages = [line.split()[1] for line in lines if line.startswith("hyperfuse_seconds_since_success")]
            return min(map(float, counts)) > 0 and max(map(float, ages)) < 0.6

        wait_for(lambda: bench.store.journal_status().active)
        wait_for(is_idle, every=0.25)
        yield


def delay_figures(bench: Bench, graphs: dict[str, Edges], reads: dict[str, float]) -> Iterator[Figure]:
    # The hypergraphs take turns, so that all meet the same load.
    turns = list(zip(*(delays(bench, name, edges) for name, edges in graphs.items()), strict=True))
    found = dict(zip(graphs, np.median(turns[_WARMING_EDITS:], axis=0).tolist(), strict=True))
    for at, edit in enumerate(["adding", "removing"]):
        fb, tenth, walmart = (found[name][at] for name in ("fb", "tenth", "walmart"))
        for title, delay, unit, base, most in (
            ("FB15k-237", fb, "reads", reads["fb"], 0.25),
            ("walmart-trips", walmart, "reads", reads["walmart"], 1),
            ("FB15k-237", fb, "× that on a tenth of it", tenth, 2),
        ):
            work = f"delay of {edit} a hyperedge, {title}"
            yield Figure(work, unit, delay / base, most=most, detail=both(delay, base))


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
        for id_ in rng.sample([id_ for id_ in edges if len(edges[id_]) >= 3], _WARMING_EDITS + _EDITS):
            yield delay(ADD_EDGE, uuid4().hex, next(new_edges)), delay(_REMOVE_EDGE, id_, [])


def random_edges(edges: Edges, rng: random.Random) -> Iterator[list[Id]]:
    """Yield hyperedges like the data's: one of its own, with one member taken from another."""
    framed = [members for members in edges.values() if len(members) >= 3]
    while True:
        members, other, at = list(rng.choice(framed)), rng.choice(framed), rng.randrange(3)
        members[at] = other[at]
        yield members


def processor_seconds(bench: Bench) -> float:
    """Return all the processor time that Neo4j spends in 20 s with two writes a second, those included."""
    neo4j, started = psutil.Process(bench.pid), time.monotonic()
    before = sum(neo4j.cpu_times()[:2])
    for at in range(1, 41):
        bench.run("CREATE (:Unrelated {id: $at})", at=at)
        time.sleep(max(0, started + at / 2 - time.monotonic()))
    return float(sum(neo4j.cpu_times()[:2]) - before)


def small_transactions(bench: Bench) -> float:
    """Return the median seconds that it takes a client to add a hyperedge to a small hypergraph."""
    with bench.driver.session() as session:

        def add(at: int) -> None:
            session.execute_write(
                lambda tx: tx.run(
                    ADD_EDGE, name="small", id=uuid4().hex, members=[at % 7, at % 11, at % 13]
                ).consume()
            )

        return median([seconds(partial(add, at)) for at in range(1000)][500:])


def stream(bench: Bench, edges: Edges) -> Iterator[Figure]:
    """Add 200 hyperedges a second to FB15k-237, each in a transaction of its own, for a minute."""
    new_edges = list(islice(random_edges(edges, random.Random(2)), _RATE * _STREAM_SECONDS))
    base, started = bench.run(_EDGE_COUNT, name="fb")[0][0], time.monotonic()

    def add(at: int) -> float:
        time.sleep(max(0, started + at / _RATE - time.monotonic()))
        bench.run(ADD_EDGE, name="fb", id=uuid4().hex, members=new_edges[at])
        return time.monotonic()

    seen_at, shown = [], []

    def shows_all() -> bool:
        shown.append(bench.run(_EDGE_COUNT, name="fb")[0][0] - base)
        seen_at.append(time.monotonic())
        return bool(shown[-1] == len(new_edges))

    with ThreadPoolExecutor(4) as writers:
        commits = writers.map(add, range(len(new_edges)))
        wait_for(shows_all)
    committed = sorted(commits)
    waits = [seen_at[bisect_left(shown, count)] - at for count, at in enumerate(committed, 1)]
    first, last = median(waits[: len(waits) // 3]), median(waits[-len(waits) // 3 :])
    yield Figure(
        "a minute of edits to FB15k-237", "a second", len(waits) / (committed[-1] - started), least=195
    )
    work = "the delay in the last third of that minute"
    yield Figure(work, "× that in the first", last / first, most=1.25, detail=both(last, first))


def fallback_check(bench: Bench) -> Figure:
    """Time what a service without the journal does for walmart-trips after a write elsewhere."""
    engine = engine_of(bench.store)
    follower = Follower(engine.database, "walmart", engine.solver)
    follower.follow(Check(Depth.EVERYTHING), room=10**9)
    check, read = side_by_side(
        partial(follower.follow, Check(Depth.MEMBERSHIPS), room=10**9), bench.read("walmart"), rounds=5
    )
    work = "one check by the fallback, walmart-trips"
    return Figure(work, "reads", check / read, most=2.5, detail=both(check, read))
