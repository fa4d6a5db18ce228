"""Read the derived nodes and relationships that Neo4j holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyperfuse.store.database import Database
from hyperfuse.store.model import DERIVED, FRAME, HYPERGRAPH, Kind, Source
from hyperfuse.store.paging import read_columns
from hyperfuse.store.plan.tables import ABSENT, Links, Table, Tables, index_of, positions
from hyperfuse_core.hypergraph import Id
from hyperfuse_cypher import statement


@dataclass(frozen=True)
class Stored:
    tables: Tables
    suspect: bool  # there may be strays: nodes or relationships that the tables cannot hold


def read_stored(database: Database, source: Source, ids: Mapping[Kind, Sequence[Id]]) -> Stored:
    """The tables of the derived kinds, and of each kind whose `ids` are given."""
    tables: Tables = {}
    indexes: dict[Kind | None, dict[Any, int]] = {HYPERGRAPH: {source.name: 0}}
    suspect = False
    for kind in *DERIVED, *ids:
        keys, properties = (ids[kind], {}) if kind in ids else _read_nodes(database, source, kind)
        indexes[kind] = index_of(keys)
        links, dangling = _read_links(database, source, kind, indexes[kind], indexes[kind.target])
        tables[kind] = Table(len(keys), links, properties, keys)
        # A user's node may well have relationships into the frames of other attachments.
        suspect |= dangling and kind in DERIVED

    [census] = database.read(statement("store/read/census"), hypergraph=source.name)
    nodes = sum(tables[kind].size for kind in DERIVED)
    links_seen = sum(len(table.links.holders) for kind, table in tables.items() if kind is not FRAME)
    return Stored(tables, suspect or (nodes, links_seen) != (census["nodes"], census["links"]))


def _read_nodes(database: Database, source: Source, kind: Kind) -> tuple[list[Id], dict[str, list[Any]]]:
    found = read_columns(
        database, kind.statement("read/values"), hypergraph=source.name, names=kind.properties
    )
    rows = {key: row for key, row in zip(found["ids"], found["values"], strict=True) if type(key) is str}
    return list(rows), {name: [row[at] for row in rows.values()] for at, name in enumerate(kind.properties)}


def _read_links(
    database: Database, source: Source, kind: Kind, holders: Mapping[Any, int], targets: Mapping[Any, int]
) -> tuple[Links, bool]:
    """The relationships between known nodes, and whether any other was seen."""
    if not holders or not (targets or kind in DERIVED):
        return Links(*np.empty((3, 0), np.int64)), False
    text = source.kind(kind).statement("read/links")
    found = read_columns(database, text, hypergraph=source.name, counted=kind.counted)
    counts = [count if type(count) is int else 0 for count in found["counts"]]
    links = Links(
        positions(found["ids"], holders),
        positions(found["targets"], targets),
        np.array(counts, np.int64) if kind.counted else np.ones(len(found["ids"]), np.int64),
    )
    known = (links.holders != ABSENT) & (links.targets != ABSENT)
    return links.where(known), len(known) - int(known.sum()) > found["targets"].count("")
