"""The Python interface to stored hypergraphs, which the command line, the watcher and HTTP all call."""

import logging
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, nullcontext
from dataclasses import replace as replaced
from datetime import datetime
from functools import partial
from typing import Any, Self

from hyperfuse.store import waiting
from hyperfuse.store.db import catalog
from hyperfuse.store.db.reports import (
    Change,
    Direction,
    HypergraphInfo,
    JournalStatus,
    Loaded,
    Rows,
    Run,
    Verdict,
)
from hyperfuse.store.db.services import with_following
from hyperfuse.store.engine import Engine, load_mode, raise_if_failed, settings_to_record
from hyperfuse.store.journal import setup as journal
from hyperfuse.store.load.attach import attach, attachment_from
from hyperfuse.store.load.ingest import plan_addition, plan_removal
from hyperfuse.store.load.source_query import SourceQuery
from hyperfuse.store.snapshot.steady import settled
from hyperfuse.store.sync import history
from hyperfuse.store.views.classes import ClassMembers, list_classes
from hyperfuse.store.views.query import run_query
from hyperfuse_core.errors import InputError, brief
from hyperfuse_core.framing.frame_list import Frames
from hyperfuse_core.framing.options import DEFAULT_MIN_SIZE, DEFAULT_SIZES, Sizes, size_advice
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.ids import Id, id_list
from hyperfuse_core.limits import check_storable
from hyperfuse_core.messages import option
from hyperfuse_core.proofs.proof import Proof

log = logging.getLogger("hyperfuse")


class Store:
    """Hypergraphs and their frames in one database. `hyperfuse.connect` makes one; threads may share it.

    Any method may raise `DatabaseError`. Its subclasses `UnavailableError` and `BusyError` are passing
    faults, after which the call can be repeated. Notes go to the logger `hyperfuse`, as warnings.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     _ = store.load("fan", hyperfuse.fan(3))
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
        """Close what `connect` opened, as leaving a `with` block does. A driver that you gave it stays open.

        Examples
        --------
        >>> import hyperfuse
        >>> store = hyperfuse.connect()
        >>> store.close()
        """
        self._closing.close()

    def load(
        self,
        name: str,
        data: Any,
        *,
        append: bool = False,
        replace: bool = False,
        upsert: bool = False,
        min_size: int | None = None,
        sizes: Sizes | None = None,
        name_property: str | None = None,
        recompute: bool = True,
    ) -> Loaded:
        """Store a hypergraph, all or nothing, and then compute its frames.

        Parameters
        ----------
        name : what to call it, in 1 to 200 printable characters.
        data : anything that `hyperfuse.frames` takes.
        append : add to the hypergraph of that name, if there is one. Known vertices gain the new attributes.
        replace : replace the data of that hypergraph, if there is one. Only the difference is written.
        upsert : append, with each hyperedge in place of one that has its id. A repeat writes nothing.
        min_size : the least edge size to frame. It is remembered, and is 3 at first.
        sizes : whether to frame edge sizes `"apart"` or `"together"`. It is remembered; apart at first.
        name_property : the attribute to show beside a vertex's id. It is remembered; `""` forgets it.
        recompute : whether to bring the frames up to date before returning.

        Returns
        -------
        The counts of what was loaded and of what that changed, and the recompute that followed.

        Raises
        ------
        InputError : the data or an option is at fault.
        ConflictError : the name or a hyperedge's id is taken, or the hypergraph is attached or followed.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     loaded = store.load("trips", [("tea", "milk", "jam"), ("tea", "milk", "honey")])
        >>> loaded.vertex_count, loaded.run.state
        (4, 'current')
        """
        mode, settings = (
            load_mode(append, upsert, replace),
            settings_to_record(min_size, sizes, name_property),
        )
        loaded, notes = self._engine.load(name, _as_hypergraph(data), mode, settings, recompute=recompute)
        _log(notes)
        return loaded

    def load_query(
        self,
        name: str,
        cypher: str,
        parameters: Mapping[str, Any] | None = None,
        *,
        follow: bool = False,
        query_timeout: float | None = None,
        append: bool = False,
        replace: bool = False,
        upsert: bool = False,
        min_size: int | None = None,
        sizes: Sizes | None = None,
        name_property: str | None = None,
        recompute: bool = True,
        **reading: Any,
    ) -> Loaded:
        """Store the rows of a Cypher query, as `load` stores a table's. None of your nodes is touched.

        Parameters
        ----------
        name : what to call the hypergraph.
        cypher : a query that only reads. A node that it returns is a vertex, with its element id as the id.
        parameters : the values of its `$parameters`.
        follow : remember the query, so that `recompute`, `wait` and a service run it again.
        query_timeout : the seconds that it may take. By default the server's limit, or else 300.
        append, replace, upsert, min_size, sizes, name_property, recompute : as for `load`.
        reading : the table options of `hyperfuse.read`. One column of lists needs none, nor do two columns
            named `hyperedge` and `vertex`.

        Returns
        -------
        The counts of what was loaded and of what that changed, and the recompute that followed.

        Raises
        ------
        InputError : the query is at fault, could do more than read, or returns what is no table of ids.
        ConflictError : as for `load`.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     query = "UNWIND range(1, $n) AS n RETURN [n, n + 1, n + 2]"
        ...     store.load_query("steps", query, {"n": 4}).changed
        Changed(added=10, removed=0, altered=0)
        """
        mode, settings = (
            load_mode(append, upsert, replace),
            settings_to_record(min_size, sizes, name_property),
        )
        engine, query = self._engine, SourceQuery(cypher, parameters or {}, reading, query_timeout)
        rows = engine.read_query(name, query, mode, settings, follow)
        _log(rows.reading.assumptions if rows.reading else ())
        following = query if follow else None
        loaded, notes = engine.load(name, rows, mode, settings, following=following, recompute=recompute)
        _log(notes)
        return loaded

    def attach(
        self,
        name: str,
        *,
        vertex_label: str | Iterable[str],
        relationship: str | Iterable[str],
        edge_label: str | Iterable[str],
        vertex_key: str | None = None,
        edge_key: str | None = None,
        direction: Direction | None = None,
        distinct: bool = False,
        name_property: str | None = None,
        min_size: int = DEFAULT_MIN_SIZE,
        sizes: Sizes | None = DEFAULT_SIZES,
    ) -> Run:
        """Treat part of your own graph as a hypergraph, in place, and compute its frames.

        Your nodes gain relationships to the derived ones, and are otherwise left as they are.

        Parameters
        ----------
        name : what to call the hypergraph.
        vertex_label : the label of the nodes that are vertices, or a list of labels.
        relationship : the type of the relationships that are memberships, or a list of types.
        edge_label : the label of the nodes that are hyperedges, or a list of labels.
        vertex_key, edge_key : the property that gives each node its id. With none, its element id does.
        direction : `"vertex-to-edge"`, `"edge-to-vertex"` or `"either"`. Either is the default, but one must
            be given where a node is both a vertex and a hyperedge.
        distinct : whether parallel relationships are one membership. Otherwise they add up.
        name_property : the property to show beside a vertex's id.
        min_size : the least edge size to frame.
        sizes : whether to frame edge sizes `"apart"` or `"together"`.

        Returns
        -------
        The first recompute.

        Raises
        ------
        InputError : a name matches nothing, a key is missing or repeated, or a direction is needed.
        ConflictError : the name is taken.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.query(
        ...         "CREATE (d:Dish), (:Food)-[:IN]->(d), (:Food)-[:IN]->(d), (:Food)-[:IN]->(d)",
        ...         write=True,
        ...     )
        ...     run = store.attach("dishes", vertex_label="Food", relationship="IN", edge_label="Dish")
        ...     store.drop("dishes")
        >>> run.state
        'current'
        """
        settings = settings_to_record(min_size, sizes, name_property)
        names = {"vertex_label": vertex_label, "relationship": relationship, "edge_label": edge_label}
        attachment = attachment_from(direction, distinct, **names, vertex_key=vertex_key, edge_key=edge_key)
        with self._engine.exclusively(name) as lease:
            if advice := size_advice(attach(lease, attachment, direction is not None, settings), min_size):
                log.warning(advice)
            run = raise_if_failed(self._engine.reconciler(name).reconcile(lease=lease))
        _log(self._engine.name_property_notes(name))
        return run

    def add_edges(self, name: str, data: Any, *, recompute: bool = True) -> list[Id]:
        """Append hyperedges to a stored hypergraph.

        Parameters
        ----------
        name : the hypergraph.
        data : anything that `hyperfuse.frames` takes. Hyperedges with no ids are numbered after the largest.
        recompute : whether to return only once the frames are up to date.

        Returns
        -------
        The new hyperedges' ids.

        Raises
        ------
        NotFoundError : there is no such hypergraph.
        ConflictError : an id is taken, or the hypergraph is attached or follows a query.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("trips", [("tea", "milk", "jam")])
        ...     store.add_edges("trips", [("tea", "milk", "honey")])
        [1]
        """
        check_storable(hypergraph := _as_hypergraph(data))
        plan = partial(plan_addition, self._engine.database, hypergraph)
        return list(self._engine.edit(name, plan, recompute).hypergraph.edge_ids)

    def remove_edges(self, name: str, ids: Iterable[Id], *, recompute: bool = True) -> None:
        """Delete hyperedges from a stored hypergraph. Their vertices stay.

        Parameters
        ----------
        name : the hypergraph.
        ids : a list of the hyperedges' ids. `"17"` finds the id 17, unless there is an id `"17"`.
        recompute : whether to return only once the frames are up to date.

        Raises
        ------
        InputError : `ids` is no list.
        NotFoundError : there is no such hypergraph, or it lacks one of the hyperedges. Nothing is deleted.
        ConflictError : the hypergraph is attached, or follows a query.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("trips", {"mon": ["tea", "milk", "jam"], "tue": ["tea"]})
        ...     store.remove_edges("trips", ["tue"])
        ...     store.info("trips").edge_count
        1
        """
        plan = partial(plan_removal, self._engine.database, id_list(ids, "The hyperedges to remove"))
        self._engine.edit(name, plan, recompute)

    def recompute(
        self,
        name: str,
        *,
        dry_run: bool = False,
        min_size: int | None = None,
        sizes: Sizes | None = None,
        name_property: str | None = None,
        from_scratch: bool = False,
        executor: Executor | None = None,
    ) -> Run:
        """Solve the components that have changed, and write the difference.

        A followed query is run again first, unless this is a dry run.

        Parameters
        ----------
        name : the hypergraph.
        dry_run : count the writes, but make none and remember no setting.
        min_size, sizes, name_property : new settings, as for `load`. They are remembered.
        from_scratch : trust no stored result, and solve every component again.
        executor : where to solve components, such as a `ProcessPoolExecutor`.

        Returns
        -------
        The run, with its counts and the changes to classes.

        Raises
        ------
        NotFoundError : there is no such hypergraph.
        HyperfuseError : its data is no hypergraph, or its query failed. It is marked `failed`, and keeps its
            last good frames.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("fan", hyperfuse.fan(3))
        ...     run = store.recompute("fan", from_scratch=True)
        >>> run.frames_computed, run.writes
        (1, 0)
        """
        engine, settings = self._engine, settings_to_record(min_size, sizes, name_property)
        catalog.existing(engine.database, name)
        solver, min_size = replaced(engine.solver, reuse=not from_scratch), settings.get("minSize")
        if executor:
            solver = replaced(solver, executor=partial(nullcontext, executor))
        if dry_run:
            reconciler = engine.reconciler(name, solver)
            return raise_if_failed(reconciler.reconcile(min_size=min_size, sizes=sizes, dry_run=True))
        if name_property is not None:
            with engine.exclusively(name) as lease:
                catalog.record(lease, nameProperty=settings["nameProperty"])
        run = engine.recompute(name, solver, min_size, sizes)
        _log(engine.name_property_notes(name) if name_property else ())
        return run

    def wait(self, name: str | None = None, *, timeout: float = 600) -> None:
        """Return once the frames hold every edit that was committed before the call.

        A service that follows the journal does the work. With none, or for a followed query, this recomputes.

        Parameters
        ----------
        name : by default, every hypergraph.
        timeout : the most seconds to wait.

        Raises
        ------
        BusyError : the time is up.
        HyperfuseError : the run failed, and the last good frames are kept.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("one", [("a", "b", "c")], replace=True)
        ...     _ = store.add_edges("one", [("a", "b", "d")], recompute=False)
        ...     store.wait("one")
        ...     store.info("one").edge_count
        2
        """
        waiting.wait(self._engine.database, name, timeout, self.recompute)

    def verify(self, name: str) -> Verdict:
        """Solve everything from scratch, and compare it with all that is stored. Nothing is written.

        Parameters
        ----------
        name : the hypergraph.

        Returns
        -------
        Whether they agree, and the first few differences in words.

        Raises
        ------
        NotFoundError : there is no such hypergraph.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("fan", hyperfuse.fan(3))
        ...     store.verify("fan").ok
        True
        """
        return self._engine.verify(name)

    def drop(self, name: str, *, frames_only: bool = False, schema: bool = False) -> None:
        """Remove a hypergraph with its frames and history. An attached graph is left as it was.

        Parameters
        ----------
        name : the hypergraph.
        frames_only : remove only the frames, and keep the vertices, hyperedges and history.
        schema : also remove hyperfuse's indexes and constraints, which only the last hypergraph may do.

        Raises
        ------
        NotFoundError : there is no such hypergraph.
        ConflictError : another hypergraph still needs the indexes.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("brief", hyperfuse.fan(3))
        ...     store.drop("brief")
        ...     "brief" in [info.name for info in store.hypergraphs()]
        False
        """
        self._engine.drop(name, frames_only, schema)

    def hypergraphs(self) -> list[HypergraphInfo]:
        """List the hypergraphs, including those that were only ever written in Cypher.

        Returns
        -------
        Each one's state, settings and totals, in the order of their names.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("fan", hyperfuse.fan(3))
        ...     {info.name: info.state for info in store.hypergraphs()}["fan"]
        'current'
        """
        database = self._engine.database
        headers = catalog.headers(database, catalog.names(database))
        return with_following(database, [header.info for header in headers if header.visible])

    def info(self, name: str) -> HypergraphInfo:
        """Describe one hypergraph.

        Parameters
        ----------
        name : the hypergraph.

        Returns
        -------
        Its state and settings, and its totals as of the last recompute.

        Raises
        ------
        NotFoundError : there is no such hypergraph.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("fan", hyperfuse.fan(3))
        ...     store.info("fan").class_count
        3
        """
        database = self._engine.database
        return with_following(database, [catalog.existing(database, name).info])[0]

    def runs(self, name: str) -> list[Run]:
        """List a hypergraph's recorded recomputes.

        Parameters
        ----------
        name : the hypergraph.

        Returns
        -------
        The last 100 runs, newest first.

        Raises
        ------
        NotFoundError : there is no such hypergraph.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("fan", hyperfuse.fan(3))
        ...     store.runs("fan")[0].state
        'current'
        """
        return history.runs(self._engine.database, catalog.existing(self._engine.database, name).name)

    def changes(self, name: str, since: datetime | None = None) -> list[Change]:
        """List what recent runs did to a hypergraph's classes.

        Parameters
        ----------
        name : the hypergraph.
        since : leave out the changes before this time. One with no time zone is local.

        Returns
        -------
        Up to the last 1,000 changes, newest first.

        Raises
        ------
        NotFoundError : there is no such hypergraph.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("trips", [("tea", "milk", "jam")])
        ...     _ = store.add_edges("trips", [("tea", "milk", "honey")])
        ...     [(change.kind, change.vertices) for change in store.changes("trips")]
        [('joined', [['honey']])]
        """
        _check_since(since)
        database = self._engine.database
        return history.changes(database, catalog.existing(database, name).name, since)

    def classes(
        self, name: str, *, outliers: bool = False, since: datetime | None = None
    ) -> list[ClassMembers]:
        """List what fuses, as of the last recompute: the classes of two or more vertices, largest first.

        Parameters
        ----------
        name : the hypergraph.
        outliers : list instead the classes outside the large ones, where those hold most vertices.
        since : list instead every class whose members changed since this time, those of one vertex too. One
            with no time zone is local.

        Returns
        -------
        Each class with its members and their names.

        Raises
        ------
        NotFoundError : there is no such hypergraph.
        BusyError : its frames are half written, or were never computed.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("fan", [("u", "v", "w"), ("u", "w", "x"), ("u", "x", "y")])
        ...     [each.members for each in store.classes("fan")]
        [['v', 'x'], ['w', 'y']]
        """
        _check_since(since)
        settled(self._engine.database, name, self._engine.patience, frames=True)
        return list_classes(self._engine.database, name, outliers=outliers, since=since)

    def show(self, name: str) -> dict[str, Any]:
        """Read the stored frames back from Neo4j. If they are half written, they are computed instead.

        Parameters
        ----------
        name : the hypergraph.

        Returns
        -------
        The frames, in the form of `Frames.to_dict`.

        Raises
        ------
        NotFoundError : there is no such hypergraph.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("trips", [("tea", "milk", "jam"), ("tea", "milk", "honey")])
        ...     store.show("trips")["frames"][0]["classes"]
        [['honey', 'jam'], ['milk'], ['tea']]
        """
        return self._engine.show(name)

    def read(self, name: str) -> Hypergraph:
        """Read a hypergraph as it is now.

        Parameters
        ----------
        name : the hypergraph.

        Returns
        -------
        The hypergraph, with its attributes and any properties that were added in Cypher.

        Raises
        ------
        NotFoundError : there is no such hypergraph.
        BadDataError : what is stored is no hypergraph.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("trips", {"monday": ["tea", "milk", "jam"]})
        ...     dict(store.read("trips").edges())
        {'monday': ['jam', 'milk', 'tea']}
        """
        return self._engine.read_annotated(name)

    def frames(self, name: str) -> Frames:
        """Frame a hypergraph as it is now, with its remembered settings. Nothing is written.

        Parameters
        ----------
        name : the hypergraph.

        Returns
        -------
        Its frames. Stored results are reused where they still hold.

        Raises
        ------
        NotFoundError : there is no such hypergraph.
        BadDataError : what is stored is no hypergraph.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("fan", hyperfuse.fan(3))
        ...     store.frames("fan")
        <Frames: 1 frame, 3 classes, 1 frame edge>
        """
        return self._engine.frames(name)

    def explain(self, name: str, x: Id, y: Id, *, edge_size: int | None = None) -> Proof:
        """Prove that two vertices fuse, or that they do not, in the hypergraph as it is now.

        Parameters
        ----------
        name : the hypergraph.
        x, y : the vertices, by id or by name.
        edge_size : the layer to look in, as for `hyperfuse.explain`.

        Returns
        -------
        The proof, which `hyperfuse.check_proof` can check.

        Raises
        ------
        NotFoundError : there is no such hypergraph.
        InputError : there is no such vertex.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     _ = store.load("trips", [("tea", "milk", "jam"), ("tea", "milk", "honey")])
        ...     store.explain("trips", "jam", "honey").fused
        True
        """
        from hyperfuse_core.proofs.explain import explain

        hypergraph, info = self._engine.read_named(name), catalog.existing(self._engine.database, name).info
        return explain(
            hypergraph,
            x,
            y,
            edge_size=edge_size,
            min_size=info.min_size,
            sizes=info.sizes,
            memory_budget=self._engine.solver.memory_budget,
        )

    def query(self, cypher: str, parameters: Mapping[str, Any] | None = None, *, write: bool = False) -> Rows:
        """Run a Cypher statement, or a query of the library.

        Parameters
        ----------
        cypher : the statement, or the library query's name.
        parameters : the values of its `$parameters`.
        write : allow it to change the database. Otherwise Neo4j refuses any change.

        Returns
        -------
        The records, as dictionaries.

        Raises
        ------
        InputError : the statement or a parameter is at fault, or it writes without `write`.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     store.query("RETURN $n + 1 AS next", {"n": 1})
        [{'next': 2}]
        """
        return run_query(self._engine.database, cypher, parameters or {}, write)

    def install_journal(self) -> JournalStatus:
        """Let services follow this database's edits through a change journal, which needs APOC's triggers.

        Returns
        -------
        The journal's status, after a trigger was seen to fire.

        Raises
        ------
        DatabaseError : APOC's triggers or a privilege are missing. The message says what to do.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     if store.journal_status().available:
        ...         assert store.install_journal().installed
        """
        return journal.install(self._engine.database)

    def remove_journal(self) -> JournalStatus:
        """Remove the change journal's trigger and all its nodes. Services then poll.

        Returns
        -------
        The journal's status.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     store.remove_journal().installed
        False
        """
        return journal.remove(self._engine.database)

    def journal_status(self) -> JournalStatus:
        """Say whether the change journal can be installed here, whether it is, and whether it is in use.

        Returns
        -------
        The journal's status, with a sentence for the user as its `message`.

        Examples
        --------
        >>> import hyperfuse
        >>> with hyperfuse.connect() as store:
        ...     store.journal_status().installed
        False
        """
        return journal.status(self._engine.database)


def engine_of(store: Store) -> Engine:
    """Return the internal engine behind a store, for the commands, the watcher and HTTP."""
    return store._engine


def _as_hypergraph(data: Any) -> Hypergraph:
    from hyperfuse_core.interop.convert import as_hypergraph  # imports every reader

    return as_hypergraph(data)


def _check_since(since: object) -> None:
    if not isinstance(since, datetime | None):
        raise InputError(f"{option('since')} must be a datetime, not {brief(since)}.")


def _log(notes: Iterable[str]) -> None:
    for note in notes:
        log.warning(note)
