"""The former name of a reconciliation that someone asked for."""

from typing import Any

from hyperfuse.store.sync.reconcile import Reconciler


class Recompute:
    def __init__(self, *given: Any) -> None:
        self._job, self._given = (
            Reconciler(*given[:4]),
            dict(zip(["min_size", "sizes"], given[4:], strict=False)),
        )

    def run(self, patience: float) -> Any:
        return self._job.reconcile(patience=patience, **self._given)

    def run_with_lease(self, lease: Any) -> Any:
        return self._job.reconcile(lease=lease)

    def dry_run(self) -> Any:
        return self._job.reconcile(dry_run=True, **self._given)
