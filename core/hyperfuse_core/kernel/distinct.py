"""Find the distinct multisets among rows: the edges of a quotient."""

import numpy as np

from hyperfuse_core.arrays import IntArray, Ragged
from hyperfuse_core.kernel.hashing import scramble, table_size
from hyperfuse_core.kernel.jit import compiled
from hyperfuse_core.kernel.rows import row_count, sort_rows, span


def distinct_edges(rows: Ragged, image: IntArray) -> tuple[Ragged, IntArray]:
    """Map each vertex to its `image`. Return the distinct edges, each sorted, and which each row became."""
    if isinstance(rows, np.ndarray):  # SHIM
        found, became = distinct_edges(Ragged.of(rows), image)
        return found.matrix, became
    mapped = rows.mapped(image)
    sort_rows(mapped)
    firsts, became = _number_distinct(mapped)
    return mapped if len(firsts) == len(became) else mapped.take(firsts), became


@compiled
def _number_distinct(rows: Ragged) -> tuple[IntArray, IntArray]:
    """Return the first of each set of equal rows, and for each row the number of its set."""
    edge_count, members = row_count(rows), rows.values
    firsts, became = np.empty(edge_count, np.int32), np.empty(edge_count, np.int32)
    table = np.zeros(table_size(edge_count), np.int32)  # a first row's number plus one
    mask, count = len(table) - 1, 0
    # Invariant: firsts[:count] are the distinct rows before `edge`, and each is in the table.
    for edge in range(edge_count):
        start, stop = span(rows, edge)
        total = np.uint64(0)
        for at in range(start, stop):
            total += scramble(members[at])
        slot = np.int64(total) & mask
        while table[slot]:
            here, (there, end) = start, span(rows, table[slot] - 1)
            if end - there == stop - start:
                while here < stop and members[here] == members[there]:
                    here, there = here + 1, there + 1
                if here == stop:
                    break
            slot = (slot + 1) & mask
        if table[slot]:
            became[edge] = became[table[slot] - 1]
        else:
            table[slot], firsts[count], became[edge] = edge + 1, edge, count
            count += 1
    return firsts[:count], became
