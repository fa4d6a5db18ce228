"""The derived nodes and relationships that a hypergraph's frames call for."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from hyperfuse.store.db.model import FRAME, FRAME_EDGE, FUSION_CLASS, HYPEREDGE, VERTEX
from hyperfuse.store.db.reports import Totals
from hyperfuse.store.snapshot.tables import ABSENT, Links, NodeTable, NodeTables
from hyperfuse_core.arrays import IntArray
from hyperfuse_core.framing.frame import Frame
from hyperfuse_core.framing.quotient import FramedLayer
from hyperfuse_core.hypergraph import Hypergraph


def wanted_tables(
    hypergraph: Hypergraph, framed: Sequence[FramedLayer], fingerprints: list[str]
) -> NodeTables:
    """A refused component has a frame that says why, and nothing else."""
    frames: list[dict[str, Any]] = []
    classes: dict[str, list[Any]] = {name: [] for name in FUSION_CLASS.properties}
    frame_edges: dict[str, list[Any]] = {name: [] for name in FRAME_EDGE.properties}
    in_frame, frame_members, fused_into, maps_to = [], [], [], []
    for each in framed:
        layer, refused = each.layer, list(each.fusion.failures)
        class_number, kept_classes = _numbered(each.class_component, refused, len(classes["size"]))
        edge_number, kept_edges = _numbered(each.frame_edge_component, refused, len(frame_edges["weight"]))
        classes["edgeSize"] += [layer.edge_size] * len(kept_classes)
        classes["size"] += each.class_sizes[kept_classes].tolist()
        frame_edges["edgeSize"] += [layer.edge_size] * len(kept_edges)
        frame_edges["weight"] += each.weights[kept_edges].tolist()

        in_frame.append(_links(class_number[kept_classes], each.class_component[kept_classes] + len(frames)))
        frame_members.append(_counted(edge_number[kept_edges], class_number[each.frame_rows[kept_edges]]))
        fused_into.append(_links(layer.vertices, class_number[each.vertex_class]))
        maps_to.append(_links(layer.edges, edge_number[each.edge_frame_edge]))
        frames += _frames(hypergraph, each)

    columns = {name: [frame.get(name) for frame in frames] for name in FRAME.properties}
    has_frame = _links(np.arange(len(frames)), np.zeros(len(frames), np.int64))
    return {
        FRAME: NodeTable(len(frames), has_frame, columns | {"fingerprint": fingerprints}),
        FUSION_CLASS: NodeTable(len(classes["size"]), _joined(in_frame), classes),
        FRAME_EDGE: NodeTable(len(frame_edges["weight"]), _joined(frame_members), frame_edges),
        VERTEX: NodeTable(hypergraph.vertex_count, _joined(fused_into)),
        HYPEREDGE: NodeTable(hypergraph.edge_count, _joined(maps_to)),
    }


def totals(hypergraph: Hypergraph, framed: Sequence[FramedLayer], wanted: NodeTables) -> Totals:
    distinct = sum(
        int(np.delete(each.distinct_edge_counts, list(each.fusion.failures)).sum()) for each in framed
    )
    return Totals(
        vertex_count=hypergraph.vertex_count,
        edge_count=hypergraph.edge_count,
        unframed_edge_count=hypergraph.edge_count - sum(len(each.layer.edges) for each in framed),
        frame_count=wanted[FRAME].size,
        class_count=wanted[FUSION_CLASS].size,
        frame_edge_count=wanted[FRAME_EDGE].size,
        reduction=wanted[FRAME_EDGE].size / distinct if distinct else None,
    )


def _frames(hypergraph: Hypergraph, framed: FramedLayer) -> Iterable[dict[str, Any]]:
    layer = framed.layer
    for component in range(layer.component_count):
        frame = Frame(hypergraph, framed, component)
        known = {
            "edgeSize": frame.edge_size,
            "vertexCount": frame.vertex_count,
            "edgeCount": frame.edge_count,
        }
        if frame.error:
            first = layer.vertices[np.argmax(layer.vertex_component == component)]
            yield known | {
                "state": "failed",
                "error": frame.error,
                "firstVertex": hypergraph.vertex_ids[first],
            }
        else:
            yield known | {
                "state": "current",
                "classCount": frame.class_count,
                "frameEdgeCount": frame.frame_edge_count,
                "signalDimension": frame.signal_dimension,
                "reduction": frame.reduction,
                "stable": frame.stable,
            }


def _numbered(component: IntArray, refused: list[int], start: int) -> tuple[IntArray, IntArray]:
    """Numbers from `start` on for all that is outside the refused components, and where those stand."""
    kept = np.flatnonzero(~np.isin(component, refused))
    numbers = np.full(len(component), ABSENT)
    numbers[kept] = np.arange(start, start + len(kept))
    return numbers, kept


def _links(holders: IntArray, targets: IntArray) -> Links:
    return Links(holders, targets, np.ones(len(holders), np.int64)).where(targets != ABSENT)


def _counted(holders: IntArray, sorted_rows: IntArray) -> Links:
    """A link for each run of equal targets in a holder's row."""
    starts_run = np.ones(sorted_rows.shape, np.bool_)
    starts_run[:, 1:] = sorted_rows[:, 1:] != sorted_rows[:, :-1]
    starts = np.flatnonzero(starts_run)
    counts = np.diff(starts, append=sorted_rows.size)
    return Links(holders[starts // sorted_rows.shape[1]], sorted_rows.ravel()[starts], counts)


def _joined(parts: list[Links]) -> Links:
    return Links(*np.hstack([np.empty((3, 0), np.int64), *parts]))
