"""An exact basis of ker A, the functions on a layer's vertices that add up to zero over every hyperedge."""

from collections.abc import Iterator
from random import Random

import numpy as np

from hyperfuse_core.arrays import Groups, Ragged
from hyperfuse_core.kernel.sparse.plan import plan
from hyperfuse_core.proofs.exact import ExactSteps, Rationals, to_integers
from hyperfuse_core.proofs.tail import ExactTail, with_exact_tail

_TRIAL_BITS = 64


class KernelBasis:
    """A basis of the kernel of some rows. A vector is a dict by layer vertex, and is 0 where absent.

    Each vector of the basis is 0 on all the vertices whose values may be chosen at will, except for one.
    """

    def __init__(self, rows: Ragged, layer_vertex_count: int, memory_budget: int) -> None:
        self._vertices, own_rows = rows.compacted(layer_vertex_count)
        self._steps = steps = ExactSteps(plan(own_rows, len(self._vertices)), memory_budget)
        self._folded = Groups(steps.plan.roots, len(self._vertices))
        self._free: list[int] = np.flatnonzero(steps.is_free).tolist()
        self._tail = with_exact_tail(steps, _check_prime) if steps.plan.leftover.row_count else None
        self._parameters = self._tail.free_parameters if self._tail else steps.plan.parameters.tolist()

    @property
    def nullity(self) -> int:
        return len(self._free) + len(self._parameters)

    def vectors(self) -> Iterator[dict[int, int]]:
        """Yield the vectors of the basis, each in lowest terms."""
        yield from (self._on_layer_vertices(self._steps.substitute({vertex: 1})) for vertex in self._free)
        yield from (self._extended({vertex: 1}) for vertex in self._parameters)

    def combination(self, factors: list[int]) -> dict[int, int]:
        """Return the vector whose values on the `nullity` chosen vertices are in these proportions."""
        return self._extended(dict(zip(self._free + self._parameters, factors, strict=True)))

    def _extended(self, chosen: dict[int, int]) -> dict[int, int]:
        of_roots = self._tail.kernel_vector(chosen) if self._tail else self._steps.substitute(chosen)
        return self._on_layer_vertices(of_roots)

    def _on_layer_vertices(self, of_roots: Rationals) -> dict[int, int]:
        values = to_integers(of_roots)
        members = ((self._vertices[self._folded[root]].tolist(), value) for root, value in values.items())
        return dict(sorted((vertex, value) for vertices, value in members for vertex in vertices))


def _check_prime(tail: ExactTail) -> ExactTail:
    """Solve for one random vector, which fails if the prime leaves too many parameters free."""
    rng = Random(0)
    tail.kernel_vector({parameter: rng.getrandbits(_TRIAL_BITS) for parameter in tail.free_parameters})
    return tail
