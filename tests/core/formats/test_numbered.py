"""The formats that number their vertices: hMETIS, OBJ and simplices."""

import gzip

import pytest

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.read import read
from tests.core.formats.helpers import (
    assumed,
    content,
    members,
    refusal,
    upload,
)

POINTS = "v 0 0 0\n" * 4


@pytest.mark.parametrize(
    ("text", "edge_weights", "vertex_weights"),
    [
        ("% a circuit\n2 5\n1 2 3\n\n2 3 4\n", [], []),
        ("2 5 1\n7 1 2 3\n8 2 3 4\n", [7, 8], []),
        ("2 5 10\n1 2 3\n2 3 4\n5\n4\n3\n2\n0\n", [], [5, 4, 3, 2, 0]),
        ("2\t5 11 \n7 1 2 3\n8 2 3 4\n% weights\n5\n4\n3\n2\n0", [7, 8], [5, 4, 3, 2, 0]),
    ],
)
def test_hmetis_with_each_weight_flag(text, edge_weights, vertex_weights):
    hypergraph = upload(text, "c.hgr")
    assert members(hypergraph) == [["1", "2", "3"], ["2", "3", "4"]]
    assert list(hypergraph.vertex_ids) == list("12345")
    assert [record["weight"] for record in hypergraph.annotations.edges.values()] == edge_weights
    assert [record["weight"] for record in hypergraph.annotations.vertices.values()] == vertex_weights


def test_obj_corners_of_every_form():
    text = POINTS + "vt 0 0\nf 1/1/1 2//1 3/1 # first\nf -1 -2 \\\n -3\nv 1 1 1\nf -1 1 2 3\nl 1 2\n"
    hypergraph = upload(text, "m.OBJ")
    assert members(hypergraph) == [["1", "2", "3"], ["4", "3", "2"], ["5", "1", "2", "3"]]
    assert "'l' lines, such as line 11, were skipped" in assumed(hypergraph)


@pytest.mark.parametrize("line", ['"1" " 2 " 03', "1\xa02\t3\u2003", "\f1 2 3"])
def test_numbers_may_be_quoted_or_oddly_spaced(line):
    assert members(upload(f"1 3\n{line}\n", "c.hgr")) == [["1", "2", "3"]]


@pytest.fixture
def pair(tmp_path):
    (tmp_path / "m-nverts.txt.gz").write_bytes(gzip.compress(b"3\r\n1\r\n"))
    (tmp_path / "m-simplices.txt").write_text("1\n2\n3\n2\n")
    return tmp_path


def test_either_file_of_a_pair_finds_the_other_and_the_labels(pair):
    (pair / "m-node-labels.txt").write_text("1 green tea\n4 salt\n")
    hypergraph = read(pair / "m-simplices.txt")
    assert members(hypergraph) == [["1", "2", "3"], ["2"]]
    labels = {"1": {"attrs": {"label": "green tea"}}, "2": None, "3": None, "4": {"attrs": {"label": "salt"}}}
    assert content(hypergraph)["vertices"] == labels
    assert content(read(pair / "m-nverts.txt.gz")) == content(hypergraph)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\n2\n3\n", "ends at line 3, short of the vertices that line 2 of m-nverts.txt.gz declares"),
        ("1\n2\n3\n4\n5\n", "Line 5 of m-simplices.txt is past the 4 vertices"),
        ("1\n2 3\n4\n", "In m-simplices.txt: Line 2 must hold one number only"),
    ],
)
def test_a_pair_that_disagrees_is_refused(pair, text, message):
    (pair / "m-simplices.txt").write_text(text)
    with pytest.raises(InputError, match=message):
        read(pair / "m-nverts.txt.gz")


def test_half_a_pair_is_refused(pair):
    (pair / "m-nverts.txt.gz").unlink()
    with pytest.raises(InputError, match=r"-nverts\.txt, is not beside it"):
        read(pair / "m-simplices.txt")


def test_a_file_object_never_opens_the_file_beside_it(pair):
    with (pair / "m-simplices.txt").open("rb") as file, pytest.raises(InputError, match="from their folder"):
        read(file)


@pytest.mark.parametrize(
    ("text", "vertex", "edge"),
    [
        ("1 3 2 4\n1 2\n2 3\n", None, None),
        ("1 3 2 4 1\n1 2\n% more\n2 3\n7 8\n9\n", {"weight": 8}, None),
        ("1 3 2 4 2\n5 1 2\n6 2 3\n", None, {"weight": 6}),
        ("1 3 2 4 3 2\n5 1 2\n6 2 3\n1 2 3 4 5 6\n", {"attrs": {"weights": [3, 4]}}, {"weight": 6}),
    ],
)
def test_patoh_in_each_weight_scheme(text, vertex, edge):
    found = content(upload(text, "n.hgr"))
    assert found["members"] == {0: ["1", "2"], 1: ["2", "3"]}
    assert (found["vertices"]["2"], found["edges"][1]) == (vertex, edge)


def test_patoh_keeps_its_index_base():
    hypergraph = upload("0 3 1 2\n0 1\n", "n.u")
    assert (members(hypergraph), list(hypergraph.vertex_ids)) == ([["0", "1"]], ["0", "1", "2"])


def test_hgf_keeps_weights_empty_hyperedges_and_isolated_vertices():
    found = content(upload('"""\nmade by\nhand"""\n4 4\n1=true 2=2.5\n\n2=1//2 3=1\n\n', "h.hgf"))
    assert (found["members"], len(found["vertices"])) == ({0: ["1", "2"], 1: [], 2: ["2", "3"], 3: []}, 4)
    assert found["memberships"] == {(0, "2"): [{"weight": 2.5}], (2, "2"): [{"weight": 0.5}]}


MTX = "%%MatrixMarket matrix "


@pytest.mark.parametrize(
    ("text", "options", "expected", "note"),
    [
        ("coordinate pattern general\n2 3 4\n1 1\n2 3\n1 2\n1 2\n", {}, ["12", "3"], ""),
        (
            "coordinate pattern general\n2 3 3\n1 1\n% x\n\n2 3\n1 3\n",
            {"edges_in": "columns"},
            ["1", "", "12"],
            "",
        ),
        ("Coordinate Pattern Symmetric\n2 2 2\n1 1\n2 1\n", {}, ["12", "1"], ""),
        ("coordinate integer general\n1 3 3\n1 1 2\n1 2 0\n1 3 1\n", {}, ["113"], "multiplicities"),
        ("coordinate real general\n1 3 3\n1 1 +2e+0\n1 2 0\n1 3 -.5\n", {}, ["13"], "such as -0.5"),
        ("coordinate complex hermitian\n2 2 1\n2 1 0 1\n", {}, ["2", "1"], "one membership"),
        ("array real general\n2 2\n1.0\n0\n1\n1\n", {}, ["12", "2"], ""),
    ],
)
def test_matrix_market(text, options, expected, note):
    hypergraph = upload(MTX + text, **options)
    assert list(map("".join, members(hypergraph))) == expected
    assert note in assumed(hypergraph) if note else not assumed(hypergraph)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("c.hgr", "3 4\n1 2\n2 3\n", "It ends at line 3, 1 short of the 3 hyperedges"),
        ("c.hgr", "1 4\n1 2\n% no\n2 3\n", "Line 4 is past the 1 hyperedges"),
        ("c.hgr", "2 4\n1 2\n2 5\n", "Line 3 has the vertex 5"),
        ("c.hgr", "1 4\n0 1\n", "Line 2 has the vertex 0"),
        ("c.hgr", "1 4\n1 x\n", "Line 2 has 'x' where a whole number belongs"),
        ("c.hgr", "1 4 7\n1 2\n", "Line 1 must be the hMETIS header"),
        ("c.hgr", "1 2 10\n1 2\n1\n1 2\n", "Line 4 must be one vertex weight"),
        ("m.obj", POINTS, "no line is a face"),
        ("m.obj", POINTS + "f 1 2 3\nf 1 2 5\n", "Line 6 has the vertex 5, of only 4"),
        ("m.obj", POINTS + "f 1 2 -5\n", "Line 5 counts 5 vertices back"),
        ("m.obj", POINTS + "f 1 2 0\n", "Line 5 has '0'"),
        ("m.obj", POINTS + "f 1 2", "Line 5 is a face with 2 corners"),
        ("c.hgr", "1 4\n1 -2\n", "Line 2 has '-2' where"),
        ("c.hgr", "1 4\n1 2.0\n", "Line 2 has '2.0' where"),
        ("c.hgr", "1 4\n1 ٢\n", "Line 2 has '٢' where"),
        ("c.hgr", f"1 4\n\n1 {2**64 + 2}\n", f"Line 3 has '{2**64 + 2}' where"),
        ("c.hgr", f"1 4\n1 {2**32 + 2}\n", f"Line 2 has the vertex {2**32 + 2}"),
        ("c.hgr", "2 4 1\n9 1 2\n9 5 1\n", "Line 3 has the vertex 5"),
        ("c.hgr", "% only\n", "every line is blank or a comment"),
        ("n.patoh", "2 3 1 2\n1 2\n", "Line 1 must be the PaToH header"),
        ("n.patoh", "1 3 2 4\n1 2\n", "ends at line 2, short of the 2 nets"),
        ("n.patoh", "1 3 1 3\n1 2\n", "declares 3 pins, but the nets have 2"),
        ("n.patoh", "0 3 1 2\n1 3\n", "Line 2 has the vertex 3, but the header numbers vertices from 0 to 2"),
        ("n.patoh", "1 3 1 2\n1 2\n3\n", "Line 3 is past all"),
        ("n.patoh", "1 3 1 2 1\n1 2\n3\n", "short of the 3 weights"),
        ("h.hgf", "3\n1=true\n", "Line 1 must be the header"),
        ("h.hgf", "3 2\n1=true\n", "short of the 2 hyperedges"),
        ("h.hgf", "3 1\n1=true\n2=true\n", "Line 3 is past"),
        ("h.hgf", "3 1\n4=true\n", "Line 2 has '4=true' where vertex=weight belongs"),
        ("h.hgf", "3 1\n1=1 1=2\n", "Line 2 has the vertex 1 twice"),
        ("h.hgf", "3000000000 1\n1=1\n", "declares 3,000,000,000 vertices"),
        ("m.mtx", "2 2 1\n1 1\n", "Line 1 must be a banner"),
        ("m.mtx", MTX + "coordinate pattern general\n2 2\n", "Line 2 must hold the numbers"),
        ("m.mtx", MTX + "coordinate pattern general\n2 2 9999999999\n1 1\n", "and there are 1"),
        ("m.mtx", MTX + "coordinate pattern general\n2 2 1\n1 1.5\n", "Line 3 is not an entry"),
        ("m.mtx", MTX + "coordinate pattern general\n% x\n2 2 2\n1 1\n1 3\n", "Line 5"),
        ("m.mtx", MTX + "coordinate pattern general\n9999999999 2 1\n1 1\n", "9,999,999,999 hyperedges"),
        ("m.mtx", MTX + "array real symmetric\n1 2\n1\n", "not square"),
    ],
)
def test_refusals_name_their_line(name, text, message):
    assert message in refusal(text, name)
