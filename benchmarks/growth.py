"""How time and memory grow, where they stop, and what more workers bring."""

import resource
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
from distributed import LocalCluster
from threadpoolctl import threadpool_limits

import hyperfuse
from benchmarks import families
from benchmarks.baselines import flint_class_count
from benchmarks.measure import Figure, both, seconds, side_by_side
from hyperfuse.cluster import dask_executor
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.paper.generators import random_rows


def figures() -> Iterator[Figure]:
    for name, family, size in [
        ("zipper", families.zipper, 30_000),
        ("twin-doubling", families.twin_doubling, 30_000),
        ("random, degree 2.3", _sparse, 30_000),
        ("tiny components", families.tiny_components, 30_000),
    ]:
        time, memory = _tenfold(name, family, size)
        yield from (replace(time, most=20), replace(memory, most=12))
    yield from _tenfold("zipper, shuffled and with every edge twice", families.closed_zipper, 30_000)
    yield from _tenfold("edge size, from 80", families.wide_edges, 80)
    yield Figure("10^7 memberships, degree 2.3", "GB at peak", _in_new_process(_peak_gigabytes), most=2)
    took, reason = _in_new_process(_refusal)
    yield Figure("refusing 10^6 vertices, degree 2.75, capped at 4 GB", "s", took, detail=reason)
    yield _on_two_workers()


def _sparse(vertices: int) -> families.Family:
    """Its classes are counted by the route that shares no dense arithmetic with ours."""
    return (rows := random_rows(vertices, 2.3, seed=1)), flint_class_count(rows)


def _tenfold(name: str, family: Callable[[int], families.Family], size: int) -> Iterator[Figure]:
    cases, peaks = [family(size), family(10 * size)], []
    for rows, classes in cases:
        assert hyperfuse.frames(rows).class_count == classes, name
        peaks.append(_allocated(rows))
    small, large = side_by_side(*(partial(hyperfuse.frames, rows) for rows, _ in cases), rounds=9)
    yield Figure(f"ten times the {name}", "× the time", large / small, detail=both(large, small))
    yield Figure(f"ten times the {name}", "× the memory", peaks[1] / peaks[0])


def _allocated(rows: IntArray) -> int:
    """NumPy and Numba both allocate where tracemalloc sees it."""
    tracemalloc.start()
    try:
        hyperfuse.frames(rows)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _in_new_process(work: Callable[[], Any]) -> Any:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work).result()


def _peak_gigabytes() -> float:
    """Of the whole process, with the interpreter and the input."""
    rows = random_rows(round(10**7 / 2.3), 2.3, seed=1)
    frames = hyperfuse.frames(rows)
    assert sum(frame.signal_dimension - 2 for frame in frames) == frames.hypergraph.vertex_count - len(rows)
    if sys.platform == "linux":  # where getrusage would count the peak of the parent too
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e9
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9


def _refusal() -> tuple[float, str]:
    resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9, 4 * 10**9))
    rows, found = random_rows(10**6, 2.75, seed=1), []
    took = seconds(lambda: found.append(hyperfuse.frames(rows, memory_budget=4 * 10**9)))
    [refused] = [frame for frame in found[0] if frame.error]
    assert refused.vertex_count > 900_000 and found[0].class_count > 0
    return took, str(refused.error)


def _on_two_workers() -> Figure:
    """Against one core, since that is what each worker has."""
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
