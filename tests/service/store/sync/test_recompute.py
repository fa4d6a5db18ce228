import pytest

import hyperfuse
from hyperfuse.store.store import engine_of
from hyperfuse.store.sync import history, solver
from hyperfuse_core import progress
from hyperfuse_core.paper.generators import random_rows
from tests.service.store.support import (
    FAN,
    add_edge,
    assert_current,
    assert_whole,
    cypher,
    delete_edge,
    everything,
    keys_of,
    labels,
    value,
)

TRIANGLE = ("p", "q", "r")


def test_with_no_change_nothing_is_solved_or_written(store):
    store.load("h", [*FAN, TRIANGLE])
    run = store.recompute("h")
    assert (run.frames_computed, run.frames_unchanged, run.writes) == (0, 2, 0)


def test_only_the_changed_component_is_solved_and_little_is_written(store):
    store.load("h", [*FAN, TRIANGLE])
    add_edge(store, "duplicate", "wvu")
    run = store.recompute("h")
    assert (run.frames_computed, run.frames_unchanged, run.writes) == (1, 1, 4)
    add_edge(store, "folds", "uvz")
    assert store.recompute("h").writes == 10
    assert_current(store, [*FAN, TRIANGLE, tuple("wvu"), tuple("uvz")])


def test_a_dry_run_reports_the_same_and_writes_nothing(store):
    store.load("h", FAN)
    add_edge(store, "new", TRIANGLE)
    before, token = everything(store), engine_of(store).database.change_token()
    planned = store.recompute("h", dry_run=True)
    assert (everything(store), engine_of(store).database.change_token()) == (before, token)
    assert planned.dry_run and planned.writes == store.recompute("h").writes > 0


def test_a_hypergraph_only_ever_written_in_cypher(store):
    for at, edge in enumerate([*FAN, ("u", "u", "y")]):
        add_edge(store, at, edge)
    assert [(info.name, info.state) for info in store.hypergraphs()] == [("h", "updating")]
    store.recompute("h")
    assert_current(store, [*FAN, ("u", "u", "y")])


def test_the_largest_part_keeps_its_key_and_users_properties(store):
    large, small = (
        [("a", "b", f"large{at}") for at in range(3)],
        [("c", "d", f"small{at}") for at in range(2)],
    )
    store.load("h", [*small, *large])
    kept, lost = keys_of(store, "large0"), keys_of(store, "small0")
    cypher(store, "MATCH (n) WHERE n.key IN $keys SET n.note = 'mine'", keys=kept)
    add_edge(store, "bridge", ("a", "b", "small0"))
    store.recompute("h")
    assert keys_of(store, "small0") == kept
    delete_edge(store, "bridge")
    store.recompute("h")
    assert keys_of(store, "large0") == kept and not set(keys_of(store, "small0")) & {*kept, *lost}
    assert value(store, "MATCH (n {note: 'mine'}) RETURN count(n)") == 2
    assert_current(store, [*small, *large])


def test_a_new_min_size_is_remembered(store):
    edges = [*FAN, ("u", "z")]
    store.load("h", edges)
    store.recompute("h", min_size=2)
    assert store.recompute("h").writes == 0
    assert_current(store, edges, min_size=2)


@pytest.mark.parametrize(
    "damage",
    [
        "MATCH (n:FusionClass {size: 2}) WITH n LIMIT 1 DETACH DELETE n",
        "MATCH (n:Frame) DETACH DELETE n",
        "MATCH (n:FrameEdge) DETACH DELETE n",
        "MATCH (n:Hypergraph) DETACH DELETE n",
        "MATCH (n:Hypergraph) SET n.classCount = 'many'",
        "MATCH (n:Frame) SET n.signalDimension = 9",
        "MATCH (n:Frame) SET n.stable = 0, n.state = 'updating' REMOVE n.fingerprint",
        "MATCH (n:FusionClass) SET n.size = 7, n.edgeSize = [3]",
        "MATCH (n:FrameEdge) SET n.weight = 1",
        "MATCH ()-[r:FRAME_MEMBER_OF]->() SET r.count = 'two'",
        "MATCH ()-[r:HAS_FRAME|IN_FRAME]->() DELETE r",
        "MATCH (a)-[:MAPS_TO]->(b) CREATE (a)-[:MAPS_TO]->(b)",
        "MATCH (v {id: 'v'})-[r:FUSED_INTO]->(), (c {size: 1}) DELETE r CREATE (v)-[:FUSED_INTO]->(c)",
        "CREATE (:FusionClass {hypergraph: 'h', key: 'c-0000000000000000'})",
        "MATCH (n:FusionClass {size: 1}) REMOVE n.key",
        "MATCH (n:FrameEdge) SET n.key = 17",
        "MATCH (n:FusionClass {size: 1}) REMOVE n.hypergraph",
        "MATCH (n:Frame) SET n.hypergraph = 'nowhere'",
        "MATCH (c:FusionClass {size: 1}) CREATE (:Vertex)-[:FUSED_INTO]->(c)",
    ],
)
def test_verify_finds_damage_and_recompute_repairs_it(store, damage):
    store.load("h", FAN)
    assert store.verify("h").ok
    cypher(store, damage)
    before = everything(store)
    verdict = store.verify("h")
    assert not verdict.ok and verdict.differences and everything(store) == before
    store.recompute("h")
    assert store.verify("h").ok
    assert_current(store, FAN)
    assert value(store, "MATCH (n:Frame|FusionClass|FrameEdge|HyperfuseDiscarded) RETURN count(n)") == 5


@pytest.mark.parametrize("kind", ["Frame", "FusionClass", "FrameEdge"])
def test_drop_removes_a_derived_node_whose_key_was_altered(store, kind):
    store.load("h", FAN)
    cypher(store, f"MATCH (n:{kind}) WITH n LIMIT 1 SET n.key = 17")
    store.drop("h")
    assert not labels(store)


MEMBERSHIP = "MATCH (v:Vertex {hypergraph: 'h', id: 'y'})-[m:MEMBER_OF]->(e {hypergraph: 'h'}) "
ACROSS = "MATCH (v:Vertex {{hypergraph: '{}', id: 'y'}}), (e:Hyperedge {{hypergraph: '{}', id: 0}}) "
UNCROSS = "MATCH (v)-[m:MEMBER_OF]->(e) WHERE v.hypergraph <> e.hypergraph DELETE m"


@pytest.mark.parametrize(
    ("harm", "named", "mend"),
    [
        *(
            (
                f"{MEMBERSHIP} SET m.count = {count}",
                "Vertex 'y' in Hyperedge 2",
                f"{MEMBERSHIP} REMOVE m.count",
            )
            for count in ("0", "-1", "1.5", "'2'", "true", "[1]", "1000000000000")
        ),
        (
            "CREATE (:Vertex {hypergraph: 'h', tag: 'mine'})",
            "'tag': 'mine'.* no id",
            "MATCH (n {tag: 'mine'}) DELETE n",
        ),
        ("CREATE (:Hyperedge {hypergraph: 'h', id: 0.5})", "the id 0.5", "MATCH (n {id: 0.5}) DELETE n"),
        (f"{MEMBERSHIP} SET v.id = ['y']", r"the id \['y'\]", "MATCH (v {id: ['y']}) SET v.id = 'y'"),
        (ACROSS.format("h", "g") + "CREATE (v)-[:MEMBER_OF]->(e)", "'y' of hypergraph 'h'", UNCROSS),
        (ACROSS.format("g", "h") + "CREATE (v)-[:MEMBER_OF]->(e)", "'y' of hypergraph 'g'", UNCROSS),
    ],
)
def test_bad_data_fails_by_name_keeps_the_frames_and_clears(store, harm, named, mend):
    store.load("g", FAN, recompute=False)
    store.load("h", FAN)
    frames = store.query("MATCH (n:Frame|FusionClass|FrameEdge) RETURN n ORDER BY n.key")
    cypher(store, harm)
    with pytest.raises(hyperfuse.HyperfuseError, match=named):
        store.recompute("h")
    assert store.info("h").state == store.runs("h")[0].state == "failed" and not store.verify("h").ok
    assert store.query("MATCH (n:Frame|FusionClass|FrameEdge) RETURN n ORDER BY n.key") == frames
    cypher(store, mend)
    assert store.recompute("h").writes == 0
    assert (store.info("h").state, store.info("h").error) == ("current", None)


def test_a_component_moved_to_another_hypergraph_leaves_nothing_behind(store):
    store.load("h", [*FAN, TRIANGLE])
    cypher(store, "MATCH (n:Vertex|Hyperedge) WHERE n.id IN ['p', 'q', 'r', 3] SET n.hypergraph = 'g'")
    for name, edges in ("g", [TRIANGLE]), ("h", FAN):
        store.recompute(name)
        assert_current(store, edges, name)
    assert value(store, "MATCH ()-[r:FUSED_INTO]->() RETURN count(r)") == 8


def test_a_refused_component_is_stored_as_failed_beside_the_others(store, driver):
    edges = [*random_rows(300, 2.9, seed=1).tolist(), *FAN]
    with hyperfuse.connect(driver, memory_budget=5000) as tight:
        assert tight.load("h", edges).run.frames_failed == 1
        assert tight.show("h") == hyperfuse.frames(edges, memory_budget=5000).to_dict()
        assert tight.recompute("h").writes == 0
    assert "memory budget" in value(store, "MATCH (f:Frame {state: 'failed'}) RETURN f.error")
    assert store.info("h").state == "failed"
    assert store.recompute("h").frames_computed == 1
    assert_current(store, edges)


def test_a_frame_is_never_current_and_broken_during_a_batched_write(store, tiny_batches):
    edges = [(f"a{at}", f"a{at + 1}", f"b{at}") for at in range(8)]
    store.load("h", [*edges, TRIANGLE])
    for at in range(8):
        add_edge(store, f"fold{at}", edge := (f"a{at}", f"a{at + 1}", "b0"))
        edges.append(edge)
    states = set()

    def look(task, done, total):
        if task == "Writing frames":
            assert_whole(store)
            states.add(
                tuple(row["s"] for row in store.query("MATCH (f:Frame) RETURN f.state AS s ORDER BY s"))
            )

    with progress.listening(look):
        store.recompute("h")
    assert ("current", "updating") in states
    assert_current(store, [*edges, TRIANGLE])


def test_a_small_difference_is_all_or_nothing(store):
    store.load("h", FAN)
    add_edge(store, "collapses", "uvx")
    before = everything(store)

    def interrupt(task, done, total):
        if task == "Writing frames" and done == total:
            raise KeyboardInterrupt

    with progress.listening(interrupt), pytest.raises(KeyboardInterrupt):
        store.recompute("h")
    assert everything(store) == before


def test_the_history_is_bounded(store, monkeypatch):
    monkeypatch.setattr(history, "KEPT_RUNS", 3)
    store.load("h", FAN)
    last = [store.recompute("h") for _ in range(4)][::-1]
    assert store.runs("h") == last[:3]
    store.drop("h")
    assert labels(store) == set()


def test_switching_to_sizes_together_is_a_recompute_that_keeps_keys(store):
    edges = [*FAN, ("u", "v", "z", "t"), ("u", "v", "z", "s")]
    store.load("h", edges)
    kept = value(store, "MATCH (:Vertex {id: 'x'})-[:FUSED_INTO]->(c) RETURN c.key")
    for sizes in "together", "apart":
        assert store.recompute("h", sizes=sizes).changes == []
        frames = hyperfuse.frames(edges, sizes=sizes)
        assert store.show("h") == frames.to_dict() and store.verify("h").ok
        assert value(store, "MATCH (f:Frame) RETURN sum(f.rank)") == store.info("h").rank == frames.rank
        assert (store.recompute("h").frames_computed, keys_of(store, "x")[0]) == (0, kept)


def test_a_result_from_an_unlucky_prime_is_found_by_verify_and_mended_from_scratch(store, monkeypatch):
    def unlucky(layers, fusions, *_):
        fusions[0].leaders[:], fusions[0].nullities[:] = 0, 0

    with monkeypatch.context() as patch:
        patch.setattr(solver, "fuse", unlucky)
        store.load("h", FAN)
    assert store.recompute("h").writes == 0
    assert not store.verify("h").ok
    assert store.recompute("h", from_scratch=True).frames_computed == 1
    assert store.verify("h").ok
    assert_current(store, FAN)
