"""What has happened to stored hypergraphs: changes with their vertices' names, and runs as they finish."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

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


class KeptRuns(NamedTuple):
    times: tuple[datetime, ...]  # when each began, in the order of recording
    truncated: bool  # earlier runs are no longer kept


def kept_runs(database: Database, hypergraphs: Sequence[str]) -> dict[str, KeptRuns]:
    rows = database.read(statement("store/sync/kept_runs"), names=hypergraphs)
    return {
        row["name"]: KeptRuns(tuple(at.to_native() for at in row["times"]), row["truncated"]) for row in rows
    }


def runs_started_at(database: Database, name: str, times: Sequence[datetime]) -> list[NamedRun]:
    """Return those of these runs that are still kept, in the given order."""
    just_before = min(times) - timedelta(microseconds=1)
    recent = {run.started_at: run for run in history.runs(database, name, just_before)}
    return [named_run(database, recent[at]) for at in times if at in recent]


def named_run(database: Database, run: Run) -> NamedRun:
    return NamedRun.model_validate(vars(run) | {"changes": with_names(database, run.name, run.changes)})


def _vertices(change: Change) -> list[Id]:
    return [id_ for part in change.vertices for id_ in part]
