from itertools import permutations, product
from random import Random

import pytest
from flint import fmpz_mat

import hyperfuse
from hyperfuse import InputError, TooLargeError
from hyperfuse_core.paper.derivations import derivations


def ring(mountains):
    return [(2 * at, 2 * at + 1, (2 * at + 2) % (2 * mountains)) for at in range(mountains)]


def literal_equations(edges):
    """Return every unknown (place, x, v), and a row for every tuple of vertices."""
    vertices, size = sorted({vertex for edge in edges for vertex in edge}), len(edges[0])
    ones = {ordering for edge in edges for ordering in permutations(edge)}
    unknowns = list(product(range(size), vertices, vertices))
    return unknowns, fmpz_mat(
        [
            [int(tuple_[at] == x and (*tuple_[:at], v, *tuple_[at + 1 :]) in ones) for at, x, v in unknowns]
            for tuple_ in product(vertices, repeat=size)
        ]
    )


def test_dimensions_tell_fans_and_mountain_ranges_apart():
    assert [derivations(hyperfuse.fan(n)).dimension for n in range(1, 9)] == [4, 16, 9, 27, 18, 42, 31, 61]
    assert [derivations(hyperfuse.mountain_range(n)).dimension for n in range(1, 7)] == [4, 9, 10, 12, 14, 16]
    assert derivations(ring(5)).dimension == 12
    assert derivations([(at, (at + 1) % 7, (at + 3) % 7) for at in range(7)]).dimension == 2


def test_reach_tells_peaks_from_bases():
    assert list(derivations(hyperfuse.mountain_range(5)).reach.values()) == [2, 2, 1, 4, 1, 3, 1, 4, 1, 2, 2]
    assert list(derivations(ring(5)).reach.values()) == [1, 3] * 5
    assert list(derivations(ring(500)).reach.values()) == [1, 3] * 500


@pytest.mark.parametrize("seed", range(60))
def test_random_multisets_agree_with_the_literal_definition(seed):
    rng = Random(seed)
    size, count = [(2, 6), (3, 5), (3, 7), (3, 6), (4, 4), (5, 3)][seed % 6]
    edges = [rng.choices(range(count), k=size) for _ in range(rng.randint(1, 6))]
    space, (unknowns, matrix) = derivations(edges, min_size=2), literal_equations(edges)
    kernel, nullity = matrix.nullspace()
    assert space.dimension == nullity == len(space.basis)
    assert space.signal_dimension == hyperfuse.signals(edges, min_size=2).dimension
    for vertex, reach in space.reach.items():
        column = [
            row for (at, _, v), row in zip(unknowns, kernel.tolist(), strict=True) if (at, v) == (0, vertex)
        ]
        assert reach == fmpz_mat(column).rank()
    basis = fmpz_mat([[each[at].get((x, v), 0) for each in space.basis] for at, x, v in unknowns])
    assert basis.rank() == nullity and (matrix * basis).is_zero()


@pytest.mark.parametrize("edges", [hyperfuse.fan(21), hyperfuse.random_hypergraph(150, 2.9, seed=1)])
def test_reach_agrees_with_the_exact_basis_where_it_is_high_or_a_core_is_left(edges):
    space = derivations(edges)
    for vertex, reach in space.reach.items():
        rows = {x for first, *_ in space.basis for x, v in first if v == vertex}
        assert (
            reach == fmpz_mat([[first.get((x, vertex), 0) for x in rows] for first, *_ in space.basis]).rank()
        )


def test_what_is_too_large_or_of_several_sizes_is_refused():
    for edges in (hyperfuse.fan(5000), [range(300)]):
        with pytest.raises(TooLargeError, match="the limit is 10,000,000"):
            derivations(edges)
    with pytest.raises(TooLargeError, match=r"dimension is .*, but finding the reach"):
        derivations(hyperfuse.fan(231)).to_dict()
    with pytest.raises(TooLargeError, match="up to 200 vertices"):
        derivations(ring(101)).basis  # noqa: B018
    mixed = [(1, 2, 3), (1, 2, 3, 4)]
    with pytest.raises(InputError, match=r"Derivations need hyperedges of one size.* among 3, 4"):
        derivations(mixed)
    assert derivations(mixed, edge_size=3).dimension == 4
