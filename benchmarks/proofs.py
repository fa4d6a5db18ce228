"""How long the slowest proof takes, against reading and framing the same file."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random
from timeit import repeat

import hyperfuse
from hyperfuse_core.framing.frame_list import Frames
from hyperfuse_core.hypergraph import Hypergraph, Id

_PAIRS_OF_EACH_KIND = 6


def worst_ratio(path: Path) -> float:
    """The longest `explain` over a seeded sample of pairs, divided by the time of `read` and `frames`."""
    hypergraph = hyperfuse.read(path)
    pairs = _pairs(hypergraph, hyperfuse.frames(hypergraph), Random(0))
    worst = max(_seconds(partial(hyperfuse.explain, hypergraph, x, y)) for x, y in pairs)
    return worst / _seconds(lambda: hyperfuse.frames(hyperfuse.read(path)))


def _seconds(work: Callable[[], object]) -> float:
    """The best of two, so that neither compiling nor a passing load on the machine counts."""
    return min(repeat(work, number=1, repeat=2))


def _pairs(hypergraph: Hypergraph, frames: Frames, rng: Random) -> Iterator[list[Id]]:
    """Pairs of every kind in the largest component, and one across components."""
    index = max(range(len(frames)), key=lambda at: frames[at].vertex_count)
    classes, folded = frames[index].classes, hyperfuse.fold(hypergraph)[index]
    first_folded = {vertex: members[0] for members in folded for vertex in members}
    fused = [members for members in classes if len(members) > 1]
    # The hardest pairs fuse although they do not fold.
    unfolded = [
        firsts
        for members in fused
        if len(firsts := sorted({first_folded[each] for each in members}, key=str)) > 1
    ]
    by_size = sorted(classes, key=len)
    for _ in range(_PAIRS_OF_EACH_KIND):
        for choices in (fused, unfolded, by_size[-1:] if fused else []):
            if choices:
                yield rng.sample(rng.choice(choices), 2)
        if len(classes) > 1:
            yield [rng.choice(members) for members in rng.sample(classes, 2)]
    if len(classes) > 1:
        yield [members[0] for members in by_size[-2:]]  # no signal for these can be sparse
    if len(frames) > 1:
        yield [classes[0][0], frames[index - 1].classes[0][0]]


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(f"{name}: {worst_ratio(Path(name)):.2f}")
