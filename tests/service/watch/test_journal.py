"""Following through the journal."""

import logging
from contextlib import ExitStack

import pytest

import hyperfuse
from hyperfuse.store.journal import setup, trigger
from hyperfuse.store.load.follow import QueryFollower
from hyperfuse.store.store import engine_of
from hyperfuse.store.sync.check import Depth
from hyperfuse.watch import journal_reader
from hyperfuse.watch.watcher import Watcher
from tests.service.processes import eventually
from tests.service.store.support import FAN, MOVIES, add_edge, cypher, delete_edge, labels
from tests.service.watch.waiting import follows, settle

TRIANGLE = ("p", "q", "r")


@pytest.fixture
def entries(monkeypatch):
    """Every entry that a service reads, but for its own probes."""
    seen, read = [], journal_reader.read_entries

    def reading(*arguments):
        found = read(*arguments)
        seen.extend(entry for entry in found if not entry.probe)
        return found

    monkeypatch.setattr(journal_reader, "read_entries", reading)
    return seen


def test_an_edit_reads_and_solves_only_what_it_touches(store, watching, reads, entries):
    store.load("h", [*FAN, TRIANGLE])
    store.load("other", FAN)
    with watching("journal"):
        assert (store.info("h").followed_by, store.info("h").stale_seconds) == ("journal", 0.05)
        reads.clear()
        cypher(store, "CREATE (:Unrelated {id: 1})-[:KNOWS {count: 2}]->(:Unrelated)")
        cypher(store, "MATCH (n:Vertex|FusionClass) SET n.note = 'mine'")
        add_edge(store, "new", "uvz")
        follows(store, [*FAN, TRIANGLE, tuple("uvz")])
        run = store.runs("h")[0]
        assert (run.frames_computed, run.frames_unchanged) == (1, 1) and run.delay_millis > 0
        assert not +reads and len(entries) == 1  # neither the unrelated writes nor our own are recorded
        cypher(store, "MATCH (v:Vertex {id: 'z'}) DETACH DELETE v")
        follows(store, [*FAN, TRIANGLE])
        assert [(each.kind, each.vertices) for each in store.changes("h")] == [
            ("left", [["z"]]),
            ("joined", [["z"]]),
        ]
    assert store.info("h").followed_by is None
    assert not {label for label in labels(store) if label.startswith("Hyperfuse")}
    assert not trigger.trigger_phase(engine_of(store).database)


def test_what_hyperfuse_itself_writes_is_followed_too(store, watching):
    store.load("h", FAN)
    with watching("journal") as watcher:
        store.add_edges("h", [TRIANGLE], recompute=False)
        follows(store, [*FAN, TRIANGLE])
        store.load("h", [*FAN, TRIANGLE], replace=True, recompute=False)
        follows(store, [*FAN, TRIANGLE])
        store.recompute("h", sizes="together")
        add_edge(store, "larger", "pqrs")
        eventually(lambda: store.info("h").edge_count == 5)
        assert store.verify("h").ok and store.info("h").sizes == "together"

        cypher(store, "CREATE (:Person {name: 'Ada'})-[:ACTED_IN]->(:Movie {title: 'One'})")
        store.attach("casts", **MOVIES)
        add_edge(store, 0, TRIANGLE, name="new")
        settle(watcher, ["casts", "new"])
        cypher(
            store,
            "MATCH (m:Movie) UNWIND ['Bo', 'Cy'] AS name CREATE (:Person {name: name})-[:ACTED_IN]->(m)",
        )
        follows(store, [("Ada", "Bo", "Cy")], "casts")
        follows(store, [TRIANGLE], "new")


def test_bad_data_and_altered_frames_are_noticed(store, watching):
    store.load("h", [*FAN, TRIANGLE])
    with watching("journal"):
        cypher(store, "MATCH (:Vertex {id: 'y'})-[m:MEMBER_OF]->() SET m.count = 0")
        eventually(lambda: "count 0" in (store.info("h").error or ""))
        cypher(store, "MATCH ()-[m:MEMBER_OF]->() REMOVE m.count")
        follows(store, [*FAN, TRIANGLE])
        cypher(store, "MATCH (e:FrameEdge) SET e.weight = 9")
        follows(store, [*FAN, TRIANGLE])
        cypher(store, "MATCH (n:Vertex|Hyperedge) WHERE n.id IN ['p', 'q', 'r', 3] SET n.hypergraph = 'g'")
        follows(store, FAN)
        eventually(lambda: len(store.hypergraphs()) == 2)
        follows(store, [TRIANGLE], "g")


def test_our_own_edits_cost_no_read_of_any_hypergraph(store, watching, reads):
    store.load("h", FAN)
    store.load("other", FAN)
    with watching("journal"):
        reads.clear()
        [added] = store.add_edges("h", [TRIANGLE], recompute=False)
        follows(store, [*FAN, TRIANGLE])
        store.add_edges("h", [tuple("uvz")])
        store.remove_edges("h", [added])
        assert store.show("h")["frames"] == hyperfuse.frames([*FAN, tuple("uvz")]).to_dict()["frames"]
        add_edge(store, "then", TRIANGLE)
        follows(store, [*FAN, tuple("uvz"), TRIANGLE])
        assert not +reads


def test_a_followed_query_runs_for_the_writes_of_others_only(store, watching, monkeypatch):
    cypher(store, "UNWIND $edges AS items CREATE (:Order {items: items})", edges=list(map(list, FAN)))
    store.load_query("h", "MATCH (o:Order) RETURN o.items", follow=True)
    store.load("other", FAN)
    refreshes, refresh = [], QueryFollower.refresh
    monkeypatch.setattr(
        QueryFollower, "refresh", lambda *given, **named: refreshes.append(1) or refresh(*given, **named)
    )
    with watching("journal") as watcher:
        cypher(store, "CREATE (:Order {items: $items})", items=list(TRIANGLE))
        eventually(lambda: store.info("h").edge_count == 4)
        settle(watcher)
        refreshes.clear()
        store.add_edges("other", [TRIANGLE])
        settle(watcher)
        assert not refreshes and store.verify("h").ok
        cypher(store, "CREATE (:Order {items: 1}), (:Order {items: point({x: 1, y: 1})})")
        eventually(lambda: store.info("h").state == "failed" and store.info("h").lag_seconds > 0)
        assert store.info("h").edge_count == 4
        cypher(store, "MATCH (o:Order) WHERE NOT o.items IS :: LIST<STRING> DELETE o")
        eventually(lambda: (store.info("h").state, store.info("h").lag_seconds) == ("current", 0))


def test_a_huge_transaction_leaves_one_small_entry(store, watching, entries, monkeypatch):
    monkeypatch.setattr(trigger, "MOST_REFS", 3)
    store.load("h", FAN)
    with watching("journal"):
        # The trigger of an earlier test may stay in force until APOC's next refresh.
        def overflows():
            add_edge(store, "large", TRIANGLE)
            follows(store, [*FAN, TRIANGLE])
            delete_edge(store, "large")
            follows(store, FAN)
            return any(entry.overflow for entry in entries)

        eventually(overflows, seconds=20)
    assert not any(entry.refs for entry in entries if entry.overflow)


def test_a_dropped_trigger_is_put_back(store, watching, caplog):
    store.load("h", FAN)
    with watching("journal", interval=0.3) as watcher:
        trigger.drop_trigger(engine_of(store).database)
        eventually(lambda: "stopped firing" in caplog.text)
        add_edge(store, "meanwhile", TRIANGLE)
        eventually(lambda: watcher.mode == "journal")
        follows(store, [*FAN, TRIANGLE])


def test_deleting_everything_is_noticed(store, watching, reads):
    store.load("h", FAN)
    with watching("journal"):
        reads.clear()
        cypher(store, "MATCH (n) DETACH DELETE n")
        add_edge(store, 0, TRIANGLE)
        follows(store, [TRIANGLE])
        assert reads[Depth.EVERYTHING]


def test_an_older_releases_trigger_is_replaced_or_dropped(store, driver, watching, needs_triggers):
    database = engine_of(store).database
    for journal, phase in (None, None), (True, "before"):
        driver.execute_query(
            "CALL apoc.trigger.install('neo4j', 'hyperfuse', 'RETURN 1', {phase: 'afterAsync'})",
            database_="system",
        )
        with Watcher(store, journal=journal):
            eventually(lambda phase=phase: trigger.trigger_phase(database) == phase)


def test_where_writers_have_privileges_it_polls_until_installed_again(
    store, watching, needs_triggers, monkeypatch, caplog
):
    """The server is a Community one, so only the answer about its edition is changed."""
    assert not setup.has_privileges(engine_of(store).database)
    monkeypatch.setattr(setup, "has_privileges", lambda database: True)
    cypher(store, "CREATE (:HyperfuseJournal {installedAt: datetime()})")  # as the last release recorded it
    with caplog.at_level(logging.WARNING), watching("polling", journal=True) as watcher:
        eventually(lambda: "hyperfuse journal install" in caplog.text)
        assert "hyperfuse journal install" in store.journal_status().message
        assert not trigger.trigger_phase(engine_of(store).database)
        assert "GRANT CREATE" in store.install_journal().message
        eventually(lambda: watcher.mode == "journal")


def test_a_second_service_stands_by_and_takes_over(store, driver, watching):
    store.load("h", FAN)
    with ExitStack() as first:
        first.enter_context(watching("journal"))
        with watching("standing by", on=hyperfuse.connect(driver)) as second:
            add_edge(store, "first", TRIANGLE)
            follows(store, [*FAN, TRIANGLE])
            first.close()
            add_edge(store, "between", "uvz")
            eventually(lambda: second.mode == "journal")
            follows(store, [*FAN, TRIANGLE, tuple("uvz")])


def test_install_and_remove_switch_a_running_service(store, watching, needs_triggers):
    store.load("h", FAN)
    database, before = engine_of(store).database, labels(store)
    assert not store.journal_status().installed
    assert store.install_journal().installed and not trigger.trigger_phase(database)
    assert labels(store) == {*before, "HyperfuseJournal"}
    with watching("journal", journal=None) as watcher:
        assert store.journal_status().active
        status = store.remove_journal()
        assert (status.installed, status.active, status.entries) == (False, False, 0)
        assert watcher.mode == "polling" and not trigger.trigger_phase(database)
        add_edge(store, "polled", TRIANGLE)
        follows(store, [*FAN, TRIANGLE])
        assert (store.info("h").followed_by, store.info("h").stale_seconds) == ("polling", 0.1)
    assert labels(store) == before
