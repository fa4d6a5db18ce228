"""Lines of whole numbers as arrays, parsed by NumPy with no Python object for any number."""

import re

import numpy as np

from hyperfuse_core import limits
from hyperfuse_core.arrays import IntArray, offsets_of
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.formats.text.decoding import line_at
from hyperfuse_core.formats.text.tokens import ALL_BLANK, Lines, blocks, unquoted, without_comments

_QUOTED_NUMBER = re.compile(r'(?<!\S)" *([0-9]*) *"(?!\S)')
_NO_NUMBER = re.compile(r"(?<!\S)(?![0-9]{1,18}\s)\S+")
_LINE_END = -1


def number_lines(text: str) -> tuple[Lines, IntArray]:
    r"""Return the lines of a text of whole numbers, which ends in a newline, and all the numbers.

    >>> lines, values = number_lines("2 5\n% a comment\n7\n")
    >>> lines.numbers.tolist(), lines.offsets.tolist(), values.tolist()
    ([1, 3], [0, 2, 3], [2, 5, 7])
    """
    text, values, sizes = only_numbers(text), [], []
    for block in blocks(text):
        found = np.fromstring(block.replace("\n", f" {_LINE_END} "), np.int64, sep=" ")
        if (largest := found.max()) >= 10**18:  # NumPy would not say that a number has overflowed
            _refuse_other_tokens(text)
        values.append(found[found != _LINE_END].astype(np.int32 if largest < 2**31 else np.int64))
        sizes.append(np.diff(np.flatnonzero(found == _LINE_END), prepend=-1) - 1)
    limits.check_membership_count(sum(map(len, values)))
    line_sizes = np.concatenate(sizes)
    filled = np.flatnonzero(line_sizes)
    return Lines(offsets_of(line_sizes[filled]), filled + 1), np.concatenate(values)


def only_numbers(text: str) -> str:
    """Return the text with its comments made blank and its numbers unquoted. Refuses any other token."""
    text = without_comments(text, "%#")[0]
    if not text.isascii() or any(
        block.encode().translate(None, b"0123456789 \t\n") for block in blocks(text)
    ):
        text = _QUOTED_NUMBER.sub(r"\1", re.sub(r"[^\S \n]", " ", text))
        _refuse_other_tokens(text)
    if text.isspace():
        raise InputError(ALL_BLANK)
    return text


def _refuse_other_tokens(text: str) -> None:
    if other := _NO_NUMBER.search(text):
        line = line_at(text, other.start())
        raise InputError(f"Line {line} has {brief(unquoted(other[0]))} where a whole number belongs.")
