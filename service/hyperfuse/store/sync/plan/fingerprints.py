"""Recognise the components whose stored result still holds, so that they need not be solved again.

A frame's fingerprint has two halves. The first is a digest of its component. The second is a digest of its
fusion classes and nullity, so that a stored result is reused only if nobody has altered it.
"""

from hashlib import blake2b
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from hyperfuse.store.db.model import FRAME, FUSION_CLASS, VERTEX
from hyperfuse.store.snapshot.tables import ABSENT, NodeTables
from hyperfuse_core.arrays import Groups, IntArray
from hyperfuse_core.framing.fusion import UNSOLVED, Fusion
from hyperfuse_core.framing.layers import Layer
from hyperfuse_core.hypergraph import Hypergraph, ids_at

_HALF = 24  # hexadecimal digits
FORMAT_1_LENGTH = 64  # of the fingerprints that were made in another way, and so match nothing


class Fingerprints:
    """The fingerprints of one layer's components. They do not depend on the order of the hyperedges."""

    def __init__(self, hypergraph: Hypergraph, layer: Layer) -> None:
        self._layer = layer
        self._vertices = vertices = Groups(layer.vertex_component, layer.component_count)
        # Vertices are numbered within their component, so its digest does not depend on the others.
        self._local = np.empty(len(layer.vertices), "<i4")
        self._local[vertices.order] = np.arange(len(layer.vertices))
        self._local -= vertices.offsets[layer.vertex_component]

        edge_hashes = _mixed(layer.members.totals(_mixed(self._local.astype(np.uint64))))
        sums = np.zeros(layer.component_count, np.uint64)
        np.add.at(sums, layer.edge_component, edge_hashes)
        ids = ids_at(hypergraph.vertex_ids, layer.vertices[vertices.order])
        self._components = [
            _digest(ascii((layer.edge_size, total, ids[first:last])).encode())
            for total, (first, last) in zip(sums.tolist(), pairwise(vertices.offsets.tolist()), strict=True)
        ]

    def of(self, fusion: Fusion) -> list[str]:
        """Return each component's fingerprint, given what was found for it."""
        leaders = self._local[fusion.leaders[self._vertices.order]]
        spans = pairwise(self._vertices.offsets.tolist())
        return [
            component + _digest(b"%d:" % nullity + leaders[first:last].tobytes())
            for component, nullity, (first, last) in zip(
                self._components, fusion.nullities.tolist(), spans, strict=True
            )
        ]

    def recall(self, classes: IntArray, dimensions: dict[str, tuple[str, int]]) -> Fusion:
        """Return the stored fusion of the unchanged components, given each layer vertex's stored class."""
        layer, alone = self._layer, np.arange(len(classes), dtype=np.int32)
        if dimensions.keys().isdisjoint(self._components):
            return Fusion.unsolved(layer)
        pairs = classes.astype(np.int64) * layer.component_count + layer.vertex_component
        _, first, which = np.unique(pairs, return_index=True, return_inverse=True)
        claims = [dimensions.get(component, ("", 0)) for component in self._components]
        claimed = Fusion(
            np.where(classes == ABSENT, alone, first[which]).astype(np.int32),
            np.array([dimension for _, dimension in claims]) - layer.constant_signals,
        )
        intact = np.array(
            [found == claim for found, (claim, _) in zip(self.of(claimed), claims, strict=True)]
        )
        return Fusion(
            np.where(intact[layer.vertex_component], claimed.leaders, alone),
            np.where(intact, claimed.nullities, UNSOLVED),
        )


def stored_dimensions(stored: NodeTables) -> dict[str, tuple[str, int]]:
    """Return each stored frame's fingerprint and signal dimension, by the digest of its component."""
    frames = stored[FRAME].properties
    return {
        fingerprint[:_HALF]: (fingerprint, dimension)
        for fingerprint, dimension in zip(frames["fingerprint"], frames["signalDimension"], strict=True)
        if type(fingerprint) is str and type(dimension) is int and dimension >= 0
    }


def stored_classes(stored: NodeTables, layers: list[Layer]) -> list[IntArray]:
    """Return, for each vertex of each layer, its stored class of that edge size, or ABSENT."""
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


def _mixed(words: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """Scramble each word as SplitMix64 does, so that sums of different words differ."""
    words = words + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1):
        words ^= words >> np.uint64(shift)
        words *= np.uint64(factor)
    return words


def _digest(data: bytes) -> str:
    return blake2b(data, digest_size=_HALF // 2).hexdigest()
