"""The .hgf files of SimpleHypergraphs.jl: two counts, and then `vertex=weight` for each member."""

import math
import re

import numpy as np

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import assembled, grouped, numbered_ids
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.text.decoding import line_at
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.spellings import NUMBER
from hyperfuse_core.formats.text.tokens import tokenize
from hyperfuse_core.hypergraph import Hypergraph, Record

_COMMENT = re.compile(r'\s*+(?:""".*?"""\s*+)?+', re.DOTALL)
_HEADER = re.compile(_COMMENT.pattern + r"([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]*\n", re.DOTALL)
_MEMBER = re.compile(rf"([0-9]{{1,18}})=(?:(true|false|NaN|-?Inf)|({NUMBER.pattern})(?://([1-9][0-9]*))?)")


def _resembles(source: Source) -> bool:
    return bool(re.match(_HEADER.pattern + r"\s*[0-9]+=\S", source.head, re.DOTALL))


@reads("hgf", "SimpleHypergraphs' HGF", ".hgf", resembles=_resembles)
def read_hgf(source: Source) -> Hypergraph:
    """Read a hyperedge from each line below the header. A blank line is one with no member."""
    text = source.text
    header, line = _HEADER.match(text), line_at(text, len(text) - len(_COMMENT.sub("", text, 1)))
    if header is None:
        raise InputError(f"Line {line} must be the header: the number of vertices, and that of hyperedges.")
    vertex_count, edge_count = map(int, header.groups())
    tokens = tokenize("\n" * line + text[header.end() :])
    if (last := text.count("\n")) < line + edge_count:
        raise InputError(f"It ends at line {last}, short of the {edge_count:,} hyperedges declared.")
    for past in tokens.numbers[tokens.numbers > line + edge_count][:1]:
        raise InputError(f"Line {past} is past the {edge_count:,} hyperedges that the header declares.")
    vertex_ids = numbered_ids(vertex_count, len(tokens.codes), line)
    vertices, weights = [], {}
    for code, token in enumerate(tokens.distinct):
        member = _MEMBER.fullmatch(token)
        if member is None or not 1 <= int(member[1]) <= vertex_count:
            raise InputError(
                f"Line {tokens.first_line(code)} has {brief(token)} where vertex=weight belongs,"
                f" with a vertex from 1 to {vertex_count}."
            )
        vertices.append(int(member[1]) - 1)
        weight = float(member[2] != "false") if member[2] else float(member[3]) / float(member[4] or 1)
        if weight != 1 and math.isfinite(weight):
            weights[code] = [Record(weight=weight)]
    edges = np.repeat(tokens.numbers - line - 1, np.diff(tokens.offsets))
    members = np.array(vertices, np.int32)[tokens.codes]
    keys = np.sort(edges * vertex_count + members)
    for edge, vertex in (divmod(key, vertex_count) for key in keys[1:][np.diff(keys) == 0][:1].tolist()):
        raise InputError(f"Line {line + 1 + edge} has the vertex {vertex + 1} twice.")
    weighted = np.isin(tokens.codes, list(weights))
    pairs = zip(edges[weighted].tolist(), tokens.codes[weighted].tolist(), strict=True)
    records = {(edge, vertices[code]): weights[code] for edge, code in pairs}
    incidence = grouped(edges, members, edge_count)
    return assembled("SimpleHypergraphs' HGF", vertex_ids, incidence, memberships=records)
