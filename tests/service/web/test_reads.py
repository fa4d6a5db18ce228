"""What the API says of frames, classes, vertices and hyperedges."""

import pytest

import hyperfuse
from tests.service.web.support import FAN, at, attach_films, ok, refused

PAIR = [("a", "b", "c", "d"), ("d", "e", "f", "g")]


@pytest.fixture(params=["fan", "films"])
def name(request, store):
    """The fan, stored by hyperfuse or attached."""
    store.load("fan", FAN) if request.param == "fan" else attach_films(store)
    return request.param


def ids(page):
    return [item["id"] for item in page["items"]]


def test_a_frame_comes_with_its_component(api, name):
    [listed] = ok(api.get(at(name, "frames")))["items"]
    assert listed == {
        **{"key": listed["key"], "state": "current", "error": None, "edgeSize": 3, "vertexCount": 5},
        **{"edgeCount": 3, "classCount": 3, "frameEdgeCount": 1, "signalDimension": 4},
        **{"reduction": pytest.approx(1 / 3), "stable": False, "rank": 3, "distinctEdgeCount": 3},
    }
    part = ok(api.get(at(name, "frames", listed["key"])))
    classes = {each["key"]: [vertex["id"] for vertex in each["sample"]] for each in part["classes"]}
    [frame_edge] = part["frameEdges"]
    assert sorted(classes.values()) == [["u"], ["v", "x"], ["w", "y"]]
    assert (frame_edge["weight"], frame_edge["classes"]) == (3, sorted(classes))
    assert sorted(tuple(edge["members"]) for edge in part["edges"]) == FAN
    assert {(vertex["id"], vertex["classKey"]) for vertex in part["vertices"]} == {
        (id_, key) for key, members in classes.items() for id_ in members
    }
    edges = ok(api.get(at(name, "edges")))["items"]
    assert [(tuple(edge["members"]), edge["frameEdge"]) for edge in edges] == [
        (members, frame_edge["key"]) for members in FAN
    ]


def test_a_vertex_leads_to_its_class_and_its_members(api, name):
    [vertex] = ok(api.get(at(name, "vertices"), params={"id": "x"}))["items"]
    [ref] = vertex["classes"]
    assert ok(api.get(at(name, "classes", ref["key"]))).items() >= ref.items()
    assert ids(ok(api.get(at(name, "classes", ref["key"], "members")))) == ["v", "x"]
    assert ids(ok(api.get(at(name, "vertices"), params={"search": "W"}))) == ["w"]
    assert ids(ok(api.get(at(name, "vertices"), params={"id": "nobody"}))) == []
    assert ok(api.get(at(name, "class-sizes")))["items"] == [{"size": 1, "count": 1}, {"size": 2, "count": 2}]
    assert [each["size"] for each in ok(api.get(at(name, "classes")))["items"]] == [2, 2, 1]


def test_the_cypher_of_an_answer_gives_that_answer(api, store, name):
    for route in "vertices?id=v", "vertices?limit=2&offset=1", "classes":
        page = ok(api.get(at(name, route)))
        assert [row["item"] for row in store.query(page["cypher"])] == page["items"] != []


def test_proofs_pass_the_check(api, name):
    for x, y, fused in ("v", "x", True), ("u", "v", False):
        proof = ok(api.get(at(name, "explain"), params={"x": x, "y": y}))
        assert proof["fused"] is fused and proof["text"].startswith(f"{x} and {y}")
    assert hyperfuse.check_proof(FAN, "u", "v", proof)
    assert refused(api.get(at(name, "explain"), params={"x": "u", "y": "nobody"})) == (404, "not-found")


def test_pages_add_up_to_the_whole(api, store):
    store.load("both", [*FAN, *PAIR])
    store.load("other", [])
    store.recompute("both")
    routes = {
        "hypergraphs": 2,
        **{at("both", r): n for r, n in [("frames", 2), ("classes", 10), ("runs", 2)]},
    }
    for route, total in (routes | {at("both", "vertices"): 12, at("both", "edges"): 5}).items():
        whole = ok(api.get(route))
        pages = [
            ok(api.get(route, params={"offset": offset, "limit": 3})) for offset in range(0, total + 3, 3)
        ]
        assert [item for page in pages for item in page["items"]] == whole["items"]
        assert {len(whole["items"]), *(page["total"] for page in pages)} == {total}


def test_lists_can_be_filtered(api, store):
    store.load("both", [*FAN, *PAIR])
    for filters, sizes in (
        ({}, [3, 4]),
        ({"edgeSize": 4}, [4]),
        ({"stable": False}, [3]),
        ({"edgeSize": 9}, []),
    ):
        assert [
            each["edgeSize"] for each in ok(api.get(at("both", "frames"), params=filters))["items"]
        ] == sizes
    key = ok(api.get(at("both", "frames?stable=true")))["items"][0]["key"]
    assert ok(api.get(at("both", "classes"), params={"frame": key}))["total"] == 7
    assert ok(api.get(at("both", "class-sizes?edgeSize=4")))["items"] == [{"size": 1, "count": 7}]
    for query, sentence in [
        ("edgeSize=-1", "`edgeSize` must be at least 0, not -1."),
        ("limit=few", "`limit` must be a whole number, not 'few'."),
        ("kind=all", "`kind` must be 'fused' or 'outliers', not 'all'."),
    ]:
        assert api.get(at("both", f"classes?{query}")).json()["message"] == sentence


def test_search_reads_names_and_puts_the_exact_id_first(api, store):
    store.load("tea", [("a tea", "tea", 7)])
    store.query("MATCH (v:Vertex {id: 7}) SET v.name = 'Green TEA'", write=True)
    found = ok(api.get(at("tea", "vertices"), params={"search": "tea"}))["items"]
    assert [(each["id"], each["name"]) for each in found] == [
        ("tea", None),
        ("a tea", None),
        (7, "Green TEA"),
    ]


def test_search_ignores_case_accents_and_outer_spaces_and_takes_no_pattern(api, store):
    names = ["Crème brûlée", "Cre\u0300me", "creme", "Łódź", "Pain", "a.c [x]\\E$", "abc", "x" * 300 + "y"]
    store.load("food", [names])
    expected = {
        "CREME": names[:3],
        "crème b": names[:1],
        "lodz": ["Łódź"],
        " pain ": ["Pain"],
        "a.c": names[5:6],
    }
    for typed, found in (
        expected | {"[x]\\e$": names[5:6], "x" * 250 + "y": names[7:], "x" * 301: []}
    ).items():
        page = ok(api.get(at("food", "vertices"), params={"search": typed}))
        assert sorted(ids(page)) == sorted(found), typed
        assert [row["item"] for row in store.query(page["cypher"])] == page["items"]


def test_classes_since_a_time_are_those_that_changed(api, store):
    store.load("both", [*FAN, *PAIR])
    store.query(
        "MATCH (c:FusionClass) SET c.changedAt ="
        " CASE c.size WHEN 1 THEN datetime('2020-01-01T00:00Z') ELSE datetime('2020-01-03T00:00Z') END",
        write=True,
    )
    for since, total in ("2020-01-01T00:00:00", 10), ("2020-01-01T00:30:00+01:00", 10), ("2020-01-02", 2):
        assert ok(api.get(at("both", "classes"), params={"since": since}))["total"] == total
    assert len(api.get(at("both", "classes?since=2020-01-02&format=csv")).text.splitlines()) == 1 + 4


def test_a_part_holds_the_heaviest_frame_edges(api, store):
    store.load("tail", [*FAN, ("u", "p", "q"), ("u", "r", "r"), ("u", "r", "r")])
    key = ok(api.get(at("tail", "frames")))["items"][0]["key"]
    part = ok(api.get(at("tail", "frames", key), params={"maxFrameEdges": 2, "maxEdges": 3}))
    heavy, light = part["frameEdges"]
    assert (part["frameEdgeCount"], heavy["weight"], light["weight"]) == (3, 3, 2)
    assert [edge["frameEdge"] for edge in part["edges"]] == [heavy["key"], heavy["key"], light["key"]]
    assert part["edges"][-1]["members"] == ["r", "r", "u"] and len(set(light["classes"])) == 2


def test_a_frame_that_is_being_written_is_shown_nowhere(api, store):
    store.load("both", [*FAN, *PAIR])
    [ref] = ok(api.get(at("both", "vertices?id=u")))["items"][0]["classes"]
    store.query("MATCH (f:Frame {edgeSize: 3}) SET f.state = 'updating'", write=True)
    for route in "frames", "classes":
        assert {each["edgeSize"] for each in ok(api.get(at("both", route)))["items"]} == {4}
    assert ok(api.get(at("both", "class-sizes")))["items"] == [{"size": 1, "count": 7}]
    assert ok(api.get(at("both", "vertices?id=u")))["items"][0]["classes"] == []
    assert [bool(edge["frameEdge"]) for edge in ok(api.get(at("both", "edges")))["items"]] == [0, 0, 0, 1, 1]
    for route in f"frames/{ref['frame']}", f"classes/{ref['key']}", f"classes/{ref['key']}/members":
        assert refused(api.get(at("both", route))) == (409, "busy")


def test_a_refused_component_says_why(api, store, driver):
    with hyperfuse.connect(driver, memory_budget=1000) as frugal:
        frugal.load("hard", hyperfuse.random_hypergraph(2000, 2.75, seed=1))
    largest = ok(api.get(at("hard", "frames")))["items"][0]
    part = ok(api.get(at("hard", "frames", largest["key"])))
    assert (part["state"], part["classes"], part["classCount"]) == ("failed", [], None) and part["error"]


def test_what_is_not_there_is_404(api, store):
    store.load("fan", FAN)
    below = ["frames", "classes", "class-sizes", "vertices", "vertices?id=u", "edges", "runs", "export"]
    below += ["finding", "changes", "vertex?id=u", "edge?id=0", "neighbourhood?vertex=u", "queries/overview"]
    routes = [at("fun"), *(at("fun", each) for each in below), at("fun", "explain?x=u&y=v"), "query"]
    routes += [at("fan", each) for each in ("frames/f", "classes/c", "classes/c/members", "classes?frame=f")]
    routes += [at("fan", each) for each in ("vertex?id=z", "edge?id=u", "neighbourhood?class=c", "queries/q")]
    assert {refused(api.get(route)) for route in routes} == {(404, "not-found")}
    assert "'fan'" in api.get(at("fun")).json()["message"]


def test_altered_data_is_a_conflict(api, store):
    store.load("fan", FAN)
    store.query("MATCH (f:Frame), ()-[m:MEMBER_OF]->() SET f.edgeSize = 'three', m.count = 'one'", write=True)
    assert refused(api.get(at("fan", "frames"))) == refused(api.get(at("fan", "edges"))) == (409, "failed")
    assert refused(api.post(at("fan", "recompute"))) == (409, "failed")
    assert ok(api.get(at("fan")))["state"] == ok(api.get(at("fan", "runs")))["items"][0]["state"] == "failed"
