"""Lines of delimited tokens as arrays. Python looks at each distinct token once, and C at all the rest."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import IntArray, numbered, numbering

ALL_BLANK = "There is nothing to frame: every line is blank or a comment."
_BLOCK = 2**17  # characters split at a time, so that their tokens stay in the processor's cache


@dataclass(frozen=True)
class Lines:
    """The lines that hold a token. Line `numbers[i]` holds tokens `offsets[i]` up to `offsets[i + 1]`."""

    offsets: IntArray
    numbers: IntArray

    def line_of(self, position: int) -> int:
        """Return the number of the line that holds the token at this position."""
        return int(self.numbers[np.searchsorted(self.offsets, position, "right") - 1])

    def place(self, at: int) -> str:
        """Return what a message calls the line at this index."""
        return f"Line {self.numbers[at]}"


@dataclass(frozen=True)
class Tokens(Lines):
    """Lines of text, in which the token at position i is `distinct[codes[i]]`."""

    distinct: list[str]
    codes: IntArray

    def first_line(self, code: int) -> int:
        """Return the number of the first line that holds `distinct[code]`."""
        return self.line_of(int(np.argmax(self.codes == code)))


def tokenize(
    text: str, delimiter: str = " ", respell: Callable[[list[str]], Sequence[Any]] | None = None
) -> Tokens:
    r"""Split text that ends in a newline. Tokens are trimmed and unquoted, and empty ones dropped.

    `respell` maps the distinct tokens to those that take their places, or to None for one to drop.

    >>> tokens = tokenize('a, b\n\n"b,c",a,\n', ",")
    >>> tokens.distinct, tokens.codes.tolist(), tokens.numbers.tolist()
    (['a', 'b', 'b,c'], [0, 1, 2, 0], [1, 3])
    """
    index = numbering()
    line_end, empty = index["\n"], index[""]
    split = _splitter(text, delimiter)
    codes = np.concatenate([numbered(split(block), index) for block in blocks(text)])
    ends = np.flatnonzero(codes == line_end)
    distinct = list(index)
    cleaned = list(map(unquoted if '"' in text else str.strip, distinct))
    if respell:
        cleaned = [token or "" for token in respell(cleaned)]
    if cleaned[empty + 1 :] != distinct[empty + 1 :]:
        index = numbering()
        line_end, empty = index["\n"], index[""]
        codes = numbered(cleaned, index)[codes]
        distinct = list(index)
    kept = codes > empty
    stops = np.cumsum(kept, dtype=np.int64)[ends]
    filled = np.flatnonzero(np.diff(stops, prepend=0))
    limits.check_membership_count(int(stops[-1]))
    return Tokens(np.concatenate([[0], stops[filled]]), filled + 1, distinct[2:], codes[kept] - 2)


def without_comments(text: str, marks: Iterable[str]) -> tuple[str, list[str]]:
    """Return the text with its comment lines made blank, which keeps line numbers; and the comments."""
    present = [re.escape(mark) for mark in marks if mark[0] in text and mark in text]
    if not present:
        return text, []
    parts = re.split(rf"\n[ \t]*+(?!#N/A)((?:{'|'.join(present)}).*)", "\n" + text)
    return "\n".join(parts[::2])[1:], parts[1::2]


def without_declaration(text: str) -> tuple[str, str | None]:
    """Return the text with a first line like `sep=;` made blank, and the delimiter that Excel names so."""
    declared = re.match(r'"?sep=([^\n"])"?\n', text, re.IGNORECASE)
    return (text[declared.end() - 1 :], declared[1]) if declared else (text, None)


def quoted(token: str) -> str:
    """Return a token in double quotes."""
    return '"' + token.replace('"', '""') + '"'


def blocks(text: str) -> Iterator[str]:
    """Yield the text in pieces of whole lines."""
    start = 0
    while start < len(text):
        stop = text.find("\n", start + _BLOCK) + 1 or len(text)
        yield text[start:stop]
        start = stop


def _splitter(text: str, delimiter: str) -> Callable[[str], list[str]]:
    """Return a function from whole lines to their tokens, each line end being a token too."""
    if '"' in text:
        between = r"\s" if delimiter == " " else re.escape(delimiter) + r"\n"
        pad = "" if delimiter == " " else rf"(?:(?![{between}])\s)*+"
        return re.compile(rf'{pad}"(?:[^"\n]|"")*+"{pad}(?=[{between}])|[^{between}]+|\n').findall
    line_end = f"{delimiter}\n{delimiter}"
    if delimiter == " ":
        return lambda block: block.replace("\t", " ").replace("\xa0", " ").replace("\n", line_end).split(" ")
    return lambda block: block.replace("\n", line_end).split(delimiter)


def unquoted(token: str) -> str:
    """Return a token without spaces around it, and without the double quotes that enclose it."""
    token = token.strip()
    enclosed = len(token) > 1 and token[0] == token[-1] == '"'
    return token[1:-1].replace('""', '"').strip() if enclosed else token
