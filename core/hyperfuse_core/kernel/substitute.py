"""Solve the steps for their pivots, and check the resulting vector against the edges."""

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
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
def balances(rows: Ragged, values: IntArray, prime: int) -> bool:
    """Return whether every edge sums to zero."""
    faults, members, last = 0, rows.values, len(rows.values) - 1
    for edge in range(row_count(rows)):
        total = 0
        start, stop = span(rows, edge)
        for at in range(start, stop):
            prefetch(values, members[min(at + 4 * AHEAD, last)])
            total = add(total, values[np.uint32(members[at])], prime)
        faults |= total
    return faults == 0
