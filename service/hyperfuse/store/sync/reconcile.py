"""Bring one hypergraph's frames up to date."""

from collections.abc import Callable, Sequence

from hyperfuse.store.db.database import Database
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.reports import Run
from hyperfuse.store.sync.check import Check
from hyperfuse.store.sync.follower import Follower
from hyperfuse.store.sync.recompute import Recompute
from hyperfuse.store.sync.solver import Solver
from hyperfuse_core.framing.layers import Sizes
from hyperfuse_core.hypergraph import Hypergraph


class Reconciler:
    def __init__(
        self, database: Database, name: str, solver: Solver, listeners: Sequence[Callable[[Run], None]] = ()
    ) -> None:
        self.name, self._follower = name, Follower(database, name, solver, listeners)

    @property
    def size(self) -> int:
        return memory.size if (memory := self._follower.memory) else 0

    def is_affected(self, check: Check) -> bool:
        return self._follower.is_affected(check)

    def forget(self) -> None:
        self._follower.memory = None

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
        job: Recompute = self._follower
        if check:
            self._follower._check, self._follower._room = check, room
        else:
            job = Recompute(job.database, job.name, job.solver, job.listeners, min_size, sizes)
        return job.dry_run() if dry_run else job.run_with_lease(lease) if lease else job.run(patience)
