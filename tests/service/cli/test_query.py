"""The `query` command: its output, and scripts."""

import io
import json
import subprocess
import sys

import pytest

from tests.service.processes import COMMAND, hyperfuse
from tests.shared import shared


def count(store, label):
    return store.query(f"MATCH (n:{label}) RETURN count(n) AS n")[0]["n"]


def test_one_statement(db_cli):
    assert db_cli("query", "RETURN $n + 1;", "--param", "n=87").out == "88\n"
    assert db_cli("query", "RETURN '=1+1' AS a, -2 AS b", "--csv").out == "a,b\r\n'=1+1,-2\r\n"
    assert db_cli("query", "RETURN localdatetime('2026-01-02T03:04') AS at", "--json").json == [
        {"at": "2026-01-02T03:04:00"}
    ]
    assert "Add --write" in db_cli("query", "CREATE (:Note)").err
    assert "--param NAME=VALUE" in db_cli("query", "RETURN $n").err
    assert "fused-with --param hypergraph=... --param vertex=..." in db_cli("query", "fused-with").err
    done = db_cli("query", "RETRUN 1")
    assert done.status == 2 and "RETRUN" in done.err


def test_nan_and_infinity_give_valid_json_and_csv(db_cli):
    odd = "RETURN 0.0 / 0.0 AS a, [1.0 / 0.0, 1.5] AS b, date('2026-01-02') AS c"
    assert json.loads(db_cli("query", odd, "--json").out, parse_constant=pytest.fail) == [
        {"a": None, "b": [None, 1.5], "c": "2026-01-02"}
    ]
    assert db_cli("query", odd, "--csv").out == 'a,b,c\r\n,"[null, 1.5]",2026-01-02\r\n'


def test_a_write_says_what_changed_and_a_warning_is_passed_on(db_cli):
    done = db_cli("query", "--write", "CREATE (:Note {n: 1})-[:SEE]->(:Note)")
    assert done.out == "2 nodes created, 1 relationship created, 1 property set, 2 labels added.\n"
    done = db_cli("query", "--write", "MATCH (n:NeverUsed) DELETE n")
    assert done.out == "Nothing changed.\n"
    done = db_cli("query", "MATCH (n:NeverUsed) RETURN n", "--json")
    assert done.json == [] and done.err.startswith("Warning: ") and "NeverUsed" in done.err
    done = db_cli("query", "--write", "CREATE (n) RETURN 7")
    assert done.out == "7\n" and "1 node created." in done.err


def test_a_script_on_standard_input(db_cli, neo4j, monkeypatch):
    script = "\ufeffCREATE (:Note {text: 'a;b'}); // first;\nMATCH (n:Note) RETURN n.text;\n"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(script.encode())))
    assert db_cli("query", "--write").out == "a;b\n"
    assert hyperfuse("query", input="MATCH (n:Note) RETURN count(n)", env=neo4j.env).stdout == "1\n"


@pytest.mark.changes_schema
def test_a_script_of_schema_and_data_from_a_file(db_cli, store):
    try:
        done = db_cli("query", "--write", "--file", shared("data/neo4j/movies.cypher"))
        assert "171 nodes created" in done.out and count(store, "Movie") == 38
    finally:
        for row in store.query("SHOW CONSTRAINTS WHERE labelsOrTypes IN [['Person'], ['Movie']]"):
            store.query(f"DROP CONSTRAINT `{row['name']}`", write=True)
        for row in store.query("SHOW INDEXES WHERE labelsOrTypes IN [['Person'], ['Movie']]"):
            store.query(f"DROP INDEX `{row['name']}`", write=True)


def test_the_rows_of_a_script_are_one_document(db_cli):
    script = "RETURN 1 AS a; RETURN 2 AS b, 3 AS a"
    assert db_cli("query", script, "--json").json == [{"a": 1}, {"b": 2, "a": 3}]
    assert db_cli("query", script, "--csv").out == "a,b\r\n1,\r\n3,2\r\n"


def test_a_script_stops_at_its_first_fault_and_says_what_stays(db_cli, store):
    done = db_cli("query", "--write", "CREATE (:Note);\n\nCRAETE (:Note);\nCREATE (:Note)")
    assert done.status == 2 and "Statement 2 of 3, at line 3" in done.err and "1 node created" in done.err
    assert count(store, "Note") == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--write"], "No Cypher"),
        (["// only a comment"], "No Cypher"),
        (["--file", "absent.cypher"], "absent.cypher cannot be read"),
        (["RETURN 1", "--file", "other.cypher"], "not both"),
    ],
)
def test_nothing_to_run_is_an_error(cli, monkeypatch, arguments, message):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO()))
    done = cli("query", *arguments)
    assert done.status == 2 and message in done.err


def test_the_library_is_listed_though_standard_input_stays_open(cli):
    assert "fused-with" in cli("query").out
    with subprocess.Popen([*COMMAND, "query"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.wait(60) == 0 and b"fused-with" in process.stdout.read()
