"""The registry of formats and options, which format a file is found to be in, and what is refused."""

import inspect
import io

import pytest

from hyperfuse_core.formats.doubts import kind_spelling_note, kinds_of
from hyperfuse_core.formats.options import OPTIONS
from hyperfuse_core.formats.preview import preview
from hyperfuse_core.formats.read import read
from hyperfuse_core.formats.registry import formats
from tests.core.formats.helpers import members, refusal, upload, workbook
from tests.core.formats.samples import SAMPLES

NEED_A_NAME = {"csv", "tsv", "gmt", "hmetis", "ntriples", "n3", "edgelist"}


def previewed(data, name="", **options):
    file = io.BytesIO(data)
    file.name = name
    return preview(file, **options)


def test_read_takes_and_describes_exactly_the_declared_options():
    parameters = list(inspect.signature(read).parameters.values())[1:]
    assert {each.name: each.default for each in parameters} == {n: o.default for n, o in OPTIONS.items()}
    assert all(f"\n    {name} : " in read.__doc__ for name in OPTIONS)
    assert {name for each in formats().values() for name in each.options} == OPTIONS.keys() - {"format"}


def test_each_format_has_a_sample_and_its_own_extensions():
    assert SAMPLES.keys() == formats().keys() - {"simplices"}
    extensions = [extension for each in formats().values() for extension in each.extensions]
    assert len(set(extensions)) == len(extensions)


@pytest.mark.parametrize("format", SAMPLES)
def test_a_format_is_found_by_its_name_and_by_its_content(format):
    names = [f"a{extension.upper()}" for extension in formats()[format].extensions]
    for name in names + ["", "a.txt", "a.csv"] * (format not in NEED_A_NAME):
        assert previewed(SAMPLES[format], name).format == format
        assert len(upload(SAMPLES[format], name).members)


@pytest.mark.parametrize(
    ("text", "what"),
    [
        ("\ufeff\n<!-- x -->\n<HTML><title> Sign in </title>", "an HTML page, titled 'Sign in'"),
        ('<?xml version="1.0"?>\n<!DOCTYPE html PUBLIC "x">', "HTML"),
        ('<?xml version="1.0"?>\n<gexf>', "XML"),
        ("<Error><Code>AccessDenied</Code></Error>", "XML"),
        ('<svg xmlns="x"/>', "XML"),
        ("%PDF-1.7\n1 0 obj\n", "PDF"),
        ("version https://git-lfs.github.com/spec/v1\r\noid sha256:4d\r\nsize 1\r\n", "Git LFS"),
    ],
)
def test_what_is_no_hypergraph_is_refused_by_name_whatever_it_is_called(text, what):
    for name, options in (("a.csv", {}), ("a.parquet", {}), ("a.json", {}), ("", {"format": "edgelist"})):
        assert what in refusal(text, name, **options)


@pytest.mark.parametrize(
    ("text", "what"),
    [
        ("digraph G {\n a -> b;\n}\n", "Graphviz"),
        ("graph [\n node [ id 1 ]\n]\n", "GML"),
        ('*Vertices 2\n1 "a"\n', "Pajek"),
        ("c note\np cnf 3 1\n1 -2 3 0\n", "DIMACS"),
        ("OFF\n3 1 0\n0 0 0\n", "mesh"),
        ("CREATE (a:Person {name: 'A'})\n", "Cypher"),
        ("| a | b |\n|---|---|\n| u | v |\n", "drawn in text"),
        ('[tool]\nname = "x"\n', "TOML"),
        ("404: Not Found", "server's error"),
        ("a\x01\x02b c\n", "binary"),
        ("edges:\n  - tea\n  - jam\n", "code or settings"),
        ("def f(x):\n    y = x\n    return y\n", "code or settings"),
        ("This is the data of the study. It was taken from the shop, and is in the other file.\n", "prose"),
    ],
)
def test_text_is_an_edge_list_only_if_it_looks_like_one_or_is_said_to_be(text, what):
    assert what in refusal(text, "a.txt")
    assert members(upload(text, "a.txt", format="edgelist"))


@pytest.mark.parametrize(
    "text",
    [
        "<a>\t<b>\t<c>\n<a>\t<b>\t<d>\n",
        "The Lord of the Rings, Gone with the Wind, Acme Inc.\n",
        "1 8 5 15\n1 2 3\n1 2 4\n",
        "Fe(III) Cu(II) Zn\n",
        "a=1 b=2 c=3\n",
        "[a] [b] [c]\n[a] [b] [d]\n",
    ],
)
def test_odd_edge_lists_stay_edge_lists(text):
    assert previewed(text.encode()).format == "edgelist"


def test_a_preview_shows_a_table_that_has_no_layout_yet():
    seen = previewed(workbook(May=[["u", "v"], [1, 0], [0, 1], [1, "=A1"]], June=[[1]]), rows=2)
    assert (seen.columns, seen.rows, seen.row_count) == (["u", "v"], [["1", "0"], ["0", "1"]], 3)
    assert (seen.sheets, "sheet" in seen.options, "delimiter" in seen.options) == (
        ["May", "June"],
        True,
        False,
    )
    assert previewed(b'[["a"]]').options == ["format", "missing", "numbers", "encoding"]


def test_text_is_never_taken_as_a_list_of_its_letters():
    hypergraph = upload("a,b,ab\nN,A,NA\nN,A,N\n", "t.csv", columns="ab", missing="NA")
    assert members(hypergraph) == [[], ["ab:N"]]


def test_a_kind_in_another_spelling_is_pointed_out():
    added = kinds_of(upload("Drug,cell\n1,2\n", "t.csv", columns="drug,cell"))
    assert "of the kind 'Drug' and the added ones of 'drug'" in kind_spelling_note(["Drug", "cell", 7], added)
    assert kind_spelling_note(["drug", "Drug", "gene"], added) is None
