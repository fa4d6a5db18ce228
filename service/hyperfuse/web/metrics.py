"""What Prometheus scrapes: the work of this process, and the state of each hypergraph."""

import time
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from threading import Lock, Thread
from typing import get_args

from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from hyperfuse.store.db.reports import HypergraphInfo, Run, State
from hyperfuse.store.store import Store, engine_of
from hyperfuse.watch.watcher import Watcher
from hyperfuse_core.errors import HyperfuseError

_COUNTERS = {
    "runs": "Recomputes, including checks that found nothing to write.",
    "run_failures": "Recomputes that failed, or refused a component.",
    "frames_computed": "Frames that were solved rather than reused.",
    "writes": "Nodes, relationships and properties created, changed or deleted for frames.",
}
_PHASES = ("read", "compute", "write")
_TOTALS = {
    "vertices": ("vertex_count", "Vertices, as of the last recompute."),
    "hyperedges": ("edge_count", "Hyperedges, as of the last recompute."),
    "frames": ("frame_count", "Frames, one for each component of each layer."),
    "classes": ("class_count", "Fusion classes in all frames."),
    "frame_edges": ("frame_edge_count", "Edges of all frames."),
    "reduction_ratio": ("reduction", "Frame edges over distinct hyperedges."),
}


@dataclass
class _History:
    """One hypergraph, since this process first saw it."""

    first_seen: float = field(default_factory=time.time)
    succeeded_at: float | None = None
    counts: Counter[str] = field(default_factory=Counter)
    millis: Counter[str] = field(default_factory=Counter)

    def add(self, run: Run) -> None:
        failures = int(run.state == "failed")
        self.counts.update(
            runs=1, run_failures=failures, frames_computed=run.frames_computed, writes=run.writes
        )
        self.millis.update(read=run.read_millis, compute=run.compute_millis, write=run.write_millis)

    def succeeded(self, at: float) -> None:
        self.succeeded_at = max(at, self.succeeded_at or at)

    @property
    def age(self) -> float:
        return max(time.time() - (self.succeeded_at or self.first_seen), 0)


class _Survey(Thread):
    """Lists the hypergraphs on a thread of its own, so that a Neo4j that hangs cannot hang the scrape."""

    def __init__(self, store: Store) -> None:
        super().__init__(name="hyperfuse-metrics", daemon=True)
        self._store = store
        self.began = time.time()
        self.hypergraphs: list[HypergraphInfo] | None = None
        self.start()

    def run(self) -> None:
        with suppress(HyperfuseError):
            self.hypergraphs = self._store.hypergraphs()


class Metrics(Collector):
    """`patience` is the seconds that a scrape waits for Neo4j before it reports it as down."""

    def __init__(self, store: Store, watcher: Watcher, *, patience: float = 5) -> None:
        self._store, self._watcher, self._patience = store, watcher, patience
        self._lock = Lock()
        self._histories: dict[str, _History] = {}
        self._survey: _Survey | None = None
        self._registry = CollectorRegistry()
        self._registry.register(self)
        ProcessCollector(registry=self._registry)
        engine_of(store).run_listeners.append(self._count)

    def render(self) -> tuple[bytes, str]:
        """The body of an answer to a scrape, and its content type."""
        return generate_latest(self._registry), CONTENT_TYPE_LATEST

    def collect(self) -> list[Metric]:
        with self._lock:
            if not (self._survey and self._survey.is_alive()):
                self._survey = _Survey(self._store)
            survey = self._survey
        survey.join(self._patience)
        hypergraphs = survey.hypergraphs
        up = GaugeMetricFamily("hyperfuse_neo4j_up", "Whether Neo4j answered.", int(hypergraphs is not None))
        with self._lock:
            if hypergraphs is not None:
                self._catch_up(hypergraphs, survey.began)
            return [up, *_work(self._histories), *_states(hypergraphs or [])]

    def _count(self, run: Run) -> None:
        if not run.dry_run:
            with self._lock:
                self._histories.setdefault(run.name, _History()).add(run)

    def _catch_up(self, hypergraphs: list[HypergraphInfo], listed_at: float) -> None:
        """Forget what was dropped, but not what is too new to be listed, and note the latest successes."""
        for name in self._histories.keys() - {each.name for each in hypergraphs}:
            if self._histories[name].first_seen <= listed_at:
                del self._histories[name]
        for each in hypergraphs:
            history = self._histories.setdefault(each.name, _History())
            # A run that refuses a component also moves `computed_at`, so then it only serves as a start.
            if each.computed_at and (each.state == "current" or history.succeeded_at is None):
                history.succeeded(each.computed_at.timestamp())
            if confirmed := self._watcher.confirmed_at.get(each.name):
                history.succeeded(confirmed)


def _work(histories: dict[str, _History]) -> Iterator[Metric]:
    for name, meaning in _COUNTERS.items():
        counter = CounterMetricFamily(f"hyperfuse_{name}", meaning, labels=["hypergraph"])
        for hypergraph, history in histories.items():
            counter.add_metric([hypergraph], history.counts[name])
        yield counter
    phases = CounterMetricFamily(
        "hyperfuse_phase_seconds", "Time that recomputes spent in each phase.", labels=["hypergraph", "phase"]
    )
    ages = GaugeMetricFamily(
        "hyperfuse_seconds_since_success",
        "Time since the frames were last known to match the data.",
        labels=["hypergraph"],
    )
    for hypergraph, history in histories.items():
        for phase in _PHASES:
            phases.add_metric([hypergraph, phase], history.millis[phase] / 1000)
        ages.add_metric([hypergraph], history.age)
    yield from (phases, ages)


def _states(hypergraphs: list[HypergraphInfo]) -> Iterator[Metric]:
    states = GaugeMetricFamily(
        "hyperfuse_state", "1 for the state that a hypergraph is in.", labels=["hypergraph", "state"]
    )
    for each in hypergraphs:
        for state in get_args(State):
            states.add_metric([each.name, state], int(each.state == state))
    yield states
    for name, (attribute, meaning) in _TOTALS.items():
        gauge = GaugeMetricFamily(f"hyperfuse_{name}", meaning, labels=["hypergraph"])
        for each in hypergraphs:
            if each.computed_at and (value := getattr(each, attribute)) is not None:
                gauge.add_metric([each.name], value)
        yield gauge
