"""Solve the steps for their pivots, and check the resulting vector against the edges."""

import numpy as np

from hyperfuse_core.arrays import BoolArray, IntArray, Ragged
from hyperfuse_core.kernel.jit import AHEAD, compiled, prefetch
from hyperfuse_core.kernel.modular import Field, add, reciprocal, subtract, times
from hyperfuse_core.kernel.rows import row_count, span


@compiled
def substitute(steps: Ragged, pivots: IntArray, carries: IntArray, values: IntArray, field: Field) -> None:
    """Set each pivot's value so that its step sums to zero, together with its carry if any are given."""
    members, last = steps.values, len(steps.values) - 1
    for step in range(len(pivots)):
        pivot, multiplicity = pivots[step], 0
        others = carries[step] % field.prime if len(carries) else 0
        values[pivot] = 0
        start, stop = span(steps, step)
        for at in range(start, stop):
            prefetch(values, members[min(at + 4 * AHEAD, last)])
            multiplicity += members[at] == pivot
            others = add(others, values[np.uint32(members[at])], field.prime)
        if multiplicity > 1:
            others = times(others, reciprocal(multiplicity, field), field)
        values[pivot] = subtract(0, others, field.prime)


@compiled
def unbalanced(rows: Ragged, digits: IntArray, prime: int) -> BoolArray:
    """Mark the edges that do not sum to zero, for values given as rows of base-p digits, lowest first."""
    faults, members, last = np.zeros(row_count(rows), np.bool_), rows.values, len(rows.values) - 1
    carries = np.zeros(len(faults) * (len(digits) > 1), np.int32)
    for place in range(len(digits)):
        values = digits[place]
        for edge in range(len(faults)):
            total, carry = (carries[edge] % prime, carries[edge] // prime) if place else (0, 0)
            start, stop = span(rows, edge)
            for at in range(start, stop):
                prefetch(values, members[min(at + 4 * AHEAD, last)])
                before, total = total, add(total, values[np.uint32(members[at])], prime)
                carry += total < before
            faults[edge] |= total != 0
            if len(carries):
                carries[edge] = carry
    return faults
