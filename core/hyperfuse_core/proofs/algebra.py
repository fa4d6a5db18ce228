"""Decide by linear algebra whether a target is a combination of rows, with the evidence either way."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from flint import fmpq

from hyperfuse_core.arrays import Ragged
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.kernel.modular import UnluckyPrimeError
from hyperfuse_core.kernel.sparse.plan import plan
from hyperfuse_core.proofs.exact import ExactSteps, Rationals, to_integers
from hyperfuse_core.proofs.parts import Weights
from hyperfuse_core.proofs.tail import ExactTail, with_exact_tail

_SHIFTS_TRIED = 4
_MULTIPLE = -1  # a key that is no row or vertex

Vector = dict[int, int]


class ReducedTarget:
    """A target, reduced by the peeled rows. What remains lies on free vertices and on the core.

    Each row must be sorted.
    """

    def __init__(
        self, rows: Ragged, vertex_count: int, target: Mapping[int, int], memory_budget: int
    ) -> None:
        self._rows, self._target = rows, target
        self._steps = ExactSteps(plan(rows, vertex_count, folding=False), memory_budget)
        self._rest, self._peeled = self._steps.reduce(target, self._steps.plan.core_size)
        self._free = [vertex for vertex in self._rest if self._steps.is_free[vertex]]

    @property
    def needs_the_core(self) -> bool:
        """Whether the answer takes a dense solve."""
        return bool(self._rest) and not self._free

    def answer(self) -> Weights | list[Vector]:
        """Return weights on the rows, or else some kernel vectors that are not orthogonal to the target."""
        if self.needs_the_core:
            return with_exact_tail(self._steps, lambda tail: self._separate(tail) or self._solve(tail))
        return self._free_vectors() if self._free else self._with_peeled(fmpq(1), {})

    def weights(self) -> Weights | None:
        """Return the answer only if it is weights, and spend nothing on the other kind."""
        if self.needs_the_core:
            return with_exact_tail(self._steps, self._solve_if_possible)
        return None if self._free else self._with_peeled(fmpq(1), {})

    def kernel_vectors(self) -> list[Vector]:
        """Return the answer only if it is kernel vectors, and spend nothing on the other kind."""
        return with_exact_tail(self._steps, self._separate) if self.needs_the_core else self._free_vectors()

    def _free_vectors(self) -> list[Vector]:
        """Return the kernel vectors of a few free vertices of least degree. Skip any that is too large."""
        degrees = np.bincount(self._rows.values, minlength=max(self._free, default=0) + 1)
        rarest = sorted(self._free, key=lambda vertex: (degrees[vertex], vertex))[:_SHIFTS_TRIED]
        vectors = []
        for vertex in rarest:
            try:
                vectors.append(to_integers(self._steps.substitute({vertex: 1})))
            except TooLargeError:
                if vertex == rarest[-1] and not vectors:
                    raise
        return vectors

    def _solve_if_possible(self, tail: ExactTail) -> Weights | None:
        return self._solve(tail) if tail.separating_parameter(self._integer_rest[1]) is None else None

    def _solve(self, tail: ExactTail) -> Weights:
        scale, rest = self._integer_rest
        multiple, weights = tail.combination(rest)
        return self._with_peeled(fmpq(scale * multiple), weights)

    def _separate(self, tail: ExactTail) -> list[Vector]:
        parameter = tail.separating_parameter(self._integer_rest[1])
        if parameter is None:
            return []
        values = tail.kernel_vector({parameter: 1})
        if not sum(amount * values.get(vertex, 0) for vertex, amount in self._target.items()):
            raise UnluckyPrimeError
        return [to_integers(values)]

    @cached_property
    def _integer_rest(self) -> tuple[int, Vector]:
        """The least multiple of what remains that is in integers: the factor, and the vector."""
        rest = to_integers({_MULTIPLE: fmpq(1), **self._rest})
        return rest.pop(_MULTIPLE), rest

    def _with_peeled(self, multiple: fmpq, weights: Rationals) -> Weights:
        """Complete weights on the core whose sum is `multiple` × what remains, and scale them to integers."""
        rows = self._steps.plan.step_edges
        weights |= {int(rows[step]): multiple * weight for step, weight in self._peeled.items()}
        weights[_MULTIPLE] = multiple
        scaled = to_integers(weights)
        return Weights(scaled.pop(_MULTIPLE), scaled)
