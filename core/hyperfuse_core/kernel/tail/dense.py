"""Blocked elimination on BLAS, modulo a prime so small that float64 holds every product exactly.

Entries stay within 2^22 + 1 in size, and no inner product has more than PANEL terms. So every sum that BLAS
can form, in any order, is an integer below 2^53.
"""

from dataclasses import dataclass

import numpy as np

from hyperfuse_core import progress
from hyperfuse_core.arrays import FloatArray, IntArray
from hyperfuse_core.kernel.jit import compiled, inlined

PRIME_BITS = 23
PANEL = 256  # at most 511
_LEAF = 8  # rows that are eliminated one by one
_TILE = 2**20  # entries of a product that are held at once
_NONE = -1


def bytes_needed(height: IntArray, width: IntArray) -> IntArray:
    """Return the bytes that factoring takes: the matrix, the panels' transforms, and working copies."""
    panel = np.minimum(PANEL, height)
    entries: IntArray = (height + 3 * panel) * (width + panel) + np.minimum(_TILE, height * width)
    return 8 * entries


@dataclass(frozen=True)
class _Panel:
    """A block of rows, and the `transform` that turned them into an identity on the columns `pivots`."""

    rows: slice
    pivots: slice
    transform: FloatArray


class Factorisation:
    """Factors a matrix in place, a panel of rows at a time, to solve with it again and again."""

    def __init__(self, matrix: FloatArray, prime: int) -> None:
        self._matrix, self._prime = matrix, float(prime)
        self._panels: list[_Panel] = []
        self._columns = np.arange(matrix.shape[1])
        self._products = np.empty(max(_TILE, matrix.shape[1] + PANEL))
        self.height, self.rank = len(matrix), 0
        for start in range(0, len(matrix), PANEL):
            progress.report("Eliminating", start, len(matrix))
            if self.rank < matrix.shape[1]:
                self._eliminate(slice(start, min(start + PANEL, len(matrix))))
        progress.report("Eliminating", len(matrix), len(matrix))

    @property
    def free_columns(self) -> IntArray:
        """The columns that hold no pivot, ascending."""
        return np.sort(self._columns[self.rank :])

    def solve(self, totals: IntArray) -> IntArray:
        """Return an x with matrix · x ≡ totals, if there is one. It is zero off the pivot columns."""
        matrix, prime = self._matrix, self._prime
        rest, solution = np.empty((len(totals), 1)), np.zeros((len(self._columns), 1))
        balance(totals[None], int(prime), rest)
        for panel in self._panels:
            self._subtract_product(solution[panel.pivots], panel.transform, -rest[panel.rows])
            below = slice(panel.rows.stop, None)
            self._subtract_product(rest[below], matrix[below, panel.pivots], solution[panel.pivots])
        for panel in reversed(self._panels):
            later = slice(panel.pivots.stop, self.rank)
            reduced = matrix[panel.rows][: len(panel.transform), later]
            self._subtract_product(solution[panel.pivots], reduced, solution[later])
        ordered = np.empty(len(solution), np.int64)
        ordered[self._columns] = solution[:, 0] % prime
        return ordered

    def _eliminate(self, rows: slice) -> None:
        matrix, width = self._matrix, self._matrix.shape[1] - self.rank
        block = np.hstack([matrix[rows, self.rank :], np.eye(rows.stop - rows.start)])
        found = self._reduce(block, width)
        live = np.flatnonzero(found != _NONE)
        live = live[np.argsort(found[live])]
        pivots = slice(self.rank, self.rank + len(live))
        matrix[rows][: len(live), self.rank :] = block[live, :width]
        for target, source in enumerate((found[live] + self.rank).tolist(), self.rank):
            self._columns[[target, source]] = self._columns[[source, target]]
        _swap_columns(matrix, self.rank, found[live] + self.rank)

        below, later = slice(rows.stop, None), slice(pivots.stop, None)
        self._subtract_product(matrix[below, later], matrix[below, pivots], matrix[rows][: len(live), later])
        self._panels.append(_Panel(rows, pivots, block[live, width:]))
        self.rank = pivots.stop

    def _reduce(self, block: FloatArray, width: int) -> IntArray:
        """Do Gauss-Jordan by halves. Return each row's pivot among the first `width` columns, or _NONE."""
        if len(block) <= _LEAF:
            return _reduce_leaf(block, width, self._prime)
        top, bottom = block[: len(block) // 2], block[len(block) // 2 :]
        found = []
        for half, other in (top, bottom), (bottom, top):
            pivots = self._reduce(half, width)
            self._subtract_product(other, other[:, pivots] * (pivots != _NONE), half)
            found.append(pivots)
        return np.concatenate(found)

    def _subtract_product(self, target: FloatArray, left: FloatArray, right: FloatArray) -> None:
        tile = len(self._products) // max(1, target.shape[1])
        for inner in range(0, len(right), PANEL):
            terms = slice(inner, inner + PANEL)
            for start in range(0, len(target), tile):
                rows = slice(start, start + tile)
                product = self._products[: target[rows].size].reshape(target[rows].shape)
                _subtract(target[rows], np.matmul(left[rows, terms], right[terms], out=product), self._prime)


@compiled
def balance(columns: IntArray, prime: int, rows: FloatArray) -> None:
    """Copy columns of residues in range(prime) into the first `rows`, as the floats of least size."""
    for row in range(columns.shape[1]):
        for at in range(len(columns)):
            rows[row, at] = columns[at, row] - prime * (2 * columns[at, row] > prime)


def _subtract(target: FloatArray, product: FloatArray, prime: float) -> None:
    if target.size:
        # One flat view of the strided rows, so that one vectorised loop serves every layout.
        stride = target.strides[0] // target.itemsize
        span = (len(target) - 1) * stride + target.shape[1]
        flat = np.lib.stride_tricks.as_strided(target, (span,), (target.itemsize,))
        _subtract_rows(flat, stride, product, prime)


@inlined
def _residue(value: float, prime: float, inverse: float) -> float:
    """Return a residue of about the least size, exactly.

    The quotient can round the wrong way only next to a half, and the bound on entries allows for that.
    """
    residue: float = value - prime * np.rint(value * inverse)
    return residue


@compiled
def _subtract_rows(flat: FloatArray, stride: int, product: FloatArray, prime: float) -> None:
    inverse = 1 / prime
    for row in range(len(product)):
        target, source = flat[row * stride :], product[row]
        for column in range(len(source)):
            target[column] = _residue(target[column] - source[column], prime, inverse)


@compiled
def _reduce_leaf(block: FloatArray, width: int, prime: float) -> IntArray:
    pivots, inverse = np.empty(len(block), np.int64), 1 / prime
    for row in range(len(block)):
        source, pivot = block[row], 0
        while pivot < width and source[pivot] == 0:
            pivot += 1
        pivots[row] = pivot if pivot < width else _NONE
        if pivot == width:
            continue
        scale, square, exponent = 1.0, source[pivot], int(prime) - 2  # Fermat's inverse
        while exponent:
            scale = _residue(scale * square, prime, inverse) if exponent & 1 else scale
            square, exponent = _residue(square * square, prime, inverse), exponent >> 1
        for column in range(len(source)):
            source[column] = _residue(source[column] * scale, prime, inverse)
        for other in range(len(block)):
            target, multiple = block[other], block[other, pivot]
            if other != row and multiple:
                for column in range(len(source)):
                    target[column] = _residue(target[column] - multiple * source[column], prime, inverse)
    return pivots


@compiled
def _swap_columns(matrix: FloatArray, first: int, sources: IntArray) -> None:
    """Bring the ascending columns `sources` to `first` and on."""
    for row in range(len(matrix)):
        for at in range(len(sources)):
            target, source = first + at, sources[at]
            if target != source:
                matrix[row, target], matrix[row, source] = matrix[row, source], matrix[row, target]
