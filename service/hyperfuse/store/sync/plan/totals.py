"""The totals and the state of a hypergraph, from sums over its frames that an edit can add to."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from hyperfuse.store.db.reports import Totals
from hyperfuse_core.findings import distinct_edges

# Sums by name, among them `vertices` and `hyperedges`, and for each ("refused", why) how many frames were.
Tally = Counter[str | tuple[str, str]]


def tally_of(frames: Mapping[str, list[Any]]) -> Tally:
    """Return the sums over some frames, given each property as a list."""
    summed = "edgeCount", "classCount", "frameEdgeCount", "rank"
    tally: Tally = Counter({name: sum(filter(None, frames[name])) for name in summed})
    tally["frames"] = len(frames["state"])
    reduced = zip(frames["frameEdgeCount"], frames["reduction"], strict=True)  # None where refused
    tally["distinct"] = sum(distinct_edges(count, reduction) for count, reduction in reduced if count)
    tally.update(("refused", why) for why in frames["error"] if why)
    return tally


def refusals(tally: Tally) -> list[str]:
    return [name[1] for name, count in tally.items() if isinstance(name, tuple) for _ in range(count)]


def hypergraph_properties(tally: Tally) -> dict[str, Any]:
    totals = Totals(
        vertex_count=tally["vertices"],
        edge_count=tally["hyperedges"],
        unframed_edge_count=tally["hyperedges"] - tally["edgeCount"],
        frame_count=tally["frames"],
        class_count=tally["classCount"],
        frame_edge_count=tally["frameEdgeCount"],
        reduction=tally["frameEdgeCount"] / tally["distinct"] if tally["distinct"] else None,
        rank=tally["rank"],
    )
    if refused := refusals(tally):
        error = f"{len(refused):,} of {totals.frame_count:,} components could not be framed. {min(refused)}"
        return totals.model_dump() | {"state": "failed", "error": error}
    return totals.model_dump() | {"state": "current", "error": None}
