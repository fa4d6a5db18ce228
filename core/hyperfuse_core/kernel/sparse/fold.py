"""Fold: two edges that differ in one vertex force those two vertices to fuse. Repeat on the quotient."""

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.distinct import sort_row
from hyperfuse_core.kernel.hashing import scramble, table_size
from hyperfuse_core.kernel.jit import compiled, inlined

_NEW, _FILED, _STALE, _FOLDED = range(4)
_NONE = -1

# Each fold inside a large edge makes it stale, which could cost the square of its size. Folding is only a
# shortcut, so it stops after this many visits an edge, and elimination finds the rest.
_VISITS_PER_EDGE = 32


@compiled
def fold(rows: IntArray, vertex_count: int) -> tuple[IntArray, IntArray]:
    """Each vertex's root, the one that stands for all that fold onto it; and the edges of the quotient.

    An edge is filed under each of its faces, the multisets with one member left out. An edge that finds
    another under one of its own faces folds onto it, and is then a duplicate.
    """
    edge_count, size = rows.shape
    parent = np.empty(vertex_count, np.int32)
    members = np.empty((vertex_count, 2), np.int32)  # a root's list of memberships: its first, its length
    for vertex in range(vertex_count):
        parent[vertex], members[vertex, 0], members[vertex, 1] = vertex, _NONE, 0
    following = np.empty(edge_count * size, np.int32)
    current = np.empty((edge_count, size), np.int32)
    state = np.zeros(edge_count, np.int8)
    stale = np.empty(edge_count + 1, np.int32)  # a ring, from `taken` to `added`
    faces = np.zeros((16, 2), np.int32)  # a hash table of (the face's hash, its edge plus one)
    taken = added = face_count = 0

    # Invariant: the row in `current` of a _FILED edge holds today's roots, and no two such edges fold.
    for visit in range(_VISITS_PER_EDGE * edge_count):
        if visit < edge_count:
            edge = visit
        elif taken != added:
            edge, taken = stale[taken], 0 if taken == edge_count else taken + 1
        else:
            break
        total = np.uint64(0)
        for position in range(size):
            current[edge, position] = find_root(parent, rows[edge, position])
            total += scramble(current[edge, position])
        sort_row(current, edge)

        loser, winner = _fold_of(current, edge, total, faces, state)
        if loser == _NONE:
            if 2 * (face_count + size) > len(faces):
                faces, face_count = _without_stale_faces(faces, state, size)
            for position in range(size):
                root = current[edge, position]
                if position and root == current[edge, position - 1]:
                    continue
                face_count += 1
                _file(faces, _face_hash(total, root), edge + 1)
                if state[edge] == _NEW:
                    following[edge * size + position] = members[root, 0]
                    members[root, 0] = edge * size + position
                    members[root, 1] += 1
            state[edge] = _FILED
            continue

        state[edge] = _FOLDED
        if loser != winner:
            if members[loser, 1] > members[winner, 1]:
                loser, winner = winner, loser
            parent[loser] = winner
            membership = members[loser, 0]
            while membership != _NONE:
                holder, after = membership // size, following[membership]
                if state[holder] == _FILED:
                    state[holder], stale[added] = _STALE, holder
                    added = 0 if added == edge_count else added + 1
                if state[holder] != _FOLDED:
                    following[membership], members[winner, 0] = members[winner, 0], membership
                membership = after
            members[winner, 1] += members[loser, 1]

    for vertex in range(vertex_count):
        parent[vertex] = find_root(parent, vertex)
    kept = 0
    for edge in range(edge_count):
        if state[edge] != _FOLDED:
            for position in range(size):
                current[kept, position] = parent[rows[edge, position]]
            sort_row(current, kept)
            kept += 1
    return parent, current[:kept]


@inlined
def find_root(parent: IntArray, vertex: int) -> int:
    """The root of a vertex in a union-find forest, halving the path to it."""
    root: int = parent[vertex]
    while parent[root] != root:
        parent[vertex] = parent[root]
        vertex, root = root, parent[root]
    return root


@inlined
def _face_hash(total: np.uint64, left_out: int) -> np.int32:
    return np.int32((total - scramble(left_out)) >> np.uint64(33))


@inlined
def _fold_of(
    current: IntArray, edge: int, total: np.uint64, faces: IntArray, state: IntArray
) -> tuple[int, int]:
    """The two roots in which `edge` differs from a filed edge: equal for a duplicate, _NONE for no fold."""
    mask, size = len(faces) - 1, current.shape[1]
    ours = theirs = _NONE
    position = 0
    while position < size and ours == _NONE:
        face = _face_hash(total, current[edge, position])
        slot = face & mask
        repeated = position > 0 and current[edge, position] == current[edge, position - 1]
        while not repeated and faces[slot, 1] and ours == _NONE:
            if faces[slot, 0] == face and state[faces[slot, 1] - 1] == _FILED:
                ours, theirs = _difference(current, edge, faces[slot, 1] - 1)
            slot = (slot + 1) & mask
        position += 1
    return ours, theirs


@inlined
def _difference(current: IntArray, edge: int, other: int) -> tuple[int, int]:
    """Merge two sorted rows, to confirm that each has at most one member that the other lacks."""
    size = current.shape[1]
    ours = theirs = current[edge, 0]
    here = there = shared = 0
    while here < size or there < size:
        if there == size or (here < size and current[edge, here] < current[other, there]):
            ours, here = current[edge, here], here + 1
        elif here == size or current[edge, here] > current[other, there]:
            theirs, there = current[other, there], there + 1
        else:
            here, there, shared = here + 1, there + 1, shared + 1
    if shared < size - 1:
        ours = theirs = _NONE
    return ours, theirs


@inlined
def _file(faces: IntArray, face: np.int32, holder: int) -> None:
    slot = face & (len(faces) - 1)
    while faces[slot, 1]:
        slot = (slot + 1) & (len(faces) - 1)
    faces[slot, 0], faces[slot, 1] = face, holder


@compiled
def _without_stale_faces(faces: IntArray, state: IntArray, room: int) -> tuple[IntArray, int]:
    """A new table, with room to grow, of the faces of the filed edges; and how many those are."""
    count = 0
    for slot in range(len(faces)):
        holder = faces[slot, 1]
        faces[count, 0], faces[count, 1] = faces[slot, 0], holder
        count += (holder > 0) & (state[holder - 1] == _FILED)
    fresh = np.zeros((table_size(max(2 * count, min(len(state), 2**15)) + room), 2), np.int32)
    for slot in range(count):
        _file(fresh, faces[slot, 0], faces[slot, 1])
    return fresh, count
