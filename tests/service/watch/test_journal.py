"""Following through the journal, and what happens when it lets the service down."""

import time
from contextlib import ExitStack

import pytest

import hyperfuse
from hyperfuse.store.journal import trigger
from hyperfuse.store.store import engine_of
from hyperfuse.watch import checks, journal_reader
from tests.service.processes import eventually
from tests.service.store.support import FAN, MOVIES, add_edge, cypher, delete_edge, labels, value
from tests.service.watch.waiting import follows, settle

TRIANGLE = ("p", "q", "r")


@pytest.fixture
def entries(monkeypatch):
    """Every entry that a service reads, but for the echoes of its own beats."""
    seen, read = [], journal_reader.read_entries

    def reading(*arguments):
        found = read(*arguments)
        seen.extend(entry for entry in found if entry.beat is None)
        return found

    monkeypatch.setattr(journal_reader, "read_entries", reading)
    return seen


def lose_entries(monkeypatch):
    """Keep every entry of an edit from the service. Return a list that gathers them."""
    read, lost = journal_reader.read_entries, []

    def losing(database, service):
        found = read(database, service)
        lost.extend(edits := [entry for entry in found if entry.refs])
        if edits:
            journal_reader.delete_entries(database, edits)
        return [entry for entry in found if not entry.refs]

    monkeypatch.setattr(journal_reader, "read_entries", losing)
    return lost


def test_an_edit_reads_and_solves_only_what_it_touches(store, watching, reads, entries, monkeypatch):
    monkeypatch.setattr(checks, "COMPARE_SECONDS", 3600)
    store.load("h", [*FAN, TRIANGLE])
    store.load("other", FAN)
    with watching("journal"):
        assert (store.info("h").followed_by, store.info("h").stale_seconds) == ("journal", 0.05)
        monkeypatch.setattr(journal_reader, "BEAT_SECONDS", 4)  # so that a slow entry is not taken for lost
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
    assert not trigger.has_trigger(engine_of(store).database)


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


def test_a_lost_entry_shows_in_the_counts(store, watching, monkeypatch):
    monkeypatch.setattr(checks, "COMPARE_SECONDS", 3600)
    store.load("h", FAN)
    with watching("journal"):
        lost = lose_entries(monkeypatch)
        add_edge(store, "lost", TRIANGLE)
        follows(store, [*FAN, TRIANGLE])
    assert len(lost) == 1


@pytest.mark.soak
def test_a_comparison_for_a_lost_entry_rests_and_nothing_is_confirmed_meanwhile(
    store, watching, reads, monkeypatch
):
    monkeypatch.setattr(checks, "COMPARE_SECONDS", 3600)
    monkeypatch.setattr(checks, "_LOSS_REST", 10**6)
    store.load("h", FAN)
    with watching("journal") as watcher:
        lose_entries(monkeypatch)
        reads.clear()
        add_edge(store, "lost", TRIANGLE)
        eventually(lambda: time.time() - watcher.confirmed_at["h"] > 2)
        assert not +reads and store.info("h").edge_count == len(FAN)
        watcher.nudge("h")
        follows(store, [*FAN, TRIANGLE])
        settle(watcher)


def test_a_lost_entry_that_alters_no_count_shows_in_a_routine_comparison(store, watching, monkeypatch):
    monkeypatch.setattr(checks, "COMPARE_SECONDS", 1)
    monkeypatch.setattr(checks, "_COMPARE_SHARE", 0.5)
    store.load("h", FAN)
    with watching("journal") as watcher:
        lost = lose_entries(monkeypatch)
        cypher(store, "MATCH (:Vertex {id: 'y'})-[m:MEMBER_OF]->() SET m.count = 2")
        follows(store, [*FAN[:2], tuple("uxyy")])
        assert watcher.mode == "journal"
    assert len(lost) <= 1 and store.runs("h")[0].delay_millis is None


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


@pytest.mark.soak
def test_a_dropped_trigger_is_put_back(store, watching, caplog):
    store.load("h", FAN)
    with watching("journal") as watcher:
        trigger.drop_trigger(engine_of(store).database)
        eventually(lambda: not value(store, "RETURN COUNT { (:HyperfuseEntry) }"))
        add_edge(store, "meanwhile", TRIANGLE)
        eventually(lambda: "stopped firing" in caplog.text and watcher.mode == "journal")
        follows(store, [*FAN, TRIANGLE])


@pytest.mark.soak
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
    assert store.install_journal().installed and not trigger.has_trigger(database)
    assert labels(store) == {*before, "HyperfuseJournal"}
    with watching("journal", journal=None) as watcher:
        assert store.journal_status().active
        status = store.remove_journal()
        assert (status.installed, status.active, status.entries) == (False, False, 0)
        assert watcher.mode == "polling" and not trigger.has_trigger(database)
        add_edge(store, "polled", TRIANGLE)
        follows(store, [*FAN, TRIANGLE])
        assert (store.info("h").followed_by, store.info("h").stale_seconds) == ("polling", 0.2)
    assert labels(store) == before
