import pytest

from tests.core.formats.helpers import assumed, content, members, refusal, upload


@pytest.mark.parametrize(
    "text",
    [
        "a b c\na 007 a",
        "  a   b c \n\n a 007\xa0a\n",
        "a\tb\tc\t\na\t007\ta\n",
        "a , b,c\na, 007, a,\n",
        "a,\tb,\tc\na,\t007,\ta\n",
        "a|b|c\na|007|a\n",
        "| a | b | c |\n| a | 007 | a |\n",
        "sep=/\na/b/c\na/007/a\n",
        "a;b;c\n;;\na; 007; a\n",
        '"a","b", "c" \n"a",007,"a"\n',
        '"a" "b" c\na "007" a\n',
        "# one, two; three\na b c\n  % more\n// and more\na 007 a\n",
        "```text\na b c\na 007 a\n```\n",
        "\ufeffa b c\n\ufeffa 007 a\n\x1a",
    ],
)
def test_ways_of_typing_give_one_hypergraph(text):
    hypergraph = upload(text)
    assert dict(hypergraph.edges()) == {0: ["a", "b", "c"], 1: ["a", "007", "a"]}
    assert (hypergraph.vertex_count, hypergraph.automatic_edge_ids, assumed(hypergraph)) == (4, True, "")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("New York,Rome,x#1\n", ["New York", "Rome", "x#1"]),
        ("green tea|whole milk|jam\n", ["green tea", "whole milk", "jam"]),
        ("Doe, J.\tRoe, R.\tPoe\n", ["Doe, J.", "Roe, R.", "Poe"]),
        ('"#1","a,b","say ""hi"""\n', ["#1", "a,b", 'say "hi"']),
        ('"New York" 5" Rome\n', ["New York", '5"', "Rome"]),
    ],
)
def test_ids_may_hold_spaces_and_punctuation(text, expected):
    hypergraph = upload(text)
    assert (members(hypergraph), assumed(hypergraph)) == ([expected], "")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("a,b,c\nd e f\n", "'d e f' on line 2 is one id"),
        ("a b c\na b d\nd,e f\n", "'d,e' on line 3 is one id"),
        ("a\tb\tc\na b\td\n", "'a b' on line 2 is one id"),
        ("e1\ta,b,c\ne2\ta,b,d\n", "'a,b,c' on line 1 is one id"),
        ('a,b,"c\nd",e,f\n', "'\"c' on line 1 is one id"),
        ("a/b/c\n", "--delimiter"),
        ("a\nb\n", "nothing to frame"),
        ("New York\tRome\nSan Jose\nLas Vegas\n", "--delimiter tab"),
        ("#tea #milk\na b c\n", "skipped as comments"),
        ("a b c # first, of all\n", "lone #"),
        ("(1, 2, 3)\n(2, 3, 4)\n", "Brackets"),
        ("a b 3\nb c 1\na c 12\n", "--weight-last"),
        ("a,b,c 1e-3\nb,c,d 2e-3\n", "--weight-last"),
        (
            "a b NA\nb NA NA\n",
            "'NA' was read as an id, as at line 1 (3 in all). If that marks a gap, give --missing NA",
        ),
        ("e1: a b c\ne2: a b d\n", "--id-column 1 and --no-header"),
        ("1 0 1\n0 1 1\n", "--edges-in rows and --no-header"),
        ("u,v,w\nTRUE,TRUE,FALSE\nTRUE,FALSE,TRUE\n", "give --edges-in rows."),
        ("a b {'weight': 2}\n", "Brackets"),
        ("S1\tna\ta\tb\nS2\thttp://s\ta\n", "--format gmt"),
        ("gi|1 gi|2\ngi|2 gi|3\n", "'gi|1' on line 1 is one id"),
        ("a b 0.5\nb c 1.25\n", "If it is a weight"),
        ("head,relation,tail\n1,2,3\n2,3,4\n", "title or a header"),
        ("2 4\n1 2 3\n2 3 4\n", "--format hmetis"),
    ],
)
def test_what_is_ambiguous_is_said(text, doubt):
    assert doubt in assumed(upload(text))


def test_a_given_delimiter_settles_it():
    hypergraph = upload("a,1|b c|d\n", delimiter="pipe")
    assert (members(hypergraph), assumed(hypergraph)) == ([["a,1", "b c", "d"]], "")


def test_a_long_file_keeps_every_line_whole():
    edges = [[f"v{at}", f"v{at + 1}", "hub"] for at in range(30_000)]
    assert members(upload("\n".join(map(",".join, edges)))) == edges


@pytest.mark.parametrize(
    "text",
    [
        "a b c 0.5\n\nb d 2 # light\n",
        "a,b,c,0.5\nb,d,2,\n",
        "a,b,c\t5e-1\nb,d\t2.0\n",
        "a;b;c;0,5\nb;d;2\n",
        '"a","b","c",".5"\n"b","d","2"\n',
    ],
)
def test_a_last_field_may_be_a_weight(text):
    hypergraph = upload(text, weight_last=True)
    assert (members(hypergraph), hypergraph.vertex_count) == ([["a", "b", "c"], ["b", "d"]], 4)
    assert content(hypergraph)["edges"] == {0: {"weight": 0.5}, 1: {"weight": 2}}


@pytest.mark.parametrize("line", ["a b c", "0.5", "a b 1e999", "a b0.5"])
def test_a_line_without_members_and_a_weight_is_refused(line):
    assert "Line 2 must hold members and then a number" in refusal(f"a b 1\n{line}\n", weight_last=True)


def test_missing_values_and_numbers():
    hypergraph = upload("#N/A 17 2.50\nNA NA\n017 2.5 17.0 NA\n", missing="NA,#N/A", numbers=True)
    assert (members(hypergraph), assumed(hypergraph)) == ([["17", "2.5"], ["17", "2.5", "17"]], "")
