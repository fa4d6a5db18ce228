"""Exact solutions, read as fractions from the base-p digits that a `Lifter` finds.

Now and then the digits so far are read as fractions, and lifting stops when that succeeds. So the work
follows the length of the answer.
"""

from collections.abc import Iterator, Mapping

import numpy as np
from flint import fmpz, fmpz_poly

from hyperfuse_core import progress
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.tail.lift import Lifter
from hyperfuse_core.proofs.exact import check_bits

_SPARE_BITS = 40  # of the modulus, so that digits pass for a fraction by chance once in about 2^40 tries
_FIRST_TRY = 3  # digits
_GROWTH = 1.25  # of the number of digits, from one try to the next


def exact_parameters(lifter: Lifter, size: int, given: Mapping[int, int]) -> tuple[int, dict[int, int]]:
    """Return the parameters' exact values: a common denominator, and the numerators other than 0.

    Of the `size` unknowns, `given` has values for some that nothing fixes. Any other such unknown is 0. The
    caller must check the result, which is wrong with a very small probability.
    """
    prime = lifter.field.prime
    digits: list[IntArray] = []
    passes = lifter.digits(_digits(dict(given), size, prime))
    wanted, nonzero = _FIRST_TRY, 0
    while True:
        while len(digits) < wanted:
            values = next(passes)
            digits.append(values[lifter.parameters].astype(np.int32))
            nonzero += int(np.count_nonzero(values))
            if not len(digits) % 64:
                progress.report("Lifting the proof's digits", len(digits), 0)
        if found := _fractions(np.column_stack(digits), prime):
            return found
        # A fraction takes twice the digits of its numerator, so the answer is at least about this long.
        check_bits(nonzero * (prime.bit_length() - 1) // 2)
        wanted = int(wanted * _GROWTH) + 1


def _digits(given: dict[int, int], size: int, prime: int) -> Iterator[IntArray]:
    """Yield the base-p digits of a sparse vector, lowest first and without end."""
    while True:
        values = np.zeros(size, np.int64)
        for unknown, rest in given.items():
            given[unknown], values[unknown] = divmod(rest, prime)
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
