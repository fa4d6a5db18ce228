"""Whole reads miss nothing, and reads of a part mean the same as whole ones."""

import pytest

import hyperfuse
from hyperfuse.errors import BusyError, UnavailableError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.snapshot import paging
from hyperfuse.store.snapshot.memberships import read_hypergraph
from hyperfuse.store.store import engine_of
from hyperfuse_core import progress
from tests.service.store.support import FAN, MOVIES, add_edge, cypher, everything, indexes

# Neo4j sorts these in one order and, without an index, compares them in another.
AWKWARD = [f"{first}{at}" for at in range(6) for first in "a\uff21\U0001f600"]


def test_keys_that_sort_and_compare_differently_are_all_read(bare, tiny_batches):
    cypher(
        bare,
        """UNWIND $keys AS key CREATE (:Person {name: key})-[:ACTED_IN]->(:Movie {title: key}),
        (:Vertex {hypergraph: 'h', id: key})-[:MEMBER_OF]->(:Hyperedge {hypergraph: 'h', id: key})""",
        keys=AWKWARD,
    )
    expected = [(key, [key]) for key in sorted(AWKWARD)]
    assert list(bare.read("h").edges()) == expected  # there is no index yet
    bare.attach("cast", **MOVIES)
    assert list(bare.read("cast").edges()) == list(bare.read("h").edges()) == expected


def test_a_read_that_falls_short_of_the_servers_count_is_made_up(store, tiny_batches):
    edges = {at: [at, at + 1, at + 2] for at in range(10, 20)}
    store.load("h", edges, recompute=False)

    def write_behind_the_reader(task, done, total):
        if task == "Reading" and 0 not in edges:
            edges[0] = [10, 11]
            add_edge(store, 0, edges[0])

    with progress.listening(write_behind_the_reader):
        assert dict(store.read("h").edges()) == edges


def test_no_statement_of_a_read_returns_more_than_a_page(store, monkeypatch):
    store.load("h", [(at, at + 1, at + 2) for at in range(60)], recompute=False)
    monkeypatch.setattr(paging, "PAGE_ROWS", 20)
    database, longest = engine_of(store).database, []
    read = database.read_batch

    def measured(text, **parameters):
        rows = read(text, **parameters)
        longest.extend(len(column) for row in rows for column in row.values() if isinstance(column, list))
        return rows

    monkeypatch.setattr(database, "read_batch", measured)
    assert read_hypergraph(database, catalog.existing(database, "h").source).hypergraph.edge_count == 60
    assert max(longest) == 20


def read_everything(store):
    return [
        store.show("h"),
        store.frames("h").to_dict(),
        dict(store.read("h").edges()),
        store.explain("h", "v", "x").fused,
        [info.name for info in store.hypergraphs()],
        store.verify("h").ok,
        len(store.runs("h")),
        store.recompute("h", dry_run=True).state,
    ]


def test_reads_need_no_right_to_write_and_no_index(bare, driver, sessions):
    bare.load("h", FAN, recompute=False)  # its frames are still to be written
    engine_of(bare).remove_schema()
    before = everything(bare), indexes(bare)
    sessions.clear()
    frames = hyperfuse.frames(FAN).to_dict()
    edges = {at: list(edge) for at, edge in enumerate(FAN)}
    assert read_everything(hyperfuse.connect(driver)) == [
        frames,
        frames,
        edges,
        True,
        ["h"],
        False,
        0,
        "current",
    ]
    assert not any(sessions) and (everything(bare), indexes(bare)) == before


def test_reads_do_not_wait_for_a_writer_that_has_changed_nothing(store):
    store.load("h", FAN)
    expected = read_everything(store)
    engine_of(store).patience = 0
    with Lease(engine_of(store).database, "h").held(0):
        assert read_everything(store) == expected


def test_a_half_published_load_is_never_read(store, tiny_batches, monkeypatch):
    store.load("h", FAN)
    commit = Lease.commit

    def cut_off(lease):
        if catalog.look_up(lease.database, "h").pending:
            raise UnavailableError("cut off")
        commit(lease)

    new = [(at, at + 1, at + 2) for at in range(12)]
    with monkeypatch.context() as patch, pytest.raises(UnavailableError):
        patch.setattr(Lease, "commit", cut_off)
        store.load("h", new, replace=True)
    for read in store.show, store.read, store.verify:
        with pytest.raises(BusyError, match=r"interrupted.*Recompute"):
            read("h")
    store.recompute("h")
    assert store.show("h") == hyperfuse.frames(new).to_dict()
