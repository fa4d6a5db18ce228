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
class Asked:
    """A layer that holds every vertex of a target, which is x − y or the members of a hyperedge."""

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

    def component(self) -> "Asked":
        """Return the same question in a layer that has only the component of these connected vertices."""
        layer = self.layer
        if layer.component_count == 1:
            return self
        rows = np.flatnonzero(layer.edge_component == layer.vertex_component[self.numbers[0]])
        return Asked(layer.part(rows), self.target, self.memory_budget)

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
        target, size = dict(zip(self.numbers, self.target.values(), strict=True)), sum(self.target.values())
        if members.width and size in (0, members.width):
            return members, count, target
        return self.layer.equations[0], count + 1, target | {count: int(size > 0)}


def choose(questions: list[Asked]) -> Asked | None:
    """Return the first layer that determines the target, else connects its vertices, else holds them."""
    connected = [each for each in questions if each.connected]
    for each in connected if len(connected) > 1 else ():
        with suppress(TooLargeError):
            if each.component().verdict():
                return each
    return next(iter(connected or questions), None)
