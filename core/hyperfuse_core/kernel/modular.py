"""Arithmetic modulo an odd prime below 2^62, by Montgomery's method with R = 2^64."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

import flint
import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from hyperfuse_core.errors import HyperfuseError
from hyperfuse_core.kernel.jit import compiled, inlined

WORD_PRIME_BITS = 62
_ATTEMPTS = 20

Result = TypeVar("Result")


class UnluckyPrimeError(Exception):
    """The equations have another rank modulo this prime than over the rationals. Try another."""


def retried(attempt: Callable[[], Result]) -> Result:
    """Repeat an attempt that draws its own primes until it raises no `UnluckyPrimeError`."""
    for _ in range(_ATTEMPTS):
        with suppress(UnluckyPrimeError):
            return attempt()
    raise HyperfuseError(f"{_ATTEMPTS} random primes in a row failed the check against the edges.")


class Field(NamedTuple):
    """A prime, with the constants that multiplying modulo it needs."""

    prime: int
    prime_inverse: int  # modulo R, as a signed word
    r_squared: int

    @classmethod
    def of(cls, prime: int) -> "Field":
        return cls(prime, (pow(prime, -1, 2**64) + 2**63) % 2**64 - 2**63, 2**128 % prime)

    @classmethod
    def random(cls, bits: int, rng: np.random.Generator) -> "Field":
        """Draw a prime uniformly from those of exactly this many bits."""
        while True:
            for candidate in (rng.integers(2 ** (bits - 1), 2**bits, 32) | 1).tolist():
                if flint.fmpz(candidate).is_prime():
                    return cls.of(candidate)


@intrinsic  # type: ignore[untyped-decorator]
def _reduced_product(context: Any, left: Any, right: Any, prime: Any, prime_inverse: Any) -> Any:
    """Return left × right / R, between −prime and prime. Numba has no 128-bit integers of its own."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left, right, prime, prime_inverse = arguments
        word, wide = ir.IntType(64), ir.IntType(128)

        def high(first: Any, second: Any) -> Any:
            product = builder.mul(builder.zext(first, wide), builder.zext(second, wide))
            return builder.trunc(builder.lshr(product, wide(64)), word)

        multiple = builder.mul(builder.mul(left, right), prime_inverse)
        return builder.sub(high(left, right), high(multiple, prime))

    return types.int64(types.int64, types.int64, types.int64, types.int64), emit


@inlined
def add(left: int, right: int, prime: int) -> int:
    total = left + right - prime
    return total + (prime & (total >> 63))


@inlined
def subtract(left: int, right: int, prime: int) -> int:
    difference = left - right
    return difference + (prime & (difference >> 63))


@inlined
def times(value: int, factor: int, field: Field) -> int:
    """Return the product of a value and a factor from `as_factor` or `reciprocal`."""
    product: int = _reduced_product(value, factor, field.prime, field.prime_inverse)
    return product + (field.prime & (product >> 63))


@inlined
def as_factor(value: int, field: Field) -> int:
    """Return value × R, the form in which `times` takes its factor."""
    return times(value, field.r_squared, field)


@compiled
def reciprocal(value: int, field: Field) -> int:
    """Return 1 / value as a factor, by Euclid's algorithm; 0 for 0."""
    remainder, next_remainder = field.prime, value % field.prime
    coefficient, next_coefficient = 0, 1
    while next_remainder:
        quotient = remainder // next_remainder
        remainder, next_remainder = next_remainder, remainder - quotient * next_remainder
        coefficient, next_coefficient = next_coefficient, coefficient - quotient * next_coefficient
    return as_factor(coefficient % field.prime, field)
