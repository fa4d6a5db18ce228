"""List the folds that join two vertices, in an order that can be followed, and turn them into weights."""

from collections import Counter
from collections.abc import Iterator, Mapping

from hyperfuse_core.proofs.parts import Fold, Pair
from hyperfuse_core.proofs.rounds import Round


class Folding:
    """A growing list of folds, none of which joins vertices that earlier ones have joined already."""

    def __init__(self, rounds: list[Round]) -> None:
        self.folds: list[Fold] = []
        self._rounds = rounds
        self._rows = rounds[0].originals
        self._lineages: dict[int, list[int]] = {}
        self._groups: dict[int, list[int]] = {}  # the vertices that the folds so far join to each
        self._cuts: list[tuple[int, list[int]]] = []  # for each fold, a sign and the smaller group it joined

    def join(self, x: int, y: int) -> None:
        """Add folds until they join two vertices that are one in the last round."""
        goals = [self._subgoals(x, y)]
        while goals:
            if pair := next(goals[-1], None):
                goals.append(self._subgoals(*pair))
            else:
                goals.pop()

    def weights(self, total: Mapping[int, int]) -> Counter[int]:
        """Return weights on edges whose sum is `total`, which must add up to 0 over each joined group."""
        missing, weights = Counter(total), Counter[int]()
        # Invariant: `missing` sums to zero over each group that the folds not yet undone have joined.
        for fold, (sign, group) in zip(reversed(self.folds), reversed(self._cuts), strict=True):
            weight = sign * sum(missing[vertex] for vertex in group)
            weights[fold.edges[0]] += weight
            weights[fold.edges[1]] -= weight
            for left, right in (fold.vertices, *fold.given):
                missing[left] -= weight
                missing[right] += weight
        return weights

    def lineage(self, vertex: int) -> list[int]:
        """Return the vertex's number in each round."""
        if vertex not in self._lineages:
            names = self._lineages[vertex] = [vertex]
            for each in self._rounds[:-1]:
                names.append(int(each.image[names[-1]]))
        return self._lineages[vertex]

    def _subgoals(self, x: int, y: int) -> Iterator[Pair]:
        """Add a shortest chain of folds from the round that joins x and y.

        Yields each pair that the chain relies on, for the caller to join first by earlier rounds' folds.
        """
        if self._joined(x, y):
            return
        depth = sum(left != right for left, right in zip(self.lineage(x), self.lineage(y), strict=True)) - 1
        for rows in self._rounds[depth].chain(self.lineage(x)[depth], self.lineage(y)[depth]):
            fold = self._fold(depth, rows, x, y)
            yield x, fold.vertices[0]
            if not self._joined(*fold.vertices):
                yield from fold.given
            if not self._joined(*fold.vertices):
                self._add(fold)
            x = fold.vertices[1]
            if self._joined(x, y):
                return
        yield x, y

    def _fold(self, depth: int, rows: Pair, x: int, y: int) -> Fold:
        """Choose original edges for two rows that fold, so that little is left to prove from x to y."""
        round_ = self._rounds[depth]
        if round_.original_count(rows[0]) <= round_.original_count(rows[1]):
            one = round_.original(rows[0], [x])
            other = round_.original(rows[1], [y, *self._rows.row(one).tolist()])
        else:
            other = round_.original(rows[1], [y])
            one = round_.original(rows[0], [x, *self._rows.row(other).tolist()])
        lefts, rights = Counter(self._rows.row(one).tolist()), Counter(self._rows.row(other).tolist())
        # Members are matched by class. The one that is left over on each side is x or y where it can be.
        unmatched: dict[int, list[int]] = {}
        for right in sorted((rights - lefts).elements(), key=lambda vertex: vertex != y):
            unmatched.setdefault(self.lineage(right)[depth], []).append(right)
        given = []
        for left in sorted((lefts - rights).elements(), key=lambda vertex: vertex == x):
            if matches := unmatched.get(self.lineage(left)[depth]):
                given.append((left, matches.pop()))
            else:
                start = left
        (end,) = (right for matches in unmatched.values() for right in matches)
        return Fold((start, end), (one, other), given)

    def _joined(self, x: int, y: int) -> bool:
        return self._groups.setdefault(x, [x]) is self._groups.setdefault(y, [y])

    def _add(self, fold: Fold) -> None:
        left, right = (self._groups[vertex] for vertex in fold.vertices)
        sign, smaller, larger = (1, left, right) if len(left) <= len(right) else (-1, right, left)
        larger += smaller
        self._groups.update(dict.fromkeys(smaller, larger))
        self.folds.append(fold)
        self._cuts.append((sign, smaller))
