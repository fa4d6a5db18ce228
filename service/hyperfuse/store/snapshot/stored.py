"""Read the derived nodes and relationships that Neo4j holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyperfuse.store.db.database import Database
from hyperfuse.store.db.model import DERIVED, FRAME, HOLDERS, HYPERGRAPH, GraphSource, Kind
from hyperfuse.store.snapshot.older import fill_in_ranks
from hyperfuse.store.snapshot.paging import Columns, read_nodes
from hyperfuse.store.snapshot.tables import ABSENT, Links, NodeTable, NodeTables, index_of, positions
from hyperfuse_core.ids import Id

Counts = tuple[dict[Kind, int], int]  # the derived nodes of each kind, and the links to them


@dataclass(frozen=True)
class Stored:
    """The columns as they were read, before they are matched with the hypergraph's own nodes."""

    name: str
    nodes: dict[Kind, Columns]
    links: dict[Kind, Columns]

    def tables(self, ids: Mapping[Kind, Sequence[Id]]) -> NodeTables:
        """Return tables of the derived kinds and of those in `ids`, without links to unknown nodes."""
        tables: NodeTables = {}
        indexes: dict[Kind | None, dict[Any, int]] = {HYPERGRAPH: {self.name: 0}}
        for kind in *DERIVED, *ids:
            keys: Sequence[Id]
            if kind in DERIVED:
                keys, properties = _keys_and_properties(kind, self.nodes[kind])
                indexes[kind] = index_of(keys)
            else:
                keys, properties = ids[kind], {}
            links = _links(kind, self.links[kind], keys, indexes[kind.target])
            tables[kind] = NodeTable(len(keys), links, properties, keys)
        fill_in_ranks(tables[FRAME].properties)
        return tables

    def may_have_strays(self, tables: NodeTables) -> bool:
        """Whether derived nodes have relationships of our types that the tables do not hold."""
        # A user's node, unlike a derived one, may well be linked to the frames of other attachments.
        dangling = any(
            len(tables[kind].links.holders) < sum(map(bool, self.links[kind]["targets"])) for kind in DERIVED
        )
        links = sum(len(table.links.holders) for kind, table in tables.items() if kind is not FRAME)
        return dangling or _counts(self.nodes) != ({kind: tables[kind].size for kind in DERIVED}, links)


def read_stored(database: Database, source: GraphSource, *holders: Kind) -> Stored:
    """Read the derived nodes, with the relationships that they hold and those that `holders` hold."""
    return Stored(
        name=source.name,
        nodes={kind: read_values(database, source, kind, *kind.properties) for kind in DERIVED},
        links={
            kind: read_nodes(database, source, kind, "read/links", counted=kind.counted)
            for kind in (*DERIVED, *holders)
        },
    )


def count_stored(database: Database, source: GraphSource) -> Counts:
    """Count the derived nodes and the links to them, which is quicker than reading them."""
    return _counts({kind: read_values(database, source, kind) for kind in DERIVED})


def read_values(database: Database, source: GraphSource, kind: Kind, *names: str) -> Columns:
    """Read each node's id, a list of its `values` of these properties, and how many links lead to it."""
    patterns = [holder.link_pattern(reverse=True) for holder in HOLDERS if holder.target is kind]
    degree = " + ".join(f"COUNT {{ (n){pattern}() }}" for pattern in patterns) or "0"
    return read_nodes(database, source, kind, "read/values", slots={"degree": degree}, names=names)


def _counts(nodes: Mapping[Kind, Columns]) -> Counts:
    links = sum(sum(nodes[kind]["degrees"]) for kind in DERIVED)
    return {kind: len(nodes[kind]["ids"]) for kind in DERIVED}, links


def _keys_and_properties(kind: Kind, found: Columns) -> tuple[list[Id], dict[str, list[Any]]]:
    rows = dict(zip(found["ids"], found["values"], strict=True))
    return list(rows), {name: [row[at] for row in rows.values()] for at, name in enumerate(kind.properties)}


def _links(kind: Kind, found: Columns, keys: Sequence[Id], targets: Mapping[Any, int]) -> Links:
    counts = [count if type(count) is int else 0 for count in found["counts"]]
    links = Links(
        np.arange(len(keys)) if found["ids"] == keys else positions(found["ids"], index_of(keys)),
        positions(found["targets"], targets),
        np.array(counts, np.int64) if kind.counted else np.ones(len(found["ids"]), np.int32),
    )
    return links.where((links.holders != ABSENT) & (links.targets != ABSENT))
