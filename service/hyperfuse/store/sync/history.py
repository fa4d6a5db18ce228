"""The recent runs of a hypergraph, and what they did to its classes."""

import json
from collections import defaultdict
from contextlib import suppress
from datetime import UTC, datetime

from hyperfuse.store.db.catalog import with_native_times
from hyperfuse.store.db.database import Database, Row
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import CHANGE, RUN, new_key
from hyperfuse.store.db.reports import Change, Run
from hyperfuse.store.sync import outbox

KEPT_RUNS = 100
KEPT_CHANGES = 1000


def add_run(lease: Lease, run: Run) -> None:
    """Number a run, and add it and its changes to the history in the open transaction. The oldest go."""
    if run.changes:
        rows = [_properties(change) | {"position": at} for at, change in enumerate(run.changes)]
        lease.run(CHANGE.statement("sync/add_changes"), changes=rows, kept=KEPT_CHANGES)
    properties = run.model_dump(exclude={"name", "dry_run", "changes"}) | {"key": new_key(RUN)}
    run.sequence = lease.run(RUN.statement("sync/add_run"), run=properties, kept=KEPT_RUNS)[0]["sequence"]
    if outbox.is_posted(run):
        outbox.add(lease, run)


def runs(database: Database, name: str, after: datetime | None = None) -> list[Run]:
    """Return the runs that started after a time, newest first. One altered beyond reading is left out."""
    found = []
    for row in database.read(RUN.statement("sync/runs"), hypergraph=name, after=_in_utc(after)):
        stored = with_native_times(row["properties"])
        with suppress(ValueError):
            found.append(Run.model_validate(stored | {"name": name, "changes": []}))
    if started := [run.started_at for run in found if run.change_count]:
        by_run = defaultdict(list)
        for change in changes(database, name, min(started)):
            by_run[change.at].append(change)
        for run in found:
            run.changes = by_run[run.started_at]
    return found


def changes(database: Database, name: str, since: datetime | None = None) -> list[Change]:
    """Return the changes from a time on, newest first. A time with no zone is local time."""
    found = []
    for row in database.read(CHANGE.statement("sync/changes"), hypergraph=name, since=_in_utc(since)):
        stored = with_native_times(row["properties"])
        with suppress(ValueError, TypeError):
            stored["vertices"] = json.loads(stored.get("vertexIds", ""))
            found.append(Change.model_validate(stored))
    return found


def _properties(change: Change) -> Row:
    """Neo4j has no nested or mixed lists, so the ids are stored twice: to be read, and exactly."""
    return change.model_dump() | {
        "key": new_key(CHANGE),
        "vertices": [", ".join(map(str, part)) for part in change.vertices],
        "vertexIds": json.dumps(change.vertices),
    }


def _in_utc(time: datetime | None) -> datetime | None:
    return time and time.astimezone(UTC)
