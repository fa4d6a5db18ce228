"""Framing all edge sizes together, beside framing them apart."""

from collections.abc import Iterator
from functools import partial

import hyperfuse
from benchmarks.measure import DATA, Figure, both, listing, side_by_side
from hyperfuse_core.framing.options import Sizes

_TIMED = ("walmart-trips", "threads-math-sx")


def figures() -> Iterator[Figure]:
    expected = {row["file"]: row for row in listing("expected-together")}
    data_sets, refused = listing("expected"), []
    for row in data_sets:
        name = row["file"].split("/")[-1].split(".")[0].removesuffix("-simplices")
        hypergraph = hyperfuse.read(DATA / row["file"], **row["options"])
        # A file with no values of its own for this mode has one edge size, so the two modes agree.
        wanted = expected.get(row["file"], row)
        assert _totals(hypergraph, "together") == (wanted["classCount"], wanted["frameEdgeCount"]), name
        for min_size in 2, 3:
            frames = hyperfuse.frames(hypergraph, min_size=min_size, sizes="together")
            if any(frame.error for frame in frames):
                refused.append(f"{name} from size {min_size}")
        if name in _TIMED:
            together, apart = side_by_side(
                partial(_totals, hypergraph, "together"), partial(_totals, hypergraph, "apart"), rounds=5
            )
            unit = "× the time apart"
            yield Figure(
                f"sizes together, {name}", unit, together / apart, most=5, detail=both(together, apart)
            )
    work = f"sizes together, {len(data_sets)} public data sets, with and without pairs"
    yield Figure(work, "refused at the default budget", len(refused), most=0, detail=", ".join(refused))


def _totals(hypergraph: hyperfuse.Hypergraph, sizes: Sizes) -> tuple[int, int]:
    frames = hyperfuse.frames(hypergraph, sizes=sizes)
    return frames.class_count, frames.frame_edge_count
