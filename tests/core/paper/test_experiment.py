from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from hyperfuse import InputError, TooLargeError, experiment, fan, frames, mountain_range, random_hypergraph
from hyperfuse_core import progress
from hyperfuse_core.paper.generators import random_rows


def test_random_edges_are_distinct_sets_fixed_by_the_seed():
    rows = random_rows(60, 7.3, edge_size=4, seed=5)
    assert rows.shape == (round(7.3 * 60 / 4), 4)
    assert (np.diff(rows) > 0).all() and len(np.unique(rows, axis=0)) == len(rows)
    assert np.array_equal(rows, random_rows(60, 7.3, edge_size=4, seed=5))
    assert [
        members for _, members in random_hypergraph(60, 7.3, edge_size=4, seed=5).edges()
    ] == rows.tolist()


def test_random_edges_are_uniform_and_may_be_all_there_are():
    rng = np.random.default_rng(0)
    counts = Counter(tuple(row) for _ in range(1000) for row in random_rows(5, 1.8, seed=rng).tolist())
    assert len(counts) == 10 and all(250 < count < 350 for count in counts.values())
    assert sorted(map(tuple, random_rows(7, 15, seed=0).tolist())) == list(combinations(range(7), 3))


def test_a_point_is_the_mean_reduction_of_its_runs_whatever_the_grid():
    rng = np.random.default_rng([7, 60, 54, 3])
    alone = [frames(random_rows(60, 2.7, seed=rng)).frame_edge_count / 54 for _ in range(5)]
    point = experiment(vertices=[30, 60], degrees=[2.7], runs=5, seed=7)[1]
    assert point == (60, 2.7, pytest.approx(np.mean(alone)))


def test_the_curve_sharpens_with_size():
    small, large = (experiment(vertices=[count], degrees=[2.65, 2.85], runs=5) for count in (50, 3000))
    assert large[0].reduction - large[1].reduction > 0.9 > small[0].reduction - small[1].reduction


def test_progress_counts_runs():
    reports = []
    with progress.listening(lambda *report: reports.append(report)):
        experiment(vertices=[20], degrees=[2, 3], edge_size=4, runs=3)
    assert reports == [("Experiment", done, 6) for done in (0, 3, 6)]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fan(0), "segments must be a whole number, 1 or more"),
        (lambda: mountain_range(2.5), "mountains must be a whole number"),
        (lambda: random_hypergraph(2, 1), "vertices must be a whole number, 3 or more"),
        (lambda: random_hypergraph(4, 9), "only 4 sets of size 3"),
        (lambda: random_hypergraph(9, float("nan")), "degree must be a finite number"),
        (lambda: random_hypergraph(9, 1, seed=-1), "seed must be"),
        (lambda: experiment(runs=0), "runs must be"),
        (lambda: experiment(degrees=[0]), "no hyperedge to reduce"),
        (lambda: experiment(vertices=100), "must be lists"),
        (lambda: experiment(degrees="23"), "must be lists"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_an_impossible_size_is_refused():
    with pytest.raises(TooLargeError, match="at most"):
        random_hypergraph(10**12, 3)
