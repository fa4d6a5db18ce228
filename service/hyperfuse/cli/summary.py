"""Frames and runs, told briefly at any size."""

from collections.abc import Callable, Mapping
from heapq import nlargest
from typing import TYPE_CHECKING, Any

from hyperfuse.cli.output import Number, print_table, say, tell
from hyperfuse_core.wording import counted

if TYPE_CHECKING:
    from hyperfuse.store.db.reports import Run
    from hyperfuse_core.hypergraph import Id

_SHOWN = 5
_WIDEST_ID = 32


def print_frames(report: dict[str, Any], names_of: "Callable[[list[Id]], Mapping[Id, str | None]]") -> None:
    """`report` is what --json prints, and `names_of` finds the names of some vertices."""
    frames = [frame for frame in report["frames"] if "error" not in frame]
    classes = [(frame["edgeSize"], members) for frame in frames for members in frame["classes"]]
    small = f" ({report['unframedEdgeCount']:,} too small to frame)" if report["unframedEdgeCount"] else ""
    tell(f"{counted(report['vertexCount'], 'vertex')}, {counted(report['edgeCount'], 'hyperedge')}{small}")
    tell(
        f"{counted(len(frames), 'frame')}, {counted(len(classes), 'fusion class')},"
        f" {counted(sum(len(frame['edges']) for frame in frames), 'frame edge')}"
    )
    if frames:
        tell("\nLargest frames:")
        largest = nlargest(
            _SHOWN, enumerate(report["frames"]), key=lambda pair: sum(map(len, pair[1]["classes"]))
        )
        headings = (
            "frame",
            "edge size",
            "vertices",
            "hyperedges",
            "classes",
            "frame edges",
            "reduction",
            "signal dimension",
        )
        print_table(headings, [_frame_row(at, frame) for at, frame in largest if frame["classes"]], "  ")
    if fused := nlargest(
        _SHOWN, (each for each in classes if len(each[1]) > 1), key=lambda each: len(each[1])
    ):
        names = names_of([vertex for _, members in fused for vertex in members[:_SHOWN]])
        tell("\nLargest fusion classes:")
        rows = [(size, _number(len(members)), _members(members, names)) for size, members in fused]
        print_table(("edge size", "vertices", "members"), rows, "  ")
    elif frames:
        tell("\nNo two vertices fuse: every frame is stable.")


def report_refusals(report: dict[str, Any]) -> bool:
    """Say which components were refused, and return whether any was."""
    refused = [frame for frame in report["frames"] if "error" in frame]
    for frame in refused[:_SHOWN]:
        say(f"Not framed, at edge size {frame['edgeSize']}: {frame['error']}")
    if refused:
        say(f"{counted(len(refused), 'component')} refused. Raise --memory-budget to frame more.")
    return bool(refused)


def print_run(run: "Run") -> None:
    frames = f"{counted(run.frames_computed, 'frame')} computed, {run.frames_unchanged:,} unchanged"
    if run.dry_run:
        tell(f"{run.name}: {frames}. A recompute would make {counted(run.writes, 'write')}:")
        tell(f"  nodes: {run.nodes_created:,} created, {run.nodes_deleted:,} deleted")
        tell(f"  relationships: {run.relationships_created:,} created, {run.relationships_deleted:,} deleted")
        tell(f"  properties: {run.properties_set:,} set")
    else:
        seconds = (run.read_millis + run.compute_millis + run.write_millis) / 1000
        tell(f"{run.name}: {frames}, {counted(run.writes, 'write')}, in {seconds:.1f} s.")


def _frame_row(at: int, frame: dict[str, Any]) -> tuple[Any, ...]:
    edges, classes = frame["edges"], frame["classes"]
    counts = sum(map(len, classes)), sum(edge["weight"] for edge in edges), len(classes), len(edges)
    reduction = Number(f"{frame['reduction']:.3g}")
    return at, frame["edgeSize"], *map(_number, counts), reduction, _number(frame["signalDimension"])


def _members(members: "list[Id]", names: "Mapping[Id, str | None]") -> str:
    shown = [
        f"{_clipped(vertex)} ({_clipped(name)})"
        if (name := names.get(vertex)) not in (None, str(vertex))
        else _clipped(vertex)
        for vertex in members[:_SHOWN]
    ]
    return ", ".join(shown) + (f" and {len(members) - _SHOWN:,} more" if members[_SHOWN:] else "")


def _clipped(value: object) -> str:
    text = str(value)
    return text if len(text) <= _WIDEST_ID else text[: _WIDEST_ID - 3] + "..."


def _number(count: int) -> Number:
    return Number(f"{count:,}")
