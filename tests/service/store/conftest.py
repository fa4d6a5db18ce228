import pytest

from hyperfuse.store import lease, paging, purge, stage, strays, write


@pytest.fixture
def tiny_batches(monkeypatch):
    """Transactions and pages so small that a small hypergraph takes many."""
    for module in lease, purge, stage, strays, write:
        monkeypatch.setattr(module, "TRANSACTION_ROWS", 10)
    monkeypatch.setattr(paging, "PAGE_ROWS", 4)
