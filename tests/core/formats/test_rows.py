"""The rows of a query, and the columns that are kept as attributes or left out."""

import datetime
import io

import pytest

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.read import read_rows, read_table
from hyperfuse_core.ids import NamedId
from tests.core.formats.helpers import assumed, content, members, refusal, upload

LINES = "order,item,store,aisle\n7,tea,north,1\n7,jam,,2\n8,tea,south,3\n8,jam,south,\n"
BY_ROW = {"edge_column": "order", "vertex_column": "item"}


def attributes(hypergraph, part):
    return {id_: record and record["attrs"] for id_, record in content(hypergraph)[part].items()}


def test_one_column_of_lists_needs_no_option():
    hypergraph = read_rows(["items"], iter([([1, "1", None],), ([NamedId("4:x:1", "Tea"), 1],)]))
    assert (members(hypergraph), assumed(hypergraph)) == ([[1, "1"], ["4:x:1", 1]], "")
    assert attributes(hypergraph, "vertices") == {1: None, "1": None, "4:x:1": {"name": "Tea"}}
    assert hypergraph.automatic_edge_ids


def test_columns_named_hyperedge_and_vertex_need_no_option():
    day = datetime.date(2024, 1, 2)
    rows = [("tea", NamedId("o", "First"), day, [1.5]), (3, NamedId("o", "First"), day, None)]
    hypergraph = read_rows(["vertex", "hyperedge", "day", "x"], rows, edge_attributes="day,x")
    assert (dict(hypergraph.edges()), hypergraph.automatic_edge_ids) == ({"o": ["tea", 3]}, False)
    assert attributes(hypergraph, "edges") == {"o": {"name": "First", "day": "2024-01-02", "x": [1.5]}}


def test_a_vertex_of_a_kind_keeps_its_name():
    hypergraph = read_rows(["a"], [(NamedId(1, "Tea"),)], columns="a")
    assert attributes(hypergraph, "vertices") == {"a:1": {"kind": "a", "value": 1, "name": "Tea"}}


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"id_column": "a", "edge_attributes": "b"},
        {"columns": "a,b", "name_column": "c", "vertex_attributes": "c=a"},
        {"edge_column": "a", "vertex_column": "b", "count_column": "c", "fill_down": True},
        {"members_column": "a"},
        {"edges_in": "rows"},
    ],
)
def test_no_rows_are_an_empty_hypergraph(options):
    hypergraph = read_rows(["a", "b", "c"], [], **options)
    assert hypergraph.edge_count == 0
    assert hypergraph.automatic_edge_ids != bool(options.keys() & {"id_column", "edge_column"})


def test_what_is_no_id_is_refused_with_its_column_and_row():
    def convert(cell):
        raise InputError("a path, which is not an id")

    many = [(1, 2)] * 10_001
    for cell, options in ({"k": 1}, {}), ([[1]], {}), ([object()], {"convert": convert}):
        with pytest.raises(InputError, match=r"Row 10002, column 'b' has .*which is not an id"):
            read_rows(["a", "b"], [*many, (1, cell)], **options)


def test_a_hyperedge_has_one_value_and_a_vertex_its_last():
    hypergraph = upload(LINES, **BY_ROW, edge_attributes="store", vertex_attributes="aisle")
    assert attributes(hypergraph, "edges") == {"7": {"store": "north"}, "8": {"store": "south"}}
    assert attributes(hypergraph, "vertices") == {"tea": {"aisle": "3"}, "jam": {"aisle": "2"}}
    assert assumed(hypergraph) == ""
    error = refusal(LINES, **BY_ROW, edge_attributes="aisle")
    assert "Line 3, column 'aisle' has '2', but line 2 of the same hyperedge has '1'" in error


def test_attributes_in_the_other_layouts():
    text = "a,b,day,size\nu,v,mon,big\nu,w,NA,big\nx,w,wed,small\n"
    rows = upload(text, edge_attributes="day", vertex_attributes="size", missing="NA")
    assert members(rows) == [["u", "v"], ["u", "w"], ["x", "w"]]
    assert attributes(rows, "edges") == {0: {"day": "mon"}, 1: None, 2: {"day": "wed"}}
    assert attributes(rows, "vertices") == {
        "u": {"size": "big"},
        "x": {"size": "small"},
        "v": None,
        "w": None,
    }
    assert "as in day=a" in refusal(text, columns="a,b", vertex_attributes="day")
    assert "sets the attribute 'kind'" in refusal("a,kind\n1,x\n", columns="a", vertex_attributes="kind")
    baskets = upload("day,items\nmon,u;v\n", members_column="items", edge_attributes="day")
    matrix = upload("day,u,v\nmon,1,1\n", edges_in="rows", edge_attributes="day")
    for hypergraph in baskets, matrix:
        assert (members(hypergraph), attributes(hypergraph, "edges")) == ([["u", "v"]], {0: {"day": "mon"}})


def test_unused_columns_are_named():
    assert (
        "not used: 'store', 'aisle'. To keep one, give --edge-attributes or --vertex-attributes"
        in assumed(upload(LINES, **BY_ROW))
    )
    assert assumed(upload(LINES, **BY_ROW, ignore_columns="store,4")) == ""


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Item 1,Item 2,Item 3\ntea,milk,jam\n,,\nmilk,tea,\n", {}),
        ("hyperedge,vertex\n1,tea\n1,jam\n", {}),
        ("order,tea,jam\n7,1,0\n8,1,1\n", {"edges_in": "rows"}),
        ("order,a,b\n7,u,v\n8,u,w\n", {}),
    ],
)
def test_an_ignored_column_is_as_if_it_were_not_there(text, options):
    dated = "".join(
        f"{f'day {at}' if at else 'Date'},{line}" for at, line in enumerate(text.splitlines(True))
    )
    found, expected = upload(dated, ignore_columns="Date", **options), upload(text, "t.csv", **options)
    assert (content(found), found.reading) == (content(expected), expected.reading)


def test_a_table_file_as_named_columns():
    columns, notes = read_table(io.BytesIO("Title\n\na;b\n thé ;NA\n;2\n".encode("cp1252")), missing="NA")
    assert [(name, cells().to_pylist()) for name, cells in columns] == [
        ("a", ["thé", None]),
        ("b", [None, "2"]),
    ]
    assert len(notes) == 2
