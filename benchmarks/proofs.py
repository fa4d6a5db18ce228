"""How long the slowest proof takes, against reading and framing the same file, and the memory of them all."""

from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from random import Random
from typing import Any

import hyperfuse
from benchmarks.measure import DATA, FB15K, WN18RR, Figure, both, listing, peak_gigabytes, seconds
from hyperfuse_core.ids import Id

_PAIRS_OF_EACH_KIND = 2
_MOST_TIMES = 200
_MOST_TIMES_BY_FILE = {FB15K: 5, WN18RR: 5}


def figures() -> Iterator[Figure]:
    # One fresh process makes all the proofs, so that its peak memory is theirs.
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        for row in listing("expected") + listing("expected-together"):
            yield pool.submit(_slowest_proof, row["file"], row["options"]).result()
        yield Figure("all of those proofs", "GB at peak", pool.submit(peak_gigabytes).result(), most=2)


def _slowest_proof(file: str, options: dict[str, Any]) -> Figure:
    """Time a seeded sample of pairs in the frames with the most vertices and the most memberships."""
    sizes = options.pop("sizes", "apart")
    read = partial(hyperfuse.read, DATA / file, **options)
    hypergraph, rng = read(), Random(0)
    frames = hyperfuse.frames(hypergraph, sizes=sizes)
    folded = hyperfuse.fold(hypergraph, sizes=sizes)
    counts = [(frame.vertex_count, frame.edge_count * (frame.edge_size or 1)) for frame in frames]
    largest = {max(range(len(frames)), key=lambda at: counts[at][kind]) for kind in range(2)}

    timed = []
    for at in sorted(largest):
        for x, y, fused in _pairs(frames[at], folded[at], rng):
            prove = partial(_prove, hypergraph, x, y, fused, edge_size=frames[at].edge_size, sizes=sizes)
            timed.append((seconds(prove), prove))
    # A time counts only if it comes back, so that neither compiling nor a passing load on the machine does.
    worst = 0.0
    for first, prove in sorted(timed, key=lambda each: -each[0]):
        if first > worst:
            worst = max(worst, min(first, seconds(prove)))
    framing = min(seconds(lambda: hyperfuse.frames(read(), sizes=sizes)) for _ in range(2))
    return Figure(
        f"slowest of {len(timed)} proofs, {file}, sizes {sizes}",
        "× read and frames",
        worst / framing,
        most=_MOST_TIMES_BY_FILE.get(DATA / file, _MOST_TIMES),
        detail=both(worst, framing),
    )


def _prove(hypergraph: hyperfuse.Hypergraph, x: Id, y: Id, fused: bool, **options: Any) -> None:
    proof = hyperfuse.explain(hypergraph, x, y, **options)
    assert proof.fused == fused and not proof.probable, proof


def _pairs(frame: hyperfuse.Frame, folded: list[list[Id]], rng: Random) -> Iterator[tuple[Id, Id, bool]]:
    """Yield pairs of every kind, each with whether it fuses."""
    classes = frame.classes
    fused = [members for members in classes if len(members) > 1]
    # The hardest pairs that fuse are those that do not fold.
    first_folded = {vertex: members[0] for members in folded for vertex in members}
    firsts = (list(dict.fromkeys(first_folded[each] for each in members)) for members in fused)
    unfolded = [members for members in firsts if len(members) > 1]
    # The hardest pairs that do not fuse are in many hyperedges, so that no signal for them is sparse.
    degrees = Counter(vertex for _, members in frame.component().edges() for vertex in members)
    busiest = sorted(classes, key=lambda members: -sum(map(degrees.__getitem__, members)))
    for _ in range(_PAIRS_OF_EACH_KIND):
        for choices in (fused, unfolded, [max(unfolded or fused, key=len)] if fused else []):
            if choices:
                x, y = rng.sample(rng.choice(choices), 2)
                yield x, y, True
        for choices in (classes, busiest[: len(classes) // 20]):
            if len(choices) > 1:
                x, y = map(rng.choice, rng.sample(choices, 2))
                yield x, y, False
    if len(classes) > 1:
        yield busiest[0][0], busiest[1][0], False
