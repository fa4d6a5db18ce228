"""Array types, and the NumPy idioms that several modules share: grouping, renumbering and ragged rows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import chain, count, pairwise
from operator import iadd, itemgetter
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

IntArray = NDArray[np.signedinteger[Any]]
BoolArray = NDArray[np.bool_]
FloatArray = NDArray[np.float64]

Item = TypeVar("Item")

_MANY_LISTS = 20_000
_BLOCK = 2048  # lists encoded at a time, so that their texts stay in the processor's cache


def offsets_of(sizes: IntArray) -> IntArray:
    """Return the running totals of `sizes`, from 0: run i spans offsets[i]:offsets[i + 1]."""
    offsets = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=offsets[1:])
    return offsets


def split_at(values: list[Item], offsets: IntArray) -> Iterator[list[Item]]:
    """Yield each run values[offsets[i]:offsets[i + 1]]."""
    return (values[start:stop] for start, stop in pairwise(offsets.tolist()))


def numbering() -> defaultdict[Any, int]:
    """Return a mapping that gives each new key the next number."""
    return defaultdict(count().__next__)


def numbered(keys: Sequence[Any], index: defaultdict[Any, int]) -> IntArray:
    """Return the number of each key in a `numbering`."""
    return np.fromiter(looked_up(keys, index), np.int32, len(keys))


def looked_up(keys: Sequence[Any], container: Any) -> Sequence[Any]:
    """Return `container[key]` for each key."""
    # One itemgetter is quicker than a call for each key, but gives a tuple only for two keys or more.
    return itemgetter(*keys)(container) if len(keys) > 1 else [container[key] for key in keys]


def numbered_texts(lists: Sequence[Sequence[Any]]) -> tuple[list[str], IntArray] | None:
    """Return the distinct texts in lists, in order of first appearance, and each one's position among them.

    Arrow does it. None means that some are not plain text, or that they are too few to repay its import.
    """
    if len(lists) < _MANY_LISTS or set(map(type, lists[-1])) != {str}:
        return None
    import pyarrow

    blocks = []
    for start in range(0, len(lists), _BLOCK):
        if (encoded := _encoded(reduce(iadd, lists[start : start + _BLOCK], []))) is None:
            return None
        buffers = [None, *map(pyarrow.py_buffer, reversed(encoded))]
        blocks.append(pyarrow.Array.from_buffers(pyarrow.large_binary(), len(encoded[1]) - 1, buffers))
    found = pyarrow.chunked_array(blocks).dictionary_encode().chunks
    distinct = str(found[-1].dictionary.buffers()[2], "utf-8", "surrogatepass").split("\0")
    codes = np.concatenate([np.from_dlpack(block.indices) for block in found], dtype=np.int32)
    return distinct[: len(found[-1].dictionary)], codes


def text_order(texts: Sequence[Any]) -> IntArray | None:
    """Return the indices that sort texts by code point, or None if some are not text."""
    if (encoded := _encoded(texts)) is None:
        return None
    data, offsets = encoded
    # The order of UTF-8 is that of code points. NumPy sorts by eight bytes, and Python only where they tie.
    words = np.ndarray(len(data), ">u8", data + bytes(8), strides=1)[offsets[:-1]].astype(np.uint64)
    order = np.argsort(words).astype(np.int32)
    ties = np.diff(words[order]) == 0
    tied = np.flatnonzero(np.append(ties, False) | np.append(False, ties))
    order[tied] = sorted(np.sort(order[tied]).tolist(), key=texts.__getitem__)
    return order


def _encoded(texts: Sequence[Any]) -> tuple[bytes, IntArray] | None:
    """Return texts in UTF-8, each ended by a zero byte, and their offsets; or None if they cannot be."""
    try:
        data = "\0".join(texts).encode(errors="surrogatepass") + b"\0"
    except TypeError:
        return None
    ends = np.flatnonzero(np.frombuffer(data, np.uint8) == 0)
    return (data, np.append(0, ends + 1).astype(np.int64, copy=False)) if len(ends) == len(texts) else None


def _spans(offsets: IntArray, chosen: IntArray) -> tuple[IntArray, IntArray]:
    """Return the positions in the chosen runs, end to end, and the offsets of those runs among them."""
    starts = offsets[chosen]
    sizes = offsets[1:][chosen] - starts
    gathered = offsets_of(sizes)
    return np.repeat(starts - gathered[:-1], sizes) + np.arange(gathered[-1]), gathered


class Groups:
    """The positions of an array, grouped by the label at each. `groups[label]` lists them in order."""

    def __init__(self, labels: IntArray, count: int) -> None:
        self.order: IntArray = np.argsort(labels, kind="stable").astype(np.int32)
        self.offsets: IntArray = offsets_of(np.bincount(labels, minlength=count))

    def __getitem__(self, label: int) -> IntArray:
        return self.order[self.offsets[label] : self.offsets[label + 1]]

    def gather(self, labels: IntArray) -> tuple[IntArray, IntArray]:
        """Return these labels' groups end to end, and the offsets of each among them."""
        positions, offsets = _spans(self.offsets, labels)
        return self.order[positions], offsets


def compact(values: IntArray, bound: int) -> tuple[IntArray, IntArray]:
    """Renumber values in range(bound) without gaps. Return the sorted distinct ones, and the new numbers."""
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


class Ragged(NamedTuple):
    """Rows of integers that may differ in size, stored end to end with no padding.

    It is a tuple only so that compiled code can take it. Use `row_count` and `row`, not `len` and `[]`.

    >>> rows = Ragged.from_lists([[4, 2], [7, 0, 7]])
    >>> rows.take(np.array([1, 0])).sorted().tolist()
    [[0, 7, 7], [2, 4]]
    """

    values: IntArray  # int32
    width: int  # the size of every row, or 0 if `starts` gives the sizes
    starts: IntArray  # the offsets; left empty where `width` makes them needless

    @classmethod
    def of(cls, matrix: IntArray) -> "Ragged":
        """Return the rows of a two-dimensional array."""
        starts = np.zeros(0 if matrix.shape[1] else len(matrix) + 1, np.int64)
        return cls(np.ascontiguousarray(matrix, np.int32).ravel(), matrix.shape[1], starts)

    @classmethod
    def from_offsets(cls, offsets: IntArray, values: IntArray) -> "Ragged":
        """Return the rows values[offsets[i]:offsets[i + 1]]."""
        sizes, values = np.diff(offsets), np.ascontiguousarray(values, np.int32)
        if len(sizes) and 0 < sizes.min() == sizes.max():
            return cls(values, int(sizes[0]), np.empty(0, np.int64))
        return cls(values, 0, np.ascontiguousarray(offsets, np.int64))

    @classmethod
    def from_lists(cls, rows: Sequence[Sequence[int]]) -> "Ragged":
        sizes = np.fromiter(map(len, rows), np.int64, len(rows))
        return cls.from_offsets(offsets_of(sizes), np.fromiter(chain.from_iterable(rows), np.int32))

    @classmethod
    def joined(cls, parts: Sequence["Ragged"]) -> "Ragged":
        """Return the rows of one or more parts, in order."""
        values = np.concatenate([part.values for part in parts])
        if parts[0].width and all(part.width == parts[0].width for part in parts):
            return parts[0]._replace(values=values)
        return cls.from_offsets(offsets_of(np.concatenate([part.sizes for part in parts])), values)

    @property
    def row_count(self) -> int:
        return len(self.values) // self.width if self.width else len(self.starts) - 1

    @property
    def offsets(self) -> IntArray:
        return np.arange(0, len(self.values) + 1, self.width) if self.width else self.starts

    @property
    def sizes(self) -> IntArray:
        return np.full(self.row_count, self.width) if self.width else np.diff(self.starts)

    @property
    def firsts(self) -> IntArray:
        """The first value of each row. No row may be empty."""
        return self.values[:: self.width] if self.width else self.values[self.starts[:-1]]

    @property
    def owners(self) -> IntArray:
        """The number of the row that holds each value."""
        return np.repeat(np.arange(self.row_count, dtype=np.int32), self.width or self.sizes)

    @property
    def matrix(self) -> IntArray:
        """The rows as a two-dimensional view. They must have one size."""
        return self.values.reshape(self.row_count, self.width)

    def row(self, number: int) -> IntArray:
        if self.width:
            return self.values[number * self.width : (number + 1) * self.width]
        return self.values[self.starts[number] : self.starts[number + 1]]

    def between(self, start: int, stop: int) -> "Ragged":
        """Return the rows from `start` up to `stop`, as a view."""
        if self.width:
            return Ragged(self.values[start * self.width : stop * self.width], self.width, self.starts)
        starts = self.starts[start : stop + 1]
        return Ragged(self.values[starts[0] : starts[-1]], 0, starts - starts[0])

    def take(self, numbers: IntArray) -> "Ragged":
        """Return the rows with these numbers."""
        if self.width:
            return Ragged(self.matrix.take(numbers, axis=0).ravel(), self.width, self.starts)
        positions, offsets = _spans(self.starts, numbers)
        return Ragged.from_offsets(offsets, self.values.take(positions))

    def mapped(self, image: IntArray) -> "Ragged":
        """Return the rows with each value v replaced by image[v]."""
        return Ragged(image.take(self.values).astype(np.int32, copy=False), self.width, self.starts)

    def appended(self, last: IntArray | int) -> "Ragged":
        """Return the rows with one more value at the end of each: its own, or the same for all."""
        values = np.insert(self.values, self.offsets[1:], last)
        return Ragged.from_offsets(self.offsets + np.arange(self.row_count + 1), values)

    def sorted(self) -> "Ragged":
        """Return the rows with the values of each in ascending order. No value may be negative."""
        if self.width:
            return Ragged.of(np.sort(self.matrix, axis=1))
        keys = np.sort(self.owners.astype(np.int64) << 32 | self.values)
        return Ragged(keys.astype(np.int32), 0, self.starts)

    def compacted(self, bound: int) -> tuple[IntArray, "Ragged"]:
        """Return the distinct values, all in range(bound), and the rows renumbered without gaps."""
        distinct, values = compact(self.values, bound)
        return distinct, Ragged(values, self.width, self.starts)

    def totals(self, numbers: NDArray[Any]) -> NDArray[Any]:
        """Return each row's sum of numbers[v] over its values v. No row may be empty."""
        return np.add.reduceat(numbers.take(self.values, axis=0), self.offsets[:-1])

    def tolist(self) -> list[list[int]]:
        if self.width:
            return cast(list[list[int]], self.matrix.tolist())
        return list(split_at(self.values.tolist(), self.offsets))
