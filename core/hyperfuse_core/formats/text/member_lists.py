"""Lists written as one text: `tea; jam`, or in brackets as JSON, Python, NumPy, R and SQL print them."""

import ast
import json
import re
import warnings
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.text.tokens import unquoted

_DELIMITERS = "\t|;\n,"  # from the least likely to be part of an id; spaces come last
_BRACKETED = re.compile(
    r"\s*(?:\[(.*)\]|\{(.*)\}|c?\((.*)\)|(?:frozenset|set|character)\(0?()\)"
    r"|[\w.]++\(\s*+[\[{](.*)[\]}]\s*(?:,\s*\w+=.*)?\))\s*",  # as in array([1, 2], dtype=int32)
    re.DOTALL,
)
_ESCAPED_STRING = r""""(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'"""
_DOUBLED_STRING = r'"(?:[^"]|"")*+"'
_NUMPY_SCALAR = re.compile(rf"({_ESCAPED_STRING})|\b(?:np|numpy)\.\w+\(b?({_ESCAPED_STRING}|[^()]*+)\)")
_SPACED = re.compile(rf"(?:\s*+(?:{_ESCAPED_STRING}|[-+.\de]++)(?!\S))*+\s*")  # as NumPy prints an array
_SURELY_A_LIST = re.compile(r"""\s*\[\s*(?:['"]|np\.|\d+[, ])""")


class MemberLists:
    """How the lists in some texts are written. `delimiters` are those that they may use, the likeliest first.

    >>> MemberLists(["Doe, J.; Roe, R.", "Poe, E.; Doe, J."]).delimiters
    [';', ',']
    >>> MemberLists(["[1, 2]"]).split("[np.str_('a, b'), 7]")
    ['a, b', '7']
    """

    def __init__(self, texts: Sequence[str], delimiter: str | None = None) -> None:
        enclosed = [text for text in texts if _inside(text) is not None]
        self.bracketed = 2 * len(enclosed) > len(texts) or any(map(_SURELY_A_LIST.match, enclosed))
        self._string = re.compile(_ESCAPED_STRING if self.bracketed else _DOUBLED_STRING)
        bare = (self._string.sub("x", text.strip()) for text in ([] if delimiter else texts))
        counts = Counter(each for text in bare for each in _DELIMITERS if each in text)
        most = max(counts.values(), default=0)
        found = sorted(counts, key=lambda each: (2 * counts[each] < most, _DELIMITERS.index(each)))
        # Within brackets, a line end only wraps a long list.
        self.delimiters = [each for each in found if each != "\n" or not self.bracketed] or [delimiter or " "]

    def split(self, text: str) -> list[str]:
        """Return the members of a list, without brackets and quotes."""
        delimiter, inside = self.delimiters[0], _inside(text) if self.bracketed else None
        if inside is not None:
            text = _NUMPY_SCALAR.sub(lambda found: found[1] or found[2], inside)
            delimiter = " " if _SPACED.fullmatch(text) else delimiter
        if '"' not in text and not (self.bracketed and "'" in text):
            return [each.strip() for each in text.split(None if delimiter == " " else delimiter)]
        gap = r"\s" if delimiter == " " else re.escape(delimiter)
        member = rf"(?s)\s*+({self._string.pattern}(?=\s*?(?:{gap}|$))|(?:(?!{gap}).)*+)\s*?(?:{gap}|$)"
        return list(map(_unescaped if self.bracketed else unquoted, filter(None, re.findall(member, text))))

    def split_whole(self, text: str) -> list[str]:
        """Return the members of a list. Refuses one that was printed with dots in place of some of them."""
        if "..." in text or "…" in text:
            bare, delimiter = self._string.sub("x", text).replace("…", "..."), self.delimiters[0]
            printed = re.match(r"\s*[\w.]*[\[({]", bare)
            elided = printed and re.search(r"[\s,\[]\.\.\.[\s,\])}]|\.\.\.\s*$", bare)
            if elided or "..." in map(str.strip, bare.split(delimiter)):
                raise InputError(
                    "a list that was cut short with ..., so members are missing. Export whole lists, as JSON"
                    " or Parquet; or, if the dots are an id, put that in double quotes"
                )
        return self.split(text)


def _inside(text: str) -> str | None:
    """Return what is between the brackets of a list, or None for other text, such as `(a), (b)`."""
    found = _BRACKETED.fullmatch(text)
    if found is None:
        return None
    inside = found[found.lastindex or 0]
    bracket = re.search(r"[\[\](){}]", re.sub(_ESCAPED_STRING, "", inside))
    return None if bracket and bracket[0] in "])}" else inside


def _unescaped(member: str) -> str:
    member = member.strip()
    if len(member) < 2 or member[0] != member[-1] or member[0] not in "\"'":
        return member
    if "\\" in member:  # an unknown escape stays as it is, with no warning
        with suppress(ValueError, SyntaxError), warnings.catch_warnings(action="ignore"):
            return str(json.loads(member) if member[0] == '"' else ast.literal_eval(member))
    return member[1:-1]
