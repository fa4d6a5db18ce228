"""Edge lists: a hyperedge a line."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.cells import id_texts
from hyperfuse_core.formats.options import Options, delimiter_name
from hyperfuse_core.formats.source import Source
from hyperfuse_core.formats.tokens import Tokens, tokenize, without_comments
from hyperfuse_core.hypergraph import Hypergraph, Reading
from hyperfuse_core.limits import brief, check_storable

_COMMENT_MARKS = ("#", "%", "// ")
_DELIMITERS = "\t;,"  # from the least likely to be part of an id; spaces come last
_QUOTED = re.compile(r'"[^"\n]*"')
_TRAILING_COMMENT = re.compile(r'("[^"\n]*")|[ \t]#[ \t].*')
_SPLITTABLE_LINE = re.compile(r"^[^\n\t;, ]*+[\t;, ].*", re.MULTILINE)
_NEEDS_QUOTES = re.compile(r'^(?:[#%{\[(]|//|PAR1)|[\s,;|"]')


def read_edgelist(source: Source, options: Options) -> Hypergraph:
    text, comments = without_comments(source.text, _COMMENT_MARKS)
    if doubtful := [comment for comment in comments if re.match(r"[#%]\w", comment)]:
        source.assume(
            f"Lines that start like {brief(doubtful[0])} were skipped as comments ({len(doubtful):,} in all)."
            " To keep such a line, put its first id in double quotes."
        )
    delimiter = options.delimiter or _find_delimiter(text)
    if delimiter == " " and "#" in text and (cut := _TRAILING_COMMENT.sub(r"\1", text)) != text:
        source.assume("What follows a lone # on a line was skipped as a comment.")
        text = cut
    tokens = tokenize(text, delimiter)
    if not tokens.distinct:
        raise InputError("There is nothing to frame: every line is blank or a comment.")
    if options.delimiter is None:
        source.assumptions += _delimiter_doubts(tokens, delimiter, text)
    source.assumptions += _first_line_doubts(tokens)
    hypergraph = Hypergraph(
        vertex_ids=tokens.distinct,
        edge_ids=range(len(tokens.numbers)),
        offsets=tokens.offsets,
        members=tokens.codes,
        automatic_edge_ids=True,
        reading=Reading(f"edge list, {delimiter_name(delimiter)}-separated"),
    )
    check_storable(hypergraph, lambda edge: f"Line {tokens.numbers[edge]}")
    return hypergraph


def edge_lines(hypergraph: Hypergraph) -> list[str]:
    """A tab-separated line for each hyperedge, with quotes around any id that would read differently bare."""
    texts = [
        '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
        for text in id_texts(hypergraph.vertex_ids, "An edge list")
    ]
    members = list(map(texts.__getitem__, hypergraph.members.tolist()))
    return ["\t".join(members[start:stop]) + "\n" for start, stop in pairwise(hypergraph.offsets.tolist())]


def _find_delimiter(text: str) -> str:
    """The first delimiter that is on half of the early lines which can be split at all."""
    lines = [_bare(match[0][:1000]) for match in islice(_SPLITTABLE_LINE.finditer(text), 200)]
    lines = [line for line in lines if _SPLITTABLE_LINE.match(line)]
    common = (each for each in _DELIMITERS if 2 * sum(each in line for line in lines) >= max(len(lines), 1))
    return next(common, " ")


def _bare(line: str) -> str:
    """A line without what hides its delimiter: quotes, a comment, and padding."""
    line = _QUOTED.sub("x", line).partition(" # ")[0].strip().rstrip(",;")
    return line if re.search(r"[^,;\s] *\t\s*[^,;\s]", line) else line.replace("\t", " ")


def _delimiter_doubts(tokens: Tokens, delimiter: str, text: str) -> Iterator[str]:
    """Signs, among the ids that were not quoted, that some line was meant to be split in another way."""
    sizes = np.diff(tokens.offsets)
    lone = np.unique(tokens.codes[tokens.offsets[:-1][sizes == 1]]).tolist()
    foreign = "" if delimiter == "\t" else _DELIMITERS.replace(delimiter, "")
    suspects = [code for code in lone if re.search(r"[\s,;|:]", tokens.distinct[code])]
    joined = "\n".join(tokens.distinct)
    for mark in (*foreign, " # "):
        if mark in joined:
            suspects += islice((code for code, id_ in enumerate(tokens.distinct) if mark in id_), 20)
    for code in suspects[:60]:
        if '"' + tokens.distinct[code].replace('"', '""') + '"' not in text:
            yield (
                f"Lines were split at each {delimiter_name(delimiter)}, so {brief(tokens.distinct[code])} on"
                f" line {tokens.first_line(code)} is one id. If it is not, mend the line or give --delimiter."
            )
            return
    if sizes.max() == 1:
        yield "Each line holds one id, so there is nothing to frame. If it holds more, give --delimiter."


def _first_line_doubts(tokens: Tokens) -> Iterator[str]:
    """Signs that the first line is no hyperedge, or that the file is no edge list."""
    sizes, line = np.diff(tokens.offsets), tokens.numbers[0]
    first, rest = tokens.codes[: sizes[0]], tokens.codes[sizes[0] :]
    ids = [tokens.distinct[code] for code in first.tolist()]
    if ids[0][0] in "[({'" and ids[-1].rstrip(",")[-1:] in "])}'" and ids[0][-1] not in "])}":
        yield f"Brackets and single quotes were read as part of ids, as in {brief(ids[0])} on line {line}."
    if len(sizes) < 3:
        return
    if len(ids) in (2, 3) and ids[0] == str(len(sizes) - 1) and all(map(str.isdigit, tokens.distinct)):
        yield f"Line {line} was read as a hyperedge. If it is an hMETIS header, give --format hmetis."
    if rest.min() > first.max():  # none of its ids is met again
        words_over_numbers = not any(map(str.isdigit, ids)) and all(
            map(str.isdigit, tokens.distinct[first.max() + 1 :])
        )
        odd_size = sizes[1:].min() == sizes[1:].max() != sizes[0]
        all_others_repeat = len(sizes) > 20 and 2 * len(tokens.distinct) < len(rest)
        if words_over_numbers or odd_size or (all_others_repeat and not any(map(str.isdigit, ids))):
            yield (
                f"Line {line} was read as a hyperedge, though it is unlike the others."
                " If it is a title or a header, start it with # or give --format csv."
            )
