"""`hyperfuse.frames` beside other ways to the same answer, or to an easier one."""

import gzip
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import xgi

import hyperfuse
from benchmarks import baselines
from benchmarks.measure import DATA, FB15K, WN18RR, Figure, both, check_totals, rows_of, seconds, side_by_side
from hyperfuse_core.paper.generators import random_rows


def figures() -> Iterator[Figure]:
    yield from _beside_components()
    yield from _beside_null_spaces()
    yield from _beside_xgi()


def _beside_components() -> Iterator[Figure]:
    sparse = random_rows(10**6, 2.3, seed=1).astype(np.int64)
    for name, rows, path in [
        ("WN18RR", rows_of(WN18RR), WN18RR),
        ("FB15k-237", rows_of(FB15K), FB15K),
        ("random, 10^6 vertices, degree 2.3", sparse, None),
    ]:
        frames = hyperfuse.frames(rows)
        unused = rows.max() + 1 - frames.hypergraph.vertex_count
        assert len(frames) + unused == baselines.scipy_components(rows)
        if path:
            check_totals(frames, path)
        else:  # below the threshold the edges are independent
            assert sum(
                frame.signal_dimension - 2 for frame in frames
            ) == frames.hypergraph.vertex_count - len(rows)
        ours, theirs = side_by_side(
            partial(hyperfuse.frames, rows), partial(baselines.scipy_components, rows), rounds=9
        )
        yield Figure(name, "× SciPy's components", ours / theirs, most=5, detail=both(ours, theirs))


def _beside_null_spaces() -> Iterator[Figure]:
    rows, answers = random_rows(1000, 2.75, seed=1), []
    frames = hyperfuse.frames(rows)
    theirs = seconds(lambda: answers.append(baselines.paper_signals(rows).shape[1]))
    assert answers.pop() == sum(frame.signal_dimension for frame in frames)
    [ours] = side_by_side(partial(hyperfuse.frames, rows), rounds=50)
    unit = "× faster than the paper's matrix"
    yield Figure(
        "random, 1,000 vertices, degree 2.75", unit, theirs / ours, least=2000, detail=both(ours, theirs)
    )

    rows = random_rows(10**5, 2.75, seed=1)
    theirs = seconds(lambda: answers.append(baselines.flint_class_count(rows)))
    assert answers.pop() == hyperfuse.frames(rows).class_count
    [ours] = side_by_side(partial(hyperfuse.frames, rows), rounds=3)
    unit = "× faster than with FLINT"
    yield Figure(
        "random, 10^5 vertices, degree 2.75", unit, theirs / ours, least=5, detail=both(ours, theirs)
    )


def _beside_xgi() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        (plain := Path(scratch, "FB15k-237.txt")).write_bytes(gzip.decompress(FB15K.read_bytes()))
        walmart = DATA / "lists" / "walmart-trips.txt"
        for path, original, delimiter in (plain, FB15K, "\t"), (walmart, walmart, ","):
            check_totals(_read_and_frame(path), original)
            ours, theirs = side_by_side(
                partial(_read_and_frame, path),
                partial(xgi.read_edgelist, path, delimiter=delimiter),
                rounds=3,
            )
            unit = "× faster than XGI's read"
            yield Figure(
                f"read and frames, {path.stem}", unit, theirs / ours, least=1, detail=both(ours, theirs)
            )


def _read_and_frame(path: Path) -> hyperfuse.Frames:
    return hyperfuse.frames(hyperfuse.read(path))
