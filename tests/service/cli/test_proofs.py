"""`explain --member`, `essential` and `derivations`."""

import csv
import io
import json

import pytest

import hyperfuse
from hyperfuse_core.paper.generators import random_rows

MEALS = {"mon": "tea milk jam", "tue": "tea milk honey", "wed": "bun butter jam", "thu": "jam tea milk"}
EDGES = [members.split() for members in MEALS.values()]
IMPLIED = ["--member", "bun", "--member", "butter", "--member", "honey"]


@pytest.fixture
def meals(tmp_path):
    (file := tmp_path / "meals.txt").write_text("\n".join(MEALS.values()))
    return file


def test_a_proposed_hyperedge(cli, meals):
    proof = cli("explain", meals, *IMPLIED, "--json").json
    assert proof["implied"] and hyperfuse.check_proof(hyperfuse.read(meals), IMPLIED[1::2], proof)
    done = cli("explain", meals, *IMPLIED, "--member", "tea", "--sizes", "together")
    assert done.status == 0 and "is not implied with all sizes together" in done.out


@pytest.mark.parametrize("question", [[], ["tea"], ["tea", "jam", *IMPLIED], IMPLIED[:2]])
def test_half_a_question_is_refused(cli, meals, question):
    done = cli("explain", meals, *question)
    assert (done.status, done.out) == (2, "") and "member" in done.err


def test_essential_hyperedges_in_each_form(cli, meals):
    found = cli("essential", meals, "--json").json
    assert [edge["members"] for edge in found] == EDGES[:3] and len(found[0]["repeats"]) == 1
    rows = list(csv.DictReader(io.StringIO(cli("essential", meals, "--csv").out)))
    assert [json.loads(row["members"]) for row in rows] == EDGES[:3]
    done = cli("essential", meals)
    assert "2  tea, milk, jam" in done.out and "3 of 4 hyperedges" in done.err


def test_the_memory_budget_is_obeyed(cli, tmp_path, monkeypatch):
    (file := tmp_path / "hard.txt").write_text(
        "\n".join(f"{x} {y} {z}" for x, y, z in random_rows(600, 4, seed=2))
    )
    assert cli("explain", file, "1", "2").status == 0
    monkeypatch.setenv("HYPERFUSE_MEMORY_BUDGET", "1kB")
    for command, *rest in ["explain", "1", "2"], ["essential"], ["signals"], ["derivations"]:
        done = cli(command, file, *rest)
        assert done.status != 0 and "memory budget" in done.err


def test_derivations_and_their_basis(cli, fan, tmp_path):
    found = cli("derivations", fan, "--json", "--basis", tmp_path / "basis.json").json
    assert (found["dimension"], found["signalDimension"]) == (9, 4)
    assert found["reach"][0] == {"vertex": "u", "reach": 1}
    assert "dimension 9" in cli("derivations", fan, "--basis", tmp_path / "basis.csv").out
    entries = json.loads((tmp_path / "basis.json").read_text())
    assert {entry["derivation"] for entry in entries} == set(range(1, 10))
    assert len((tmp_path / "basis.csv").read_text().splitlines()) == 1 + len(entries)


def test_a_stored_hypergraph_is_asked_with_its_own_settings(db_cli, store):
    store.load("mixed", [*EDGES, ["tea", "bun", "jam", "salt"]], sizes="together")
    assert db_cli("explain", "mixed", *IMPLIED, "--json").json["edgeSize"] == 0
    assert len(db_cli("essential", "mixed", "--json").json) == 4
    assert db_cli("derivations", "mixed", "--size", "4", "--json").json["reach"][0]["vertex"] == "bun"
