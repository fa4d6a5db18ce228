from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperfuse_core.arrays import Ragged
from hyperfuse_core.kernel.components import components
from hyperfuse_core.kernel.distinct import distinct_edges
from hyperfuse_core.kernel.group import group
from hyperfuse_core.kernel.sparse.eliminate import eliminate
from hyperfuse_core.kernel.sparse.fold import fold
from hyperfuse_core.kernel.sparse.peel import peel
from hyperfuse_core.kernel.sparse.plan import plan
from tests.core.kernel.support import as_rows, exact_leaders, multisets, rank, small_rows, vertex_count
from tests.oracle import connected_parts


@given(small_rows)
def test_distinct_edges_are_the_set_of_images(rows):
    image = np.arange(vertex_count(rows), dtype=np.int32) // 2
    distinct, became = distinct_edges(rows, image)
    assert distinct.take(became).tolist() == [sorted(image[row].tolist()) for row in rows.tolist()]
    assert distinct.row_count == len({tuple(row) for row in distinct.tolist()})


def test_distinct_edges_sorts_long_rows():
    rows = np.random.default_rng(0).integers(0, 300, (5, 700), dtype=np.int32)
    assert (
        distinct_edges(Ragged.of(rows), np.arange(300, dtype=np.int32))[0].matrix == np.sort(rows, axis=1)
    ).all()


@given(small_rows)
def test_each_peeled_edge_adds_one_to_the_rank_and_no_leaf_remains(rows):
    rows, count = rows.sorted(), vertex_count(rows)
    peeled, pivots, kept = peel(rows, count)
    assert sorted([*peeled, *kept]) == list(range(rows.row_count))
    steps, rest = rows.take(peeled).tolist(), rows.take(kept)
    assert rank(rows, count) == len(steps) + rank(rest, count)
    for at, pivot in enumerate(pivots):
        assert pivot in steps[at] and all(pivot not in row for row in steps[:at] + rest.tolist())
    assert 1 not in Counter(vertex for row in rest.tolist() for vertex in set(row)).values()


@given(small_rows)
def test_folding_joins_only_fused_vertices_and_leaves_no_fold(rows):
    roots, kept = fold(rows, vertex_count(rows))
    folded = multisets(rows.take(kept).mapped(roots))
    leaders = np.array(exact_leaders(rows))
    assert (leaders[roots] == leaders).all()
    assert set(map(tuple, folded)) == set(map(tuple, multisets(rows.mapped(roots))))
    for first, second in combinations(folded, 2):
        assert len(first) != len(second) or (Counter(first) - Counter(second)).total() > 1


def test_folding_follows_a_long_zipper_in_any_order():
    steps = [(3 * at + side, 3 * at + 2, 3 * at + 3 + side) for at in range(5000) for side in (0, 1)]
    rows = as_rows(np.random.default_rng(0).permutation([*steps, (0, 20000, 20001), (1, 20000, 20001)]))
    roots, folded = fold(rows, vertex_count(rows))
    assert (vertex_count(rows) - len(set(roots.tolist())), len(folded)) == (5001, 5001)


@given(small_rows)
def test_elimination_solves_each_edge_for_its_one_unknown(rows):
    rows = rows.sorted()
    solved, pivots, parameters = eliminate(rows, vertex_count(rows))
    known = set(parameters.tolist())
    for edge, pivot in zip(solved, pivots.tolist(), strict=True):
        assert set(rows.row(edge).tolist()) - known == {pivot}
        known.add(pivot)
    assert known == set(range(vertex_count(rows)))


@given(small_rows, st.booleans())
def test_the_plan_has_the_same_nullity_and_names_its_rows(rows, folding):
    count = vertex_count(rows)
    route = plan(rows, count, folding)
    assert folding or route.roots.tolist() == list(range(count))
    for edges, planned in (route.step_edges, route.steps), (route.leftover_edges, route.leftover):
        assert rows.take(edges).mapped(route.roots).sorted().tolist() == planned.sorted().tolist()
    reduced = Ragged.joined([route.steps, route.leftover])
    assert count - rank(rows, count) == len(set(route.roots.tolist())) - rank(reduced, count)


@given(small_rows)
def test_components_are_those_of_the_definition_and_numbered_by_first_vertex(rows):
    count, labels = components(rows, vertex_count(rows))
    parts = connected_parts(rows.tolist(), together=True)
    expected = sorted(sorted({vertex for edge in part for vertex in edge}) for part in parts)
    assert [np.flatnonzero(labels == at).tolist() for at in range(count)] == expected


def test_folding_outgrows_its_first_table_of_faces():
    steps = [(3 * at + side, 3 * at + 2, 3 * at + 3 + side) for at in range(30_000) for side in (0, 1)]
    rows = as_rows([*steps, (0, 10**5, 10**5 + 1), (1, 10**5, 10**5 + 1)])
    assert len(fold(rows, vertex_count(rows))[1]) == 30_001


def test_grouping_needs_every_word_and_the_component_to_agree():
    words = np.array([[5, 5, 5, 5, 5], [1, 2, 1, 1, 2]])
    component = np.array([0, 0, 0, 1, 0], np.int32)
    assert group(words, component).tolist() == [0, 1, 0, 3, 1]


@pytest.mark.parametrize(("patience", "class_count"), [(2, 10), (3, 9)])
def test_folding_gives_up_only_before_its_first_fold(patience, class_count):
    rows = as_rows([(0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 1, 9), (2, 5, 8)])
    roots, kept = fold(rows, 10, patience=patience)
    assert (len(set(roots.tolist())), len(kept)) == (class_count, class_count - 5)
