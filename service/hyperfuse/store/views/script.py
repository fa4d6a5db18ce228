"""Split a Cypher script into its statements."""

import re
from typing import NamedTuple

from hyperfuse_core.errors import InputError

_TOKEN = re.compile(
    r"""(?P<ignored>\s+ | //[^\n\r]* | /\*.*?\*/)
    | '(?:[^'\\]++|\\.)*+' | "(?:[^"\\]++|\\.)*+" | `[^`]*+`
    | (?P<unclosed>['"`] | /\*)
    | [^\s;'"`/]+ | [;/]""",
    re.DOTALL | re.VERBOSE,
)


class Statement(NamedTuple):
    """One statement without its semicolon, and the line of the script where it starts."""

    text: str
    line: int


def split_script(script: str) -> list[Statement]:
    """Split at each semicolon that is outside quotes and comments.

    Raises `InputError` for a quote or comment that is never closed, and for cypher-shell's own commands.

    >>> split_script("RETURN ';'; // two\\nRETURN 2;")
    [Statement(text="RETURN ';'", line=1), Statement(text='RETURN 2', line=2)]
    """
    statements = []
    start: int | None = None  # of the statement that is being read
    end, line, first_line = 0, 1, 1
    for token in _TOKEN.finditer(script + "\n;"):
        if token["unclosed"]:
            raise InputError(f"The {token[0]} on line {line:,} is never closed. Nothing was run.")
        if token[0] == ";":
            if start is not None:
                statements.append(Statement(script[start:end], first_line))
            start = None
        elif not token["ignored"]:
            if start is None and token[0].startswith(":"):
                raise InputError(
                    f"Line {line:,} has {token[0][:20]}, which is a command of cypher-shell and not Cypher."
                    " Nothing was run."
                )
            if start is None:
                start, first_line = token.start(), line
            end = token.end()
        line += token[0].count("\n")
    return statements
