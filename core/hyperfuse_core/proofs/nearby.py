"""Look for a proof near the target. It is shorter than one from all the rows, and quicker to find."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.kernel.distinct import distinct_edges
from hyperfuse_core.proofs.algebra import ReducedTarget, Vector
from hyperfuse_core.proofs.parts import Weights

_ROW_COUNTS = (16, 64, 256, 1024, 4096)
_VERTEX_COUNTS = (2, 4, 8, 16, 64, 256)
_MOST_SOURCES = 4


def nearby_weights(rows: Ragged, count: int, target: Mapping[int, int], memory_budget: int) -> Weights | None:
    """Ask ever more of the rows, from those between the target's vertices to those far from them all."""
    tries = [size for size in _ROW_COUNTS if 2 * size < rows.row_count]
    if not tries:
        return None
    # A step through a vertex counts for more the more rows hold it. One in every row is no way at all.
    degrees = np.bincount(rows.values, minlength=count)
    lengths = np.where(degrees < rows.row_count, np.log1p(degrees), count + rows.row_count)
    sources = sorted(target, key=degrees.__getitem__)[:_MOST_SOURCES]
    distances = np.nan_to_num(_distances(rows, lengths, sources), posinf=0).sum(axis=0)
    nearest = np.argsort(distances[count:], kind="stable")
    for size in tries:
        if found := ReducedTarget(rows.take(nearest[:size]), count, target, memory_budget).weights():
            return Weights(found.multiple, {int(nearest[row]): each for row, each in found.weights.items()})
    return None


def nearby_vectors(
    rows: Ragged, sizes: IntArray, target: Mapping[int, int], memory_budget: int
) -> list[Vector]:
    """Let ever more vertices move and hold the others at 0, until a kernel vector changes the target.

    A vertex stands for a class of this size. The first are near the target, in small classes and few rows.
    """
    count = len(sizes)
    lengths = (sizes + np.bincount(rows.values, minlength=count)).astype(float)
    nearest = np.argsort(_distances(rows, lengths, list(target), True)[:count] + lengths, kind="stable")
    place = np.argsort(nearest)
    kept = np.flatnonzero(place[rows.values] < _VERTEX_COUNTS[-1])
    owners, places = rows.owners[kept], place[rows.values[kept]]
    for size in (size for size in _VERTEX_COUNTS if size < count):
        moving = places < size
        starts = np.flatnonzero(np.diff(owners[moving], prepend=-1, append=-1))
        cut, _ = distinct_edges(Ragged.from_offsets(starts, places[moving]), np.arange(size))
        near = {int(place[vertex]): amount for vertex, amount in target.items() if place[vertex] < size}
        if near and (found := ReducedTarget(cut, size, near, memory_budget).kernel_vectors()):
            return [{int(nearest[at]): value for at, value in each.items()} for each in found]
    return []


def _distances(rows: Ragged, lengths: Any, sources: list[int], least: Any = False) -> Any:
    """Return the distance from each source, or the `least` of them, to every vertex and then every row."""
    size = len(lengths) + rows.row_count
    graph = csr_array((lengths[rows.values], (len(lengths) + rows.owners, rows.values)), shape=(size, size))
    return dijkstra(graph, directed=False, indices=sources, min_only=least)
