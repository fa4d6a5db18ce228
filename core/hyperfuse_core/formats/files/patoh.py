"""PaToH: a header of counts, a line for each net, and perhaps the cells' weights. A net is a hyperedge."""

import re

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.numbered import from_number_lines, weight_records
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.text.number_lines import number_lines
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.messages import option

_SCHEMES = ("", " with vertex weights", " with hyperedge weights", " with both kinds of weight")
_HEADER = re.compile(
    r"(?:\s*+%.*+)*+\s*+[01][ \t]+\d+[ \t]+(\d{1,9})[ \t]+(\d{1,9})(?:[ \t]+[0-3](?:[ \t]+\d+)?)?[ \t]*\n"
)


def read_patoh(source: Source, options: Options) -> Hypergraph:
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
    end = lines.offsets[edge_count + 1]
    if (found := end - lines.offsets[1] - edge_count * (scheme >= 2)) != pin_count:
        raise InputError(
            f"Line {line} declares {pin_count:,} pins, but the nets have {found:,}."
            f" If it is no PaToH header, give {option('format', 'edgelist')}."
        )
    weights, expected = values[end:], vertex_count * constraints * (scheme % 2)
    if len(weights) > expected:
        raise InputError(f"Line {lines.line_of(end + expected)} is past all that the header declares.")
    if len(weights) < expected:
        raise InputError(f"It ends at line {lines.numbers[-1]}, short of the {expected:,} weights declared.")
    if expected and constraints > 1:
        rows = weights.reshape(-1, constraints).tolist()
        vertices = {at: Record(attrs={"weights": row}) for at, row in enumerate(rows)}
    else:
        vertices = weight_records(weights)
    return from_number_lines(
        lines,
        values,
        edge_count=edge_count,
        vertex_count=vertex_count,
        base=base,
        weighted_edges=scheme >= 2,
        vertices=vertices,
        description=f"PaToH{_SCHEMES[scheme]}",
    )


def _resembles(source: Source) -> bool:
    """Return whether the first line is a header whose counts of nets and pins the next lines bear out."""
    header = _HEADER.match(source.head)
    if header is None:
        return False
    nets, pins = map(int, header.groups())
    lines = [line for line in source.text[header.end() :].split("\n") if line.strip()[:1] not in ("", "%")]
    return 1 < nets <= len(lines) and sum(len(line.split()) for line in lines[:nets]) in (pins, pins + nets)


FORMATS = [
    Format(name="patoh", title="PaToH", read=read_patoh, extensions=(".patoh", ".u"), resembles=_resembles)
]
