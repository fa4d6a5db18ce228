"""Keep a stored hypergraph equal to the rows of the query that it remembers."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace

import numpy as np

from hyperfuse.errors import PASSING
from hyperfuse.store.db import catalog
from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database
from hyperfuse.store.db.lease import Lease
from hyperfuse.store.load.apply import applied
from hyperfuse.store.load.contents import Contents, identified_by_members, read_contents, read_part
from hyperfuse.store.load.difference import Difference, replacing
from hyperfuse.store.load.source_query import SourceQuery
from hyperfuse_core.arrays import Ragged
from hyperfuse_core.errors import HyperfuseError, InputError
from hyperfuse_core.hypergraph import Hypergraph, ids_at
from hyperfuse_core.limits import check_storable

FEEDS_ITSELF = (
    "Storing the query's rows made it return more, so it reads its own copy and would grow without end. It is"
    " not run again. Give its nodes labels of your own, and load it again."
)


@dataclass
class QueryFollower:
    """Runs one hypergraph's query again and again. It remembers what is stored, to save reading it."""

    database: Database
    name: str
    _stored: Contents | None = None
    _data_revision: str | None = None  # for which `_stored` holds
    _framed_at: object = None  # the database's change token, when the last refresh had been framed
    _unprompted: int = 0  # polled refreshes in a row that came with no write since the one before

    def refresh(self, patience: float, thorough: bool = False, polled: bool = False) -> set[str] | None:
        """Run the query and apply the difference, or record why it failed. The caller then recomputes.

        Returns the element ids of the nodes that changed, or None if nothing at all was written. Only a
        `thorough` refresh is sure to find what others have done to the stored copy.

        Polling cannot tell whose write it saw. So a `polled` refresh follows our own writes too, in case
        they hid another's; but only once, if the query may read what was written.
        """
        if not catalog.existing(self.database, self.name).query:
            return None
        unprompted = polled and self.database.change_token() == self._framed_at
        self._unprompted = self._unprompted + 1 if unprompted else 0
        with self.refreshed(patience, thorough) as (difference, lease):
            return self._remember(difference) if lease else None

    def note_framed(self) -> None:
        """Take it that the last refresh has been framed, so that any later write is another's."""
        self._framed_at = self.database.change_token()

    def refreshed(
        self, patience: float, thorough: bool
    ) -> AbstractContextManager[tuple[Difference, Lease | None]]:
        """Refresh, and hold on to the lease if anything had to be written."""
        remembering = not thorough

        def plan(header: Header) -> Difference:
            nonlocal remembering
            if not remembering or header.data_revision != self._data_revision:
                self._stored = None
            remembering = False  # a second plan means that the first did not fit what is stored
            return self._plan(header)

        return applied(self.database, self.name, plan, patience, may_be_empty=True)

    def _plan(self, header: Header) -> Difference:
        if not catalog.must_exist(self.database, header).query:
            return Difference()
        try:
            query = SourceQuery.from_facts(header.recorded)
            if query.feeds_itself:
                raise InputError(FEEDS_ITSELF)
            if self._unprompted > 1 and query.may_read_our_nodes(self.database):
                return Difference()
            with ThreadPoolExecutor(1) as aside:  # Neo4j is idle while the rows are taken in
                reading = aside.submit(lambda: self._stored or read_contents(self.database, self.name))
                wanted = read_followed(self.database, self.name, query, header.info.name_property)
        except PASSING:
            raise
        except HyperfuseError as error:
            return Difference(facts={"queryError": str(error)})
        self._stored, self._data_revision = reading.result(), header.data_revision
        return replace(replacing(self._stored, wanted), facts={"queryError": None})

    def _remember(self, difference: Difference) -> set[str]:
        """Update the memory with a difference that was applied, and return the nodes that changed."""
        if not difference.size:
            return set()
        stored, wanted, self._stored = self._stored, difference.hypergraph, None
        assert stored is not None
        edges, vertices = np.asarray(difference.edges, np.int64), [*difference.added, *difference.rewritten]
        members = Ragged.from_offsets(wanted.offsets, wanted.members).take(edges).values
        needed = {*vertices, *ids_at(wanted.vertex_ids, members)}
        written = read_part(self.database, self.name, needed, ids_at(wanted.edge_ids, edges))
        self._data_revision = catalog.look_up(self.database, self.name).data_revision
        self._stored = stored.updated(difference.removed, written)
        return {
            *difference.removed,
            *written.edges.values(),
            *filter(None, map(written.vertices.get, vertices)),
        }


def read_followed(database: Database, name: str, query: SourceQuery, name_property: str | None) -> Hypergraph:
    """Run a query that `name` follows. Rows come in any order, so it does not give hyperedges their ids."""
    hypergraph = query.read(database, name_property, stored_as=name)
    check_storable(hypergraph)
    return identified_by_members(hypergraph) if hypergraph.automatic_edge_ids else hypergraph


def stop_if_feeding_itself(lease: Lease, query: SourceQuery, stored: Hypergraph) -> bool:
    """Just after a query's rows were `stored` and framed, see whether that made it return more."""

    def size(hypergraph: Hypergraph) -> int:
        return hypergraph.vertex_count + hypergraph.edge_count + len(hypergraph.members)

    try:
        if not query.may_read_our_nodes(lease.database):
            return False
        second, third = (size(query.read(lease.database, None)) for _ in range(2))
    except HyperfuseError:  # the next refresh reports it
        return False
    # Two runs that differ show that someone else is writing, but hardly so much as to double the rows.
    if feeds := size(stored) < second == third or 0 < 2 * size(stored) <= min(second, third):
        stopped = replace(query, feeds_itself=True).as_facts()
        catalog.record(lease, **stopped, queryError=FEEDS_ITSELF, state="failed", error=FEEDS_ITSELF)
    return feeds
