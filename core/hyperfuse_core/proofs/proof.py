"""A proof that two vertices fuse, or that they do not, in the user's own ids."""

from dataclasses import dataclass, field
from typing import Any

from hyperfuse_core.framing.layers import TOGETHER
from hyperfuse_core.ids import Id
from hyperfuse_core.proofs.parts import FoldStep, WeightedEdge
from hyperfuse_core.proofs.telling import Teller
from hyperfuse_core.wording import decimal, listed


@dataclass(frozen=True, kw_only=True, repr=False)
class Proof:
    """Why two vertices fuse, or why they do not, as `explain` returns it. `str` gives a screenful of it.

    Attributes
    ----------
    x, y : the ids of the two vertices.
    fused : whether they fuse.
    edge_size : the layer that the proof is about. It is 0 for all sizes together, and None if no layer
        holds both vertices.
    multiple, edges : if they fuse, weighted hyperedges that add up to `multiple` × (x − y). The weights add
        up to 0.
    steps : the folds that join them, in order, if folding alone does.
    signal : if they do not fuse, values that differ on x and y and give all hyperedges of a component the
        same total. A vertex that is absent has the value 0.
    reason : a sentence, where the answer needs no solving or is only probable.
    probable : True if a proof would pass the size limit. Then `fused` is the frame's verdict, and there are
        no `edges` and no `signal`.
    other_edge_sizes : the other layers that hold both vertices.
    names, edge_names : by id, the name of each vertex, and of each hyperedge, in the proof that has one.

    Examples
    --------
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
    steps: list[FoldStep] = field(default_factory=list)
    signal: dict[Id, int] = field(default_factory=dict)
    reason: str | None = None
    probable: bool = False
    other_edge_sizes: tuple[int, ...] = ()
    names: dict[Id, str] = field(default_factory=dict)
    edge_names: dict[Id, str] = field(default_factory=dict)
    _min_size: int
    _twin_ids: bool = False  # whether the hypergraph has ids like both 1 and "1"

    def to_dict(self) -> dict[str, Any]:
        """Return the whole proof, as `hyperfuse explain --json` prints it.

        Returns
        -------
        A dict for `json.dumps` and `check_proof`. Weights and signal values are decimal strings, since they
        can have thousands of digits. docs/proofs.md lists the keys.

        Examples
        --------
        >>> import hyperfuse
        >>> hyperfuse.explain([("u", "v", "w")], "u", "v").to_dict()
        {'fused': False, 'edgeSize': 3, 'signal': {'u': '1', 'v': '-1'}, 'x': 'u', 'y': 'v'}
        """
        result: dict[str, Any] = {"fused": self.fused, "edgeSize": self.edge_size}
        if self.edge_size == TOGETHER or (self.edge_size is None and not self.fused):
            result["minSize"] = self._min_size
        if self.probable:
            result["probable"] = True
        elif self.fused:
            result["multiple"] = decimal(self.multiple)
            result["edges"] = [{**edge._asdict(), "weight": decimal(edge.weight)} for edge in self.edges]
        elif self.edge_size is not None:
            result |= self._written_signal()
        optional = {
            "steps": list(map(_written_step, self.steps)),
            "reason": self.reason,
            "otherEdgeSizes": list(self.other_edge_sizes),
            "names": [{"id": id_, "name": name} for id_, name in self.names.items()],
            "edgeNames": [{"id": id_, "name": name} for id_, name in self.edge_names.items()],
        }
        return result | {key: value for key, value in optional.items() if value} | {"x": self.x, "y": self.y}

    def __str__(self) -> str:
        teller = Teller(self.names, self.edge_names, self._twin_ids)
        lines = [f"{teller.vertex(self.x)} and {teller.vertex(self.y)} {self._verdict}."]
        if self.reason:
            lines.append(self.reason)
        elif self.steps:
            lines += teller.folds(self.steps)
        elif self.fused:
            lines += teller.weights(self.x, self.y, self.multiple, self.edges, self.edge_size == TOGETHER)
        else:
            lines += teller.signal(self.x, self.y, self.signal)
        if sizes := [str(size) for size in self.other_edge_sizes]:
            layers = "layers" if sizes[1:] else "layer"
            lines.append(f"They also share the {layers} of edge size {listed(sizes, 25)}.")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<Proof: {self.x!r} and {self.y!r} {self._verdict}>"

    @property
    def _verdict(self) -> str:
        verdict = ("probably " if self.probable else "") + ("fuse" if self.fused else "do not fuse")
        if self.edge_size == TOGETHER:
            return f"{verdict} with all sizes together"
        return verdict if self.edge_size is None else f"{verdict} at edge size {self.edge_size}"

    def _written_signal(self) -> dict[str, dict[str, str]]:
        """JSON's keys are text, so integer ids get an object of their own where they could clash."""
        kinds = {"signal": str, "integerSignal": int} if self._twin_ids else {"signal": object}
        return {
            key: {str(id_): decimal(value) for id_, value in self.signal.items() if isinstance(id_, kind)}
            for key, kind in kinds.items()
        }


def _written_step(step: FoldStep) -> dict[str, Any]:
    return {
        "vertices": list(step.vertices),
        "edges": list(step.edges),
        "members": list(step.members),
        "given": list(map(list, step.given)),
    }
