"""Every Cypher statement, as a .cypher file, and the few lines that load them.

Values always travel as parameters. Cypher cannot take a label or a relationship type as one without scanning
every node, so a statement may have `<<slots>>`, which are filled with quoted names or with other files.
"""

import re
from functools import cache
from importlib.resources import files


@cache
def _text(name: str) -> str:
    return files(__name__).joinpath(*f"{name}.cypher".split("/")).read_text(encoding="utf-8")


def statement(name: str, /, **slots: str) -> str:
    """The file `name`.cypher. Slots are filled in one pass, so what fills one is never read as another."""
    return re.sub(r"<<(\w+)>>", lambda slot: slots[slot[1]], _text(name))


def quoted(name: str) -> str:
    """Any text as a Cypher name. Unicode escapes are decoded even in backticks, so none may survive."""
    return "`" + name.replace("\\", "\\u005C").replace("`", "``") + "`"
