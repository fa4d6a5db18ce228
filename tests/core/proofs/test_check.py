import pytest

from hyperfuse import InputError, check_proof, explain

EDGES = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y"), ("u", "v", "w", "z"), ("p", "q", "r")]
FIRST = {"id": 0, "members": ["u", "v", "w"], "weight": "1"}
SECOND = {"id": 1, "members": ["x", "w", "u"], "weight": "-1"}
FUSED = {"fused": True, "edgeSize": 3, "multiple": "1", "edges": [FIRST, SECOND]}
APART = {"fused": False, "edgeSize": 3, "signal": {"u": "1", "v": "-1", "x": "-1"}}


def test_true_proofs_pass():
    assert check_proof(EDGES, "v", "x", FUSED)
    assert check_proof(EDGES, "u", "v", APART)
    assert check_proof(EDGES, "u", "v", {**APART, "signal": {"u": "1"}})  # totals differ between components
    assert check_proof(EDGES, "z", "y", {"fused": False, "edgeSize": None, "minSize": 3})


@pytest.mark.parametrize(
    "change",
    [
        {"multiple": "2"},
        {"multiple": "0", "edges": []},
        {"multiple": "1.5"},
        {"multiple": 1},
        {"edgeSize": 4},
        {"edges": [FIRST]},
        {"edges": [FIRST, {**SECOND, "id": 2}]},
        {"edges": [FIRST, {**SECOND, "id": "1"}]},
        {"edges": None},
        {"fused": "yes"},
        {"fused": 1},
        {"edgeSize": 3.0},
        {"edgeSize": None},
        {"edgeSize": 0},
        {"edges": [{**FIRST, "members": "uvw"}, SECOND]},
        {"edges": [FIRST, {**SECOND, "id": True}]},
        {"edges": [FIRST, {**SECOND, "members": ["u", "w", "y"]}]},
        {"fused": False},
    ],
)
def test_a_spoilt_proof_of_fusion_fails(change):
    assert not check_proof(EDGES, "v", "x", {**FUSED, **change})


@pytest.mark.parametrize(
    "change",
    [
        {"signal": {}},
        {"signal": {"v": "1"}},
        {"signal": {"w": "1", "y": "1"}},
        {"signal": {"u": "NaN"}},
        {"signal": ["u"]},
        {"edgeSize": None, "minSize": 3},
        {"edgeSize": "3"},
        {"edgeSize": 0},
        {"edgeSize": 5},
    ],
)
def test_a_spoilt_signal_fails(change):
    assert not check_proof(EDGES, "u", "v", {**APART, **change})


@pytest.mark.parametrize("proof", [None, [], {}, "fused"])
def test_what_is_no_proof_fails(proof):
    assert not check_proof(EDGES, "u", "v", proof)


def test_weights_of_any_length_are_added_exactly():
    huge = "1" + "0" * 5000
    proof = {
        **FUSED,
        "multiple": huge,
        "edges": [{**FIRST, "weight": huge}, {**SECOND, "weight": f"-{huge}"}],
    }
    assert check_proof(EDGES, "v", "x", proof)
    assert not check_proof(EDGES, "v", "x", {**proof, "multiple": huge[:-1] + "1"})


def test_the_caller_sets_the_least_size():
    forged = {"fused": False, "edgeSize": None, "minSize": 4}
    assert not check_proof(EDGES[:3], "v", "x", forged)
    assert check_proof(EDGES[:3], "v", "x", forged, min_size=4)
    assert not check_proof(EDGES, "v", "x", FUSED, min_size=4)
    assert not check_proof([("a", "b")], "a", "b", {**forged, "minSize": 2})


@pytest.mark.parametrize("size", [2, 4])
def test_a_proof_cannot_pick_a_layer_that_avoids_the_question(size):
    edges = [*EDGES, ("v", "x")]
    elsewhere = explain(edges, "v", "x", edge_size=size).to_dict()
    assert elsewhere["fused"] is False
    assert not check_proof(edges, "v", "x", elsewhere)
    assert check_proof(edges, "v", "x", elsewhere, edge_size=size)
    assert not check_proof(edges, "v", "x", FUSED, edge_size=size)


def test_a_proof_about_pairs_passes_unless_the_caller_rules_them_out():
    path = [("a", "b"), ("b", "c")]
    proof = explain(path, "a", "c", min_size=2)
    assert check_proof(path, "a", "c", proof.to_dict()) and check_proof(path, "a", "c", proof)
    assert not check_proof(path, "a", "c", proof.to_dict(), min_size=3)


def weighted(edges, size, multiple, weights):
    cited = [{"id": at, "members": list(edges[at]), "weight": str(each)} for at, each in weights.items()]
    return {"fused": True, "edgeSize": size, "multiple": str(multiple), "edges": cited}


@pytest.mark.parametrize(("size", "sizes"), [(3, "apart"), (0, "together")])
def test_vertices_of_two_components_cannot_be_shown_to_fuse(size, sizes):
    edges = [tuple("xxx"), tuple("yyy"), tuple("xxy")]
    proof = weighted(edges, size, 3, {0: 1, 1: -1})
    assert not check_proof(edges[:2], "x", "y", proof, sizes=sizes)
    assert check_proof(edges, "x", "y", proof, sizes=sizes)


def test_together_the_weights_must_add_up_to_zero_within_the_component():
    edges = [tuple("xab"), tuple("yaabb"), tuple("aaabbb"), tuple("ppp"), tuple("pppp")]
    assert not explain(edges, "x", "y", sizes="together").fused
    weights = {0: 3, 1: -3, 2: 1}
    assert not check_proof(edges, "x", "y", weighted(edges, 0, 3, weights), sizes="together")
    assert not check_proof(edges, "x", "y", weighted(edges, 0, 3, weights | {3: -4, 4: 3}), sizes="together")


def test_the_caller_sets_the_mode():
    together = explain(EDGES, "v", "x", sizes="together").to_dict()
    assert check_proof(EDGES, "v", "x", together, sizes="together")
    assert not check_proof(EDGES, "v", "x", together)
    assert not check_proof(EDGES, "u", "v", APART, sizes="together")
    forged = {"fused": False, "edgeSize": 0, "minSize": 5, "signal": {"v": "1"}}
    assert not check_proof(EDGES, "v", "x", forged, sizes="together")
    assert not check_proof(EDGES, "v", "x", {**forged, "signal": {}}, sizes="together")


def test_nothing_is_proved_of_vertices_that_do_not_exist():
    assert not check_proof(EDGES, "u", "nobody", {"fused": False, "edgeSize": None, "minSize": 3})
    assert not check_proof(EDGES, "nobody", "nobody", {**FUSED, "edges": []})


@pytest.mark.parametrize("options", [{"min_size": 1}, {"sizes": "both"}])
def test_the_callers_own_mistakes_are_errors(options):
    with pytest.raises(InputError):
        check_proof(EDGES, "v", "x", FUSED, **options)
