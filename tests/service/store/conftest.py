import pytest

from hyperfuse.store.db import lease
from hyperfuse.store.snapshot import paging
from hyperfuse.store.sync import write


@pytest.fixture
def tiny_batches(monkeypatch):
    """Transactions and pages so small that a small hypergraph takes many."""
    monkeypatch.setattr(lease, "TRANSACTION_ROWS", 10)
    monkeypatch.setattr(write, "TRANSACTION_ROWS", 10, raising=False)  # SHIM
    monkeypatch.setattr(paging, "PAGE_ROWS", 4)
