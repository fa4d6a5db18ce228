import re

import pytest

from hyperfuse_cypher.library import Parameter, queries

QUERIES = queries()
each_query = pytest.mark.parametrize("query", QUERIES.values(), ids=QUERIES)


def body(query):
    return "\n".join(line for line in query.text.splitlines() if not line.startswith("//"))


def test_a_header_is_read_as_it_is_written():
    query = QUERIES["fused-with"]
    assert query.purpose == "The other vertices in the fusion class of a vertex, in each layer."
    assert query.parameters == (
        Parameter("hypergraph", "text", "the hypergraph's name"),
        Parameter("vertex", "vertex id", "the vertex, by id or by name"),
        Parameter("limit", "integer", "the most rows to return", required=False, default=100),
    )
    assert query.defaults == {"limit": 100}


def test_null_is_a_default():
    assert QUERIES["overview"].defaults == {"hypergraph": None}


@each_query
def test_a_header_declares_just_the_parameters_that_are_used(query):
    assert {each.name for each in query.parameters} == set(re.findall(r"\$(\w+)", body(query)))
    assert query.parameters[0].name == "hypergraph"


@each_query
def test_a_query_has_a_kebab_case_name_and_one_line_of_purpose(query):
    assert re.fullmatch(r"[a-z]+(-[a-z]+)*", query.name)
    assert re.fullmatch(r"[A-Z].+\.", query.purpose)
