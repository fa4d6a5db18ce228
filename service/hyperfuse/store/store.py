"""The Python interface to stored hypergraphs, which the command line, the watcher and HTTP all call."""

import logging
import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import AbstractContextManager, ExitStack, nullcontext
from dataclasses import replace as replaced
from functools import partial
from typing import Any, Self, TypeVar

from hyperfuse.errors import BadDataError, ConflictError
from hyperfuse.store import catalog, ingest, purge, schema
from hyperfuse.store.access import exclusively, undo_killed_first_load
from hyperfuse.store.attach import attach
from hyperfuse.store.attributes import read_annotations, read_records
from hyperfuse.store.catalog import Header
from hyperfuse.store.database import Database, retried
from hyperfuse.store.lease import Lease, leased_names
from hyperfuse.store.model import VERTEX
from hyperfuse.store.query import run_query
from hyperfuse.store.read import read_hypergraph
from hyperfuse.store.recompute import Recompute
from hyperfuse.store.results import Attachment, HypergraphInfo, Loaded, Rows, Run, Verdict
from hyperfuse.store.show import show
from hyperfuse.store.stored import read_stored
from hyperfuse.store.update import Solver, prepare_update, solve_changed
from hyperfuse.store.verify import verdict
from hyperfuse_core.convert import as_hypergraph
from hyperfuse_core.errors import HyperfuseError, InputError
from hyperfuse_core.frames import Frames
from hyperfuse_core.hypergraph import Annotations, Hypergraph, Id
from hyperfuse_core.layers import DEFAULT_MIN_SIZE, check_min_size, size_advice
from hyperfuse_core.limits import check_storable
from hyperfuse_core.proofs.explain import explain
from hyperfuse_core.proofs.proof import Proof

Read = TypeVar("Read")

log = logging.getLogger("hyperfuse")


class Store:
    """Hypergraphs and their frames in one database. `hyperfuse.connect` makes one; threads may share it.

    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     _ = store.load("fan", [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")])
    ...     store.query("MATCH (c:FusionClass {hypergraph: 'fan'}) RETURN count(c) AS classes")
    [{'classes': 3}]
    """

    def __init__(self, database: Database, solver: Solver, closing: ExitStack, patience: float = 600) -> None:
        self._database, self._solver, self._closing = database, solver, closing
        self._patience = patience  # seconds to wait for another writer
        self._has_schema = False
        self._run_listeners: list[Callable[[Run], None]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Close what `connect` opened. A driver that was handed to it stays open."""
        self._closing.close()

    def load(
        self,
        name: str,
        data: Any,
        *,
        append: bool = False,
        replace: bool = False,
        min_size: int | None = None,
        recompute: bool = True,
    ) -> Loaded:
        """Store anything that `hyperfuse.frames` takes, all or nothing, and then recompute."""
        if append and replace:
            raise InputError("Choose one of --append and --replace.")
        check_min_size(min_size)
        hypergraph = as_hypergraph(data)
        check_storable(hypergraph)
        with self._exclusively(name) as lease:
            started = time.perf_counter()
            ingest.ingest(
                lease, hypergraph, "append" if append else "replace" if replace else "create", min_size
            )
            millis = round((time.perf_counter() - started) * 1000)
            run = self._recompute_under(lease) if recompute else None
        counts = {"vertex_count": hypergraph.vertex_count, "edge_count": hypergraph.edge_count}
        return Loaded(name=name, load_millis=millis, run=run, **counts)

    def attach(
        self,
        name: str,
        *,
        vertex_label: str,
        relationship: str,
        edge_label: str,
        vertex_key: str,
        edge_key: str,
        min_size: int = DEFAULT_MIN_SIZE,
    ) -> Run:
        """Treat part of an existing graph as a hypergraph, in place, and recompute."""
        check_min_size(min_size)
        attachment = Attachment(
            vertex_label=vertex_label,
            relationship=relationship,
            edge_label=edge_label,
            vertex_key=vertex_key,
            edge_key=edge_key,
        )
        with self._exclusively(name) as lease:
            if advice := size_advice(attach(lease, attachment, min_size), min_size):
                log.warning(advice)
            return self._recompute_under(lease)

    def add_edges(self, name: str, data: Any, *, recompute: bool = True) -> list[Id]:
        """Append to a hypergraph that must exist, and then recompute. Returns the new hyperedges' ids."""
        check_storable(hypergraph := as_hypergraph(data))
        with self._exclusively(name) as lease:
            catalog.existing(self._database, name)
            ids = ingest.ingest(lease, hypergraph, "append", None)
            if recompute:
                self._recompute_under(lease)
        return list(ids)

    def remove_edges(self, name: str, ids: Iterable[Id], *, recompute: bool = True) -> None:
        """Delete hyperedges, but not their vertices, and then recompute."""
        with self._exclusively(name) as lease:
            ingest.remove_edges(lease, list(ids))
            if recompute:
                self._recompute_under(lease)

    def recompute(
        self,
        name: str,
        *,
        dry_run: bool = False,
        min_size: int | None = None,
        executor: Executor | None = None,
    ) -> Run:
        """Solve the components that changed, and write the difference. A new `min_size` is remembered."""
        check_min_size(min_size)
        solver = replaced(self._solver, executor=partial(nullcontext, executor)) if executor else self._solver
        job = Recompute(self._ready(), name, solver, self._run_listeners, min_size)
        return _checked(job.dry_run() if dry_run else job.run(self._patience))

    def verify(self, name: str) -> Verdict:
        """Solve everything from scratch, and compare with all that is stored. Mends nothing."""

        def compare(header: Header) -> Verdict:
            solver = replaced(self._solver, reuse=False)
            return verdict(header, prepare_update(self._database, header, header.info.min_size, solver))

        try:
            return self._between_writes(name, compare, finish=False)
        except BadDataError as error:
            return Verdict(name=name, ok=False, difference_count=1, differences=[str(error)])

    def drop(self, name: str, *, frames_only: bool = False, schema: bool = False) -> None:
        """Remove a hypergraph, or only its frames; with `schema`, the last one takes the indexes along."""
        undo_killed_first_load(self._ready(), name, self._patience)
        catalog.existing(self._database, name)
        if schema and (
            others := [each for each in catalog.names(self._database) if frames_only or each != name]
        ):
            raise ConflictError(f"The indexes are still needed by {others[0]!r}, so nothing was dropped.")
        with self._exclusively(name) as lease:
            source = catalog.look_up(self._database, name).source
            retried(partial(purge.drop, lease, source, frames_only))
        if schema:
            self._remove_schema()

    def hypergraphs(self) -> list[HypergraphInfo]:
        """By name, including those that were only ever written in Cypher."""
        schema.check_database(self._database)
        headers = [catalog.look_up(self._database, name) for name in catalog.names(self._database)]
        return [header.info for header in headers if header.visible]

    def info(self, name: str) -> HypergraphInfo:
        """One hypergraph's state and totals."""
        return catalog.existing(self._database, name).info

    def runs(self, name: str) -> list[Run]:
        """The recorded recomputes, newest first."""
        return catalog.runs(self._database, catalog.existing(self._database, name).name)

    def show(self, name: str) -> dict[str, Any]:
        """The stored frames, read back from Neo4j in the form of `Frames.to_dict`."""
        return self._between_writes(name, partial(show, self._database), finish=True)

    def read(self, name: str) -> Hypergraph:
        """The hypergraph as it is now, with its attributes."""

        def annotated(header: Header) -> Hypergraph:
            hypergraph = read_hypergraph(self._database, header.source).hypergraph
            return replaced(hypergraph, annotations=read_annotations(self._database, header, hypergraph))

        return self._between_writes(name, annotated, finish=False)

    def frames(self, name: str) -> Frames:
        """The frames of the hypergraph as it is now. Stored results that still hold are reused."""

        def framed(header: Header) -> Frames:
            hypergraph = self._with_names(header)
            stored = read_stored(self._database, header.source, VERTEX).tables(
                {VERTEX: hypergraph.vertex_ids}
            )
            return Frames(
                hypergraph, solve_changed(hypergraph, stored, header.info.min_size, self._solver).framed
            )

        return self._between_writes(name, framed, finish=False)

    def explain(self, name: str, x: Id, y: Id, *, edge_size: int | None = None) -> Proof:
        """Prove that two vertices fuse, or that they do not, in the hypergraph as it is now."""
        return explain(self._read_named(name), x, y, edge_size=edge_size, min_size=self.info(name).min_size)

    def query(self, cypher: str, parameters: Mapping[str, Any] | None = None, *, write: bool = False) -> Rows:
        """Run Cypher, or the library query of that name. Without `write`, Neo4j refuses any change."""
        return run_query(self._ready() if write else self._database, cypher, parameters or {}, write)

    def _read_named(self, name: str) -> Hypergraph:
        """With only its vertices' attributes, which is much quicker than `read`."""
        return self._between_writes(name, self._with_names, finish=False)

    def _vertex_names(self, name: str, ids: list[Id]) -> dict[Id, str | None]:
        text = catalog.existing(self._database, name).source.kind(VERTEX).statement("read/names")
        return {row["id"]: row["name"] for row in self._database.read(text, hypergraph=name, ids=ids)}

    def _names_to_watch(self) -> set[str]:
        self._has_schema = False  # another process may have removed it
        schema.check_database(self._database)
        return {*catalog.names(self._database), *leased_names(self._database)}

    def _follow(self, name: str) -> Run:
        """Recompute without waiting, and without writing unless something has changed."""
        undo_killed_first_load(self._database, name, patience=0)
        catalog.existing(self._database, name)
        return Recompute(self._ready(), name, self._solver, self._run_listeners, only_news=True).run(
            patience=0
        )

    def _ready(self) -> Database:
        if not self._has_schema:
            schema.ensure(self._database)
            self._has_schema = True
        return self._database

    def _remove_schema(self) -> None:
        self._has_schema = False
        schema.remove(self._database)

    def _exclusively(self, name: str) -> AbstractContextManager[Lease]:
        return exclusively(self._ready(), name, self._patience)

    def _recompute_under(self, lease: Lease) -> Run:
        return _checked(Recompute(self._database, lease.name, self._solver, self._run_listeners).under(lease))

    def _between_writes(self, name: str, read: Callable[[Header], Read], *, finish: bool) -> Read:
        """Read one version. `finish` first completes frames that an interrupted writer left half written."""
        before = catalog.existing(self._ready(), name)
        if not before.pending:
            result, after = retried(partial(read, before)), catalog.existing(self._database, name)
            if after.revision == before.revision and not after.leased:
                return result
        with self._exclusively(name) as lease:
            if finish and catalog.existing(self._database, name).pending:
                self._recompute_under(lease)
            return retried(partial(read, catalog.existing(self._database, name)))

    def _with_names(self, header: Header) -> Hypergraph:
        hypergraph = read_hypergraph(self._database, header.source).hypergraph
        records = read_records(self._database, header.source, VERTEX, hypergraph.vertex_ids)
        return replaced(hypergraph, annotations=Annotations(vertices=records))


def _checked(run: Run) -> Run:
    """Refused components are part of a result. Any other failure is raised."""
    if run.state == "failed" and not run.frames_failed:
        raise HyperfuseError(f"Hypergraph {run.name!r} failed, and keeps its last good frames. {run.error}")
    return run
