"""`hyperfuse.frames` beside other ways to the same answer, or to an easier one."""

import gzip
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas
import polars
import xgi

import hyperfuse
from benchmarks import baselines
from benchmarks.measure import DATA, FB15K, WN18RR, Figure, both, check_totals, rows_of, seconds, side_by_side
from hyperfuse_core.ids import Id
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
        frames, counters = hyperfuse.frames(rows), baselines.scipy_component_counters(rows)
        unused = rows.max() + 1 - frames.hypergraph.vertex_count
        assert {count() for count in counters} == {len(frames) + unused}
        assert sum(map(len, _classes(rows))) == frames.class_count
        if path:
            check_totals(frames, path)
        else:
            assert frames.rank == len(rows)  # below the threshold the edges are independent
        ours, *times = side_by_side(partial(_classes, rows), *counters, rounds=15 if path else 5)
        unit, theirs = "× SciPy's components", min(times)
        yield Figure(f"frames and classes, {name}", unit, ours / theirs, most=3, detail=both(ours, theirs))
        if path:
            yield from _from_text_ids(name, path, counters, most=8 if path == WN18RR else 6)


def _from_text_ids(name: str, path: Path, counters: list[Callable[[], int]], most: int) -> Iterator[Figure]:
    facts = [members for _, members in hyperfuse.read(path).edges()]
    columns = dict(zip(("head", "relation", "tail"), map(list, zip(*facts, strict=True)), strict=True))
    for form, data, target in [
        ("lists of text ids", facts, most),
        ("a pandas table of text", pandas.DataFrame(columns), 6),
        ("a polars table of text", polars.DataFrame(columns), 6),
    ]:
        check_totals(hyperfuse.frames(data), path)
        ours, *times = side_by_side(partial(_classes, data), *counters, rounds=9)
        unit, theirs = "× SciPy's components of integer ids", min(times)
        yield Figure(
            f"the same from {form}, {name}", unit, ours / theirs, most=target, detail=both(ours, theirs)
        )


def _classes(data: Any) -> list[list[list[Id]]]:
    return [frame.classes for frame in hyperfuse.frames(data)]


def _beside_null_spaces() -> Iterator[Figure]:
    rows, answers = random_rows(1000, 2.75, seed=1), []
    frames = hyperfuse.frames(rows)
    theirs = seconds(lambda: answers.append(baselines.paper_signals(rows).shape[1]))
    assert answers.pop() == sum(frame.signal_dimension for frame in frames)
    [ours] = side_by_side(partial(_classes, rows), rounds=50)
    unit = "× faster than the paper's matrix"
    yield Figure(
        "random, 1,000 vertices, degree 2.75", unit, theirs / ours, least=2000, detail=both(ours, theirs)
    )

    rows = random_rows(10**5, 2.75, seed=1)
    theirs = seconds(lambda: answers.append(baselines.flint_class_count(rows)))
    assert answers.pop() == hyperfuse.frames(rows).class_count
    [ours] = side_by_side(partial(_classes, rows), rounds=3)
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
    frames = hyperfuse.frames(hyperfuse.read(path))
    assert frames.frame_edge_count  # frame edges are found only when asked for
    return frames
