from collections import Counter
from contextlib import contextmanager

import pytest

from hyperfuse.store.sync import follower, recompute
from hyperfuse.watch import journal_reader
from hyperfuse.watch.watcher import Watcher
from tests.service.processes import eventually
from tests.service.watch.waiting import settle


@pytest.fixture
def reads(monkeypatch):
    """Counts how often a watcher reads `everything`, and how often all `memberships`."""
    counts = Counter()
    whole, memberships = recompute.Recompute.read, follower.read_hypergraph

    def read_everything(job, header):
        counts["everything"] += isinstance(job, follower.Follower)
        return whole(job, header)

    def read_memberships(*arguments):
        counts["memberships"] += 1
        return memberships(*arguments)

    monkeypatch.setattr(recompute.Recompute, "read", read_everything)
    monkeypatch.setattr(follower, "read_hypergraph", read_memberships)
    return counts


@pytest.fixture
def watching(store, request, monkeypatch):
    """Starts a watcher, and waits until it follows in the given way and has nothing left to check."""
    monkeypatch.setattr(journal_reader, "BEAT_SECONDS", 0.5)
    monkeypatch.setattr(journal_reader, "_SILENT_BEATS", 8)

    @contextmanager
    def start(way, on=store, **options):
        if way != "polling":
            request.getfixturevalue("needs_triggers")
        with Watcher(on, **{"interval": 0.2, "journal": way != "polling"} | options) as watcher:
            eventually(lambda: watcher.mode == way and (way == "polling" or store.journal_status().active))
            settle(watcher, [info.name for info in store.hypergraphs() if info.state != "failed"])
            yield watcher

    return start
