"""Commands on a real Neo4j."""

import socket

import pytest

import hyperfuse
from tests.service.store.support import FAN, cypher
from tests.shared import expected_rows, expected_totals, shared, totals

ONE_OF_EACH_FORMAT = ("hif/lesmis", "xgi/", "email-Enron", "umls", "spot_tri", "order-details")


@pytest.mark.parametrize(
    "row", [row for row in expected_rows("data") if any(map(row.id.__contains__, ONE_OF_EACH_FORMAT))]
)
def test_each_format_through_load_and_show(db_cli, row):
    assert db_cli("load", shared(row["path"]), "--name", "h", *row["args"]).status == 0
    assert totals(db_cli("show", "h", "--json").json) == expected_totals(row)


@pytest.mark.parametrize("ending", ["json", "txt.gz", "csv", "tsv", "xlsx", "parquet"])
def test_export_then_load_gives_the_same_frames(db_cli, fan, tmp_path, ending):
    db_cli("load", fan, "--name", "h")
    db_cli("export", "h", "-o", out := tmp_path / f"out.{ending}")
    db_cli("load", out, "--name", "again")
    assert db_cli("show", "again", "--json").json == db_cli("frame", fan, "--json").json


def test_a_hypergraphs_life(db_cli, fan, tmp_path, store):
    assert "3 fusion classes in 1 frame" in db_cli("load", fan, "--name", "my fan").out
    assert db_cli("load", fan, "--name", "my fan").status == 2
    assert db_cli("load", fan, "--name", "my fan", "--append", "--json").json["run"]["framesComputed"] == 1
    assert db_cli("list", "--json").json[0]["edgeCount"] == 6 and "current" in db_cli("list").out
    assert "v, x" in db_cli("show", "my fan").out
    assert db_cli("explain", "my fan", "v", "x", "--json").json["fused"]
    db_cli("export", "my fan", "--frames", "-o", tmp_path / "frames.json")
    assert hyperfuse.read(tmp_path / "frames.json").vertex_count == 3

    cypher(store, "MATCH (e:FrameEdge) SET e.weight = 1")
    done = db_cli("verify", "my fan")
    assert done.status == 1 and "should have weight 6" in done.out
    assert "would make 1 write" in db_cli("recompute", "--dry-run").out
    assert db_cli("recompute", "my fan", "--json").json["writes"] == 1
    assert db_cli("verify", "my fan").status == 0

    assert "--yes" in db_cli("drop", "my fan").err
    assert db_cli("drop", "my fan", "--yes").status == 0 and db_cli("list", "--json").json == []


def test_recompute_goes_on_past_a_failing_hypergraph(db_cli, store):
    for name in "a", "b":
        store.load(name, FAN)
    cypher(store, "CREATE (:Vertex {hypergraph: 'a'})")
    done = db_cli("recompute")
    assert done.status == 1 and "has no id" in done.err and done.out.startswith("b: ")


def test_query(db_cli, store):
    assert "fused-with" in db_cli("query").out
    assert db_cli("query", "RETURN $n + 1", "--param", "n=87").out == "88\n"
    assert db_cli("query", "RETURN '=1+1' AS a, -2 AS b", "--csv").out == "a,b\r\n'=1+1,-2\r\n"
    assert db_cli("query", "RETURN date('2026-01-02') AS day", "--json").json == [{"day": "2026-01-02"}]
    assert "--write" in db_cli("query", "CREATE (:Note)").err
    assert db_cli("query", "CREATE (:Note)", "--write").status == 0
    done = db_cli("query", "RETRUN 1")
    assert done.status == 2 and "RETRUN" in done.err


@pytest.mark.parametrize(
    "command", [["show"], ["recompute"], ["verify"], ["drop", "--yes"], ["export", "-o", "-"]]
)
def test_an_unknown_name(db_cli, store, command):
    store.load("trips", FAN, recompute=False)
    done = db_cli(*command, "trps")
    assert (done.status, done.err) == (
        2,
        "Error: There is no hypergraph 'trps'. The nearest names are 'trips'.\n",
    )


def test_a_server_that_is_down_a_wrong_password_and_a_bad_address(db_cli, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        for name, value, status, message in [
            ("NEO4J_PASSWORD", "wrong", 1, "refused the username or password"),
            ("NEO4J_URI", f"bolt://127.0.0.1:{closed.getsockname()[1]}", 1, "cannot be reached"),
            ("NEO4J_URI", "http://127.0.0.1", 2, "NEO4J_URI should look like"),
        ]:
            monkeypatch.setenv(name, value)
            done = db_cli("list")
            assert (done.status, done.err.count("\n")) == (status, 1) and message in done.err


def test_with_a_uri_nothing_is_started(db_cli):
    assert db_cli("db", "start").status == 2
    assert db_cli("db", "status", "--json").json["running"] is False


def test_the_demo_can_run_twice(db_cli):
    first = db_cli("demo")
    assert first.status == 0 and '["juice", "lassi"]' in first.out and "Made-up" in first.out
    assert db_cli("demo").out == first.out
