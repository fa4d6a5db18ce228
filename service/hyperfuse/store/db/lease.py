"""The right to write to one hypergraph, and the bounded transactions that are written under it."""

import logging
import threading
import time
import uuid
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from typing import Any

import neo4j

from hyperfuse.errors import BusyError, DatabaseError, InterferenceError
from hyperfuse.store.db.database import PLANNED_ONCE, Database, Row
from hyperfuse_core import progress
from hyperfuse_cypher import statement

LEASE_SECONDS = 15
TRANSACTION_ROWS = 20_000
_RENEW_SECONDS = 3
_POLL_SECONDS = 0.05

log = logging.getLogger("hyperfuse")

# For each hypergraph, the threads of this process that want its lease. It is the first one's turn.
_queues: dict[tuple[Database, str], deque["Lease"]] = {}
_queues_changed = threading.Condition()


class Lease:
    """The right to write to one hypergraph. Statements share a transaction until it holds `capacity` rows.

    A small change is therefore atomic. Each transaction ends by locking the lease's node and checking that it
    is still ours, so a holder that was paused past its expiry commits nothing more.
    """

    def __init__(self, database: Database, name: str) -> None:
        self.database, self.name = database, name
        self._terms = {"hypergraph": name, "holder": uuid.uuid4().hex, "seconds": LEASE_SECONDS}
        self._open = ExitStack()
        self._transaction: neo4j.Transaction | None = None
        self._rows = 0
        self._derived = False
        self._timeout: float | None = None  # of each transaction; None leaves it to the server
        # While this is set the lease's node outlives its holder, which tells the next one to recover.
        self.needs_recovery = False

    @property
    def capacity(self) -> int:
        """The rows that one transaction may write."""
        return self.database.batch_size(TRANSACTION_ROWS)

    def batches(self, rows: Iterable[Any]) -> Iterator[list[Any]]:
        """Split rows into lists that each fit in a transaction."""
        remaining = iter(rows)
        while batch := list(islice(remaining, self.capacity)):
            yield batch

    def run(self, text: str, /, **parameters: Any) -> list[Row]:
        """Run a statement in the open transaction. `$hypergraph` is given."""
        with self.database.explained(batch=True):
            if self._transaction is None:
                session = self._open.enter_context(self.database.session(write=True))
                metadata = {"hyperfuseLease": self._terms["holder"], "hyperfuseHypergraph": self.name}
                derived = {"hyperfuseDerived": True} if self._derived else {}
                self._transaction = session.begin_transaction(metadata | derived, self._timeout)
            records = self._transaction.run(PLANNED_ONCE + text, {"hypergraph": self.name, **parameters})
            return [dict(record) for record in records]

    def make_room(self, rows: int) -> None:
        """Account for rows that are about to be written, committing first if they would not fit."""
        if self._rows + rows > self.capacity:
            self.commit()
        self._rows += rows

    def write_rows(self, text: str, rows: Iterable[Any], /, **parameters: Any) -> Iterator[int]:
        """Run a statement over `$rows` in batches, yielding the size of each."""
        for batch in self.batches(rows):
            self.make_room(len(batch))
            self.run(text, rows=batch, **parameters)
            yield len(batch)

    def repeat(self, task: str, text: str, /, **parameters: Any) -> list[Row]:
        """Run a statement that does up to `$rows` of some work, until it has `done` 0 or is `finished`.

        What it returns as `last` comes back to it as `$after`. Returns the row of each step.
        """
        steps: list[Row] = []
        total, after = 0, ""
        while (step := self.run(text, rows=self.capacity, after=after, **parameters)[0])["done"]:
            steps.append(step)
            total, after, self._rows = total + step["done"], step.get("last", ""), self._rows + step["done"]
            progress.report(task, total, 0)
            self.make_room(1)
            if step.get("finished"):
                break
        return steps

    def commit(self) -> None:
        """Commit the open transaction, if the lease is still ours."""
        self._commit_after("store/lease/renew")

    def roll_back(self) -> None:
        """End the open transaction, dropping whatever it has not committed."""
        self._transaction, self._rows = None, 0
        with suppress(DatabaseError), self.database.explained():
            self._open.close()

    @contextmanager
    def derived(self) -> Iterator[None]:
        """Write only derived nodes and links, in transactions of their own, which the journal skips."""
        self.commit()
        before, self._derived = self._derived, True
        try:
            yield
            self.commit()
        finally:
            self._derived = before
            self.roll_back()

    @contextmanager
    def held(self, patience: float) -> Iterator["Lease"]:
        """Wait up to `patience` seconds for the lease. What is left uncommitted commits on a clean exit."""
        self.database.restore_batch_size()  # never later, as a load starts again if a batch is too big
        waits = self._waits(patience)
        with self._turn(waits):
            while not self._acquire():
                time.sleep(next(waits))
            released = threading.Event()
            threading.Thread(target=self._keep_alive, args=[released], daemon=True).start()
            try:
                yield self
                self.commit()
            finally:
                released.set()
                self.roll_back()
                ending = statement("store/lease/renew" if self.needs_recovery else "store/lease/release")
                with suppress(DatabaseError):  # it expires by itself
                    self.database.write(PLANNED_ONCE + ending, **self._terms | {"seconds": 0})

    def write_at_once(self, revision: str, write: Callable[["Lease"], None], patience: float) -> bool:
        """Take the lease, `write` at most `capacity` derived rows and give it up, all in one transaction.

        Returns False, with nothing written, unless the lease is free and the hypergraph still at `revision`.
        Nobody else sees this lease, so it is the transaction's timeout that cuts off a paused holder.
        """
        self._derived, self._timeout = True, LEASE_SECONDS
        with self._turn(self._waits(patience)):
            try:
                if not self.run(statement("store/lease/claim"), revision=revision, **self._terms):
                    return False
                write(self)
                self._commit_after("store/lease/release")
                return True
            finally:
                self.roll_back()

    def _commit_after(self, fence: str) -> None:
        if self._transaction is not None:
            if not self.run(statement(fence), **self._terms):
                raise BusyError(f"Another process took over {self.name!r} while this one was paused.")
            with self.database.explained(batch=True):
                self._transaction.commit()
        self.roll_back()

    @contextmanager
    def _turn(self, waits: Iterator[float]) -> Iterator[None]:
        """Wait for the threads of this process that asked earlier. Each wakes the next as it leaves."""
        with _queues_changed:
            queue = _queues.setdefault((self.database, self.name), deque())
            queue.append(self)
        try:
            while queue[0] is not self:
                seconds = next(waits)
                with _queues_changed:
                    _queues_changed.wait_for(lambda: queue[0] is self, seconds)
            yield
        finally:
            with _queues_changed:
                queue.remove(self)
                if not queue:
                    del _queues[self.database, self.name]
                _queues_changed.notify_all()

    def _waits(self, patience: float) -> Iterator[float]:
        """Yield the seconds to wait between reports of progress, and raise once the patience is spent."""
        started, said = time.monotonic(), False
        while (waited := time.monotonic() - started) < patience:
            if waited > 2 and not said:
                log.warning("Waiting for another process to finish with %r.", self.name)
                said = True
            progress.report("Waiting", 0, 0)
            yield _POLL_SECONDS
        raise BusyError(f"Another process is writing to {self.name!r}. Try again when it has finished.")

    def _acquire(self) -> bool:
        for held in self.database.read(PLANNED_ONCE + statement("store/lease/peek"), hypergraph=self.name):
            if held["expired"] is False:
                return False
            if stuck := self.database.write(statement("store/lease/transactions"), holder=held["holder"]):
                ids = [row["transactionId"] for row in stuck]
                self.database.write(statement("store/lease/terminate"), transactions=ids)
        with suppress(InterferenceError):
            for taken in self.database.write(PLANNED_ONCE + statement("store/lease/acquire"), **self._terms):
                self.needs_recovery = taken["inherited"]
                return True
        return False

    def _keep_alive(self, released: threading.Event) -> None:
        while not released.wait(_RENEW_SECONDS):
            with suppress(DatabaseError):  # the next commit finds out whether it mattered
                self.database.write(PLANNED_ONCE + statement("store/lease/renew"), **self._terms)


def leased_names(database: Database) -> list[str]:
    """Return the names that someone is writing to, or was when they were killed."""
    return [row["name"] for row in database.read(statement("store/lease/names"))]
