"""The paper's experiment: how far the frames of random hypergraphs reduce them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hyperfuse_core import progress
from hyperfuse_core.errors import InputError, TooLargeError
from hyperfuse_core.framing.fusion import fusion_of
from hyperfuse_core.framing.layers import layers
from hyperfuse_core.framing.quotient import FramedLayer
from hyperfuse_core.hypergraph import from_rows
from hyperfuse_core.ids import is_list
from hyperfuse_core.messages import option
from hyperfuse_core.paper.generators import check_count, random_edge_count, random_rows

PAPER_VERTICES = (50, 100, 150, 200)
PAPER_DEGREES = (2.3, 2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0)

_BATCH = 50_000  # vertices or memberships in the runs that are framed together


class Point(NamedTuple):
    """One point of the experiment.

    Attributes
    ----------
    vertices : the number of vertices.
    degree : the mean number of hyperedges that hold a vertex.
    reduction : frame edges over hyperedges, on average over the runs. 1 means no reduction.

    Examples
    --------
    >>> experiment(vertices=[30], degrees=[10], runs=2)
    [Point(vertices=30, degree=10.0, reduction=0.01)]
    """

    vertices: int
    degree: float
    reduction: float


def experiment(
    *,
    vertices: Iterable[int] = PAPER_VERTICES,
    degrees: Iterable[float] = PAPER_DEGREES,
    edge_size: int = 3,
    runs: int = 50,
    seed: int = 0,
) -> list[Point]:
    """Measure how far framing reduces random hypergraphs. The defaults give the paper's figure.

    Parameters
    ----------
    vertices : the numbers of vertices to try.
    degrees : the mean degrees to try at each of those.
    edge_size : the size of every hyperedge.
    runs : how many random hypergraphs each point averages.
    seed : fixes the hypergraphs. A point does not depend on the rest of the grid.

    Returns
    -------
    A point for each number of vertices and each degree, in that order.

    Raises
    ------
    InputError : an argument is out of range, or a point would have no hyperedge.
    TooLargeError : a hypergraph is too large to make or to frame.

    Examples
    --------
    >>> [(point.degree, round(point.reduction, 1)) for point in experiment(vertices=[200], degrees=[2, 3.5])]
    [(2.0, 1.0), (3.5, 0.0)]
    """
    check_count("The number of runs", runs, least=1)
    check_count("The seed", seed, least=0)
    if not is_list(vertices) or not is_list(degrees):
        raise InputError(
            f"{option('vertices')} and {option('degrees')} must be lists, such as [100] and [2.5]."
        )
    degrees = list(degrees)
    grid = [(count, degree) for count in vertices for degree in degrees]
    for count, degree in grid:
        if not random_edge_count(count, degree, edge_size):
            raise InputError(f"At degree {degree}, {count:,} vertices have no hyperedge to reduce.")

    points: list[Point] = []
    for count, degree in grid:
        edge_count = random_edge_count(count, degree, edge_size)
        rng = np.random.default_rng([seed, count, edge_count, edge_size])
        together, frame_edges = max(1, _BATCH // max(count, edge_count * edge_size)), 0
        for done in range(0, runs, together):
            progress.report("Experiment", len(points) * runs + done, len(grid) * runs)
            frame_edges += _frame_edge_count(count, degree, edge_size, min(together, runs - done), rng)
        points.append(Point(int(count), float(degree), frame_edges / (runs * edge_count)))
    progress.report("Experiment", len(grid) * runs, len(grid) * runs)
    return points


def _frame_edge_count(
    vertices: int, degree: float, edge_size: int, runs: int, rng: np.random.Generator
) -> int:
    """Count the frame edges of several runs. Each has its own vertices, so they are framed as one layer."""
    rows = [
        random_rows(vertices, degree, edge_size=edge_size, seed=rng) + run * vertices for run in range(runs)
    ]
    (layer,) = layers(from_rows(np.concatenate(rows)), edge_size)
    try:
        with progress.listening(lambda task, done, total: None):
            fusion = fusion_of(layer)
    except TooLargeError as error:
        raise TooLargeError(f"At {vertices:,} vertices and degree {degree}: {error}") from error
    return FramedLayer.of(layer, fusion).frame_members.row_count
