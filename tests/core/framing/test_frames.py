import gc
import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperfuse
from hyperfuse_core import progress
from hyperfuse_core.framing.fusion import balance
from hyperfuse_core.paper.generators import random_rows
from tests.oracle import literal_frames, uniform_edges
from tests.shared import expected_rows, expected_totals, shared, totals

FAN = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
mixed_edges = st.lists(uniform_edges(most=7), min_size=1, max_size=2).map(lambda layers: sum(layers, []))  # noqa: RUF017


def essentials(frames):
    return sorted((frame.edge_size, frame.classes, frame.signal_dimension) for frame in frames)


@pytest.mark.parametrize("row", expected_rows("cases"))
def test_cases(row):
    assert totals(hyperfuse.frames(hyperfuse.read(shared(row["path"]))).to_dict()) == expected_totals(row)


@settings(max_examples=150)
@given(mixed_edges)
def test_frames_are_those_of_the_literal_definition(edges):
    assert essentials(hyperfuse.frames(edges, min_size=2)) == literal_frames(edges)


@settings(max_examples=50)
@given(mixed_edges)
def test_the_frame_of_a_frame_is_itself(edges):
    for frame in hyperfuse.frames(edges, min_size=2):
        [again] = hyperfuse.frames(frame.to_hypergraph(), min_size=2)
        assert again.stable and again.signal_dimension == frame.signal_dimension
        assert [edge.classes for edge in again.edges] == [edge.classes for edge in frame.edges]


@settings(max_examples=50)
@given(mixed_edges, st.randoms())
def test_the_order_of_edges_and_members_changes_nothing(edges, random):
    shuffled = [random.sample(edge, len(edge)) for edge in random.sample(edges, len(edges))]
    assert hyperfuse.frames(shuffled).to_dict() == hyperfuse.frames(edges).to_dict()


@settings(max_examples=50)
@given(mixed_edges, st.permutations("abcdefghi"))
def test_relabelling_the_vertices_relabels_the_classes(edges, names):
    relabelled = hyperfuse.frames([[names[vertex] for vertex in edge] for edge in edges])
    assert essentials(relabelled) == sorted(
        (size, sorted(sorted(names[vertex] for vertex in members) for members in classes), dimension)
        for size, classes, dimension in essentials(hyperfuse.frames(edges))
    )


@settings(max_examples=50)
@given(uniform_edges(), st.sampled_from([(1, 0), (1, -4), (10**15, 0), (3, 0)]))
def test_an_integer_array_gives_what_its_rows_give(edges, stretch):
    rows = np.array(edges) * stretch[0] + stretch[1]
    assert json.dumps(hyperfuse.frames(rows).to_dict()) == json.dumps(
        hyperfuse.frames(rows.tolist()).to_dict()
    )


@pytest.mark.parametrize("dtype", ["u1", "u8", ">i4"])
def test_any_integer_type_will_do(dtype):
    assert hyperfuse.frames(np.array([[1, 2, 3], [1, 2, 5]], dtype))[0].classes == [[1], [2], [3, 5]]


def test_duplicates_count_in_weights_but_not_in_the_reduction():
    assert hyperfuse.frames([*FAN, ("w", "v", "u"), ("u", "z")]).to_dict() == {
        "vertexCount": 6,
        "edgeCount": 5,
        "unframedEdgeCount": 1,
        "sizes": "apart",
        "rank": 3,
        "frames": [
            {
                "edgeSize": 3,
                "signalDimension": 4,
                "rank": 3,
                "reduction": 1 / 3,
                "stable": False,
                "classes": [["u"], ["v", "x"], ["w", "y"]],
                "edges": [{"classes": [0, 1, 2], "weight": 4}],
            }
        ],
    }


def test_an_integer_and_its_text_are_two_vertices():
    assert hyperfuse.frames([(1, "1", "b"), (1, "1", 2)])[0].classes == [[1], [2, "b"], ["1"]]


@pytest.mark.parametrize("nothing", [[], [[]], [["a", "b"]], np.empty((0, 3), int)])
def test_nothing_to_frame_gives_no_frames(nothing):
    frames = hyperfuse.frames(nothing)
    assert (len(frames), frames.class_count, len(frames.to_dataframe())) == (0, 0, 0)


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        (["abc"], "must be a list of vertices"),
        ([[1.5, 2, 3]], "text or an integer"),
        ([[True, 2, 3]], "bool"),
    ],
)
def test_what_is_no_hypergraph_is_refused(edges, message):
    with pytest.raises(hyperfuse.InputError, match=message):
        hyperfuse.frames(edges)


@pytest.mark.parametrize(
    "options", [{"min_size": 1}, {"min_size": "3"}, {"memory_budget": "2GB"}, {"memory_budget": float("nan")}]
)
def test_an_option_that_is_no_allowed_number_is_refused(options):
    with pytest.raises(hyperfuse.InputError, match=f"not {next(iter(options.values()))!r}"):
        hyperfuse.frames(FAN, **options)


@pytest.mark.parametrize("collecting", [False, True])
def test_listing_classes_leaves_garbage_collection_as_it_was(collecting):
    frame = hyperfuse.frames(FAN)[0]
    (gc.enable if collecting else gc.disable)()
    try:
        assert frame.classes and frame.edges and gc.isenabled() == collecting
    finally:
        gc.enable()


def test_looking_up_a_class():
    frames = hyperfuse.frames([*FAN, ("u", "v", "a", "b"), ("u", "v", "a", "c"), ("lonely", "u")])
    assert (frames.class_of("x"), frames.class_of("v", 4)) == (["v", "x"], ["v"])
    for arguments, message in [
        (["v"], "edge sizes 3, 4"),
        (["x", 4], "only at 3"),
        (["lonely"], "in no hyperedge large enough"),
        (["Lonly"], "Did you mean 'lonely'"),
    ]:
        with pytest.raises(hyperfuse.InputError, match=message):
            frames.class_of(*arguments)


def test_a_dataframe_has_a_row_for_each_vertex_in_each_layer():
    table = hyperfuse.frames([*FAN, ("u", "a", "b", "c")]).to_dataframe()
    assert table[table.vertex.isin(["u", "x"])].to_numpy().tolist() == [
        ["u", 3, 0, 0, 1],
        ["x", 3, 0, 1, 2],
        ["u", 4, 1, 6, 1],
    ]


def test_frames_can_be_sliced_and_pickled():
    frames = hyperfuse.frames([*FAN, ("a", "b", "c")])
    assert [frame.vertex_count for frame in frames[::-1]] == [5, 3]
    assert pickle.loads(pickle.dumps(frames)).to_dict() == frames.to_dict()


def test_a_component_past_the_budget_is_refused_and_the_others_are_framed():
    hard = random_rows(2000, 2.9, seed=1).tolist()
    frames = hyperfuse.frames([*hard, *FAN], memory_budget=50_000)
    [refused] = [frame for frame in frames if frame.error]
    assert "more than the memory budget of 50.0 kB" in refused.error and refused.vertex_count > 1800
    assert frames[-1].classes == [["u"], ["v", "x"], ["w", "y"]]
    assert frames.class_count == sum(frame.class_count for frame in frames if not frame.error)
    assert len(frames.to_dataframe()) == frames.hypergraph.vertex_count - refused.vertex_count
    with pytest.raises(hyperfuse.TooLargeError):
        frames.class_of(hard[0][0])


def test_an_executor_gives_the_same_frames_and_refusals():
    rows = np.concatenate([random_rows(size, 2.8, seed=size) + 5000 * size for size in range(40, 2000, 150)])
    with ThreadPoolExecutor(2) as executor:
        spread = hyperfuse.frames(rows, executor=executor, memory_budget=400_000).to_dict()
    assert spread == hyperfuse.frames(rows, memory_budget=400_000).to_dict()
    assert {"error" in frame for frame in spread["frames"]} == {True, False}


def test_batches_are_balanced():
    sizes = np.array([9, 1, 1, 5, 4, 3, 3, 1])
    assert np.bincount(balance(sizes, 3), sizes).tolist() == [9, 9, 9]


def test_a_listener_can_stop_a_long_elimination():
    def interrupt(task, done, total):
        if task == "Eliminating":
            raise KeyboardInterrupt

    with progress.listening(interrupt), pytest.raises(KeyboardInterrupt):
        hyperfuse.frames(random_rows(10_000, 2.75, seed=1))


def test_every_entry_checks_the_least_size_alike():
    edges = [("a", "b", "c"), ("a", "b", "d")]
    entries = [
        hyperfuse.frames,
        hyperfuse.fold,
        hyperfuse.is_stable,
        hyperfuse.signals,
        hyperfuse.derivations,
    ]
    entries += [hyperfuse.essential_edges, lambda data, **given: hyperfuse.explain(data, "c", "d", **given)]
    entries += [lambda data, **given: hyperfuse.explain_edge(data, ["a", "b", "c"], **given)]
    for entry in entries:
        assert repr(entry(edges, min_size=None)) == repr(entry(edges, min_size=3.0)) == repr(entry(edges))
        for wrong in 3.5, "3", True, float("nan"):
            with pytest.raises(hyperfuse.InputError, match="least edge size"):
                entry(edges, min_size=wrong)


def test_a_thread_that_finds_the_collector_paused_does_not_leave_it_off(monkeypatch):
    def paused_until_just_now():
        gc.enable()
        return False

    with monkeypatch.context() as patch:
        patch.setattr(gc, "isenabled", paused_until_just_now)
        assert hyperfuse.frames([("a", "b", "c")])[0].classes
    assert gc.isenabled()
