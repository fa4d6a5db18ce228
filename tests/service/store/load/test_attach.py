import pytest

import hyperfuse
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


@pytest.mark.parametrize("text", ["a`b) DETACH DELETE n //", r"a\u0060b", "a\\", "<<key>> $x {y}", "日本 語"])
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
        ("", {"edge_label": "FusionClass"}, "cannot attach"),
        ("CREATE (:Person {born: 1964})", {}, "1964.*no name|no property 'name'"),
        ("CREATE (:Person {name: 'w'})", {}, "2 Person nodes have 'w' as their name"),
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
