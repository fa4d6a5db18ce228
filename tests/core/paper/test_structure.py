from collections import Counter
from itertools import combinations

import pytest
from hypothesis import given, settings

from hyperfuse import Hypergraph, InputError, fold, frames, glue, is_stable, quotient
from tests.oracle import uniform_edges

FAN = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]


def folded_by_hand(edges):
    leader = {vertex: vertex for edge in edges for vertex in edge}
    for _ in leader:
        for one, other in combinations(edges, 2):
            left, right = (Counter(map(leader.get, edge)) for edge in (one, other))
            if (left - right).total() == 1:
                (old,), (new,) = left - right, right - left
                leader = {vertex: new if each == old else each for vertex, each in leader.items()}
    return sorted(
        sorted(vertex for vertex in leader if leader[vertex] == each) for each in set(leader.values())
    )


@settings(max_examples=50)
@given(uniform_edges())
def test_folding_finds_all_folds_and_refines_fusion(edges):
    folded = fold(edges, min_size=2)
    assert sorted(members for classes in folded for members in classes) == folded_by_hand(edges)
    for classes, frame in zip(folded, frames(edges, min_size=2), strict=True):
        assert all(any(set(fine) <= set(coarse) for coarse in frame.classes) for fine in classes)


def test_folding_goes_on_inside_large_edges():
    # Each fold needs the one before, and the last pair of edges needs them all.
    edges = [["start"] * 59 + [f"{side}0"] for side in "ab"]
    edges += [[f"{side}{at}", f"{side}{at + 1}"] + [f"pad{at}"] * 58 for at in range(58) for side in "ab"]
    edges += [[f"{side}{at}" for at in range(60)] for side in "ab"]
    assert ["a59", "b59"] in fold(edges[::-1])[0]


def test_the_quotient_by_fusion_is_the_frame():
    (frame,) = frames([*FAN, ("y", "p", "q")])
    mine, theirs = quotient(frame.component(), frame.classes), frame.to_hypergraph()
    assert (dict(mine.edges()), mine.annotations) == (dict(theirs.edges()), theirs.annotations)


def test_a_quotient_keeps_mixed_sizes_and_isolated_vertices():
    mixed = quotient(Hypergraph.from_edges([(1, 2), (1, 3), (1, 2, 3), ()], vertices=["1"]), [{3, 2}])
    assert (mixed.vertex_ids, list(dict(mixed.edges()).values())) == ([1, 2, "1"], [[], [1, 2], [1, 2, 2]])


@pytest.mark.parametrize(
    ("partition", "message"),
    [
        ([["u", "v"], ["v", "w"]], "'v' is in both class 0 and class 1"),
        ([["u", "q"]], "no vertex 'q'"),
        (["uv"], "Class 0 of the partition must be a list"),
        ([b"uv"], "Class 0 of the partition must be a list"),
        ("", "a list of classes"),
        (3, "a list of classes"),
    ],
)
def test_a_bad_partition_is_named(partition, message):
    with pytest.raises(InputError, match=message):
        quotient(FAN, partition)


def test_stability_asks_every_layer():
    assert is_stable([("a", "b", "c"), ("a", "b"), ("a", "c")])
    assert not is_stable([("a", "b", "c"), ("a", "b"), ("a", "c")], min_size=2)


def test_folding_and_stability_with_all_sizes_together():
    mixed = [("a", "b", "c"), ("a", "b", "d"), ("c", "e", "f", "g"), ("d", "e", "f", "h")]
    assert ["g", "h"] in fold(mixed, sizes="together")[0] and ["g"] in fold(mixed)[1]
    zeros = [("a", "b", "c"), ("a", "b", "c", "x"), ("a", "b", "c", "y", "y")]
    assert is_stable(zeros) and not is_stable(zeros, sizes="together")


def test_gluing_leaves_the_original_and_finds_an_unused_id():
    original = Hypergraph.from_edges({1: ["a", "b", "c"]})
    assert dict(glue(original, ["a", "b"], ["d"]).edges()) == {1: ["a", "b", "c"], 2: ["a", "b", "d"]}
    assert original.edge_count == 1


@pytest.mark.parametrize(
    ("at", "new", "message"),
    [
        ("q", ["a", "b"], "no vertex 'q'"),
        ("u", ["a", "v"], "'v' is not new"),
        ([], ["a"], "at least one"),
        ("u", "ab", "a list"),
        ("uv", ["a"], "no vertex 'uv'"),
        (b"uv", ["a"], "must be text or an integer"),
    ],
)
def test_bad_gluing_is_named(at, new, message):
    with pytest.raises(InputError, match=message):
        glue(FAN, at, new)
