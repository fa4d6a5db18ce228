"""The pair NAME-nverts.txt, a size a line, and NAME-simplices.txt, a vertex a line; and their labels."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from hyperfuse_core.arrays import offsets_of
from hyperfuse_core.errors import InputError, brief, placed
from hyperfuse_core.formats.builder import assembled
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.text.number_lines import number_lines, only_numbers
from hyperfuse_core.formats.text.source import Source, open_source
from hyperfuse_core.formats.text.tokens import Lines, tokenize, without_comments
from hyperfuse_core.formats.text.unpacking import ENDINGS
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.messages import option

_NAME = re.compile(rf"(.*[-_])(simplices|nverts)\.txt{ENDINGS}", re.IGNORECASE)


@reads("simplices", "simplices", signature=lambda source: source.data and _NAME.fullmatch(source.name))
def read_simplices(source: Source) -> Hypergraph:
    """Read the pair that the source is one of, and the labels if they are beside it."""
    sizes_file, members_file = _required(source, "nverts"), _required(source, "simplices")
    with _opened(sizes_file, source) as text:
        size_lines, sizes = number_lines(text)
        _check_one_a_line(size_lines)
    with _opened(members_file, source) as text:
        member_lines = tokenize(only_numbers(text))
        _check_one_a_line(member_lines)
    count = len(member_lines.codes)
    offsets = offsets_of(np.minimum(sizes, count + 1))
    if offsets[-1] > count:
        line = size_lines.numbers[np.searchsorted(offsets, count, "right") - 1]
        raise InputError(
            f"{members_file.name} ends at line {member_lines.numbers[-1]}, short of the vertices that line"
            f" {line} of {sizes_file.name} declares."
        )
    if offsets[-1] < count:
        raise InputError(
            f"Line {member_lines.numbers[offsets[-1]]} of {members_file.name} is past the"
            f" {offsets[-1]:,} vertices that {sizes_file.name} declares."
        )
    labels: dict[str, str] = {}
    if labels_file := _sibling(source, "node-labels"):
        with _opened(labels_file, source) as text:
            labels = _labels(text)
    vertex_ids = list(dict.fromkeys([*member_lines.distinct, *labels]))
    named = {at: Record(attrs={"label": labels[id_]}) for at, id_ in enumerate(vertex_ids) if labels.get(id_)}
    files = [file.name for file in (sizes_file, members_file, labels_file) if file]
    return assembled(
        f"simplices, from {', '.join(files)}",
        vertex_ids,
        (offsets, member_lines.codes),
        place=lambda edge: f"The simplex of line {size_lines.numbers[edge]} of {files[0]}",
        vertices=named,
    )


def _sibling(source: Source, part: str) -> Path | None:
    """Return the data set's file that holds this part, compressed or not, in any letter case."""
    if source.path is None:
        raise InputError(
            "Simplices come as a pair of files, which must be read from their folder. To send one file,"
            f" convert them to HIF first; or give {option('format', 'edgelist')} if a line is a hyperedge."
        )
    name = _NAME.fullmatch(source.path.name)
    if name is None:
        raise InputError("Simplices come as a pair of files, named NAME-nverts.txt and NAME-simplices.txt.")
    if name[2].lower() == part:
        return source.path
    wanted = re.compile(rf"{re.escape(name[1])}(?i:{part}\.txt{ENDINGS})")
    return next((path for path in sorted(source.path.parent.glob("*")) if wanted.fullmatch(path.name)), None)


def _required(source: Source, part: str) -> Path:
    if path := _sibling(source, part):
        return path
    raise InputError(
        f"The other file of the pair, ending in -{part}.txt, is not beside it."
        f" If this file has a hyperedge a line, give {option('format', 'edgelist')}."
    )


@contextmanager
def _opened(path: Path, source: Source) -> Iterator[str]:
    """Give the text of one file of the set. An error in one that the user did not name gets its name."""
    if path == source.path:
        yield source.text
        return
    with placed(f"In {path.name}"):
        other = open_source(path, source.options)
        yield other.text
    source.assumptions += [f"In {path.name}: {sentence}" for sentence in other.assumptions]


def _check_one_a_line(lines: Lines) -> None:
    for line in lines.numbers[np.diff(lines.offsets) > 1][:1]:
        raise InputError(f"Line {line} must hold one number only.")


def _labels(text: str) -> dict[str, str]:
    """Return the label of each vertex, from lines of a number and a label."""
    labels = {}
    for number, line in enumerate(without_comments(text, "#%")[0].split("\n"), 1):
        if words := line.split(maxsplit=1):
            if not words[0].isdigit():
                raise InputError(f"Line {number} must start with a vertex number, not {brief(words[0])}.")
            labels[words[0]] = "".join(words[1:]).strip()
    return labels
