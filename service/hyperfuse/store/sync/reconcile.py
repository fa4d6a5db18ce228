"""Bring one hypergraph's frames up to date: read what was touched, plan an update, and write it."""

import time
import uuid
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial
from typing import Any, NamedTuple

from hyperfuse.errors import PASSING, BadDataError, DatabaseError, ForbiddenError, InterferenceError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database, Row, retried
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource
from hyperfuse.store.db.reports import Run
from hyperfuse.store.db.schema import FORMAT_VERSION
from hyperfuse.store.load.recovery import exclusively
from hyperfuse.store.load.strays import remove_strays
from hyperfuse.store.snapshot.memberships import read_hypergraph
from hyperfuse.store.snapshot.stored import count_stored
from hyperfuse.store.sync import history
from hyperfuse.store.sync.check import Check, Depth
from hyperfuse.store.sync.edits import ReadEverythingError, apply_edits, differing_nodes, read_edits
from hyperfuse.store.sync.memory import Memory, estimated_size
from hyperfuse.store.sync.region import Region, read_everything
from hyperfuse.store.sync.rules import plan_by_rules
from hyperfuse.store.sync.solver import Solver
from hyperfuse.store.sync.update import Framing, Update, plan_update
from hyperfuse.store.sync.writer import write_difference
from hyperfuse_core.framing.options import Sizes
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_cypher import statement


class _Request(NamedTuple):
    check: Check
    asked: bool  # by someone, rather than by a service that is looking for edits
    min_size: int | None = None
    sizes: Sizes | None = None
    known: Hypergraph | None = None


class _Plan(NamedTuple):
    """A run that is ready to be written."""

    request: _Request
    header: Header  # as it was before the reading
    run: Run
    update: Update | None = None  # None where the run failed
    frames_version: str | None = None  # what the Hypergraph node will have once it is written
    memory: Memory | None = None  # that the update was planned from; None if everything was read


@dataclass(eq=False)
class Reconciler:
    """Keeps one hypergraph's frames up to date. With room to remember it, it reads only what was touched."""

    database: Database
    name: str
    solver: Solver
    listeners: Sequence[Callable[[Run], None]] = ()
    reads: Counter[Depth] = field(default_factory=Counter)  # of all memberships, and of everything
    _memory: Memory | None = None
    _valid_for: tuple[Any, ...] = ()  # the memory holds while the header still gives these values
    _derived_counts: list[Row] | None = None  # as of the last time that they were found to fit the memory
    _last_error: str | None = None

    @property
    def size(self) -> int:
        """About how many bytes are spent on remembering the hypergraph."""
        return memory.size if (memory := self._memory) else 0

    def is_affected(self, check: Check) -> bool:
        """Whether a check has anything to read."""
        return bool(check.depth or not (memory := self._memory) or _touched(memory, check))

    def forget(self) -> None:
        self._memory = None

    def reconcile(
        self,
        check: Check | None = None,
        *,
        room: int = 0,
        patience: float = 0,
        lease: Lease | None = None,
        min_size: int | None = None,
        sizes: Sizes | None = None,
        dry_run: bool = False,
        known: Hypergraph | None = None,
    ) -> Run:
        """Look at what `check` names, and write the difference. The lease is held only for the write.

        With no `check`, everything is read and the run is always recorded. With one, not even a lease is
        written unless something has changed, or services that share a database would keep waking each other.
        If this raises, give the same check again: the memory is kept.

        `room` is the bytes that may be remembered, and `patience` the seconds to wait for the lease, unless
        the caller holds the `lease`. One that has just stored or read the hypergraph gives it as `known`.
        """
        request = _Request(check or Check(Depth.EVERYTHING), check is None, min_size, sizes, known)
        if lease:
            lease.commit()
            return self._finish(self._write_or_record_failure(lease, request, None), room)
        header, plan = catalog.existing(self.database, self.name), None
        if dry_run:
            return self._plan(header, request).run.model_copy(update={"dry_run": True})
        if header.at_rest and header.format_version == FORMAT_VERSION:
            plan = self._plan(header, request)
            if not self._must_write(plan) or (known is None and self._write_at_once(plan, patience)):
                return self._finish(plan, room)
        if known is not None:  # another writer may have come between
            request, plan = request._replace(known=None), None
        with exclusively(self.database, self.name, patience) as lease:
            plan = self._write_or_record_failure(lease, request, plan)
        return self._finish(plan, room)

    def record_failure(self, error: str, patience: float) -> None:
        """Record a failed run, unless the hypergraph has that error already. The next good run clears it."""
        with exclusively(self.database, self.name, patience) as lease:
            self._write_failure(lease, _Request(Check(), asked=False), error)

    def _plan(self, header: Header, request: _Request) -> _Plan:
        started_at, started, info = datetime.now(UTC), time.perf_counter(), header.info
        framing = Framing(request.min_size or max(info.min_size, 2), request.sizes or info.sizes)
        version = header.recorded.get("framesVersion")  # changes whenever hyperfuse alters derived nodes
        try:
            if self._valid_for != (header.source, framing, version):
                self.forget()
            found = retried(partial(self._read, header.source, request))
        except BadDataError as error:
            self.forget()
            return _failed(request, header, str(error))
        read = time.perf_counter()
        memory = found if isinstance(found, Memory) else None
        if not (update := memory and plan_by_rules(self.name, memory, self.solver.memory_budget)):
            region = found.region() if isinstance(found, Memory) else found
            update = plan_update(self.name, region, framing, self.solver, keep_refusals=not request.asked)
        run = update.report(header, started_at)
        run.read_millis, run.compute_millis = _millis(read - started), _millis(time.perf_counter() - read)
        version = version if isinstance(version, str) and not run.writes else uuid.uuid4().hex
        return _Plan(request, header, run, update, version, memory)

    def _read(self, source: GraphSource, request: _Request) -> Memory | Region:
        """Return the memory with the edits read into it, or else everything."""
        if (memory := self._memory) and request.check.depth < Depth.EVERYTHING:
            with suppress(ReadEverythingError):
                self._read_edits(source, memory, request.check)
                return memory
            self.forget()
        self.reads[Depth.EVERYTHING] += 1
        counts = None if request.asked else self._count_derived()
        region = read_everything(self.database, source, request.known)
        self._derived_counts = counts
        return region

    def _read_edits(self, source: GraphSource, memory: Memory, check: Check) -> None:
        memory.roll_back()
        refs, counts = _touched(memory, check), self._derived_counts
        if check.depth == Depth.MEMBERSHIPS:
            self.reads[Depth.MEMBERSHIPS] += 1
            counts = self._count_derived()
            refs |= differing_nodes(memory, read_hypergraph(self.database, source))
        if refs:
            edits = read_edits(self.database, source, memory, refs)
            valid_for, self._valid_for = self._valid_for, ()  # so that half an edit is never trusted
            apply_edits(memory, edits)
            self._valid_for = valid_for
        # A node that was deleted and made again looks the same, but has lost its links.
        if counts != self._derived_counts and count_stored(self.database, source) != memory.stored_counts():
            raise ReadEverythingError
        self._derived_counts = counts

    def _count_derived(self) -> list[Row]:
        return self.database.read(statement("store/sync/derived_counts"))

    def _must_write(self, plan: _Plan) -> bool:
        header, run = plan.header, plan.run
        wanted = {"state": run.state, "error": run.error}
        if plan.update:
            wanted = plan.update.properties(header) | {"pending": None, "framesVersion": plan.frames_version}
        if run.error and run.error == self._last_error:
            del wanted["error"]  # this service has said it once; another may word it differently
        differs = any(header.recorded.get(name) != value for name, value in wanted.items())
        return plan.request.asked or bool(run.writes) or differs

    def _write_at_once(self, plan: _Plan, patience: float) -> bool:
        """Write a small update in one transaction, lease and all. Return whether that worked."""
        lease, update, revision = Lease(self.database, self.name), plan.update, plan.header.revision
        if not update or update.strays or not revision or update.difference.row_count > lease.capacity:
            return False
        try:
            return lease.write_at_once(revision, partial(_write, plan), patience)
        except DatabaseError as error:
            if isinstance(error, PASSING) and not isinstance(error, InterferenceError):
                raise
            return False  # the usual way tries again, and records a failure that lasts

    def _write_or_record_failure(self, lease: Lease, request: _Request, plan: _Plan | None) -> _Plan:
        def attempt(plan: _Plan | None) -> _Plan:
            header = catalog.existing(self.database, self.name)
            if plan is None or plan.header.revision != header.revision:  # someone has written since
                plan = self._plan(header, request)
            if self._must_write(plan):
                with lease.derived():
                    _write(plan, lease)
            return plan

        try:
            with suppress(InterferenceError):
                return attempt(plan)
            return retried(partial(attempt, None))
        except (*PASSING, ForbiddenError):
            raise
        except DatabaseError as error:
            self._write_failure(lease, request, str(error))
            raise

    def _write_failure(self, lease: Lease, request: _Request, error: str) -> None:
        failed = _failed(request, catalog.existing(self.database, self.name), error)
        if self._must_write(failed):
            with lease.derived():
                _write(failed, lease)
        self._announce(failed.run)

    def _announce(self, run: Run) -> None:
        self._last_error = run.error
        for listener in self.listeners:
            listener(run)

    def _finish(self, plan: _Plan, room: int) -> Run:
        """Tell the listeners of a run that is stored, and remember its result if that fits the room."""
        update, memory = plan.update, plan.memory
        self._valid_for = ()  # until the memory has taken in the update
        self._announce(plan.run)
        if update and memory:
            memory.commit(update)
        else:
            self.forget()
            if update and update.reframed and update.refs:
                counts = {kind: table.size for kind, table in update.reframed.wanted.items()}
                if estimated_size(counts, len(update.reframed.region.hypergraph.members)) < room:
                    self._memory = Memory(update)
        if update and self.size < room:
            self._valid_for = plan.header.source, update.framing, plan.frames_version
        else:
            self.forget()
        return plan.run


def _write(plan: _Plan, lease: Lease) -> None:
    """Write the update and record the run. A failed run keeps the last good frames."""
    started, header, run, update = time.perf_counter(), plan.header, plan.run, plan.update
    if update is None:
        catalog.record(lease, state="failed", error=run.error)
    else:
        if update.strays or not header.recorded:  # new frames need the Hypergraph node
            catalog.record(lease, framesVersion=None)
        if update.strays:
            remove_strays(lease, header.source)
        write_difference(lease, header.source, update.difference, update.refs)
        settled = {"pending": None, "computedAt": datetime.now(UTC), "framesVersion": plan.frames_version}
        catalog.record(lease, **update.properties(header), **settled)
    run.write_millis = _millis(time.perf_counter() - started)
    if (edited_at := plan.request.check.edited_at) is not None:
        run.delay_millis = _millis(time.monotonic() - edited_at)
    history.add_run(lease, run)


def _failed(request: _Request, header: Header, error: str) -> _Plan:
    run = Run(name=header.name, started_at=datetime.now(UTC), state="failed", error=error)
    return _Plan(request, header, run)


def _touched(memory: Memory, check: Check) -> set[str]:
    vertices, edges = memory.nodes[VERTEX].by_ref, memory.nodes[HYPEREDGE].by_ref
    return check.refs | {ref for ref in check.other_refs if ref in vertices or ref in edges}


def _millis(seconds: float) -> int:
    return round(seconds * 1000)
