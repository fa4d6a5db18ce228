"""Making a hypergraph, and finding a vertex in it."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperfuse import Hypergraph, InputError
from hyperfuse_core.hypergraph import Annotations, find_vertex, id_order, ids_at
from hyperfuse_core.ids import id_key, id_list, meanings


def named(edges, attributes, **choices):
    hypergraph = Hypergraph.from_edges(edges)
    records = {hypergraph.vertex_ids.index(id_): {"attrs": attrs} for id_, attrs in attributes.items()}
    return replace(hypergraph, annotations=Annotations(vertices=records, **choices))


def found(hypergraph, vertex):
    return hypergraph.vertex_ids[find_vertex(hypergraph, vertex)]


@pytest.mark.parametrize(
    "text", ["017", "+17", "17.0", " 17", "-0", "1_7", "\u0661\u0667", "17\n", str(2**63)]
)
def test_only_the_plain_spelling_of_a_storable_integer_means_one(text):
    assert meanings(text) == [text]


def test_an_id_as_given_wins_over_its_twin():
    hypergraph = Hypergraph.from_edges([(17, "17", 5, "6")])
    assert [found(hypergraph, each) for each in (17, "17", "5", 6, np.int32(5))] == [17, "17", 5, "6", 5]


@pytest.mark.parametrize("vertex", [True, 1.0, None, [1]])
def test_what_is_no_id_finds_no_vertex(vertex):
    with pytest.raises(InputError, match="text or an integer"):
        find_vertex(Hypergraph.from_edges([(1, 2, 3)]), vertex)


def test_a_vertex_is_found_by_name_unless_an_id_is_spelled_so():
    hypergraph = named([("a", "b", "c")], {"a": {"name": "Ada"}, "b": {"name": "c"}})
    assert found(hypergraph, "Ada") == "a"
    assert found(hypergraph, "c") == "c"
    with pytest.raises(InputError, match=r"Did you mean a \(Ada\)"):
        find_vertex(hypergraph, "ada")


def test_a_shared_name_is_refused_with_the_ids():
    hypergraph = named([(1, 2, 3)], {1: {"name": "Ada"}, 3: {"label": "Ada"}})
    with pytest.raises(InputError, match=r"2 vertices are named 'Ada'.*1, 3"):
        find_vertex(hypergraph, "Ada")


def test_the_chosen_attribute_is_the_name():
    hypergraph = named([(1, 2, 3)], {1: {"name": "Dawn"}, 2: {"title": "Dawn"}}, name_property="title")
    assert found(hypergraph, "Dawn") == 2


def test_lookups_by_twin_do_not_walk_the_ids_again():
    class Counted(list):
        walks = 0

        def __iter__(self):
            self.walks += 1
            return super().__iter__()

    hypergraph = replace(Hypergraph.from_edges([range(50)]), vertex_ids=Counted(range(50)))
    assert [find_vertex(hypergraph, str(id_)) for id_ in range(50)] == list(range(50))
    assert hypergraph.vertex_ids.walks == 1


@pytest.mark.parametrize("lone", ["12", b"12", bytearray(b"12"), 12])
def test_a_lone_id_is_never_a_list(lone):
    for call in (
        lambda: id_list(lone, "The ids"),
        lambda: Hypergraph.from_edges(lone),
        lambda: Hypergraph.from_edges([lone]),
        lambda: Hypergraph.from_edges([], vertices=lone),
    ):
        with pytest.raises(InputError, match="must be a list"):
            call()


TEXTS = st.text(st.sampled_from("ab\x01\x7fé\ud800\udc00\uffff🍵"), max_size=3).flatmap(
    lambda end: st.sampled_from([end, "1234567" + end, "12345678" + end])
)


@given(st.lists(st.lists(TEXTS, max_size=4), max_size=6), st.sampled_from([[], [1, "1"], ["a\0", "a\0b"]]))
def test_many_ids_are_numbered_and_ordered_as_few_are(monkeypatch, edges, more):
    monkeypatch.setattr("hyperfuse_core.arrays._MANY_LISTS", 1)
    monkeypatch.setattr("hyperfuse_core.arrays._BLOCK", 3)
    edges = [more, *edges, ["last"]]
    hypergraph = Hypergraph.from_edges(edges, vertices=["z"])
    ids = hypergraph.vertex_ids
    assert ids == list(dict.fromkeys(["z", *(id_ for each in edges for id_ in each)]))
    assert [each for _, each in hypergraph.edges()] == edges
    assert ids_at(ids, id_order(ids)) == sorted(ids, key=id_key)
