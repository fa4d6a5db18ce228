"""Tables as other programs export them."""

import io
import json
import tarfile

import numpy as np
import pandas as pd
import polars as pl
import pyarrow.feather
import pyarrow.parquet
import pytest

import hyperfuse
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.read import read
from tests.core.formats.helpers import assumed, content, members, parquet, refusal, upload, workbook, zipped

HEADER = ["main", "side", "drink"]
LUNCHES = [["soup", "bread", "tea"], ["soup", "bread", "coffee"], ["salad", "bread", "tea"]]
FRAME = pd.DataFrame(LUNCHES, columns=HEADER)
LOGS = {
    "_delta_log/00000000000000000000.json": "Delta",
    ".hoodie/hoodie.properties": "Hudi",
    "metadata/v1.metadata.json": "Iceberg",
    "_spark_metadata/0": "Spark",
}


def saved(frame, way):
    """A pandas DataFrame after it went one of the ways that keep its index."""
    table, file = pyarrow.table(frame), io.BytesIO()
    if way in ("pandas", "arrow"):
        return frame if way == "pandas" else table
    (pyarrow.parquet.write_table if way == "parquet" else pyarrow.feather.write_feather)(table, file)
    return io.BytesIO(file.getvalue())


def texts(hypergraph):
    return {str(id_): list(map(str, each)) for id_, each in hypergraph.edges()}


@pytest.mark.parametrize(("log", "name"), LOGS.items())
@pytest.mark.parametrize("part", ["part-0.parquet", "data/part-0.parquet", "year=2024/a/part-0.parquet"])
def test_a_table_with_a_log_is_refused_by_name(tmp_path, log, name, part):
    files = {f"day=1/{log}": b"{}", f"day=1/{part}": parquet(a=["u"], b=["v"])}
    for path, data in files.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_bytes(data)
    file = tmp_path / "day=1" / part
    for folder in tmp_path, tmp_path / "day=1", file.parent:
        with pytest.raises(InputError, match=name):
            read(folder)
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as archive:
        archive.add(tmp_path, "t")
    assert name in refusal(zipped(files)) and name in refusal(packed.getvalue())
    assert (members(read(file)), name in assumed(read(file))) == ([["u", "v"]], True)


def test_hudi_is_known_without_its_hidden_folder(tmp_path):
    (tmp_path / "a.parquet").write_bytes(parquet(_hoodie_commit_time=["1"], a=["u"]))
    with pytest.raises(InputError, match="Hudi"):
        read(tmp_path, columns="a")


def test_parts_need_agree_only_in_the_columns_that_are_used(tmp_path):
    (tmp_path / "1.parquet").write_bytes(parquet(a=["u"], n=[1], b=[1], old=[0]))
    (tmp_path / "2.parquet").write_bytes(parquet(new=[0], b=["x"], a=["v"], n=[[{"k": 1}]]))
    assert members(read(tmp_path, ignore_columns="n,old,new")) == [["u", "1"], ["v", "x"]]
    assert dict(read(tmp_path, edge_column="a", vertex_column="b").edges()) == {"u": ["1"], "v": ["x"]}


@pytest.mark.parametrize("way", ["parquet", "feather", "pandas", "arrow"])
class TestPandasIndex:
    @pytest.mark.parametrize(
        "index", [pd.RangeIndex(7, 13, 2), pd.Index([7, 9, 11]), pd.Index(["7", "9", "11"])]
    )
    def test_a_named_one_is_a_column(self, way, index):
        found = read(saved(FRAME.set_axis(index.rename("order")), way), id_column="order")
        assert (texts(found), assumed(found)) == (dict(zip(["7", "9", "11"], LUNCHES, strict=True)), "")

    def test_levels_are_columns(self, way):
        found = read(saved(FRAME.set_index(["main", "side"]), way), edge_column="main", vertex_column="drink")
        assert texts(found) == {"soup": ["tea", "coffee"], "salad": ["tea"]}
        assert "not used: 'side'" in assumed(found)

    @pytest.mark.parametrize("index", [range(5, 8), [4, 4, 1], list("xyz"), [[1, 1, 2], list("xyx")]])
    def test_an_unnamed_one_is_no_data(self, way, index):
        found = read(saved(FRAME.set_axis(index), way))
        assert (members(found), assumed(found)) == (LUNCHES, "")

    def test_one_that_is_also_a_column_counts_once(self, way):
        found = read(saved(FRAME.set_index("drink", drop=False), way), columns="drink")
        assert members(found) == [["drink:tea"], ["drink:coffee"], ["drink:tea"]]

    @pytest.mark.parametrize("index", [pd.RangeIndex(1, 3, name="day"), pd.Index([1, 2], name="day"), [1, 2]])
    def test_it_labels_the_rows_of_a_matrix(self, way, index):
        matrix = pd.DataFrame({"tea": [2, 1], "jam": [1, 0]}, index=index)
        assert texts(read(saved(matrix, way), edges_in="rows")) == {"1": ["tea", "tea", "jam"], "2": ["tea"]}
        assert texts(read(saved(matrix, way), edges_in="columns")) == {"tea": ["1", "1", "2"], "jam": ["1"]}

    def test_an_unnamed_one_does_not_hide_the_ids_of_a_matrix(self, way):
        matrix = pd.DataFrame({"order": [1, 2], "tea": [1, 1], "jam": [1, 0]}, index=[9, 4])
        assert texts(read(saved(matrix, way), edges_in="rows")) == {"1": ["tea", "jam"], "2": ["tea"]}

    def test_a_named_one_is_pointed_out_if_no_option_names_it(self, way):
        found = read(saved(FRAME.rename_axis("visit"), way))
        assert "'visit'" in assumed(found) and "--id-column" in assumed(found)
        assert len(members(found)[0]) == (3 if way in ("pandas", "arrow") else 4)


def test_advice_takes_a_stored_index_as_the_first_column():
    lines = pd.DataFrame({"order": [7, 7, 8, 9], "item": ["tea", "jam", "tea", "jam"]})
    found = read(saved(lines.set_index("order"), "parquet"))
    assert "--edge-column order --vertex-column item" in assumed(found)
    assert "--edges-in" in refusal(saved(pd.crosstab(lines["order"], lines["item"]), "parquet").getvalue())


@pytest.mark.parametrize("index", ["", "Unnamed: 0"])
def test_row_numbers_beside_the_ids_of_a_matrix_are_no_vertex(index):
    text = f"{index},day,u,v\n0,1,1,0\n1,2,1,1\n"
    error = refusal(text, edges_in="rows")
    assert "--id-column day" in error and error.count("--id-column") == 2
    assert texts(upload(text, edges_in="rows", id_column="day")) == {"1": ["u"], "2": ["u", "v"]}
    assert list(upload(text, edges_in="rows", id_column=1).vertex_ids) == ["day", "u", "v"]


def test_an_unnamed_index_is_no_data_in_csv_either():
    twice = pd.concat([FRAME, FRAME])
    again = pd.read_csv(io.StringIO(twice.to_csv()))
    for frame in twice, again, pd.concat([FRAME, FRAME], keys=[1, 2]):
        assert members(upload(frame.to_csv(), "t.csv")) == LUNCHES * 2
    assert members(read(pl.read_parquet(saved(twice, "parquet")))) == LUNCHES * 2


@pytest.mark.parametrize("text", ["day,u,v\n1,1,0\n2,1,1\n", "day,u,v\n1,2,0\n3,1,1\n2,0,1\n"])
def test_a_first_column_that_may_be_ids_or_entries_is_asked_about(text):
    error = refusal(text, edges_in="rows")
    assert "--id-column day" in error and "--no-row-ids" in error
    assert list(upload(text, edges_in="rows", id_column="day").vertex_ids) == ["u", "v"]
    assert list(upload(text, edges_in="rows", row_ids=False).vertex_ids) == ["day", "u", "v"]


@pytest.mark.parametrize(
    "printed",
    [
        lambda items: list(np.array(items)),
        lambda items: tuple(np.array(items)),
        lambda items: dict.fromkeys(items).keys(),
        lambda items: np.array(items),
        lambda items: repr(np.array(items)),
        lambda items: repr(np.array(items, object)),
        lambda items: pd.Index(items),
    ],
)
@pytest.mark.parametrize("items", [["tea", "a, b", "np.x(1)", "..."], [1, 20, 300]])
def test_lists_as_numpy_and_pandas_print_them(printed, items):
    cells = [str(printed(items)), str(items[:2]), str(items[::-1]), "nan"]
    found = upload(pd.DataFrame({"items": cells}).to_csv(), members_column="items", missing="nan")
    assert members(found) == [list(map(str, each)) for each in (items, items[:2], items[::-1], [])]


@pytest.mark.parametrize(
    "cell",
    [
        str(np.arange(2000)),
        repr(np.arange(2000)),
        str(np.arange(2000).astype(str)),
        '["a", "b", … "z"]',
        "[tea, milk, ...]",
        "['tea', 'mil...",
        "tea, milk, ...",
    ],
    ids=range(7),
)
def test_a_list_that_was_cut_short_is_refused(cell):
    text = pd.DataFrame({"items": ["[1, 2]" if "[" in cell else "1, 2", cell]}).to_csv()
    assert "Line 3, column 'items' has a list that was cut short with ..." in refusal(
        text, members_column="items"
    )


def test_printed_lists_may_be_fewer_than_lone_members():
    text = pd.DataFrame({"items": ["tea", "jam", str(list(np.array(["tea", "bun"])))]}).to_csv()
    assert members(upload(text, members_column="items")) == [["tea"], ["jam"], ["tea", "bun"]]


def test_a_printed_list_on_each_line_leads_to_the_options_that_read_it():
    text = "".join(f"{list(np.array(each))}\n" for each in LUNCHES)
    assert "--members-column 1, --no-header and --delimiter tab" in refusal(text)
    assert members(upload(text, members_column=1, header=False, delimiter="tab")) == LUNCHES


def test_an_edge_list_of_arrays_that_were_cut_short_is_refused():
    assert "cut short with ..." in refusal(f"[1 2]\n{np.arange(2000)}\n")


@pytest.mark.parametrize(
    "top", ["@CONVERTED_FROM_TEXT\n@ITEM=1=green tea\n", "% shop\n@by hand\n", "@NAME=x\n"]
)
def test_spmf_transactions_lose_their_metadata(top):
    found = upload(top + "1 2 3 \n4 2 3\n", "t.txt")
    assert (members(found), assumed(found)) == ([["1", "2", "3"], ["4", "2", "3"]], "")
    assert content(found)["vertices"]["1"] == ({"attrs": {"name": "green tea"}} if "ITEM" in top else None)


@pytest.mark.parametrize(
    "text",
    [
        "1 2 -1 3 -1 -2\n",
        "a b -1 c -1 -2\n",
        "1 -1 2 3 -2\n",
        "1 2 -1 3 -1\n",
        "@ITEM=-1=|\n1 -1\n",
        "<0> 1 2 -1 <1> 3 -1 -2\n",
        "1 2 -1\n3 4 -1\n",
        "# visits\n1 2 -1\n\n3 4 -1\n",
        pytest.param("10 20 30 40 -1 " * 400 + "-2\n", id="a long line"),
        "3 5 1:9:1 3 5\n",
        "1 2 #SUP: 3\n",
    ],
)
def test_spmfs_other_files_are_refused_by_name(text):
    assert "SPMF" in refusal(text, "t.txt")
    assert members(upload(text, "t.txt", format="edgelist"))


@pytest.mark.parametrize("text", ["@ann @bob @cy\n@ann @di\n", "@ann 1 2\n@bob 2 3\n", "1 -1 2\n-2 1 3\n"])
def test_handles_and_negative_numbers_are_ids(text):
    assert members(upload(text)) == [line.split() for line in text.splitlines()]


@pytest.mark.parametrize(
    "title",
    [
        [["Lunches", "first week"]],
        [["Lunches", None, "2024-01-01"]],
        [["Exported", "2024-01-01"], ["By", "Ann"]],
        [["Lunches"], ["By", "Ann"], []],
        [["Lunches", "week", 1], []],
        [["Two\nlines", "here"]],
    ],
)
def test_the_header_is_found_below_a_title_or_given(title):
    rows, number = [*title, HEADER, *LUNCHES], len(title) + 1
    padded = pd.DataFrame(rows).to_csv(header=False, index=False)
    bare = "".join(
        ",".join(json.dumps(str(cell or "")).replace("\\n", "\n") for cell in row) + "\n" for row in rows
    )
    for data, name in (workbook(one=rows), "t.xlsx"), (padded, "t.csv"), (bare, "t.csv"):
        found, told = upload(data, name), upload(data, header_row=number)
        assert members(found) == members(told) == LUNCHES
        assert ("--header-row" in assumed(found), assumed(told)) == (True, "")


def test_a_title_may_hold_the_name_of_a_column():
    found = upload("Order,of May,\norder,a,b\n7,u,v\n8,u,w\n", id_column="order")
    assert dict(found.edges()) == {"7": ["u", "v"], "8": ["u", "w"]}


def test_a_title_as_wide_as_the_table_is_pointed_out():
    text = "Lunches,first week,by Ann\n\nmain,side,drink\nsoup,bread,tea\nsoup,bread,coffee\n"
    assert "Line 1 was read as the header. If another row is, give --header-row" in assumed(
        upload(text, "t.csv")
    )
    assert "--header-row" in assumed(upload("Lunches,first week\norder,item\n1,tea\n2,jam\n", "t.csv"))
    assert "names a row that is blank" in refusal(text, header_row=2)
    assert "names a row that is blank" in refusal(text, header_row=9)
    assert "--header-row must be a row's number, from 1" in refusal(text, header_row=0)
    assert "contradict" in refusal(text, header_row=3, header=False)


@pytest.mark.parametrize(
    "make",
    [
        pl.from_pandas,
        lambda frame: pl.from_pandas(frame).lazy(),
        lambda frame: pl.from_pandas(frame).cast(pl.Categorical),
        lambda frame: pl.from_pandas(frame).select(pl.concat_list(pl.all())),
        lambda frame: pl.from_pandas(frame).select(pl.concat_arr(pl.all())),
        lambda frame: pl.DataFrame([pl.Series(name, list(frame[name]), pl.Object) for name in frame]),
        lambda frame: frame.astype("category"),
        lambda frame: frame.astype("string[pyarrow]"),
        pyarrow.table,
        pyarrow.record_batch,
    ],
)
def test_any_data_frame_is_read_by_rows(make):
    assert members(read(make(FRAME))) == members(hyperfuse.frames(make(FRAME)).hypergraph) == LUNCHES


@pytest.mark.parametrize("write", ["write_parquet", "write_ipc", "write_ipc_stream"])
def test_files_that_polars_writes(write):
    table = pl.DataFrame({"a": ["x", None], "b": [["u", None], None], "c": ["k", "j"], "d": [1.0, 2.5]})
    getattr(table.cast({"c": pl.Enum(["j", "i", "k"])}), write)(file := io.BytesIO())
    found = upload(file.getvalue(), "t.arrow")
    assert (members(found), list(found.vertex_ids)) == (
        [["x", "u", "k", "1"], ["j", "2.5"]],
        ["x", "u", "k", "j", "1", "2.5"],
    )


def test_columns_of_lists_are_hyperedges():
    for lists in pl.Series(LUNCHES), pyarrow.array(LUNCHES):
        assert members(hyperfuse.frames(lists).hypergraph) == LUNCHES


def test_cells_that_arrow_would_change_keep_their_values():
    columns = {
        "mixed": [1, "1", None],
        "flags": [True, 1, 2.5],
        "months": pd.period_range("2024-01", periods=3, freq="M"),
        "bands": pd.cut([1, 1, np.nan], [0, 2]),
        "gaps": [1.0, np.nan, 3.0],
    }
    assert members(read(pd.DataFrame(columns))) == [
        [1, "TRUE", "2024-01", "(0.0, 2.0]", 1],
        ["1", 1, "2024-02", "(0.0, 2.0]"],
        ["2.5", "2024-03", 3],
    ]


@pytest.mark.parametrize(
    "thing", [17, np.zeros((2, 2)), pl.Series([1]), pd.Series([1]), [["a"]]], ids=range(5)
)
def test_what_cannot_be_read_is_told_what_can(thing):
    with pytest.raises(InputError, match="a pandas, polars or Arrow table"):
        read(thing)


def test_n_triples_with_relative_iris_lead_to_turtle():
    assert "--format turtle" in refusal("<a> <b> <c> .\n", "f.nt")
    assert members(upload("<a> <b> <c> .\n", "f.nt", format="turtle")) == [["a", "b", "c"]]
