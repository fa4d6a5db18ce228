"""The Python interface to stored hypergraphs, which the command line, the watcher and HTTP all call."""

import logging
import time
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, nullcontext
from dataclasses import replace as replaced
from functools import partial
from typing import Any, Self

from hyperfuse.errors import BadDataError, ConflictError
from hyperfuse.store.db import catalog, schema
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import retried
from hyperfuse.store.db.model import VERTEX
from hyperfuse.store.db.reports import Attachment, HypergraphInfo, Loaded, Rows, Run, Verdict
from hyperfuse.store.engine import Engine, checked
from hyperfuse.store.load import ingest, purge
from hyperfuse.store.load.attach import attach
from hyperfuse.store.load.recovery import undo_killed_first_load
from hyperfuse.store.snapshot.attributes import read_annotations
from hyperfuse.store.snapshot.memberships import read_hypergraph
from hyperfuse.store.snapshot.stored import read_stored
from hyperfuse.store.sync.prepare import prepare_update, solve_changed
from hyperfuse.store.sync.recompute import Recompute
from hyperfuse.store.sync.verify import verdict
from hyperfuse.store.views.query import run_query
from hyperfuse.store.views.show import show
from hyperfuse_core.errors import InputError
from hyperfuse_core.framing.frame_list import Frames
from hyperfuse_core.framing.layers import DEFAULT_MIN_SIZE, check_min_size, size_advice
from hyperfuse_core.hypergraph import Hypergraph, Id
from hyperfuse_core.interop.convert import as_hypergraph
from hyperfuse_core.limits import check_storable
from hyperfuse_core.proofs.explain import explain
from hyperfuse_core.proofs.proof import Proof

log = logging.getLogger("hyperfuse")


class Store:
    """Hypergraphs and their frames in one database. `hyperfuse.connect` makes one; threads may share it.

    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     _ = store.load("fan", [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")])
    ...     store.query("MATCH (c:FusionClass {hypergraph: 'fan'}) RETURN count(c) AS classes")
    [{'classes': 3}]
    """

    def __init__(self, engine: Engine, closing: ExitStack) -> None:
        self._engine, self._closing = engine, closing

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
        with self._engine.exclusively(name) as lease:
            started = time.perf_counter()
            ingest.ingest(
                lease, hypergraph, "append" if append else "replace" if replace else "create", min_size
            )
            millis = round((time.perf_counter() - started) * 1000)
            run = self._engine.recompute_with_lease(lease) if recompute else None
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
        with self._engine.exclusively(name) as lease:
            if advice := size_advice(attach(lease, attachment, min_size), min_size):
                log.warning(advice)
            return self._engine.recompute_with_lease(lease)

    def add_edges(self, name: str, data: Any, *, recompute: bool = True) -> list[Id]:
        """Append to a hypergraph that must exist, and then recompute. Returns the new hyperedges' ids."""
        check_storable(hypergraph := as_hypergraph(data))
        with self._engine.exclusively(name) as lease:
            catalog.existing(self._engine.database, name)
            ids = ingest.ingest(lease, hypergraph, "append", None)
            if recompute:
                self._engine.recompute_with_lease(lease)
        return list(ids)

    def remove_edges(self, name: str, ids: Iterable[Id], *, recompute: bool = True) -> None:
        """Delete hyperedges, but not their vertices, and then recompute."""
        with self._engine.exclusively(name) as lease:
            ingest.remove_edges(lease, list(ids))
            if recompute:
                self._engine.recompute_with_lease(lease)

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
        solver = (
            replaced(self._engine.solver, executor=partial(nullcontext, executor))
            if executor
            else self._engine.solver
        )
        job = Recompute(self._engine.ready(), name, solver, self._engine.run_listeners, min_size)
        return checked(job.dry_run() if dry_run else job.run(self._engine.patience))

    def verify(self, name: str) -> Verdict:
        """Solve everything from scratch, and compare with all that is stored. Mends nothing."""

        def compare(header: Header) -> Verdict:
            solver = replaced(self._engine.solver, reuse=False)
            return verdict(
                header, prepare_update(self._engine.database, header, header.info.min_size, solver)
            )

        try:
            return self._engine.between_writes(name, compare, finish=False)
        except BadDataError as error:
            return Verdict(name=name, ok=False, difference_count=1, differences=[str(error)])

    def drop(self, name: str, *, frames_only: bool = False, schema: bool = False) -> None:
        """Remove a hypergraph, or only its frames; with `schema`, the last one takes the indexes along."""
        undo_killed_first_load(self._engine.ready(), name, self._engine.patience)
        catalog.existing(self._engine.database, name)
        if schema and (
            others := [each for each in catalog.names(self._engine.database) if frames_only or each != name]
        ):
            raise ConflictError(f"The indexes are still needed by {others[0]!r}, so nothing was dropped.")
        with self._engine.exclusively(name) as lease:
            source = catalog.look_up(self._engine.database, name).source
            retried(partial(purge.drop, lease, source, frames_only))
        if schema:
            self._engine.remove_schema()

    def hypergraphs(self) -> list[HypergraphInfo]:
        """By name, including those that were only ever written in Cypher."""
        schema.check_database(self._engine.database)
        headers = [
            catalog.look_up(self._engine.database, name) for name in catalog.names(self._engine.database)
        ]
        return [header.info for header in headers if header.visible]

    def info(self, name: str) -> HypergraphInfo:
        """One hypergraph's state and totals."""
        return catalog.existing(self._engine.database, name).info

    def runs(self, name: str) -> list[Run]:
        """The recorded recomputes, newest first."""
        return catalog.runs(self._engine.database, catalog.existing(self._engine.database, name).name)

    def show(self, name: str) -> dict[str, Any]:
        """The stored frames, read back from Neo4j in the form of `Frames.to_dict`."""
        return self._engine.between_writes(name, partial(show, self._engine.database), finish=True)

    def read(self, name: str) -> Hypergraph:
        """The hypergraph as it is now, with its attributes."""

        def annotated(header: Header) -> Hypergraph:
            hypergraph = read_hypergraph(self._engine.database, header.source).hypergraph
            return replaced(
                hypergraph, annotations=read_annotations(self._engine.database, header, hypergraph)
            )

        return self._engine.between_writes(name, annotated, finish=False)

    def frames(self, name: str) -> Frames:
        """The frames of the hypergraph as it is now. Stored results that still hold are reused."""

        def framed(header: Header) -> Frames:
            hypergraph = self._engine.with_names(header)
            stored = read_stored(self._engine.database, header.source, VERTEX).tables(
                {VERTEX: hypergraph.vertex_ids}
            )
            return Frames(
                hypergraph,
                solve_changed(hypergraph, stored, header.info.min_size, self._engine.solver).framed,
            )

        return self._engine.between_writes(name, framed, finish=False)

    def explain(self, name: str, x: Id, y: Id, *, edge_size: int | None = None) -> Proof:
        """Prove that two vertices fuse, or that they do not, in the hypergraph as it is now."""
        return explain(
            self._engine.read_named(name), x, y, edge_size=edge_size, min_size=self.info(name).min_size
        )

    def query(self, cypher: str, parameters: Mapping[str, Any] | None = None, *, write: bool = False) -> Rows:
        """Run Cypher, or the library query of that name. Without `write`, Neo4j refuses any change."""
        return run_query(
            self._engine.ready() if write else self._engine.database, cypher, parameters or {}, write
        )


def engine_of(store: Store) -> Engine:
    """Return the internal engine behind a store, for the commands, the watcher and HTTP."""
    return store._engine
