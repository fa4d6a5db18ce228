"""An exact basis of ker A, the functions on a layer's vertices that add up to zero over every hyperedge."""

from collections.abc import Iterator

import numpy as np

from hyperfuse_core.arrays import Groups, IntArray, compact
from hyperfuse_core.kernel.sparse.plan import plan
from hyperfuse_core.paper.linear_map import null_space
from hyperfuse_core.proofs.exact import System, whole
from hyperfuse_core.proofs.tail import integer_rows


class Kernel:
    """The kernel of one component. A vector is a dict by layer vertex, and is 0 where absent."""

    def __init__(self, rows: IntArray, layer_vertex_count: int) -> None:
        self._vertices, own_rows = compact(rows, layer_vertex_count)
        self._system = system = System(plan(own_rows, len(self._vertices)))
        self._folded = Groups(system.route.roots, len(self._vertices))
        # The values of free vertices and parameters from which each vector of the basis follows.
        self._seeds = [{vertex: 1} for vertex in np.flatnonzero(system.is_free).tolist()]
        if system.parameters:
            tail, _ = integer_rows(system.tail())
            solutions = null_space(tail or [[0] * len(system.parameters)])
            self._seeds += [dict(zip(system.parameters, each, strict=True)) for each in solutions]

    @property
    def nullity(self) -> int:
        return len(self._seeds)

    def basis(self) -> Iterator[dict[int, int]]:
        return map(self._vector, self._seeds)

    def combination(self, factors: list[int]) -> dict[int, int]:
        """A multiple of the combination with these factors of a basis."""
        seed: dict[int, int] = {}
        for factor, each in zip(factors, self._seeds, strict=True):
            for vertex, value in each.items():
                seed[vertex] = seed.get(vertex, 0) + factor * value
        return self._vector(seed)

    def _vector(self, seed: dict[int, int]) -> dict[int, int]:
        values = whole(self._system.substitute(seed))
        members = ((self._vertices[self._folded[root]].tolist(), value) for root, value in values.items())
        return dict(sorted((vertex, value) for vertices, value in members for vertex in vertices))
