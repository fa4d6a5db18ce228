"""Find the essential rows: those that are no combination of the others.

Every vector of the left kernel is zero on them, and a random one is zero nowhere else. To draw one, give the
rows random weights, and cancel their sum by running the plan backwards: the steps, the tails, then the folds.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from hyperfuse_core.arrays import BoolArray, IntArray, Ragged
from hyperfuse_core.kernel.jit import AHEAD, compiled, inlined, prefetch
from hyperfuse_core.kernel.modular import WORD_PRIME_BITS, Field, add, reciprocal, retried, subtract, times
from hyperfuse_core.kernel.rows import span
from hyperfuse_core.kernel.solve import Kernel, batches
from hyperfuse_core.kernel.tail import dense
from hyperfuse_core.kernel.tail.lift import DIGITS, carried
from hyperfuse_core.kernel.tail.matrix import tail_matrix
from hyperfuse_core.kernel.tail.small_tails import cancel_small_tails
from hyperfuse_core.kernel.tail.tails import unmix

_EXACT = 2**62  # a modulus that no sum of digits reaches


def essential_rows(kernel: Kernel, memory_budget: int) -> BoolArray:
    """Mark the essential rows of a kernel's matrix, in which no component was refused."""
    implied = retried(partial(_implied_by_words, kernel)) | retried(partial(_implied_by_words, kernel))
    # A batch is lifted together, with all its tails in memory.
    for batch in batches(kernel.large, kernel.bytes_needed[kernel.large], memory_budget // 8 + 1):
        implied |= retried(partial(_implied_by_lifting, kernel, batch))
    return ~implied


def _implied_by_words(kernel: Kernel) -> BoolArray:
    """Mark where a random left-kernel vector is not zero, in the components that have no large tail."""
    field = Field.random(WORD_PRIME_BITS, kernel.rng)

    def cancel_tails(totals: IntArray, weights: IntArray) -> None:
        for batch in kernel.small_batches:
            cancel_small_tails(kernel.tails, batch, totals, weights, field)

    weights = kernel.rng.integers(0, field.prime, kernel.rows.row_count)
    if len(kernel.large):
        weights[_rows_of(kernel, kernel.large)] = 0
    _cancel(kernel, weights, _column_totals(kernel, weights, field.prime), cancel_tails, field)
    carried(_column_totals(kernel, weights, field.prime), field.prime)
    return np.asarray(weights != 0)


def _implied_by_lifting(kernel: Kernel, components: IntArray) -> BoolArray:
    """Mark where a random left-kernel vector is not zero, in these components, which have large tails."""
    tails, field = kernel.tails, Field.random(dense.PRIME_BITS, kernel.rng)
    factors = {
        at: dense.Factorisation(tail_matrix(tails, at, field, order="F").T, field.prime)
        for at in components.tolist()
    }

    def cancel_tails(totals: IntArray, weights: IntArray) -> None:
        for at, transposed in factors.items():
            parameters = tails.parameters[slice(*tails.parameter_offsets[at : at + 2])]
            solution = transposed.solve(-totals[parameters] % field.prime)
            unmix(solution, weights[slice(*tails.leftover_offsets[at : at + 2])], field)

    own, implied = _rows_of(kernel, components), np.zeros(kernel.rows.row_count, np.bool_)
    carries: IntArray = np.zeros(len(kernel.component), np.int64)
    # Invariant: with d digits done, each column adds up to exactly its carry times p^d.
    for _ in range(DIGITS):
        weights = kernel.rng.integers(0, field.prime, len(own)) * own
        totals = (_column_totals(kernel, weights, _EXACT) + carries) % field.prime
        _cancel(kernel, weights, totals, cancel_tails, field)
        carries = carried(_column_totals(kernel, weights, _EXACT) + carries, field.prime)
        implied |= weights != 0
    return implied


def _rows_of(kernel: Kernel, components: IntArray) -> BoolArray:
    return np.isin(kernel.component, components).take(kernel.rows.firsts)


def _column_totals(kernel: Kernel, weights: IntArray, modulus: int) -> IntArray:
    totals = np.zeros(len(kernel.component), np.int64)
    _scatter(kernel.rows, weights, totals, modulus)
    return totals


def _cancel(
    kernel: Kernel,
    weights: IntArray,
    totals: IntArray,
    cancel_tails: Callable[[IntArray, IntArray], None],
    field: Field,
) -> None:
    """Add to the rows' `weights` a combination of rows that cancels the columns' `totals`."""
    route, leftover = kernel.route, kernel.tails.leftover_edges
    parents = np.arange(len(totals), dtype=np.int32)
    state = kernel.rows, weights, totals, parents
    _redo_folds(route.merges, totals, parents, field.prime)
    _cancel_steps(*state, route.steps, route.pivots, route.step_edges, field)
    shares = np.zeros(len(leftover), np.int64)
    cancel_tails(totals, shares)
    if shares.any():
        _add_rows(*state, leftover, shares, field.prime)
        _cancel_steps(*state, route.steps, route.pivots[: route.core_size], route.step_edges, field)
    _undo_folds(*state, route.merges, field.prime)


@compiled
def _scatter(rows: Ragged, weights: IntArray, totals: IntArray, modulus: int) -> None:
    members, last = rows.values, len(rows.values) - 1
    for edge in range(len(weights)):
        start, stop = span(rows, edge)
        for at in range(start, stop):
            prefetch(totals, members[min(at + 4 * AHEAD, last)])
            vertex = np.uint32(members[at])
            totals[vertex] = add(totals[vertex], weights[edge], modulus)


# From here on, `parents` is the forest of the folds in force, and a vertex's total covers its whole subtree.
# The lighter class always went under the heavier, so a path to a root is short.


@compiled
def _redo_folds(merges: IntArray, totals: IntArray, parents: IntArray, prime: int) -> None:
    for merge in range(len(merges)):
        lost, kept = merges[merge, 0], merges[merge, 1]
        parents[lost], totals[kept] = kept, add(totals[kept], totals[lost], prime)


@inlined
def _add_row(
    rows: Ragged, weights: IntArray, totals: IntArray, parents: IntArray, edge: int, share: int, prime: int
) -> None:
    weights[edge] = add(weights[edge], share, prime)
    start, stop = span(rows, edge)
    for at in range(start, stop):
        vertex, below = rows.values[at], -1
        while vertex != below:
            totals[vertex] = add(totals[vertex], share, prime)
            vertex, below = parents[vertex], vertex


@compiled
def _add_rows(
    rows: Ragged,
    weights: IntArray,
    totals: IntArray,
    parents: IntArray,
    edges: IntArray,
    shares: IntArray,
    prime: int,
) -> None:
    for at in range(len(edges)):
        _add_row(rows, weights, totals, parents, edges[at], shares[at], prime)


@compiled
def _cancel_steps(
    rows: Ragged,
    weights: IntArray,
    totals: IntArray,
    parents: IntArray,
    steps: Ragged,
    pivots: IntArray,
    edges: IntArray,
    field: Field,
) -> None:
    # Invariant: the pivots of the later steps have the total 0, and no earlier step holds one of them.
    for step in range(len(pivots) - 1, -1, -1):
        share, multiplicity = subtract(0, totals[pivots[step]], field.prime), 0
        start, stop = span(steps, step)
        for at in range(start, stop):
            multiplicity += steps.values[at] == pivots[step]
        if multiplicity > 1:
            share = times(share, reciprocal(multiplicity, field), field)
        _add_row(rows, weights, totals, parents, edges[step], share, field.prime)


@compiled
def _undo_folds(
    rows: Ragged, weights: IntArray, totals: IntArray, parents: IntArray, merges: IntArray, prime: int
) -> None:
    # Invariant: every root has the total 0. A fold's two rows differ only in the two classes that it joined.
    for merge in range(len(merges) - 1, -1, -1):
        lost, kept = merges[merge, 0], merges[merge, 1]
        share = totals[lost]
        parents[lost], totals[kept] = lost, subtract(totals[kept], share, prime)
        _add_row(rows, weights, totals, parents, merges[merge, 2], subtract(0, share, prime), prime)
        _add_row(rows, weights, totals, parents, merges[merge, 3], share, prime)
