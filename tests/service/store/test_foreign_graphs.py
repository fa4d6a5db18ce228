"""hyperfuse changes only what it made, whatever else the database holds."""

import random
from collections import Counter
from contextlib import suppress

import pytest
from neo4j.exceptions import Neo4jError
from neo4j.time import Date

import hyperfuse
from hyperfuse.store.store import engine_of
from tests.service.store.support import FAN, cypher, everything, indexes, value

LABELS = [
    "Vertex",
    "Hyperedge",
    "Hypergraph",
    "Frame",
    "FusionClass",
    "FrameEdge",
    "FrameRun",
    "FrameChange",
    "A b",
]
TYPES = ["MEMBER_OF", "FUSED_INTO", "MAPS_TO", "IN_FRAME", "HAS_FRAME", "FRAME_MEMBER_OF", "a`b"]
PROPERTIES = [
    *("hypergraph", "name", "id", "key", "state", "size", "edgeSize", "weight", "count", "fingerprint"),
    *("formatVersion", "revision", "pending", "vertexLabel", "startedAt", "rank", "at"),
]
NAMES = ["x", "y", "z"]
VALUES = [*NAMES, *NAMES, "current", "drop", "c-1", "", 1, 3, 99, 1.5, True, [1, 2], Date(2020, 1, 2)]
KEYS = [  # of the nth node: a value, and the id that it gives
    lambda n: (n, n),
    lambda n: (f"\uff21{n}",) * 2,
    lambda n: (f"\U0001f600{n}",) * 2,
    lambda n: (n + 0.5, f"{n}.5"),
    lambda n: ([n, n], f"[{n}, {n}]"),
    lambda n: (Date(2000 + n, 1, 2), f"{2000 + n}-01-02"),
]


def test_the_users_nodes_with_our_labels_and_the_same_name_are_left_alone(store):
    cypher(
        store,
        """CREATE (f:Frame {hypergraph: 'x', state: 'current', key: 'f'}),
        (:FusionClass {hypergraph: 'x'})-[:IN_FRAME]->(f), (:FrameEdge {hypergraph: 'x', key: 1}),
        (:FrameRun {hypergraph: 'x'}), (:FrameChange {hypergraph: 'x'})""",
    )
    before = everything(store)
    store.load("x", FAN[:2], replace=True)
    mine = value(store, "MATCH (h:Hypergraph) RETURN elementId(h)")
    cypher(store, "CREATE (:Hypergraph {name: 'x', formatVersion: 99})")
    store.load("x", FAN, replace=True)
    assert store.recompute("x").writes == 0 and store.verify("x").ok and len(store.runs("x")) == 3
    assert store.show("x") == hyperfuse.frames(FAN).to_dict()
    assert value(store, "MATCH (h)-[:HAS_FRAME]->() RETURN elementId(h)") == mine
    store.drop("x")
    assert cypher(store, "MATCH (h:Hypergraph) WITH h, h {.*} AS had DELETE h RETURN had") == [
        {"had": {"name": "x", "formatVersion": 99}}
    ]
    assert everything(store) == before


def test_a_name_that_the_users_own_hypergraph_node_has_is_refused(store):
    cypher(store, "CREATE (:Hypergraph {name: 'x'})<-[:OF]-(:Vertex {hypergraph: 'x', id: 1})")
    before = everything(store)
    for command in lambda name: store.load(name, FAN, replace=True), store.recompute, store.drop:
        with pytest.raises(hyperfuse.ConflictError, match=r"Hypergraph node named 'x' .elementId"):
            command("x")
    assert everything(store) == before


class ForeignGraph:
    """A random graph that uses our labels, types and property names for its own ends."""

    def __init__(self, chance, driver):
        self.chance, self.nodes = chance, []
        for at in range(40):
            labels = chance.sample(LABELS, chance.choice([1, 1, 2]))
            key, id_ = chance.choice(KEYS)(at)
            properties = {name: chance.choice(VALUES) for name in chance.sample(PROPERTIES, 6)}
            properties |= {"hypergraph": chance.choice(NAMES), "k": key}
            if {"Vertex", "Hyperedge"} & set(labels):  # with a name there, it would be a hypergraph's data
                properties["hypergraph"] = chance.choice([None, 7])
            if properties.get("name") in NAMES[1:]:  # which leaves one name that may be refused
                del properties["name"]
            self.nodes.append({"labels": labels, "properties": properties, "id": id_})
        self.links = [(chance.randrange(40), chance.choice(TYPES), chance.randrange(40)) for _ in range(300)]
        self.links += chance.sample(self.links, 100)
        [[self.refs]] = driver.execute_query(
            """UNWIND $nodes AS node CREATE (n:$(node.labels)) SET n = node.properties
            WITH collect(n) AS nodes
            CALL (nodes) { UNWIND $links AS link
              WITH nodes[link[0]] AS a, link[1] AS type, nodes[link[2]] AS b
              CREATE (a)-[:$(type) {count: 2}]->(b) }
            RETURN [n IN nodes | elementId(n)]""",
            nodes=self.nodes,
            links=self.links,
        ).records
        for label, names in chance.sample(
            [
                *((label, "(n.hypergraph, n.id)") for label in ("Vertex", "Hyperedge")),
                *((label, "(n.hypergraph, n.key)") for label in ("Frame", "FusionClass")),
                *((label, "(n.k)") for label in LABELS[:3]),
                *(("Hypergraph", "(n.name)"), ("Frame", "(n.hypergraph)"), ("Vertex", "(n.id)")),
            ],
            4,
        ):
            rule = "INDEX FOR (n:{}) ON {}"
            if names != "(n.hypergraph)" and chance.random() < 0.3:
                rule = "CONSTRAINT FOR (n:{}) REQUIRE {} IS UNIQUE"
            with suppress(Neo4jError):  # its own data breaks it
                driver.execute_query(f"CREATE {rule.format(label, names)}")

    def attachment(self):
        """Return random arguments for `attach`, and the hyperedges that they stand for."""
        chance = self.chance
        given = {
            "vertex_label": chance.sample(LABELS, chance.randint(1, 3)),
            "relationship": chance.sample(TYPES, chance.randint(2, 5)),
            "edge_label": chance.sample(LABELS, chance.randint(1, 3)),
            "vertex_key": chance.choice(["k", None]),
            "edge_key": chance.choice(["k", None]),
            "direction": chance.choice(["vertex-to-edge", "edge-to-vertex", "either"]),
            "distinct": chance.random() < 0.5,
        }
        vertices, edges = (
            {
                at: node["id"] if given[f"{side}_key"] else self.refs[at]
                for at, node in enumerate(self.nodes)
                if set(node["labels"]) & set(given[f"{side}_label"])
            }
            for side in ("vertex", "edge")
        )
        members = {at: Counter() for at in edges}
        for start, type_, end in self.links:
            ways = {"vertex-to-edge": {(start, end)}, "edge-to-vertex": {(end, start)}}
            for vertex, edge in ways.get(given["direction"], {(start, end), (end, start)}):
                if type_ in given["relationship"] and vertex in vertices and edge in edges:
                    members[edge][vertices[vertex]] += 1
        listed = {
            edges[at]: list(each if given["distinct"] else each.elements()) for at, each in members.items()
        }
        return given, hyperfuse.Hypergraph.from_edges(listed, vertices.values())


def run_random_commands(store, graph, chance):
    """Returns the names in use at the end. After each command, the frames are those of the data."""
    held, loaded = {}, {}
    for _ in range(10):
        name = chance.choice(NAMES)
        settings = {"min_size": 2, "sizes": chance.choice(["apart", "together"])}
        edges = {f"e{chance.random()}": chance.choices("uvwxyz", k=3) for _ in range(4)}
        commands = ["attach", "attach", "load"]
        if name in held:
            commands = [
                "recompute",
                "drop frames",
                "drop",
                *(["append", "load", "remove"] * (name in loaded)),
            ]
        try:
            match chance.choice(commands):
                case "attach":
                    given, hypergraph = graph.attachment()
                    if not len(hypergraph.members):
                        continue
                    store.attach(name, **given, **settings)
                    held[name] = hypergraph
                case "load":
                    store.load(name, edges, replace=True, **settings)
                    held[name] = loaded[name] = edges
                case "append":
                    store.load(name, edges, append=True, **settings)
                    loaded[name] |= edges
                case "remove":
                    store.remove_edges(name, [loaded[name].popitem()[0]] if loaded[name] else [])
                case "recompute":
                    store.recompute(name, from_scratch=chance.random() < 0.5, **settings)
                case "drop frames":
                    store.drop(name, frames_only=True)
                    store.recompute(name)
                case "drop":
                    store.drop(name)
                    del held[name]
                    loaded.pop(name, None)
                    continue
        except hyperfuse.ConflictError as error:
            assert "not made by hyperfuse" in str(error) or "your constraint" in str(error)
            continue
        expected = hyperfuse.frames(held[name], min_size=2, sizes=store.info(name).sizes)
        assert store.show(name)["frames"] == expected.to_dict()["frames"]
        assert store.verify(name).differences == []
    return sorted(held)


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.soak) for seed in range(1, 12))])
def test_a_foreign_graph_is_found_exactly_as_it_was(bare, driver, seed):
    chance = random.Random(seed)
    graph = ForeignGraph(chance, driver)
    before = everything(bare), indexes(bare)
    names = run_random_commands(bare, graph, chance)
    assert [info.name for info in bare.hypergraphs()] == names
    for name in names:
        bare.drop(name)
    engine_of(bare).remove_schema()
    assert (everything(bare), indexes(bare)) == before
