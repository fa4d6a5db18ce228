"""Sets that have names: GMT's gene sets, and HyperBench's `name(vertex, vertex, ...)`."""

import re
from collections import Counter
from typing import Any, NamedTuple

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import assembled
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.text.decoding import line_at
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.spellings import NUMBER
from hyperfuse_core.formats.text.tokens import ALL_BLANK, unquoted
from hyperfuse_core.hypergraph import Hypergraph, Record

_NAME = r"[^\s(),]++"
_ATOM = re.compile(rf"\s*+({_NAME})\s*+\(\s*+((?:{_NAME}\s*+(?:,\s*+{_NAME}\s*+)*+)?)\)\s*+([,.]?)")
_COMMENT = re.compile(r"(?<![^\s,.)])(?:%|// ).*")
_WEIGHTED_GENE = re.compile(rf".+,{NUMBER.pattern}")


class _Set(NamedTuple):
    line: int
    name: str
    members: list[str]
    attrs: dict[str, Any]


@reads("gmt", "GMT gene sets", ".gmt")
def read_gmt(source: Source) -> Hypergraph:
    """Read a set from each line: its name, its description and its members, between tabs."""
    sets, clean = [], unquoted if '"' in source.text else str.strip
    for number, line in enumerate(source.text.split("\n"), 1):
        if not line.strip() or (line.startswith("#") and "\t" not in line.rstrip()):
            continue
        name, *fields = map(clean, line.split("\t"))
        if not name or not fields:
            raise InputError(
                f"Line {number} must hold a name, a description and members, between tabs, not {brief(line)}."
            )
        attrs = {} if fields[0].lower() in ("", "na") else {"description": fields[0]}
        sets.append(_Set(number, name, list(filter(None, fields[1:])), attrs))
    genes = [gene for each in sets for gene in each.members]
    if genes and all(map(_WEIGHTED_GENE.fullmatch, genes)):
        source.assume("Each member ends in a comma and a number, which was left out as a weight.")
        sets = [each._replace(members=[gene.rpartition(",")[0] for gene in each.members]) for each in sets]
    return _hypergraph("GMT gene sets", sets, source)


def _resembles_hyperbench(source: Source) -> bool:
    """Return whether the text starts with atoms, and one of them has several vertices."""
    text, end, several = _COMMENT.sub("", source.head[:20_000]), 0, False
    while atom := _ATOM.match(text, end):
        end, several = atom.end(), several or "," in atom[2]
    return several and (not text[end:].strip() or text.count(")", 0, end) >= 5) and '"' not in text[:end]


@reads("hyperbench", "HyperBench", ".hg", ".dtl", resembles=_resembles_hyperbench)
def read_hyperbench(source: Source) -> Hypergraph:
    """Read a set from each atom. Commas stand between them, and a full stop at the end."""
    text, sets = _COMMENT.sub("", source.text), []
    line, start, end, ending = 1, 0, 0, ""
    while atom := _ATOM.match(text, end):
        line, start = line + text.count("\n", start, atom.start(1)), atom.start(1)
        sets.append(_Set(line, atom[1], atom[2].replace(",", " ").split(), {}))
        end, ending = atom.end(), atom[3]
    if rest := text[end:].lstrip():
        raise InputError(
            f"Line {line_at(text, len(text) - len(rest))} has {brief(rest.partition(chr(10))[0])} where a"
            " hyperedge like name(a, b, c) belongs."
        )
    if ending == ",":
        source.assume(f"It ends with a comma on line {line}, not with a full stop, so it may be cut short.")
    return _hypergraph("HyperBench", sets, source)


def _hypergraph(description: str, sets: list[_Set], source: Source) -> Hypergraph:
    """Return a hyperedge for each set. The names are the ids, unless one repeats."""
    if not sets:
        raise InputError(ALL_BLANK)
    lists = [list(dict.fromkeys(each.members)) for each in sets]
    if lines := [each.line for each, kept in zip(sets, lists, strict=True) if len(each.members) > len(kept)]:
        source.assume(
            f"A member that a set lists twice counts once, as on line {lines[0]} ({len(lines):,} in all)."
        )
    names = Counter(each.name for each in sets)
    if again := next((each for each in sets if names[each.name] > 1), None):
        source.assume(
            f"The name {brief(again.name)} on line {again.line} comes again, so the hyperedges were"
            " numbered, and keep their names as attributes."
        )
        sets = [each._replace(attrs={**each.attrs, "name": each.name}) for each in sets]
    found = Hypergraph.from_edges(lists)
    return assembled(
        description,
        found.vertex_ids,
        (found.offsets, found.members),
        edge_ids=None if again else list(names),
        place=lambda edge: f"Line {sets[edge].line}",
        edges={at: Record(attrs=each.attrs) for at, each in enumerate(sets) if each.attrs},
    )
