"""Bring one hypergraph's frames up to date, and record how that went."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from hyperfuse.errors import BusyError, DatabaseError, UnavailableError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.reports import Run
from hyperfuse.store.load.recovery import exclusively
from hyperfuse.store.sync.prepare import Solver, Update, prepare_update
from hyperfuse.store.sync.strays import remove_strays
from hyperfuse.store.sync.write import write_difference
from hyperfuse_core.errors import HyperfuseError


@dataclass(frozen=True)
class Recompute:
    database: Database
    name: str
    solver: Solver
    listeners: Sequence[Callable[[Run], None]]
    min_size: int | None = None
    # A watcher's checks must not look like news to it, or to another watcher: those that find nothing to
    # change write nothing at all, not even a lease or a line of history.
    only_news: bool = False

    def dry_run(self) -> Run:
        run, _ = self._prepare(catalog.existing(self.database, self.name))
        return run.model_copy(update={"dry_run": True})

    def run(self, patience: float) -> Run:
        """Read and solve with no lease, which is then needed only while writing."""
        header = catalog.existing(self.database, self.name)
        prepared = None if header.leased or header.pending not in (None, "frames") else self._prepare(header)
        if prepared and self._is_old_news(header, *prepared):
            return self._told(prepared[0])
        with exclusively(self.database, self.name, patience) as lease:
            unchanged = catalog.existing(self.database, self.name).revision == header.revision
            return self.under(lease, prepared if unchanged else None)

    def under(self, lease: Lease, prepared: tuple[Run, Update | None] | None = None) -> Run:
        unused = [prepared] if prepared else []

        def attempt() -> Run:
            lease.roll_back()
            header = catalog.existing(self.database, self.name)
            run, update = unused.pop() if unused else self._prepare(header)
            return run if self._is_old_news(header, run, update) else _write(lease, header, run, update)

        lease.commit()
        try:
            return self._told(retried(attempt))
        except (BusyError, UnavailableError):
            raise
        except DatabaseError as error:
            lease.roll_back()
            self._told(_write(lease, catalog.existing(self.database, self.name), self._failed(error), None))
            raise

    def _prepare(self, header: Header) -> tuple[Run, Update | None]:
        started = datetime.now(UTC)
        min_size = self.min_size or max(header.info.min_size, 2)
        try:
            update = retried(lambda: prepare_update(self.database, header, min_size, self.solver))
        except UnavailableError:
            raise
        except HyperfuseError as error:
            return self._failed(error), None
        counts, solved = update.difference.counts(), update.solved
        counts["relationships_deleted"] += update.strays
        counts["writes"] += update.strays
        run = Run(
            name=self.name,
            started_at=started,
            state=update.facts["state"],
            error=update.facts["error"],
            frames_computed=len(solved.fingerprints) - solved.reused - len(solved.failures),
            frames_unchanged=solved.reused,
            frames_failed=len(solved.failures),
            read_millis=round(update.read_seconds * 1000),
            compute_millis=round(update.compute_seconds * 1000),
        )
        return run.model_copy(update=counts), update

    def _failed(self, error: HyperfuseError) -> Run:
        return Run(name=self.name, started_at=datetime.now(UTC), state="failed", error=str(error))

    def _is_old_news(self, header: Header, run: Run, update: Update | None) -> bool:
        facts = {**update.facts, "pending": None} if update else {"state": run.state, "error": run.error}
        same = all(header.recorded.get(name) == value for name, value in facts.items())
        return self.only_news and same and not run.writes

    def _told(self, run: Run) -> Run:
        for listener in self.listeners:
            listener(run)
        return run


def _write(lease: Lease, header: Header, run: Run, update: Update | None) -> Run:
    """A run that failed leaves the last good frames as they are."""
    started = time.perf_counter()
    if update is None:
        catalog.record(lease, state="failed", error=run.error)
    else:
        catalog.record(lease)  # a new hypergraph's frames need its node
        if update.strays:
            remove_strays(lease, header.source)
        write_difference(lease, header.source, update.difference, update.snapshot.refs)
        catalog.record(lease, **update.facts, pending=None, computedAt=datetime.now(UTC))
    run = run.model_copy(update={"write_millis": round((time.perf_counter() - started) * 1000)})
    catalog.add_run(lease, run)
    lease.commit()
    return run
