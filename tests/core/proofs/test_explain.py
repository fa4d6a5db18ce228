import json
from itertools import combinations
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings

import hyperfuse
from hyperfuse import InputError, TooLargeError, check_proof, explain
from hyperfuse_core.hypergraph import Annotations, Hypergraph
from hyperfuse_core.kernel.modular import Field
from hyperfuse_core.paper.generators import random_rows
from hyperfuse_core.proofs import exact
from hyperfuse_core.proofs.evidence import Fused
from tests.oracle import literal_frames, uniform_edges
from tests.shared import shared

FAN = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
NO_FOLD = [("u", "y", "x"), ("v", "y", "z"), ("u", "v", "w"), ("w", "x", "z")]


def checked(data, x, y, **options):
    """The proof, after a trip through JSON and a check against the whole hypergraph."""
    proof = explain(data, x, y, **options)
    assert check_proof(data, proof.x, proof.y, json.loads(json.dumps(proof.to_dict())))
    assert len(str(proof).splitlines()) <= 30
    assert_steps_follow(proof)
    return proof


def assert_steps_follow(proof):
    """Each fold rests only on earlier ones, and together they join x and y."""
    group = {}

    def joined(left, right):
        return group.setdefault(left, {left}) is group.setdefault(right, {right})

    for step in proof.steps:
        assert all(joined(*pair) for pair in step.given) and not joined(*step.vertices)
        lefts, rights = zip(step.vertices, *step.given, strict=True)
        assert sorted([*step.members[0], *rights], key=repr) == sorted([*step.members[1], *lefts], key=repr)
        merged = group[step.vertices[0]] | group[step.vertices[1]]
        group.update(dict.fromkeys(merged, merged))
    assert not proof.steps or joined(proof.x, proof.y)


def pairs_by_class(frame, count):
    """Pairs within one class, and pairs from two."""
    rng, fused = Random(0), [members for members in frame.classes if len(members) > 1]
    largest = max(frame.classes, key=len)
    for _ in range(count):
        if fused:
            yield *rng.sample(largest, 2), True
            yield *rng.sample(rng.choice(fused), 2), True
        if frame.class_count > 1:
            yield *map(rng.choice, rng.sample(frame.classes, 2)), False


@settings(max_examples=70)
@given(uniform_edges(vertices=8))
def test_every_pair_agrees_with_the_literal_definition(edges):
    classes = [members for _, part, _ in literal_frames(edges) for members in part]
    for x, y in combinations(sorted({vertex for edge in edges for vertex in edge}), 2):
        proof = checked(edges, x, y, min_size=2)
        assert proof.fused == any(x in members and y in members for members in classes)
        assert proof.fused or proof.signal


@pytest.mark.parametrize(
    ("vertices", "degree", "size"), [(300, 2.75, 3), (300, 3.2, 3), (40, 9, 3), (90, 3.9, 4)]
)
def test_random_hypergraphs_with_a_dense_tail(vertices, degree, size):
    for seed in range(3):
        rows = random_rows(vertices, degree, edge_size=size, seed=seed)
        frame = max(hyperfuse.frames(rows), key=lambda frame: frame.vertex_count)
        for x, y, fused in pairs_by_class(frame, 3):
            assert checked(rows, x, y).fused == fused


@pytest.mark.parametrize(
    "name",
    [
        *(
            f"cases/{name}.txt"
            for name in ("doubling", "twin-doubling", "torsion-31", "torsion-61", "zipper")
        ),
        *(
            f"data/lists/{name}"
            for name in ("WN18RR.txt", "FB15k-237.txt.gz", "JF17K-3.txt", "WikiPeople-4.txt")
        ),
    ],
)
def test_public_data_agrees_with_its_frames(name):
    hypergraph = hyperfuse.read(shared(name))
    frame = max(hyperfuse.frames(hypergraph), key=lambda frame: frame.vertex_count)
    for x, y, fused in pairs_by_class(frame, 2):
        proof = explain(hypergraph, x, y)
        assert proof.fused == fused
        assert_steps_follow(proof)
    assert check_proof(hypergraph, x, y, proof.to_dict())


def test_two_edges_that_fold_are_the_whole_proof():
    detour = [("u", "v", "a"), ("u", "a", "b"), ("u", "b", "c"), ("u", "c", "x")]
    proof = checked([*detour, *FAN], "v", "x").to_dict()
    assert proof["multiple"] == "1"
    assert proof["edges"] == [
        {"id": 4, "members": ["u", "v", "w"], "weight": "1"},
        {"id": 5, "members": ["u", "w", "x"], "weight": "-1"},
    ]


def test_a_chain_of_folds_is_a_shortest_one():
    wheel = [("hub", at, (at + 1) % 40) for at in range(40)]
    assert [step.vertices for step in checked(wheel, 2, 36).steps] == [(2, 0), (0, 38), (38, 36)]


def test_a_fold_that_needs_another_says_so():
    edges = [("a", "b", "c"), ("a", "b", "d"), ("c", "e", "x"), ("d", "e", "y")]
    assert str(checked(edges, "x", "y")).splitlines()[2:] == [
        "1. c ≡ d",
        "   hyperedge 0: a, b, c",
        "   hyperedge 1: a, b, d",
        "2. x ≡ y, given c ≡ d",
        "   hyperedge 2: c, e, x",
        "   hyperedge 3: d, e, y",
    ]


def test_a_long_chain_is_told_briefly_and_written_in_full():
    proof = checked(hyperfuse.fan(2000), 1, 2001)
    assert len(proof.to_dict()["steps"]) == 1000
    assert "992 more folds" in str(proof)


def test_folds_deeper_than_the_rounds_still_get_a_proof():
    zipper = [("p", "q", f"{side}0") for side in "ab"]
    zipper += [(f"{side}{at}", f"c{at}", f"{side}{at + 1}") for at in range(500) for side in "ab"]
    assert len(checked(zipper, "a500", "b500").edges) == 1002


def test_fusion_beyond_folding_has_weights_and_no_steps():
    proof = checked(NO_FOLD, "u", "z")
    assert (proof.multiple, [edge.weight for edge in proof.edges], proof.steps) == (2, [1, -1, 1, -1], [])
    assert "2 × (u − z)" in str(proof)


def test_a_signal_is_zero_on_the_bulk():
    dense = [*combinations(range(8), 3), (0, "p", "q")]
    assert checked(dense, "p", 0).signal == {"p": 1, "q": -1}


def test_the_prime_that_picks_the_square_system_cannot_mislead(monkeypatch):
    primes = iter([2**31 - 1, 2**61 - 1] * 1000)
    torsion = hyperfuse.read(shared("cases/torsion-31.txt"))
    monkeypatch.setattr(Field, "random", lambda bits, rng: Field.of(next(primes)))
    assert checked(torsion, "x0", "zero").multiple % (2**31 - 1) == 0


def test_numbers_past_the_digit_limit_of_str():
    chain = np.arange(2300)
    growing = np.column_stack([chain] * 99 + [chain + 1])
    proof = explain(growing, 2300, 0)
    assert max(map(len, proof.to_dict()["signal"].values())) > 4300
    assert "digits)" in str(proof) and len(str(proof)) < 1000


def test_components_are_told_apart_by_a_signal():
    collapsed = [*combinations("abcde", 3), *combinations("wxyz", 3)]
    proof = checked(collapsed, "w", "a")
    assert proof.signal == dict.fromkeys("wxyz", 1)
    assert "different components" in proof.reason


def test_vertices_with_no_layer_in_common():
    mixed = Hypergraph.from_edges([("a", "b", "c"), ("c", "d", "e", "f"), ("a", "d")], vertices=["alone"])
    proof = checked(mixed, "a", "d")
    assert (proof.fused, proof.edge_size, proof.signal) == (False, None, {})
    assert "the first is in hyperedges of size 3; the second in hyperedges of size 4" in proof.reason
    assert "no hyperedge of size 3 or more" in checked(mixed, "a", "alone").reason
    assert checked(mixed, "a", "d", edge_size=3).signal == {"d": 1}
    assert len(checked(mixed, "a", "d", edge_size=2).signal) == 1


def test_a_vertex_fuses_with_itself():
    proof = checked(FAN, "u", "u")
    assert (proof.fused, proof.edges) == (True, [])


def test_the_layer_chosen_is_one_where_they_fuse():
    mixed = [("x", "y", "a"), ("x", "a", "b", "c"), ("y", "a", "b", "c"), ("x", "y", "a", "b", "c")]
    proof = checked(mixed, "x", "y")
    assert (proof.fused, proof.edge_size, proof.to_dict()["otherEdgeSizes"]) == (True, 4, [3, 5])
    assert "layers of edge size 3, 5" in str(proof)
    assert not checked(mixed, "x", "y", edge_size=5).fused


def test_an_integer_id_is_not_its_text():
    proof = checked([(1, "1", "a")], 1, "1")
    assert not proof.fused and {"signal", "integerSignal"} <= proof.to_dict().keys()
    assert str(proof).startswith('1 and "1" do not fuse')
    assert checked([(1, 2, 3), (1, 2, 4)], "3", "4").x == 3


def test_names_stand_beside_ids_and_control_characters_are_escaped():
    plain = Hypergraph.from_edges([(1, 2, 3), (1, 2, "\x1b[2J")])
    named = Hypergraph(
        **{**vars(plain), "annotations": Annotations(vertices={2: {"attrs": {"name": "Tea"}}})}
    )
    assert str(checked(named, 3, "\x1b[2J")).startswith("3 (Tea) and '\\x1b[2J' fuse")


def test_large_edges_are_told_briefly():
    edges = [[*range(500), "x"], [*range(500), "y"]]
    assert "hyperedge 1: y, 0, 1, 2, 3, 4 and 495 more" in str(checked(edges, "x", "y"))


@pytest.mark.parametrize("wrong", [{0: 1, 1: -1}, {3: 1}, Fused(1, {0: 1}, [])])
def test_a_wrong_proof_is_never_returned(monkeypatch, wrong):
    monkeypatch.setattr("hyperfuse_core.proofs.explain.evidence", lambda *question: wrong)
    with pytest.raises(hyperfuse.HyperfuseError, match="failed its check"):
        explain([(0, 1, 2), (1, 4, 5), (3, 5, 6)], 0, 3)


def test_bad_questions():
    with pytest.raises(InputError, match="Did you mean 'milk'"):
        explain([("tea", "milk", "jam")], "tea", "mylk")
    with pytest.raises(InputError, match=r"no layer of edge size 4\. The layers have edge size 3"):
        explain(FAN, "u", "v", edge_size=4)


def test_a_core_past_the_limit_is_refused_but_local_proofs_are_not():
    rows = np.vstack([random_rows(20_000, 4, seed=0), [[0, -1, -2], [-3, -1, -4], [0, -3, -5], [-5, -2, -4]]])
    with pytest.raises(TooLargeError, match="parameters"):
        explain(rows, 1, 2)
    assert len(explain(rows, 0, -4).edges) == 4


def test_numbers_past_the_limit_are_refused():
    with pytest.raises(TooLargeError, match=f"{exact.MOST_BITS:,} bits"):
        explain([(at, at, at + 1) for at in range(60_000)], 0, 60_000)
