"""The linear map T whose signals are sought: U, C or any rational matrix."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import count
from math import gcd, lcm
from numbers import Rational
from typing import Any

from flint import fmpz_mat

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.ids import Id, is_list

Vector = tuple[int, ...]

_NUMBER = re.compile(r"[-+]?([0-9]+/[0-9]+|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?)")


@dataclass(frozen=True)
class LinearMap:
    """An r × ℓ rational matrix T, with the name that messages give it."""

    name: str
    matrix: list[list[Fraction]]

    @classmethod
    def of(cls, given: Any, size: int) -> "LinearMap":
        """Read a map with `size` columns from "U", "C", rows of numbers, or text like "1,-2,1;0,1/2,1"."""
        name = given.strip().upper() if isinstance(given, str) else None
        if name == "U":
            return cls("U", [[Fraction(1)] * size])
        if name == "C":
            zero, one = Fraction(0), Fraction(1)
            differences = [[zero] * at + [one, -one] + [zero] * (size - at - 2) for at in range(size - 1)]
            return cls("C", differences)
        matrix = _read_matrix(given)
        for at, row in enumerate(matrix, 1):
            if len(row) != size:
                raise InputError(
                    f"The map needs {size} columns, as the hyperedges have size {size}, but its"
                    f" row {at} has {len(row)}."
                )
        return cls("T", matrix)

    @cached_property
    def rows(self) -> list[Vector]:
        """The rows, each scaled to integers. That changes no signal."""
        return [_in_lowest_terms(row) for row in self.matrix]

    @cached_property
    def rank(self) -> int:
        return int(fmpz_mat(self.rows).rank())

    @cached_property
    def kernel(self) -> list[Vector]:
        """A basis of ker T, each vector in lowest terms and with a positive first entry."""
        basis, nullity = fmpz_mat(self.rows).nullspace()
        vectors = []
        for column in basis.transpose().tolist()[:nullity]:
            sign = 1 if next(filter(None, map(int, column))) > 0 else -1
            vectors.append(_in_lowest_terms([sign * int(each) for each in column]))
        return vectors

    @cached_property
    def free_positions(self) -> list[int]:
        """The positions whose column is zero, at which a signal may have any values."""
        return [at for at, column in enumerate(zip(*self.rows, strict=True)) if not any(column)]

    @property
    def like_u(self) -> bool:
        """Whether its signals are those of U, rescaled position by position."""
        return self.rank == 1 and not self.free_positions

    @cached_property
    def scalars(self) -> Vector:
        """A combination of the rows with no zero entry. Scaling by it turns a T-signal into a U-signal."""
        if self.free_positions:
            raise InputError(
                f"Column {self.free_positions[0] + 1} of the map is zero, so its signals do not embed in U's."
            )
        combined = self.rows[0]
        for row in self.rows[1:]:
            if not all(combined):
                spoiling = {Fraction(-old, new) for old, new in zip(combined, row, strict=True) if new}
                factor = next(each for each in count(1) if each not in spoiling)
                combined = tuple(old + factor * new for old, new in zip(combined, row, strict=True))
        return combined


def exact_vector(values: Any, size: int, vertex: Id) -> tuple[int | Fraction, ...]:
    """Read the `size` numbers that a user's signal gives a vertex."""
    if not is_list(values) or len(numbers := tuple(values)) != size:
        raise InputError(f"The vertex {vertex!r} needs {size} numbers, one a position, not {brief(values)}.")
    return tuple(
        each if type(each) is int else _read_number(each, f"A value of {vertex!r}") for each in numbers
    )


def _read_number(number: Any, place: str) -> Fraction:
    """Read a number exactly. A float is taken as it is written, so 0.1 is 1/10."""
    if isinstance(number, Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    try:
        if _NUMBER.fullmatch(text := str(number).strip().replace("−", "-")):
            return Fraction(text)
    except (ValueError, ZeroDivisionError):
        pass
    raise InputError(f"{place} is {brief(number)}, which is not a rational number like 2, -1/3 or 0.5.")


def _read_matrix(given: Any) -> list[list[Fraction]]:
    rows = given
    if isinstance(given, str) and re.search("[0-9]", given):
        rows = [row.split("," if "," in row else None) for row in given.split(";") if row.strip()]
    if not is_list(rows) or not (rows := list(rows)) or not all(map(is_list, rows)):
        raise InputError(
            f'The map must be U, C, or a matrix like "1,-2,1;0,1/2,1" or [[1, -2, 1]], not {brief(given)}.'
        )
    return [
        [_read_number(entry, f"Row {at}, column {column} of the map") for column, entry in enumerate(row, 1)]
        for at, row in enumerate(rows, 1)
    ]


def _in_lowest_terms(row: Sequence[int | Fraction]) -> Vector:
    """Return the least positive multiple of a row that is in integers."""
    scale = lcm(*(entry.denominator for entry in row))
    integers = [entry.numerator * (scale // entry.denominator) for entry in row]
    common = gcd(*integers) or 1
    return tuple(each // common for each in integers)
