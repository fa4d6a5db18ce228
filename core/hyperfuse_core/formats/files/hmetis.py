"""hMETIS: a header of counts, a line for each hyperedge, and perhaps a line for each vertex's weight."""

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.numbered import from_number_lines, weight_records
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.text.number_lines import number_lines
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.tokens import Lines
from hyperfuse_core.hypergraph import Hypergraph

_FLAGS = {0: "", 1: " with hyperedge weights", 10: " with vertex weights", 11: " with both kinds of weight"}


def read_hmetis(source: Source, options: Options) -> Hypergraph:
    """Read the file, which must have exactly the lines that its header declares."""
    lines, values = number_lines(source.text)
    edge_count, vertex_count, flag = _header(lines, values)
    _check_lines(lines, edge_count, vertex_count if flag >= 10 else 0)
    return from_number_lines(
        lines,
        values,
        edge_count=edge_count,
        vertex_count=vertex_count,
        base=1,
        weighted_edges=flag % 10 == 1,
        vertices=weight_records(values[lines.offsets[edge_count + 1] :]),
        description=f"hMETIS{_FLAGS[flag]}",
    )


def _header(lines: Lines, values: IntArray) -> tuple[int, int, int]:
    header = values[: lines.offsets[1]].tolist()
    if len(header) == 2:
        header.append(0)
    if len(header) != 3 or header[2] not in _FLAGS:
        raise InputError(
            f"Line {lines.numbers[0]} must be the hMETIS header: the number of hyperedges,"
            " the number of vertices, and perhaps 1, 10 or 11 for weights."
        )
    return header[0], header[1], header[2]


def _check_lines(lines: Lines, edge_count: int, weight_count: int) -> None:
    promised = f"{edge_count:,} hyperedges" + (
        f" and {weight_count:,} vertex weights" if weight_count else ""
    )
    expected = 1 + edge_count + weight_count
    if len(lines.numbers) < expected:
        raise InputError(
            f"It ends at line {lines.numbers[-1]}, {expected - len(lines.numbers):,} short of the"
            f" {promised} that its header declares."
        )
    if len(lines.numbers) > expected:
        raise InputError(f"Line {lines.numbers[expected]} is past the {promised} that the header declares.")
    for line in lines.numbers[1 + edge_count :][np.diff(lines.offsets[1 + edge_count :]) > 1][:1]:
        raise InputError(f"Line {line} must be one vertex weight, as the header declares {promised}.")


FORMATS = [
    Format(name="hmetis", title="hMETIS", read=read_hmetis, extensions=(".hgr", ".hmetis"), loose=True)
]
