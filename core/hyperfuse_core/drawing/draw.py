"""Draw a component beside its frame, as in the paper's figures."""

from collections.abc import Sequence
from os import PathLike
from typing import Any

import numpy as np

from hyperfuse_core.drawing.canvas import FAINT_INK, canvas, check_target
from hyperfuse_core.drawing.contents import component_panel, frame_panel
from hyperfuse_core.drawing.panel import MOST_NODES, Panel
from hyperfuse_core.errors import InputError
from hyperfuse_core.framing.frame import Frame
from hyperfuse_core.framing.frame_list import Frames, frames
from hyperfuse_core.framing.options import DEFAULT_MIN_SIZE, DEFAULT_SIZES, TOGETHER, Sizes
from hyperfuse_core.wording import counted

_GAP = 0.6  # inches between the panels
_HEADING = 0.55  # inches above them


def draw(
    data: Any,
    path: str | PathLike[str],
    *,
    frame: int | None = None,
    min_size: int = DEFAULT_MIN_SIZE,
    sizes: Sizes = DEFAULT_SIZES,
) -> str:
    """Draw one component beside its frame. Vertices are labelled with their names, or else their ids.

    Parameters
    ----------
    data : a hypergraph in any form that `frames` takes, its `Frames`, or one `Frame`.
    path : the file to write, whose name ends in .svg or .png.
    frame : an index into the frames. By default, the frame that shows the most fusion in a readable picture.
    min_size, sizes : as for `frames`. They are not used if `data` is framed already.

    Returns
    -------
    A few sentences on what was drawn, and on what was left out.

    Raises
    ------
    InputError : the path cannot be used, there is no such frame, or there is no frame at all.
    TooLargeError : the frame was refused, or its hyperedges are too large for a picture.
    HyperfuseError : the plot extra is not installed.

    Examples
    --------
    >>> import hyperfuse, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     print(draw(hyperfuse.fan(3), pathlib.Path(folder, "fan.svg")))
    Drew a component (5 vertices, 3 hyperedges of size 3) beside its frame (3 classes, 1 frame edge).
    """
    check_target(path)
    choices = [data] if isinstance(data, Frame) else _frames(data, min_size, sizes)
    index = _choose(choices, frame)
    chosen = choices[index]
    panels = [component_panel(chosen), frame_panel(chosen)] if _fits(chosen) else [frame_panel(chosen)]
    _paint(panels, path)
    sentences = _description(chosen, panels)
    if len(choices) > 1:
        sentences.append(
            f"This is frame {index} of {len(choices):,}, counting from 0; the others are left out."
        )
    return " ".join(sentences)


def _frames(data: Any, min_size: int, sizes: Sizes) -> Frames:
    found = data if isinstance(data, Frames) else frames(data, min_size=min_size, sizes=sizes)
    if not found:
        raise InputError("There is nothing to draw: no hyperedge is large enough to frame.")
    return found


def _choose(choices: Sequence[Frame], index: int | None) -> int:
    if index is None:
        return max(range(len(choices)), key=lambda at: _interest(choices[at]))
    if not isinstance(index, int | np.integer) or not -len(choices) <= index < len(choices):
        raise InputError(f"There is no frame {index!r}: they are numbered from 0 to {len(choices) - 1}.")
    return int(index) % len(choices)


def _interest(frame: Frame) -> tuple[int, ...]:
    """Rank a frame for drawing: best if some vertices fuse, it fits, and it has not collapsed."""
    if frame.error:
        return ()
    fusions = frame.vertex_count - frame.class_count
    whole = frame.class_count + frame.frame_edge_count <= MOST_NODES
    return fusions > 0, whole, frame.class_count > 1, frame.frame_edge_count > 1, _fits(frame), fusions


def _fits(frame: Frame) -> bool:
    """Return whether a panel has room for the frame's component."""
    return frame.vertex_count + frame._distinct_edge_count <= MOST_NODES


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
                tip, tail = (-own / 2 - 0.05, 0), (-own / 2 - _GAP + 0.05, 0)
                axes.annotate("", tip, tail, arrowprops=arrow, annotation_clip=False)
            left += own + _GAP


def _description(frame: Frame, panels: list[Panel]) -> list[str]:
    """Say what the panels show of the frame, and what they leave out."""
    size = "all sizes together" if frame.edge_size == TOGETHER else f"size {frame.edge_size}"
    edges = f"{counted(frame.edge_count, 'hyperedge')} of {size}"
    component = f"({counted(frame.vertex_count, 'vertex')}, {edges})"
    whole = f"({counted(frame.class_count, 'class')}, {counted(frame.frame_edge_count, 'frame edge')})"
    if len(panels) == 2:
        sentences = [f"Drew a component {component} beside its frame {whole}."]
    elif panels[0].rows.row_count == frame.frame_edge_count:
        sentences = [f"Drew the frame alone {whole}: its component {component} is too large to draw."]
    else:
        sentences = [
            f"Drew only the {counted(panels[0].rows.row_count, 'frame edge')} nearest the largest class:"
            f" the frame {whole} and its component {component} are too large to draw."
        ]
    if not all(panel.outlined for panel in panels):
        sentences.append("Where outlines would be unreadable, a hyperedge is a square joined to its members.")
    if unlabelled := sum(panel.unlabelled_count for panel in panels):
        sentences.append(f"There was no room for {counted(unlabelled, 'label')}.")
    return sentences
