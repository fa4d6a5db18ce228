"""The `effects` command."""

import csv

import pandas
import pyarrow.parquet
import pytest

from hyperfuse import check_proof, fixed_effects
from tests.shared import expected_rows, shared

TERMS = "--term", "worker", "--term", "firm#year"


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "1,mill,2020,0.50", "2,mill,2020,1", "2,shop,2020,2", "3,farm,2020,3", "3,farm,2020,4", "4,,2020,5"
    (tmp_path / "jobs.csv").write_text("\n".join(["worker,firm,year,wage", *rows]))
    rows = "2020.0,shop,1.0", "2020,farm,1", "2021,mill,1", "2020,mill,"
    (tmp_path / "new.csv").write_text("\n".join(["year,firm,worker", *rows]))
    return tmp_path


def read(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize("row", expected_rows("data/effects"))
def test_public_data(cli, row):
    file = shared(row["path"])
    flags = [file.with_name(each) if each.endswith(".csv") else each for each in row["args"]]
    expected = {key: value for key, value in row.items() if key not in ("file", "path", "args")}
    done = cli("effects", file, *flags, "--json")
    assert ({key: done.json[key] for key in expected}, done.err) == (expected, "")


def test_the_rows_and_levels_are_written_with_their_verdicts(cli, files):
    assert cli(
        "effects", "jobs.csv", *TERMS, "-o", "rows.csv", "--levels", "levels.parquet", "--json"
    ).json == {
        "rowCount": 5,
        "droppedRowCount": 1,
        "levelCount": 6,
        "rank": 4,
        "redundantCount": 2,
        "singletonRowCount": 3,
        "essentialRowCount": 3,
        "rankWithoutEssential": 1,
    }
    rows = read(files / "rows.csv")
    assert [row.pop("essential").lower() for row in rows] == ["true"] * 3 + ["false"] * 3
    assert rows == read(files / "jobs.csv")
    levels = pyarrow.parquet.read_table(files / "levels.parquet").to_pylist()
    assert levels[3] == {"term": "firm:year", "level": "mill#2020", "class": 2, "classSize": 2}


def test_new_rows_are_counted_by_reason_and_one_is_explained(cli, files):
    done = cli("effects", "jobs.csv", *TERMS, "--new", "new.csv", "-o", "rows.csv")
    assert done.out.splitlines()[3:] == [
        "New rows that can be predicted: 1 of 4.",
        "  With a missing value: 1.",
        "  With a level that the data never has: 1. Try --explain 3.",
        "  With known levels whose sum the data does not determine: 1. Try --explain 2.",
    ]
    assert [row["predictable"].lower() for row in read(files / "rows.csv")] == ["true"] + ["false"] * 3
    asked = "effects", "jobs.csv", *TERMS, "--new", "new.csv", "--explain"
    assert "1 × row 1: worker 1; firm:year mill:2020" in cli(*asked, 1).out
    effects = fixed_effects("jobs.csv", ["worker", ("firm", "year")])
    assert check_proof(effects, read(files / "new.csv")[1], cli(*asked, 2, "--json").json["proof"])


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "--term or --team"),
        (["--term", "firn#year"], "jobs.csv has no column 'firn'. Did you mean 'firm'?"),
        (["--team", "a,b"], "It has worker, firm, year, wage."),
        (["--term", "wage", "--new", "new.csv"], "new.csv has no column 'wage'"),
        ([*TERMS, "--explain", "1"], "--explain needs --new"),
        ([*TERMS, "--new", "new.csv", "--explain", "5"], "new.csv has 4 rows"),
        ([*TERMS, "--new", "new.csv", "--explain", "4"], "no value for worker"),
        ([*TERMS, "--new", "new.csv", "-o", "./new.csv"], "Give --output another"),
        ([*TERMS, "-o", "a.csv", "--levels", "a.csv"], "Give --levels another"),
        ([*TERMS, "-o", "a.csv", "--levels", "a.dta"], "a.dta"),
    ],
)
def test_a_mistake_gets_one_message_and_writes_nothing(cli, files, flags, message):
    before = {path: path.read_bytes() for path in files.iterdir()}
    done = cli("effects", "jobs.csv", *flags)
    assert (done.status, done.out) == (2, "") and message in done.err
    assert {path: path.read_bytes() for path in files.iterdir()} == before


def test_the_rows_of_a_stata_file_are_written_whole(cli, files):
    pandas.read_csv("jobs.csv").to_stata("jobs.dta", write_index=False)
    assert cli("effects", "jobs.dta", *TERMS, "-o", "rows.parquet").status == 0
    rows = pandas.read_parquet("rows.parquet")
    assert rows.pop("essential").sum() == 3 and rows.to_dict() == pandas.read_stata("jobs.dta").to_dict()
