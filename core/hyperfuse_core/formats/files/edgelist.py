"""Edge lists: a hyperedge a line."""

import re
from itertools import islice, pairwise

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.doubts import delimiter_doubts, line_doubts
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.options import Options, delimiter_name
from hyperfuse_core.formats.tables.cells import id_texts
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.tokens import quoted, tokenize, without_comments
from hyperfuse_core.hypergraph import Hypergraph, Reading
from hyperfuse_core.limits import check_storable

_COMMENT_MARKS = ("#", "%", "// ", "```")
_DELIMITERS = "\t;,"  # from the least likely to be part of an id; spaces come last
_QUOTED = re.compile(r'"[^"\n]*"')
_TRAILING_COMMENT = re.compile(r'("[^"\n]*")|[ \t]#[ \t].*')
_SPLITTABLE_LINE = re.compile(r"^[^\n\t;, ]*+[\t;, ].*", re.MULTILINE)
_NEEDS_QUOTES = re.compile(r'^(?:[#%`{\[(]|//|PAR1)|[\s,;|"]')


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
        source.assumptions += delimiter_doubts(tokens, delimiter, text)
    source.assumptions += line_doubts(tokens)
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
        quoted(text) if _NEEDS_QUOTES.search(text) else text
        for text in id_texts(hypergraph.vertex_ids, "An edge list")
    ]
    members = list(map(texts.__getitem__, hypergraph.members.tolist()))
    return ["\t".join(members[start:stop]) + "\n" for start, stop in pairwise(hypergraph.offsets.tolist())]


def _find_delimiter(text: str) -> str:
    """The first delimiter that is on half of the early lines which can be split at all."""
    lines = [_bare(match[0]) for match in islice(_SPLITTABLE_LINE.finditer(text), 200)]
    lines = [line for line in lines if _SPLITTABLE_LINE.match(line)]
    common = (each for each in _DELIMITERS if 2 * sum(each in line for line in lines) >= max(len(lines), 1))
    return next(common, " ")


def _bare(line: str) -> str:
    """A line without what hides its delimiter: quotes, a comment, and padding."""
    line = _QUOTED.sub("x", line)[:1000].partition(" # ")[0].strip().rstrip(",;")
    return line if re.search(r"[^,;\s] *\t\s*[^,;\s]", line) else line.replace("\t", " ")


FORMATS = [
    Format(
        name="edgelist",
        title="edge list",
        read=read_edgelist,
        options=("missing", "numbers", "weight_last", "delimiter", "encoding"),
    )
]
