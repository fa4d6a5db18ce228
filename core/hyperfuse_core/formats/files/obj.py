"""Wavefront OBJ meshes: a face is a hyperedge, over the file's vertex numbers."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import assembled
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.wording import listed

_VERTEX = re.compile(r"^v +-?\d*\.\d\S* +[-.\d]\S* +[-.\d]", re.MULTILINE)
# Statements about appearance and grouping, which say nothing of the vertices that belong together.
_IRRELEVANT = frozenset(("vt", "vn", "vp", "o", "g", "s", "mg", "mtllib", "usemtl", "maplib", "usemap"))


def _resembles(source: Source) -> bool:
    return bool(_VERTEX.search(source.head[:10_000])) and "\nf " in source.text


@reads("obj", "Wavefront OBJ", ".obj", resembles=_resembles)
def read_obj(source: Source) -> Hypergraph:
    """Read the faces. Other statements that join vertices are skipped with a note."""
    vertex_count = 0
    members, offsets, lines = array("q"), array("q", [0]), array("q")
    skipped: dict[str, int] = {}
    for line, keyword, fields in _statements(source.text):
        if keyword == "v":
            vertex_count += 1
        elif keyword == "f":
            members.extend(_face(fields, vertex_count, line))
            offsets.append(len(members))
            lines.append(line)
        elif keyword not in _IRRELEVANT:
            skipped.setdefault(keyword, line)
    if not lines:
        raise InputError("There is nothing to frame: no line is a face, such as 'f 1 2 3'.")
    numbers = np.asarray(members)
    for position in np.flatnonzero(numbers > vertex_count)[:1].tolist():
        line = lines[int(np.searchsorted(offsets, position, "right")) - 1]
        raise InputError(f"Line {line} has the vertex {members[position]}, of only {vertex_count:,}.")
    for keyword, line in list(skipped.items())[:1]:
        others = f" So were {listed(list(map(brief, skipped))[1:], 3)} lines." if len(skipped) > 1 else ""
        source.assume(
            f"Only faces are hyperedges: {brief(keyword)} lines, such as line {line}, were skipped.{others}"
        )
    ids, title = list(map(str, range(1, vertex_count + 1))), "Wavefront OBJ, a face a hyperedge"
    incidence = np.asarray(offsets), numbers.astype(np.int32) - 1
    return assembled(title, ids, incidence, place=lambda edge: f"Line {lines[edge]}")


def _statements(text: str) -> Iterator[tuple[int, str, list[str]]]:
    """Yield each statement's last line number, keyword and fields. A backslash continues a line."""
    words: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        line = line.partition("#")[0].rstrip()
        words += line.removesuffix("\\").split()
        if words and not line.endswith("\\"):
            yield number, words[0].lower(), words[1:]
            words = []


def _face(corners: list[str], defined: int, line: int) -> Iterator[int]:
    """Yield the vertex numbers of corners like `v/vt/vn`. Negative ones count back from the last so far."""
    if len(corners) < 3:
        raise InputError(f"Line {line} is a face with {len(corners)} corners; a face has 3 or more.")
    for corner in corners:
        vertex = corner.partition("/")[0]
        digits = vertex.removeprefix("-")
        number = int(vertex) if digits.isdecimal() and len(digits) <= 18 else 0
        if number == 0:
            raise InputError(f"Line {line} has {brief(corner)} where a vertex number, from 1, belongs.")
        if number < -defined:
            raise InputError(f"Line {line} counts {-number:,} vertices back, of only {defined:,} so far.")
        yield number if number > 0 else defined + 1 + number
