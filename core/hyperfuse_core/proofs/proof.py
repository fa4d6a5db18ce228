"""A proof that two vertices fuse, or that they do not, in the user's own ids."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hyperfuse_core.hypergraph import Id
from hyperfuse_core.proofs.telling import tell
from hyperfuse_core.wording import decimal


class WeightedEdge(NamedTuple):
    id: Id
    members: list[Id]
    weight: int


class Step(NamedTuple):
    """Two hyperedges that differ only in the two `vertices`, once the `given` pairs are known to fuse."""

    vertices: tuple[Id, Id]
    edges: tuple[Id, Id]
    members: tuple[list[Id], list[Id]]
    given: list[tuple[Id, Id]]


@dataclass(frozen=True, kw_only=True, repr=False)
class Proof:
    """What `explain` returns. `str` tells it briefly, and `to_dict` gives all of it to `check_proof`.

    Fused: the weighted `edges` add up to `multiple` × (x − y), and `steps` has the folds if they alone show
    it. Not fused: `signal`, which is 0 where absent, differs on x and y and gives all hyperedges of a
    component the same total. With no layer in common there is no `edge_size`, and only a `reason`.

    >>> import hyperfuse
    >>> proof = hyperfuse.explain([("u", "v", "w"), ("u", "w", "x")], "v", "x")
    >>> proof.fused, proof.edge_size, proof.multiple, [(edge.id, edge.weight) for edge in proof.edges]
    (True, 3, 1, [(0, 1), (1, -1)])
    """

    x: Id
    y: Id
    fused: bool
    edge_size: int | None
    multiple: int = 1
    edges: list[WeightedEdge] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    signal: dict[Id, int] = field(default_factory=dict)
    reason: str | None = None
    other_edge_sizes: tuple[int, ...] = ()  # of the other layers that hold both vertices
    _min_size: int
    _names: Mapping[Id, str] = field(default_factory=dict)
    _twin_ids: bool = False  # whether the hypergraph has ids like both 1 and "1"

    def to_dict(self) -> dict[str, Any]:
        """The proof as `hyperfuse explain --json` prints it, with exact numbers as decimal strings."""
        result: dict[str, Any] = {"fused": self.fused, "edgeSize": self.edge_size}
        if self.fused:
            result["multiple"] = decimal(self.multiple)
            result["edges"] = [{**edge._asdict(), "weight": decimal(edge.weight)} for edge in self.edges]
        elif self.edge_size is None:
            result["minSize"] = self._min_size
        elif self._twin_ids:
            result["signal"], result["integerSignal"] = self._values(str), self._values(int)
        else:
            result["signal"] = self._values(object)
        steps = [
            {
                "vertices": list(step.vertices),
                "edges": list(step.edges),
                "members": list(step.members),
                "given": list(map(list, step.given)),
            }
            for step in self.steps
        ]
        optional = {"steps": steps, "reason": self.reason, "otherEdgeSizes": list(self.other_edge_sizes)}
        return result | {key: value for key, value in optional.items() if value} | {"x": self.x, "y": self.y}

    def __str__(self) -> str:
        return tell(self)

    def __repr__(self) -> str:
        verdict = "fuse" if self.fused else "do not fuse"
        layer = "" if self.edge_size is None else f" at edge size {self.edge_size}"
        return f"<Proof: {self.x!r} and {self.y!r} {verdict}{layer}>"

    def _values(self, kind: type) -> dict[str, str]:
        return {str(id_): decimal(value) for id_, value in self.signal.items() if isinstance(id_, kind)}
