"""The library's answers and plans, and users' own Cypher, on a real Neo4j."""

from datetime import UTC, date, datetime, time

import pytest

from hyperfuse import InputError, NotFoundError, connect
from hyperfuse.store.db import schema
from hyperfuse.store.store import engine_of
from hyperfuse.store.views.query import Typed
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
    """The database also holds the same ids in other hypergraphs, which no answer may show."""

    @pytest.fixture(scope="class")
    @staticmethod
    def store(driver):
        empty(driver)
        with connect(driver) as store:
            store.load("shapes", EDGES)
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
        assert table(ask("largest-frames", limit=Typed("1")), "vertices") == [(6,)]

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
            return store.query("class-of", {"hypergraph": Typed("2024"), "vertex": vertex})[0]["class"]

        assert class_of(Typed("007")) == class_of("007") != class_of(Typed("7"))
        assert class_of(Typed("17")) == class_of("17") != class_of(17)
        assert class_of(Typed("19")) == class_of(20)
        with pytest.raises(NotFoundError, match="no vertex '019'"):
            class_of(Typed("019"))

    @pytest.mark.parametrize(
        ("name", "given", "message"),
        [
            ("clas-of", {}, "no library query 'clas-of'. Did you mean class-of"),
            ("", {}, "The library has are-fused, class-neighbours"),
            ("are-fused", {"x": "u"}, r"needs --param y=\.\.\. \(the other\)"),
            ("class-of", {"vertx": "u"}, "no parameter 'vertx'. Did you mean vertex"),
            ("class-sizes", {"limit": 1}, "no parameter 'limit'. It takes hypergraph"),
            ("class-sizes", {"hypergraph": "shape"}, "no hypergraph 'shape'. The nearest names are 'shapes'"),
            ("class-sizes", {"hypergraph": 2024}, "must be text"),
            ("class-sizes", {"hypergraph": None}, "must be text"),
            ("class-of", {"vertex": Typed("9" * 30)}, "no vertex '999"),
            *(
                ("recent-runs", {"limit": Typed(bad)}, "whole number")
                for bad in ("-1", "many", "1.5", "9" * 19)
            ),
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

    assert table(ask("fused-with", vertex=Typed("3")), "vertex") == [(4,), (5,)]
    assert table(ask("are-fused", x=1, y=2), "fused") == [(False,)]
    assert table(ask("outside-dominant-class"), "vertex") == [(1,), (2,)]
    [edge] = ask("frame-edges", frame=ask("class-of", vertex=1)[0]["frame"])
    behind = ask("hyperedges-behind", frameEdge=edge["frameEdge"], limit=2)
    assert table(behind, "hyperedge", "members") == [("o3", [1, 2, 3]), ("o4", [1, 2, 4])]


@pytest.mark.parametrize(
    ("typed", "value"),
    [("17", 17), ("007", "007"), ('"17"', "17"), ("[1.5, true]", [1.5, True]), ("NaN", "NaN"), ("", "")],
)
def test_a_typed_value_in_raw_cypher_is_json_or_else_text(store, typed, value):
    rows = store.query("RETURN $typed AS typed, $plain AS plain", {"typed": Typed(typed), "plain": typed})
    assert rows == [{"typed": value, "plain": typed}]


def test_an_empty_answer_has_its_columns(store):
    rows = store.query("MATCH (n:Nothing) RETURN n.b AS b, n.a AS a")
    assert (rows, rows.columns) == ([], ["b", "a"])


def test_values_are_plain_and_keep_their_properties(store):
    [row] = store.query(
        """
        CREATE path = (a:A {on: date('2024-02-29')})-[r:R {count: 2}]->(:B {n: 1})
          <-[:S {at: localtime('10:30')}]-()
        RETURN a, r, path, {when: [datetime('2024-02-29T12:00Z')]} AS nested, duration('P1M2D') AS span,
          point({x: 1, y: 2}) AS place
        """,
        write=True,
    )
    node, relationship = {"on": date(2024, 2, 29)}, {"type": "R", "properties": {"count": 2}}
    backward = {"type": "S", "properties": {"at": time(10, 30)}, "forward": False}
    assert row == {
        "a": node,
        "r": relationship,
        "path": {
            "nodes": [node, {"n": 1}, {}],
            "relationships": [relationship | {"forward": True}, backward],
        },
        "nested": {"when": [datetime(2024, 2, 29, 12, tzinfo=UTC)]},
        "span": "P1M2D",
        "place": {"srid": 7203, "coordinates": [1.0, 2.0]},
    }
    assert (type(row["a"]["on"]), type(row["nested"]["when"][0])) == (date, datetime)


@pytest.mark.parametrize(
    "cypher",
    [
        "CREATE (:Note)",
        "CALL () { CREATE (:Note) } IN TRANSACTIONS",
        "CREATE INDEX notes FOR (n:Note) ON n.text",
    ],
)
def test_a_write_needs_saying_so(store, cypher):
    with pytest.raises(InputError, match="Add --write"):
        store.query(cypher)
    assert store.query("MATCH (n) RETURN n") == store.query("SHOW INDEXES WHERE name = 'notes'") == []


@pytest.mark.parametrize(
    ("cypher", "given", "message"),
    [
        ("MATCH (n)\nRETRUN n", {}, r'(?s)line 2, column 1.*"RETRUN n"\s+\^'),
        ("RETURN $absent", {}, "absent. Give each as --param"),
        ("RETURN 1 / $zero", {"zero": 0}, "by zero"),
        ("RETURN $huge", {"huge": Typed("9" * 30)}, "cannot take"),
        ("RETURN $odd", {"odd": object()}, "cannot take"),
    ],
)
def test_a_fault_in_raw_cypher_is_bad_input(store, cypher, given, message):
    with pytest.raises(InputError, match=message):
        store.query(cypher, given)
    assert store.query("RETURN 1 AS one") == [{"one": 1}]
