"""Group the vertices that a kernel vector cannot tell apart."""

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.hashing import scramble, table_size
from hyperfuse_core.kernel.jit import compiled


@compiled
def group(words: IntArray, component: IntArray, roots: IntArray) -> IntArray:
    """For each vertex, the first one in its component whose root has the same column of `words`."""
    vertex_count = len(component)
    leaders = np.zeros(vertex_count, np.int32)
    table = np.zeros(table_size(vertex_count), np.int32)  # a leader plus one
    mask = len(table) - 1
    for vertex in range(vertex_count):
        root = roots[vertex]
        slot = np.int64(scramble(words[0, root] + component[vertex])) & mask
        while table[slot]:
            other = roots[table[slot] - 1]
            equal = 0
            while equal < len(words) and words[equal, other] == words[equal, root]:
                equal += 1
            if equal == len(words) and component[other] == component[vertex]:
                break
            slot = (slot + 1) & mask
        if not table[slot]:
            table[slot] = vertex + 1
        leaders[vertex] = table[slot] - 1
    return leaders
