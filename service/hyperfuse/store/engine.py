"""The state behind a `Store`, and the work that the commands and HTTP share with it.

They change data only through the `Store` or its `Engine`, and read through those or `views`.
"""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

from hyperfuse.errors import BadDataError, BusyError, ConflictError
from hyperfuse.store.db import catalog, schema
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database, retried
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.db.model import HYPEREDGE, VERTEX
from hyperfuse.store.db.reports import Loaded, Run, Verdict
from hyperfuse.store.load import follow
from hyperfuse.store.load.apply import Plan, applied
from hyperfuse.store.load.difference import Difference
from hyperfuse.store.load.drop import drop
from hyperfuse.store.load.ingest import Mode, plan_load
from hyperfuse.store.load.recovery import exclusively, undo_killed_first_load
from hyperfuse.store.load.source_query import SourceQuery
from hyperfuse.store.snapshot.attributes import read_annotations, read_records
from hyperfuse.store.snapshot.memberships import read_hypergraph
from hyperfuse.store.snapshot.steady import read_one_version
from hyperfuse.store.snapshot.stored import read_stored, read_values
from hyperfuse.store.sync.check import Check, Depth
from hyperfuse.store.sync.reconcile import Reconciler
from hyperfuse.store.sync.solver import Solver, solve_changed
from hyperfuse.store.sync.verify import verify
from hyperfuse.store.views.browse import vertices
from hyperfuse.store.views.browse.reader import Reader
from hyperfuse.store.views.show import stored_frames
from hyperfuse.store.waiting import await_service
from hyperfuse_core.errors import HyperfuseError, InputError, brief
from hyperfuse_core.framing.frame_list import Frames
from hyperfuse_core.framing.options import Sizes, checked_framing
from hyperfuse_core.hypergraph import Annotations, Hypergraph
from hyperfuse_core.ids import Id
from hyperfuse_core.limits import check_storable
from hyperfuse_core.messages import Message, option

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
        """Return the database, after checking its version and creating any index that is missing."""
        if not self._has_schema:
            schema.check_database(self.database)
            schema.ensure(self.database)
            self._has_schema = True
        return self.database

    def forget_schema(self) -> None:
        """Make `ready` look again, since another process may have removed the indexes."""
        self._has_schema = False

    def remove_schema(self) -> None:
        self.forget_schema()
        schema.remove(self.database)

    def exclusively(self, name: str, *, dropping: bool = False) -> AbstractContextManager[Lease]:
        """Hold a hypergraph's write lease."""
        catalog.check_name(name)
        return exclusively(self.ready(), name, self.patience, dropping=dropping)

    def reconciler(self, name: str, solver: Solver | None = None) -> Reconciler:
        return Reconciler(self.database, name, solver or self.solver, self.run_listeners)

    def load(
        self,
        name: str,
        data: Hypergraph,
        mode: Mode,
        settings: Mapping[str, Any],
        *,
        following: SourceQuery | None = None,
        recompute: bool = True,
    ) -> tuple[Loaded, list[str]]:
        """Store a hypergraph, perhaps the rows of a query to follow. Also returns notes for the user."""
        check_storable(data)
        started, run = time.perf_counter(), None
        facts = {**settings, **(following.as_facts() if following else {})}
        plan = partial(plan_load, self.database, data, mode, facts)
        repeatable, known = mode in ("replace", "upsert"), data if mode in ("create", "replace") else None
        with applied(self.ready(), name, plan, self.patience, may_be_empty=repeatable) as (difference, lease):
            millis, notes = round((time.perf_counter() - started) * 1000), difference.notes
            if recompute:  # with no lease the data was stored already, so the run too writes only if it must
                check = None if lease else Check(Depth.EVERYTHING)
                run = self.reconciler(name).reconcile(check, lease=lease, known=known, patience=self.patience)
                raise_if_failed(run)
            if following and lease and follow.stop_if_feeding_itself(lease, following, data):
                notes.append(Message(follow.FEEDS_ITSELF))
        if settings.get("nameProperty"):
            notes += self.name_property_notes(name)
        loaded = Loaded(
            name=name,
            vertex_count=data.vertex_count,
            edge_count=data.edge_count,
            changed=difference.changed_vertices + difference.changed_edges,
            changed_vertices=difference.changed_vertices,
            changed_edges=difference.changed_edges,
            load_millis=millis,
            run=run,
        )
        return loaded, notes

    def read_query(
        self, name: str, query: SourceQuery, mode: Mode, settings: Mapping[str, Any], following: bool
    ) -> Hypergraph:
        """Run a query whose rows `load` is to store."""
        if following and mode in ("append", "upsert"):
            raise InputError(
                f"A followed query is all of a hypergraph, so {option('follow', True)} cannot go with"
                f" {option(mode, True)}."
            )
        header = catalog.look_up(self.database, name)
        name_property = settings.get("nameProperty", header.info.name_property)
        if following:
            return follow.read_followed(self.database, name, query, name_property)
        return query.read(self.database, name_property)

    def edit(self, name: str, plan: Plan, recompute: bool) -> Difference:
        """Add or remove hyperedges. A running service is left to recompute, so that it keeps its memory."""
        with applied(self.ready(), name, plan, self.patience) as (difference, _):
            pass
        if recompute and not (
            await_service(self.database, name)
            and catalog.existing(self.database, name).info.state != "failed"
        ):
            self.recompute(name, self.solver)
        return difference

    def recompute(
        self, name: str, solver: Solver, min_size: int | None = None, sizes: Sizes | None = None
    ) -> Run:
        """Bring the frames up to date, after running the query that the hypergraph follows, if any."""
        reconcile = partial(self.reconciler(name, solver).reconcile, min_size=min_size, sizes=sizes)
        if catalog.existing(self.ready(), name).query:
            follower = follow.QueryFollower(self.database, name)
            with follower.refreshed(self.patience, thorough=True) as (difference, lease):
                if lease and difference.size:
                    return raise_if_failed(reconcile(lease=lease, known=difference.hypergraph))
        return raise_if_failed(reconcile(patience=self.patience))

    def drop(self, name: str, frames_only: bool, with_schema: bool) -> None:
        """Remove a hypergraph or only its frames, and then the indexes if asked."""
        undo_killed_first_load(self.database, name, self.patience)
        catalog.existing(self.database, name)
        if with_schema and (
            others := [each for each in catalog.names(self.database) if frames_only or each != name]
        ):
            raise ConflictError(f"The indexes are still needed by {others[0]!r}, so nothing was dropped.")
        with self.exclusively(name, dropping=not frames_only) as lease:

            def attempt() -> None:
                lease.roll_back()
                drop(lease, catalog.look_up(self.database, name).attached, frames_only)
                lease.commit()

            retried(attempt)
        if with_schema:
            self.remove_schema()

    def read_one_version(self, name: str, read: Callable[[Header], Read], *, frames: bool = False) -> Read:
        """Read without writing, and again if hyperfuse changed the data, or the `frames`, meanwhile."""
        return read_one_version(self.database, name, read, self.patience, frames=frames)

    def read_annotated(self, name: str) -> Hypergraph:
        """Read a hypergraph with all its attributes."""

        def read(header: Header) -> Hypergraph:
            hypergraph = read_hypergraph(self.database, header.source).hypergraph
            return replace(hypergraph, annotations=read_annotations(self.database, header, hypergraph))

        return self.read_one_version(name, read)

    def read_named(self, name: str) -> Hypergraph:
        """Read a hypergraph with only the attributes that name things, which is quicker than reading all."""

        def read(header: Header) -> Hypergraph:
            hypergraph = self._with_names(header)
            if not header.attached:  # an attached hyperedge's id may be just an element id
                return hypergraph
            edges = read_records(self.database, header.source, HYPEREDGE, hypergraph.edge_ids)
            return replace(hypergraph, annotations=replace(hypergraph.annotations, edges=edges))

        return self.read_one_version(name, read)

    def frames(self, name: str) -> Frames:
        """Frame a hypergraph as it is now, reusing the stored results that still hold."""

        def framed(header: Header) -> Frames:
            hypergraph, info = self._with_names(header), header.info
            stored = read_stored(self.database, header.source, VERTEX).tables({VERTEX: hypergraph.vertex_ids})
            solved = solve_changed(hypergraph, stored, info.min_size, info.sizes, self.solver)
            return Frames(hypergraph, solved.framed, info.sizes)

        return self.read_one_version(name, framed)

    def show(self, name: str) -> dict[str, Any]:
        """Return the stored frames. If they are only half written, compute them instead."""

        def stored(header: Header) -> dict[str, Any] | None:
            return None if header.pending else stored_frames(self.database, header)

        with suppress(BusyError):
            if found := read_one_version(self.database, name, stored, patience=0, frames=True):
                return found
        return self.frames(name).to_dict()

    def verify(self, name: str) -> Verdict:
        """Solve everything afresh, and compare it with what is stored."""
        compare = partial(verify, self.database, solver=self.solver)
        try:
            return self.read_one_version(name, compare, frames=True)
        except BadDataError as error:
            return Verdict(name=name, ok=False, difference_count=1, differences=[str(error)])

    def name_property_notes(self, name: str) -> list[str]:
        """Return a note if no vertex has the property that the hypergraph takes its names from."""
        source = catalog.existing(self.database, name).source
        if not source.name_property:
            return []
        values = read_values(self.database, source, VERTEX, source.name_property)["values"]
        if any(value is not None for [value] in values):
            return []
        return [
            Message(
                f"No vertex of {name!r} has the property {brief(source.name_property)}, so none has a"
                f" name. Give another {option('name_property')}, or an empty one for the default."
            )
        ]

    def vertex_names(self, name: str, ids: list[Id]) -> dict[Id, str | None]:
        """Return, by id, the names of those of these vertices that have one."""
        reader = Reader(self.database, catalog.existing(self.database, name).source)
        return {each.id: each.name for each in vertices.names(reader, ids)}

    def _with_names(self, header: Header) -> Hypergraph:
        source = header.source
        hypergraph = read_hypergraph(self.database, source).hypergraph
        records = read_records(self.database, source, VERTEX, hypergraph.vertex_ids)
        return replace(
            hypergraph, annotations=Annotations(vertices=records, name_property=source.name_property)
        )


def load_mode(append: bool, upsert: bool, replace: bool) -> Mode:
    """Return the mode that a load's switches choose."""
    switches: Sequence[tuple[Mode, bool]] = ("append", append), ("upsert", upsert), ("replace", replace)
    chosen = [mode for mode, given in switches if given]
    if chosen[1:]:
        raise InputError(f"Choose one of {option(chosen[0])} and {option(chosen[1])}.")
    return chosen[0] if chosen else "create"


def settings_to_record(
    min_size: int | None, sizes: Sizes | None, name_property: str | None
) -> dict[str, Any]:
    """Check the settings that a hypergraph remembers, and return the given ones as properties of its node."""
    least, _ = checked_framing(min_size, sizes)
    if not isinstance(name_property, str | None):
        raise InputError(f"{option('name_property')} must be a property's name, not {brief(name_property)}.")
    given = {"minSize": min_size and least, "sizes": sizes, "nameProperty": name_property}
    return {name: value or None for name, value in given.items() if value is not None}


def raise_if_failed(run: Run) -> Run:
    """Return the run, or raise if it failed for any reason but refused components."""
    if run.state == "failed" and not run.frames_failed:
        raise HyperfuseError(f"Hypergraph {run.name!r} failed, and keeps its last good frames. {run.error}")
    return run
