import pytest

import hyperfuse
from hyperfuse.store.store import engine_of
from hyperfuse_cypher import quoted
from tests.service.store.support import FAN, MOVIES, assert_current, cypher, everything, value
from tests.shared import shared, totals

CAST = """UNWIND range(0, size($edges) - 1) AS at CREATE (m:Movie {title: at}) WITH m, at
UNWIND $edges[at] AS name MERGE (p:Person {name: name}) CREATE (p)-[:ACTED_IN]->(m)"""


@pytest.fixture
def cast(store):
    cypher(store, CAST, edges=FAN)
    return store


def test_the_movie_graph_is_framed_in_place_and_left_as_it_was(store):
    [script] = [
        part for part in shared("data/neo4j/movies.cypher").read_text().split(";\n") if "ACTED_IN" in part
    ]
    cypher(store, script)
    before = everything(store)
    store.attach("movies", **MOVIES)
    store.attach("directors", **MOVIES | {"relationship": "DIRECTED"}, min_size=2)
    assert totals(store.show("movies")) == {
        **{"edgeCount": 38, "frameCount": 14, "classCount": 140, "frameEdgeCount": 33},
        **{"signalDimension": 176, "digest": "1fbbe537de9daec4"},
    }
    assert store.recompute("movies").writes == store.recompute("directors").writes == 0
    store.drop("directors")
    assert store.verify("movies").ok
    store.drop("movies")
    assert everything(store) == before


def test_the_relationship_may_point_either_way(cast, tiny_batches):
    cypher(cast, "MATCH (p {name: 'w'})-[r]->(m) DELETE r CREATE (m)-[:ACTED_IN]->(p)")
    cast.attach("h", **MOVIES)
    assert_current(cast, FAN)


def test_edits_to_the_users_graph_are_followed(cast):
    cast.attach("h", **MOVIES)
    cypher(cast, "MATCH (p {name: 'v'}), (m {title: 2}) SET p.name = 'renamed' REMOVE m:Movie")
    cast.recompute("h")
    assert_current(cast, [("u", "renamed", "w"), FAN[1]])
    assert cast.verify("h").ok and cast.explain("h", "renamed", "x").fused


AWKWARD = ["a`b) DETACH DELETE n //", r"a\u0060b", "<<key>> $x {y}", "日本 語", "a\\"]


@pytest.mark.parametrize(
    "text", [" ".join(AWKWARD), *(pytest.param(each, marks=pytest.mark.soak) for each in AWKWARD)]
)
def test_labels_and_keys_stay_names(store, text):
    cypher(
        store,
        """UNWIND range(0, 2) AS at CREATE (m:$($text + 'E')) SET m[$text] = at WITH collect(m) AS edges
        UNWIND ['u', 'v', 'w', 'x', 'y'] AS name CREATE (p:$($text)) SET p[$text] = name WITH p, name, edges
        UNWIND [at IN range(0, 2) WHERE name IN $fan[at]] AS at WITH p, edges[at] AS m
        CREATE (p)-[:$($text)]->(m)""",
        text=text,
        fan=FAN,
    )
    assert value(store, f"MATCH (n:{quoted(text)}) RETURN count(n)") == 5
    store.attach(
        "h", vertex_label=text, relationship=text, edge_label=text + "E", vertex_key=text, edge_key=text
    )
    assert_current(store, FAN)


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ("", {"vertex_label": "person"}, "No node has the label 'person'.*'Person'"),
        ("", {"edge_label": ""}, "No node has the label ''"),
        ("", {"edge_key": "Title"}, "no property 'Title'.*'title'"),
        ("", {"relationship": "ACTS_IN"}, "No 'ACTS_IN' relationship.*'ACTED_IN'"),
        ("", {"relationship": ["ACTED_IN", "ACTS_IN"]}, "No 'ACTS_IN' relationship"),
        ("", {"relationship": []}, "relationship must be text, or a list"),
        ("", {"vertex_key": ["name"]}, "vertex_key must be text, not"),
        ("", {"direction": "up"}, "one of vertex-to-edge"),
        ("", {"direction": "edge-to-vertex"}, "in the direction edge-to-vertex"),
        ("MATCH (p {name: 'u'}) SET p:Movie, p.title = 'x'", {}, "both a vertex.*direction="),
        ("CREATE (:Person {born: 1964})", {}, "1964.*no name|no property 'name'"),
        ("CREATE (:Person {name: 'w'})", {}, "2 Person nodes have 'w' as their name.*no vertex_key"),
        ("CREATE (:Movie {title: 1})", {}, "2 Movie nodes have 1 as their title"),
    ],
)
def test_what_is_no_hypergraph_is_refused_with_an_example(cast, tiny_batches, change, options, message):
    if change:
        cypher(cast, change)
    before = everything(cast)
    with pytest.raises(hyperfuse.InputError, match=message):
        cast.attach("h", **MOVIES | options)
    assert everything(cast) == before


def test_pairs_get_the_offer_of_min_size_2(store, caplog):
    cypher(store, CAST, edges=[["a", "b"], ["b", "c"], ["a", "b", "c"]])
    store.attach("h", **MOVIES)
    assert "min_size=2" in caplog.text


def test_an_attached_graph_is_never_loaded_over(cast):
    cast.attach("h", **MOVIES)
    for change in lambda: cast.load("h", FAN, replace=True), lambda: cast.remove_edges("h", [0]):
        with pytest.raises(hyperfuse.ConflictError, match="never changes"):
            change()


KEYLESS = MOVIES | {"vertex_key": None, "edge_key": None}


def edges_of(store, name="h"):
    return dict(store.read(name).edges())


def test_papers_that_cite_papers_need_a_direction(store):
    cypher(
        store,
        """UNWIND [['a', 'b'], ['a', 'c'], ['d', 'a']] AS pair MERGE (p:Paper {doi: pair[0]})
        MERGE (q:Paper {doi: pair[1]}) CREATE (p)-[:CITES]->(q)""",
    )
    cites = {"vertex_label": "Paper", "relationship": "CITES", "edge_label": "Paper"}
    cites |= {"vertex_key": "doi", "edge_key": "doi", "min_size": 2}
    with pytest.raises(hyperfuse.InputError, match="direction='edge-to-vertex'"):
        store.attach("h", **cites)
    for direction, expected in {
        "edge-to-vertex": {"a": ["b", "c"], "b": [], "c": [], "d": ["a"]},
        "vertex-to-edge": {"a": ["d"], "b": ["a"], "c": ["a"], "d": []},
        "either": {"a": ["b", "c", "d"], "b": ["a"], "c": ["a"], "d": ["a"]},
    }.items():
        store.attach(direction, **cites, direction=direction)
        assert edges_of(store, direction) == expected
        assert_current(store, expected, direction, min_size=2)


def test_several_labels_and_types_all_count(cast):
    cypher(
        cast,
        """MATCH (p {name: 'u'})-[r]->(m) DELETE r CREATE (p)-[:DIRECTED]->(m)
        SET p:Director REMOVE p:Person""",
    )
    cypher(cast, "MATCH (m {title: 2}), (p {name: 'v'}) SET m:Series, p:Director REMOVE m:Movie")
    several = {
        "vertex_label": ["Person", "Director"],
        "relationship": ("ACTED_IN", "DIRECTED", "ACTED_IN"),
        "edge_label": ["Movie", "Series"],
    }
    cast.attach("h", **MOVIES | several)
    assert_current(cast, FAN)
    assert cast.info("h").attachment.relationship == ["ACTED_IN", "DIRECTED"]


def test_parallel_relationships_get_a_note_unless_they_are_distinct(cast, caplog):
    cypher(cast, "MATCH (p {name: 'w'})-->(m) CREATE (p)-[:ACTED_IN]->(m)")
    cast.attach("once", **MOVIES, distinct=True)
    assert_current(cast, FAN, "once")
    assert not caplog.text
    cast.attach("h", **MOVIES)
    assert edges_of(cast)[0] == ["u", "v", "w", "w"]
    assert "2 relationships" in caplog.text and "distinct=True" in caplog.text


def test_with_no_keys_each_node_is_its_own_identity(cast, tiny_batches, caplog):
    cypher(cast, "MATCH (p:Person) SET p.nick = p.name, p.name = 'same'")
    cast.attach("h", **KEYLESS, name_property="nick")
    ref = {
        row["nick"]: row["ref"]
        for row in cast.query("MATCH (p:Person) RETURN p.nick AS nick, elementId(p) AS ref")
    }
    assert_current(cast, [[ref[name] for name in edge] for edge in FAN])
    proof = cast.explain("h", "v", "x")
    assert proof.fused and set(proof.edge_names.values()) == {"0", "1"}
    assert cast.recompute("h").writes == 0 and not caplog.text
    assert engine_of(cast).vertex_names("h", [ref["v"], "v"]) == {ref["v"]: "v"}


def test_a_key_of_any_type_serves(store):
    ids = ["2020-01-02", "1.0", "[1, 2]", "true", "P1D", "NaN", "-Infinity", "12:30:00", 1, "1"]
    cypher(
        store,
        """CREATE (m:Movie {title: 2.5}) WITH m UNWIND [date('2020-01-02'), 1.0, [1, 2], true,
          duration('P1D'), 0.0 / 0.0, -1.0 / 0.0, localtime('12:30:00'), 1, '1'] AS key
        CREATE (:Person {name: key, label: 'x'})-[:ACTED_IN]->(m)""",
    )
    store.attach("h", **MOVIES, name_property="label")
    assert_current(store, {"2.5": ids})
    assert store.recompute("h").writes == 0
    for id_ in ids:
        assert engine_of(store).vertex_names("h", [id_]) == {id_: "x"}


@pytest.mark.parametrize(("vertex", "edge"), [("Vertex", "Hyperedge"), ("FusionClass", "Frame")])
def test_with_our_labels_only_the_users_own_nodes_are_attached(store, vertex, edge):
    store.load("loaded", [("a", "b", "c")])
    labels = {"vertex_label": vertex, "relationship": "MEMBER_OF", "edge_label": edge}
    with pytest.raises(hyperfuse.InputError, match="cannot attach"):
        store.attach("h", **labels)
    cypher(
        store,
        CAST.replace("Person", vertex).replace("Movie", edge).replace("ACTED_IN", "MEMBER_OF"),
        edges=FAN,
    )
    before = everything(store)
    store.attach("h", **MOVIES | labels)
    assert store.show("h") == hyperfuse.frames(FAN).to_dict() and store.verify("h").ok
    store.drop("h")
    assert everything(store) == before


def test_an_attachment_that_was_altered_fails_alone_and_can_be_dropped(cast):
    before = everything(cast)
    cast.attach("h", **MOVIES)
    cypher(cast, "MATCH (h:Hypergraph) SET h.direction = 7")
    assert [info.name for info in cast.hypergraphs()] == ["h"]
    with pytest.raises(hyperfuse.HyperfuseError, match="attach again"):
        cast.recompute("h")
    cast.drop("h")
    assert everything(cast) == before
