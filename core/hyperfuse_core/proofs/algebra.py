"""Whether x − y is a combination of rows, where folding alone does not say: with the evidence either way."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.distinct import distinct_edges
from hyperfuse_core.kernel.sparse.eliminate import eliminate
from hyperfuse_core.kernel.sparse.peel import peel
from hyperfuse_core.kernel.sparse.plan import Plan
from hyperfuse_core.proofs.exact import Rationals, System, whole
from hyperfuse_core.proofs.tail import combine_or_separate

_NEIGHBOURHOODS = (16, 64, 256, 1024)  # rows
_SIGNALS_TRIED = 4
_MULTIPLE = -1  # a key beside the rows' own


class Combination(NamedTuple):
    """The weighted rows add up to `multiple` × (x − y)."""

    multiple: int
    weights: dict[int, int]


def decide(rows: IntArray, vertex_count: int, x: int, y: int) -> Combination | list[dict[int, int]]:
    """For distinct sorted rows: a combination, or some vectors of the kernel that differ on x and y."""
    system = _system(rows, vertex_count)
    rest, _ = system.reduce({x: 1, y: -1}, system.route.core_size)
    if free := [vertex for vertex in rest if system.is_free[vertex]]:
        degrees = np.bincount(rows.ravel())
        quietest = sorted(free, key=lambda vertex: (degrees[vertex], vertex))[:_SIGNALS_TRIED]
        return [whole(system.substitute({vertex: 1})) for vertex in quietest]
    # A combination of nearby rows is shorter than the core's, and is found even where the core is too large.
    if rest and len(rows) > 2 * _NEIGHBOURHOODS[0]:
        nearest = _by_distance(rows, vertex_count, x, y)
        for size in (size for size in _NEIGHBOURHOODS if 2 * size < len(rows)):
            found = _solve(_system(rows[nearest[:size]], vertex_count), rows, x, y)
            if isinstance(found, Combination):
                return found
    found = _solve(system, rows, x, y)
    return found if isinstance(found, Combination) else [whole(system.substitute(found))]


def _system(rows: IntArray, vertex_count: int) -> System:
    """The kernel's plan without its folding, so that every step is one of the rows."""
    peeled, peeled_pivots, core = peel(rows, vertex_count)
    solved, core_pivots, parameters = eliminate(core, vertex_count)
    return System(
        Plan(
            roots=np.arange(vertex_count, dtype=np.int32),
            steps=np.concatenate([core[solved], peeled]),
            pivots=np.concatenate([core_pivots, peeled_pivots]),
            core_size=len(solved),
            parameters=parameters,
            leftover=np.delete(core, solved, axis=0),
        )
    )


def _solve(system: System, rows: IntArray, x: int, y: int) -> Combination | Rationals:
    """A combination, or values for free vertices and parameters that lead to a signal."""
    route, target = system.route, Counter({x: 1, y: -1})
    rest, _ = system.reduce(target, route.core_size)
    if free := [vertex for vertex in rest if system.is_free[vertex]]:
        return {free[0]: 1}
    leftover: Rationals = {}
    if rest:
        system.check_tail()
        rest, _ = system.reduce(rest)
    if rest:
        fused, found = combine_or_separate(system.tail(), [rest.get(each, 0) for each in system.parameters])
        if not fused:
            return {system.parameters[at]: value for at, value in found.items()}
        leftover = found
    for at, weight in leftover.items():
        for vertex in route.leftover[at].tolist():
            target[vertex] -= weight
    _, steps = system.reduce(target)
    used = np.concatenate([route.steps[list(steps)], route.leftover[list(leftover)]])
    _, numbers = distinct_edges(np.concatenate([rows, used]), route.roots)
    weights = dict(zip(numbers[len(rows) :].tolist(), [*steps.values(), *leftover.values()], strict=True))
    scaled = whole({_MULTIPLE: 1, **weights})
    return Combination(scaled.pop(_MULTIPLE), scaled)


def _by_distance(rows: IntArray, vertex_count: int, x: int, y: int) -> IntArray:
    """The rows, from those that lie between x and y to those far from both. A busy vertex is a long way."""
    size, members = vertex_count + len(rows), rows.ravel()
    edges = np.repeat(np.arange(vertex_count, size), rows.shape[1])
    graph = csr_array((np.log1p(np.bincount(members))[members], (edges, members)), shape=(size, size))
    return np.argsort(
        dijkstra(graph, directed=False, indices=[x, y]).sum(axis=0)[vertex_count:], kind="stable"
    )
