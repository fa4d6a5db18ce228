"""Where to put the vertices of a connected hypergraph. A hyperedge is about one unit across."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist, pdist

from hyperfuse_core.arrays import FloatArray, Ragged

PADDING = 0.17  # how far an outline stands from its vertices
RING = 2.1 * PADDING

_TRIES = 40
_MOST_ON_A_CIRCLE = 12
_ANGLES = np.linspace(0, 2 * np.pi, 72, endpoint=False)
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


def outline_layout(rows: Ragged, vertex_count: int) -> FloatArray | None:
    """Return positions at which each outline holds only its own vertices, if a seeded search finds any."""
    members = np.zeros((rows.row_count, vertex_count), np.bool_)
    members[rows.owners, rows.values] = True
    readable = [
        points
        for points in _candidates(rows, vertex_count)
        if pdist(points).min(initial=1) > 2.2 * PADDING
        and _gaps(points, rows, points)[~members].min(initial=1) > 1.9 * PADDING
    ]
    return _lying_flat(min(readable, key=lambda points: _clutter(points, rows))) if readable else None


def bipartite_layout(rows: Ragged, vertex_count: int) -> FloatArray:
    """Return positions of the vertices and then of the hyperedges, each near its members."""
    distances = _distances(rows, vertex_count)
    jitter = np.random.default_rng(0).normal(scale=0.1, size=(len(distances), 2))
    return _lying_flat(_relaxed(_rough_layout(distances) + jitter, distances, steps=150))


def outline(corners: FloatArray) -> FloatArray:
    """Return the corners' convex hull, widened by the padding. A single vertex gets a wider ring."""
    farthest = (_DIRECTIONS @ corners.T).argmax(axis=1)
    return np.asarray(corners[farthest] + (PADDING if np.ptp(corners, axis=0).any() else RING) * _DIRECTIONS)


def _candidates(rows: Ragged, vertex_count: int) -> Iterator[FloatArray]:
    """Yield layouts to try: relaxed from random starts, and on a circle, where no hull hides a vertex."""
    room = max(1, rows.sizes.mean() / 4) ** 0.7  # large hyperedges need more
    distances = _distances(rows, vertex_count)[:vertex_count, :vertex_count] * room
    rng = np.random.default_rng(0)
    for attempt in range(_TRIES):
        noise = rng.normal(size=(vertex_count, 2))
        start = noise if attempt % 2 else _rough_layout(distances) + 0.2 * noise
        points = _relaxed(start, distances, steps=80)
        yield points
        yield 1.5 * points
        if vertex_count <= _MOST_ON_A_CIRCLE:
            centred = points - points.mean(axis=0)
            angles = np.arctan2(*centred.T).argsort().argsort() * 2 * np.pi / vertex_count
            yield (0.2 * vertex_count) * np.column_stack([np.sin(angles), np.cos(angles)])


def _distances(rows: Ragged, vertex_count: int) -> FloatArray:
    """Return the distances among all vertices and hyperedges, where a membership is half a unit long."""
    size, edges = vertex_count + rows.row_count, vertex_count + rows.owners
    graph = csr_array((np.ones(len(edges)), (edges, rows.values)), shape=(size, size))
    return np.asarray(shortest_path(graph, directed=False, unweighted=True) / 2)


def _rough_layout(distances: FloatArray) -> FloatArray:
    """Return a rough layout, which places each point between the far ends of two long paths."""
    west = distances[0].argmax()
    east = distances[west].argmax()
    north = np.minimum(distances[west], distances[east]).argmax()
    south = distances[[west, east, north]].min(axis=0).argmax()
    return np.asarray((distances[[west, north]] - distances[[east, south]]).T / 2)


def _relaxed(points: FloatArray, distances: FloatArray, steps: int) -> FloatArray:
    """Move the points until their distances are near the wanted ones, by stress majorisation."""
    if len(points) == 1:
        return points
    pulls = np.divide(1, distances, out=np.zeros_like(distances), where=distances > 0)
    weights = pulls**2
    totals = weights.sum(axis=1, keepdims=True)
    for _ in range(steps):
        pushes = pulls / np.maximum(cdist(points, points), 1e-9)
        np.fill_diagonal(pushes, 0)
        wanted = ((weights - pushes) @ points + pushes.sum(axis=1, keepdims=True) * points) / totals
        points = 0.2 * points + 0.8 * wanted
    return points


def _gaps(points: FloatArray, rows: Ragged, probes: FloatArray) -> FloatArray:
    """Return how far each probe is outside each hyperedge's convex hull: negative if it is inside."""
    reaches = _reaches(points, rows)
    return np.asarray(((probes @ _DIRECTIONS.T)[None] - reaches[:, None]).max(axis=2))


def _reaches(points: FloatArray, rows: Ragged) -> FloatArray:
    """Return how far each hyperedge extends in each of the directions."""
    return np.asarray(np.maximum.reduceat((points @ _DIRECTIONS.T)[rows.values], rows.offsets[:-1]))


def _clutter(points: FloatArray, rows: Ragged) -> float:
    """Score a layout: lower if its hyperedges overlap little, are not slivers, and are small."""
    corners, centres = points[rows.values], rows.totals(points) / rows.sizes[:, None]
    previous = np.arange(len(corners)) - 1
    previous[rows.offsets[:-1]] += rows.sizes
    probes = (corners + corners[previous] + centres[rows.owners]) / 3
    overlaps = (_gaps(points, rows, probes) < 0).sum() / len(probes)
    widths = _reaches(points, rows) + _reaches(-points, rows)
    return round(float(3 * overlaps + (widths.max(axis=1) - widths.min(axis=1) / 2).mean()), 4)


def _lying_flat(points: FloatArray) -> FloatArray:
    """Centre the points and turn them to the least height, with the first at the upper left."""
    centred = points - points.mean(axis=0)
    angles = np.radians(np.arange(180))
    ups = np.column_stack([np.cos(angles), np.sin(angles)])
    up = ups[np.ptp(centred @ ups.T, axis=0).argmin()]
    turned = centred @ np.array([[up[1], up[0]], [-up[0], up[1]]])
    return np.asarray(turned * np.where(turned[0] * [1, -1] > 0, -1, 1)).round(3)
