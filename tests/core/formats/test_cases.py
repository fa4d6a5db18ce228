"""The shared cases of files as users have them, and the public data, through the command."""

import json
import sys

import pytest

import hyperfuse
from hyperfuse.cli.app import main
from tests.core.formats.helpers import assumed
from tests.shared import expected_rows, shared, totals


@pytest.fixture
def run(monkeypatch, capsys):
    def run(command, row):
        monkeypatch.setattr(
            sys, "argv", ["hyperfuse", command, str(shared(row["path"])), *row["args"], "--json"]
        )
        with pytest.raises(SystemExit) as stopped:
            sys.exit(main())
        return stopped.value.code or 0, *capsys.readouterr()

    return run


@pytest.mark.parametrize("row", expected_rows("cases/exports"))
def test_each_export_gives_its_classes_or_is_refused_by_name(row, run):
    status, output, notes = run("classes", row)
    if row["file"] in ("delta-overwritten", "numpy-elided.csv"):
        assert (status, row["orRefused"] in notes) == (2, True)
    else:
        assert sorted(sorted(each["members"]) for each in json.loads(output)) == row["classes"]
    if "edgeCount" in row:
        assert json.loads(run("frame", row)[1])["edgeCount"] == row["edgeCount"]


@pytest.mark.parametrize("row", expected_rows("cases/files"))
def test_each_case_gives_its_hyperedges_or_says_why_not(row, run):
    status, output, notes = run("frame", row)
    assert status == (2 if row.get("refused") else 0), notes
    for words in row.get("says", ()):
        assert words.lower() in notes.lower()
    if "edges" in row:
        assert totals(json.loads(output)) == totals(hyperfuse.frames(row["edges"]).to_dict())


@pytest.mark.parametrize(
    ("path", "options"),
    [
        ("lists/umls.txt", {}),
        ("lists/house-committees.txt", {}),
        ("lists/JF17K-3.txt", {}),
        ("lists/WikiPeople-4.txt", {}),
        ("lists/WN18RR.txt", {}),
        ("meshes/spot_triangulated.obj", {}),
        ("hmetis/ibm01.weight.hgr", {}),
        ("simplices/email-Enron-nverts.txt.gz", {}),
        ("xgi/diseasome.json", {}),
        (
            "tables/drug_synergy.csv",
            {"columns": "drug_a=drug,drug_b=drug,cell_line", "ignore_columns": "synergy"},
        ),
    ],
)
def test_nothing_is_said_of_a_clean_file(path, options):
    assert assumed(hyperfuse.read(shared(f"data/{path}"), **options)) == ""


def test_order_data_gets_a_note_with_the_options_that_read_it():
    note = hyperfuse.read(shared("data/tables/order-details.csv")).reading.assumptions[0]
    assert dict(note.options) == {"edge_column": "orderID", "vertex_column": "productID"}
