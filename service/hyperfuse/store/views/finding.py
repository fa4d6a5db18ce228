"""What a stored hypergraph's frames show, counted in Neo4j."""

from collections import defaultdict
from datetime import datetime
from typing import NamedTuple

from hyperfuse.errors import BadDataError, BusyError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.reports import HypergraphInfo
from hyperfuse.store.views.browse.frames import FUSED, ClassFilter
from hyperfuse.store.views.browse.members import whole_classes
from hyperfuse.store.views.browse.reader import Reader, read_without_waiting
from hyperfuse_core.findings import Finding, LayerCounts, is_large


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
    totals = reader.rows(text := reader.text("layers"))
    classes, framed_vertices = whole_classes(reader, FUSED)
    if not all(type(size) is int for each in classes for size in (each.edge_size, each.frame_size)):
        raise BadDataError(f"A stored frame of {info.name!r} was altered. Recompute to mend it.")
    fused = defaultdict(list)
    for each in classes:
        fused[each.edge_size].append((len(each.names), each.frame_size))
    layers = [
        LayerCounts(size, row["frames"], row["vertices"], row["hyperedges"], row["frameEdges"], fused[size])
        for row in totals
        if row["state"] == "current" and type(size := row["edgeSize"]) is int
    ]
    finding = Finding(
        layers=layers,
        vertices=info.vertex_count,
        framed_vertices=framed_vertices,
        fused_vertices=len({id_ for each in classes for id_ in each.names}),
        unframed_edges=info.unframed_edge_count,
        refused_frames=sum(row["frames"] for row in totals if row["state"] == "failed"),
        min_size=info.min_size,
        edges=info.edge_count,
        noun=vertex_noun(info),
    )
    outliers = ClassFilter(
        edge_sizes=[layer.edge_size for layer in layers if layer.large_classes],
        except_keys=[each.key for each in classes if is_large(len(each.names), each.frame_size)],
    )
    return StoredFinding(finding, outliers, computed_at, reader.cypher(text))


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
