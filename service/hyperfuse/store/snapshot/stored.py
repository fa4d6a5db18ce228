"""Read the derived nodes and relationships that Neo4j holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyperfuse.store.db.database import Database, Row
from hyperfuse.store.db.model import DERIVED, FRAME, HYPERGRAPH, GraphSource, Kind
from hyperfuse.store.snapshot.paging import Columns, read_columns
from hyperfuse.store.snapshot.tables import ABSENT, Links, NodeTable, NodeTables, index_of, positions
from hyperfuse_core.hypergraph import Id
from hyperfuse_cypher import statement


@dataclass(frozen=True)
class Stored:
    """As it was read. It needs nothing of the hypergraph until it is made into tables."""

    name: str
    nodes: dict[Kind, Columns]
    links: dict[Kind, Columns]
    census: Row

    def tables(self, ids: Mapping[Kind, Sequence[Id]]) -> NodeTables:
        """Of the derived kinds, and of those whose `ids` are given. A link to an unknown node is left out."""
        tables: NodeTables = {}
        indexes: dict[Kind | None, dict[Any, int]] = {HYPERGRAPH: {self.name: 0}}
        for kind in *DERIVED, *ids:
            keys, properties = (
                (ids[kind], {}) if kind in ids else _keys_and_properties(kind, self.nodes[kind])
            )
            if kind in DERIVED:
                indexes[kind] = index_of(keys)
            tables[kind] = NodeTable(
                len(keys), _links(kind, self.links[kind], keys, indexes[kind.target]), properties, keys
            )
        return tables

    def may_have_strays(self, tables: NodeTables) -> bool:
        """Whether there are nodes or relationships that the tables could not hold."""
        held = {kind: len(table.links.holders) for kind, table in tables.items()}
        # A user's node, unlike a derived one, may well be linked to the frames of other attachments.
        dangling = any(held[kind] < sum(map(bool, self.links[kind]["targets"])) for kind in DERIVED)
        seen = {
            "nodes": sum(tables[kind].size for kind in DERIVED),
            "links": sum(held.values()) - held[FRAME],
        }
        return dangling or seen != self.census


def read_stored(database: Database, source: GraphSource, *holders: Kind) -> Stored:
    """The derived nodes, with the relationships that they hold and those that `holders` hold."""

    def columns(kind: Kind, name: str, **parameters: Any) -> Columns:
        return read_columns(database, source.kind(kind).statement(name), hypergraph=source.name, **parameters)

    return Stored(
        name=source.name,
        nodes={kind: columns(kind, "read/values", names=kind.properties) for kind in DERIVED},
        links={kind: columns(kind, "read/links", counted=kind.counted) for kind in (*DERIVED, *holders)},
        census=database.read(statement("store/read/census"), hypergraph=source.name)[0],
    )


def _keys_and_properties(kind: Kind, found: Columns) -> tuple[list[Id], dict[str, list[Any]]]:
    rows = {key: row for key, row in zip(found["ids"], found["values"], strict=True) if type(key) is str}
    return list(rows), {name: [row[at] for row in rows.values()] for at, name in enumerate(kind.properties)}


def _links(kind: Kind, found: Columns, keys: Sequence[Id], targets: Mapping[Any, int]) -> Links:
    counts = [count if type(count) is int else 0 for count in found["counts"]]
    links = Links(
        np.arange(len(keys)) if found["ids"] == keys else positions(found["ids"], index_of(keys)),
        positions(found["targets"], targets),
        np.array(counts, np.int64) if kind.counted else np.ones(len(found["ids"]), np.int64),
    )
    return links.where((links.holders != ABSENT) & (links.targets != ABSENT))
