"""The ways in which a table holds a hypergraph, and the notes that lead from one to another."""

import pytest

from tests.core.formats.helpers import assumed, content, members, parquet, refusal, upload

ORDERS = {"7": ["tea", "milk", "jam"], "8": ["tea", "green bun"]}
BY_ROW = {"edge_column": "order", "vertex_column": "item"}


def edges(text, **options):
    hypergraph = upload(text, "t.csv", **options)
    return dict(hypergraph.edges())


def test_an_id_column_is_no_member():
    assert edges("a,order,b,c\ntea,7,milk,jam\ntea,8,green bun,\n", id_column="order") == ORDERS
    assert edges("o,a,b\n7,u,v\n", id_column=1, columns="a=k,b=k") == {"7": ["k:u", "k:v"]}
    found = upload("e1: u v w\ne2: u v\n", id_column="1", header=False)
    assert dict(found.edges()) == {"e1:": ["u", "v", "w"], "e2:": ["u", "v"]}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("tea, milk, jam", "tea,green bun,"),
        ("tea;milk;jam", "tea; green bun"),
        ("tea|milk|jam", "tea | green bun"),
        ("tea\nmilk\njam", "tea\ngreen bun"),
        ("tea milk jam", 'tea "green bun"'),
        ('["tea", "milk", "j\\u0061m"]', '["tea","green bun"]'),
        ("['tea', 'milk',\n 'jam']", "['tea', 'green bun']"),
        ("['tea' 'milk'\n 'jam']", "['tea' 'green bun']"),
        ("{tea,milk,jam}", '{tea,"green bun"}'),
        ("frozenset({'tea', 'milk', 'jam'})", "('tea', 'green bun')"),
        ('c("tea", "milk", "jam")', "[tea, green bun]"),
    ],
)
def test_all_members_may_stand_in_one_cell(first, second):
    cells = [cell.replace('"', '""') for cell in (first, second)]
    text = 'order,items\n7,"{}"\n8,"{}"\n'.format(*cells)
    hypergraph = upload(text, "t.csv", members_column="items", id_column="order")
    assert (dict(hypergraph.edges()), assumed(hypergraph)) == (ORDERS, "")
    assert " " in first[:4] or "--members-column items and --id-column order" in assumed(
        upload(text, "t.csv")
    )


def test_members_in_a_cell_keep_their_own_punctuation():
    text = 'n,by\n1,"Doe, J.; Roe, R."\n2,"Poe, E."\n3,"Doe, J.;Poe, E."\n'
    hypergraph = upload(text, "t.csv", members_column="by")
    assert members(hypergraph) == [["Doe, J.", "Roe, R."], ["Poe, E."], ["Doe, J.", "Poe, E."]]
    assert "a comma too. If that is the one, give --member-delimiter" in assumed(hypergraph)
    assert edges("by\nA and B\n", members_column="by", member_delimiter=" and ") == {0: ["A", "B"]}
    assert edges("by\n(a),(b)\nc,d,NA\n", members_column="by", missing="NA") == {
        0: ["(a)", "(b)"],
        1: ["c", "d"],
    }
    assert members(upload(parquet(o=[1], by=[["a,b", "c"]]), members_column="by")) == [["a,b", "c"]]


def test_a_count_column_gives_multiplicities():
    text = "order,item,qty\n7,tea,2.0\n7,jam,0\n7,bun,\n8,tea,1\n8,tea,2\n"
    hypergraph = upload(text, "t.csv", **BY_ROW, count_column="qty")
    assert dict(hypergraph.edges()) == {"7": ["tea", "tea", "bun"], "8": ["tea"] * 3}
    assert "Such a row counts once" in assumed(hypergraph)
    assert "added up, as at line 6" in assumed(hypergraph)


def test_a_hyperedge_may_be_named_on_its_first_row_only():
    for text in (
        "7,tea\n,milk\n,jam\n\n8,tea\n,green bun\n",
        "7,\n,tea\n,milk\n,jam\n8,\n,tea\n,green bun\n",
    ):
        hypergraph = upload("order,item\n" + text, "t.csv", **BY_ROW, fill_down=True)
        assert (dict(hypergraph.edges()), assumed(hypergraph)) == (ORDERS, "")
    assert edges("order,item\n,salt\n7,tea\n", **BY_ROW, fill_down=True) == {"7": ["tea"]}


@pytest.mark.parametrize(
    ("yes", "no"),
    [("1", "0"), ("1.0", "0.0"), ("True", "False"), ("yes", "no"), ("x", ""), ("1", ""), ("t", "?")],
)
def test_a_matrix_may_lie_either_way(yes, no):
    def spelled(text):
        return text.replace("+", yes).replace("-", no)

    rows = spelled("order,tea,milk,jam,green bun\n7,+,+,+,-\n8,+,-,-,+\n")
    columns = spelled(",7,8\ntea,+,+\nmilk,+,-\njam,+,-\ngreen bun,-,+\n")
    for text, way in ((rows, "rows"), (columns, "columns"), (columns[1:], "columns")):
        hypergraph = upload(text, "t.csv", edges_in=way)
        assert (dict(hypergraph.edges()), assumed(hypergraph)) == (ORDERS, "")
    for text in (rows, columns):
        assert "--edges-in rows if a row is a hyperedge, or --edges-in columns" in refusal(text, "t.csv")


def test_a_matrix_may_hold_counts_and_need_no_ids():
    assert edges("2 0 1\n0 1 1\n", edges_in="rows", header=False) == {0: ["1", "1", "3"], 1: ["2", "3"]}
    assert edges("2 0 1\n0 1 1\n", edges_in="columns", header=False) == {
        0: ["1", "1"],
        1: ["2"],
        2: ["1", "2"],
    }
    hypergraph = upload("visit,u,v\n901,1,0\n902,1,1\n903,0,1\n", "t.csv", edges_in="rows")
    assert dict(hypergraph.edges()) == {"901": ["u"], "902": ["u", "v"], "903": ["v"]}
    assert "was read as the rows' ids" in assumed(hypergraph)


@pytest.mark.parametrize("marker", ["NA", "NULL", "null", "\\N", "#N/A", "NaN"])
def test_a_marker_is_an_id_until_it_is_called_missing(marker):
    text = "a,b,c\nu,v,?\n?,v,w\n?,?,?\n".replace("?", marker)
    hypergraph = upload(text, "t.csv")
    [note] = [note for note in hypergraph.reading.assumptions if "gap" in note]
    assert (members(hypergraph)[0], note.options) == (["u", "v", marker], [("missing", marker)])
    assert (
        edges(text, missing=marker) == edges(text, missing=["none", marker]) == {0: ["u", "v"], 1: ["v", "w"]}
    )


def test_numbers_may_be_one_id_however_they_are_spelled():
    text = 'order,item\n17,1\n17.0,"2,50"\n017,+3\n1.7e1,x1.0\n'
    assert edges(text, **BY_ROW, numbers=True) == {"17": ["1", "2.5", "3", "x1.0"]}
    assert "two hyperedges (2 such pairs in all). To make them one, give --numbers" in assumed(
        upload(text, "t.csv", **BY_ROW)
    )


def test_a_column_may_name_the_vertices():
    def names(text, **options):
        vertices = content(upload(text, "t.csv", **options))["vertices"]
        return {id_: record and record["attrs"].get("name") for id_, record in vertices.items()}

    text = "order,item,title\n7,1,tea\n7,2,\n8,1,tea\n8,3,007\n"
    assert names(text, **BY_ROW, name_column="title", numbers=True) == {"1": "tea", "2": None, "3": "007"}
    assert names(text, columns="order,item", name_column="title")["item:1"] == "tea"
    pairs = "a,b,a name,b name\n1,2,tea,jam\n"
    assert names(pairs, name_column="a name=a,b name=b") == {"1": "tea", "2": "jam"}
    assert names(",title,e\n1,tea,1\n", edges_in="columns", name_column="title") == {"1": "tea"}
    assert "as in a name=a" in refusal(pairs, "t.csv", columns="a,b", name_column="a name")
    assert "several names, such as '1'" in assumed(
        upload(text + "9,1,Tee\n", "t.csv", **BY_ROW, name_column=3)
    )


@pytest.mark.parametrize(
    ("text", "given", "advice"),
    [
        ("a,b,c,d\nu,v,w,NA\nu,v,x,NA\n", {}, {"missing": "NA"}),
        ("OrderID,a,b\n7,u,v\n9,u,w\n", {}, {"id_column": "OrderID"}),
        ("visit,a,b\nv1,t,u\nv2,t,w\nv3,x,u\nv4,x,w\n", {}, {"id_column": "visit"}),
        ("a,b,c\n1,2,3.0\n4,5,6.0\n", {}, {"numbers": True}),
        ("a,b,Remarks\nu,v,checked\n", {}, {"columns": None}),
        ("u,v,Total,\n1,1,2,e\n", {"edges_in": "rows"}, {}),
        ('o,items\n1,"u,v"\n2,"u,w"\n', {}, {"members_column": "items", "id_column": "o"}),
        ("order,item,Qty\n7,u,2\n7,v,1\n", BY_ROW, {"count_column": "Qty"}),
        ("order,item\n7,u\n,v\n", BY_ROW, {"fill_down": True}),
        ("order,item\n7,u;v\n8,u;w\n", BY_ROW, {"members_column": "item", "id_column": "order"}),
        ("o,i,qty\n7,u,2\n8,u,1\n7,v,1\n8,w,1\n", {}, {"edge_column": "o", "vertex_column": "i"}),
        ("7,u\n7,v\n", {"edge_column": "1", "vertex_column": "2"}, {"header": False}),
        ("P10,Q7\nP11,Q8\n", {"columns": "1,2"}, {"header": False}),
    ],
)
def test_one_note_names_the_options_that_settle_it(text, given, advice):
    [note] = upload(text, "t.csv", **given).reading.assumptions
    assert dict(note.options) == advice


def test_ragged_baskets_get_one_note_of_each_kind():
    header = ",".join(f"item {chr(97 + at)}" for at in range(26))
    rows = [",".join(f"p{at * size % 29}" for at in range(1, size + 1)) for size in range(2, 27)]
    [note] = upload("\n".join([header, *rows]), "t.csv").reading.assumptions
    assert "'item c' has empty cells, the first at line 2 (300 in all, in 24 columns)" in note
    assert assumed(upload("\n".join(rows), "t.csv", header=False)) == ""
    for first in ("fig,pear,plum", "fig,pear,"):
        assert "give --no-header" in assumed(upload(f"{first}\ntea,jam\nbun\nsalt,leek,soup\n", "t.csv"))


def test_neo4j_browsers_export_loses_its_quotes_and_its_nulls():
    text = 'a,b,c\n"""tea""",17,null\n"""null""","""a, b""",true\n'
    assert edges(text) == {0: ["tea", "17"], 1: ["null", "a, b", "true"]}
    assert edges('a;b\n"""u""";"""v"""\n"""u""";typed\n') == {0: ["u", "v"], 1: ["u", "typed"]}
    assert edges('hyperedge,vertex\n1,"""tea"""\n') == {"1": ["tea"]}
    assert edges('o,items\n"""e""","[""u"", ""v""]"\n', members_column="items") == {0: ["u", "v"]}
    assert edges('a,b\n"""tea""",jam\n') == {0: ['"tea"', "jam"]}


@pytest.mark.parametrize(
    "rows",
    [
        [['"5 inch', "u"], ["v", "w"]],
        [['"5 inch', "u"], ["v", '6"']],
        [['"5 inch', '6"'], ["v", "w"]],
        [['"Big" jam', "u"], ["v", '5"']],
    ],
)
def test_a_stray_quote_in_tsv_is_part_of_its_id(rows):
    assert members(upload("\n".join(map("\t".join, [["a", "b"], *rows])), "t.tsv")) == rows


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("o,a\n7,u\n7,v\n", {"id_column": "o"}, "Line 3, column 'o' has the id '7' of line 2 again"),
        ("o,a\n7,u\n,v\n", {"id_column": "o"}, "Line 3, column 'o' has no id"),
        ("o,a\n7,\n", {"members_column": "a"}, "every cell of 'a' is empty"),
        ("order,item,n\n7,u,1.5\n", {**BY_ROW, "count_column": "n"}, "Line 2 has the multiplicity '1.5'"),
        ("order,item,n\n7,u,-1\n", {**BY_ROW, "count_column": "n"}, "Line 2 has the multiplicity '-1'"),
        ("order,item,n\n7,u,9999\n7,u,2\n", {**BY_ROW, "count_column": "n"}, "10,001 times"),
        ("hyperedge,vertex,multiplicity\ne,v,1\ne,v,2\n", {}, "Line 3, column 'multiplicity' has another"),
        ("u,v\n1,0\n1,0.5\n", {"edges_in": "rows"}, "Line 3, column 'v' has '0.5', not true, false or"),
        ("u,v\n1,0\n1,NA\n", {"edges_in": "rows"}, "Give --missing NA"),
        ("1,0,1\n0,1,1\n", {"edges_in": "rows"}, "If there is no header, give --no-header"),
        (",e\nu,1\nu,1\n", {"edges_in": "columns"}, "Line 3, column '1' has the id 'u' of line 2 again"),
        ("u,v\n1,0\n", {"edges_in": "rows", "members_column": "u"}, "give one"),
    ],
)
def test_refusals_name_their_place(text, options, message):
    assert message in refusal(text, "t.csv", **options)
