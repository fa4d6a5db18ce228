"""One connected hypergraph, painted as outlines or as a bipartite graph."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from hyperfuse_core.arrays import FloatArray, IntArray, Ragged
from hyperfuse_core.drawing.canvas import FAINT_INK, INK
from hyperfuse_core.drawing.positions import RING, bipartite_layout, outline, outline_layout

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_NODES = 800  # vertices and hyperedges together, in one panel

_MOST_OUTLINED = 40  # vertices, and also hyperedges
_MOST_LABELS = 50
_LARGEST_SIDE = 8.0  # inches
_TINTS = ["#4c8fd6", "#f0913a", "#4aab6b", "#dd5c6a", "#9a78cf", "#c9ab2d", "#3fb3b8", "#d77fbd"]


@dataclass(frozen=True, eq=False)
class Panel:
    """Distinct hyperedges over vertices numbered from 0, and how each is to look."""

    title: str
    subtitle: str
    rows: Ragged
    tints: IntArray  # hyperedges with the same number get the same tint
    labels: list[str]
    colours: list[str]
    sizes: IntArray  # how many vertices of the component each vertex stands for

    @property
    def outlined(self) -> bool:
        """Whether hyperedges are drawn as outlines, and not as squares joined to their members."""
        return len(self._points) == len(self.labels)

    @property
    def unlabelled_count(self) -> int:
        return len(self.labels) - len(self._labelled)

    @property
    def inches(self) -> tuple[float, float]:
        """The panel's width and height."""
        width, height = np.ptp(self._points, axis=0) * self._scale + 1.2
        return max(float(width), 2.4), float(height)

    def paint(self, axes: "Axes") -> None:
        """Paint on axes whose unit is the inch, centred on the origin."""
        points = self._points - (self._points.min(axis=0) + self._points.max(axis=0)) / 2
        if self.outlined:
            self._paint_outlines(axes, points)
        else:
            self._paint_memberships(axes, points * self._scale)
        self._paint_vertices(axes, points[: len(self.labels)] * self._scale)

    @cached_property
    def _points(self) -> FloatArray:
        small = max(len(self.labels), self.rows.row_count) <= _MOST_OUTLINED
        # Hyperedges of several sizes on the same vertices would share one outline.
        shapes = {(frozenset(row), len(row)) for row in self.rows.tolist()}
        distinct = len(dict(shapes)) == len(shapes)
        points = outline_layout(self.rows, len(self.labels)) if small and distinct else None
        return bipartite_layout(self.rows, len(self.labels)) if points is None else points

    @cached_property
    def _scale(self) -> float:
        """How many inches one unit of the layout takes."""
        longest = max(len(line) for label in self.labels for line in label.split("\n"))
        natural = (1.15 if longest <= 4 else 1.5) if self.outlined else max(1.6, len(self._points) ** 0.5 / 3)
        return min(natural, _LARGEST_SIDE / max(float(np.ptp(self._points)), 1))

    @cached_property
    def _labelled(self) -> set[int]:
        """The vertices whose labels fit. Larger classes go first, and in a crowded panel only they do."""
        order = np.argsort(-self.sizes, kind="stable")
        if len(order) > _MOST_LABELS:
            order = order[self.sizes[order] > 1][:12]
        lines = [label.split("\n") for label in self.labels]
        letters = np.array([(max(map(len, each)), len(each)) for each in lines])
        half_boxes = (letters * [0.55, 1.1] + 0.6) * self._font_size / 144
        chosen: list[int] = []
        for vertex in order.tolist():
            offsets = np.abs(self._points[chosen] - self._points[vertex]) * self._scale
            if (offsets > half_boxes[chosen] + half_boxes[vertex]).any(axis=1).all():
                chosen.append(vertex)
        return set(chosen)

    @property
    def _font_size(self) -> float:
        return 9.5 if self.outlined and self._scale >= 1 else 7.5

    def _paint_outlines(self, axes: "Axes", points: FloatArray) -> None:
        for row, tint in zip(self.rows.tolist(), self.tints.tolist(), strict=True):
            colour = _TINTS[tint % len(_TINTS)]
            border = outline(points[row]) * self._scale
            axes.fill(*border.T, facecolor=(colour, 0.16), edgecolor=(colour, 0.8), linewidth=1)
            for vertex, count in Counter(row).items():
                if count > 1:
                    inward = points[row].mean(axis=0) - points[vertex]
                    length = float(np.hypot(*inward))
                    step = inward * min(1, 0.34 / length) if length > 1e-6 else np.array([0, -0.74 * RING])
                    _multiplicity(axes, (points[vertex] + step) * self._scale, count)

    def _paint_memberships(self, axes: "Axes", points: FloatArray) -> None:
        from matplotlib.collections import LineCollection

        centres = points[len(self.labels) :]
        counts = Counter((edge, vertex) for edge, row in enumerate(self.rows.tolist()) for vertex in row)
        lines = [(centres[edge], points[vertex]) for edge, vertex in counts]
        widths = [0.7 if count == 1 else 2.2 for count in counts.values()]
        axes.add_collection(LineCollection(lines, colors="#b4bcc6", linewidths=widths, zorder=1))
        x, y = centres.T
        axes.scatter(x, y, marker="s", s=self._dot_area / 4, color=FAINT_INK, linewidths=0, zorder=2)
        if len(self.labels) <= _MOST_LABELS:
            for (edge, vertex), count in counts.items():
                if count > 1:
                    _multiplicity(axes, (2 * centres[edge] + points[vertex]) / 3, count)

    def _paint_vertices(self, axes: "Axes", points: FloatArray) -> None:
        """Paint a vertex as a disc if its label is short, a box if it is long, and a dot if it has none."""
        font_size = self._font_size
        areas = self._dot_area * (1 + np.log10(self.sizes))
        for vertex in sorted(self._labelled):
            label, colour = self.labels[vertex], self.colours[vertex]
            short = len(label) <= 2
            areas[vertex] = (2.3 * font_size) ** 2 if short else 0
            box = {"boxstyle": "round,pad=0.4", "facecolor": colour, "edgecolor": INK, "linewidth": 0.8}
            axes.annotate(
                label,
                tuple(points[vertex]),
                ha="center",
                va="center",
                fontsize=font_size if short else font_size - 1,
                bbox=None if short else box,
                zorder=4,
            )
        x, y = points.T
        axes.scatter(x, y, s=areas, c=self.colours, edgecolors=INK, linewidths=0.7, zorder=3)

    @property
    def _dot_area(self) -> float:
        return float(np.clip(12_000 / len(self._points), 18, 90))


def _multiplicity(axes: "Axes", place: FloatArray, count: int) -> None:
    axes.annotate(f"×{count}", tuple(place), ha="center", va="center", fontsize=8, zorder=5)
