"""Every Cypher statement, as a .cypher file, and the few lines that load them.

Values always travel as parameters. Cypher cannot take a label or a relationship type as one without scanning
every node, so a statement may have `<<slots>>`, which are filled with quoted names or with other files.
A slot such as `<<id(n)>>` is filled with an expression about the variable that it names.
"""

import re
from collections.abc import Callable
from functools import cache
from importlib.resources import files

Slot = str | Callable[[str], str]


@cache
def _text(name: str) -> str:
    return files(__name__).joinpath(*f"{name}.cypher".split("/")).read_text(encoding="utf-8")


def statement(name: str, /, **slots: Slot) -> str:
    """Return the file `name`.cypher, with its slots filled."""
    return fill(_text(name), **slots)


def fill(text: str, /, **slots: Slot) -> str:
    """Fill a statement's slots in one pass, so that no filling is read as a slot."""

    def filled(found: re.Match[str]) -> str:
        slot = slots[found[1]]
        return slot if isinstance(slot, str) else slot(found[2])

    return re.sub(r"<<(\w+)(?:\((\w+)\))?>>", filled, text)


def quoted(name: str) -> str:
    """Return any text as a Cypher name. Backslashes are escaped, as Neo4j decodes them even in backticks."""
    return "`" + name.replace("\\", "\\u005C").replace("`", "``") + "`"
