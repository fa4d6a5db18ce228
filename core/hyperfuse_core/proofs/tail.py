"""The dense tail's verdict on a vector: a combination of its rows, or a solution that it does not annul.

A prime picks out a square system, FLINT solves that over the rationals, and the answer is tried on the whole
tail. So the prime can cost a second attempt, but never a wrong answer.
"""

from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat, nmod_mat

from hyperfuse_core.kernel.modular import Field

Row = list[Any]  # of fmpz


def integer_rows(rows: list[Any]) -> tuple[list[Row], list[Any]]:
    """Rational matrices of one row, each scaled to integers, and the scales."""
    scaled = [row.numer_denom() for row in rows]
    return [numerators.entries() for numerators, _ in scaled], [scale for _, scale in scaled]


def combine_or_separate(tail: list[Any], vector: list[Any]) -> tuple[bool, dict[int, Any]]:
    """True and weights on rows that add up to `vector`; or False and a solution k with vector · k = 1."""
    rows, scales = integer_rows([*tail, fmpq_mat([vector])])
    matrix, last = fmpz_mat(rows), len(tail)
    rng = np.random.default_rng(0)
    while True:
        prime = Field.random(60, rng).prime
        chosen = _pivots(nmod_mat(matrix.transpose(), prime))
        columns = _pivots(nmod_mat(fmpz_mat([rows[at] for at in chosen]), prime))
        square = fmpz_mat([[rows[at][column] for column in columns] for at in chosen])
        if last in chosen:
            solution = _solve(square, [scales[last] * (at == last) for at in chosen], columns)
            if not any((matrix * _column(solution, len(vector))).entries()[:last]):
                return False, solution
        elif chosen:
            weights = _solve(square.transpose(), [rows[last][column] for column in columns], chosen)
            if (matrix.transpose() * _column(weights, last + 1)).entries() == rows[last]:
                return True, {at: weight * scales[at] / scales[last] for at, weight in weights.items()}


def _pivots(matrix: Any) -> list[int]:
    """The columns that are not combinations of earlier ones."""
    reduced, rank = matrix.rref()
    pivots: list[int] = []
    for column in range(matrix.ncols()):
        if len(pivots) < rank and int(reduced[len(pivots), column]):
            pivots.append(column)
    return pivots


def _solve(square: Any, right: Row, unknowns: list[int]) -> dict[int, Any]:
    solution = fmpq_mat(square).solve(fmpq_mat(len(right), 1, right), algorithm="dixon")
    return {unknown: value for unknown, value in zip(unknowns, solution.entries(), strict=True) if value}


def _column(vector: dict[int, Any], height: int) -> Any:
    return fmpq_mat(height, 1, [vector.get(at, fmpq()) for at in range(height)])
