"""From what Neo4j holds to what must change in it, writing nothing."""

import time
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import HYPEREDGE, VERTEX
from hyperfuse.store.snapshot.memberships import Snapshot, read_hypergraph
from hyperfuse.store.snapshot.stored import read_stored
from hyperfuse.store.snapshot.tables import NodeTables
from hyperfuse.store.sync.plan.difference import Difference, plan_difference
from hyperfuse.store.sync.plan.fingerprints import Fingerprints, stored_classes, stored_dimensions
from hyperfuse.store.sync.plan.wanted import totals, wanted_tables
from hyperfuse.store.sync.strays import count_strays
from hyperfuse_core.framing.fusion import UNSOLVED, fuse
from hyperfuse_core.framing.layers import layers
from hyperfuse_core.framing.quotient import FramedLayer
from hyperfuse_core.hypergraph import Hypergraph


@dataclass(frozen=True)
class Solver:
    """How components are solved. Without `reuse`, no stored result is trusted."""

    memory_budget: int
    executor: Callable[[], AbstractContextManager[Executor | None]]  # opened only when there is work
    reuse: bool = True


@dataclass(frozen=True)
class Solved:
    framed: list[FramedLayer]
    fingerprints: list[str]
    reused: int

    @property
    def failures(self) -> list[str]:
        return [reason for each in self.framed for reason in each.fusion.failures.values()]


@dataclass(frozen=True)
class Update:
    snapshot: Snapshot
    solved: Solved
    difference: Difference
    strays: int
    facts: dict[str, Any]  # for the hypergraph's own node
    read_seconds: float
    compute_seconds: float


def prepare_update(database: Database, header: Header, min_size: int, solver: Solver) -> Update:
    started, source = time.perf_counter(), header.source
    with ThreadPoolExecutor(1) as aside:  # a query keeps only one of Neo4j's cores busy
        reading = aside.submit(read_stored, database, source, VERTEX, HYPEREDGE)
        snapshot = read_hypergraph(database, source)
    hypergraph, stored = snapshot.hypergraph, reading.result()
    tables = stored.tables({VERTEX: hypergraph.vertex_ids, HYPEREDGE: hypergraph.edge_ids})
    strays = count_strays(database, source) if stored.may_have_strays(tables) else 0
    read = time.perf_counter()

    solved = solve_changed(hypergraph, tables, min_size, solver)
    wanted = wanted_tables(hypergraph, solved.framed, solved.fingerprints)
    difference = plan_difference(header.name, tables, wanted)
    facts = totals(hypergraph, solved.framed, wanted).model_dump() | _state(solved) | {"minSize": min_size}
    return Update(snapshot, solved, difference, strays, facts, read - started, time.perf_counter() - read)


def solve_changed(hypergraph: Hypergraph, stored: NodeTables, min_size: int, solver: Solver) -> Solved:
    split = layers(hypergraph, min_size)
    prints = [Fingerprints(hypergraph, layer) for layer in split]
    dimensions = stored_dimensions(stored) if solver.reuse else {}
    fusions = [
        each.recall(classes, dimensions)
        for each, classes in zip(prints, stored_classes(stored, split), strict=True)
    ]
    reused = sum(int((fusion.nullities != UNSOLVED).sum()) for fusion in fusions)
    if reused < sum(layer.component_count for layer in split):
        with solver.executor() as executor:
            fuse(split, fusions, executor, solver.memory_budget)
    fingerprints = [found for each, fusion in zip(prints, fusions, strict=True) for found in each.of(fusion)]
    return Solved(list(map(FramedLayer.of, split, fusions)), fingerprints, reused)


def _state(solved: Solved) -> dict[str, Any]:
    if not (failures := solved.failures):
        return {"state": "current", "error": None}
    count = f"{len(failures):,} of {len(solved.fingerprints):,}"
    return {"state": "failed", "error": f"{count} components could not be framed. {failures[0]}"}
