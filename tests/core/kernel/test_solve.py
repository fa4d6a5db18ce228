import numpy as np
import pytest
from hypothesis import given, settings

from hyperfuse_core.errors import HyperfuseError
from hyperfuse_core.kernel import solve as solving
from hyperfuse_core.paper.generators import random_rows
from tests.core.kernel.support import (
    SMALL_PRIME,
    WORD_PRIME,
    as_rows,
    component_of,
    draw_first,
    exact_leaders,
    rank,
    small_rows,
    torsion,
    vertex_count,
)

BUDGET = 10**9


def assert_exact(rows):
    solution, count = solving.solve(rows, component_of(rows), BUDGET), vertex_count(rows)
    assert solution.leaders.tolist() == exact_leaders(rows)
    assert solution.nullities.sum() == count - rank(rows, count)


@settings(max_examples=200)
@given(rows=small_rows)
def test_both_routes_agree_with_the_integer_null_space(route, rows):
    assert_exact(rows)


@pytest.mark.parametrize(("degree", "size"), [(2.7, 3), (2.9, 3), (3.8, 4), (9, 6), (20, 25)])
def test_random_hypergraphs_around_their_threshold(route, degree, size):
    assert_exact(as_rows(random_rows(200, degree, edge_size=size, seed=1)))


def test_an_unlucky_prime_is_noticed_and_another_drawn(route, monkeypatch):
    prime = SMALL_PRIME if route == "lifting" else WORD_PRIME
    waiting = draw_first(monkeypatch, [prime] * (3 if route == "lifting" else 1))
    rows = torsion(prime**2)
    assert set(solving.solve(rows, component_of(rows), BUDGET).leaders.tolist()) == {0}
    assert not waiting


def test_endless_bad_luck_is_an_error_and_never_an_answer(monkeypatch):
    monkeypatch.setattr(solving, "SMALL_TAIL_WORK", 0)
    draw_first(monkeypatch, [SMALL_PRIME] * 100)
    rows = torsion(SMALL_PRIME)
    with pytest.raises(HyperfuseError, match="random primes in a row"):
        solving.solve(rows, component_of(rows), BUDGET)


def test_lifting_tells_apart_more_vertices_than_its_prime_could(monkeypatch):
    """The kernel has dimension 1, and 20,000 values of 23 bits would collide about 24 times."""
    monkeypatch.setattr(solving, "SMALL_TAIL_WORK", 0)
    chain = [(at, at, at + 1) for at in range(20_000)]
    twin, square = 20_001, 20_002
    # 0, twin and square close a cycle of edges that holds only if twin = 0's value.
    rows = as_rows([*chain, (twin, twin, square), (square, square, 2), (0, twin, square), (1, square, 2)])
    solution = solving.solve(rows, component_of(rows), BUDGET)
    assert (solution.nullities.tolist(), len(np.unique(solution.leaders))) == ([1], 20_001)
