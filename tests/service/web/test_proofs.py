"""Essential and implied hyperedges over HTTP."""

import pytest

import hyperfuse
from tests.service.web.support import at, ok, refused

EDGES = {"a": [1, 2, 3], "b": [1, 2, 4], "c": [5, 6, 3], "d": [3, 2, 1], "e": [1, 5, 7, 8]}


@pytest.mark.parametrize("sizes", ["apart", "together"])
def test_essential_and_implied_hyperedges(api, store, sizes):
    store.load("h", EDGES, sizes=sizes)
    found = ok(api.get(at("h", "essential")))
    assert {edge["id"]: edge["repeats"] for edge in found} == {"a": ["d"], "b": [], "c": [], "e": []}
    assert ok(api.get(at("h", "explain?x=3&y=4")))["essential"] == ["a", "b"]
    assert ok(api.get(at("h", "explain?x=5&y=6")))["touchedCount"] >= 1
    for members, implied in ([5, 6, 4], True), ([5, 5, 4], False), ([5, 6, "new"], False):
        proof = ok(api.get(at("h", "explain"), params={"member": members}))
        assert (proof["implied"], proof["members"]) == (implied, members) and "fused" not in proof
        assert hyperfuse.check_proof(store.read("h"), members, proof, sizes=sizes)


def test_bad_questions(api, store):
    store.load("h", EDGES)
    routes = [
        "explain",
        "explain?x=1",
        "explain?member=1",
        "explain?x=1&y=2&member=3",
        "essential?edgeSize=9",
    ]
    assert {refused(api.get(at("h", route)))[0] for route in routes} == {422}
    for route in "essential", "explain?member=1&member=2":
        assert refused(api.get(at("other", route))) == (404, "not-found")
