"""hMETIS: a header of counts, a line for each hyperedge, and perhaps a line for each vertex's weight."""

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import IntArray, offsets_of
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.tokens import Tokens, tokenize, without_comments
from hyperfuse_core.hypergraph import Annotations, Hypergraph, Reading, Record

_FLAGS = {0: "", 1: " with hyperedge weights", 10: " with vertex weights", 11: " with both kinds of weight"}


def read_hmetis(source: Source, options: Options) -> Hypergraph:
    tokens = tokenize(without_comments(source.text, "%#")[0])
    values = tokens.integers()
    edge_count, vertex_count, flag = _header(tokens, values)
    weighted_edges, weighted_vertices = flag % 10 == 1, flag >= 10
    _check_lines(tokens, edge_count, vertex_count if weighted_vertices else 0)
    offsets = tokens.offsets[1 : edge_count + 2]
    positions = np.arange(offsets[0], offsets[-1])
    if weighted_edges:
        positions = np.delete(positions, offsets[:-1] - offsets[0])
    members = values[positions]
    for position in positions[(members < 1) | (members > vertex_count)][:1].tolist():
        raise InputError(
            f"Line {tokens.line_of(position)} has the vertex {values[position]},"
            f" but the header numbers vertices from 1 to {vertex_count}."
        )
    if vertex_count > len(values) + limits.MAX_UNLISTED_VERTICES:
        raise InputError(
            f"Line {tokens.numbers[0]} declares {vertex_count:,} vertices. The limit on those that no other"
            f" line mentions is {limits.MAX_UNLISTED_VERTICES:,}."
        )
    hypergraph = Hypergraph(
        vertex_ids=list(map(str, range(1, vertex_count + 1))),
        edge_ids=range(edge_count),
        offsets=offsets_of(np.diff(offsets) - weighted_edges),
        members=(members - 1).astype(np.int32),
        automatic_edge_ids=True,
        annotations=Annotations(
            vertices=_weights(values[offsets[-1] :]),
            edges=_weights(values[offsets[:-1]]) if weighted_edges else {},
        ),
        reading=Reading(f"hMETIS{_FLAGS[flag]}"),
    )
    limits.check_storable(hypergraph, lambda edge: f"Line {tokens.numbers[edge + 1]}")
    return hypergraph


def _header(tokens: Tokens, values: IntArray) -> tuple[int, int, int]:
    if not len(values):
        raise InputError("There is nothing to frame: every line is blank or a comment.")
    header = values[: tokens.offsets[1]].tolist()
    if len(header) == 2:
        header.append(0)
    if len(header) != 3 or header[2] not in _FLAGS:
        raise InputError(
            f"Line {tokens.numbers[0]} must be the hMETIS header: the number of hyperedges,"
            " the number of vertices, and perhaps 1, 10 or 11 for weights."
        )
    return header[0], header[1], header[2]


def _check_lines(tokens: Tokens, edge_count: int, weight_count: int) -> None:
    promised = f"{edge_count:,} hyperedges" + (
        f" and {weight_count:,} vertex weights" if weight_count else ""
    )
    expected = 1 + edge_count + weight_count
    if len(tokens.numbers) < expected:
        raise InputError(
            f"It ends at line {tokens.numbers[-1]}, {expected - len(tokens.numbers):,} short of the"
            f" {promised} that its header declares."
        )
    if len(tokens.numbers) > expected:
        raise InputError(f"Line {tokens.numbers[expected]} is past the {promised} that the header declares.")
    for line in tokens.numbers[1 + edge_count :][np.diff(tokens.offsets[1 + edge_count :]) > 1][:1]:
        raise InputError(f"Line {line} must be one vertex weight, as the header declares {promised}.")


def _weights(values: IntArray) -> dict[int, Record]:
    return {at: Record(weight=weight) for at, weight in enumerate(values.tolist())}


FORMATS = [Format(name="hmetis", title="hMETIS", read=read_hmetis, extensions=(".hgr", ".hmetis"))]
