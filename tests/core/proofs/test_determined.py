"""Any target, essential hyperedges and implied ones, against exact ranks."""

import json
from collections import Counter
from dataclasses import replace
from random import Random

import pytest
from flint import fmpz_mat

import hyperfuse
from hyperfuse import InputError, TooLargeError, check_proof
from hyperfuse_core.arrays import Ragged
from hyperfuse_core.hypergraph import Annotations, Hypergraph
from hyperfuse_core.paper.generators import random_rows
from hyperfuse_core.proofs.check import holds
from hyperfuse_core.proofs.essential import essential_edges
from hyperfuse_core.proofs.evidence import prove
from hyperfuse_core.proofs.explain import explain_edge
from hyperfuse_core.proofs.parts import Shift, Weights
from tests.oracle import connected_parts

BLOCK, BLOCKS = 5, 3
COUNT = BLOCK * BLOCKS
MEALS = [("tea", "milk", "jam"), ("tea", "milk", "honey"), ("bun", "butter", "jam")]


def scattered(rng, sizes):
    """Rows in several blocks of vertices, so in many components, with some rows repeated."""
    rows = []
    for start in range(0, COUNT, BLOCK):
        block = range(start, start + BLOCK)
        rows += [rng.choices(block, k=rng.choice(sizes)) for _ in range(rng.randint(1, 7))]
    rows += [row[::-1] for row in rng.choices(rows, k=3)]
    rng.shuffle(rows)
    return rows


def rank(rows, ones=False):
    return fmpz_mat([[*map(row.count, range(COUNT)), int(ones)] for row in rows]).rank() if rows else 0


@pytest.mark.parametrize("seed", range(40))
def test_any_target_gets_the_proof_that_its_rank_calls_for(seed):
    rng = Random(seed)
    rows = scattered(rng, [1, 2, 3, 3, 4] if seed % 2 else [3])
    ragged, matrix = Ragged.from_lists(rows), [[*map(row.count, range(COUNT))] for row in rows]
    for kind in range(8):
        target = Counter()
        for row in rng.sample(rows, kind % 4):
            weight = rng.choice([1, 1, -2, 2**61 - 1, 10**30])
            for vertex in row:
                target[vertex] += weight
        target.update(rng.choices(range(COUNT), k=kind // 4 * 2))
        found = prove(ragged, COUNT, target)
        determined = fmpz_mat([*matrix, [target[at] for at in range(COUNT)]]).rank() == rank(rows)
        assert isinstance(found, Weights) == determined and holds(ragged, target, found)
        if determined:
            totals = [
                sum(each * matrix[row][at] for row, each in found.weights.items()) for at in range(COUNT)
            ]
            assert found.multiple > 0 and totals == [found.multiple * target[at] for at in range(COUNT)]
        else:
            assert not any(sum(found.values.get(vertex, 0) for vertex in row) for row in rows)
            assert sum(found.values.get(vertex, 0) * amount for vertex, amount in target.items())


def test_a_shift_moves_the_small_side_of_a_panel():
    # Workers 0 to 199 move among the firms 300 to 309. Worker 200 is alone at firm 310. Years are 400, 401.
    rng = Random(0)
    rows = [[worker, rng.randrange(300, 310), year] for worker in range(200) for year in (400, 401)]
    for order in (1, -1):
        ragged = Ragged.from_lists([*rows, [200, 310, 400], [200, 310, 401]][::order])
        for target in ({200: 1, 300: 1, 400: 1}, {0: 1, 310: 1, 401: 1}):
            assert prove(ragged, 402, target).values.keys() == {200, 310}


def test_a_row_of_the_data_is_its_own_proof():
    rows = random_rows(300, 4, seed=0)
    for row in (0, 100, 399):
        assert prove(Ragged.of(rows), 300, Counter(rows[row].tolist())).weights == {row: 1}


@pytest.mark.parametrize(
    "found",
    [Weights(0, {}), Weights(1, {1: 1}), Weights(1, {-2: 1}), Weights(2, {0: 1}), Shift({}), Shift({0: 1})],
)
def test_wrong_numbers_do_not_hold(found):
    assert not holds(Ragged.from_lists([[0, 1], [1, 2]]), {0: 1, 1: 1}, found)


@pytest.mark.parametrize("sizes", ["apart", "together"])
@pytest.mark.parametrize("seed", range(20))
def test_essential_and_implied_hyperedges_agree_with_ranks(seed, sizes):
    rng = Random(seed)
    edges = scattered(rng, [3, 3, 3, 4])
    parts = connected_parts(list(map(list, {tuple(sorted(edge)) for edge in edges})), sizes == "together")
    essential = [
        edge
        for part in parts
        for edge in part
        if rank([e for e in part if e != edge], True) < rank(part, True)
    ]
    found = essential_edges(edges, sizes=sizes)
    assert sorted(sorted(edge.members) for edge in found) == sorted(essential)
    for edge in found:
        assert [edge.id, *edge.repeats] == [
            at for at, e in enumerate(edges) if sorted(e) == sorted(edge.members)
        ]

    for _ in range(8):
        start = rng.randrange(0, COUNT, BLOCK)
        members = rng.choices(
            range(start, min(start + rng.choice([BLOCK] * 4 + [7]), COUNT)), k=rng.choice([3, 4])
        )
        implied = any(
            (sizes == "together" or len(part[0]) == len(members))
            and rank([*part, members], True) == rank(part, True)
            for part in parts
        )
        proof = explain_edge(edges, members, sizes=sizes)
        written = json.loads(json.dumps(proof.to_dict()))
        assert proof.implied == written["implied"] == implied
        assert check_proof(edges, members, written, sizes=sizes) and len(str(proof).splitlines()) <= 20
        assert not check_proof(edges, members, replace(proof, implied=not implied), sizes=sizes)


@pytest.mark.parametrize("sizes", ["apart", "together"])
@pytest.mark.parametrize("seed", range(10))
def test_a_fusion_is_lost_with_any_hyperedge_that_is_marked(seed, sizes):
    edges = scattered(Random(seed), [3, 3, 3, 4])
    essential = {id_ for edge in essential_edges(edges, sizes=sizes) for id_ in (edge.id, *edge.repeats)}
    for frame in hyperfuse.frames(edges, sizes=sizes):
        for x, y, *_ in (members for members in frame.classes if len(members) > 1):
            proof = hyperfuse.explain(edges, x, y, edge_size=frame.edge_size, sizes=sizes)
            assert proof.essential == [edge.id for edge in proof.edges if edge.id in essential]
            for id_ in proof.essential:
                rest = [edge for edge in edges if sorted(edge) != sorted(edges[id_])]
                after = hyperfuse.frames(rest, sizes=sizes)
                classes = [
                    set(each) for part in after if part.edge_size == frame.edge_size for each in part.classes
                ]
                assert not any({x, y} <= members for members in classes)


def test_a_fusion_that_is_shown_twice_rests_on_nothing():
    twice = [("a", "b", "x"), ("a", "b", "y"), ("c", "d", "x"), ("c", "d", "y")]
    assert hyperfuse.explain(twice, "x", "y").to_dict()["essential"] == []
    assert hyperfuse.explain(twice[:3], "x", "y").to_dict()["essential"] == [0, 1]


def test_a_short_proof_needs_no_budget_but_its_mark_does():
    rows = [*random_rows(600, 4, seed=2).tolist(), [0, 1, -1], [0, 1, -2]]
    proof = hyperfuse.explain(rows, -1, -2, memory_budget=100)
    assert (proof.fused, proof.probable, proof.essential) == (True, False, None)
    with pytest.raises(TooLargeError, match="memory budget"):
        essential_edges(rows, memory_budget=100)


def test_a_signal_comes_with_the_hyperedges_that_it_touches():
    written = hyperfuse.explain(hyperfuse.fan(80), 70, 71).to_dict()
    assert (written["touchedCount"], len(written["touched"])) == (80, 50)
    assert {70, 71} & set(written["touched"][0]["members"])
    for edge in written["touched"]:
        assert sum(int(written["signal"].get(str(each), 0)) for each in edge["members"]) == int(
            written["total"]
        )


def test_what_would_join_components_is_not_implied_though_their_rows_determine_it():
    edges = [tuple("xxx"), tuple("yyy")]
    proof = explain_edge(edges, list("xxy"))
    assert not proof.implied and "different components" in proof.reason
    cited = [{"id": at, "members": edges[at], "weight": str(2 - at)} for at in (0, 1)]
    assert not check_proof(
        edges, list("xxy"), {"implied": True, "edgeSize": 3, "multiple": "3", "edges": cited}
    )


def test_a_proof_of_one_hyperedge_is_no_proof_of_another():
    yes, no = ["bun", "butter", "honey"], ["bun", "milk", "honey"]
    assert not check_proof(MEALS, no, explain_edge(MEALS, yes).to_dict())
    assert not check_proof(MEALS, yes, explain_edge(MEALS, no).to_dict())
    assert not check_proof(MEALS, yes, {"implied": False, "edgeSize": 4, "signal": {"bun": "1"}})
    assert not check_proof(MEALS, ["jam", "honey"], hyperfuse.explain(MEALS, "jam", "honey"))


def test_new_vertices_other_sizes_and_bad_questions():
    assert "Did you mean 'milk'" in explain_edge(MEALS, ["tea", "mylk", "jam"]).reason
    assert "no hyperedge of that size" in explain_edge(MEALS, ["tea", "milk"]).reason
    assert [edge.id for edge in essential_edges([*MEALS, ("tea", "bun")], edge_size=2)] == [3]
    twins = Annotations({at: {"attrs": {"name": "Drink"}} for at in (0, 1)})
    for members, options, words in [
        (["tea"], {}, "2 members or more"),
        ("tea", {}, "list of ids"),
        (["tea", "milk", "jam"], {"edge_size": 4}, "leave out edge_size"),
        (["Drink", "bun", "jam"], {}, "2 vertices are named"),
    ]:
        with pytest.raises(InputError, match=words):
            explain_edge(replace(Hypergraph.from_edges(MEALS), annotations=twins), members, **options)
