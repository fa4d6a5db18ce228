"""Hypergraphs of any size whose frames are known. Each function gives the rows and the number of classes."""

import numpy as np

from hyperfuse_core.arrays import IntArray

Family = tuple[IntArray, int]


def zipper(vertices: int) -> Family:
    """Each fold enables only the next. Every edge is there twice, so that none can be peeled instead."""
    steps = vertices // 3
    at = 3 * np.arange(steps)[:, None]
    ends = [3 * steps + 2, 3 * steps + 3]
    rows = np.hstack([at + np.array([0, 2, 3]), at + np.array([1, 2, 4])]).reshape(-1, 3)
    return np.repeat(np.vstack([[0, *ends], [1, *ends], rows]), 2, axis=0), 2 * steps + 3


def shuffled_zipper(vertices: int) -> Family:
    """The zipper with its edges in random order, so that most are visited again after a fold."""
    rows, classes = zipper(vertices)
    return np.random.default_rng(0).permutation(rows), classes


def twin_doubling(vertices: int) -> Family:
    """Signals double at each step."""
    steps = vertices // 4
    return (4 * np.arange(steps)[:, None] + np.array([0, 2, 3, 1, 2, 3, 0, 1, 4])).reshape(
        -1, 3
    ), 3 * steps + 1


def tiny_components(vertices: int) -> Family:
    """Copies of the paper's hypergraph that fuses without folding, so that each has a dense tail."""
    copies = vertices // 6
    return (6 * np.arange(copies)[:, None] + np.array([0, 4, 3, 1, 4, 5, 0, 1, 2, 2, 3, 5])).reshape(
        -1, 3
    ), 3 * copies


def wide_edges(size: int) -> Family:
    """A ring of 200 edges, each sharing half of its members with the next."""
    return (np.arange(200)[:, None] * (size // 2) + np.arange(size)) % (100 * size), 100 * size
