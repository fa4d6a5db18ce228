"""Frames and their classes, a page at a time."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, NamedTuple

from hyperfuse.errors import BusyError, NotFoundError
from hyperfuse.store.db.model import FRAME
from hyperfuse.store.views.browse import vertices
from hyperfuse.store.views.browse.edges import edges_by_id, frame_edge, members_of, subgraph_cypher
from hyperfuse.store.views.browse.items import (
    ClassSize,
    ClassSizes,
    ComponentVertex,
    Found,
    FrameEdge,
    FrameInfo,
    FramePart,
    FusionClass,
    Vertex,
)
from hyperfuse.store.views.browse.reader import Reader, Window, filters
from hyperfuse_core.errors import brief

SAMPLE = 5


class ClassFilter(NamedTuple):
    """Which classes to list. None puts no limit."""

    least_size: int = 1
    edge_sizes: Sequence[int] | None = None
    except_keys: Sequence[str] | None = None
    frame: str | None = None
    changed_since: datetime | None = None  # a class that does not say when it changed counts as changed

    def at_edge_size(self, edge_size: int | None) -> "ClassFilter":
        if edge_size is None:
            return self
        allowed = self.edge_sizes is None or edge_size in self.edge_sizes
        return self._replace(edge_sizes=[edge_size] if allowed else [])

    @property
    def parameters(self) -> dict[str, Any]:
        return self._asdict() | {"changed_since": self.changed_since and self.changed_since.isoformat()}

    @property
    def slots(self) -> dict[str, str]:
        """The conditions on a class `c` and on its frame `f`."""
        conditions = {
            "c.edgeSize IN $edge_sizes": self.edge_sizes,
            "NOT c.key IN $except_keys": self.except_keys,
            "coalesce(c.changedAt >= datetime($changed_since), true)": self.changed_since,
        }
        return {
            "wantedClass": "c.size >= $least_size" + filters(conditions),
            "wantedFrame": filters({"f.key = $frame": self.frame}),
        }


FUSED = ClassFilter(least_size=2)


def frames(reader: Reader, window: Window, edge_size: int | None, stable: bool | None) -> Found[FrameInfo]:
    wanted = filters({"f.edgeSize = $edgeSize": edge_size, "f.stable = $stable": stable})
    slots = {"match": reader.text("match_frames", wantedFrame=wanted)}
    return reader.page(FrameInfo.model_validate, "frames", slots, window, edgeSize=edge_size, stable=stable)


def frame(reader: Reader, key: str) -> FrameInfo:
    rows = reader.rows(reader.text("frame"), frame=key)
    if not rows:
        raise NotFoundError(f"{reader.source.name!r} has no frame {brief(key)}.")
    if rows[0]["item"].get("state") == "updating":
        raise BusyError(f"Frame {key!r} is being written. Try again when it is whole.")
    return FrameInfo.model_validate(rows[0]["item"])


def frame_part(reader: Reader, key: str, most_frame_edges: int, most_edges: int) -> FramePart:
    info, text = frame(reader, key), reader.text("frame_edges")
    frame_edges = list(map(frame_edge, reader.rows(text, frame=key, limit=most_frame_edges)))
    shares = [{"key": key, "most": most} for key, most in _shares(frame_edges, most_edges).items()]
    behind = reader.rows(reader.text("edges_behind"), rows=shares, limit=most_edges)
    edges = edges_by_id(reader, [row["id"] for row in behind]).items
    return FramePart(
        **dict(info),
        classes=classes_by_key(reader, list({key for edge in frame_edges for key in edge.classes})).items,
        frame_edges=frame_edges,
        vertices=[
            ComponentVertex(id=each.id, name=each.name, class_key=next((c.key for c in each.classes), None))
            for each in vertices.in_layers(reader, members_of(edges), [info.edge_size]).items
        ],
        edges=edges,
        cypher=reader.cypher(text, frame=key, limit=most_frame_edges),
        edges_cypher=subgraph_cypher(reader, edges),
    )


def classes(reader: Reader, window: Window, wanted: ClassFilter, sample: int) -> Found[FusionClass]:
    if wanted.frame is not None:
        frame(reader, wanted.frame)
    slots = {"match": reader.text("match_classes", **wanted.slots)}
    return reader.page(
        FusionClass.model_validate, "classes", slots, window, sample=sample, **wanted.parameters
    )


def classes_by_key(reader: Reader, keys: list[str]) -> Found[FusionClass]:
    slots, window = {"match": reader.text("match_class_keys")}, Window(0, len(keys) + 1)
    return reader.page(FusionClass.model_validate, "classes", slots, window, keys=keys, sample=SAMPLE)


def fusion_class(reader: Reader, key: str) -> FusionClass:
    if found := classes_by_key(reader, [key]).items:
        return found[0]
    in_any_state = reader.text("match_class_keys", whole=FRAME.made)
    for row in reader.rows(reader.text("class_frames", match=in_any_state), keys=[key]):
        frame(reader, row["frame"])  # raises while it is being written
    raise NotFoundError(f"{reader.source.name!r} has no class {brief(key)}.")


def members(reader: Reader, window: Window, key: str) -> Found[Vertex]:
    fusion_class(reader, key)  # raises if there is none
    return vertices.in_class(reader, window, key)


def class_sizes(reader: Reader, wanted: ClassFilter) -> ClassSizes:
    text = reader.text("class_sizes", match=reader.text("match_classes", **wanted.slots))
    sizes = list(map(ClassSize.model_validate, reader.rows(text, **wanted.parameters)))
    return ClassSizes(items=sizes, cypher=reader.cypher(text, **wanted.parameters))


def _shares(frame_edges: list[FrameEdge], most: int) -> dict[str, int]:
    """Deal `most` hyperedges out to the frame edges in turns, and to none more than its weight."""
    shares: dict[str, int] = {}
    lightest_first = frame_edges[:most][::-1]
    for at, edge in enumerate(lightest_first):
        shares[edge.key] = share = min(edge.weight, most // (len(lightest_first) - at))
        most -= share
    return dict(reversed(shares.items()))
