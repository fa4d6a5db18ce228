"""Substitute back, and check the outcome against the edges."""

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.jit import compiled
from hyperfuse_core.kernel.modular import Field, add, reciprocal, subtract, times


@compiled
def substitute(steps: IntArray, pivots: IntArray, carries: IntArray, values: IntArray, field: Field) -> None:
    """Set each pivot's value so that its step sums to zero, together with its carry if any are given."""
    for step in range(len(steps)):
        pivot, multiplicity = pivots[step], 0
        others = carries[step] % field.prime if len(carries) else 0
        values[pivot] = 0
        for position in range(steps.shape[1]):
            multiplicity += steps[step, position] == pivot
            others = add(others, values[steps[step, position]], field.prime)
        if multiplicity > 1:
            others = times(others, reciprocal(multiplicity, field), field)
        values[pivot] = subtract(0, others, field.prime)


@compiled
def balances(rows: IntArray, values: IntArray, prime: int) -> bool:
    """Whether every edge sums to zero."""
    faults = 0
    for edge in range(len(rows)):
        total = 0
        for position in range(rows.shape[1]):
            total = add(total, values[rows[edge, position]], prime)
        faults |= total
    return faults == 0
