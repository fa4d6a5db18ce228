"""What a matrix's rows determine: its rank, the vectors that they span, and the rows that it cannot spare."""

from collections.abc import Mapping
from math import prod
from operator import mul

import numpy as np

from hyperfuse_core.arrays import BoolArray, IntArray, Ragged
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET
from hyperfuse_core.kernel.components import components
from hyperfuse_core.kernel.essential import essential_rows
from hyperfuse_core.kernel.modular import UnluckyPrimeError, retried
from hyperfuse_core.kernel.solve import Kernel
from hyperfuse_core.kernel.sparse.plan import plan
from hyperfuse_core.kernel.substitute import unbalanced
from hyperfuse_core.progress import interruptible


class RowSpace:
    """The rational combinations of some rows. A row lists its columns, with repeats, and is not empty.

    A vector is one of them when it is orthogonal to a random vector of the kernel. Raises `TooLargeError`
    if a dense tail would pass the memory budget.

    >>> space = RowSpace(Ragged.from_lists([[0, 2], [0, 3], [1, 2], [1, 2]]), 4)
    >>> space.rank, space.contains({1: 5, 3: 5}), space.contains({0: 1}), space.essential().tolist()
    (3, True, False, [True, True, False, False])
    """

    @interruptible()
    def __init__(self, rows: Ragged, column_count: int, memory_budget: int = DEFAULT_MEMORY_BUDGET) -> None:
        # One more column, which no row holds, spares a matrix with none from being a special case.
        self._budget, route = memory_budget, plan(rows, column_count + 1)
        self._problem = rows, route, components(rows, column_count + 1)[1], memory_budget
        self._kernel = retried(self._draw)
        self.rank = column_count + 1 - int(self._kernel.nullities().sum())

    @property
    def leaders(self) -> IntArray:
        """For each column, the first in its connected component whose difference from it is in the space."""
        return self._kernel.leaders()[:-1]

    def kernel_vector(self) -> tuple[list[int], int]:
        """Return a random value for each column, and a modulus under which every row adds up to 0."""
        return _values(self._kernel, slice(-1))

    def contains(self, vector: Mapping[int, int]) -> bool:
        """Return whether a vector, as integers of any size by column, is a combination of the rows."""
        coefficients = list(vector.values())

        def suitable(kernel: Kernel) -> bool:  # a multiple of a prime must not pass for zero
            return all(each % prime for _, prime in kernel.vectors for each in coefficients if each)

        def redraw() -> Kernel:
            if not suitable(kernel := self._draw()):
                raise UnluckyPrimeError
            return kernel

        kernel = self._kernel if suitable(self._kernel) else retried(redraw)
        values, modulus = _values(kernel, list(vector))
        return not sum(map(mul, values, coefficients)) % modulus

    @interruptible()
    def contains_rows(self, rows: Ragged) -> BoolArray:
        """Mark those of some other rows, over the same columns, that are combinations of these."""
        outside = [unbalanced(rows, *vector) for vector in self._kernel.vectors]
        return np.asarray(~np.logical_or.reduce(outside))

    @interruptible()
    def essential(self) -> BoolArray:
        """Mark the rows that are no combination of the others. A repeated row never is."""
        return essential_rows(self._kernel, self._budget)

    def _draw(self) -> Kernel:
        kernel = Kernel(*self._problem)
        for reason in kernel.failures.values():
            raise TooLargeError(reason)
        return kernel


def _values(kernel: Kernel, columns: list[int] | slice) -> tuple[list[int], int]:
    """Join a kernel's vectors, on some columns, into one modulo the product of their moduli."""
    moduli = [prime ** len(digits) for digits, prime in kernel.vectors]
    modulus = prod(moduli)
    scales = [
        modulus // own * prime**place
        for (digits, prime), own in zip(kernel.vectors, moduli, strict=True)
        for place in range(len(digits))
    ]
    digits = np.vstack([each.digits[:, columns] for each in kernel.vectors]).astype(object)
    return (np.array(scales, object) @ digits % modulus).tolist(), modulus
