from concurrent.futures import ThreadPoolExecutor

import pytest

import hyperfuse
from hyperfuse.errors import BusyError
from hyperfuse.store.db import lease as leasing
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.store import engine_of
from tests.service.store.support import FAN, assert_current, cypher, labels, value

EXPIRE = "MATCH (lease:HyperfuseLease) SET lease.expiresAt = datetime() - duration('PT1S')"


def test_a_held_lease_shuts_out_other_writers_of_that_hypergraph_only(store):
    store.load("h", FAN)
    engine_of(store).patience = 0
    with Lease(engine_of(store).database, "h").held(0):
        with pytest.raises(BusyError, match="Another process is writing to 'h'"):
            store.recompute("h")
        store.load("other", FAN)
    assert store.recompute("h").state == "current"


def test_a_paused_holder_is_cut_off_and_cannot_write_through(store, monkeypatch):
    monkeypatch.setattr(leasing, "_RENEW_SECONDS", 3600)
    store.load("h", FAN)
    with pytest.raises(hyperfuse.DatabaseError), Lease(engine_of(store).database, "h").held(0) as paused:
        paused.run("MATCH (h:Hypergraph) SET h.stale = true")  # holds a lock that the next holder needs
        cypher(store, EXPIRE)
        store.recompute("h")
    with pytest.raises(BusyError, match="took over"), Lease(engine_of(store).database, "h").held(0) as paused:
        cypher(store, EXPIRE)
        store.recompute("h")
        paused.run("MATCH (h:Hypergraph) SET h.stale = true")
    assert value(store, "MATCH (h:Hypergraph) RETURN h.stale") is None


def test_writers_and_readers_at_once_see_only_whole_versions(store, tiny_batches):
    versions = [FAN, [(at, at + 1, at + 2) for at in range(0, 8, 2)]]
    whole = [hyperfuse.frames(edges).to_dict() for edges in versions]
    store.load("h", FAN)
    with ThreadPoolExecutor(3) as pool:
        loads = [pool.submit(store.load, "h", versions[at % 2], replace=True) for at in range(4)]
        while not all(load.done() for load in loads):
            assert store.show("h") in whole
    assert all(load.result().run.state == "current" for load in loads)
    assert_current(store, store.read("h"))
    assert "HyperfuseLease" not in labels(store)
