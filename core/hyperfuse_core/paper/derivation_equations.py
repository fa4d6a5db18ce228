"""The equations of a layer's derivations, as rows for the kernel, without listing all ℓn² unknowns.

A face is a hyperedge less one member, and its link is the vertices that complete it. The equation of a tuple
has a term Xₐ[x, v] for each place a, with x the vertex there and v in the link of the other vertices. An
equation with one term sets it to 0. The entries (x, v) that no such equation names are the only unknowns.
"""

from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from hyperfuse_core.arrays import IntArray, Ragged, offsets_of
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.framing.layers import Layer
from hyperfuse_core.kernel.distinct import distinct_edges

MOST_STEPS = 10_000_000  # in any one stage: entries tried, terms written, or values whose rank is taken


class Equations(NamedTuple):
    """Rows that must each add up to 0. Entry e of the matrix at place a is the unknown e × ℓ + a."""

    rows: Ragged
    entries: IntArray  # the row x and the column v of each, sorted by column
    links: Ragged  # of each face


def equations(layer: Layer) -> Equations:
    """Write the equations. Each stage is counted before it is built, and refused if it passes the limit."""
    size, count = layer.edge_size, len(layer.vertices)
    edges, ordering_count = layer.distinct()[0].matrix, (size - 1) ** 2 + 1
    check_steps(edges.size * ordering_count)
    faces, links, _ = _faces(edges, count)
    columns, xs = _surviving(faces, links).nonzero()

    faces_at = csr_array(links.T)
    check_steps(np.diff(faces_at.indptr)[columns].sum() * ordering_count)
    entry, face = faces_at[columns].nonzero()
    tuples, which = distinct_edges(Ragged.of(np.column_stack([faces[face], xs[entry]])), np.arange(count))
    # A term stands at each position of its sorted tuple that holds x. Orderings turn positions into places.
    term, position = np.nonzero(tuples.matrix[which] == xs[entry, None])
    check_steps(len(term) * ordering_count)
    order, offsets = np.argsort(which[term]), offsets_of(np.bincount(which[term]))
    firsts, position = size * entry[term[order]], position[order]
    rows = [Ragged.from_offsets(offsets, firsts + places[position]) for places in _orderings(size)]
    return Equations(
        Ragged.joined(rows), np.column_stack([xs, columns]), Ragged.from_offsets(links.indptr, links.indices)
    )


def _faces(rows: IntArray, vertex_count: int) -> tuple[IntArray, Any, Any]:
    """Return the faces of some sorted rows, and two 0/1 matrices: face × its link, and row × its faces."""
    count, size = rows.shape
    others = np.array([np.delete(np.arange(size), place) for place in range(size)])
    faces, which = distinct_edges(Ragged.of(rows[:, others].reshape(rows.size, -1)), np.arange(vertex_count))
    ones, face_count = np.ones(rows.size, np.bool_), int(which.max()) + 1
    links = csr_array((ones, (which, rows.ravel())), shape=(face_count, vertex_count))
    holds = csr_array((ones, (np.repeat(np.arange(count), size), which)), shape=(count, face_count))
    return faces.values.reshape(face_count, size - 1), links, holds


def _surviving(faces: IntArray, links: Any) -> Any:
    """Mark at [v, x] the entries Xₐ[x, v] that are never the only term of an equation.

    Where v alone completes a face, a second term needs x to make a face in place of one of its members.
    """
    count, lone = links.shape[1], np.flatnonzero(np.diff(links.indptr) == 1)
    _, ridge_links, ridges = _faces(faces, count)
    lone_at = csr_array(links[lone].T, dtype=np.int32)
    needed = np.diff(lone_at.indptr)
    link_sizes = np.diff(ridge_links.indptr).astype(np.int64)
    check_steps((ridges[lone] @ link_sizes).sum() + count * (needed == 0).sum())
    met = lone_at @ (ridges[lone] @ ridge_links)
    met.data = met.data == np.repeat(needed, np.diff(met.indptr))
    met_or_any = vstack([met, csr_array(np.ones((1, count), np.bool_))], format="csr")
    return met_or_any[np.where(needed, np.arange(count), count)]


def _orderings(size: int) -> list[IntArray]:
    """Return (ℓ − 1)² + 1 orderings whose equations imply all ℓ!: the cycles of up to 3 places through 0."""
    found = []
    for others in (each for length in range(3) for each in permutations(range(1, size), length)):
        found.append(places := np.arange(size))
        places[[0, *others]] = [*others, 0]
    return found


def check_steps(count: int, work: str = "Writing the equations of these derivations") -> None:
    """Raise `TooLargeError` if some work would take more steps than the limit."""
    if count > MOST_STEPS:
        raise TooLargeError(f"{work} would take {count:,} steps or more; the limit is {MOST_STEPS:,}.")
