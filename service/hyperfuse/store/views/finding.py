"""What a stored hypergraph's frames show, counted from pages of its frames and vertices."""

from collections import defaultdict
from datetime import datetime
from typing import NamedTuple

from hyperfuse.errors import BadDataError, BusyError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import FRAME
from hyperfuse.store.db.reports import HypergraphInfo
from hyperfuse.store.snapshot.stored import read_values
from hyperfuse.store.views.browse.frames import FUSED, ClassFilter
from hyperfuse.store.views.browse.members import whole_classes
from hyperfuse.store.views.browse.reader import Reader, read_without_waiting
from hyperfuse_core.findings import Finding, LayerCounts, is_large
from hyperfuse_cypher import statement

_TOTALS = ("state", "edgeSize", "vertexCount", "frameEdgeCount", "reduction")


class _FrameTotals(NamedTuple):
    state: str
    edge_size: int
    vertices: int
    frame_edges: int
    reduction: float


class StoredFinding(NamedTuple):
    finding: Finding
    outliers: ClassFilter  # selects the classes that hold the outliers
    computed_at: datetime
    cypher: str


def read_finding(database: Database, name: str) -> Finding:
    """Return the finding as of the last recompute. Raises `BusyError` unless all frames are whole."""
    return read_without_waiting(database, name, count_finding).finding


def count_finding(reader: Reader) -> StoredFinding:
    computed_at = check_frames_are_whole(reader)
    info = catalog.existing(reader.database, reader.source.name).info
    frames = list(
        map(_FrameTotals._make, read_values(reader.database, reader.source, FRAME, *_TOTALS)["values"])
    )
    classes, framed_vertices = whole_classes(reader, FUSED)
    by_size, fused = defaultdict(list), defaultdict(list)
    for frame in frames:
        if frame.state == "current":
            if list(map(type, frame[1:])) != [int, int, int, float] or not frame.reduction > 0:
                raise BadDataError(f"A stored frame of {info.name!r} was altered. Recompute to mend it.")
            by_size[frame.edge_size].append(frame)
    for each in classes:
        fused[each.edge_size].append((len(each.names), each.frame_size))
    layers = [
        LayerCounts(
            edge_size=size,
            frames=len(by_size[size]),
            vertices=sum(frame.vertices for frame in by_size[size]),
            hyperedges=sum(round(frame.frame_edges / frame.reduction) for frame in by_size[size]),
            frame_edges=sum(frame.frame_edges for frame in by_size[size]),
            fused=fused[size],
        )
        for size in sorted(by_size)
    ]
    finding = Finding(
        layers=layers,
        vertices=info.vertex_count,
        framed_vertices=framed_vertices,
        fused_vertices=len({id_ for each in classes for id_ in each.names}),
        unframed_edges=info.unframed_edge_count,
        refused_frames=sum(frame.state == "failed" for frame in frames),
        min_size=info.min_size,
        edges=info.edge_count,
        noun=vertex_noun(info),
    )
    outliers = ClassFilter(
        edge_sizes=[layer.edge_size for layer in layers if layer.large_classes],
        except_keys=[each.key for each in classes if is_large(len(each.names), each.frame_size)],
    )
    return StoredFinding(finding, outliers, computed_at, reader.cypher(statement("queries/class-sizes")))


def vertex_noun(info: HypergraphInfo) -> str:
    """Return what a finding calls a vertex of this hypergraph, such as "Person node"."""
    label = info.attachment.vertex_label if info.attachment else None
    return f"{label} node" if isinstance(label, str) else "vertex"


def check_frames_are_whole(reader: Reader) -> datetime:
    """Return when the frames were computed, or raise if an answer about all of them would miss some."""
    header = catalog.existing(reader.database, reader.source.name)
    if header.pending or header.info.computed_at is None:
        if header.info.state == "failed":
            raise BadDataError(f"The frames of {header.name!r} could not be computed. {header.info.error}")
        raise BusyError(
            f"The frames of {header.name!r} are being written, or were never computed."
            " Try again after the next recompute."
        )
    return header.info.computed_at
