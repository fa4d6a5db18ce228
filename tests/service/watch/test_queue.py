"""The work queue, on a clock that the test sets."""

import threading

import pytest

from hyperfuse.store.db.database import backoff
from hyperfuse.store.sync.check import Check, Depth
from hyperfuse.watch.queue import Work, WorkQueue


class Clock:
    now = 100.0

    def __call__(self):
        return self.now


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def queue(clock):
    return WorkQueue(clock)


def touched(*refs, at=None):
    return Work(Check(refs=set(refs), edited_at=at))


def due(queue):
    return queue.take(block=False)


def test_work_for_one_hypergraph_merges_and_goes_to_one_worker_at_a_time(queue):
    queue.add("a", touched("1"))
    queue.add("b", touched("2"))
    queue.add("a", Work(Check(Depth.MEMBERSHIPS, {"3"}), query=True))
    name, work = due(queue)
    assert (name, work.check.refs, work.check.depth, work.query) == ("a", {"1", "3"}, Depth.MEMBERSHIPS, True)
    queue.add("a", touched("4"))
    assert due(queue)[0] == "b" and due(queue) is None
    queue.done("a")
    assert due(queue)[1].check.refs == {"4"}


def test_a_busy_hypergraph_does_not_starve_another(queue):
    queue.add("busy", touched("1"))
    queue.add("quiet", touched("2"))
    assert due(queue)[0] == "busy"
    queue.add("busy", touched("3"))
    queue.done("busy")
    assert due(queue)[0] == "quiet"


def test_patient_work_waits_for_the_rest_and_urgent_work_does_not_bring_it_forward(queue, clock):
    queue.add("a", Work(query=True))
    due(queue)
    queue.add("a", Work(query=True), patient=True)
    queue.done("a", rest=9)
    queue.add("a", touched("1"))
    assert not due(queue)[1].query
    queue.done("a")
    clock.now += 8.9
    assert due(queue) is None
    clock.now += 0.2
    assert due(queue)[1].query


def test_failures_back_off_and_lose_no_work(queue, clock):
    queue.add("a", touched("first"))
    due(queue)
    for failures, longest in enumerate([1, 2, 4, 8, 15, 15], 1):
        queue.retry("a")
        queue.add("a", touched(str(failures)))
        clock.now += longest * 0.49
        assert due(queue) is None and queue.failures("a") == failures
        clock.now += longest * 0.52
        assert {"first", str(failures)} <= due(queue)[1].check.refs


def test_pauses_have_jitter():
    pauses = {backoff(3) for _ in range(20)}
    assert len(pauses) > 1 and all(2 <= each <= 4 for each in pauses)


def test_the_lag_counts_from_the_oldest_edit_until_it_is_in_the_frames(queue, clock):
    queue.add("a", Work(Check(Depth.EVERYTHING), routine=True))
    assert not queue.backlog()
    queue.add("a", touched("1", at=97))
    due(queue)
    clock.now = 110
    queue.add("a", touched("2", at=108))
    assert queue.backlog()["a"].since == 97
    queue.done("a", current=False)
    due(queue)
    queue.done("a", current=False)
    assert queue.backlog() == {"a": (97, None, None)}
    queue.add("a", touched("mended"))
    due(queue)
    queue.done("a")
    assert not queue.backlog()


def test_a_waiter_needs_only_the_edits_before_it(queue, clock):
    queue.add("a", touched("1"))
    due(queue)
    clock.now += 1
    queue.add("a", touched("later"))
    assert not queue.wait("a", queued_by=100, seconds=0) and queue.wait("other", 100, 0)
    queue.done("a")
    assert queue.wait("a", 100, 0) and not queue.wait("a", 101, 0)


def test_closing_releases_the_workers(queue):
    taken = []
    (worker := threading.Thread(target=lambda: taken.append(queue.take()))).start()
    queue.close()
    worker.join()
    assert taken == [None]
