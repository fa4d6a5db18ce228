"""A component beside its frame, as in the paper's figures."""

from collections.abc import Sequence
from os import PathLike
from typing import Any

from hyperfuse_core.drawing.canvas import FAINT_INK, canvas, check_target
from hyperfuse_core.drawing.panel import MOST_NODES, Panel
from hyperfuse_core.drawing.panels import component_panel, frame_panel
from hyperfuse_core.errors import InputError, TooLargeError
from hyperfuse_core.framing.frame import Frame
from hyperfuse_core.framing.frame_list import Frames, frames
from hyperfuse_core.framing.layers import DEFAULT_MIN_SIZE
from hyperfuse_core.wording import counted

_GAP = 0.6  # inches between the panels
_HEADING = 0.55  # inches above them


def draw(
    data: Any, path: str | PathLike[str], *, frame: int | None = None, min_size: int = DEFAULT_MIN_SIZE
) -> str:
    """Draw one component beside its frame, to an SVG or PNG file, and say what was drawn and what was not.

    `data` is a hypergraph in any form that `frames` takes, its `Frames`, or one `Frame`. `frame` is an index
    into the frames: by default, the one that shows the most fusion in a picture that can be read.

    >>> import hyperfuse, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     print(draw(hyperfuse.fan(3), pathlib.Path(folder, "fan.svg")))
    Drew a component (5 vertices, 3 hyperedges of size 3) beside its frame (3 classes, 1 frame edge).
    """
    check_target(path)
    choices = [data] if isinstance(data, Frame) else _frames(data, min_size)
    index = _choose(choices, frame)
    chosen = choices[index]
    if chosen.edge_size >= MOST_NODES:
        raise TooLargeError(f"A picture has room for hyperedges of at most {MOST_NODES - 1} vertices.")
    panels = [component_panel(chosen), frame_panel(chosen)] if _fits(chosen) else [frame_panel(chosen)]
    _paint(panels, path)
    sentences = _account(chosen, panels)
    if len(choices) > 1:
        sentences.append(
            f"This is frame {index} of {len(choices):,}, counting from 0; the others are left out."
        )
    return " ".join(sentences)


def _frames(data: Any, min_size: int) -> Frames:
    found = data if isinstance(data, Frames) else frames(data, min_size=min_size)
    if not found:
        raise InputError("There is nothing to draw: no hyperedge is large enough to frame.")
    return found


def _choose(choices: Sequence[Frame], index: int | None) -> int:
    if index is None:
        return max(range(len(choices)), key=lambda at: _interest(choices[at]))
    if not isinstance(index, int) or not -len(choices) <= index < len(choices):
        raise InputError(f"There is no frame {index!r}: they are numbered from 0 to {len(choices) - 1}.")
    return index % len(choices)


def _interest(frame: Frame) -> tuple[int, ...]:
    """Best is a frame that fuses some vertices and keeps some shape, and then one that fits."""
    if frame.error:
        return ()
    fusions = frame.vertex_count - frame.class_count
    whole = frame.class_count + frame.frame_edge_count <= MOST_NODES
    return fusions > 0, whole, frame.class_count > 1, frame.frame_edge_count > 1, _fits(frame), fusions


def _fits(frame: Frame) -> bool:
    distinct_edges = round(frame.frame_edge_count / frame.reduction)
    return frame.vertex_count + distinct_edges <= MOST_NODES


def _paint(panels: list[Panel], path: str | PathLike[str]) -> None:
    widths, heights = zip(*(panel.inches for panel in panels), strict=True)
    width, height = sum(widths) + _GAP * (len(panels) - 1), max(heights)
    with canvas(path, width, height + _HEADING) as figure:
        left = 0.0
        for panel, own in zip(panels, widths, strict=True):
            axes = figure.add_axes((left / width, 0, own / width, height / (height + _HEADING)))
            axes.set(xlim=(-own / 2, own / 2), ylim=(-height / 2, height / 2))
            axes.set_axis_off()
            panel.paint(axes)
            axes.text(0, height / 2 + 0.3, panel.title, ha="center", fontsize=12, fontweight="bold")
            axes.text(0, height / 2 + 0.08, panel.subtitle, ha="center", fontsize=9, color=FAINT_INK)
            if left:
                arrow = {"arrowstyle": "-|>", "color": FAINT_INK, "linewidth": 1.5, "mutation_scale": 16}
                axes.annotate(
                    "",
                    (-own / 2 - 0.05, 0),
                    (-own / 2 - _GAP + 0.05, 0),
                    arrowprops=arrow,
                    annotation_clip=False,
                )
            left += own + _GAP


def _account(frame: Frame, panels: list[Panel]) -> list[str]:
    edges = f"{counted(frame.edge_count, 'hyperedge')} of size {frame.edge_size}"
    component = f"({counted(frame.vertex_count, 'vertex')}, {edges})"
    whole = f"({counted(frame.class_count, 'class')}, {counted(frame.frame_edge_count, 'frame edge')})"
    if len(panels) == 2:
        sentences = [f"Drew a component {component} beside its frame {whole}."]
    elif len(panels[0].rows) == frame.frame_edge_count:
        sentences = [f"Drew the frame alone {whole}: its component {component} is too large to draw."]
    else:
        sentences = [
            f"Drew only the {counted(len(panels[0].rows), 'frame edge')} nearest the largest class: the frame"
            f" {whole} and its component {component} are too large to draw."
        ]
    if not all(panel.outlined for panel in panels):
        sentences.append("Where outlines would be unreadable, a hyperedge is a square joined to its members.")
    if unlabelled := sum(panel.unlabelled_count for panel in panels):
        sentences.append(f"There was no room for {counted(unlabelled, 'label')}.")
    return sentences
