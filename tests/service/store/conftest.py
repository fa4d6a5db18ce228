import pytest

from hyperfuse.store.db import lease
from hyperfuse.store.load import purge, stage
from hyperfuse.store.snapshot import paging
from hyperfuse.store.sync import strays, write


@pytest.fixture
def tiny_batches(monkeypatch):
    """Transactions and pages so small that a small hypergraph takes many."""
    for module in lease, purge, stage, strays, write:
        monkeypatch.setattr(module, "TRANSACTION_ROWS", 10)
    monkeypatch.setattr(paging, "PAGE_ROWS", 4)
