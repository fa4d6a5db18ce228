"""A proof told for a person, in a screenful at most."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from hyperfuse_core.hypergraph import Id
from hyperfuse_core.wording import brief, counted, listed

if TYPE_CHECKING:
    from hyperfuse_core.proofs.proof import Proof, Step

_MOST_LINES = 12
_MOST_STEPS = 8
_MOST_MEMBERS = 6
_LONGEST_TEXT = 40


def tell(proof: "Proof") -> str:
    x, y = _vertex(proof, proof.x), _vertex(proof, proof.y)
    layer = "" if proof.edge_size is None else f" at edge size {proof.edge_size}"
    lines = [f"{x} and {y} {'fuse' if proof.fused else 'do not fuse'}{layer}."]
    if proof.reason:
        lines.append(proof.reason)
    elif proof.steps:
        lines += _folds(proof)
    else:
        lines += _combination(proof) if proof.fused else _signal(proof)
    if sizes := [str(size) for size in proof.other_edge_sizes]:
        lines.append(
            f"They also share the {'layers' if sizes[1:] else 'layer'} of edge size {listed(sizes, 25)}."
        )
    return "\n".join(lines)


def _folds(proof: "Proof") -> list[str]:
    if len(proof.steps) == 1:
        return ["These two hyperedges differ only in them, so they fold:", *_edges_of(proof, proof.steps[0])]
    lines = [f"{len(proof.steps):,} folds join them. In each, two hyperedges differ in just one vertex:"]
    hidden = range(_MOST_STEPS - 2, len(proof.steps) - 2) if len(proof.steps) > _MOST_STEPS else range(0)
    for at, step in enumerate(proof.steps):
        if at not in hidden:
            given = listed([_equal(proof, pair) for pair in step.given], 3)
            lines.append(f"{at + 1}. {_equal(proof, step.vertices)}{', given ' if given else ''}{given}")
            lines += _edges_of(proof, step)
        elif at == hidden.start:
            lines.append(f"… {counted(len(hidden), 'more fold')}, all in the JSON form …")
    return lines


def _edges_of(proof: "Proof", step: "Step") -> list[str]:
    return [
        f"   {_edge(proof, id_, members, last=vertex)}"
        for id_, members, vertex in zip(step.edges, step.members, step.vertices, strict=True)
    ]


def _combination(proof: "Proof") -> list[str]:
    difference = f"{_vertex(proof, proof.x)} − {_vertex(proof, proof.y)}"
    total = difference if proof.multiple == 1 else f"{brief(proof.multiple)} × ({difference})"
    shown = [(brief(edge.weight), _edge(proof, edge.id, edge.members)) for edge in proof.edges[:_MOST_LINES]]
    heading = f"With these weights, {counted(len(proof.edges), 'hyperedge')} add up to {total}:"
    return [heading, *_table(shown, " × ", len(proof.edges))]


def _signal(proof: "Proof") -> list[str]:
    ends = (proof.x, proof.y)
    vertices = [*ends, *(vertex for vertex in proof.signal if vertex not in ends)]
    shown = [(brief(proof.signal.get(each, 0)), _vertex(proof, each)) for each in vertices[:_MOST_LINES]]
    heading = "They differ in this signal, which gives all hyperedges of their component the same total:"
    return [heading, *_table(shown, " on ", len(vertices)), "It is 0 on any other vertex."]


def _table(shown: list[tuple[str, str]], between: str, count: int) -> list[str]:
    width = max(len(number) for number, _ in shown)
    lines = [f"   {number:>{width}}{between}{text}" for number, text in shown]
    return lines + [f"   … and {count - len(shown):,} more, all in the JSON form"] * (count > len(shown))


def _edge(proof: "Proof", id_: Id, members: Sequence[Id], last: Id | None = None) -> str:
    """A long hyperedge is cut short, but not of the member that matters."""
    shown = list(members)
    if last is not None and last not in shown[:_MOST_MEMBERS]:
        shown = [last, *(Counter(members) - Counter([last])).elements()]
    return f"hyperedge {_text(id_)}: {listed([_vertex(proof, each) for each in shown], _MOST_MEMBERS)}"


def _equal(proof: "Proof", pair: tuple[Id, Id]) -> str:
    return f"{_vertex(proof, pair[0])} ≡ {_vertex(proof, pair[1])}"


def _vertex(proof: "Proof", id_: Id) -> str:
    text = f'"{_text(id_)}"' if proof._twin_ids and isinstance(id_, str) else _text(id_)
    name = proof._names.get(id_, str(id_))
    return text if name == str(id_) else f"{text} ({_text(name)})"


def _text(id_: Id) -> str:
    text = str(id_)
    short = text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 16]}…{text[-15:]}"
    return short if short and short.isprintable() else repr(short)
