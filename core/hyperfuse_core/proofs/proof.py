"""The proofs that `explain` and `explain_edge` return, in the user's own ids."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

from hyperfuse_core.framing.options import TOGETHER
from hyperfuse_core.ids import Id
from hyperfuse_core.proofs.parts import FoldStep, WeightedEdge
from hyperfuse_core.proofs.telling import ProofWriter
from hyperfuse_core.wording import abridged, decimal, listed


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
    essential : the ids of the essential `edges`: without one, and its repeats, the two do not fuse.
        None if they do not fuse, or if the component is too large to solve.
    signal : if they do not fuse, values that differ on x and y and give all hyperedges of a component the
        same total. A vertex that is absent has the value 0.
    total, touched, touched_count : that total; by id, the members of the first 50 hyperedges that hold a
        vertex of the signal; and how many such hyperedges there are.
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
    essential: list[Id] | None = None
    signal: dict[Id, int] = field(default_factory=dict)
    total: int = 0
    touched: dict[Id, list[Id]] = field(default_factory=dict)
    touched_count: int = 0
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
        >>> hyperfuse.explain([("u", "v", "w")], "u", "v").to_dict()["signal"]
        {'u': '1', 'v': '-1'}
        """
        optional = {"steps": list(map(_step_json, self.steps)), "otherEdgeSizes": [*self.other_edge_sizes]}
        given = {key: value for key, value in optional.items() if value}
        return {"fused": self.fused, **_shared_json(self, self.fused), **given, "x": self.x, "y": self.y}

    def __str__(self) -> str:
        writer = _writer(self)
        x, y = writer.vertex(self.x), writer.vertex(self.y)
        lines = [f"{x} and {y} {_verdict(self, 'fuse' if self.fused else 'do not fuse')}."]
        if self.reason:
            lines.append(self.reason)
        elif self.steps:
            lines += writer.folds(self.steps)
        elif self.fused:
            weights = "these weights, whose sum is 0" if self.edge_size == TOGETHER else "these weights"
            lines += writer.weights(weights, f"{x} − {y}", self.multiple, self.edges)
        else:
            lines.append(
                "They differ in this signal, which gives all hyperedges of their component the same total:"
            )
            lines += writer.signal([self.x, self.y], self.signal)
        lines += writer.essential(self.essential)
        if sizes := [str(size) for size in self.other_edge_sizes]:
            layers = "layers" if sizes[1:] else "layer"
            lines.append(f"They also share the {layers} of edge size {listed(sizes, 25)}.")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<Proof: {self.x!r} and {self.y!r} {_verdict(self, 'fuse' if self.fused else 'do not fuse')}>"

    def _answered(self, fused: bool) -> "Proof":
        return replace(self, fused=fused)


@dataclass(frozen=True, kw_only=True, repr=False)
class EdgeProof:
    """Why a proposed hyperedge is implied, or why not, as `explain_edge` returns it. `str` tells it briefly.

    Attributes
    ----------
    members : the ids of the proposed hyperedge's vertices.
    implied : whether every signal gives it the total of the other hyperedges of its component.
    multiple, edges : if so, weighted hyperedges that add up to `multiple` × it.
    signal, total : if not, values that give it another total than the rest, unless there is a plain `reason`.
    edge_size, essential, touched, touched_count, reason, probable, names, edge_names : as for `Proof`.

    Examples
    --------
    >>> import hyperfuse
    >>> proof = hyperfuse.explain_edge([("u", "v", "w")], ["u", "u", "v"])
    >>> proof.implied, proof.signal
    (False, {'u': 1, 'v': -1})
    """

    members: list[Id]
    implied: bool
    edge_size: int | None
    multiple: int = 1
    edges: list[WeightedEdge] = field(default_factory=list)
    essential: list[Id] | None = None
    signal: dict[Id, int] = field(default_factory=dict)
    total: int = 0
    touched: dict[Id, list[Id]] = field(default_factory=dict)
    touched_count: int = 0
    reason: str | None = None
    probable: bool = False
    names: dict[Id, str] = field(default_factory=dict)
    edge_names: dict[Id, str] = field(default_factory=dict)
    _min_size: int
    _twin_ids: bool = False

    def to_dict(self) -> dict[str, Any]:
        """Return the whole proof, as `hyperfuse explain --member … --json` prints it.

        Returns
        -------
        A dict for `json.dumps` and `check_proof`, with the keys in docs/proofs.md.

        Examples
        --------
        >>> import hyperfuse
        >>> hyperfuse.explain_edge([("u", "v", "w")], ["w", "v", "u"]).to_dict()["edges"]
        [{'id': 0, 'members': ['u', 'v', 'w'], 'weight': '1'}]
        """
        return {"implied": self.implied, **_shared_json(self, self.implied), "members": self.members}

    def __str__(self) -> str:
        writer = _writer(self)
        lines = [f"{self._statement(list(map(writer.vertex, self.members)))}."]
        if self.reason:
            lines.append(self.reason)
        elif self.implied:
            terms = [
                writer.vertex(id_) if count == 1 else f"{count} × {writer.vertex(id_)}"
                for id_, count in Counter(self.members).items()
            ]
            members = " + ".join(terms) if len(terms) <= 6 else "its members"
            weights = f"these weights, whose sum is {abridged(self.multiple)}"
            lines += writer.weights(weights, members, self.multiple, self.edges)
        else:
            own, others = abridged(sum(self.signal.get(id_, 0) for id_ in self.members)), abridged(self.total)
            lines.append(
                f"This signal gives it the total {own}, and all hyperedges of its component {others}:"
            )
            lines += writer.signal([id_ for id_ in self.members if id_ in self.signal], self.signal)
        return "\n".join(lines + writer.essential(self.essential))

    def __repr__(self) -> str:
        return f"<EdgeProof: {self._statement(list(map(repr, self.members)))}>"

    def _statement(self, members: list[str]) -> str:
        verdict = _verdict(self, "implied" if self.implied else "not implied")
        return f"The hyperedge {listed(members, 6)} is {verdict}"

    def _answered(self, implied: bool) -> "EdgeProof":
        return replace(self, implied=implied)


def _shared_json(proof: Proof | EdgeProof, determined: bool) -> dict[str, Any]:
    result: dict[str, Any] = {"edgeSize": proof.edge_size}
    if proof.edge_size == TOGETHER or (proof.edge_size is None and not determined):
        result["minSize"] = proof._min_size
    if proof.probable:
        result["probable"] = True
    elif determined:
        result["multiple"] = decimal(proof.multiple)
        result["edges"] = [{**edge._asdict(), "weight": decimal(edge.weight)} for edge in proof.edges]
    elif proof.edge_size is not None:
        # JSON's keys are text, so integer ids get an object of their own where they could clash.
        kinds = {"signal": str, "integerSignal": int} if proof._twin_ids else {"signal": object}
        for key, kind in kinds.items():
            result[key] = {
                str(id_): decimal(each) for id_, each in proof.signal.items() if isinstance(id_, kind)
            }
    if proof.essential is not None:
        result["essential"] = proof.essential
    optional = {
        "total": proof.touched and decimal(proof.total),
        "touched": [{"id": id_, "members": members} for id_, members in proof.touched.items()],
        "touchedCount": proof.touched_count,
        "reason": proof.reason,
        "names": [{"id": id_, "name": name} for id_, name in proof.names.items()],
        "edgeNames": [{"id": id_, "name": name} for id_, name in proof.edge_names.items()],
    }
    return result | {key: value for key, value in optional.items() if value}


def _verdict(proof: Proof | EdgeProof, verb: str) -> str:
    verdict = f"probably {verb}" if proof.probable else verb
    if proof.edge_size == TOGETHER:
        return f"{verdict} with all sizes together"
    return verdict if proof.edge_size is None else f"{verdict} at edge size {proof.edge_size}"


def _writer(proof: Proof | EdgeProof) -> ProofWriter:
    return ProofWriter(proof.names, proof.edge_names, proof._twin_ids)


def _step_json(step: FoldStep) -> dict[str, Any]:
    return {key: list(value) for key, value in step._asdict().items()} | {"given": [*map(list, step.given)]}
