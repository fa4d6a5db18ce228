"""Small dense tails: plain Gaussian elimination modulo a word-sized prime, many tails in one call."""

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.jit import compiled, inlined
from hyperfuse_core.kernel.modular import Field, as_factor, reciprocal, subtract, times
from hyperfuse_core.kernel.tail.tails import LANES, Tails, equations, room_for, unmix


@compiled
def solve_small_tails(tails: Tails, components: IntArray, values: IntArray, field: Field) -> IntArray:
    """Solve these components' tails by changing their pivot parameters' `values`. Return their ranks."""
    ranks = np.empty(len(components), np.int64)
    for at in range(len(components)):
        component = components[at]
        matrix = np.empty((tails.heights[component], tails.widths[component]), np.int64)
        _trace(tails, component, matrix, field)
        parameters = tails.parameters[tails.parameter_offsets[component] :]
        ranks[at] = _solve(matrix, parameters, values, field)
    return ranks


@compiled
def cancel_small_tails(
    tails: Tails, components: IntArray, totals: IntArray, weights: IntArray, field: Field
) -> None:
    """Set `weights` on these components' leftover edges that cancel the `totals` of their parameters."""
    for component in components:
        height, width = tails.heights[component], tails.widths[component]
        matrix = np.empty((width, height + 1), np.int64)  # the transpose, and the totals as one more column
        _trace(tails, component, matrix.T, field)
        for row in range(width):
            matrix[row, height] = totals[tails.parameters[tails.parameter_offsets[component] + row]]
        unknowns, values = np.empty(height + 1, np.int32), np.empty(height + 1, np.int64)
        for column in range(height + 1):
            unknowns[column], values[column] = column, column == height
        _solve(matrix, unknowns, values, field)
        start, stop = tails.leftover_offsets[component], tails.leftover_offsets[component + 1]
        unmix(values[:height], weights[start:stop], field)


@inlined
def _trace(tails: Tails, component: int, matrix: IntArray, field: Field) -> None:
    """Write a tail's equations into the rows of a matrix."""
    room = room_for(tails, component)
    for first in range(0, tails.heights[component], LANES):
        block = equations(tails, component, first, field, room)
        for lane in range(block.shape[1]):
            for parameter in range(len(block)):
                matrix[first + lane, parameter] = block[parameter, lane]


@compiled
def _solve(matrix: IntArray, unknowns: IntArray, values: IntArray, field: Field) -> int:
    """Make each row sum to zero, by changing the `values` of the pivot columns' unknowns. Return the rank."""
    (height, width), pivots, rank = matrix.shape, _echelon(matrix, field), 0
    for row in range(height - 1, -1, -1):
        if pivots[row] < width:
            rank += 1
            value = 0
            for column in range(pivots[row] + 1, width):
                term = times(values[unknowns[column]], matrix[row, column], field)
                value = subtract(value, term, field.prime)
            values[unknowns[pivots[row]]] = value
    return rank


@compiled
def _echelon(matrix: IntArray, field: Field) -> IntArray:
    """Bring a matrix to echelon form in place. Return each row's pivot column, or the width for none.

    Each pivot becomes 1, and the rows are left in the form of `as_factor`.
    """
    height, width = matrix.shape
    pivots = np.empty(height, np.int64)
    # Invariant: the rows from `row` on are zero in the pivot columns of the rows before.
    for row in range(height):
        pivot = 0
        while pivot < width and matrix[row, pivot] == 0:
            pivot += 1
        pivots[row] = pivot
        if pivot == width:
            continue
        source = matrix[row, pivot:]
        scale = as_factor(reciprocal(source[0], field), field)
        for column in range(len(source)):
            source[column] = times(source[column], scale, field)
        for below in range(row + 1, height):
            target, multiple = matrix[below, pivot:], matrix[below, pivot]
            if multiple:
                for column in range(len(source)):
                    target[column] = subtract(
                        target[column], times(multiple, source[column], field), field.prime
                    )
    return pivots
