"""Exact solutions from one factorisation modulo a small prime, by p-adic lifting (Dixon's method).

Each pass finds one more base-p digit of every unknown. Now and then the digits so far are read as
fractions, and the passes stop when that succeeds. So the work follows the length of the answer.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from flint import fmpz, fmpz_poly

from hyperfuse_core import progress
from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.kernel.modular import Field
from hyperfuse_core.kernel.substitute import substitute
from hyperfuse_core.kernel.tail.dense import Factorisation
from hyperfuse_core.proofs.exact import check_bits

_SPARE_BITS = 40  # of the modulus, so that digits pass for a fraction by chance once in about 2^40 tries
_FIRST_TRY = 3  # digits
_GROWTH = 1.25  # of the number of digits, from one try to the next


class UnluckyPrimeError(Exception):
    """The equations have another rank modulo this prime than over the rationals. Try another."""


@dataclass(frozen=True, eq=False)
class Lifter:
    """Rows that must each add up to 0. The `steps` fix their pivots, and the `equations` the parameters.

    The parameters are the first `width` of the `size` unknowns. `factors` is the factorisation of the
    equations as a dense matrix in the parameters alone.
    """

    steps: Ragged
    pivots: IntArray
    equations: Ragged
    factors: Factorisation
    field: Field
    width: int
    size: int

    def residues(self, values: IntArray, carries: IntArray | None = None) -> IntArray:
        """Set the pivots, and the parameters that are not free, so that each row adds up to 0 modulo p."""
        count, prime = self.steps.row_count, self.field.prime
        if carries is None:
            carries = np.zeros(count + self.equations.row_count, np.int64)
        substitute(self.steps, self.pivots, carries[:count], values, self.field)
        misfits = (self.equations.totals(values) + carries[count:]) % prime
        values[: self.width] = (values[: self.width] - self.factors.solve(misfits)) % prime
        substitute(self.steps, self.pivots, carries[:count], values, self.field)
        return values

    def solve(self, given: Mapping[int, int]) -> tuple[int, dict[int, int]]:
        """Return the parameters' exact values: a common denominator, and the numerators other than 0.

        `given` has values for unknowns that nothing fixes. Any other such unknown is 0. The caller must
        check the result, which is wrong with a very small probability.
        """
        digits: list[IntArray] = []
        wanted, nonzero, passes = _FIRST_TRY, 0, self._digits(dict(given))
        while True:
            while len(digits) < wanted:
                values = next(passes)
                digits.append(values[: self.width].astype(np.int32))
                nonzero += int(np.count_nonzero(values))
                if not len(digits) % 64:
                    progress.report("Lifting the proof's digits", len(digits), 0)
            if found := _fractions(np.column_stack(digits), self.field.prime):
                return found
            # A fraction takes twice the digits of its numerator, so the answer is at least about this long.
            check_bits(nonzero * (self.field.prime.bit_length() - 1) // 2)
            wanted = int(wanted * _GROWTH) + 1

    def _digits(self, given: dict[int, int]) -> Iterator[IntArray]:
        """Yield every unknown's base-p digits, lowest first."""
        rows, prime = Ragged.joined([self.steps, self.equations]), self.field.prime
        carries = np.zeros(rows.row_count, np.int64)
        # Invariant: with d digits done, each row adds up to exactly its carry times p^d.
        while True:
            values = np.zeros(self.size, np.int64)
            for unknown, rest in given.items():
                given[unknown], values[unknown] = divmod(rest, prime)
            carries += rows.totals(self.residues(values, carries))
            if (carries % prime).any():
                raise UnluckyPrimeError
            carries //= prime
            yield values


def _fractions(digits: IntArray, prime: int) -> tuple[int, dict[int, int]] | None:
    """Read rows of digits as fractions with one denominator, or return None if more digits are needed."""
    modulus = fmpz(prime) ** digits.shape[1]
    bound = (modulus >> _SPARE_BITS).isqrt()
    denominator, found = fmpz(1), []
    for row in np.flatnonzero(digits.any(axis=1)).tolist():
        # Once the denominator is known, Euclid's algorithm needs a step or two.
        residue = fmpz_poly(digits[row].tolist())(prime) * denominator % modulus
        numerator, further = _fraction(residue, modulus, bound)
        denominator *= further
        if denominator > bound:
            return None
        found.append((row, numerator, denominator))
    return int(denominator), {row: int(each * (denominator // own)) for row, each, own in found}


def _fraction(residue: fmpz, modulus: fmpz, bound: fmpz) -> tuple[fmpz, fmpz]:
    """Return n and the least d > 0 with n ≡ d × residue and |n| ≤ bound, by Euclid's algorithm."""
    previous, numerator, before, denominator = modulus, residue, fmpz(0), fmpz(1)
    while numerator > bound:
        quotient, remainder = divmod(previous, numerator)
        previous, numerator = numerator, remainder
        before, denominator = denominator, before - quotient * denominator
    return (numerator, denominator) if denominator > 0 else (-numerator, -denominator)
