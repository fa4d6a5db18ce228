"""Exact answers about the matrix A, and small inputs for the kernel's steps."""

import flint
import numpy as np

from hyperfuse_core.arrays import Ragged
from hyperfuse_core.kernel.components import components
from hyperfuse_core.kernel.modular import Field
from tests.oracle import level_sets, null_space, ragged_edges, uniform_edges

WORD_PRIME = 2**62 - 57
SMALL_PRIME = 2**23 - 15

small_rows = (
    uniform_edges(sizes=(2, 3, 4, 7), vertices=14, most=16) | ragged_edges(largest=5, vertices=14, most=16)
).map(lambda edges: as_rows(edges))


def as_rows(edges):
    rows = Ragged.from_lists(edges)
    return rows.compacted(vertex_count(rows))[1]


def vertex_count(rows):
    return int(rows.values.max()) + 1


def component_of(rows):
    return components(rows, vertex_count(rows))[1]


def matrix(rows, width):
    return [np.bincount(row, minlength=width).tolist() for row in rows.tolist()]


def rank(rows, width):
    return flint.fmpz_mat(matrix(rows, width)).rank() if rows.row_count else 0


def exact_leaders(rows):
    """For each vertex, the first in its component that no kernel vector tells it from."""
    count = vertex_count(rows)
    leaders = [0] * count
    for members in level_sets(range(count), [*null_space(matrix(rows, count), count), component_of(rows)]):
        for vertex in members:
            leaders[vertex] = members[0]
    return leaders


def multisets(rows):
    return sorted(sorted(row) for row in rows.tolist())


def draw_first(monkeypatch, primes):
    """Make the next draws of a prime of the right size give these. Returns those not yet drawn."""
    waiting, honest = list(primes), Field.random

    def rigged(bits, rng):
        return Field.of(waiting.pop(0)) if waiting and waiting[0].bit_length() == bits else honest(bits, rng)

    monkeypatch.setattr(Field, "random", rigged)
    return waiting


def torsion(number):
    """Edges that force number × x = 0: one class over the rationals, but not modulo a factor of `number`."""
    edges, fresh = [(0, 0, 0)], iter(range(2, 10**6))

    def plus(first, second):
        negated, total = next(fresh), next(fresh)
        edges.extend([(first, second, negated), (negated, total, 0)])
        return total

    multiple = 1
    for bit in bin(number)[3:]:
        multiple = plus(multiple, multiple)
        multiple = plus(multiple, 1) if bit == "1" else multiple
    return as_rows([*edges, (multiple, 0, 0)])
