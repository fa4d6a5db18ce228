"""Lists written as one text: `tea; jam`, or in brackets as JSON, Python, R and SQL print them."""

import ast
import json
import re
import warnings
from collections import Counter
from collections.abc import Callable, Sequence

from hyperfuse_core.formats.text.tokens import unquoted

_DELIMITERS = "\t|;\n,"  # from the least likely to be part of an id; spaces come last
_BRACKETED = re.compile(r"\s*(?:\[(.*)\]|(?:frozenset|set)\(\{?(.*?)\}?\)|\{(.*)\}|c?\((.*)\))\s*", re.DOTALL)
_ESCAPED_STRING = r""""(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'"""
_DOUBLED_STRING = r'"(?:[^"]|"")*+"'


def member_delimiters(texts: Sequence[str]) -> list[str]:
    """Return the delimiters that the lists may use, the most likely first.

    >>> member_delimiters(["Doe, J.; Roe, R.", "Poe, E.; Doe, J."])
    [';', ',']
    """
    strings = re.compile(_ESCAPED_STRING if are_bracketed(texts) else _DOUBLED_STRING)
    bare = (strings.sub("x", text.strip()) if '"' in text or "'" in text else text.strip() for text in texts)
    counts = Counter(each for text in bare for each in _DELIMITERS if each in text)
    most = max(counts.values(), default=0)
    found = sorted(counts, key=lambda each: (2 * counts[each] < most, _DELIMITERS.index(each)))
    if are_bracketed(texts):  # where a line end only wraps a long list
        found = [each for each in found if each != "\n"]
    return found or [" "]


def are_bracketed(texts: Sequence[str]) -> bool:
    """Return whether every text is one list in brackets."""
    return all(_inside(text) is not None for text in texts)


def member_splitter(texts: Sequence[str], delimiter: str) -> Callable[[str], list[str]]:
    """Return a function that splits any of these lists into its members, without brackets and quotes.

    >>> member_splitter(["['a, b', 7]"], ",")("['a, b', 7]")
    ['a, b', '7']
    """
    bracketed = are_bracketed(texts)
    between = r"\s" if delimiter == " " else re.escape(delimiter)
    string = _ESCAPED_STRING if bracketed else _DOUBLED_STRING
    member = re.compile(
        rf"\s*+({string}(?=\s*?(?:{between}|$))|(?:(?!{between}).)*+)\s*?(?:{between}|$)", re.S
    )

    def split(text: str) -> list[str]:
        text = (_inside(text) or "") if bracketed else text
        if '"' not in text and not (bracketed and "'" in text):
            return [each.strip() for each in text.split(None if delimiter == " " else delimiter)]
        return [_unescaped(each) if bracketed else unquoted(each) for each in member.findall(text) if each]

    return split


def _inside(text: str) -> str | None:
    """Return what is between the brackets of a list, or None for other text, such as `(a), (b)`."""
    found = _BRACKETED.fullmatch(text)
    if found is None:
        return None
    inside = found[found.lastindex or 0]
    brackets = re.findall(r"[\[\](){}]", re.sub(_ESCAPED_STRING, "", inside))
    return None if brackets and brackets[0] in "])}" else inside


def _unescaped(member: str) -> str:
    member = member.strip()
    if len(member) < 2 or member[0] != member[-1] or member[0] not in "\"'":
        return member
    if "\\" in member:
        try:
            with warnings.catch_warnings(action="ignore"):  # about an unknown escape, which stays as it is
                return str(json.loads(member) if member[0] == '"' else ast.literal_eval(member))
        except (ValueError, SyntaxError):
            pass
    return member[1:-1]
