from concurrent.futures import ThreadPoolExecutor

import pytest

import hyperfuse
from hyperfuse.errors import BusyError
from hyperfuse.store.db import lease as leasing
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.store import engine_of
from tests.service.processes import eventually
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


def test_a_paused_holder_is_cut_off_and_cannot_write_through(store, driver, monkeypatch):
    elsewhere = Database(driver)
    monkeypatch.setattr(leasing, "_RENEW_SECONDS", 3600)
    store.load("h", FAN)
    with pytest.raises(hyperfuse.DatabaseError), Lease(elsewhere, "h").held(0) as paused:
        paused.run("MATCH (h:Hypergraph) SET h.stale = true")  # holds a lock that the next holder needs
        cypher(store, EXPIRE)
        store.recompute("h")
    with pytest.raises(BusyError, match="took over"), Lease(elsewhere, "h").held(0) as paused:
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


def test_threads_get_the_lease_in_the_order_that_they_asked_and_none_polls(store, monkeypatch):
    store.load("h", FAN)
    database, order, attempts, acquire = engine_of(store).database, [], [], Lease._acquire
    monkeypatch.setattr(Lease, "_acquire", lambda lease: attempts.append(lease) or acquire(lease))

    def take(number):
        with Lease(database, "h").held(60):
            order.append(number)

    with ThreadPoolExecutor(16) as pool, Lease(database, "h").held(0):
        for number in range(16):
            pool.submit(take, number)
            eventually(lambda number=number: len(leasing._queues[database, "h"]) == number + 2, every=0.001)
        with pytest.raises(BusyError), Lease(database, "h").held(0):
            pass
    assert (order, len(attempts), leasing._queues) == (list(range(16)), 17, {})


def test_a_transaction_names_its_hypergraph_and_says_if_it_writes_only_what_is_derived(store):
    def metadata(lease):
        [row] = lease.run("CALL tx.getMetaData() YIELD metadata RETURN metadata")
        assert row["metadata"].pop("hyperfuseLease")
        return row["metadata"]

    with Lease(engine_of(store).database, "h").held(0) as lease:
        assert metadata(lease) == {"hyperfuseHypergraph": "h"}
        with lease.derived():
            assert metadata(lease) == {"hyperfuseHypergraph": "h", "hyperfuseDerived": True}
        assert metadata(lease) == {"hyperfuseHypergraph": "h"}


def test_a_write_at_once_needs_a_free_lease_and_the_revision_that_was_read(store, driver):
    store.load("h", FAN)
    revision = value(store, "MATCH (h:Hypergraph) RETURN h.revision")

    def attempt(revision):
        lease = Lease(Database(driver), "h")
        return lease.write_at_once(revision, lambda lease: lease.run("CREATE (:Written)"), patience=0)

    assert not attempt("an earlier one")
    with Lease(engine_of(store).database, "h").held(0):
        assert not attempt(revision)
    assert "Written" not in labels(store) and attempt(revision)
    assert labels(store) & {"Written", "HyperfuseLease"} == {"Written"}


def test_a_write_at_once_shuts_out_others_until_its_timeout(store, driver, monkeypatch):
    store.load("h", FAN)
    revision = value(store, "MATCH (h:Hypergraph) RETURN h.revision")
    monkeypatch.setattr(leasing, "LEASE_SECONDS", 1)

    def paused(lease):
        lease.run("MATCH (h:Hypergraph) SET h.stale = true")
        with Lease(engine_of(store).database, "h").held(0):
            pass

    with pytest.raises(hyperfuse.DatabaseError):
        Lease(Database(driver), "h").write_at_once(revision, paused, patience=0)
    assert value(store, "MATCH (h:Hypergraph) RETURN h.stale") is None
