"""A region: the components that a recompute looks at, with what is stored for them."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource, Kind
from hyperfuse.store.load.strays import count_strays
from hyperfuse.store.snapshot.memberships import Snapshot, read_hypergraph
from hyperfuse.store.snapshot.stored import read_stored
from hyperfuse.store.snapshot.tables import NodeTables
from hyperfuse.store.sync.plan.totals import Tally
from hyperfuse_core.hypergraph import Hypergraph
from hyperfuse_core.ids import Id


@dataclass(frozen=True)
class Region:
    """Whole components of a hypergraph: all of them, or those that some edits touched."""

    hypergraph: Hypergraph
    refs: Mapping[Kind, Sequence[str]]  # the element id of each vertex, and of each hyperedge
    stored: NodeTables
    rest: Tally  # the whole hypergraph's, less that of the region's frames
    deleted: Mapping[str, list[Id]] = field(default_factory=dict)  # by class key, vertices known to be gone
    strays: int = 0


def read_everything(database: Database, source: GraphSource, known: Hypergraph | None = None) -> Region:
    """Read a whole hypergraph, unless it is `known` from having just been loaded, and its stored frames."""
    with ThreadPoolExecutor(1) as aside:  # a query keeps only one of Neo4j's cores busy
        reading = aside.submit(read_stored, database, source, VERTEX, HYPEREDGE)
        snapshot = read_hypergraph(database, source) if known is None else Snapshot(known, {})
    hypergraph, stored = snapshot.hypergraph, reading.result()
    tables = stored.tables({VERTEX: hypergraph.vertex_ids, HYPEREDGE: hypergraph.edge_ids})
    strays = count_strays(database, source) if stored.may_have_strays(tables) else 0
    rest = Tally({"vertices": hypergraph.vertex_count, "hyperedges": hypergraph.edge_count})
    return Region(hypergraph, snapshot.refs, tables, rest, strays=strays)
