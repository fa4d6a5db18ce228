"""A query's rows as a hypergraph, loaded once or followed."""

import random
from datetime import date

import pytest

import hyperfuse
from hyperfuse.store.load.follow import QueryFollower
from hyperfuse.store.load.source_query import SourceQuery
from hyperfuse.store.store import engine_of
from tests.service.store.support import FAN, assert_current, cypher, value

SHOP = """UNWIND [[1, 'north', 'tea', 'milk', 'jam'], [2, 'north', 'tea', 'milk', 'honey'],
  [3, 'south', 'tea', 'salt', 'jam']] AS row
CREATE (o:Order {no: row[0], region: row[1], on: date('2026-01-01') + duration({days: row[0]})})
FOREACH (name IN row[2..] | MERGE (p:Product {name: name, code: toUpper(name)}) CREATE (o)-[:HAS]->(p))"""
BASKETS = "MATCH (o:Order)-[:HAS]->(p:Product) WITH o, collect(p.name) AS names RETURN names"
LINES = "MATCH (o:Order)-[:HAS]->(p:Product) RETURN o.no AS hyperedge, p AS vertex"
USERS_GRAPH = """MATCH (n:Order|Product)
RETURN elementId(n), labels(n), n, COLLECT { MATCH (n)-[r]-() RETURN elementId(r) ORDER BY elementId(r) }
ORDER BY elementId(n)"""


@pytest.fixture
def shop(store):
    cypher(store, SHOP)
    return store


def fused_names(store):
    return [sorted(each.names) for each in store.classes("h")]


def test_a_node_is_a_vertex_with_its_name_and_is_left_alone(shop):
    before = shop.query(USERS_GRAPH)
    query = LINES.replace("RETURN", "WHERE o.region = $region RETURN o.on AS day,")
    shop.load_query("h", query, {"region": "north"}, edge_attributes="day")
    assert fused_names(shop) == [["honey", "jam"]] and shop.info("h").query is None
    assert set(shop.read("h").vertex_ids) < {row["elementId(n)"] for row in before}
    assert value(shop, "MATCH (e:Hyperedge {id: 2}) RETURN e.day") == "2026-01-03"
    shop.load_query("h", query, {"region": "north"}, replace=True, name_property="code")
    assert fused_names(shop) == [["HONEY", "JAM"]] and shop.query(USERS_GRAPH) == before


def test_integers_stay_dates_become_text_and_null_is_empty(store):
    values = "7, '7', null, date('2026-01-02'), datetime('2026-01-02T10:00:00.5Z'), localtime('10:00')"
    store.load_query("h", f"RETURN [{values}]", recompute=False)
    [(_, members)] = store.read("h").edges()
    assert set(members) == {7, "7", "2026-01-02", "2026-01-02T10:00:00.5+00:00", "10:00:00"}


def test_what_is_no_table_or_does_more_than_read_is_refused(shop):
    before = shop.query(USERS_GRAPH)
    for query, reason in {
        "UNWIND [[1], [{a: 1}]] AS x RETURN x": "Row 2, column 'x' has a map",
        "MATCH p = (:Order)-->() RETURN [p] AS x": r"Row 1, column 'x' has a path\. .* those\.$",
        "RETURN [[1, 2]] AS x": "Row 1, column 'x' has .* within a list",
        "RETURN [point({x: 1, y: 2})] AS x": "Row 1, column 'x' has .*Point",
        "MATCH (o:Order) SET o.seen = true RETURN [o.no]": "must only read",
        "MATCH (o:Order) CALL (o) { DETACH DELETE o } IN TRANSACTIONS RETURN [1]": "must only read",
        "LOAD CSV FROM 'file:///none.csv' AS row RETURN row": "LOAD CSV may do more",
        "RETURN [x IN [1] | COUNT { LOAD CSV FROM 'file:///none.csv' AS r }] AS y": "LOAD CSV may do more",
        "RETURN [x IN [1] | COUNT { LOAD CSV WITH HEADERS FROM 'file:///a' AS r }] AS y": "LOAD CSV may do",
        "CALL db.ping() YIELD success RETURN [1]": "db.ping may do more",
        "RETURN [x IN [1] | COUNT { CALL db.ping() YIELD success RETURN 1 }] AS y": "db.ping may do more",
        "MATCH (n) WHERE any(x IN [1] WHERE EXISTS { CALL `db`.ping() YIELD success RETURN x }) RETURN n": (
            "db.ping may do more"
        ),
        "TERMINATE TRANSACTIONS 'neo4j-transaction-0' YIELD message RETURN [message]": "must only read",
        "CALL dbms.killConnections([]) YIELD message RETURN [message]": "must only read",
        "EXPLAIN RETURN [1, 2, 3]": "EXPLAIN",
        "RETURN [$absent]": "Give each in parameters",
        "RETURN [1": "Neo4j refused the query",
        "MATCH (n)\n RETRN n": r"\(line 2, column 2\)",
        " ": "must be Cypher text",
    }.items():
        with pytest.raises(hyperfuse.InputError, match=reason):
            shop.load_query("h", query)
    assert shop.hypergraphs() == [] and shop.query(USERS_GRAPH) == before
    assert shop.load_query("h", "CALL db.labels() YIELD label RETURN [label]", recompute=False).edge_count


def test_text_in_a_query_is_not_taken_for_a_call(store):
    query = r"""UNWIND [$first] AS x RETURN [x, 'CALL OPTION', "it's LOAD CSV", 'a "b" \'CALL c\'']"""
    store.load_query("h", query, {"first": 1}, recompute=False)
    assert set(store.read("h").vertex_ids) == {1, "CALL OPTION", "it's LOAD CSV", "a \"b\" 'CALL c'"}


def test_a_followed_query_refuses_edits_until_it_is_replaced(shop, caplog):
    query = BASKETS.replace("WITH", "WHERE o.on >= $since WITH")
    shop.load_query("h", query, {"since": date(2026, 1, 3)}, follow=True)
    cypher(shop, "MATCH (o:Order {no: 1}) SET o.on = date('2026-02-01')")
    shop.recompute("h")
    assert (shop.info("h").query, shop.info("h").edge_count) == (query, 3)
    for edit in (
        lambda: shop.add_edges("h", FAN),
        lambda: shop.remove_edges("h", [0]),
        lambda: shop.load("h", {"e": FAN[0]}, upsert=True),
    ):
        with pytest.raises(hyperfuse.ConflictError, match="follows a query"):
            edit()
    with pytest.raises(hyperfuse.InputError, match="follow=True cannot go with append=True"):
        shop.load_query("h", BASKETS, follow=True, append=True)
    shop.load("h", FAN, replace=True)
    assert shop.info("h").query is None and "no longer follows" in caplog.text


def test_a_failing_query_keeps_the_last_frames_and_stays_failed(shop):
    shop.load_query("h", BASKETS.replace("WITH", "WHERE 1 / o.no >= 0 WITH"), follow=True)
    shown, database = shop.show("h"), engine_of(shop).database
    cypher(shop, "MATCH (o:Order {no: 1}) SET o.no = 0")
    for _ in range(2):
        with pytest.raises(hyperfuse.HyperfuseError, match=r"keeps its last good frames.*by zero"):
            shop.recompute("h")
    info, token = shop.info("h"), database.change_token()
    assert (info.state, shop.runs("h")[0].state, shop.show("h")) == ("failed", "failed", shown)
    assert "by zero" in info.error
    assert QueryFollower(database, "h").refresh(0) is None and database.change_token() == token
    cypher(shop, "MATCH (o:Order {no: 0}) SET o.no = 1")
    assert (shop.recompute("h").state, shop.info("h").error) == ("current", None)


@pytest.mark.soak
def test_a_query_that_times_out_fails(shop):
    query = "MATCH (o:Order {no: 1}) UNWIND range(0, coalesce(o.n, 1)) AS n WITH sum(n % 7) AS s RETURN [s]"
    shop.load_query("h", query, follow=True, query_timeout=2)
    cypher(shop, "MATCH (o:Order) SET o.n = 2000000000")
    with pytest.raises(hyperfuse.HyperfuseError, match="timed out"):
        shop.recompute("h")
    assert shop.info("h").state == "failed"


@pytest.mark.parametrize(
    "members",
    [
        "[a, b, 0]",
        "[elementId(a), elementId(b), 0]",
        "[elementId(a), elementId(b), 0] + range(1, toInteger(2 * rand()))",  # as if others kept writing
    ],
)
def test_a_query_that_reads_its_own_copy_does_not_grow(shop, caplog, members):
    edges = shop.load_query("h", f"MATCH (a)-->(b) RETURN {members}", follow=True).edge_count
    assert "would grow without end" in caplog.text
    with pytest.raises(hyperfuse.HyperfuseError, match="would grow without end"):
        shop.recompute("h")
    assert value(shop, "RETURN COUNT { (:Hyperedge) }") == edges


def test_a_query_may_follow_another_stored_hypergraph(store):
    store.load("source", FAN, recompute=False)
    query = """MATCH (v)-[:MEMBER_OF]->(e:Hyperedge {hypergraph: 'source'})
    RETURN e.id AS hyperedge, v.id AS vertex"""
    store.load_query("h", query, follow=True)
    store.add_edges("source", [("u", "y", "z")], recompute=False)
    store.recompute("h")
    assert_current(store, [*FAN, ("u", "y", "z")])


def test_only_a_thorough_refresh_need_find_edits_to_the_copy(shop):
    shop.load_query("h", BASKETS, follow=True, recompute=False)
    follower = QueryFollower(engine_of(shop).database, "h")
    assert follower.refresh(0) is None
    cypher(shop, "MATCH (v:Vertex {id: 'salt'}) DETACH DELETE v")
    assert len(follower.refresh(0, thorough=True)) == 3
    # What it remembers is now out of date, which a write that needs the vertex finds out.
    cypher(shop, "MATCH (v:Vertex {id: 'salt'}) DETACH DELETE v")
    cypher(shop, "MATCH (p:Product {name: 'salt'}) CREATE (:Order)-[:HAS]->(p)")
    assert follower.refresh(0)
    assert sorted(len(members) for _, members in shop.read("h").edges()) == [1, 3, 3, 3]


EDITS = [
    "CREATE (o:Order {no: $new, region: $region}) WITH o MATCH (p:Product) WHERE p.name IN $names"
    " CREATE (o)-[:HAS]->(p)",
    "MATCH (o:Order {no: $no}), (p:Product {name: $names[0]}) CREATE (o)-[:HAS]->(p)",
    "MATCH (:Order {no: $no})-[r:HAS]->() WITH r LIMIT 1 DELETE r",
    "MATCH (o:Order {no: $no}) DETACH DELETE o",
    "MATCH (o:Order {no: $no}) SET o.region = $region",
    "MATCH (p:Product {name: $names[0]}) SET p.name = $names[0] + $region",
    "MATCH (p:Product {name: $names[0]}) DETACH DELETE p CREATE (:Product {name: $names[0]})",
]
FOLLOWED = {
    "baskets": (BASKETS, {}),
    "lines": (LINES + ", o.region AS region", {"edge_attributes": "region"}),
    "north": (
        "MATCH (o:Order {region: 'north'})-[r:HAS]->(p) RETURN o.no AS no, type(r) AS type, p.name AS name",
        {"columns": "no,type,name"},
    ),
}


def contents(hypergraph):
    """The hyperedges and the vertices with their attributes, and without the hyperedges' ids."""
    notes = hypergraph.annotations
    edges = [
        (sorted(map(repr, each)), notes.edges.get(at)) for at, (_, each) in enumerate(hypergraph.edges())
    ]
    vertices = [
        (id_, sorted(notes.vertices.get(at, {}).get("attrs", {}).items()))
        for at, id_ in enumerate(hypergraph.vertex_ids)
    ]
    return sorted(map(repr, edges)), sorted(map(repr, vertices))


@pytest.mark.parametrize(
    ("seed", "steps"), [(1, 4), *(pytest.param(seed, 40, marks=pytest.mark.soak) for seed in (2, 3))]
)
def test_random_edits_leave_each_query_equal_to_a_fresh_solve(shop, seed, steps):
    choose, engine, orders = random.Random(seed), engine_of(shop), 3
    followers = {name: QueryFollower(engine.database, name) for name in FOLLOWED}
    for name, (query, reading) in FOLLOWED.items():
        shop.load_query(name, query, follow=True, **reading)
    for step in range(steps):
        for edit in EDITS[0], *choose.sample(EDITS, 3):
            orders += edit == EDITS[0]
            names = choose.sample(["tea", "milk", "jam", "honey", "salt"], 3)
            region = choose.choice(["north", "south"])
            cypher(shop, edit, new=orders, no=choose.randint(1, orders), names=names, region=region)
        users_graph = shop.query(USERS_GRAPH)
        for name, (query, reading) in FOLLOWED.items():
            if step % 4 == 3:
                shop.recompute(name)
            else:
                followers[name].refresh(0)
                engine.reconciler(name).reconcile()
            fresh = SourceQuery(query, {}, reading).read(engine.database, None)
            assert contents(shop.read(name)) == contents(fresh)
            assert shop.show(name) == hyperfuse.frames(fresh).to_dict()
            if name == "baskets":
                assert_current(shop, [row["names"] for row in shop.query(query)], name)
            token = engine.database.change_token()
            assert followers[name].refresh(0) is None and engine.database.change_token() == token
        assert shop.query(USERS_GRAPH) == users_graph
