"""Fold: two edges of one size that differ in one vertex force those two vertices to fuse."""

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.kernel.hashing import next_slot, scramble, slot_of
from hyperfuse_core.kernel.jit import AHEAD, compiled, inlined, prefetch
from hyperfuse_core.kernel.rows import row_count, sort_span, span
from hyperfuse_core.kernel.sparse.faces import completion, face_hash, file_faces, tag_of

_NEW, _FILED, _STALE, _FOLDED = range(4)  # the states of an edge
_FIRST, _WEIGHT, _NEXT_VERTEX = range(3)  # the columns of `classes`
_NEXT, _EDGE = range(2)  # the columns of `links`
_NONE = -1

# Each fold inside a large edge makes it stale, which could cost the square of its size. Folding is only a
# shortcut, so it stops after this many visits an edge, and elimination finds the rest.
_VISITS_PER_EDGE = 32
_CACHED_SLOTS = 2**17  # a table of faces that is no larger needs no prefetching


def fold(
    rows: Ragged, vertex_count: int, merges: IntArray | None = None, patience: int = 2**31
) -> tuple[IntArray, IntArray]:
    """Fold again and again. Return each vertex's root, and the edges that did not become duplicates.

    A root is the vertex that stands for all that fold onto it. An edge is filed under each of its faces.
    An edge that finds another under one of its own faces folds onto it, and is then a duplicate.

    `merges`, if given, has room for `vertex_count` rows, and receives one for each vertex that stops being
    a root, in order: that vertex, its new root, and the two edges that differed in just those.
    Folding gives up if it files more than `patience` edges before the first two vertices fold.
    """
    if merges is None:
        merges = np.empty((vertex_count, 4), np.int32)
    memberships = len(rows.values)
    roots, state = np.arange(vertex_count, dtype=np.int32), np.zeros(rows.row_count, np.int8)
    # For a root: the first of its memberships and a weight. For any vertex: the next in its class, in a ring.
    classes = np.empty((vertex_count, 3), np.int32)
    classes[:, _FIRST], classes[:, _WEIGHT], classes[:, _NEXT_VERTEX] = _NONE, 1, roots
    links = np.empty((memberships, 2), np.int32)  # for a membership: the next of its root, and its edge
    table = np.empty(min(4 * memberships + 1, 2**32 - 1), np.int32)
    current = np.empty(memberships, np.int32)  # the rows as roots, each as of its last visit
    stale = np.empty(rows.row_count + 1, np.int32)  # a queue of edges to visit again, in a ring
    _fold(rows, roots, state, classes, links, current, stale, table, merges, patience)
    return roots, np.flatnonzero(state != _FOLDED).astype(np.int32)


@compiled
def _fold(
    rows: Ragged,
    roots: IntArray,
    state: IntArray,
    classes: IntArray,
    links: IntArray,
    current: IntArray,
    stale: IntArray,
    table: IntArray,
    merges: IntArray,
    patience: int,
) -> None:
    edge_count, members = row_count(rows), rows.values
    taken = added = 0  # the two ends of the queue in `stale`
    size = face_count = edge_mask = merge_count = 0
    while edge_mask < edge_count:
        edge_mask = 2 * edge_mask + 1

    # Invariant: the span in `current` of a _FILED edge holds today's roots, and no two such edges fold.
    for visit in range(_VISITS_PER_EDGE * edge_count):
        if visit < edge_count:
            edge = visit
            if size > _CACHED_SLOTS and edge + AHEAD < edge_count:
                _prefetch_edge(rows, edge + AHEAD, roots, classes, table, size)
        elif taken != added:
            edge, taken = stale[taken], 0 if taken == edge_count else taken + 1
        else:
            break
        start, stop = span(rows, edge)
        if stop - start == 1:  # its only face is empty, and would join vertices of different components
            continue
        if 2 * (face_count + stop - start) > size:
            size, face_count = _refile(rows, current, state[:visit], table, edge_mask, stop - start)
        total = np.uint64(0)
        for at in range(start, stop):
            current[at] = roots[np.uint32(members[at])]
            total += scramble(current[at])
        sort_span(current, start, stop)

        # Look for a filed edge with one of our faces. It has `theirs` where we have `ours`.
        ours = theirs = other = _NONE
        for at in range(start, stop):
            if current[at] == ours:
                continue
            ours, face = current[at], face_hash(total, current[at])
            slot, tag = slot_of(face, size), tag_of(face, edge_mask)
            while table[slot] and theirs == _NONE:
                other = (table[slot] ^ tag) - 1
                if other < edge_mask and state[np.uint32(other)] == _FILED:
                    other_start, other_stop = span(rows, other)
                    if other_stop - other_start == stop - start:
                        theirs = completion(current, start, stop, at, other_start)
                slot = next_slot(slot, size)
            if theirs != _NONE:
                break

        if theirs == _NONE:
            file_faces(table, size, edge_mask, edge, current, start, stop)
            face_count += stop - start
            if state[edge] == _NEW:
                for at in range(start, stop):
                    root = np.uint32(current[at])
                    links[at, _NEXT], links[at, _EDGE] = classes[root, _FIRST], edge
                    classes[root, _FIRST] = at
                    classes[root, _WEIGHT] += 1
            state[edge], patience = _FILED, patience - 1
            if patience < 0 and not merge_count:
                break
        else:
            state[edge] = _FOLDED
            if ours != theirs:
                added = _merge(ours, theirs, roots, classes, links, state, stale, added)
                if roots[ours] == ours:
                    ours, theirs, edge, other = theirs, ours, other, edge
                merges[merge_count, 0], merges[merge_count, 1] = ours, theirs
                merges[merge_count, 2], merges[merge_count, 3] = edge, other
                merge_count += 1


@inlined
def _merge(
    loser: int,
    winner: int,
    roots: IntArray,
    classes: IntArray,
    links: IntArray,
    state: IntArray,
    stale: IntArray,
    added: int,
) -> int:
    """Join the lighter class to the heavier, and queue its filed edges as stale. Return the new `added`."""
    if classes[loser, _WEIGHT] > classes[winner, _WEIGHT]:
        loser, winner = winner, loser
    classes[winner, _WEIGHT] += classes[loser, _WEIGHT]
    vertex = loser
    while roots[vertex] == loser:
        roots[vertex], vertex = winner, classes[vertex, _NEXT_VERTEX]
    after_loser, after_winner = classes[loser, _NEXT_VERTEX], classes[winner, _NEXT_VERTEX]
    classes[loser, _NEXT_VERTEX], classes[winner, _NEXT_VERTEX] = after_winner, after_loser

    membership = classes[loser, _FIRST]
    while membership != _NONE:
        after, edge = links[membership, _NEXT], links[membership, _EDGE]
        if state[edge] == _FILED:
            state[edge], stale[added] = _STALE, edge
            added = 0 if added == len(state) else added + 1
        if state[edge] != _FOLDED:
            links[membership, _NEXT], classes[winner, _FIRST] = classes[winner, _FIRST], membership
        membership = after
    return added


@inlined
def _prefetch_edge(
    rows: Ragged, edge: int, roots: IntArray, classes: IntArray, table: IntArray, size: int
) -> None:
    """Start loading what a visit to this edge will read."""
    start, stop = span(rows, edge)
    total = np.uint64(0)
    for at in range(start, stop):
        total += scramble(roots[rows.values[at]])
    for at in range(start, stop):
        root = roots[rows.values[at]]
        prefetch(table, slot_of(face_hash(total, root), size))
        prefetch(classes, root)


@compiled
def _refile(
    rows: Ragged, current: IntArray, state: IntArray, table: IntArray, edge_mask: int, room: int
) -> tuple[int, int]:
    """Refill the table with the filed edges alone, leaving room to grow. Return its size and their faces."""
    face_count = 0
    for edge in range(len(state)):
        start, stop = span(rows, edge)
        face_count += (stop - start) * (state[edge] == _FILED)
    size = min(len(table), max(8 * (face_count + room), row_count(rows) // 4, _CACHED_SLOTS))
    table[:size] = 0
    for edge in range(len(state)):
        if state[edge] == _FILED:
            start, stop = span(rows, edge)
            file_faces(table, size, edge_mask, edge, current, start, stop)
    return size, face_count
