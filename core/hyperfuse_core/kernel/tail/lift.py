"""Factor a dense tail once modulo a small prime, then gain bits by p-adic lifting (Dixon's method)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.kernel.modular import Field, UnluckyPrimeError
from hyperfuse_core.kernel.substitute import substitute
from hyperfuse_core.kernel.tail.dense import Factorisation
from hyperfuse_core.kernel.tail.tails import mix

DIGITS = 6  # a modulus of more than 132 bits


@dataclass(frozen=True, eq=False)
class Lifter:
    """Rows that must each add up to 0. The `steps` fix their `pivots`, and the `equations` the `parameters`.

    `factors` is the factorisation of the equations, or of their mixtures, in the parameters alone.
    """

    steps: Ragged
    pivots: IntArray
    parameters: IntArray
    equations: Ragged
    factors: Factorisation
    field: Field

    def residues(self, values: IntArray, carries: IntArray | None = None) -> IntArray:
        """Set the pivots, and the parameters that are not free, so that each row adds up to 0 modulo p."""
        count, prime = self.steps.row_count, self.field.prime
        if carries is None:
            carries = np.zeros(count + self.equations.row_count, np.int64)
        substitute(self.steps, self.pivots, carries[:count], values, self.field)
        misfits = (self.equations.totals(values) + carries[count:]) % prime
        corrections = self.factors.solve(mix(misfits, self.factors.height, self.field))
        values[self.parameters] = (values[self.parameters] - corrections) % prime
        substitute(self.steps, self.pivots, carries[:count], values, self.field)
        return values

    def digits(self, starts: Iterable[IntArray]) -> Iterator[IntArray]:
        """Yield a solution's base-p digits, lowest first. Each of `starts` has those of the free unknowns.

        A prime that loses rank leaves equations that no digit can satisfy, and raises `UnluckyPrimeError`.
        """
        rows = Ragged.joined([self.steps, self.equations])
        carries = np.zeros(rows.row_count, np.int64)
        # Invariant: with d digits done, each row adds up to exactly its carry times p^d.
        for values in starts:
            carries = carried(rows.totals(self.residues(values, carries)) + carries, self.field.prime)
            yield values


def carried(totals: IntArray, prime: int) -> IntArray:
    """Return what totals carry to the next digit. Raise `UnluckyPrimeError` if one leaves a remainder."""
    carries, remainders = np.divmod(totals, prime)
    if remainders.any():
        raise UnluckyPrimeError
    return carries
