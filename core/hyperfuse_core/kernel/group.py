"""Group the vertices that a kernel vector cannot tell apart."""

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.hashing import next_slot, scramble, slot_of
from hyperfuse_core.kernel.jit import AHEAD, compiled, inlined, prefetch


def group(words: IntArray, component: IntArray) -> IntArray:
    """Return, for each vertex, the first one in its component that has the same column of `words`."""
    leaders = np.empty(len(component), np.int32)
    _find_leaders(words, component, leaders, np.zeros(2 * len(component) + 1, np.int32))
    return leaders


@compiled
def _find_leaders(words: IntArray, component: IntArray, leaders: IntArray, table: IntArray) -> None:
    last, vertex_mask = len(component) - 1, 0
    while vertex_mask <= last:
        vertex_mask = 2 * vertex_mask + 1
    # Invariant: the table holds each leader before `vertex`, plus one, under as much of its hash as fits.
    for vertex in range(len(component)):
        prefetch(table, slot_of(_hash(words, component, min(vertex + 2 * AHEAD, last)), len(table)))
        bits = _hash(words, component, vertex)
        slot, tag = slot_of(bits, len(table)), np.int64(bits & np.uint64(0x7FFFFFFF)) & ~vertex_mask
        leader = vertex
        while table[slot]:
            other = (table[slot] ^ tag) - 1
            if other < vertex_mask:
                differences = np.int64(component[other] ^ component[vertex])
                for word in range(len(words)):
                    differences |= words[word, other] ^ words[word, vertex]
                if not differences:
                    leader = other
                    break
            slot = next_slot(slot, len(table))
        table[slot], leaders[vertex] = tag | (leader + 1), leader


@inlined
def _hash(words: IntArray, component: IntArray, vertex: int) -> np.uint64:
    return scramble(words[0, vertex] + (np.int64(component[vertex]) << 32))
