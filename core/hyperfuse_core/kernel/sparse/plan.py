"""The sparse route: peel, fold, peel and eliminate. It uses no prime, so it holds over the rationals."""

from dataclasses import dataclass

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.sparse.eliminate import eliminate
from hyperfuse_core.kernel.sparse.fold import fold
from hyperfuse_core.kernel.sparse.peel import peel


@dataclass(frozen=True, eq=False)
class Plan:
    """A system with the kernel of A, in which each vertex takes the value of its root.

    Each step is an edge in which, once earlier steps are solved, only its pivot is unknown. The first
    `core_size` steps and the leftover edges hold only parameters and those steps' pivots: they are the core.
    The leftover edges constrain the parameters. Any other root that is no pivot is free.
    """

    roots: IntArray
    steps: IntArray
    pivots: IntArray
    core_size: int
    parameters: IntArray
    leftover: IntArray


def plan(rows: IntArray, vertex_count: int) -> Plan:
    # Peeling is the cheaper step, and on sparse data it leaves nothing to fold.
    outer, outer_pivots, rest = peel(rows, vertex_count)
    if not len(rest):
        return Plan(np.arange(vertex_count, dtype=np.int32), outer, outer_pivots, 0, outer_pivots[:0], rest)
    roots, folded = fold(rest, vertex_count)
    inner, inner_pivots, core = peel(folded, vertex_count)
    solved, core_pivots, parameters = eliminate(core, vertex_count)
    return Plan(
        roots=roots,
        steps=np.concatenate([core.take(solved, axis=0), inner, roots.take(outer)]),
        pivots=np.concatenate([core_pivots, inner_pivots, outer_pivots]),
        core_size=len(solved),
        parameters=parameters,
        leftover=np.delete(core, solved, axis=0),
    )
