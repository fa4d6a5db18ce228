"""GMT and HyperBench."""

import pytest

from tests.core.formats.helpers import assumed, content, members, refusal, upload

SETS = {"S1": ["a", "b"], "S2": ["b", "c:1"]}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("s.gmt", "S1\tna\ta\tb\t\t\r\n\r\nS2\t\tb\tc:1"),
        ("s.gmt", '# sets\n"S1"\t"x, y"\ta\t b\nS2\tna\tb\tc:1\n'),
        ("s.hg", "S1(a,b),S2(b,c:1)."),
        ("s.txt", "% a query (with brackets)\nS1 (a, b), % first\n S2 (b,\n  c:1)\n"),
        ("s.hgr", "S1(a,b).\nS2(b,c:1).\n"),
    ],
)
def test_ways_of_writing_give_one_hypergraph(name, text):
    hypergraph = upload(text, name)
    assert (dict(hypergraph.edges()), assumed(hypergraph)) == (SETS, "")


def test_a_gene_set_keeps_its_description_and_may_be_empty_or_weighted():
    found = content(upload("S1\tcell cycle\ta,1.0\tb,0.5\nS2\tna\n", "s.gmt"))
    assert found["members"] == {"S1": ["a", "b"], "S2": []}
    assert found["edges"] == {"S1": {"attrs": {"description": "cell cycle"}}, "S2": None}


def test_repeated_names_and_members_are_said():
    hypergraph = upload("R(a,a,b),\nR(b,c),\n", "q.hg")
    assert members(hypergraph) == [["a", "b"], ["b", "c"]]
    assert content(hypergraph)["edges"][1] == {"attrs": {"name": "R"}}
    for words in ("lists twice counts once, as on line 1", "'R' on line 1 comes again", "may be cut short"):
        assert words in assumed(hypergraph)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("s.gmt", "S1\tna\ta\nS2 na a b\n", "Line 2 must hold a name, a description and members"),
        ("s.gmt", "\tna\ta\n", "Line 1 must hold a name"),
        ("s.hg", "S1(a,b),\nS2(b,c\n", "Line 2 has 'S2(b,c' where a hyperedge"),
        ("s.hg", "S1(a,b),\n\nS2(b,,c).\n", "Line 3 has"),
        ("s.hg", "% nothing\n", "nothing to frame"),
    ],
)
def test_refusals_name_their_place(name, text, message):
    assert message in refusal(text, name)
