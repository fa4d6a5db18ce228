"""Each example and result of the paper, in its order."""

from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import hyperfuse
from hyperfuse import fan, fold, frames, glue, is_stable, mountain_range, quotient, signals
from tests.oracle import connected_parts, level_sets, literal_signals, uniform_edges

FIVE = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
FIFTEEN = [
    *((15, 13, 12), (15, 3, 2), (3, 1, 2), (10, 5, 1), (12, 9, 10)),
    *((9, 5, 7), (6, 11, 8), (8, 6, 14), (14, 7, 4), (13, 4, 11)),
]

few = settings(max_examples=30)
hypergraphs = uniform_edges(sizes=(3, 4), vertices=8, most=6)
connected = hypergraphs.map(lambda edges: connected_parts(edges)[-1])


@st.composite
def with_a_map(draw):
    """A connected hypergraph and a map with no zero column, which the paper assumes."""
    edges = draw(connected)
    size = len(edges[0])
    matrix = draw(
        st.lists(st.lists(st.integers(-3, 3), min_size=size, max_size=size), min_size=1, max_size=2)
    )
    assume(all(map(any, zip(*matrix, strict=True))))
    return edges, matrix


def members(hypergraph):
    return [each for _, each in hypergraph.edges()]


def vertices_of(edges):
    return sorted({vertex for edge in edges for vertex in edge})


@few
@given(hypergraphs)
def test_example_the_quotient_by_reachability_has_one_loop_for_each_component(edges):
    parts = sorted(map(vertices_of, connected_parts(edges)))
    assert members(quotient(edges, parts)) == [[part[0]] * len(edges[0]) for part in parts]


def test_example_two_quotients_of_the_five_vertex_hypergraph():
    assert members(quotient(FIVE, [["u"], ["v", "x"], ["w", "y"]])) == [["u", "v", "w"]]
    assert members(quotient(FIVE, [["u"], ["v", "y"], ["w", "x"]])) == [["u", "v", "w"], ["u", "w", "w"]]


def test_example_the_triangle_has_constant_and_other_signals_for_1_minus_2_1():
    space = signals([("u", "v", "w")], "1,-2,1")
    assert len(space.constants) == 2
    assert space.is_signal(dict.fromkeys("uvw", (2, 1, 0)))
    assert space.is_signal(dict.fromkeys("uvw", (1, 0, -1)))
    assert space.is_signal({"u": (0, 1, 0), "v": (0, 1, 0), "w": (2, 0, 2)})


@few
@given(with_a_map())
def test_lemma_signals_form_a_subspace_that_holds_the_constants(case):
    space = signals(*case)
    first = space.generating_signal
    for other in [*space.constants, *space.basis]:
        combined = {
            vertex: [old + Fraction(2, 3) * new for old, new in zip(values, other[vertex], strict=True)]
            for vertex, values in first.items()
            if vertex in other
        }
        assert space.is_signal(other) and space.is_signal(first | combined)


@few
@given(connected)
def test_lemma_a_centroid_signal_is_constant_on_a_component(edges):
    (signal,) = signals(edges, "C").basis
    assert sorted(signal) == vertices_of(edges)
    assert len({number for values in signal.values() for number in values}) == 1


def test_remark_the_centroid_lemma_needs_edges_of_size_three():
    assert signals([("x", "y")], "C", edge_size=2).is_signal({"x": (1, 0), "y": (0, 1)})


@few
@given(hypergraphs)
def test_theorem_the_centroid_dimension_counts_the_components(edges):
    assert signals(edges, "C").dimension == len(connected_parts(edges))


def test_remark_a_zero_column_leaves_its_position_free():
    assert signals(FIVE, "1,0,1").is_signal({"u": (0, 7, 0), "x": (0, -1, 0)})


@few
@given(with_a_map())
def test_proposition_every_signal_space_embeds_in_that_of_u(case):
    edges, matrix = case
    space, universal = signals(edges, matrix), signals(edges)
    for signal in literal_signals(edges, matrix):
        image = space.embed(signal)
        assert universal.is_signal(image)
        assert all(list(map(bool, image[vertex])) == list(map(bool, signal[vertex])) for vertex in signal)


def test_slip_the_scalars_of_the_embedding_are_not_inverted():
    signal = {"u": (0, 1, 0), "v": (0, 1, 0), "w": (2, 0, 2)}
    assert signals([("u", "v", "w")], "1,-2,1").embed(signal)["u"] == (0, -2, 0)
    inverted = {vertex: (a, Fraction(b, -2), c) for vertex, (a, b, c) in signal.items()}
    assert not signals([("u", "v", "w")]).is_signal(inverted)


@few
@given(connected)
def test_lemma_the_positions_of_a_u_signal_differ_by_constants(edges):
    for signal in [signals(edges).generating_signal, *literal_signals(edges)]:
        assert len({tuple(number - values[0] for number in values) for values in signal.values()}) == 1


@few
@given(with_a_map())
def test_u_fusion_refines_t_fusion(case):
    coarse = list(map(set, signals(*case).classes))
    assert all(any(set(fine) <= each for each in coarse) for fine in signals(case[0]).classes)


def test_example_the_five_vertex_hypergraph_has_a_triangle_for_its_frame():
    space = signals(FIVE)
    assert (space.dimension, len(space.constants)) == (4, 2)
    for support in ("u", "wy"):
        assert space.is_signal(
            {each: (int(each in support),) * 2 + (-int(each not in support),) for each in "uvwxy"}
        )
    assert space.classes == [["u"], ["v", "x"], ["w", "y"]]
    assert members(space.frame) == [["u", "v", "w"]]


@few
@given(connected)
def test_proposition_one_generating_signal_has_the_fusion_classes_for_level_sets(edges):
    space = signals(edges)
    assert space.is_signal(space.generating_signal)
    assert level_sets(vertices_of(edges), [space.generating_signal]) == frames(edges)[0].classes


@few
@given(connected)
def test_theorem_the_frame_of_a_frame_is_itself(edges):
    once = frames(edges)[0].to_hypergraph()
    assert members(frames(once)[0].to_hypergraph()) == members(once)


def test_example_fifteen_vertices_reduce_to_four_mountains():
    (frame,) = frames(FIFTEEN)
    assert frame.classes == [[1, 9, 15], [2], [3], [4], [5, 12], [6], [7, 10, 13], [8], [11, 14]]
    assert members(frame.to_hypergraph()) == [[1, 2, 3], [1, 5, 7], [4, 7, 11], [6, 8, 11]]


def test_figure_reduction_falls_within_a_narrow_window_of_degrees():
    published = [
        *(0.78, 0.73, 0.58, 0.63, 0.38, 0.19, 0.09, 0.03, 0.91, 0.91, 0.88, 0.76, 0.60, 0.31, 0.02, 0.02),
        *(0.95, 0.94, 0.94, 0.87, 0.63, 0.21, 0.02, 0.02, 0.96, 0.96, 0.96, 0.96, 0.77, 0.10, 0.04, 0.02),
    ]
    errors = [
        abs(point.reduction - each) for point, each in zip(hyperfuse.experiment(), published, strict=True)
    ]
    assert sum(errors) / len(errors) <= 0.04


@few
@given(connected, st.integers(0, 8))
def test_proposition_two_edges_that_differ_in_one_vertex_fold(edges, y):
    x, *join = edges[0]
    assert y in frames([*edges, (*reversed(join), y)]).class_of(x)


def test_figure_folding_is_not_the_whole_story():
    edges = [("u", "y", "x"), ("v", "y", "z"), ("u", "v", "w"), ("w", "x", "z")]
    assert (len(fold(edges)[0]), frames(edges)[0].class_count) == (6, 3)


@few
@given(connected, st.randoms())
def test_proposition_gluing_new_vertices_at_one_vertex_keeps_stability(edges, rng):
    stable = frames(edges)[0].to_hypergraph()
    new = ["a", "b", *rng.choices("abc", k=len(edges[0]) - 3)]
    assert is_stable(glue(stable, rng.choice(stable.vertex_ids), new))


def test_remark_gluing_triangles_builds_a_mountain_range():
    peaks = mountain_range(1)
    for foot in (2, 4, 6):
        peaks = glue(peaks, foot, [foot + 1, foot + 2])
    assert members(peaks) == members(mountain_range(4))


def test_remark_squares_glued_along_a_side_stay_stable():
    strip = [(0, 1, 2, 3)]
    for side in (2, 4, 6):
        strip = glue(strip, [side, side + 1], [side + 2, side + 3])
        assert is_stable(strip)


@pytest.mark.parametrize("n", [1, 2, 3, 10, 101])
def test_remark_every_fan_folds_to_one_segment_and_mountain_ranges_are_stable(n):
    assert members(frames(fan(n))[0].to_hypergraph()) == members(fan(1))
    assert fold(fan(n)) == [frames(fan(n))[0].classes]
    assert is_stable(mountain_range(n))


def test_a_dense_hypergraph_collapses_to_one_class():
    assert frames(combinations(range(6), 3))[0].classes == [list(range(6))]
