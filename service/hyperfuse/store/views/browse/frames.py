"""Frames and their classes, a page at a time."""

from hyperfuse.errors import BusyError, NotFoundError
from hyperfuse.store.views.browse.edges import hyperedge, repeated
from hyperfuse.store.views.browse.items import (
    ClassSize,
    ClassSizes,
    ComponentVertex,
    Found,
    FrameEdge,
    FrameInfo,
    FramePart,
    FusionClass,
)
from hyperfuse.store.views.browse.reader import Reader, Window
from hyperfuse_core.errors import brief

SAMPLE = 5


def frames(reader: Reader, window: Window, edge_size: int | None, stable: bool | None) -> Found[FrameInfo]:
    return reader.page(FrameInfo, "frames", "frames", window, edgeSize=edge_size, stable=stable)


def frame(reader: Reader, key: str) -> FrameInfo:
    rows = reader.rows(reader.text("frame"), frame=key)
    if not rows:
        raise NotFoundError(f"{reader.source.name!r} has no frame {brief(key)}.")
    if rows[0]["item"].get("state") == "updating":
        raise BusyError(f"Frame {key!r} is being written. Try again when it is whole.")
    return FrameInfo.model_validate(rows[0]["item"])


def frame_part(reader: Reader, key: str, most_frame_edges: int, most_edges: int) -> FramePart:
    info, text = frame(reader, key), reader.text("frame_edges")
    frame_edges = [
        FrameEdge(key=row["key"], weight=row["weight"], classes=repeated(row["members"]))
        for row in reader.rows(text, frame=key, limit=most_frame_edges)
    ]
    edges = reader.rows(
        reader.source.membership_statement("browse/component_edges"),
        rows=[{"key": key, "most": most} for key, most in _shares(frame_edges, most_edges).items()],
        limit=most_edges,
        attached=reader.source.attached,
    )
    vertices = [ComponentVertex.model_validate(member) for edge in edges for member in edge["members"]]
    return FramePart(
        **dict(info),
        classes=_classes_by_key(reader, list({key for edge in frame_edges for key in edge.classes})),
        frame_edges=frame_edges,
        vertices=list({vertex.id: vertex for vertex in vertices}.values()),
        edges=list(map(hyperedge, edges)),
        cypher=reader.cypher(text, frame=key, limit=most_frame_edges),
    )


def classes(reader: Reader, window: Window, frame_key: str | None) -> Found[FusionClass]:
    if frame_key is not None:
        frame(reader, frame_key)
    return reader.page(FusionClass, "classes", "classes", window, frame=frame_key, sample=SAMPLE)


def fusion_class(reader: Reader, key: str) -> FusionClass:
    if found := _classes_by_key(reader, [key]):
        return found[0]
    for row in reader.rows(reader.text("class_frame"), key=key):
        frame(reader, row["frame"])  # raises while it is being written
    raise NotFoundError(f"{reader.source.name!r} has no class {brief(key)}.")


def class_sizes(reader: Reader) -> ClassSizes:
    text = reader.text("class_sizes", "classes")
    sizes = [ClassSize.model_validate(row) for row in reader.rows(text, frame=None)]
    return ClassSizes(items=sizes, cypher=reader.cypher(text, frame=None))


def _classes_by_key(reader: Reader, keys: list[str]) -> list[FusionClass]:
    everything = Window(0, len(keys) + 1)
    return reader.page(FusionClass, "classes", "classes_by_key", everything, keys=keys, sample=SAMPLE).items


def _shares(frame_edges: list[FrameEdge], most: int) -> dict[str, int]:
    """Deal `most` hyperedges out to the frame edges in turns, and to none more than its weight."""
    shares: dict[str, int] = {}
    lightest_first = frame_edges[:most][::-1]
    for at, edge in enumerate(lightest_first):
        shares[edge.key] = share = min(edge.weight, most // (len(lightest_first) - at))
        most -= share
    return dict(reversed(shares.items()))
