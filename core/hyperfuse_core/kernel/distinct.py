"""Find the distinct multisets among rows: the edges of a quotient."""

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.kernel.hashing import next_slot, scramble, slot_of
from hyperfuse_core.kernel.jit import AHEAD, compiled, prefetch
from hyperfuse_core.kernel.rows import row_count, sort_span, span
from hyperfuse_core.progress import interruptible


@interruptible()
def distinct_edges(rows: Ragged, image: IntArray) -> tuple[Ragged, IntArray]:
    """Map each vertex to its `image`. Return the distinct edges, each sorted, and which each row became."""
    mapped, became = rows.mapped(image), np.empty(rows.row_count, np.int32)
    firsts = _number_distinct(mapped, became, np.zeros(2 * len(became) + 1, np.int32))
    return mapped if len(firsts) == len(became) else mapped.take(firsts), became


@compiled
def _number_distinct(rows: Ragged, became: IntArray, table: IntArray) -> IntArray:
    """Sort each row, and number the distinct ones in `became`. Return the first row of each number."""
    edge_count, members = row_count(rows), rows.values
    hashes, firsts, count = np.empty(edge_count, np.uint32), np.empty(edge_count, np.int32), 0
    for edge in range(edge_count):
        start, stop = span(rows, edge)
        sort_span(members, start, stop)
        total = np.uint64(0)
        for at in range(start, stop):
            total += scramble(members[at])
        hashes[edge] = slot_of(total, len(table))

    # Invariant: firsts[:count] are the distinct rows before `edge`. The table holds each of them plus one.
    for edge in range(edge_count):
        prefetch(table, hashes[min(edge + 2 * AHEAD, edge_count - 1)])
        soon = table[hashes[min(edge + AHEAD, edge_count - 1)]]
        prefetch(members, span(rows, max(soon - 1, 0))[0])
        (start, stop), slot = span(rows, edge), np.uint64(hashes[edge])
        while table[slot]:
            other, other_stop = span(rows, table[slot] - 1)
            if other_stop - other == stop - start:
                differences = 0
                for at in range(stop - start):
                    differences |= members[start + at] ^ members[other + at]
                if not differences:
                    break
            slot = next_slot(slot, len(table))
        if table[slot]:
            became[edge] = became[table[slot] - 1]
        else:
            table[slot], firsts[count], became[edge] = edge + 1, edge, count
            count += 1
    return firsts[:count]
