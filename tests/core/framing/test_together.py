"""All edge sizes framed together, and the rank."""

import json
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings

import hyperfuse
from hyperfuse_core.kernel import solve as solving
from hyperfuse_core.paper.generators import random_rows
from tests.oracle import padded_classes, ragged_edges, together_frames, uniform_edges
from tests.shared import SHARED, shared, totals

LISTING = SHARED / "data" / "expected-together.json"
EXPECTED = json.loads(LISTING.read_text()) if LISTING.exists() else [{"file": "absent"}]
MIXED = [("a", "b", "c"), ("a", "b", "d"), ("c", "p", "q", "x"), ("d", "p", "q", "y")]


def together(edges, **options):
    return hyperfuse.frames(edges, min_size=2, sizes="together", **options)


def essentials(frames):
    return sorted((frame.classes, frame.signal_dimension, frame.rank) for frame in frames)


def random_mixture(vertices, degree, seed):
    """Hyperedges of sizes 3 to 5, about as many as the vertices if `degree` is 1."""
    parts = [random_rows(vertices, degree * size / 3, edge_size=size, seed=seed) for size in (3, 4, 5)]
    return [tuple(row) for part in parts for row in part.tolist()]


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_public_data(row):
    path = shared(f"data/{row['file']}")
    options = {
        flag[2:].replace("-", "_"): value for flag, value in zip(*[iter(row["args"])] * 2, strict=True)
    }
    sizes = options.pop("sizes")
    report = hyperfuse.frames(hyperfuse.read(path, **options), sizes=sizes).to_dict()
    found, keys = totals(report) | report, ("frameCount", "classCount", "frameEdgeCount", "rank", "digest")
    assert [found[key] for key in keys] == [row[key] for key in keys]


@pytest.mark.parametrize("small_tail_work", [0, 2**62], ids=["lifting", "small tails"])
@settings(max_examples=100)
@given(edges=ragged_edges(largest=6, vertices=12, most=12))
def test_frames_are_those_of_the_integer_null_space(monkeypatch, small_tail_work, edges):
    monkeypatch.setattr(solving, "SMALL_TAIL_WORK", small_tail_work)
    assert essentials(together(edges)) == together_frames(edges)


@pytest.mark.parametrize("degree", [0.85, 0.95, 1.0, 1.3])
def test_random_mixtures_around_their_threshold(degree):
    edges = random_mixture(150, degree, seed=1)
    assert essentials(together(edges)) == together_frames(edges)


@settings(max_examples=100)
@given(ragged_edges())
def test_classes_are_the_papers_on_the_padded_hypergraph(edges):
    assert sorted(frame.classes for frame in together(edges)) == padded_classes(edges)


@settings(max_examples=50)
@given(uniform_edges())
def test_one_size_has_the_same_frames_and_ranks_in_both_modes(edges):
    ours, papers = together(edges), hyperfuse.frames(edges, min_size=2)
    assert [(f.classes, f.edges, f.rank) for f in ours] == [(f.classes, f.edges, f.rank) for f in papers]
    matrix = [np.bincount(edge, minlength=9) for edge in edges]
    assert ours.rank == papers.rank == np.linalg.matrix_rank(matrix)


@settings(max_examples=50)
@given(ragged_edges())
def test_frame_edges_are_the_images_of_the_hyperedges_and_do_not_fuse_further(edges):
    for frame in together(edges):
        number = {vertex: at for at, members in enumerate(frame.classes) for vertex in members}
        images = [tuple(sorted(map(number.get, members))) for _, members in frame.component().edges()]
        assert frame.edges == [(image, images.count(image)) for image in sorted(set(images))]
        [again] = together(frame.to_hypergraph())
        assert again.stable and again.signal_dimension == frame.signal_dimension


@settings(max_examples=50)
@given(ragged_edges(largest=5))
def test_hyperedges_below_the_least_size_play_no_part(edges):
    frames, kept = hyperfuse.frames(edges, sizes="together"), [edge for edge in edges if len(edge) > 2]
    assert essentials(frames) == together_frames(kept)
    assert frames.unframed_edge_count == len(edges) - len(kept)


def test_a_vertex_has_one_class_at_edge_size_zero():
    frames = hyperfuse.frames(MIXED, sizes="together")
    assert (frames.sizes, frames[0].edge_size, frames.class_of("c")) == ("together", 0, ["c", "d"])
    assert frames.to_dataframe().vertex.is_unique
    assert repr(frames[0]) == "<Frame: 8 vertices, 4 hyperedges of any size -> 6 classes, 2 frame edges>"
    with pytest.raises(hyperfuse.InputError, match="framed together"):
        frames.class_of("c", 3)


@pytest.mark.parametrize("sizes", ["Together", "", 0, True, ["apart"]])
def test_another_mode_is_refused(sizes):
    with pytest.raises(hyperfuse.InputError, match="sizes must be 'apart' or 'together'"):
        hyperfuse.frames(MIXED, sizes=sizes)


def test_one_huge_hyperedge_pads_no_other():
    edges = hyperfuse.Hypergraph.from_edges([*random_rows(5000, 2, seed=1).tolist(), range(5000)])
    together(edges)
    tracemalloc.start()
    try:
        together(edges).to_dict()
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < edges.edge_count * 5000 * 4 / 10


def test_an_executor_gives_the_same_frames_and_refusals():
    mixtures = {size: random_mixture(size, 1, seed=size) for size in range(40, 1000, 150)}
    edges = [[vertex + 5000 * size for vertex in edge] for size, each in mixtures.items() for edge in each]
    with ThreadPoolExecutor(2) as executor:
        spread = together(edges, executor=executor, memory_budget=400_000).to_dict()
    assert spread == together(edges, memory_budget=400_000).to_dict()
    assert {"error" in frame for frame in spread["frames"]} == {True, False}
    assert spread["rank"] == sum(frame.get("rank", 0) for frame in spread["frames"])
