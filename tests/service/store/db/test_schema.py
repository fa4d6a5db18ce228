"""The user's own indexes, constraints and duplicates, and versions that hyperfuse cannot work with."""

import pytest

import hyperfuse
from hyperfuse.store.db import schema
from tests.service.store.support import FAN, add_edge, assert_current, cypher, everything, indexes


def test_the_users_indexes_are_used_and_outlive_ours(bare):
    cypher(bare, "CREATE INDEX mine FOR (v:Vertex) ON (v.hypergraph, v.id)")
    cypher(bare, "CREATE CONSTRAINT too FOR (h:Hypergraph) REQUIRE h.name IS UNIQUE")
    cypher(bare, "CREATE TEXT INDEX words FOR (e:Hyperedge) ON (e.hypergraph)")
    before = indexes(bare)
    bare.load("h", FAN)
    assert_current(bare, FAN)
    bare.drop("h", schema=True)
    assert indexes(bare) == before


def test_a_duplicate_id_fails_only_its_own_hypergraph(bare):
    add_edge(bare, 0, "abc", name="twice")
    cypher(bare, "CREATE (:Vertex {hypergraph: 'twice', id: 'a', extra: true})")
    cypher(bare, "CREATE (:Hypergraph {name: 'mine'}), (:Hypergraph {name: 'mine'})")
    bare.load("h", FAN)
    assert_current(bare, FAN)
    with pytest.raises(hyperfuse.HyperfuseError, match="2 Vertex nodes have 'a' as their id"):
        bare.recompute("twice")
    with pytest.raises(hyperfuse.ConflictError, match="2 vertices of 'twice' have the id 'a'"):
        bare.add_edges("twice", [("a", "d", "e")])
    assert {info.name: info.state for info in bare.hypergraphs()} == {"h": "current", "twice": "failed"}
    cypher(bare, "MATCH (v {extra: true}) DELETE v")
    bare.recompute("twice")
    assert_current(bare, [("a", "b", "c")], "twice")
    bare.drop("twice")
    bare.drop("h", schema=True)
    assert not [each for each in indexes(bare) if "hyperfuse" in each]


def test_a_load_that_the_users_constraint_forbids_changes_nothing(bare):
    cypher(bare, "CREATE CONSTRAINT ids FOR (v:Vertex) REQUIRE v.id IS UNIQUE")
    cypher(bare, "CREATE (:Vertex {id: 'taken'})")
    bare.load("h", FAN[:2])
    bare.load("h", FAN[:2], replace=True)
    bare.load("h", FAN[2:], append=True)
    before = everything(bare)
    for name, options in ("h", {"replace": True}), ("h", {"append": True}), ("g", {}):
        with pytest.raises(hyperfuse.ConflictError, match=r"Vertex 'taken'.*your constraint 'ids'"):
            bare.load(name, [("p", "q", "taken")], **options)
    assert everything(bare) == before


def test_an_old_neo4j_is_refused_before_anything_is_written(bare, driver, monkeypatch):
    monkeypatch.setattr(schema, "LEAST_NEO4J", (9999, 1))
    before = indexes(bare)
    for attempt in lambda: bare.load("h", FAN), lambda: hyperfuse.connect(driver):
        with pytest.raises(hyperfuse.DatabaseError, match=r"is version \d+\.\d+.* needs 9999.1 or later"):
            attempt()
    assert everything(bare) == ([], []) and indexes(bare) == before
