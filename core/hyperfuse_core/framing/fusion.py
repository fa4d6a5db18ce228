"""Fusion classes of whole layers: solved here, or in balanced batches on an executor."""

import heapq
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from hyperfuse_core import progress
from hyperfuse_core.arrays import Groups, IntArray, compact
from hyperfuse_core.errors import HyperfuseError, TooLargeError
from hyperfuse_core.framing.layers import Layer
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET

if TYPE_CHECKING:
    from hyperfuse_core.kernel.solve import Solution

UNSOLVED = -1

_WAIT_SECONDS = 0.25  # between reports of progress, at which a listener may raise to stop the wait
_MOST_BATCHES = 64
_LEAST_BATCH = 2_000  # memberships: a smaller batch costs more to send than to solve


@dataclass(frozen=True, eq=False)
class Fusion:
    """What is known of one layer's fusion. The vertices of an unsolved component each stand alone."""

    leaders: IntArray  # for each layer vertex, the first vertex of its class
    nullities: IntArray  # for each component, the dimension of the kernel of its equations, or UNSOLVED
    failures: dict[int, str] = field(default_factory=dict)  # why a component was refused

    @classmethod
    def unsolved(cls, layer: Layer) -> "Fusion":
        return cls(np.arange(len(layer.vertices), dtype=np.int32), np.full(layer.component_count, UNSOLVED))


@dataclass(frozen=True, eq=False)
class _Batch:
    """Some components of a layer, as a layer of their own whose `vertices` are numbers in the whole one."""

    fusion: Fusion
    components: IntArray
    part: Layer

    def keep(self, solution: "Solution") -> None:
        """Copy the part's solution into the whole layer's fusion."""
        vertices = self.part.vertices
        leaders = solution.leaders[: len(vertices)]  # the unknowns for totals come last, and lead no vertex
        if len(vertices) == len(self.fusion.leaders):
            self.fusion.leaders[:] = leaders
        else:
            self.fusion.leaders[vertices] = vertices.take(leaders)
        self.fusion.nullities[self.components] = solution.nullities
        for at, reason in solution.failures.items():
            self.fusion.nullities[self.components[at]] = UNSOLVED
            self.fusion.failures[int(self.components[at])] = reason


def fuse(
    layers: Sequence[Layer], fusions: Sequence[Fusion], executor: Executor | None, memory_budget: int
) -> None:
    """Fill in every component that the layers' `fusions` have as UNSOLVED."""
    from hyperfuse_core.kernel.solve import solve

    batches = [
        batch
        for layer, fusion in zip(layers, fusions, strict=True)
        for batch in _batches(layer, fusion, spread=executor is not None)
    ]
    if executor is None:
        for done, batch in enumerate(batches):
            progress.report("Framing", done, len(batches))
            batch.keep(solve(*batch.part.equations, memory_budget))
    else:
        _solve_on(executor, batches, memory_budget)
    progress.report("Framing", len(batches), len(batches))


def fusion_of(layer: Layer, memory_budget: int = DEFAULT_MEMORY_BUDGET) -> Fusion:
    """Solve one layer whole. Raises `TooLargeError` if a component is refused."""
    fusion = Fusion.unsolved(layer)
    fuse([layer], [fusion], None, memory_budget)
    for reason in fusion.failures.values():
        raise TooLargeError(reason)
    return fusion


def _solve_on(executor: Executor, batches: list[_Batch], memory_budget: int) -> None:
    from hyperfuse_core.kernel.solve import solve

    futures = {
        executor.submit(solve, *batch.part.equations, memory_budget): batch
        for batch in sorted(batches, key=lambda batch: -len(batch.part.members.values))
    }
    pending = set(futures)
    try:
        while pending:
            progress.report("Framing", len(futures) - len(pending), len(futures))
            finished, pending = wait(pending, _WAIT_SECONDS, FIRST_COMPLETED)
            for future in finished:
                if isinstance(error := future.exception(), HyperfuseError):
                    raise error
                if error:
                    raise HyperfuseError(f"A worker could not solve its components: {error!r}") from error
                futures[future].keep(future.result())
    finally:
        for future in futures:
            future.cancel()


def _batches(layer: Layer, fusion: Fusion, spread: bool) -> Iterator[_Batch]:
    """Yield the unsolved components: in one batch, or in several of similar size to `spread` over workers."""
    unsolved = fusion.nullities == UNSOLVED
    if unsolved.all() and not spread:
        whole = replace(layer, vertices=np.arange(len(layer.vertices), dtype=np.int32))
        yield _Batch(fusion, np.arange(layer.component_count), whole)
    elif unsolved.any():
        edge_component = layer.edge_component
        sizes = np.bincount(edge_component, layer.members.sizes).astype(np.int64)[unsolved]
        count = int(np.clip(sizes.sum() // _LEAST_BATCH, 1, min(len(sizes), _MOST_BATCHES))) if spread else 1
        batch_of = np.full(layer.component_count, count)
        batch_of[unsolved] = balance(sizes, count)
        edges = Groups(batch_of[edge_component], count)
        for batch in range(count):
            vertices, members = layer.members.take(edges[batch]).compacted(len(layer.vertices))
            components, vertex_component = compact(layer.vertex_component[vertices], layer.component_count)
            part = Layer(layer.edge_size, edges[batch], vertices, members, len(components), vertex_component)
            yield _Batch(fusion, components, part)


def balance(sizes: IntArray, count: int) -> IntArray:
    """Assign each size to one of `count` batches: the largest first, each to the lightest batch so far."""
    batch_of = np.zeros(len(sizes), np.int64)
    if count > 1:
        loads = [(0, batch) for batch in range(count)]
        order = np.argsort(-sizes, kind="stable")
        for at, size in zip(order.tolist(), sizes[order].tolist(), strict=True):
            load, lightest = loads[0]
            batch_of[at] = lightest
            heapq.heapreplace(loads, (load + size, lightest))
    return batch_of
