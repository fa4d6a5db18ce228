"""Hashes and table sizes. A hash only ever proposes a match: its user confirms it."""

import numpy as np

from hyperfuse_core.kernel.jit import inlined


@inlined
def scramble(value: int | np.uint64) -> np.uint64:
    """64 well-mixed bits. Sums of these hash a multiset."""
    bits = (np.uint64(value) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
    return bits ^ (bits >> np.uint64(32))


@inlined
def table_size(entries: int) -> int:
    """A power of two that `entries` fill at most by half."""
    size = 16
    while size < 2 * entries:
        size *= 2
    return size
