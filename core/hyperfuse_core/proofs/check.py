"""The proof checker. It only adds up integers, and shares no code with the solver."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

from flint import fmpz

from hyperfuse_core.hypergraph import Hypergraph, Id
from hyperfuse_core.interop.convert import as_hypergraph


def check_proof(edges: Any, x: Id, y: Id, proof: Mapping[str, Any]) -> bool:
    """Whether `proof`, in its JSON form, shows what it claims of the vertices with the ids `x` and `y`.

    >>> import hyperfuse
    >>> fan = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
    >>> proof = hyperfuse.explain(fan, "v", "x").to_dict()
    >>> check_proof(fan, "v", "x", proof), check_proof(fan, "v", "y", proof)
    (True, False)
    """
    hypergraph = as_hypergraph(edges)
    try:
        if proof["fused"] is True:
            return _adds_up(hypergraph, x, y, proof)
        claim = _share_no_layer if proof["edgeSize"] is None else _tells_apart
        return proof["fused"] is False and claim(hypergraph, x, y, proof)
    except (AttributeError, KeyError, TypeError, ValueError):
        return False


def _adds_up(hypergraph: Hypergraph, x: Id, y: Id, proof: Mapping[str, Any]) -> bool:
    """The weighted hyperedges are the layer's own, and their sum is a multiple of x − y other than 0."""
    layer = {id_: members for id_, members in hypergraph.edges() if len(members) == proof["edgeSize"]}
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


def _tells_apart(hypergraph: Hypergraph, x: Id, y: Id, proof: Mapping[str, Any]) -> bool:
    """The signal differs on x and y, and no vertex is in two hyperedges with different totals."""
    of_text, of_integers = proof["signal"], proof.get("integerSignal", proof["signal"])
    value = {
        vertex: _integer((of_text if isinstance(vertex, str) else of_integers).get(str(vertex), "0"))
        for vertex in hypergraph.vertex_ids
    }
    by_total = defaultdict[int, set[Id]](set)
    for _, members in hypergraph.edges():
        if len(members) == proof["edgeSize"]:
            by_total[sum(map(value.__getitem__, members))].update(members)
    disjoint = sum(map(len, by_total.values())) == len(set().union(*by_total.values()))
    return bool(by_total) and disjoint and value[x] != value[y]


def _share_no_layer(hypergraph: Hypergraph, x: Id, y: Id, proof: Mapping[str, Any]) -> bool:
    of_x, of_y = ({len(members) for _, members in hypergraph.edges() if end in members} for end in (x, y))
    return x != y and all(size < proof["minSize"] for size in of_x & of_y)


def _integer(text: str) -> int:
    """Python's own `int` reads at most 4,300 digits, and can be set to read as few as 640."""
    return int(text, 10) if len(text) < 640 else int(fmpz(text))
