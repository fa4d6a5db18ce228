"""Find the fusion classes and the nullity of every component: run the steps in order, with random primes.

Vertices fuse when a random vector of ker A gives them one value. docs/mathematics.md bounds the chance that
working modulo primes gives another answer than the rationals.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hyperfuse_core import progress
from hyperfuse_core.arrays import Groups, IntArray, Ragged
from hyperfuse_core.kernel.group import group
from hyperfuse_core.kernel.modular import WORD_PRIME_BITS, Field, UnluckyPrimeError, retried
from hyperfuse_core.kernel.sparse.plan import Plan, plan
from hyperfuse_core.kernel.substitute import substitute, unbalanced
from hyperfuse_core.kernel.tail import dense
from hyperfuse_core.kernel.tail.lift import DIGITS, Lifter
from hyperfuse_core.kernel.tail.matrix import bytes_needed, shortened, tail_matrix
from hyperfuse_core.kernel.tail.small_tails import solve_small_tails
from hyperfuse_core.kernel.tail.tails import Tails

SMALL_TAIL_WORK = 2**23  # height² × width, beyond which BLAS is quicker
_WORK_PER_CALL = 2**29  # of small tails, between chances to report progress and to see Ctrl-C


@dataclass(frozen=True, eq=False)
class Solution:
    leaders: IntArray  # for each vertex, the first of its class
    nullities: IntArray  # for each component, the dimension of its kernel
    failures: dict[int, str]  # why a component was refused


class Vector(NamedTuple):
    """A value for each vertex, modulo a power of a prime."""

    digits: IntArray  # a row for each base-p digit, lowest first
    prime: int


@progress.interruptible()
def solve(rows: Ragged, component: IntArray, memory_budget: int) -> Solution:
    """Find which vertices the kernel of the rows cannot tell apart, given each one's connected component."""
    route = plan(rows, len(component))
    kernel = retried(lambda: Kernel(rows, route, component, memory_budget))
    return Solution(kernel.leaders(), kernel.nullities(), kernel.failures)


class Kernel:
    """Random vectors of ker A, each checked against the rows. Making one may raise `UnluckyPrimeError`.

    Two of the `vectors`, modulo primes of a word, cover the components with no tail or a small one. A third,
    lifted from a small prime, covers those with a large tail, if there are any. Each is zero elsewhere.
    """

    def __init__(self, rows: Ragged, route: Plan, component: IntArray, memory_budget: int) -> None:
        self.rows, self.route, self.component = rows, route, component
        self.rng, count = np.random.default_rng(), int(component.max()) + 1
        self.tails = tails = shortened(Tails.of(route, component, count), memory_budget, self.rng)
        work = tails.heights.astype(float) ** 2 * tails.widths
        self.bytes_needed = bytes_needed(tails)
        refused = (work > 0) & (self.bytes_needed > memory_budget)
        limit = f"the memory budget of {_size(memory_budget)}"
        self.failures = {at: self._refusal(at, limit) for at in np.flatnonzero(refused).tolist()}
        is_large = (work > SMALL_TAIL_WORK) & ~refused
        self.large, small = np.flatnonzero(is_large), np.flatnonzero((work > 0) & ~is_large & ~refused)
        self.small_batches = batches(small, work[small], _WORK_PER_CALL)

        self._ranks = np.zeros(count, np.int64)  # of the tails
        self._words = np.empty((2, len(component)), np.int64)
        skipped = is_large | refused
        self.vectors = list(self._word_vectors(np.flatnonzero(skipped[component]) if skipped.any() else []))
        if len(self.large):
            self.vectors.append(self._lifted_vector())
        if any(unbalanced(rows, *vector).any() for vector in self.vectors):
            raise UnluckyPrimeError

    def leaders(self) -> IntArray:
        """Return, for each vertex, the first of its class. Those of a refused component stand alone."""
        words = self._words
        if len(self.large):
            words = words + group(self.vectors[-1].digits, self.component)
        leaders = group(words, self.component)
        if self.failures:
            alone = np.flatnonzero(np.isin(self.component, list(self.failures)))
            leaders[alone] = alone
        return leaders

    def nullities(self) -> IntArray:
        """Return the dimension of each component's kernel."""
        free = self.route.roots == np.arange(len(self.component), dtype=np.int32)
        free[self.route.pivots] = False
        return np.bincount(self.component[free], minlength=len(self._ranks)) - self._ranks

    def _word_vectors(self, skipped: IntArray | list[int]) -> Iterator[Vector]:
        """Yield the two vectors that are zero on the `skipped` vertices, and note the small tails' ranks."""
        for second, word in enumerate(self._words):
            field = Field.random(WORD_PRIME_BITS, self.rng)
            values = self.rng.integers(0, field.prime, len(word))
            values[skipped] = 0
            for done, batch in enumerate(self.small_batches, 1):
                ranks = solve_small_tails(self.tails, batch, values, field)
                if second and not np.array_equal(ranks, self._ranks[batch]):
                    raise UnluckyPrimeError
                self._ranks[batch] = ranks
                if len(self.small_batches) > 1:
                    progress.report("Solving small tails", done, len(self.small_batches))
            substitute(self.route.steps, self.route.pivots, np.empty(0, np.int64), values, field)
            yield Vector(values.take(self.route.roots, out=word, mode="clip")[None], field.prime)

    def _lifted_vector(self) -> Vector:
        """Return the vector for the large tails, and note their ranks. Only one is in memory at a time."""
        route, field = self.route, Field.random(dense.PRIME_BITS, self.rng)
        owners = (
            self.component,
            *map(self.component.take, [route.pivots, route.parameters, route.leftover.firsts]),
        )
        vertices, steps, parameters, leftover = (Groups(each, len(self._ranks)) for each in owners)
        digits, local = np.zeros((DIGITS, len(self.component)), np.int64), np.empty_like(route.roots)
        for at in self.large.tolist():
            local[vertices[at]] = np.arange(len(vertices[at]))
            try:
                lifter = Lifter(
                    steps=route.steps.take(steps[at]).mapped(local),
                    pivots=local.take(route.pivots[steps[at]]),
                    parameters=local.take(route.parameters[parameters[at]]),
                    equations=route.leftover.take(leftover[at]).mapped(local),
                    factors=dense.Factorisation(tail_matrix(self.tails, at, field), field.prime),
                    field=field,
                )
            except MemoryError:
                self.failures[at] = self._refusal(at, "the memory that is free")
            else:
                starts = self.rng.integers(0, field.prime, (DIGITS, len(vertices[at])))
                digits[:, vertices[at]], self._ranks[at] = list(lifter.digits(starts)), lifter.factors.rank
                del lifter
        return Vector(digits.take(route.roots, axis=1), field.prime)

    def _refusal(self, at: int, limit: str) -> str:
        return (
            f"This component leaves a dense tail of {self.tails.heights[at]:,} × {self.tails.widths[at]:,},"
            f" which needs about {_size(self.bytes_needed[at])}: more than {limit}."
        )


def batches(components: IntArray, costs: IntArray, limit: int) -> list[IntArray]:
    """Split components into runs whose costs, but for the first in each, add up to less than `limit`."""
    return np.split(components, np.flatnonzero(np.diff(costs.cumsum() // limit)) + 1) if len(costs) else []


def _size(count: int) -> str:
    unit, scale = ("GB", 1e9) if count >= 1e9 else ("MB", 1e6) if count >= 1e6 else ("kB", 1e3)
    return f"{count / scale:.1f} {unit}"
