"""Exact kernel vectors of a plan's core, and exact combinations of its edges.

A prime picks out the leftover edges that matter, and `lifting` solves for the parameters or for those edges'
weights. Each answer is checked in exact arithmetic, so a prime can cost a second try but never mislead.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import TypeVar

import numpy as np
from flint import fmpq

from hyperfuse_core.arrays import FloatArray, Groups, IntArray, Ragged
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.kernel.modular import Field, UnluckyPrimeError, retried
from hyperfuse_core.kernel.substitute import substitute
from hyperfuse_core.kernel.tail import dense
from hyperfuse_core.kernel.tail.lift import Lifter
from hyperfuse_core.kernel.tail.matrix import tail_matrix
from hyperfuse_core.kernel.tail.tails import Tails
from hyperfuse_core.proofs.exact import ExactSteps, Rationals
from hyperfuse_core.proofs.lifting import exact_parameters

_SPARE_EDGES = 8

Result = TypeVar("Result")


def with_exact_tail(steps: ExactSteps, use: Callable[["ExactTail"], Result]) -> Result:
    """Call `use` on the plan's tail, again with a new prime whenever one proves unlucky."""
    rng = np.random.default_rng(0)  # the same question always gets the same proof
    return retried(lambda: use(ExactTail(steps, rng)))


class ExactTail:
    """The leftover edges as equations in the parameters, factored modulo one prime.

    Within the core, vertices go by their slots: first the parameters, then the pivots in order.
    """

    def __init__(self, steps: ExactSteps, rng: np.random.Generator) -> None:
        plan = steps.plan
        self._steps, self._rng = steps, rng
        self._field = Field.random(dense.PRIME_BITS, rng)
        self._tails = Tails.of(plan, np.zeros(len(plan.roots), np.int32), 1)
        self._vertices = np.concatenate([plan.parameters, plan.pivots[: plan.core_size]])
        self._width = len(plan.parameters)
        self._chosen, self._lifter = self._spanning_edges()

    @property
    def free_parameters(self) -> list[int]:
        """The parameters whose values may be chosen at will. They fix all the others."""
        free: list[int] = self._vertices[self._lifter.factors.free_columns].tolist()
        return free

    @property
    def prime(self) -> int:
        return self._field.prime

    def random_residues(self, nullity: int) -> Iterator[IntArray]:
        """Yield random kernel vectors modulo the prime, which is unlucky unless it leaves this nullity."""
        plan, factors = self._steps.plan, self._lifter.factors
        if self._steps.is_free.sum() + self._width - factors.rank != nullity:
            raise UnluckyPrimeError
        while True:
            values = self._rng.integers(0, self.prime, len(plan.roots))
            values[plan.parameters] = self._random_vector(self._lifter, factors.free_columns)[: self._width]
            substitute(plan.steps, plan.pivots, np.empty(0, np.int64), values, self._field)
            yield values.take(plan.roots)

    def separating_parameter(self, target: Mapping[int, int]) -> int | None:
        """Return a free parameter whose kernel vector is not orthogonal to `target`, if there is one."""
        factors = [(self._slots[vertex], value) for vertex, value in target.items()]

        def separate(parameters: IntArray) -> bool:
            values = self._random_vector(self._lifter, parameters)
            return sum(value * int(values[slot]) for slot, value in factors) % self._field.prime != 0

        candidates = self._lifter.factors.free_columns
        if not separate(candidates):
            return None
        # A later parameter is followed by fewer steps, so its vector tends to be sparser.
        while len(candidates) > 1:
            earlier, later = np.array_split(candidates, 2)
            candidates = later if separate(later) else earlier
        return int(self._vertices[candidates[0]])

    def kernel_vector(self, free: Mapping[int, int]) -> Rationals:
        """Return a multiple of the kernel vector with these values on free vertices and parameters."""
        given = {self._slots[vertex]: value for vertex, value in free.items() if vertex in self._slots}
        scale, solved = exact_parameters(self._lifter, len(self._vertices), given)
        chosen = {vertex: scale * value for vertex, value in free.items()}
        chosen |= {int(self._vertices[slot]): value for slot, value in solved.items()}
        values = self._steps.substitute(chosen)
        for members in self._steps.plan.leftover.tolist():
            if sum(values[vertex] for vertex in members if vertex in values):
                raise UnluckyPrimeError
        return values

    def combination(self, target: Mapping[int, int]) -> tuple[int, Rationals]:
        """Return d > 0, and weights on core edges whose sum is d × `target`, by row number in the plan."""
        plan = self._steps.plan
        lifter, extra = self._transposed([self._slots[vertex] for vertex in target])
        given = {extra[self._slots[vertex]]: -value for vertex, value in target.items()}
        size = len(self._chosen) + len(lifter.pivots) + len(extra)
        multiple, solved = exact_parameters(lifter, size, given)
        rest = Counter({vertex: multiple * value for vertex, value in target.items()})
        weights = {}
        for at, weight in solved.items():
            weights[int(plan.leftover_edges[self._chosen[at]])] = fmpq(weight)
            for vertex in plan.leftover.row(self._chosen[at]).tolist():
                rest[vertex] -= weight
        remainder, of_steps = self._steps.reduce(rest)
        if remainder:
            raise UnluckyPrimeError
        return multiple, weights | {int(plan.step_edges[step]): each for step, each in of_steps.items()}

    def _spanning_edges(self) -> tuple[IntArray, Lifter]:
        """Choose few leftover edges that imply the rest, by adding some that a random solution fails."""
        leftover, size = self._tails.leftover, len(self._vertices)
        chosen, failed, wanted = np.empty(0, np.int64), np.arange(leftover.row_count), self._width
        while True:
            chosen = np.union1d(chosen, self._rng.permutation(failed)[: wanted + _SPARE_EDGES])
            factors = dense.Factorisation(self._matrix(chosen), self._field.prime)
            pivots = np.arange(self._width, size, dtype=np.int32)
            lifter = Lifter(
                self._tails.steps, pivots, np.arange(self._width), leftover.take(chosen), factors, self._field
            )
            values = self._random_vector(lifter, factors.free_columns)
            failed = np.flatnonzero(leftover.totals(values) % self._field.prime)
            if not len(failed):
                return chosen, lifter
            # With twice as many as the rank can still grow, about half of the others are implied.
            wanted = 2 * (self._width - factors.rank)
            del factors, lifter

    def _transposed(self, target: list[int]) -> tuple[Lifter, dict[int, int]]:
        """Return the system whose unknowns are the edges' weights, and whose rows are the vertices.

        Each parameter, and each slot in `target`, gets one more unknown, to hold its right-hand side. The
        dict gives those unknowns by slot.
        """
        size, count = len(self._vertices), len(self._chosen)
        singles = np.union1d(np.arange(self._width), target)
        edges = Ragged.joined([self._lifter.equations, self._tails.steps, Ragged.of(singles[:, None])])
        memberships = Groups(edges.values, size)
        holders = Ragged.from_offsets(memberships.offsets, edges.owners[memberships.order])
        backwards = np.arange(size - self._width, dtype=np.int32)[::-1]
        lifter = Lifter(
            steps=holders.take(self._width + backwards),
            pivots=count + backwards,
            parameters=np.arange(count),
            equations=holders.take(np.arange(self._width)),
            factors=dense.Factorisation(self._matrix(self._chosen).T.copy(), self._field.prime),
            field=self._field,
        )
        return lifter, {slot: at for at, slot in enumerate(singles.tolist(), count + len(backwards))}

    def _matrix(self, edges: IntArray) -> FloatArray:
        """Return these leftover edges as a dense matrix in the parameters, modulo the prime."""
        height = np.array([len(edges)])
        if 8 * len(edges) * self._width > self._steps.memory_budget:
            raise TooLargeError(
                f"Exact solving needs a dense matrix of {len(edges):,} × {self._width:,}, which is past the"
                " memory budget."
            )
        if not len(edges):
            return np.empty((0, self._width))
        unmixed = self._tails._replace(
            leftover=self._tails.leftover.take(edges), leftover_offsets=np.append(0, height), heights=height
        )
        return tail_matrix(unmixed, 0, self._field)

    def _random_vector(self, lifter: Lifter, parameters: IntArray) -> IntArray:
        """Return a solution modulo the prime that is random on these free parameters, and 0 on the others."""
        values = np.zeros(len(self._vertices), np.int64)
        values[parameters] = self._rng.integers(1, self._field.prime, len(parameters))
        return lifter.residues(values)

    @cached_property
    def _slots(self) -> dict[int, int]:
        return {vertex: slot for slot, vertex in enumerate(self._vertices.tolist())}
