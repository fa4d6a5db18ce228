import datetime
import io

import openpyxl
import pytest

from tests.core.formats.helpers import assumed, members, parquet, refusal, upload, workbook

COLUMNS = "a=drug,b=drug,cell"
EDGES = [["drug:17", "drug:007", "cell:NA"], ["drug:4", "drug:17", "cell:A 375"]]
ROWS = [["a", "b", "cell", "score"], [17.0, "007", "NA", 0.5], [4, 17, "A 375", 2]]


@pytest.mark.parametrize(
    "text",
    [
        "a,b,cell,score\n17,007,NA,0.5\n4,17,A 375,2\n",
        "a;b;cell;score\n17;007;NA;0,5\n4;17;A 375;2,0\n",
        "sep=|\na|b|cell\n17|007|NA\n4|17|A 375",
        "A\tB\tCELL\n17\t007\tNA\n4\t17\tA 375\n",
        ' a , b , cell \n"17" , "007","NA" \n\n,,\n4 ,17, A 375,,\n',
        'Screen, second run\n\na,b,cell,note\n17,007,NA,"two\n# lines"\n# a "remark, here\n4,17,A 375,\n',
        "a,b,cell\n17,007,NA\na,b,cell\n4,17,A 375\n",
        "#,cell,b,a\n#1,NA,007,17\n#2,A 375,17,4\n",
    ],
)
def test_ways_of_saving_csv_give_one_hypergraph(text):
    assert members(upload(text, "screen.csv", columns=COLUMNS)) == EDGES


def test_workbooks_and_parquet_give_the_same_text_ids():
    assert members(upload(workbook(data=[["Screen"], [], *ROWS]), columns=COLUMNS)) == EDGES
    table = parquet(a=[17.0, 4.0], b=["007", "17"], cell=["NA", "A 375"], extra=[{"x": 1}, {"x": 2}])
    assert members(upload(table, columns=COLUMNS.split(","))) == EDGES


def test_with_no_option_all_columns_share_their_ids():
    hypergraph = upload("a,b,c\nu,v,w\nw,u,u\n", "t.csv")
    assert dict(hypergraph.edges()) == {0: ["u", "v", "w"], 1: ["w", "u", "u"]}
    assert (hypergraph.automatic_edge_ids, assumed(hypergraph)) == (True, "")


def test_without_a_header_columns_are_numbers_and_rows_may_differ_in_length():
    assert members(upload("u,v,w\nu,v,w,x\n", "t.csv", header=False)) == [list("uvw"), list("uvwx")]
    assert members(upload("u,v,w\n", "t.csv", header=False, columns="3=k,1")) == [["k:w", "1:u"]]


def test_a_row_a_membership_counts_a_repeated_row_once():
    text = "Order Id,item\n1,tea\n2,tea\n1,jam\n1,tea\n3,\n,salt\n"
    hypergraph = upload(text, "t.csv", edge_column="orderID", vertex_column="item")
    assert dict(hypergraph.edges()) == {"1": ["tea", "jam"], "2": ["tea"], "3": []}
    assert (list(hypergraph.vertex_ids), hypergraph.automatic_edge_ids) == (["tea", "jam", "salt"], False)
    assert "line 6" in assumed(hypergraph)
    assert "line 7" in assumed(hypergraph)


def test_parquet_in_several_row_groups():
    import pyarrow.parquet

    table = pyarrow.table({"a": ["x", "y", None, "x", "z"], "b": [["u"], ["v", "u"], ["w"], [], ["u"]]})
    pyarrow.parquet.write_table(table, saved := io.BytesIO(), row_group_size=2)
    assert members(upload(saved.getvalue())) == [["x", "u"], ["y", "v", "u"], ["w"], ["x"], ["z", "u"]]


def test_a_cell_of_parquet_may_list_members():
    table = parquet(trip=["mon", "tue"], items=[["tea", "jam"], ["tea", None]])
    hypergraph = upload(table, edge_column="trip", vertex_column="items")
    assert dict(hypergraph.edges()) == {"mon": ["tea", "jam"], "tue": ["tea"]}


@pytest.mark.parametrize(
    ("text", "doubt", "expected"),
    [
        ("a,b,c\nu,,w\nu,v,w\n", "'b' has empty cells, the first at line 2", ["u", "w"]),
        ("a,b,c\nu,v,w\nu,v", "'c' has empty cells, the first at line 3", ["u", "v", "w"]),
        ("order,item\n1,tea\n1,jam\n", "--edge-column order --vertex-column item", ["1", "tea"]),
        ("o,i,n\n1,a,x\n1,b,x\n2,a,y\n2,c,x\n", "--edge-column o --vertex-column i", ["1", "a", "x"]),
        ("u,v,w\nu,w,x\n", "--no-header", ["u", "w", "x"]),
        ("a,b,score\nu,v,0.5\n", "'score' looks like measurements", ["u", "v", "0.5"]),
        (",a,b,c\n0,u,v,w\n", "left out as an index", ["u", "v", "w"]),
        ("Trips\na,b,c\nu,v,w\n", "Line 2 was read as the header", ["u", "v", "w"]),
        ("Trips, May\n\na,b,c\nu,v,w\n", "Line 3 was read as the header", ["u", "v", "w"]),
        ("a b c\nu v w\n", "--format edgelist", ["u v w"]),
        ('a,b,c\nu,v,"w\nu,v,x"\n', "stray quote", ["u", "v", "w\nu,v,x"]),
        ("a,b,c\n# u,v,x\nu,v,w\n", "line 2, were skipped as comments", ["u", "v", "w"]),
    ],
)
def test_what_is_ambiguous_is_said(text, doubt, expected):
    hypergraph = upload(text, "t.csv")
    assert doubt in assumed(hypergraph)
    assert members(hypergraph)[0] == expected


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a,b\n1,2\n", {"columns": "a,z"}, "no column 'z'. Read as comma-separated table, it has: 'a', 'b'."),
        ("a,a\n1,2\n", {"columns": "a"}, "Columns 1 and 2 are each named 'a'"),
        ("a,b\n1,2\n", {"columns": "a,,b"}, "--columns must list column names"),
        ("a,b\n1,2\n", {"columns": "a="}, "no kind after the ="),
        ("a,b\n1,\n", {"columns": "b"}, "every cell of the chosen columns is empty"),
        ("a,b\n1,2\n", {"edge_column": "a", "vertex_column": "A"}, "two different columns"),
        ("a,b\n1,2\n1,2,3\n", {}, "Line 3 has 3 cells, but the header has 2"),
        ('a,b\n1,2\n"3,4\n5,6\n', {}, "Line 3 has a quote that is never closed"),
        ("a,b,c\n", {}, "the table has no rows"),
        ("hyperedge,vertex,multiplicity\ne,v,0\n", {}, "Line 2 has the multiplicity '0'"),
    ],
)
def test_refusals_name_their_cause(text, options, message):
    assert message in refusal(text, "t.csv", **options)


def test_sheets_are_chosen_openly():
    book = workbook(notes=[["Read me"]], blank=[], May=ROWS, June=[ROWS[0], [1, 2, 3]])
    first = upload(book, columns=COLUMNS)
    assert members(first) == EDGES
    assert "Only the sheet 'May' was read. --sheet picks another: 'notes', 'June'." in assumed(first)
    for sheet in ("june", 4):
        assert members(upload(book, columns="a", sheet=sheet)) == [["a:1"]]
    assert "The sheets are: 'notes', 'blank', 'May', 'June'" in refusal(book, sheet="July")


def test_a_cell_is_read_as_the_workbook_shows_it():
    book = openpyxl.load_workbook(io.BytesIO(workbook(one=[[7, 0, datetime.date(2024, 1, 2), True, 2.5]])))
    book.active["A1"].number_format = "000"
    book.save(saved := io.BytesIO())
    assert members(upload(saved.getvalue(), header=False)) == [["007", "0", "2024-01-02", "TRUE", "2.5"]]


def test_damaged_and_inexact_files_are_refused():
    assert "damaged" in refusal(workbook(one=ROWS)[:-40], "t.xlsx")
    assert "damaged" in refusal(parquet(a=[1])[:-4], "t.parquet")
    assert "Row 2, column 'a' has the number 1e+17" in refusal(parquet(a=[1.0, 1e17]))
