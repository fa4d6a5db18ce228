"""The trigger runs inside users' transactions. Whatever they write, it must fail none and miss none."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from datetime import UTC, date, datetime, time, timedelta

import pytest
from neo4j.exceptions import ConstraintError
from neo4j.spatial import CartesianPoint

from hyperfuse.store.db.model import GraphSource
from hyperfuse.store.db.reports import Attachment
from hyperfuse.store.journal import trigger
from hyperfuse.store.journal.entries import interests, listen, read_entries, retire_entries, tidy
from hyperfuse.store.store import engine_of
from tests.service.processes import eventually
from tests.service.store.support import FAN, MOVIES, cypher, value

WANTED = interests([GraphSource("casts", Attachment(**MOVIES))], any_write=True)
VALUES = [
    *(
        None,
        True,
        -1,
        2**63 - 1,
        float("nan"),
        "",
        "x" * 3000,
        "`\\u0060'",
        b"\x00\xff",
        [],
        [1.5],
        ["a", "b"],
    ),
    *(date(1, 1, 1), time(1, 2), datetime(2026, 1, 1, tzinfo=UTC), timedelta(days=-1), [date(2026, 1, 1)]),
    *(CartesianPoint((1.0, 2.0)), [CartesianPoint((1.0, 2.0))], [True]),
]
KEYS = ["id", "hypergraph", "name", "title", "count", "key", "size", "weight", "state"]

# Each client has nodes of its own, so a deadlock or a missing node could only be the trigger's doing.
MINE = "MATCH (n:{mine}) "
SOME = MINE + "WITH n ORDER BY rand() LIMIT 3 "
WRITES = [
    *["CREATE (:{mine}:Person {{name: $value}})-[:ACTED_IN {{count: $value}}]->(:{mine}:Movie)"] * 3,
    "UNWIND range(1, 9) AS i CREATE (:{mine}:Vertex)-[:MEMBER_OF]->(:{mine}:Hyperedge {{size: i}})",
    "CREATE (n:{mine}:FusionClass {{size: $value}})-[:IN_FRAME]->(n), (n)-[:FUSED_INTO]->(n)",
    "CREATE (a:Person {{name: $value}})-[r:ACTED_IN]->(a) DELETE r, a CREATE (:{mine})",
    SOME + "SET n.{key} = $value",
    SOME + "SET n.{key} = $value DETACH DELETE n",
    SOME + "SET n = {{}}",
    SOME + "REMOVE n.{key}",
    SOME + "DETACH DELETE n",
    SOME + "REMOVE n:Person:Movie:Vertex:Hyperedge",
    SOME + "SET n:Person:Movie:Frame, n.hypergraph = $value",
    SOME + "REMOVE n:Person SET n:Person DETACH DELETE n",
    SOME + "MATCH (n)-[r]-() SET r.count = $value",
    SOME + "MATCH (n)-[r]-() SET r.count = $value DELETE r",
    SOME + "MATCH path = (n)-[]-() DETACH DELETE path",
    SOME + "CALL (n) {{ DETACH DELETE n }} IN TRANSACTIONS OF 2 ROWS",
    MINE + "CALL (n) {{ SET n.{key} = $value }} IN TRANSACTIONS OF 7 ROWS",
    "CREATE (:{mine}:Person:Doomed {{name: $value}})-[:ACTED_IN {{count: 1}}]->(:{mine}:Movie)",
]
# APOC runs the triggers of one phase in no fixed order, so two delete what ours is about to be given.
DELETING = "UNWIND coalesce($assignedLabels.Doomed, []) AS d MATCH (n) WHERE n = d DETACH DELETE n"
THEIRS = {
    "a": ("before", DELETING),
    "z": ("before", DELETING),
    "after": ("after", "UNWIND coalesce($assignedLabels.Noted, []) AS n CREATE (:Person {name: 'after'})"),
    "later": (
        "afterAsync",
        "UNWIND coalesce($assignedLabels.Noted, []) AS n CREATE (:Person {name: 'later'})",
    ),
    "undone": ("rollback", "RETURN 1"),
}


@pytest.fixture
def database(store, needs_triggers):
    """The trigger is in force, and has a listener named `test`."""
    database = engine_of(store).database
    trigger.install_trigger(database)
    eventually(lambda: listen(database, "test", WANTED, 600) and taken(database, probes=True))
    yield database
    trigger.drop_trigger(database)


def taken(database, probes=False):
    retire_entries(database, entries := read_entries(database, "test"))
    return [entry for entry in entries if entry.probe == probes]


@contextmanager
def their_triggers(driver, names):
    def call(text, /, **parameters):
        driver.execute_query(text, parameters, database_="system")

    for name in names:
        phase, text = THEIRS[name]
        call("CALL apoc.trigger.install('neo4j', $n, $text, {phase: $phase})", n=name, text=text, phase=phase)
    try:
        yield
    finally:
        for name in names:
            call("CALL apoc.trigger.drop('neo4j', $name)", name=name)


@contextmanager
def services_coming_and_going(database):
    """Listeners that start, change their interests, stop, and expire as those of killed services do."""
    done = threading.Event()

    def churn():
        rng = random.Random(0)
        while not done.wait(0.01):
            name = f"other {rng.randrange(3)}"
            listen(database, name, rng.choice([WANTED, interests()]), rng.choice([10, -4, -60]))
            retire_entries(database, read_entries(database, name))
            tidy(database, rng.choice([name, ""]))

    with ThreadPoolExecutor(1) as pool:
        churning = pool.submit(churn)
        try:
            yield
        finally:
            done.set()
        churning.result()


def write_at_random(driver, client, seed, count):
    rng = random.Random(seed)
    with driver.session() as session:
        for text in [*rng.sample(WRITES, len(WRITES)), *rng.choices(WRITES, k=count)]:
            text = text.format(mine=f"Client{client}", key=rng.choice(KEYS[:4] + KEYS[6:7]))
            with suppress(ConstraintError):  # two vertices got one id; a trigger's fault has another code
                session.run(text, value=rng.choice(VALUES)).consume()


def await_their_trigger(store, name):
    cypher(store, "CREATE (:Noted)")
    return value(store, "RETURN EXISTS { (:Person {name: $name}) }", name=name)


@pytest.mark.parametrize("count", [0, pytest.param(1500, marks=pytest.mark.soak)])
def test_no_write_fails_beside_other_triggers_and_services(store, driver, database, count):
    theirs = their_triggers(driver, ["a", "z", "undone", "later"])
    with theirs, services_coming_and_going(database), ThreadPoolExecutor(3) as clients:
        eventually(lambda: await_their_trigger(store, "later"))
        writing = [clients.submit(write_at_random, driver, at, count + at, count) for at in range(3)]
        entries = []
        while wait(writing, 0.2).not_done:
            entries += taken(database)
        for each in writing:
            each.result()
        assert not value(store, "RETURN EXISTS { (:Doomed) }")
    assert any(entry.refs for entry in entries + taken(database))


def test_what_a_users_after_trigger_writes_is_recorded(store, driver, database):
    """One client only: under concurrent ones APOC's `after` phase fails transactions all by itself."""
    with their_triggers(driver, ["after"]):
        eventually(lambda: await_their_trigger(store, "after"))
        written = value(store, "MATCH (p:Person) RETURN elementId(p) LIMIT 1")
        assert any(entry.refs == [written] for entry in taken(database))
        write_at_random(driver, 0, 0, 0)
    eventually(
        lambda: cypher(store, "MATCH (p:Person) DETACH DELETE p") or not await_their_trigger(store, "after")
    )


def test_every_type_of_value_under_every_watched_key(store, driver, database):
    cypher(store, "CREATE (:Person:Frame)-[:ACTED_IN]->(:Movie)")
    taken(database)
    for each in VALUES[1:]:
        driver.execute_query(
            "MATCH (p:Person)-[r]->() SET p += $all, r += $all", all=dict.fromkeys(KEYS, each)
        )
    assert [len(entry.refs) for entry in taken(database)] == [2] * len(VALUES[1:])


def test_every_concurrent_edit_leaves_one_entry_and_one_that_is_rolled_back_none(driver, database):
    def edit(at):
        with driver.session() as session, session.begin_transaction() as tx:
            ref = tx.run("CREATE (n:Person) RETURN elementId(n)").value()[0]
            tx.commit() if at % 10 else tx.rollback()
        return ref if at % 10 else None

    with ThreadPoolExecutor(4) as clients:
        refs = list(filter(None, clients.map(edit, range(300))))
    assert sorted(ref for entry in taken(database) for ref in entry.refs) == sorted(refs)


def test_writes_that_sweep_over_our_own_nodes_too(store, driver, database):
    ours = ["service", "types", "labels", "keys", "anyWrite", "expiresAt", "refs", "at", "editOf"]
    for key in ours:
        for each in 1, [1], "text", None:
            listen(database, "test", WANTED, 600)
            driver.execute_query("CREATE (:Person) WITH 1 AS one MATCH (n) SET n += $map", map={key: each})
            driver.execute_query("CREATE (:Person)")
            taken(database)
            tidy(database, "test")
    listen(database, "test", WANTED, 600)
    driver.execute_query("MATCH (n) DETACH DELETE n")
    assert not listen(database, "test", WANTED, 600)  # so the service compares everything


def test_schema_changes_and_any_metadata_pass(driver, database):
    driver.execute_query("CREATE INDEX theirs FOR (n:Theirs) ON (n.brandNew)")
    driver.execute_query("DROP INDEX theirs")
    names = ["hyperfuseProbe", "hyperfuseHypergraph", "hyperfuseLease", "app"]
    with driver.session() as session:
        for each in [1], {"a": 1}, 1.5:
            with session.begin_transaction(dict.fromkeys(names, each)) as tx:
                tx.run("CREATE (:Person)")
    assert [len(entry.refs) for entry in taken(database)] == [1, 1, 1]


def test_a_killed_services_trigger_writes_nothing(store, database):
    listen(database, "test", WANTED, -3)
    cypher(store, "CREATE (:Person)")
    assert not taken(database)


def test_hyperfuses_own_edits_are_named_and_its_frames_leave_no_entry(store, database):
    store.load("h", FAN)
    taken(database)
    store.add_edges("h", [tuple("uvz")], recompute=False)
    assert {(entry.edit_of, entry.foreign, entry.damage) for entry in taken(database)} == {
        ("h", False, False)
    }
    assert store.recompute("h").writes and not taken(database)


def test_a_full_journal_says_so_and_stops_growing(store, driver, database):
    cypher(store, "UNWIND range(1, $n) AS i CREATE (:HyperfuseEntry)", n=trigger.MOST_ENTRIES + 97)
    for _ in range(5):
        driver.execute_query("CREATE (:Person)")
    assert [(entry.full, entry.refs) for entry in taken(database)] == [(True, [])] * 3
