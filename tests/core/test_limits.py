import gzip
import json
from dataclasses import replace

import pytest

from hyperfuse_core import limits
from hyperfuse_core.errors import InputError
from hyperfuse_core.hypergraph import Annotations, Hypergraph
from tests.core.formats.helpers import members, parquet, refusal, upload, workbook

LONGEST = "é" * (limits.MAX_ID_BYTES // 2)


def hif(*multiplicities, node="v"):
    attrs = [{"multiplicity": each} for each in multiplicities]
    return json.dumps(
        {"incidences": [{"edge": at, "node": node, "attrs": each} for at, each in enumerate(attrs)]}
    )


def nested(depth):
    return '{"incidences": [],\n"metadata": ' + '{"a":' * depth + "1" + "}" * (depth + 1)


def test_what_is_at_a_limit_is_read_and_storable():
    assert members(upload(f"a b {LONGEST}")) == [["a", "b", LONGEST]]
    assert len(upload(hif(limits.MAX_MULTIPLICITY, node=2**63 - 1)).members) == limits.MAX_MULTIPLICITY
    assert "a" in upload(nested(limits.MAX_JSON_DEPTH)).annotations.metadata


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ({"e": ["a", LONGEST + "x"]}, "Hyperedge 'e' has an id of 4,001 bytes"),
        ({LONGEST + "x": ["a"]}, "A hyperedge has an id of 4,001 bytes"),
        ({"e": ["\ud800"]}, "lone surrogate"),
        ({"e": ["a", 2**63]}, "does not fit in 64 bits"),
        ({"e": ["a"] * 10_001}, "holds 'a' 10,001 times"),
    ],
)
def test_a_hypergraph_past_a_limit_is_not_storable(edges, message):
    with pytest.raises(InputError, match=message):
        limits.check_storable(Hypergraph.from_edges(edges))


@pytest.mark.parametrize("value", [{1}, float("nan"), "\udc80", (loop := [], loop.append(loop))[0]], ids=type)
def test_an_attribute_that_is_not_json_is_not_storable(value):
    notes = Annotations(vertices={1: {"attrs": {"x": value}}})
    with pytest.raises(InputError, match="An attribute of vertex 'b' cannot be kept"):
        limits.check_storable(replace(Hypergraph.from_edges([["a", "b"]]), annotations=notes))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("t.txt", f"a b\n\nc {LONGEST}x\n", "Line 3 has an id of 4,001 bytes"),
        ("t.txt", "a b\n" + "c " * 10_001, "Line 2 holds 'c' 10,001 times"),
        ("t.csv", f"a,b\n1,2\n3,{LONGEST}x\n", "Line 3, column 'b' has an id of 4,001 bytes"),
        ("t.json", hif(1, node="\ud800"), "$.incidences[0].node is an id with a lone surrogate"),
        ("t.json", hif(1, node=2**63), "$.incidences[0].node is an integer id that does not fit"),
        ("t.json", hif(1, 10**12), "$.incidences[1].attrs.multiplicity must be a whole number from 1 to"),
        ("t.json", hif(*[10_000] * 10_001), "100,010,000 memberships"),
        ("t.json", nested(101), "metadata cannot be kept: it is nested deeper than the limit of 100"),
        ("t.json", nested(100_000), "Line 2 is nested deeper than the limit of 100"),
        ("t.json", '{"incidences":\n' + "9" * 5000 + "}", "Line 2 has a number that is too long"),
        ("t.hgr", "1 2000000000\n1 2\n", "Line 1 declares 2,000,000,000 vertices"),
    ],
    ids=lambda value: value[:20],
)
def test_reading_refuses_with_the_place(name, text, message):
    found = refusal(text, name)
    assert message in found
    assert len(found) < 300


def test_every_kind_of_compression_is_bounded(monkeypatch):
    files = gzip.compress(b"a b c\n" * 200), workbook(one=[["a"], [1]]), parquet(a=list(range(500)))
    monkeypatch.setattr(limits, "MAX_DECOMPRESSED_BYTES", 1000)
    for data in files:
        assert "decompresses to more than the limit of 1,000 bytes" in refusal(data)
