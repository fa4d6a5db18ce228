"""Array types, and the few NumPy idioms that several modules share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

IntArray = NDArray[np.signedinteger[Any]]
BoolArray = NDArray[np.bool_]
FloatArray = NDArray[np.float64]


def offsets_of(sizes: IntArray) -> IntArray:
    """Where each of consecutive runs with these sizes starts, and last where they end."""
    offsets = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=offsets[1:])
    return offsets


class Groups:
    """The positions of an array, grouped by the label at each: `groups[label]` ascends."""

    def __init__(self, labels: IntArray, count: int) -> None:
        self.order: IntArray = np.argsort(labels, kind="stable").astype(np.int32)
        self.offsets: IntArray = offsets_of(np.bincount(labels, minlength=count))

    def __getitem__(self, label: int) -> IntArray:
        return self.order[self.offsets[label] : self.offsets[label + 1]]

    def gather(self, labels: IntArray) -> tuple[IntArray, IntArray]:
        """These labels' groups end to end, and the offsets of each among them."""
        sizes = self.offsets[labels + 1] - self.offsets[labels]
        offsets = offsets_of(sizes)
        return self.order[
            np.repeat(self.offsets[labels] - offsets[:-1], sizes) + np.arange(offsets[-1])
        ], offsets


def compact(values: IntArray, bound: int) -> tuple[IntArray, IntArray]:
    """The distinct values, all in range(bound), ascending; and `values` as positions among them."""
    if bound > 16 * values.size:
        distinct, positions = np.unique(values, return_inverse=True)
        return distinct, positions.astype(np.int32).reshape(values.shape)
    used = np.zeros(bound, np.bool_)
    used[values] = True
    distinct = np.flatnonzero(used)
    if len(distinct) == bound:
        return distinct, values.astype(np.int32)
    position = np.empty(bound, np.int32)
    position[distinct] = np.arange(len(distinct), dtype=np.int32)
    return distinct, position.take(values)
