"""What the formats share whose header counts the vertices and hyperedges, and whose vertices are numbers."""

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import IntArray, offsets_of
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.text.tokens import Lines
from hyperfuse_core.hypergraph import Annotations, Hypergraph, Reading, Record


def numbered_ids(count: int, listed: int, line: int, noun: str = "vertices", base: int = 1) -> list[str]:
    """Return the ids of `count` things that a header declares, in a file that lists at most `listed`."""
    if count > listed + limits.MAX_UNLISTED_VERTICES:
        raise InputError(
            f"Line {line} declares {count:,} {noun}. The limit on those that no other line mentions is"
            f" {limits.MAX_UNLISTED_VERTICES:,}."
        )
    return list(map(str, range(base, base + count)))


def from_number_lines(
    lines: Lines,
    values: IntArray,
    *,
    edge_count: int,
    vertex_count: int,
    base: int,
    weighted_edges: bool,
    vertices: dict[int, Record],
    description: str,
) -> Hypergraph:
    """Return the hypergraph on the `edge_count` lines below the header. A weight starts its line."""
    offsets = lines.offsets[1 : edge_count + 2]
    listed, is_member = values[offsets[0] : offsets[-1]], np.ones(offsets[-1] - offsets[0], np.bool_)
    if weighted_edges:
        is_member[offsets[:-1] - offsets[0]] = False
    for at in np.flatnonzero(is_member & ((listed < base) | (listed >= vertex_count + base)))[:1].tolist():
        raise InputError(
            f"Line {lines.line_of(offsets[0] + at)} has the vertex {listed[at]},"
            f" but the header numbers vertices from {base} to {vertex_count - 1 + base}."
        )
    hypergraph = Hypergraph(
        vertex_ids=numbered_ids(vertex_count, len(values), lines.numbers[0], base=base),
        edge_ids=range(edge_count),
        offsets=offsets_of(np.diff(offsets) - weighted_edges),
        members=listed.astype(np.int32)[is_member] - base,
        automatic_edge_ids=True,
        annotations=Annotations(
            vertices=vertices, edges=weight_records(values[offsets[:-1]]) if weighted_edges else {}
        ),
        reading=Reading(description),
    )
    limits.check_storable(hypergraph, lambda edge: f"Line {lines.numbers[edge + 1]}")
    return hypergraph


def weight_records(weights: IntArray) -> dict[int, Record]:
    """Return a record for each weight, by its position."""
    return {at: Record(weight=weight) for at, weight in enumerate(weights.tolist())}
