"""The library's answers and plans, on a real Neo4j."""

import pytest

from hyperfuse import InputError, NotFoundError, connect
from hyperfuse.store.db import schema
from hyperfuse.store.store import engine_of
from hyperfuse_cypher.library import queries
from tests.service.neo4j_server import empty

QUERIES = queries()

# Four components. In the fan v and x fuse, and so do w and y; the tetrahedron collapses; in the book all
# pages fuse; and the one edge of size 4 is stable.
EDGES = {
    "fan 1": ("u", "v", "w"),
    "fan 2": ("u", "w", "x"),
    "fan 3": ("u", "x", "y"),
    **{f"face {at}": tuple("abcd".replace(left_out, "")) for at, left_out in enumerate("abcd")},
    **{f"page {page}": ("s", "t", f"p{page}") for page in range(1, 5)},
    "page 1 again": ("s", "t", "p1"),
    "square": ("v", "x", "a", "a"),
}

# A user's own nodes, which have our labels and name one of our hypergraphs.
LOOKALIKES = """
CREATE (:Hypergraph {name: 'mine'})-[:HAS_FRAME]->(f:Frame {
    hypergraph: 'shapes', key: 'still', state: 'current', edgeSize: 3, vertexCount: 99, classCount: 1,
    frameEdgeCount: 1, reduction: 1.0, stable: true}),
  (:FusionClass {hypergraph: 'shapes', key: 'first', edgeSize: 3, size: 99})-[:IN_FRAME]->(f),
  (:FrameRun {hypergraph: 'shapes', startedAt: datetime()}),
  (:FrameChange {hypergraph: 'shapes', kind: 'mine'})
"""

LOOKUPS = {
    "class-of": [":Vertex(hypergraph, id)"],
    "fused-with": [":Vertex(hypergraph, id)"],
    "are-fused": [":Vertex(hypergraph, id)"] * 2,
    "frame-edges": [":Frame(hypergraph, key)"],
    "hyperedges-behind": [":FrameEdge(hypergraph, key)"],
    "class-neighbours": [":FusionClass(hypergraph, key)"],
}


def table(rows, *columns):
    return [tuple(row[column] for column in columns) for row in rows]


def first_steps(plan):
    """The operators that read from the database without being handed a node."""
    kind = plan["operatorType"].partition("@")[0]
    if "Scan" in kind or "Seek" in kind:
        yield kind, plan["args"]["Details"]
    for child in plan.get("children", []):
        yield from first_steps(child)


def assert_lookups_use_an_index(driver):
    with driver.session() as session:
        for name, indexes in LOOKUPS.items():
            query = QUERIES[name]
            values = {each.name: "any" for each in query.parameters} | query.defaults
            plan = session.run(f"CYPHER replan=force EXPLAIN {query.text}", values).consume().plan
            steps = list(first_steps(plan))
            assert [kind for kind, _ in steps] == ["NodeUniqueIndexSeek"] * len(indexes), (name, steps)
            assert not any("IS NOT NULL" in details for _, details in steps), (name, steps)
            assert all(index in details for index, (_, details) in zip(indexes, steps, strict=True)), name


def test_lookups_use_an_index_on_an_empty_database_and_just_after_it_is_filled(store, driver):
    """The indexes then still count as empty, and scanning one looks cheaper to the planner than a seek."""
    schema.ensure(engine_of(store).database)
    store.query("CALL db.prepareForReplanning()")
    assert_lookups_use_an_index(driver)
    node = "(:Vertex:Frame:FusionClass:FrameEdge {hypergraph: 'h', id: n, key: n})"
    store.query(f"UNWIND range(1, 500) AS n CREATE {node}", write=True)
    assert_lookups_use_an_index(driver)


class TestLibrary:
    """No answer may show the same ids in other hypergraphs, or the lookalikes of our nodes."""

    @pytest.fixture(scope="class")
    @staticmethod
    def store(driver):
        empty(driver)
        with connect(driver) as store:
            store.load("shapes", EDGES)
            store.query(LOOKALIKES, write=True)
            store.load("2024", [("u", "v", "w"), ("007", "7", "17"), (17, 18, 19), (17, 18, 20)])
            yield store

    @pytest.fixture
    def ask(self, store):
        return lambda name, **given: store.query(name, {"hypergraph": "shapes"} | given)

    @pytest.fixture
    def class_of(self, ask):
        return lambda vertex: ask("class-of", vertex=vertex)[0]

    def test_overview(self, store, ask):
        [row] = ask("overview")
        assert row.pop("computedAt") == store.info("shapes").computed_at
        assert row == {
            "hypergraph": "shapes",
            "state": "current",
            "vertices": 15,
            "hyperedges": 13,
            "frames": 4,
            "classes": 10,
            "frameEdges": 4,
            "reduction": 4 / 12,
            "sizes": "apart",
            "rank": 12,
        }
        assert table(store.query("overview"), "hypergraph") == [("2024",), ("shapes",)]

    def test_largest_frames(self, ask):
        columns = "edgeSize", "vertices", "hyperedges", "classes", "frameEdges", "reduction"
        assert table(ask("largest-frames"), *columns) == [
            (3, 6, 5, 3, 1, 1 / 4),
            (3, 5, 3, 3, 1, 1 / 3),
            (3, 4, 4, 1, 1, 1 / 4),
            (4, 3, 1, 3, 1, 1.0),
        ]
        assert table(ask("largest-frames"), "rank") == [(4,), (3,), (4,), (1,)]
        assert table(ask("largest-frames", limit="1"), "vertices") == [(6,)]

    def test_largest_classes(self, ask):
        rows = ask("largest-classes", limit=4)
        assert table(rows, "size") == [(4,), (4,), (2,), (2,)]
        assert sorted(row["share"] for row in rows) == [2 / 5, 2 / 5, 4 / 6, 1]

    def test_class_of(self, ask, class_of):
        assert table(ask("class-of", vertex="v"), "edgeSize", "size") == [(3, 2), (4, 1)]
        assert class_of("v") == class_of("x") != class_of("w")
        assert class_of("v")["frame"] == class_of("w")["frame"] != class_of("s")["frame"]

    def test_fused_with(self, ask):
        assert table(ask("fused-with", vertex="a"), "edgeSize", "vertex") == [(3, "b"), (3, "c"), (3, "d")]
        assert ask("fused-with", vertex="u") == []

    def test_are_fused(self, ask):
        def answer(x, y):
            return table(ask("are-fused", x=x, y=y), "edgeSize", "fused", "sameComponent")

        assert answer("v", "x") == [(3, True, True), (4, False, True)]
        assert answer("u", "s") == [(3, False, False)]
        assert answer("u", "u") == [(3, True, True)]

    def test_frame_edges(self, ask, class_of):
        def edges(vertex):
            return table(ask("frame-edges", frame=class_of(vertex)["frame"]), "weight", "classes")

        assert edges("u") == [(3, sorted(class_of(vertex)["class"] for vertex in "uvw"))]
        assert edges("b") == [(4, [class_of("b")["class"]] * 3)]

    def test_hyperedges_behind(self, ask):
        found = {}
        for frame in ask("largest-frames"):
            [edge] = ask("frame-edges", frame=frame["frame"])
            rows = ask("hyperedges-behind", frameEdge=edge["frameEdge"])
            assert len(rows) == edge["weight"]
            found |= dict(table(rows, "hyperedge", "members"))
        assert found == {name: sorted(members) for name, members in EDGES.items()}

    def test_class_neighbours(self, ask, class_of):
        rows = ask("class-neighbours", **{"class": class_of("s")["class"]})
        assert set(table(rows, "class", "size", "frameEdges", "hyperedges")) == {
            (class_of("t")["class"], 1, 1, 5),
            (class_of("p1")["class"], 4, 1, 5),
        }
        assert ask("class-neighbours", **{"class": class_of("b")["class"]}) == []

    def test_outside_dominant_class(self, ask):
        assert table(ask("outside-dominant-class"), "vertex", "size", "dominantSize") == [
            ("s", 1, 4),
            ("t", 1, 4),
        ]

    def test_class_sizes(self, ask):
        rows = table(ask("class-sizes"), "edgeSize", "size", "classes", "vertices")
        assert rows == [(3, 1, 3, 3), (3, 2, 2, 4), (3, 4, 2, 8), (4, 1, 3, 3)]

    def test_stable_and_collapsed(self, ask):
        rows = table(ask("stable-and-collapsed"), "kind", "edgeSize", "vertices")
        assert rows == [("collapsed", 3, 4), ("stable", 4, 3)]

    def test_recent_runs(self, store, ask):
        store.recompute("shapes")
        rows = ask("recent-runs")
        assert table(rows, "state", "framesComputed", "framesUnchanged") == [
            ("current", 0, 4),
            ("current", 4, 0),
        ]
        assert table(rows, "startedAt", "writes") == [
            (run.started_at, run.writes) for run in store.runs("shapes")
        ]

    @pytest.fixture
    def arguments(self, ask, class_of):
        """For each query, values that give it something to return."""
        fan = class_of("w")
        [edge] = ask("frame-edges", frame=fan["frame"])
        values = fan | edge | {"hypergraph": "shapes", "vertex": "w", "x": "w", "y": "y", "limit": 9}
        return {
            name: {each.name: values[each.name] for each in query.parameters}
            for name, query in QUERIES.items()
            if name != "recent-changes"
        }

    def test_each_file_runs_as_it_is_in_another_client(self, store, driver, arguments):
        for name, values in arguments.items():
            answer = driver.execute_query(QUERIES[name].text, values)
            assert len(answer.records) == len(store.query(name, values)) > 0, name
            assert "DEPRECATION" not in [
                each.raw_classification for each in answer.summary.gql_status_objects
            ]

    def test_each_file_gives_the_same_answer_in_cypher_25(self, store, arguments):
        if store.query("CALL dbms.components() YIELD versions RETURN versions")[0]["versions"][0][:2] == "5.":
            pytest.skip("this Neo4j has only Cypher 5")
        for name, values in arguments.items():
            five, later = (
                store.query(f"CYPHER {version} {QUERIES[name].text}", values) for version in (5, 25)
            )
            assert five == later != [], name

    def test_half_written_frames_are_left_out(self, store, arguments):
        set_state = "MATCH (f:Frame {hypergraph: 'shapes'}) SET f.state = $state"
        store.query(set_state, {"state": "updating"}, write=True)
        try:
            answers = {name: store.query(name, values) for name, values in arguments.items()}
        finally:
            store.query(set_state, {"state": "current"}, write=True)
        assert {name for name, rows in answers.items() if rows} == {"overview", "recent-runs"}
        assert table(answers["overview"], "frames", "classes", "frameEdges", "reduction") == [(0, 0, 0, None)]

    def test_lookups_use_an_index(self, store, driver):
        assert_lookups_use_an_index(driver)

    def test_a_typed_id_is_text_unless_only_the_integer_exists(self, store):
        def class_of(vertex):
            return store.query("class-of", {"hypergraph": "2024", "vertex": vertex})[0]["class"]

        assert class_of("007") == class_of("007") != class_of("7")
        assert class_of("17") == class_of("17") != class_of(17)
        assert class_of("19") == class_of(20)
        with pytest.raises(NotFoundError, match="no vertex '019'"):
            class_of("019")

    @pytest.mark.parametrize(
        ("name", "given", "message"),
        [
            ("clas-of", {}, "no library query 'clas-of'. Did you mean class-of"),
            ("", {}, "The library has are-fused, class-neighbours"),
            ("are-fused", {"x": "u"}, r"needs the parameter y \(the other\)"),
            ("class-of", {"vertx": "u"}, "no parameter 'vertx'. Did you mean vertex"),
            ("class-sizes", {"limit": 1}, "no parameter 'limit'. It takes hypergraph"),
            ("class-sizes", {"hypergraph": "shape"}, "no hypergraph 'shape'. The nearest names are 'shapes'"),
            ("class-sizes", {"hypergraph": 2024}, "must be text"),
            ("class-sizes", {"hypergraph": None}, "must be text"),
            ("class-of", {"vertex": "9" * 30}, "no vertex '999"),
            *(("recent-runs", {"limit": bad}, "whole number") for bad in ("-1", "many", "1.5", "9" * 19)),
        ],
    )
    def test_a_mistake_is_named(self, store, name, given, message):
        with pytest.raises(InputError, match=message):
            store.query(name, {"hypergraph": "shapes"} | given)


def test_the_library_answers_for_an_attached_graph(store):
    store.query(
        """
        FOREACH (page IN [3, 4, 5] |
          CREATE (order:Order {number: 'o' + page})-[:PLACED_BY]->(:Customer)
          FOREACH (sku IN [1, 2, page] | MERGE (item:`Shop item` {sku: sku}) CREATE (order)-[:HOLDS]->(item)))
        """,
        write=True,
    )
    names = {"vertex_label": "Shop item", "relationship": "HOLDS", "edge_label": "Order"}
    store.attach("shop", **names, vertex_key="sku", edge_key="number")

    def ask(name, **given):
        return store.query(name, {"hypergraph": "shop"} | given)

    assert table(ask("fused-with", vertex="3"), "vertex") == [(4,), (5,)]
    assert table(ask("are-fused", x=1, y=2), "fused") == [(False,)]
    assert table(ask("outside-dominant-class"), "vertex") == [(1,), (2,)]
    [edge] = ask("frame-edges", frame=ask("class-of", vertex=1)[0]["frame"])
    behind = ask("hyperedges-behind", frameEdge=edge["frameEdge"], limit=2)
    assert table(behind, "hyperedge", "members") == [("o3", [1, 2, 3]), ("o4", [1, 2, 4])]


def test_a_vertex_is_shown_and_found_by_its_name(store):
    store.load("shop", [(1, 2, 3), (1, 2, 4), (1, 2, 5)])
    store.query(
        "MATCH (v:Vertex) SET v.name = ['', 'jam', 'jam', 'tea', 'coffee'][v.id], v.sku = 'no. ' + v.id",
        write=True,
    )

    def ask(name, **given):
        return store.query(name, {"hypergraph": "shop"} | given)

    assert table(ask("fused-with", vertex="tea"), "vertex", "name") == [(4, "coffee"), (5, None)]
    assert table(ask("are-fused", x="tea", y=5), "fused") == [(True,)]
    assert table(ask("outside-dominant-class"), "name") == [("jam",), ("jam",)]
    assert ask("largest-classes")[0]["sample"] == ["tea", "coffee", 5]
    with pytest.raises(InputError, match=r"2 vertices are named 'jam'\. Give an id, such as 1, 2"):
        ask("class-of", vertex="jam")
    store.recompute("shop", name_property="sku")
    assert table(ask("fused-with", vertex="no. 5"), "vertex", "name") == [(3, "no. 3"), (4, "no. 4")]
    with pytest.raises(NotFoundError, match="no vertex 'tea'"):
        ask("class-of", vertex="tea")


def test_recent_changes_and_all_sizes_together(store):
    store.load("mixed", [("a", "b", "c"), ("a", "b", "d", "e")], sizes="together")
    store.add_edges("mixed", [("a", "b", "f")])
    [overview] = store.query("overview")
    assert (overview["sizes"], overview["rank"], overview["frames"]) == ("together", 3, 1)
    fused = store.query("fused-with", {"hypergraph": "mixed", "vertex": "c"})
    assert table(fused, "edgeSize", "vertex") == [(0, "f")]
    changes = store.query("recent-changes", {"hypergraph": "mixed"})
    assert table(changes, "kind", "edgeSize", "vertices", "classes") == [
        ("joined", 0, ["f"], [fused[0]["class"]])
    ]
    assert changes[0]["at"] == store.changes("mixed")[0].at
