"""Frames as one hypergraph, which is how HIF and edge lists hold them."""

from hyperfuse_core.arrays import Ragged
from hyperfuse_core.formats.builder import assembled
from hyperfuse_core.framing.frame_list import Frames
from hyperfuse_core.hypergraph import Hypergraph, Record


def frames_hypergraph(result: Frames) -> Hypergraph:
    """Return all frames side by side. A vertex is a fusion class, numbered as in `class_table`."""
    classes: list[Record] = []
    edges: list[Record] = []
    rows: list[list[int]] = []
    refused = []
    for number, frame in enumerate(result):
        place = {"frame": number, "edgeSize": frame.edge_size}
        if frame.error:
            refused.append({**place, "error": frame.error})
            continue
        place["rank"] = frame.rank
        rows += [[len(classes) + at for at in edge.classes] for edge in frame.edges]
        # XGI keeps only `attrs`, so the weight is there as well.
        edges += [Record(weight=edge.weight, attrs={**place, "weight": edge.weight}) for edge in frame.edges]
        classes += [Record(attrs={**place, "members": members}) for members in frame.classes]
    found = Ragged.from_lists(rows)
    outcome: dict[str, object] = {"refusedFrames": refused} if refused else {"rank": result.rank}
    return assembled(
        "frames",
        range(len(classes)),
        (found.offsets, found.values),
        check_limits=False,
        vertices=dict(enumerate(classes)),
        edges=dict(enumerate(edges)),
        metadata={"sizes": result.sizes, **outcome},
        network_type="undirected",
    )
