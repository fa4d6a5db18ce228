"""Find the fusion classes and the nullity of every component: run the steps in order, with random primes.

Vertices fuse when a random vector of ker A gives them one value. docs/mathematics.md bounds the chance that
working modulo primes gives another answer than the rationals.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from hyperfuse_core import progress
from hyperfuse_core.arrays import Groups, IntArray, Ragged
from hyperfuse_core.errors import HyperfuseError
from hyperfuse_core.kernel.group import group
from hyperfuse_core.kernel.jit import interruptible
from hyperfuse_core.kernel.modular import Field
from hyperfuse_core.kernel.sparse.plan import Plan, plan
from hyperfuse_core.kernel.substitute import balances, substitute
from hyperfuse_core.kernel.tail import dense, lift
from hyperfuse_core.kernel.tail.small_tails import solve_small_tails
from hyperfuse_core.kernel.tail.tails import Tails

WORD_PRIME_BITS = 62
SMALL_TAIL_WORK = 2**23  # height² × width, beyond which BLAS is quicker
_WORK_PER_CALL = 2**29  # of small tails, between chances to report progress and to see Ctrl-C
_ATTEMPTS = 20

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Solution:
    leaders: IntArray  # for each vertex, the first of its class
    nullities: IntArray  # for each component, the dimension of its kernel
    failures: dict[int, str]  # why a component was refused


@interruptible()
def solve(rows: Ragged, component: IntArray, memory_budget: int) -> Solution:
    """Find which vertices the kernel of the rows cannot tell apart, given each one's connected component."""
    rng, count = np.random.default_rng(), int(component.max()) + 1
    route = plan(rows, len(component))
    tails = Tails.of(route, component, count)
    work = tails.heights.astype(float) ** 2 * tails.widths
    needed = lift.bytes_needed(tails)
    refused = (work > 0) & (needed > memory_budget)
    large = (work > SMALL_TAIL_WORK) & ~refused
    small = np.flatnonzero((work > 0) & ~large & ~refused)
    failures = {
        at: _refusal(tails, at, int(needed[at]), f"the memory budget of {_size(memory_budget)}")
        for at in np.flatnonzero(refused).tolist()
    }

    ranks = np.zeros(count, np.int64)
    batches = np.split(small, np.flatnonzero(np.diff(np.cumsum(work[small]) // _WORK_PER_CALL)) + 1)
    skipped = np.flatnonzero((large | refused)[component]) if failures or large.any() else small[:0]
    words, ranks[small] = _retried(partial(_word_vectors, rows, route, tails, batches, skipped, rng))
    for at, vertices, part in _component_plans(rows, route, component, np.flatnonzero(large)):
        try:
            digits, ranks[at] = _retried(partial(_lifted_vector, part, tails, at, rng))
        except MemoryError:
            failures[at] = _refusal(tails, at, int(needed[at]), "the memory that is free")
        else:
            words[0, vertices] = group(digits, np.zeros(len(vertices), np.int32))

    if large.any():
        words[0] = words[0].take(route.roots)
    leaders = group(words, component)
    if failures:
        alone = np.flatnonzero(np.isin(component, list(failures)))
        leaders[alone] = alone
    free = route.roots == _identity(len(component))
    free[route.pivots] = False
    return Solution(leaders, np.bincount(component[free], minlength=count) - ranks, failures)


def _word_vectors(
    rows: Ragged,
    route: Plan,
    tails: Tails,
    batches: list[IntArray],
    skipped: IntArray,
    rng: np.random.Generator,
) -> tuple[IntArray, IntArray] | None:
    """Return a random kernel vector for each of two primes, and the small tails' ranks; or None if unlucky.

    The vectors are zero on the `skipped` vertices.
    """
    words, ranks = np.empty((2, len(route.roots)), np.int64), []
    for word in words:
        field = Field.random(WORD_PRIME_BITS, rng)
        values = rng.integers(0, field.prime, len(word))
        values[skipped] = 0
        ranks.append(np.concatenate([np.empty(0, np.int64), *_small_ranks(tails, batches, values, field)]))
        substitute(route.steps, route.pivots, np.empty(0, np.int64), values, field)
        values.take(route.roots, out=word, mode="clip")
        if not balances(rows, word, field.prime):
            return None
    return (words, ranks[0]) if np.array_equal(ranks[0], ranks[1]) else None


def _small_ranks(tails: Tails, batches: list[IntArray], values: IntArray, field: Field) -> Iterator[IntArray]:
    for done, batch in enumerate(batches, 1):
        if len(batch):
            yield solve_small_tails(tails, batch, values, field)
        if len(batches) > 1:
            progress.report("Solving small tails", done, len(batches))


def _lifted_vector(
    part: lift.ComponentPlan, tails: Tails, component: int, rng: np.random.Generator
) -> tuple[IntArray, int] | None:
    return lift.lift(part, tails, component, Field.random(dense.PRIME_BITS, rng), rng)


def _component_plans(
    rows: Ragged, route: Plan, component: IntArray, wanted: IntArray
) -> Iterator[tuple[int, IntArray, lift.ComponentPlan]]:
    """Yield each wanted component, with its roots and its part of the plan."""
    if not len(wanted):
        return
    firsts = route.pivots, route.parameters, route.leftover.firsts, rows.firsts
    steps, parameters, leftover, edges = (Groups(component.take(each), wanted[-1] + 1) for each in firsts)
    local = np.empty(len(component), np.int32)
    for at in wanted.tolist():
        roots, own_edges = rows.take(edges[at]).mapped(route.roots).compacted(len(component))
        local[roots] = _identity(len(roots))
        part = lift.ComponentPlan(
            vertex_count=len(roots),
            steps=route.steps.take(steps[at]).mapped(local),
            pivots=local.take(route.pivots[steps[at]]),
            parameters=local.take(route.parameters[parameters[at]]),
            leftover=route.leftover.take(leftover[at]).mapped(local),
            edges=own_edges,
        )
        yield at, roots, part


def _retried(attempt: Callable[[], Result | None]) -> Result:
    """Repeat an attempt that draws its own primes until it passes its checks."""
    for _ in range(_ATTEMPTS):
        if (result := attempt()) is not None:
            return result
    raise HyperfuseError(f"{_ATTEMPTS} random primes in a row failed the check against the edges.")


def _refusal(tails: Tails, component: int, needed: int, limit: str) -> str:
    return (
        f"This component leaves a dense tail of {tails.heights[component]:,} × {tails.widths[component]:,},"
        f" which needs about {_size(needed)}: more than {limit}."
    )


def _size(count: int) -> str:
    unit, scale = ("GB", 1e9) if count >= 1e9 else ("MB", 1e6) if count >= 1e6 else ("kB", 1e3)
    return f"{count / scale:.1f} {unit}"


def _identity(count: int) -> IntArray:
    return np.arange(count, dtype=np.int32)
