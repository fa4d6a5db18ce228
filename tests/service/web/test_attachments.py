"""Every view and library query gives the memberships of an attachment, however it is declared."""

import pytest

from hyperfuse_cypher.library import queries
from tests.service.web.support import FAN, at, ok

# The fan, over two labels and two types, with one membership doubled. Each person also has a link that
# points the other way, and a stranger has one of the right type. A user's own nodes have our labels too.
GRAPH = """
UNWIND range(0, 4) AS at
CREATE (p {name: ['u', 'v', 'w', 'x', 'y'][at], id: 'other', born: date({year: 2000 + at}), place: [at, 1]})
FOREACH (_ IN CASE WHEN at < 2 THEN [1] END | SET p:Actor)
FOREACH (_ IN CASE WHEN at > 0 THEN [1] END | SET p:Writer)
WITH collect(p) AS people
UNWIND range(0, 2) AS at
CREATE (f:Film {name: 'film ' + at, rating: at + 0.5})<-[:ACTS]-(:Stranger)
WITH people, at, f, people[0] AS u, people[at + 1] AS second, people[at + 2] AS third
CREATE (u)-[:ACTS {count: 7}]->(f), (second)-[:WRITES]->(f), (third)-[:ACTS]->(f)
FOREACH (_ IN CASE WHEN at = 0 THEN [1] END | CREATE (u)-[:WRITES]->(f))
FOREACH (person IN people | CREATE (f)-[:ACTS]->(person))
"""
LOOKALIKES = """
MATCH (u {name: 'u'})
CREATE (u)-[:FUSED_INTO]->(:FusionClass {hypergraph: 'h', key: 'mine', edgeSize: 3, size: 9})-[:IN_FRAME]->
  (:Frame {hypergraph: 'h', key: 'still', state: 'current', edgeSize: 3, vertexCount: 9, edgeCount: 9})
"""


@pytest.mark.parametrize(("vertex_key", "edge_key"), [(None, None), ("born", "rating"), ("place", "name")])
def test_every_view_of_an_attachment(api, store, vertex_key, edge_key):
    store.query(GRAPH, write=True)
    parts = {"vertex_label": ["Actor", "Writer"], "relationship": ["ACTS", "WRITES"], "edge_label": "Film"}
    store.attach(
        "h", **parts, vertex_key=vertex_key, edge_key=edge_key, direction="vertex-to-edge", distinct=True
    )
    store.query(LOOKALIKES, write=True)

    def get(route, **given):
        return ok(api.get(at("h", route), params=given))

    names = {each["id"]: each["name"] for each in get("vertices")["items"]}
    ids = {name: id_ for id_, name in names.items()}
    assert sorted(ids) == list("uvwxy") and set(names) == set(store.read("h").vertex_ids)

    def named(edges):
        return sorted(tuple(sorted(names[id_] for id_ in edge["members"])) for edge in edges)

    [frame] = get("frames")["items"]
    part, edges = get(f"frames/{frame['key']}"), get("edges")["items"]
    [u] = get("vertices", id=ids["u"])["items"]
    assert named(edges) == named(part["edges"]) == named(get("neighbourhood", vertex=u["id"])["edges"]) == FAN
    assert len(u["classes"]) == 1 and get("classes")["total"] == 3
    assert get("finding")["headline"] == "4 of 5 vertices fuse, in 2 classes."
    assert sorted(sorted(each.names) for each in store.classes("h")) == [["v", "x"], ["w", "y"]]
    opened = get("vertex", id=ids["v"])
    assert opened["attributes"]["born"] == "2001-01-01" and opened["edgeCount"] == 1
    assert sorted(each["name"] for each in opened["neighbours"]) == ["u", "w"]
    assert [len(get("edge", id=edge["id"])["vertices"]) for edge in edges] == [3, 3, 3]
    proof = get("explain", x=ids["v"], y="x")
    shown = {each["id"]: each["name"] for each in proof.get("edgeNames", [])}  # none where the id is the name
    assert proof["fused"] and {shown.get(each["id"], each["id"]) for each in proof["edges"]} == {
        "film 0",
        "film 1",
    }

    values = {
        "vertex": ids["v"],
        "x": ids["v"],
        "y": "x",
        "frame": frame["key"],
        "class": u["classes"][0]["key"],
    }
    values["frameEdge"] = part["frameEdges"][0]["key"]
    rows = {
        name: get(f"queries/{name}", **{p.name: values[p.name] for p in query.parameters if p.name in values})
        for name, query in queries().items()
    }
    assert [(row["vertex"], row["name"]) for row in rows["fused-with"]] == [(ids["x"], "x")]
    assert [row["fused"] for row in rows["are-fused"]] == [True]
    assert named(rows["hyperedges-behind"]) == FAN
    assert [row["hyperedge"] for row in rows["hyperedges-behind"]] == [edge["id"] for edge in edges]
    assert sorted(sorted(row["sample"]) for row in rows["largest-classes"]) == [["u"], ["v", "x"], ["w", "y"]]
    assert [len(rows[name]) for name in ("class-of", "largest-frames", "class-neighbours")] == [1, 1, 2]
