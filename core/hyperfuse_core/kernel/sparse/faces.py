"""A hash table of edges by their faces. A face is an edge with one member left out.

An entry is 32 bits: the edge's number plus one, under as many bits of the face's hash as fit. 0 is empty.
Only the first `size` slots are in use, so that a table with few faces stays in the processor's cache.
"""

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.kernel.hashing import next_slot, scramble, slot_of
from hyperfuse_core.kernel.jit import inlined


@inlined
def face_hash(total: np.uint64, left_out: int) -> np.uint64:
    """Return a face's hash, given the sum of `scramble` over its edge."""
    return total - scramble(left_out)


@inlined
def tag_of(face: np.uint64, edge_mask: int) -> int:
    """Return the bits of a face's hash that its entry keeps."""
    return np.int64(face & np.uint64(0x7FFFFFFF)) & ~edge_mask  # type: ignore[return-value]


@inlined
def file_faces(
    table: IntArray, size: int, edge_mask: int, edge: int, members: IntArray, start: int, stop: int
) -> None:
    """Enter an edge, whose sorted members are members[start:stop], under each of its distinct faces."""
    total = np.uint64(0)
    for at in range(start, stop):
        total += scramble(members[at])
    for at in range(start, stop):
        if at == start or members[at] != members[at - 1]:
            face = face_hash(total, members[at])
            slot = slot_of(face, size)
            while table[slot]:
                slot = next_slot(slot, size)
            table[slot] = tag_of(face, edge_mask) | (edge + 1)


@inlined
def completion(members: IntArray, start: int, stop: int, left_out: int, other: int) -> int:
    """Return the vertex that makes a face into another edge of the same size, or -1 if none does.

    The face is members[start:stop] without the position `left_out`. The other edge starts at `other`. Both
    edges are sorted.
    """
    extra = np.int64(members[left_out])
    for at in range(stop - start):
        extra += members[other + at] - members[start + at]
    passed = differences = 0
    for at in range(stop - start - 1):
        passed |= members[other + at] == extra
        differences |= members[start + at + (start + at >= left_out)] ^ members[other + at + passed]
    return -1 if differences else extra  # type: ignore[return-value]
