"""The experiment's plot."""

from collections.abc import Iterable
from itertools import cycle, groupby
from os import PathLike

from hyperfuse_core.drawing.canvas import canvas
from hyperfuse_core.errors import InputError
from hyperfuse_core.paper.experiment import Point


def plot_experiment(points: Iterable[Point], path: str | PathLike[str]) -> None:
    """Plot reduction against degree, a line for each number of vertices, to an SVG or PNG file."""
    lines = [list(line) for _, line in groupby(sorted(points), key=lambda point: point.vertices)]
    if not lines:
        raise InputError("There are no points to plot.")
    with canvas(path, 7.5, 4.2) as figure:
        from matplotlib import colormaps

        axes = figure.add_subplot()
        for at, (line, marker) in enumerate(zip(lines, cycle("os^Dv"))):
            axes.plot(
                [point.degree for point in line],
                [point.reduction for point in line],
                color=colormaps["viridis"](0.85 * (1 - at / (len(lines) - 1)) if len(lines) > 1 else 0.3),
                marker=marker,
                markersize=4,
                label=f"{line[0].vertices:,} vertices",
            )
        axes.set(xlabel="Mean hyperedges per vertex", ylabel="Frame edges / hyperedges", ylim=(-0.02, 1.02))
        axes.set_title("Reduction of random hypergraphs", loc="left", fontweight="bold")
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e6e8eb")
        axes.legend(frameon=False)
