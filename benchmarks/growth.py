"""How time and memory grow, where they stop, and what more workers bring."""

import resource
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from distributed import LocalCluster
from threadpoolctl import threadpool_limits

import hyperfuse
from benchmarks import families
from benchmarks.baselines import flint_class_count
from benchmarks.measure import Figure, both, in_new_process, peak_gigabytes, seconds, side_by_side
from hyperfuse.cluster import dask_executor
from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.kernel.sparse.plan import plan
from hyperfuse_core.paper.generators import random_rows


def figures() -> Iterator[Figure]:
    for name, family, size in [
        ("zipper", _by_folding(families.zipper), 30_000),
        ("zipper, shuffled", _by_folding(families.shuffled_zipper), 30_000),
        ("twin-doubling", families.twin_doubling, 30_000),
        ("random, degree 2.3", _sparse, 30_000),
        ("tiny components", families.tiny_components, 30_000),
        ("edge size, from 80", families.wide_edges, 80),
    ]:
        yield from _tenfold(name, family, size)
    yield Figure("10^7 memberships, degree 2.3", "GB at peak", in_new_process(_sparse_peak), most=2)
    took, reason = in_new_process(_refusal)
    yield Figure("refusing 10^6 vertices, degree 2.75, capped at 4 GB", "s", took, detail=reason)
    yield _on_two_workers()


def _by_folding(family: Callable[[int], families.Family]) -> Callable[[int], families.Family]:
    """Return the family, with a check that folding finds all of its classes."""

    def checked(vertices: int) -> families.Family:
        rows, classes = family(vertices)
        assert len(np.unique(plan(Ragged.of(rows), int(rows.max()) + 1).roots)) == classes
        return rows, classes

    return checked


def _sparse(vertices: int) -> families.Family:
    """Return a random hypergraph, with its classes counted by a route that ends in FLINT."""
    return (rows := random_rows(vertices, 2.3, seed=1)), flint_class_count(rows)


def _tenfold(name: str, family: Callable[[int], families.Family], size: int) -> Iterator[Figure]:
    cases, peaks = [family(size), family(10 * size)], []
    for rows, classes in cases:
        assert _frame(rows).class_count == classes, name
        peaks.append(_allocated(rows))
    small, large = side_by_side(*(partial(_frame, rows) for rows, _ in cases), rounds=9)
    yield Figure(f"ten times the {name}", "× the time", large / small, most=20, detail=both(large, small))
    yield Figure(f"ten times the {name}", "× the memory", peaks[1] / peaks[0], most=12)


def _frame(rows: IntArray) -> hyperfuse.Frames:
    frames = hyperfuse.frames(rows)
    assert frames.frame_edge_count  # frame edges are found only when asked for
    return frames


def _allocated(rows: IntArray) -> int:
    """Return the most bytes held while framing. tracemalloc sees what NumPy and Numba allocate."""
    tracemalloc.start()
    try:
        _frame(rows)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _sparse_peak() -> float:
    """Return the peak of the whole process, with the interpreter and the input, in GB."""
    rows = random_rows(round(10**7 / 2.3), 2.3, seed=1)
    assert _frame(rows).rank == len(rows)
    return peak_gigabytes()


def _refusal() -> tuple[float, str]:
    resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9, 4 * 10**9))
    rows, found = random_rows(10**6, 2.75, seed=1), []
    took = seconds(lambda: found.append(hyperfuse.frames(rows, memory_budget=4 * 10**9)))
    [refused] = [frame for frame in found[0] if frame.error]
    assert refused.vertex_count > 900_000 and found[0].class_count > 0
    return took, str(refused.error)


def _on_two_workers() -> Figure:
    """Compare two Dask workers with one BLAS thread, which is what each worker has."""
    rows = np.concatenate([random_rows(30_000, 2.75, seed=at) + 30_000 * at for at in range(40)])
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        dask_executor(cluster.scheduler_address) as executor,
    ):
        spread = partial(hyperfuse.frames, rows, executor=executor)
        assert spread().class_count == hyperfuse.frames(rows).class_count
        with threadpool_limits(1):
            ours, alone = side_by_side(spread, partial(hyperfuse.frames, rows), rounds=2)
    unit = "× faster than one BLAS thread"
    return Figure("40 hard components on 2 Dask workers", unit, alone / ours, detail=both(ours, alone))
