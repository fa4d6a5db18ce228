"""The library of queries for dashboards: the files in `queries/`, and what their headers declare.

A header is one line of purpose, and then a line for each parameter. A default is written in JSON:

    // The frames with the most vertices.
    // $hypergraph (text): the hypergraph's name
    // $limit (integer, default 20): the most rows to return
"""

import json
import re
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from hyperfuse_cypher import statement

_DECLARATION = re.compile(
    r"^// \$(\w+) \((text|integer|vertex id)(?:, default (.+?))?\): (.+)$", re.MULTILINE
)


@dataclass(frozen=True)
class Parameter:
    """`type` is `text`, `integer` or `vertex id`. One that is not `required` may have None as its default."""

    name: str
    type: str
    description: str
    required: bool = True
    default: Any = None


@dataclass(frozen=True)
class Query:
    """One file of the library. `text` is all of it, header included."""

    name: str
    purpose: str
    parameters: tuple[Parameter, ...]
    text: str

    @property
    def defaults(self) -> dict[str, Any]:
        return {each.name: each.default for each in self.parameters if not each.required}


def queries() -> dict[str, Query]:
    """Return the library's queries by name, in alphabetical order."""
    entries = files("hyperfuse_cypher").joinpath("queries").iterdir()
    names = sorted(each.name.removesuffix(".cypher") for each in entries if each.name.endswith(".cypher"))
    return {name: _query(name, statement(f"queries/{name}")) for name in names}


def _query(name: str, text: str) -> Query:
    parameters = tuple(_parameter(*declared) for declared in _DECLARATION.findall(text))
    return Query(name, text.splitlines()[0].removeprefix("// "), parameters, text)


def _parameter(name: str, type_: str, default: str, description: str) -> Parameter:
    return Parameter(name, type_, description, required=not default, default=json.loads(default or "null"))
