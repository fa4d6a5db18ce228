"""The derived nodes and relationships that a hypergraph's frames call for."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hyperfuse.store.db.model import FRAME, FRAME_EDGE, FUSION_CLASS, HOLDERS, HYPEREDGE, VERTEX, Kind
from hyperfuse.store.snapshot.tables import ABSENT, Links, NodeTable, NodeTables
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.framing.quotient import FramedLayer
from hyperfuse_core.hypergraph import Hypergraph


def wanted_tables(
    hypergraph: Hypergraph,
    framed: Sequence[FramedLayer],
    fingerprints: list[str],
    class_fingerprints: Sequence[IntArray],
) -> NodeTables:
    """Return the tables that hold these frames. A refused component has only a frame, which says why."""
    frames: dict[str, list[Any]] = {name: [] for name in FRAME.properties}
    classes: dict[str, list[Any]] = {name: [] for name in FUSION_CLASS.properties}
    frame_edges: dict[str, list[Any]] = {name: [] for name in FRAME_EDGE.properties}
    links: dict[Kind, list[Links]] = {kind: [] for kind in HOLDERS}
    for each, class_prints in zip(framed, class_fingerprints, strict=True):
        layer, refused = each.layer, list(each.fusion.failures)
        class_number, kept_classes = _numbered(each.class_component, refused, len(classes["size"]))
        edge_number, kept_edges = _numbered(each.frame_edge_component, refused, len(frame_edges["weight"]))
        classes["edgeSize"] += [layer.edge_size] * len(kept_classes)
        classes["size"] += each.class_sizes[kept_classes].tolist()
        classes["fingerprint"] += class_prints[kept_classes].tolist()
        frame_edges["edgeSize"] += [layer.edge_size] * len(kept_edges)
        frame_edges["weight"] += each.weights[kept_edges].tolist()

        class_frames = each.class_component[kept_classes] + len(frames["state"])
        links[FUSION_CLASS].append(Links.of(class_number[kept_classes], class_frames))
        rows = each.frame_members.take(kept_edges).mapped(class_number)
        links[FRAME_EDGE].append(Links.counted(edge_number[kept_edges], rows))
        for kind, holders, targets in (
            (VERTEX, layer.vertices, class_number.take(each.vertex_class)),
            (HYPEREDGE, layer.edges, edge_number.take(each.edge_frame_edge)),
        ):
            held = Links.of(holders, targets)
            links[kind].append(held.where(targets != ABSENT) if refused else held)
        for name, values in _frame_properties(hypergraph, each).items():
            frames[name] += values

    count = len(fingerprints)
    has_frame = Links.of(np.arange(count), np.zeros(count, np.int32))
    return {
        FRAME: NodeTable(count, has_frame, frames | {"fingerprint": fingerprints}),
        FUSION_CLASS: NodeTable(len(classes["size"]), Links.joined(links[FUSION_CLASS]), classes),
        FRAME_EDGE: NodeTable(len(frame_edges["weight"]), Links.joined(links[FRAME_EDGE]), frame_edges),
        VERTEX: NodeTable(hypergraph.vertex_count, Links.joined(links[VERTEX])),
        HYPEREDGE: NodeTable(hypergraph.edge_count, Links.joined(links[HYPEREDGE])),
    }


def _frame_properties(hypergraph: Hypergraph, framed: FramedLayer) -> dict[str, list[Any]]:
    """Return all properties but the fingerprint, each as a list with a value for every component."""
    layer, count = framed.layer, framed.layer.component_count
    solved: dict[str, list[Any]] = {
        "classCount": framed.class_counts.tolist(),
        "frameEdgeCount": framed.frame_edge_counts.tolist(),
        "signalDimension": framed.signal_dimensions.tolist(),
        "rank": framed.ranks.tolist(),
        "reduction": (framed.frame_edge_counts / framed.distinct_edge_counts).tolist(),
        "stable": (framed.class_counts == framed.vertex_counts).tolist(),
    }
    always: dict[str, list[Any]] = {
        "edgeSize": [layer.edge_size] * count,
        "vertexCount": framed.vertex_counts.tolist(),
        "edgeCount": framed.edge_counts.tolist(),
        "state": ["current"] * count,
        "error": [None] * count,
        "firstVertex": [None] * count,
    }
    for at, reason in framed.fusion.failures.items():
        always["state"][at], always["error"][at] = "failed", str(reason)
        first = layer.vertices[np.argmax(layer.vertex_component == at)]
        always["firstVertex"][at] = hypergraph.vertex_ids[first]
        for values in solved.values():
            values[at] = None
    return always | solved


def _numbered(component: IntArray, refused: list[int], start: int) -> tuple[IntArray, IntArray]:
    """Number, from `start`, the items outside the refused components. Return the numbers and those items."""
    kept = np.flatnonzero(~np.isin(component, refused))
    numbers = np.full(len(component), ABSENT, np.int32)
    numbers[kept] = np.arange(start, start + len(kept))
    return numbers, kept
