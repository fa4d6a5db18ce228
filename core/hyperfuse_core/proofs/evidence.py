"""Prove that rows determine a target, or that they do not: fold in rounds, solve the rest, undo the folds.

Every proof in hyperfuse is one of these. Two vertices fuse when the rows determine their difference.
"""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from itertools import groupby
from math import gcd
from operator import itemgetter

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.kernel import DEFAULT_MEMORY_BUDGET
from hyperfuse_core.kernel.components import components
from hyperfuse_core.proofs.algebra import ReducedTarget, Vector
from hyperfuse_core.proofs.exact import check_bits
from hyperfuse_core.proofs.folding import Folding
from hyperfuse_core.proofs.nearby import nearby_vectors, nearby_weights
from hyperfuse_core.proofs.parts import Shift, Weights
from hyperfuse_core.proofs.rounds import Round

# Rounds can gain as little as one fold each. Past these limits, elimination takes over.
_MOST_ROUNDS = 200
_MOST_PASSES = 10  # over the memberships
_SPARE_MEMBERSHIPS = 2 * 10**7


def prove(
    rows: Ragged,
    unknown_count: int,
    target: Mapping[int, int],
    memory_budget: int = DEFAULT_MEMORY_BUDGET,
    *,
    any_total: bool = False,
) -> Weights | Shift:
    """Return weights with which the rows add up to a multiple of the target, or a shift that shows none do.

    Rows may repeat and span components, but none may be empty. With `any_total`, which needs rows of one
    size, a shift may give all rows some other total than 0, if it then moves fewer unknowns.
    Raises `TooLargeError` if the proof would pass the memory budget, or the limit on its numbers.

    >>> rows = Ragged.from_lists([[0, 2], [1, 2], [1, 3]])
    >>> prove(rows, 4, {0: 1, 3: 1}).weights, prove(rows, 4, {0: 1}).values
    ({0: 1, 1: -1, 2: 1}, {0: 1, 1: 1, 2: -1, 3: -1})
    """
    target = {unknown: amount for unknown, amount in target.items() if amount}
    if not target:
        return Weights(1, {})
    degrees = np.bincount(rows.values, minlength=unknown_count)
    if in_no_row := [unknown for unknown in target if not degrees[unknown]]:
        return Shift({in_no_row[0]: 1})
    _, component = components(rows, unknown_count)
    kept = np.flatnonzero(np.isin(component, component[list(target)]).take(rows.firsts))
    unknowns, rows = rows.take(kept).compacted(unknown_count)
    target = dict(zip(np.searchsorted(unknowns, list(target)).tolist(), target.values(), strict=True))

    rounds, image = _fold(rows, len(unknowns), target)
    if isinstance(found := _decide(rounds[-1], image, memory_budget), Weights):
        multiple, weights, folds = _on_original_rows(found, rounds, target)
        folds = [fold.renumbered(unknowns, kept) for fold in folds]
        return Weights(multiple, {int(kept[row]): weight for row, weight in weights.items()}, folds)
    classes = np.arange(len(unknowns), dtype=np.int32)
    for each in rounds[:-1]:
        classes = each.image.take(classes)
    sizes = np.bincount(classes)
    if min(int(sizes[list(each)].sum()) for each in found) > 2:
        with suppress(TooLargeError):
            found += nearby_vectors(rounds[-1].rows, sizes, image, memory_budget)
    values = _on_unknowns(_sparsest(found, sizes.tolist(), any_total), classes, target)
    return Shift(dict(zip(unknowns[list(values)].tolist(), values.values(), strict=True)))


def _fold(rows: Ragged, count: int, target: Vector) -> tuple[list[Round], Vector]:
    """Fold until nothing folds or the answer is trivial. Return the rounds, and the target in the last."""
    rounds, budget = [Round.first(rows, count)], _MOST_PASSES * len(rows.values) + _SPARE_MEMBERSHIPS
    while budget > 0 and len(rounds) <= _MOST_ROUNDS:
        last = rounds[-1]
        if _trivial_weights(last, target) or not last.folds:
            break
        image = Counter[int]()
        for vertex, amount in target.items():
            image[int(last.image[vertex])] += amount
        target = {vertex: amount for vertex, amount in image.items() if amount}
        budget -= len(last.rows.values)
        rounds.append(last.next())
    return rounds, target


def _trivial_weights(last: Round, target: Vector) -> Weights | None:
    """Return the weights if the target is 0, or is one of the rows."""
    if not target:
        return Weights(1, {})
    if min(target.values()) < 0 or (size := sum(target.values())) > len(last.rows.values):
        return None
    wanted = np.repeat(sorted(target), [target[vertex] for vertex in sorted(target)])
    alike = np.flatnonzero((last.rows.firsts == wanted[0]) & (last.rows.sizes == size))
    equal = alike[(last.rows.take(alike).values.reshape(-1, size) == wanted).all(axis=1)]
    return Weights(1, {int(equal[0]): 1}) if len(equal) else None


def _decide(last: Round, target: Vector, memory_budget: int) -> Weights | list[Vector]:
    if trivial := _trivial_weights(last, target):
        return trivial
    asked = last.rows, last.vertex_count, target, memory_budget
    whole = ReducedTarget(*asked)
    return (nearby_weights(*asked) if whole.needs_the_core else None) or whole.answer()


def _on_original_rows(found: Weights, rounds: list[Round], target: Vector) -> Weights:
    """Turn weights on the last round's rows into weights on the original rows, in lowest terms.

    Each row's weight goes to one original that became that row. The sum is then right class by class, and
    folds move what is missing between the vertices of a class.
    """
    folding, last, by_folds_alone = Folding(rounds), rounds[-1], not found.weights
    missing = Counter({vertex: found.multiple * amount for vertex, amount in target.items()})
    weights = Counter[int]()
    met = {folding.lineage(vertex)[-1]: vertex for vertex in target}  # a vertex that was met, in each class
    for row in sorted(found.weights, key=lambda row: (last.original_count(row), row)):
        edge = last.original(row, [met[each] for each in last.rows.row(row).tolist() if each in met])
        weights[edge] = found.weights.pop(row)
        for vertex in last.originals.row(edge).tolist():
            missing[vertex] -= weights[edge]
            met.setdefault(folding.lineage(vertex)[-1], vertex)
    anchors: dict[int, int] = {}
    for vertex in (vertex for vertex, amount in missing.items() if amount):
        folding.join(anchors.setdefault(folding.lineage(vertex)[-1], vertex), vertex)
    weights.update(folding.weights(missing))
    common = gcd(found.multiple, *weights.values())
    reduced = {edge: weight // common for edge in sorted(weights) if (weight := weights.pop(edge))}
    check_bits(sum(weight.bit_length() for weight in reduced.values()))
    return Weights(found.multiple // common, reduced, folding.folds if by_folds_alone else [])


def _sparsest(vectors: list[Vector], sizes: list[int], any_total: bool) -> Vector:
    """Return the vector on classes of these sizes that is 0 on most vertices.

    With `any_total`, its commonest value is first subtracted everywhere.
    """

    def best_constant(vector: Vector) -> tuple[int, int]:
        """Return on how many vertices subtracting a constant can leave 0, and that constant."""
        # Sorted, not hashed: powers of 2 have only 61 hashes between them.
        groups = groupby(sorted(vector, key=vector.__getitem__), vector.__getitem__)
        counts = [(sum(sizes[vertex] for vertex in vertices), value) for value, vertices in groups]
        zeros = sum(sizes) - sum(count for count, _ in counts), 0
        return max([zeros, *counts], key=itemgetter(0)) if any_total else zeros

    _, constant, vector = max([(*best_constant(each), each) for each in vectors], key=itemgetter(0))
    if constant:
        check_bits((len(sizes) - len(vector)) * constant.bit_length())
    classes = range(len(sizes)) if constant else list(vector)
    return {each: value for each in classes if (value := vector.pop(each, 0) - constant)}


def _on_unknowns(vector: Vector, classes: IntArray, target: Vector) -> Vector:
    """Spread a vector over the classes, in lowest terms. Its first value on the target is positive."""
    first = next(filter(None, (vector.get(classes[unknown]) for unknown in target)), 1)
    common = gcd(*vector.values()) * (1 if first > 0 else -1)
    for each in vector:
        vector[each] //= common
    support = np.flatnonzero(np.isin(classes, list(vector)))
    values = list(map(vector.__getitem__, classes[support].tolist()))
    check_bits(sum(map(int.bit_length, values)))
    return dict(zip(support.tolist(), values, strict=True))
