"""What Prometheus scrapes: the work of this process, and the state of each hypergraph."""

import time
from collections.abc import Iterator
from contextlib import suppress
from threading import Lock, Thread
from typing import get_args

import prometheus_client as prometheus
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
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
_DELAY_BOUNDS = (0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 60.0, 300.0)
_TOTALS = {
    "vertices": ("vertex_count", "Vertices, as of the last recompute."),
    "hyperedges": ("edge_count", "Hyperedges, as of the last recompute."),
    "frames": ("frame_count", "Frames, one for each component of each layer."),
    "classes": ("class_count", "Fusion classes in all frames."),
    "frame_edges": ("frame_edge_count", "Edges of all frames."),
    "reduction_ratio": ("reduction", "Frame edges over distinct hyperedges."),
}
_FOLLOWING = {
    "stale_seconds": ("stale_seconds", "The longest that an edit waits to be noticed."),
    "lag_seconds": ("lag_seconds", "The age of the oldest edit that is not in the frames yet, or 0."),
}
_CHOICES = {
    "state": ("state", "state", get_args(State), "1 for the state that a hypergraph is in."),
    "followed": ("followed_by", "way", get_args(FollowedBy), "1 for the way in which edits are noticed."),
}

prometheus.disable_created_metrics()  # type: ignore[no-untyped-call]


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
        self._first_seen: dict[str, float] = {}
        self._succeeded_at: dict[str, float] = {}
        self._survey: _Survey | None = None
        registry = self._registry = prometheus.CollectorRegistry()
        registry.register(self)  # first, since collecting forgets dropped hypergraphs
        prometheus.ProcessCollector(registry=registry)
        self._counters = [
            prometheus.Counter(f"hyperfuse_{name}", meaning, ["hypergraph"], registry=registry)
            for name, meaning in _COUNTERS.items()
        ]
        meaning = "Time that recomputes spent in each phase."
        self._phases = prometheus.Counter(
            "hyperfuse_phase_seconds", meaning, ["hypergraph", "phase"], registry=registry
        )
        meaning = "Time from an edit in the journal to its frames."
        self._delays = prometheus.Histogram(
            "hyperfuse_delay_seconds", meaning, ["hypergraph"], registry=registry, buckets=_DELAY_BOUNDS
        )
        engine_of(store).run_listeners.append(self._count)

    def render(self) -> tuple[bytes, str]:
        """The body of an answer to a scrape, and its content type."""
        return prometheus.generate_latest(self._registry), prometheus.CONTENT_TYPE_LATEST

    def collect(self) -> list[Metric]:
        with self._lock:
            if not (self._survey and self._survey.is_alive()):
                self._survey = _Survey(self._store)
            survey = self._survey
        survey.join(self._patience)
        hypergraphs = survey.hypergraphs
        up = GaugeMetricFamily("hyperfuse_neo4j_up", "Whether Neo4j answered.", int(hypergraphs is not None))
        meaning = "Time since the frames were last known to match the data."
        ages = GaugeMetricFamily("hyperfuse_seconds_since_success", meaning, labels=["hypergraph"])
        with self._lock:
            if hypergraphs is not None:
                self._catch_up(hypergraphs, survey.began)
            for name, first_seen in self._first_seen.items():
                ages.add_metric([name], max(time.time() - self._succeeded_at.get(name, first_seen), 0))
        meaning = "Checks that read all of a hypergraph, and not only what edits touched."
        reads = CounterMetricFamily("hyperfuse_full_reads", meaning, labels=["hypergraph"])
        for name, followed in list(self._watcher.followed.items()):
            reads.add_metric([name], followed.reconciler.reads.total())
        return [up, ages, reads, *_gauges(self._watcher.with_lag(hypergraphs or []))]

    def _count(self, run: Run) -> None:
        if run.dry_run:
            return
        with self._lock:
            self._start_counting(run.name)
            amounts = 1, run.state == "failed", run.frames_computed, run.writes, run.change_count
            for counter, amount in zip(self._counters, amounts, strict=True):
                counter.labels(run.name).inc(amount)
            for phase in _PHASES:
                self._phases.labels(run.name, phase).inc(getattr(run, f"{phase}_millis") / 1000)
            if run.delay_millis is not None:
                self._delays.labels(run.name).observe(run.delay_millis / 1000)

    def _start_counting(self, name: str) -> None:
        self._first_seen.setdefault(name, time.time())
        for metric, labels in self._series(name):
            metric.labels(*labels)

    def _series(self, name: str) -> list[tuple[prometheus.Counter | prometheus.Histogram, list[str]]]:
        phases = [(self._phases, [name, phase]) for phase in _PHASES]
        return [(self._delays, [name]), *((each, [name]) for each in self._counters), *phases]

    def _catch_up(self, hypergraphs: list[HypergraphInfo], listed_at: float) -> None:
        """Forget dropped hypergraphs, and note the latest successes. One newer than the list is kept."""
        for name in self._first_seen.keys() - {each.name for each in hypergraphs}:
            if self._first_seen[name] <= listed_at:
                del self._first_seen[name]
                self._succeeded_at.pop(name, None)
                for metric, labels in self._series(name):
                    metric.remove(*labels)
        for each in hypergraphs:
            self._start_counting(each.name)
            times = [self._succeeded_at.get(each.name), self._watcher.confirmed_at.get(each.name)]
            # A run that refuses a component also moves `computed_at`, so then it only serves as a start.
            if each.computed_at and (each.state == "current" or times[0] is None):
                times.append(each.computed_at.timestamp())
            if any(times):
                self._succeeded_at[each.name] = max(filter(None, times))


def _gauges(hypergraphs: list[HypergraphInfo]) -> Iterator[Metric]:
    for name, (attribute, label, choices, meaning) in _CHOICES.items():
        gauge = GaugeMetricFamily(f"hyperfuse_{name}", meaning, labels=["hypergraph", label])
        for each in hypergraphs:
            for choice in choices:
                gauge.add_metric([each.name, choice], int(getattr(each, attribute) == choice))
        yield gauge
    for name, (attribute, meaning) in (_TOTALS | _FOLLOWING).items():
        gauge = GaugeMetricFamily(f"hyperfuse_{name}", meaning, labels=["hypergraph"])
        for each in hypergraphs:
            if (each.computed_at or name in _FOLLOWING) and (value := getattr(each, attribute)) is not None:
                gauge.add_metric([each.name], value)
        yield gauge
