"""Fold: two edges of one size that differ in one vertex force those two vertices to fuse."""

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.kernel.hashing import scramble, table_size
from hyperfuse_core.kernel.jit import compiled, inlined
from hyperfuse_core.kernel.rows import row_count, sort_span, span

_NEW, _FILED, _STALE, _FOLDED = range(4)
_NONE = -1

# Each fold inside a large edge makes it stale, which could cost the square of its size. Folding is only a
# shortcut, so it stops after this many visits an edge, and elimination finds the rest.
_VISITS_PER_EDGE = 32


def fold(rows, vertex_count):  # SHIM
    if isinstance(rows, np.ndarray):
        roots, kept = _fold(Ragged.of(rows), vertex_count)
        return roots, np.sort(roots[rows[kept]], axis=1)
    return _fold(rows, vertex_count)


@compiled
def _fold(rows: Ragged, vertex_count: int) -> tuple[IntArray, IntArray]:
    """Fold again and again. Return each vertex's root, and the edges that did not become duplicates.

    A root is the vertex that stands for all that fold onto it.
    An edge is filed under each of its faces, the multisets with one member left out. An edge that finds
    another under one of its own faces folds onto it, and is then a duplicate.
    """
    edge_count, members = row_count(rows), rows.values
    parent = np.empty(vertex_count, np.int32)
    lists = np.empty((vertex_count, 2), np.int32)  # a root's list of memberships: its first, its length
    for vertex in range(vertex_count):
        parent[vertex], lists[vertex, 0], lists[vertex, 1] = vertex, _NONE, 0
    links = np.empty((len(members), 2), np.int32)  # for a membership: the next in its list, its edge
    current = np.empty(len(members), np.int32)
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
        start, stop = span(rows, edge)
        for at in range(start, stop):
            current[at] = find_root(parent, members[at])
            total += scramble(current[at])
        sort_span(current, start, stop)

        loser, winner = _fold_of(rows, current, start, stop, total, faces, state)
        if loser == _NONE:
            if 2 * (face_count + stop - start) > len(faces):
                faces, face_count = _without_stale_faces(faces, state, stop - start)
            for at in range(start, stop):
                root = current[at]
                if at > start and root == current[at - 1]:
                    continue
                face_count += 1
                _file(faces, _face_hash(total, root), edge + 1)
                if state[edge] == _NEW:
                    links[at, 0], links[at, 1] = lists[root, 0], edge
                    lists[root, 0] = at
                    lists[root, 1] += 1
            state[edge] = _FILED
            continue

        state[edge] = _FOLDED
        if loser != winner:
            if lists[loser, 1] > lists[winner, 1]:
                loser, winner = winner, loser
            parent[loser] = winner
            membership = lists[loser, 0]
            while membership != _NONE:
                after, holder = links[membership, 0], links[membership, 1]
                if state[holder] == _FILED:
                    state[holder], stale[added] = _STALE, holder
                    added = 0 if added == edge_count else added + 1
                if state[holder] != _FOLDED:
                    links[membership, 0], lists[winner, 0] = lists[winner, 0], membership
                membership = after
            lists[winner, 1] += lists[loser, 1]

    for vertex in range(vertex_count):
        parent[vertex] = find_root(parent, vertex)
    kept, kept_count = np.empty(edge_count, np.int32), 0
    for edge in range(edge_count):
        kept[kept_count] = edge
        kept_count += state[edge] != _FOLDED
    return parent, kept[:kept_count]


@inlined
def find_root(parent: IntArray, vertex: int) -> int:
    """Return the root of a vertex in a union-find forest, halving the path to it."""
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
    rows: Ragged, current: IntArray, start: int, stop: int, total: np.uint64, faces: IntArray, state: IntArray
) -> tuple[int, int]:
    """Find a filed edge that shares a face with current[start:stop], and return the roots that differ.

    The two roots are equal for a duplicate, and _NONE if there is no such edge.
    """
    mask = len(faces) - 1
    ours = theirs = _NONE
    at = start
    while at < stop and ours == _NONE:
        face = _face_hash(total, current[at])
        slot = face & mask
        repeated = at > start and current[at] == current[at - 1]
        while not repeated and faces[slot, 1] and ours == _NONE:
            if faces[slot, 0] == face and state[faces[slot, 1] - 1] == _FILED:
                other, other_stop = span(rows, faces[slot, 1] - 1)
                if other_stop - other == stop - start:
                    ours, theirs = _difference(current, start, other, stop - start)
            slot = (slot + 1) & mask
        at += 1
    return ours, theirs


@inlined
def _difference(current: IntArray, start: int, other: int, size: int) -> tuple[int, int]:
    """Return the member that each of two sorted rows has and the other lacks, or _NONE if there are more."""
    ours = theirs = current[start]
    here = there = shared = 0
    while here < size or there < size:
        if there == size or (here < size and current[start + here] < current[other + there]):
            ours, here = current[start + here], here + 1
        elif here == size or current[start + here] > current[other + there]:
            theirs, there = current[other + there], there + 1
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
    """Return a new table that holds the filed edges' faces and has room to grow, and their number."""
    count = 0
    for slot in range(len(faces)):
        holder = faces[slot, 1]
        faces[count, 0], faces[count, 1] = faces[slot, 0], holder
        count += (holder > 0) & (state[holder - 1] == _FILED)
    fresh = np.zeros((table_size(max(2 * count, min(len(state), 2**15)) + room), 2), np.int32)
    for slot in range(count):
        _file(fresh, faces[slot, 0], faces[slot, 1])
    return fresh, count
