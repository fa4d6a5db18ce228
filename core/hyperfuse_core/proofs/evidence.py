"""Find the proof for two vertices of one component: fold in rounds, solve the rest, and undo the folds."""

from collections import Counter
from itertools import groupby
from math import gcd
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.framing.layers import Layer
from hyperfuse_core.proofs.algebra import Combination, decide
from hyperfuse_core.proofs.exact import check_bits
from hyperfuse_core.proofs.folding import Fold, Folding
from hyperfuse_core.proofs.rounds import Round

# Rounds can gain as little as one fold each. Past these limits, elimination takes over.
_MOST_ROUNDS = 200
_MOST_PASSES = 10  # over the component's memberships
_SPARE_MEMBERSHIPS = 2 * 10**7


class Fused(NamedTuple):
    """Weights by row, with which the edges add up to `multiple` × (x − y); and the folds, if they suffice."""

    multiple: int
    weights: dict[int, int]
    folds: list[Fold]


def evidence(layer: Layer, x: int, y: int) -> Fused | dict[int, int]:
    """Return why two different vertices of a connected layer fuse, or a signal that differs on them."""
    rows, unknowns = layer.equations
    rounds, ends = [Round.first(rows, len(unknowns))], np.array([x, y])
    budget = _MOST_PASSES * len(rows.values) + _SPARE_MEMBERSHIPS
    while ends[0] != ends[1] and budget > 0 and len(rounds) <= _MOST_ROUNDS and rounds[-1].folds:
        ends, budget = rounds[-1].image[ends], budget - len(rounds[-1].rows.values)
        rounds.append(rounds[-1].next())
    if ends[0] == ends[1]:
        folding = Folding(rounds)
        folding.join(x, y)
        return _lowest_terms(1, folding.weights({x: 1, y: -1}), folding.folds)
    found = decide(rounds[-1].rows, rounds[-1].vertex_count, *ends.tolist())
    if isinstance(found, Combination):
        return _unfold(found, rounds, x, y)
    classes = np.arange(len(layer.vertices), dtype=np.int32)  # without the unknown for the common total
    for each in rounds[:-1]:
        classes = each.image.take(classes)
    sizes = np.bincount(classes, minlength=rounds[-1].vertex_count).tolist()
    return _on_vertices(_sparsest(found, sizes, shiftable=rows.width > 0), classes, x, y)


def _unfold(combination: Combination, rounds: list[Round], x: int, y: int) -> Fused:
    """Turn a combination of the last round's rows into one of the original edges.

    Each row's weight goes to one edge that became that row. The sum is then right class by class, and
    folds move what is missing between the vertices of a class.
    """
    folding, last = Folding(rounds), rounds[-1]
    missing, weights = Counter({x: combination.multiple, y: -combination.multiple}), Counter[int]()
    met = {folding.lineage(vertex)[-1]: vertex for vertex in (x, y)}  # the first vertex met in each class
    for row in sorted(combination.weights, key=lambda row: (last.original_count(row), row)):
        edge = last.original(row, [met[each] for each in last.rows.row(row).tolist() if each in met])
        weights[edge] = combination.weights.pop(row)
        for vertex in last.originals.row(edge).tolist():
            missing[vertex] -= weights[edge]
            met.setdefault(folding.lineage(vertex)[-1], vertex)
    anchors: dict[int, int] = {}
    for vertex in (vertex for vertex, amount in missing.items() if amount):
        folding.join(vertex, anchors.setdefault(folding.lineage(vertex)[-1], vertex))
    weights.update(folding.weights(missing))
    return _lowest_terms(combination.multiple, weights, [])


def _lowest_terms(multiple: int, weights: Counter[int], folds: list[Fold]) -> Fused:
    common = gcd(multiple, *weights.values())
    reduced = {edge: weight // common for edge in sorted(weights) if (weight := weights.pop(edge))}
    check_bits(sum(weight.bit_length() for weight in reduced.values()))
    return Fused(multiple // common, reduced, folds)


def _sparsest(signals: list[dict[int, int]], sizes: list[int], shiftable: bool) -> dict[int, int]:
    """Return the signal on classes of these sizes that is 0 on most vertices.

    If `shiftable`, which needs hyperedges of one size, its commonest value is first subtracted everywhere.
    """

    def best_shift(signal: dict[int, int]) -> tuple[int, int]:
        """Return how many vertices a shift can make 0, and that shift."""
        # Sorted, not hashed: powers of 2 have only 61 hashes between them.
        groups = groupby(sorted(signal, key=signal.__getitem__), signal.__getitem__)
        counts = [(sum(sizes[vertex] for vertex in vertices), value) for value, vertices in groups]
        zeros = sum(sizes) - sum(count for count, _ in counts), 0
        return max([zeros, *counts], key=itemgetter(0)) if shiftable else zeros

    (_, shift), signal = max(((best_shift(each), each) for each in signals), key=lambda found: found[0][0])
    if shift:
        check_bits((len(sizes) - len(signal)) * shift.bit_length())
    classes = range(len(sizes)) if shift else list(signal)
    return {each: value for each in classes if (value := signal.pop(each, 0) - shift) and sizes[each]}


def _on_vertices(signal: dict[int, int], classes: IntArray, x: int, y: int) -> dict[int, int]:
    """Spread a signal over the classes' vertices: in lowest terms, and positive on x, or else on y."""
    common = gcd(*signal.values()) * (1 if (signal.get(classes[x]) or signal[classes[y]]) > 0 else -1)
    for each in signal:
        signal[each] //= common
    support = np.flatnonzero(np.isin(classes, list(signal)))
    values = list(map(signal.__getitem__, classes[support].tolist()))
    check_bits(sum(map(int.bit_length, values)))
    return dict(zip(support.tolist(), values, strict=True))
