"""Bring a hypergraph from format 1 to format 2. Only properties are added, so nothing else changes."""

from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import FRAME, RUN


def migrate(lease: Lease, header: Header) -> None:
    """Migrate one hypergraph. The version is written last, so an interrupted migration is simply repeated."""
    lease.repeat("Migrating", RUN.statement("migrate/key_runs"))
    rank = sum(step["rank"] for step in lease.repeat("Migrating", FRAME.statement("migrate/rank_frames")))
    catalog.record(lease, sizes="apart", rank=rank if "computedAt" in header.recorded else None)
