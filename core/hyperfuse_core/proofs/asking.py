"""Put a question about some vertices to one layer of a hypergraph."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hyperfuse_core.arrays import Ragged
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.framing.layers import Layer
from hyperfuse_core.kernel.row_space import RowSpace
from hyperfuse_core.proofs.evidence import prove
from hyperfuse_core.proofs.parts import Shift, Weights


@dataclass(frozen=True, eq=False)
class Question:
    """Whether a layer determines a target, x − y or a hyperedge's members. It holds all those vertices."""

    layer: Layer
    target: Mapping[int, int]  # by the hypergraph's own vertex numbers
    memory_budget: int

    @cached_property
    def numbers(self) -> list[int]:
        """The number in the layer of each of the target's vertices."""
        held = np.flatnonzero(np.isin(self.layer.vertices, list(self.target)))
        number = dict(zip(self.layer.vertices[held].tolist(), held.tolist(), strict=True))
        return [number[vertex] for vertex in self.target]

    @property
    def connected(self) -> bool:
        return len(set(self.layer.vertex_component[self.numbers].tolist())) == 1

    def component(self) -> "Question":
        """Return the same question in a layer that has only the component of these connected vertices."""
        layer = self.layer
        if layer.component_count == 1:
            return self
        rows = np.flatnonzero(layer.edge_component == layer.vertex_component[self.numbers[0]])
        return Question(layer.part(rows), self.target, self.memory_budget)

    def proof(self) -> Weights | Shift:
        """Return the proof for a layer of one component. A shift may have an unknown beyond the vertices."""
        rows, count, target = self._system
        return prove(rows, count, target, self.memory_budget, any_total=rows is self.layer.members)

    def verdict(self) -> bool:
        """Return, without a proof, whether a layer of one component determines the target."""
        rows, count, target = self._system
        return RowSpace(rows, count, self.memory_budget).contains(target)

    @property
    def _system(self) -> tuple[Ragged, int, dict[int, int]]:
        """The rows, the number of unknowns, and the target. Where sizes differ, the total is an unknown."""
        members, count = self.layer.members, len(self.layer.vertices)
        target = dict(zip(self.numbers, self.target.values(), strict=True))
        size = sum(target.values())
        if members.width and size in (0, members.width):
            return members, count, target
        return self.layer.equations[0], count + 1, target | {count: int(size > 0)}


def choose_layer(questions: list[Question]) -> Question | None:
    """Return the first layer that determines the target, else connects its vertices, else holds them."""
    connected = [each for each in questions if each.connected]
    if len(connected) > 1:
        for each in connected:
            with suppress(TooLargeError):
                if each.component().verdict():
                    return each
    return next(iter(connected or questions), None)
