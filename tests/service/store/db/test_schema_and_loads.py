"""Loads and drops that meet the schema."""

import pytest

import hyperfuse
from tests.service.store.load.test_difference import hif, stored
from tests.service.store.support import FAN, assert_current, cypher, value

pytestmark = pytest.mark.changes_schema


def test_two_vertices_can_swap_values_that_must_be_unique(store):
    def coded(first, second):
        return hif([{"node": "a", "attrs": {"code": first}}, {"node": "b", "attrs": {"code": second}}])

    cypher(store, "CREATE CONSTRAINT codes FOR (v:Vertex) REQUIRE v.code IS UNIQUE")
    try:
        store.load("h", coded(1, 2), recompute=False)
        store.load("h", coded(2, 1), replace=True, recompute=False)
        before = stored(store, "h")
        assert value(store, "MATCH (v:Vertex {code: 1}) RETURN v.id") == "b"
        with pytest.raises(hyperfuse.ConflictError, match="'c' would have the same code"):
            store.load("h", hif([{"node": "c", "attrs": {"code": 1}}]), append=True)
        assert stored(store, "h") == before
    finally:
        cypher(store, "DROP CONSTRAINT codes")


def test_the_last_drop_can_take_the_schema_along(store):
    store.load("h", FAN)
    store.load("other", FAN)
    with pytest.raises(hyperfuse.ConflictError, match="still needed by 'other'"):
        store.drop("h", schema=True)
    store.drop("other")
    store.drop("h", schema=True)
    assert store.hypergraphs() == [] and not store.query("SHOW INDEXES WHERE name STARTS WITH 'hyperfuse'")
    store.load("h", FAN)
    assert_current(store, FAN)
