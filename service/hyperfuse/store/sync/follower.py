"""The former name of a reconciler that remembers."""

from typing import Any

from hyperfuse.store.db import catalog
from hyperfuse.store.sync.check import Check as Check
from hyperfuse.store.sync.check import Depth as Depth
from hyperfuse.store.sync.reconcile import Reconciler


class Follower(Reconciler):
    _data_revision: str | None = None

    @property
    def memory(self) -> Any:
        return self._memory

    @memory.setter
    def memory(self, _: Any) -> None:
        self.forget()

    def follow(self, check: Check, room: int) -> Any:
        if (revision := catalog.existing(self.database, self.name).data_revision) != self._data_revision:
            check.add(Check(Depth.MEMBERSHIPS))
        run, self._data_revision = self.reconcile(check, room=room), revision
        return run
