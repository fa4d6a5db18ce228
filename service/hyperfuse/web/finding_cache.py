"""Keep each hypergraph's finding until its frames change, since counting it reads every vertex."""

from collections import defaultdict
from threading import Lock

from hyperfuse.errors import BusyError
from hyperfuse.store.db.database import Database
from hyperfuse.store.snapshot.steady import visible
from hyperfuse.store.views.browse.reader import read_without_waiting
from hyperfuse.store.views.finding import StoredFinding, count_finding

_MOST_KEPT = 200


class FindingCache:
    def __init__(self) -> None:
        self._kept: dict[str, tuple[str | None, StoredFinding]] = {}
        self._counting: dict[str, Lock] = defaultdict(Lock)  # so that many viewers cause one count

    def get(self, database: Database, name: str, *, or_last: bool = False) -> StoredFinding:
        """Return the finding. With `or_last`, the last one counted will do while frames are rewritten."""
        header = visible(database, name)
        if len(self._counting) > _MOST_KEPT:
            self._kept.clear()
            self._counting.clear()
        with self._counting[name]:
            revision, finding = self._kept.get(name, (None, None))
            if finding is None or revision != header.revision:
                try:
                    finding = read_without_waiting(database, name, count_finding)
                except BusyError:
                    if finding is None or not or_last or header.info.computed_at is None:
                        raise
                else:
                    self._kept[name] = header.revision, finding
            return finding
