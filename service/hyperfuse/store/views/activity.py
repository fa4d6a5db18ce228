"""What has happened to stored hypergraphs: changes with their vertices' names, and runs as they finish."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta

from pydantic import Field

from hyperfuse.errors import BadDataError, NotFoundError
from hyperfuse.store.db import catalog
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.reports import Change, Run
from hyperfuse.store.sync import history
from hyperfuse.store.views.browse.items import NamedNode
from hyperfuse.store.views.browse.reader import Reader
from hyperfuse.store.views.browse.vertices import names
from hyperfuse_core.ids import Id
from hyperfuse_cypher import statement


class NamedChange(Change):
    """A merge or a split of classes, or vertices that joined or left one."""

    names: list[NamedNode] = Field(description="Those of its `vertices` that have a name now.")


class NamedRun(Run):
    changes: list[NamedChange]  # type: ignore[assignment]


def with_names(database: Database, name: str, changes: Sequence[Change]) -> list[NamedChange]:
    """Return the changes with the present names of their vertices."""
    named: dict[Id, NamedNode] = {}
    if changes:
        with suppress(NotFoundError, BadDataError):  # dropped or altered since
            reader = Reader(database, catalog.existing(database, name).source)
            named = {each.id: each for each in names(reader, [id_ for c in changes for id_ in _vertices(c)])}
    return [
        NamedChange(**vars(change), names=[named[id_] for id_ in _vertices(change) if id_ in named])
        for change in changes
    ]


class NewRuns:
    """Finds the runs that any process has recorded since the last call.

    Runs are told apart by when they began. One that began earlier may finish later, so all are remembered.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._seen: dict[str, set[datetime]] | None = None

    def __call__(self, hypergraphs: Sequence[str]) -> list[NamedRun]:
        """Return the new runs of these hypergraphs, oldest first. The first call returns none."""
        rows = self._database.read(statement("store/browse/run_times"), names=hypergraphs)
        times = {row["name"]: {time.to_native() for time in row["times"]} for row in rows}
        seen, runs = times if self._seen is None else self._seen, []
        for name, recorded in times.items():
            if new := recorded - seen.get(name, set()):
                recent = history.runs(self._database, name, after=min(new) - timedelta(microseconds=1))
                runs += [self._named(run) for run in recent if run.started_at in new]
        self._seen = times
        return sorted(runs, key=lambda run: run.started_at)

    def _named(self, run: Run) -> NamedRun:
        changes = with_names(self._database, run.name, run.changes)
        return NamedRun.model_validate(vars(run) | {"changes": changes})


def _vertices(change: Change) -> list[Id]:
    return [id_ for part in change.vertices for id_ in part]
