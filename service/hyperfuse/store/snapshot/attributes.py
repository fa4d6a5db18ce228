"""HIF's weights, directions and attributes as Neo4j properties, and back.

What Neo4j can hold becomes a property that Cypher can filter on. The rest, and anything named like one of
our own properties, is kept as JSON in `hyperfuseRecord`.
"""

import json
import math
from collections.abc import Sequence
from typing import Any, cast

from hyperfuse.store.db.catalog import Header
from hyperfuse.store.db.database import Database, Row
from hyperfuse.store.db.model import HYPEREDGE, VERTEX, GraphSource, Kind
from hyperfuse.store.snapshot.paging import WIDE_PAGE_ROWS, read_nodes
from hyperfuse.store.snapshot.tables import index_of
from hyperfuse_core.hypergraph import Annotations, Hypergraph, Record
from hyperfuse_core.ids import Id

NODE_PROPERTIES = ("id", "hypergraph")
MEMBERSHIP_PROPERTIES = ("count",)
_REST = "hyperfuseRecord"
_LONGEST_NAME = 200


def to_properties(records: Sequence[Record], ours: Sequence[str]) -> Row:
    """Return the properties that hold these records. Only a membership can have more than one."""
    if not records:
        return {}
    rest: Row = dict(records[0])
    attrs = rest.pop("attrs", {})
    properties = {name: value for name, value in attrs.items() if _is_free(name, ours) and _is_flat(value)}
    if fields := [name for name, value in rest.items() if name not in properties and _is_flat(value)]:
        properties |= {name: rest.pop(name) for name in fields}
        rest["fields"] = fields
    if others := {name: value for name, value in attrs.items() if name in fields or name not in properties}:
        rest["attrs"] = others
    if records[1:]:
        rest["more"] = records[1:]
    return properties | ({_REST: json.dumps(rest)} if rest else {})


def to_records(properties: Row, ours: Sequence[str]) -> list[Record]:
    """Undo `to_properties`. Properties that users have added since come back as attributes too."""
    attrs = {name: _plain(value) for name, value in properties.items() if _is_free(name, ours)}
    rest = _json_object(properties.get(_REST))
    rest |= {name: attrs.pop(name) for name in rest.pop("fields", ()) if name in attrs}
    more = rest.pop("more", [])
    if attrs := dict(sorted((attrs | rest.pop("attrs", {})).items())):
        rest["attrs"] = attrs
    return [cast(Record, rest), *more] if rest or more else []


def added_properties(stored: Row, record: Record) -> Row:
    """Return the properties to set on a stored node so that it also has this record, whose values win."""
    named = {*record, *record.get("attrs", ()), *_json_object(stored.get(_REST)).get("fields", ()), _REST}
    [old] = to_records({name: stored[name] for name in stored.keys() & named}, NODE_PROPERTIES) or [{}]
    merged = cast(Record, {**old, **record, "attrs": old.get("attrs", {}) | record.get("attrs", {})})
    properties = to_properties([merged], NODE_PROPERTIES)
    # A property whose new value is nested cannot hold it, and must not keep showing the old one.
    outdated = {
        name: json.dumps(value)
        for name, value in record.get("attrs", {}).items()
        if name in stored and name not in properties and _is_free(name, NODE_PROPERTIES)
    }
    return ({_REST: "{}"} if _REST in stored else {}) | outdated | properties


def read_annotations(database: Database, header: Header, hypergraph: Hypergraph) -> Annotations:
    """Read the attributes of a hypergraph's vertices, hyperedges and memberships, and its metadata."""
    source = header.source
    vertex_at, edge_at = index_of(hypergraph.vertex_ids), index_of(hypergraph.edge_ids)
    found = read_nodes(database, source, HYPEREDGE, "read/membership_properties", rows=WIDE_PAGE_ROWS)
    memberships: dict[tuple[int, int], list[Record]] = {}
    for edge, details in zip(found["ids"], found["details"], strict=True):
        for vertex, properties in details:
            if edge in edge_at and vertex in vertex_at:
                records = to_records(properties, () if source.attached else MEMBERSHIP_PROPERTIES)
                memberships.setdefault((edge_at[edge], vertex_at[vertex]), []).extend(records)
    return Annotations(
        vertices=read_records(database, source, VERTEX, hypergraph.vertex_ids),
        edges=read_records(database, source, HYPEREDGE, hypergraph.edge_ids),
        memberships=memberships,
        metadata=_json_object(header.recorded.get("metadata")),
        network_type=header.recorded.get("networkType"),
        name_property=source.name_property,
    )


def read_records(
    database: Database, source: GraphSource, model_kind: Kind, ids: Sequence[Id]
) -> dict[int, Record]:
    """Read the records of the vertices or hyperedges with these ids, by position."""
    kind, index = source.kind(model_kind), index_of(ids)
    found = read_nodes(database, source, model_kind, "read/node_properties", rows=WIDE_PAGE_ROWS)
    ours: Sequence[str] = NODE_PROPERTIES
    if kind.attached:
        ours = [kind.key] if kind.key and kind.key != source.name_property else []
    return {
        index[id_]: record
        for id_, properties in zip(found["ids"], found["properties"], strict=True)
        if id_ in index and len(properties) > len(ours)
        for record in to_records(properties, ours)[:1]
    }


def _is_free(name: object, ours: Sequence[str]) -> bool:
    usable = isinstance(name, str) and 0 < len(name) <= _LONGEST_NAME and name.isprintable()
    return usable and name not in ours and not str(name).startswith("hyperfuse")


def _is_flat(value: Any) -> bool:
    if isinstance(value, list):
        of_one_type = len(set(map(type, value))) == 1
        return of_one_type and not isinstance(value[0], list) and all(map(_is_flat, value))
    if type(value) is int:
        return -(2**63) <= value < 2**63
    return type(value) in (str, bool) or (type(value) is float and math.isfinite(value))


def _plain(value: Any) -> Any:
    """Return a value that JSON can hold, or a float: Neo4j's dates, durations and points become text."""
    if type(value) is list:
        return list(map(_plain, value))
    return value if type(value) in (str, bool, int, float) else str(value)


def _json_object(text: Any) -> Row:
    """Parse a JSON object. It is empty where the property is absent, or was altered beyond reading."""
    try:
        parsed = json.loads(text)
    except (TypeError, ValueError):
        return {}
    return parsed if isinstance(parsed, dict) else {}
