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
from hyperfuse_core.findings import LARGE_CLASS, Finding, FrameCounts, is_large

_TOTALS = ("state", "edgeSize", "vertexCount", "frameEdgeCount", "reduction")


class StoredFinding(NamedTuple):
    finding: Finding
    outliers: ClassFilter  # selects the classes that hold the outliers
    computed_at: datetime | None
    cypher: str


def read_finding(database: Database, name: str) -> Finding:
    """Return the finding as of the last recompute. Raises `BusyError` unless all frames are whole."""
    return read_without_waiting(database, name, count_finding).finding


def count_finding(reader: Reader) -> StoredFinding:
    info = check_frames_are_whole(reader)
    stored = read_values(reader.database, reader.source, FRAME, *_TOTALS)
    classes, framed_vertices = whole_classes(reader, FUSED)
    fused, frames = defaultdict(list), []
    for each in classes:
        fused[each.frame].append(each.names)
    for key, (state, *totals) in zip(stored["ids"], stored["values"], strict=True):
        if state == "current":
            if list(map(type, totals)) != [int, int, int, float] or not totals[-1] > 0:
                raise BadDataError(f"A stored frame of {info.name!r} was altered. Recompute to mend it.")
            frames.append(FrameCounts._make([*totals, fused[key]]))
    finding = Finding.of_frames(
        frames,
        vertices=info.vertex_count,
        framed_vertices=framed_vertices,
        unframed_edges=info.unframed_edge_count,
        refused_frames=sum(state == "failed" for state, *_ in stored["values"]),
        min_size=info.min_size,
        edges=info.edge_count,
        noun=vertex_noun(info),
    )
    outliers = ClassFilter(
        edge_sizes=[layer.edge_size for layer in finding.layers if layer.large_classes],
        except_keys=[each.key for each in classes if is_large(len(each.names), each.frame_size)],
    )
    cypher = reader.cypher(reader.text("layers"), large=LARGE_CLASS)
    return StoredFinding(finding, outliers, info.computed_at, cypher)


def vertex_noun(info: HypergraphInfo) -> str:
    """Return what a finding calls a vertex of this hypergraph, such as "Person node"."""
    label = info.attachment.vertex_label if info.attachment else None
    return f"{label} node" if isinstance(label, str) else "vertex"


def check_frames_are_whole(reader: Reader) -> HypergraphInfo:
    """Return the hypergraph's totals, or raise if an answer about all its frames would miss some."""
    header = catalog.existing(reader.database, reader.source.name)
    if header.pending or header.info.computed_at is None:
        if header.info.state == "failed":
            raise BadDataError(f"The frames of {header.name!r} could not be computed. {header.info.error}")
        raise BusyError(
            f"The frames of {header.name!r} are being written, or were never computed."
            " Try again after the next recompute."
        )
    return header.info
