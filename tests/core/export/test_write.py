import datetime
import io
import json
from dataclasses import replace
from types import SimpleNamespace

import jsonschema
import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hyperfuse_core.errors import InputError
from hyperfuse_core.export.write import WRITABLE, LeftOutWarning, to_bytes, write
from hyperfuse_core.formats.read import read
from hyperfuse_core.formats.tables.cells import csv_cell, unguarded
from hyperfuse_core.formats.text.atomic import replacing
from hyperfuse_core.formats.text.jsonable import jsonable
from hyperfuse_core.framing.frame_list import class_table, frames
from hyperfuse_core.hypergraph import Annotations, Hypergraph
from hyperfuse_core.interop.convert import as_hypergraph
from tests.core.formats.helpers import content, members, upload
from tests.shared import shared

AWKWARD = ["007", "NA", "=1+1", "'=x", "-5", "# a", "a,b", 'say "hi"', "a\tb", "thé", "#N/A", "17.0"]
TRIPS = Hypergraph.from_edges({"# e": AWKWARD, "@f": ["007", "007", "x"], "empty": []}, vertices=["alone"])
FAN = [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y"), ("u", "v", "w", "x")]
IDS = st.text(st.sampled_from([*"av1 ,;|\t\"'#%/`=-{[.\\é\xa0\u2028\ufeff\n"]), max_size=4)


@pytest.mark.parametrize("name", ["t.json", "t.hif.gz", "t.csv", "t.TSV.gz", "t.xlsx", "t.parquet"])
def test_a_hypergraph_reads_back_the_same(tmp_path, name):
    write(TRIPS, tmp_path / name)
    assert content(read(tmp_path / name)) == content(TRIPS)
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize("format", ["edgelist", "csv", "tsv"])
@settings(max_examples=80)
@given(edges=st.lists(st.lists(IDS, min_size=1, max_size=3), min_size=1, max_size=2))
def test_any_ids_read_back_unchanged_or_are_refused(format, edges):
    try:
        written = to_bytes(Hypergraph.from_edges(edges), format)
    except InputError as error:
        assert "Write HIF" in str(error)
        assert any(not id_ or id_ != id_.strip().lstrip("\ufeff") or "\n" in id_ for e in edges for id_ in e)
    else:
        assert list(map(sorted, members(upload(written, f"t.{format}")))) == list(map(sorted, edges))


def test_text_formats_refuse_ids_that_differ_only_in_type():
    with pytest.raises(InputError, match="cannot tell the id 1 from '1'"):
        to_bytes(Hypergraph.from_edges([[1, "1"]]), "edgelist")


def test_what_a_format_leaves_out_is_said():
    with pytest.warns(LeftOutWarning, match="isolated vertices, empty hyperedges, hyperedge ids"):
        to_bytes(TRIPS, "edgelist")


@pytest.fixture
def schema(monkeypatch):
    """The HIF schema, which HyperNetX is also handed in place of its download."""
    text = shared("data/hif/hif_schema.json").read_text()
    monkeypatch.setattr("hypernetx.hif.requests.get", lambda url: SimpleNamespace(text=text))
    return json.loads(text)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", ["e-coli.json", "lesmis.hif.json", "awkward", "frames"])
def test_hif_passes_the_schema_and_opens_in_xgi_and_hypernetx(tmp_path, schema, name):
    import hypernetx
    import xgi

    made = {"awkward": TRIPS, "frames": frames(FAN)}
    data = made[name] if name in made else read(shared(f"data/hif/{name}"))
    write(data, path := tmp_path / "out.json")
    jsonschema.validate(json.loads(path.read_text()), schema)
    ours = read(path)
    assert name == "frames" or content(ours) == content(data)
    expected = {edge: set(each) for edge, each in ours.edges() if each}
    for theirs in (xgi.read_hif(path), hypernetx.from_hif(filename=path)):
        assert {edge: set(each) for edge, each in as_hypergraph(theirs).edges() if each} == expected


def test_hif_never_holds_a_bare_nan():
    fields = {key: getattr(TRIPS, key) for key in ("vertex_ids", "edge_ids", "offsets", "members")}
    hypergraph = Hypergraph(**fields, annotations=Annotations(vertices={0: {"attrs": {"x": float("nan")}}}))
    assert json.loads(to_bytes(hypergraph, "hif"))["nodes"][0]["attrs"] == {"x": None}


def test_frames_have_members_and_weights_and_the_class_numbers_of_the_table():
    result = frames(FAN)
    found, table = content(upload(to_bytes(result, "hif"))), class_table(result)
    assert found["members"] == {0: [0, 1, 2], 1: [3, 4, 5, 6]}
    assert [record["weight"] for record in found["edges"].values()] == [3, 1]
    classes = found["vertices"].items()
    pairs = [(vertex, number) for number, record in classes for vertex in record["attrs"]["members"]]
    assert pairs == list(zip(table["vertex"], table["class"], strict=True))
    text = to_bytes(result, "edgelist").decode()
    assert '# class 1: ["v", "x"]\n' in text
    assert "# frame 0, weight 3\n0\t1\t2\n" in text
    assert members(upload(text)) == [list("012"), list("3456")]


@pytest.mark.parametrize(
    ("format", "load"), [("csv", pd.read_csv), ("xlsx", pd.read_excel), ("parquet", None)]
)
def test_the_class_table_joins_back_onto_the_table_that_was_read(format, load):
    text = "a,b,cell\n1,2,x:1\n1,007,x:1\n"
    written = io.BytesIO(to_bytes(frames(upload(text, "t.csv", columns="a=drug,b=drug,cell")), format))
    table = load(written, dtype={"value": str}) if load else pd.read_parquet(written)
    original = pd.read_csv(io.StringIO(text), dtype=str)
    joined = original.merge(table[table["kind"] == "drug"], left_on="b", right_on="value")
    assert joined[["vertex", "class", "classSize"]].to_numpy().tolist() == [
        ["drug:2", 1, 2],
        ["drug:007", 1, 2],
    ]


def test_no_cell_is_a_formula():
    result = frames([("=1+1", "@x", "-3")])
    assert [line.split(b",")[0] for line in to_bytes(result, "csv").split()[1:]] == [b"-3", b"'=1+1", b"'@x"]
    sheet = openpyxl.load_workbook(io.BytesIO(to_bytes(result, "xlsx"))).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [
        ("-3", "s"),
        ("=1+1", "s"),
        ("@x", "s"),
    ]


@given(st.text("'=+-@\t 1.e", max_size=5))
def test_the_guard_on_a_cell_can_be_undone(text):
    assert unguarded(csv_cell(text)) == text
    assert not csv_cell(text).startswith(("=", "+", "@", "\t"))


def test_standard_output_gets_hif_unless_told(capsysbinary):
    write(TRIPS, "-")
    assert content(upload(capsysbinary.readouterr().out)) == content(TRIPS)


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path):
    path = tmp_path / "t.json"
    path.write_text("old")
    path.chmod(0o600)
    with pytest.raises(KeyboardInterrupt), replacing(path) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
    write(TRIPS, path)
    assert path.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(("name", "message"), [("t.obj", "gives no format"), ("no/t.json", "no folder")])
def test_a_bad_target_is_refused(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        write(TRIPS, tmp_path / name)


@pytest.mark.filterwarnings("ignore::hyperfuse_core.export.write.LeftOutWarning")
@pytest.mark.parametrize("format", WRITABLE)
def test_attributes_that_are_not_finite_leave_every_format_valid(format, schema):
    nan, inf = float("nan"), float("inf")
    records = {
        0: {"weight": nan, "attrs": {"name": nan, "x": [inf]}},
        1: {"attrs": {"kind": "k", "value": inf}},
        2: {"attrs": {"kind": "k", "value": 7}},
    }
    notes = Annotations(vertices=records, edges={0: {"weight": -inf}}, metadata={"m": nan})
    hypergraph = replace(Hypergraph.from_edges([["u", "k:inf", "k:7"]]), annotations=notes)
    assert members(upload(to_bytes(hypergraph, format), format=format)) == [["u", "k:inf", "k:7"]]
    for data in (hypergraph, frames(hypergraph)):
        written = to_bytes(data, format)
        if format == "hif":
            jsonschema.validate(json.loads(written, parse_constant=pytest.fail), schema)
        assert len(upload(written, format=format).members)


def test_any_value_becomes_valid_json():
    value = {1: {np.float32("nan")}, "at": datetime.date(2024, 1, 2), "rows": np.array([[1.0, np.inf]])}
    assert jsonable(value) == {"1": [None], "at": "2024-01-02", "rows": [[1.0, None]]}
    with pytest.raises(InputError, match="holds itself"):
        jsonable((loop := [], loop.append(loop))[0])


@pytest.mark.parametrize(("sizes", "expected"), [("apart", [(3, 3), (4, 1)]), ("together", [(0, 4)])])
def test_frames_carry_their_rank_in_either_mode(sizes, expected):
    result = frames(FAN, sizes=sizes)
    found = content(upload(to_bytes(result, "hif")))
    assert found["metadata"] == {"sizes": sizes, "rank": 4}
    assert (
        sorted({(each["attrs"]["edgeSize"], each["attrs"]["rank"]) for each in found["edges"].values()})
        == expected
    )
    table = pd.read_csv(io.BytesIO(to_bytes(result, "csv")))
    assert sorted(set(zip(table["edgeSize"], table["rank"], strict=True))) == expected
    text = to_bytes(result, "edgelist").decode()
    assert "# frame 0: edge size {}, rank {}\n".format(*expected[0]) in text
    assert {len(each) for each in members(upload(text))} == {3, 4}


@pytest.mark.parametrize("first", ["<html>", "<urn:a>", "R(a)", "---", "->", "a:", "@base", '"a"', "_x0041_"])
@pytest.mark.parametrize("format", ["edgelist", "csv", "xlsx"])
def test_what_is_written_never_resembles_another_format(first, format):
    for edges in ([[first]], [[first, "<urn:b>", "<urn:c>", "."]]):
        written = to_bytes(Hypergraph.from_edges(edges), format)
        assert members(upload(written, f"t.{format}")) == edges
