"""The library of queries for dashboards: the files in `queries/`, and what their headers declare.

A header is one line of purpose, and then a line for each parameter. A default is written in JSON:

    // The frames with the most vertices.
    // $hypergraph (text): the hypergraph's name
    // $limit (integer, default 20): the most rows to return
"""

import json
import re
from dataclasses import dataclass, replace
from importlib.resources import files
from typing import Any

from hyperfuse_cypher import quoted, statement

_DECLARATION = re.compile(
    r"^// \$(\w+) \((text|integer|vertex id)(?:, default (.+?))?\): (.+)$", re.MULTILINE
)

# The hint keeps the planner from going through every vertex while its statistics say that there are none.
_VERTEX_LOOKUP = re.compile(r":Vertex \{hypergraph: \$hypergraph, id: (\$\w+)\}\) USING INDEX .+")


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
    name: str
    purpose: str
    parameters: tuple[Parameter, ...]
    text: str

    @property
    def defaults(self) -> dict[str, Any]:
        return {each.name: each.default for each in self.parameters if not each.required}

    def attached_text(self, vertex_label: str, vertex_key: str) -> str:
        """For an attached graph, whose vertices are found by their own label and key."""
        label, key = quoted(vertex_label), quoted(vertex_key)
        return _VERTEX_LOOKUP.sub(lambda lookup: f":{label} {{{key}: {lookup[1]}}})", self.text)


def queries() -> dict[str, Query]:
    """By name, in alphabetical order."""
    entries = files("hyperfuse_cypher").joinpath("queries").iterdir()
    names = sorted(each.name.removesuffix(".cypher") for each in entries if each.name.endswith(".cypher"))
    return {name: _query(name, statement(f"queries/{name}")) for name in names}


def vertex_check() -> Query:
    """Has a row if the vertex exists, framed or not: the lookup that `class-of` begins with, and no more."""
    whole = _query("class-of", statement("queries/class-of"))
    lookup, _, _ = whole.text.partition("\nWITH v\n")
    return replace(whole, text=f"{lookup}\nRETURN 1 LIMIT 1")


def _query(name: str, text: str) -> Query:
    parameters = tuple(_parameter(*declared) for declared in _DECLARATION.findall(text))
    return Query(name, text.splitlines()[0].removeprefix("// "), parameters, text)


def _parameter(name: str, type_: str, default: str, description: str) -> Parameter:
    return Parameter(name, type_, description, required=not default, default=json.loads(default or "null"))
