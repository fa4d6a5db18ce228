"""Small dense tails: plain Gaussian elimination modulo a word-sized prime, many tails in one call."""

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.jit import compiled
from hyperfuse_core.kernel.modular import Field, as_factor, reciprocal, subtract, times
from hyperfuse_core.kernel.tail.tails import LANES, Tails, equations, room_for


@compiled
def solve_small_tails(tails: Tails, components: IntArray, values: IntArray, field: Field) -> IntArray:
    """Solve these components' tails by changing their pivot parameters' `values`. Return their ranks."""
    ranks = np.zeros(len(components), np.int64)
    for at in range(len(components)):
        component = components[at]
        height, width = tails.heights[component], tails.widths[component]
        matrix, room = np.empty((height, width), np.int64), room_for(tails, component)
        for first in range(0, height, LANES):
            block = equations(tails, component, first, field, room)
            for lane in range(block.shape[1]):
                for column in range(width):
                    matrix[first + lane, column] = block[column, lane]

        pivots = _echelon(matrix, field)
        parameters = tails.parameters[tails.parameter_offsets[component] :]
        for row in range(height - 1, -1, -1):
            if pivots[row] < width:
                ranks[at] += 1
                value = 0
                for column in range(pivots[row] + 1, width):
                    term = times(values[parameters[column]], matrix[row, column], field)
                    value = subtract(value, term, field.prime)
                values[parameters[pivots[row]]] = value
    return ranks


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
