"""The paper's definitions taken literally, in exact arithmetic. Shares no code with the product."""

from itertools import permutations
from math import lcm

import flint
from hypothesis import strategies as st


def null_space(rows, width):
    """An integer basis of the kernel of a rational matrix."""
    scales = [lcm(*(entry.denominator for entry in row)) for row in rows]
    scaled = [[int(entry * scale) for entry in row] for row, scale in zip(rows, scales, strict=True)]
    basis, nullity = flint.fmpz_mat(scaled or [[0] * width]).nullspace()
    return [[int(basis[row, column]) for row in range(width)] for column in range(nullity)]


def literal_signals(edges, matrix=None):
    """A basis of Sig(H, T), from every ordering of every edge. A signal maps a vertex to ℓ numbers."""
    size = len(edges[0])
    vertices = sorted({vertex for edge in edges for vertex in edge})
    column = {vertex: at * size for at, vertex in enumerate(vertices)}
    rows = []
    for ordering in {ordering for edge in edges for ordering in permutations(edge)}:
        for coefficients in matrix or [[1] * size]:
            rows.append([0] * (size * len(vertices)))
            for position, vertex in enumerate(ordering):
                rows[-1][column[vertex] + position] += coefficients[position]
    basis = null_space(rows, size * len(vertices))
    return [{vertex: tuple(each[at : at + size]) for vertex, at in column.items()} for each in basis]


def level_sets(vertices, functions):
    """The vertices grouped by their values under all functions, sorted."""
    groups = {}
    for vertex in sorted(vertices):
        groups.setdefault(tuple(function[vertex] for function in functions), []).append(vertex)
    return sorted(groups.values())


def connected_parts(edges, together=False):
    """The edge lists of the connected components of each layer, or of all sizes together."""
    parts = []
    for edge in edges:
        touched = [
            part
            for part in parts
            if (together or len(part[0]) == len(edge)) and any(set(edge) & set(other) for other in part)
        ]
        parts = [part for part in parts if part not in touched]
        parts.append([edge, *(other for part in touched for other in part)])
    return parts


def literal_frames(edges):
    """Sorted (edge size, classes, signal dimension) for each component."""
    found = []
    for part in connected_parts(edges):
        basis = literal_signals(part)
        found.append((len(part[0]), level_sets({v for edge in part for v in edge}, basis), len(basis)))
    return sorted(found)


def together_frames(edges):
    """Sorted (classes, signal dimension, rank) for each component, from the null space of [A | 1]."""
    found = []
    for part in connected_parts(edges, together=True):
        vertices = sorted({vertex for edge in part for vertex in edge})
        basis = null_space([[*map(edge.count, vertices), 1] for edge in part], len(vertices) + 1)
        signals = [dict(zip(vertices, each, strict=False)) for each in basis]
        found.append((level_sets(vertices, signals), len(basis), len(vertices) + 1 - len(basis)))
    return sorted(found)


def padded_classes(edges):
    """Sorted classes of each component by the paper's definition, once a blank vertex pads it to one size."""
    found, blank = [], -1
    for part in connected_parts(edges, together=True):
        size = max(map(len, part))
        signals = literal_signals([(*edge, *[blank] * (size - len(edge))) for edge in part])
        found.append(level_sets({vertex for edge in part for vertex in edge}, signals))
    return sorted(found)


def ragged_edges(largest=4, vertices=9, most=10):
    """A strategy for lists of multiset edges of any sizes from 2 to `largest`."""
    return st.integers(1, vertices).flatmap(
        lambda count: st.lists(
            st.lists(st.integers(0, count - 1), min_size=2, max_size=largest).map(tuple),
            min_size=1,
            max_size=most,
        )
    )


def uniform_edges(sizes=(2, 3, 4), vertices=9, most=10):
    """A strategy for lists of multiset edges of one size."""
    return st.tuples(st.sampled_from(sizes), st.integers(1, vertices)).flatmap(
        lambda shape: st.lists(
            st.tuples(*[st.integers(0, shape[1] - 1)] * shape[0]), min_size=1, max_size=most
        )
    )
