"""A large dense tail: factor once modulo a small prime, then gain bits by p-adic lifting (Dixon's method)."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from queue import SimpleQueue

import numpy as np

from hyperfuse_core import progress
from hyperfuse_core.arrays import FloatArray, IntArray, Ragged
from hyperfuse_core.kernel.modular import Field
from hyperfuse_core.kernel.substitute import substitute
from hyperfuse_core.kernel.tail import dense
from hyperfuse_core.kernel.tail.tails import LANES, Tails, equations, mix, room_for

DIGITS = 6  # a modulus of more than 132 bits
_THREADS = min(os.cpu_count() or 1, 8)


@dataclass(frozen=True, eq=False)
class ComponentPlan:
    """One component's part of the plan, with its original edges, over its own numbering of its roots."""

    vertex_count: int
    steps: Ragged
    pivots: IntArray
    parameters: IntArray
    leftover: Ragged
    edges: Ragged


def bytes_needed(tails: Tails) -> IntArray:
    """Return, for each component, the most memory that lifting its tail takes beyond the sparse arrays."""
    tracing = _THREADS * 8 * LANES * (tails.widths + np.diff(tails.step_offsets))
    return dense.bytes_needed(tails.heights, tails.widths) + tracing


def lift(
    part: ComponentPlan, tails: Tails, component: int, field: Field, rng: np.random.Generator
) -> tuple[IntArray, int] | None:
    """Return the base-p digits of a random kernel vector, and the tail's rank; or None for an unlucky prime.

    A prime that loses rank leaves equations that no digit can satisfy, so the check on the edges finds it.
    """
    prime, height = field.prime, int(tails.heights[component])
    factors = dense.Factorisation(tail_matrix(tails, component, field), prime)
    rows = Ragged.joined([part.steps, part.leftover, part.edges])
    steps = slice(part.steps.row_count)
    leftover = slice(steps.stop, steps.stop + part.leftover.row_count)

    digits = rng.integers(0, prime, (DIGITS, part.vertex_count))
    carries = np.zeros(rows.row_count, np.int64)
    # Invariant: with d digits done, each row sums to exactly its carry times p^d.
    for digit in digits:
        substitute(part.steps, part.pivots, carries[steps], digit, field)
        misfits = (part.leftover.totals(digit) + carries[leftover]) % prime
        digit[part.parameters] = (digit[part.parameters] - factors.solve(mix(misfits, height, field))) % prime
        substitute(part.steps, part.pivots, carries[steps], digit, field)
        carries, faults = np.divmod(rows.totals(digit) + carries, prime)
        if faults.any():
            return None
    return digits, factors.rank


def tail_matrix(tails: Tails, component: int, field: Field) -> FloatArray:
    """Return a component's tail modulo a small prime, as the floats that `dense` works on."""
    matrix = np.empty((tails.heights[component], tails.widths[component]))

    rooms: SimpleQueue[IntArray] = SimpleQueue()
    for _ in range(_THREADS):
        rooms.put(room_for(tails, component))

    def fill(first: int) -> int:
        room = rooms.get()
        try:
            dense.balance(equations(tails, component, first, field, room), field.prime, matrix[first:])
        finally:
            rooms.put(room)
        return first

    pool = ThreadPoolExecutor(_THREADS)
    try:
        for first in pool.map(fill, range(0, len(matrix), LANES)):
            progress.report("Tracing the core", min(first + LANES, len(matrix)), len(matrix))
    finally:
        pool.shutdown(cancel_futures=True)
    return matrix
