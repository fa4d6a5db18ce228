"""The sparse route: peel, fold, peel and eliminate. It uses no prime, so it holds over the rationals."""

from dataclasses import dataclass

import numpy as np

from hyperfuse_core.arrays import BoolArray, IntArray, Ragged
from hyperfuse_core.kernel.rows import by_last_vertex, sort_rows
from hyperfuse_core.kernel.sparse.eliminate import eliminate
from hyperfuse_core.kernel.sparse.fold import fold
from hyperfuse_core.kernel.sparse.peel import peel
from hyperfuse_core.progress import interruptible

# Distinct edges for each vertex. Where so many have no fold, as in a trade panel, more will hardly have one.
_PATIENCE = 3


@dataclass(frozen=True, eq=False)
class Plan:
    """A system with the same kernel as the rows, in which each vertex takes the value of its root.

    Each step is an edge in which, once earlier steps are solved, only its pivot is unknown. The first
    `core_size` steps and the leftover edges hold only parameters and those steps' pivots: they are the core.
    The leftover edges constrain the parameters. Any other root that is no pivot is free.
    """

    roots: IntArray
    steps: Ragged
    pivots: IntArray
    core_size: int
    parameters: IntArray
    leftover: Ragged
    step_edges: IntArray  # the number of the row that each step comes from
    leftover_edges: IntArray  # likewise for each leftover edge
    merges: IntArray  # for each fold, in order: the root lost, the root kept, and a row that holds each


@interruptible()
def plan(rows: Ragged, vertex_count: int, folding: bool = True) -> Plan:
    """Plan how to solve the rows. Without `folding`, every vertex is its own root."""
    # Peeling is the cheaper step, and on sparse data it leaves nothing to fold.
    outer, outer_pivots, rest = peel(rows, vertex_count)
    roots = np.arange(vertex_count, dtype=np.int32)
    merges = np.empty((vertex_count if folding and len(rest) else 0, 4), np.int32)
    if not len(rest):
        return Plan(roots, rows.take(outer), outer_pivots, 0, rest, rows.take(rest), outer, rest, merges)
    if folding:
        # In this order neighbouring edges are visited together, so fewer are filed or miss the cache.
        rest = by_last_vertex(rows, rest, vertex_count)
    folded = rows.take(rest)
    if folding:
        roots, kept = fold(folded, vertex_count, merges, _PATIENCE * vertex_count + 2**14)
        merges = merges[: np.count_nonzero(roots != np.arange(vertex_count, dtype=np.int32))]
        merges[:, 2:] = rest.take(merges[:, 2:])
        if len(kept) < len(rest):
            rest, folded = rest.take(kept), folded.take(kept).mapped(roots)
    sort_rows(folded)
    inner, inner_pivots, core = peel(folded, vertex_count)
    solved, core_pivots, parameters = eliminate(folded.take(core), vertex_count)
    steps, leftover = np.concatenate([core.take(solved), inner]), np.delete(core, solved)
    return Plan(
        roots=roots,
        steps=Ragged.joined([folded.take(steps), rows.take(outer).mapped(roots)]),
        pivots=np.concatenate([core_pivots, inner_pivots, outer_pivots]),
        core_size=len(solved),
        parameters=parameters,
        leftover=folded.take(leftover),
        step_edges=np.concatenate([rest.take(steps), outer]),
        leftover_edges=rest.take(leftover),
        merges=merges,
    )


def spanning_rows(rows: Ragged, vertex_count: int) -> BoolArray:
    """Mark rows of which all the others are combinations. They need not be independent."""
    route, spanning = plan(rows, vertex_count), np.zeros(rows.row_count, np.bool_)
    for edges in route.step_edges, route.leftover_edges, route.merges[:, 2:]:
        spanning[edges] = True
    return spanning
