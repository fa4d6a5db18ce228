"""Recompute one hypergraph again and again, reading only what may have changed since the last time."""

import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Row
from hyperfuse.store.db.reports import Run
from hyperfuse.store.snapshot.memberships import read_hypergraph
from hyperfuse.store.snapshot.stored import counts_are_stored
from hyperfuse.store.sync.check import Check as Check
from hyperfuse.store.sync.check import Depth as Depth
from hyperfuse.store.sync.edits import ReadEverythingError, apply_edits, differing_nodes
from hyperfuse.store.sync.memory import Memory, estimated_size
from hyperfuse.store.sync.recompute import Prepared, Recompute, millis
from hyperfuse.store.sync.region import Region
from hyperfuse.store.sync.solver import Solved
from hyperfuse_core.framing.layers import Sizes
from hyperfuse_cypher import statement


@dataclass
class Follower(Recompute):
    """A recompute that remembers its result, and writes nothing unless something has changed.

    Not even a lease or a run is written then, or services that share a database would keep waking each other.
    """

    memory: Memory | None = None
    _check: Check = field(default_factory=Check)
    _room: int = 0
    _valid_for: tuple[Any, ...] = ()  # the memory holds while the header still gives these values
    _data_revision: str | None = None  # as of the last read of all memberships
    _derived_counts: list[Row] | None = None  # as of the last time that they were found to fit the memory
    _last_error: str | None = None

    def follow(self, check: Check, room: int) -> Run:
        """Recompute without waiting for the lease. Remember the result if it takes at most `room` bytes."""
        self._check, self._room = check, room
        return self.run(patience=0)

    def is_affected(self, check: Check) -> bool:
        """Whether a check has anything to read."""
        return bool(check.depth or not self.memory or self._touched(self.memory, check))

    def read(self, header: Header) -> Region:
        # While the memory is being changed nothing refers to it, so an error cannot leave half an edit in it.
        memory, self.memory = self.memory, None
        if memory and self._check.depth < Depth.EVERYTHING and self._fits(header):
            with suppress(ReadEverythingError):
                region = self._read_edits(header, memory)
                self.memory = memory
                return region
        del memory
        counts, region = self._count_derived(), super().read(header)
        self._derived_counts, self._data_revision = counts, header.data_revision
        return region

    def solve(self, region: Region, min_size: int, sizes: Sizes) -> Solved:
        solved = super().solve(region, min_size, sizes)
        solved.keep_stored_refusals(region.stored)
        return solved

    def must_write(self, prepared: Prepared) -> bool:
        header, run, update, version = prepared
        wanted = {**update.properties, "pending": None, "framesVersion": version} if update else {}
        wanted |= {"state": run.state, "error": run.error}
        if run.error and run.error == self._last_error:
            del wanted["error"]  # this service has said it once; another may word it differently
        return bool(run.writes) or any(header.recorded.get(name) != value for name, value in wanted.items())

    def delay_millis(self) -> int | None:
        return None if self._check.edited_at is None else millis(time.monotonic() - self._check.edited_at)

    def finish(self, prepared: Prepared) -> Run:
        header, run, update, version = prepared
        memory, self.memory, self._last_error = self.memory, None, run.error
        super().finish(prepared)
        if update:
            self._valid_for = header.source, *self.settings(header), version
            if memory:
                memory.replace_region(update)
                self.memory = memory
            elif estimated_size(update.wanted, len(update.region.hypergraph.members)) <= self._room:
                self.memory = Memory(update)
        return run

    def _fits(self, header: Header) -> bool:
        return self._valid_for == (
            header.source,
            *self.settings(header),
            header.recorded.get("framesVersion"),
        )

    def _read_edits(self, header: Header, memory: Memory) -> Region:
        source, refs, counts = header.source, self._touched(memory, self._check), self._derived_counts
        if self._check.depth == Depth.MEMBERSHIPS or self._data_revision != header.data_revision:
            counts = self._count_derived()
            refs |= differing_nodes(memory, read_hypergraph(self.database, source))
        if refs:
            apply_edits(self.database, source, memory, refs, *self.settings(header))
        # A node that was deleted and made again looks the same, but has lost its links.
        if counts != self._derived_counts and not counts_are_stored(self.database, source, memory.tables):
            raise ReadEverythingError
        self._derived_counts, self._data_revision = counts, header.data_revision
        return memory.region()

    def _count_derived(self) -> list[Row]:
        return self.database.read(statement("store/sync/derived_counts"))

    @staticmethod
    def _touched(memory: Memory, check: Check) -> set[str]:
        known = [slots.by_ref for slots in memory.slots.values()]
        return check.refs | {ref for ref in check.other_refs if any(ref in each for each in known)}
