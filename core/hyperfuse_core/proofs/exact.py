"""A plan's sparse steps, carried out over the rationals. A vector is a dict, and is 0 where absent."""

from collections.abc import Mapping
from functools import cached_property
from heapq import heapify, heappop, heappush
from typing import Any

import numpy as np
from flint import fmpq, fmpz

from hyperfuse_core.arrays import BoolArray, Groups, IntArray
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.kernel.sparse.plan import Plan

MOST_BITS = 10**9  # in all the numbers of one signal or one set of weights

Rationals = dict[int, Any]  # of fmpq


class ExactSteps:
    """The steps of a plan. Each is an edge that fixes its pivot, once the earlier pivots are known."""

    def __init__(self, plan: Plan, memory_budget: int) -> None:
        self.plan, self.memory_budget = plan, memory_budget  # the budget is for its dense tail
        self._step_of = np.full(len(plan.roots), -1)
        self._step_of[plan.pivots] = np.arange(len(plan.pivots))

    @cached_property
    def is_free(self) -> BoolArray:
        """For each vertex, whether a kernel vector may give it any value: it is no pivot or parameter."""
        free = (self._step_of < 0) & (self.plan.roots == np.arange(len(self._step_of)))
        free[self.plan.parameters] = False
        return np.asarray(free)

    def substitute(self, chosen: Mapping[int, Any]) -> Rationals:
        """Extend values of free vertices and parameters so that every step's edge adds up to zero."""
        values = {vertex: fmpq(value) for vertex, value in chosen.items() if value}
        queued = {step for vertex in values for step in self._steps_holding(vertex)}
        pending, bits = sorted(queued), 0
        while pending:
            pivot, count, others = self._step(heappop(pending))
            if total := sum(values[vertex] for vertex in others if vertex in values):
                values[pivot] = total / -count
                check_bits(bits := bits + total.height_bits())
                for step in set(self._steps_holding(pivot)) - queued:
                    queued.add(step)
                    heappush(pending, step)
        return values

    def reduce(self, vector: Mapping[int, Any], first_step: int = 0) -> tuple[Rationals, Rationals]:
        """Subtract multiples of the steps from `first_step` on, so as to cancel their pivots.

        Returns what remains of the vector, and the multiple of each step.
        """
        rest, weights, bits = {vertex: fmpq(value) for vertex, value in vector.items()}, {}, 0
        pending = [-int(self._step_of[vertex]) for vertex in rest]
        heapify(pending)
        # Invariant: vector = rest + the weighted steps, and `rest` holds no pivot of a step already taken.
        while pending and (step := -heappop(pending)) >= first_step:
            pivot, count, others = self._step(step)
            if weight := rest.pop(pivot) / count:
                weights[step] = weight
                check_bits(bits := bits + weight.height_bits())
                for vertex in others:
                    if vertex not in rest:
                        heappush(pending, -int(self._step_of[vertex]))
                    rest[vertex] = rest.get(vertex, 0) - weight
        return {vertex: value for vertex, value in rest.items() if value}, weights

    def _step(self, step: int) -> tuple[int, int, list[int]]:
        """Return a step's pivot, how often its edge holds the pivot, and the edge's other members."""
        pivot, members = int(self.plan.pivots[step]), self.plan.steps.row(step).tolist()
        others = [vertex for vertex in members if vertex != pivot]
        return pivot, len(members) - len(others), others

    def _steps_holding(self, vertex: int) -> list[int]:
        memberships, owners = self._memberships
        steps: list[int] = owners[memberships[vertex]].tolist()
        return steps

    @cached_property
    def _memberships(self) -> tuple[Groups, IntArray]:
        return Groups(self.plan.steps.values, len(self.plan.roots)), self.plan.steps.owners


def to_integers(vector: Rationals) -> dict[int, int]:
    """Scale a vector, in place, to its least positive multiple in integers. No entry may be 0."""
    scale, common = fmpz(1), fmpz(0)
    for value in vector.values():
        scale = scale.lcm(value.q)
        common = common if common == 1 else common.gcd(value.p)
    bits = 0
    for key, value in vector.items():
        vector[key] = int(value.p // common * (scale // value.q))
        check_bits(bits := bits + vector[key].bit_length())
    return vector


def check_bits(bits: int) -> None:
    """Raise `TooLargeError` if this many bits are more than one signal or set of weights may have."""
    if bits > MOST_BITS:
        raise TooLargeError(f"The exact numbers would pass the limit of {MOST_BITS:,} bits in all.")
