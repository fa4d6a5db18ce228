"""Bring a hypergraph from an older format to today's. Only properties are added, so nothing else changes."""

from datetime import UTC, datetime

from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import FRAME, FUSION_CLASS, RUN


def migrate(lease: Lease, header: Header) -> None:
    """Migrate one hypergraph. The version is written last, so an interrupted migration is simply repeated."""
    with lease.derived():
        added = {}
        if header.format_version == 1:
            steps = lease.repeat("Migrating", FRAME.statement("migrate/rank_frames"))
            rank = sum(step["rank"] for step in steps) if "computedAt" in header.recorded else None
            added = {"sizes": "apart", "rank": rank}
        lease.repeat("Migrating", FUSION_CLASS.statement("migrate/date_classes"), now=datetime.now(UTC))
        [runs] = lease.run(RUN.statement("migrate/number_runs"))
        catalog.record(lease, runSequence=runs["last"], **added)
