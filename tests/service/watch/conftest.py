from collections import Counter
from contextlib import contextmanager

import pytest

from hyperfuse.watch import journal_reader, workers
from hyperfuse.watch.watcher import Watcher
from tests.service.processes import eventually
from tests.service.watch.waiting import settle


@pytest.fixture
def reads(monkeypatch):
    """Counts, by depth, how often a watcher reads a whole hypergraph."""
    counts, followed = Counter(), workers.Followed

    def counting(reconciler, query):
        reconciler.reads = counts
        return followed(reconciler, query)

    monkeypatch.setattr(workers, "Followed", counting)
    return counts


@pytest.fixture
def watching(store, request, monkeypatch):
    """Starts a watcher, and waits until it follows in the given way and has nothing left to check."""
    monkeypatch.setattr(journal_reader, "RENEW_SECONDS", 0.5)

    @contextmanager
    def start(way, on=store, **options):
        if way != "polling":
            request.getfixturevalue("needs_triggers")
        with Watcher(on, **{"interval": 0.1, "journal": way != "polling"} | options) as watcher:
            eventually(lambda: watcher.mode == way and (way == "polling" or store.journal_status().active))
            settle(watcher, [info.name for info in store.hypergraphs() if info.state != "failed"])
            yield watcher

    return start
