"""Proofs agree with the definition and with frames, however much solving they need."""

from dataclasses import replace
from itertools import combinations, count
from random import Random

import numpy as np
import pytest
from flint import fmpz_mat
from hypothesis import given, settings

import hyperfuse
from hyperfuse import check_proof, explain
from hyperfuse_core.kernel.modular import Field
from hyperfuse_core.kernel.tail.dense import PRIME_BITS
from hyperfuse_core.paper.generators import random_rows
from hyperfuse_core.proofs import exact
from hyperfuse_core.proofs.exact import ExactSteps
from tests.core.proofs.verifying import checked, pairs_by_class
from tests.oracle import literal_frames, uniform_edges
from tests.shared import shared

SMALL_PRIME = 2**19 - 1


def assert_agrees_with_its_largest_frame(data, pairs, **options):
    frame = max(hyperfuse.frames(data, **options), key=lambda frame: frame.vertex_count)
    for x, y, fused in pairs_by_class(frame, pairs):
        assert checked(data, x, y, edge_size=frame.edge_size, **options).fused == fused


def doubling(length):
    """Hyperedges that force x1 − zero = 2 × (x0 − zero), and so on, and in which nothing folds."""
    edges = [("zero", "zero", "zero")]
    for at in range(length):
        edges += [(f"x{at}", f"x{at}", f"d{at}"), (f"d{at}", f"x{at + 1}", "zero")]
    return edges


@settings(max_examples=25)
@given(uniform_edges(vertices=8))
def test_every_pair_agrees_with_the_literal_definition(edges):
    classes = [members for _, part, _ in literal_frames(edges) for members in part]
    for x, y in combinations(sorted({vertex for edge in edges for vertex in edge}), 2):
        proof = checked(edges, x, y, min_size=2)
        assert proof.fused == any(x in members and y in members for members in classes)
        assert proof.fused or proof.signal


@pytest.mark.parametrize("seed", range(30))
def test_every_pair_together_agrees_with_an_integer_rank(seed):
    rng, vertices = Random(seed), range(7)
    edges = [[0, *rng.choices(vertices, k=rng.randint(1, 4))] for _ in range(rng.randint(3, 9))]
    rows = [[*map(edge.count, vertices), 1] for edge in edges]
    for x, y in combinations(sorted({vertex for edge in edges for vertex in edge}), 2):
        difference = [(at == x) - (at == y) for at in range(len(vertices) + 1)]
        proof = checked(edges, x, y, min_size=2, sizes="together")
        assert proof.fused == (fmpz_mat([*rows, difference]).rank() == fmpz_mat(rows).rank())
        assert proof.edge_size == 0


@pytest.mark.parametrize(
    ("vertices", "degree", "size"), [(300, 2.75, 3), (300, 3.2, 3), (40, 9, 3), (90, 3.9, 4), (60, 40, 12)]
)
def test_random_hypergraphs_with_a_dense_tail(vertices, degree, size):
    for seed in range(3):
        assert_agrees_with_its_largest_frame(random_rows(vertices, degree, edge_size=size, seed=seed), 2)


@pytest.mark.parametrize("edge_count", [185, 197, 230])
def test_random_mixed_sizes_with_a_dense_tail(edge_count):
    rng = Random(edge_count)
    edges = [rng.choices(range(200), k=rng.randint(3, 7)) for _ in range(edge_count)]
    assert_agrees_with_its_largest_frame(edges, 3, sizes="together")


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        *(
            (f"cases/{name}.txt", "apart")
            for name in ("doubling", "twin-doubling", "torsion-31", "torsion-61", "zipper")
        ),
        *((f"data/lists/{name}.txt", "apart") for name in ("WN18RR", "JF17K-3", "WikiPeople-4")),
        ("data/meshes/spot_quadrangulated.obj", "apart"),
        ("data/lists/house-committees.txt", "together"),
        ("data/simplices/email-Enron-simplices.txt.gz", "together"),
    ],
)
def test_public_data_agrees_with_its_frames(name, sizes):
    assert_agrees_with_its_largest_frame(hyperfuse.read(shared(name)), 2, sizes=sizes)


def test_a_core_of_more_than_a_thousand_parameters():
    beast = hyperfuse.read(shared("data/meshes/beast.obj"))
    frame = max(hyperfuse.frames(beast), key=lambda frame: frame.vertex_count)
    x, y = (members[0] for members in Random(0).sample(frame.classes, 2))
    assert not checked(beast, x, y, edge_size=frame.edge_size).fused


def test_edges_that_a_sample_misses_are_still_found():
    # Thousands of hyperedges say the same of 30 vertices, and one more alone ties down x0.
    rng = Random(0)
    bulk = [["zero", *rng.sample(range(30), 11)] for _ in range(3000)]
    rare = [[*edge, *["zero"] * 9] for edge in [*doubling(3), ("x3", "x0", "zero")]]
    assert checked(bulk + rare, "x0", 7).fused


@pytest.mark.parametrize(
    ("closing", "y", "fused"),
    [
        ([("d18", "x0", "zero")], "zero", True),  # modulo the prime, this hyperedge follows from the others
        (
            [("x0", "x0", "a"), ("a", "x1", "zero"), ("x18", "x18", "b"), ("b", "x19", "zero")],
            "x19",
            False,
        ),  # modulo the prime they fuse
    ],
)
def test_an_unlucky_prime_costs_only_another_try(monkeypatch, closing, y, fused):
    draws, random = count(), Field.random
    monkeypatch.setattr(
        Field,
        "random",
        lambda bits, rng: random(bits, rng) if bits != PRIME_BITS or next(draws) else Field.of(SMALL_PRIME),
    )
    monkeypatch.setattr("hyperfuse_core.proofs.evidence._MOST_ROUNDS", 0)
    monkeypatch.setattr("hyperfuse_core.proofs.nearby._ROW_COUNTS", [])
    monkeypatch.setattr("hyperfuse_core.proofs.nearby._VERTEX_COUNTS", [1000])
    assert checked(doubling(19) + closing, "x0", y).fused == fused
    assert next(draws) == 2


def test_folds_deeper_than_the_rounds_still_get_a_proof():
    zipper = [("p", "q", f"{side}0") for side in "ab"]
    zipper += [(f"{side}{at}", f"c{at}", f"{side}{at + 1}") for at in range(500) for side in "ab"]
    assert len(checked(zipper, "a500", "b500").edges) == 1002


def test_nearby_hyperedges_give_a_short_proof_beside_a_large_core():
    rows = np.vstack([random_rows(5_000, 4, seed=0), [[0, -1, -2], [-3, -1, -4], [0, -3, -5], [-5, -2, -4]]])
    assert len(checked(rows, 0, -4).edges) == 4


@pytest.mark.parametrize("degree", [2.8, 4])
@pytest.mark.parametrize(
    "limit",
    [(exact, "MOST_BITS", 2000), (ExactSteps, "memory_budget", property(lambda _: 100, lambda *_: None))],
)
def test_past_a_limit_the_verdict_is_given_as_probable(monkeypatch, degree, limit):
    rows = random_rows(600, degree, seed=2)
    frame = max(hyperfuse.frames(rows), key=lambda frame: frame.vertex_count)
    proofs = [explain(rows, x, y) for x, y, _ in pairs_by_class(frame, 4)]
    longest = max(proofs, key=lambda proof: len(proof.edges) + len(proof.signal))
    monkeypatch.setattr(*limit, raising=False)
    verdict = explain(rows, longest.x, longest.y)
    assert (verdict.probable, verdict.fused, verdict.edges, verdict.signal) == (True, longest.fused, [], {})
    assert "probably" in str(verdict) and "without a proof" in str(verdict)
    assert verdict.to_dict().keys() == {"x", "y", "fused", "edgeSize", "probable", "reason"}
    for form in (verdict, verdict.to_dict(), replace(verdict, probable=False)):
        assert not check_proof(rows, longest.x, longest.y, form)


def test_one_signal_past_the_limit_does_not_hide_a_short_one(monkeypatch):
    monkeypatch.setattr(exact, "MOST_BITS", 8000)
    chain = [(at, at, at + 1) for at in range(200)]
    assert len(checked([*chain, (200, "p", "q")], "p", 200).signal) == 2


def test_the_stated_limit_stops_numbers_that_double_along_a_chain():
    verdict = explain([(at, at, at + 1) for at in range(60_000)], 0, 60_000)
    assert (verdict.probable, verdict.fused) == (True, False)
    assert f"{exact.MOST_BITS:,} bits" in verdict.reason
