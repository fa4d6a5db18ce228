"""A large dense tail as a matrix of floats: what it costs, how to trace it, and how few rows will do."""

import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from typing import Literal

import numpy as np

from hyperfuse_core import progress
from hyperfuse_core.arrays import FloatArray, IntArray
from hyperfuse_core.kernel.modular import Field
from hyperfuse_core.kernel.tail import dense
from hyperfuse_core.kernel.tail.tails import LANES, SPARE_ROWS, Tails, equations, room_for

_THREADS = min(os.cpu_count() or 1, 8)
_TRIAL_HEIGHTS = (16, 128, 1024)
_LEAST_SAVING = 6  # a trial height is tried where the tail is this many times higher


def bytes_needed(tails: Tails) -> IntArray:
    """Return, for each component, the most memory that lifting its tail takes beyond the sparse arrays."""
    lanes = np.minimum(_THREADS * LANES, tails.heights)
    tracing: IntArray = 8 * lanes * (tails.widths + np.diff(tails.step_offsets))
    return dense.bytes_needed(tails.heights, tails.widths) + tracing


def shortened(tails: Tails, memory_budget: int, rng: np.random.Generator) -> Tails:
    """Return the tails with fewer mixtures wherever a trial shows a rank far below the width.

    Regressions leave such tails: millions of rows that imply each other, or many parameters that are free.
    """
    heights, untested = tails.heights.copy(), tails.heights < np.diff(tails.leftover_offsets)
    for height in _TRIAL_HEIGHTS:
        untested &= heights >= _LEAST_SAVING * height
        if not untested.any():
            break
        trial = tails._replace(heights=np.minimum(heights, height))
        field = Field.random(dense.PRIME_BITS, rng)
        for at in np.flatnonzero(untested & (bytes_needed(trial) <= memory_budget)).tolist():
            with suppress(MemoryError):  # the whole tail will then be refused
                rank = dense.Factorisation(tail_matrix(trial, at, field), field.prime).rank
                if rank + SPARE_ROWS <= height:
                    heights[at] = rank + SPARE_ROWS if rank else 0
    return tails._replace(heights=heights)


def tail_matrix(tails: Tails, component: int, field: Field, order: Literal["C", "F"] = "C") -> FloatArray:
    """Return a component's tail modulo a small prime, as the floats that `dense` works on."""
    matrix = np.empty((tails.heights[component], tails.widths[component]), order=order)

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
