"""The runs that wait for the webhook. Each is kept in its run's own transaction, by whichever process."""

from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.reports import Run
from hyperfuse_cypher import statement

MOST_MESSAGES = 100_000


def add(lease: Lease, run: Run) -> None:
    """Keep a run until it has been posted. This does nothing in a database with no webhook."""
    text = statement("store/outbox/add")
    lease.run(text, run=run.model_dump_json(), sequence=run.sequence, most=MOST_MESSAGES)
