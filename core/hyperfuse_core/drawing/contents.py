"""What the panels of a frame and of its component show: their hyperedges, titles, labels and colours."""

import colorsys
from collections import deque

import numpy as np

from hyperfuse_core.arrays import Groups, IntArray, Ragged
from hyperfuse_core.drawing.panel import MOST_NODES, Panel
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.framing.frame import Frame
from hyperfuse_core.hypergraph import Hypergraph, vertex_name
from hyperfuse_core.ids import Id
from hyperfuse_core.wording import counted

_PALETTE = [
    *("#8ec1f2", "#ffbe7d", "#9bd9a5", "#f79fa6", "#c7b3ec", "#f3e07c"),
    *("#8fdde0", "#f4b9e0", "#cfb29b", "#c9e08a", "#a3aee8", "#c3ccd4"),
]
_LONGEST_NAME = 16


def component_panel(frame: Frame) -> Panel:
    """Return the component's panel, with vertices coloured by class and hyperedges tinted by frame edge."""
    component = frame.component()
    class_of = {member: at for at, members in enumerate(frame.classes) for member in members}
    classes = np.array([class_of[id_] for id_ in component.vertex_ids])
    members = Ragged.from_offsets(component.offsets, component.members).sorted().tolist()
    rows = Ragged.from_lists(sorted(set(map(tuple, members))))
    frame_edges = {edge.classes: at for at, edge in enumerate(frame.edges)}
    colours = _colours(frame)
    return Panel(
        title="Hypergraph",
        subtitle=f"{counted(frame.vertex_count, 'vertex')}, {counted(frame.edge_count, 'hyperedge')}",
        rows=rows,
        tints=np.array([frame_edges[tuple(row)] for row in rows.mapped(classes).sorted().tolist()]),
        labels=list(_names(component).values()),
        colours=[colours[at] for at in classes.tolist()],
        sizes=np.ones(frame.vertex_count, np.int64),
    )


def frame_panel(frame: Frame) -> Panel:
    """Return the panel of the frame, or of as much of it as fits around its largest class."""
    sizes = np.array([len(members) for members in frame.classes])
    rows = Ragged.from_lists([edge.classes for edge in frame.edges])
    kept = _rows_around(rows, int(sizes.argmax()), len(sizes))
    if not len(kept):
        raise TooLargeError(f"A picture has room for hyperedges of at most {MOST_NODES - 1} vertices.")
    classes, shown = rows.take(kept).compacted(len(sizes))
    names, colours = _names(frame.component()), _colours(frame)
    return Panel(
        title="Frame" if len(kept) == rows.row_count else "Part of the frame",
        subtitle=f"{counted(len(classes), 'class')}, {counted(len(kept), 'frame edge')}",
        rows=shown,
        tints=kept,
        labels=[_class_label([names[id_] for id_ in frame.classes[at]]) for at in classes.tolist()],
        colours=[colours[at] for at in classes.tolist()],
        sizes=sizes[classes],
    )


def _rows_around(rows: Ragged, start: int, vertex_count: int) -> IntArray:
    """Return, in order, the rows that a breadth-first search from `start` meets while the panel has room."""
    memberships, owners = Groups(rows.values, vertex_count), rows.owners
    kept: set[int] = set()
    seen, queue = {start}, deque([start])
    while queue:
        for row in dict.fromkeys(owners[memberships[queue.popleft()]].tolist()):
            new = sorted(set(rows.row(row).tolist()) - seen)
            if row not in kept and len(seen) + len(new) + len(kept) < MOST_NODES:
                kept.add(row)
                seen.update(new)
                queue.extend(new)
    return np.array(sorted(kept))


def _colours(frame: Frame) -> list[str]:
    """Return a colour for each class. If there are many, those of one vertex stay white."""
    if frame.class_count <= len(_PALETTE):
        return _PALETTE[: frame.class_count]
    colours = ["#ffffff"] * frame.class_count
    fused = sorted((-len(members), at) for at, members in enumerate(frame.classes) if len(members) > 1)
    for rank, (_, at) in enumerate(fused):
        channels = colorsys.hls_to_rgb(rank * 0.618 % 1, 0.66 + 0.07 * (rank % 3), 0.65)
        made = "#" + bytes(round(255 * channel) for channel in channels).hex()
        colours[at] = _PALETTE[rank] if rank < len(_PALETTE) else made
    return colours


def _names(component: Hypergraph) -> dict[Id, str]:
    """Return each vertex's label: its name, or else its id."""
    return {
        id_: _short_label(vertex_name(component, at) or str(id_))
        for at, id_ in enumerate(component.vertex_ids)
    }


def _short_label(name: str) -> str:
    short = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
    return "".join(each if each.isprintable() else " " for each in short)


def _class_label(names: list[str]) -> str:
    """Label a class with all its members if they fit, and else with the first and their number."""
    names = sorted(names, key=lambda name: (len(name) if name.isdigit() else 0, name))
    if len(line := ", ".join(names)) <= _LONGEST_NAME:
        return line
    return "\n".join(names) if len(names) == 2 else f"{names[0]}, …\n{len(names):,} vertices"
