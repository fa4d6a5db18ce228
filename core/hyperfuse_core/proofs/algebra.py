"""Decide by linear algebra whether x − y is a combination of rows, with the evidence either way."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from flint import fmpq
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.kernel.sparse.plan import plan
from hyperfuse_core.proofs.exact import ExactSteps, Rationals, to_integers
from hyperfuse_core.proofs.lifting import UnluckyPrimeError
from hyperfuse_core.proofs.tail import ExactTail, with_exact_tail

_NEIGHBOURHOODS = (16, 64, 256, 1024, 4096)  # rows
_SIGNALS_TRIED = 4
_MULTIPLE = -1  # a key that is no row or vertex


class Combination(NamedTuple):
    """Weights by row number, with which the rows add up to `multiple` × (x − y)."""

    multiple: int
    weights: dict[int, int]


def decide(rows: Ragged, vertex_count: int, x: int, y: int) -> Combination | list[dict[int, int]]:
    """Return a combination of these sorted rows, or else some kernel vectors that differ on x and y."""
    whole = _Question(rows, vertex_count, x, y)
    if whole.free:
        return _free_signals(whole.steps, whole.free, np.bincount(rows.values))
    # A combination of nearby rows is shorter than one of the whole core, and much quicker to find.
    if whole.rest and rows.row_count > 2 * _NEIGHBOURHOODS[0]:
        nearest = _by_distance(rows, vertex_count, x, y)
        for size in (size for size in _NEIGHBOURHOODS if 2 * size < rows.row_count):
            if near := _Question(rows.take(nearest[:size]), vertex_count, x, y).combination():
                weights = {int(nearest[row]): weight for row, weight in near.weights.items()}
                return Combination(near.multiple, weights)
    return whole.answer()


class _Question:
    """x − y, reduced by the peeled rows. What remains lies on free vertices and on the core."""

    def __init__(self, rows: Ragged, vertex_count: int, x: int, y: int) -> None:
        self.steps = ExactSteps(plan(rows, vertex_count, folding=False))
        self.rest, self._peeled = self.steps.reduce({x: 1, y: -1}, self.steps.plan.core_size)
        self.free = [vertex for vertex in self.rest if self.steps.is_free[vertex]]
        self._ends = x, y

    def combination(self) -> Combination | None:
        """Return a combination, if there is one."""
        if self.free:
            return None
        return with_exact_tail(self.steps, self._combine) if self.rest else self._with_peeled(fmpq(1), {})

    def answer(self) -> Combination | list[dict[int, int]]:
        """Return a combination or a kernel vector. Nothing may remain on a free vertex."""
        if not self.rest:
            return self._with_peeled(fmpq(1), {})
        return with_exact_tail(self.steps, lambda tail: self._separate(tail) or self._solve(tail))

    def _combine(self, tail: ExactTail) -> Combination | None:
        return self._solve(tail) if tail.separating_parameter(self._target[1]) is None else None

    def _solve(self, tail: ExactTail) -> Combination:
        scale, target = self._target
        multiple, weights = tail.combination(target)
        return self._with_peeled(fmpq(scale * multiple), weights)

    def _separate(self, tail: ExactTail) -> list[dict[int, int]]:
        parameter = tail.separating_parameter(self._target[1])
        if parameter is None:
            return []
        values, (x, y) = tail.kernel_vector({parameter: 1}), self._ends
        if values.get(x, 0) == values.get(y, 0):
            raise UnluckyPrimeError
        return [to_integers(values)]

    @cached_property
    def _target(self) -> tuple[int, dict[int, int]]:
        """The least multiple of `rest` that is in integers: the factor, and the vector."""
        target = to_integers({_MULTIPLE: fmpq(1), **self.rest})
        return target.pop(_MULTIPLE), target

    def _with_peeled(self, multiple: fmpq, weights: Rationals) -> Combination:
        """Complete weights on the core whose sum is `multiple` × `rest`, and scale them to integers."""
        rows = self.steps.plan.step_edges
        weights |= {int(rows[step]): multiple * weight for step, weight in self._peeled.items()}
        weights[_MULTIPLE] = multiple
        scaled = to_integers(weights)
        return Combination(scaled.pop(_MULTIPLE), scaled)


def _free_signals(steps: ExactSteps, free: list[int], degrees: IntArray) -> list[dict[int, int]]:
    """Return the kernel vectors of a few free vertices of least degree. Skip any that is too large."""
    signals, rarest = [], sorted(free, key=lambda vertex: (degrees[vertex], vertex))[:_SIGNALS_TRIED]
    for vertex in rarest:
        try:
            signals.append(to_integers(steps.substitute({vertex: 1})))
        except TooLargeError:
            if vertex == rarest[-1] and not signals:
                raise
    return signals


def _by_distance(rows: Ragged, vertex_count: int, x: int, y: int) -> IntArray:
    """Order the rows from those between x and y to those far from both.

    A step through a vertex counts for more the more rows hold it. One that is in every row is no way at all.
    """
    size, degrees = vertex_count + rows.row_count, np.bincount(rows.values)
    lengths = np.where(degrees < rows.row_count, np.log1p(degrees), size)[rows.values]
    graph = csr_array((lengths, (vertex_count + rows.owners, rows.values)), shape=(size, size))
    distances = dijkstra(graph, directed=False, indices=[x, y]).sum(axis=0)
    return np.argsort(distances[vertex_count:], kind="stable")
