"""Choose the layer that a proof is about."""

from dataclasses import dataclass

import numpy as np

from hyperfuse_core.errors import InputError, TooLargeError, brief
from hyperfuse_core.framing.fusion import Fusion, fuse
from hyperfuse_core.framing.layers import TOGETHER, Layer, Sizes
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.messages import option
from hyperfuse_core.wording import listed


@dataclass(frozen=True, eq=False)
class PairInLayer:
    """A layer that holds both vertices, and their numbers in it."""

    layer: Layer
    x: int
    y: int

    @classmethod
    def of(cls, layer: Layer, ends: tuple[int, int]) -> "PairInLayer":
        return cls(layer, *(int((layer.vertices == end).argmax()) for end in ends))

    @property
    def connected(self) -> bool:
        return bool(self.layer.vertex_component[self.x] == self.layer.vertex_component[self.y])

    def component(self) -> "PairInLayer":
        """Return the pair in a layer that has only their component."""
        layer = self.layer
        if layer.component_count == 1:
            return self
        alone = layer.part(np.flatnonzero(layer.edge_component == layer.vertex_component[self.x]))
        return PairInLayer.of(alone, (layer.vertices[self.x], layer.vertices[self.y]))

    def fuses(self) -> bool:
        """Return the frame's verdict, which has no proof. Raises `TooLargeError` if there is no frame."""
        alone = self.component()
        fusion = Fusion.unsolved(alone.layer)
        fuse([alone.layer], [fusion])
        for reason in fusion.failures.values():
            raise TooLargeError(reason)
        return bool(fusion.leaders[alone.x] == fusion.leaders[alone.y])


def checked_edge_size(hypergraph: Hypergraph, edge_size: int | None, sizes: Sizes) -> int | None:
    """Return the edge size of the layer that the caller asks for, if any. It must exist."""
    if sizes == "together":
        if edge_size not in (None, TOGETHER):
            raise InputError(
                f"With all sizes together there is one layer, so {option('edge_size')} does not apply."
            )
        return TOGETHER
    if edge_size is None:
        return None
    found = [size for size in np.flatnonzero(np.bincount(np.diff(hypergraph.offsets))).tolist() if size >= 2]
    if edge_size not in found:
        others = f" The layers have edge size {listed(list(map(str, found)), 25)}." if found else ""
        raise InputError(f"There is no layer of edge size {brief(edge_size)}.{others}")
    return int(edge_size)


def choose(pairs: list[PairInLayer]) -> PairInLayer | None:
    """Return the first layer in which the vertices fuse, else are connected, else occur."""
    connected = [pair for pair in pairs if pair.connected]
    for pair in connected if len(connected) > 1 else ():
        try:
            if pair.fuses():
                return pair
        except TooLargeError:
            continue
    return next(iter(connected or pairs), None)
