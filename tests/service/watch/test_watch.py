import threading

import hyperfuse
from hyperfuse.store.db.database import Database
from hyperfuse.store.store import engine_of
from hyperfuse.store.sync import recompute
from hyperfuse.watch import watcher as watch
from hyperfuse.watch.watcher import Watcher
from tests.service.processes import eventually
from tests.service.store.support import FAN, add_edge, cypher, labels
from tests.service.watch.waiting import follows


def ticks_pass(watcher, count, name="h"):
    for _ in range(count):
        seen = watcher.confirmed_at.get(name)
        eventually(lambda seen=seen: watcher.confirmed_at.get(name) != seen, every=0.01)


def test_an_edit_made_during_a_run_is_not_lost(store, monkeypatch):
    add_edge(store, 0, FAN[0])
    plan, late = recompute.plan_update, [FAN[1]]

    def then_edit(*arguments):
        update = plan(*arguments)
        if late:
            add_edge(store, 1, late.pop())
        return update

    monkeypatch.setattr(recompute, "plan_update", then_edit)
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
