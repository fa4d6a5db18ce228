"""What Prometheus scrapes: the work of this process, and the state of each hypergraph."""

import math
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from threading import Lock, Thread
from typing import get_args

from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

from hyperfuse.store.db.reports import FollowedBy, HypergraphInfo, Run, State
from hyperfuse.store.store import Store, engine_of
from hyperfuse.watch.watcher import Watcher
from hyperfuse_core.errors import HyperfuseError

_COUNTERS = {
    "runs": "Recomputes, including checks that found nothing to write.",
    "run_failures": "Recomputes that failed, or refused a component.",
    "frames_computed": "Frames that were solved rather than reused.",
    "writes": "Nodes, relationships and properties created, changed or deleted for frames.",
    "changes": "Classes that merged or split, and vertices that joined or left one.",
}
_PHASES = ("read", "compute", "write")
_DELAY_BOUNDS = (0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 60.0, 300.0, math.inf)
_TOTALS = {
    "vertices": ("vertex_count", "Vertices, as of the last recompute."),
    "hyperedges": ("edge_count", "Hyperedges, as of the last recompute."),
    "frames": ("frame_count", "Frames, one for each component of each layer."),
    "classes": ("class_count", "Fusion classes in all frames."),
    "frame_edges": ("frame_edge_count", "Edges of all frames."),
    "reduction_ratio": ("reduction", "Frame edges over distinct hyperedges."),
}


@dataclass
class _RunTotals:
    """The runs of one hypergraph, added up since this process first saw it."""

    first_seen: float = field(default_factory=time.time)
    succeeded_at: float | None = None
    counts: Counter[str] = field(default_factory=Counter)
    millis: Counter[str] = field(default_factory=Counter)
    delays: Counter[float] = field(default_factory=Counter)  # how many were at most each bound

    def add(self, run: Run) -> None:
        failures = int(run.state == "failed")
        self.counts.update(
            runs=1, run_failures=failures, frames_computed=run.frames_computed, writes=run.writes
        )
        self.millis.update(read=run.read_millis, compute=run.compute_millis, write=run.write_millis)
        self.counts.update(changes=run.change_count)
        if run.delay_millis is not None:
            self.millis.update(delay=run.delay_millis)
            self.delays.update(bound for bound in _DELAY_BOUNDS if run.delay_millis <= 1000 * bound)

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
    """Collects the metrics. A scrape waits `patience` seconds for Neo4j, and then reports it as down."""

    def __init__(self, store: Store, watcher: Watcher, *, patience: float = 5) -> None:
        self._store, self._watcher, self._patience = store, watcher, patience
        self._lock = Lock()
        self._totals: dict[str, _RunTotals] = {}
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
            return [up, *_work(self._totals), *_states(hypergraphs or []), *_following(hypergraphs or [])]

    def _count(self, run: Run) -> None:
        if not run.dry_run:
            with self._lock:
                self._totals.setdefault(run.name, _RunTotals()).add(run)

    def _catch_up(self, hypergraphs: list[HypergraphInfo], listed_at: float) -> None:
        """Forget dropped hypergraphs, and note the latest successes. One newer than the list is kept."""
        for name in self._totals.keys() - {each.name for each in hypergraphs}:
            if self._totals[name].first_seen <= listed_at:
                del self._totals[name]
        for each in hypergraphs:
            total = self._totals.setdefault(each.name, _RunTotals())
            # A run that refuses a component also moves `computed_at`, so then it only serves as a start.
            if each.computed_at and (each.state == "current" or total.succeeded_at is None):
                total.succeeded(each.computed_at.timestamp())
            if confirmed := self._watcher.confirmed_at.get(each.name):
                total.succeeded(confirmed)


def _work(totals: dict[str, _RunTotals]) -> Iterator[Metric]:
    for name, meaning in _COUNTERS.items():
        counter = CounterMetricFamily(f"hyperfuse_{name}", meaning, labels=["hypergraph"])
        for hypergraph, total in totals.items():
            counter.add_metric([hypergraph], total.counts[name])
        yield counter
    phases = CounterMetricFamily(
        "hyperfuse_phase_seconds", "Time that recomputes spent in each phase.", labels=["hypergraph", "phase"]
    )
    ages = GaugeMetricFamily(
        "hyperfuse_seconds_since_success",
        "Time since the frames were last known to match the data.",
        labels=["hypergraph"],
    )
    delays = HistogramMetricFamily(
        "hyperfuse_delay_seconds", "Time from an edit in the journal to its frames.", labels=["hypergraph"]
    )
    for hypergraph, total in totals.items():
        buckets = [(str(bound).replace("inf", "+Inf"), total.delays[bound]) for bound in _DELAY_BOUNDS]
        delays.add_metric([hypergraph], buckets, total.millis["delay"] / 1000)
        for phase in _PHASES:
            phases.add_metric([hypergraph, phase], total.millis[phase] / 1000)
        ages.add_metric([hypergraph], total.age)
    yield from (phases, ages, delays)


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


def _following(hypergraphs: list[HypergraphInfo]) -> Iterator[Metric]:
    ways = GaugeMetricFamily(
        "hyperfuse_followed", "1 for the way in which edits are noticed.", labels=["hypergraph", "way"]
    )
    bounds = GaugeMetricFamily(
        "hyperfuse_stale_seconds", "The longest that an edit waits to be noticed.", labels=["hypergraph"]
    )
    for each in hypergraphs:
        for way in get_args(FollowedBy):
            ways.add_metric([each.name, way], int(each.followed_by == way))
        if each.stale_seconds is not None:
            bounds.add_metric([each.name], each.stale_seconds)
    yield from (ways, bounds)
