from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hyperfuse
from hyperfuse_core.findings import Finding, LayerCounts
from hyperfuse_core.paper.generators import random_rows
from tests.shared import shared

DENSE = list(combinations("abcdef", 3))


def finding_of(data, **options):
    return Finding.of(hyperfuse.frames(data, **options).to_dict())


@pytest.mark.parametrize(
    ("edges", "outcome", "headline"),
    [
        ([("a", "b")], "unframed", "Nothing was framed."),
        ([("a", "b", "c")], "stable", "Nothing fuses."),
        ([("a", "b", "c"), ("a", "b", "d"), ("x", "y")], "partial", "2 of 6 vertices fuse, in 1 class."),
        (DENSE, "collapsed", "Everything fuses into one class."),
        ([*DENSE, ("x", "y")], "collapsed", "Everything that was framed fuses into one class."),
        ([*DENSE, ("x", "y", "z")], "collapsed", "Everything fuses into one class, except 3 vertices."),
        (
            [*DENSE, tuple("abcd")],
            "collapsed",
            "Everything fuses at edge size 3. At other sizes, nothing does.",
        ),
        ([*DENSE, *combinations("abcde", 4)], "collapsed", "Everything fuses at each edge size."),
    ],
)
def test_the_opening_sentence(edges, outcome, headline):
    finding = finding_of(edges)
    assert (finding.outcome, finding.headline) == (outcome, headline)


@pytest.mark.parametrize(
    ("name", "classes", "outliers"), [("umls", [135, 46], 0), ("WN18RR", [40454, 11], 105)]
)
def test_a_kind_of_vertex_is_no_outlier(name, classes, outliers):
    [layer] = finding_of(hyperfuse.read(shared(f"data/lists/{name}.txt"))).layers
    assert (sorted(layer.large_classes, reverse=True), layer.outliers) == (classes, outliers)


def test_a_small_collapse_in_sparse_data_makes_no_outliers():
    [layer] = finding_of([*DENSE, *((at, at + 1, at + 2) for at in range(0, 30, 3))]).layers
    assert (layer.verdict, layer.outliers, layer.is_outlier(1, 3)) == ("some fuse", 0, False)


def test_advice_names_the_option_that_may_help():
    def options(finding):
        return [each for step in finding.advice for each in step.options]

    assert options(finding_of([("a", "b")])) == [("min_size", 2)]
    assert options(finding_of([range(size) for size in (3, 4, 5)])) == [("sizes", "together")]
    assert options(finding_of(DENSE, sizes="together")) == [("sizes", "apart")]
    assert ("memory_budget", None) in options(finding_of(random_rows(500, 2.9, seed=1), memory_budget=1000))


@pytest.mark.parametrize(
    ("sizes", "fused", "advised"), [(23, 11, True), (1, 2, False), (23, 700, False), (0, 2, False)]
)
def test_sizes_together_are_suggested_for_many_sizes_that_hardly_reduce(sizes, fused, advised):
    layers = [LayerCounts(size + 3, 1, 1000, 500, 500, [(fused, 1000)]) for size in range(sizes)]
    note = Finding(layers, vertices=1000, framed_vertices=1000, fused_vertices=fused).together_note
    assert ("sizes='together'" in (note or "")) == advised


@given(
    st.lists(st.lists(st.integers(0, 11), min_size=1, max_size=4), min_size=1, max_size=25),
    st.sampled_from(["apart", "together"]),
)
def test_the_figures_are_those_of_the_frames(edges, sizes):
    frames = hyperfuse.frames(edges, sizes=sizes)
    finding = Finding.of(frames.to_dict())
    for line in finding.vertex_sum, finding.edge_sum:
        total, parts = line.split(" = ")
        assert int(total.split()[0]) == sum(int(part.split()[0]) for part in parts.split(" + "))
    assert finding.reduction.split()[0] == str(len({tuple(sorted(edge)) for edge in edges if len(edge) > 2}))
    for layer in finding.layers:
        assert layer.outliers == sum(
            len(members)
            for frame in frames
            for members in frame.classes
            if frame.edge_size == layer.edge_size and layer.is_outlier(len(members), frame.vertex_count)
        )
