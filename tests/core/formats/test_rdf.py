import sys

import pytest

from hyperfuse_core.errors import HyperfuseError
from tests.core.formats.helpers import assumed, members, refusal, upload
from tests.core.formats.samples import SAMPLES

PREFIX = "@prefix : <urn:x:> .\n"
XML = SAMPLES["rdfxml"].decode()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("f.nt", '<urn:x:a> <urn:x:b> "c" .\n<urn:x:a> <urn:x:b> "c" .\n'),
        ("f.txt", '# facts\n<urn:x:a>\t<urn:x:b>\t"c".\n'),
        ("f.ttl", PREFIX + ':a :b """c""" .'),
        ("", "PREFIX x: <urn:x:>\nx:a x:b 'c' ."),
        ("f.n3", PREFIX + ':a :b "c" .'),
        ("f.xml", XML),
        ("f.owl", XML.replace('"1.0"', '"1.0" encoding="UTF-16"').encode("utf-16")),
    ],
)
def test_each_syntax_gives_the_same_fact(name, text):
    hypergraph = upload(text, name)
    assert (members(hypergraph), assumed(hypergraph)) == ([["urn:x:a", "urn:x:b", '"c"']], "")


def test_terms_stay_apart_and_have_the_same_ids_each_time():
    text = PREFIX + '<tea> :p "urn:x:p", "tea"@en, _:b1, [], [], <tea> .'
    objects = ['"urn:x:p"', '"tea"@en', "_:b1", "_:[1]", "_:[2]", "tea"]
    assert members(upload(text, "f.ttl")) == [["tea", "urn:x:p", each] for each in objects]


def test_long_literals_are_cut_and_stay_apart():
    hypergraph = upload(PREFIX + f':a :b "{"x" * 5000}1", "{"x" * 5000}2" .', "f.ttl")
    assert hypergraph.vertex_count == 4
    assert "SHA-256 (2 in all)" in assumed(hypergraph)


def test_what_n3_only_quotes_is_no_fact():
    hypergraph = upload(PREFIX + ":a :says { :b :c :d } . ?x :e :f .", "f.n3")
    assert members(hypergraph) == [["urn:x:a", "urn:x:says", "_:[1]"]]
    assert "are no facts, and were left out (2 in all)" in assumed(hypergraph)


def test_nothing_that_a_file_refers_to_is_read(tmp_path):
    (other := tmp_path / "other.ttl").write_text(PREFIX + ":c :d :e .")
    imports = f"{PREFIX}:a <http://www.w3.org/2002/07/owl#imports> <{other.as_uri()}> ."
    assert upload(imports, "f.ttl").edge_count == 1
    assert "never fetched" in refusal(XML.replace('x "urn:x:"', f'x SYSTEM "{other.as_uri()}"'), "f.rdf")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("f.nt", "<urn:a> <urn:b> <urn:c> .\n<urn:a> <urn:b> .\n", "Line 2 is not N-Triples"),
        ("f.ttl", PREFIX + ":a :b y:c .", "Line 2 is not Turtle"),
        ("f.ttl", PREFIX, "states no fact"),
        ("f.ttl", PREFIX + ":a :b " + "<<( :a :b " * 200 + ":c" + " )>>" * 200 + " .", "nested deeper"),
        ("f.rdf", XML.removesuffix("</r:RDF>"), "is not XML"),
        ("f.rdf", XML.replace("]>", f'<!ENTITY y "{"&x;" * 99}"><!ENTITY z "{"&y;" * 99}">]>'), "too long"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_name_their_place(name, text, message):
    assert message in refusal(text, name)


def test_without_the_extra_the_error_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyoxigraph", None)
    with pytest.raises(HyperfuseError, match=r"\[rdf\]"):
        upload(SAMPLES["turtle"])
