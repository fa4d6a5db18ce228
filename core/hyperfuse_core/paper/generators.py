"""The paper's families of hypergraphs. Vertices are the integers from 0."""

import math
from dataclasses import replace
from numbers import Integral, Real

import numpy as np

from hyperfuse_core.arrays import IntArray
from hyperfuse_core.errors import InputError, TooLargeError
from hyperfuse_core.hypergraph import Hypergraph, from_rows

_MOST_MEMBERSHIPS = 2**31 - 1


def fan(n: int) -> Hypergraph:
    """Make a fan: triangles around the hub 0, each sharing a side with the next.

    Parameters
    ----------
    n : the number of triangles.

    Returns
    -------
    The hypergraph, on the vertices 0 to n + 1. Its frame is one triangle.

    Raises
    ------
    InputError : `n` is not a whole number of 1 or more.
    TooLargeError : there would be 2³¹ memberships or more.

    Examples
    --------
    >>> [members for _, members in fan(3).edges()]
    [[0, 1, 2], [0, 2, 3], [0, 3, 4]]
    """
    check_count("The number of segments", n, least=1)
    _check_size(n, 3)
    rim = np.arange(1, n + 1)
    return from_rows(np.column_stack([np.zeros_like(rim), rim, rim + 1]))


def mountain_range(n: int) -> Hypergraph:
    """Make a mountain range: a row of triangles, each sharing one corner with the next.

    Parameters
    ----------
    n : the number of triangles.

    Returns
    -------
    The hypergraph, on the vertices 0 to 2n. No two of them fuse.

    Raises
    ------
    InputError : `n` is not a whole number of 1 or more.
    TooLargeError : there would be 2³¹ memberships or more.

    Examples
    --------
    >>> [members for _, members in mountain_range(3).edges()]
    [[0, 1, 2], [2, 3, 4], [4, 5, 6]]
    """
    check_count("The number of mountains", n, least=1)
    _check_size(n, 3)
    return from_rows(2 * np.arange(n)[:, None] + np.arange(3))


def random_hypergraph(
    vertices: int, degree: float, *, edge_size: int = 3, seed: int | None = None
) -> Hypergraph:
    """Draw round(degree × vertices / edge_size) distinct sets of vertices, uniformly at random.

    Parameters
    ----------
    vertices : the number of vertices.
    degree : the mean number of hyperedges that hold a vertex.
    edge_size : the size of every hyperedge.
    seed : makes the result repeatable. By default, each call draws anew.

    Returns
    -------
    The hypergraph, whose vertices are numbered from 0. Some may be in no hyperedge.

    Raises
    ------
    InputError : an argument is out of range, or there are not that many distinct sets.
    TooLargeError : there would be 2³¹ vertices or memberships, or more.

    Examples
    --------
    >>> random_hypergraph(100, 2.4, seed=1)
    <Hypergraph: 100 vertices, 80 hyperedges>
    """
    rows = random_rows(vertices, degree, edge_size=edge_size, seed=seed)
    every_vertex = from_rows(np.arange(vertices)[None, :]).vertex_ids
    return replace(from_rows(rows), vertex_ids=every_vertex, members=rows.ravel())


def random_rows(
    vertices: int, degree: float, *, edge_size: int = 3, seed: int | np.random.Generator | None = None
) -> IntArray:
    """Return the hyperedges of `random_hypergraph` as an m × ℓ array, each row ascending."""
    wanted = random_edge_count(vertices, degree, edge_size)
    if not isinstance(seed, np.random.Generator | None):
        check_count("The seed", seed, least=0)
    rng = np.random.default_rng(seed)
    possible = _subset_count(vertices, edge_size)
    rows: IntArray = np.empty((0, edge_size), np.int32)
    while len(rows) < wanted:
        # Enough draws that, on average, the missing number of them are new.
        draws = (wanted - len(rows)) * possible // (possible - len(rows))
        rows = _without_repeats(np.vstack([rows, _subsets(vertices, edge_size, draws, rng)]), rng)
    return rows[:wanted]


def random_edge_count(vertices: int, degree: float, edge_size: int) -> int:
    """Return how many hyperedges the random model has, or raise an error if it cannot exist."""
    check_count("The edge size", edge_size, least=2)
    check_count("The number of vertices", vertices, least=edge_size)
    if not (isinstance(degree, Real) and 0 <= degree < math.inf):
        raise InputError(f"The degree must be a finite number, 0 or more, not {degree!r}.")
    _check_size(vertices, max(degree, 1))
    wanted, possible = round(degree * vertices / edge_size), _subset_count(vertices, edge_size)
    if wanted > possible:
        raise InputError(
            f"Degree {degree} needs {wanted:,} hyperedges, but {vertices:,} vertices have only"
            f" {possible:,} sets of size {edge_size}."
        )
    return wanted


def check_count(what: str, value: object, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{what} must be a whole number, {least} or more, not {value!r}.")


def _check_size(count: int, memberships_each: float) -> None:
    if count > _MOST_MEMBERSHIPS / memberships_each:
        raise TooLargeError(f"A hypergraph holds at most {_MOST_MEMBERSHIPS:,} vertices or memberships.")


def _subset_count(vertices: int, size: int) -> int:
    """Return the binomial coefficient, or a smaller one that still exceeds any number of hyperedges."""
    return math.comb(vertices, min(size, vertices - size, 64))


def _subsets(vertices: int, size: int, count: int, rng: np.random.Generator) -> IntArray:
    """Draw independent uniform subsets, by Floyd's algorithm on all of them at once."""
    columns = np.empty((size, count), np.int32)
    for position, last in enumerate(range(vertices - size, vertices)):
        drawn = rng.integers(last + 1, size=count, dtype=np.int32)
        columns[position] = np.where((columns[:position] == drawn).any(axis=0), last, drawn)
    return np.sort(columns.T, axis=1)


def _without_repeats(rows: IntArray, rng: np.random.Generator) -> IntArray:
    """Keep the first row with each hash. A rare collision drops a good row, which is then drawn anew."""
    hashes = rows.astype(np.uint64) @ rng.integers(2**64, size=rows.shape[1], dtype=np.uint64)
    _, first = np.unique(hashes, return_index=True)
    return rows[np.sort(first)]
