import flint
import numpy as np
import pytest
from hypothesis import given

from hyperfuse_core.arrays import Ragged
from hyperfuse_core.kernel.modular import Field, reciprocal
from hyperfuse_core.kernel.sparse.plan import plan
from hyperfuse_core.kernel.substitute import substitute, unbalanced
from hyperfuse_core.kernel.tail import dense
from hyperfuse_core.kernel.tail.matrix import tail_matrix
from hyperfuse_core.kernel.tail.small_tails import solve_small_tails
from hyperfuse_core.kernel.tail.tails import Tails
from tests.core.kernel.support import SMALL_PRIME, WORD_PRIME, component_of, rank, small_rows, vertex_count

PRIMES = [SMALL_PRIME, 2**31 - 1, WORD_PRIME]


@pytest.mark.parametrize("prime", PRIMES)
def test_reciprocals(prime):
    for value in 1, 2, 700, prime - 1, prime // 3:
        assert reciprocal(value, Field.of(prime)) == pow(value, -1, prime) * 2**64 % prime


def test_primes_are_drawn_at_random_with_the_bits_asked_for():
    rng = np.random.default_rng(0)
    primes = {Field.random(62, rng).prime for _ in range(20)}
    assert len(primes) == 20
    assert all(prime.bit_length() == 62 and pow(3, prime - 1, prime) == 1 for prime in primes)


@pytest.mark.parametrize("prime", PRIMES)
@given(rows=small_rows)
def test_small_tails_and_substitution_give_a_kernel_vector_and_the_rank(prime, rows):
    count, component, field = vertex_count(rows), component_of(rows), Field.of(prime)
    route = plan(rows, count)
    tails = Tails.of(route, component, component.max() + 1)
    values = np.random.default_rng(0).integers(0, prime, count)
    ranks = solve_small_tails(tails, np.flatnonzero(tails.heights * tails.widths), values, field)
    substitute(route.steps, route.pivots, np.empty(0, np.int64), values, field)

    vector = values[route.roots]
    assert all(sum(vector[row].tolist()) % prime == 0 for row in rows.tolist())
    assert count - len(set(route.roots.tolist())) + route.steps.row_count + ranks.sum() == rank(rows, count)
    assert not unbalanced(rows, vector[None], prime).any()
    vector[0] = (vector[0] + 1) % prime
    assert unbalanced(rows, vector[None], prime).any()


def test_a_tall_tail_is_mixed_down_and_keeps_its_rank():
    sides = np.random.default_rng(0).integers(0, 60, (400, 6)) + 60 * np.arange(6)
    rows = Ragged.of(sides)
    route = plan(rows, 360)
    tails = Tails.of(route, np.zeros(360, np.int32), 1)
    assert tails.heights[0] < route.leftover.row_count
    found = flint.nmod_mat(tail_matrix(tails, 0, Field.of(SMALL_PRIME)).astype(int).tolist(), SMALL_PRIME)
    assert route.steps.row_count + found.rank() == rank(rows, 360) - (360 - len(set(route.roots.tolist())))


@pytest.mark.parametrize("prime", [3, 4194319, SMALL_PRIME])
@pytest.mark.parametrize(
    ("height", "width", "inner"), [(1, 1, 1), (40, 9, 9), (300, 520, 270), (530, 300, 60)]
)
def test_blocked_elimination_agrees_with_flint(prime, height, width, inner):
    rng = np.random.default_rng(height)
    sparse = rng.integers(0, prime, (inner, width)) * (rng.random(width) < 0.8)
    entries = rng.integers(0, prime, (height, inner)) @ sparse % prime
    dense.balance(entries.T.copy(), prime, matrix := np.empty(entries.shape))
    factors = dense.Factorisation(matrix, prime)
    assert factors.rank == flint.nmod_mat(entries.tolist(), prime).rank()
    assert flint.nmod_mat(np.delete(entries, factors.free_columns, 1).tolist(), prime).rank() == factors.rank
    totals = entries @ rng.integers(0, prime, width) % prime
    assert (entries @ factors.solve(totals) % prime == totals).all()


def test_no_product_of_a_panel_can_round():
    largest = 2 ** (dense.PRIME_BITS - 1) + 1
    assert dense.PANEL * largest**2 + largest < 2**53
