"""Messages that name options, so that Python, the commands and HTTP can each spell them their own way.

Write `f"Give {option('edge_column')}."` in an error or a note. Python users read `edge_column`, the commands
print `--edge-column`, and HTTP answers `edgeColumn`.
"""

import json
import re
from collections.abc import Callable
from typing import NamedTuple

OptionValue = str | int | bool | None

# Unicode reserves U+FDD0 to U+FDD2 for a program's own use, and `repr` escapes them in users' text.
_JSON_VALUE = r'null|true|false|-?[0-9]+|"(?:[ !#-\[\]-~]|\\["\\bfnrt]|\\u[0-9a-f]{4})*"'
_MARK = re.compile(f"\ufdd0([a-z_]+)\ufdd1({_JSON_VALUE})\ufdd2")


class NamedOption(NamedTuple):
    """An option by its Python keyword, with the value that a message suggests for it, if any."""

    name: str
    value: OptionValue = None


Spelling = Callable[[NamedOption], str]


def option(name: str, value: OptionValue = None) -> str:
    """Return the mark that stands for an option in the text of an error or a `Message`."""
    return f"\ufdd0{name}\ufdd1{json.dumps(value)}\ufdd2"


def as_keyword(named: NamedOption) -> str:
    """Spell an option as a Python keyword argument."""
    return named.name if named.value is None else f"{named.name}={named.value!r}"


class Message(str):
    """Text with its options spelled for Python. `marked` keeps the marks, for use in a longer message.

    >>> note = Message(f"Pairs are framed only with {option('min_size', 2)}.")
    >>> print(note)
    Pairs are framed only with min_size=2.
    >>> note.options
    [NamedOption(name='min_size', value=2)]
    """

    marked: str

    def __new__(cls, text: str) -> "Message":
        marked = text.marked if isinstance(text, Message) else text
        message = super().__new__(cls, _spelled(marked, as_keyword))
        message.marked = marked
        return message

    @property
    def options(self) -> list[NamedOption]:
        """The options that the text names, in order."""
        return list(map(_named, _MARK.finditer(self.marked)))

    def spelled(self, spelling: Spelling) -> str:
        """Return the text with each option as `spelling` writes it."""
        return _spelled(self.marked, spelling)


def _named(mark: re.Match[str]) -> NamedOption:
    return NamedOption(mark[1], json.loads(mark[2]))


def _spelled(marked: str, spelling: Spelling) -> str:
    return _MARK.sub(lambda mark: spelling(_named(mark)), marked)
