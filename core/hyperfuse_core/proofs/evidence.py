"""Evidence for two vertices of one component: fold in rounds, solve the rest, and unfold the answer."""

from collections import Counter
from itertools import groupby
from math import gcd
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.proofs.algebra import Combination, decide
from hyperfuse_core.proofs.exact import check_bits
from hyperfuse_core.proofs.folding import Fold, Folding
from hyperfuse_core.proofs.rounds import Round

# Rounds can gain as little as one fold each. Past these limits, elimination takes over.
_MOST_ROUNDS = 200
_MOST_PASSES = 10  # over the component's memberships
_SPARE_MEMBERSHIPS = 2 * 10**7


class Fused(NamedTuple):
    """The weighted edges add up to `multiple` × (x − y). `folds` is empty unless they alone show it."""

    multiple: int
    weights: dict[int, int]
    folds: list[Fold]


def evidence(rows: IntArray, vertex_count: int, x: int, y: int) -> Fused | dict[int, int]:
    """Why two different vertices fuse, or a signal that tells them apart."""
    rounds, ends = [Round.first(rows, vertex_count)], np.array([x, y])
    budget = _MOST_PASSES * rows.size + _SPARE_MEMBERSHIPS
    while ends[0] != ends[1] and budget > 0 and len(rounds) <= _MOST_ROUNDS and rounds[-1].folds:
        ends, budget = rounds[-1].image[ends], budget - rounds[-1].rows.size
        rounds.append(rounds[-1].next())
    if ends[0] == ends[1]:
        folding = Folding(rounds)
        folding.join(x, y)
        return _lowest_terms(1, folding.weights({x: 1, y: -1}), folding.folds)
    found = decide(rounds[-1].rows, rounds[-1].vertex_count, *ends.tolist())
    return _unfold(found, rounds, x, y) if isinstance(found, Combination) else _sparsest(found, rounds)


def _unfold(combination: Combination, rounds: list[Round], x: int, y: int) -> Fused:
    """Weight an original edge for each row. Their sum is right class by class, and folds mend the rest."""
    folding, last = Folding(rounds), rounds[-1]
    missing, weights = Counter({x: combination.multiple, y: -combination.multiple}), Counter[int]()
    met = {folding.lineage(vertex)[-1]: vertex for vertex in (x, y)}  # the first vertex met in each class
    for row in sorted(combination.weights, key=lambda row: (last.original_count(row), row)):
        edge = last.original(row, [met[each] for each in last.rows[row].tolist() if each in met])
        weights[edge] = combination.weights[row]
        for vertex in last.originals[edge].tolist():
            missing[vertex] -= weights[edge]
            met.setdefault(folding.lineage(vertex)[-1], vertex)
    anchors: dict[int, int] = {}
    for vertex in (vertex for vertex, amount in missing.items() if amount):
        folding.join(vertex, anchors.setdefault(folding.lineage(vertex)[-1], vertex))
    weights.update(folding.weights(missing))
    return _lowest_terms(combination.multiple, weights, [])


def _lowest_terms(multiple: int, weights: Counter[int], folds: list[Fold]) -> Fused:
    common = gcd(multiple, *weights.values())
    return Fused(
        multiple // common,
        {edge: weights[edge] // common for edge in sorted(weights) if weights[edge]},
        folds,
    )


def _sparsest(signals: list[dict[int, int]], rounds: list[Round]) -> dict[int, int]:
    """The signal of the last round that is 0 on most original vertices, after adding the best constant."""
    classes = np.arange(rounds[-1].vertex_count, dtype=np.int32)
    for earlier in reversed(rounds[:-1]):
        classes = classes.take(earlier.image)
    sizes = np.bincount(classes).tolist()

    def commonest(signal: dict[int, int]) -> tuple[int, int]:
        """How many vertices have the commonest value, and that value."""
        # Sorted, not hashed: powers of 2 have only 61 hashes between them.
        groups = groupby(sorted(signal, key=signal.__getitem__), signal.__getitem__)
        counts = [(sum(sizes[vertex] for vertex in vertices), value) for value, vertices in groups]
        return max([(len(classes) - sum(count for count, _ in counts), 0), *counts], key=itemgetter(0))

    (_, shift), signal = max(((commonest(each), each) for each in signals), key=lambda found: found[0][0])
    if shift:
        check_bits(len(sizes) * shift.bit_length())
        signal = {vertex: signal.get(vertex, 0) - shift for vertex in range(len(sizes))}
    common = gcd(*signal.values())
    values = {vertex: value // common for vertex, value in signal.items() if value}
    check_bits(sum(sizes[vertex] * value.bit_length() for vertex, value in values.items()))
    support = np.flatnonzero(np.isin(classes, list(values)))
    return dict(zip(support.tolist(), map(values.__getitem__, classes[support].tolist()), strict=True))
