"""The frames that Neo4j holds, in the form and order that `frame --json` gives them."""

from collections import defaultdict
from typing import Any

from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import FRAME, FRAME_EDGE, FUSION_CLASS, VERTEX
from hyperfuse.store.snapshot.stored import read_stored
from hyperfuse.store.snapshot.tables import Links, NodeTables
from hyperfuse_core.ids import id_key

_OF_A_SOLVED_FRAME = "edgeSize", "signalDimension", "rank", "reduction", "stable"
_OF_A_REFUSED_FRAME = "edgeSize", "error"


def stored_frames(database: Database, header: Header) -> dict[str, Any]:
    """Read a hypergraph's stored frames, in the form of `Frames.to_dict`."""
    stored, info = read_stored(database, header.source, VERTEX), header.info
    tables = stored.tables({VERTEX: sorted(set(stored.links[VERTEX]["ids"]), key=id_key)})
    frames = _frames(tables)
    return {
        "vertexCount": info.vertex_count,
        "edgeCount": info.edge_count,
        "unframedEdgeCount": info.unframed_edge_count,
        "sizes": info.sizes,
        "rank": sum(frame["rank"] for frame in frames if type(frame.get("rank")) is int),
        "frames": frames,
    }


def _frames(tables: NodeTables) -> list[dict[str, Any]]:
    # Vertices stand in the order of their ids, so positions sort as ids do.
    vertex_ids = tables[VERTEX].keys
    members = {at: sorted(vertices) for at, vertices in _holders_by_target(tables[VERTEX].links).items()}
    frame_classes = _holders_by_target(tables[FUSION_CLASS].links)
    place: dict[int, tuple[int, int]] = {}  # a class's frame, and its position there
    for frame, classes in frame_classes.items():
        classes.sort(key=lambda at: members.get(at, [len(vertex_ids)])[0])
        place |= {at: (frame, position) for position, at in enumerate(classes)}

    edge_classes: dict[tuple[int, int], list[int]] = defaultdict(list)
    for edge, at, count in zip(*(column.tolist() for column in tables[FRAME_EDGE].links), strict=True):
        if at in place:
            edge_classes[place[at][0], edge] += [place[at][1]] * count
    frame_edges = defaultdict(list)
    for (frame, edge), positions in edge_classes.items():
        weight = tables[FRAME_EDGE].properties["weight"][edge]
        frame_edges[frame].append({"classes": sorted(positions), "weight": weight})

    found: list[tuple[Any, dict[str, Any]]] = []
    for frame in range(tables[FRAME].size):
        stored = {name: values[frame] for name, values in tables[FRAME].properties.items()}
        ids = [[vertex_ids[v] for v in members.get(at, [])] for at in frame_classes.get(frame, [])]
        names = _OF_A_REFUSED_FRAME if stored["error"] else _OF_A_SOLVED_FRAME
        edges = sorted(frame_edges[frame], key=lambda edge: edge["classes"])
        first = ids[0][0] if ids and ids[0] else stored["firstVertex"] or 0
        order = id_key(stored["edgeSize"] or 0), id_key(first)
        found.append((order, {name: stored[name] for name in names} | {"classes": ids, "edges": edges}))
    return [frame for _, frame in sorted(found, key=lambda pair: pair[0])]


def _holders_by_target(links: Links) -> dict[int, list[int]]:
    holders = defaultdict(list)
    for holder, target in zip(links.holders.tolist(), links.targets.tolist(), strict=True):
        holders[target].append(holder)
    return holders
