"""The text of a proof, cut to one screenful."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from hyperfuse_core.ids import Id, labelled
from hyperfuse_core.proofs.parts import FoldStep, WeightedEdge
from hyperfuse_core.wording import abridged, counted, listed

_MOST_LINES = 12
_MOST_STEPS = 8
_MOST_MEMBERS = 6
_LONGEST_TEXT = 40


@dataclass(frozen=True)
class ProofWriter:
    """Writes each kind of proof as lines of text, with any name beside its id."""

    names: Mapping[Id, str]
    edge_names: Mapping[Id, str]
    quote_text_ids: bool

    def vertex(self, id_: Id) -> str:
        text = f'"{one_line(id_)}"' if self.quote_text_ids and isinstance(id_, str) else one_line(id_)
        return _with_name(id_, text, self.names.get(id_))

    def folds(self, steps: list[FoldStep]) -> list[str]:
        if len(steps) == 1:
            return ["These two hyperedges differ only in them, so they fold:", *self._edges_of(steps[0])]
        lines = [f"{len(steps):,} folds join them. In each, two hyperedges differ in just one vertex:"]
        hidden = range(_MOST_STEPS - 2, len(steps) - 2) if len(steps) > _MOST_STEPS else range(0)
        for at, step in enumerate(steps):
            if at not in hidden:
                given = listed(list(map(self._fusion, step.given)), 3)
                lines.append(f"{at + 1}. {self._fusion(step.vertices)}{', given ' if given else ''}{given}")
                lines += self._edges_of(step)
            elif at == hidden.start:
                lines.append(f"… {counted(len(hidden), 'more fold')}, all in the JSON form …")
        return lines

    def weights(self, weights: str, target: str, multiple: int, edges: list[WeightedEdge]) -> list[str]:
        total = target if multiple == 1 else f"{abridged(multiple)} × ({target})"
        shown = [(abridged(edge.weight), self._edge(edge.id, edge.members)) for edge in edges[:_MOST_LINES]]
        verb = "adds" if len(edges) == 1 else "add"
        heading = f"With {weights}, {counted(len(edges), 'hyperedge')} {verb} up to {total}:"
        return [heading, *table(shown, " × ", len(edges))]

    def signal(self, first: list[Id], signal: Mapping[Id, int]) -> list[str]:
        vertices = list(dict.fromkeys([*first, *signal]))
        shown = [(abridged(signal.get(each, 0)), self.vertex(each)) for each in vertices[:_MOST_LINES]]
        return [*table(shown, " on ", len(vertices)), "It is 0 on any other vertex."]

    def essential(self, ids: list[Id] | None) -> list[str]:
        if not ids:
            return []
        which = "these essential hyperedges" if ids[1:] else "this essential hyperedge"
        return [f"Every proof needs {which}: {listed(list(map(self._edge_label, ids)), _MOST_MEMBERS)}."]

    def _edges_of(self, step: FoldStep) -> list[str]:
        return [
            f"   {self._edge(id_, members, kept=vertex)}"
            for id_, members, vertex in zip(step.edges, step.members, step.vertices, strict=True)
        ]

    def _edge(self, id_: Id, members: Sequence[Id], kept: Id | None = None) -> str:
        """Write a hyperedge. A long one is cut short, but always shows the member `kept`."""
        shown = list(members)
        if kept is not None and kept not in shown[:_MOST_MEMBERS]:
            shown = [kept, *(Counter(members) - Counter([kept])).elements()]
        vertices = listed(list(map(self.vertex, shown)), _MOST_MEMBERS)
        return f"hyperedge {self._edge_label(id_)}: {vertices}"

    def _edge_label(self, id_: Id) -> str:
        return _with_name(id_, one_line(id_), self.edge_names.get(id_))

    def _fusion(self, pair: tuple[Id, Id]) -> str:
        return f"{self.vertex(pair[0])} ≡ {self.vertex(pair[1])}"


def table(shown: list[tuple[str, str]], between: str, count: int) -> list[str]:
    """Lay out numbers beside what they belong to, and say how many of all `count` are left out."""
    width = max(len(number) for number, _ in shown)
    lines = [f"   {number:>{width}}{between}{text}" for number, text in shown]
    if count > len(shown):
        lines.append(f"   … and {count - len(shown):,} more, all in the JSON form")
    return lines


def _with_name(id_: Id, text: str, name: str | None) -> str:
    """Label an id that is written as `text`, with its name shortened and escaped."""
    if name is None or name == str(id_):
        return text
    return one_line(name) if labelled(id_, name) == name else labelled(text, one_line(name))


def one_line(id_: Id) -> str:
    """Write an id or a name on one line: shortened if it is long, and escaped if it is not printable."""
    text = str(id_)
    short = text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 16]}…{text[-15:]}"
    return short if short and short.isprintable() else repr(short)
