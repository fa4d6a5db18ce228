import gzip
import io
import subprocess
import sys

import pytest

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.read import read
from tests.core.formats.helpers import assumed, members, parquet, refusal, upload, workbook

TEXT = "thé,lait,007\nthé,NA,null\n"
EDGES = [["thé", "lait", "007"], ["thé", "NA", "null"]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_marked_encodings_and_line_ends_need_no_assumption(encoding, line_end):
    hypergraph = upload(TEXT.replace("\n", line_end).encode(encoding))
    assert (members(hypergraph), assumed(hypergraph)) == (EDGES, "")


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16-le", "utf-16-be"])
def test_a_guessed_encoding_is_stated(encoding):
    hypergraph = upload(TEXT.encode(encoding))
    assert members(hypergraph) == EDGES
    assert f"read as {encoding}" in assumed(hypergraph)


def test_a_code_page_of_another_script_is_recognised_or_given():
    edges = [["чай", "молоко", "лимон"], ["хлеб", "масло", "варенье"], ["картофель", "морковь", "капуста"]]
    assert members(upload("\n".join(map(",".join, edges)).encode("cp1251"))) == edges
    assert members(upload("да,нет".encode("koi8-r"), encoding="koi8-r")) == [["да", "нет"]]


def test_gzip_and_standard_input(tmp_path, monkeypatch):
    path = tmp_path / "TRIPS.CSV.GZ"
    path.write_bytes(gzip.compress(("a,b,c\n" + TEXT).encode()))
    assert members(read(path)) == EDGES
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(TEXT.encode()))))
    assert members(read("-")) == EDGES


@pytest.mark.parametrize(
    ("data", "description"),
    [
        ('{"incidences": [{"edge": 1, "node": 2}]}', "HIF"),
        ('{"edge-dict": {"e": ["a"]}}', "XGI JSON"),
        ("v 0.0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "Wavefront OBJ"),
        ("v 1 2 3\nf 1 2 3\n", "edge list"),
        (workbook(one=[["a", "b", "c"], [1, 2, 3]]), "sheet 'one'"),
        (parquet(a=[1], b=[2], c=[3]), "Parquet"),
    ],
    ids=lambda value: value if isinstance(value, str) else "binary",
)
def test_content_gives_the_format_when_there_is_no_name(data, description):
    assert upload(data).reading.description.startswith(description)


def test_choosing_columns_makes_unnamed_text_a_table():
    assert members(upload("a\tb\n1\t2\n", "saved.txt", columns="b,a")) == [["b:2", "a:1"]]


@pytest.mark.parametrize(
    ("data", "name", "options", "message"),
    [
        (b"", "a.txt", {}, "a.txt: There is nothing to frame: the file is empty."),
        (b"\n# only this\n", "a.txt", {}, "every line is blank or a comment"),
        (b"a b c\nd \0 e\n" + b"x y z\n" * 9, "a.txt", {}, "Line 2 holds a zero byte"),
        ("é è ê\nà b ".encode() + b"\xc3", "a.txt", {}, "Line 2 is not valid utf-8"),
        (gzip.compress(b"a b c\n" * 99)[:-9], "a.gz", {}, "damaged or cut short"),
        (b"\xd0\xcf\x11\xe0abc", "a.xls", {}, "not an .xls workbook, or it is damaged"),
        (b"\xfd7zXZ\0", "a.xz", {}, "The xz data is damaged"),
        ("[[1, 2, 3]]", "", {"format": "hif"}, "$ must be an object"),
        ("a b c".encode("utf-8-sig"), "", {"encoding": "cp1252"}, "byte-order mark of utf-8"),
        ("a b c", "", {"encoding": "klingon"}, "--encoding 'klingon' is not a text encoding"),
        ("a b c", "", {"format": "yaml"}, "--format must be one of csv, edgelist"),
        ("a b c", "", {"delimiter": "::"}, "--delimiter must be one character"),
        ("a b c", "", {"format": "edgelist", "columns": "a"}, "--columns does not apply"),
        ("a b c", "a.txt", {"header": False}, "--no-header does not apply to the format edgelist"),
        (
            "a,b",
            "a.csv",
            {"sheet": "one"},
            "--sheet does not apply to the format csv, only to ods, xls, xlsx",
        ),
        ("{}", "a.json", {"delimiter": ","}, "--delimiter does not apply"),
        (workbook(one=[[1]]), "a.xlsx", {"encoding": "utf-8"}, "--encoding does not apply"),
        ("a,b", "a.csv", {"fill_down": True}, "--fill-down needs --edge-column and --vertex-column"),
        ("a,b", "a.csv", {"edges_in": "both"}, "--edges-in must be one of rows, columns"),
        ("a,b", "a.csv", {"weight_last": True}, "only to edgelist"),
        ("a,b", "a.csv", {"numbers": "no"}, "--numbers must be true or false"),
        ("a,b", "a.csv", {"columns": b"ab"}, "--columns must list column names"),
        ("a,b", "a.csv", {"id_column": ["a"]}, "--id-column must be one value"),
        ("a,b", "a.csv", {"edge_column": "a"}, "go together"),
        ("a,b", "a.csv", {"edge_column": "a", "vertex_column": "b", "columns": "a"}, "give one"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_their_cause(data, name, options, message):
    assert message in refusal(data, name, **options)


def test_what_is_not_a_file_is_refused(tmp_path):
    for source, message in [
        (tmp_path / "no", "no such file"),
        (tmp_path, "folder"),
        (io.StringIO("a"), "'rb'"),
    ]:
        with pytest.raises(InputError, match=message):
            read(source)


@pytest.mark.parametrize(
    "pair", [("tea", "TEA"), ("café", "cafe\u0301"), ("17", "17.0"), ("7", "007"), ("a z", "a\xa0z")]
)
def test_ids_that_look_alike_stay_apart_and_are_pointed_out(pair):
    hypergraph = upload(f"{pair[0]},x,y\n{pair[1]},x,y\n")
    assert hypergraph.vertex_count == 4
    assert "look alike" in assumed(hypergraph)


def test_an_edge_list_loads_no_heavy_library():
    script = (
        "import sys; from hyperfuse_core.formats.read import read; read('-');"
        "heavy = {'pyarrow', 'openpyxl', 'xlrd', 'charset_normalizer', 'pandas', 'scipy'};"
        "print([*heavy & set(sys.modules)])"
    )
    done = subprocess.run([sys.executable, "-c", script], input=b"a b c\n", capture_output=True, check=True)
    assert done.stdout.strip() == b"[]"
