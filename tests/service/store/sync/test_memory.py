"""Following edits in the memory alone, which needs no database. Each step must equal a fresh solve."""

import random
from collections import Counter
from contextlib import nullcontext
from dataclasses import replace
from datetime import UTC, datetime
from itertools import count

import pytest

from hyperfuse.store.db.model import FRAME, HOLDERS, HYPEREDGE, VERTEX
from hyperfuse.store.snapshot.tables import Links, NodeTable
from hyperfuse.store.sync import solver
from hyperfuse.store.sync.edits import Found, apply_edits
from hyperfuse.store.sync.memory import Memory
from hyperfuse.store.sync.plan.totals import hypergraph_properties
from hyperfuse.store.sync.region import Region
from hyperfuse.store.sync.rules import plan_by_rules
from hyperfuse.store.sync.update import Framing, plan_update
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.kernel import row_space
from hyperfuse_core.paper.generators import random_rows


def told(update):
    """What an update says of classes, apart from keys and from which vertices it names."""
    changes, count = update.changes(datetime.now(UTC))
    return count, sorted((each.kind, each.edge_size, sorted(each.sizes)) for each in changes)


class Followed:
    """A hypergraph whose nodes have their ids as element ids."""

    def __init__(self, edges, sizes="apart", min_size=3, budget=10**9):
        self.edges, self.ids = dict(enumerate(map(list, edges))), count(10**6)
        self.framing, self.solver = Framing(min_size, sizes), solver.Solver(budget, nullcontext)
        self.vertices = {vertex for edge in edges for vertex in edge}
        self.memory = Memory(self.afresh())

    def afresh(self):
        hypergraph = Hypergraph.from_edges(self.edges, self.vertices)
        ids = {VERTEX: hypergraph.vertex_ids, HYPEREDGE: hypergraph.edge_ids}
        stored = {
            kind: NodeTable(len(keys), Links.joined([]), {name: [] for name in kind.properties}, keys)
            for kind in HOLDERS
            for keys in [ids.get(kind, [])]
        }
        region = Region(
            hypergraph, ids, stored, Counter(vertices=len(ids[VERTEX]), hyperedges=len(self.edges))
        )
        return plan_update("h", region, self.framing, self.solver, False)

    def add(self, members):
        self.edges[id_ := next(self.ids)] = list(members)
        new = {vertex: Found(vertex, (), []) for vertex in set(members) - self.vertices}
        self.vertices.update(members)
        apply_edits(self.memory, {VERTEX: new, HYPEREDGE: {id_: Found(id_, (), list(members))}})
        return id_

    def remove(self, id_):
        del self.edges[id_]
        apply_edits(self.memory, {VERTEX: {}, HYPEREDGE: {id_: None}})

    def plan(self):
        update = plan_by_rules("h", self.memory, self.solver.memory_budget)
        return update or plan_update("h", self.memory.region(), self.framing, self.solver, True)

    def follow(self):
        """Return the update, having checked that a solve of every frame then finds nothing to change."""
        memory = self.memory
        solved = told(plan_update("h", memory.region(), self.framing, self.solver, True))
        update = self.plan()
        assert told(update) == solved
        memory.commit(update)
        memory.broken.update(frame for frame in memory.nodes[FRAME].frames if frame >= 0)
        again = plan_update("h", memory.region(), self.framing, replace(self.solver, reuse=False), True)
        memory.broken.clear()
        assert not again.difference.row_count, [each.updated for each in again.difference.writes.values()]
        fresh = self.afresh()
        found, wanted = (each.reframed.wanted[FRAME].properties["fingerprint"] for each in (again, fresh))
        assert sorted(found) == sorted(wanted)
        totals, right = (hypergraph_properties(each.tally) | {"error": None} for each in (update, fresh))
        assert totals == right
        return update


@pytest.mark.parametrize(("sizes", "min_size"), [("apart", 3), ("together", 2)])
@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.soak) for seed in range(1, 20))])
def test_any_edits_end_equal_to_a_fresh_solve(sizes, min_size, seed):
    rng, ways = random.Random(seed), Counter()

    def members(vertex_count, edges):
        edge = rng.choices(range(vertex_count), k=rng.choice([2, 3, 3, 3, 3, 4]))
        if edges and rng.random() < 0.7:
            edge = list(rng.choice(edges))
            for at in rng.sample(range(len(edge)), rng.choice([0, 1, 1, 2])):
                edge[at] = rng.choice([rng.randrange(vertex_count), f"new{rng.randrange(200)}", edge[0]])
        return edge

    for vertex_count, edge_count in (5, 20), (14, 10), (30, 15):
        followed = Followed([members(vertex_count, []) for _ in range(edge_count)], sizes, min_size)
        for _ in range(15):
            for _ in range(rng.choice([1, 1, 1, 4])):
                if followed.edges and rng.random() < 0.25:
                    followed.remove(rng.choice(list(followed.edges)))
                else:
                    followed.add(members(vertex_count, list(followed.edges.values())))
                if rng.random() < 0.2:  # as after a write that failed
                    followed.plan()
                    followed.memory.roll_back()
            ways[followed.follow().reframed is None] += 1
    assert min(ways[True], ways[False]) >= 2


@pytest.mark.parametrize("sizes", ["apart", "together"])
@pytest.mark.parametrize(
    ("added", "classes", "changes"),
    [
        pytest.param("abc", 9, [], id="a repeat"),
        pytest.param("beh", 9, [], id="the third column, which is implied"),
        pytest.param("bej", 8, ["merged"], id="a merge"),
        pytest.param("abx", 9, ["joined"], id="a new member"),
        pytest.param("aex", 10, [], id="a new class"),
        pytest.param("axx", 10, [], id="twice a new vertex"),
        pytest.param("axy", 11, [], id="two new vertices"),
    ],
)
def test_an_added_hyperedge_is_decided_by_the_rules(sizes, added, classes, changes):
    followed = Followed(
        ["abc", "deg", "fhi", "adf", "cgi", "fhj"], sizes
    )  # the rows of a grid, and two columns
    followed.add("abk")  # which takes a solve and leaves a signal
    followed.follow()
    followed.add(added)
    update = followed.follow()
    assert update.reframed is None and update.tally["classCount"] == classes
    assert [change.kind for change in update.changes(datetime.now(UTC))[0]] == changes


def test_a_hyperedge_that_adds_no_rank_but_joins_two_frames_fuses_them_and_is_needed():
    followed = Followed(["xxx", "yyy"])
    bridge = followed.add("xxy")
    assert followed.follow().tally["classCount"] == 1
    followed.remove(bridge)
    assert followed.follow().tally["frames"] == 2


def test_most_removals_from_a_dense_hypergraph_take_no_solve():
    followed = Followed([(a, f"r{b}", c) for a in range(8) for b in range(4) for c in range(8)])
    solved = 0
    for edge in random.Random(1).sample(range(256), 30):
        followed.remove(edge)
        solved += followed.follow().reframed is not None
    assert solved < 10


def test_an_added_hyperedge_costs_a_solve_of_the_frame_and_its_signal_decides_the_next(monkeypatch):
    followed, solved, solve = Followed([("a", "b", at) for at in range(100)]), [], row_space.RowSpace
    monkeypatch.setattr(row_space, "RowSpace", lambda rows, *rest: solved.append(rows) or solve(rows, *rest))
    for members, class_count in (["a", "a", 7], 2), (["b", "b", "x"], 2), (["x", "x", "y"], 3):
        followed.add(members)
        update = followed.follow()
        assert update.reframed is None and update.tally["classCount"] == class_count
    assert [rows.row_count for rows in solved] == [2]


def test_many_hyperedges_that_would_each_take_a_solve_are_solved_at_once():
    followed = Followed(["abc"])
    for at in range(40):
        followed.add([at] * 3)
    assert followed.follow().reframed


@pytest.mark.parametrize(
    ("added", "class_count"),
    [
        pytest.param([(0, 0, 0)], 1, id="all classes merge"),
        pytest.param([(0, 0, f"new{at}") for at in range(300)], 301, id="many vertices join one"),
    ],
)
def test_what_is_kept_for_a_roll_back_grows_only_in_step_with_a_class(added, class_count):
    followed = Followed([(at, at, at + 1) for at in range(300)])  # each value is -2 times the one before
    for members in added:
        followed.add(members)
    assert followed.plan().reframed is None
    assert sum(len(value) for _, _, value in followed.memory._undo if isinstance(value, tuple)) < 20 * 300
    followed.memory.roll_back()
    assert followed.follow().tally["classCount"] == class_count


def test_a_refused_frame_follows_edits_and_is_left_alone_by_others():
    followed = Followed([*random_rows(300, 2.9, seed=1).tolist(), "abc"], budget=5000)
    [inside] = followed.memory.refused.values()
    followed.add("abd")
    assert followed.follow().reframed is None
    bridge = followed.add(["a", "b", followed.memory.nodes[VERTEX].keys[min(inside)]])
    frames = followed.follow().tally["frames"]
    followed.remove(bridge)
    assert followed.follow().tally["frames"] == frames + 1 and followed.memory.refused
