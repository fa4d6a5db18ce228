"""A plain driver script that creates the nodes and relationships of a hypergraph's frames."""

from collections import Counter, defaultdict
from secrets import token_hex
from typing import Any

import hyperfuse
from benchmarks.live_support import Bench
from benchmarks.measure import seconds

_BATCH = 10_000
_CREATE = "UNWIND $rows AS row CREATE (n:{0}) SET n = row"
_LINK = """UNWIND $rows AS row
MATCH (a:{0} {{hypergraph: $name, {1}: row[0]}}) USING INDEX SEEK a:{0}(hypergraph, {1})
MATCH (b:{3} {{hypergraph: $name, key: row[1]}}) USING INDEX SEEK b:{3}(hypergraph, key)
CREATE (a)-[link:{2}]->(b) SET link.count = row[2]"""
_HAS_FRAME = """MATCH (h:Hypergraph {name: $name}) UNWIND $rows AS key
MATCH (f:Frame {hypergraph: $name, key: key}) USING INDEX SEEK f:Frame(hypergraph, key)
CREATE (h)-[:HAS_FRAME]->(f)"""
_STATEMENTS = {
    **{label: _CREATE.format(label) for label in ("Frame", "FusionClass", "FrameEdge")},
    "HAS_FRAME": _HAS_FRAME,
    "IN_FRAME": _LINK.format("FusionClass", "key", "IN_FRAME", "Frame"),
    "FRAME_MEMBER_OF": _LINK.format("FusionClass", "key", "FRAME_MEMBER_OF", "FrameEdge"),
    "FUSED_INTO": _LINK.format("Vertex", "id", "FUSED_INTO", "FusionClass"),
    "MAPS_TO": _LINK.format("Hyperedge", "id", "MAPS_TO", "FrameEdge"),
}


def plain_frames(bench: Bench, name: str, frames: hyperfuse.Frames) -> float:
    """Return the seconds that writing takes. The rows are made beforehand."""
    rows = _rows(name, frames)

    def write() -> None:
        for part, text in _STATEMENTS.items():
            for start in range(0, len(rows[part]), _BATCH):
                bench.run(text, name=name, rows=rows[part][start : start + _BATCH])

    took = seconds(write)
    mapped = bench.run("MATCH (:Hyperedge {hypergraph: $name})-[m:MAPS_TO]->() RETURN count(m)", name=name)
    assert mapped[0][0] == len(rows["MAPS_TO"])
    return took


def _rows(name: str, frames: hyperfuse.Frames) -> dict[str, list[Any]]:
    rows: dict[str, list[Any]] = defaultdict(list)

    def node(label: str, frame: hyperfuse.Frame, **properties: Any) -> str:
        key = f"p-{token_hex(8)}"
        rows[label].append({"hypergraph": name, "key": key, "edgeSize": frame.edge_size, **properties})
        return key

    for frame in frames:
        counts = {"vertexCount": frame.vertex_count, "edgeCount": frame.edge_count, "rank": frame.rank}
        counts |= {"classCount": frame.class_count, "frameEdgeCount": frame.frame_edge_count}
        facts = {
            "signalDimension": frame.signal_dimension,
            "reduction": frame.reduction,
            "stable": frame.stable,
        }
        frame_key = node("Frame", frame, state="current", fingerprint=token_hex(24), **counts, **facts)
        rows["HAS_FRAME"].append(frame_key)
        classes = [node("FusionClass", frame, size=len(members)) for members in frame.classes]
        class_of = {vertex: at for at, members in enumerate(frame.classes) for vertex in members}
        rows["IN_FRAME"] += [[key, frame_key] for key in classes]
        rows["FUSED_INTO"] += [[vertex, classes[at]] for vertex, at in class_of.items()]
        edges = {edge.classes: node("FrameEdge", frame, weight=edge.weight) for edge in frame.edges}
        for image, key in edges.items():
            rows["FRAME_MEMBER_OF"] += [[classes[at], key, count] for at, count in Counter(image).items()]
        for id_, members in frame.component().edges():
            rows["MAPS_TO"].append([id_, edges[tuple(sorted(map(class_of.__getitem__, members)))]])
    return rows
