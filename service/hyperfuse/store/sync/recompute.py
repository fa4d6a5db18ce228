"""Bring one hypergraph's frames up to date: read, solve, plan, write."""

import time
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from typing import NamedTuple

from hyperfuse.errors import PASSING, BadDataError, DatabaseError, ForbiddenError, InterferenceError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.reports import Run
from hyperfuse.store.load.recovery import exclusively
from hyperfuse.store.load.strays import remove_strays
from hyperfuse.store.sync import history
from hyperfuse.store.sync.region import Region, read_everything
from hyperfuse.store.sync.solver import Solved, Solver, solve_changed
from hyperfuse.store.sync.update import Update, plan_update
from hyperfuse.store.sync.writer import write_difference
from hyperfuse_core.framing.layers import Sizes


class Prepared(NamedTuple):
    """A run that is ready to be written."""

    header: Header  # as it was before the reading
    run: Run
    update: Update | None  # None where the data is no hypergraph
    frames_version: str | None  # what the Hypergraph node will have once it is written


@dataclass
class Recompute:
    """A recompute of a whole hypergraph. `Follower` takes the same steps over what some edits touched."""

    database: Database
    name: str
    solver: Solver
    listeners: Sequence[Callable[[Run], None]] = ()
    min_size: int | None = None  # None keeps the stored setting, as it does for `sizes`
    sizes: Sizes | None = None

    def run(self, patience: float) -> Run:
        """Recompute the frames and write the difference. The lease is held only for the write."""
        header, prepared = catalog.existing(self.database, self.name), None
        if not header.leased and header.pending in (None, "frames"):
            prepared = self.prepare(header)
            if not self.must_write(prepared):
                return self.finish(prepared)
        with exclusively(self.database, self.name, patience) as lease:
            prepared = self._write_or_record_failure(lease, prepared)
        return self.finish(prepared)

    def run_with_lease(self, lease: Lease) -> Run:
        """Recompute for a caller that already holds the lease."""
        lease.commit()
        return self.finish(self._write_or_record_failure(lease, None))

    def dry_run(self) -> Run:
        """Return the run that a recompute would be, writing nothing."""
        run = self.prepare(catalog.existing(self.database, self.name)).run
        return run.model_copy(update={"dry_run": True})

    def prepare(self, header: Header) -> Prepared:
        """Read, solve and plan."""
        started_at, started, version = datetime.now(UTC), time.perf_counter(), frames_version(header)
        try:
            region = retried(partial(self.read, header))
        except BadDataError as error:
            return self._failed(header, error)
        read = time.perf_counter()
        solved = self.solve(region, *self.settings(header))
        update = plan_update(self.name, region, solved, *self.settings(header))
        run = update.report(header, started_at)
        run.read_millis, run.compute_millis = millis(read - started), millis(time.perf_counter() - read)
        return Prepared(header, run, update, uuid.uuid4().hex if run.writes else version)

    def settings(self, header: Header) -> tuple[int, Sizes]:
        info = header.info
        return self.min_size or max(info.min_size, 2), self.sizes or info.sizes

    def read(self, header: Header) -> Region:
        return read_everything(self.database, header.source)

    def solve(self, region: Region, min_size: int, sizes: Sizes) -> Solved:
        return solve_changed(region.hypergraph, region.stored, min_size, sizes, self.solver)

    def must_write(self, prepared: Prepared) -> bool:
        """A recompute that someone asked for is always recorded, even if it changes nothing."""
        return True

    def write(self, lease: Lease, prepared: Prepared) -> None:
        """Write the update and record the run. A failed run keeps the last good frames."""
        started, (header, run, update, version) = time.perf_counter(), prepared
        if update is None:
            catalog.record(lease, state="failed", error=run.error)
        else:
            if update.region.strays or not header.recorded:  # new frames need the Hypergraph node
                catalog.record(lease, framesVersion=None)
            if update.region.strays:
                remove_strays(lease, header.source)
            write_difference(lease, header.source, update.difference, update.region.refs)
            settled = {"pending": None, "computedAt": datetime.now(UTC), "framesVersion": version}
            catalog.record(lease, **update.properties, **settled)
        run.write_millis = millis(time.perf_counter() - started)
        run.delay_millis = self.delay_millis()
        history.add_run(lease, run)
        lease.commit()

    def delay_millis(self) -> int | None:
        """Return the time since the oldest edit that this run follows, where that is known."""
        return None

    def finish(self, prepared: Prepared) -> Run:
        for listener in self.listeners:
            listener(prepared.run)
        return prepared.run

    def _write_or_record_failure(self, lease: Lease, prepared: Prepared | None) -> Prepared:
        try:
            try:
                return self._write(lease, prepared)
            except InterferenceError:
                return retried(partial(self._write, lease, None))
        except (*PASSING, ForbiddenError):
            raise
        except DatabaseError as error:
            lease.roll_back()
            failed = self._failed(catalog.existing(self.database, self.name), error)
            if self.must_write(failed):
                self.write(lease, failed)
            self.finish(failed)
            raise

    def _write(self, lease: Lease, prepared: Prepared | None) -> Prepared:
        """Write what was prepared. If there is none, or another process has written since, prepare anew."""
        lease.roll_back()
        header = catalog.existing(self.database, self.name)
        if prepared is None or prepared.header.revision != header.revision:
            prepared = self.prepare(header)
        if self.must_write(prepared):
            with lease.derived():
                self.write(lease, prepared)
        return prepared

    def _failed(self, header: Header, error: Exception) -> Prepared:
        run = Run(name=self.name, started_at=datetime.now(UTC), state="failed", error=str(error))
        return Prepared(header, run, None, None)


def frames_version(header: Header) -> str:
    """Return the value that changes whenever hyperfuse alters derived nodes, or else a new one."""
    version = header.recorded.get("framesVersion")
    return version if isinstance(version, str) else uuid.uuid4().hex


def millis(seconds: float) -> int:
    return round(seconds * 1000)
