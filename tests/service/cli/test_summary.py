"""What `frame` and `classes` print about a file, in a pipe and on a terminal."""

import csv
import json
import re
import shlex
import sys

import pytest
from rich.cells import cell_len

import hyperfuse
from hyperfuse.cli.columns import print_table
from tests.shared import shared

ORDERS = "--edge-column", "orderID", "--vertex-column", "productID"


@pytest.fixture
def terminal(monkeypatch, capsys):
    def of_width(width):
        monkeypatch.setenv("COLUMNS", str(width))
        monkeypatch.setattr(sys.stdout, "isatty", lambda: True)

    return of_width


@pytest.fixture
def named(tmp_path):
    """Twelve drinks that fuse, each with a long name; and the two things that they all come with."""
    drinks = [
        {"node": at, "attrs": {"name": f"茶 number {at} {'x' * 40}", "code": f"D{at}"}} for at in range(12)
    ]
    incidences = [{"edge": at, "node": node} for at in range(12) for node in (at, "soup", "bread")]
    (path := tmp_path / "drinks.json").write_text(json.dumps({"incidences": incidences, "nodes": drinks}))
    return path


def test_order_data_is_called_a_collapse_and_its_figures_add_up(cli):
    out = cli("frame", shared("data/tables/order-details.csv"), *ORDERS).out
    assert out.startswith("Everything fuses at edge sizes 3 and 4. At other sizes, nothing does.\n")
    assert "830 hyperedges = 409 framed + 1 repeated + 420 too small\n409 hyperedges → 39" in out
    assert re.search(r"3 +everything fuses +77 +77 +0 .*\n +4 +everything .*\n +5 +nothing fuses", out)


def test_the_summary_of_many_sizes_stays_short_and_suggests_the_other_mode_once(cli):
    done = cli("frame", shared("data/simplices/NDC-substances-simplices.txt.gz"))
    assert len(done.out.splitlines()) < 35 and "4–25  some fuse" in done.out
    assert "1015 (hydroquinone)" in done.out
    assert done.err.count("--sizes together") == 1 and "--sizes together" not in done.out


def test_the_suggested_commands_run(cli, tmp_path):
    (file := tmp_path / "my orders.txt").write_text("-h|b|c\n-h|b|d\n-h|c|d\nb|c|d\nb|x|y\n")
    out = cli("frame", file, "--delimiter", "|", "--min-size", 2).out
    assert (
        out.startswith("Everything fuses into one class, except 2 vertices.") and "Outliers:\n  x, y" in out
    )
    fused, outliers, why = (cli(*shlex.split(line)).out for line in re.findall(r":  +hyperfuse (.*)", out))
    assert "-h, b, c, d" in fused and re.search(r"1  x\n.*1  y\n", outliers) and "-h and b fuse" in why


def test_classes_come_largest_first_and_are_numbered_as_in_the_class_table(cli, tmp_path):
    (file := tmp_path / "two.txt").write_text("a b c\na b d\np q r =1\np q r s\np q r t\n")
    assert [each["members"] for each in cli("classes", file, "--json").json] == [["=1", "s", "t"], ["c", "d"]]
    cli("frame", file, "-o", table := tmp_path / "all.csv")
    whole = [
        row for row in csv.DictReader(table.read_text("utf-8-sig").splitlines()) if row["classSize"] != "1"
    ]
    listed = list(csv.DictReader(cli("classes", file, "--csv").out.splitlines()))
    assert [(row["class"], row["vertex"], row["size"]) for row in listed] == [
        (row["class"], row["vertex"], row["classSize"]) for row in whole[2:] + whole[:2]
    ]
    assert listed[0]["vertex"] == "'=1"


def test_an_empty_list_is_valid_and_explained(cli, fan):
    assert cli("classes", fan, "--outliers", "--json").json == []
    assert cli("classes", fan, "--outliers", "--csv").out.count("\n") == 1
    assert "no outliers" in cli("classes", fan, "--outliers").err


def test_the_name_property_is_shown_and_finds_a_vertex(cli, named):
    assert "0 (D0), 1 (D1)" in cli("classes", named, "--name-property", "code").out
    assert cli("explain", named, "D3", "D4", "--name-property", "code", "--json").json["fused"]
    done = cli("frame", named, "--name-property", "title")
    assert done.status == 2 and "They have code, name." in done.err


def test_a_pipe_gets_whole_rows(cli, named, monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    assert cli("classes", named).out.splitlines()[1].count("x" * 40) == 12


@pytest.mark.parametrize("width", [30, 60, 160])
def test_output_fits_a_terminal(cli, named, terminal, width):
    terminal(width)
    listed, summary = cli("classes", named).out, cli("frame", named).out.partition("Next:")[0]
    assert max(map(cell_len, (listed + summary).splitlines())) <= width
    assert ("and 10 more" in listed) == (width == 160)


def test_numbers_are_never_cut_and_a_loss_is_announced(terminal, capsys):
    terminal(32)
    print_table(["text", "number", "third column"], [["y" * 50, 10**15, "z"]])
    out, err = capsys.readouterr()
    assert out.splitlines()[1] == f"{'y' * 13}…  {10**15}" and "Cut to fit" in err


def test_ids_cannot_act_on_the_terminal(cli, tmp_path, terminal):
    file = tmp_path / "odd.json"
    hyperfuse.write(hyperfuse.Hypergraph.from_edges([["a", "b", "\x1b[2J"], ["a", "b", "[red]"]]), file)
    terminal(200)
    for arguments in ["frame"], ["classes"], ["classes", "--csv"], ["explain", "a", "\x1b[2J"]:
        out = cli(arguments[0], file, *arguments[1:]).out
        assert "\x1b" not in out and r"\x1b[2J" in out, arguments
