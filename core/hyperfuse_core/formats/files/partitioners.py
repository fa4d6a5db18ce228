"""hMETIS and PaToH: a header of counts, a line of vertex numbers for each hyperedge, and perhaps weights."""

import re

import numpy as np

from hyperfuse_core.arrays import IntArray, offsets_of
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.builder import Records, assembled, numbered_ids
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.text.number_lines import number_lines
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.tokens import Lines
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.messages import option

# The kinds of weight, as PaToH numbers them, and hMETIS's flag for each.
_SCHEMES = ("", " with vertex weights", " with hyperedge weights", " with both kinds of weight")
_HMETIS_FLAGS = (0, 10, 1, 11)
_PATOH_HEADER = re.compile(
    r"(?:\s*+%.*+)*+\s*+[01][ \t]+\d+[ \t]+(\d{1,9})[ \t]+(\d{1,9})(?:[ \t]+[0-3](?:[ \t]+\d+)?)?[ \t]*\n"
)


@reads("hmetis", "hMETIS", ".hgr", ".hmetis", loose=True)
def read_hmetis(source: Source) -> Hypergraph:
    """Read the file, which must have exactly the lines that its header declares."""
    lines, values = number_lines(source.text)
    header = values[: lines.offsets[1]].tolist()
    header += [0] * (len(header) == 2)
    if len(header) != 3 or header[2] not in _HMETIS_FLAGS:
        raise InputError(
            f"Line {lines.numbers[0]} must be the hMETIS header: the number of hyperedges,"
            " the number of vertices, and perhaps 1, 10 or 11 for weights."
        )
    edge_count, vertex_count, scheme = header[0], header[1], _HMETIS_FLAGS.index(header[2])
    promised = f"{edge_count:,} hyperedges" + f" and {vertex_count:,} vertex weights" * (scheme % 2)
    expected = 1 + edge_count + vertex_count * (scheme % 2)
    if len(lines.numbers) < expected:
        raise InputError(
            f"It ends at line {lines.numbers[-1]}, {expected - len(lines.numbers):,} short of the"
            f" {promised} that its header declares."
        )
    if len(lines.numbers) > expected:
        raise InputError(f"Line {lines.numbers[expected]} is past the {promised} that the header declares.")
    for line in lines.numbers[1 + edge_count :][np.diff(lines.offsets[1 + edge_count :]) > 1][:1]:
        raise InputError(f"Line {line} must be one vertex weight, as the header declares {promised}.")
    return _hypergraph("hMETIS", lines, values, edge_count, range(1, vertex_count + 1), scheme)


def _resembles_patoh(source: Source) -> bool:
    """Return whether the first line is a header whose counts of nets and pins the next lines bear out."""
    header = _PATOH_HEADER.match(source.head)
    if header is None:
        return False
    nets, pins = map(int, header.groups())
    lines = [line for line in source.text[header.end() :].split("\n") if line.strip()[:1] not in ("", "%")]
    return 1 < nets <= len(lines) and sum(len(line.split()) for line in lines[:nets]) in (pins, pins + nets)


@reads("patoh", "PaToH", ".patoh", ".u", resembles=_resembles_patoh)
def read_patoh(source: Source) -> Hypergraph:
    """Read the file, which must have exactly the nets, pins and weights that its header declares."""
    lines, values = number_lines(source.text)
    header, line = values[: lines.offsets[1]].tolist(), lines.numbers[0]
    if len(header) in (4, 5):
        header += [0, 1][len(header) - 4 :]
    if len(header) != 6 or header[0] > 1 or header[4] > 3 or (header[5] == 0 and header[4] % 2):
        raise InputError(
            f"Line {line} must be the PaToH header: the index base (0 or 1), the numbers of cells, nets and"
            " pins, and perhaps the weight scheme (0 to 3) and the number of weights for each cell."
        )
    base, vertex_count, edge_count, pin_count, scheme, constraints = header
    if len(lines.numbers) <= edge_count:
        raise InputError(f"It ends at line {lines.numbers[-1]}, short of the {edge_count:,} nets declared.")
    end, expected = int(lines.offsets[edge_count + 1]), vertex_count * constraints * (scheme % 2)
    if (found := end - lines.offsets[1] - edge_count * (scheme >= 2)) != pin_count:
        raise InputError(
            f"Line {line} declares {pin_count:,} pins, but the nets have {found:,}."
            f" If it is no PaToH header, give {option('format', 'edgelist')}."
        )
    if len(values) > end + expected:
        raise InputError(f"Line {lines.line_of(end + expected)} is past all that the header declares.")
    if len(values) < end + expected:
        raise InputError(f"It ends at line {lines.numbers[-1]}, short of the {expected:,} weights declared.")
    return _hypergraph("PaToH", lines, values, edge_count, range(base, base + vertex_count), scheme)


def _hypergraph(
    title: str, lines: Lines, values: IntArray, edge_count: int, vertices: range, scheme: int
) -> Hypergraph:
    """Return the hyperedges on the lines below the header. What follows them is the vertices' weights."""
    offsets, weighted = lines.offsets[1 : edge_count + 2], scheme >= 2
    numbers = values[offsets[0] : offsets[-1]]
    is_member = np.ones(len(numbers), np.bool_)
    is_member[offsets[:-1] - offsets[0]] = not weighted
    for at in np.flatnonzero(is_member & ((numbers < vertices.start) | (numbers >= vertices.stop)))[:1]:
        raise InputError(
            f"Line {lines.line_of(offsets[0] + at)} has the vertex {numbers[at]},"
            f" but the header numbers vertices from {vertices.start} to {vertices.stop - 1}."
        )
    return assembled(
        title + _SCHEMES[scheme],
        numbered_ids(len(vertices), len(values), lines.numbers[0], base=vertices.start),
        (offsets_of(np.diff(offsets) - weighted), numbers.astype(np.int32)[is_member] - vertices.start),
        place=lambda edge: f"Line {lines.numbers[edge + 1]}",
        vertices=_weights(values[offsets[-1] :], len(vertices)),
        edges=_weights(values[offsets[:-1]], edge_count) if weighted else {},
    )


def _weights(weights: IntArray, count: int) -> Records:
    """Return the records of `count` things, which have no weight, one each, or several each."""
    if len(weights) > count:
        rows = weights.reshape(count, -1).tolist()
        return {at: Record(attrs={"weights": row}) for at, row in enumerate(rows)}
    return {at: Record(weight=weight) for at, weight in enumerate(weights.tolist())}
