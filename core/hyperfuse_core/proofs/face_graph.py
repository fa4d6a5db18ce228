"""Shortest paths between vertices through the faces that they complete.

SciPy's searches visit the whole graph. One proof may need thousands of short paths, so these searches start
from both ends and touch only what they reach.
"""

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.jit import compiled

_END = -1


class FaceGraph:
    """A graph whose link i joins the vertex `members[i]` to the face `faces[i]`, if that is 0 or more."""

    def __init__(self, members: IntArray, faces: IntArray, vertex_count: int) -> None:
        self._lists = _arc_lists(members, faces, vertex_count)
        node_count = len(self._lists[0])
        self._scratch = (
            np.zeros(node_count, np.int8),
            np.empty(node_count, np.int32),
            np.empty((2, node_count), np.int32),
        )

    def path(self, start: int, end: int) -> IntArray:
        """Return, in order, the links of a shortest path between two different, connected vertices."""
        return _search(start, end, *self._lists, *self._scratch) // 2


@compiled
def _arc_lists(members: IntArray, faces: IntArray, vertex_count: int) -> tuple[IntArray, IntArray, IntArray]:
    """Return each node's first arc, each arc's next, and each arc's target. Link i is arcs 2i and 2i + 1."""
    first = np.full(vertex_count + faces.max() + 1, _END, np.int32)
    following, target = np.empty(2 * len(members), np.int32), np.empty(2 * len(members), np.int32)
    for link in range(len(members) - 1, -1, -1):
        if faces[link] >= 0:
            vertex, face, arc = members[link], vertex_count + faces[link], 2 * link
            target[arc], following[arc], first[vertex] = face, first[vertex], arc
            target[arc + 1], following[arc + 1], first[face] = vertex, first[face], arc + 1
    return first, following, target


@compiled
def _search(
    start: int,
    end: int,
    first: IntArray,
    following: IntArray,
    target: IntArray,
    seen_by: IntArray,
    reached_by: IntArray,
    queues: IntArray,
) -> IntArray:
    """Return the arcs of a shortest path. `seen_by` holds a node's side plus one, and is 0 between calls."""
    heads, tails = np.zeros(2, np.int64), np.ones(2, np.int64)
    queues[0, 0], queues[1, 0], seen_by[start], seen_by[end] = start, end, 1, 2
    bridge, levels = _END, 0
    # Invariant: each side has seen all nodes within some distance of its end, and no node is seen by both.
    while bridge == _END:
        side = int(tails[1] - heads[1] < tails[0] - heads[0])
        level_end, levels = tails[side], levels + 1
        while heads[side] < level_end and bridge == _END:
            arc = first[queues[side, heads[side]]]
            heads[side] += 1
            while arc != _END and bridge == _END:
                node = target[arc]
                if not seen_by[node]:
                    seen_by[node], reached_by[node], queues[side, tails[side]] = side + 1, arc, node
                    tails[side] += 1
                elif seen_by[node] != side + 1:
                    bridge = arc ^ side
                arc = following[arc]
    for side in range(2):
        for at in range(tails[side]):
            seen_by[queues[side, at]] = 0

    arcs = np.empty(2 * levels + 1, np.int64)
    low = high = levels
    arcs[low] = bridge
    while target[arcs[low] ^ 1] != start:
        arcs[low - 1], low = reached_by[target[arcs[low] ^ 1]], low - 1
    while target[arcs[high]] != end:
        arcs[high + 1], high = reached_by[target[arcs[high]]] ^ 1, high + 1
    return arcs[low : high + 1]
