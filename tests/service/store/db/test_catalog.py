from hyperfuse.store.db import catalog
from tests.service.store.support import FAN, cypher

ONLY_IN_CYPHER = "UNWIND $names AS name CREATE (:$($label) {hypergraph: name, id: 1})"


def test_listing_takes_the_same_queries_for_many_as_for_one(store, sessions):
    def listed():
        sessions.clear()
        return [info.name for info in store.hypergraphs()], len(sessions)

    store.load("a", FAN, recompute=False)
    _, queries = listed()
    store.load("b", FAN, recompute=False)
    cypher(store, ONLY_IN_CYPHER, names=[*"cde", 7, ""], label="Vertex")
    cypher(store, ONLY_IN_CYPHER, names=list("efg"), label="Hyperedge")
    assert listed() == (list("abcdefg"), queries)


def test_more_names_than_one_query_finds_are_all_listed(store, monkeypatch):
    monkeypatch.setattr(catalog, "_NAMES_AT_ONCE", 2)
    cypher(store, ONLY_IN_CYPHER, names=list("abcdg"), label="Vertex")
    cypher(store, ONLY_IN_CYPHER, names=list("ef"), label="Hyperedge")
    assert [info.name for info in store.hypergraphs()] == list("abcdefg")
