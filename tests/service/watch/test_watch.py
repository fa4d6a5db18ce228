import threading
from dataclasses import replace

import pytest

import hyperfuse
from hyperfuse.errors import InterferenceError
from hyperfuse.store.db.database import Database
from hyperfuse.store.store import engine_of
from hyperfuse.store.sync.check import Check, Depth
from hyperfuse.store.sync.reconcile import Reconciler
from hyperfuse.watch import queue
from hyperfuse.watch import watcher as watch
from hyperfuse.watch.schedule import Schedule
from hyperfuse.watch.watcher import Watcher
from hyperfuse_core.paper.generators import random_rows
from tests.service.processes import eventually
from tests.service.store.support import FAN, add_edge, cypher, labels
from tests.service.watch.waiting import follows, settle


def ticks_pass(watcher, count, name="h"):
    for _ in range(count):
        seen = watcher.confirmed_at.get(name)
        eventually(lambda seen=seen: watcher.confirmed_at.get(name) != seen, every=0.01)


def test_an_edit_made_during_a_run_is_not_lost(store, monkeypatch):
    add_edge(store, 0, FAN[0])
    solver, late = engine_of(store).solver, [FAN[1]]

    def edit_then_solve():
        if late:
            add_edge(store, 1, late.pop())
        return solver.executor()

    monkeypatch.setattr(engine_of(store), "solver", replace(solver, executor=edit_then_solve))
    with Watcher(store, interval=0.05):
        follows(store, FAN[:2])


def test_two_watchers_settle_and_then_ask_only_the_trivial_question(store, driver, monkeypatch):
    add_edge(store, 0, FAN[0])
    reads, read = [], Database.read
    monkeypatch.setattr(
        Database, "read", lambda *given, **named: reads.append(given) or read(*given, **named)
    )

    def quiet():
        reads.clear()
        ticks_pass(first, 5)
        ticks_pass(second, 5)
        return not reads

    options = {"interval": 0.05, "journal": False}
    with Watcher(store, **options) as first, Watcher(hyperfuse.connect(driver), **options) as second:
        eventually(quiet)
        assert len(store.runs("h")) == 1
        token = engine_of(store).database.change_token()
        monkeypatch.setattr(watch, "FULL_CHECK_SECONDS", 0)
        first._next_full_check = 0
        eventually(lambda: not quiet())
        assert engine_of(store).database.change_token() == token


def test_a_failing_hypergraph_holds_up_no_other_and_clears_by_itself(store):
    store.load("bad", FAN)
    cypher(store, "MATCH ({id: 'y'})-[m:MEMBER_OF]->() SET m.count = 0")
    with Watcher(store, interval=0.05) as watcher:
        add_edge(store, 0, FAN[0])
        follows(store, FAN[:1])
        eventually(lambda: store.info("bad").state == "failed")
        ticks_pass(watcher, 5)
        assert [run.state for run in store.runs("bad")] == ["failed", "current"]
        assert "bad" not in watcher.confirmed_at
        cypher(store, "MATCH ()-[m:MEMBER_OF {count: 0}]->() SET m.count = 1")
        eventually(lambda: store.info("bad").state == "current")


def test_constant_writes_do_not_starve_it(store):
    edges, done = [FAN[0]], threading.Event()
    store.load("h", edges)

    def write():
        while not done.wait(0.01):
            edge = ("u", "v", f"new{len(edges) % 40}")
            try:
                add_edge(store, len(edges), edge)
            except hyperfuse.DatabaseError:  # a deadlock, which any client retries
                continue
            edges.append(edge)

    with Watcher(store, interval=0.05):
        (writer := threading.Thread(target=write)).start()
        try:
            eventually(lambda: sum(run.state == "current" for run in store.runs("h")) > 4)
        finally:
            done.set()
            writer.join()
        follows(store, edges)


def test_a_nudge_does_not_wait_for_the_schedule(store):
    add_edge(store, 0, FAN[0])
    with Watcher(store, cron="0 0 29 2 *") as watcher:
        watcher.nudge("h")
        follows(store, FAN[:1])


def test_a_cron_schedule_fires(store):
    add_edge(store, 0, FAN[0])
    with Watcher(store, cron="* * * * * *"):
        follows(store, FAN[:1])


def test_what_a_killed_first_load_left_is_cleared(store):
    cypher(
        store,
        """CREATE (:HyperfuseLease {hypergraph: 'h', holder: 'gone',
          expiresAt: datetime() + duration('PT1S')}),
        (:HyperfuseStagedVertex {hyperfuseFor: 'h', id: 1})
          -[:MEMBER_OF]->(:HyperfuseStagedEdge {hyperfuseFor: 'h'})""",
    )
    assert store.hypergraphs() == []
    with Watcher(store, interval=0.05):
        eventually(lambda: labels(store) == {"HyperfuseService"})
    assert not labels(store)


def test_polling_reads_no_stored_frames_unless_someone_deleted_some(store, watching, reads):
    store.load("h", FAN)
    with watching("polling") as watcher:
        reads.clear()
        cypher(store, "CREATE (:Unrelated)")
        add_edge(store, "new", "uvz")
        follows(store, [*FAN, tuple("uvz")])
        settle(watcher)
        assert reads[Depth.MEMBERSHIPS] and not reads[Depth.EVERYTHING]
        cypher(store, "MATCH (c:FusionClass {size: 1}) DETACH DELETE c")
        follows(store, [*FAN, tuple("uvz")])


def test_the_periodic_check_repairs_what_polling_cannot_see(store, watching, monkeypatch):
    monkeypatch.setattr(watch, "FULL_CHECK_SECONDS", 1)
    store.load("h", FAN)
    with watching("polling"):
        cypher(store, "MATCH (e:FrameEdge) SET e.weight = 9")
        follows(store, FAN)


def test_a_hypergraph_past_the_memory_budget_is_read_whole(store, watching, reads):
    store.load("h", FAN)
    with watching("polling", memory=100):
        reads.clear()
        add_edge(store, "new", "uvz")
        follows(store, [*FAN, tuple("uvz")])
        assert reads[Depth.EVERYTHING] and not reads[Depth.MEMBERSHIPS]


def test_services_that_word_a_refusal_differently_leave_each_other_be(store, driver):
    store.load("h", [*random_rows(300, 2.9, seed=1).tolist(), *FAN], recompute=False)
    engines = [engine_of(hyperfuse.connect(driver, memory_budget=budget)) for budget in (4000, 5000)]
    followers = [engine.reconciler("h") for engine in engines]
    for follower in followers * 2:
        assert follower.reconcile(Check(Depth.EVERYTHING), room=10**6).frames_failed == 1
    assert len(store.runs("h")) == 1

    cypher(store, "MATCH (h:Hypergraph) SET h.error = 'as another version says it'")
    assert not followers[0].reconcile(Check(Depth.EVERYTHING), room=10**6).writes
    assert len(store.runs("h")) == 1


@pytest.mark.parametrize("fault", [hyperfuse.UnavailableError, hyperfuse.BusyError])
def test_a_passing_fault_is_retried_and_never_stored(store, monkeypatch, fault, short_pauses):
    store.load("h", FAN)
    add_edge(store, "new", "uvz")
    faults, solver = [fault("Down for now.")] * 2, engine_of(store).solver

    def executor():
        if faults:
            raise faults.pop()
        return solver.executor()

    monkeypatch.setattr(engine_of(store), "solver", replace(solver, executor=executor))
    with pytest.raises(fault):
        store.recompute("h")
    assert store.info("h").state == "current"
    with Watcher(store, interval=0.05):
        follows(store, [*FAN, tuple("uvz")])
    assert not faults and {run.state for run in store.runs("h")} == {"current"}


@pytest.fixture
def short_pauses(monkeypatch):
    monkeypatch.setattr(queue, "backoff", lambda failures: 0.01)


def test_a_timeout_that_lasts_is_logged_and_recorded_until_it_ends(store, monkeypatch, caplog, short_pauses):
    store.load("h", FAN)
    add_edge(store, "new", "uvz")

    def timing_out(*arguments, **options):
        raise InterferenceError("The transaction timed out.")

    with Watcher(store, cron="0 0 29 2 *") as watcher:
        with monkeypatch.context() as patch:
            patch.setattr(Reconciler, "reconcile", timing_out)
            watcher.nudge("h")
            eventually(lambda: store.info("h").state == "failed")
            assert "tried 5 times" in store.info("h").error and "timed out" in caplog.text
        follows(store, [*FAN, tuple("uvz")])
    assert [run.state for run in store.runs("h")] == ["current", "failed", "current"]


def test_a_failed_cron_tick_holds_up_no_edit_and_is_tried_again(store, monkeypatch, caplog):
    add_edge(store, 0, FAN[0])
    add_edge(store, 0, FAN[0], name="unasked")
    watcher, due, failing, token = Watcher(store, cron="0 0 29 2 *"), [0], [True], Database.change_token
    monkeypatch.setattr(Schedule, "next_after", lambda schedule, after: due.pop() if due else after + 10**6)
    monkeypatch.setattr(watch, "backoff", lambda failures: 0.5)

    def change_token(database):
        if failing:
            raise hyperfuse.UnavailableError("Down for now.")
        return token(database)

    monkeypatch.setattr(Database, "change_token", change_token)
    with watcher:
        eventually(lambda: "Trying again" in caplog.text)
        watcher.nudge("h")
        follows(store, FAN[:1])
        failing.clear()
        follows(store, FAN[:1], "unasked")


def test_a_query_that_reads_its_own_copy_does_not_keep_a_polling_service_busy(store, watching):
    """It has no rows at first, so the load cannot see that it feeds itself."""
    store.load_query("h", "MATCH (a)-->(b) RETURN [elementId(a), elementId(b), 0]", follow=True)
    with watching("polling", interval=0.05) as watcher:
        cypher(store, "CREATE ()-[:KNOWS]->()")
        eventually(lambda: store.info("h").edge_count)
        settle(watcher)
        runs = len(store.runs("h"))
        ticks_pass(watcher, 5)
        assert len(store.runs("h")) == runs <= 4 and store.verify("h").ok
