"""Where to put the vertices of a connected hypergraph. A hyperedge is about one unit across."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist, pdist

from hyperfuse_core.arrays import FloatArray, IntArray

PADDING = 0.17  # how far an outline stands from its vertices
RING = 2.1 * PADDING

_TRIES = 40
_MOST_ON_A_CIRCLE = 12
_ANGLES = np.linspace(0, 2 * np.pi, 72, endpoint=False)
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


def outline_layout(rows: IntArray, vertex_count: int) -> FloatArray | None:
    """Vertex positions at which every outline holds just its own vertices, if a seeded search finds any."""
    members = np.zeros((len(rows), vertex_count), np.bool_)
    members[np.arange(len(rows))[:, None], rows] = True
    readable = [
        points
        for points in _candidates(rows, vertex_count)
        if pdist(points).min(initial=1) > 2.2 * PADDING
        and _gaps(points, rows, points)[~members].min(initial=1) > 1.9 * PADDING
    ]
    return _lying_flat(min(readable, key=lambda points: _clutter(points, rows))) if readable else None


def bipartite_layout(rows: IntArray, vertex_count: int) -> FloatArray:
    """Positions of the vertices and then of the hyperedges, each near its members."""
    distances = _distances(rows, vertex_count)
    jitter = np.random.default_rng(0).normal(scale=0.1, size=(len(distances), 2))
    return _lying_flat(_relaxed(_unfolded(distances) + jitter, distances, steps=150))


def outline(corners: FloatArray) -> FloatArray:
    """The convex hull of the corners, widened by the padding; a wider ring around a single vertex."""
    farthest = (_DIRECTIONS @ corners.T).argmax(axis=1)
    return np.asarray(corners[farthest] + (PADDING if np.ptp(corners, axis=0).any() else RING) * _DIRECTIONS)


def _candidates(rows: IntArray, vertex_count: int) -> Iterator[FloatArray]:
    """Relaxed layouts from random starts, and a circle, where no vertex is in the hull of others."""
    # Large hyperedges need more room.
    distances = (
        _distances(rows, vertex_count)[:vertex_count, :vertex_count] * max(1, rows.shape[1] / 4) ** 0.7
    )
    rng = np.random.default_rng(0)
    for attempt in range(_TRIES):
        noise = rng.normal(size=(vertex_count, 2))
        start = noise if attempt % 2 else _unfolded(distances) + 0.2 * noise
        points = _relaxed(start, distances, steps=80)
        yield points
        yield 1.5 * points
        if vertex_count <= _MOST_ON_A_CIRCLE:
            centred = points - points.mean(axis=0)
            angles = np.arctan2(*centred.T).argsort().argsort() * 2 * np.pi / vertex_count
            yield (0.2 * vertex_count) * np.column_stack([np.sin(angles), np.cos(angles)])


def _distances(rows: IntArray, vertex_count: int) -> FloatArray:
    """Between any two of the vertices and hyperedges, where a membership is half a unit long."""
    size = vertex_count + len(rows)
    edges = np.repeat(np.arange(vertex_count, size), rows.shape[1])
    graph = csr_array((np.ones(rows.size), (edges, rows.ravel())), shape=(size, size))
    return np.asarray(shortest_path(graph, directed=False, unweighted=True) / 2)


def _unfolded(distances: FloatArray) -> FloatArray:
    """A rough layout: how much nearer each point is to one end than the other, along two long axes."""
    west = distances[0].argmax()
    east = distances[west].argmax()
    north = np.minimum(distances[west], distances[east]).argmax()
    south = distances[[west, east, north]].min(axis=0).argmax()
    return np.asarray((distances[[west, north]] - distances[[east, south]]).T / 2)


def _relaxed(points: FloatArray, distances: FloatArray, steps: int) -> FloatArray:
    """Stress majorisation: each point moves to the weighted mean of where the others would have it."""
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


def _gaps(points: FloatArray, rows: IntArray, probes: FloatArray) -> FloatArray:
    """How far each probe is outside each hyperedge's convex hull; negative inside it."""
    reaches = (points @ _DIRECTIONS.T)[rows].max(axis=1)
    return np.asarray(((probes @ _DIRECTIONS.T)[None] - reaches[:, None]).max(axis=2))


def _clutter(points: FloatArray, rows: IntArray) -> float:
    """Lower for a layout whose hyperedges overlap little, are not slivers, and are small."""
    corners = points[rows]
    probes = ((corners + np.roll(corners, 1, axis=1) + corners.mean(axis=1, keepdims=True)) / 3).reshape(
        -1, 2
    )
    overlaps = (_gaps(points, rows, probes) < 0).sum() / len(probes)
    widths = np.ptp(corners @ _DIRECTIONS.T, axis=1)
    return round(float(3 * overlaps + (widths.max(axis=1) - widths.min(axis=1) / 2).mean()), 4)


def _lying_flat(points: FloatArray) -> FloatArray:
    """Centred, and turned so as to be as low as it can, with the first vertex at the upper left."""
    centred = points - points.mean(axis=0)
    angles = np.radians(np.arange(180))
    ups = np.column_stack([np.cos(angles), np.sin(angles)])
    up = ups[np.ptp(centred @ ups.T, axis=0).argmin()]
    turned = centred @ np.array([[up[1], up[0]], [-up[0], up[1]]])
    return np.asarray(turned * np.where(turned[0] * [1, -1] > 0, -1, 1)).round(3)
