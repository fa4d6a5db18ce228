"""The proof checker. It only adds up integers, and shares no code with the solver."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

from flint import fmpz

from hyperfuse_core.convert import as_hypergraph
from hyperfuse_core.hypergraph import Id

_Edges = Mapping[Id, list[Id]]


def check_proof(edges: Any, x: Id, y: Id, proof: Mapping[str, Any]) -> bool:
    """Whether `proof`, in its JSON form, shows what it claims of the vertices with the ids `x` and `y`.

    >>> import hyperfuse
    >>> fan = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
    >>> proof = hyperfuse.explain(fan, "v", "x").to_dict()
    >>> check_proof(fan, "v", "x", proof), check_proof(fan, "v", "y", proof)
    (True, False)
    """
    every = dict(as_hypergraph(edges).edges())
    try:
        layer = {id_: members for id_, members in every.items() if len(members) == proof["edgeSize"]}
        if proof["fused"] is True:
            return _adds_up(layer, x, y, proof)
        if proof["edgeSize"] is None:
            return proof["fused"] is False and _share_no_layer(every, x, y, proof["minSize"])
        return proof["fused"] is False and bool(layer) and _tells_apart(layer, x, y, proof)
    except (AttributeError, KeyError, TypeError, ValueError):
        return False


def _adds_up(layer: _Edges, x: Id, y: Id, proof: Mapping[str, Any]) -> bool:
    """The weighted hyperedges are the layer's own, and their sum is a multiple of x − y other than 0."""
    multiple = _integer(proof["multiple"])
    rest = Counter({x: -multiple})
    rest[y] += multiple
    for edge in proof["edges"]:
        if Counter(edge["members"]) != Counter(layer[edge["id"]]):
            return False
        weight = _integer(edge["weight"])
        for vertex in edge["members"]:
            rest[vertex] += weight
    return multiple != 0 and not any(rest.values())


def _tells_apart(layer: _Edges, x: Id, y: Id, proof: Mapping[str, Any]) -> bool:
    """The signal differs on x and y, and any two hyperedges that meet have the same total."""
    texts = {key: _integer(number) for key, number in proof["signal"].items()}
    integers = (
        {key: _integer(n) for key, n in proof["integerSignal"].items()} if "integerSignal" in proof else texts
    )

    def value(vertex: Id) -> int:
        return (texts if isinstance(vertex, str) else integers).get(str(vertex), 0)

    total_at: dict[Id, int] = {}
    for members in layer.values():
        total = sum(map(value, members))
        if any(total_at.setdefault(vertex, total) != total for vertex in members):
            return False
    return value(x) != value(y)


def _share_no_layer(edges: _Edges, x: Id, y: Id, min_size: int) -> bool:
    of_x, of_y = ({len(members) for members in edges.values() if vertex in members} for vertex in (x, y))
    return x != y and all(size < min_size for size in of_x & of_y)


def _integer(text: str) -> int:
    if not re.fullmatch("-?[0-9]+", text):
        raise ValueError(text)
    return int(fmpz(text))  # int() alone stops at 4,300 digits, and is slow long before
