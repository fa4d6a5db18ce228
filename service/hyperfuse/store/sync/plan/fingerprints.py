"""Recognise the components whose stored result still holds, so that they need not be solved again.

Each vertex has a 64-bit hash of its id, and a class's fingerprint is the sum of those of its members. A
frame's fingerprint has two halves: a sum over its hyperedges, and a sum over its classes, so that a stored
result is reused only if nobody has altered it. Being sums, all of them follow an edit at the edit's own cost.
"""

from collections.abc import Iterable
from hashlib import blake2b

import numpy as np
from numpy.typing import NDArray

from hyperfuse.store.db.model import FRAME, FUSION_CLASS, VERTEX
from hyperfuse.store.snapshot.tables import ABSENT, NodeTables
from hyperfuse_core.arrays import Groups, IntArray
from hyperfuse_core.framing.fusion import UNSOLVED, Fusion
from hyperfuse_core.framing.layers import Layer
from hyperfuse_core.ids import Id

Words = NDArray[np.uint64]

_HALF = 16  # hexadecimal digits


class Fingerprints:
    """The fingerprints of one layer's components, given the hashes of the hypergraph's vertices."""

    def __init__(self, layer: Layer, hashes: Words) -> None:
        self._layer, self._hashes = layer, hashes.take(layer.vertices)
        edges = _sums(_mixed(layer.members.totals(self._hashes)), layer.edge_component, layer.component_count)
        self._components = [_half(total + layer.edge_size) for total in edges.tolist()]

    def of_classes(self, fusion: Fusion) -> IntArray:
        """Return each class's fingerprint, in the order of their first vertices."""
        return _sums(self._hashes, fusion.leaders, len(fusion.leaders))[_leads(fusion)].view(np.int64)

    def of_frames(self, fusion: Fusion) -> list[str]:
        """Return each component's fingerprint, given what was found for it."""
        owners = self._layer.vertex_component[_leads(fusion)]
        classes = _sums(_mixed(self.of_classes(fusion).view(np.uint64)), owners, len(self._components))
        halves = zip(self._components, classes.tolist(), fusion.nullities.tolist(), strict=True)
        return [component + _half(total + nullity) for component, total, nullity in halves]

    def recall(self, classes: IntArray, dimensions: dict[str, tuple[str, int]]) -> Fusion:
        """Return the stored fusion of the unchanged components, given each layer vertex's stored class."""
        layer = self._layer
        if dimensions.keys().isdisjoint(self._components):
            return Fusion.unsolved(layer)
        claims = [dimensions.get(component, ("", 0)) for component in self._components]
        nullities = np.array([dimension for _, dimension in claims]) - layer.constant_signals
        found = self.of_frames(Fusion(_leaders(layer, classes), nullities))
        intact = np.array([each == claim for each, (claim, _) in zip(found, claims, strict=True)])
        return Fusion(
            _leaders(layer, np.where(intact[layer.vertex_component], classes, ABSENT)),
            np.where(intact, nullities, UNSOLVED),
        )


def id_hashes(ids: Iterable[Id]) -> Words:
    digests = b"".join([blake2b(ascii(id_).encode(), digest_size=8).digest() for id_ in ids])
    return np.frombuffer(digests, "<u8")


def fingerprint_of(ids: Iterable[Id], start: int = 0) -> int:
    """Return the fingerprint of a class or hyperedge with these members, beyond those of `start`."""
    return (sum(id_hashes(ids).tolist(), start) + 2**63) % 2**64 - 2**63


def share(fingerprint: int) -> int:
    """Return what a hyperedge or class with this fingerprint adds to its half of a frame's."""
    return int(_mixed(np.array([fingerprint], np.int64).view(np.uint64))[0])


def halves(fingerprint: str) -> tuple[int, int]:
    """Return the sum over a frame's hyperedges plus its edge size, and over its classes plus its nullity."""
    return int(fingerprint[:_HALF], 16), int(fingerprint[_HALF:], 16)


def from_halves(edges: int, classes: int) -> str:
    return _half(edges) + _half(classes)


def stored_dimensions(stored: NodeTables) -> dict[str, tuple[str, int]]:
    """Return each stored frame's fingerprint and signal dimension, by the half that is its component's."""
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


def _leaders(layer: Layer, classes: IntArray) -> IntArray:
    """Return the first vertex with each vertex's class and component. One with no class leads itself."""
    pairs = classes.astype(np.int64) * layer.component_count + layer.vertex_component
    _, first, which = np.unique(pairs, return_index=True, return_inverse=True)
    return np.where(classes == ABSENT, np.arange(len(classes)), first[which]).astype(np.int32)


def _leads(fusion: Fusion) -> IntArray:
    return np.flatnonzero(fusion.leaders == np.arange(len(fusion.leaders)))


def _sums(words: Words, groups: IntArray, count: int) -> Words:
    sums = np.zeros(count, np.uint64)
    np.add.at(sums, groups, words)
    return sums


def _mixed(words: Words) -> Words:
    """Scramble each word as SplitMix64 does, so that sums of different words differ."""
    words = words + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1):
        words ^= words >> np.uint64(shift)
        words *= np.uint64(factor)
    return words


def _half(total: int) -> str:
    return f"{total % 2**64:016x}"
