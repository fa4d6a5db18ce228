"""Read the nodes that an edit touched, given their element ids."""

from collections.abc import Container, Iterable
from dataclasses import dataclass

from hyperfuse.store.db.database import PLANNED_ONCE, Database
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource, Kind
from hyperfuse.store.snapshot.memberships import Snapshot, read_hypergraph

MOST_TOUCHED = 20_000  # nodes; past that the whole hypergraph is read


@dataclass(frozen=True)
class Touched:
    """What some element ids name now. Those that name no node any more are only in `refs`."""

    refs: set[str]
    snapshot: Snapshot  # those that are hyperedges, their members, and those that are vertices
    links: dict[Kind, dict[str, list[str]]]  # by element id, the keys of a node's classes or frame edges
    neighbours: dict[str, list[str]]  # the far ends of the memberships of each node that is no known vertex
    connected: set[str]  # the nodes that are at either end of a membership


def read_touched(
    database: Database, source: GraphSource, refs: Iterable[str], known_vertices: Container[str]
) -> Touched:
    refs = set(refs)
    rows = database.read(
        PLANNED_ONCE + source.statement("sync/touched"),
        hypergraph=source.name,
        nodes=[[ref, ref in known_vertices] for ref in refs],
        most=MOST_TOUCHED,
    )
    return Touched(
        refs=refs,
        snapshot=read_hypergraph(database, source, edges=refs, vertices=refs),
        links={
            kind: {row["ref"]: row[column] for row in rows if row[column]}
            for kind, column in ((VERTEX, "classes"), (HYPEREDGE, "frameEdges"))
        },
        neighbours={row["ref"]: row["neighbours"] for row in rows if row["neighbours"]},
        connected={row["ref"] for row in rows if row["connected"]},
    )
