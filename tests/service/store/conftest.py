import pytest

from hyperfuse.store.db import lease
from hyperfuse.store.db.database import Database
from hyperfuse.store.snapshot import paging
from hyperfuse.store.store import engine_of


@pytest.fixture
def tiny_batches(monkeypatch):
    """Transactions and pages so small that a small hypergraph takes many."""
    monkeypatch.setattr(lease, "TRANSACTION_ROWS", 10)
    monkeypatch.setattr(paging, "PAGE_ROWS", 4)


def drop_all_indexes(driver):
    for what, shown in ("CONSTRAINT", "CONSTRAINTS"), ("INDEX", "INDEXES WHERE type <> 'LOOKUP'"):
        for row in driver.execute_query(f"SHOW {shown}").records:
            driver.execute_query(f"DROP {what} `{row['name']}`")


@pytest.fixture
def bare(store, driver):
    """The store, on a database with no indexes. Those that the test makes are dropped afterwards."""
    drop_all_indexes(driver)
    engine_of(store).forget_schema()
    yield store
    drop_all_indexes(driver)


@pytest.fixture
def sessions(monkeypatch):
    """Whether each session that is opened from now on may write."""
    opened, session = [], Database.session

    def recorded(database, *, write, **options):
        opened.append(write)
        return session(database, write=write, **options)

    monkeypatch.setattr(Database, "session", recorded)
    return opened
