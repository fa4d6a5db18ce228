"""Random edits of every sort, near the point of collapse. After each, the graph must equal a fresh solve."""

import random
from contextlib import suppress
from itertools import count

import pytest

import hyperfuse
from hyperfuse.store.store import engine_of
from hyperfuse.store.sync.check import Depth
from hyperfuse.store.waiting import await_service
from tests.service.processes import eventually
from tests.service.store.support import MOVIES

LOADED = {
    "V": "Vertex",
    "E": "Hyperedge",
    "IN": "MEMBER_OF",
    "vid": "id",
    "eid": "id",
    "own": "hypergraph: 'h', ",
}
ATTACHED = {"V": "Person", "E": "Movie", "IN": "ACTED_IN", "vid": "name", "eid": "title", "own": ""}

# `v` and `w` are two vertices, `e` and `f` two hyperedges, and `$new` an id that nothing has had.
PICKED = "MATCH (v:{V} {{{own}{vid}: $v}}), (w:{V} {{{own}{vid}: $w}}) "
PICKED += "MATCH (e:{E} {{{own}{eid}: $e}}), (f:{E} {{{own}{eid}: $f}}) "
ADD = """CREATE (n:{E} {{{own}{eid}: $new}}) WITH n UNWIND $members AS id
MERGE (x:{V} {{{own}{vid}: id}}) CREATE (x)-[:{IN}]->(n)"""
EDITS = {
    "add a hyperedge": ADD,
    "add another": ADD,
    "add a third": ADD,
    "add a lone vertex": "CREATE (:{V} {{{own}{vid}: $new}})",
    "delete a hyperedge": "DETACH DELETE e",
    "delete a vertex": "DETACH DELETE v",
    "add a member": "CREATE (v)-[:{IN}]->(e)",
    "repeat a member": "MATCH (x)-[:{IN}]->(e) WITH x, e LIMIT 1 CREATE (x)-[:{IN}]->(e)",
    "remove a member": "MATCH ()-[m:{IN}]->(e) WITH m LIMIT 1 DELETE m",
    "set a count": "MATCH ()-[m:{IN}]->(e) WITH m LIMIT 1 SET m.count = 2",
    "remove the counts": "MATCH ()-[m:{IN}]->() REMOVE m.count",
    "swap members": """MATCH (x)-[a:{IN}]->(e), (y)-[b:{IN}]->(f) WITH * LIMIT 1
        DELETE a, b CREATE (x)-[:{IN}]->(f), (y)-[:{IN}]->(e)""",
    "rename a vertex": "SET v.{vid} = $new",
    "rename a hyperedge": "SET e.{eid} = $new",
    "swap the ids of vertices": "SET v.{vid} = $new SET w.{vid} = $v SET v.{vid} = $w",
    "swap the ids of hyperedges": "SET e.{eid} = $new SET f.{eid} = $e SET e.{eid} = $f",
    "make a hyperedge again": """WITH e, [(x)-[:{IN}]->(e) | x] AS members DETACH DELETE e
        CREATE (n:{E} {{{own}{eid}: $e}}) FOREACH (x IN members | CREATE (x)-[:{IN}]->(n))""",
    "make a vertex again": """WITH v, [(v)-[:{IN}]->(x) | x] AS edges DETACH DELETE v
        CREATE (n:{V} {{{own}{vid}: $v}}) FOREACH (x IN edges | CREATE (n)-[:{IN}]->(x))""",
    "label a node that has memberships": """CREATE (n:Later {{{own}{vid}: $new}})-[:{IN}]->(e);
        MATCH (n:Later) REMOVE n:Later SET n:{V}""",
    "delete a vertex's links": "MATCH (v)-[link:FUSED_INTO]->() DELETE link",
    "delete a hyperedge's link": "MATCH (e)-[link:MAPS_TO]->() DELETE link",
}
# These leave something that only a read of everything can mend.
DRASTIC = {
    "hide a vertex": "SET v:HiddenVertex, v.{vid} = $new REMOVE v:{V}",
    "hide a hyperedge": "SET e:HiddenEdge, e.{eid} = $new REMOVE e:{E}",
    "delete a class": "MATCH (v)-[:FUSED_INTO]->(c) DETACH DELETE c",
}
SHOW = """MATCH (n:HiddenVertex) REMOVE n:HiddenVertex SET n:{V};
MATCH (n:HiddenEdge) REMOVE n:HiddenEdge SET n:{E}"""
TRUTH = """RETURN COLLECT {{ MATCH (v:{V}) RETURN v.{vid} }} AS vertices, COLLECT {{ MATCH (e:{E})
  RETURN [e.{eid}, [(v:{V})-[m:{IN}]->(e) | [v.{vid}, coalesce(m.count, 1)]]] }} AS edges"""


class Graph:
    def __init__(self, store, driver, names, sizes, seed):
        self.store, self.driver, self.names, self.sizes = store, driver, names, sizes
        self.random, self.ids = random.Random(seed), count(100)
        self.vertices = [*range(10), *"abcdefghij", "1", "2"]
        for _ in range(17):
            self.run(ADD, new=next(self.ids), members=self.members())
        if names is ATTACHED:
            store.attach("h", **MOVIES, sizes=sizes)
        else:
            store.recompute("h", sizes=sizes)

    def run(self, text, **parameters):
        return [self.driver.execute_query(part.format(**self.names), parameters) for part in text.split(";")]

    def members(self):
        pool = [*self.vertices, f"new{next(self.ids)}"]
        return self.random.choices(pool, k=self.random.choice([2, 3, 3, 3, 3, 3, 3, 4]))

    def hypergraph(self):
        [(vertices, edges)] = self.run(TRUTH)[0].records
        counted = self.names is LOADED
        edges = {id_: [v for v, n in members for _ in range(n if counted else 1)] for id_, members in edges}
        return hyperfuse.Hypergraph.from_edges(edges, vertices)

    def edit(self, text):
        hypergraph = self.hypergraph()
        self.vertices = sorted(hypergraph.vertex_ids, key=repr)
        v, w = self.random.sample(self.vertices, 2)
        e, f = self.random.sample(sorted(hypergraph.edge_ids), 2)
        self.run(PICKED + text, v=v, w=w, e=e, f=f, new=next(self.ids), members=self.members())

    def check(self, what):
        """`verify` covers every link and total, and the rest is independent of how hyperfuse reads."""
        if self.store.info("h").followed_by == "journal":
            assert await_service(engine_of(self.store).database, "h")
        else:
            with suppress(AssertionError):
                eventually(lambda: self.store.verify("h").ok, seconds=30, every=0.1)
        assert not self.store.verify("h").differences, what
        assert self.store.show("h") == hyperfuse.frames(self.hypergraph(), sizes=self.sizes).to_dict(), what


CASES = [
    pytest.param("journal", LOADED, "apart", id="journal"),
    pytest.param("polling", LOADED, "together", id="polling, together"),
]
MORE_CASES = [
    pytest.param("journal", ATTACHED, "apart", id="attached"),
    pytest.param("journal", LOADED, "together", id="journal, together"),
    pytest.param("polling", LOADED, "apart", id="polling"),
    pytest.param("polling", ATTACHED, "apart", id="polling, attached"),
]


def follow_edits(graph, way, reads, rounds):
    reads.clear()
    for _ in range(rounds):
        waiting = graph.random.sample(sorted(EDITS), len(EDITS))
        while waiting:
            burst, waiting = waiting[: (size := graph.random.choice([1, 1, 3]))], waiting[size:]
            for what in burst:
                graph.edit(EDITS[what])
            graph.check(burst)
    # A race between a poll and a burst may cost a read of everything, but that must not be what passes this.
    assert reads[Depth.EVERYTHING] <= 4 * rounds
    if way == "journal":  # nor may comparisons, whose runs know no delay
        assert not reads[Depth.MEMBERSHIPS]
        delays = [run.delay_millis for run in graph.store.runs("h")]
        assert delays.count(None) < len(delays) / 2
    for what, text in DRASTIC.items():
        graph.edit(text)
        graph.check(what)
    graph.run(SHOW)
    graph.check("showing what was hidden")
    assert {run.state for run in graph.store.runs("h")} == {"current"}


@pytest.mark.parametrize(("way", "names", "sizes"), CASES)
def test_frames_follow_every_sort_of_edit(store, driver, watching, reads, way, names, sizes):
    graph = Graph(store, driver, names, sizes, seed=1)
    with watching(way):
        follow_edits(graph, way, reads, rounds=1)


@pytest.mark.soak
@pytest.mark.parametrize("seed", [2, 3])
@pytest.mark.parametrize(("way", "names", "sizes"), CASES + MORE_CASES)
def test_frames_follow_many_edits(store, driver, watching, reads, way, names, sizes, seed):
    graph = Graph(store, driver, names, sizes, seed)
    with watching(way):
        follow_edits(graph, way, reads, rounds=4)
