"""Dense tails: each component's leftover edges, as equations in its parameters alone."""

from typing import NamedTuple

import numpy as np

from hyperfuse_core.arrays import Groups, IntArray, Ragged
from hyperfuse_core.kernel.hashing import scramble
from hyperfuse_core.kernel.jit import compiled, inlined
from hyperfuse_core.kernel.modular import Field, add, as_factor, reciprocal, subtract, times
from hyperfuse_core.kernel.rows import span
from hyperfuse_core.kernel.sparse.plan import Plan

LANES = 32  # equations traced through the core at once
SPARE_ROWS = (
    4  # random mixtures beyond the most that the rank can be; each makes a lost rank 2^20 times rarer
)


class Tails(NamedTuple):
    """The cores of all components. Component c has the steps step_offsets[c]:step_offsets[c + 1], and so on.

    Steps and leftover edges hold slots, which count within a component: its parameters, then its pivots.
    """

    parameters: IntArray
    parameter_offsets: IntArray
    steps: Ragged
    step_offsets: IntArray
    leftover: Ragged
    leftover_offsets: IntArray
    leftover_edges: IntArray  # the number of the row that each leftover edge comes from
    heights: IntArray  # equations in each tail: the leftover edges, or fewer random mixtures of them
    widths: IntArray  # parameters in each tail

    @classmethod
    def of(cls, plan: Plan, component: IntArray, count: int) -> "Tails":
        pivots = plan.pivots[: plan.core_size]
        parameters = Groups(component.take(plan.parameters), count)
        steps = Groups(component.take(pivots), count)
        leftover = Groups(component.take(plan.leftover.firsts), count)
        widths = np.diff(parameters.offsets)

        slot = np.empty(len(component), np.int32)
        ordered = plan.parameters.take(parameters.order)
        slot[ordered] = np.arange(len(ordered)) - parameters.offsets[component[ordered]]
        pivots = pivots.take(steps.order)
        slot[pivots] = np.arange(len(pivots)) + (widths - steps.offsets[:-1])[component[pivots]]
        return cls(
            ordered,
            parameters.offsets,
            plan.steps.take(steps.order).mapped(slot),
            steps.offsets,
            plan.leftover.take(leftover.order).mapped(slot),
            leftover.offsets,
            plan.leftover_edges.take(leftover.order),
            np.minimum(np.diff(leftover.offsets), widths + SPARE_ROWS),
            widths,
        )


@inlined
def _mixing_weight(edge: int, equation: int, field: Field) -> int:
    """Return an edge's weight in a mixture: 20 bits hashed from the random prime, so that none is stored."""
    return np.int64(scramble(field.prime + (equation << 32) + edge) >> np.uint64(44))  # type: ignore[return-value]


@compiled
def room_for(tails: Tails, component: int) -> IntArray:
    """Allocate working memory for `equations`. Reuse it: fresh pages cost more than the arithmetic."""
    slots = tails.widths[component] + tails.step_offsets[component + 1] - tails.step_offsets[component]
    return np.empty(slots * min(LANES, tails.heights[component]), np.int64)


@compiled
def equations(tails: Tails, component: int, first: int, field: Field, room: IntArray) -> IntArray:
    """Return up to LANES equations of a tail, from `first` on, as the columns of a view into `room`."""
    steps, first_step = tails.steps, tails.step_offsets[component]
    leftover, first_edge = tails.leftover, tails.leftover_offsets[component]
    step_count = tails.step_offsets[component + 1] - first_step
    edge_count = tails.leftover_offsets[component + 1] - first_edge
    height, width, prime = tails.heights[component], tails.widths[component], field.prime
    lanes = min(LANES, height - first)
    used, share = room[: (width + step_count) * lanes], np.empty(lanes, np.int64)
    used[:] = 0
    weights = used.reshape((width + step_count, lanes))

    if height == edge_count:
        for lane in range(lanes):
            start, stop = span(leftover, first_edge + first + lane)
            for at in range(start, stop):
                weights[leftover.values[at], lane] += 1
    else:
        for edge in range(edge_count):
            for lane in range(lanes):
                share[lane] = _mixing_weight(edge, first + lane, field)
            start, stop = span(leftover, first_edge + edge)
            for at in range(start, stop):
                slot = np.uint32(leftover.values[at])
                for lane in range(lanes):
                    weights[slot, lane] = add(weights[slot, lane], share[lane], prime)

    # Invariant: each lane is its equation less multiples of the later steps, with their pivots gone.
    for step in range(step_count - 1, -1, -1):
        pivot, multiplicity, present = np.uint32(width + step), 0, 0
        for lane in range(lanes):
            share[lane] = weights[pivot, lane]
            present |= share[lane]
        if not present:
            continue
        start, stop = span(steps, first_step + step)
        for at in range(start, stop):
            multiplicity += steps.values[at] == pivot
        if multiplicity > 1:
            factor = reciprocal(multiplicity, field)
            for lane in range(lanes):
                share[lane] = times(share[lane], factor, field)
        for at in range(start, stop):
            slot = np.uint32(steps.values[at])
            if slot != pivot:
                for lane in range(lanes):
                    weights[slot, lane] = subtract(weights[slot, lane], share[lane], prime)
    return weights[:width]


@compiled
def mix(totals: IntArray, height: int, field: Field) -> IntArray:
    """Turn the totals of a tail's leftover edges into those of its `height` equations."""
    if height == len(totals):
        return totals
    mixed = np.zeros(height, np.int64)
    for edge in range(len(totals)):
        factor = as_factor(totals[edge], field)
        for equation in range(height):
            share = times(_mixing_weight(edge, equation, field), factor, field)
            mixed[equation] = add(mixed[equation], share, field.prime)
    return mixed


@compiled
def unmix(weights: IntArray, edge_weights: IntArray, field: Field) -> None:
    """Turn weights on a tail's equations into weights on its leftover edges, which start at 0."""
    for equation in range(len(weights)):
        if len(weights) == len(edge_weights):
            edge_weights[equation] = weights[equation]
        elif weights[equation]:
            factor = as_factor(weights[equation], field)
            for edge in range(len(edge_weights)):
                share = times(_mixing_weight(edge, equation, field), factor, field)
                edge_weights[edge] = add(edge_weights[edge], share, field.prime)
