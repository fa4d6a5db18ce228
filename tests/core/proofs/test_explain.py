from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

import hyperfuse
from hyperfuse import InputError, explain
from hyperfuse_core.hypergraph import Annotations, Hypergraph
from hyperfuse_core.proofs.parts import Shift, Weights
from tests.core.proofs.verifying import checked

FAN = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")]
NO_FOLD = [("u", "y", "x"), ("v", "y", "z"), ("u", "v", "w"), ("w", "x", "z")]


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
        "Every proof needs these essential hyperedges: 0, 1, 2, 3.",
    ]


def test_a_long_chain_is_told_briefly_and_written_in_full():
    proof = checked(hyperfuse.fan(2000), 1, 2001)
    assert len(proof.to_dict()["steps"]) == 1000
    assert "992 more folds" in str(proof)


def test_fusion_beyond_folding_has_weights_and_no_steps():
    proof = checked(NO_FOLD, "u", "z")
    assert (proof.multiple, [edge.weight for edge in proof.edges], proof.steps) == (2, [1, -1, 1, -1], [])
    assert "2 × (u − z)" in str(proof)


def test_a_signal_is_zero_on_the_bulk():
    dense = [*combinations(range(8), 3), (0, "p", "q")]
    assert checked(dense, "p", 0).signal == {"p": 1, "q": -1}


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


@pytest.mark.parametrize("wrong", [Shift({0: 1, 1: -1}), Shift({3: 1}), Weights(1, {0: 1})])
def test_a_wrong_proof_is_never_returned(monkeypatch, wrong):
    monkeypatch.setattr("hyperfuse_core.proofs.asking.prove", lambda *question, **options: wrong)
    with pytest.raises(hyperfuse.HyperfuseError, match="failed its check"):
        explain([(0, 1, 2), (1, 4, 5), (3, 5, 6)], 0, 3)


def test_bad_questions():
    with pytest.raises(InputError, match="Did you mean 'milk'"):
        explain([("tea", "milk", "jam")], "tea", "mylk")
    with pytest.raises(InputError, match=r"no layer of edge size 4\. The layers have edge size 3"):
        explain(FAN, "u", "v", edge_size=4)


def test_a_vertex_is_found_by_name_and_the_json_has_the_names_that_the_proof_needs():
    titles = {0: "Jam", 2: "Tea", 3: "Coffee", 4: "Salt"}
    records = {at: {"attrs": {"name": "unused", "title": title}} for at, title in titles.items()}
    plain = Hypergraph.from_edges([(1, 2, 3), (1, 2, 4), (2, 5, 6)])
    proof = checked(replace(plain, annotations=Annotations(records, name_property="title")), "Tea", "Coffee")
    assert (proof.x, proof.y, proof.names) == (3, 4, {3: "Tea", 4: "Coffee", 1: "Jam"})
    assert proof.to_dict()["names"][0] == {"id": 3, "name": "Tea"}
    assert "hyperedge 1: 1 (Jam), 2, 4 (Coffee)" in str(proof)
    assert "names" not in checked(plain, 3, 4).to_dict()


def test_hyperedges_are_named_too():
    records = {at: {"attrs": {"title": title}} for at, title in [(1, "Top Gun"), (2, "Unused")]}
    proof = checked(replace(Hypergraph.from_edges(FAN), annotations=Annotations(edges=records)), "v", "x")
    assert "hyperedge 0: u, v, w\n   hyperedge 1 (Top Gun): u, w, x\n" in str(proof)
    assert str(proof).endswith("essential hyperedges: 0, 1 (Top Gun).")
    assert proof.to_dict()["edgeNames"] == [{"id": 1, "name": "Top Gun"}]


def test_a_name_replaces_an_id_that_neo4j_generated():
    element = "4:00000000-0000-4000-8000-000000000000:60"
    plain = Hypergraph.from_edges([(element, "a", "b"), ("c", "a", "b")])
    named = replace(plain, annotations=Annotations({0: {"attrs": {"name": "Ada"}}}))
    assert str(checked(named, "Ada", "c")).startswith("Ada and c fuse")


def test_sizes_together_can_fuse_what_no_layer_does():
    mixed = [("a", "b", "c"), ("a", "b", "c", "x"), ("d", "e", "f"), ("d", "e", "f", "y"), ("a", "d", "g")]
    assert not checked(mixed, "x", "y").fused
    proof = checked(mixed, "x", "y", sizes="together")
    assert [edge.weight for edge in proof.edges] == [-1, 1, 1, -1]
    assert str(proof).startswith("x and y fuse with all sizes together.\nWith these weights, whose sum is 0,")
    assert (proof.to_dict()["edgeSize"], proof.to_dict()["minSize"]) == (0, 3)


def test_together_two_components_with_no_signal_do_not_fuse():
    edges = [[vertex] * size for vertex in "xy" for size in (3, 4)]
    proof = checked([*edges, ("x", "pair")], "x", "y", sizes="together")
    assert (proof.fused, proof.signal) == (False, {}) and "different components" in proof.reason
    proof = checked([*edges, ("x", "pair")], "x", "pair", sizes="together")
    assert proof.signal == {"pair": 1} and "no hyperedge of size 3 or more" in proof.reason
    assert checked([("a", "b")], "a", "b", sizes="together").edge_size == 0


def test_together_has_no_layer_to_choose():
    with pytest.raises(InputError, match="edge_size does not apply"):
        explain(FAN, "u", "v", edge_size=3, sizes="together")
    with pytest.raises(InputError, match="'apart' or 'together'"):
        explain(FAN, "u", "v", sizes="both")
