"""Which components are as they were: a frame's fingerprint covers its component and what was found for it.

The first half is a digest of the component. The second is one of its fusion classes and nullity, so that a
stored result is reused only if nobody has altered it.
"""

from hashlib import blake2b
from itertools import pairwise

import numpy as np

from hyperfuse.store.db.model import FRAME, FUSION_CLASS, VERTEX
from hyperfuse.store.snapshot.tables import ABSENT, NodeTables
from hyperfuse_core.arrays import Groups, IntArray
from hyperfuse_core.framing.fusion import UNSOLVED, Fusion
from hyperfuse_core.framing.layers import Layer
from hyperfuse_core.hypergraph import Hypergraph, ids_at

_HALF = 16  # bytes


class Fingerprints:
    """Of one layer's components. Hyperedges must come in an order that depends only on their ids."""

    def __init__(self, hypergraph: Hypergraph, layer: Layer) -> None:
        self._layer = layer
        self._vertices = vertices = Groups(layer.vertex_component, layer.component_count)
        edges = Groups(layer.edge_component, layer.component_count)
        # Numbering within the component keeps its digest free of what happens in others.
        self._local = np.empty(len(layer.vertices), "<i4")
        self._local[vertices.order] = np.arange(len(layer.vertices))
        self._local -= vertices.offsets[layer.vertex_component]

        vertex_ids = ids_at(hypergraph.vertex_ids, layer.vertices[vertices.order])
        edge_ids = ids_at(hypergraph.edge_ids, layer.edges[edges.order])
        rows = np.sort(self._local[layer.rows[edges.order]], axis=1)
        self._components = [
            _digest(
                ascii((vertex_ids[first:last], edge_ids[start:stop])).encode(), rows[start:stop].tobytes()
            )
            for (first, last), (start, stop) in zip(
                pairwise(vertices.offsets.tolist()), pairwise(edges.offsets.tolist()), strict=True
            )
        ]

    def of(self, fusion: Fusion) -> list[str]:
        leaders = self._local[fusion.leaders[self._vertices.order]]
        spans = pairwise(self._vertices.offsets.tolist())
        return [
            component + _digest(b"%d:" % nullity, leaders[first:last].tobytes())
            for component, nullity, (first, last) in zip(
                self._components, fusion.nullities, spans, strict=True
            )
        ]

    def recall(self, classes: IntArray, dimensions: dict[str, tuple[str, int]]) -> Fusion:
        """The stored fusion of the unchanged components, given each layer vertex's stored class."""
        layer, alone = self._layer, np.arange(len(classes), dtype=np.int32)
        pairs = classes.astype(np.int64) * layer.component_count + layer.vertex_component
        _, first, which = np.unique(pairs, return_index=True, return_inverse=True)
        claims = [dimensions.get(component, ("", 0)) for component in self._components]
        claimed = Fusion(
            np.where(classes == ABSENT, alone, first[which]).astype(np.int32),
            np.array([dimension for _, dimension in claims]) - (layer.edge_size - 1),
        )
        intact = np.array(
            [found == claim for found, (claim, _) in zip(self.of(claimed), claims, strict=True)]
        )
        return Fusion(
            np.where(intact[layer.vertex_component], claimed.leaders, alone),
            np.where(intact, claimed.nullities, UNSOLVED),
        )


def stored_dimensions(stored: NodeTables) -> dict[str, tuple[str, int]]:
    """By the digest of its component, each stored frame's fingerprint and signal dimension."""
    frames = stored[FRAME].properties
    return {
        fingerprint[: 2 * _HALF]: (fingerprint, dimension)
        for fingerprint, dimension in zip(frames["fingerprint"], frames["signalDimension"], strict=True)
        if type(fingerprint) is str and type(dimension) is int and dimension >= 0
    }


def stored_classes(stored: NodeTables, layers: list[Layer]) -> list[IntArray]:
    """For each vertex of each layer, the stored class of that edge size that it is fused into, or ABSENT."""
    layer_of = {layer.edge_size: at for at, layer in enumerate(layers)}
    sizes = stored[FUSION_CLASS].properties["edgeSize"]
    class_layer = np.array(
        [layer_of.get(size, len(layers)) if type(size) is int else len(layers) for size in sizes]
    )
    links = stored[VERTEX].links
    by_layer = Groups(class_layer.astype(np.int64)[links.targets], len(layers))
    found, class_of = [], np.empty(stored[VERTEX].size, np.int32)
    for at, layer in enumerate(layers):
        class_of[layer.vertices] = ABSENT
        class_of[links.holders[by_layer[at]]] = links.targets[by_layer[at]]
        found.append(class_of[layer.vertices])
    return found


def _digest(first: bytes, second: bytes) -> str:
    return blake2b(first + second, digest_size=_HALF).hexdigest()
