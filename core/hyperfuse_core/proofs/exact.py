"""The kernel's sparse route, carried out over the rationals. A vector is a dict, and is 0 where absent."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from heapq import heapify, heappop, heappush
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat, fmpz

from hyperfuse_core.arrays import BoolArray, Groups
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.kernel.sparse.plan import Plan

MOST_PARAMETERS = 1_000
MOST_TAIL_ENTRIES = 10**7  # edges of the core × parameters
MOST_BITS = 10**9  # in all the numbers of one signal or one set of weights

Rationals = dict[int, Any]  # of fmpq


class System:
    """A plan's triangular steps, which extend values of free vertices and parameters to a kernel vector."""

    def __init__(self, route: Plan) -> None:
        self.route = route
        self.parameters: list[int] = route.parameters.tolist()
        self._step_of = np.full(len(route.roots), -1)
        self._step_of[route.pivots] = np.arange(len(route.pivots))

    @cached_property
    def is_free(self) -> BoolArray:
        free = (self._step_of < 0) & (self.route.roots == np.arange(len(self._step_of)))
        free[self.route.parameters] = False
        return np.asarray(free)

    def substitute(self, chosen: Mapping[int, Any], most_bits: int = MOST_BITS) -> Rationals:
        """Extend values of free vertices and parameters so that every step's edge adds up to zero."""
        values = {vertex: fmpq(value) for vertex, value in chosen.items() if value}
        queued = {step for vertex in values for step in self._steps_holding(vertex)}
        pending, bits = sorted(queued), 0
        while pending:
            pivot, count, others = self._step(heappop(pending))
            if total := sum(values[vertex] for vertex in others if vertex in values):
                values[pivot] = -total / count
                check_bits(bits := bits + total.height_bits(), most_bits)
                for step in set(self._steps_holding(pivot)) - {int(self._step_of[pivot])} - queued:
                    queued.add(step)
                    heappush(pending, step)
        return values

    def reduce(self, vector: Mapping[int, Any], first_step: int = 0) -> tuple[Rationals, Rationals]:
        """Cancel the pivots of the steps from `first_step` on: what remains, and the steps' weights."""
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

    def tail(self) -> list[Any]:
        """Each leftover edge as an equation in the parameters: a matrix of one row."""
        self.check_tail()
        width = len(self.parameters)
        # One vector shows how the numbers grow, before they are worked out for every parameter.
        trial = {vertex: at + 1 for at, vertex in enumerate(self.parameters)}
        self.substitute(trial, 4 * MOST_BITS // max(width, 4))
        zero = fmpq_mat(1, width)
        values = {vertex: fmpq_mat(1, width) for vertex in self.parameters}
        for at, vertex in enumerate(self.parameters):
            values[vertex][0, at] = 1
        for pivot, count, others in map(self._step, range(self.route.core_size)):
            values[pivot] = sum(map(values.__getitem__, others), zero) / -count
        return [sum(map(values.__getitem__, row), zero) for row in self.route.leftover.tolist()]

    def check_tail(self) -> None:
        """Refuse a core that is past the limits."""
        width, edges = len(self.parameters), self.route.core_size + len(self.route.leftover)
        if width > MOST_PARAMETERS or width * edges > MOST_TAIL_ENTRIES:
            raise TooLargeError(
                f"This component leaves a core of {edges:,} hyperedges in {width:,} parameters. Exact solving"
                f" stops at {MOST_PARAMETERS:,} parameters, or at {MOST_TAIL_ENTRIES:,} for their product."
            )

    def _step(self, step: int) -> tuple[int, int, list[int]]:
        """A step's pivot, how often its edge holds it, and the edge's other members."""
        pivot, members = int(self.route.pivots[step]), self.route.steps[step].tolist()
        others = [vertex for vertex in members if vertex != pivot]
        return pivot, len(members) - len(others), others

    def _steps_holding(self, vertex: int) -> Iterator[int]:
        size = self.route.steps.shape[1]
        return (membership // size for membership in self._memberships[vertex].tolist())

    @cached_property
    def _memberships(self) -> Groups:
        return Groups(self.route.steps.ravel(), len(self.route.roots))


def whole(vector: Rationals) -> dict[int, int]:
    """The least positive multiple of a vector whose entries are all integers."""
    vector = {key: fmpq(value) for key, value in vector.items()}
    scale, common = fmpz(1), fmpz(0)
    for value in vector.values():
        scale = scale.lcm(value.q)
    check_bits(len(vector) * scale.bit_length())
    scaled = {key: (value * scale).p for key, value in vector.items()}
    for number in scaled.values():
        common = common.gcd(number)
    return {key: int(number // common) for key, number in scaled.items() if number}


def check_bits(bits: int, most: int = MOST_BITS) -> None:
    if bits > most:
        raise TooLargeError(
            f"This component's exact numbers grow past the limit of {most:,} bits in one vector."
        )
