"""Uploads, edits, recomputes, exports and deletes."""

import gzip
import json
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest
from pydantic.alias_generators import to_camel

import hyperfuse
from hyperfuse.store.store import engine_of
from hyperfuse_core.formats.options import OPTIONS
from tests.service.web.support import (
    FAN,
    FAN_TEXT,
    at,
    attach_films,
    eventually,
    ok,
    refused,
    settled,
    upload,
)

ORDERS = b"order,product\n1,tea\n1,milk\n1,jam\n2,tea\n2,milk\n2,honey\n"
AS_MEMBERSHIPS = {"edgeColumn": "order", "vertexColumn": "product"}


def test_an_upload_says_how_it_was_read_and_is_framed(api, store):
    response = upload(api, "orders", gzip.compress(ORDERS), "orders.csv.gz", **AS_MEMBERSHIPS)
    answer = ok(response, 201)
    assert (answer["vertexCount"], answer["edgeCount"]) == (4, 2)
    assert "comma-separated" in answer["reading"]["description"]
    assert settled(store, "orders").class_count == 3
    assert ok(api.get(response.url.join(response.headers["location"]))) == store.info("orders").to_dict()


def test_a_preview_stores_nothing(api, store):
    preview = ok(api.post("preview", files={"file": ("orders.csv", ORDERS)}, data={"sheet": ""}))
    assert preview["edges"][0] == {"id": 0, "members": ["1", "tea"]}
    assert any("`minSize=2`" in sentence for sentence in preview["reading"]["assumptions"])
    assert store.hypergraphs() == []


def test_a_taken_name_needs_a_mode(api, store):
    store.load("fan", FAN)
    assert refused(taken := upload(api, "fan")) == (409, "conflict") and "mode=append" in taken.text
    for mode, edge_count in ("append", 4), ("replace", 1):
        ok(upload(api, "fan", b"u y z\n", mode=mode), 201)
        assert settled(store, "fan").edge_count == edge_count


def test_an_append_is_told_of_a_kind_that_is_spelled_another_way(api, store):
    ok(upload(api, "doses", b"Drug,dose,day\na,1,x\n", "doses.csv", columns="Drug,dose,day"), 201)
    settled(store, "doses")
    again = upload(
        api, "doses", b"drug,dose,day\na,2,x\n", "doses.csv", columns="drug,dose,day", mode="append"
    )
    assert any("Drug" in text and "drug" in text for text in ok(again, 201)["reading"]["assumptions"])
    settled(store, "doses")


def test_a_bad_upload_stores_nothing(api, store):
    responses = [
        upload(api, "bad", b""),
        upload(api, "bad", b"{", "edges.json"),
        upload(api, "bad", ORDERS, "orders.csv", columns="absent"),
        upload(api, "bad", colums="misspelt"),
        upload(api, "bad", minSize="1"),
        upload(api, "line\nbreak"),
        upload(api, ".."),
        api.post("hypergraphs", data={"name": "bad", "file": "edges.txt"}),
    ]
    assert [refused(response) for response in responses] == [(422, "invalid")] * len(responses)
    assert store.hypergraphs() == []


def test_an_edit_is_recomputed_at_once(api, store):
    store.load("fan", FAN)
    added = api.post(
        at("fan", "edges"), json={"edges": [{"members": ["u", "y", "z"]}, {"members": [1, 1, 2]}]}
    )
    assert ok(added, 201) == {"ids": [3, 4]}
    assert settled(store, "fan").frame_count == 2
    assert ok(api.delete(at("fan", "edges"), params={"id": [4, 3]})) == {"ids": [4, 3]}
    assert (settled(store, "fan").frame_count, dict(store.read("fan").edges()).keys()) == (1, {0, 1, 2})


def test_a_bad_edit_changes_nothing(api, store):
    store.load("fan", FAN)

    def add(*edges, name="fan"):
        body = json.dumps({"edges": edges})
        return refused(
            api.post(at(name, "edges"), content=body, headers={"Content-Type": "application/json"})
        )

    assert add({"id": "new", "members": ["u"]}, {"id": 0, "members": ["u"]}) == (409, "conflict")
    assert add({"members": ["u"]}, name="fun") == (404, "not-found")
    for members in [1.5], [True], [2**63], ["\ud800"], "uvw":
        assert add({"members": members}) == (422, "invalid")
    assert add({"id": 7, "members": []}, {"id": 7, "members": []}) == add() == (422, "invalid")
    assert refused(api.delete(at("fan", "edges?id=0&id=9"))) == (404, "not-found")
    assert [info.name for info in store.hypergraphs()] == ["fan"] and store.read("fan").edge_count == 3


def test_an_attached_graph_is_never_changed(api, store):
    attach_films(store)
    assert refused(api.post(at("films", "edges"), json={"edges": [{"members": ["u"]}]})) == (409, "conflict")
    assert refused(api.delete(at("films", "edges"), params={"id": "film 0"})) == (409, "conflict")
    assert api.delete(at("films")).status_code == 204
    assert store.query("MATCH (n:!HyperfuseService) RETURN count(n) AS nodes") == [{"nodes": 8}]
    assert refused(api.delete(at("films"))) == (404, "not-found")


def test_a_recompute_answers_with_its_run(api, store):
    store.load("fan", [*FAN, ("a", "b")], recompute=False)
    planned = ok(api.post(at("fan", "recompute?dryRun=true")))
    assert planned["dryRun"] and ok(api.get(at("fan", "frames")))["total"] == 0
    assert ok(api.post(at("fan", "recompute")))["writes"] == planned["writes"] > 0
    run = ok(api.post(at("fan", "recompute?minSize=2")))
    assert (run["framesComputed"], run["framesUnchanged"]) == (1, 1)
    assert ok(api.get(at("fan", "runs")))["items"][0] | {"notes": []} == run


@pytest.mark.soak
def test_another_writer_holds_up_edits_but_not_reads(api, store):
    store.load("fan", FAN)
    with engine_of(store).exclusively("fan"):
        assert ok(api.get(at("fan", "frames")))["total"] == 1
        assert refused(api.delete(at("fan", "edges?id=0"))) == (409, "busy")


def test_exports_read_back(api, store):
    store.load("fan", FAN)
    for format in "hif", "edgelist", "csv", "tsv", "xlsx", "parquet":
        file = BytesIO(api.get(at("fan", "export"), params={"format": format}).content)
        assert [tuple(sorted(each)) for _, each in hyperfuse.read(file, format=format).edges()] == FAN
    assert len(ok(api.get(at("fan", "export?frames=true")))["nodes"]) == 3
    assert refused(api.get(at("fan", "export?format=obj"))) == (422, "invalid")


def test_any_name_and_id_works(api, store):
    name = '50%2F 100% ?#+ 茶 "é\\u0022; $x`/frames'
    ok(upload(api, name, FAN_TEXT), 201)
    settled(store, name)
    ok(api.post(at(name, "edges"), json={"edges": [{"id": name, "members": ["u", "y", name]}]}), 201)
    settled(store, name)
    assert ok(api.get(at(name)))["name"] == name
    for parameter in "id", "search":
        found = ok(api.get(at(name, "vertices"), params={parameter: name}))
        assert (
            [row["item"]["id"] for row in store.query(found["cypher"])] == [found["items"][0]["id"]] == [name]
        )
    assert ok(api.get(at(name, "explain"), params={"x": name, "y": "v"}))["fused"]
    disposition = api.get(at(name, "export")).headers["content-disposition"]
    assert disposition.isascii() and (disposition.count('"'), disposition.count("/")) == (2, 0)
    assert ok(api.delete(at(name, "edges"), params={"id": name})) == {"ids": [name]}
    settled(store, name)
    assert api.delete(at(name)).status_code == 204 and store.hypergraphs() == []


def test_the_integer_1_is_not_the_text_1(api, store):
    edges = {1: ["a", "b", 1], "1": ["a", "b", 2**62 + 1], "other": ["a", "c", "1"]}
    store.load("twins", edges)
    assert {each["id"] for each in ok(api.get(at("twins", "vertices?id=1")))["items"]} == {1, "1"}
    explain = at("twins", f"explain?x=1&y={2**62 + 1}")
    assert refused(api.get(explain)) == refused(api.delete(at("twins", "edges?id=1"))) == (422, "invalid")
    for id_type, x, fused in ("integer", 1, True), ("text", "1", False):
        proof = ok(api.get(f"{explain}&xType={id_type}"))
        assert (proof["x"], proof["y"], proof["fused"]) == (x, 2**62 + 1, fused)
        assert hyperfuse.check_proof(edges, x, 2**62 + 1, proof)
    assert ok(api.delete(at("twins", "edges?id=1&idType=integer"))) == {"ids": [1]}
    settled(store, "twins")
    assert dict(store.read("twins").edges()).keys() == {"1", "other"}


def test_every_reading_option_is_a_form_field(api, store):
    described = ok(api.get("reading-options"))
    fields = {each["name"]: each for each in described["items"]}
    assert list(fields) == list(map(to_camel, OPTIONS)) and "csv" in fields["membersColumn"]["formats"]
    assert {name for each in described["layouts"] for name in each["needs"] + each["takes"]} < fields.keys()
    baskets = b"order,items\nA,tea|jam|NA|017\nB,tea|jam|17.0\n"
    options = {"idColumn": "order", "membersColumn": "items", "missing": "NA", "numbers": "true", "sheet": ""}
    ok(upload(api, "baskets", baskets, "orders.csv", sizes="together", **options), 201)
    assert (settled(store, "baskets").vertex_count, store.info("baskets").sizes) == (3, "together")
    wrong = upload(api, "other", baskets, "orders.csv", weightLast="true")
    assert "`weightLast`" in wrong.text and wrong.json()["options"] == [{"name": "weightLast", "value": None}]


def test_a_table_shows_its_rows_and_a_note_its_options(api, store):
    file = {"file": ("orders.csv", ORDERS)}
    seen = ok(api.post("preview/rows", files=file))
    assert (seen["format"], seen["columns"], seen["rows"][0]) == ("csv", ["order", "product"], ["1", "tea"])
    assert "edgeColumn" in seen["options"]
    assert ok(api.post("preview/rows", files={"file": ("fan.txt", FAN_TEXT)}))["columns"] == []
    notes = ok(api.post("preview", files=file))["reading"]["notes"]
    assert {"name": "minSize", "value": 2} in [option for note in notes for option in note["options"]]


def test_an_example_loads_once(api, store):
    examples = ok(api.get("examples"))["items"]
    loaded = [ok(api.post(f"examples/{each['name']}")) for each in examples]
    assert [(each["name"], each["state"]) for each in loaded] == [
        (e["hypergraph"], "current") for e in examples
    ]
    store.add_edges("demo-fan", [("a", "b", "c")])
    assert ok(api.post("examples/fan"))["edgeCount"] == 4
    assert refused(api.post("examples/absent")) == (422, "invalid")


def test_an_aborted_transaction_is_503_and_no_failure(api, store, driver):
    store.load("fan", FAN)
    store.add_edges("fan", [("u", "y", "z")], recompute=False)
    blocked = (
        "SHOW TRANSACTIONS YIELD transactionId AS id, status WHERE status STARTS WITH 'Blocked'"
        " TERMINATE TRANSACTIONS id YIELD message RETURN message"
    )
    with ThreadPoolExecutor(1) as pool, driver.session() as session, session.begin_transaction() as lock:
        lock.run("MATCH (f:Frame) SET f.locked = true").consume()
        answer = pool.submit(api.post, at("fan", "recompute"))
        eventually(lambda: driver.execute_query(blocked) and answer.done())
        lock.rollback()
    assert refused(answer.result()) == (503, "unavailable") and store.info("fan").state != "failed"
    assert ok(api.post(at("fan", "recompute")))["state"] == "current"
