"""SPMF's transactions: a line of item numbers for each, and lines that start with @, which may name them."""

import re

from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.builder import assembled
from hyperfuse_core.formats.registry import reads
from hyperfuse_core.formats.text.decoding import line_at
from hyperfuse_core.formats.text.source import Source
from hyperfuse_core.formats.text.tokens import tokenize, without_comments
from hyperfuse_core.hypergraph import Hypergraph, Record
from hyperfuse_core.messages import option

_SIGNS = re.compile(
    r"^@(?:CONVERTED_FROM_|[A-Z_]+=)"
    r"|\A(?=(?:.*\n)*?@)(?=(?:.*\n)*?\d+ \d)(?:[\d\s]|^[@#%].*)*+\Z"  # only numbers, but for lines of @
    r"|\S -1 +-2 *$|^\d+(?: \d+)* -1(?: \d+)+(?: -1(?: \d+)+)* -[12] *$"  # sequences of itemsets
    r"|\A(?:[@#%].*\n|\n)*+(?:\d+(?: \d+)* -[12] *\n+){2,}+[\d -]*\Z"  # each line one itemset
    r"|^\d+(?: \d+)+:[\d.]+:[\d.]+(?: [\d.]+)+ *$|\d +#(?:SUP|UTIL): \d",  # utilities; patterns that it found
    re.MULTILINE,
)


def _resembles(source: Source) -> bool:
    end = source.head.find("\n", 4000) + 1 or None  # of a whole line, as a sequence is known by its end
    return bool(_SIGNS.search(source.head[:end]))


@reads("spmf", "SPMF transactions", ".spmf", resembles=_resembles)
def read_spmf(source: Source) -> Hypergraph:
    """Read a hyperedge from each transaction. SPMF's other files have no one meaning, and are refused."""
    text, comments = without_comments(source.text, "@#%")
    if other := re.search(r"(?<!\S)(?![0-9]+\s)\S+", text):
        raise InputError(
            f"Line {line_at(text, other.start())} has {brief(other[0])}, so this looks like SPMF's sequences,"
            " utilities or patterns, and only its plain transactions are read. Write a line of members for"
            f" each hyperedge; if these are such lines, give {option('format', 'edgelist')}."
        )
    tokens, names = tokenize(text), dict(re.findall(r"^@ITEM=(\d+)=(.*\S)", "\n".join(comments), re.M))
    named = {at: Record(attrs={"name": names[id_]}) for at, id_ in enumerate(tokens.distinct) if id_ in names}
    incidence = tokens.offsets, tokens.codes
    return assembled("SPMF transactions", tokens.distinct, incidence, place=tokens.place, vertices=named)
