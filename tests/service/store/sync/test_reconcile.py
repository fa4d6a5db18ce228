"""A reconciler that remembers, given the nodes that each edit touched, as the journal would."""

import random
from itertools import count

import pytest

import hyperfuse
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.store import engine_of
from hyperfuse.store.sync import edits, history, solver
from hyperfuse.store.sync.check import Check, Depth
from hyperfuse.store.sync.reconcile import Reconciler
from tests.service.store.support import FAN, MOVIES, add_edge, assert_current, cypher, delete_edge, value

ROOM = 10**8
LOADED = {
    "V": "Vertex",
    "E": "Hyperedge",
    "IN": "MEMBER_OF",
    "v": "id",
    "e": "id",
    "own": "hypergraph: 'h', ",
}
ATTACHED = {"V": "Person", "E": "Movie", "IN": "ACTED_IN", "v": "name", "e": "title", "own": ""}
VERTEX, EDGE = "MATCH (v:{V} {{{own}{v}: $v}}) ", "MATCH (e:{E} {{{own}{e}: $e}}) "
ADD = """CREATE (n:{E} {{{own}{e}: $new}}) WITH n UNWIND $members AS id
MERGE (x:{V} {{{own}{v}: id}}) CREATE (x)-[:{IN}]->(n)"""
EDITS = [
    *[ADD] * 8,
    *[EDGE + "DETACH DELETE e"] * 4,
    VERTEX + "DETACH DELETE v",
    VERTEX + "SET v.{v} = $new",
    EDGE + "SET e.{e} = $new",
    VERTEX + EDGE + "CREATE (v)-[:{IN}]->(e)",
    EDGE + "MATCH ()-[m:{IN}]->(e) WITH m LIMIT 1 DELETE m",
    EDGE + "MATCH (e)-[link:MAPS_TO]->() DELETE link",
    VERTEX + "MATCH (v)-[link:FUSED_INTO]->() DELETE link",
]
NODES = """MATCH (n:Vertex|Hyperedge|Person|Movie) RETURN elementId(n) AS ref, [properties(n),
  COLLECT { MATCH (n)-[r]-(far) RETURN [elementId(r), elementId(far)] ORDER BY elementId(r) }] AS all"""
CLASSES = """MATCH (c:FusionClass) RETURN c.key AS key, c.changedAt AS at,
  COLLECT { MATCH (v)-[:FUSED_INTO]->(c) RETURN coalesce(v.id, v.name) AS id ORDER BY id } AS members"""


class Following:
    def __init__(self, store):
        engine = engine_of(store)
        self.store, self.reconciler = store, Reconciler(engine.database, "h", engine.solver)
        self.reconcile(Check(Depth.EVERYTHING))
        self.reconciler.reads.clear()

    def nodes(self):
        return {row["ref"]: row["all"] for row in self.store.query(NODES)}

    def check(self):
        before, now = self._nodes, self.nodes()
        touched = {ref for ref in before | now if before.get(ref) != now.get(ref)}
        return Check(refs=touched & now.keys(), other_refs=touched - now.keys())

    def reconcile(self, check=None):
        run = self.reconciler.reconcile(check or self.check(), room=ROOM)
        self._nodes = self.nodes()
        return run


def classes(store):
    return {row["key"]: (row["members"], row["at"]) for row in store.query(CLASSES)}


@pytest.mark.parametrize(
    ("names", "sizes", "seed"),
    [
        (LOADED, "apart", 1),
        (ATTACHED, "together", 2),
        *(
            pytest.param(names, sizes, 3, marks=pytest.mark.soak)
            for names in (LOADED, ATTACHED)
            for sizes in ("apart", "together")
        ),
    ],
)
def test_any_edits_end_equal_to_a_fresh_solve_and_date_just_the_changed_classes(store, names, sizes, seed):
    rng, ids = random.Random(seed), count(100)

    def edit(text, edges):
        members = list(rng.choice(list(edges.values())) or [0, 1, 2])
        for at in rng.sample(range(len(members)), min(len(members), rng.choice([0, 1, 1, 2]))):
            members[at] = rng.choice([rng.randrange(12), rng.randrange(12), f"new{next(ids)}"])
        given = {"v": rng.choice(members), "e": rng.choice(list(edges)), "new": next(ids), "members": members}
        cypher(store, text.format(**names), **given)

    for size in [3] * 9 + [4, 2]:
        edit(ADD, {0: rng.choices(range(12), k=size)})
    store.attach("h", **MOVIES, sizes=sizes) if names is ATTACHED else store.recompute("h", sizes=sizes)
    following, waiting = Following(store), rng.sample(EDITS * 2, 2 * len(EDITS))
    while waiting:
        before, edges = classes(store), dict(store.read("h").edges())
        for _ in range(min(len(waiting), rng.choice([1, 1, 3]))):
            edit(waiting.pop(), edges)
        run = following.reconcile()
        assert store.verify("h").differences == []
        for key, (members, at) in classes(store).items():
            assert (at >= run.started_at) == (members != before.get(key, [None])[0])
    assert store.show("h") == hyperfuse.frames(store.read("h"), sizes=sizes).to_dict()
    assert not following.reconciler.reads


def test_a_small_edit_solves_no_component_and_takes_one_transaction_that_writes(store, monkeypatch, request):
    store.load("h", FAN)
    following = Following(store)
    add_edge(store, "new", "uvz")
    check, sessions = following.check(), request.getfixturevalue("sessions")
    monkeypatch.setattr(solver, "fuse", None)
    run = following.reconciler.reconcile(check, room=ROOM)
    assert sessions == [False, False, True]
    assert [(change.kind, change.vertices) for change in run.changes] == [("joined", [["z"]])]
    assert store.runs("h")[0] == run and [each.sequence for each in store.runs("h")] == [2, 1]
    assert_current(store, [*FAN, tuple("uvz")])


@pytest.mark.parametrize("removed", [None, 2], ids=["by the rules", "by a solve"])
def test_a_held_lease_or_a_failed_write_keeps_the_memory(store, driver, monkeypatch, removed):
    store.load("h", FAN)
    following = Following(store)
    add_edge(store, "new", "uvx")
    cypher(store, "MATCH (e:Hyperedge {id: $id}) DETACH DELETE e", id=removed)
    with Lease(Database(driver), "h").held(0), pytest.raises(hyperfuse.BusyError):
        following.reconcile()

    def unavailable(*_):
        raise hyperfuse.UnavailableError("Down for now.")

    with monkeypatch.context() as patch, pytest.raises(hyperfuse.UnavailableError):
        patch.setattr(history, "add_run", unavailable)
        following.reconcile()
    add_edge(store, "newer", "uwt")
    following.reconcile()
    assert store.verify("h").ok and not following.reconciler.reads


def test_an_edit_through_the_store_is_followed_like_any_other(store):
    store.load("h", FAN)
    following = Following(store)
    store.load("h", {"new": list("uvz")}, append=True, recompute=False)
    following.reconcile()
    assert store.info("h").state == "current" and store.verify("h").ok and not following.reconciler.reads


def test_the_hyperedges_of_a_deleted_vertex_are_read_even_if_they_were_not_named(store):
    store.load("h", [*FAN, tuple("uvyz")])
    following = Following(store)
    ref = value(store, "MATCH (v:Vertex {id: 'y'}) RETURN elementId(v)")
    cypher(store, "MATCH (v:Vertex {id: 'y'}) DETACH DELETE v")
    [left] = [
        change
        for change in following.reconcile(Check(other_refs={ref})).changes
        if change.edge_size == 3 and change.kind == "left"
    ]
    assert left.vertices == [["y"]] and store.verify("h").ok and not following.reconciler.reads


def test_parallel_memberships_of_a_node_that_becomes_a_vertex_hide_none_of_its_hyperedges(store, monkeypatch):
    for title in "xy":
        cypher(store, ADD.format(**ATTACHED), new=title, members=list("abc"))
    cypher(store, "CREATE (:Extra {name: 'd'})")
    cypher(store, "MATCH (v:Extra), (e:Movie) UNWIND range(1, 5) AS copy CREATE (v)-[:ACTED_IN]->(e)")
    store.attach("h", **MOVIES)
    following = Following(store)
    cypher(store, "MATCH (v:Extra) SET v:Person")
    monkeypatch.setattr(edits, "MOST_TOUCHED", 4)
    following.reconcile()
    assert store.verify("h").ok


@pytest.mark.parametrize(
    "harm",
    [
        "MATCH ({id: 'y'})-[m:MEMBER_OF]->() SET m.count = 1.5",
        "MATCH (v {id: 'y'}) REMOVE v.id",
        "MATCH (e:Hyperedge {id: 0}) CREATE (:Vertex {hypergraph: 'g', id: 1})-[:MEMBER_OF]->(e)",
    ],
)
def test_bad_data_in_an_edit_fails_the_run(store, harm):
    store.load("h", FAN)
    following = Following(store)
    cypher(store, harm)
    assert following.reconcile(Check(refs=set(following.nodes()))).state == store.info("h").state == "failed"


def test_comparing_all_memberships_finds_what_no_one_named(store):
    store.load("h", FAN)
    following = Following(store)
    add_edge(store, "new", "tvz")
    delete_edge(store, 1)
    cypher(store, "MATCH (v:Vertex {id: 'y'}) SET v.id = 'a'")
    following.reconcile(Check(Depth.MEMBERSHIPS))
    assert store.verify("h").ok and not following.reconcile(Check(Depth.MEMBERSHIPS)).sequence
    assert following.reconciler.reads == {Depth.MEMBERSHIPS: 2}


def test_a_recorded_failure_is_said_once_and_cleared_by_the_next_run(store):
    store.load("h", FAN)
    following = Following(store)
    for _ in range(2):
        following.reconciler.record_failure("It keeps timing out.", patience=0)
    assert store.info("h").error == "It keeps timing out."
    following.reconcile()
    assert [run.state for run in store.runs("h")] == ["current", "failed", "current"]


def test_runs_go_on_counting_after_the_hypergraph_node_was_deleted(store):
    store.load("h", FAN)
    cypher(store, "MATCH (h:Hypergraph) DETACH DELETE h")
    assert store.recompute("h").sequence == 2
