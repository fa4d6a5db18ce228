"""HyperBench's hypergraphs: `name(vertex, vertex, ...)`, between commas, with a full stop at the end."""

import re

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import from_sets
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.options import Options
from hyperfuse_core.formats.text.decoding import line_at
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.hypergraph import Hypergraph

_NAME = r"[^\s(),]++"
_ATOM = re.compile(rf"\s*+({_NAME})\s*+\(\s*+((?:{_NAME}\s*+(?:,\s*+{_NAME}\s*+)*+)?)\)\s*+([,.]?)")
_COMMENT = re.compile(r"(?<![^\s,.)])(?:%|// ).*")


def read_hyperbench(source: Source, options: Options) -> Hypergraph:
    """Read each atom as a hyperedge, with its name as its id."""
    text = _COMMENT.sub("", source.text)
    names, sets, lines = [], [], []
    line, start, end, ending = 1, 0, 0, ""
    while atom := _ATOM.match(text, end):
        line, start = line + text.count("\n", start, atom.start(1)), atom.start(1)
        names.append(atom[1])
        sets.append(atom[2].replace(",", " ").split())
        lines.append(line)
        end, ending = atom.end(), atom[3]
    if rest := text[end:].lstrip():
        raise InputError(
            f"Line {line_at(text, len(text) - len(rest))} has {brief(rest.partition(chr(10))[0])} where a"
            " hyperedge like name(a, b, c) belongs."
        )
    if ending == ",":
        source.assume(f"It ends with a comma on line {line}, not with a full stop, so it may be cut short.")
    return from_sets(names, sets, lines, {}, "HyperBench", source.assume)


def _resembles(source: Source) -> bool:
    """Return whether the text starts with atoms, and one of them has several vertices."""
    text, end, several = _COMMENT.sub("", source.head[:20_000]), 0, False
    while atom := _ATOM.match(text, end):
        end, several = atom.end(), several or "," in atom[2]
    return several and (not text[end:].strip() or text.count(")", 0, end) >= 5) and '"' not in text[:end]


FORMATS = [
    Format(
        name="hyperbench",
        title="HyperBench",
        read=read_hyperbench,
        extensions=(".hg", ".dtl"),
        resembles=_resembles,
    )
]
