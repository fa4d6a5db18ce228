"""The state behind a `Store`, and what the commands, the watcher and HTTP need beyond its interface."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeVar

from hyperfuse.store.db import catalog, schema
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.lease import Lease, leased_names
from hyperfuse.store.db.model import VERTEX
from hyperfuse.store.db.reports import Run
from hyperfuse.store.load.recovery import exclusively, undo_killed_first_load
from hyperfuse.store.snapshot.attributes import read_records
from hyperfuse.store.snapshot.memberships import read_hypergraph
from hyperfuse.store.sync.prepare import Solver
from hyperfuse.store.sync.recompute import Recompute
from hyperfuse_core.errors import HyperfuseError
from hyperfuse_core.hypergraph import Annotations, Hypergraph, Id

Read = TypeVar("Read")


@dataclass(eq=False)
class Engine:
    """One database and the way its components are solved. It is internal, and may change in any release."""

    database: Database
    solver: Solver
    patience: float = 600  # seconds to wait for another writer
    run_listeners: list[Callable[[Run], None]] = field(default_factory=list)
    _has_schema: bool = False

    def ready(self) -> Database:
        """Return the database, after creating any index or constraint that is missing."""
        if not self._has_schema:
            schema.ensure(self.database)
            self._has_schema = True
        return self.database

    def remove_schema(self) -> None:
        self._has_schema = False
        schema.remove(self.database)

    def exclusively(self, name: str) -> AbstractContextManager[Lease]:
        """Hold a hypergraph's write lease."""
        return exclusively(self.ready(), name, self.patience)

    def recompute_with_lease(self, lease: Lease) -> Run:
        return checked(Recompute(self.database, lease.name, self.solver, self.run_listeners).under(lease))

    def between_writes(self, name: str, read: Callable[[Header], Read], *, finish: bool) -> Read:
        """Read one version. `finish` first completes frames that an interrupted writer left half written."""
        before = catalog.existing(self.ready(), name)
        if not before.pending:
            result, after = retried(partial(read, before)), catalog.existing(self.database, name)
            if after.revision == before.revision and not after.leased:
                return result
        with self.exclusively(name) as lease:
            if finish and catalog.existing(self.database, name).pending:
                self.recompute_with_lease(lease)
            return retried(partial(read, catalog.existing(self.database, name)))

    def read_named(self, name: str) -> Hypergraph:
        """Read a hypergraph with only its vertices' attributes, which is much quicker than `Store.read`."""
        return self.between_writes(name, self.with_names, finish=False)

    def with_names(self, header: Header) -> Hypergraph:
        hypergraph = read_hypergraph(self.database, header.source).hypergraph
        records = read_records(self.database, header.source, VERTEX, hypergraph.vertex_ids)
        return replace(hypergraph, annotations=Annotations(vertices=records))

    def vertex_names(self, name: str, ids: list[Id]) -> dict[Id, str | None]:
        text = catalog.existing(self.database, name).source.kind(VERTEX).statement("read/names")
        return {row["id"]: row["name"] for row in self.database.read(text, hypergraph=name, ids=ids)}

    def names_to_watch(self) -> set[str]:
        self._has_schema = False  # another process may have removed it
        schema.check_database(self.database)
        return {*catalog.names(self.database), *leased_names(self.database)}

    def follow(self, name: str) -> Run:
        """Recompute without waiting, and without writing unless something has changed."""
        undo_killed_first_load(self.database, name, patience=0)
        catalog.existing(self.database, name)
        return Recompute(self.ready(), name, self.solver, self.run_listeners, only_news=True).run(patience=0)


def checked(run: Run) -> Run:
    """Return the run, or raise if it failed for any reason but refused components."""
    if run.state == "failed" and not run.frames_failed:
        raise HyperfuseError(f"Hypergraph {run.name!r} failed, and keeps its last good frames. {run.error}")
    return run
