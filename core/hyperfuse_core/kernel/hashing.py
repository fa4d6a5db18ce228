"""Hashes, and slots in hash tables. A hash only ever proposes a match, which its user then confirms."""

import numpy as np

from hyperfuse_core.kernel.jit import inlined


@inlined
def scramble(value: int | np.uint64) -> np.uint64:
    """Return 64 well-mixed bits. Sums of these hash a multiset."""
    bits = (np.uint64(value) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
    return bits ^ (bits >> np.uint64(32))


@inlined
def slot_of(bits: np.uint64, size: int) -> np.uint64:
    """Return where the search for a hash starts, in a table of any size below 2^32."""
    return ((bits >> np.uint64(32)) * np.uint64(size)) >> np.uint64(32)


@inlined
def next_slot(slot: np.uint64, size: int) -> np.uint64:
    following = slot + np.uint64(1)
    return following if following < np.uint64(size) else np.uint64(0)


@inlined
def table_size(entries: int) -> int:
    """Return a power of two that `entries` fill at most by half."""
    size = 16
    while size < 2 * entries:
        size *= 2
    return size
