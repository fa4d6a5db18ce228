import pytest

from hyperfuse import check_proof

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
