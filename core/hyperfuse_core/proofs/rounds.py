"""Fold in whole rounds. Unlike the kernel's folding, this records when each fold first became possible.

A face is an edge with one member left out. Vertices that complete the same face fold together, so a chain
of folds is a path in the graph that joins each vertex to the faces that it completes.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.kernel.components import find_root
from hyperfuse_core.kernel.distinct import distinct_edges
from hyperfuse_core.kernel.hashing import scramble, table_size
from hyperfuse_core.kernel.jit import compiled, inlined
from hyperfuse_core.kernel.rows import row_count, span
from hyperfuse_core.proofs.face_graph import FaceGraph

_FIRST, _LAST, _LENGTH = range(3)
_NONE = -1


@dataclass(frozen=True, eq=False)
class Round:
    """The quotient of a component by all earlier rounds of folding, and the folds that it allows."""

    rows: Ragged  # distinct and sorted
    vertex_count: int
    originals: Ragged  # the component's own rows
    # The originals that became a row are a run of the list `following`. Later rounds only join runs.
    runs: IntArray
    following: IntArray

    @classmethod
    def first(cls, rows: Ragged, vertex_count: int) -> "Round":
        runs = np.ones((rows.row_count, 3), np.int32)
        runs[:, _FIRST] = runs[:, _LAST] = np.arange(rows.row_count)
        unsorted = cls(rows, vertex_count, rows, runs, np.empty(rows.row_count, np.int32))
        return unsorted._quotient(np.arange(vertex_count, dtype=np.int32))

    @cached_property
    def image(self) -> IntArray:
        """Each vertex's number in the next round."""
        return _fold_once(self.rows.values, self._faces, self.vertex_count)

    @property
    def folds(self) -> bool:
        """Whether any two vertices fold in this round."""
        return int(self.image.max()) + 1 < self.vertex_count

    def next(self) -> "Round":
        return self._quotient(self.image)

    def chain(self, start: int, end: int) -> list[tuple[int, int]]:
        """Return a shortest chain of folds between two vertices with one image: the two rows of each."""
        rows = self._owners[self._graph.path(start, end)].tolist()
        return list(zip(rows[::2], rows[1::2], strict=True))

    def original_count(self, row: int) -> int:
        return int(self.runs[row, _LENGTH])

    def original(self, row: int, wanted: list[int]) -> int:
        """Return the original edge that holds most of the wanted vertices, among those that became `row`."""
        first, _, length = self.runs[row].tolist()
        if length == 1:
            return int(first)
        return _best_original(self.originals, self.following, first, length, np.array(wanted, np.int32))

    @cached_property
    def _owners(self) -> IntArray:
        return self.rows.owners

    @cached_property
    def _faces(self) -> IntArray:
        return _shared_faces(self.rows, self.rows.owners)

    @cached_property
    def _graph(self) -> FaceGraph:
        return FaceGraph(self.rows.values, self._faces, self.vertex_count)

    def _quotient(self, image: IntArray) -> "Round":
        rows, became = distinct_edges(self.rows, image)
        runs = _join_runs(self.runs, self.following, became, rows.row_count)
        trimmed = rows._replace(values=rows.values.copy())  # a view would keep the larger array alive
        return Round(trimmed, int(image.max()) + 1, self.originals, runs, self.following)


@compiled
def _shared_faces(rows: Ragged, owners: IntArray) -> IntArray:
    """For each membership, number the face that it completes, or give _NONE if no other completes it."""
    members = rows.values
    faces, hashes = np.full(len(members), _NONE, np.int32), np.empty(len(members), np.int32)
    table = np.zeros(table_size(len(members)), np.int32)  # the first membership to complete a face, plus one
    mask, face_count = len(table) - 1, 0
    for edge in range(row_count(rows)):
        start, stop = span(rows, edge)
        total = np.uint64(0)
        for at in range(start, stop):
            total += scramble(members[at])
        for at in range(start, stop):
            hashes[at] = (total - scramble(members[at])) >> np.uint64(33)
    for at in range(len(members)):
        if at and owners[at] == owners[at - 1] and members[at] == members[at - 1]:
            continue
        slot = hashes[at] & mask
        while table[slot]:
            other = table[slot] - 1
            if hashes[other] == hashes[at] and _same_face(rows, owners, at, other):
                if faces[other] == _NONE:
                    faces[other], face_count = face_count, face_count + 1
                faces[at] = faces[other]
                break
            slot = (slot + 1) & mask
        else:
            table[slot] = at + 1
    return faces


@inlined
def _same_face(rows: Ragged, owners: IntArray, one: int, other: int) -> bool:
    """Return whether the rows of two memberships are equal once those memberships are left out."""
    left, left_stop = span(rows, owners[one])
    right, right_stop = span(rows, owners[other])
    size = left_stop - left
    if right_stop - right != size:
        return False
    for _ in range(size - 1):
        left, right = left + (left == one), right + (right == other)
        if rows.values[left] != rows.values[right]:
            return False
        left, right = left + 1, right + 1
    return True


@compiled
def _fold_once(members: IntArray, faces: IntArray, vertex_count: int) -> IntArray:
    """Number the classes of vertices that shared faces connect, in the order of their first vertices."""
    parent = np.arange(vertex_count, dtype=np.int32)
    completed_by = np.full(faces.max() + 1, _NONE, np.int32)
    for at in range(len(members)):
        if faces[at] != _NONE:
            if completed_by[faces[at]] == _NONE:
                completed_by[faces[at]] = members[at]
            one, other = find_root(parent, members[at]), find_root(parent, completed_by[faces[at]])
            parent[max(one, other)] = min(one, other)
    image, count = np.empty(vertex_count, np.int32), 0
    for vertex in range(vertex_count):
        if parent[vertex] == vertex:
            image[vertex], count = count, count + 1
        else:
            image[vertex] = image[parent[vertex]]
    return image


@compiled
def _join_runs(runs: IntArray, following: IntArray, became: IntArray, count: int) -> IntArray:
    """Link the runs of rows that became one row, and return the `count` new runs."""
    joined = np.zeros((count, 3), np.int32)
    for row in range(len(runs)):
        target = became[row]
        if joined[target, _LENGTH]:
            following[joined[target, _LAST]] = runs[row, _FIRST]
        else:
            joined[target, _FIRST] = runs[row, _FIRST]
        joined[target, _LAST] = runs[row, _LAST]
        joined[target, _LENGTH] += runs[row, _LENGTH]
    return joined


@compiled
def _best_original(rows: Ragged, following: IntArray, edge: int, length: int, wanted: IntArray) -> int:
    best, most = edge, 0
    for _ in range(length):
        held, (start, stop) = 0, span(rows, edge)
        for vertex in wanted:
            found = False
            for at in range(start, stop):
                found |= rows.values[at] == vertex
            held += found
        if held > most:
            best, most = edge, held
        edge = following[edge]
    return best
