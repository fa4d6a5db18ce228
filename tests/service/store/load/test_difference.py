"""A replace and an upsert write only what differs, and leave what a fresh load would."""

import io
import json

import pytest

import hyperfuse
from hyperfuse.store.load.contents import identified_by_members
from hyperfuse.store.store import engine_of
from tests.service.store.support import FAN, assert_current, cypher, everything, keys_of, labels, value

DAY = {"mon": list("uvw"), "tue": list("uwx"), "wed": list("uxy")}
COPY = """MATCH (n:Vertex|Hyperedge {hypergraph: $name})
RETURN labels(n) AS labels, n {.*, hypergraph: null} AS properties,
  COLLECT { MATCH (n)-[m:MEMBER_OF]->(e) RETURN [e.id, properties(m)] ORDER BY e.id } AS memberships"""


def stored(store, name):
    return sorted(json.dumps(row, sort_keys=True) for row in store.query(COPY, {"name": name}))


def hif(nodes=(), edges=(), incidences=()):
    parts = {"nodes": list(nodes), "edges": list(edges), "incidences": list(incidences)}
    return hyperfuse.read(io.BytesIO(json.dumps(parts).encode()))


def counts(changed):
    return changed.added, changed.removed, changed.altered


def test_a_replace_keeps_the_nodes_that_did_not_change(store):
    store.load("h", DAY | {"thu": list("pqr")})
    refs = "MATCH (n:Vertex|Hyperedge) WHERE n.id IN ['mon', 'u'] RETURN collect(elementId(n))"
    before, keys = value(store, refs), keys_of(store, "v")
    new = DAY | {"wed": list("uwy"), "fri": list("uwz")}
    loaded = store.load("h", new, replace=True)
    assert (counts(loaded.changed_vertices), counts(loaded.changed_edges)) == ((1, 3, 0), (1, 1, 1))
    assert loaded.to_dict()["changed"] == {"added": 2, "removed": 4, "altered": 1}
    assert (value(store, refs), keys_of(store, "v")) == (before, keys)
    assert {change.kind for change in loaded.run.changes} >= {"merged", "joined"}
    assert_current(store, new)


def annotated(colour, weight, role):
    return hif(
        [{"node": "a", "attrs": {"colour": colour, "deep": {"z": 1, "a": 2}}}, {"node": 1}, {"node": "1"}],
        [{"edge": "e", "attrs": {"weight": weight}}, {"edge": "empty"}],
        [
            {"edge": "e", "node": "a"},
            {"edge": "f", "node": "a", "attrs": {"role": role, "multiplicity": 2}},
            {"edge": "g", "node": 1},
        ],
    )


def test_any_attribute_that_differs_is_found_and_a_repeat_writes_nothing(store):
    store.load("h", annotated("red", 1, "lead"))
    new = annotated(["red"], 1.0, "extra")
    assert counts(store.load("h", new, replace=True).changed) == (0, 0, 3)
    store.load("fresh", new, recompute=False)
    assert stored(store, "h") == stored(store, "fresh")
    database = engine_of(store).database
    token = database.change_token()
    for mode in "replace", "upsert":
        assert counts(store.load("h", new, **{mode: True}).changed) == (0, 0, 0)
    assert database.change_token() == token


def test_a_replace_mends_whatever_was_done_to_the_stored_copy(store, tiny_batches):
    edges = DAY | {"thu": list("pqr"), "fri": list("pqs")}
    store.load("h", edges, recompute=False)
    cypher(
        store,
        """MATCH (v:Vertex {id: 'v'}), (p:Vertex {id: 'p'}), (:Vertex {id: 'y'})-[m]->(), (e {id: 'tue'})
        SET v.mine = date('2020-01-01'), m.count = 'many'
        CREATE (:Vertex {hypergraph: 'h'}), (:Vertex {hypergraph: 'h', id: 1.5})-[:MEMBER_OF]->(e),
          (:Hyperedge {hypergraph: 'h', id: [1]}), (p)-[:MEMBER_OF]->(:Hyperedge {hypergraph: 'x', id: 0})""",
    )
    store.load("h", edges, replace=True)
    store.load("fresh", edges, recompute=False)
    assert stored(store, "h") == stored(store, "fresh")
    assert_current(store, edges)


def test_an_upsert_takes_the_place_of_its_own_hyperedges_only(store):
    store.load("h", DAY, upsert=True)
    loaded = store.load("h", {"tue": DAY["tue"], "wed": list("uwz"), "thu": list("pqr")}, upsert=True)
    assert counts(loaded.changed_edges) == (1, 0, 1)
    assert_current(store, DAY | {"wed": list("uwz"), "thu": list("pqr")})
    with pytest.raises(hyperfuse.ConflictError, match="upsert=True"):
        store.load("h", DAY, append=True)
    with pytest.raises(hyperfuse.InputError, match="needs ids from the data"):
        store.load("h", FAN, upsert=True)
    with pytest.raises(hyperfuse.InputError, match="Choose one of upsert and replace"):
        store.load("h", DAY, upsert=True, replace=True)


def test_a_small_edit_is_one_transaction_that_touches_no_other_node(store, sessions):
    store.load("h", DAY, recompute=False)
    nodes = [node for node in everything(store)[0] if "'Hypergraph'" not in node]
    for edit in (
        lambda: store.add_edges("h", {"thu": list("uvx")}, recompute=False),
        lambda: store.remove_edges("h", ["thu"], recompute=False),
    ):
        sessions.clear()
        edit()
        assert sessions.count(True) <= 3 and len(sessions) <= 8  # taking the lease and giving it up are two
    assert [node for node in everything(store)[0] if "'Hypergraph'" not in node] == nodes


def test_a_replace_that_format_2_left_half_way_is_finished(store):
    store.load("h", FAN)
    keys = keys_of(store, "v")
    cypher(
        store,
        """MATCH (h:Hypergraph) SET h.pending = 'retire'
        CREATE (e:HyperfuseStagedEdge {hyperfuseFor: 'h', id: 'new'})
        WITH e MATCH (v:Vertex)-[:FUSED_INTO]->(c) WHERE v.id IN ['u', 'v', 'w']
        CREATE (:HyperfuseStagedVertex {hyperfuseFor: 'h', id: v.id, hyperfuseClasses: [c.key]})
          -[:MEMBER_OF]->(e)""",
    )
    store.recompute("h")
    assert_current(store, FAN[:1])
    assert keys_of(store, "v") == keys and not any(label.startswith("Hyperfuse") for label in labels(store))


def test_a_name_of_spaces_is_refused_unless_it_is_in_use(store):
    with pytest.raises(hyperfuse.InputError, match="only spaces"):
        store.load("  ", FAN)
    cypher(store, "CREATE (:Vertex {hypergraph: '  ', id: 'u'})")
    assert store.add_edges("  ", FAN, recompute=False) == [0, 1, 2]


def test_ids_from_members_do_not_depend_on_order_and_tell_duplicates_apart():
    def ids(edges):
        return list(identified_by_members(hyperfuse.Hypergraph.from_edges(edges)).edge_ids)

    first = ids([("a", "b"), ("a", "b"), ("a", "a", "b"), (1,), ("1",), ()])
    assert len(set(first)) == 6 and max(first) < 2**53
    assert sorted(first) == sorted(ids([(), ("1",), ("b", "a"), (1,), ("a", "b", "a"), ("b", "a")]))
    assert ids([("b", "a")])[0] in first[:2]
