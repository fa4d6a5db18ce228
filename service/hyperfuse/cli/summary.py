"""Print what frames show, briefly at any size: the finding first, then figures and next steps."""

import shlex
from collections.abc import Callable, Mapping, Sequence
from heapq import nlargest
from itertools import groupby
from operator import attrgetter
from typing import Any, NamedTuple

import hyperfuse
from hyperfuse.cli.columns import Listing, Number, print_table
from hyperfuse.cli.inputs import ToFrame, note_small_edges
from hyperfuse.cli.output import note, print_message, print_paragraph, print_result
from hyperfuse.cli.spelling import with_flags
from hyperfuse_core.findings import Finding, FrameCounts, LayerCounts
from hyperfuse_core.ids import Id, labelled
from hyperfuse_core.wording import counted

Report = Mapping[str, Any]  # frames, in the form of `Frames.to_dict`
NamesOf = Callable[[list[Id]], Mapping[Id, str | None]]

_ROWS = 5
_LAYERS = 8
_MEMBERS = 6
_OUTLIERS = 10


class NumberedClass(NamedTuple):
    """A class of a report. Classes and frames are numbered from 0, as in the table that `frame -o` writes."""

    number: int
    frame: int
    edge_size: int
    members: list[Id]


def numbered_classes(report: Report, finding: Finding, outliers: bool) -> list[NumberedClass]:
    """Return the classes of two or more vertices, or else those of the outliers, largest first."""
    layers = {layer.edge_size: layer for layer in finding.layers}
    found, first = [], 0
    for at, frame in enumerate(report["frames"]):
        size, vertices = frame["edgeSize"], sum(map(len, frame["classes"]))
        for number, members in enumerate(frame["classes"], first):
            if layers[size].is_outlier(len(members), vertices) if outliers else len(members) > 1:
                found.append(NumberedClass(number, at, size, members))
        first += len(frame["classes"])
    return sorted(found, key=lambda each: -len(each.members))


def names_in(hypergraph: "hyperfuse.Hypergraph", ids: list[Id]) -> dict[Id, str | None]:
    """Return the names of these vertices."""
    from hyperfuse_core.hypergraph import find_vertex, vertex_name

    return {id_: vertex_name(hypergraph, find_vertex(hypergraph, id_)) for id_ in ids}


def size_cell(edge_size: int) -> Number:
    return Number(edge_size or "all")


def print_finding(finding: Finding, origin: str | None = None) -> None:
    """Print the finding, what it means, and the totals. `origin` says where the hypergraph came from."""
    print_paragraph(finding.headline)
    print_paragraph(finding.meaning)
    print_result()
    if origin:
        print_paragraph(origin)
    print_paragraph(finding.vertex_sum)
    print_paragraph(finding.edge_sum)
    if finding.layers:
        frames = sum(layer.frames for layer in finding.layers)
        print_paragraph(f"{finding.reduction}, in {counted(frames, 'frame')}")


def print_summary(
    report: Report, finding: Finding, names_of: NamesOf, source: str, origin: str | None = None
) -> None:
    """Print the whole summary. `source` is how another command would name the same frames."""
    print_finding(finding, origin)
    fused, outliers = numbered_classes(report, finding, False), numbered_classes(report, finding, True)
    outliers.sort(key=lambda each: len(each.members))
    outlying = list(dict.fromkeys(vertex for each in outliers for vertex in each.members))
    shown = [vertex for each in fused[:_ROWS] for vertex in each.members[:_MEMBERS]] + outlying[:_OUTLIERS]
    names = names_of(shown) if shown else {}

    def listing(vertices: list[Id], most: int) -> Listing:
        return Listing([labelled(vertex, names.get(vertex)) for vertex in vertices[:most]], len(vertices))

    if len(finding.layers) > 1:
        print_result("\nEach edge size is framed on its own, so a vertex counts at each:")
        headings = "edge size", "verdict", "vertices", "fused", "alone", "hyperedges"
        print_table(headings, _layer_rows(finding.layers), "  ")
    if fused:
        print_result("\nLargest classes:")
        rows = [
            (size_cell(each.edge_size), _number(len(each.members)), listing(each.members, _MEMBERS))
            for each in fused[:_ROWS]
        ]
        print_table(("edge size", "vertices", "members"), rows, "  ")
    if outlying:
        print_result("\nOutliers:")
        print_paragraph(listing(outlying, _OUTLIERS).first(_OUTLIERS), "  ")
    if finding.layers:
        print_result("\nLargest frames:")
        headings = "frame", "edge size", "vertices", "hyperedges", "rank", "signal dimension"
        print_table(headings, _frame_rows(report), "  ")
    commands = [("what fuses", f"classes {source}")] if fused else []
    if outlying:
        commands.append(("the outliers", f"classes {source} --outliers"))
    if fused and not source.startswith("--query"):  # explain takes no query
        pair = [str(vertex) for vertex in fused[0].members[:2]]
        size = f" --size {fused[0].edge_size}" if len(finding.layers) > 1 else ""
        end_of_options = " --" if any(vertex.startswith("-") for vertex in pair) else ""
        commands.append(("why", f"explain {source}{size}{end_of_options} {shlex.join(pair)}"))
    print_next_steps(finding, commands)


def print_next_steps(finding: Finding, commands: Sequence[tuple[str, str]]) -> None:
    """Print commands, each with what it shows, and then the finding's advice."""
    advice = [step for step in finding.advice if step != finding.together_note]
    if commands or advice:
        print_result("\nNext:")
    width = max((len(purpose) for purpose, _ in commands), default=0)
    for purpose, command in commands:
        print_result(f"  {purpose + ':':{width + 1}}  hyperfuse {command}")
    for step in advice:
        print_paragraph(with_flags(step), "  ")


def note_together(finding: Finding) -> None:
    if finding.together_note:
        note(finding.together_note)


def finding_with_notes(given: ToFrame, report: Report) -> Finding:
    """Return the finding of frames that were just computed, after printing notes on how they were framed."""
    finding = Finding.of(report, min_size=given.min_size)
    note_small_edges(given.hypergraph, given.min_size)
    note_together(finding)
    return finding


def report_refusals(report: Report) -> bool:
    """Say which components were refused, and return whether any was."""
    refused = [frame for frame in report["frames"] if "error" in frame]
    for frame in refused[:_ROWS]:
        where = f", at edge size {frame['edgeSize']}" if frame["edgeSize"] else ""
        print_message(f"Not framed{where}: {frame['error']}")
    if refused:
        print_message(f"{counted(len(refused), 'component')} refused. Raise --memory-budget to frame more.")
    return bool(refused)


def _layer_rows(layers: Sequence[LayerCounts]) -> list[tuple[Any, ...]]:
    """Return a row for each edge size. Where there are many, neighbours with the same verdict share one."""
    rows = []
    for _, run in groupby(layers, attrgetter("verdict" if len(layers) > _LAYERS else "edge_size")):
        first, *_ = group = list(run)
        sizes = Number(f"{first.edge_size}–{group[-1].edge_size}" if group[1:] else first.edge_size)
        vertices, fused = sum(layer.vertices for layer in group), sum(layer.fused_vertices for layer in group)
        arrow = _arrow(sum(layer.hyperedges for layer in group), sum(layer.frame_edges for layer in group))
        rows.append((sizes, first.verdict, *map(_number, (vertices, fused, vertices - fused)), arrow))
    return rows


def _frame_rows(report: Report) -> list[tuple[Any, ...]]:
    solved = [(at, frame) for at, frame in enumerate(report["frames"]) if "error" not in frame]
    return [
        (
            at,
            size_cell(frame["edgeSize"]),
            _arrow(sum(map(len, frame["classes"])), len(frame["classes"])),
            _arrow(FrameCounts.of(frame).hyperedges, len(frame["edges"])),
            _number(frame["rank"]),
            _number(frame["signalDimension"]),
        )
        for at, frame in nlargest(3, solved, key=lambda pair: sum(map(len, pair[1]["classes"])))
    ]


def _arrow(before: int, after: int) -> Number:
    return Number(f"{before:,} → {after:,}")


def _number(count: int) -> Number:
    return Number(f"{count:,}")
