"""The space of T-signals, over numbered vertices, without listing any orderings.

Swapping two members of an edge shows that in a T-signal δ, the vector δ_a(x) T(â) changes from vertex to
vertex of a component in the same way at every position a. So there are three cases:

- Rank 1 and no zero column: δ_a is a vector of ker A divided by T(â), plus a constant.
- A zero column: its position is free, and the other positions are constant.
- Otherwise two columns are independent, and every position is constant.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import lcm
from operator import mul
from random import Random
from typing import Any

import numpy as np

from hyperfuse_core.arrays import Groups, IntArray
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.framing.fusion import Fusion, fusion_of
from hyperfuse_core.framing.layers import Layer
from hyperfuse_core.paper.kernel_basis import KernelBasis
from hyperfuse_core.paper.linear_map import LinearMap, Vector

MOST_NUMBERS = 20_000_000  # in a basis
MOST_SOLVED = 500_000  # values of ker A in a basis; a long value counts once for each 1,024 bits


@dataclass(frozen=True, eq=False)
class Space:
    """The T-signals on a layer's vertices, and on `isolated_count` further ones that are in no edge."""

    layer: Layer
    isolated_count: int
    linear_map: LinearMap
    memory_budget: int

    @property
    def dimension(self) -> int:
        size, free_count = self.layer.edge_size, len(self.linear_map.free_positions)
        constants = self.layer.component_count * (size - self.linear_map.rank - free_count)
        free = len(self.layer.vertices) * free_count + self.isolated_count * size
        return constants + free + (int(self._fusion.nullities.sum()) if self.linear_map.like_u else 0)

    @cached_property
    def labels(self) -> IntArray:
        """A label for each vertex. Two vertices have the same one exactly if they fuse."""
        if self.linear_map.like_u:
            labels = self._fusion.leaders
        elif self.linear_map.free_positions:
            labels = np.arange(len(self.layer.vertices))
        else:  # If ker T = 0, every signal is 0 on every edge, and cannot tell even components apart.
            labels = self.layer.vertex_component * (self.linear_map.rank < self.layer.edge_size)
        return np.concatenate([labels, np.arange(len(labels), len(labels) + self.isolated_count)])

    def basis(self) -> Iterator[dict[int, Vector]]:
        """Yield a basis: each component's constants and vectors of ker A, and then the free values."""
        size, count = self.layer.edge_size, len(self.layer.vertices)
        numbers = size * (count * (size - self.linear_map.rank) + self.isolated_count * size)
        check_size(numbers)
        solved = 0
        for vertices, kernel in self._components:
            yield from (dict.fromkeys(vertices, values) for values in self._constants)
            for vector in kernel.vectors() if kernel else ():
                solved += sum(1 + value.bit_length() // 1024 for value in vector.values())
                numbers += size * len(vector)
                check_size(numbers, solved)
                yield {at: tuple(value * step for step in self._direction) for at, value in vector.items()}
        for vertex, position in self._free_places():
            yield {vertex: (0,) * position + (1,) + (0,) * (size - position - 1)}

    def generating_signal(self) -> list[Vector]:
        """Draw random signals until one gives each class a different value, and return that one."""
        size = self.layer.edge_size
        check_size(size * max(len(self.layer.vertices) + self.isolated_count, size))
        rng, class_count = Random(0), len(np.unique(self.labels))
        spread = class_count**2
        while len(set(signal := self._random_signal(rng, spread))) < class_count:
            spread *= 2
        return signal

    def holds(self, values: Sequence[tuple[Any, ...]]) -> bool:
        """Return whether these ℓ numbers for each of the layer's vertices are a signal."""
        numbers: dict[tuple[Any, ...], int] = {}
        numbered = np.array([numbers.setdefault(each, len(numbers)) for each in values])
        edges = np.unique(numbered[self.layer.members.matrix], axis=0).tolist()
        for row in self.linear_map.rows:
            terms = [tuple(map(mul, row, each)) for each in numbers]
            # No swap changes an edge's sum exactly if the positions differ alike at all its members.
            gaps = [tuple(term - each[0] for term in each) for each in terms]
            for edge in edges:
                if any(gaps[member] != gaps[edge[0]] for member in set(edge)):
                    return False
                if sum(terms[member][position] for position, member in enumerate(edge)):
                    return False
        return True

    def _random_signal(self, rng: Random, spread: int) -> list[Vector]:
        def draw(count: int) -> list[int]:
            return [rng.randint(-spread, spread) for _ in range(count)]

        size = self.layer.edge_size
        values = [[0] * size for _ in self.labels]
        for vertices, kernel in self._components:
            factors = draw(len(self._constants))
            constant = [sum(map(mul, factors, column)) for column in zip(*self._constants, strict=True)]
            vector = kernel.combination(draw(kernel.nullity)) if kernel else {}
            for vertex in vertices if constant else ():
                value = vector.get(vertex, 0)
                values[vertex] = [
                    base + value * step for base, step in zip(constant, self._direction, strict=True)
                ]
        for vertex, position in self._free_places():
            (values[vertex][position],) = draw(1)
        return list(map(tuple, values))

    def _free_places(self) -> Iterator[tuple[int, int]]:
        """Yield each vertex and position whose value nothing constrains."""
        count = len(self.layer.vertices)
        for vertex in range(count + self.isolated_count):
            for position in self.linear_map.free_positions if vertex < count else range(self.layer.edge_size):
                yield vertex, position

    @cached_property
    def _constants(self) -> list[Vector]:
        """A basis of the vectors of ker T that are 0 at the free positions."""
        free = self.linear_map.free_positions
        return [vector for vector in self.linear_map.kernel if not any(vector[at] for at in free)]

    @cached_property
    def _direction(self) -> Vector:
        """What a value of ker A is multiplied by at each position."""
        if not self.linear_map.like_u:
            return (0,) * self.layer.edge_size
        row = next(filter(any, self.linear_map.rows))
        common = lcm(*row)
        return tuple(common // entry for entry in row)

    @cached_property
    def _components(self) -> list[tuple[list[int], KernelBasis | None]]:
        """Each component's vertices, with its basis of ker A if the map is like U."""
        layer = self.layer
        vertices = Groups(layer.vertex_component, layer.component_count)
        if not self.linear_map.like_u:
            return [(vertices[at].tolist(), None) for at in range(layer.component_count)]
        edges = Groups(layer.edge_component, layer.component_count)
        rows = (layer.members.take(edges[at]) for at in range(layer.component_count))
        kernels = (KernelBasis(each, len(layer.vertices), self.memory_budget) for each in rows)
        return [(vertices[at].tolist(), kernel) for at, kernel in enumerate(kernels)]

    @cached_property
    def _fusion(self) -> Fusion:
        return fusion_of(self.layer, self.memory_budget)


def check_size(numbers: int, solved: int = 0) -> None:
    """Raise `TooLargeError` if signals with these counts are too large to write out."""
    if numbers > MOST_NUMBERS or solved > MOST_SOLVED:
        raise TooLargeError(
            f"These signals are too large to write out: the limits are {MOST_NUMBERS:,} numbers, and"
            f" {MOST_SOLVED:,} vertex values beyond the constants."
        )
