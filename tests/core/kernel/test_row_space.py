from functools import partial

import flint
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hyperfuse_core.arrays import Ragged
from hyperfuse_core.errors import TooLargeError
from hyperfuse_core.kernel.row_space import RowSpace
from hyperfuse_core.kernel.sparse.plan import plan, spanning_rows
from hyperfuse_core.kernel.tail.matrix import shortened
from hyperfuse_core.kernel.tail.tails import Tails
from hyperfuse_core.paper.generators import random_rows
from tests.core.kernel.support import (
    SMALL_PRIME,
    WORD_PRIME,
    as_rows,
    draw_first,
    matrix,
    rank,
    small_rows,
    torsion,
    vertex_count,
)


@pytest.fixture
def unfolded(monkeypatch):
    """Keep the tails of small inputs, which folding would remove."""
    monkeypatch.setattr("hyperfuse_core.kernel.row_space.plan", partial(plan, folding=False))


def exactly_essential(rows):
    """The rows on which the whole integer left kernel is zero."""
    basis, _ = flint.fmpz_mat(matrix(rows, vertex_count(rows))).transpose().nullspace()
    return [not any(row) for row in basis.tolist()]


def tail_heights(rows):
    """The height of one component's tail, before and after it is shortened."""
    tails = Tails.of(plan(rows, vertex_count(rows), folding=False), np.zeros(vertex_count(rows), np.int32), 1)
    return tails.heights[0], shortened(tails, 10**9, np.random.default_rng(0)).heights[0]


@settings(max_examples=100)
@given(rows=small_rows, data=st.data())
def test_every_answer_agrees_with_exact_ranks(route, rows, data):
    count = vertex_count(rows)
    space, whole = RowSpace(rows, count), rank(rows, count)
    assert space.rank == whole == rank(rows.take(np.flatnonzero(spanning_rows(rows, count))), count)
    others = [np.delete(np.arange(rows.row_count), row) for row in range(rows.row_count)]
    assert space.essential().tolist() == [rank(rows.take(each), count) < whole for each in others]

    new = data.draw(st.lists(st.lists(st.integers(0, count - 1), min_size=1, max_size=4), max_size=4))
    new.append([*rows.row(0), *rows.row(rows.row_count - 1)])
    inside = [rank(Ragged.from_lists([*rows.tolist(), row]), count) == whole for row in new]
    assert space.contains_rows(Ragged.from_lists(new)).tolist() == inside
    assert [space.contains({each: -(10**30) * row.count(each) for each in row}) for row in new] == inside
    values, modulus = space.kernel_vector()
    assert [sum(values[each] for each in row) % modulus == 0 for row in new] == inside


@pytest.mark.parametrize(("degree", "size"), [(2.7, 3), (2.9, 3), (3.1, 3), (3.9, 4), (9, 6)])
def test_essential_rows_around_the_threshold_in_several_components(route, degree, size):
    parts = [random_rows(80, degree, edge_size=size, seed=seed) + 80 * seed for seed in range(3)]
    rows = as_rows(np.vstack(parts))
    assert RowSpace(rows, vertex_count(rows)).essential().tolist() == exactly_essential(rows)


@pytest.mark.parametrize("seed", range(20))
def test_essential_rows_among_long_chains_of_folds(route, seed):
    rows = as_rows(np.random.default_rng(seed).integers([0, 40, 60], [40, 60, 63], (60, 3)))
    assert RowSpace(rows, vertex_count(rows)).essential().tolist() == exactly_essential(rows)


def test_a_weight_that_the_prime_divides_does_not_pass_for_zero(monkeypatch, unfolded):
    """The left kernel has dimension 1, and some of its entries are multiples of the prime."""
    monkeypatch.setattr("hyperfuse_core.kernel.solve.SMALL_TAIL_WORK", 0)
    rows = as_rows([*torsion(SMALL_PRIME).tolist(), [1, 1, 999], [1, 999, 999]])
    space = RowSpace(rows, vertex_count(rows))
    waiting = draw_first(monkeypatch, [SMALL_PRIME])
    assert space.essential().tolist() == exactly_essential(rows)
    assert not waiting


def test_a_coefficient_that_the_primes_divide_does_not_pass_for_zero(monkeypatch):
    primes = [WORD_PRIME, 2**62 - 87]
    draw_first(monkeypatch, primes)
    space = RowSpace(Ragged.from_lists([[0, 1]]), 3)
    assert not space.contains({0: 1, 1: 1, 2: primes[0] * primes[1]})
    assert space.contains({0: primes[0], 1: primes[0], 2: 0})


def test_a_trade_panel_leaves_no_tail_to_solve():
    exporter, importer, year = np.indices((52, 52, 4)).reshape(3, -1)
    rows = Ragged.of(np.c_[4 * exporter + year, 208 + 4 * importer + year, 416 + 52 * exporter + importer])
    assert tail_heights(rows) == (111, 0)
    assert RowSpace(rows, 3120).rank == 3120 - (52 + 52 + 4 - 1)


@pytest.mark.parametrize(("years", "is_shortened"), [(5, True), (12, False)])
def test_a_wide_tail_of_low_rank_is_shortened(route, unfolded, years, is_shortened):
    """120 firms share no worker, so each is a parameter; but only years and ages are constrained."""
    rng, firm = np.random.default_rng(0), np.arange(120).repeat(7)
    pairs = 4 * firm[:, None] + rng.integers([0, 2], [2, 4], (len(firm), 2))
    rows = as_rows(np.c_[pairs, rng.integers([480, 500], [480 + years, 500 + years], (len(firm), 2))])
    before, after = tail_heights(rows)
    assert before > 96 and (0 < after <= 16 if is_shortened else after == before)
    space = RowSpace(rows, vertex_count(rows))
    assert space.rank == rank(rows, vertex_count(rows))
    assert space.essential().tolist() == exactly_essential(rows)


def test_rows_of_one_column_do_not_fold_across_components(route):
    rows = as_rows(
        [[9, 6, 1, 2], [5, 4], [4, 3], [5], [8, 7, 9], [3, 4], [0, 2, 7], [6], [0, 1, 8], [5], [6]]
    )
    space = RowSpace(rows, 10)
    assert (space.rank, space.essential().tolist()) == (rank(rows, 10), exactly_essential(rows))


def test_no_rows_and_no_columns():
    for columns in 0, 2:
        space = RowSpace(Ragged.from_lists([]), columns)
        assert (space.rank, space.essential().tolist(), space.contains({})) == (0, [], True)
    assert not space.contains({1: 1})


def test_a_tail_past_the_budget_is_refused():
    with pytest.raises(TooLargeError, match="memory budget of 1"):
        RowSpace(Ragged.of(random_rows(200, 9, edge_size=6, seed=1)), 200, 1000)
