"""Edge lists: a hyperedge a line."""

import math
import re
from dataclasses import replace
from itertools import islice, pairwise

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import assembled
from hyperfuse_core.formats.options import delimiter_name
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.tables.cells import id_texts
from hyperfuse_core.formats.text.line_doubts import delimiter_doubts, field_doubts, header_doubts
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.spellings import NUMBER, respelled
from hyperfuse_core.formats.text.tokens import (
    ALL_BLANK,
    quoted,
    tokenize,
    without_comments,
    without_declaration,
)
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.messages import option

_COMMENT_MARKS = ("#", "%", "// ", "```")
_DELIMITERS = "\t;,|"  # from the least likely to be part of an id; spaces come last
_QUOTED = re.compile(r'"[^"\n]*"')
_TRAILING_COMMENT = re.compile(r'("[^"\n]*")|[ \t]#[ \t].*')
_SPLITTABLE_LINE = re.compile(r"^[^\n\t;,| ]*+[\t;,| ].*", re.MULTILINE)
# Also whatever could make the file resemble another format.
_NEEDS_QUOTES = re.compile(
    r'^(?:[#%`{}\[\]<@*]|//|-[->]|PAR1|BZh|GIF8|(?:ply|C?OFF|graph)$)|[\s,;|"(=]|[:{]$'
)


@reads("edgelist", "edge list", options=("missing", "numbers", "weight_last", "delimiter", "encoding"))
def read_edgelist(source: Source) -> Hypergraph:
    """Read a hyperedge from each line that is neither blank nor a comment."""
    text, declared = without_declaration(source.text)
    options = source.options = replace(source.options, delimiter=source.options.delimiter or declared)
    text, delimiter = _without_comments(text, source)
    weights: dict[int, float] = {}
    if options.weight_last:
        text, weights = _without_weights(text, delimiter)
        delimiter = options.delimiter or _find_delimiter(text)
    tokens = tokenize(text, delimiter, lambda ids: respelled(ids, options))
    if not tokens.distinct:
        raise InputError(ALL_BLANK)
    if options.delimiter is None:
        source.assumptions += delimiter_doubts(tokens, delimiter, text)
    source.assumptions += [*field_doubts(tokens, options), *header_doubts(tokens)]
    lines = tokens.numbers.tolist() if weights else []
    return assembled(
        f"edge list, {delimiter_name(delimiter)}-separated{', with weights' * bool(weights)}",
        tokens.distinct,
        (tokens.offsets, tokens.codes),
        place=tokens.place,
        edges={at: Record(weight=weights[line]) for at, line in enumerate(lines)},
    )


def edge_lines(hypergraph: Hypergraph) -> list[str]:
    """Return a tab-separated line for each hyperedge, with quotes around any id that needs them."""
    texts = [
        quoted(text) if _NEEDS_QUOTES.search(text) else text
        for text in id_texts(hypergraph.vertex_ids, "An edge list")
    ]
    members = list(map(texts.__getitem__, hypergraph.members.tolist()))
    return ["\t".join(members[start:stop]) + "\n" for start, stop in pairwise(hypergraph.offsets.tolist())]


def _without_comments(text: str, source: Source) -> tuple[str, str]:
    """Return the text with its comments made blank, and its delimiter."""
    text, comments = without_comments(text, _COMMENT_MARKS)
    if doubtful := [comment for comment in comments if re.match(r"[#%]\w", comment)]:
        source.assume(
            f"Lines that start like {brief(doubtful[0])} were skipped as comments ({len(doubtful):,} in all)."
            " To keep such a line, put its first id in double quotes."
        )
    delimiter = source.options.delimiter or _find_delimiter(text)
    if delimiter == " " and "#" in text and (cut := _TRAILING_COMMENT.sub(r"\1", text)) != text:
        source.assume("What follows a lone # on a line was skipped as a comment.")
        text = cut
    return text, delimiter


def _without_weights(text: str, delimiter: str) -> tuple[str, dict[int, float]]:
    """Return the text without the number that ends each line, and those numbers by line.

    A weight may be set off in another way than the members are, as in `a,b,c 0.5`.
    """
    separators = " \t,;|" + delimiter
    ending = re.compile(rf'[\s{re.escape(separators)}]"?({NUMBER.pattern})"?$')
    decimal_comma = re.compile(r'[\s;|]"?(-?[0-9]+,[0-9]+)"?$')
    lines, weights = text.split("\n"), {}
    for at, line in enumerate(lines):
        lines[at] = line = line.rstrip().rstrip(separators)
        if not line:
            continue
        start = max(len(line) - 50, 0)
        found = (line.count(",") == 1 and decimal_comma.search(line, start)) or ending.search(line, start)
        if not found or not math.isfinite(weight := float(found[1].replace(",", "."))):
            raise InputError(
                f"Line {at + 1} must hold members and then a number, as {option('weight_last')} is given,"
                f" not {brief(line)}."
            )
        lines[at], weights[at + 1] = line[: found.start()], int(weight) if found[1].isdigit() else weight
    return "\n".join(lines), weights


def _find_delimiter(text: str) -> str:
    """Return the first delimiter that is on half of the early lines which can be split at all."""
    lines = [_bare(match[0]) for match in islice(_SPLITTABLE_LINE.finditer(text), 200)]
    lines = [line for line in lines if _SPLITTABLE_LINE.match(line)]
    common = (each for each in _DELIMITERS if 2 * sum(each in line for line in lines) >= max(len(lines), 1))
    found = next(common, " ")
    return " " if found == "|" and _pipes_are_within_ids(lines) else found


def _pipes_are_within_ids(lines: list[str]) -> bool:
    """Return whether lines like `gi|17 gi|4` are better split at spaces: more of their ids then recur."""
    by_space = [id_ for line in lines for id_ in line.split()]
    by_pipe = [id_.strip() for line in lines for id_ in line.split("|")]
    set_off = any("|" in (id_[0], id_[-1]) for id_ in by_space)
    if set_off or 2 * sum(" " in line for line in lines) <= len(lines):
        return False
    alike = len(lines) > 1 and len({id_.count("|") for id_ in by_space}) == 1
    return alike or len(set(by_space)) / len(by_space) < len(set(by_pipe)) / len(by_pipe)


def _bare(line: str) -> str:
    """Return a line without what hides its delimiter: quotes, a comment, and padding."""
    line = _QUOTED.sub("x", line)[:1000].partition(" # ")[0].strip().rstrip(",;")
    return line if re.search(r"[^,;|\s] *\t\s*[^,;|\s]", line) else line.replace("\t", " ")
