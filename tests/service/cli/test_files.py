"""Commands that need no database."""

import re
import subprocess
import sys

import numpy as np
import pytest
from typer.main import get_command

import hyperfuse
from hyperfuse.cli.app import app
from hyperfuse_core.formats.options import OPTIONS
from hyperfuse_core.formats.registry import option_help
from hyperfuse_core.paper.generators import random_rows
from tests.service.processes import hyperfuse as command
from tests.shared import expected_rows, expected_totals, shared, totals


def soak_if_large(case):
    large = case.values[0].get("edgeCount", 0) > 100_000
    return pytest.param(*case.values, id=case.id, marks=[pytest.mark.soak] * large)


@pytest.mark.parametrize("row", list(map(soak_if_large, expected_rows("data"))))
def test_public_data(cli, row):
    done = cli("frame", shared(row["path"]), *row["args"], "--json")
    assert totals(done.json) == expected_totals(row)
    notes = [line for line in done.err.splitlines() if line.startswith("Note")]
    assert all(
        re.search("look alike|--min-size 2|--sizes together|--count-column|not used", note) for note in notes
    )


def test_help_loads_nothing_heavy():
    heavy = "import sys, hyperfuse.cli.app; print({'numpy', 'numba', 'neo4j', 'pydantic'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", heavy], capture_output=True, text=True).stdout == "set()\n"


def test_standard_input_through_the_real_command():
    done = command("frame", "-", input="u v w\nu w x\nu x y\n", env={"PYTHONIOENCODING": "ascii"})
    assert "3 hyperedges -> 1" in done.stdout
    assert (
        done.returncode == 0 and "Read standard input as edge list" in done.stdout and "v, x" in done.stdout
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [(None, "no such file|not exist|No such"), (b"", "empty"), (b"\0\1\2\xff" * 50, "binary|not text")],
)
def test_a_bad_file_gets_one_message(cli, tmp_path, content, message):
    file = tmp_path / "input.txt"
    if content is not None:
        file.write_bytes(content)
    for arguments in ["frame", file], ["load", file, "--name", "h"], ["explain", file, "a", "b"]:
        done = cli(*arguments)
        assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
        assert str(file) in done.err and re.search(message, done.err)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--min-size", "1"], "2 or more"),
        (["--memory-budget", "lots"], "--memory-budget"),
        (["-o", "out.doc"], "no format"),
        (["--columns", "a"], "column"),
    ],
)
def test_a_bad_option_is_named(cli, fan, options, message):
    done = cli("frame", fan, *options)
    assert done.status == 2 and message in done.err


def test_errors_and_notes_spell_options_as_flags(cli, tmp_path):
    (file := tmp_path / "pairs.csv").write_text("order,item\n1,tea\n1,jam\n")
    error = cli("frame", file, "--edge-column", "order").err
    assert "--edge-column and --vertex-column" in error and "_column" not in error
    note = cli("frame", file, "--edge-column", "order", "--vertex-column", "item", "--json").err
    assert "--min-size 2" in note and "min_size" not in note
    assert "--interval must be" in cli("serve", "--interval", 0).err


@pytest.mark.parametrize("command", ["frame", "classes", "load", "explain", "signals", "draw"])
def test_every_reading_option_is_a_flag_with_its_help(cli, command):
    text = " ".join(cli(command, "--help").out.split())
    accepted = {flag for each in get_command(app).commands[command].params for flag in each.opts}
    for name in OPTIONS:
        flag = f"--{'no-' * bool(OPTIONS[name].default)}{name.replace('_', '-')}"
        assert flag in accepted and flag in text
        assert option_help(name).replace(" ", "") in text.replace(" ", "")


def test_switches_reach_the_reader(cli, tmp_path):
    (file := tmp_path / "rows.csv").write_text("a,b,17\na,b,017\n")
    assert cli("frame", file, "--no-header", "--json").json["edgeCount"] == 2
    assert cli("frame", file, "--format", "edgelist", "--numbers", "--json").json["vertexCount"] == 3


def test_sizes_together_reaches_every_command(cli, tmp_path):
    (file := tmp_path / "mixed.txt").write_text("a b c\na b c x\nd e a\nd e a y\n")
    together = "--sizes", "together", "--json"
    assert cli("classes", file, "--json").json == []
    assert [each["members"] for each in cli("classes", file, *together).json] == [["x", "y"]]
    assert cli("frame", file, *together).json["rank"] == 4
    assert cli("explain", file, "x", "y", *together).json["fused"]
    assert not cli("explain", file, "x", "y", "--json").json["fused"]
    assert cli("draw", file, "-o", tmp_path / "frame.svg", *together).status == 0
    assert "one edge size" in cli("signals", file, *together).err


def test_a_bad_setting_is_named(cli, fan, monkeypatch):
    monkeypatch.setenv("HYPERFUSE_MEMORY_BUDGET", "lots")
    assert "HYPERFUSE_MEMORY_BUDGET" in cli("frame", fan).err


def test_the_input_is_never_overwritten(cli, fan):
    assert cli("frame", fan, "-o", fan).status == 2 and fan.read_text().startswith("u v w")
    assert cli("derivations", fan, "--basis", fan).status == 2 and fan.read_text().startswith("u v w")


def test_classes_go_to_a_table(cli, fan, tmp_path):
    assert cli("frame", fan, "-o", out := tmp_path / "classes.csv").status == 0
    assert out.read_text(encoding="utf-8-sig").splitlines()[2:4] == ["v,3,0,1,2,3", "x,3,0,1,2,3"]


def test_a_refused_component_exits_1(cli, tmp_path):
    np.savetxt(file := tmp_path / "hard.txt", random_rows(500, 2.9, seed=1), "%d")
    done = cli("frame", file, "--memory-budget", "1kB")
    assert done.status == 1 and "dense tail" in done.err and "--memory-budget" in done.err


def test_explain_takes_ids_that_start_with_a_dash(cli):
    file = shared("cases/torsion-31.txt")
    proof = cli("explain", file, "-d0", "x0", "--json").json
    assert proof["fused"] and hyperfuse.check_proof(dict(hyperfuse.read(file).edges()), "-d0", "x0", proof)


def test_signals_and_draw(cli, fan, tmp_path):
    assert [cli("signals", fan, "--map", map_, "--json").json["dimension"] for map_ in ("U", "C")] == [4, 1]
    assert cli("signals", fan, "--map", "1,2").status == 2
    assert "beside its frame" in cli("draw", fan, "-o", tmp_path / "fan.svg").out
    assert "<svg" in (tmp_path / "fan.svg").read_text()


def test_a_missing_extra_names_its_install_command(cli, fan, tmp_path, monkeypatch):
    for module in "matplotlib", "distributed":
        monkeypatch.setitem(sys.modules, module, None)
    assert 'pip install ".[plot]"' in cli("draw", fan, "-o", tmp_path / "fan.svg").err
    assert 'pip install ".[dask]"' in cli("frame", fan, "--dask", "127.0.0.1:1").err


def test_experiment(cli, tmp_path):
    assert len(cli("experiment", "--json").json["points"]) == 32
    done = cli(
        "experiment", "--vertices", "30,60", "--degrees", "2", "--runs", 3, "-o", tmp_path / "points.csv"
    )
    assert [line.split(",")[0] for line in (tmp_path / "points.csv").read_text().split()] == [
        "vertices",
        "30",
        "60",
    ]
    assert len(done.out.splitlines()) == 3
    assert cli("experiment", "--degrees", "two").status == 2
