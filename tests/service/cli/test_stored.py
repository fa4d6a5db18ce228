"""Commands on a real Neo4j."""

import re
import shlex
from datetime import datetime, timedelta

import httpx
import pytest

import hyperfuse
from tests.service.processes import eventually, running
from tests.service.store.support import FAN, cypher
from tests.shared import expected_rows, expected_totals, shared, totals

SMALL_FILES = "hif/lesmis", "order-details"
OTHER_FORMATS = "xgi/", "email-Enron", "umls", "spot_tri"

# Ada both acted in Dawn and directed it.
CASTS = """
CREATE (a:Person {no: 1, nick: 'Ada'}), (b:Person {no: 2, nick: 'Bo'}), (dawn:Movie), (dusk:Movie),
  (a)-[:ACTED_IN]->(dawn), (a)-[:DIRECTED]->(dawn), (a)-[:DIRECTED]->(dusk),
  (b)-[:ACTED_IN]->(dawn), (b)-[:ACTED_IN]->(dusk),
  (:Person {no: 3, nick: 'Cy'})-[:ACTED_IN]->(dawn), (:Person {no: 4, nick: 'Di'})-[:ACTED_IN]->(dusk)
"""
ATTACH = "--vertex-label", "Person", "--edge-label", "Movie"


@pytest.mark.parametrize(
    "row",
    [
        pytest.param(*row.values, id=row.id, marks=marks)
        for names, marks in ((SMALL_FILES, ()), (OTHER_FORMATS, pytest.mark.soak))
        for row in expected_rows("data")
        if any(name in row.id for name in names)
    ],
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
    assert db_cli("load", fan, "--name", "my fan").out.startswith("4 of 5 vertices fuse, in 2 classes.")
    assert db_cli("load", fan, "--name", "my fan").status == 2
    assert db_cli("load", fan, "--name", "my fan", "--append", "--json").json["run"]["framesComputed"] == 1
    assert db_cli("list", "--json").json[0]["edgeCount"] == 6 and "current" in db_cli("list").out
    assert "v, x" in db_cli("show", "my fan").out
    assert db_cli("explain", "my fan", "v", "x", "--json").json["fused"]
    db_cli("export", "my fan", "--frames", "-o", tmp_path / "frames.json")
    assert hyperfuse.read(tmp_path / "frames.json").vertex_count == 3

    cypher(store, "MATCH (e:FrameEdge) SET e.weight = 1")
    done = db_cli("verify", "my fan")
    assert done.status == 1 and "should have weight 6" in done.out and "--from-scratch" in done.err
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


def test_every_writing_command_names_the_database(db_cli, store, neo4j, fan, monkeypatch):
    cypher(store, CASTS)
    wrote = f"Wrote to the Neo4j at {neo4j.uri}.\n"
    for command in (
        ["load", fan, "--name", "h", "--json"],
        ["attach", "casts", *ATTACH, "--relationship", "ACTED_IN"],
        ["recompute"],
        ["query", "--write", "CREATE (:Note)"],
        ["drop", "h", "--yes"],
    ):
        assert db_cli(*command).err.endswith(wrote), command
    for command in ["recompute", "--dry-run"], ["show", "casts"], ["query", "RETURN 1"]:
        assert "Wrote" not in db_cli(*command).err
    monkeypatch.setenv("NEO4J_DATABASE", "neo4j")
    assert "database 'neo4j' of" in db_cli("recompute").err


def test_attach_takes_several_types_a_direction_and_names(db_cli, store):
    cypher(store, CASTS)
    both = *ATTACH, "--relationship", "ACTED_IN", "--relationship", "DIRECTED", "--name-property", "nick"
    done = db_cli("attach", "doubled", *both)
    assert "--distinct" in done.err and done.out.startswith("Nothing fuses.")
    done = db_cli(
        "attach", "casts", *both, "--vertex-key", "no", "--distinct", "--direction", "vertex-to-edge"
    )
    assert done.out.startswith("2 of 4 Person nodes fuse, in 1 class.")
    db_cli("attach", "keyless", *both, "--distinct")
    assert re.search(r"  (Cy, Di|Di, Cy)\n", db_cli("classes", "keyless").out)
    for command in "show", "classes":
        assert "3 (Cy), 4 (Di)" in db_cli(command, "casts").out
    assert db_cli("explain", "casts", "Cy", "Di", "--json").json["fused"]
    assert store.info("casts").attachment.direction == "vertex-to-edge"


def test_stored_classes_are_those_of_the_file(db_cli, store, tmp_path):
    (file := tmp_path / "dense.txt").write_text("a b c\na b d\na c d\nb c d\na x y\n")
    db_cli("load", file, "--name", "h")
    for options, members in ([], [list("abcd")]), (["--outliers"], [["x"], ["y"]]):
        stored, computed = (db_cli("classes", source, *options, "--json").json for source in ("h", file))
        assert [each["members"] for each in stored] == [each["members"] for each in computed] == members
        assert stored[0].keys() == computed[0].keys()
    assert db_cli("classes", "h", "--min-size", 4, "--json").json == []
    store.load("later", FAN, recompute=False)
    done = db_cli("classes", "later")
    assert done.status == 1 and "hyperfuse recompute later" in done.err
    assert "no file hh" in db_cli("classes", "hh").err


def test_sizes_are_remembered_and_switched_by_a_recompute(db_cli, tmp_path):
    (file := tmp_path / "mixed.txt").write_text("a b c\na b c x\nd e a\nd e a y\n")
    db_cli("load", file, "--name", "h", "--sizes", "together")
    assert db_cli("recompute", "h", "--json").json["framesComputed"] == 0
    assert db_cli("recompute", "h", "--from-scratch", "--json").json["framesComputed"] == 1
    assert db_cli("explain", "h", "x", "y", "--json").json["fused"]
    db_cli("recompute", "h", "--sizes", "apart")
    assert db_cli("show", "h", "--json").json == db_cli("frame", file, "--json").json


def test_a_query_is_tried_loaded_and_followed(db_cli, store, tmp_path):
    cypher(store, CASTS)
    (file := tmp_path / "casts.cypher").write_text(
        "MATCH (p:Person)-->(m:Movie) WHERE p.no < $most RETURN DISTINCT m AS hyperedge, p AS vertex;\n"
    )
    query = "--query-file", file, "--param", "most=9", "--name-property", "nick"
    assert db_cli("frame", *query).out.startswith("2 of 4 vertices fuse")
    assert sorted(db_cli("classes", *query, "--json").json[0]["names"]) == ["Cy", "Di"]
    assert store.hypergraphs() == []
    assert db_cli("load", *query, "--name", "h", "--follow", "--json").json["changed"]["added"] == 6
    assert db_cli("list", "--json").json[0]["query"] == file.read_text()
    for wrong in [], [file, *query], [file, "--follow"], [file, "--param", "a=1"], ["--query", "CREATE ()"]:
        assert db_cli("load", *wrong, "--name", "other").status == 2


def test_a_daily_job_can_be_run_twice(db_cli, store, tmp_path):
    def load(day, lines, *flags):
        (file := tmp_path / day).write_text("order,item,store\n" + "".join(f"{each},x\n" for each in lines))
        return db_cli(
            "load", file, "--name", "h", "--edge-column", "order", "--vertex-column", "item", *flags
        )

    monday, tuesday = ["1,a", "1,b", "1,c", "2,p", "2,q", "2,r"], ["3,a", "3,b", "3,d", "4,x", "4,y", "4,z"]
    assert "store" in load("monday.csv", monday, "--upsert").err
    since = store.info("h").computed_at + timedelta(microseconds=1)
    keeping = "--upsert", "--edge-attributes", "store"
    assert load("tuesday.csv", tuesday, *keeping).out.startswith("Added 4 vertices and 2 hyperedges.")
    assert load("tuesday.csv", tuesday, *keeping).out.startswith("Nothing changed")
    assert "--upsert" in load("tuesday.csv", tuesday, "--append").err
    changed = db_cli("classes", "h", "--since", since.isoformat(), "--json").json
    assert [each["members"] for each in changed] == [["c", "d"], ["x"], ["y"], ["z"]]
    assert all(datetime.fromisoformat(each["changedAt"]) >= since for each in changed)
    assert db_cli("classes", tmp_path / "monday.csv", "--since", "1h").status == 2


def test_changes(db_cli, store):
    store.load("h", [("a", "b", "c"), ("c", "d", "e")])
    assert "No change" in db_cli("changes", "h").err
    store.add_edges("h", [("a", "b", "d")])
    assert re.search(r"merged +(c \+ d|d \+ c)", db_cli("changes", "h").out)
    assert [each["kind"] for each in db_cli("changes", "h", "--since", "10m", "--json").json] == ["merged"]
    assert db_cli("changes", "h", "--since", "2999-01-01", "--json").json == []
    assert db_cli("changes", "h", "--since", "soon").status == 2


def test_changes_says_how_many_it_leaves_out(db_cli, store):
    store.load("h", [(f"a{at}", f"b{at}", f"c{at}") for at in range(30)])
    store.add_edges("h", [(f"a{at}", f"b{at}", f"d{at}") for at in range(30)])
    done = db_cli("changes", "h", "--json")
    assert len(done.json) == 20 and "Not shown: 10 more changes" in done.err
    advised = shlex.split(done.err.partition(": hyperfuse ")[2])
    assert sum(each["size"] == 2 for each in db_cli(*advised, "--json").json) == 30
    assert "Not shown" not in db_cli("changes", "h", "--since", "2999-01-01").err


def test_the_journal_is_installed_and_removed(db_cli, store):
    if not db_cli("journal", "status", "--json").json["available"]:
        done = db_cli("journal", "install")
        assert done.status == 1 and "APOC" in done.err
        return
    done = db_cli("journal", "install", "--json")
    assert done.json["installed"] and "Wrote to" in done.err
    assert db_cli("journal", "status").out == store.journal_status().message + "\n"
    assert not db_cli("journal", "remove", "--json").json["installed"]


def test_list_says_how_a_served_hypergraph_is_followed(db_cli, store, neo4j, tmp_path):
    store.load("h", FAN)
    assert re.search("nothing +unknown", db_cli("list").out)
    env = neo4j.env | {"TZ": "EST5EDT,M3.2.0,M11.1.0"}
    log = tmp_path / "serve.log"
    with running("serve", "--port", 0, "--interval", 2, "--root-path", "/under", env=env, log=log) as service:
        eventually(lambda: service.poll() is not None or store.info("h").followed_by)
        assert re.search(r"polling +≤ \d s", db_cli("list").out), log.read_text()
        [url] = eventually(lambda: re.findall(r"Serving at (http://[\d.:]+)", log.read_text()))
        assert httpx.get(f"{url}/under/api/v1/hypergraphs/h").json()["name"] == "h"
        service.terminate()
        assert service.wait(60) == 0 and f"Using Neo4j at {neo4j.uri}." in log.read_text()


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


def test_with_a_uri_nothing_is_started(db_cli):
    assert db_cli("db", "start").status == db_cli("browser", "--no-open").status == 2
    assert db_cli("db", "status", "--json").json["running"] is False


def test_the_demo_can_run_twice(db_cli):
    first = db_cli("demo")
    assert first.status == 0 and '["juice", "lassi"]' in first.out and "Made-up" in first.out
    assert db_cli("demo").out == first.out


@pytest.mark.soak
def test_browser_is_served_on_the_managed_server(cli):
    done = cli("browser", "--no-open", "--json")
    status = cli("db", "status", "--json").json
    assert done.json["url"] == status["browserUrl"] and status["password"] not in done.out + done.err
    assert "Neo4j Browser" in httpx.get(done.json["url"]).text
