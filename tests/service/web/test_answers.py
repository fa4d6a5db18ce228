"""The finding, what fuses, one vertex or hyperedge, neighbourhoods and library queries."""

import csv
import json
from io import StringIO

import pytest

import hyperfuse
from hyperfuse_core.findings import Finding
from tests.service.web.support import FAN, at, ok, refused

# At size 3 twelve pages fuse, and the covers are outliers. At size 4 nothing fuses. The pair is too small.
BOOK = [*(("s", "t", page) for page in range(12)), ("s", "a", "b", "b"), ("s", "z")]


def rows_of(response):
    assert response.headers["content-type"].startswith("text/csv"), response.text
    return list(csv.DictReader(StringIO(response.text)))


def samples(page):
    return [[vertex["id"] for vertex in each["sample"]] for each in page["items"]]


def test_the_finding_is_that_of_the_same_data_in_memory_and_follows_a_recompute(api, store):
    store.load("book", [*BOOK, *FAN, FAN[0]], recompute=False)
    assert refused(api.get(at("book", "finding"))) == (409, "busy")
    for sizes, min_size in ("apart", 3), ("together", 3), ("apart", 2):
        ok(
            api.post(
                at("book", "recompute"), params={"sizes": sizes, "minSize": min_size, "fromScratch": True}
            )
        )
        frames = hyperfuse.frames([*BOOK, *FAN, FAN[0]], sizes=sizes, min_size=min_size)
        expected = Finding.of(frames.to_dict(), min_size=min_size)
        found, info = ok(api.get(at("book", "finding"))), ok(api.get(at("book")))
        assert len(found.pop("advice")) == len(expected.advice)
        assert found.items() >= expected.to_dict().items()
        assert (info["sizes"], info["rank"]) == (sizes, frames.rank)
        assert ok(api.get(at("book", "frames?edgeSize=0")))["total"] == (2 if sizes == "together" else 0)


def test_advice_names_the_parameter_that_follows_it(api, store):
    store.load("pairs", [("a", "b"), ("a", "c")])
    [advice] = ok(api.get(at("pairs", "finding")))["advice"]
    assert "`minSize=2`" in advice["text"]
    ok(api.post(at("pairs", "recompute"), params={each["name"]: each["value"] for each in advice["options"]}))
    assert ok(api.get(at("pairs", "finding")))["fusedVertexCount"] == 2


def test_what_fuses_and_the_outliers_agree_in_json_csv_and_python(api, store):
    store.load("book", [*BOOK, *FAN])
    store.query("MATCH (v:Vertex {id: 's'}) SET v.name = '=cover, front'", write=True)
    fused, outliers = store.classes("book"), store.classes("book", outliers=True)
    assert [each.members for each in fused] == [list(range(12)), ["v", "x"], ["w", "y"]]
    assert [each.members for each in outliers] == [["v", "x"], ["w", "y"], ["s"], ["t"], ["u"]]
    for kind, classes in ("fused", fused), ("outliers", outliers):
        page = ok(api.get(at("book", "classes"), params={"kind": kind, "sample": 12}))
        assert sorted(samples(page), key=str) == sorted((each.members for each in classes), key=str)
        assert [row["item"] for row in store.query(page["cypher"])] == page["items"]
        assert ok(api.get(at("book", "classes"), params={"kind": kind, "limit": 1}))["total"] == len(classes)
        rows = rows_of(api.get(at("book", "classes"), params={"kind": kind, "format": "csv", "limit": 1}))
        assert [(row["class"], row["vertex"]) for row in rows] == [
            (each.key, str(id_)) for each in classes for id_ in each.members
        ]
        assert samples(ok(api.get(at("book", "classes"), params={"kind": kind, "edgeSize": 4}))) == []
    assert (rows[4]["name"], outliers[2].names) == ("'=cover, front", ["=cover, front"])


def test_no_list_of_all_classes_is_given_while_frames_are_half_written(api, store):
    store.load("fan", FAN)
    before = ok(api.get(at("fan", "finding")))
    store.query(
        "MATCH (h:Hypergraph)-->(f)"
        " SET h.pending = 'frames', h.revision = randomUUID(), f.state = 'updating'",
        write=True,
    )
    assert ok(api.get(at("fan", "finding"))) == before
    for query in "format=csv", "kind=outliers":
        assert refused(api.get(at("fan", f"classes?{query}"))) == (409, "busy")


def test_a_vertex_and_a_hyperedge_open_with_valid_json_whatever_their_properties(api, store):
    store.load("book", BOOK)
    store.query(
        "MATCH (n {hypergraph: 'book'}) WHERE n.id = 's' OR (n:Hyperedge AND n.id = 12)"
        " SET n.name = 'Cover', n.score = 0.0 / 0, n.range = [1.5, 1.0 / 0], n.on = date('2024-02-29')",
        write=True,
    )
    attributes = {"name": "Cover", "score": None, "range": [1.5, None], "on": "2024-02-29"}
    vertex = ok(api.get(at("book", "vertex?id=Cover&limit=2")))
    assert (vertex["id"], vertex["attributes"], vertex["edgeCount"]) == ("s", attributes, 14)
    assert [(each["edgeSize"], each["size"]) for each in vertex["classes"]] == [(3, 1), (4, 1)]
    assert vertex["neighbours"][0] == {"id": "t", "name": None, "shared": 12}
    assert (len(vertex["edges"]), vertex["names"]) == (2, [{"id": "s", "name": "Cover"}])
    assert store.query(vertex["cypher"]) == vertex["neighbours"]

    edge = ok(api.get(at("book", "edge?id=12")))
    assert (edge["members"], edge["attributes"], edge["weight"]) == (["a", "b", "b", "s"], attributes, 1)
    assert [[each["edgeSize"] for each in member["classes"]] for member in edge["vertices"]] == [[4]] * 3
    assert [each["shared"] for each in edge["neighbours"]] == [1] * 13
    assert ok(api.get(at("book", "edge?id=13")))["frameEdge"] is None

    assert ok(api.get(at("book", "vertex-properties")))["items"] == sorted(attributes)
    store.recompute("book", name_property="score")
    store.query("MATCH (f:Frame) SET f.reduction = 0.0 / 0", write=True)
    for route in "vertices?id=s", "frames", "export", "queries/largest-frames", "explain?x=s&y=t":
        response = api.get(at("book", route))
        assert response.status_code == 200 and json.loads(response.text, parse_constant=pytest.fail), route
    assert {
        row["reduction"] for row in rows_of(api.get(at("book", "queries/largest-frames?format=csv")))
    } == {""}
    assert api.get(at("book", "export?format=csv")).status_code == 200


def test_names_are_shown_and_looked_up_by_the_chosen_property(api, store):
    store.load("fan", FAN)
    store.query("MATCH (v:Vertex) SET v.name = 'any', v.title = 'Dr ' + toUpper(v.id)", write=True)
    assert ok(api.get(at("fan", "vertices?name=any")))["total"] == 5
    assert refused(api.get(at("fan", "explain?x=any&y=v"))) == (422, "invalid")
    ok(api.post(at("fan", "recompute?nameProperty=title")))
    for query in "id=v", "name=Dr V", "search=dr v":
        [vertex] = ok(api.get(at("fan", f"vertices?{query}")))["items"]
        assert (vertex["id"], vertex["name"]) == ("v", "Dr V")
    proof = ok(api.get(at("fan", "explain?x=Dr V&y=x")))
    assert proof["fused"] and {"id": "x", "name": "Dr X"} in proof["names"]


def test_a_neighbourhood_hangs_together_and_can_be_expanded(api, store):
    chain = [(at, at + 1, f"link {at}") for at in range(100, 110)]
    store.load("mixed", [*BOOK, *chain, *FAN])

    def around(**given):
        found = ok(api.get(at("mixed", "neighbourhood"), params=given))
        reached = {found["edges"][0]["members"][0]}
        for _ in found["edges"]:
            reached |= {
                id_ for edge in found["edges"] if reached & {*edge["members"]} for id_ in edge["members"]
            }
        assert reached == {vertex["id"] for vertex in found["vertices"]}
        assert {edge["frameEdge"] for edge in found["edges"]} - {None} == {
            e["key"] for e in found["frameEdges"]
        }
        return found

    assert [len(around(vertex=105, depth=depth)["edges"]) for depth in (1, 2, 3)] == [2, 4, 6]
    assert {each["id"]: each["degree"] for each in around(vertex="link 100")["vertices"]} == {
        100: 1,
        101: 2,
        "link 100": 1,
    }
    pages = [around(vertex="s", maxEdges=5, offset=offset) for offset in (0, 5, 10)]
    assert [edge["id"] for page in pages for edge in page["edges"]] == list(range(14))
    assert [page["more"] for page in pages] == [True, True, False]
    assert [edge["id"] for edge in around(vertex="s", edgeSize=4)["edges"]] == [12]
    assert len(around(edge=15)["edges"]) == 3

    pages, _, _ = store.classes("mixed")
    store.add_edges("mixed", [("s", "t", 12)])
    assert len(around(**{"class": pages.key})["edges"]) == 13
    fold = around(**{"class": store.classes("mixed")[1].key})
    assert sorted(tuple(edge["members"]) for edge in fold["edges"]) == FAN
    assert len(store.query(fold["cypher"])) == 9
    assert refused(api.get(at("mixed", "neighbourhood?vertex=s&edge=0"))) == (422, "invalid")


def test_library_queries_answer_in_json_and_csv(api, store):
    store.load("2024", BOOK)
    listed = {each["name"]: each["parameters"] for each in ok(api.get("queries"))["items"]}
    assert [each["name"] for each in listed["fused-with"]] == ["vertex", "limit"]
    rows = ok(api.get(at("2024", "queries/fused-with?vertex=3&limit=2")))
    assert rows == store.query("fused-with", {"hypergraph": "2024", "vertex": 3, "limit": 2}) != []
    [largest] = rows_of(api.get(at("2024", "queries/largest-classes?limit=1&format=csv")))
    assert (largest["size"], largest["sample"]) == ("12", "[0, 1, 2, 3, 4]")
    assert (
        api.get(at("2024", "queries/fused-with?vertex=s&format=csv")).text == "edgeSize,vertex,class,name\r\n"
    )
    [overview] = ok(api.get(at("2024", "queries/overview")))
    assert overview["computedAt"] == store.info("2024").computed_at.isoformat()
    for bad in "class-of", "overview?hypergraph=x", "overview?limit=1", "recent-runs?limit=1&limit=2":
        assert refused(api.get(at("2024", f"queries/{bad}"))) == (422, "invalid")
    assert refused(api.get(at("2024", "queries/MATCH (n) RETURN n"))) == (404, "not-found")
